package dfamin_test

import (
	"context"
	"fmt"
	"log"
	"slices"

	"github.com/dfamin/dfamin"
	"github.com/dfamin/dfamin/regex"
)

// For each rule of a list, find a text that no earlier rule takes.
func ExampleQuery_Find() {
	ctx := context.Background()
	var earlier []dfamin.Language
	for _, pattern := range []string{`.*\.log`, `build/.*`, `build/[a-z]+\.log`, `.*\.lo.`} {
		rule, err := regex.Options{Input: regex.Runes}.NFA(ctx, pattern)
		if err != nil {
			log.Fatal(err)
		}
		word, found, err := dfamin.Query{In: []dfamin.Language{rule}, NotIn: earlier}.Find(ctx)
		switch {
		case err != nil:
			log.Fatal(err)
		case found:
			fmt.Printf("%s wins on %q\n", pattern, word)
		default:
			fmt.Println(pattern, "can never win")
		}
		earlier = append(earlier, rule)
	}
	// Output:
	// .*\.log wins on ['.' 'l' 'o' 'g']
	// build/.* wins on ['b' 'u' 'i' 'l' 'd' '/']
	// build/[a-z]+\.log can never win
	// .*\.lo. wins on ['.' 'l' 'o' '0']
}

// List the words of a dictionary that match a pattern. Only the part of the dictionary that the
// pattern allows is read.
func ExampleQuery_Minimize() {
	ctx := context.Background()
	dictionary := dfamin.MinimizeWords(slices.Values([]string{"cat", "coat", "cot", "cut", "dot"}))
	pattern, err := regex.Compile(ctx, `c.t`)
	if err != nil {
		log.Fatal(err)
	}
	matches, err := dfamin.Query{In: []dfamin.Language{dictionary, pattern}}.Minimize(ctx)
	if err != nil {
		log.Fatal(err)
	}
	for word := range matches.Words() {
		fmt.Printf("%c\n", word)
	}
	// Output:
	// [c a t]
	// [c o t]
	// [c u t]
}
