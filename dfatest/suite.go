package dfatest

import (
	"fmt"
	"iter"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/dfamin/dfamin"
	"github.com/dfamin/dfamin/internal/mixture"
)

// A Restriction tells [TestMinimizer] that a minimizer takes only some DFAs.
type Restriction int

// The restrictions, which can be combined.
const (
	// OnlyComplete limits the inputs to DFAs whose symbols are 0 to k-1, and in which
	// every state has a transition on every symbol.
	OnlyComplete Restriction = 1 << iota
	// OnlyUntagged limits the inputs to DFAs whose only tags are Reject and Accept.
	OnlyUntagged
	// OnlyAcyclic limits the inputs to DFAs without cycles. Together with OnlyComplete,
	// it allows the loops on the sink.
	OnlyAcyclic
)

// generated is how many generated DFAs the suite tries.
const generated = 1500

// TestMinimizer checks with [Verify] that m minimizes correctly, and fails t if
// not. The inputs are:
//
//   - all DFAs over two symbols with up to three states;
//   - generated DFAs of up to 150 states that are partial, tagged, sparse, or have
//     unreachable and dead states;
//   - DFAs in which many states differ in exactly one place: a symbol, a successor,
//     a tag or their depth. These find a number kept in too few bits, and a loop
//     that gives up early;
//   - DFAs that mix the features that optimizations look for: sinks, symbols that
//     act alike, copies of states, and dead and unreachable parts. Any state may be
//     the start, even a sink.
//
// The last two kinds double in size repeatedly. On every run the third kind grows past
// 2⁸ and the fourth past 2⁶. They grow on, up to 2¹⁶, only while m stays fast. So even
// a quadratic minimizer is tested in a few seconds, and the log gives the size at which
// the growth stopped. TestMinimizer's own work takes a second or two.
//
// The first wrong result, error or panic ends the test. Its input is shrunk, and printed
// as Go code to paste into a test; a panic also shows its stack. An input that stays too
// large to print is stored in a temporary file.
//
// If m does not return within 10 s plus 30 times its slowest call so far, TestMinimizer
// reports a hang and prints the input. It then cancels m's context, but it cannot stop
// a goroutine that ignores the context.
//
// A minimizer that takes only a limited number of states or symbols should return
// [dfamin.ErrLimit] for larger inputs. Those inputs are counted in the log, and fail the
// test only if m declines every input.
func TestMinimizer(t testing.TB, m dfamin.Minimizer, only ...Restriction) {
	t.Helper()
	s := newSuite(t, m, only...)
	passed := s.passesAll(smallInputs(s.only)) &&
		s.passesAll(boundaries()) &&
		s.passesGrowing(shapes) &&
		s.passesMixtures()
	if !passed {
		return
	}
	if s.passed == 0 {
		t.Errorf("%s declined all %d inputs, so nothing was checked", m.Name(), s.declined)
		return
	}
	t.Logf("%s: right on %d DFAs, declined %d", m.Name(), s.passed, s.declined)
}

func (s *suite) passesAll(inputs iter.Seq[sketch]) bool {
	s.t.Helper()
	next, stop := iter.Pull(inputs) // a report from inside the iterator would not name the caller's line
	defer stop()
	for input, ok := next(); ok; input, ok = next() {
		if !s.passes(s.try(input)) {
			return false
		}
	}
	return true
}

// passes counts a trial, or else reports its failure.
func (s *suite) passes(t trial) bool {
	s.t.Helper()
	switch {
	case t.failed():
		s.report(s.shrinker(t).shrink(), "")
	case t.refusedCycle():
		s.reportCycle(t)
	default:
		s.count(t)
		return true
	}
	return false
}

// passesGrowing takes the shapes past one power of two after another.
func (s *suite) passesGrowing(growing []shape) bool {
	s.t.Helper()
	for bits := 2; len(growing) > 0; bits++ {
		// The margin is for numbers that a minimizer reserves, and lets many pairs collide.
		n := 1<<bits + 1<<bits/16 + 2
		var still []shape
		for _, h := range growing {
			sized := func(n int) sketch { return h.sized(n, bits, s.only) }
			t := s.try(sized(n))
			s.count(t)
			switch {
			case t.failed():
				k := s.shrinker(t)
				n = k.bisect(n/4, n, sized)
				s.report(k.shrink(), fmt.Sprint(n, " ", h.name))
				return false
			case t.refusedCycle():
				s.reportCycle(t)
				return false
			case 1<<bits == h.largest, t.Verdict == NotRun:
				// This shape grows no further.
			case t.keptUp(bits, slackOnShapes):
				still = append(still, h)
			default:
				took := t.running.time.Round(time.Millisecond)
				s.t.Logf("%s: took %v on %d %s, so it gets no more of those", s.m.Name(), took, n, h.name)
			}
		}
		growing = still
	}
	return true
}

