package regex

import (
	"errors"
	"math"

	"github.com/dfamin/dfamin"
)

// The options that a [dfamin.LimitError] may tell the caller to raise.
const (
	optionsMaxStates  = "Options.MaxStates"
	compilerMaxStates = "Compiler.MaxStates"
)

// limits bound each step of compiling.
type limits struct {
	parts, length int64 // of one pattern with its counts written out
	moves         int64 // of the NFA
	states        int   // of the DFA
	transitions   int64 // that the DFA over bytes stores

	option string // that raises them
}

func limitsFor(maxStates int, option string) limits {
	// A low limit on the DFA says nothing about the NFA, which may be far larger. At
	// this floor the NFA takes up to 400 MB, and has room for any pattern of package regexp.
	scale := int64(min(max(maxStates, 1<<18), math.MaxInt32))
	lim := limits{parts: min(16*scale, huge-1), moves: min(64*scale, huge-1), states: maxStates, transitions: math.MaxInt32 - 1, option: option}
	if maxStates <= 0 {
		lim.states, lim.transitions = 1<<20, 50_000_000
	} else if maxStates >= math.MaxInt32-1 {
		lim.states, lim.option = math.MaxInt32-1, "" // it cannot be raised
	}
	lim.length = int64(max(lim.states, 1<<20))
	return lim
}

func (lim limits) exceeded(step string, what dfamin.Resource) error {
	return &dfamin.LimitError{Step: step, Resource: what, MaxStates: lim.states, Option: lim.option}
}

// own makes a limit's error name the option that this package's caller has.
func (lim limits) own(err error) error {
	var limit *dfamin.LimitError
	if !errors.As(err, &limit) || limit.Option == "" {
		return err
	}
	own := *limit
	own.Option = lim.option
	return &own
}
