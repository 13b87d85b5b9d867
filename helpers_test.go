package dfamin_test

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"

	"github.com/dfamin/dfamin"
	"github.com/dfamin/dfamin/internal/long"
	"github.com/dfamin/dfamin/internal/workload"
)

// TestMain fixes the seed of the property tests, so that a failure can be
// repeated. Pass -rapid.seed=0 for a random one.
func TestMain(m *testing.M) {
	for name, value := range map[string]string{"rapid.seed": "1", "rapid.checks": long.Pick("100", "300"), "rapid.nofailfile": "true"} {
		if err := flag.Set(name, value); err != nil {
			panic(err)
		}
	}
	os.Exit(m.Run())
}

var background = context.Background()

// same fails the test, with a diff, unless got is want.
func same[T any](t rapid.TB, want, got T, about ...any) {
	t.Helper()
	if !cmp.Equal(want, got) {
		t.Fatalf("%s(-want +got):\n%s", fmt.Sprintln(about...), cmp.Diff(want, got))
	}
}

// equalDFAs fails the test unless got is Equal to want. It prints no diff, so they may be large.
func equalDFAs(t rapid.TB, want, got *dfamin.DFA, about ...any) {
	t.Helper()
	if want.Equal(got) {
		return
	}
	if got == nil {
		t.Fatalf("%sgot no DFA", fmt.Sprintln(about...))
	}
	difference := "they tag every word alike"
	if word, found := dfamin.Counterexample(want, got); found {
		difference = fmt.Sprintf("they differ on %.200s", fmt.Sprint(word))
	}
	t.Fatalf("%sgot %v states and transitions, want another DFA with %v; %s", fmt.Sprintln(about...), size(got), size(want), difference)
}

// equalClasses fails the test at the first state whose class is not the wanted one.
func equalClasses[C int | dfamin.State](t rapid.TB, want, got []C, about ...any) {
	t.Helper()
	if len(got) != len(want) {
		t.Fatalf("%sgot classes for %d states, want %d", fmt.Sprintln(about...), len(got), len(want))
	}
	for q := range want {
		if got[q] != want[q] {
			t.Fatalf("%sstate %d is in class %d, want %d", fmt.Sprintln(about...), q, got[q], want[q])
		}
	}
}

// isError fails the test unless got wraps want.
func isError(t rapid.TB, want, got error, about ...any) {
	t.Helper()
	if !errors.Is(got, want) {
		t.Fatalf("%sgot error %v, want %v", fmt.Sprintln(about...), got, want)
	}
}

// asLimitError returns the LimitError in err, which must also be ErrLimit.
func asLimitError(t rapid.TB, err error) dfamin.LimitError {
	t.Helper()
	var limit *dfamin.LimitError
	if !errors.As(err, &limit) || !errors.Is(err, dfamin.ErrLimit) {
		t.Fatalf("got error %v, want a LimitError that wraps ErrLimit", err)
	}
	return *limit
}

// allocatedUnder fails the test unless the bytes that were allocated are fewer than bound.
func allocatedUnder(t rapid.TB, bound, bytes uint64, about ...any) {
	t.Helper()
	if bytes >= bound {
		t.Fatalf("%sallocated %d bytes, want under %d", fmt.Sprintln(about...), bytes, bound)
	}
}

// mentions fails the test unless err has all the parts in its message.
func mentions(t testing.TB, err error, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if err == nil || !strings.Contains(err.Error(), part) {
			t.Errorf("got error %v, want one that mentions %q", err, part)
		}
	}
}

// panicOf returns what f panics with, as an error.
func panicOf(f func()) (err error) {
	defer func() {
		if p := recover(); p != nil {
			err = fmt.Errorf("%v", p)
		}
	}()
	f()
	return nil
}

func build(t rapid.TB, b *dfamin.Builder) *dfamin.DFA {
	t.Helper()
	d, err := b.DFA()
	if err != nil {
		t.Fatal(err)
	}
	return d
}

// table returns the DFA of a table in which -1 is missing, starting at state 0.
func table(t rapid.TB, rows [][]int, tags ...dfamin.Tag) *dfamin.DFA {
	t.Helper()
	d, err := dfamin.FromTable(rows, -1, 0, tags)
	if err != nil {
		t.Fatal(err)
	}
	return d
}

func size(d *dfamin.DFA) []int { return []int{d.NumStates(), d.NumTransitions()} }

func states(d *dfamin.DFA) []dfamin.State {
	all := make([]dfamin.State, d.NumStates())
	for q := range all {
		all[q] = dfamin.State(q)
	}
	return all
}

// copyInto adds d to b under new numbers, and makes its start b's.
func copyInto(b *dfamin.Builder, d *dfamin.DFA, number func(dfamin.State) dfamin.State) {
	b.SetStart(number(d.Start()))
	for _, q := range states(d) {
		b.SetTag(number(q), d.Tag(q))
		for on, to := range d.Transitions(q) {
			b.AddTransition(number(q), on, number(to))
		}
	}
}

func shifted(by int) func(dfamin.State) dfamin.State {
	return func(q dfamin.State) dfamin.State { return q + dfamin.State(by) }
}

// tagAfter returns the tag of the state that a word leads to from q.
func tagAfter(d *dfamin.DFA, q dfamin.State, word []dfamin.Symbol) dfamin.Tag {
	for _, on := range word {
		q = d.Next(q, on)
	}
	return d.Tag(q)
}

// wordsUpTo returns all words of at most the given length, the shortest first.
func wordsUpTo(length int, alphabet ...dfamin.Symbol) [][]dfamin.Symbol {
	words := [][]dfamin.Symbol{{}}
	for i := 0; i < len(words) && len(words[i]) < length; i++ {
		for _, on := range alphabet {
			words = append(words, append(words[i][:len(words[i]):len(words[i])], on))
		}
	}
	return words
}

// missing skips a test that lacks something from outside. CI supplies it all, so
// there the test fails instead.
func missing(t testing.TB, what ...any) {
	t.Helper()
	if os.Getenv("DFAMIN_NO_SKIP") != "" {
		t.Fatal(what...)
	}
	t.Skip(what...)
}

func automaton(t testing.TB, spec workload.Spec, name string) *workload.Automaton {
	t.Helper()
	a, err := spec.Make(name)
	if err != nil {
		missing(t, err)
	}
	return a
}

// large skips a test under -short.
func large(t *testing.T) {
	if testing.Short() {
		t.Skip("large input")
	}
}

// sweep skips a test unless this is a long run.
func sweep(t *testing.T) {
	large(t)
	if !long.Run {
		t.Skip("a long sweep: pass -tags long")
	}
}
