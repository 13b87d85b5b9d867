package regex_test

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"log"
	"regexp"
	"strings"

	"github.com/dfamin/dfamin"
	"github.com/dfamin/dfamin/regex"
)

func ExampleCompile() {
	d, err := regex.Compile(context.Background(), `if|else`, `\pL+`, `[0-9]+`)
	if err != nil {
		log.Fatal(err)
	}
	for _, text := range []string{"if", "größe", "42", "4x"} {
		fmt.Println(text, d.Tag(d.Run(d.Start(), []byte(text))))
	}
	// Output:
	// if 1
	// größe 2
	// 42 3
	// 4x 0
}

// Two patterns match the same strings just when their DFAs are equivalent.
func ExampleCompile_compare() {
	a, err := regex.Compile(context.Background(), `(ab)*a`)
	if err != nil {
		log.Fatal(err)
	}
	b, err := regex.Compile(context.Background(), `a(ba){0,2}`)
	if err != nil {
		log.Fatal(err)
	}
	word, found := dfamin.Counterexample(a, b)
	fmt.Printf("%v %c\n", found, word)
	// Output: true [a b a b a b a]
}

// Over runes a class takes one state, however large it is.
func ExampleOptions_runes() {
	for _, input := range []regex.Input{regex.UTF8, regex.Runes} {
		d, err := regex.Options{Input: input}.Compile(context.Background(), `.{1,100}`)
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(d.NumStates())
	}
	// Output:
	// 801
	// 101
}

// A block list need not say which rule has matched.
func ExampleOptions_untagged() {
	d, err := regex.Options{Untagged: true}.Compile(context.Background(), `.*\.exe`, `.*/\.\./.*`)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(d.AcceptsBytes([]byte("a/../b")), d.AcceptsBytes([]byte("a/b.txt")))
	// Output: true false
}

// A router whose rules overlap runs the handler of each that matches.
func ExampleOptions_CompileSet() {
	handlers := []string{"log", "authorize", "user", "compress"}
	d, sets, err := regex.Options{}.CompileSet(context.Background(), `/.*`, `/admin/.*`, `.*/users/[0-9]+`, `.*\.css`)
	if err != nil {
		log.Fatal(err)
	}
	for _, path := range []string{"/admin/users/7", "/site.css", "nowhere"} {
		fmt.Print(path, ":")
		for _, rule := range sets[d.Tag(d.Run(d.Start(), []byte(path)))] {
			fmt.Print(" ", handlers[rule])
		}
		fmt.Println()
	}
	// Output:
	// /admin/users/7: log authorize user
	// /site.css: log compress
	// nowhere:
}

func ExampleOptions_maxStates() {
	const pattern = `[ab]*a[ab]{9}` // must remember ten letters
	_, err := regex.Options{MaxStates: 1000}.Compile(context.Background(), pattern)
	fmt.Println(errors.Is(err, dfamin.ErrLimit))

	d, err := regex.Options{MaxStates: 2000}.Compile(context.Background(), pattern)
	fmt.Println(d.NumStates(), err)
	// Output:
	// true
	// 1024 <nil>
}

// A JSON schema's minLength and maxLength become a count, which may pass 1,000.
func ExampleCompile_count() {
	d, err := regex.Compile(context.Background(), `[a-z]{3,5000}`)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(d.NumStates(), d.AcceptsBytes(bytes.Repeat([]byte("a"), 5000)), d.AcceptsBytes(bytes.Repeat([]byte("a"), 5001)))
	// Output: 5001 true false
}

func ExampleOptions_bytes() {
	const jpeg = `(?s)\xFF\xD8\xFF.*\xFF\xD9`
	d, err := regex.Options{Input: regex.Bytes}.Compile(context.Background(), jpeg)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(d.NumStates(), d.AcceptsBytes([]byte{0xFF, 0xD8, 0xFF, 0xE0, 0x00, 0xFF, 0xD9}))
	// Output: 6 true
}

func ExamplePatternError() {
	rules := []string{"number", "name"}
	_, err := regex.Compile(context.Background(), `[0-9]+`, `[a-z+`)
	var bad *regex.PatternError
	if errors.As(err, &bad) {
		fmt.Printf("rule %s: %v\n", rules[bad.Index], bad.Err)
	}
	// Output: rule name: error parsing regexp: missing closing ]: `[a-z+`
}

// Package regexp has no lookahead, but takes the pattern that comes back.
func ExamplePattern() {
	ctx := context.Background()
	d, err := regex.Compile(ctx, `(?!-)(?!.*--)[a-z-]+(?<!-)`)
	if err != nil {
		log.Fatal(err)
	}
	pattern, err := regex.Pattern(ctx, d)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(pattern, regexp.MustCompile(pattern).MatchString("no--way"))
	// Output: ^[a-z](?:-?[a-z])*$ false
}

func ExampleOptions_search() {
	d, err := regex.Options{Search: true}.Compile(context.Background(), `\bpassword=`)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(d.AcceptsBytes([]byte("\xFF password=x")), d.AcceptsBytes([]byte("mypassword=x")))
	// Output: true false
}

func ExampleOptions_tokens() {
	_, err := regex.Options{Tokens: true}.Compile(context.Background(), `\d+(ms|s)\b`)
	fmt.Println(err)
	// Output: regex: pattern `\d+(ms|s)\b`: an assertion can look at the text after the token, and Longest cannot; without it the tokens may differ. Where it only forbids a longer word, as in \d+ms\b, drop it and add a later rule such as \d+\w+. Where it picks a shorter token, as \d+\.(?!\.) does in 3..9, no rule helps: check the next text in your lexer
}

// The DFA of this pattern has 2⁶¹ states, and its NFA is small.
func ExampleOptions_NFA() {
	n, err := regex.Options{Input: regex.Runes}.NFA(context.Background(), `[ab]*a[ab]{60}`)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(n.NumStates(), n.Accepts([]dfamin.Symbol("ba"+strings.Repeat("b", 60))))
	// Output: 63 true
}
