package dfamin

import (
	"runtime"
	"sync/atomic"

	"github.com/dfamin/dfamin/internal/arrays"
	"github.com/dfamin/dfamin/internal/hashing"
	"github.com/dfamin/dfamin/internal/work"
)

// The signature of a state, given a class for each state, is its tag together
// with the symbol and the target's class of each of its transitions.
//
// Most algorithms here turn on one fact. If all states of a class have the same
// signature, and this holds for every class, then they are equivalent. Such classes
// are called stable.

// hashSignature returns the hash of the signature of a state with a tag and a row. A nil class
// puts each state in a class of its own.
func hashSignature(m hashing.Hasher, class []State, tag Tag, columns []Symbol, targets []State) uint64 {
	h := m.Mix(hashing.Seed, uint64(tag))
	for i, t := range targets[:len(columns)] {
		if class != nil {
			t = class[t]
		}
		h = m.Mix(h, hashing.Pack(columns[i], t))
	}
	return h
}

// sameSignature reports whether p and q have the same signature.
func (d *DFA) sameSignature(class []State, p, q State) bool {
	pLo, pHi := d.span(p)
	qLo, qHi := d.span(q)
	if d.tags[p] != d.tags[q] || pHi-pLo != qHi-qLo {
		return false
	}
	for i, k := pLo, qLo; i < pHi; i, k = i+1, k+1 {
		if class[d.targets[i]] != class[d.targets[k]] {
			return false
		}
		if !d.uniform() && d.columns[i] != d.columns[k] {
			return false
		}
	}
	return true
}

// register returns the first state with the signature of q that was registered
// in seen. That is q itself if its signature is new.
func (d *DFA) register(j *work.Job, seen *hashing.Index, class []State, q State) State {
	columns, targets := d.row(q)
	j.Spend(1 + len(targets))
	hash := hashSignature(hashing.Of(j), class, d.tags[q], columns, targets)
	isSame := func(p int32) bool { return d.sameSignature(class, State(p), q) }
	return State(seen.Intern(j, hash, int32(q), isSame))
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
