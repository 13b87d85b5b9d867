package dfamin

import (
	"context"
	"runtime"
	"sync/atomic"

	"github.com/dfamin/dfamin/internal/arrays"
	"github.com/dfamin/dfamin/internal/hashing"
	"github.com/dfamin/dfamin/internal/work"
)

// ParallelMoore is [Moore] with every step of a round shared among goroutines,
// after Tewari, Srivastava and Gupta, "A parallel DFA minimization algorithm"
// (2002): label the states, hash the labels, and number the blocks by prefix
// sums. The result does not depend on the number of workers.
//
// It does the work of Moore's rounds and has their worst case, O(nm) on a long
// chain or cycle. It pays on large DFAs that need few rounds.
type ParallelMoore struct {
	// Workers is the most goroutines to use. Zero or less means GOMAXPROCS.
	// An input too small to share is handled on the caller's goroutine.
	Workers int
}

// Name returns "parallel-moore".
func (ParallelMoore) Name() string { return "parallel-moore" }

// Minimize returns the canonical minimal DFA of d. It fails only if ctx is done.
func (p ParallelMoore) Minimize(ctx context.Context, d *DFA) (*DFA, error) {
	return trimFirst(work.New(ctx, p.Workers), d, parallelMooreClasses)
}

// mooreBlocks is the state of ParallelMoore.
type mooreBlocks struct {
	grouping
	block   []State // by state: the number of its block
	leaders []int32 // by chunk: how many leaders it has, then how many it and those before it have
}

// parallelMooreClasses departs from the paper in two ways. A label covers all of a
// state's transitions, where the paper makes a pass for each symbol; that would cost
// states × symbols on a partial DFA. And no two workers write to one place, so the prefix
// sums run over the states that lead a group, and not over the slots of the hash table.
func parallelMooreClasses(j *work.Job, d *DFA) []State {
	n := len(d.tags)
	b := &mooreBlocks{}
	b.prepare(j, d)
	b.block = make([]State, n)
	b.leaders = make([]int32, b.all.Chunks)
	for count := 1; ; {
		before := count
		work.Gather(j, b.all, b.block, b, (*mooreBlocks).label)
		b.group()
		if !b.agree(b.block) {
			// Two labels share a hash, which is all but impossible with a good one.
			mooreRound(j, d, new(hashing.Index), b.block, b.leader)
		}
		work.Each(j, b.all, b, (*mooreBlocks).countLeaders)
		count = int(arrays.Accumulate(b.leaders))
		work.Each(j, b.all, b, (*mooreBlocks).numberLeaders)
		work.Each(j, b.all, b, (*mooreBlocks).numberFollowers)
		if count == before || count == n {
			return b.leader
		}
	}
}

func (b *mooreBlocks) label(c chunk) {
	for q := c.Lo; q < c.Hi; q++ {
		columns, targets := b.d.row(q)
		b.hash[q] = hashSignature(hashing.Of(b.j), b.block, b.d.tags[q], columns, targets)
	}
}

func (b *mooreBlocks) countLeaders(c chunk) {
	count := int32(0)
	for q := c.Lo; q < c.Hi; q++ {
		if b.leader[q] == q {
			count++
		}
	}
	b.leaders[c.Index] = count
}

// numberLeaders gives each leader the number of leaders before it.
func (b *mooreBlocks) numberLeaders(c chunk) {
	number := State(b.leaders[c.Index])
	for q := c.Hi - 1; q >= c.Lo; q-- {
		if b.leader[q] == q {
			number--
			b.block[q] = number
		}
	}
}

func (b *mooreBlocks) numberFollowers(c chunk) {
	for q := c.Lo; q < c.Hi; q++ {
		if p := b.leader[q]; p != q {
			b.block[q] = b.block[p]
		}
	}
}

// A grouping finds, in parallel, the states that have the same hash, and checks
// whether they belong together. It is the parallel hashing step of [ParallelMoore],
// and [Auto] uses it too.
//
// Each worker owns one part of a hash table. It reads all the hashes, and enters
// those that fall in its part. A table shared by compare and swap would spare that
// reading, but would pass a cache line between cores for nearly every state.
type grouping struct {
	j   *work.Job
	d   *DFA
	all pass // over the states of d

	hash   []uint64 // input: a hash for each state
	leader []State  // output: one member of each state's group, the same for all members

	slots  []State // 1 + a leader, or 0; about half full at most
	groups atomic.Int32
	full   atomic.Bool // whether a part of the slots has filled up

	class    []State // what agree compares signatures under
	disagree atomic.Bool
}

