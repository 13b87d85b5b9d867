package workload

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/dfamin/dfamin"
)

// An Automaton is a workload in a plain form that owes nothing to the library,
// so that filling a Builder from it can be timed too.
type Automaton struct {
	arcs [][]arc
	tags []dfamin.Tag
}

type arc struct {
	on dfamin.Symbol
	to dfamin.State
}

func sized(n int) *Automaton { return &Automaton{make([][]arc, n), make([]dfamin.Tag, n)} }

func acceptIf(final bool) dfamin.Tag {
	if final {
		return dfamin.Accept
	}
	return dfamin.Reject
}

// explore returns the automaton of all that can be reached from start, numbered
// breadth-first. The function visit adds the arcs of a state and returns its tag.
func explore[K comparable](start K, visit func(q K, add func(on int, to K)) dfamin.Tag) *Automaton {
	step := func(q K, add func(lo, hi dfamin.Symbol, to K)) dfamin.Tag {
		return visit(q, func(on int, to K) { add(dfamin.Symbol(on), dfamin.Symbol(on), to) })
	}
	d, _, err := dfamin.Explore(context.Background(), start, step, math.MaxInt32)
	if err != nil {
		panic(err) // every shape is deterministic
	}
	return fromDFA(d, d.NumStates(), 0)
}

// fromDFA returns the first n states of d, whose start must be 0, with shift added to
// each symbol. An arc to any other state leads to the number n.
func fromDFA(d *dfamin.DFA, n, shift int) *Automaton {
	a := sized(n)
	for q := range a.arcs {
		a.tags[q] = d.Tag(dfamin.State(q))
		for on, to := range d.Transitions(dfamin.State(q)) {
			a.add(q, int(on)+shift, min(int(to), n))
		}
	}
	return a
}

func (a *Automaton) add(from, on, to int) {
	a.arcs[from] = append(a.arcs[from], arc{dfamin.Symbol(on), dfamin.State(to)})
}

// find returns the index of the arc of q on a symbol, or -1.
func (a *Automaton) find(q, on int) int {
	return slices.IndexFunc(a.arcs[q], func(t arc) bool { return int(t.on) == on })
}

// reachable returns the states that can be reached from 0, in their old order,
// with their arcs sorted.
func (a *Automaton) reachable() *Automaton {
	seen := make([]bool, len(a.arcs))
	seen[0] = true
	for queue := []dfamin.State{0}; len(queue) > 0; queue = queue[1:] {
		for _, t := range a.arcs[queue[0]] {
			if !seen[t.to] {
				seen[t.to], queue = true, append(queue, t.to)
			}
		}
	}
	number, n, m := make([]dfamin.State, len(seen)), 0, 0
	for q, ok := range seen {
		if ok {
			number[q], n, m = dfamin.State(n), n+1, m+len(a.arcs[q])
		}
	}
	r, all := sized(n), make([]arc, 0, m)
	for q, ok := range seen {
		if ok {
			for _, t := range a.arcs[q] {
				all = append(all, arc{t.on, number[t.to]})
			}
			row := all[len(all)-len(a.arcs[q]):]
			slices.SortFunc(row, func(x, y arc) int { return cmp.Compare(x.on, y.on) })
			r.arcs[number[q]], r.tags[number[q]] = row, a.tags[q]
		}
	}
	return r
}

// DFA fills a Builder with the automaton, and builds it.
func (a *Automaton) DFA() *dfamin.DFA {
	var b dfamin.Builder
	for q, row := range a.arcs {
		for _, t := range row {
			b.AddTransition(dfamin.State(q), t.on, t.to)
		}
		if a.tags[q] != dfamin.Reject {
			b.SetTag(dfamin.State(q), a.tags[q])
		}
	}
	d, err := b.DFA()
	if err != nil {
		panic(err) // every shape is deterministic
	}
	return d
}
