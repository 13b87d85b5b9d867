package dfamin

import (
	"slices"

	"github.com/dfamin/dfamin/internal/arrays"
	"github.com/dfamin/dfamin/internal/hashing"
	"github.com/dfamin/dfamin/internal/work"
)

// reduce returns an NFA for the language of n with no epsilon transitions, no useless
// states, no two states that plainly have the same future or the same past, and no two
// like symbols. Its rows are sorted, and its symbols are the columns of the alphabet that
// comes with it. The symbols of n must be small, and if it has entry tags it must have no
// epsilon transitions, as a reversed DFA has none.
//
// Merging by the past turns a list of keywords into a trie, and the loops at the
// heads of many patterns into one, so that no subset holds a state for each. Merging by
// the future joins the tails that a pattern repeats, and shows more symbols to be alike.
func (n *NFA) reduce(limit *budget) (*NFA, *alphabet) {
	j := limit.j
	if len(n.epsilons.targets) == 0 {
		n = n.breadthFirst(j)
	} else {
		n = withoutEpsilons(limit, n) // which numbers the states along their chains
	}
	n = n.trim(j).mergeAlike(j)
	return n.overColumns(j, n.isWorthNarrowing())
}

// breadthFirst returns the reachable part of n, numbered breadth-first. States that come
// together in subsets then share their blocks of bits, however the input was numbered.
func (n *NFA) breadthFirst(j *work.Job) *NFA {
	order, leader := n.reached(j), slices.Repeat([]State{NoState}, n.NumStates())
	for _, q := range order {
		leader[q] = q
	}
	return n.merge(j, order, leader)
}

// mergeAlike merges the states with the same future, and then those with the same past.
func (n *NFA) mergeAlike(j *work.Job) *NFA {
	in := n.moves.transpose(j, n.NumStates(), nil)
	n = n.merge(j, arrays.Identity[State](n.NumStates()), bisimilar(j, &in, n.exit))
	return n.merge(j, arrays.Identity[State](n.NumStates()), bisimilar(j, &n.moves, n.entry))
}

// trim returns n without the states that lie on no accepting path.
func (n *NFA) trim(j *work.Job) *NFA {
	leader := slices.Repeat([]State{NoState}, n.NumStates())
	live := make([]bool, len(leader))
	for _, q := range n.reverse(j).reached(j) {
		live[q] = true
	}
	for _, q := range n.reached(j) {
		if live[q] {
			leader[q] = q
		}
	}
	return n.merge(j, arrays.Identity[State](len(leader)), leader)
}

// reached returns the states that can be reached in an NFA without epsilon transitions,
// breadth-first.
func (n *NFA) reached(j *work.Job) (queue []State) {
	seen := make([]bool, n.NumStates())
	for q, tag := range n.entry {
		if tag != Reject {
			seen[q], queue = true, append(queue, State(q))
		}
	}
	for i := 0; i < len(queue); i++ {
		targets := n.moves.successors(queue[i])
		j.Spend(1 + len(targets))
		for _, t := range targets {
			if !seen[t] {
				seen[t], queue = true, append(queue, t)
			}
		}
	}
	return queue
}

// merge returns n with each state q merged into leader[q], or dropped if that is NoState, and
// numbered in the given order. Rows are sorted and have no repeats.
func (n *NFA) merge(j *work.Job, order, leader []State) *NFA {
	out := new(NFA)
	number := slices.Repeat([]State{NoState}, len(leader)) // by leader
	for _, q := range order {
		p := leader[q]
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
		j.Spend(1 + 4*len(targets))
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
		refineBy(j, *in, limit, &blocks, arrays.Identity[int32](int(before)))
		if blocks.count() == before {
			return blocks.leaders()
		}
	}
	return arrays.Identity[State](len(keys))
}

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
	forward := arrays.Identity[State](n.NumStates())
	for _, q := range postorder {
		if next := n.epsilons.successors(q); len(next) == 1 && n.exit[q] == Reject && len(n.moves.successors(q)) == 0 {
			forward[q] = forward[next[0]]
		}
	}
	return forward
}
