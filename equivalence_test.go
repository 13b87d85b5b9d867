package dfamin_test

import (
	"fmt"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/dfamin/dfamin"
	"github.com/dfamin/dfamin/dfatest"
)

// shortest returns the length of a shortest word that tells p and q apart, or -1,
// by a search through all pairs.
func shortest(a *dfamin.DFA, p dfamin.State, b *dfamin.DFA, q dfamin.State) int {
	alphabet := append(a.Alphabet(), b.Alphabet()...)
	seen := map[[2]dfamin.State]bool{}
	level := [][2]dfamin.State{{p, q}}
	for length := 0; len(level) > 0; length++ {
		var below [][2]dfamin.State
		for _, at := range level {
			if a.Tag(at[0]) != b.Tag(at[1]) {
				return length
			}
			for _, on := range alphabet {
				if next := [2]dfamin.State{a.Next(at[0], on), b.Next(at[1], on)}; !seen[next] {
					seen[next], below = true, append(below, next)
				}
			}
		}
		level = below
	}
	return -1
}

func checkWitness(t rapid.TB, a *dfamin.DFA, p dfamin.State, b *dfamin.DFA, q dfamin.State, word []dfamin.Symbol, found bool) {
	t.Helper()
	want := shortest(a, p, b, q)
	if found != (want >= 0) || found && (len(word) != want || tagAfter(a, p, word) == tagAfter(b, q, word)) {
		t.Fatalf("got %v, %v; want a word of length %d for state %d of\n%v\nand state %d of\n%v", word, found, want, p, a, q, b)
	}
}

func TestCounterexample(t *testing.T) {
	check := func(t rapid.TB, a, b *dfamin.DFA) {
		word, found := dfamin.Counterexample(a, b)
		checkWitness(t, a, a.Start(), b, b.Start(), word, found)
		if dfamin.Equivalent(a, b) == found {
			t.Fatal("Equivalent and Counterexample disagree")
		}
	}
	rapid.Check(t, func(t *rapid.T) {
		a := dfatest.Any().Draw(t, "a")
		check(t, a, dfatest.Any().Draw(t, "b"))
		check(t, a, dfamin.Minimize(a).Complete([]dfamin.Symbol{9}))
		var near dfamin.Builder
		copyInto(&near, a, shifted(0))
		near.SetTag(rapid.SampledFrom(states(a)).Draw(t, "retagged"), 5)
		check(t, dfamin.Minimize(a), build(t, &near))
	})
	small := slices.Collect(dfatest.All(dfatest.Family{States: 2, Symbols: 2, Partial: true}))
	for _, a := range small {
		for _, b := range small {
			check(t, a, b)
		}
	}
}

func TestClassesAndTheirWitnesses(t *testing.T) {
	t.Parallel()
	rapid.Check(t, func(t *rapid.T) {
		d := rapid.OneOf(dfatest.Complete(), dfatest.Tagged(), dfatest.Sparse(), dfatest.Acyclic()).Draw(t, "d")
		class, pairs := dfamin.Classes(d), dfamin.NewPairTable(d)
		next := dfamin.State(0)
		for _, p := range states(d) {
			if class[p] > next {
				t.Fatalf("classes %v are not numbered by first member, at state %d of\n%v", class, p, d)
			}
			next = max(next, class[p]+1)
			for q := dfamin.NoState; q <= p; q++ {
				word, found := dfamin.Distinguish(d, p, q)
				checkWitness(t, d, p, d, q, word, found)
				inTable, marked := pairs.Word(p, q)
				if marked != found || !slices.Equal(word, inTable) || q >= 0 && found == (class[p] == class[q]) {
					t.Fatalf("states %d and %d: the table, Classes and Distinguish disagree on\n%v", p, q, d)
				}
			}
		}
	})
}

