package dfamin

import (
	"context"
	"errors"
	"fmt"

	"github.com/dfamin/dfamin/internal/hashing"
	"github.com/dfamin/dfamin/internal/work"
)

// Revuz is the algorithm of Revuz, "Minimisation of acyclic deterministic
// automata in linear time" (1992), for finite languages such as dictionaries. It
// takes each state after all its successors, whose classes are then final, and
// merges it with the earlier state that has the same tag and transitions.
//
// It takes O(n + m) expected time and O(n) memory for n states and m
// transitions. The paper sorts the states of each height; a hash table does that
// work here, so any bottom-up order will do.
type Revuz struct{}

// ErrCyclic is wrapped by the error that [Revuz] and [NewIndex] return for a DFA that
// accepts infinitely many words. Cycles among unreachable or dead states do not count.
var ErrCyclic = errors.New("dfamin: the DFA has a cycle")

// Name returns "revuz".
func (Revuz) Name() string { return "revuz" }

// Minimize returns the canonical minimal DFA of d. It fails if ctx is done, and
// with [ErrCyclic] if d has a cycle.
func (Revuz) Minimize(ctx context.Context, d *DFA) (*DFA, error) {
	return trimFirst(work.New(ctx, 1), d, revuzClasses)
}

func revuzClasses(j *work.Job, d *DFA) []State {
	var signatures hashing.Index
	class := make([]State, len(d.tags))
	acyclic := d.bottomUp(j, len(class), State(len(class)-1), NoState, func(q State) {
		class[q] = d.firstWithSignature(j, &signatures, class, q)
	})
	if !acyclic {
		work.Abort(fmt.Errorf("%w, and Revuz takes only finite languages; use Auto", ErrCyclic))
	}
	return class
}
