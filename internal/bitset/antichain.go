package bitset

import (
	"github.com/dfamin/dfamin/internal/arrays"
	"github.com/dfamin/dfamin/internal/work"
)

// Antichains holds several collections of sets, and finds in one of them a set that lies within
// a given one. Trying each in turn would be most of the time of a proof by antichains.
//
// So the sets of a collection are the leaves of a binary tree. A fork has a number, and parts
// the sets that have it from those that do not. A search skips the first kind, unless its own
// set has that number.
//
// A set may stand for its closure under some order. It is then stored by its topmost members,
// and sought by the whole closure.
type Antichains[E ~int32] struct {
	meter *work.Meter
	trees [][]node[E] // the root of each comes first
	sets  []Sparse[E]
	stack []int32
}

// A node is a fork or a leaf.
type node[E ~int32] struct {
	member        E     // that a fork asks about, or leaf
	with, without int32 // the children of a fork; with is also the number of a leaf's set
}

const leaf = -1

// What the parts cost on the meter.
const (
	forkSteps = 3
	leafSteps = 8
	setWords  = 24 // its header and two nodes, with room to grow
)

// Reset empties all collections, and keeps their memory. They are numbered from 0, and each comes
// into being with its first set.
func (a *Antichains[E]) Reset(meter *work.Meter) {
	clear(a.sets)
	a.meter, a.trees, a.sets = meter, a.trees[:0], a.sets[:0]
}

// HasWithin reports whether some set of collection i lies within a closure.
func (a *Antichains[E]) HasWithin(i int, closure Dense[E]) (found bool) {
	if i >= len(a.trees) || len(a.trees[i]) == 0 {
		return false
	}
	tree := a.trees[i]
	stack := append(a.stack[:0], 0)
	steps := 0
	for len(stack) > 0 && !found {
		at := tree[stack[len(stack)-1]]
		stack = stack[:len(stack)-1]
		for at.member != leaf {
			steps += forkSteps
			if closure.Has(at.member) {
				stack = append(stack, at.without)
				at = tree[at.with]
			} else {
				at = tree[at.without]
			}
		}
		steps += leafSteps
		found = closure.Covers(a.sets[at.with])
	}
	a.stack = stack
	a.meter.Spend(steps)
	return found
}

// Add adds a set to collection i, no set of which may lie within its closure.
func (a *Antichains[E]) Add(i int, set Sparse[E], closure Dense[E]) {
	a.meter.Store(setWords)
	added := node[E]{member: leaf, with: int32(len(a.sets))}
	a.sets = append(a.sets, set)
	for i >= len(a.trees) {
		a.trees = arrays.Grown(a.trees, 1)
		last := &a.trees[len(a.trees)-1]
		*last = (*last)[:0]
	}
	tree := a.trees[i]
	if len(tree) == 0 {
		a.trees[i] = append(tree, added)
		return
	}
	at := &tree[0]
	for at.member != leaf {
		a.meter.Spend(forkSteps)
		if closure.Has(at.member) {
			at = &tree[at.with]
		} else {
			at = &tree[at.without]
		}
	}

	// The leaf becomes a fork, on a member that its set has and the closure has not.
	old := *at
	for _, p := range a.sets[old.with] {
		outside := NewPage(p.Index(), p.Mask()&^closure[p.Index()])
		if outside.Mask() != 0 {
			*at = node[E]{member: E(outside.First()), with: int32(len(tree)), without: int32(len(tree) + 1)}
			break
		}
	}
	a.trees[i] = append(tree, old, added)
}
