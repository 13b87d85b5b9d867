package dfatest

import (
	"context"
	"errors"
	"fmt"
	"runtime/debug"
	"slices"
	"strings"

	"github.com/dfamin/dfamin"
)

// Func wraps a function as a [dfamin.Minimizer] with the given name. The function
// does not receive the context, so it cannot be cancelled.
func Func(name string, minimize func(*dfamin.DFA) (*dfamin.DFA, error)) dfamin.Minimizer {
	return function{name, minimize}
}

type function struct {
	name     string
	minimize func(*dfamin.DFA) (*dfamin.DFA, error)
}

func (f function) Name() string { return f.name }

func (f function) Minimize(_ context.Context, d *dfamin.DFA) (*dfamin.DFA, error) {
	return f.minimize(d)
}

// A Verdict says how one minimizer did on one DFA.
type Verdict int

// The verdicts.
const (
	// NotRun means that the minimizer declined with [dfamin.ErrLimit] or
	// [dfamin.ErrCyclic], or was stopped by the context.
	NotRun Verdict = iota
	// Agrees means that its result is the minimal DFA.
	Agrees
	// Disagrees means that its result is wrong, or that it panicked or failed.
	Disagrees
)

// String returns "not run", "agrees" or "disagrees".
func (v Verdict) String() string {
	switch v {
	case NotRun:
		return "not run"
	case Agrees:
		return "agrees"
	case Disagrees:
		return "disagrees"
	}
	return fmt.Sprintf("Verdict(%d)", int(v))
}

// A Result is what one minimizer did on one DFA.
type Result struct {
	Name    string
	Verdict Verdict
	Output  *dfamin.DFA // the minimizer's result; nil after an error
	Err     error       // why the verdict is not Agrees
}

// A Report has a [Result] for each minimizer, in the order given.
type Report []Result

// CrossCheck runs the minimizers on d, one after another, and reports a verdict for
// each. [Verify] judges each output, so a wrong result is found even if most of the
// minimizers return it. Equal correct outputs are verified only once.
func CrossCheck(ctx context.Context, d *dfamin.DFA, minimizers ...dfamin.Minimizer) Report {
	var report Report
	for _, m := range minimizers {
		r := run(ctx, m, d)
		if r.Err == nil && !report.hasVerified(r.Output) {
			r.Err = Verify(d, r.Output)
		}
		r.Verdict = verdict(ctx, r.Err)
		report = append(report, r)
	}
	return report
}

// hasVerified reports whether an output equal to d has passed Verify already.
func (r Report) hasVerified(d *dfamin.DFA) bool {
	return slices.ContainsFunc(r, func(result Result) bool {
		return result.Verdict == Agrees && result.Output.Equal(d)
	})
}

func verdict(ctx context.Context, err error) Verdict {
	switch {
	case err == nil:
		return Agrees
	case errors.Is(err, dfamin.ErrLimit), errors.Is(err, dfamin.ErrCyclic), errors.Is(err, ctx.Err()):
		return NotRun
	}
	return Disagrees
}

// run runs m, and turns a panic into an error. It gives no verdict.
func run(ctx context.Context, m dfamin.Minimizer, d *dfamin.DFA) (r Result) {
	r.Name = m.Name()
	defer func() {
		if p := recover(); p != nil {
			r.Err = &panicError{p, debug.Stack()}
		}
	}()
	r.Output, r.Err = m.Minimize(ctx, d)
	if r.Err != nil {
		r.Output = nil
	}
	return r
}

// A panicError keeps its stack out of its message, which is one line of a [Report].
type panicError struct {
	value any
	stack []byte
}

func (p *panicError) Error() string { return fmt.Sprint("panic: ", p.value) }

// stackOf returns the stack of a panic as a paragraph, and nothing for other errors.
func stackOf(err error) string {
	var p *panicError
	if !errors.As(err, &p) {
		return ""
	}
	// Leave out the calls that recovered.
	stack := string(p.stack)
	return "\nThe stack:\n\n" + stack[strings.Index(stack, "\npanic(")+1:]
}

// Err returns an error that names each minimizer that disagrees, or nil if none
// does. The error includes the stack of any panic. Err also returns an error if no
// minimizer ran, since then nothing was checked.
func (r Report) Err() error {
	var errs []error
	ran := false
	for _, result := range r {
		ran = ran || result.Verdict != NotRun
		if result.Verdict == Disagrees {
			errs = append(errs, fmt.Errorf("%s: %w%s", result.Name, result.Err, stackOf(result.Err)))
		}
	}
	if !ran {
		return errors.New("dfatest: no minimizer ran")
	}
	return errors.Join(errs...)
}

// String returns a line for each minimizer, with its verdict and any reason.
func (r Report) String() string {
	lines := make([]string, len(r))
	for i, result := range r {
		lines[i] = fmt.Sprintf("%s: %v", result.Name, result.Verdict)
		if result.Err != nil {
			lines[i] += ": " + result.Err.Error()
		}
	}
	return strings.Join(lines, "\n")
}
