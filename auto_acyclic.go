package dfamin

import (
	"github.com/dfamin/dfamin/internal/hashing"
)

// hashBottomUp gives each state a hash of all that can follow it, and reports whether it
// could: if d has a cycle it leaves the hashes 0. It is [Revuz] with the lookups put off. They
// are most of the time, and only when they come all together can their cache misses overlap
// and workers share them.
//
// Cycles through the start do not count if no other state can be equivalent to it, since then
// any hash will do for it. That covers a list of words that may be repeated.
func (f *fingerprints) hashBottomUp() (done bool) {
	j, d := f.j, f.d
	if d.uniform() && len(d.symbols) > 0 {
		return false // every state has a successor
	}
	const unseen, onPath, finished = 0, 1, 2 // every hash has the last bit
	m, hash := hashing.Of(j), f.hash
	if d.isPeerless(d.start) {
		hash[d.start] = finished
	}
	path := make([]visit, 0, 32)
	for root := State(len(hash)) - 1; root >= 0; root-- {
		if hash[root] == unseen {
			hash[root], path = onPath, append(path, visit{q: root})
		}
		for len(path) > 0 {
			v := &path[len(path)-1]
			symbols, targets := d.row(v.q)
			j.Spend(0)
			for int(v.done) < len(targets) && hash[targets[v.done]] >= finished {
				v.done++
			}
			if int(v.done) == len(targets) {
				h := m.Mix(hashing.Seed, uint64(d.tags[v.q]))
				for i, t := range targets {
					h = m.Mix(m.Mix(h, uint64(symbols[i])), hash[t])
				}
				hash[v.q], path = h|finished, path[:len(path)-1]
			} else if t := targets[v.done]; hash[t] == unseen {
				hash[t], path = onPath, append(path, visit{q: t})
			} else {
				clear(hash)
				return false
			}
		}
	}
	return true
}

// isPeerless reports whether no other state has both the tag and the symbols of q.
func (d *DFA) isPeerless(q State) bool {
	symbols, _ := d.row(q)
	for p, tag := range d.tags {
		if others, _ := d.row(State(p)); len(others) == len(symbols) && tag == d.tags[q] && State(p) != q && sameValues(others, symbols) {
			return false
		}
	}
	return true
}
