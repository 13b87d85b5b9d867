package work

import (
	"context"
	"runtime"
	"sync"
	"sync/atomic"
	"time"
)

// A Chunk is a range of items that one goroutine handles in a parallel pass.
type Chunk[E ~int32] struct {
	Index  int
	Lo, Hi E
}

// A Pass says how to run a loop over numbered items: in how many chunks, and on how many
// goroutines. [NewPass] chooses, and [Each] runs the loop.
type Pass[E ~int32] struct {
	Chunks, Workers  int
	items, chunkSize int
}

// chunksPerWorker is the least work that repays waking another core.
const chunksPerWorker = 4

// NewPass returns a pass over n items that take the given number of steps each.
func NewPass[E ~int32](j *Job, n, steps int) Pass[E] {
	p := Pass[E]{Chunks: 1, Workers: 1, items: n, chunkSize: n}
	if int64(n)*int64(steps) <= int64(j.ChunkSteps) {
		return p
	}
	p.chunkSize = max(1, j.ChunkSteps/steps)
	p.Chunks = (n-1)/p.chunkSize + 1
	if useful := p.Chunks / chunksPerWorker; useful > 1 {
		p.Workers = min(useful, j.Workers())
	}
	return p
}

// Chunk returns chunk number i.
func (p Pass[E]) Chunk(i int) Chunk[E] {
	lo := i * p.chunkSize
	return Chunk[E]{i, E(lo), E(lo + min(p.chunkSize, p.items-lo))}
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
	if p.Workers > 1 {
		j.Share(p.Workers, p.Chunks, func() { stream(table) }, func(i int) { body(arg, p.Chunk(i)) })
		return
	}
	for i := range p.Chunks {
		j.Poll()
		body(arg, p.Chunk(i))
	}
}

// stream reads each cache line of a table, unless no cache could hold it.
func stream[V ~int32 | ~uint16](table []V) {
	const entriesPerLine, largestCache = 16, 1 << 22
	if len(table) > largestCache {
		return
	}
	var sum V
	for i := 0; i < len(table); i += entriesPerLine {
		sum += table[i]
	}
	runtime.KeepAlive(sum)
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

// Await returns the result of a call that takes about so many steps, and cannot be stopped. A
// long one gets a goroutine, so that the job can be aborted meanwhile. It then ends by itself.
func Await[T any](j *Job, steps int64, call func() (T, error)) (T, error) {
	const shortChunks = 16 // a few milliseconds
	if steps <= shortChunks*int64(j.ChunkSteps) || j.ctx == context.Background() {
		return call()
	}
	var result T
	done := make(chan error, 1)
	go func() {
		var err error
		result, err = call()
		done <- err
	}()
	ticker := time.NewTicker(5 * time.Millisecond)
	defer ticker.Stop()
	for {
		select {
		case err := <-done:
			return result, err
		case <-ticker.C:
			j.Poll()
		}
	}
}
