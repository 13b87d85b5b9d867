package main

import (
	"context"
	"errors"
	"math/rand/v2"
	"slices"

	"github.com/dfamin/dfamin"
	"github.com/dfamin/dfamin/format"
)

// positions are the position automata (Glushkov's) of random patterns. State 0 is the
// start, and each other state is one occurrence of a letter in the pattern.
var positions = family{"position", []generator{
	randomPattern(5, 2),
	randomPattern(12, 3),
	randomPattern(30, 26),
	randomPattern(60, 2),
	randomPattern(120, 4),
	randomPattern(200, 10),
	randomPattern(350, 26),
	randomPattern(500, 5),
}}

// maxPatternSubsets keeps the peers within half a second on any pattern.
const maxPatternSubsets = 10_000

// randomPattern draws patterns of that many positions until one has few enough subsets.
func randomPattern(size, letters int) generator {
	return func(rng *rand.Rand) *format.Automaton {
		for {
			a := positionAutomaton(rng, size, letters)
			n, err := a.NFA()
			if err != nil {
				return a // the section reports it
			}
			_, err = n.Determinize(context.Background(), maxPatternSubsets)
			if !errors.Is(err, dfamin.ErrLimit) {
				return a
			}
		}
	}
}

// A fragment is what the construction needs to know of a part of a pattern.
type fragment struct {
	first, last []int // the positions at which its words can begin and end
	nullable    bool  // whether it matches the empty word
}

func choose(x, y fragment) fragment {
	return fragment{slices.Concat(x.first, y.first), slices.Concat(x.last, y.last), x.nullable || y.nullable}
}

func positionAutomaton(rng *rand.Rand, size, letters int) *format.Automaton {
	a := newNFA(size + 1)
	letter := make([]int, size+1)
	for i, p := range rng.Perm(size) {
		letter[p+1] = i % letters // so that every letter occurs
	}
	follow := func(x, y fragment) {
		for _, from := range x.last {
			for _, to := range y.first {
				addTransition(a, from, letter[to], to)
			}
		}
	}
	concatenate := func(x, y fragment) fragment {
		follow(x, y)
		both := fragment{x.first, y.last, x.nullable && y.nullable}
		if x.nullable {
			both.first = slices.Concat(x.first, y.first)
		}
		if y.nullable {
			both.last = slices.Concat(x.last, y.last)
		}
		return both
	}
	// draw returns a random pattern on the positions from low to high, both included.
	var draw func(low, high int) fragment
	draw = func(low, high int) fragment {
		f := fragment{first: []int{low}, last: []int{low}}
		if low < high {
			middle := low + rng.IntN(high-low)
			x := draw(low, middle)
			y := draw(middle+1, high)
			if rng.IntN(3) == 0 {
				f = choose(x, y)
			} else {
				f = concatenate(x, y)
			}
		}
		switch rng.IntN(16) { // with more repeats, most patterns match nearly everything
		case 0: // f*
			follow(f, f)
			f.nullable = true
		case 1: // f+
			follow(f, f)
		case 2: // f?
			f.nullable = true
		}
		return f
	}
	start := fragment{last: []int{0}}
	whole := concatenate(start, draw(1, size))
	for _, p := range whole.last {
		a.Tags[p] = dfamin.Accept
	}
	sortTransitions(a)
	return a
}
