package main

import (
	"context"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/dfamin/dfamin"
	"github.com/dfamin/dfamin/format"
	"github.com/spf13/pflag"
)

// noAlgorithm stands for converting or drawing an automaton as it is.
const noAlgorithm = "none"

func (s *session) minimizeFlags(flags *pflag.FlagSet) {
	flags.StringVarP(&s.algorithm, "algorithm", "a", "auto", "the `name` of the algorithm: "+s.algorithmNames())
	flags.StringVar(&s.to, "to", "", "the `format` of the output, if not that of -o's extension or of the input: "+outputFormats())
	flags.StringVarP(&s.output, "output", "o", "", "write to this `file`, and replace it only once the output is whole")
	flags.BoolVar(&s.complete, "complete", false, "send missing transitions to a sink state, as textbooks do")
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
	operand := append(operands, "-")[0]
	a, err := s.load(ctx, operand)
	if err != nil {
		return err
	}
	to := s.outputFormat(a.Format)
	if i < 0 {
		return s.write(ctx, a, to)
	}
	a, d, err := s.determinize(ctx, a, operand)
	if err != nil {
		return err
	}
	if to == format.Classes { // a listing of the input's states
		return s.write(ctx, a, to)
	}

	var result *dfamin.DFA
	stopped := s.compute(ctx, "minimizing", func(ctx context.Context) (err error) {
		result, err = s.limited(s.algorithms[i]).Minimize(ctx, d)
		return err
	})
	if result == nil {
		return stopped
	}
	if s.complete {
		if result, err = complete(result, a, d); err != nil {
			return err
		}
	}
	if a, err = a.Merged(result); err != nil {
		return err
	}
	if stopped != nil {
		s.note("%v: the result is only partly minimized, from %s to %d, and is equivalent to the input",
			stopped, count(d.NumStates(), "state"), result.NumStates())
	}
	return s.write(context.WithoutCancel(ctx), a, to)
}

// complete completes result over the alphabet of the input, which is a and d.
func complete(result *dfamin.DFA, a *format.Automaton, d *dfamin.DFA) (*dfamin.DFA, error) {
	alphabet := slices.Collect(maps.Keys(a.Symbols))
	if a.Symbols == nil {
		alphabet = d.Alphabet()
	}
	if size := int64(result.NumStates()+1) * int64(len(alphabet)); size >= math.MaxInt32 {
		return nil, fmt.Errorf("--complete needs %d transitions, more than an automaton can have", size)
	}
	return result.Complete(alphabet), nil
}
