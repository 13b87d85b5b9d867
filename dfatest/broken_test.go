package dfatest_test

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/dfamin/dfamin"
	"github.com/dfamin/dfamin/dfatest"
)

// A flaw is a mistake that real minimizers have made.
type flaw string

const (
	none              flaw = "none"
	partialAsComplete flaw = "partial taken as complete"
	deadKept          flaw = "dead states kept"
	tagsMerged        flaw = "tags merged"
	earlyExit         flaw = "an early exit when all states accept"
	roundTooFew       flaw = "a round too few"
	fiveRounds        flaw = "a fixed number of rounds"
	extraStart        flaw = "an extra start state"
	unreachableKept   flaw = "unreachable states kept"
	byteSymbols       flaw = "symbols index a table of 256"
)

// homeMade is Moore's algorithm as people write it, with one flaw.
func homeMade(f flaw) dfamin.Minimizer {
	return dfatest.Func(string(f), func(d *dfamin.DFA) (*dfamin.DFA, error) {
		switch f {
		case deadKept:
			d = reachable(d)
		case unreachableKept:
			d = d.Complete(nil)
		default:
			d = d.Trim()
		}
		n := dfamin.State(d.NumStates())
		history := [][]dfamin.State{make([]dfamin.State, n)}
		for count := 0; f != fiveRounds || len(history) <= 5; {
			class, numbers := make([]dfamin.State, n), map[string]dfamin.State{}
			for q := range n {
				key := f.signature(d, history[len(history)-1], q)
				if _, seen := numbers[key]; !seen {
					numbers[key] = dfamin.State(len(numbers))
				}
				class[q] = numbers[key]
			}
			if len(numbers) == count {
				break
			}
			history, count = append(history, class), len(numbers)
		}
		class := history[len(history)-1]
		if f == roundTooFew && len(history) > 2 {
			class = history[len(history)-2]
		}
		allAccept := true
		for q := range n {
			allAccept = allAccept && d.Tag(q) == dfamin.Accept
		}
		if f == earlyExit && allAccept {
			return d, nil
		}
		return f.quotient(d, class)
	})
}

func (f flaw) signature(d *dfamin.DFA, class []dfamin.State, q dfamin.State) string {
	key := fmt.Sprint(d.Tag(q))
	if f == tagsMerged {
		key = fmt.Sprint(d.Tag(q) != dfamin.Reject)
	}
	for on, to := range d.Transitions(q) {
		if f == byteSymbols {
			var used [256]bool
			used[on] = true
		}
		if f != partialAsComplete || class[to] != 0 { // takes a gap for a transition into class 0
			key += fmt.Sprint(" ", on, ">", class[to])
		}
	}
	return key
}

func (f flaw) quotient(d *dfamin.DFA, class []dfamin.State) (*dfamin.DFA, error) {
	var b dfamin.Builder
	copyRow := func(from, q dfamin.State) {
		b.SetTag(from, d.Tag(q))
		for on, to := range d.Transitions(q) {
			b.AddTransition(from, on, class[to])
		}
	}
	next := dfamin.State(0)
	for q, c := range class {
		if c == next {
			copyRow(c, dfamin.State(q))
			next++
		}
	}
	b.SetStart(class[d.Start()])
	if f == extraStart {
		// As Brzozowski's algorithm does when reversal adds a start state.
		for q := range dfamin.State(d.NumStates()) {
			for _, to := range d.Transitions(q) {
				if class[to] == class[d.Start()] {
					copyRow(next, d.Start())
					b.SetStart(next)
				}
			}
		}
	}
	return b.DFA()
}

// reachable drops the unreachable states of d, and keeps the dead ones.
func reachable(d *dfamin.DFA) *dfamin.DFA {
	var b dfamin.Builder
	number := slices.Repeat([]dfamin.State{dfamin.NoState}, d.NumStates())
	number[d.Start()] = b.AddState()
	for queue := []dfamin.State{d.Start()}; len(queue) > 0; queue = queue[1:] {
		b.SetTag(number[queue[0]], d.Tag(queue[0]))
		for on, to := range d.Transitions(queue[0]) {
			if number[to] == dfamin.NoState {
				number[to], queue = b.AddState(), append(queue, to)
			}
			b.AddTransition(number[queue[0]], on, number[to])
		}
	}
	d, _ = b.DFA()
	return d
}

