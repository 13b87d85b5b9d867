package dfamin_test

import (
	"context"
	"errors"
	"runtime"
	"runtime/metrics"
	"sync/atomic"
	"testing"

	"go.uber.org/goleak"

	"github.com/dfamin/dfamin"
	"github.com/dfamin/dfamin/internal/workload"
)

// A countdown is a context that is cancelled once it has been looked at often
// enough. It stops an algorithm at a chosen point without a clock.
type countdown struct {
	context.Context
	left atomic.Int64
}

func cancelAfter(looks int) *countdown {
	c := &countdown{Context: background}
	c.left.Store(int64(looks))
	return c
}

func (c *countdown) Err() error {
	if c.left.Add(-1) < 0 {
		return context.Canceled
	}
	return nil
}

func TestCancelledBeforehand(t *testing.T) {
	ctx, cancel := context.WithCancel(background)
	cancel()
	for _, d := range []*dfamin.DFA{new(dfamin.DFA), table(t, [][]int{{-1}, {0}}, 1, 1), cycle(t, 3, 1)} {
		for _, m := range append(dfamin.Algorithms(), dfamin.Revuz{}) {
			got, err := m.Minimize(ctx, d)
			same(t, true, errors.Is(err, context.Canceled), m.Name(), err)
			same(t, m.Name() == "watson-daciuk", got != nil, m.Name())
		}
		_, err := d.Reverse().Determinize(ctx, 0)
		same(t, true, errors.Is(err, context.Canceled), err)
		_, err = dfamin.Brzozowski{}.MinimizeNFA(ctx, d.Reverse())
		same(t, true, errors.Is(err, context.Canceled), err)
	}
}

// Wherever an algorithm is stopped, it returns the context's error at its next
// look, and leaves no goroutine behind.
func TestCancelledMidway(t *testing.T) {
	defer goleak.VerifyNone(t, goleak.IgnoreCurrent())
	counters := automaton(t, workload.Scaled(0.2), "counters").DFA()
	for _, test := range []struct {
		m dfamin.Minimizer
		d *dfamin.DFA
	}{
		{dfamin.Auto{Workers: 4}, counters},
		{dfamin.ParallelMoore{Workers: 4}, counters},
		{dfamin.Hopcroft{}, counters},
		{dfamin.Valmari{}, counters},
		{dfamin.Moore{}, counters},
		{dfamin.WatsonDaciuk{}, counters},
		{dfamin.Revuz{}, chain(1_000_000, false)},
		{dfamin.TableFilling{}, chain(3000, false)},
		{dfamin.Brzozowski{}, nthLetter(t, 40)},
	} {
		for looks := 0; looks < 60; looks += 1 + looks/8 {
			ctx := cancelAfter(looks)
			got, err := test.m.Minimize(ctx, test.d)
			same(t, true, errors.Is(err, context.Canceled), test.m.Name(), looks, err)
			same(t, test.m.Name() == "watson-daciuk", got != nil, test.m.Name())
			// Each of four workers may look in a task and between tasks; then the job does.
			same(t, true, ctx.left.Load() >= -(4*2+1), test.m.Name(), "went on after it was cancelled")
		}
	}
}

func TestGoroutinesOnlyForLargeInput(t *testing.T) {
	runtime.GC() // starts the collector's own goroutines
	started := func(m dfamin.Minimizer, scale float64) uint64 {
		d := automaton(t, workload.Scaled(scale), "random2").DFA()
		count := []metrics.Sample{{Name: "/sched/goroutines-created:goroutines"}}
		metrics.Read(count)
		before := count[0].Value.Uint64()
		run(t, m, d)
		metrics.Read(count)
		return count[0].Value.Uint64() - before
	}
	same(t, 0, started(dfamin.Auto{Workers: 8}, 0.005))
	same(t, 0, started(dfamin.Auto{Workers: 1}, 0.2))
	same(t, true, started(dfamin.Auto{Workers: 2}, 0.2) > 0)
	same(t, true, started(dfamin.ParallelMoore{Workers: 2}, 0.2) > 0)
}

func TestWorkersChangeNothing(t *testing.T) {
	for _, name := range []string{"random2", "random26", "redundant", "sparse", "window"} {
		d := automaton(t, workload.Scaled(0.15), name).DFA()
		want := run(t, dfamin.Hopcroft{}, d)
		for _, workers := range []int{-1, 1, 2, 7, 1000} {
			same(t, true, want.Equal(run(t, dfamin.Auto{Workers: workers}, d)), name, workers)
			same(t, true, want.Equal(run(t, dfamin.ParallelMoore{Workers: workers}, d)), name, workers)
		}
	}
}
