package dfamin

import (
	"iter"
	"slices"
)

// FromWords returns the trie that accepts exactly the given words, with each
// byte as a symbol. The words may come in any order, and more than once; the
// result is the same. It costs a sort of the words and a pass over their bytes,
// and panics if they have 2³¹-1 or more different prefixes.
func FromWords(words iter.Seq[string]) *DFA {
	sorted := slices.Compact(slices.Sorted(words))

	// In sorted order, each word adds a state for every byte after the prefix
	// that it shares with the word before.
	states, previous := int64(1), ""
	for _, w := range sorted {
		states += int64(len(w) - commonPrefix(previous, w))
		previous = w
	}
	if states > maxCount {
		panic(tooMany("states", states).Error())
	}

	// A state is a run of words that agree on their first depth bytes. Taking
	// the runs breadth-first yields the rows in order.
	d := &DFA{rows: makeRows(int(states), int(states-1)), tags: make([]Tag, states)}
	q, m := 0, int32(0)
	level, below := [][]string{sorted}, [][]string(nil)
	for depth := 0; len(level) > 0; depth++ {
		for _, run := range level {
			if len(run) > 0 && len(run[0]) == depth {
				d.tags[q], run = Accept, run[1:]
			}
			for len(run) > 0 {
				on, size := run[0][depth], 1
				for size < len(run) && run[size][depth] == on {
					size++
				}
				d.symbols[m], d.targets[m] = Symbol(on), State(m+1)
				below, run = append(below, run[:size]), run[size:]
				m++
			}
			q++
			d.first[q] = m
		}
		level, below = below, level[:0]
	}
	return d
}

func commonPrefix(a, b string) int {
	i := 0
	for i < len(a) && i < len(b) && a[i] == b[i] {
		i++
	}
	return i
}
