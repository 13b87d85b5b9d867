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

// prune returns the members of a set that are below no other, in the set's memory.
func (s *simulation) prune(set stateSet) stateSet {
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
	return set
}

// simulate returns the simulation preorder of a reduced NFA, and the NFA without the
// transitions that this makes needless. States keep their numbers and their languages.
func simulate(limit *budget, n *NFA) (*NFA, preorder) {
	above := simulators(limit, n)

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
			for t := range sim.prune(set).all() {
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

// simulators returns, for each state, the set of those that simulate it.
//
// The sets start too large and shrink: if a symbol takes q to t, only a state that it
// takes into the set of t can be in that of q. Taking the smallest sets first spreads
// them before the large ones have cost much, which is often ten times faster.
func simulators(limit *budget, n *NFA) []stateSet {
	states := n.NumStates()
	in := n.moves.transpose(limit.j, states, nil)
	in.sortRows(limit.j)
	backward, allowed := newStepper(limit, &in, states), newBitSet(states)

	above := make([]stateSet, states) // nil stands for all states
	own := make([]bool, states)       // whether the set is not shared
	var changed queue.SmallestFirst[State]
	level := make([]int8, states) // at which a state is in the queue, or 0
	enqueue := func(q State) {
		if l := 1 + bits.Len(uint(len(above[q]))); l != int(level[q]) {
			level[q] = int8(l)
			changed.Push(l, q)
		}
	}
	for _, test := range tagTests(limit, n) {
		for q := range test.all() {
			if above[q] == nil {
				above[q] = test
				enqueue(q)
			}
		}
	}

	var scratch stateSet
	restrict := func(q State, to stateSet) {
		switch limit.spend(8 + len(above[q])); {
		case above[q] == nil:
		case allowed.covers(above[q]):
			return
		case own[q]:
			above[q] = allowed.filter(above[q], true)
		default:
			scratch = allowed.filter(append(scratch[:0], above[q]...), true)
			to = scratch
		}
		if !own[q] {
			limit.store(2 * len(to))
			above[q], own[q] = slices.Clone(to), true
		}
		enqueue(q)
	}
	for t, ok := changed.Pop(); ok; t, ok = changed.Pop() {
		if level[t] == 0 {
			continue // it has had its turn at a lower level
		}
		level[t] = 0
		symbols, sources := in.row(t)
		for _, move := range backward.step(above[t]) {
			if len(symbols) > 0 && symbols[0] == move.on {
				size := runLength(symbols)
				allowed.add(move.to)
				for _, q := range sources[:size] {
					restrict(q, move.to)
				}
				allowed.erase(move.to)
				symbols, sources = symbols[size:], sources[size:]
			}
		}
	}
	return above
}
