package main

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/pflag"

	"github.com/dfamin/dfamin"
	"github.com/dfamin/dfamin/format"
)

// noAlgorithm stands for converting or drawing an automaton as it is.
const noAlgorithm = "none"

func (s *session) minimizeFlags(flags *pflag.FlagSet) {
	flags.StringVarP(&s.algorithm, "algorithm", "a", "auto", "the `name` of the algorithm: "+s.algorithmNames())
	s.outputFlags(flags)
}

func (s *session) algorithmNames() string {
	var names []string
	for _, m := range s.algorithms {
		names = append(names, m.Name())
	}
	return strings.Join(names, ", ") + ", or " + noAlgorithm + " only to convert"
}

// limited returns m with the limit of --max-states, if it has one.
func (s *session) limited(m dfamin.Minimizer) dfamin.Minimizer {
	switch m.(type) {
	case dfamin.Brzozowski:
		return dfamin.Brzozowski{MaxStates: s.maxStates}
	case dfamin.TableFilling:
		return dfamin.TableFilling{MaxStates: s.maxStates}
	}
	return m
}

func (s *session) minimize(ctx context.Context, operands []string) error {
	i := slices.IndexFunc(s.algorithms, func(m dfamin.Minimizer) bool { return m.Name() == s.algorithm })
	if i < 0 && s.algorithm != noAlgorithm {
		return fmt.Errorf("unknown algorithm %q: --algorithm takes %s", s.algorithm, s.algorithmNames())
	}
	if i < 0 && s.complete {
		return fmt.Errorf("--complete does not go with --algorithm %s, which changes nothing", noAlgorithm)
	}
	if err := s.checkOutput(); err != nil {
		return err
	}
	operand := "-"
	if len(operands) > 0 {
		operand = operands[0]
	}
	switch {
	case i < 0:
		in, err := s.load(ctx, operand, states)
		if err != nil {
			return err
		}
		return s.write(ctx, in, in.Format)
	case s.outputFormat("") == format.Classes: // a listing of the input's states
		in, err := s.loadStates(ctx, operand)
		if err != nil {
			return err
		}
		return s.write(ctx, in, in.Format)
	}

	m := s.algorithms[i]
	_, isAuto := m.(dfamin.Auto)
	in, err := s.load(ctx, operand, need(!isAuto)) // a named algorithm does its own work
	if err != nil {
		return err
	}
	in, result, stopped := s.run(ctx, m, in)
	if result == nil {
		return stopped
	}
	if s.complete {
		result, err = in.completed(result)
		if err != nil {
			return err
		}
	}
	out, err := in.merged(result)
	if err != nil {
		return err
	}
	if stopped != nil {
		s.note("%v: the result is only partly minimized, from %s to %d, and is equivalent to the input",
			stopped, count(len(in.Tags), "state"), result.NumStates())
	}
	return s.write(context.WithoutCancel(ctx), out, in.Format)
}

// merged returns d, which is in with some states merged, and with its names.
func (in *input) merged(d *dfamin.DFA) (*input, error) {
	if d == in.dfa() && (in.ranged || d.NumTransitions() == len(in.Transitions)) { // a file may repeat a line
		return in, nil
	}
	if in.ranged { // its states have no names
		return in.with(d), nil
	}
	a, err := in.Merged(d)
	return &input{Automaton: a, operand: in.operand, built: d}, err
}

// maxNamedSubsets is the most subsets that package format names.
const maxNamedSubsets = 1000

// run runs an algorithm. It also returns a DFA whose states were merged for the result, and
// give it its names. An algorithm that was stopped may have a result as well as an error.
func (s *session) run(ctx context.Context, m dfamin.Minimizer, in *input) (merged *input, result *dfamin.DFA, err error) {
	if in.dfa() == nil && takesNFA(m) {
		result, err = s.direct(ctx, in, m)
		if err != nil {
			return nil, nil, err
		}
		merged, err = s.cheapSubsets(ctx, in, result, maxNamedSubsets)
		if err != nil {
			return nil, nil, err
		}
		if merged == nil {
			merged = in.with(result)
		}
		return merged, result, nil
	}
	in, err = s.determinize(ctx, in)
	if errors.Is(err, dfamin.ErrLimit) {
		return nil, nil, fmt.Errorf("%w, or use --algorithm auto, which needs no subset construction", err)
	}
	if err != nil {
		return nil, nil, err
	}
	if _, isAuto := m.(dfamin.Auto); isAuto && in.minimal {
		return in, in.dfa(), nil
	}
	err = s.compute(ctx, "minimizing", func(ctx context.Context) (err error) {
		result, err = s.limited(m).Minimize(ctx, in.dfa())
		return err
	})
	return in, result, reword(err)
}
