package dfamin

import (
	"context"

	"github.com/dfamin/dfamin/internal/work"
)

// Auto takes the fastest route for its input, and is the one to use unless you
// want a particular algorithm. [Minimize] calls it.
//
// It merges like symbols, guesses the classes of states from 64-bit fingerprints, and
// checks the guess exactly. Where it was too coarse, or the DFA is tiny, Hopcroft's algorithm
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

// minimize is Auto as a step of a job.
//
// Why the result is right. The steps before classify keep the language, classify returns exactly
// the classes of equivalent states, and the quotient by those is the canonical minimal DFA.
// Each question in auto_choices.go picks between two ways that are both right.
func minimize(j *work.Job, d *DFA) *DFA {
	j.Poll()
	d = mostlyReachable(j, d.explicit())
	d = withFewTransitions(j, d)
	if isScattered(d) {
		d = reachable(j, d) // numbers the states along their paths
	}
	leader, dead := classify(j, d)
	return quotient(j, d, leader, dead)
}

// withFewTransitions returns a DFA that stores less than d, if that is worth a copy. Each state
// keeps its number and its language.
func withFewTransitions(j *work.Job, d *DFA) *DFA {
	if length := len(d.targets) / len(d.tags); length >= longRow {
		d = d.narrowedTo(j, length-length/leastGain)
	}
	if sink := mainSink(d); sink != NoState {
		d = withoutEdgesInto(j, d, func(q State) bool { return q == sink })
	}
	return d
}

// classify takes any DFA. It returns a leader for each state, the same just for equivalent
// ones, and the leader of the dead states or NoState.
func classify(j *work.Job, d *DFA) (leader []State, dead State) {
	if width, ok := suitsMasks(d); ok {
		return refineTiny(d, width)
	}
	if suitsSearch(j, d) {
		return searchAndRefine(j, d)
	}
	if !d.uniform() { // or else no transition is missing, and dead states are a class like any other
		d = withoutEdgesIntoDead(j, d)
	}
	leader = guessClasses(j, d)
	return leader, deadClass(j, d, leader)
}

// guessClasses returns the leaders of a DFA in which no transition leads into a dead state, or
// none is missing. There, equivalent states have the same tag and symbols, and equivalent
// successors. Each step below hashes only such things, so its groups are never too fine. If
// they are stable they are therefore the classes, and if not a sound start for Hopcroft.
func guessClasses(j *work.Job, d *DFA) []State {
	f := newFingerprints(j, d)
	defer f.release()
	if f.hashBottomUp() || f.sweepShortestWords() {
		if leader, stable := f.groupAndCheck(); stable {
			return leader
		}
	}
	f.start()
	if deep := f.spread(); deep {
		f.followOrbits()
		f.spread()
	}
	leader, stable := f.finish()
	if !stable {
		return repair(j, d, leader)
	}
	return leader
}

// repair hands an unstable guess to Hopcroft's algorithm. A group can split
// another only if some state goes into it and that state's leader does not, or
// the reverse. Only such groups start as splitters, so a guess that is nearly
// right is cheap to finish.
func repair(j *work.Job, d *DFA, leader []State) []State {
	splits := make([]bool, len(leader)) // by leader
	rows := &view{DFA: d}
	for q, p := range leader {
		q := State(q)
		j.Spend(len(d.successors(q)))
		if p == q || d.sameSignature(leader, p, q) {
			continue
		}
		if d.tags[p] != d.tags[q] {
			return hopcroftClasses(j, d) // a hash collision that no splitter would mend
		}
		mergeRows(rows, p, rows, q, func(_ Symbol, s, t State) bool {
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
