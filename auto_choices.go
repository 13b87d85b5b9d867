package dfamin

import (
	"math/bits"
	"slices"

	"github.com/dfamin/dfamin/internal/work"
)

// Auto's choices. Most look only at the DFA's size, or at a small sample of it. A wrong answer
// costs only time.

// About so many states and transitions, together, can be worked on without waiting for memory,
// and so many within a core's own cache.
const inCache, inNearCache = 1 << 19, 1 << 16

// fewStatesToSample is so few that a sample would cost more than a better choice saves.
const fewStatesToSample = 64

// chooseSimplification picks the steps that are worth a copy of d.
func chooseSimplification(d *DFA) simplification {
	const longRow = 12  // shorter ones leave too little to gain from merging symbols
	const leastGain = 4 // and so does saving less than one symbol in this many
	s := simplification{sink: mainSink(d)}
	if length := len(d.targets) / len(d.tags); length >= longRow {
		s.mostColumns = length - length/leastGain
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
	const nearlyAll = 0.98 // of the states must have one tag, or else a few rounds reach another
	switch {
	case suitsMasks(d):
		return method{way: byMasks}
	case suitsSearch(j, d):
		return method{way: bySearch}
	}
	commonTag, share := commonest(len(d.tags), func(q int) Tag { return d.tags[q] })
	return method{
		way:       byFingerprints,
		bottomUp:  !d.uniform(), // or else every state has a successor, and there is a cycle
		sweep:     share >= nearlyAll,
		commonTag: commonTag,
		rounds:    chooseRoundLimits(d),
	}
}

func chooseRoundLimits(d *DFA) roundLimits {
	most := roundLimits{
		all:     4 + 2*bits.Len(uint(len(d.tags))), // in 2 log₂ n, groups that grow by half become n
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
	target, share := commonest(len(d.targets), func(i int) State { return d.targets[i] })
	if share < worthCopying || !d.isSink(target) {
		return NoState
	}
	return target
}

// suitsMasks reports whether to use refineTiny. That has an entry for each state and symbol, of
// which a fair share must be in use.
func suitsMasks(d *DFA) bool {
	const entriesPerTransition, leastEntries = 8, 256
	if len(d.tags) > maskSize || len(d.targets) > inNearCache {
		return false
	}
	entries := int64(len(d.tags)) * (int64(d.highestColumn()) + 1)
	return entries <= leastEntries+entriesPerTransition*int64(len(d.targets))
}

// suitsSearch reports whether to prefer searchAndRefine to fingerprints. Those are quicker on
// an acyclic DFA, and where tags tell states apart within a few symbols. On others they may
// fail, and that is worth risking only where refinement would wait for memory.
func suitsSearch(j *work.Job, d *DFA) bool {
	n, size := len(d.tags), len(d.tags)+len(d.targets)
	if n <= fewStatesToSample {
		return true
	}
	mayFail := size <= inCache && isMonotonous(d) || size <= inNearCache && isRepetitive(d)
	return mayFail && !isAcyclic(j, d)
}

// isAcyclic is exact. Most other DFAs have no state without transitions, and need no search.
func isAcyclic(j *work.Job, d *DFA) bool {
	ends := 0
	for q := 1; q < len(d.first); q++ {
		ends += bit(d.first[q] == d.first[q-1])
	}
	return ends > 0 && d.bottomUp(j, len(d.tags), State(len(d.tags)-1), NoState, func(State) {})
}

// isRepetitive reports whether rows mostly repeat themselves or each other, as in a matcher.
// A round of fingerprints then reads many transitions to learn little.
func isRepetitive(d *DFA) bool {
	const many = 0.3 // a random DFA has next to none
	n := len(d.tags)
	return shareOf(n, func(q int) bool {
		a, b := d.successors(State(q)), d.successors(State((q+n/2)%n))
		if shared := min(len(a), len(b)); shared > 2 {
			i := 1 + q%(shared-1)
			return a[i] == a[i-1] || a[i] == b[i]
		}
		return false
	}) > many
}

// isMonotonous reports whether few states have a successor with another tag.
func isMonotonous(d *DFA) bool {
	const few = 0.2 // a random DFA has over a half, and a counter next to none
	return shareOf(len(d.tags), func(q int) bool {
		return slices.ContainsFunc(d.successors(State(q)), func(t State) bool { return d.tags[t] != d.tags[q] })
	}) < few
}

// isScattered reports whether a large DFA has long paths that jump about in memory. The
// guesses that follow paths would miss the cache at each step, and the result has to be
// numbered along its paths in the end anyway.
func isScattered(d *DFA) bool {
	const many = 0.5 // in a random numbering, three pairs of four are an eighth of the states apart
	n, m := len(d.tags), len(d.targets)
	row := max(1, int(float64(m)/float64(n)+0.5)) // so that like transitions are compared
	hasLongPaths := func() bool { return m < 2*n || isMonotonous(d) }
	return n+m > inCache && hasLongPaths() && shareOf(m, func(i int) bool {
		a, b := d.targets[i], d.targets[max(0, i-row)]
		return max(a-b, b-a) > State(n/8)
	}) > many
}
