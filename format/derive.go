package format

import (
	"cmp"
	"context"
	"errors"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/dfamin/dfamin"
	"github.com/dfamin/dfamin/internal/spelling"
)

// Minimize returns the minimal DFA of a, which may be nondeterministic. The symbols and
// tags keep their numbers and names.
//
// For an NFA, the cost, the limit maxStates and the errors are those of
// [dfamin.NFA.Minimize]. Because the result lists a transition for each symbol, it is also
// limited to 64 transitions for each state that maxStates allows.
//
// The states are named as [Automaton.Merged] names them. If a is an NFA with at most 10,000
// transitions and 1,000 subsets, the subsets are first named as [Automaton.Determinize] names
// them. The result for a larger NFA has unnamed states.
func (a *Automaton) Minimize(ctx context.Context, maxStates int) (*Automaton, error) {
	if d, err := a.DFA(); err == nil {
		if d, err = (dfamin.Auto{}).Minimize(ctx, d); err != nil {
			return nil, err
		}
		return a.Merged(d)
	}
	n, err := a.NFA()
	if err != nil {
		return nil, err
	}
	d, err := n.Minimize(ctx, maxStates)
	if err = cmp.Or(err, checkSpelled(d, maxStates)); err != nil {
		return nil, err
	}
	if a.Names == nil || len(a.Transitions) > maxNamedTransitions || d.NumStates() > maxNamedSubsets {
		return a.withStatesOf(d), nil
	}
	subsets, err := a.Determinize(ctx, maxNamedSubsets)
	if errors.Is(err, dfamin.ErrLimit) {
		return a.withStatesOf(d), nil
	} else if err != nil {
		return nil, err
	}
	return subsets.Merged(d)
}

// Merged puts the names of a on d, a minimized form of the result of [Automaton.DFA].
// A state of d that stands for several states of a is named after them, as in "{q1,q2}".
// A state that stands for none, such as the one that [dfamin.DFA.Complete] adds, is
// named "sink".
//
// Merged takes linear time. It fails if a is not deterministic, or if d cannot be made by
// merging states of a. The DFA d need not be minimal: it may be a snapshot of
// [dfamin.Incremental]. Its symbols must be numbered as in a.
func (a *Automaton) Merged(d *dfamin.DFA) (*Automaton, error) {
	original, err := a.DFA()
	if err != nil {
		return nil, err
	}
	went, err := dfamin.StateMap(original, d)
	if err != nil {
		return nil, err
	}
	merged := a.withStatesOf(d)
	if a.Names != nil {
		members := make([][]dfamin.State, d.NumStates())
		for q, to := range went {
			if to != dfamin.NoState {
				members[to] = append(members[to], dfamin.State(q))
			}
		}
		merged.Names = a.setNames(members)
	}
	return merged, nil
}

// These bound the work of naming subsets. Such names are for people, who will not
// read more.
const (
	maxNamedSubsets     = 1000
	maxNamedTransitions = 10_000
)

// Determinize returns a itself if it is deterministic; checking that takes linear time.
// Otherwise it calls [dfamin.NFA.Determinize], under the limits of [Automaton.Minimize].
// If the result has at most 1,000 states, each is named after its subset, as in "{q0,q2}".
// A larger result has unnamed states.
//
// The symbols are those of a, with the same numbers and names.
func (a *Automaton) Determinize(ctx context.Context, maxStates int) (*Automaton, error) {
	if _, err := a.DFA(); err == nil {
		return a, nil
	}
	n, err := a.NFA()
	if err != nil {
		return nil, err
	}
	d, err := n.Determinize(ctx, maxStates)
	if err = cmp.Or(err, checkSpelled(d, maxStates)); err != nil {
		return nil, err
	}
	result := a.withStatesOf(d)
	if a.Names != nil && d.NumStates() <= maxNamedSubsets {
		subsets, err := a.subsets(ctx, d)
		if err != nil {
			return nil, err
		}
		result.Names = a.setNames(subsets)
	}
	return result, nil
}

// subsets returns the states of a that each state of its determinization d stands
// for. As d is numbered breadth-first, a state's subset is known before its turn.
func (a *Automaton) subsets(ctx context.Context, d *dfamin.DFA) ([][]dfamin.State, error) {
	rows := a.draft().BySource()
	step := func(from []dfamin.State, on dfamin.Symbol) (to []dfamin.State) {
		for _, q := range from {
			for _, t := range rows[q] {
				if t.On == on {
					to = append(to, t.To)
				}
			}
		}
		return to
	}
	closure := func(front []dfamin.State) []dfamin.State {
		seen := map[dfamin.State]bool{}
		for ; len(front) > 0; front = front[1:] {
			if !seen[front[0]] {
				seen[front[0]], front = true, append(front, step(front[:1], Epsilon)...)
			}
		}
		return slices.Sorted(maps.Keys(seen))
	}
	subsets := make([][]dfamin.State, d.NumStates())
	subsets[d.Start()] = closure(slices.Clone(a.Starts))
	for q := range dfamin.State(d.NumStates()) {
		for r, to := range d.Ranges(q) {
			if subsets[to] == nil && ctx.Err() == nil {
				subsets[to] = closure(step(subsets[q], r.Lo))
			}
		}
	}
	return subsets, ctx.Err()
}

// checkSpelled fails if d, which may be nil, has over 64 transitions for each state allowed, or
// for each of 2²⁰. The limits of package dfamin count a class once, and an Automaton cannot.
func checkSpelled(d *dfamin.DFA, maxStates int) error {
	scale := min(max(maxStates, 1<<20), math.MaxInt32/spelling.PerAllowedState)
	if d != nil && d.NumTransitions() > spelling.PerAllowedState*scale {
		return &dfamin.LimitError{Step: "listing the transitions", Resource: dfamin.ResourceMemory, MaxStates: scale, Option: "maxStates"}
	}
	return nil
}

// withStatesOf returns d with the names that a has for symbols and tags.
func (a *Automaton) withStatesOf(d *dfamin.DFA) *Automaton {
	b := FromDFA(d, nil)
	b.Symbols, b.Outputs, b.Format, b.spelling = a.Symbols, a.Outputs, a.Format, a.spelling
	return b
}

// setNames returns a name for each set of states of a.
func (a *Automaton) setNames(sets [][]dfamin.State) []string {
	names := make([]string, len(sets))
	for i, set := range sets {
		switch len(set) {
		case 0:
			names[i] = "sink"
		case 1:
			names[i] = a.Name(set[0])
		default:
			members := make([]string, len(set))
			for j, q := range set {
				members[j] = a.Name(q)
			}
			names[i] = "{" + strings.Join(members, ",") + "}"
		}
	}
	return names
}
