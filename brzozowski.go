package dfamin

import (
	"context"

	"github.com/dfamin/dfamin/internal/work"
)

// Brzozowski's algorithm reverses the automaton and determinizes it, twice.
//
// The first pass yields a DFA in which every state r is reached by some word u. The subset that
// a word w reaches in the second pass holds r just when w followed by u reversed is accepted, and r
// carries the tag of that word. So the subset is a table of what may follow w, and words with the same
// future get the same subset. No subset is dead unless it is empty, and they are found
// breadth-first, so the result is canonical as it stands.

// Brzozowski is the algorithm of Brzozowski, "Canonical regular expressions and
// minimal state graphs for definite events" (1962): reverse and determinize,
// twice. It never compares two states, and it takes an NFA as readily as a DFA.
//
// The DFA of the reversed language, which it builds on the way, can be
// exponentially larger than both the input and the result, and is on most random
// DFAs. Use it as an independent check; [NFA.Minimize] tries it among other ways.
type Brzozowski struct {
	// MaxStates bounds each of the two subset constructions, and with them
	// memory and time, as it does in [NFA.Determinize]. Zero or less means 2²⁰.
	MaxStates int
}

// Name returns "brzozowski".
func (Brzozowski) Name() string { return "brzozowski" }

// Minimize returns the canonical minimal DFA of d. It fails if ctx is done, and
// with [ErrLimit] if a subset construction passes the limit.
func (b Brzozowski) Minimize(ctx context.Context, d *DFA) (minimal *DFA, err error) {
	defer work.Catch(&err)
	j := work.New(ctx, 1)
	return b.minimize(j, trim(j, d).asNFA()), nil
}

// MinimizeNFA returns the canonical minimal DFA that tags every word as n does,
// without determinizing n itself. It fails as Minimize does.
func (b Brzozowski) MinimizeNFA(ctx context.Context, n *NFA) (minimal *DFA, err error) {
	defer work.Catch(&err)
	return b.minimize(work.New(ctx, 1), n), nil
}

func (b Brzozowski) minimize(j *work.Job, n *NFA) *DFA {
	limit := newLimit(b.MaxStates, subsetStep, "Brzozowski.MaxStates")
	n, alphabet := n.overColumns(j, n.isWorthNarrowing(j))
	reverse := func(n *NFA) *NFA { return n.reverse(j) }
	subsets := func(n *NFA) *DFA { return determinize(limit.newBudget(j, usualAllowance), n, limit.admit) }

	minimal := subsets(reverse(subsets(reverse(n)).asNFA()))

	return minimal.over(alphabet)
}
