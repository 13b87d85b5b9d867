package dfamin

import (
	"iter"
	"slices"

	"github.com/dfamin/dfamin/internal/work"
)

// FromWords returns the trie that accepts exactly the given words, with each
// byte as a symbol. The words may come in any order, and more than once; the
// result is the same. It costs a sort of the words and a pass over their bytes,
// and panics if they have 2³¹-1 or more different prefixes. If the minimal DFA is
// what you want, [MinimizeWords] is faster and takes far less memory.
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

// Words yields the words that d accepts, each in a new slice and with its tag:
// the shortest first, and those of one length in ascending order. It is lazy, so
// the language may be infinite. The first word takes time linear in the size of d,
// and memory stays at that size however many follow.
func (d *DFA) Words() iter.Seq2[[]Symbol, Tag] {
	return func(yield func([]Symbol, Tag) bool) {
		j := work.Unstoppable()
		d := trim(j, d)
		shortest, longest := distances(j, d), heights(j, d)

		// There is a depth-first search for each length. It enters a state only if
		// the rest of the word can be long enough and short enough.
		type branch struct {
			run
			depth int // of the state that it leaves
		}
		var word []Symbol
		var row []run
		var open []branch // still to be followed, the next one last
		for length, next := int(shortest[0]), 0; length >= 0; length = next {
			next, word = -1, word[:0]
			for q := State(0); ; {
				if len(word) == length && !yield(append([]Symbol{}, word...), d.tags[q]) {
					return
				}
				row = d.appendRuns(row[:0], q)
				for _, r := range slices.Backward(row) {
					if least := len(word) + 1 + int(shortest[r.to]); least > length {
						if next < 0 || least < next {
							next = least
						}
					} else if longest[r.to] == NoState || len(word)+1+int(longest[r.to]) >= length {
						open = append(open, branch{r, len(word)})
					}
				}
				if len(open) == 0 {
					break
				}
				b := &open[len(open)-1]
				if word, q = append(word[:b.depth], b.Lo), b.to; b.Lo < b.Hi {
					b.Lo++
				} else {
					open = open[:len(open)-1]
				}
			}
		}
	}
}

// heights returns, for each state, the length of the longest path from it, or
// NoState if it can reach a cycle.
func heights(j *work.Job, d *DFA) []State {
	n := len(d.tags)
	in := d.transpose(j, n, nil)
	height, waiting := slices.Repeat([]State{NoState}, n), make([]int32, n)
	var queue []State
	for q := range State(n) {
		if waiting[q] = int32(len(d.successors(q))); waiting[q] == 0 {
			height[q], queue = 0, append(queue, q)
		}
	}
	// The queue is in order of height, so a state's last successor is its highest.
	for i := 0; i < len(queue); i++ {
		for _, p := range in.successors(queue[i]) {
			if waiting[p]--; waiting[p] == 0 {
				height[p], queue = height[queue[i]]+1, append(queue, p)
			}
		}
	}
	return height
}
