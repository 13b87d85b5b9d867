// Lexer compiles token patterns into one minimal DFA, and splits a text into the
// longest tokens that match.
package main

import (
	"context"
	"fmt"
	"log"

	"github.com/dfamin/dfamin"
	"github.com/dfamin/dfamin/regex"
)

// Where two rules match the same text, the earlier wins.
var rules = []struct{ name, pattern string }{
	{"keyword", `if|else|return`},
	{"name", `[\pL_][\pL\pN_]*`},
	{"number", `[0-9]+(\.[0-9]+)?`},
	{"operator", `[<>=!]=?|[-+*/{}]`},
	{"space", `\s+`},
}

func main() {
	var patterns []string
	for _, rule := range rules {
		patterns = append(patterns, rule.pattern)
	}
	d, err := regex.Compile(context.Background(), patterns...)
	if err != nil {
		log.Fatal(err)
	}
	for text := "if größe >= 2.5 { return iffy }"; text != ""; {
		length, tag := longestMatch(d, text)
		if length == 0 {
			log.Fatalf("no token at %q", text)
		}
		if name := rules[tag-1].name; name != "space" { // pattern i has tag i+1
			fmt.Printf("%-8s %s\n", name, text[:length])
		}
		text = text[length:]
	}
}

// longestMatch runs d for as long as it can, and returns where it last accepted. A
// minimal DFA has no dead state, so it stops as soon as no token is possible.
func longestMatch(d *dfamin.DFA, text string) (length int, tag dfamin.Tag) {
	q := d.Start()
	for i := 0; i < len(text) && q != dfamin.NoState; i++ {
		if q = d.Next(q, dfamin.Symbol(text[i])); d.Tag(q) != dfamin.Reject {
			length, tag = i+1, d.Tag(q)
		}
	}
	return length, tag
}
