package dfamin

import (
	"iter"
	"math/bits"
	"slices"
)

// A stateSet is a set of NFA states: the blocks that have a member, ascending. It
// takes two bits for each state where it is dense, and eight bytes where it is
// sparse, and equal sets are equal slices.
type stateSet []block

// A block is a set within 32 consecutive numbers. Its high half says which 32, and
// its low half has a bit for each.
type block uint64

func blockOf(index int, mask uint32) block { return block(index)<<32 | block(mask) }

func (b block) index() int   { return int(b >> 32) }
func (b block) mask() uint32 { return uint32(b) }

// with returns s with q added. No member may be in a later block.
func (s stateSet) with(q State) stateSet {
	b := blockOf(int(q>>5), 1<<(q&31))
	if last := len(s) - 1; last >= 0 && s[last].index() == b.index() {
		s[last] |= b
		return s
	}
	return append(s, b)
}

// setWhere returns the set of the states whose tags are wanted.
func setWhere(tags []Tag, wanted func(Tag) bool) (s stateSet) {
	for q, tag := range tags {
		if wanted(tag) {
			s = s.with(State(q))
		}
	}
	return s
}

func isAccepting(t Tag) bool { return t != Reject }

// all yields the members, ascending.
func (s stateSet) all() iter.Seq[State] {
	return func(yield func(State) bool) {
		for _, b := range s {
			for mask := b.mask(); mask != 0; mask &= mask - 1 {
				if !yield(State(b.index()<<5 + bits.TrailingZeros32(mask))) {
					return
				}
			}
		}
	}
}

func (s stateSet) size() (n int) {
	for _, b := range s {
		n += bits.OnesCount32(b.mask())
	}
	return n
}

// starts returns the start states.
func (n *NFA) starts() stateSet { return setWhere(n.entry, isAccepting) }

// lowestTag returns the tag of a subset.
func (n *NFA) lowestTag(set stateSet) (tag Tag) {
	for q := range set.all() {
		tag = Union(tag, n.exit[q])
	}
	return tag
}

// acceptingTags returns the different accepting tags, ascending.
func (n *NFA) acceptingTags() []Tag {
	tags := slices.DeleteFunc(slices.Clone(n.exit), func(t Tag) bool { return t == Reject })
	slices.Sort(tags)
	return slices.Compact(tags)
}

// tagTests returns, for each accepting tag, the states that have it or a lower one.
func tagTests(limit *budget, n *NFA) (tests []stateSet) {
	for _, tag := range n.acceptingTags() {
		limit.spend(len(n.exit))
		test := setWhere(n.exit, func(t Tag) bool { return t != Reject && t <= tag })
		limit.store(2 * cap(test))
		tests = append(tests, test)
	}
	return tests
}

// What a set costs in a table, beyond its blocks.
const (
	keyWords    = 12 // its slice header and its slots
	lookupSteps = 24 // a cache miss or two
)

// A bitSet has the mask of every block, so that a stateSet can be checked against
// it without a search.
type bitSet []uint32

func newBitSet(states int) bitSet { return make(bitSet, (states+31)/32) }

func (d bitSet) has(q State) bool { return d[q>>5]>>(q&31)&1 != 0 }

func (d bitSet) add(s stateSet) {
	for _, b := range s {
		d[b.index()] |= b.mask()
	}
}

// erase empties the blocks in which s has members.
func (d bitSet) erase(s stateSet) {
	for _, b := range s {
		d[b.index()] = 0
	}
}

func (d bitSet) covers(s stateSet) bool {
	for _, b := range s {
		if b.mask()&^d[b.index()] != 0 {
			return false
		}
	}
	return true
}

// filter returns the members of s that are in d, or else those that are not. It
// reuses the memory of s.
func (d bitSet) filter(s stateSet, in bool) stateSet {
	flip, kept := uint32(bit(in))-1, 0
	for _, b := range s {
		mask := b.mask() & (d[b.index()] ^ flip)
		s[kept] = blockOf(b.index(), mask)
		kept += bit(mask != 0)
	}
	return s[:kept]
}

