package regex

import (
	"errors"
	"math"

	"github.com/dfamin/dfamin"
)

// limits bound each step of compiling.
type limits struct {
	parts, length int64 // of one pattern with its counts written out
	moves         int64 // of the NFA
	classStates   int   // of the DFA over classes
	states        int   // of the DFA over bytes
	transitions   int64 // of the same
}

const option = "Compiler.MaxStates"

func limitsFor(maxStates int) limits {
	// A low limit on the DFA says nothing about the NFA, which may be far larger. At
	// this floor the NFA takes up to 400 MB, and has room for any pattern of package regexp.
	scale := int64(min(max(maxStates, 1<<18), math.MaxInt32))
	lim := limits{parts: min(16*scale, huge-1), moves: min(64*scale, huge-1), states: maxStates, transitions: math.MaxInt32 - 1}
	if maxStates <= 0 {
		lim.states, lim.transitions = 1<<20, 50_000_000
	}
	lim.classStates, lim.length = lim.states, int64(max(lim.states, 1<<20))
	return lim
}

func (lim limits) exceeded(step string, what dfamin.Resource) error {
	err := &dfamin.LimitError{Step: step, Resource: what, MaxStates: lim.states, Option: option}
	if lim.states >= math.MaxInt32-1 {
		err.Option = "" // it cannot be raised
	}
	return err
}

// ownOption makes a limit's error name the option that this package's callers have.
func ownOption(err error) error {
	var limit *dfamin.LimitError
	if !errors.As(err, &limit) || limit.Option == "" {
		return err
	}
	own := *limit
	own.Option = option
	return &own
}
