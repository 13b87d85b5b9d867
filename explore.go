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
// Their transitions have no limit, and take some 20 bytes for each call of add.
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
		if b.err == nil && (lo < 0 || lo > hi) {
			b.err = fmt.Errorf("dfamin: Explore: value %s has the range from %d to %d, which is negative or backward", brief(found[from]), lo, hi)
		}
		if b.err != nil || len(found) > limit.maxStates {
			return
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
		err = fmt.Errorf("%w; in Explore, value %s goes to both %s and %s", c, brief(found[c.State]), brief(found[c.First]), brief(found[c.Second]))
	}
	if err != nil {
		return nil, nil, err
	}
	return d, found, nil
}

// brief returns the beginning of a value, for an error.
func brief[K comparable](value K) string {
	return fmt.Sprintf("%.100s", cmp.Or(fmt.Sprint(value), `""`))
}
