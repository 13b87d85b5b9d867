package dfamin_test

import (
	"context"
	"fmt"
	"log"

	"github.com/dfamin/dfamin"
	"github.com/dfamin/dfamin/regex"
)

// Languages in a row are concatenated, and a way back repeats them. This is number(,number)*.
func ExampleBuilder_AddLanguage() {
	ctx := context.Background()
	number, err := regex.Compile(ctx, `0|[1-9]\d*`)
	if err != nil {
		log.Fatal(err)
	}
	var b dfamin.Builder
	b.AddLanguage(0, number, 1)
	b.AddTransition(1, ',', 0)
	b.SetFinal(1)
	n, err := b.NFA()
	if err != nil {
		log.Fatal(err)
	}
	list, err := n.Minimize(ctx, 0)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(list.AcceptsBytes([]byte("10,0,7")), list.AcceptsBytes([]byte("10,07")))
	// Output: true false
}

// A language from a state to itself is its star. This is (ab|c)*d+, from two DFAs.
func ExampleBuilder_AddLanguage_star() {
	ctx := context.Background()
	runes := regex.Options{Input: regex.Runes}
	body, _ := runes.Compile(ctx, `ab|c`)
	end, _ := runes.Compile(ctx, `d+`)
	var b dfamin.Builder
	b.AddLanguage(0, body, 0)
	b.AddLanguage(0, end, 1)
	b.SetFinal(1)
	n, err := b.NFA()
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(n.Accepts([]dfamin.Symbol("abcabdd")), n.Accepts([]dfamin.Symbol("adb")))
	// Output: true false
}

// To hide or rename symbols, copy the DFA range by range. This hides the dashes of a date, and
// renames each digit to #.
func ExampleDFA_Ranges_rename() {
	ctx := context.Background()
	date, _ := regex.Compile(ctx, `\d{4}-\d\d-\d\dT?`)
	var b dfamin.Builder
	for q := range dfamin.State(date.NumStates()) {
		b.SetTag(q, date.Tag(q))
		for r, to := range date.Ranges(q) {
			switch r {
			case dfamin.Range{Lo: '-', Hi: '-'}:
				b.AddEpsilon(q, to)
			case dfamin.Range{Lo: '0', Hi: '9'}:
				b.AddTransition(q, '#', to)
			default:
				b.AddRange(q, r.Lo, r.Hi, to)
			}
		}
	}
	n, _ := b.NFA()
	shape, _ := n.Minimize(ctx, 0)
	fmt.Println(regex.Pattern(ctx, shape))
	// Output: ^#{8}T?$ <nil>
}

// Explore turns a program's graph of pointers into a DFA.
func ExampleExplore() {
	type node struct {
		name  string
		next  map[rune]*node
		final bool
	}
	cat := &node{name: "cat", final: true}
	cut := &node{name: "cut", final: true}
	root := &node{name: "c", next: map[rune]*node{
		'a': {name: "ca", next: map[rune]*node{'t': cat}},
		'u': {name: "cu", next: map[rune]*node{'t': cut}},
	}}

	step := func(n *node, add func(lo, hi dfamin.Symbol, to *node)) dfamin.Tag {
		for on, to := range n.next {
			add(dfamin.Symbol(on), dfamin.Symbol(on), to)
		}
		if n.final {
			return dfamin.Accept
		}
		return dfamin.Reject
	}
	d, nodes, err := dfamin.Explore(context.Background(), root, step, 0)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(nodes[d.Run(d.Start(), []byte("ut"))].name)
	fmt.Println(d.NumStates(), "states become", dfamin.Minimize(d).NumStates())
	// Output:
	// cut
	// 5 states become 3
}

// Constrained decoding lets a language model pick only those tokens that keep its output within a
// pattern. That is a DFA whose symbols are the numbers of tokens. Minimize drops the tokens that lead
// to a dead end, merges the states that no tokens tell apart, and can store alike tokens as one class.
func ExampleExplore_tokens() {
	ctx := context.Background()
	vocabulary := []string{`"`, `"ye`, `"n`, `s"`, `o"`, `"may`, `no`, `maybe`}
	answer, _ := regex.Compile(ctx, `"(?:yes|no|maybe)"`)

	step := func(q dfamin.State, add func(lo, hi dfamin.Symbol, to dfamin.State)) dfamin.Tag {
		for id, token := range vocabulary {
			if to := answer.Run(q, []byte(token)); to != dfamin.NoState {
				add(dfamin.Symbol(id), dfamin.Symbol(id), to)
			}
		}
		return answer.Tag(q)
	}
	table, _, err := dfamin.Explore(ctx, answer.Start(), step, 0)
	if err != nil {
		log.Fatal(err)
	}
	table = dfamin.Minimize(table)
	for id := range table.Transitions(table.Start()) {
		fmt.Println(vocabulary[id]) // not "may, which no token can finish
	}
	// Output:
	// "
	// "ye
	// "n
}

func ExampleNFA_Accepts() {
	n, err := regex.Options{Input: regex.Runes}.NFA(context.Background(), `[ab]*a[ab]{3}`)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(n.Accepts([]dfamin.Symbol("babbb")), n.Accepts([]dfamin.Symbol("abbbb")))
	// Output: true false
}
