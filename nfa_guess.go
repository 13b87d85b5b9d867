package dfamin

import (
	"math/bits"

	"github.com/dfamin/dfamin/internal/bitset"
	"github.com/dfamin/dfamin/internal/chunked"
	"github.com/dfamin/dfamin/internal/hashing"
	"github.com/dfamin/dfamin/internal/queue"
)

// Guess, then prove: a way from an NFA to its minimal DFA that never makes most of
// the subsets. It joins Angluin's learning by test words ("Learning regular sets from
// queries and counterexamples", 1987) to the inclusion check of De Wulf, Doyen,
// Henzinger and Raskin ("Antichains: a new algorithm for checking universality of
// finite automata", 2006).
//
// A test is the set of the states from which some one word is accepted, with some one
// tag or a lower one. The first tests are those of the empty word, one for each tag.
// The profile of a state has a bit for each test that it is in, and that of a subset
// is the OR of its members'. So a profile says how a subset treats the tests' words,
// and subsets with different profiles are not equivalent. Each round has three steps.
//
//  1. Guess. Run the subset construction, but keep only the first subset of each
//     profile. That gives a DFA, the hypothesis H. Its states are pairwise inequivalent, so it is
//     never larger than the minimal DFA.
//  2. Show that H misses nothing: if a word leads H to h, and the NFA to a state q,
//     then the profile of q lies within that of h.
//  3. Show that H invents nothing: if a word leads H to h, and the NFA to a subset,
//     then the profile of the subset covers that of h.
//
// Why the result is right. If both hold, every word leads the NFA to a subset with
// just the profile of H's state. The first tests make the tag part of the profile,
// so H tags every word as the NFA does, and by step 1 it is minimal.
//
// Why it ends. Steps 2 and 3 walk from the start, and follow only pairs that pass. Say
// that a pair (h, S) passes, and fails after symbol a on test t. The states that a takes
// into t are a test too. Just one of S and the first subset of h meets it, in the very
// way that passing rules out for the tests so far; so it is new. There are finitely many
// sets of states. In practice a few hundred tests tell apart a few thousand classes.
//
// Why it is quick. Step 1 follows as many subsets as the result has states. Step 2 has
// a pair for each state of H and of the NFA, at most. Only step 3 can be exponential,
// but a subset that contains one already walked with the same h has nothing to add, and
// walking the smallest first leaves few that do not.

// What a set costs in a table, beyond its pages.
const (
	keyWords   = 12 // its slice header and its slots
	classSteps = 24 // a cache miss or two
)

// A guesser is the state of the method.
type guesser struct {
	budget            *budget
	nfa               *NFA
	sim               *simulation
	forward, backward *stepper

	// Step 3 may walk any part of a subset that has the same profile: that claims
	// more, and a failure still gives a new test. Thin subsets are contained in far more
	// others. They also fail where H is right, and so need more rounds.
	thin bool

	tests    hashing.Slices[stateSet, bitset.Page]
	known    int      // how many of them the profiles have
	width    int      // of a profile, in words
	profiles []uint64 // of the NFA's states, end to end
	sum      []uint64 // the latest profile of a subset

	round
}

// A round is what lasts for one hypothesis.
type round struct {
	classes hashing.Slices[[]uint64, uint64] // the profiles of the states of H

	failures        map[failure]bool
	began, deadline int64 // as steps spent
	memory          int64 // that was in use before the round stored anything
}

// A failure is a test that two sides disagree on after a symbol.
type failure struct {
	on   Symbol
	test int
}

// guessAndProve returns the minimal DFA of a reduced NFA, though not in canonical form.
func guessAndProve(budget *budget, n *NFA, sim *simulation, thin bool) *DFA {
	reversed := n.moves.transpose(budget.Job, n.NumStates()).reversed()
	g := &guesser{
		budget:   budget,
		nfa:      n,
		sim:      sim,
		thin:     thin,
		forward:  newStepper(budget, &n.moves, n.NumStates()),
		backward: newStepper(budget, &reversed, n.NumStates()),
	}
	for _, test := range tagTests(budget, n) {
		g.tests.Intern(budget.Job, test)
	}
	for {
		g.beginRound()
		hypothesis := g.hypothesize()
		if g.missesNothing(hypothesis) && g.inventsNothing(hypothesis) {
			return hypothesis
		}
		g.endRound()
	}
}

