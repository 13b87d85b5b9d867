package dfamin

import (
	"context"
	"math"
	"math/bits"
	"slices"

	"github.com/dfamin/dfamin/internal/sample"
	"github.com/dfamin/dfamin/internal/work"
)

// Auto chooses the fastest method for its input, and is the one to use unless you
// want a particular algorithm. [Minimize] calls it.
//
// It merges equivalent symbols, guesses the classes of states from 64-bit fingerprints, and
// checks the guess exactly. If the guess joins states that differ, or the DFA is tiny,
// Hopcroft's algorithm
// does the rest. So the result never depends on a hash, and the time is O(n + m log n) at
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

// Auto has four steps.
//
//  1. Simplify the DFA, so that it stores fewer transitions.
//  2. Guess the classes: hash something that equivalent states share, and group the states by
//     hash. Such groups may be too coarse, but never too fine. auto_fingerprint.go has the guesses
//     for large DFAs, and auto_small.go the way for small ones.
//  3. Check that the groups are stable: each state has the tag of its group's leader, and each
//     symbol takes the two into one group. Then the groups are the classes of equivalent states.
//     If not, they are the first blocks of Hopcroft's algorithm.
//  4. Take the quotient.
//
// What to do is a value, which the functions in the second half of this file choose from the DFA's
// size and a sample. The first half takes the steps, and is right for any choice.

// minimize is Auto as a step of a job. It chooses twice, since the second choice is about the
// simplified DFA.
//
// Why the result is right, whatever is chosen. Simplifying and renumbering keep the language,
// every method returns exactly the classes of equivalent states, and the quotient by those is
// the canonical minimal DFA.
func minimize(j *work.Job, d *DFA) *DFA {
	j.Poll()
	d = d.explicit()
	d = chooseSimplification(d).apply(j, d)
	return choosePlan(j, d).minimize(j, d)
}

// A simplification says how to make a DFA store less. Each state keeps its number and its
// language.
type simplification struct {
	mostColumns int   // merge equivalent symbols if that leaves at most so many; 0 not to try
	sink        State // drop the transitions into this sink, unless it is NoState
}

func (s simplification) apply(j *work.Job, d *DFA) *DFA {
	if s.mostColumns > 0 {
		d, _ = d.narrowedTo(j, s.mostColumns)
	}
	if s.sink != NoState {
		d = withoutEdgesInto(j, d, func(q State) bool { return q == s.sink })
	}
	return d
}

// A plan says how to minimize a DFA.
type plan struct {
	renumber bool // first drop the unreachable states, and number the others along their paths
	method
}

func (p plan) minimize(j *work.Job, d *DFA) *DFA {
	if p.renumber {
		d = reachable(j, d)
	}
	leader, dead := p.classify(j, d)
	return quotient(j, d, leader, dead)
}

// A method says how to find the classes of a DFA's states.
type method struct {
	way    way
	rounds roundLimits // for the rounds of either guess

	// The rest is for byFingerprints.
	bottomUp  bool // first try to hash each state after its successors, as if the DFA were acyclic
	sweep     bool // if that is not done, try to hash a shortest word to another tag than commonTag
	commonTag Tag  // the tag that nearly all states have
}

type way int

const (
	byMasks        way = iota // Hopcroft's algorithm on machine words, for at most maskSize states
	byLevels                  // a guess from Moore's rounds in a good order, for a DFA that fits in the cache
	byFingerprints            // a guess from hashes that flow along the transitions
)

// classify returns a leader for each state, the same just for equivalent ones, and the leader
// of the dead states or NoState.
func (m method) classify(j *work.Job, d *DFA) (leader []State, dead State) {
	switch m.way {
	case byMasks:
		return refineMasks(j, d)
	case byLevels:
		live, leader, dead, stable := guessByLevels(j, d, m.rounds)
		if !stable {
			leader = repair(j, live, leader)
		}
		if dead != NoState {
			dead = leader[dead]
		}
		return leader, dead
	}
	// A uniform DFA has no missing transition, so its dead states are a class like any other.
	if !d.uniform() {
		d = withoutEdgesIntoDead(j, d)
	}
	leader = m.guessClasses(j, d)
	return leader, deadClass(j, d, leader)
}

