package workload

import (
	"bufio"
	"cmp"
	"fmt"
	"io"
	"slices"

	"github.com/dfamin/dfamin"
)

// An Automaton is a workload in a plain form that owes nothing to the library,
// so that filling a Builder from it can be timed too.
type Automaton struct {
	arcs  [][]arc
	final []bool
}

type arc struct {
	on dfamin.Symbol
	to dfamin.State
}

func sized(n int) *Automaton { return &Automaton{make([][]arc, n), make([]bool, n)} }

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
			r.arcs[number[q]], r.final[number[q]] = row, a.final[q]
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
		if a.final[q] {
			b.SetFinal(dfamin.State(q))
		}
	}
	d, err := b.DFA()
	if err != nil {
		panic(err) // every family is deterministic
	}
	return d
}

// WriteATT writes the automaton as AT&T acceptor text.
func (a *Automaton) WriteATT(w io.Writer) error {
	out := bufio.NewWriter(w)
	for q, row := range a.arcs {
		for _, t := range row {
			fmt.Fprintf(out, "%d\t%d\t%d\n", q, t.to, t.on)
		}
		if a.final[q] {
			fmt.Fprintf(out, "%d\n", q)
		}
	}
	return out.Flush()
}
