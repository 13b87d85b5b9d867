// Owntable shrinks a scanner that a program keeps in tables of its own, with token
// ids and two entry states, and carries its side tables over.
package main

import (
	"fmt"
	"log"

	"github.com/dfamin/dfamin"
)

const (
	none         = -1
	word, number = 1, 2 // token ids; 0 is no token
)

// The columns of next are: letter, digit.
var (
	next = [][]int32{
		{1, 3}, {2, 2}, {2, 2}, {none, 3}, // in code
		{5, none}, {5, 5}, // in a template
	}
	token   = []dfamin.Tag{0, word, word, number, 0, word}
	names   = []string{"code", "first letter", "later letter", "digits", "template", "template word"}
	entries = []dfamin.State{0, 4}
)

func main() {
	d, err := dfamin.FromTable(next, none, entries[0], token)
	if err != nil {
		log.Fatal(err)
	}

	// Minimize would keep only what the one start reaches. Classes covers every
	// state, and numbers each class in the order of its first member.
	class := dfamin.Classes(d)

	var newNext [][]int32
	var newToken []dfamin.Tag
	var newNames [][]string
	for q, c := range class {
		if int(c) == len(newNext) { // the first member stands for its class
			row := make([]int32, len(next[q]))
			for on, to := range next[q] {
				if row[on] = none; to != none {
					row[on] = int32(class[to])
				}
			}
			newNext, newToken, newNames = append(newNext, row), append(newToken, token[q]), append(newNames, nil)
		}
		newNames[c] = append(newNames[c], names[q])
	}

	fmt.Println(len(next), "states become", len(newNext))
	for q, row := range newNext {
		fmt.Printf("%d: next %v, token %d, was %q\n", q, row, newToken[q], newNames[q])
	}
	for _, q := range entries {
		fmt.Printf("entry %q is now %d\n", names[q], class[q])
	}
}
