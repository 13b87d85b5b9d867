package dfamin

import (
	"runtime"
	"sync"
	"sync/atomic"
)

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
	gatherInParallel(j, p, []State(nil), arg, body)
}

// gatherInParallel is inParallel for a body that reads the table at random, and does
// not write it. Other cores have just written most of it, so each worker first streams
// through it: that fetches it several times faster than a miss for each line would.
func gatherInParallel[T any, E State | uint16](j *job, p pass, table []E, arg T, body func(T, chunk)) {
	if workers := j.workersFor(p); workers > 1 {
		j.share(workers, p.chunks, func() {
			// Sixteen entries fill a line, or half. No cache holds millions.
			var sum E
			for i := 0; i < len(table) && len(table) <= 1<<22; i += 16 {
				sum += table[i]
			}
			runtime.KeepAlive(sum)
		}, func(i int) { body(arg, p.chunk(i)) })
		return
	}
	for i := range p.chunks {
		j.poll()
		body(arg, p.chunk(i))
	}
}

// share calls task(0) to task(count-1) from the given number of goroutines, the
// caller's among them, each of which calls prepare first. None outlives the call.
func (j *job) share(workers, count int, prepare func(), task func(int)) {
	var taken atomic.Int64
	work := func() {
		prepare()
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
