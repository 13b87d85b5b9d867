package dfamin_test

import (
	"testing"

	"github.com/dfamin/dfamin"
)

// Each test here has an NFA that only one route of NFA.Minimize solves at the default limit:
// without that route, Minimize returns a LimitError. Work is counted in steps, so that holds
// on any machine. An NFA is a union of parts, each of which defeats some of the other routes.

// A part adds its states from q on, and returns those that it starts in.
type part func(b *dfamin.Builder, q dfamin.State) (starts []dfamin.State)

// partSize is more states than any part has.
const partSize = 1 << 14

// unionOf returns an NFA that accepts what any of the parts does.
func unionOf(t *testing.T, parts ...part) *dfamin.NFA {
	t.Helper()
	var b dfamin.Builder
	for i, add := range parts {
		for _, q := range add(&b, dfamin.State(1+i*partSize)) {
			b.AddEpsilon(0, q)
		}
	}
	n, err := b.NFA()
	if err != nil {
		t.Fatal(err)
	}
	return n
}

// checkSolves checks that n has the minimal DFA of plain, an NFA for the same language that has few subsets.
func checkSolves(t *testing.T, n, plain *dfamin.NFA) {
	t.Helper()
	got, err := n.Minimize(background, 1<<20)
	if err != nil {
		t.Fatal(err)
	}
	same(t, plainly(t, plain), got)
}

// everyWord accepts all words over the symbols from 0 to last. No one of its states does, so none
// simulates the states of another part: one cycle rejects the lengths 0 mod 4, the other 1 mod 6.
func everyWord(last dfamin.Symbol) part {
	return func(b *dfamin.Builder, q dfamin.State) (starts []dfamin.State) {
		for rejected, length := range []dfamin.State{4, 6} {
			starts = append(starts, q)
			for i := range length {
				b.AddRange(q+i, 0, last, q+(i+1)%length)
				if int(i) != rejected {
					b.SetFinal(q + i)
				}
			}
			q += length
		}
		return starts
	}
}

// A shuffle has 41 states, which two symbols permute in every way: the first rotates them, and the
// next swaps two. So it has a subset for each choice of as many states as are active, and none
// contains another. Its reversal has one for each choice of as many as accept.
type shuffle struct {
	first     dfamin.Symbol
	active    dfamin.State // how many of the states the start leads to
	accepting dfamin.State // how many accept
}

func (s shuffle) add(b *dfamin.Builder, q dfamin.State) []dfamin.State {
	const n = 41
	start := q + n
	for i := range dfamin.State(n) {
		swapped := i
		if i < 2 {
			swapped = 1 - i
		}
		b.AddTransition(q+i, s.first, q+(i+1)%n)
		b.AddTransition(q+i, s.first+1, q+swapped)
		if i < s.active {
			b.AddRange(start, s.first, s.first+1, q+i)
		}
		if i < s.accepting {
			b.SetFinal(q + i)
		}
	}
	return []dfamin.State{start}
}

// longWord accepts one word of 10,000 symbols. It defeats both routes that guess, which need a
// test, and a round, for each of its states.
func longWord(b *dfamin.Builder, q dfamin.State) []dfamin.State {
	const length = 10_000
	for i := range dfamin.State(length) {
		b.AddTransition(q+i, 'x', q+i+1)
	}
	b.SetFinal(q + length)
	return []dfamin.State{q}
}

// earlyLetter accepts [ab]{40}a[ab]*. It is deterministic, but its reversal has 2⁴¹ subsets.
func earlyLetter(b *dfamin.Builder, q dfamin.State) []dfamin.State {
	const n = 40
	for i := range dfamin.State(n) {
		b.AddRange(q+i, 'a', 'b', q+i+1)
	}
	b.AddTransition(q+n, 'a', q+n+1)
	b.AddRange(q+n+1, 'a', 'b', q+n+1)
	b.SetFinal(q + n + 1)
	return []dfamin.State{q}
}

// Only the first 1 of [01]*1[01]{39}[01]* matters, and the state that it has reached simulates
// those of the later ones.
func TestOnlyThePrunedRouteSolves(t *testing.T) {
	afterOne := func(anyOne bool) part {
		return func(b *dfamin.Builder, q dfamin.State) []dfamin.State {
			const n = 40
			b.AddTransition(q, 0, q)
			b.AddTransition(q, 1, q+1)
			if anyOne {
				b.AddTransition(q, 1, q)
			}
			for i := range dfamin.State(n) {
				b.AddRange(q+1+i, 0, 1, q+min(2+i, n))
			}
			b.SetFinal(q + n)
			return []dfamin.State{q}
		}
	}
	checkSolves(t, unionOf(t, afterOne(true), earlyLetter, longWord), unionOf(t, afterOne(false), earlyLetter, longWord))
}

// With one accepting state, the reversal of a shuffle has only 41 subsets.
func TestOnlyTheBackwardRouteSolves(t *testing.T) {
	tameReversal := shuffle{first: 0, active: 21, accepting: 1}
	checkSolves(t, unionOf(t, everyWord(1), tameReversal.add, longWord), unionOf(t, everyWord(1), longWord))
}

// A thin subset keeps its lowest states, which are those of everyWord, and needs none of the
// shuffle's. The proof with whole subsets must walk every choice of 21 states.
func TestOnlyTheThinRouteSolves(t *testing.T) {
	explodes := shuffle{first: 0, active: 21, accepting: 21}
	checkSolves(t, unionOf(t, everyWord(1), explodes.add), unionOf(t, everyWord(1)))
}

func TestOnlyTheGuessRouteSolves(t *testing.T) {
	// This defeats the routes that do not guess. Symbol 2 leads to subsets without its states. All
	// others contain one of those, so the proof skips them.
	explodes := shuffle{first: 0, active: 21, accepting: 21}

	// This has only 41 subsets, and each accepts every word over a and b. A thin subset does so
	// only if it keeps 21 states, and that takes exponentially many tests.
	needsWholeSubsets := shuffle{first: 'a', active: 40, accepting: 21}

	checkSolves(t, unionOf(t, everyWord(2), explodes.add, needsWholeSubsets.add), unionOf(t, everyWord(2), needsWholeSubsets.add))
}
