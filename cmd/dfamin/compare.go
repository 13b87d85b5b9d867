package main

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/spf13/pflag"

	"github.com/dfamin/dfamin"
)

// compareFlags gives --timeout a default, as some algorithms may take hours where
// others take a second.
func (s *session) compareFlags(flags *pflag.FlagSet) {
	s.timeout = 10 * time.Second
	timeout := flags.Lookup("timeout")
	timeout.DefValue = s.timeout.String()
	timeout.Usage = "give up on an algorithm after this long; 0 means never"
}

func (s *session) compare(ctx context.Context, operands []string) error {
	in, err := s.loadStates(ctx, operands[0])
	if err != nil {
		return err
	}
	var first *dfamin.DFA
	var firstName string
	finished := 0
	agree := true
	for _, m := range s.algorithms {
		var result *dfamin.DFA
		s.spent = 0
		err := s.compute(ctx, "running "+m.Name(), func(ctx context.Context) (err error) {
			result, err = s.limited(m).Minimize(ctx, in.dfa())
			return err
		})
		var outcome string
		switch {
		case errors.Is(err, errTimeout):
			outcome = "timed out"
		case errors.Is(err, dfamin.ErrLimit), errors.Is(err, dfamin.ErrCyclic):
			outcome = "declined: " + reword(err).Error()
		case err != nil:
			return err
		default:
			finished++
			outcome = sizeOf(result).String()
			if first == nil {
				first = result
				firstName = m.Name()
			} else if !result.Equal(first) {
				outcome += ", unlike the result of " + firstName
				agree = false
			}
		}
		s.printf("%-15s %11.3f ms  %s\n", m.Name(), s.spent.Seconds()*1000, outcome)
		s.results.Flush()
	}
	switch {
	case !agree:
		s.printf("disagree\n")
		return errNo
	case finished < 2:
		return fmt.Errorf("%s finished, which leaves nothing to compare; raise --timeout", count(finished, "algorithm"))
	}
	s.printf("agree: the %d that finished gave the same DFA\n", finished)
	return nil
}
