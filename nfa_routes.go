package dfamin

import (
	"slices"

	"github.com/dfamin/dfamin/internal/hashing"
)

// The routes from a reduced NFA to a DFA. nfa_minimize.go says when each is tried.

// fewSubsets is the subset construction, but only for as long as it takes on a keyword list
// or a chain. Reduced, those are nearly deterministic, and may be too large for a simulation.
// It takes so many steps for each entry of their table, with a column for the work on each state.
func fewSubsets(limit *budget, n *NFA, stepsPerEntry int64) *DFA {
	limit.steps = min(limit.steps, stepsPerEntry*int64(n.NumStates())*int64(1+n.moves.symbolLimit()))
	return subsets(limit, n, nil, limit.admitSubset)
}

func prunedSubsets(limit *budget, n *NFA, below preorder) *DFA {
	return subsets(limit, n, newSimulation(limit, below), limit.admitSubset)
}

func guessWhole(limit *budget, n *NFA, below preorder) *DFA {
	return guessAndProve(limit, n, newSimulation(limit, below), false)
}

func guessThin(limit *budget, n *NFA, below preorder) *DFA {
	return guessAndProve(limit, n, newSimulation(limit, below), true)
}

// subsets is the subset construction for a reduced NFA, on sets of bits. If sim is not nil,
// it prunes each subset. It calls admit with the number of each new state.
func subsets(limit *budget, n *NFA, sim *simulation, admit func(q int)) *DFA {
	forward, finals := newStepper(limit, &n.moves, n.NumStates()), newBitSet(n.NumStates())
	finals.add(setWhere(n.exit, isAccepting))
	var known hashing.Slices[stateSet, block]
	stateOf := func(set stateSet) State {
		if sim != nil {
			set, _ = sim.prune(set)
		}
		q, fresh := known.Intern(limit.j, set)
		if limit.spend(lookupSteps + len(set)); fresh {
			admit(q)
			limit.store(2*len(set) + keyWords)
		}
		return State(q)
	}
	var out rowWriter
	var scratch stateSet
	stateOf(n.starts())
	for from := 0; from < known.Keys.Len(); from++ {
		for _, move := range forward.step(known.Keys.At(from)) {
			out.add(limit, move.on, stateOf(move.to))
		}
		scratch = append(scratch[:0], known.Keys.At(from)...)
		out.endRow(n.lowestTag(finals.filter(scratch, true)))
	}
	return out.dfa()
}

// backward is Brzozowski's algorithm for a reduced NFA, but minimizes between the two
// passes. The second makes just the states of the result, so they count against its limit.
//
// To keep tags, the reversal begins with one more state, which reads a symbol of its own
// for each tag, into the states that accept with that tag or a lower one.
func backward(limit *budget, n *NFA, _ preorder) *DFA {
	j, start, tags := limit.j, State(n.NumStates()), n.acceptingTags()
	firstMark := Symbol(n.moves.symbolLimit())
	var edges edgeList
	for i, test := range tagTests(limit, n) {
		limit.store(8 * test.size())
		for q := range test.all() {
			edges.Add(edge{start, firstMark + Symbol(i), q})
		}
	}
	for q := range start {
		symbols, targets := n.moves.row(q)
		j.Spend(1 + len(targets))
		for i, t := range targets {
			edges.Add(edge{t, symbols[i], q})
		}
	}
	reversal := &NFA{moves: edges.bySource(j, int(start)+1), entry: acceptOnly(int(start)+1, start), exit: append(slices.Clip(n.entry), Reject)}

	memory := limit.words
	d := minimize(j, subsets(limit, reversal, nil, limit.admitSubset))
	limit.words = memory // the first pass's is free again

	n = d.asNFA().reverse(j)
	n.exit = make([]Tag, len(d.tags))
	for mark, q := range d.Transitions(d.start) {
		n.exit[q] = Union(n.exit[q], tags[mark-firstMark])
	}
	return subsets(limit, n.trim(j), nil, limit.admit).over(d.alphabet)
}
