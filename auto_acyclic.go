package dfamin

import (
	"slices"

	"github.com/dfamin/dfamin/internal/hashing"
	"github.com/dfamin/dfamin/internal/work"
)

// hashBottomUp returns, for each state, a hash of all that can follow it, or nil if d has a
// cycle. It is [Revuz] with the lookups put off: they are most of the time, and only when
// they come all together can their cache misses overlap and workers share them.
//
// Cycles through the hub do not count. That is NoState, or a state known to be equivalent
// to no other, for which any hash will do.
func hashBottomUp(j *work.Job, d *DFA, hub State) []uint64 {
	if d.uniform() && len(d.symbols) > 0 {
		return nil // every state has a successor
	}
	const unseen, onPath, finished = 0, 1, 2 // every hash has the last bit
	m, hash := hashing.Of(j), make([]uint64, len(d.tags))
	if hub != NoState {
		hash[hub] = finished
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
				return nil
			}
		}
	}
	return hash
}

// hasDeadEnd reports whether a partial DFA has a rejecting state without transitions.
func (d *DFA) hasDeadEnd() bool {
	ends := 0
	for q := 1; q < len(d.first); q++ {
		ends += bit(d.first[q] == d.first[q-1]) & bit(d.tags[q-1] == Reject)
	}
	return ends > 0
}

// isPeerless reports whether the hub is plainly equivalent to no other state of a DFA
// without dead states: each shows another tag or other symbols, on the path of first
// transitions. It gives up, and says no, after linear time.
func isPeerless(j *work.Job, d *DFA, hub State) bool {
	steps := len(d.tags)
	for other := range State(len(d.tags)) {
		for p, q := hub, other; other != hub; steps-- {
			j.Spend(0)
			pOn, pTo := d.row(p)
			qOn, qTo := d.row(q)
			if d.tags[p] != d.tags[q] || !slices.Equal(pOn, qOn) {
				break
			}
			if len(pTo) == 0 || steps == 0 {
				return false
			}
			p, q = pTo[0], qTo[0]
		}
	}
	return true
}
