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
