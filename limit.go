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

const defaultMaxStates = 1 << 20

// A limit is the most states that a caller allows a result, with the words for its errors.
type limit struct {
	maxStates int
	spare     int // states that will be dropped from the result, and so do not count

	scale  int // the number of states that memory and work are in proportion to
	stated int // what an error gives for that: the scale without any extra for the input

	result string // the Step of an error about the states of the result
	step   string // the Step of one about what is needed on the way there
	option string
}

// newLimit returns the limit of a step that makes its result directly. Zero or less is the default.
// A limit below the default lowers neither memory nor work.
func newLimit(maxStates int, step, option string) *limit {
	if maxStates <= 0 {
		maxStates = defaultMaxStates
	}
	maxStates = min(maxStates, maxCount)
	scale := max(maxStates, defaultMaxStates)
	return &limit{maxStates: maxStates, scale: scale, stated: scale, result: step, step: step, option: option}
}

// admit accounts for a new state of the result, given its number. One too many ends the race
// that the job may be in, since all routes lead to the same result.
func (l *limit) admit(q int) {
	if q-l.spare >= l.maxStates {
		work.AbortAll(&LimitError{Step: l.result, Resource: ResourceStates, MaxStates: l.maxStates, Option: l.option})
	}
}

// admitOnTheWay accounts for a new state of a DFA that is only on the way to the result.
func (l *limit) admitOnTheWay(q int) {
	if q-l.spare >= l.scale {
		work.Abort(l.outOf(ResourceStates))
	}
}

func (l *limit) OutOfMemory() error { return l.outOf(ResourceMemory) }
func (l *limit) OutOfWork() error   { return l.outOf(ResourceWork) }

func (l *limit) outOf(what Resource) error {
	return &LimitError{Step: l.step, Resource: what, MaxStates: l.stated, Option: l.option}
}

// An allowance is memory and work for each state of a limit.
type allowance struct{ bytes, steps int64 }

// usualAllowance is 256 MiB at the default limit, which leaves the collector room under 1 GiB.
// A step takes up to 10 ns.
var usualAllowance = allowance{bytes: 256, steps: 256}

// A budget holds one construction to a limit, and counts its memory and work. Passing any of
// the three aborts the job.
type budget struct {
	*limit
	work.Meter
}

func (l *limit) newBudget(j *work.Job, each allowance) *budget {
	const bytesPerWord = 4
	states := int64(l.scale)
	return &budget{l, work.NewMeter(j, states*each.bytes/bytesPerWord, states*each.steps, l)}
}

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
