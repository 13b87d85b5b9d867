package dfamin

import (
	"context"
	"errors"
	"fmt"
	"slices"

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
	return trimFirst(work.New(ctx, 1), d, func(j *work.Job, d *DFA) []State {
		class := revuzClasses(j, d)
		if class == nil {
			work.Abort(fmt.Errorf("%w, and Revuz takes only finite languages; use Auto", ErrCyclic))
		}
		return class
	})
}

// revuzClasses is a classifier, except that it returns nil if d has a cycle.
//
// The order comes from a depth-first search, started from the last state down.
// In a trie, successors have higher numbers, so each search ends at once and the
// whole is one sequential pass.
func revuzClasses(j *work.Job, d *DFA) []State {
	const unseen, onPath State = -1, -2
	var signatures hashing.Index
	class := slices.Repeat([]State{unseen}, len(d.tags))
	path := make([]visit, 0, 32)
	for root := State(len(class)) - 1; root >= 0; root-- {
		if class[root] == unseen {
			class[root], path = onPath, append(path, visit{q: root})
		}
		for len(path) > 0 {
			v := &path[len(path)-1]
			targets := d.successors(v.q)
			for int(v.done) < len(targets) && class[targets[v.done]] >= 0 {
				v.done++
			}
			if int(v.done) == len(targets) {
				class[v.q], path = d.register(j, &signatures, class, v.q), path[:len(path)-1]
			} else if t := targets[v.done]; class[t] == unseen {
				j.Spend(0)
				class[t], path = onPath, append(path, visit{q: t})
			} else {
				return nil
			}
		}
	}
	return class
}
