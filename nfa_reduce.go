package dfamin

import (
	"slices"

	"github.com/dfamin/dfamin/internal/work"
)

// reduce returns an NFA for the language of n with no epsilon transitions, no
// useless states, and no two states that plainly have the same future or the same
// past. Its rows are sorted. The symbols of n must be small, and if it has entry tags
// it must have no epsilon transitions, as a reversed DFA has none.
//
// Merging by the past turns a list of keywords into a trie, and the loops at the
// heads of many patterns into one, so that no subset holds a state for each.
func (n *NFA) reduce(limit *budget) *NFA {
	j := limit.j
	if len(n.epsilons.targets) > 0 {
		n = withoutEpsilons(limit, n)
	}
	n = n.trim(j)
	in := n.moves.transpose(j, n.NumStates(), nil)
	n = n.merge(j, bisimilar(j, &in, n.exit))
	return n.merge(j, bisimilar(j, &n.moves, n.entry))
}

// trim returns n without the states that lie on no accepting path.
func (n *NFA) trim(j *work.Job) *NFA {
	reached, live := n.reached(j), n.reverse(j).reached(j)
	leader := make([]State, len(live))
	for q := range leader {
		if leader[q] = State(q); !reached[q] || !live[q] {
			leader[q] = NoState
		}
	}
	return n.merge(j, leader)
}

// reached reports which states of an NFA without epsilon transitions can be reached.
func (n *NFA) reached(j *work.Job) []bool {
	seen := make([]bool, n.NumStates())
	var stack []State
	for q, tag := range n.entry {
		if tag != Reject {
			seen[q], stack = true, append(stack, State(q))
		}
	}
	for len(stack) > 0 {
		targets := n.moves.successors(stack[len(stack)-1])
		stack = stack[:len(stack)-1]
		j.Spend(len(targets))
		for _, t := range targets {
			if !seen[t] {
				seen[t], stack = true, append(stack, t)
			}
		}
	}
	return seen
}

// merge returns n with each state q merged into leader[q], or dropped if that is
// NoState. Rows are sorted and have no repeats.
func (n *NFA) merge(j *work.Job, leader []State) *NFA {
	out := new(NFA)
	number := slices.Repeat([]State{NoState}, len(leader)) // by leader
	for q, p := range leader {
		if p == NoState {
			continue
		}
		if number[p] == NoState {
			number[p], out.entry, out.exit = State(len(out.entry)), append(out.entry, Reject), append(out.exit, Reject)
		}
		c := number[p]
		out.entry[c], out.exit[c] = Union(out.entry[c], n.entry[q]), Union(out.exit[c], n.exit[q])
	}
	var edges edgeList
	for q, p := range leader {
		symbols, targets := n.moves.row(State(q))
		j.Spend(4 * len(targets))
		for i, t := range targets {
			if p != NoState && leader[t] != NoState {
				edges.Add(edge{number[p], symbols[i], number[leader[t]]})
			}
		}
	}
	out.moves = edges.bySource(j, len(out.entry))
	out.moves.sortRows(j)
	return out
}

// sortRows sorts each row by symbol and then by target, and drops repeats.
func (r *rows) sortRows(j *work.Job) {
	var scratch []int64
	m := int32(0) // the rows before q now end here
	for q := range State(len(r.first) - 1) {
		symbols, targets := r.row(q)
		j.Spend(8 * len(targets))
		scratch, r.first[q] = sortRow(symbols, targets, scratch), m
		for i, on := range symbols {
			if i == 0 || on != r.symbols[m-1] || targets[i] != r.targets[m-1] {
				r.symbols[m], r.targets[m] = on, targets[i]
				m++
			}
		}
	}
	r.first[len(r.first)-1] = m
	r.symbols, r.targets = r.symbols[:m], r.targets[:m]
}

// bisimilar returns a leader for each state, given the transitions into each. States
// with one leader have the same key, and each symbol takes them into the same classes.
//
// Hopcroft's refinement finds them, except that in an NFA a state can go into both
// halves of a block, so the smaller does not stand for the larger. It is therefore
// repeated until it splits nothing. That seldom takes five sweeps; if it takes many,
// nothing is merged.
func bisimilar(j *work.Job, in *rows, keys []Tag) []State {
	const sweeps = 16
	blocks, limit := newPartition[State](j, keys), in.symbolLimit()
	for range sweeps {
		before := blocks.count()
		refineBy(j, *in, limit, &blocks, identity[int32](int(before)))
		if blocks.count() == before {
			return blocks.leaders()
		}
	}
	return identity[State](len(keys))
}

func identity[E ~int32](n int) []E {
	numbers := make([]E, n)
	for i := range numbers {
		numbers[i] = E(i)
	}
	return numbers
}
