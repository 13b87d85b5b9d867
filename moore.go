package dfamin

import (
	"context"

	"github.com/dfamin/dfamin/internal/arrays"
	"github.com/dfamin/dfamin/internal/hashing"
	"github.com/dfamin/dfamin/internal/work"
)

// Moore is the algorithm of Moore, "Gedanken-experiments on sequential machines"
// (1956). It starts with all states in one class, and in each round keeps two
// states together only if they have the same tag and each symbol takes them to
// the same class.
//
// A round takes O(n + m) expected time for n states and m transitions. There is
// about one for each symbol of the longest word needed to tell two states apart:
// a handful on random input, but n on a long chain or cycle, where [Hopcroft] is
// the better choice.
type Moore struct{}

// Name returns "moore".
func (Moore) Name() string { return "moore" }

// Minimize returns the canonical minimal DFA of d. It fails only if ctx is done.
func (Moore) Minimize(ctx context.Context, d *DFA) (*DFA, error) {
	return trimFirst(work.New(ctx, 1), d, mooreClasses)
}

func mooreClasses(j *work.Job, d *DFA) []State {
	n := len(d.tags)
	class, finer := make([]State, n), make([]State, n)
	var signatures hashing.Index
	// Invariant: after r rounds, no word shorter than r tells two states of a
	// class apart. Rounds only split classes, so one that adds none changed none.
	for count := 1; ; {
		before := count
		count = mooreRound(j, d, &signatures, class, finer)
		class, finer = finer, class
		if count == before || count == n {
			return class
		}
	}
}

// mooreRound sets finer[q] to the first state that has the signature of q under
// class, and returns the number of different signatures.
func mooreRound(j *work.Job, d *DFA, signatures *hashing.Index, class, finer []State) int {
	signatures.Reset()
	for q := range finer {
		finer[q] = d.register(j, signatures, class, State(q))
	}
	return signatures.Len()
}

// ParallelMoore is [Moore] with every step of a round shared among goroutines,
// after Tewari, Srivastava and Gupta, "A parallel DFA minimization algorithm"
// (2002): label the states, hash the labels, and number the blocks by prefix
// sums. The result does not depend on the number of workers.
//
// It does the work of Moore's rounds and has their worst case, O(nm) on a long
// chain or cycle. It pays on large DFAs that need few rounds.
type ParallelMoore struct {
	// Workers is the most goroutines to use. Zero or less means GOMAXPROCS.
	// An input too small to share is handled on the caller's goroutine.
	Workers int
}

// Name returns "parallel-moore".
func (ParallelMoore) Name() string { return "parallel-moore" }

// Minimize returns the canonical minimal DFA of d. It fails only if ctx is done.
func (p ParallelMoore) Minimize(ctx context.Context, d *DFA) (*DFA, error) {
	return trimFirst(work.New(ctx, p.Workers), d, parallelMooreClasses)
}

// mooreBlocks is the state of ParallelMoore.
type mooreBlocks struct {
	grouping
	block   []State // by state: the number of its block
	leaders []int32 // by chunk: how many leaders it has, then how many it and those before it have
}

// parallelMooreClasses departs from the paper in two ways. A label covers all of a
// state's transitions, where the paper makes a pass for each symbol; that would cost
// states × symbols on a partial DFA. And no two workers write to one place.
func parallelMooreClasses(j *work.Job, d *DFA) []State {
	n := len(d.tags)
	b := &mooreBlocks{}
	b.prepare(j, d)
	b.block = make([]State, n)
	b.leaders = make([]int32, b.all.Chunks)
	for count := 1; ; {
		before := count
		work.Gather(j, b.all, b.block, b, (*mooreBlocks).label)
		b.group()
		if !b.agree(b.block) {
			// Two labels share a hash, which is all but impossible with a good one.
			mooreRound(j, d, new(hashing.Index), b.block, b.leader)
		}
		work.Each(j, b.all, b, (*mooreBlocks).countLeaders)
		count = int(arrays.Accumulate(b.leaders))
		work.Each(j, b.all, b, (*mooreBlocks).numberLeaders)
		work.Each(j, b.all, b, (*mooreBlocks).numberFollowers)
		if count == before || count == n {
			return b.leader
		}
	}
}

func (b *mooreBlocks) label(c chunk) {
	for q := c.Lo; q < c.Hi; q++ {
		columns, targets := b.d.row(q)
		b.hash[q] = hashSignature(hashing.Of(b.j), b.block, b.d.tags[q], columns, targets)
	}
}

func (b *mooreBlocks) countLeaders(c chunk) {
	count := int32(0)
	for q := c.Lo; q < c.Hi; q++ {
		if b.leader[q] == q {
			count++
		}
	}
	b.leaders[c.Index] = count
}

// numberLeaders gives each leader the number of leaders before it.
func (b *mooreBlocks) numberLeaders(c chunk) {
	number := State(b.leaders[c.Index])
	for q := c.Hi - 1; q >= c.Lo; q-- {
		if b.leader[q] == q {
			number--
			b.block[q] = number
		}
	}
}

func (b *mooreBlocks) numberFollowers(c chunk) {
	for q := c.Lo; q < c.Hi; q++ {
		if p := b.leader[q]; p != q {
			b.block[q] = b.block[p]
		}
	}
}
