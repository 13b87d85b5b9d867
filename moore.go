package dfamin

import (
	"context"

	"github.com/dfamin/dfamin/internal/hashing"
	"github.com/dfamin/dfamin/internal/work"
)

// Moore is the algorithm of Moore, "Gedanken-experiments on sequential machines"
// (1956). It starts with all states in one class, and in each round keeps two
// states together only if they have the same tag and each symbol takes them to
// the same class.
//
// A round takes O(n + m) expected time for n states and m transitions. There is
// about one for each symbol of the longest word needed to tell two states apart:
// a handful on random input, but n on a long chain or cycle, where [Hopcroft] is
// the better choice.
type Moore struct{}

// Name returns "moore".
func (Moore) Name() string { return "moore" }

// Minimize returns the canonical minimal DFA of d. It fails only if ctx is done.
func (Moore) Minimize(ctx context.Context, d *DFA) (*DFA, error) {
	return trimFirst(work.New(ctx, 1), d, mooreClasses)
}

func mooreClasses(j *work.Job, d *DFA) []State {
	n := len(d.tags)
	class, finer := make([]State, n), make([]State, n)
	var signatures hashing.Index
	// Invariant: after r rounds, no word shorter than r tells two states of a
	// class apart. Rounds only split classes, so one that adds none changed none.
	for count := 1; ; {
		before := count
		count = mooreRound(j, d, &signatures, class, finer)
		class, finer = finer, class
		if count == before || count == n {
			return class
		}
	}
}

// mooreRound sets finer[q] to the first state that has the signature of q under
// class, and returns the number of different signatures.
func mooreRound(j *work.Job, d *DFA, signatures *hashing.Index, class, finer []State) int {
	signatures.Reset()
	for q := range finer {
		finer[q] = d.register(j, signatures, class, State(q))
	}
	return signatures.Len()
}
