package dfatest_test

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"

	"github.com/dfamin/dfamin"
	"github.com/dfamin/dfamin/dfatest"
	"github.com/dfamin/dfamin/internal/long"
)

func table(start dfamin.State, tags []dfamin.Tag, rows ...[]int) *dfamin.DFA {
	d, err := dfamin.FromTable(rows, -1, start, tags)
	if err != nil {
		panic(err)
	}
	return d
}

func TestVerify(t *testing.T) {
	type tags = []dfamin.Tag
	input := table(0, tags{0, 2, 2}, []int{1, 2}, []int{-1, -1}, []int{-1, -1})
	for _, test := range []struct {
		output *dfamin.DFA
		want   string
	}{
		{table(1, tags{2, 0}, []int{-1, -1}, []int{0, 0}), "<nil>"},
		{table(2, tags{0, 2, 0}, []int{0, 0}, []int{0, 0}, []int{1, 1}), "<nil>"},
		{input, "not minimal: states 1 and 2 of the output are equivalent and should have been merged"},
		{table(0, tags{0, 2, 0, 0}, []int{1, 1}, []int{2, 3}, []int{2, 2}, []int{-1, -1}), "not minimal: states 2 and 3 of the output are equivalent and should have been merged"},
		{table(0, tags{0, 2, 7}, []int{1, 1}, []int{-1, -1}, []int{0, 0}), "not minimal: state 2 of the output is unreachable"},
		{table(0, tags{0, 1}, []int{1, 1}, []int{-1, -1}), "not equivalent: the word [0] has tag 2 in the input and tag 1 in the output"},
		{table(0, tags{0, 2}, []int{1, -1}, []int{-1, -1}), "not equivalent: the word [1] has tag 2 in the input and tag 0 in the output"},
		{table(0, tags{0, 2}, []int{1, 1, -1}, []int{-1, -1, 1}), "not equivalent: the word [0 2] has tag 0 in the input and tag 2 in the output"},
	} {
		if got := fmt.Sprint(dfatest.Verify(input, test.output)); got != test.want {
			t.Errorf("got %q, want %q, on\n%v", got, test.want, test.output)
		}
	}
}

// With no minimizer involved, Verify finds the published number of minimal DFAs.
func TestVerifyCountsMinimalDFAs(t *testing.T) {
	published := []int{2, 24, 1028, 56014}
	for i, want := range published[:long.Pick(3, 4)] {
		got := 0
		for d := range dfatest.All(dfatest.Family{States: i + 1, Symbols: 2}) {
			if dfatest.Verify(d, d) == nil {
				got++
			}
		}
		if got != want {
			t.Errorf("%d states: %d are minimal, want %d", i+1, got, want)
		}
	}
}

func TestVerifyOnALongChain(t *testing.T) {
	d := dfamin.FromWords(slices.Values([]string{string(make([]byte, 100_000))}))
	if err := dfatest.Verify(d, d); err != nil {
		t.Error(err)
	}
}

func TestAllStopsAndTakesEmptyFamilies(t *testing.T) {
	for range dfatest.All(dfatest.Family{States: 9, Symbols: 3, Partial: true}) {
		break
	}
	for f, want := range map[dfatest.Family]int{{}: 0, {States: 1}: 2, {States: 2}: 0, {States: 3, Symbols: 1, Tags: 1}: 3} {
		if got := len(slices.Collect(dfatest.All(f))); got != want {
			t.Errorf("%+v: %d DFAs, want %d", f, got, want)
		}
	}
}

func TestCrossCheck(t *testing.T) {
	d := table(0, []dfamin.Tag{1, 2}, []int{1}, []int{0})
	wrong := homeMade(tagsMerged)
	report := dfatest.CrossCheck(t.Context(), d, wrong, wrong, dfamin.Hopcroft{}, dfamin.TableFilling{MaxStates: 1}, dfamin.Revuz{})
	var got []dfatest.Verdict
	for _, r := range report {
		got = append(got, r.Verdict)
	}
	want := []dfatest.Verdict{dfatest.Disagrees, dfatest.Disagrees, dfatest.Agrees, dfatest.NotRun, dfatest.NotRun}
	if !slices.Equal(got, want) {
		t.Errorf("got\n%v\nwant %v", report, want)
	}
	if err := report.Err(); err == nil || !strings.HasPrefix(err.Error(), wrong.Name()+": not equivalent") {
		t.Errorf("the report's error is %v, want it to name %q as not equivalent", err, wrong.Name())
	}
	if err := report[2:].Err(); err != nil {
		t.Errorf("without the wrong minimizers the error is %v, want nil", err)
	}
	if err := report[3:].Err(); err == nil || !strings.Contains(err.Error(), "no minimizer ran") {
		t.Errorf("with only those that declined the error is %v, want \"no minimizer ran\"", err)
	}

	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if r := dfatest.CrossCheck(ctx, d, dfamin.WatsonDaciuk{})[0]; r.Verdict != dfatest.NotRun {
		t.Errorf("the verdict on a cancelled run is %q, want %q", r.Verdict, dfatest.NotRun)
	}
}

