package format_test

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/dfamin/dfamin"
	"github.com/dfamin/dfamin/format"
)

// released has what each file in testdata/release means, by the first part of its name: an
// automaton with states 0 and 1. The first release wrote the files. They must never change.
var released = map[string]*format.Automaton{
	"lambda":   twoStates(plainly("a", "λ", "ϵ", "[", "|"), plainly("")),
	"letter":   twoStates(plainly("a", "ε"), plainly("")),
	"notation": twoStates(plainly("eps", "0|1", "[0-9]", "[^a]", "[[-[]", "{a, b}", "'a'..'f'", `\u0020`, "a:a", "a-c", "@_SPACE_@"), plainly("")),
	"numbers":  twoStates(plainly("0"), plainly("7")),
	"letters":  twoStates(plainly("e"), plainly("x")),
	"greek":    twoStates(plainly("μ"), plainly("π")), // with an epsilon, spelled ε, before π
	"mealy":    twoStates([]format.Label{{In: "λ", Out: "0"}}, []format.Label{{In: "a | b", Out: "0"}}, "1", "1"),
	"moore":    twoStates(plainly("eps"), plainly("[0-9]"), "λ", "0|1"),
}

func plainly(names ...string) (labels []format.Label) {
	for _, name := range names {
		labels = append(labels, format.Label{In: name, Out: name})
	}
	return labels
}

// twoStates returns an automaton that goes there and back on some labels. It accepts there,
// unless the outputs of both states are given.
func twoStates(there, back []format.Label, outputs ...string) *format.Automaton {
	a := &format.Automaton{Tags: []dfamin.Tag{0, 1}, Starts: []dfamin.State{0}, Symbols: map[dfamin.Symbol]format.Label{}}
	for i, l := range slices.Concat(there, back) {
		t := format.Transition{From: 0, On: format.Epsilon, To: 1}
		if i >= len(there) {
			t.From, t.To = 1, 0
		}
		if l != (format.Label{}) {
			t.On = dfamin.Symbol(i)
			a.Symbols[t.On] = l
		}
		a.Transitions = append(a.Transitions, t)
	}
	if outputs != nil {
		a.Tags, a.Outputs = []dfamin.Tag{1, 2}, map[dfamin.Tag]string{1: outputs[0], 2: outputs[1]}
	}
	return a
}

func TestFilesOfTheReleaseKeepTheirMeaning(t *testing.T) {
	formats := map[format.Format]bool{}
	for _, path := range must(filepath.Glob("testdata/release/*")) {
		t.Run(filepath.Base(path), func(t *testing.T) {
			text := string(must(os.ReadFile(path)))
			if format.ByExtension(path) == format.Classes {
				formats[format.Classes] = true
				if got := fmt.Sprint(must(format.ReadClasses(strings.NewReader(text), path))); got != "[[p] [q]]" {
					t.Errorf("got %s", got)
				}
				return
			}
			stem, _, _ := strings.Cut(filepath.Base(path), ".")
			for _, name := range []string{path, ""} {
				a, _, err := format.Read(strings.NewReader(text), name, options{})
				if err != nil {
					t.Fatal(err)
				}
				if formats[a.Format] = true; a.Format == format.Binary { // which has no names
					a = format.FromDFA(must(a.DFA()), func(on dfamin.Symbol) string { return fmt.Sprint(on) })
				}
				checkEquivalent(t, a, released[stem])
			}
		})
	}
	if len(formats) != 9 {
		t.Errorf("the release wrote 9 formats, and the files are in %v", formats)
	}
}
