package dfatest

import (
	"errors"
	"iter"
	"slices"
	"testing"

	"github.com/dfamin/dfamin"
)

// A Restriction tells [TestMinimizer] that a minimizer takes only some DFAs.
type Restriction int

// The restrictions, which can be combined.
const (
	// OnlyComplete DFAs have the symbols 0 to k-1, and all of them at each state.
	OnlyComplete Restriction = 1 << iota
	// OnlyUntagged DFAs have no tags but Reject and Accept.
	OnlyUntagged
	// OnlyAcyclic DFAs have no cycle, other than the sink's if they are complete.
	OnlyAcyclic
)

// generated is how many generated DFAs the suite tries.
const generated = 1500

// TestMinimizer checks with [Verify] that m minimizes correctly, and fails t if
// not. The inputs are the same on every run: all DFAs over two symbols with up
// to three states, long chains and cycles, and generated DFAs of up to 150 states
// that are partial, tagged, sparse, or have unreachable and dead states. It takes
// well under a second, plus the time that m takes.
//
// The first failure, be it a wrong result, an error or a panic, is shrunk to a
// tiny DFA and reported as Go code to paste into a test. Inputs that m declines
// with [dfamin.ErrLimit] are counted in the log; declining them all fails.
func TestMinimizer(t testing.TB, m dfamin.Minimizer, only ...Restriction) {
	t.Helper()
	var limits Restriction
	for _, r := range only {
		limits |= r
	}
	check := func(s sketch) Result { return CrossCheck(t.Context(), limits.fit(s).dfa(), m)[0] }
	passed, declined := 0, 0
	for s := range inputs() {
		if limits&OnlyAcyclic != 0 {
			s = s.withoutCycles()
		}
		switch r := check(s); r.Verdict {
		case Agrees:
			passed++
		case NotRun:
			if errors.Is(r.Err, dfamin.ErrCyclic) {
				t.Errorf("%s: %v\nIf it is meant to take only acyclic DFAs, pass OnlyAcyclic.", m.Name(), r.Err)
				return
			}
			declined++
		case Disagrees:
			s = shrink(s, func(smaller sketch) bool {
				again := check(smaller)
				if again.Verdict == Disagrees {
					r = again
				}
				return again.Verdict == Disagrees
			})
			output := ""
			if r.Output != nil {
				output = "\nIt returned:\n\n" + r.Output.String()
			}
			t.Errorf("%s: %v\nThe input:\n\n%s%s", m.Name(), r.Err, limits.fit(s).source(), output)
			return
		}
	}
	if passed == 0 {
		t.Errorf("%s declined all %d inputs, so nothing was checked", m.Name(), declined)
		return
	}
	t.Logf("%s: right on %d DFAs, declined %d", m.Name(), passed, declined)
}

// inputs yields the DFAs of the suite, the smallest first.
func inputs() iter.Seq[sketch] {
	families := []Family{
		{States: 1, Symbols: 2, Tags: 3, Partial: true},
		{States: 2, Symbols: 2, Tags: 3, Partial: true},
		{States: 3, Symbols: 2, Partial: true},
	}
	return func(yield func(sketch) bool) {
		for _, f := range families {
			for d := range All(f) {
				if !yield(sketchOf(d)) {
					return
				}
			}
		}
		for _, n := range []int{4, 5, 6, 9, 17, 40, 130} {
			if !yield(ring(n, n, false)) || !yield(ring(n, n, true)) || !yield(ring(2*n, n, true)) {
				return
			}
		}
		generator := Any()
		for seed := range generated {
			if !yield(sketchOf(generator.Example(seed))) {
				return
			}
		}
	}
}

// ring returns a chain of n states on one symbol, closed into a cycle or not, in
// which every period-th state accepts. It needs many rounds of refinement.
func ring(n, period int, closed bool) sketch {
	s := sketch{tags: make([]dfamin.Tag, n)}
	for q := range n {
		if (q+1)%period == 0 {
			s.tags[q] = dfamin.Accept
		}
		if closed || q+1 < n {
			s.edges = append(s.edges, edge{dfamin.State(q), 0, dfamin.State((q + 1) % n)})
		}
	}
	return s
}

// fit returns a copy of s that is untagged and complete, if r asks for that.
func (r Restriction) fit(s sketch) sketch {
	s = s.clone()
	for q, tag := range s.tags {
		if r&OnlyUntagged != 0 && tag != dfamin.Reject {
			s.tags[q] = dfamin.Accept
		}
	}
	if r&OnlyComplete == 0 {
		return s
	}
	alphabet := s.dfa().Alphabet()
	for i, e := range s.edges {
		s.edges[i].on = dfamin.Symbol(slices.Index(alphabet, e.on))
	}
	return sketchOf(s.dfa().Complete([]dfamin.Symbol{0}))
}

// withoutCycles returns s without each edge that would close a cycle.
func (s sketch) withoutCycles() sketch {
	kept := sketch{start: s.start, tags: s.tags}
	successors := make(graph, len(s.tags))
	for _, e := range s.edges {
		if !closure(successors, []dfamin.State{e.to})[e.from] {
			kept.edges, successors[e.from] = append(kept.edges, e), append(successors[e.from], e.to)
		}
	}
	return kept
}
