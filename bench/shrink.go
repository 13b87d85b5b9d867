package main

import (
	"errors"
	"slices"

	"github.com/dfamin/dfamin"
)

// maxCells bounds the flat table of a workload, which for a sparse one is vast.
const maxCells = 50_000_000

// shrink sets ShrinkTable and Partition, which start from a program's own table and
// edges, beside Minimize, which starts from a finished DFA.
func (b *bench) shrink() error {
	t := table{{"Workload", "Rows", "Columns", "Classes", "Minimize", "ShrinkTable", "÷ Minimize", "Partition", "÷ Minimize"}}
	var tables, graphs series
	for _, name := range b.workloads("search", "redundant", "words+sink", "protocol", "lexer", "lexer+sink", "urlfilter") {
		d, err := b.load(name)
		if err != nil {
			return err
		}
		n, columns := d.NumStates(), d.Alphabet()
		if len(columns) == 0 || n > maxCells/len(columns) {
			b.say("leaving out %s: its table would be %d by %d", name, n, len(columns))
			continue
		}
		next := slices.Concat(d.Table(columns)...)
		key := func(q int) dfamin.Tag { return d.Tag(dfamin.State(q)) }
		edges := func(add func(from int, on dfamin.Symbol, to int)) {
			for q := range n {
				for on, to := range d.Transitions(dfamin.State(q)) {
					add(q, on, int(to))
				}
			}
		}
		var byTable, byEdges, first []int
		var tableErr, edgesErr error
		c := b.measure(minimizing(dfamin.Auto{}, d),
			func() { _, byTable, first, tableErr = dfamin.ShrinkTable(next, len(columns), key) },
			func() { byEdges, _, edgesErr = dfamin.Partition(n, key, edges) })
		if err := errors.Join(tableErr, edgesErr); err != nil {
			return err
		}
		// The two tell a missing edge from one into a trap, and Classes does not.
		likeClasses := d.NumTransitions() == len(next) || d.Trim().NumStates() == n
		if !slices.Equal(byTable, byEdges) ||
			likeClasses && !slices.EqualFunc(byTable, dfamin.Classes(d), func(x int, y dfamin.State) bool { return x == int(y) }) {
			b.fault("ShrinkTable, Partition and Classes disagree on %s", name)
			continue
		}
		table, graph := c[1].seconds/c[0].seconds, c[2].seconds/c[0].seconds
		tables.add(name, table)
		graphs.add(name, graph)
		t.add(name, count(n), count(len(columns)), count(len(first)), duration(c[0].seconds),
			duration(c[1].seconds), fraction(table), duration(c[2].seconds), fraction(graph))
	}
	if len(tables) > 0 {
		t.add("mean", "", "", "", "", "", tables.meanCell(fraction), "", graphs.meanCell(fraction))
		t.add("at worst", "", "", "", "", "", tables.highest(fraction), "", graphs.highest(fraction))
	}
	t.print(b.out)
	return nil
}
