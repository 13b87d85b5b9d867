package dfamin

import (
	"slices"

	"github.com/dfamin/dfamin/internal/hashing"
)

// withoutEpsilons returns an NFA for the language of n without epsilon transitions.
// The tags of n must be its exit tags.
//
// Each state that a path can rest in gets the transitions and the lowest tag of its
// epsilon closure. Done plainly, that is quadratic on a chain such as (a?){n}. But a
// state accepts all that its epsilon descendants do, so of the targets for one symbol
// only the topmost are kept; and the closure of a finished state is not searched again.
func withoutEpsilons(limit *budget, n *NFA) *NFA {
	states := n.NumStates()
	f := n.epsilons.depthFirst(limit.j, states)
	forward := forwarding(n, f.postorder)
	out := &NFA{entry: make([]Tag, states), exit: make([]Tag, states)}
	rests := make([]bool, states)
	for _, t := range n.moves.targets {
		rests[forward[t]] = true
	}
	for q, tag := range n.entry {
		if tag != Reject {
			rests[forward[q]], out.entry[f.number[forward[q]]] = true, tag
		}
	}

	var edges edgeList
	var pool hashing.Pool[uint64]
	var row []uint64 // symbols with targets, which have their new numbers
	var stack []State
	finished, rowOf := make([]bool, states), make([][]uint64, states)
	seenBy := slices.Repeat([]State{NoState}, states)
	for _, q := range f.postorder {
		if !rests[q] {
			continue
		}
		tag := Reject
		for row, stack = row[:0], append(stack, q); len(stack) > 0; {
			p := stack[len(stack)-1]
			stack = stack[:len(stack)-1]
			limit.spend(4)
			if seenBy[p] == q {
				continue
			}
			if seenBy[p] = q; finished[p] {
				row, tag = append(row, rowOf[p]...), Union(tag, out.exit[f.number[p]])
				continue
			}
			symbols, targets := n.moves.row(p)
			for i, t := range targets {
				row = append(row, hashing.Pack(symbols[i], f.number[forward[t]]))
			}
			tag, stack = Union(tag, n.exit[p]), append(stack, n.epsilons.successors(p)...)
		}
		limit.spend(16 * len(row))
		slices.Sort(row)
		kept := row[:0]
		for _, move := range row {
			on, to := Symbol(move>>32), State(move)
			if last := len(kept) - 1; last < 0 || Symbol(kept[last]>>32) != on || to >= f.end[State(kept[last])] {
				kept = append(kept, move)
				edges.Add(edge{f.number[q], on, to})
			}
		}
		limit.store(8 * len(kept))
		finished[q], rowOf[q], out.exit[f.number[q]] = true, pool.Clone(kept), tag
	}
	out.moves = edges.bySource(limit.j, states)
	return out
}

// forwarding returns, for each state, where it ends up if states that only pass on to one
// other are skipped. It takes the states in postorder of the epsilon transitions.
func forwarding(n *NFA, postorder []State) []State {
	forward := identity[State](n.NumStates())
	for _, q := range postorder {
		if next := n.epsilons.successors(q); len(next) == 1 && n.exit[q] == Reject && len(n.moves.successors(q)) == 0 {
			forward[q] = forward[next[0]]
		}
	}
	return forward
}