// A recorder is a test that keeps its failures to itself.
type recorder struct {
	testing.TB
	failure, log string
}

func (r *recorder) Errorf(format string, args ...any) { r.failure += fmt.Sprintf(format, args...) }

func (r *recorder) Logf(format string, args ...any) { r.log += fmt.Sprintf(format+"\n", args...) }

func failureOf(t *testing.T, m dfamin.Minimizer, only ...dfatest.Restriction) string {
	r := &recorder{TB: t}
	dfatest.TestMinimizer(r, m, only...)
	return r.failure
}

func TestEachFlawIsCaught(t *testing.T) {
	for _, test := range []struct {
		flaw        flaw
		says        string
		transitions int // the most in the shrunk input
	}{
		{partialAsComplete, "not equivalent: the word", 1},
		{deadKept, "should have been merged", 2},
		{tagsMerged, "not equivalent: the word", 2},
		{earlyExit, "should have been merged", 2},
		{roundTooFew, "not equivalent: the word", 2},
		{fiveRounds, "not equivalent: the word", 6},
		{extraStart, "should have been merged", 1},
		{unreachableKept, "unreachable", 0},
		{byteSymbols, "panic: runtime error: index out of range", 1},
	} {
		t.Run(string(test.flaw), func(t *testing.T) {
			failure := failureOf(t, homeMade(test.flaw))
			if !strings.Contains(failure, test.says) || strings.Count(failure, "b.AddTransition") > test.transitions {
				t.Errorf("want %q and at most %d transitions, got:\n%s", test.says, test.transitions, failure)
			}
		})
	}
}

func TestFailureCanBePasted(t *testing.T) {
	const want = `an extra start state: not minimal: states 0 and 1 of the output are equivalent and should have been merged
The input:

	var b dfamin.Builder
	b.AddTransition(0, 1, 0)
	b.SetFinal(0)
	d, err := b.DFA()

It returned:

 0 accept  1→0
>1 accept  1→0`
	if got := failureOf(t, homeMade(extraStart)); got != want {
		t.Errorf("got:\n%s\nwant:\n%s", got, want)
	}
}

// A flaw that a restriction keeps out of sight is no failure, and others still are.
func TestRestrictions(t *testing.T) {
	dfatest.Small(t, homeMade(none))
	dfatest.Small(t, homeMade(deadKept), dfatest.OnlyComplete)
	dfatest.Small(t, homeMade(byteSymbols), dfatest.OnlyComplete)
	dfatest.Small(t, homeMade(tagsMerged), dfatest.OnlyUntagged)
	dfatest.Small(t, homeMade(extraStart), dfatest.OnlyAcyclic)
	all := []dfatest.Restriction{dfatest.OnlyComplete, dfatest.OnlyUntagged, dfatest.OnlyAcyclic}
	dfatest.Small(t, dfamin.Revuz{}, all...)
	if failure := failureOf(t, homeMade(roundTooFew), all...); !strings.Contains(failure, "not equivalent") {
		t.Errorf("under all restrictions, a round too few gives the failure %q, want \"not equivalent\"", failure)
	}
}

func TestDecliningIsNotPassing(t *testing.T) {
	for says, err := range map[string]error{
		"nothing was checked": dfamin.ErrLimit,
		"out of paper":        errors.New("out of paper"),
		"nil DFA":             nil,
	} {
		m := dfatest.Func("m", func(*dfamin.DFA) (*dfamin.DFA, error) { return nil, err })
		if failure := failureOf(t, m); !strings.Contains(failure, says) {
			t.Errorf("want %q, got %q", says, failure)
		}
	}
	if failure := failureOf(t, dfamin.Revuz{}); !strings.Contains(failure, "OnlyAcyclic") {
		t.Errorf("a minimizer that refuses cycles passes without saying so: %q", failure)
	}
}
