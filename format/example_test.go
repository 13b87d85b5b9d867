package format_test

import (
	"context"
	"errors"
	"fmt"
	"log"
	"os"
	"slices"
	"strings"

	"github.com/dfamin/dfamin"
	"github.com/dfamin/dfamin/format"
)

// Read a file, minimize it, and write it for Graphviz with its names.
func Example() {
	a, _, err := format.ReadFile("testdata/parity.dot", format.Options{})
	if err != nil {
		log.Fatal(err)
	}
	d, err := a.DFA()
	if err != nil {
		log.Fatal(err)
	}
	if a, err = a.Merged(dfamin.Minimize(d)); err != nil {
		log.Fatal(err)
	}
	if _, err := format.Write(os.Stdout, a, format.DOT); err != nil {
		log.Fatal(err)
	}
	// Output:
	// digraph {
	// 	automaton=moore;
	// 	rankdir=LR;
	// 	node [shape=circle];
	// 	0 [label="{zero,two} / even"];
	// 	1 [label="one / odd"];
	// 	__start0 [label="", shape=none, width=0, height=0];
	// 	__start0 -> 0;
	// 	0 -> 1 [label="1"];
	// 	1 -> 0 [label="1"];
	// }
}

func ExampleRead() {
	a, warnings, _ := format.Read(strings.NewReader("0 1 a\n1 0 b\n"), "loop.txt", format.Options{})
	fmt.Println(a.Format, a.Names, a.Symbols)
	fmt.Println(warnings[0])

	_, _, err := format.Read(strings.NewReader("0 1 a\nq1\n"), "slip.txt", format.Options{})
	fmt.Println(err)
	// Output:
	// att-acceptor [0 1] map[97:a 98:b]
	// loop.txt: no final state, so the automaton accepts nothing and minimizes to one state
	// slip.txt:2: found "q1" where a state should be, a number from 0 up
}

func ExampleReadFile() {
	a, _, _ := format.ReadFile("testdata/ab.json", format.Options{Start: "saw a"})
	d, _ := a.DFA()
	fmt.Println(d.AcceptsRunes("b"), a.Name(d.Next(a.State("done"), 'b')))
	// Output: true other
}

func ExampleReadClasses() {
	fmt.Println(format.ReadClasses(strings.NewReader("PARTITION[0] - SIZE=2\n{\n2\n0\n}\n"), "output.txt"))
	// Output: [[2 0]] <nil>
}

func ExampleWrite() {
	a, _, _ := format.ReadFile("testdata/parity.dot", format.Options{})
	_, err := format.Write(os.Stdout, a, format.ATT)
	fmt.Println(errors.Is(err, errors.ErrUnsupported), err)
	format.Write(os.Stdout, a, format.JSON)
	// Output:
	// true format att cannot hold tags or the outputs of a Moore machine
	// {
	//   "states": ["zero", "one", "two"],
	//   "alphabet": ["1"],
	//   "start": "zero",
	//   "tags": {
	//     "zero": "even",
	//     "one": "odd",
	//     "two": "even"
	//   },
	//   "transitions": [
	//     {"from": "zero", "on": "1", "to": "one"},
	//     {"from": "one", "on": "1", "to": "two"},
	//     {"from": "two", "on": "1", "to": "one"}
	//   ]
	// }
}

func ExampleFromDFA() {
	d := dfamin.Minimize(dfamin.FromWords(slices.Values([]string{"a", "é"})))
	format.Write(os.Stdout, format.FromDFA(d, format.ByteName), format.ATTAcceptor)
	// Output:
	// 0	1	a
	// 0	2	0xC3
	// 1
	// 2	1	0xA9
}

func ExampleByExtension() {
	fmt.Println(format.ByExtension("Homework.JFF"))
	// Output: jflap
}

func ExampleFormats() {
	fmt.Println(format.Formats())
	// Output: [att att-acceptor dot jflap jflap8 json valmari genetti classes words binary mata timbuk ba table csv tsv markdown]
}

func ExampleAlign() {
	a, _, _ := format.Read(strings.NewReader("0 1 coin\n1 0 push\n0\n"), "", format.Options{})
	b, _, _ := format.Read(strings.NewReader(`{"start": 0, "finals": [0], "transitions": [[0, "kick", 0]]}`), "", format.Options{})
	a, b = format.Align(a, b)
	x, _ := a.DFA()
	y, _ := b.DFA()
	word, _ := dfamin.Counterexample(x, y)
	fmt.Println(a.Spell(word))
	// Output: [kick]
}

func ExampleAutomaton_Determinize() {
	a, _, _ := format.Read(strings.NewReader("0 0 a\n0 1 a\n1\n"), "", format.Options{})
	_, err := a.DFA()
	fmt.Println(err)
	a, _ = a.Determinize(context.Background(), 0)
	fmt.Println(a.Names)
	// Output:
	// not deterministic: state "0" goes to both "0" and "1" on "a"
	// [0 {0,1}]
}

func ExampleAutomaton_NFA() {
	a, _, _ := format.ReadFile("testdata/ab-nfa.att", format.Options{})
	n, _ := a.NFA()
	d, _ := dfamin.Brzozowski{}.MinimizeNFA(context.Background(), n)
	fmt.Println(d.NumStates(), d.AcceptsRunes("bab"))
	// Output: 3 true
}