// guessClasses returns the leaders of a DFA in which no transition leads into a dead state, or
// none is missing. There, equivalent states have the same tag and symbols, and equivalent
// successors. Each step below hashes only such things, so its groups are never too fine. If
// they are stable they are therefore the classes, and if not a sound start for Hopcroft.
func (m method) guessClasses(j *work.Job, d *DFA) []State {
	f := newFingerprints(j, d)
	defer f.release()
	hashed := false
	if m.bottomUp {
		hashed = f.hashBottomUp()
	}
	if m.sweep && !hashed {
		hashed = f.sweepShortestWords(m.commonTag)
	}
	if hashed {
		f.group()
		if f.isStable() {
			return f.leader
		}
	}

	f.beginRounds()
	deep := f.runRounds(m.rounds)
	if deep {
		f.followOrbits()
		f.runRounds(m.rounds)
	}
	stable := f.finish(m.rounds)
	if stable {
		return f.leader
	}
	return repair(j, d, f.leader)
}

// repair hands an unstable guess to Hopcroft's algorithm. A group can split
// another only if some state goes into it and that state's leader does not, or
// the reverse. The others can split nothing, so the invariant of refine holds
// without them, and a guess that is nearly right is cheap to finish.
func repair(j *work.Job, d *DFA, leader []State) []State {
	isSplitter := make([]bool, len(leader)) // by leader
	for q, p := range leader {
		q := State(q)
		if p == q {
			continue
		}
		if d.tags[p] != d.tags[q] {
			return hopcroftClasses(j, d) // a hash collision that no splitter would mend
		}
		pOn, pTo := d.row(p)
		qOn, qTo := d.row(q)
		j.Spend(1 + len(qTo))
		if !d.uniform() && !slices.Equal(pOn, qOn) { // another collision
			return hopcroftClasses(j, d)
		}
		for i, t := range qTo[:len(pTo)] {
			ours, theirs := leader[t], leader[pTo[i]]
			if ours != theirs {
				isSplitter[ours] = true
				isSplitter[theirs] = true
			}
		}
	}
	blocks := newPartition[State](j, leader)
	splitters := blocks.splitterStack()
	if d.uniform() && len(d.targets) > 0 {
		// With no transition missing, any one splitter may be left out, as in the textbooks. The best is
		// the one that most transitions enter.
		spared, _ := sample.Commonest(len(d.targets), func(i int) State { return leader[d.targets[i]] })
		isSplitter[spared] = false
	}
	splitters = slices.DeleteFunc(splitters, func(b int32) bool { return !isSplitter[leader[blocks.members(b)[0]]] })
	refine(j, incomingToSplit(j, d, &blocks), &blocks, splitters)
	return blocks.leaders()
}

// Auto's choices. Most look only at the DFA's size, or at a small sample of it. A wrong answer
// costs only time.

// fewStatesToSample is so few that a sample would cost more than a better choice saves.
const fewStatesToSample = 64

// chooseSimplification picks the steps that are worth a copy of d.
func chooseSimplification(d *DFA) simplification {
	s := simplification{sink: mainSink(d)}
	length := len(d.targets) / len(d.tags)
	if length >= longRow {
		s.mostColumns = worthwhileClasses(length)
	}
	return s
}

func choosePlan(j *work.Job, d *DFA) plan {
	return plan{
		renumber: isScattered(d) || isMostlyUnreachable(j, d),
		method:   chooseMethod(j, d),
	}
}

func chooseMethod(j *work.Job, d *DFA) method {
	const nearlyAll = 0.98 // with less of one tag than this, a few rounds reach another
	switch {
	case suitsMasks(d):
		return method{way: byMasks}
	case suitsLevels(j, d):
		return method{way: byLevels, rounds: chooseLevelRounds(d)}
	}
	commonTag, share := sample.Commonest(len(d.tags), func(q int) Tag { return d.tags[q] })
	return method{
		way:       byFingerprints,
		bottomUp:  !d.uniform(), // in a uniform DFA every state has a successor, so there is a cycle
		sweep:     share >= nearlyAll,
		commonTag: commonTag,
		rounds:    chooseRoundLimits(d),
	}
}

// chooseLevelRounds stops the rounds at about the cost of a repair. That is low for a matcher, since it
// passes over most of a long row. A slow round is seldom followed by a quick one.
func chooseLevelRounds(d *DFA) roundLimits {
	if len(d.targets)/len(d.tags) >= longRow && isRepetitive(d) {
		return roundLimits{all: 1, slow: 1}
	}
	return roundLimits{all: 10, slow: 1}
}

