package dfamin

import (
	"sync"

	"github.com/dfamin/dfamin/internal/work"
)

// An Incremental is a minimization by [WatsonDaciuk] that the caller drives. Use
// it to put a DFA to work at once and shrink it in idle time. Its methods are
// safe for concurrent use. Make one with [NewIncremental].
type Incremental struct {
	mu     sync.Mutex
	search *pairSearch
}

// NewIncremental trims and pre-sorts d, in linear time, and returns a
// minimization that has merged nothing yet.
func NewIncremental(d *DFA) *Incremental {
	search, _ := startPairSearch(work.Unstoppable(), d, presortDepth) // only a context can make it fail
	return &Incremental{search: search}
}

// Step visits about budget pairs of states, at well under a microsecond each, and
// reports whether the minimization is finished. It can stop in the middle of a
// search, and the next call carries on from there. With a budget of zero or less
// it only reports.
func (inc *Incremental) Step(budget int) (done bool) {
	const slice = 4096 // Snapshot waits for the lock no longer than this
	for {
		inc.mu.Lock()
		done = inc.search.advance(min(budget, slice))
		inc.mu.Unlock()
		if done || budget <= slice {
			return done
		}
		budget -= slice
	}
}

// Snapshot returns the DFA reached so far, in linear time. It is trimmed,
// equivalent to the input, and no larger than any earlier snapshot. Once Step has
// reported true, it is the canonical minimal DFA.
func (inc *Incremental) Snapshot() *DFA {
	inc.mu.Lock()
	leader := inc.search.leaders()
	inc.mu.Unlock()
	return inc.search.snapshot(leader)
}
