package dfamin

import (
	"context"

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

// minimize is Auto as a step of another job.
func minimize(j *work.Job, d *DFA) *DFA {
	d, err := mergeFirst(j, d, autoClasses)
	if err != nil {
		work.Abort(err)
	}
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
// The DFA has no dead state, or else is uniform. Either way, a missing transition
// never has to be compared with one into a dead state.
type classifier func(j *work.Job, d *DFA) (leader []State)

// trimFirst is the path that data takes: trim, classify, quotient.
func trimFirst(j *work.Job, d *DFA, classify classifier) (_ *DFA, err error) {
	defer work.Catch(&err)
	d = trim(j, d)
	if leader := classify(j, d); !isIdentity(leader) {
		d = quotient(j, d, leader)
	}
	return d, nil
}

// mergeFirst gives the same result, but leaves what it can of the trimming until
// the end, when the DFA may be far smaller. It suits the algorithms that are so
// fast that trimming shows, and that unreachable states cannot slow down much.
func mergeFirst(j *work.Job, d *DFA, classify classifier) (_ *DFA, err error) {
	defer work.Catch(&err)
	d = d.explicit()
	if few := len(d.tags) / 8; few > searchBatch && len(breadthFirst(j, d, nil, few)) < few {
		d = reachable(j, d) // most of it would be classified in vain
	}
	complete := d.uniform()
	if !complete {
		d = withoutDead(j, d)
	}
	d = quotient(j, d, classify(j, d))
	if complete && int(d.firstSink()) < len(d.tags) { // all dead states have merged into that one
		d = withoutDead(j, d)
	}
	return d, nil
}
