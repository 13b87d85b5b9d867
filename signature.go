package dfamin

import (
	"github.com/dfamin/dfamin/internal/hashing"
	"github.com/dfamin/dfamin/internal/work"
)

// The signature of a state, given a class for each state, is its tag together
// with the symbol and the target's class of each of its transitions.
//
// Most algorithms here turn on one fact. In a DFA without dead states, if all
// states of a class have the same signature, and this holds for every class,
// then they are equivalent. Such classes are called stable.

// hashSignature returns the hash of the signature of q.
func (d *DFA) hashSignature(m hashing.Hasher, class []State, q State) uint64 {
	symbols, targets := d.row(q)
	h := m.Mix(hashing.Seed, uint64(d.tags[q]))
	for i, t := range targets {
		h = m.Mix(h, hashing.Pack(symbols[i], class[t]))
	}
	return h
}

// sameSignature reports whether p and q have the same signature.
func (d *DFA) sameSignature(class []State, p, q State) bool {
	pOn, pTo := d.row(p)
	qOn, qTo := d.row(q)
	if d.tags[p] != d.tags[q] || len(pTo) != len(qTo) {
		return false
	}
	for i, t := range pTo {
		if pOn[i] != qOn[i] || class[t] != class[qTo[i]] {
			return false
		}
	}
	return true
}

// register returns the first state with the signature of q that was registered
// in seen. That is q itself if its signature is new.
func (d *DFA) register(j *work.Job, seen *hashing.Index, class []State, q State) State {
	j.Spend(len(d.successors(q)))
	return State(seen.Intern(j, d.hashSignature(hashing.Of(j), class, q), int32(q), func(p int32) bool {
		return d.sameSignature(class, State(p), q)
	}))
}
