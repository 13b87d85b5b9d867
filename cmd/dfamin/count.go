package main

import (
	"fmt"
	"math"
	"strconv"

	"github.com/dfamin/dfamin"
)

// A graph has an arrow from each state of a DFA to each of its targets.
type graph struct {
	first  []int // the arrows of state q are arrows[first[q]:first[q+1]]
	arrows []arrow
}

type arrow struct {
	to      dfamin.State
	symbols uint32 // how many lead there
}

func graphOf(d *dfamin.DFA) graph {
	g := graph{first: make([]int, d.NumStates()+1)}
	latest := make([]int, d.NumStates()) // 1 + the index of the last arrow to the state
	for q := range dfamin.State(d.NumStates()) {
		for r, to := range d.Ranges(q) {
			if latest[to] <= g.first[q] {
				g.arrows = append(g.arrows, arrow{to: to})
				latest[to] = len(g.arrows)
			}
			g.arrows[latest[to]-1].symbols += uint32(width(r))
		}
		g.first[q+1] = len(g.arrows)
	}
	return g
}

func (g graph) from(q dfamin.State) []arrow { return g.arrows[g.first[q]:g.first[q+1]] }

// countWords returns how many words a minimal DFA accepts, and how many prefixes they have.
// It takes each state after all that lead to it, which a cycle prevents.
func countWords(d *dfamin.DFA) (words, prefixes amount) {
	g := graphOf(d)
	waiting := make([]int32, d.NumStates()) // arrows into the state that are not yet counted
	for _, a := range g.arrows {
		waiting[a.to]++
	}
	if waiting[d.Start()] > 0 {
		return infinite, infinite
	}
	paths := make([]amount, d.NumStates())
	paths[d.Start()] = amount{fraction: 1}
	ready := []dfamin.State{d.Start()}
	for i := 0; i < len(ready); i++ {
		q := ready[i]
		if prefixes.add(paths[q], 1); d.Tag(q) != dfamin.Reject {
			words.add(paths[q], 1)
		}
		for _, a := range g.from(q) {
			paths[a.to].add(paths[q], a.symbols)
			if waiting[a.to]--; waiting[a.to] == 0 {
				ready = append(ready, a.to)
			}
		}
	}
	if len(ready) < d.NumStates() {
		return infinite, infinite
	}
	return words, prefixes
}

// An amount is fraction × 2^exponent: a float64 that does not overflow. An exact count could
// have a million digits at each of a million states.
type amount struct {
	fraction float64
	exponent int64
}

var infinite = amount{fraction: math.Inf(1)}

// add adds x, so many times.
func (a *amount) add(x amount, times uint32) {
	top := max(a.exponent, x.exponent)
	fraction, more := math.Frexp(a.over(top) + x.over(top)*float64(times))
	*a = amount{fraction, top + int64(more)}
}

// over returns a ÷ 2^exponent.
func (a amount) over(exponent int64) float64 {
	const beyond = 2048 // the exponent of any float64
	return math.Ldexp(a.fraction, int(max(-beyond, min(a.exponent-exponent, beyond))))
}

// exact returns a if nothing was rounded on the way to it.
func (a amount) exact() (n int64, ok bool) {
	value := a.over(0)
	return int64(value), value < 1<<53
}

func (a amount) String() string {
	if a == infinite {
		return "infinitely many"
	} else if n, ok := a.exact(); ok {
		return strconv.FormatInt(n, 10)
	}
	power, rest := math.Modf(math.Log10(a.fraction) + float64(a.exponent)*math.Log10(2))
	lead := math.Round(10*math.Pow(10, rest)) / 10
	if lead == 10 {
		lead, power = 1, power+1
	}
	return fmt.Sprintf("about %.1fe%.0f", lead, power)
}
