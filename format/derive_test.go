package format_test

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/dfamin/dfamin"
	"github.com/dfamin/dfamin/format"
	"github.com/dfamin/dfamin/regex"
)

func TestDerivedNames(t *testing.T) {
	files := fixtures()
	word := read(t, "0 1 a\n0 2 b\n1", options{})
	for _, c := range []struct {
		a    *format.Automaton
		want string
	}{
		{minimal(t, read(t, files["ab.json"], options{})), "[{début,other} saw a done]"},
		{must(read(t, files["ab-nfa.att"], options{}).Determinize(t.Context(), 0)), "[{7,30} {7,12,30} {7,30,900}]"},
		{must(word.Merged(dfamin.Minimize(must(word.DFA())).Complete(nil))), "[0 1 sink]"},
		{minimal(t, read(t, files["five.words"], options{})), "[]"},
	} {
		if got := fmt.Sprint(c.a.Names); got != c.want {
			t.Errorf("names %s, want %s", got, c.want)
		}
	}
	_, want := dfamin.StateMap(must(word.DFA()), new(dfamin.DFA))
	if _, err := word.Merged(new(dfamin.DFA)); err == nil || want == nil || err.Error() != want.Error() {
		t.Errorf("Merged with a DFA for another language gives the error %v, want that of StateMap: %v", err, want)
	}
}

func TestAlign(t *testing.T) {
	file := func(text string) *format.Automaton { return read(t, text, options{}) }
	pattern := func(text string) *format.Automaton {
		return format.FromDFA(must(regex.Compile(t.Context(), text)), format.ByteName)
	}
	stored := func(a *format.Automaton) *format.Automaton { return file(write(t, a, format.Binary)) }
	events := file("0 1 stop\n0 1 go\n1")
	for i, c := range []struct {
		a, b *format.Automaton
		want string // the word that tells them apart
	}{
		{file("0 1 a a\n1"), file(dotEdge("a")), ""},
		{file("0 1 a @0@\n1"), file("0 1 a <eps>\n1"), ""},
		{file("0 1 a b\n1"), file("0 1 a a\n0 1 a b\n1"), `"a"`},
		{events, file("0 1 stop\n1"), "[go]"},
		{file("0 1 go\n1"), file("0 1 stop\n1"), "[go]"},
		{file("2 1 0 1\n0 7 1\n1"), pattern("7"), ""},
		{file("0 1 é\n0 1 è\n1"), pattern("[éè]"), ""},
		{file("0 1 é\n0 1 è\n1"), pattern("é"), `"è"`},
		{file("0\t1\t \n1"), pattern(" "), ""},
		{file("0 1 go\n1"), pattern("go"), "[go]"},
		{file("café"), pattern("café"), ""},
		{stored(events), events, ""},
		{stored(pattern("a+")), pattern("aa?"), `"aaa"`},
		{stored(pattern("[ab]")), pattern("a"), "[#98]"},
		{file(`{"start": 0, "tags": {"0": "y", "1": "x"}}`), file(`{"start": 0, "tags": {"0": "y"}}`), ""},
		{file(`{"start": 0, "tags": {"0": "x"}}`), file(`{"start": 0, "tags": {"0": "y"}}`), `""`},
	} {
		before := describe(c.a) + describe(c.b)
		a, b := format.Align(c.a, c.b)
		got := ""
		if word, differ := dfamin.Counterexample(must(a.DFA()), must(b.DFA())); differ {
			got = a.Spell(word)
		}
		if got != c.want {
			t.Errorf("case %d: they differ on %s, want %s", i, got, c.want)
		}
		if describe(c.a)+describe(c.b) != before {
			t.Errorf("case %d: Align changed its arguments", i)
		}
	}
}

func TestNotDeterministic(t *testing.T) {
	for text, want := range map[string]string{
		"5 6 go\n5 7 go":    `state "5" goes to both "6" and "7" on "go"`,
		"5 6 <eps>":         `state "5" has an epsilon transition`,
		`{"start": [1, 2]}`: "there are 2 start states",
	} {
		if _, err := read(t, text, options{}).DFA(); !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("%q: got %v, want %s", text, err, want)
		}
	}
}

func TestMinimize(t *testing.T) {
	files := fixtures()
	for _, name := range []string{"ab.json", "ab-nfa.att", "five.words", "parity.dot"} {
		a := read(t, files[name], options{})
		subsets := must(a.Determinize(t.Context(), 0))
		want := must(subsets.Merged(dfamin.Minimize(must(subsets.DFA()))))
		if got := must(a.Minimize(t.Context(), 0)); write(t, got, format.JSON) != write(t, want, format.JSON) {
			t.Errorf("%s gives\n%s", name, write(t, got, format.JSON))
		}
	}

	// The last 11 letters make 2,048 subsets, but state 0 accepts every word anyway.
	text := "0 0 a\n0 0 b\n0 1 a\n0\n11\n"
	for q := 1; q < 11; q++ {
		text += fmt.Sprintf("%d %d a\n%d %d b\n", q, q+1, q, q+1)
	}
	if got := write(t, must(read(t, text, options{}).Minimize(t.Context(), 0)), format.ATTAcceptor); got != "0\t0\ta\n0\t0\tb\n0\n" {
		t.Errorf("got\n%s", got)
	}
	if _, err := read(t, files["ab-nfa.att"], options{}).Minimize(t.Context(), 1); !errors.Is(err, dfamin.ErrLimit) {
		t.Errorf("past the limit: error %v", err)
	}
}
