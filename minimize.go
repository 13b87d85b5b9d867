package dfamin

import (
	"context"
	"slices"

	"github.com/dfamin/dfamin/internal/work"
)

// A Minimizer is an algorithm that minimizes DFAs. Those of this package are
// small values, ready as zero values and safe for concurrent use.
type Minimizer interface {
	// Name returns the algorithm's name in lower case, such as "hopcroft".
	Name() string

	// Minimize returns a DFA with the fewest states that gives every word
	// the tag that d gives it.
	//
	// The minimizers of this package all return the canonical form: no
	// unreachable or dead state, and states numbered breadth-first from
	// start state 0 by ascending symbol. Their results are therefore Equal.
	// The empty language is one rejecting state without transitions. They
	// notice that ctx is done, and return ctx.Err(), within about 50 ms. Past
	// a few million states, single steps such as an allocation take longer.
	Minimize(ctx context.Context, d *DFA) (*DFA, error)
}

// Minimize returns the minimal DFA of d, in the canonical form that [Minimizer]
// describes. It is [Auto] without a context, so it cannot fail, and takes
// O(m log n) time for n states and m transitions.
func Minimize(d *DFA) *DFA {
	d, _ = Auto{}.Minimize(context.Background(), d)
	return d
}

// Algorithms returns one of each minimizer that takes any DFA, as zero values.
// That leaves out [Revuz], which takes only acyclic ones.
func Algorithms() []Minimizer {
	return []Minimizer{
		Auto{}, Valmari{}, Hopcroft{}, Moore{}, ParallelMoore{},
		TableFilling{}, Brzozowski{}, WatsonDaciuk{},
	}
}

// A classifier is the heart of an algorithm. It returns a leader for each state:
// a state equivalent to it, and the same one for all that are.
//
// No transition of the DFA leads into a dead state, or else none is missing. Either way,
// a missing transition never has to be compared with one into a dead state.
type classifier func(j *work.Job, d *DFA) (leader []State)

// trimFirst is the path that data takes: trim, classify, quotient.
func trimFirst(j *work.Job, d *DFA, classify classifier) (_ *DFA, err error) {
	defer work.Catch(&err)
	d = trim(j, d)
	if leader := classify(j, d); !isIdentity(leader) {
		d = byFirstMembers(j, d, leader, NoState).run(j)
	}
	return d, nil
}

// mergeFirst gives the same result, but leaves what it can of the trimming until
// the end, when the DFA may be far smaller. It suits an algorithm that is so
// fast that trimming shows, and that unreachable states cannot slow down much.
func mergeFirst(j *work.Job, d *DFA, classify classifier) (_ *DFA, err error) {
	defer work.Catch(&err)
	d = d.explicit()
	if isMostlyUnreachable(j, d) {
		d = reachable(j, d)
	}
	if !d.uniform() {
		d = withoutDead(j, d)
	}
	leader := classify(j, d)
	return quotient(j, d, leader, deadClass(j, d, leader)), nil
}

// isMostlyUnreachable reports whether the reachable part of d is so much smaller than the rest
// that classifying the rest in vain would show.
func isMostlyUnreachable(j *work.Job, d *DFA) bool {
	const farLarger = 8
	const worthAsking = 128 // states; fewer are classified in a few microseconds
	few := len(d.tags) / farLarger
	return few > min(worthAsking, j.CacheSize) && len(breadthFirst(j, d, nil, NoState, few)) < few
}

// deadClass returns the leader of the dead states, given a classifier's result, or NoState.
// Their class is the one that rejects and cannot be left.
func deadClass(j *work.Job, d *DFA, leader []State) State {
	for q, p := range leader {
		if j.Spend(1); p == State(q) && d.tags[p] == Reject && !slices.ContainsFunc(d.successors(p), func(t State) bool { return leader[t] != p }) {
			return p
		}
	}
	return NoState
}
