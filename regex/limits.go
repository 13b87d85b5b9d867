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

// huge stands for any larger count or size. The product of two still fits an int64.
const huge = 1 << 30

// The figures that [Options.MaxStates] states.
const (
	defaultMaxStates      = 1 << 20
	defaultMaxTransitions = 50_000_000
	mostStored            = math.MaxInt32 - 1 // states, or transitions, in any automaton

	// What a pattern and its NFA may have for each state that the DFA may have.
	partsPerState          = 16
	nfaTransitionsPerState = 64

	// A low limit on the DFA says nothing about the NFA, which may be far larger. At
	// this floor the NFA over classes takes up to 400 MB, and has room for any pattern of package regexp.
	// Spelled in UTF-8 it may take 1 GB, as the DFA may.
	leastScale = 1 << 18
)

// limits bound each step of compiling.
type limits struct {
	parts, length  int64 // of one pattern with its counts written out
	nfaTransitions int64
	states         int   // of the DFA
	dfaTransitions int64 // that the DFA over bytes stores

	option string // that raises them
}

func limitsFor(maxStates int, option string) limits {
	scale := int64(min(max(maxStates, leastScale), math.MaxInt32))
	lim := limits{
		parts:          min(partsPerState*scale, huge-1),
		nfaTransitions: min(nfaTransitionsPerState*scale, huge-1),
		states:         maxStates,
		dfaTransitions: mostStored,
		option:         option,
	}
	switch {
	case maxStates <= 0:
		lim.states = defaultMaxStates
		lim.dfaTransitions = defaultMaxTransitions
	case maxStates >= mostStored:
		lim.states = mostStored
		lim.option = "" // it cannot be raised
	}
	lim.length = int64(max(lim.states, defaultMaxStates))
	return lim
}

func (lim limits) exceeded(step string, what dfamin.Resource) error {
	return &dfamin.LimitError{Step: step, Resource: what, MaxStates: lim.states, Option: lim.option}
}

// withOption makes a limit's error name the option that this package's caller has.
func (lim limits) withOption(err error) error {
	var exceeded *dfamin.LimitError
	if !errors.As(err, &exceeded) || exceeded.Option == "" {
		return err
	}
	renamed := *exceeded
	renamed.Option = lim.option
	return &renamed
}

// statesOnTheWay is the limit on a DFA that is not the result.
func (lim limits) statesOnTheWay() int { return max(lim.states, defaultMaxStates) }

// mostWidth is more characters and classes than package regexp takes.
const mostWidth = 1 << 22

func (lim limits) tooLong() error {
	if lim.states >= mostWidth {
		return tooLargeForRegexp()
	}
	return lim.exceeded("the pattern, with a state for each character or class,", dfamin.ResourceStates)
}

func tooLargeForRegexp() error {
	return &dfamin.LimitError{Step: "compiling the pattern with package regexp", Resource: dfamin.ResourceMemory}
}