// prepare readies g for the states of d, with all hashes 0.
func (g *grouping) prepare(j *work.Job, d *DFA) {
	n := len(d.tags)
	g.j, g.d = j, d
	g.all = passOver(j, d, n)
	g.hash = arrays.Zeroed(g.hash, n)
	g.leader = make([]State, n)
	g.slots = arrays.Sized(g.slots, 2*n)
}

// release forgets what belongs to the caller, so that the rest of g's memory can be kept.
func (g *grouping) release() { g.j, g.d, g.leader, g.class = nil, nil, nil, nil }

// group fills in g.leader.
func (g *grouping) group() {
	g.groupInParts(min(g.all.Workers, len(g.leader)))
	if g.full.Load() { // the hashes are very uneven; but the whole table has room for all
		g.groupInParts(1)
	}
}

func (g *grouping) groupInParts(parts int) {
	g.groups.Store(0)
	g.full.Store(false)
	if parts == 1 {
		g.findLeaders(0, 1)
		g.j.Poll()
		return
	}
	g.j.Share(parts, parts, func() {}, func(part int) { g.findLeaders(part, parts) })
}

// findLeaders enters the states whose hashes fall in one part of the table.
func (g *grouping) findLeaders(part, parts int) {
	size := len(g.slots) / parts
	slots := g.slots[part*size:][:size]
	clear(slots)
	var batch [4 * lookahead]entry
	groups := 0
	chunks := g.all.Chunks
	for i := 0; i < chunks && !g.j.Stopped(); i++ {
		// Workers start far apart, so as not to write the same lines of g.leader.
		c := g.all.Chunk((i + chunks/parts*part) % chunks)
		for q := c.Lo; q < c.Hi; {
			room := min(len(batch), size-groups)
			if room == 0 {
				g.full.Store(true)
				return
			}
			found := 0
			for ; q < c.Hi && found < room; q++ {
				home := uint32(hashing.Scale(g.hash[q]*work.GoldenRatio, size*parts) - part*size)
				batch[found] = entry{q, home}
				if home < uint32(size) { // or else it is in another part, and is overwritten
					found++
				}
			}
			groups += g.enter(slots, batch[:found])
		}
	}
	g.groups.Add(int32(groups))
}

// An entry is a state with the slot at which its search begins.
type entry struct {
	q    State
	home uint32
}

// enter gives each of the states its leader: the first to come with its hash. It
// returns how many lead themselves.
func (g *grouping) enter(slots []State, entries []entry) (groups int) {
	// Reading the slots beforehand lets their cache misses overlap.
	var sum State
	for _, e := range entries {
		sum += slots[e.home]
	}
	runtime.KeepAlive(sum)

	hash := g.hash
	for _, e := range entries {
		i := int(e.home)
		for slots[i] != 0 && hash[slots[i]-1] != hash[e.q] {
			i++
			if i == len(slots) {
				i = 0
			}
		}
		if slots[i] == 0 {
			slots[i] = e.q + 1
			groups++
		}
		g.leader[e.q] = slots[i] - 1
	}
	return groups
}

// isStable reports whether the groups are stable.
func (g *grouping) isStable() bool { return g.agree(g.leader) }

// agree reports whether every state has its leader's signature under class.
func (g *grouping) agree(class []State) bool {
	g.class = class
	g.disagree.Store(false)
	if int(g.groups.Load()) < len(g.leader) {
		work.Gather(g.j, g.all, class, g, (*grouping).compare)
	}
	return !g.disagree.Load()
}

func (g *grouping) compare(c chunk) {
	if g.disagree.Load() {
		return
	}
	d, class, leader := g.d, g.class, g.leader
	for q := c.Lo; q < c.Hi; q++ {
		p := leader[q]
		if p != q && !d.sameSignature(class, p, q) {
			g.disagree.Store(true)
			return
		}
	}
}
