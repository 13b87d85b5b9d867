package dfamin

import (
	"context"

	"github.com/dfamin/dfamin/internal/work"
)

// Auto takes the fastest route for its input, and is the one to use unless you
// want a particular algorithm. [Minimize] calls it.
//
// It first simplifies the input where a sample says that this pays: it sets aside a
// sink, merges like symbols, and renumbers scattered states. Then it guesses the classes
// from 64-bit fingerprints, which take one pass for acyclic input and parallel rounds for
// most other, and checks the guess exactly. Where it was too coarse, [Hopcroft] refines it.
// So the result never depends on a sample or a hash, and the time is O(n + m log n) at
// worst, for n states and m transitions. Memory is O(n + m).
type Auto struct {
	// Workers is the most goroutines to use. Zero or less means GOMAXPROCS.
	// An input with fewer than some 250,000 states and transitions together is
	// handled on the caller's goroutine.
	Workers int
}

// Name returns "auto".
func (Auto) Name() string { return "auto" }

// Minimize returns the canonical minimal DFA of d. It fails only if ctx is done.
func (a Auto) Minimize(ctx context.Context, d *DFA) (minimal *DFA, err error) {
	defer work.Catch(&err)
	return minimize(work.New(ctx, a.Workers), d), nil
}

// minimize is Auto as a step of a job.
func minimize(j *work.Job, d *DFA) *DFA {
	j.Poll()
	s := simplifier{j: j, d: mostlyReachable(j, d.explicit())}
	leader := s.classify()
	return quotient(j, s.d, leader, deadClass(j, s.d, leader))
}

// classify simplifies s.d for as long as that pays, and returns a leader for each state
// of what is left. That has no dead state, or else is uniform.
func (s *simplifier) classify() []State {
	look := glanceAt(s.d)
	if look.hubShare > 0.35 && look.hub != s.d.start && s.d.isSink(look.hub) {
		s.dropSink(look.hub)
		look = glanceAt(s.d)
	}
	s.mergeLikeSymbols()
	n, m := len(s.d.tags), len(s.d.targets)

	// Rounds of fingerprints see one symbol further each. Many are needed if long rows
	// mostly lead to the same few states, and in the cache Hopcroft costs only a dozen.
	repetitive := s.narrow || m > 8*n && look.hubShare > 0.1
	if repetitive && !s.narrow && m < 4*cached {
		s.dropDead()
		return hopcroftClasses(s.j, s.d)
	}
	treeLike := !s.d.uniform() && m < 2*n
	if treeLike && look.scattered && n > cached {
		s.renumber()
	}
	hashes := s.firstGuess(look, treeLike, repetitive)
	return guessClasses(s.j, s.d, hashes)
}

// firstGuess drops the dead states, and returns for each state a hash that sees far ahead,
// or nil if the DFA's shape allows none.
func (s *simplifier) firstGuess(look glance, treeLike, repetitive bool) []uint64 {
	if s.d.hasDeadEnd() { // without one, only cycles can be dead
		s.dropDead()
	}
	hashes := hashBottomUp(s.j, s.d, NoState)
	if hashes == nil && treeLike { // perhaps a tree, but for edges back to its root
		s.dropDead()
		if hub := glanceAt(s.d).hub; isPeerless(s.j, s.d, hub) {
			hashes = hashBottomUp(s.j, s.d, hub)
		}
	}
	if hashes == nil && (look.monotonous || repetitive) {
		return s.shortestWords(look.tag, look.monotonous)
	}
	if hashes == nil {
		s.dropDead()
	}
	return hashes
}

// cached is about as many states or transitions as stay in a core's own cache.
const cached = 1 << 15

// guessClasses relies on equivalent states having equal fingerprints. A guess is
// then never too fine: if it is stable it is the answer, and if not it is a
// sound start for refinement. The hashes, unless nil, are a first guess.
func guessClasses(j *work.Job, d *DFA, hashes []uint64) []State {
	f := new(fingerprints)
	if hashes == nil {
		f.prepare(j, d, make([]uint64, len(d.tags)))
	} else if f.prepare(j, d, hashes); f.areStable() {
		return f.leader
	}
	f.start()
	rounds, groups, settled := f.spread()
	if (settled || !f.looksDeep(groups)) && f.areStable() {
		return f.leader
	}
	if f.looksDeep(groups) {
		f.followOrbits()
		if f.spread(); f.areStable() {
			return f.leader
		}
	} else {
		// What the sample missed is seldom much further away. Grouping costs about as much
		// as a round over 32 transitions for each state, which says how often to check.
		between := 1 + int(32*int64(len(d.tags))/int64(len(d.tags)+len(d.targets)))
		for more := 1; more <= rounds+between; more++ {
			if f.advance(); more%between == 0 && f.areStable() {
				return f.leader
			}
		}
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
		mergeRows(&view{DFA: d}, p, &view{DFA: d}, q, func(_ Symbol, s, t State) bool {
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