// The final table of Kozen's example 14.1.
func TestPairTableTriangle(t *testing.T) {
	pairs := dfamin.NewPairTable(fixture(t, "textbook/kozen-14-1.att"))
	same(t, "0\n✓ 1\n✓ – 2\n✓ ✓ ✓ 3\n✓ ✓ ✓ – 4\n✓ ✓ ✓ ✓ ✓ 5", pairs.String())
	same(t, `q0
[]    q1
[]    –   q2
[a a] []  []  q3
[a a] []  []  –  q4
[]    [a] [a] [] [] q5`, pairs.Text(
		func(q dfamin.State) string { return fmt.Sprint("q", q) },
		func(word []dfamin.Symbol) string { return fmt.Sprintf("%c", word) }))
}

func TestPairTableEscapesWhatWouldBreakIt(t *testing.T) {
	names := []string{"a\tb\n", "\xff", "c"}
	text := dfamin.NewPairTable(cycle(t, 3, 1)).Text(func(q dfamin.State) string { return names[q] }, nil)
	same(t, "a\\tb\\n\n–      \\xff\n–      –    c", text)
}

func TestStateMap(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		d := dfatest.Any().Draw(t, "d")
		to := dfamin.Minimize(d)
		if rapid.Bool().Draw(t, "with a sink") {
			to = to.Complete(d.Alphabet())
		}
		image, err := dfamin.StateMap(d, to)
		same(t, nil, err)
		reached := map[dfamin.State]bool{d.Start(): true}
		for range d.NumStates() {
			for q := range reached {
				for _, next := range d.Transitions(q) {
					reached[next] = true
				}
			}
		}
		for _, q := range states(d) {
			live := shortest(d, q, d, dfamin.NoState) >= 0
			if want := q == d.Start() || reached[q] && live; want != (image[q] != dfamin.NoState) {
				t.Fatalf("state %d has image %d; reached is %v and live is %v, in\n%v", q, image[q], reached[q], live, d)
			}
			if image[q] != dfamin.NoState && shortest(d, q, to, image[q]) >= 0 {
				t.Fatalf("state %d of\n%v\nis not equivalent to its image %d in\n%v", q, d, image[q], to)
			}
		}
	})
}

func TestStateMapErrors(t *testing.T) {
	loop := table(t, [][]int{{0, -1}}, 1)
	for want, to := range map[string]*dfamin.DFA{
		"state 0 has tag 1, but its image 0 has tag 2": table(t, [][]int{{0}}, 2),
		"only one can accept after symbol 0":           table(t, [][]int{{-1}}, 1),
		"only one can accept after symbol 1":           table(t, [][]int{{0, 0}}, 1),
		"state 0 would become both 0 and 1":            table(t, [][]int{{1}, {0}}, 1, 1),
	} {
		_, err := dfamin.StateMap(loop, to)
		mentions(t, err, want)
	}
}

func TestIsomorphic(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		d := dfatest.Any().Draw(t, "d")
		number := rapid.Permutation(states(d)).Draw(t, "numbering")
		var b dfamin.Builder
		copyInto(&b, d, func(q dfamin.State) dfamin.State { return number[q] + 1 }) // 0 is unreachable
		if renumbered := build(t, &b); !dfamin.Isomorphic(d, renumbered) {
			t.Fatalf("Isomorphic is false for\n%v\nand its renumbering\n%v", d, renumbered)
		}
		b.AddTransition(number[d.Start()]+1, 77, 0) // and now dead
		if larger := build(t, &b); dfamin.Isomorphic(d, larger) {
			t.Fatalf("Isomorphic misses the dead state that\n%v\nadds to\n%v", larger, d)
		}
	})
	small := slices.Collect(dfatest.All(dfatest.Family{States: 2, Symbols: 2, Partial: true}))
	for i, a := range small {
		for k, b := range small {
			if dfamin.Isomorphic(a, b) != (i == k) {
				t.Fatalf("wrong on\n%v\nand\n%v", a, b)
			}
		}
	}
}
