// Owntable shrinks a scanner that a program keeps in tables of its own, with token
// ids, an error row and two entry states, and carries its side tables over.
package main

import (
	"fmt"
	"log"

	"github.com/dfamin/dfamin"
)

const width = 2 // the columns are: letter, digit

type scanner struct {
	next    []int32 // next[q*width+column]
	token   []int   // by row; 0 is no token
	entries []int32
	none    int32 // the entry that stops the scanner: the number of an error row, or -1
}

// shrink merges the equivalent rows of s. Row q becomes row class[q].
func shrink(s scanner) (small scanner, class []int, err error) {
	// The key is all that the program can tell about a row. It stops at the error row, so
	// that one must not merge with a row that merely looks like it.
	type key struct {
		token int
		stops bool
	}
	next, class, first, err := dfamin.ShrinkTable(s.next, width, func(q int) key {
		return key{s.token[q], q == int(s.none)}
	})
	if err != nil {
		return scanner{}, nil, err
	}

	// Side tables are copied from the first member of each class.
	small = scanner{next: next, none: s.none}
	for _, q := range first {
		small.token = append(small.token, s.token[q])
	}
	// Every row number that is kept outside the table changes, the error row's too.
	for _, q := range s.entries {
		small.entries = append(small.entries, int32(class[q]))
	}
	if 0 <= s.none && int(s.none) < len(class) {
		small.none = int32(class[s.none])
	}
	return small, class, nil
}

func main() {
	const word, number = 1, 2
	names := []string{"code", "first letter", "later letter", "digits", "template", "template word", "error"}
	s := scanner{
		next: []int32{
			1, 3, // code
			2, 2,
			2, 2,
			6, 3,
			5, 6, // template
			5, 5,
			6, 6, // error
		},
		token:   []int{0, word, word, number, 0, word, 0},
		entries: []int32{0, 4},
		none:    6,
	}
	small, class, err := shrink(s)
	if err != nil {
		log.Fatal(err)
	}

	was := make([][]string, len(small.token))
	for q, c := range class {
		was[c] = append(was[c], names[q])
	}
	fmt.Println(len(s.token), "rows become", len(small.token))
	for q, token := range small.token {
		fmt.Printf("%d: next %v, token %d, was %q\n", q, small.next[q*width:][:width], token, was[q])
	}
	fmt.Println("the entries are now", small.entries, "and the error row is", small.none)
}
