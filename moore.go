package dfamin

import (
	"context"

	"github.com/dfamin/dfamin/internal/arrays"
	"github.com/dfamin/dfamin/internal/hashing"
	"github.com/dfamin/dfamin/internal/work"
)

// Moore's algorithm divides the states into classes, in rounds. The signature of a state is its
// tag together with, for each of its transitions, the symbol and the class of the target.
//
//  1. Put all states in one class.
//  2. Split the classes, so that two states stay together only if they have the same signature.
//  3. Repeat step 2 until it splits nothing.
//
// Every class is then stable: its members have one signature. When all classes are stable, the states
// of each are equivalent, and most algorithms here rest on that fact. Dead states must be removed
// first, or a transition into one would differ from a missing transition.

// Moore is the algorithm of Moore, "Gedanken-experiments on sequential machines"
// (1956). It starts with all states in one class, and in each round keeps two
// states together only if they have the same tag and each symbol takes them to
// the same class.
//
// A round takes O(n + m) expected time for n states and m transitions. If words of up to
// L symbols tell all different states apart, there are about L rounds:
// a handful on random input, but n on a long chain or cycle, where [Hopcroft] is
// the better choice.
type Moore struct{}

// Name returns "moore".
func (Moore) Name() string { return "moore" }

// Minimize returns the canonical minimal DFA of d. It fails only if ctx is done.
func (Moore) Minimize(ctx context.Context, d *DFA) (*DFA, error) {
	return trimFirst(work.New(ctx, 1), d, mooreClasses)
}

// Invariant: equivalent states share a class, and after r rounds no word shorter than r tells two
// states of a class apart. Rounds only split classes, so a round that adds none has changed none.
func mooreClasses(j *work.Job, d *DFA) []State {
	n := len(d.tags)
	class, finer := make([]State, n), make([]State, n) // step 1
	var signatures hashing.Index
	for count := 1; ; {
		before := count
		count = mooreRound(j, d, &signatures, class, finer) // step 2
		class, finer = finer, class
		if count == before || count == n { // step 3
			return class
		}
	}
}

// mooreRound sets finer[q] to the first state that has the signature of q under
// class, and returns the number of different signatures.
func mooreRound(j *work.Job, d *DFA, signatures *hashing.Index, class, finer []State) int {
	signatures.Reset()
	for q := range State(len(finer)) {
		finer[q] = d.firstWithSignature(j, signatures, class, q)
	}
	return signatures.Len()
}

// firstWithSignature returns the state in seen that has the signature of q. If there is none, it
// adds q and returns that. Signatures are never written out: seen is a hash table of states.
func (d *DFA) firstWithSignature(j *work.Job, seen *hashing.Index, class []State, q State) State {
	columns, targets := d.row(q)
	j.Spend(1 + len(targets))
	hash := hashSignature(hashing.Of(j), class, d.tags[q], columns, targets)
	isSame := func(p int32) bool { return d.sameSignature(class, State(p), q) }
	return State(seen.Intern(j, hash, int32(q), isSame))
}

// hashSignature returns the hash of the signature of a state with a tag and a row. A nil class
// puts each state in a class of its own.
func hashSignature(m hashing.Hasher, class []State, tag Tag, columns []Symbol, targets []State) uint64 {
	h := m.Mix(hashing.Seed, uint64(tag))
	for i, t := range targets[:len(columns)] {
		if class != nil {
			t = class[t]
		}
		h = m.Mix(h, arrays.Pack(columns[i], t))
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
