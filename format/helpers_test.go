package format_test

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/dfamin/dfamin"
	"github.com/dfamin/dfamin/format"
)

// failer is what testing.T and rapid.T have in common.
type failer interface {
	Helper()
	Fatalf(string, ...any)
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// fixtures returns the content of each file in testdata, by its name.
func fixtures() map[string]string {
	files := map[string]string{}
	for _, path := range must(filepath.Glob("testdata/*.*")) {
		files[filepath.Base(path)] = string(must(os.ReadFile(path)))
	}
	return files
}

func read(t failer, text string, opts format.Options) *format.Automaton {
	t.Helper()
	a, _, err := format.Read(strings.NewReader(text), "", opts)
	if err != nil {
		t.Fatalf("%v, reading\n%.2000s", err, text)
	}
	return a
}

func write(t failer, a *format.Automaton, f format.Format) string {
	t.Helper()
	var out strings.Builder
	if _, err := format.Write(&out, a, f); err != nil {
		t.Fatalf("writing %s: %v", f, err)
	}
	return out.String()
}

// minimal returns the minimal form of a, with names.
func minimal(t testing.TB, a *format.Automaton) *format.Automaton {
	a = must(a.Determinize(t.Context(), 0))
	return must(a.Merged(dfamin.Minimize(must(a.DFA()))))
}

// describe returns all that a says, by name and in a fixed order: the states, each
// with ">" if it starts and "*" or "=output" if it accepts, then the transitions.
func describe(a *format.Automaton) string {
	var states, transitions []string
	for i, tag := range a.Tags {
		q := dfamin.State(i)
		text := a.Name(q)
		if slices.Contains(a.Starts, q) {
			text = ">" + text
		}
		if a.Output(tag) == "1" {
			text += "*"
		} else if tag != dfamin.Reject {
			text += "=" + a.Output(tag)
		}
		states = append(states, text)
	}
	for _, t := range a.Transitions {
		l := a.Symbols[t.On]
		on := l.In
		if a.Symbols == nil && t.On != format.Epsilon {
			on = fmt.Sprint(t.On)
		} else if l.In != l.Out {
			on += "→" + l.Out
		}
		transitions = append(transitions, fmt.Sprintf("%s [%s] %s", a.Name(t.From), on, a.Name(t.To)))
	}
	slices.Sort(transitions)
	return strings.Join(append([]string{strings.Join(states, " ")}, slices.Compact(transitions)...), "; ")
}

// checkEquivalent fails if a and b differ on a word. It passes over an NFA that explodes.
func checkEquivalent(t failer, a, b *format.Automaton) {
	t.Helper()
	a, b = format.Align(a, b)
	var dfas [2]*dfamin.DFA
	for i, x := range []*format.Automaton{a, b} {
		d, err := x.DFA()
		if err != nil {
			d, err = must(x.NFA()).Determinize(context.Background(), 1<<17)
		}
		if errors.Is(err, dfamin.ErrLimit) {
			return
		}
		if err != nil {
			t.Fatalf("determinizing: %v\n%.2000s", err, describe(x))
		}
		dfas[i] = d
	}
	if word, differ := dfamin.Counterexample(dfas[0], dfas[1]); differ {
		t.Fatalf("the automata differ on %s:\n%.2000s\n%.2000s", a.Spell(word), describe(a), describe(b))
	}
}

// checkRoundTrip checks that f refuses a and writes nothing, or else gives it back: with
// every name if f holds names, and otherwise with the same language.
func checkRoundTrip(t failer, a *format.Automaton, f format.Format) (held bool) {
	t.Helper()
	return checkRoundTripWith(t, a, f, "")
}

// checkRoundTripWith is checkRoundTrip for an automaton read with Options.Epsilon.
func checkRoundTripWith(t failer, a *format.Automaton, f format.Format, epsilon string) (held bool) {
	t.Helper()
	var out bytes.Buffer
	warnings, err := format.Write(&out, a, f)
	if errors.Is(err, errors.ErrUnsupported) && out.Len() == 0 && f != format.JSON && f != format.DOT {
		return false
	} else if err != nil {
		t.Fatalf("writing %s: %v", f, err)
	}
	text := out.String()
	if f == format.Classes {
		classes, err := format.ReadClasses(&out, "")
		members := slices.Concat(classes...)
		if err != nil || len(members) != len(a.Tags) || slices.ContainsFunc(members, func(name string) bool { return a.State(name) == dfamin.NoState }) {
			t.Fatalf("read %q, %v from\n%s", classes, err, text)
		}
		return true
	}
	back := read(t, text, format.Options{Format: f, Epsilon: epsilon})
	if text != "" && (f != format.Words || warnings == nil) {
		if detected := read(t, text, format.Options{Epsilon: epsilon}); describe(detected) != describe(back) {
			t.Fatalf("%s is detected as %s:\n%s", f, detected.Format, text)
		}
	}
	if slices.Contains([]format.Format{format.DOT, format.JFLAP, format.JSON, format.Table, format.CSV, format.TSV, format.Markdown}, f) {
		if got, want := describe(back), describe(a); got != want {
			t.Fatalf("through %s\ngot  %q\nwant %q\n%s", f, got, want, text)
		}
	} else {
		checkEquivalent(t, a, back)
	}
	return true
}

// skip skips a test that lacks something, or fails it where nothing may be lacking.
func skip(t testing.TB, why string) {
	t.Helper()
	if os.Getenv("DFAMIN_NO_SKIP") != "" {
		t.Fatal(why)
	}
	t.Skip(why)
}

// corpus returns the path of a file in the corpus, or skips the test.
func corpus(t testing.TB, name string) string {
	root := os.Getenv("DFAMIN_CORPUS")
	if root == "" {
		skip(t, "DFAMIN_CORPUS does not name the folder of other people's files")
	}
	return filepath.Join(root, name)
}
