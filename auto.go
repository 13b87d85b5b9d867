package dfamin

import (
	"context"
	"sync/atomic"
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
func (a Auto) Minimize(ctx context.Context, d *DFA) (*DFA, error) {
	return mergeFirst(newJob(ctx, a.Workers), d, autoClasses)
}

// autoClasses relies on equivalent states having equal fingerprints. A guess is
// then never too fine: if it is stable it is the answer, and if not it is a
// sound start for refinement.
func autoClasses(j *job, d *DFA) []State {
	if class := revuzClasses(j, d); class != nil {
		return class
	}
	g := &guess{}
	g.start(j, d)
	rounds, groups, settled := g.spread()
	if settled {
		if groups = g.group(); g.stable(groups) {
			return g.leader
		}
	}
	// A second try, which looks much further ahead.
	if g.looksDeep(groups) {
		g.followOrbits()
		g.spread()
	} else {
		for range rounds {
			g.advance()
		}
	}
	if g.stable(g.group()) {
		return g.leader
	}
	return g.repair()
}

// A guess is a grouping of states by their fingerprints.
type guess struct {
	fingerprints
	unstable atomic.Bool
}

// stable reports whether every state has the signature of its leader.
func (g *guess) stable(groups int) bool {
	g.unstable.Store(false)
	if groups < len(g.leader) {
		inParallel(g.j, g.all, g, (*guess).check)
	}
	return !g.unstable.Load()
}

func (g *guess) check(c chunk) {
	if g.unstable.Load() {
		return
	}
	for q := c.lo; q < c.hi; q++ {
		if p := g.leader[q]; p != q && !g.d.sameSignature(g.leader, p, q) {
			g.unstable.Store(true)
			return
		}
	}
}

// repair hands an unstable guess to Hopcroft's algorithm. A group can split
// another only if some state goes into it and that state's leader does not, or
// the reverse. Only such groups start as splitters, so a guess that is nearly
// right is cheap to finish.
func (g *guess) repair() []State {
	j, d, leader := g.j, g.d, g.leader
	splits := make([]bool, len(leader)) // by leader
	for q, p := range leader {
		q := State(q)
		j.spend(len(d.successors(q)))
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
