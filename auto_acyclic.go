package dfamin

import "github.com/dfamin/dfamin/internal/hashing"

// hashBottomUp gives each state a hash of all that can follow it, and reports whether it
// could: if d has a cycle it leaves the hashes 0. It is [Revuz] with the lookups put off. They
// are most of the time, and only when they come all together can their cache misses overlap
// and workers share them.
//
// Cycles through the start do not count if no other state can be equivalent to it, since then
// any hash will do for it. That covers a list of words that may be repeated.
func (f *fingerprints) hashBottomUp() (done bool) {
	d, m, hash := f.d, hashing.Of(f.j), f.hash
	except := NoState
	if d.isPeerless(d.start) {
		except = d.start // whose hash stays 0
	}
	if done = d.bottomUp(f.j, len(hash), State(len(hash)-1), except, func(q State) {
		symbols, targets := d.row(q)
		h := m.Mix(hashing.Seed, uint64(d.tags[q]))
		for i, t := range targets[:len(symbols)] {
			h = m.Mix(m.Mix(h, uint64(symbols[i])), hash[t])
		}
		hash[q] = h
	}); !done {
		clear(hash)
	}
	return done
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
