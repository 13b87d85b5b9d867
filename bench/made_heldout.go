package main

import (
	"math/rand/v2"

	"github.com/dfamin/dfamin"
	"github.com/dfamin/dfamin/format"
)

// heldOutFamilies show whether a gain carries over to other NFAs. Do not tune on them.
var heldOutFamilies = []family{
	{"fuzzy", []generator{
		fuzzySearch(4, 1, 2),
		fuzzySearch(8, 2, 4),
		fuzzySearch(12, 3, 2),
		fuzzySearch(12, 3, 8),
		fuzzySearch(16, 4, 4),
		fuzzySearch(24, 3, 12),
		fuzzySearch(26, 4, 2),
		fuzzySearch(22, 4, 4),
	}},
	{"lattice", []generator{
		wordLattice(4, 2, 6),
		wordLattice(10, 4, 20),
		wordLattice(25, 6, 50),
		wordLattice(60, 8, 100),
		wordLattice(150, 10, 200),
		wordLattice(400, 12, 300),
		wordLattice(1000, 10, 500),
		wordLattice(2500, 10, 500),
	}},
}

// fuzzySearch accepts the texts that end in a random word, but for some edits. A state
// is a number of the word's letters and a number of edits. Its subsets are dense.
func fuzzySearch(length, edits, letters int) generator {
	state := func(matched, edited int) int { return edited*(length+1) + matched }
	return func(rng *rand.Rand) *format.Automaton {
		word := make([]int, length)
		for i := range word {
			word[i] = rng.IntN(letters)
		}
		a := newNFA(state(length, edits) + 1)
		for on := range letters {
			addTransition(a, 0, on, 0)
		}
		for edited := range edits + 1 {
			for matched := range length + 1 {
				from := state(matched, edited)
				if length-matched <= edits-edited {
					a.Tags[from] = dfamin.Accept
				}
				for deleted := 0; edited+deleted <= edits && matched+deleted < length; deleted++ {
					addTransition(a, from, word[matched+deleted], state(matched+deleted+1, edited+deleted))
				}
				if edited == edits {
					continue
				}
				for on := range letters {
					addTransition(a, from, on, state(matched, edited+1)) // inserted
					if matched < length {
						addTransition(a, from, on, state(matched+1, edited+1)) // replaced
					}
				}
			}
		}
		sortTransitions(a)
		return a
	}
}

// wordLattice is a recognizer's hypotheses for a recording: at each step some states,
// which lead to those of the next step on words that sound alike. Its subsets are sparse.
func wordLattice(steps, width, vocabulary int) generator {
	state := func(step, i int) int { return 1 + step*width + i }
	return func(rng *rand.Rand) *format.Automaton {
		a := newNFA(state(steps, 0))
		for i := range width {
			addTransition(a, 0, rng.IntN(vocabulary), state(0, i))
			a.Tags[state(steps-1, i)] = dfamin.Accept
		}
		for step := range steps - 1 {
			alike := rng.Perm(vocabulary)[:width]
			for i := range width {
				from := state(step, i)
				addTransition(a, from, alike[rng.IntN(width)], state(step+1, i))
				for range rng.IntN(3) {
					addTransition(a, from, alike[rng.IntN(width)], state(step+1, rng.IntN(width)))
				}
			}
		}
		sortTransitions(a)
		return a
	}
}
