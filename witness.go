package dfamin

import (
	"slices"

	"github.com/dfamin/dfamin/internal/unionfind"
	"github.com/dfamin/dfamin/internal/work"
)

// Counterexample returns a shortest word that a and b tag differently, if there
// is one. The word may be empty, so go by found. The alphabets may differ: a
// symbol that a DFA does not know leads it to rejection.
//
// It minimizes nothing, and visits at most one pair of states for each state of
// the two DFAs: nearly O(kn) time for n states with up to k transitions each.
func Counterexample(a, b *DFA) (word []Symbol, found bool) {
	return shortestDifference(a, a.start, b, b.start)
}

// Distinguish returns a shortest word that leads states p and q of d to different
// tags: the reason why no minimizer merges them. If they are equivalent, found is
// false. Either may be [NoState], which gives a shortest word that the other
// accepts. It costs what [Counterexample] does.
func Distinguish(d *DFA, p, q State) (word []Symbol, found bool) {
	d.check(p)
	d.check(q)
	return shortestDifference(d, p, d, q)
}

// shortestDifference is the equivalence test of Hopcroft and Karp (1971), run
// breadth-first. It assumes each pair that it meets equivalent, and skips pairs
// that follow from its assumptions by transitivity.
//
// Skipping loses no shortest word. A skipped pair is joined by a chain of pairs
// that were met no later, and a word that separates the ends of a chain separates
// one of its links.
func shortestDifference(a *DFA, p State, b *DFA, q State) (word []Symbol, found bool) {
	// Element 0 is NoState, then come the states of a, then those of b.
	offset := a.NumStates()
	if a == b {
		offset = 0
	}
	aRows, bRows, common := meet(work.Unstoppable(), a, b)
	assumed := unionfind.New[int](1 + offset + b.NumStates())

	type step struct {
		p, q   State
		on     Symbol // the column that led here from the pair at parent
		parent int
	}
	var queue []step
	head := -1
	reach := func(on Symbol, p, q State) (agree bool) {
		other := 0
		if q != NoState {
			other = 1 + offset + int(q)
		}
		if assumed.Union(1+int(p), other) {
			queue = append(queue, step{p, q, on, head})
			return a.Tag(p) == b.Tag(q)
		}
		return true
	}
	for agree := reach(0, p, q); agree; {
		if head++; head == len(queue) {
			return nil, false
		}
		agree = mergeRows(aRows, queue[head].p, bRows, queue[head].q, reach)
	}
	word = []Symbol{}
	for at := queue[len(queue)-1]; at.parent >= 0; at = queue[at.parent] {
		word = append(word, common.lowest(at.on))
	}
	slices.Reverse(word)
	return word, true
}
