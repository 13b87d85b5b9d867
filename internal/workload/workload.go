// Package workload makes the automata that the benchmarks and the large tests run
// on. docs/performance.md describes the families.
package workload

import (
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
)

// Names lists the families.
var Names = []string{"words", "search", "random2", "random26", "redundant", "sparse", "window", "counters", "fibonacci"}

// Dictionary is the word list of Debian's wamerican-insane.
const Dictionary = "/usr/share/dict/american-english-insane"

// A Spec picks one automaton of each family.
type Spec struct {
	Seed       uint64
	Scale      float64 // size, relative to the standard workload
	Dictionary string  // the word list of words and search
}

// Standard is the Spec of the published figures.
var Standard = Spec{Seed: 1, Scale: 1, Dictionary: Dictionary}

// Scaled returns the standard Spec at another scale.
func Scaled(scale float64) Spec { return Spec{Standard.Seed, scale, Dictionary} }

// Make returns the automaton of the named family. Its start is 0, all its states
// are reachable and its symbols are positive, as the peers require.
func (s Spec) Make(name string) (*Automaton, error) {
	rng := rand.New(rand.NewPCG(s.Seed, 0))
	scaled := func(n int) int { return max(2, int(float64(n)*s.Scale)) }
	var a *Automaton
	switch name {
	case "words", "search":
		text, err := os.ReadFile(s.Dictionary)
		if err != nil {
			return nil, fmt.Errorf("%w (the workload %s needs Debian's wamerican-insane)", err, name)
		}
		if words := strings.Fields(string(text)); name == "words" {
			a = trie(pick(rng, words, s.Scale))
		} else {
			a = search(pick(rng, words, s.Scale/12))
		}
	case "random2":
		a = random(rng, scaled(1_250_000), 2, 2)
	case "random26":
		a = random(rng, scaled(150_000), 26, 26)
	case "redundant":
		copies := min(100, max(2, scaled(1_000_000)/5)) // a tiny one needs a core too
		a = inflate(rng, random(rng, max(2, scaled(1_000_000)/copies), 4, 4), copies)
	case "sparse":
		a = inflate(rng, random(rng, scaled(50_000), 10_000, 4), 10)
	case "window":
		a = window(int(math.Log2(float64(scaled(1 << 20)))))
	case "counters":
		a = counters(2 * int(math.Sqrt(float64(scaled(250_000)))))
	case "fibonacci":
		a = fibonacci(scaled(1_000_000))
	default:
		return nil, fmt.Errorf("unknown workload %q; there are %s", name, strings.Join(Names, ", "))
	}
	return a.reachable(), nil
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
				a.arcs, a.final = append(a.arcs, nil), append(a.final, false)
			}
			q = int(a.arcs[q][i].to)
		}
		a.final[q] = true
	}
	return a
}

// search accepts the texts over a-z that end in one of the words (Aho-Corasick).
func search(words []string) *Automaton {
	t := trie(slices.DeleteFunc(words, func(w string) bool {
		return len(w) < 5 || strings.ContainsFunc(w, func(r rune) bool { return r < 'a' || r > 'z' })
	}))
	a := sized(len(t.arcs))
	for c := 'a'; c <= 'z'; c++ {
		a.add(0, int(c), 0)
	}
	fail := make([]int, len(t.arcs))
	for queue := []int{0}; len(queue) > 0; queue = queue[1:] {
		q := queue[0]
		a.final[q] = t.final[q] || a.final[fail[q]]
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
		a.final[q], a.arcs[q] = rng.IntN(2) == 0, make([]arc, 0, degree)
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
		a.final[q] = core.final[q%n]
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
		a.final[q] = q >= n/2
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
		a.final[q] = x%(side/2) == 0 && y%(side/2) == 0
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
	a.final = word
	for q := range word {
		a.add(q, 1, (q+1)%len(word))
	}
	return a
}
