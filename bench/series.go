package main

import (
	"cmp"
	"io"
	"math"
	"slices"
)

// A series is a ratio for each of some inputs.
type series []point

type point struct {
	name  string
	ratio float64
}

func (s *series) add(name string, ratio float64) { *s = append(*s, point{name, ratio}) }

// of returns the part of s that is in a group of workloads, or all of it for "all".
func (s series) of(g string) series {
	return s.where(func(p point) bool { return g == "all" || group(p.name) == g })
}

func (s series) where(keep func(point) bool) series {
	return slices.DeleteFunc(slices.Clone(s), func(p point) bool { return !keep(p) })
}

// mean returns the geometric mean.
func (s series) mean() float64 {
	sum := 0.0
	for _, p := range s {
		sum += math.Log(p.ratio)
	}
	return math.Exp(sum / float64(len(s)))
}

// The methods that follow give a table's cell, with the ratio as show spells it.

func (s series) meanCell(show func(float64) string) string {
	if len(s) == 0 {
		return none
	}
	return show(s.mean())
}

func (s series) lowest(show func(float64) string) string  { return s.extreme(1, show) }
func (s series) highest(show func(float64) string) string { return s.extreme(-1, show) }

func (s series) extreme(sign int, show func(float64) string) string {
	if len(s) == 0 {
		return none
	}
	p := slices.MinFunc(s, func(x, y point) int { return sign * cmp.Compare(x.ratio, y.ratio) })
	return show(p.ratio) + ", " + p.name
}

// A grid is a table of ratios, of which lower is better, with a row for each input
// and a column for each number of states.
type grid struct {
	table   table
	sizes   []int
	columns []series
}

func newGrid(sizes []int) *grid {
	g := &grid{table{{"Workload"}}, sizes, make([]series, len(sizes))}
	for _, n := range sizes {
		g.table.extend(count(n))
	}
	return g
}

// set adds a cell to the last row.
func (g *grid) set(name string, column int, ratio float64) {
	g.table.extend(fraction(ratio))
	g.columns[column].add(name, ratio)
}

// print writes the mean and the worst case of each size, and then the grid.
func (g *grid) print(w io.Writer) {
	t := table{{"States", "Count", "Mean", "At worst"}}
	row := func(label string, s series) {
		if len(s) > 0 {
			t.add(label, count(len(s)), s.meanCell(fraction), s.highest(fraction))
		}
	}
	for i, s := range g.columns {
		row(count(g.sizes[i]), s)
	}
	row("all", slices.Concat(g.columns...))
	t.print(w)
	g.table.print(w)
}
