package dfamin

import (
	"iter"
	"math/bits"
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
func (s stateSet) with(q State) stateSet { return s.withBlock(blockOf(int(q>>5), 1<<(q&31))) }

func (s stateSet) withBlock(b block) stateSet {
	if last := len(s) - 1; last >= 0 && s[last].index() == b.index() {
		s[last] |= b
		return s
	}
	return append(s, b)
}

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
