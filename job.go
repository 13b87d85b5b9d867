package dfamin

import (
	"context"
	"runtime"
	"sync"
	"sync/atomic"
)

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

// A chunk is a range of states that one goroutine handles in a parallel pass.
type chunk struct {
	index  int
	lo, hi State
}

// A pass is a loop over states, cut into chunks of about one grain.
type pass struct{ states, chunkSize, chunks int }

// passOver returns a pass over n states whose rows are like those of d.
func passOver(d *DFA, n int) pass {
	if n+len(d.targets) <= grain {
		return pass{n, n, 1}
	}
	size := max(1, grain/(1+len(d.targets)/len(d.tags)))
	return pass{n, size, (n-1)/size + 1}
}

func (p pass) chunk(i int) chunk {
	lo := i * p.chunkSize
	return chunk{i, State(lo), State(lo + min(p.chunkSize, p.states-lo))}
}

// chunksPerWorker is the least work that repays waking another core.
const chunksPerWorker = 4

// workersFor returns how many goroutines should share a pass.
func (j *job) workersFor(p pass) int {
	useful := p.chunks / chunksPerWorker
	switch {
	case useful <= 1:
		return 1
	case j.workers > 0:
		return min(useful, j.workers)
	}
	return min(useful, runtime.GOMAXPROCS(0))
}

// inParallel calls body(arg, c) for each chunk c of the pass, and returns when all
// calls have. Passing arg beside a method expression, rather than a closure,
// spares small inputs an allocation; they start no goroutine either.
func inParallel[T any](j *job, p pass, arg T, body func(T, chunk)) {
	if workers := j.workersFor(p); workers > 1 {
		j.share(workers, p.chunks, func(i int) { body(arg, p.chunk(i)) })
		return
	}
	for i := range p.chunks {
		j.poll()
		body(arg, p.chunk(i))
	}
}

// share calls task(0) to task(count-1) from the given number of goroutines, the
// caller's among them. None outlives the call.
func (j *job) share(workers, count int, task func(int)) {
	var taken atomic.Int64
	work := func() {
		for j.ctx.Err() == nil {
			i := int(taken.Add(1)) - 1
			if i >= count {
				return
			}
			task(i)
		}
	}
	var helpers sync.WaitGroup
	for range workers - 1 {
		helpers.Go(work)
	}
	work()
	helpers.Wait()
	j.poll()
}