func chooseRoundLimits(d *DFA) roundLimits {
	most := roundLimits{
		all:     4 + 2*bits.Len(uint(len(d.tags))), // a count that grows by half in each round is n by then
		slow:    5,                                 // cost about half as much as a repair in the cache
		stalled: 3,                                 // cost about half as much as following the orbits
	}
	// A repair costs a dozen rounds only if its own memory fits in the cache beside the DFA.
	if len(d.tags)+len(d.targets) > inCache/2 {
		most.slow = most.all
		most.recheck = true
	}
	return most
}

// mainSink returns a sink that so much of a full table leads to that a copy without those
// transitions is cheaper to work on, or else NoState.
func mainSink(d *DFA) State {
	const worthCopying = 0.35
	if !d.uniform() || len(d.tags) <= fewStatesToSample {
		return NoState
	}
	target, share := sample.Commonest(len(d.targets), func(i int) State { return d.targets[i] })
	if share < worthCopying || !d.isSink(target) {
		return NoState
	}
	return target
}

// suitsMasks reports whether to use refineMasks. That has an entry for each state and symbol, of
// which a fair share must be in use.
func suitsMasks(d *DFA) bool {
	const entriesPerTransition, leastEntries = 3, 64
	if len(d.tags) > maskSize || len(d.targets) > inNearCache {
		return false
	}
	entries := int64(len(d.tags)) * (int64(d.highestColumn()) + 1)
	return entries <= leastEntries+entriesPerTransition*int64(len(d.targets))
}

// suitsLevels reports whether to prefer guessByLevels to fingerprints. It is quick on any DFA that
// fits in the cache. Fingerprints are quicker still where a few rounds of them are enough.
func suitsLevels(j *work.Job, d *DFA) bool {
	size := len(d.tags) + len(d.targets)
	switch {
	case len(d.tags) <= fewStatesToSample:
		return true
	case size > inCache || isAcyclic(j, d): // which one pass settles
		return false
	case size <= inNearCache && (!d.uniform() || isRepetitive(d)): // many states are soon alone, or rounds learn little
		return true
	}
	return hasFewTagChanges(d) // rounds would need many symbols
}

// isAcyclic is exact. Most other DFAs have no state without transitions, and need no search.
func isAcyclic(j *work.Job, d *DFA) bool {
	hasEnd := false
	for q := 1; q < len(d.first) && !hasEnd; q++ {
		hasEnd = d.first[q] == d.first[q-1]
	}
	return hasEnd && d.bottomUp(j, len(d.tags), State(len(d.tags)-1), NoState, func(State) {})
}

// isRepetitive reports whether rows mostly repeat themselves or each other, as in a matcher.
// A round of fingerprints then reads many transitions to learn little.
func isRepetitive(d *DFA) bool {
	const many = 0.3 // a random DFA has next to none
	n := len(d.tags)
	repeats := func(q int) bool {
		row := d.successors(State(q))
		farRow := d.successors(State((q + n/2) % n))
		shared := min(len(row), len(farRow))
		if shared <= 2 {
			return false
		}
		i := 1 + q%(shared-1) // any place but the first
		return row[i] == row[i-1] || row[i] == farRow[i]
	}
	return sample.Share(n, repeats) > many
}

// hasFewTagChanges reports whether few states have a successor with another tag.
func hasFewTagChanges(d *DFA) bool {
	const few = 0.2 // a random DFA has over a half, and a counter next to none
	changesTag := func(q int) bool {
		return slices.ContainsFunc(d.successors(State(q)), func(t State) bool { return d.tags[t] != d.tags[q] })
	}
	return sample.Share(len(d.tags), changesTag) < few
}

// isScattered reports whether a large DFA has long paths that jump about in memory. The
// guesses that follow paths would miss the cache at each step, and the result has to be
// numbered along its paths in the end anyway.
func isScattered(d *DFA) bool {
	const many = 0.5 // in a random numbering, three pairs of four are an eighth of the states apart
	n, m := len(d.tags), len(d.targets)
	if n+m <= inCache {
		return false
	}
	hasLongPaths := m < 2*n || hasFewTagChanges(d)
	rowLength := max(1, int(math.Round(float64(m)/float64(n))))
	jumps := func(i int) bool { // from the same transition of the state before
		a, b := d.targets[i], d.targets[max(0, i-rowLength)]
		return max(a-b, b-a) > State(n/8)
	}
	return hasLongPaths && sample.Share(m, jumps) > many
}
