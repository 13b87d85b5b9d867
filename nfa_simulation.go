package dfamin

import (
	"math/bits"
	"slices"

	"github.com/dfamin/dfamin/internal/bitset"
	"github.com/dfamin/dfamin/internal/hashing"
	"github.com/dfamin/dfamin/internal/queue"
)

// State p simulates q if it can match q move for move: if q accepts, p does with that
// tag or a lower one, and for each transition of q it has one on the same symbol into a
// state that simulates that one's target. Then p accepts all that q does, and a subset
// that holds p has no need of q.
//
// Dropping such members is all that it takes to tame most patterns. In .*=.{0,180};
// only the latest = matters, and in .*oak.*|.*elm.* nothing does once a word is found.

// A preorder has, for each state, other states that it simulates: those below it. It is
// transitive, and no two states are below each other. It may leave out all.
type preorder []stateSet

// A simulation drops the needless members of subsets, for one goroutine.
type simulation struct {
	budget *budget
	below  preorder

	covered stateTable // the members of the latest subset, and all below them
	latest  stateSet   // covered is empty but for these pages …
	tops    []State    // … and those of what is below these states
}

func newSimulation(budget *budget, below preorder) *simulation {
	return &simulation{budget: budget, below: below, covered: bitset.NewDense[State](len(below))}
}

// prune returns the members of a set that are below no other, in the set's memory. It also
// returns the set with all that is below its members, which lasts until the next call.
func (s *simulation) prune(set stateSet) (kept stateSet, covered stateTable) {
	s.covered.ClearPages(s.latest)
	for _, p := range s.tops {
		s.covered.ClearPages(s.below[p])
	}
	tops := s.tops[:0]
	steps := 4 + 2*len(set)
	for p := range set.All() {
		steps++
		if len(s.below[p]) > 0 && !s.covered.Has(p) {
			s.covered.Add(s.below[p])
			tops = append(tops, p)
			steps += len(s.below[p])
		}
	}
	s.budget.Spend(steps)
	set = s.covered.Outside(set)
	s.covered.Add(set)
	s.tops = tops
	s.latest = append(s.latest[:0], set...)
	return set, s.covered
}

// topmost is prune without the second result.
func (s *simulation) topmost(set stateSet) stateSet {
	kept, _ := s.prune(set)
	return kept
}

// simulate returns the simulation preorder of a reduced NFA, and the NFA without the
// transitions that this makes needless. States keep their numbers and their languages.
func simulate(budget *budget, n *NFA) (*NFA, preorder) {
	above := findSimulators(budget, n)

	// Of the states that simulate each other, the first stands for all. Those are the
	// ones that have the same set above them.
	leader := make([]State, len(above))
	var known hashing.Index
	for q, set := range above {
		isSame := func(p int32) bool { return slices.Equal(above[p], set) }
		leader[q] = State(known.Intern(budget.Job, hashing.OfSlice(budget.Job, set), int32(q), isSame))
	}
	below := invert(budget, above, leader)

	sim := newSimulation(budget, below)
	var edges edgeList
	var targets []State
	var set stateSet
	for q := range State(len(above)) {
		columns, to := n.moves.row(q)
		for len(columns) > 0 {
			on, size := columns[0], runLength(columns)
			targets = append(targets[:0], to[:size]...)
			columns, to = columns[size:], to[size:]
			rename(targets, leader)
			slices.Sort(targets)
			set = set[:0]
			for _, t := range targets {
				set = set.With(t)
			}
			for t := range sim.topmost(set).All() {
				edges.Add(edge{q, on, t})
			}
		}
	}
	pruned := &NFA{moves: edges.bySource(budget.Job, len(above)), entry: make([]Tag, len(above)), exit: n.exit}
	for q, tag := range n.entry {
		pruned.entry[leader[q]] = lowerTag(pruned.entry[leader[q]], tag)
	}
	return pruned, below
}

