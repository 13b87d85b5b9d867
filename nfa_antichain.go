package dfamin

import "math/bits"

// antichains holds, for each state of a guess, the subsets that have been walked with
// it, and finds one that lies within a given set. Trying each in turn would be most of
// the time of a proof.
//
// So they are the leaves of a binary tree. A fork has a state, and parts the subsets
// that have it from those that do not; a search skips the first kind unless its own
// set has that state. All sets here count as having what their members simulate.
type antichains struct {
	limit *budget
	trees [][]fork // the root comes first
	sets  []stateSet
	stack []int32
}

type fork struct {
	state         State // NoState at a leaf
	with, without int32 // the children; at a leaf, with is the number of its subset
}

func newAntichains(limit *budget, n int) *antichains {
	return &antichains{limit: limit, trees: make([][]fork, n)}
}

// hasWithin reports whether some subset of h lies within s.
func (a *antichains) hasWithin(h State, s bitSet) (found bool) {
	tree, stack, steps := a.trees[h], a.stack[:0], 0
	if len(tree) > 0 {
		stack = append(stack, 0)
	}
	for len(stack) > 0 && !found {
		f := tree[stack[len(stack)-1]]
		for stack = stack[:len(stack)-1]; f.state != NoState; steps += 3 {
			if s.has(f.state) {
				stack, f = append(stack, f.without), tree[f.with]
			} else {
				f = tree[f.without]
			}
		}
		found, steps = s.covers(a.sets[f.with]), steps+8
	}
	a.stack = stack
	a.limit.spend(steps)
	return found
}

// add gives h a subset, which with all that it simulates is s. No subset of h may lie
// within s already.
func (a *antichains) add(h State, set stateSet, s bitSet) {
	tree, leaf := a.trees[h], fork{NoState, int32(len(a.sets)), 0}
	a.limit.store(2 * keyWords)
	if a.sets = append(a.sets, set); len(tree) == 0 {
		a.trees[h] = append(tree, leaf)
		return
	}
	f := &tree[0]
	for f.state != NoState {
		if a.limit.spend(3); s.has(f.state) {
			f = &tree[f.with]
		} else {
			f = &tree[f.without]
		}
	}
	old := *f
	for _, b := range a.sets[old.with] {
		if outside := b.mask() &^ s[b.index()]; outside != 0 {
			*f = fork{State(b.index()<<5 + bits.TrailingZeros32(outside)), int32(len(tree)), int32(len(tree) + 1)}
			break
		}
	}
	a.trees[h] = append(tree, old, leaf)
}
