package format_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/dfamin/dfamin/format"
)

func TestCommentsAndSentences(t *testing.T) {
	const keys, list, want = "start: A\nfinal: C\n", "A a B\nB b C\nC a A\n", ">A B C*; A [a] B; B [b] C; C [a] A"
	const title = "is taken for a title, though it names a state"
	for _, c := range []reading{
		{"comment above", "/* old\nA b C\n*/\n" + keys + list, want, ""},
		{"comment below", keys + list + "/*\n * A b C\n */\n", want, ""},
		{"two comments", keys + "/*\nA b C */\n" + list + "/*\nB a A\n*/\n", want, ""},
		{"sentence below", keys + list + "We also let the machine stop in B\n", want, "6: this line " + title},
		{"sentence above", keys + "B goes back to A when it reads a\n" + list, want, "3: this line " + title},
		{"sentence like headings", keys + "A a B\nFrom B we go to A on reading a\nB b C\nC a A\n", want, "4: this line " + title},
		{"true title", "A small machine for the second exercise\n" + keys + list, want, ""},
		{"transition after the type", keys + "δ: Q × Σ → Q, δ(B,a)=A\nδ(A,a)=B\nδ(B,b)=C\nδ(C,a)=A\n", want, "3: this line " + title},
		{"final states like a type", "start: p\nfinal: Q x y\np a Q\nQ a x\nx a y\n", ">p Q* x* y*; Q [a] x; p [a] Q; x [a] y", ""},
	} {
		t.Run(c.name, c.check)
	}
}

func TestFirstLineListsTheStates(t *testing.T) {
	const list, arcs = "\nstart: A\nA 0 B\nB 0 F\nF 0 G\n", "; A [0] B; B [0] F; F [0] G"
	const title, sentence = "1: this line is taken for a title", "is read from this sentence"
	for _, c := range []reading{
		{"F within", "A B F G" + list, ">A B F G" + arcs, title},
		{"F first", "F G A B" + list, ">A B F G" + arcs, title},
		{"after a word", "Using A B F G" + list, ">A B F G" + arcs, title},
		{"F in no transition", "A B F G\nstart: A\nA 0 B\nB 0 G\n", ">A B G; A [0] B; B [0] G", title},
		{"a state named final", "A B final G\nstart: A\nA 0 B\nB 0 final\nfinal 0 G\n", ">A B final G; A [0] B; B [0] final; final [0] G", title},
		{"three states", "A B F\nstart: A\nfinal: F\nA 0 B\nB 0 F\n", ">A B F*; A [0] B; A [B] F; B [0] F", `1: "B" is read as a symbol`},
		{"a true key", "We take the set F = {G} here" + list, ">A B F G*" + arcs, sentence},
		{"a true key alone", "F B\nstart: A\nA 0 B\nB 0 A\n", ">A B*; A [0] B; B [0] A", sentence},
	} {
		t.Run(c.name, c.check)
	}
}

func TestNamesThatRunOn(t *testing.T) {
	const mata, timbuk = "@NFA-explicit\n%Initial p\n", "Ops a:1 x:0\nAutomaton A\n"
	for text, want := range map[string]string{
		"[0]\na,[0]->[1] % first\nb,[1]->[0]\n[1]\n":                           `"[1] % first" is read as the name of one state`,
		"[0]\na,[0]->[1]\nb,[1]->[0]\n[0] [1]\n":                               `"[0] [1]" is read as the name of one state`,
		mata + "%Final (q)\np a q\n":                                           `"(q)" is read as the name of one state`,
		mata + "%Final p,q\np a q\n":                                           `"p,q" is read as the name of one state`,
		timbuk + "States p q\nFinal States q\nTransitions\nx -> p\na(p) -> q;": `"q;" is read as the name of one state`,
		timbuk + "Final States r\nTransitions\nx -> p\na(p) -> q\n":            `final state "r" is in no transition`,
		"0\n2\n0 1 a\n1 2 b\n":                                                 "the first line makes state 0 final",
	} {
		name := map[byte]string{'[': "x.ba"}[text[0]]
		if _, warnings, err := format.Read(strings.NewReader(text), name, options{}); err != nil || !strings.Contains(fmt.Sprint(warnings), want) {
			t.Errorf("%q: got %v, %v; want a warning %s", text, warnings, err, want)
		}
	}
}

func TestRefusalsSayWhatIsMissing(t *testing.T) {
	checkRefusals(t, map[string]string{
		"start: p\nfinal: q (only one)\np a q\nq b p\n":                     "Understood: transitions (2), the start. Missing: the final states. The simplest form",
		"3\n2\n0\n2\n0 a 1\n1 b 2\n2 a 0\n":                                 "Understood: transitions (3). Missing: the start, the final states.",
		`{"nodes": 3}`:                                                      "Understood: nothing.",
		`{"start":"p","final":["q"],"delta":{"a":{"p":"q"},"b":{"q":"p"}}}`: "keyed by symbol and then by state",
	})
}

func TestTransitionsAfterALongSection(t *testing.T) {
	var states, transitions strings.Builder
	for q := range 500 {
		fmt.Fprintf(&states, "q%d\n", q)
		fmt.Fprintf(&transitions, "q%d:a>q%d\n", q, (q+1)%500)
	}
	a := read(t, "#states\n"+states.String()+"#initial\nq499\n#accepting\nq498\n#transitions\n"+transitions.String(), options{})
	if a.Format == format.Words || len(a.Tags) != 500 || len(a.Transitions) != 500 {
		t.Errorf("read as %s, with %d states and %d transitions", a.Format, len(a.Tags), len(a.Transitions))
	}
}