// beginRound takes in the tests that the last round's failures gave.
func (g *guesser) beginRound() {
	g.round = round{failures: map[failure]bool{}, began: g.budget.Spent()}
	g.addTests()
	g.memory = g.budget.Stored()
}

// endRound gives back the memory of a round.
func (g *guesser) endRound() { g.budget.FreeSince(g.memory) }

// addTests adds the new tests to the profiles of the NFA's states.
func (g *guesser) addTests() {
	width := (g.tests.Keys.Len() + 63) / 64
	if width > g.width {
		old, n := g.profiles, g.nfa.NumStates()
		for range width - g.width {
			g.budget.Store(2 * n)
		}
		g.budget.Spend(width * n)
		g.profiles = make([]uint64, width*n)
		g.sum = make([]uint64, width)
		for q := range n {
			copy(g.profiles[q*width:], old[q*g.width:][:g.width])
		}
		g.width = width
	}
	for ; g.known < g.tests.Keys.Len(); g.known++ {
		test := g.tests.Keys.At(g.known)
		g.budget.Store(test.Words())
		g.budget.Spend(4 * test.Size())
		for q := range test.All() {
			g.profile(q)[g.known>>6] |= 1 << (g.known & 63)
		}
	}
}

func (g *guesser) profile(q State) []uint64 { return g.profiles[int(q)*g.width:][:g.width] }

// profileOf returns the profile of a subset, which lasts until the next call.
func (g *guesser) profileOf(set stateSet) []uint64 {
	sum := g.sum
	members := 0
	clear(sum)
	for q := range set.All() {
		for i, w := range g.profile(q)[:len(sum)] {
			sum[i] |= w
		}
		members++
	}
	g.budget.Spend(members * (2 + len(sum)/2))
	return sum
}

// deadState is the state of H that has the empty profile.
const deadState State = 0

// hypothesize is step 1. Its states, but for the dead one,
// are no more than the result has, so they count against its limit.
func (g *guesser) hypothesize() *DFA {
	var pool hashing.Pool[bitset.Page]
	var firsts chunked.List[stateSet]
	stateOf := func(set stateSet) State {
		h, fresh := g.classes.Intern(g.budget.Job, g.profileOf(set))
		g.budget.Spend(classSteps + 2*g.width)
		if fresh {
			g.budget.admit(h - 1)
			set = g.sim.topmost(set)
			g.budget.Store(2*(len(set)+g.width) + keyWords + 6)
			firsts.Add(pool.Clone(set))
		}
		return State(h)
	}
	stateOf(nil)
	start := stateOf(g.nfa.starts())
	var out rowWriter
	for h := 0; h < firsts.Len(); h++ {
		for _, move := range g.forward.step(firsts.At(h)) {
			if to := stateOf(move.to); to != deadState {
				out.add(g.budget, move.on, to)
			}
		}
		out.endRow(g.nfa.lowestTag(firsts.At(h)))
	}
	hypothesis := out.dfa()
	hypothesis.start = start
	return hypothesis
}

// missesNothing is step 2. It takes together the states of the NFA that are new to
// a state of H.
func (g *guesser) missesNothing(hypothesis *DFA) bool {
	g.budget.Store(keyWords * hypothesis.NumStates())
	g.budget.Spend(classSteps * hypothesis.NumStates())
	seen := make([]stateTable, hypothesis.NumStates())
	news := make([]stateSet, hypothesis.NumStates())
	var waiting []State
	arrive := func(on Symbol, h State, set stateSet) {
		if seen[h] == nil {
			seen[h] = bitset.NewDense[State](g.nfa.NumStates())
			g.budget.Store(len(seen[h]))
			g.budget.Spend(len(seen[h]) / 4)
		}
		g.budget.Spend(classSteps + len(set))
		set = seen[h].Outside(set)
		if len(set) == 0 {
			return
		}
		if test, found := firstOutside(g.profileOf(set), g.classes.Keys.At(int(h))); found {
			g.learn(failure{on, test})
			return
		}
		if len(news[h]) == 0 {
			waiting = append(waiting, h)
		}
		seen[h].Add(set)
		g.budget.Store(set.Words())
		news[h] = append(news[h], set...) // out of order, which a step does not mind
	}
	arrive(0, hypothesis.start, g.nfa.starts())
	for ; len(waiting) > 0 && !g.enoughFailures(); waiting = waiting[1:] {
		h := waiting[0]
		moves := g.forward.step(news[h])
		g.budget.Free(news[h].Words())
		news[h] = nil
		for _, move := range moves {
			to := hypothesis.Next(h, move.on)
			if to == NoState {
				to = deadState
			}
			arrive(move.on, to, move.to)
		}
	}
	return len(g.failures) == 0
}

