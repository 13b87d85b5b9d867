package dfamin

import (
	"slices"

	"github.com/dfamin/dfamin/internal/work"
)

// Auto's choices. Most look only at the DFA's size, or at a small sample of it. A wrong answer
// costs only time.

// About so many states and transitions, together, can be worked on without waiting for memory,
// and so many within a core's own cache.
const inCache, inNearCache = 1 << 19, 1 << 16

// isCheapToRepair reports whether Hopcroft's algorithm would cost only a dozen rounds of
// fingerprints. Its own memory must fit in the cache beside the DFA.
func isCheapToRepair(d *DFA) bool { return len(d.tags)+len(d.targets) <= inCache/2 }

// longRow is the mean length from which rows are searched for like symbols. Shorter ones
// leave too little to gain.
const longRow = 12

// The search is given up once it is clear that it saves less than one symbol in leastGain.
const leastGain = 4

// mainSink returns a sink that so much of a full table leads to that a copy without those
// transitions is cheaper to work on, or else NoState.
func mainSink(d *DFA) State {
	const worthCopying = 0.35
	if !d.uniform() || len(d.tags) <= fewStatesToSample {
		return NoState
	}
	sink := NoState
	share := shareOf(len(d.targets), func(i int) bool {
		if t := d.targets[i]; t != sink && d.isSink(t) {
			sink = t
		}
		return d.targets[i] == sink
	})
	if share < worthCopying {
		return NoState
	}
	return sink
}

// fewStatesToSample is so few that a sample would cost more than a better choice saves.
const fewStatesToSample = 64

// suitsMasks reports whether to use refineTiny, and returns a bound on the symbols. That has an
// entry for each state and symbol, of which a fair share must be in use.
func suitsMasks(d *DFA) (width int, ok bool) {
	const entriesPerTransition, leastEntries = 8, 256
	if len(d.tags) > maskSize || len(d.targets) > inNearCache {
		return 0, false
	}
	highest := Symbol(0)
	for _, on := range d.symbols {
		highest = max(highest, on)
	}
	return int(highest) + 1, int64(len(d.tags))*(int64(highest)+1) <= leastEntries+entriesPerTransition*int64(len(d.targets))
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