// Each generator makes its kind, and in a good share of its DFAs states merge
// and the result is not trivial.
func TestGenerators(t *testing.T) {
	complete := func(d *dfamin.DFA) bool { return d.Complete(nil).Equal(d) }
	for name, test := range map[string]struct {
		generator *rapid.Generator[*dfamin.DFA]
		kind      func(*dfamin.DFA) bool
		percent   int
	}{
		"complete":  {dfatest.Complete(), complete, 100},
		"partial":   {dfatest.Partial(), func(d *dfamin.DFA) bool { return !complete(d) }, 70},
		"redundant": {dfatest.Redundant(), func(d *dfamin.DFA) bool { return d.NumStates() >= 4*dfamin.Minimize(d).NumStates() }, 90},
		"sparse":    {dfatest.Sparse(), func(d *dfamin.DFA) bool { return slices.Max(append(d.Alphabet(), 0)) > 1<<20 }, 90},
		"tagged": {dfatest.Tagged(), func(d *dfamin.DFA) bool {
			return d.Tag(d.Start()) != dfamin.Reject && d.Tag(d.Start()) != dfamin.Accept
		}, 50},
		"acyclic": {dfatest.Acyclic(), func(d *dfamin.DFA) bool {
			_, err := dfamin.Revuz{}.Minimize(t.Context(), d)
			return err == nil
		}, 100},
	} {
		ofKind, merging := 0, 0
		for seed := range 100 {
			d := test.generator.Example(seed)
			if test.kind(d) {
				ofKind++
			}
			if n := dfamin.Minimize(d).NumStates(); 1 < n && n < d.Trim().NumStates() {
				merging++
			}
		}
		if ofKind < test.percent || merging < 30 {
			t.Errorf("%s: of 100, %d are of the kind and %d merge; want at least %d and 30", name, ofKind, merging, test.percent)
		}
	}
}

func TestIsomorphism(t *testing.T) {
	a := table(0, []dfamin.Tag{0, 1}, []int{1}, []int{0})
	b := table(1, []dfamin.Tag{1, 0}, []int{1}, []int{0})
	c := table(0, []dfamin.Tag{1, 0}, []int{1}, []int{0})
	if cmp.Equal(a, b) {
		t.Fatal("the renumbered DFA is equal even without the option, so it tests nothing")
	}
	for name, test := range map[string]struct {
		x, y *dfamin.DFA
		want bool
	}{
		"renumbered": {a, b, true},
		"other tags": {a, c, false},
		"one nil":    {a, nil, false},
		"both nil":   {nil, nil, true},
	} {
		if got := cmp.Equal([]*dfamin.DFA{test.x}, []*dfamin.DFA{test.y}, dfatest.Isomorphism()); got != test.want {
			t.Errorf("%s: cmp.Equal = %v, want %v", name, got, test.want)
		}
	}
}

// A missing transition and one into the sink are the same to a word, so states that
// differ only in that must be found equivalent. The judge is a comparison of the
// tags after every word of up to three symbols.
func TestVerifyOnEveryPartialDFA(t *testing.T) {
	var behaviour func(d *dfamin.DFA, q dfamin.State, depth int) string
	behaviour = func(d *dfamin.DFA, q dfamin.State, depth int) string {
		if depth == 0 {
			return fmt.Sprint(d.Tag(q))
		}
		return fmt.Sprint(d.Tag(q)) + behaviour(d, d.Next(q, 0), depth-1) + behaviour(d, d.Next(q, 1), depth-1)
	}
	for states := 1; states <= 3; states++ {
		for d := range dfatest.All(dfatest.Family{States: states, Symbols: 2, Tags: 3, Partial: true}) {
			behaviours := map[string]bool{}
			for q := range dfamin.State(states) {
				behaviours[behaviour(d, q, 3)] = true
			}
			if err := dfatest.Verify(d, d); (err == nil) != (len(behaviours) == states) {
				t.Fatalf("%d different states, but the verdict is %v, on\n%v", len(behaviours), err, d)
			}
		}
	}
}

// Larger DFAs take more rounds. Here the judge is the library.
func TestVerifyAgreesWithClasses(t *testing.T) {
	for seed := range 2000 {
		d := reachable(dfatest.Any().Example(seed))
		if seed%2 == 0 { // nearly minimal, with a sink that some states use
			var b dfamin.Builder
			m := dfamin.Minimize(d)
			n := dfamin.State(m.NumStates())
			for q := range n + 1 { // state n copies the start
				b.SetTag(q, m.Tag(q%n))
				for on, to := range m.Transitions(q % n) {
					if to == 0 && seed%4 == 0 {
						to = n
					}
					b.AddTransition(q, on, to)
				}
			}
			b.AddTransition(0, 77, n+1)
			d, _ = b.DFA()
			d = reachable(d)
		}
		minimal := int(slices.Max(dfamin.Classes(d))) == d.NumStates()-1
		if err := dfatest.Verify(d, d); (err == nil) != minimal {
			t.Fatalf("minimal is %v, but the verdict is %v, on\n%v", minimal, err, d)
		}
	}
}
