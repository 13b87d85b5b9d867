// Package work is the plumbing of a long computation: cancellation, and loops that
// several goroutines share.
package work

import "context"

// A Job is one call into the library: its context, and the goroutines that it
// may use.
//
// Loops report their work to the job, which looks at the context now and then.
// If the context is done, or a limit is passed, the job unwinds the stack with
// a private panic, and the exported function turns that back into an error.
// Package encoding/gob does the same. It keeps the algorithms free of error
// handling that has nothing to do with their ideas.
type Job struct {
	ctx     context.Context
	workers int             // at most this many goroutines; 0 or less means GOMAXPROCS
	credit  int             // work left until the next look at ctx
	onPoll  func(steps int) // if not nil, is told of the work since the last look

	Tuning
}

// Grain is the work, in steps of a few nanoseconds, between two looks at the
// context, and in one chunk of a parallel pass. It takes from 20 µs to a few
// milliseconds: long beside the look, short beside the 50 ms that we promise.
const Grain = 1 << 15

// New returns a job that may use the given number of goroutines.
func New(ctx context.Context, workers int) *Job {
	return &Job{ctx: ctx, workers: workers, Tuning: tuningOf(ctx)}
}

// Unstoppable returns a job for a function that takes no context, and starts no
// goroutine.
func Unstoppable() *Job { return New(context.Background(), 1) }

// Spend accounts for some steps of work. Only the goroutine that made the job may call it.
func (j *Job) Spend(steps int) {
	j.credit -= steps
	if j.credit < 0 {
		j.Poll()
	}
}

// Stopped reports whether the job's context is done. Any goroutine may call it.
func (j *Job) Stopped() bool { return j.ctx.Err() != nil }

// Poll aborts the job if its context is done.
//
//go:noinline
func (j *Job) Poll() {
	if err := j.ctx.Err(); err != nil {
		Abort(err)
	}
	steps := Grain - j.credit
	j.credit = Grain
	if j.onPoll != nil {
		j.onPoll(steps)
	}
}

type aborted struct {
	err error
	all bool // whether it also ends a race
}

// Abort ends the current job with an error.
func Abort(err error) { panic(aborted{err: err}) }

// AbortAll is Abort for an error that no other way would avoid. If the job is an entrant of a
// [Race], the error ends that too.
func AbortAll(err error) { panic(aborted{err: err, all: true}) }

// Catch, deferred, stores the error of an aborted job in *err.
func Catch(err *error) {
	if p := recover(); p != nil {
		*err = asAborted(p).err
	}
}

// Try calls f, and returns the error with which it aborted, or nil.
func Try(f func()) error { return try(f).err }

func try(f func()) (a aborted) {
	defer func() {
		if p := recover(); p != nil {
			a = asAborted(p)
		}
	}()
	f()
	return aborted{}
}

// asAborted lets any other panic go on.
func asAborted(p any) aborted {
	a, ok := p.(aborted)
	if !ok {
		panic(p)
	}
	return a
}
