package dfamin

import (
	"math/bits"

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
// The signature of a state has a bit for each test that it is in, and that of a subset
// is the OR of its members'. So a signature says how a subset treats the tests' words,
// and subsets with different signatures are not equivalent. Each round has three steps.
//
//  1. Guess. Run the subset construction, but keep only the first subset of each
//     signature. That gives a DFA, H. Its states are pairwise inequivalent, so it is
//     never larger than the minimal DFA.
//  2. Show that H misses nothing: if a word leads H to h, and the NFA to a state q,
//     then the signature of q lies within that of h.
//  3. Show that H invents nothing: if a word leads H to h, and the NFA to a subset,
//     then the signature of the subset covers that of h.
//
// Why the result is right. If both hold, every word leads the NFA to a subset with
// just the signature of H's state. The first tests make the tag part of the signature,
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

// A guesser is the state of the method.
type guesser struct {
	limit             *budget
	nfa               *NFA
	sim               *simulation
	forward, backward *stepper

	// Step 3 may walk any part of a subset that has the same signature: that claims
	// more, and a failure still gives a new test. Thin subsets are contained in far more
	// others. They also fail where H is right, and so need more rounds.
	thin bool

	tests      hashing.Slices[stateSet, block]
	known      int      // how many of them the signatures have
	width      int      // of a signature, in words
	signatures []uint64 // of the NFA's states, end to end
	sum        []uint64 // the latest signature of a subset

	round
}

// A round is what lasts for one guess.
type round struct {
	classes hashing.Slices[[]uint64, uint64] // the signatures of the guess's states

	failures        map[failure]bool
	began, deadline int64 // as steps left in the budget
	memory          int64 // that was left before the round stored anything
}

// A failure is a test that two sides disagree on after a symbol.
type failure struct {
	on   Symbol
	test int
}

// guessAndProve returns the minimal DFA of a reduced NFA, though not in canonical form.
func guessAndProve(limit *budget, n *NFA, sim *simulation, thin bool) *DFA {
	in := n.moves.transpose(limit.j, n.NumStates(), nil)
	g := &guesser{
		limit: limit, nfa: n, sim: sim, thin: thin,
		forward: newStepper(limit, &n.moves, n.NumStates()), backward: newStepper(limit, &in, n.NumStates()),
	}
	for _, test := range tagTests(limit, n) {
		g.tests.Intern(limit.j, test)
	}
	for {
		g.beginRound()
		guess := g.makeGuess()
		if g.missesNothing(guess) && g.inventsNothing(guess) {
			return guess
		}
		g.endRound()
	}
}

// beginRound takes in the tests that the last round's failures gave.
func (g *guesser) beginRound() {
	g.round = round{failures: map[failure]bool{}, began: g.limit.steps}
	g.sign()
	g.memory = g.limit.words
}

// endRound gives back the memory of a round.
func (g *guesser) endRound() { g.limit.words = g.memory }

// sign adds the new tests to the signatures of the NFA's states.
func (g *guesser) sign() {
	if old, n, width := g.signatures, g.nfa.NumStates(), (g.tests.Keys.Len()+63)/64; width > g.width {
		for range width - g.width {
			g.limit.store(2 * n)
		}
		g.limit.spend(width * n)
		g.signatures, g.sum = make([]uint64, width*n), make([]uint64, width)
		for q := range n {
			copy(g.signatures[q*width:], old[q*g.width:][:g.width])
		}
		g.width = width
	}
	for ; g.known < g.tests.Keys.Len(); g.known++ {
		test := g.tests.Keys.At(g.known)
		g.limit.store(2 * len(test))
		g.limit.spend(4 * test.size())
		for q := range test.all() {
			g.signature(q)[g.known>>6] |= 1 << (g.known & 63)
		}
	}
}

func (g *guesser) signature(q State) []uint64 { return g.signatures[int(q)*g.width:][:g.width] }

// signatureOf returns the signature of a subset, which lasts until the next call.
func (g *guesser) signatureOf(set stateSet) []uint64 {
	sum, members := g.sum, 0
	clear(sum)
	for q := range set.all() {
		for i, w := range g.signature(q)[:len(sum)] {
			sum[i] |= w
		}
		members++
	}
	g.limit.spend(members * (2 + len(sum)/2))
	return sum
}

// makeGuess is step 1. State 0 of the guess has the empty signature, and is dead. The others
// are no more than the result has, so they count against its limit.
func (g *guesser) makeGuess() *DFA {
	var pool hashing.Pool[block]
	var firsts chunked.List[stateSet]
	stateOf := func(set stateSet) State {
		h, fresh := g.classes.Intern(g.limit.j, g.signatureOf(set))
		if g.limit.spend(lookupSteps + 2*g.width); fresh {
			g.limit.admit(h - 1)
			set, _ = g.sim.prune(set)
			g.limit.store(2*(len(set)+g.width) + keyWords + 6)
			firsts.Add(pool.Clone(set))
		}
		return State(h)
	}
	stateOf(nil)
	start := stateOf(g.nfa.starts())
	var out rowWriter
	for h := 0; h < firsts.Len(); h++ {
		for _, move := range g.forward.step(firsts.At(h)) {
			if to := stateOf(move.to); to != 0 {
				out.add(g.limit, move.on, to)
			}
		}
		out.endRow(g.nfa.lowestTag(firsts.At(h)))
	}
	guess := out.dfa()
	guess.start = start
	return guess
}

// missesNothing is step 2. It takes together the states of the NFA that are new to
// a state of H.
func (g *guesser) missesNothing(guess *DFA) bool {
	g.limit.store(keyWords * guess.NumStates())
	g.limit.spend(lookupSteps * guess.NumStates())
	seen, news := make([]bitSet, guess.NumStates()), make([]stateSet, guess.NumStates())
	var waiting []State
	arrive := func(on Symbol, h State, set stateSet) {
		if seen[h] == nil {
			seen[h] = newBitSet(g.nfa.NumStates())
			g.limit.store(len(seen[h]))
			g.limit.spend(len(seen[h]) / 4)
		}
		g.limit.spend(lookupSteps + len(set))
		if set = seen[h].filter(set, false); len(set) == 0 {
			return
		}
		if test, found := firstOutside(g.signatureOf(set), g.classes.Keys.At(int(h))); found {
			g.learn(failure{on, test})
			return
		}
		if len(news[h]) == 0 {
			waiting = append(waiting, h)
		}
		seen[h].add(set)
		g.limit.store(2 * len(set))
		news[h] = append(news[h], set...) // out of order, which a step does not mind
	}
	arrive(0, guess.start, g.nfa.starts())
	for ; len(waiting) > 0 && !g.enoughFailures(); waiting = waiting[1:] {
		h := waiting[0]
		moves := g.forward.step(news[h])
		g.limit.store(-2 * len(news[h]))
		news[h] = nil
		for _, move := range moves {
			arrive(move.on, max(0, guess.Next(h, move.on)), move.to)
		}
	}
	return len(g.failures) == 0
}

// inventsNothing is step 3.
func (g *guesser) inventsNothing(guess *DFA) bool {
	// A claim is that a subset accepts all that a state of H does.
	type claim struct {
		h   State
		set stateSet
	}
	var open queue.SmallestFirst[claim]
	var pool hashing.Pool[block]
	walked := newAntichains(g.limit, guess.NumStates())
	open.Push(0, claim{guess.start, g.nfa.starts()})
	for c, ok := open.Pop(); ok && !g.enoughFailures(); c, ok = open.Pop() {
		tops, covered := g.sim.prune(c.set)
		if walked.hasWithin(c.h, covered) {
			continue
		}
		walked.add(c.h, tops, covered)
		moves := g.forward.step(tops)
		for on, h := range guess.Transitions(c.h) {
			for len(moves) > 0 && moves[0].on < on {
				moves = moves[1:]
			}
			var set stateSet
			if len(moves) > 0 && moves[0].on == on {
				set = moves[0].to
			}
			if set, covered = g.sim.prune(set); walked.hasWithin(h, covered) {
				continue
			}
			if test, found := firstOutside(g.classes.Keys.At(int(h)), g.signatureOf(set)); found {
				g.learn(failure{on, test})
				continue
			}
			if g.thin {
				set = g.thinned(set)
			}
			g.limit.store(2 * (len(set) + keyWords))
			open.Push(set.size(), claim{h, pool.Clone(set)})
		}
	}
	return len(g.failures) == 0
}

// thinned returns the members of a set that add to the signature of those before them.
func (g *guesser) thinned(set stateSet) (kept stateSet) {
	clear(g.sum)
	for q := range set.all() {
		news := uint64(0)
		for i, w := range g.signature(q) {
			news, g.sum[i] = news|w&^g.sum[i], g.sum[i]|w
		}
		if g.limit.spend(2 + g.width); news != 0 {
			kept = kept.with(q)
		}
	}
	return kept
}

// firstOutside returns the first test that signature a has and b does not.
func firstOutside(a, b []uint64) (test int, found bool) {
	for i, w := range a {
		if w &^= b[i]; w != 0 {
			return i<<6 + bits.TrailingZeros64(w), true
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
		g.deadline = g.limit.steps - overtime*(g.began-g.limit.steps)
	}
	if g.failures[f] {
		return
	}
	g.failures[f] = true
	for _, move := range g.backward.step(g.tests.Keys.At(f.test)) {
		if move.on == f.on {
			g.tests.Intern(g.limit.j, move.to)
		}
	}
}

// enoughFailures reports whether a walk has failed, and should stop.
func (g *guesser) enoughFailures() bool {
	return len(g.failures) > 0 && (g.tests.Keys.Len()-g.known >= max(leastNewTests, g.known/2) || g.limit.steps < g.deadline)
}