// inventsNothing is step 3.
func (g *guesser) inventsNothing(hypothesis *DFA) bool {
	// A claim is that a subset accepts all that a state of H does.
	type claim struct {
		h   State
		set stateSet
	}
	var open queue.SmallestFirst[claim]
	var pool hashing.Pool[bitset.Page]
	var walked bitset.Antichains[State]
	walked.Reset(&g.budget.Meter)
	open.Push(0, claim{hypothesis.start, g.nfa.starts()})
	for c := range open.Drain {
		if g.enoughFailures() {
			break
		}
		tops, covered := g.sim.prune(c.set)
		if walked.HasWithin(int(c.h), covered) {
			continue
		}
		walked.Add(int(c.h), tops, covered)
		moves := g.forward.step(tops)
		for on, h := range hypothesis.Transitions(c.h) {
			for len(moves) > 0 && moves[0].on < on {
				moves = moves[1:]
			}
			var set stateSet
			if len(moves) > 0 && moves[0].on == on {
				set = moves[0].to
			}
			set, covered = g.sim.prune(set)
			if walked.HasWithin(int(h), covered) {
				continue
			}
			if test, found := firstOutside(g.classes.Keys.At(int(h)), g.profileOf(set)); found {
				g.learn(failure{on, test})
				continue
			}
			if g.thin {
				set = g.thinned(set)
			}
			g.budget.Store(2 * (len(set) + keyWords))
			open.Push(set.Size(), claim{h, pool.Clone(set)})
		}
	}
	return len(g.failures) == 0
}

// thinned returns the members of a set that add to the profile of those before them.
func (g *guesser) thinned(set stateSet) (kept stateSet) {
	clear(g.sum)
	for q := range set.All() {
		news := uint64(0)
		for i, w := range g.profile(q) {
			news |= w &^ g.sum[i]
			g.sum[i] |= w
		}
		g.budget.Spend(2 + g.width)
		if news != 0 {
			kept = kept.With(q)
		}
	}
	return kept
}

// firstOutside returns the first test that profile a has and b does not.
func firstOutside(a, b []uint64) (test int, found bool) {
	for i, w := range a {
		if outside := w &^ b[i]; outside != 0 {
			return 64*i + bits.TrailingZeros64(outside), true
		}
	}
	return 0, false
}

// A walk that has failed goes on, since more tests from one round save rounds. It stops once
// it has added half as many as there were, or has spent several times what the round took
// to fail.
const (
	leastNewTests = 16 // or the first rounds would add one or two each
	overtime      = 4
)

// learn records a failure, and adds the test that tells its two sides apart one symbol earlier.
func (g *guesser) learn(f failure) {
	if len(g.failures) == 0 {
		now := g.budget.Spent()
		g.deadline = now + overtime*(now-g.began)
	}
	if g.failures[f] {
		return
	}
	g.failures[f] = true
	for _, move := range g.backward.step(g.tests.Keys.At(f.test)) {
		if move.on == f.on {
			g.tests.Intern(g.budget.Job, move.to)
		}
	}
}

// enoughFailures reports whether a walk has failed, and should stop.
func (g *guesser) enoughFailures() bool {
	if len(g.failures) == 0 {
		return false
	}
	newTests := g.tests.Keys.Len() - g.known
	return newTests >= max(leastNewTests, g.known/2) || g.budget.Spent() > g.deadline
}