// passesMixtures tries, for one power of two after another, about as much of package mixture's
// DFAs. A shortcut that begins at some size meets many that are just past it.
func (s *suite) passesMixtures() bool {
	s.t.Helper()
	const (
		mostBits      = 16
		statesPerSize = 1 << 14 // in all the DFAs of one size together
		leastPerSize  = 2       // DFAs
		mostPerSize   = 100
	)
	for bits := 2; bits <= mostBits; bits++ {
		var total trial
		count := min(max(statesPerSize>>bits, leastPerSize), mostPerSize)
		for seed := range count {
			spec := mixture.Spec{
				Seed:    uint64(seed),
				States:  1<<bits + 1 + seed,
				Tame:    true,
				Acyclic: s.only&OnlyAcyclic != 0,
			}
			t := s.try(sketchOf(spec.DFA()))
			if !s.passes(t) {
				return false
			}
			total.running.time += t.running.time
			total.checking.time += t.checking.time
			keptUp := t.keptUp(bits, slackOnMixtures) && total.keptUp(8, slackOnMixtures)
			if bits > 6 && !keptUp {
				took := total.running.time.Round(time.Millisecond)
				s.t.Logf("%s: took %v on mixtures of some %d states, so it gets no more of those", s.m.Name(), took, spec.States)
				return true
			}
		}
	}
	return true
}

// Verify is the yardstick for "about linear", as it slows down with the machine. A minimizer
// may take so many times as long. If Verify gets faster these must grow, or slow minimizers
// are tested less.
const (
	slackOnShapes   = 50
	slackOnMixtures = 150 // their minimal DFAs have a few states, which leaves Verify little to do
)

// keptUp reports whether to double an input that has just passed 2^bits.
func (t trial) keptUp(bits, slack int) bool {
	linear := t.running.time <= time.Duration(slack)*t.checking.time
	switch {
	case bits < 8:
		return true
	case bits < 10: // worth some waiting, as a thousand is a likely cap
		return linear || t.running.time < 500*time.Millisecond
	case t.running.bytes > max(64<<20, 1000*uint64(t.input.size())): // a table of pairs
		return false
	}
	return linear || t.running.time < 100*time.Millisecond
}

func (s *suite) count(t trial) {
	switch t.Verdict {
	case Agrees:
		s.passed++
	case NotRun:
		s.declined++
	}
}

// smallInputs yields the enumerated and the generated DFAs, the smallest first. The
// enumerated ones find mistakes about missing transitions, dead states and tags. The
// generated ones find a round too few, or a lost splitter.
func smallInputs(r Restriction) iter.Seq[sketch] {
	families := []Family{
		{States: 1, Symbols: 2, Tags: 3, Partial: true},
		{States: 2, Symbols: 2, Tags: 3, Partial: true},
		{States: 3, Symbols: 2, Partial: true},
	}
	return func(yieldAny func(sketch) bool) {
		yield := yieldAny
		if r&OnlyAcyclic != 0 {
			yield = func(s sketch) bool { return yieldAny(s.withoutCycles()) }
		}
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
		for seed := range generated / 5 {
			if !yield(probed(seed)) {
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
			s.link(dfamin.State(q), 0, dfamin.State((q+1)%n))
		}
	}
	return s
}

// fit returns the DFA of s, made untagged and complete if r asks for that.
func (r Restriction) fit(s sketch) *dfamin.DFA {
	if r&(OnlyUntagged|OnlyComplete) != 0 {
		s = s.clone()
	}
	for q, tag := range s.tags {
		if r&OnlyUntagged != 0 && tag != dfamin.Reject {
			s.tags[q] = dfamin.Accept
		}
	}
	if r&OnlyComplete == 0 {
		return s.dfa()
	}
	alphabet := s.alphabet()
	for i, e := range s.edges {
		rank, _ := slices.BinarySearch(alphabet, e.on)
		s.edges[i].on = dfamin.Symbol(rank)
	}
	return s.dfa().Complete([]dfamin.Symbol{0})
}

// withoutCycles returns s without each edge that would close a cycle.
func (s sketch) withoutCycles() sketch {
	kept := sketch{start: s.start, tags: s.tags}
	successors := make(graph, len(s.tags))
	for _, e := range s.edges {
		reached := closure(successors, []dfamin.State{e.to})
		if !reached[e.from] {
			kept.edges = append(kept.edges, e)
			successors[e.from] = append(successors[e.from], e.to)
		}
	}
	return kept
}

// probed returns a small random DFA, with a state for each symbol and each target that
// has just that transition. In Hopcroft's algorithm most splitters are redundant, so
// one that is lost, or changes while in use, goes unnoticed. These states need them.
func probed(seed int) sketch {
	random := rand.New(rand.NewPCG(1, uint64(seed)))
	n := 4 + random.IntN(9)
	symbols := 2 + random.IntN(2)
	var s sketch
	for range n {
		row := make([]dfamin.State, symbols)
		for on := range row {
			row[on] = dfamin.State(random.IntN(n))
		}
		s.add(dfamin.Tag(random.IntN(2)), row...)
	}
	tag := dfamin.Tag(random.IntN(2))
	s.fanOut(n*symbols, func(i int) dfamin.State {
		q := s.add(tag)
		s.link(q, dfamin.Symbol(i/n), dfamin.State(i%n))
		return q
	})
	return s
}
