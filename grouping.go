package dfamin

import "sync/atomic"

// A grouping finds, in parallel, the states that have the same hash. It is the
// parallel hashing step of [ParallelMoore], and [Auto] uses it too.
//
// All goroutines share one table. A state claims an empty slot by compare and
// swap, and whichever state gets there first leads its group. Who wins differs
// from run to run; the groups do not.
type grouping struct {
	j   *job
	d   *DFA
	all pass // over the states of d

	hash   []uint64 // input: a hash for each state
	class  []State  // input: if not nil, a group must also agree on its signature under class
	leader []State  // output: one member of each state's group, the same for all members

	slots  []atomic.Int32 // 1 + a leader, or 0; at most half full
	groups atomic.Int32
}

// prepare readies g for the states of d, whose hashes will be in hash.
func (g *grouping) prepare(j *job, d *DFA, hash []uint64) {
	n := len(hash)
	g.j, g.d, g.all, g.hash = j, d, passOver(d, n), hash
	g.leader, g.slots = make([]State, n), make([]atomic.Int32, 2*n)
}

// group fills in g.leader and returns the number of groups.
func (g *grouping) group() int {
	if g.groups.Swap(0) > 0 { // the table has been used
		inParallel(g.j, g.all, g, (*grouping).clearSlots)
	}
	inParallel(g.j, g.all, g, (*grouping).findLeaders)
	return int(g.groups.Load())
}

func (g *grouping) clearSlots(c chunk) { clear(g.slots[2*int(c.lo) : 2*int(c.hi)]) }

func (g *grouping) findLeaders(c chunk) {
	// Compare and swap waits for its cache miss, and so would the misses after
	// it. Reading the slots of a batch beforehand lets them overlap.
	const batch = 64
	groups := int32(0)
	for q := c.lo; q < c.hi; q++ {
		if (q-c.lo)%batch == 0 {
			for _, h := range g.hash[q : q+min(batch, c.hi-q)] {
				g.slots[scale(h, len(g.slots))].Load()
			}
		}
		h := g.hash[q]
		for i := scale(h, len(g.slots)); ; {
			p := State(g.slots[i].Load()) - 1
			if p == NoState {
				if !g.slots[i].CompareAndSwap(0, int32(q)+1) {
					continue // look again, at the winner
				}
				g.leader[q] = q
				groups++
				break
			}
			if g.hash[p] == h && (g.class == nil || g.d.sameSignature(g.class, p, q)) {
				g.leader[q] = p
				break
			}
			if i++; i == len(g.slots) {
				i = 0
			}
		}
	}
	g.groups.Add(groups)
}