// A stepper finds where a set of states goes on every symbol at once, in an NFA
// without epsilon transitions.
//
// There is a slot for each symbol and each block of the states that it leads to. A
// state's row says which bits it sets in which slots, so a step is a run of ORs.
type stepper struct {
	limit *budget
	first []int32 // state q has entries[first[q]:first[q+1]]
	entry []block // its index is that of a slot
	slots []slot  // ascending by symbol, then by block

	masks   []uint32 // by slot; all 0 between steps
	filled  []uint64 // a bit for each slot whose mask is not 0
	touched []int32  // the words of filled that are not 0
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
	// Two counting sorts put the transitions in order of symbol, and then of target.
	in, bySymbol := r.transpose(limit.j, n, nil), make([]int32, r.symbolLimit())
	limit.spend(16 * len(in.targets))
	limit.store(4 * len(in.targets))
	for _, on := range in.symbols {
		bySymbol[on]++
	}
	edges := make([]edge, accumulate(bySymbol))
	for to := State(n) - 1; to >= 0; to-- {
		symbols, sources := in.row(to)
		limit.j.Spend(len(sources))
		for i, on := range symbols {
			bySymbol[on]--
			edges[bySymbol[on]] = edge{sources[i], on, to}
		}
	}

	// Each state has room for all its transitions. Those into one slot share an entry.
	s := &stepper{limit: limit, first: make([]int32, n+1), entry: make([]block, len(edges))}
	own := make([]stateSet, n)
	for q := range own {
		lo, hi := r.span(State(q))
		own[q] = s.entry[lo:lo:hi]
	}
	for _, e := range edges {
		limit.j.Spend(0)
		if at := (slot{e.on, int32(e.to >> 5)}); len(s.slots) == 0 || s.slots[len(s.slots)-1] != at {
			s.slots = append(s.slots, at)
		}
		row, b := own[e.from], blockOf(len(s.slots)-1, 1<<(e.to&31))
		if last := len(row) - 1; last >= 0 && row[last].index() == b.index() {
			row[last] |= b
		} else {
			own[e.from] = append(row, b)
		}
	}
	for q, row := range own {
		s.first[q+1] = s.first[q] + int32(copy(s.entry[s.first[q]:], row))
	}
	s.masks, s.filled, s.blocks = make([]uint32, len(s.slots)), make([]uint64, (len(s.slots)+63)/64), make(stateSet, len(s.slots))
	return s
}

// step returns the moves from a set, by ascending symbol. No target is empty. They
// are the caller's to change, until the next step.
func (s *stepper) step(from stateSet) []setMove {
	masks, filled, touched, steps := s.masks, s.filled, s.touched[:0], 16
	if int64(from.size())*int64(len(s.entry)) > int64(len(masks))*int64(len(s.first)) {
		// Most slots will be hit, so it is quicker to see afterward which were.
		for q := range from.all() {
			row := s.entry[s.first[q]:s.first[q+1]]
			steps += 2 + len(row)/2
			for _, e := range row {
				masks[e.index()] |= e.mask()
			}
		}
		for word := range filled {
			hit := uint64(0)
			for i, mask := range masks[word<<6 : min(word<<6+64, len(masks))] {
				hit |= uint64(bit(mask != 0)) << (i & 63)
			}
			filled[word], touched, steps = hit, append(touched, int32(word)), steps+32
		}
	} else {
		for q := range from.all() {
			row := s.entry[s.first[q]:s.first[q+1]]
			steps += 2 + len(row)
			for _, e := range row {
				at := e.index()
				if filled[at>>6] == 0 {
					touched = append(touched, int32(at>>6))
				}
				filled[at>>6] |= 1 << (at & 63)
				masks[at] |= e.mask()
			}
		}
		slices.Sort(touched)
	}
	moves, begin, end := s.moves[:0], 0, 0
	for _, word := range touched {
		for w := filled[word]; w != 0; w &= w - 1 {
			at := int(word)<<6 + bits.TrailingZeros64(w)
			if on := s.slots[at].on; len(moves) == 0 || moves[len(moves)-1].on != on {
				moves, begin = append(moves, setMove{on: on}), end
			}
			s.blocks[end], masks[at] = blockOf(int(s.slots[at].index), masks[at]), 0
			end++
			moves[len(moves)-1].to = s.blocks[begin:end:end]
		}
		filled[word] = 0
	}
	s.touched, s.moves = touched, moves
	s.limit.spend(steps + 2*end)
	return moves
}
