package dfamin

import (
	"slices"

	"github.com/dfamin/dfamin/internal/work"
)

// A visit is a state on the path of a depth-first search.
type visit struct {
	q    State
	done int32 // how many of its transitions have been followed
}

// A forest is a depth-first search through all states.
type forest struct {
	number    []State // of each state, in preorder
	end       []State // by number i: the numbers of its descendants are i+1 to end[i]-1
	postorder []State
}

func (r *rows) depthFirst(j *work.Job, n int) forest {
	f := forest{slices.Repeat([]State{NoState}, n), make([]State, n), make([]State, 0, n)}
	entered := make([]bool, n)
	for _, t := range r.targets {
		entered[t] = true
	}
	var path []visit
	count := State(0)
	enter := func(q State) {
		if f.number[q] == NoState {
			f.number[q], path = count, append(path, visit{q: q})
			count++
		}
	}
	// Trees are deepest if they start at the states that nothing enters.
	for _, anyState := range []bool{false, true} {
		for root := range State(n) {
			if anyState || !entered[root] {
				enter(root)
			}
			for len(path) > 0 {
				j.Spend(4)
				top := &path[len(path)-1]
				q, next := top.q, r.successors(top.q)
				if top.done++; int(top.done) <= len(next) {
					enter(next[top.done-1])
				} else {
					path, f.end[f.number[q]], f.postorder = path[:len(path)-1], count, append(f.postorder, q)
				}
			}
		}
	}
	return f
}

// bottomUp calls finish for each of r's n states but one, which may be NoState, after all the
// others that it leads to. If it meets a cycle it stops, and reports false.
//
// The order comes from depth-first searches, started from state first and then from each one
// below it, and these must reach all. In a trie, successors have higher numbers; so from the
// last state down each search ends at once, and the whole is one pass.
func (r *rows) bottomUp(j *work.Job, n int, first, except State, finish func(State)) (acyclic bool) {
	const unseen, onPath, finished = 0, 1, 2
	marks, path := make([]uint8, n), make([]visit, 0, 32)
	if except != NoState {
		marks[except] = finished
	}
	for root := first; root >= 0; root-- {
		if marks[root] == unseen {
			marks[root], path = onPath, append(path, visit{q: root})
		}
		for len(path) > 0 {
			v := &path[len(path)-1]
			targets := r.successors(v.q)
			for int(v.done) < len(targets) && marks[targets[v.done]] == finished {
				v.done++
			}
			if int(v.done) == len(targets) {
				j.Spend(1 + len(targets))
				marks[v.q], path = finished, path[:len(path)-1]
				finish(v.q)
			} else if t := targets[v.done]; marks[t] == unseen {
				j.Spend(1)
				marks[t], path = onPath, append(path, visit{q: t})
			} else {
				return false
			}
		}
	}
	return true
}
