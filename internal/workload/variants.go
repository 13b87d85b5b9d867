package workload

import (
	"maps"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/dfamin/dfamin"
)

// The variants, as they end a workload's name.
const (
	Sink     = "+sink"     // a full table, in which a sink stands for each missing transition
	Shuffled = "+shuffled" // states numbered at random
)

// Shape returns a workload's name without its variants.
func Shape(name string) string {
	shape, _, _ := strings.Cut(name, "+")
	return shape
}

// Variants returns the names of all the workloads that have the shape of this one.
func Variants(name string) []string {
	s := Shape(name)
	return []string{s, s + Sink, s + Shuffled, s + Sink + Shuffled}
}

// withSink returns a as a table-driven program has it. There is a column for each
// symbol and one for all other input, so that even a complete automaton reaches the
// sink, which is the last state. The arcs of a must be sorted.
func (a *Automaton) withSink() *Automaton {
	used, other := map[dfamin.Symbol]bool{}, dfamin.Symbol(1)
	for _, row := range a.arcs {
		for _, t := range row {
			used[t.on], other = true, max(other, t.on+1)
		}
	}
	columns, sink := append(slices.Sorted(maps.Keys(used)), other), len(a.arcs)
	r, all := sized(sink+1), make([]arc, 0, (sink+1)*len(columns))
	copy(r.tags, a.tags)
	for q, row := range slices.Concat(a.arcs, [][]arc{nil}) {
		for _, on := range columns {
			t := arc{on, dfamin.State(sink)}
			if len(row) > 0 && row[0].on == on {
				t, row = row[0], row[1:]
			}
			all = append(all, t)
		}
		r.arcs[q] = all[len(all)-len(columns):]
	}
	return r
}

// shuffled returns a with all its states but the start numbered at random.
func (a *Automaton) shuffled(rng *rand.Rand) *Automaton {
	number := rng.Perm(len(a.arcs))
	number[slices.Index(number, 0)], number[0] = number[0], 0
	r := sized(len(a.arcs))
	for q, row := range a.arcs {
		row = slices.Clone(row)
		for i, t := range row {
			row[i].to = dfamin.State(number[t.to])
		}
		r.arcs[number[q]], r.tags[number[q]] = row, a.tags[q]
	}
	return r
}
