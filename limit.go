package dfamin

import (
	"errors"
	"fmt"
	"math"

	"github.com/dfamin/dfamin/internal/work"
)

// ErrLimit is wrapped by the error of an algorithm that declines an input
// because it would take too much memory or time. Test for it with [errors.Is],
// or get the facts from a [*LimitError] with [errors.As].
var ErrLimit = errors.New("dfamin: limit exceeded")

// A LimitError says what ran out and what the limit was. It wraps [ErrLimit]. A
// program that sets the limit from an option of its own can copy the error and
// put that option's name in Option.
type LimitError struct {
	Step      string   // what needed too much, such as "the subset construction"
	Resource  Resource // what it needed too much of
	MaxStates int      // the limit in force, or 0 if the step takes none; memory and work are allowed in proportion
	Needed    int      // the limit that would do, or 0 if that is not known
	Option    string   // what raises the limit, such as "Brzozowski.MaxStates"; empty if nothing does
}

// A Resource is something that a limit bounds.
type Resource string

// The resources. Work is counted in steps and not in seconds, so whether a limit
// is passed does not depend on the machine or its load.
const (
	ResourceStates Resource = "states"
	ResourceMemory Resource = "memory"
	ResourceWork   Resource = "work"
)

// Error gives the step, the limit and, if there is one, the option to raise.
func (e *LimitError) Error() string {
	text := fmt.Sprintf("%v: %s ", ErrLimit, e.Step)
	switch {
	case e.Resource != ResourceStates && e.MaxStates == 0:
		text += fmt.Sprintf("needs too much %s", e.Resource)
	case e.Resource != ResourceStates:
		text += fmt.Sprintf("needs more %s than any limit up to %d states allows", e.Resource, e.MaxStates)
	case e.Needed > 0:
		text += fmt.Sprintf("takes at most %d states and the DFA has %d", e.MaxStates, e.Needed)
	default:
		text += fmt.Sprintf("needs more than %d states", e.MaxStates)
	}
	if e.Option != "" {
		text += "; raise " + e.Option
	}
	return text
}

// Unwrap returns [ErrLimit].
func (e *LimitError) Unwrap() error { return ErrLimit }

const (
	defaultMaxStates = 1 << 20
	wordsPerState    = 64  // of 4 bytes: 256 MiB at the default, which leaves the collector room under 1 GiB
	stepsPerState    = 256 // a step takes up to 10 ns
)

// A budget holds one construction to a limit on states, and to memory and work in
// proportion. Passing any of them aborts the job.
type budget struct {
	j            *work.Job
	maxStates    int
	spare        int   // states that will be dropped from the result, and so do not count
	words, steps int64 // what is left
	step, option string
}

// newBudget returns the budget of a step. A limit of zero or less is the default,
// and one below the default lowers neither memory nor work.
func newBudget(j *work.Job, maxStates int, step, option string) budget {
	if maxStates <= 0 {
		maxStates = defaultMaxStates
	}
	b := budget{j: j, maxStates: min(maxStates, maxCount), step: step, option: option}
	b.words, b.steps = int64(b.scale())*wordsPerState, int64(b.scale())*stepsPerState
	return b
}

// scale is the number of states that memory and work are in proportion to.
func (b *budget) scale() int { return max(b.maxStates, defaultMaxStates) }

// An allowance is memory and work for each state of a limit.
type allowance struct{ bytes, steps int64 }

// share returns a budget with the same limit on states, for another job.
func (b *budget) share(j *work.Job, each allowance) *budget {
	share := *b
	share.j, share.words, share.steps = j, each.bytes/4*int64(b.scale()), each.steps*int64(b.scale())
	return &share
}

// admit accounts for a new state of the result, given its number.
func (b *budget) admit(q int) {
	if q-b.spare >= b.maxStates {
		work.Abort(&LimitError{Step: b.step, Resource: ResourceStates, MaxStates: b.maxStates, Option: b.option})
	}
}

// admitSubset accounts for a new state of a DFA that is only on the way to the result.
func (b *budget) admitSubset(q int) {
	if q-b.spare >= b.scale() {
		work.Abort(&LimitError{Step: subsetStep, Resource: ResourceStates, MaxStates: b.scale(), Option: b.option})
	}
}

// store accounts for memory, in words of four bytes.
func (b *budget) store(words int) {
	if b.words -= int64(words); b.words < 0 {
		b.exceed(ResourceMemory)
	}
}

// spend accounts for work.
func (b *budget) spend(steps int) {
	b.j.Spend(steps)
	if b.steps -= int64(steps); b.steps < 0 {
		b.exceed(ResourceWork)
	}
}

func (b *budget) exceed(what Resource) {
	step := b.step
	if step == minimalStep { // running out on the way says nothing about the result
		step = subsetStep
	}
	work.Abort(&LimitError{Step: step, Resource: what, MaxStates: b.scale(), Option: b.option})
}

// The steps that an NFA can fail at.
const subsetStep, minimalStep = "the subset construction", "the minimal DFA"

// withinBudget calls f, and reports whether it finished without passing a limit. Whatever else
// aborts the job still does.
func withinBudget(f func()) bool {
	err := work.Try(f)
	if err != nil && !errors.Is(err, ErrLimit) {
		work.Abort(err)
	}
	return err == nil
}

func tooMany(what string, count int64) error {
	return fmt.Errorf("dfamin: %d %s are too many: an automaton has at most %d", count, what, maxCount)
}

// maxCount is the most states, and the most transitions, that an automaton can
// have: one more must still fit in an int32.
const maxCount = math.MaxInt32 - 1
