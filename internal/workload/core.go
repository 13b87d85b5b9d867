package workload

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/dfamin/dfamin"
)

// coreShapes are the classic inputs of minimizers: word lists, random automata and
// worst cases. At scale 1 they are:
//
//	words      the trie of 663,473 English words
//	search     an Aho-Corasick matcher of English words, complete over a-z
//	random2    uniformly random, with 2 symbols
//	random26   uniformly random, with 26 symbols
//	redundant  up to 100 copies of each state, with 4 symbols
//	sparse     each state has 4 of 10,000 symbols, and up to 10 copies
//	window     the 20th letter from the end decides whether a word is accepted
//	counters   two counters modulo 1000, which take Moore's algorithm hundreds of rounds
//	fibonacci  a one-letter cycle, the worst case of Hopcroft's and Moore's algorithms
var coreShapes = []shape{
	{"words", 0.02, withWords(1, trie)},
	{"search", 1, withWords(12, search)},
	{"random2", 1, plain(func(s source) *Automaton { return random(s.Rand, s.scaled(1_250_000), 2, 2) })},
	{"random26", 1, plain(func(s source) *Automaton { return random(s.Rand, s.scaled(150_000), 26, 26) })},
	{"redundant", 1, plain(redundant)},
	{"sparse", 0.003, plain(func(s source) *Automaton { return inflate(s.Rand, random(s.Rand, s.scaled(50_000), 10_000, 4), 10) })},
	{"window", 1, plain(func(s source) *Automaton { return window(int(math.Log2(float64(s.scaled(1 << 20))))) })},
	{"counters", 1, plain(func(s source) *Automaton { return counters(2 * s.side(250_000)) })},
	{"fibonacci", 1, plain(func(s source) *Automaton { return fibonacci(s.scaled(1_000_000)) })},
}

// search is the matcher of those words that have five or more letters, all in a-z.
func search(words []string) *Automaton {
	return matcher(slices.DeleteFunc(words, func(w string) bool {
		return len(w) < 5 || strings.ContainsFunc(w, func(r rune) bool { return r < 'a' || r > 'z' })
	}), 26)
}

// redundant has up to 100 copies of each state of a random automaton.
func redundant(s source) *Automaton {
	n := s.scaled(1_000_000)
	copies := min(100, max(2, n/5)) // a tiny one needs a core too
	return inflate(s.Rand, random(s.Rand, max(2, n/copies), 4, 4), copies)
}

// pick returns each word with the given probability. A share above 1 makes up
// more words, by joining two.
func pick(rng *rand.Rand, words []string, share float64) []string {
	for n := len(words); float64(len(words)) < share*float64(n); {
		first, second := words[rng.IntN(n)], words[rng.IntN(n)]
		words = append(words, first[:(len(first)+1)/2]+second[len(second)/2:])
	}
	return slices.DeleteFunc(words, func(string) bool { return rng.Float64() >= share })
}

func trie(words []string) *Automaton {
	a := sized(1)
	for _, w := range words {
		q := 0
		for _, c := range []byte(w) {
			i := a.find(q, int(c))
			if i < 0 {
				i = len(a.arcs[q])
				a.add(q, int(c), len(a.arcs))
				a.arcs, a.tags = append(a.arcs, nil), append(a.tags, dfamin.Reject)
			}
			q = int(a.arcs[q][i].to)
		}
		a.tags[q] = dfamin.Accept
	}
	return a
}

// matcher accepts the texts that end in one of the words (Aho-Corasick). Its
// alphabet is the given number of letters from a.
func matcher(words []string, letters int) *Automaton {
	t := trie(words)
	a := sized(len(t.arcs))
	for c := range letters {
		a.add(0, 'a'+c, 0)
	}
	fail := make([]int, len(t.arcs))
	for queue := []int{0}; len(queue) > 0; queue = queue[1:] {
		q := queue[0]
		a.tags[q] = max(t.tags[q], a.tags[fail[q]])
		a.arcs[q] = slices.Clone(a.arcs[fail[q]])
		for _, e := range t.arcs[q] {
			slot := &a.arcs[q][e.on-'a']
			fail[e.to], slot.to = int(slot.to), e.to
			queue = append(queue, int(e.to))
		}
	}
	return a
}

// random gives each state degree different symbols out of k, with uniform targets.
func random(rng *rand.Rand, n, k, degree int) *Automaton {
	a := sized(n)
	for q := range n {
		a.tags[q], a.arcs[q] = acceptIf(rng.IntN(2) == 0), make([]arc, 0, degree)
		for len(a.arcs[q]) < degree {
			if c := 1 + rng.IntN(k); a.find(q, c) < 0 {
				a.add(q, c, rng.IntN(n))
			}
		}
	}
	return a
}

// inflate replaces each state by equivalent copies.
func inflate(rng *rand.Rand, core *Automaton, copies int) *Automaton {
	n := len(core.arcs)
	a := sized(n * copies)
	for q := range a.arcs {
		a.tags[q] = core.tags[q%n]
		for _, t := range core.arcs[q%n] {
			a.add(q, int(t.on), int(t.to)+n*rng.IntN(copies))
		}
	}
	return a
}

// window accepts the words whose letter at the given distance from the end is 2.
func window(distance int) *Automaton {
	n := 1 << distance
	a := sized(n)
	for q := range n {
		a.tags[q] = acceptIf(q >= n/2)
		a.add(q, 1, 2*q%n)
		a.add(q, 2, (2*q+1)%n)
	}
	return a
}

// counters counts two letters modulo side, and accepts when both counts are
// multiples of side/2.
func counters(side int) *Automaton {
	a := sized(side * side)
	for q := range a.arcs {
		x, y := q/side, q%side
		a.tags[q] = acceptIf(x%(side/2) == 0 && y%(side/2) == 0)
		a.add(q, 1, (x+1)%side*side+y)
		a.add(q, 2, x*side+(y+1)%side)
	}
	return a
}

// fibonacci is a one-letter cycle whose final states spell a Fibonacci word.
func fibonacci(atLeast int) *Automaton {
	previous, word := []bool{true}, []bool{false}
	for len(word) < atLeast {
		previous, word = word, slices.Concat(word, previous)
	}
	a := sized(len(word))
	for q, final := range word {
		a.tags[q] = acceptIf(final)
		a.add(q, 1, (q+1)%len(word))
	}
	return a
}
