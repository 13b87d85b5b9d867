package dfamin

import (
	"context"
	"slices"

	"github.com/dfamin/dfamin/internal/work"
)

// Auto takes the fastest route for its input, and is the one to use unless you
// want a particular algorithm. [Minimize] calls it.
//
// Acyclic input gets the single pass of [Revuz]. For other input, Auto guesses
// the classes from 64-bit fingerprints, computed in parallel, and then checks the
// guess exactly. Where it was too coarse, [Hopcroft] refines it. So the result
// never depends on a hash, and the time is O(n + m log n) at worst, for n states
// and m transitions. Memory is O(n + m).
type Auto struct {
	// Workers is the most goroutines to use. Zero or less means GOMAXPROCS.
	// An input with fewer than some 250,000 states and transitions together is
	// handled on the caller's goroutine.
	Workers int
}

// Name returns "auto".
func (Auto) Name() string { return "auto" }

// Minimize returns the canonical minimal DFA of d. It fails only if ctx is done.
func (a Auto) Minimize(ctx context.Context, d *DFA) (_ *DFA, err error) {
	defer work.Catch(&err)
	return minimize(work.New(ctx, a.Workers), d), nil
}

// minimize is Auto as a step of a job.
func minimize(j *work.Job, d *DFA) *DFA {
	j.Poll()
	s := simplifier{j: j, d: mostlyReachable(j, d.explicit())}
	leader := s.classify()
	return s.symbols.widen(j, quotient(j, s.d, leader, deadClass(j, s.d, leader)))
}

// classify simplifies s.d for as long as that pays, and returns a leader for each state
// of what is left. That has no dead state, or else is uniform.
func (s *simplifier) classify() []State {
	look := lookAt(s.d)
	if look.sink != NoState {
		s.dropSink(look.sink)
		look = lookAt(s.d)
	}
	s.mergeLikeSymbols()
	treeLike := !s.d.uniform() && len(s.d.targets) < 2*len(s.d.tags)
	if treeLike && look.scattered {
		s.renumber()
	}
	var hashes []uint64
	if look.monotonous {
		if hashes = shortestWords(s.j, s.d, look.tag); hashes == nil && s.renumber() {
			hashes = shortestWords(s.j, s.d, look.tag)
		}
	}
	allLive := hashes != nil && look.tag == Reject && !slices.Contains(hashes, noWord)
	if !s.d.uniform() && !allLive && s.dropDead() && hashes != nil {
		hashes = shortestWords(s.j, s.d, look.tag)
	}
	if leader, cyclic := mergeBottomUp(s.j, s.d, treeLike && hashes == nil); !cyclic {
		return leader
	} else if leader != nil {
		s.apply(byFirstMembers(s.j, s.d, leader, NoState))
	}
	return guessClasses(s.j, s.d, hashes)
}

// guessClasses relies on equivalent states having equal fingerprints. A guess is
// then never too fine: if it is stable it is the answer, and if not it is a
// sound start for refinement.
func guessClasses(j *work.Job, d *DFA, hashes []uint64) []State {
	f := new(fingerprints)
	f.start(j, d, hashes)
	rounds, groups, settled := f.spread()
	if settled {
		if groups = f.group(); f.agree(f.leader) {
			return f.leader
		}
	}
	// A second try, which looks much further ahead.
	if f.looksDeep(groups) {
		f.followOrbits()
		f.spread()
	} else {
		for range rounds {
			f.advance()
		}
	}
	if groups = f.group(); f.agree(f.leader) {
		return f.leader
	}
	return repair(j, d, f.leader)
}

// repair hands an unstable guess to Hopcroft's algorithm. A group can split
// another only if some state goes into it and that state's leader does not, or
// the reverse. Only such groups start as splitters, so a guess that is nearly
// right is cheap to finish.
func repair(j *work.Job, d *DFA, leader []State) []State {
	splits := make([]bool, len(leader)) // by leader
	for q, p := range leader {
		q := State(q)
		j.Spend(len(d.successors(q)))
		if p == q || d.sameSignature(leader, p, q) {
			continue
		}
		if d.tags[p] != d.tags[q] {
			return hopcroftClasses(j, d) // a hash collision that no splitter would mend
		}
		mergeRows(d, p, d, q, func(_ Symbol, s, t State) bool {
			if s == NoState || t == NoState {
				splits[leader[max(s, t)]] = true
			} else if leader[s] != leader[t] {
				splits[leader[s]], splits[leader[t]] = true, true
			}
			return true
		})
	}
	blocks := newPartition[State](j, leader)
	splitters := make([]int32, 0, len(leader))
	for b := range blocks.count() {
		if splits[leader[blocks.members(b)[0]]] {
			splitters = append(splitters, b)
		}
	}
	return refine(j, d, &blocks, splitters)
}
