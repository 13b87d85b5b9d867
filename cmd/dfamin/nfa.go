package main

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/dfamin/dfamin"
)

// There are two ways from an NFA to a DFA. The subset construction keeps the meaning of
// each state, and may explode. The direct way gives only the minimal DFA.

// anyDFA returns in if it is deterministic, and otherwise its minimal DFA.
func (s *session) anyDFA(ctx context.Context, in *input) (*input, error) {
	if in.dfa() != nil {
		return in, nil
	}
	d, err := s.direct(ctx, in, dfamin.Auto{})
	if err != nil {
		return nil, err
	}
	return in.with(d), nil
}

// takesNFA reports whether an algorithm can do without the subset construction.
func takesNFA(m dfamin.Minimizer) bool {
	switch m.(type) {
	case dfamin.Auto, dfamin.Brzozowski:
		return true
	}
	return false
}

// direct returns the minimal DFA of an NFA, by an algorithm that takes one.
func (s *session) direct(ctx context.Context, in *input, m dfamin.Minimizer) (d *dfamin.DFA, err error) {
	err = s.compute(ctx, "minimizing", func(ctx context.Context) error {
		n, err := in.NFA()
		if err != nil {
			return err
		}
		if b, ok := s.limited(m).(dfamin.Brzozowski); ok {
			d, err = b.MinimizeNFA(ctx, n)
		} else {
			d, err = n.Minimize(ctx, s.maxStates)
		}
		return err
	})
	if err != nil {
		return nil, fmt.Errorf("%s: %w", in.operand, reword(err))
	}
	s.noteNFA(in, d)
	return d, nil
}

func (s *session) noteNFA(in *input, d *dfamin.DFA) {
	text := fmt.Sprintf("%s: %v; determinized from %s to %d", in.operand, in.whyNot, count(len(in.Tags), "state"), d.NumStates())
	if slices.Contains(s.warned, text) { // a weighted operand is determinized more than once
		return
	}
	s.warned = append(s.warned, text)
	s.note("%s", text)
	if len(in.Outputs) > 1 && !in.Weighted() {
		s.note("warning: where a word reaches several outputs, the first in sorted order wins")
	}
}

// subsets returns the subset construction of an NFA.
func (s *session) subsets(ctx context.Context, in *input, maxStates int) (result *input, err error) {
	err = s.compute(ctx, "determinizing", func(ctx context.Context) error {
		a, err := in.Determinize(ctx, maxStates)
		if err == nil {
			result = newInput(a, in.operand)
		}
		return err
	})
	if err != nil {
		return nil, fmt.Errorf("%s: %w", in.operand, reword(err))
	}
	return result, nil
}

// determinize returns in if it is deterministic, and otherwise its subset construction.
func (s *session) determinize(ctx context.Context, in *input) (*input, error) {
	if in.dfa() != nil {
		return in, nil
	}
	result, err := s.subsets(ctx, in, s.maxStates)
	if err == nil {
		s.noteNFA(in, result.dfa())
	}
	return result, err
}

// loadStates loads a DFA whose states are to be looked at. For an NFA they are its
// subsets or, if those are too many, the states of its minimal DFA.
func (s *session) loadStates(ctx context.Context, operand string) (*input, error) {
	in, err := s.load(ctx, operand, states)
	if err != nil {
		return nil, err
	}
	result, err := s.determinize(ctx, in)
	if !errors.Is(err, dfamin.ErrLimit) {
		return result, err
	}
	result, err = s.anyDFA(ctx, in)
	if err == nil {
		s.note("the subset construction passes --max-states, so the states are those of the minimal DFA")
	}
	return result, err
}

// cheapSubsets returns the subset construction of an NFA if it is small and quick, and
// otherwise nil. It has at most the given number of states.
func (s *session) cheapSubsets(ctx context.Context, in *input, minimal *dfamin.DFA, most int) (*input, error) {
	// No subset costs more than a pass over the NFA, so this many take well under a second.
	// But an NFA may well have as many as its own states, which are then small.
	const steps = 1 << 26
	n := len(in.Tags)
	affordable := max(steps/(n+len(in.Transitions)), 2*n)
	most = min(most, affordable)
	if most < minimal.NumStates() {
		return nil, nil
	}
	result, err := s.subsets(ctx, in, most)
	if errors.Is(err, dfamin.ErrLimit) {
		return nil, nil
	}
	return result, err
}
