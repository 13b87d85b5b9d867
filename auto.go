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
	way way

	// The rest is for byFingerprints.
	bottomUp  bool // first try hashBottomUp
	sweep     bool // or else sweepShortestWords …
	commonTag Tag  // … to a tag other than this
	rounds    roundLimits
}

type way int

const (
	byMasks way = iota // only for a DFA of at most maskSize states
	bySearch
	byFingerprints
)

// classify returns a leader for each state, the same just for equivalent ones, and the leader
// of the dead states or NoState.
func (m method) classify(j *work.Job, d *DFA) (leader []State, dead State) {
	switch m.way {
	case byMasks:
		return refineTiny(j, d)
	case bySearch:
		return searchAndRefine(j, d)
	}
	if !d.uniform() { // or else no transition is missing, and dead states are a class like any other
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

	f.start()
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
// the reverse. Only such groups start as splitters, so a guess that is nearly
// right is cheap to finish.
func repair(j *work.Job, d *DFA, leader []State) []State {
	splits := make([]bool, len(leader)) // by leader
	rows := &view{DFA: d}
	for q, p := range leader {
		q := State(q)
		j.Spend(1 + len(d.successors(q)))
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
