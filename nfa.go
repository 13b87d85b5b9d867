package dfamin

import (
	"slices"

	"github.com/dfamin/dfamin/internal/arrays"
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
	moves, epsilons rows      // in each row, the targets of a column ascend
	alphabet        *alphabet // the symbols of the columns of moves

	// A path accepts if its first state has an entry tag and its last state an
	// exit tag. One of the two slices holds only Accept and Reject, and the
	// other one has the tag of the path. Reversal swaps them, and so keeps tags.
	entry, exit []Tag

	// An NFA that a caller holds also lists its starts, and the columns of its rows ascend.
	startStates []State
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

// size returns the number of states and stored transitions.
func (n *NFA) size() int64 {
	return int64(n.NumStates()) + int64(len(n.moves.targets)) + int64(len(n.epsilons.targets))
}

func (n *NFA) hasEpsilons() bool { return len(n.epsilons.targets) > 0 }

// hasEntryTags reports whether n's tags are at its starts, as only a reversed DFA's can be.
func (n *NFA) hasEntryTags() bool {
	return slices.ContainsFunc(n.entry, func(t Tag) bool { return t != Reject && t != Accept })
}

// Reverse returns an NFA that gives each word the tag that d gives to the word
// read backward. It takes linear time, plus a sort of the transitions into each state.
func (d *DFA) Reverse() *NFA {
	j := work.Unstoppable()
	n := d.asNFA().reverse(j)
	n.moves.sortRows(j)
	n.startStates = slices.Collect(n.starts().All())
	return n
}

func (d *DFA) asNFA() *NFA {
	d = d.explicit()
	return &NFA{moves: d.rows, alphabet: d.alphabet, entry: acceptOnly(len(d.tags), d.start), exit: d.tags}
}

func (n *NFA) reverse(j *work.Job) *NFA {
	r := &NFA{alphabet: n.alphabet, entry: n.exit, exit: n.entry}
	r.moves = n.moves.transpose(j, n.NumStates()).reversed()
	if n.hasEpsilons() {
		r.epsilons = n.epsilons.transpose(j, n.NumStates()).reversed()
	}
	return r
}

// asDFA returns n as a DFA, if it is one as it is stored.
func (n *NFA) asDFA() (d *DFA, ok bool) {
	start := slices.IndexFunc(n.entry, isAccepting)
	hasOneStart := start >= 0 && n.entry[start] == Accept && !slices.ContainsFunc(n.entry[start+1:], isAccepting)
	if !hasOneStart || n.hasEpsilons() || !n.moves.isAscending(n.NumStates()) {
		return nil, false
	}
	d = newDFA(n.moves, n.alphabet, State(start), n.exit)
	d.compact()
	return d, true
}

func isAccepting(t Tag) bool { return t != Reject }

// acceptingTags returns the different accepting tags, ascending.
func (n *NFA) acceptingTags() []Tag {
	tags := slices.DeleteFunc(slices.Clone(n.exit), func(t Tag) bool { return t == Reject })
	slices.Sort(tags)
	return slices.Compact(tags)
}

// isWorthNarrowing reports whether to merge equivalent symbols. With few symbols or transitions
// that would cost more than it saves. On short rows it costs as much as the subset construction,
// but there a quick count shows what it would save.
func (n *NFA) isWorthNarrowing(j *work.Job) bool {
	const fewSymbols, fewTransitions = 4, 128
	m := len(n.moves.targets)
	if m <= fewTransitions || n.moves.highestColumn() < fewSymbols {
		return false
	}
	if m/n.NumStates() >= longRow {
		return true
	}
	classes, symbols := n.moves.countSymbolClasses(j, n.NumStates())
	return classes < symbols && classes <= worthwhileClasses(symbols)
}

// overColumns returns n with no alphabet, and the alphabet that its symbols are the columns of.
// They are small. If narrow is set, no two have the same transitions.
func (n *NFA) overColumns(j *work.Job, narrow bool) (*NFA, *alphabet) {
	bare := &NFA{moves: n.moves, epsilons: n.epsilons, entry: n.entry, exit: n.exit}
	if !narrow && arrays.IsSmall(arrays.MaxUnsigned(n.moves.columns), len(n.moves.targets)) {
		return bare, n.alphabet
	}
	var classes *alphabet
	bare.moves, classes = n.moves.narrow(j, n.NumStates(), maxCount)
	return bare, n.alphabet.then(classes)
}

// withAlphabet returns an NFA like n whose alphabet is not nil.
func (n *NFA) withAlphabet(j *work.Job) *NFA {
	if n.alphabet != nil {
		return n
	}
	n, classes := n.overColumns(j, true)
	n.alphabet = classes
	return n
}
