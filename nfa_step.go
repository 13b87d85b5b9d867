package dfamin

import (
	"math"
	"math/bits"
	"slices"
)

// A stepper finds where a set of states goes on every symbol at once, in an NFA
// without epsilon transitions.
//
// There is a slot for each symbol and each block of the states that it leads to. A
// state's row says which bits it sets in which slots, so a step is a run of ORs. Each
// whole block has a row too, since the subsets of a counted repeat are long intervals.
type stepper struct {
	limit *budget
	rows  []stateSet // of each state and then of each block; a block's index is here a slot's
	slots []slot     // ascending by symbol, then by block

	states, transitions int

	masks   []uint32 // by slot; all 0 between steps
	filled  []uint64 // a bit for each slot whose mask is not 0
	touched []int32  // the words of filled that are not 0
	chosen  []int32  // the rows of the set at hand
	blocks  stateSet
	moves   []setMove
}

type slot struct {
	on    Symbol
	index int32
}

// A setMove is a transition of the subset construction.
type setMove struct {
	on Symbol
	to stateSet
}

// newStepper returns a stepper for the n rows of r, whose symbols must be small.
func newStepper(limit *budget, r *rows, n int) *stepper {
	m := len(r.targets)
	limit.spend(16 * m)
	limit.store(4*m + 6*n)
	s := &stepper{limit: limit, rows: make([]stateSet, n+(n+31)/32), states: n, transitions: m}

	// Each row has room for all its transitions, though those into one slot share an entry.
	room := make(stateSet, 2*m)
	for q := range n {
		lo, hi := r.span(State(q))
		s.rows[q] = room[lo:lo:hi]
		if q%32 == 0 {
			s.rows[n+q/32] = room[m+lo : m+lo]
		}
	}
	for _, e := range bySymbolAndTarget(limit, r, n) {
		limit.j.Spend(0)
		if at := (slot{e.on, int32(e.to >> 5)}); len(s.slots) == 0 || s.slots[len(s.slots)-1] != at {
			s.slots = append(s.slots, at)
		}
		b := blockOf(len(s.slots)-1, 1<<(e.to&31))
		own, whole := &s.rows[e.from], &s.rows[n+int(e.from>>5)]
		*own, *whole = own.withBlock(b), whole.withBlock(b)
	}
	s.masks, s.filled, s.blocks = make([]uint32, len(s.slots)), make([]uint64, (len(s.slots)+63)/64), make(stateSet, len(s.slots))
	return s
}

// bySymbolAndTarget lists the transitions of r's n rows in that order, by two counting sorts.
func bySymbolAndTarget(limit *budget, r *rows, n int) []edge {
	in, ends := r.transpose(limit.j, n, nil), make([]int32, r.symbolLimit())
	for _, on := range in.symbols {
		ends[on]++
	}
	edges := make([]edge, accumulate(ends))
	for to := State(n) - 1; to >= 0; to-- {
		symbols, sources := in.row(to)
		limit.j.Spend(len(sources))
		for i, on := range symbols {
			ends[on]--
			edges[ends[on]] = edge{sources[i], on, to}
		}
	}
	return edges
}

// step returns the moves from a set, by ascending symbol. No target is empty. They
// are the caller's to change, until the next step.
func (s *stepper) step(from stateSet) []setMove {
	chosen := s.chosen[:0]
	for _, b := range from {
		if b.mask() == math.MaxUint32 {
			chosen = append(chosen, int32(s.states+b.index()))
			continue
		}
		for mask := b.mask(); mask != 0; mask &= mask - 1 {
			chosen = append(chosen, int32(b.index()<<5+bits.TrailingZeros32(mask)))
		}
	}
	if s.chosen = chosen; int64(len(chosen))*int64(s.transitions) > int64(len(s.slots))*int64(s.states) {
		s.fillMany()
	} else {
		s.fillFew()
	}

	moves, begin, end := s.moves[:0], 0, 0
	for _, word := range s.touched {
		for w := s.filled[word]; w != 0; w &= w - 1 {
			at := int(word)<<6 + bits.TrailingZeros64(w)
			if on := s.slots[at].on; len(moves) == 0 || moves[len(moves)-1].on != on {
				moves, begin = append(moves, setMove{on: on}), end
			}
			s.blocks[end], s.masks[at] = blockOf(int(s.slots[at].index), s.masks[at]), 0
			end++
			moves[len(moves)-1].to = s.blocks[begin:end:end]
		}
		s.filled[word] = 0
	}
	s.moves = moves
	s.limit.spend(16 + 3*len(chosen) + 2*end)
	return moves
}

// fillFew ORs the chosen rows into the slots, and notes each slot as it is hit.
func (s *stepper) fillFew() {
	masks, filled, touched, steps := s.masks, s.filled, s.touched[:0], 0
	for _, i := range s.chosen {
		steps += len(s.rows[i])
		for _, e := range s.rows[i] {
			at := e.index()
			if filled[at>>6] == 0 {
				touched = append(touched, int32(at>>6))
			}
			filled[at>>6] |= 1 << (at & 63)
			masks[at] |= e.mask()
		}
	}
	slices.Sort(touched)
	s.touched = touched
	s.limit.spend(steps + 4*len(touched))
}

// fillMany does the same where most slots will be hit, so that it is quicker to see
// afterward which were.
func (s *stepper) fillMany() {
	masks, steps := s.masks, len(s.masks)
	for _, i := range s.chosen {
		steps += len(s.rows[i])
		for _, e := range s.rows[i] {
			masks[e.index()] |= e.mask()
		}
	}
	s.touched = s.touched[:0]
	for word := range s.filled {
		hit := uint64(0)
		for i, mask := range masks[word<<6 : min(word<<6+64, len(masks))] {
			hit |= uint64(bit(mask != 0)) << (i & 63)
		}
		s.filled[word], s.touched = hit, append(s.touched, int32(word))
	}
	s.limit.spend(steps / 2)
}
