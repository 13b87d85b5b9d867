package dfamin

import "context"

// A job is one call into the package: its context, and the goroutines that it
// may use.
//
// Loops report their work to the job, which looks at the context now and then.
// If the context is done, or a limit is passed, the job unwinds the stack with
// a private panic, and the exported function turns that back into an error.
// Package encoding/gob does the same. It keeps the algorithms free of error
// handling that has nothing to do with their ideas.
type job struct {
	ctx     context.Context
	workers int    // at most this many goroutines; 0 or less means GOMAXPROCS
	credit  int    // work left until the next look at ctx
	mixer   hasher // tests swap in a weak one
}

// grain is the work, in states and transitions, between two looks at the
// context, and in one chunk of a parallel pass. It takes from 20 µs to a few
// milliseconds: long beside the look, short beside the 50 ms that we promise.
const grain = 1 << 15

func newJob(ctx context.Context, workers int) *job {
	return &job{ctx: ctx, workers: workers, mixer: goodHasher}
}

// unstoppable returns a job for a function that takes no context, and starts no
// goroutine.
func unstoppable() *job { return newJob(context.Background(), 1) }

// spend accounts for one step and for the given number of transitions. Only the
// goroutine that made the job may call it.
func (j *job) spend(transitions int) {
	if j.credit -= 1 + transitions; j.credit < 0 {
		j.poll()
	}
}

// poll aborts the job if its context is done.
//
//go:noinline
func (j *job) poll() {
	if err := j.ctx.Err(); err != nil {
		abort(err)
	}
	j.credit = grain
}

type aborted struct{ err error }

// abort ends the current job with an error.
func abort(err error) { panic(aborted{err}) }

// catch, deferred, stores the error of an aborted job in *err.
func catch(err *error) {
	switch p := recover().(type) {
	case nil:
	case aborted:
		*err = p.err
	default:
		panic(p)
	}
}
