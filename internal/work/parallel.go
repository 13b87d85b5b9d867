package work

import (
	"runtime"
	"sync"
	"sync/atomic"
)

// A Chunk is a range of items that one goroutine handles in a parallel pass.
type Chunk[E ~int32] struct {
	Index  int
	Lo, Hi E
}

// A Pass is a loop over numbered items, cut into chunks of about one [Grain].
type Pass[E ~int32] struct{ items, chunkSize, chunks int }

// NewPass returns a pass over n items that take the given number of steps each.
func NewPass[E ~int32](n, steps int) Pass[E] {
	if int64(n)*int64(steps) <= Grain {
		return Pass[E]{n, n, 1}
	}
	size := max(1, Grain/steps)
	return Pass[E]{n, size, (n-1)/size + 1}
}

// Chunks returns the number of chunks.
func (p Pass[E]) Chunks() int { return p.chunks }

// Chunk returns chunk number i.
func (p Pass[E]) Chunk(i int) Chunk[E] {
	lo := i * p.chunkSize
	return Chunk[E]{i, E(lo), E(lo + min(p.chunkSize, p.items-lo))}
}

// chunksPerWorker is the least work that repays waking another core.
const chunksPerWorker = 4

// WorkersFor returns how many goroutines should share so many chunks.
func (j *Job) WorkersFor(chunks int) int {
	if useful := chunks / chunksPerWorker; useful > 1 {
		return min(useful, j.Workers())
	}
	return 1
}

// Workers returns the most goroutines that the job may use.
func (j *Job) Workers() int {
	if j.workers > 0 {
		return j.workers
	}
	return runtime.GOMAXPROCS(0)
}

// Each calls body(arg, c) for each chunk c of the pass, in parallel, and returns
// when all calls have. Passing arg beside a method expression, rather than a
// closure, spares small inputs an allocation; they start no goroutine either.
func Each[T any, E ~int32](j *Job, p Pass[E], arg T, body func(T, Chunk[E])) {
	Gather(j, p, []E(nil), arg, body)
}

// Gather is Each for a body that reads the table at random, and does not write it.
// Other cores have just written most of it, so each worker first streams through
// it: that fetches it several times faster than a miss for each line would.
func Gather[T any, E ~int32, V ~int32 | ~uint16](j *Job, p Pass[E], table []V, arg T, body func(T, Chunk[E])) {
	if workers := j.WorkersFor(p.chunks); workers > 1 {
		j.Share(workers, p.chunks, func() {
			// Sixteen entries fill a line, or half. No cache holds millions.
			var sum V
			for i := 0; i < len(table) && len(table) <= 1<<22; i += 16 {
				sum += table[i]
			}
			runtime.KeepAlive(sum)
		}, func(i int) { body(arg, p.Chunk(i)) })
		return
	}
	for i := range p.chunks {
		j.Poll()
		body(arg, p.Chunk(i))
	}
}

// Share calls task(0) to task(count-1) from the given number of goroutines, the
// caller's among them, each of which calls prepare first. None outlives the call.
func (j *Job) Share(workers, count int, prepare func(), task func(int)) {
	var taken atomic.Int64
	work := func() {
		prepare()
		for !j.Stopped() {
			i := int(taken.Add(1)) - 1
			if i >= count {
				return
			}
			task(i)
		}
	}
	var helpers sync.WaitGroup
	for range workers - 1 {
		helpers.Add(1)
		go func() {
			defer helpers.Done()
			work()
		}()
	}
	work()
	helpers.Wait()
	j.Poll()
}
