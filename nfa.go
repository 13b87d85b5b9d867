package dfamin

import (
	"context"
	"slices"

	"github.com/dfamin/dfamin/internal/work"
)

// An NFA is a nondeterministic finite automaton. It may have several start
// states, several targets for a state and a symbol, and epsilon transitions. It
// gives a word the lowest accepting tag among all the paths that read it, or
// [Reject] if none accepts.
//
// Make one with [Builder.NFA] or [DFA.Reverse]. An NFA is immutable and safe for
// concurrent use. The zero value has no states and accepts nothing.
type NFA struct {
	moves, epsilons rows      // in no order within a row
	alphabet        *alphabet // the symbols of the columns of moves

	// A path accepts if its first state has an entry tag and its last state an
	// exit tag. One of the two slices holds only Accept and Reject, and the
	// other one has the tag of the path. Reversal swaps them, and so keeps tags.
	entry, exit []Tag
}

// acceptOnly returns n tags, Accept for the given states and Reject for the rest.
func acceptOnly(n int, states ...State) []Tag {
	tags := make([]Tag, n)
	for _, q := range states {
		tags[q] = Accept
	}
	return tags
}

// NumStates returns the number of states.
func (n *NFA) NumStates() int { return len(n.entry) }

// hasEntryTags reports whether n's tags are at its starts, as only a reversed DFA's can be.
func (n *NFA) hasEntryTags() bool {
	return slices.ContainsFunc(n.entry, func(t Tag) bool { return t != Reject && t != Accept })
}

// Reverse returns an NFA that gives each word the tag that d gives to the word
// read backward. It takes linear time.
func (d *DFA) Reverse() *NFA { return d.asNFA().reverse(work.Unstoppable()) }

func (d *DFA) asNFA() *NFA {
	d = d.explicit()
	return &NFA{moves: d.rows, alphabet: d.alphabet, entry: acceptOnly(len(d.tags), d.start), exit: d.tags}
}

func (n *NFA) reverse(j *work.Job) *NFA {
	states := n.NumStates()
	r := &NFA{moves: n.moves.transpose(j, states, nil), alphabet: n.alphabet, entry: n.exit, exit: n.entry}
	if len(n.epsilons.targets) > 0 {
		r.epsilons = n.epsilons.transpose(j, states, nil)
	}
	return r
}

// Determinize returns a DFA that tags every word as n does, by the subset
// construction. Of the accepting tags in a subset the lowest wins. The result is
// numbered breadth-first and has no state for the empty subset, but it is not
// minimized; if that is what you want, [NFA.Minimize] is far less likely to blow up.
//
// The result can be exponentially larger than n, so Determinize fails with
// a [*LimitError] rather than make more than maxStates states. Zero or less means
// 2²⁰. Large subsets and many classes of symbols count too: for each state allowed,
// and for no fewer than 2²⁰, it may store 256 bytes and follow 256 transitions. At the
// default an exploding input fails within seconds, and 1 GiB more than n takes.
// It also fails if ctx is done.
func (n *NFA) Determinize(ctx context.Context, maxStates int) (d *DFA, err error) {
	defer work.Catch(&err)
	limit := newBudget(work.New(ctx, 1), maxStates, subsetStep, "the maxStates of Determinize")
	n, columns := n.overColumns(limit.j, n.isWorthNarrowing())
	return determinize(&limit, n, limit.admit).over(columns), nil
}

// asDFA returns n as a DFA, if it is plainly one.
func (n *NFA) asDFA() (d *DFA, ok bool) {
	start := slices.IndexFunc(n.entry, isAccepting)
	if start < 0 || n.entry[start] != Accept || slices.ContainsFunc(n.entry[start+1:], isAccepting) ||
		len(n.epsilons.targets) > 0 || !n.moves.isAscending(n.NumStates()) {
		return nil, false
	}
	d = newDFA(n.moves, n.alphabet, State(start), n.exit)
	d.compact()
	return d, true
}