// invert returns, for each leader, the other leaders that it is above.
func invert(budget *budget, above []stateSet, leader []State) preorder {
	below := make(preorder, len(above))
	masks := make([]uint32, len(above)) // by state: which of the page at hand are below it
	var touched []State
	for q, set := range above {
		own := bitset.PageOf(State(q))
		if leader[q] == State(q) {
			budget.Spend(set.Size() / 2)
			for p := range set.All() {
				if masks[p] == 0 {
					touched = append(touched, p)
				}
				masks[p] |= own.Mask()
			}
			masks[q] &^= own.Mask()
		}
		if (q+1)%bitset.PageSize == 0 || q == len(above)-1 {
			for _, p := range touched {
				if leader[p] == p && masks[p] != 0 {
					size := cap(below[p])
					below[p] = append(below[p], bitset.NewPage(own.Index(), masks[p]))
					budget.Store(2 * (cap(below[p]) - size))
				}
				masks[p] = 0
			}
			budget.Spend(8 * len(touched))
			touched = touched[:0]
		}
	}
	return below
}

// runLength returns how many symbols in a row equal the first.
func runLength(columns []Symbol) (n int) {
	for n < len(columns) && columns[n] == columns[0] {
		n++
	}
	return n
}

// A simulators is the search for the states that simulate each state.
//
// The sets start too large and shrink: if a symbol takes q to t, only a state that it
// takes into the set of t can be in that of q. The order is what counts. A state that
// leads to no cycle passes its set on once, when it is final. Among the others the smallest
// sets go first, and spread before the large ones have cost much.
type simulators struct {
	budget   *budget
	reversed rows
	backward *stepper

	above []stateSet // nil stands for all states
	own   []bool     // whether the set is not shared

	changed queue.SmallestFirst[State]
	level   []int8 // at which a state is in the queue, or 0 if it has nothing new to pass on

	allowed stateTable
	scratch stateSet
}

// findSimulators returns, for each state, the set of those that simulate it.
func findSimulators(budget *budget, n *NFA) []stateSet {
	states := n.NumStates()
	s := &simulators{
		budget:   budget,
		reversed: n.moves.transpose(budget.Job, states).reversed(),
		above:    make([]stateSet, states),
		own:      make([]bool, states),
		level:    make([]int8, states),
		allowed:  bitset.NewDense[State](states),
	}
	s.reversed.sortRows(budget.Job)
	s.backward = newStepper(budget, &s.reversed, states)
	for _, test := range tagTests(budget, n) {
		for q := range test.All() {
			if s.above[q] == nil {
				s.above[q] = test
				s.enqueue(q)
			}
		}
	}
	final := make([]bool, states)
	for _, q := range n.moves.depthFirst(budget.Job, states).postorder {
		final[q] = !slices.ContainsFunc(n.moves.successors(q), func(t State) bool { return t != q && !final[t] })
		for final[q] && s.level[q] != 0 {
			s.passOn(q)
		}
	}
	for q := range s.changed.Drain {
		if s.level[q] != 0 {
			s.passOn(q)
		}
	}
	return s.above
}

func (s *simulators) enqueue(q State) {
	level := 1 + bits.Len(uint(len(s.above[q])))
	if level != int(s.level[q]) {
		s.level[q] = int8(level)
		s.changed.Push(level, q)
	}
}

// passOn restricts the sets of the states that lead to t.
func (s *simulators) passOn(t State) {
	s.level[t] = 0
	columns, sources := s.reversed.row(t)
	for _, move := range s.backward.step(s.above[t]) {
		if len(columns) > 0 && columns[0] == move.on {
			size := runLength(columns)
			s.allowed.Add(move.to)
			for _, q := range sources[:size] {
				s.restrict(q, move.to)
			}
			s.allowed.ClearPages(move.to)
			columns, sources = columns[size:], sources[size:]
		}
	}
}

// restrict leaves in the set of q only the states of another, which are also in s.allowed.
func (s *simulators) restrict(q State, to stateSet) {
	const callSteps = 8
	s.budget.Spend(callSteps + len(s.above[q]))
	switch {
	case s.above[q] == nil: // all states, so the set becomes the other
	case s.allowed.Covers(s.above[q]):
		return
	case s.own[q]:
		s.above[q] = s.allowed.Inside(s.above[q])
	default:
		s.scratch = s.allowed.Inside(append(s.scratch[:0], s.above[q]...))
		to = s.scratch
	}
	if !s.own[q] {
		s.budget.Store(to.Words())
		s.above[q] = slices.Clone(to)
		s.own[q] = true
	}
	s.enqueue(q)
}
