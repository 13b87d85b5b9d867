package dfamin

import (
	"slices"

	"github.com/dfamin/dfamin/internal/arrays"
	"github.com/dfamin/dfamin/internal/hashing"
	"github.com/dfamin/dfamin/internal/work"
)

// reduce returns an NFA for the language of n with no epsilon transitions, no useless
// states, no two states that are bisimilar, forward or backward, and no two
// equivalent symbols. Its rows are sorted, and its symbols are the columns of the alphabet that
// comes with it. The symbols of n must be small, and if it has entry tags it must have no
// epsilon transitions, as a reversed DFA has none.
//
// Merging backward, by the past, turns a list of keywords into a trie, and the loops at the
// heads of many patterns into one, so that no subset holds a state for each. Merging
// forward joins the tails that a pattern repeats, and shows more symbols to be equivalent.
func (n *NFA) reduce(budget *budget) (*NFA, *alphabet) {
	j := budget.Job
	if n.hasEpsilons() {
		n = withoutEpsilons(budget, n) // which numbers the states along their chains
	} else {
		n = n.breadthFirst(j)
	}
	n = n.trim(j).mergeBisimilar(j)
	return n.overColumns(j, n.isWorthNarrowing(j))
}

// reduced is reduce for an NFA with any symbols, which it keeps.
func (n *NFA) reduced(budget *budget) *NFA {
	n, outer := n.overColumns(budget.Job, false)
	n, inner := n.reduce(budget)
	n.alphabet = outer.then(inner)
	return n
}

// breadthFirst returns the reachable part of n, numbered breadth-first. States that come
// together in subsets then share their pages of bits, however the input was numbered.
func (n *NFA) breadthFirst(j *work.Job) *NFA {
	order := n.reached(j)
	leader := slices.Repeat([]State{NoState}, n.NumStates())
	for _, q := range order {
		leader[q] = q
	}
	return n.merge(j, order, leader)
}

// mergeBisimilar merges the states that are bisimilar forward, and then those that are so backward.
func (n *NFA) mergeBisimilar(j *work.Job) *NFA {
	in := n.moves.transpose(j, n.NumStates())
	n = n.merge(j, arrays.Identity[State](n.NumStates()), bisimilar(j, in, n.exit))
	out := incoming{n.moves.first, n.moves.columns, n.moves.targets} // those of the reversal
	return n.merge(j, arrays.Identity[State](n.NumStates()), bisimilar(j, &out, n.entry))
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
			seen[q] = true
			queue = append(queue, State(q))
		}
	}
	for i := 0; i < len(queue); i++ {
		targets := n.moves.successors(queue[i])
		j.Spend(1 + len(targets))
		for _, t := range targets {
			if !seen[t] {
				seen[t] = true
				queue = append(queue, t)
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
			number[p] = State(len(out.entry))
			out.entry = append(out.entry, Reject)
			out.exit = append(out.exit, Reject)
		}
		c := number[p]
		out.entry[c] = lowerTag(out.entry[c], n.entry[q])
		out.exit[c] = lowerTag(out.exit[c], n.exit[q])
	}
	var edges edgeList
	for q, p := range leader {
		columns, targets := n.moves.row(State(q))
		j.Spend(1 + 4*len(targets))
		for i, t := range targets {
			if p != NoState && leader[t] != NoState {
				edges.Add(edge{number[p], columns[i], number[leader[t]]})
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
func bisimilar(j *work.Job, in *incoming, keys []Tag) []State {
	const sweeps = 16
	blocks := newPartition[State](j, keys)
	for range sweeps {
		before := blocks.count()
		refine(j, in, &blocks, arrays.Identity[int32](int(before)))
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
func withoutEpsilons(budget *budget, n *NFA) *NFA {
	states := n.NumStates()
	c := closures{budget: budget, nfa: n, forest: n.epsilons.depthFirst(budget.Job, states)}
	c.forward = forwarding(n, c.postorder)
	c.finished = make([]closure, states)
	c.seenBy = slices.Repeat([]State{NoState}, states)

	// The states get the numbers of the forest.
	out := &NFA{entry: make([]Tag, states), exit: make([]Tag, states)}
	rests := make([]bool, states)
	for _, t := range n.moves.targets {
		rests[c.forward[t]] = true
	}
	for q, tag := range n.entry {
		if tag != Reject {
			rests[c.forward[q]] = true
			out.entry[c.number[c.forward[q]]] = tag
		}
	}
	var edges edgeList
	for _, q := range c.postorder {
		if !rests[q] {
			continue
		}
		c.finish(q)
		out.exit[c.number[q]] = c.finished[q].tag
		for _, move := range c.finished[q].moves {
			on, to := arrays.Unpack[Symbol, State](move)
			edges.Add(edge{c.number[q], on, to})
		}
	}
	out.moves = edges.bySource(budget.Job, states)
	return out
}

// closures is the state of withoutEpsilons.
type closures struct {
	budget  *budget
	nfa     *NFA
	forest  // of the epsilon transitions
	forward []State

	finished []closure // by state
	pool     hashing.Pool[uint64]

	seenBy []State // by state: the latest whose closure has it
	stack  []State
	moves  []uint64
}

// A closure is what the states that epsilon transitions reach from one state can do.
type closure struct {
	known bool
	tag   Tag
	moves []uint64 // symbols packed with targets, which have the numbers of the forest
}

// finish finds the closure of q.
func (c *closures) finish(q State) {
	const visitSteps, sortSteps = 4, 16
	tag := Reject
	moves := c.moves[:0]
	c.stack = append(c.stack, q)
	for len(c.stack) > 0 {
		p := arrays.Pop(&c.stack)
		c.budget.Spend(visitSteps)
		if c.seenBy[p] == q {
			continue
		}
		c.seenBy[p] = q
		if done := &c.finished[p]; done.known {
			tag = lowerTag(tag, done.tag)
			moves = append(moves, done.moves...)
			continue
		}
		tag = lowerTag(tag, c.nfa.exit[p])
		columns, targets := c.nfa.moves.row(p)
		for i, t := range targets {
			moves = append(moves, arrays.Pack(columns[i], c.number[c.forward[t]]))
		}
		c.stack = append(c.stack, c.nfa.epsilons.successors(p)...)
	}
	c.moves = moves
	c.budget.Spend(sortSteps * len(moves))
	moves = c.topmost(moves)
	c.budget.Store(edgeWords * len(moves))
	c.finished[q] = closure{true, tag, c.pool.Clone(moves)}
}

// topmost sorts some moves, and drops each whose target descends from that of another on its symbol.
func (c *closures) topmost(moves []uint64) []uint64 {
	slices.Sort(moves)
	kept := moves[:0]
	lastOn, lastTo := noColumn, NoState
	for _, move := range moves {
		on, to := arrays.Unpack[Symbol, State](move)
		if on != lastOn || to >= c.end[lastTo] {
			kept = append(kept, move)
			lastOn, lastTo = on, to
		}
	}
	return kept
}

// forwarding returns, for each state, where it ends up if states that only pass on to one
// other are skipped. It takes the states in postorder of the epsilon transitions.
func forwarding(n *NFA, postorder []State) []State {
	forward := arrays.Identity[State](n.NumStates())
	for _, q := range postorder {
		next := n.epsilons.successors(q)
		if len(next) == 1 && n.exit[q] == Reject && len(n.moves.successors(q)) == 0 {
			forward[q] = forward[next[0]]
		}
	}
	return forward
}
