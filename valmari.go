package dfamin

import (
	"context"

	"github.com/dfamin/dfamin/internal/work"
)

// Valmari is the algorithm of Valmari, "Fast brief practical DFA minimization"
// (Information Processing Letters 112, 2012). It refines two partitions against
// each other: states into blocks, and transitions into cords.
//
// It takes O(n + m log n) time and O(n + m) memory for n states and m
// transitions, whatever the alphabet. [Hopcroft] has the same bounds and is
// faster; this one is the shortest of the efficient algorithms to read.
type Valmari struct{}

// Name returns "valmari".
func (Valmari) Name() string { return "valmari" }

// Minimize returns the canonical minimal DFA of d. It fails only if ctx is done.
func (Valmari) Minimize(ctx context.Context, d *DFA) (*DFA, error) {
	return trimFirst(work.New(ctx, 1), d, valmariClasses)
}

// A transition is an index into the incoming transitions. Numbering transitions by
// target makes those into one state a range, so they need no adjacency list.
type transition int32

// valmariClasses starts with a block for each tag and a cord for each symbol. A
// cord splits blocks into the states that are its sources and those that are
// not; a block splits cords into the transitions that enter it and those that
// do not. When each has been used once, the blocks are stable.
//
// A set that is split after its turn needs only one of its halves used again,
// and split gives the smaller half the highest number. So two counters stand in
// for a worklist.
func valmariClasses(j *work.Job, d *DFA) []State {
	in := d.transpose(j, len(d.tags))
	blocks := newPartition[State](j, d.tags)
	cords := newPartition[transition](j, in.columns)

	// Invariant: the cords below cord and the blocks below block have been
	// used. Block 0 never needs to be: what enters no other block enters it.
	block := int32(1)
	for cord := int32(0); cord < cords.count() && int(blocks.count()) < len(d.tags); cord++ {
		for _, t := range cords.members(cord) {
			j.Spend(1)
			blocks.mark(in.sources[t])
		}
		blocks.split(j)
		for ; block < blocks.count(); block++ {
			for _, q := range blocks.members(block) {
				for t := in.first[q]; t < in.first[q+1]; t++ {
					j.Spend(1)
					cords.mark(transition(t))
				}
			}
			cords.split(j)
		}
	}
	return blocks.leaders()
}
