package format_test

import (
	"fmt"
	"testing"
)

// A label that may mean more than a name gets the same reading, and the same warning,
// in a picture, in a table and in JSON.
func TestDoubtfulLabels(t *testing.T) {
	forms := map[string]string{
		"dot":   `digraph { s [shape=point]; q [shape=doublecircle]; s -> p; p -> q [label=a]; q -> q [label="%s"] }`,
		"table": "state\ta\t%s\n->p\tq\t-\n*q\t-\tq\n",
		"json":  `{"initial": "p", "final": "q", "delta": {"p": {"a": "q"}, "q": {"%s": "q"}}}`,
	}
	for warning, labels := range map[string][]string{
		"is read as epsilon":             {"ε-moves", "ε (epsilon)", "(eps)", "Lambda transition"},
		"and not as epsilon":             {"e", "$", "€", "empty", "None"},
		"and not letter by letter":       {"aa"},
		"read as the name of one symbol": {"x/y", "+/-", "x，y", "[[:digit:]]", "Z→AZ"},
		"":                               {"b", "coin", "eps_file"},
	} {
		for _, label := range labels {
			want := label
			if warning == "is read as epsilon" {
				want = ""
			}
			for name, form := range forms {
				t.Run(name+" "+label, reading{text: fmt.Sprintf(form, label), want: ">p q*; p [a] q; q [" + want + "] q", warning: warning}.check)
			}
		}
	}
}

func TestTapeIsNotSilentlyTargets(t *testing.T) {
	reading{text: "start: p\nfinal: q\np,a -> q,X,R\n", want: ">p q* X R; p [a] R; p [a] X; p [a] q", warning: `state "X" is named only here`}.check(t)
}

func TestFinalStatesInASentence(t *testing.T) {
	reading{text: "Start state: p\nFinal states: q and r\np, a -> q\nq, b -> r\n", want: ">p q* r*; p [a] q; q [b] r"}.check(t)
}
