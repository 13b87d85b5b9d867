package dfamin

import (
	"math/bits"
	"slices"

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
	limit *budget
	below preorder

	covered bitSet   // the members of the latest subset, and all below them
	latest  stateSet // covered is empty but for these blocks …
	tops    []State  // … and those of what is below these states
}

func newSimulation(limit *budget, below preorder) *simulation {
	return &simulation{limit: limit, below: below, covered: newBitSet(len(below))}
}

// prune returns the members of a set that are below no other, in the set's memory. It also
// returns the set with all that is below its members, which lasts until the next call.
func (s *simulation) prune(set stateSet) (kept stateSet, covered bitSet) {
	s.covered.erase(s.latest)
	for _, p := range s.tops {
		s.covered.erase(s.below[p])
	}
	tops, steps := s.tops[:0], 4+2*len(set)
	for p := range set.all() {
		if steps++; len(s.below[p]) > 0 && !s.covered.has(p) {
			s.covered.add(s.below[p])
			tops, steps = append(tops, p), steps+len(s.below[p])
		}
	}
	s.limit.spend(steps)
	set = s.covered.filter(set, false)
	s.covered.add(set)
	s.tops, s.latest = tops, append(s.latest[:0], set...)
	return set, s.covered
}

// simulate returns the simulation preorder of a reduced NFA, and the NFA without the
// transitions that this makes needless. States keep their numbers and their languages.
func simulate(limit *budget, n *NFA) (*NFA, preorder) {
	above := findSimulators(limit, n)

	// Of the states that simulate each other, the first stands for all. Those are the
	// ones that have the same set above them.
	leader := make([]State, len(above))
	var known hashing.Index
	for q, set := range above {
		leader[q] = State(known.Intern(limit.j, hashing.OfSlice(limit.j, set), int32(q), func(p int32) bool { return slices.Equal(above[p], set) }))
	}
	below := invert(limit, above, leader)

	sim := newSimulation(limit, below)
	var edges edgeList
	var targets []State
	var set stateSet
	for q := range State(len(above)) {
		for symbols, to := n.moves.row(q); len(symbols) > 0; symbols, to = symbols[len(targets):], to[len(targets):] {
			targets, set = append(targets[:0], to[:runLength(symbols)]...), set[:0]
			rename(targets, leader)
			slices.Sort(targets)
			for _, t := range targets {
				set = set.with(t)
			}
			kept, _ := sim.prune(set)
			for t := range kept.all() {
				edges.Add(edge{q, symbols[0], t})
			}
		}
	}
	pruned := &NFA{moves: edges.bySource(limit.j, len(above)), entry: make([]Tag, len(above)), exit: n.exit}
	for q, tag := range n.entry {
		pruned.entry[leader[q]] |= tag
	}
	return pruned, below
}

// invert returns, for each leader, the other leaders that it is above.
func invert(limit *budget, above []stateSet, leader []State) preorder {
	below := make(preorder, len(above))
	masks := make([]uint32, len(above)) // by state: which of the block at hand are below it
	var touched []State
	for q, set := range above {
		if leader[q] == State(q) {
			limit.spend(set.size() / 2)
			for p := range set.all() {
				if masks[p] == 0 {
					touched = append(touched, p)
				}
				masks[p] |= 1 << (q & 31)
			}
			masks[q] &^= 1 << (q & 31)
		}
		if q%32 == 31 || q == len(above)-1 {
			for _, p := range touched {
				if size := cap(below[p]); leader[p] == p && masks[p] != 0 {
					below[p] = append(below[p], blockOf(q>>5, masks[p]))
					limit.store(2 * (cap(below[p]) - size))
				}
				masks[p] = 0
			}
			limit.spend(8 * len(touched))
			touched = touched[:0]
		}
	}
	return below
}

// runLength returns how many symbols in a row equal the first.
func runLength(symbols []Symbol) (n int) {
	for n < len(symbols) && symbols[n] == symbols[0] {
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
	limit    *budget
	in       rows
	backward *stepper

	above []stateSet // nil stands for all states
	own   []bool     // whether the set is not shared

	changed queue.SmallestFirst[State]
	level   []int8 // at which a state is in the queue, or 0 if it has nothing new to pass on

	allowed bitSet
	scratch stateSet
}

// findSimulators returns, for each state, the set of those that simulate it.
func findSimulators(limit *budget, n *NFA) []stateSet {
	states := n.NumStates()
	s := &simulators{
		limit: limit, in: n.moves.transpose(limit.j, states, nil),
		above: make([]stateSet, states), own: make([]bool, states), level: make([]int8, states), allowed: newBitSet(states),
	}
	s.in.sortRows(limit.j)
	s.backward = newStepper(limit, &s.in, states)
	for _, test := range tagTests(limit, n) {
		for q := range test.all() {
			if s.above[q] == nil {
				s.above[q] = test
				s.enqueue(q)
			}
		}
	}
	final := make([]bool, states)
	for _, q := range n.moves.depthFirst(limit.j, states).postorder {
		final[q] = !slices.ContainsFunc(n.moves.successors(q), func(t State) bool { return t != q && !final[t] })
		for final[q] && s.level[q] != 0 {
			s.passOn(q)
		}
	}
	for q, ok := s.changed.Pop(); ok; q, ok = s.changed.Pop() {
		if s.level[q] != 0 {
			s.passOn(q)
		}
	}
	return s.above
}

func (s *simulators) enqueue(q State) {
	if level := 1 + bits.Len(uint(len(s.above[q]))); level != int(s.level[q]) {
		s.level[q] = int8(level)
		s.changed.Push(level, q)
	}
}

// passOn restricts the sets of the states that lead to t.
func (s *simulators) passOn(t State) {
	s.level[t] = 0
	symbols, sources := s.in.row(t)
	for _, move := range s.backward.step(s.above[t]) {
		if len(symbols) > 0 && symbols[0] == move.on {
			size := runLength(symbols)
			s.allowed.add(move.to)
			for _, q := range sources[:size] {
				s.restrict(q, move.to)
			}
			s.allowed.erase(move.to)
			symbols, sources = symbols[size:], sources[size:]
		}
	}
}

// restrict leaves in the set of q only the states of another, which are also in s.allowed.
func (s *simulators) restrict(q State, to stateSet) {
	switch s.limit.spend(8 + len(s.above[q])); {
	case s.above[q] == nil:
	case s.allowed.covers(s.above[q]):
		return
	case s.own[q]:
		s.above[q] = s.allowed.filter(s.above[q], true)
	default:
		s.scratch = s.allowed.filter(append(s.scratch[:0], s.above[q]...), true)
		to = s.scratch
	}
	if !s.own[q] {
		s.limit.store(2 * len(to))
		s.above[q], s.own[q] = slices.Clone(to), true
	}
	s.enqueue(q)
}
