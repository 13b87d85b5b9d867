package dfamin

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"github.com/dfamin/dfamin/internal/work"
)

// Explore builds the DFA of the values that can be reached from start. The values can be pointers,
// counters, rows of an edit distance, or anything else that is comparable.
//
// Explore calls step once for each value, on the caller's goroutine. Step calls add for each range of
// symbols that leads from the value to another, and returns the value's tag. Ranges cost what they do
// in [Builder.AddRange]. State q of the result stands for values[q], and the start is state 0. Nothing is
// merged; use [Minimize] for that.
//
// Explore fails with a [*LimitError] if there are more than maxStates values; zero or less means 2²⁰.
// It fails, naming the value, if a range is negative or backward, or if a symbol leads to two
// different values. In the last case the error wraps a [*ConflictError]. It also fails if ctx is done.
func Explore[K comparable](ctx context.Context, start K, step func(value K, add func(lo, hi Symbol, to K)) Tag, maxStates int) (d *DFA, values []K, err error) {
	defer work.Catch(&err)
	limit := newLimit(maxStates, "exploring", "the maxStates of Explore")
	found := []K{start}
	stateOf := map[K]State{start: 0}
	var b Builder
	var from State
	add := func(lo, hi Symbol, to K) {
		if lo < 0 || lo > hi {
			b.err = cmp.Or(b.err, fmt.Errorf("dfamin: Explore: value %v has the range from %d to %d, which is negative or backward", found[from], lo, hi))
		}
		q, known := stateOf[to]
		if !known {
			q = State(len(found))
			stateOf[to] = q
			found = append(found, to)
		}
		b.AddRange(from, lo, hi, q)
	}
	for ; int(from) < len(found); from++ {
		if err := ctx.Err(); err != nil {
			return nil, nil, err
		}
		b.SetTag(from, step(found[from], add))
		if b.err != nil {
			return nil, nil, b.err
		}
		limit.admit(len(found) - 1)
	}
	d, err = b.dfa(work.New(ctx, 1))
	if c := new(ConflictError); errors.As(err, &c) {
		err = fmt.Errorf("%w; in Explore, value %v goes to both %v and %v", c, found[c.State], found[c.First], found[c.Second])
	}
	if err != nil {
		return nil, nil, err
	}
	return d, found, nil
}
