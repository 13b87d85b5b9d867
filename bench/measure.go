package main

import (
	"context"
	"errors"
	"math"
	"os"
	"runtime"
	"slices"
	"strings"
	"time"

	"github.com/dfamin/dfamin"
)

// A cost is what one call takes.
type cost struct {
	seconds       float64 // the best of the runs
	bytes, allocs float64 // allocated, the result included
}

// enough is the time after which a piece of work gets no further run, here and in
// the peers' driver alike.
const enough = time.Second

// measure returns the cost of each piece of work. It takes them in turn, run after
// run, so that a slow spell of the machine falls on all alike. Work that is too
// short for the clock is repeated for a millisecond, and gets more runs.
func (b *bench) measure(works ...func()) []cost {
	costs, repeats, spent := make([]cost, len(works)), make([]int, len(works)), make([]time.Duration, len(works))
	for i, work := range works {
		var before, after runtime.MemStats
		runtime.GC()
		runtime.ReadMemStats(&before)
		start := time.Now()
		work()
		spent[i] = time.Since(start)
		runtime.ReadMemStats(&after)
		costs[i] = cost{spent[i].Seconds(), float64(after.TotalAlloc - before.TotalAlloc), float64(after.Mallocs - before.Mallocs)}
		if repeats[i] = int(1 + time.Millisecond/(spent[i]+1)); repeats[i] > 1 {
			costs[i].seconds = math.Inf(1)
		}
	}
	runs := b.runs
	if slices.Max(spent) < 10*time.Millisecond {
		runs *= 4
	}
	for run := 1; run < runs || slices.ContainsFunc(costs, func(c cost) bool { return math.IsInf(c.seconds, 1) }); run++ {
		for i, work := range works {
			if spent[i] >= enough {
				continue
			}
			runtime.GC()
			start := time.Now()
			for range repeats[i] {
				work()
			}
			took := time.Since(start)
			costs[i].seconds, spent[i] = min(costs[i].seconds, took.Seconds()/float64(repeats[i])), spent[i]+took
		}
	}
	return costs
}

// An attempt is a call that may fail or not finish.
type attempt struct {
	limit time.Duration
	call  func(context.Context) (*dfamin.DFA, error)

	got *dfamin.DFA
	err error
}

// work makes the call, and keeps what it returns.
func (a *attempt) work() {
	ctx, cancel := context.WithTimeout(context.Background(), a.limit)
	defer cancel()
	a.got, a.err = a.call(ctx)
}

// cell returns the time of an attempt, or says why it failed.
func (a *attempt) cell(c cost) string {
	switch {
	case a.err == nil:
		return duration(c.seconds)
	case errors.Is(a.err, context.DeadlineExceeded):
		return "over " + a.limit.String()
	case errors.Is(a.err, dfamin.ErrLimit):
		return "ErrLimit, " + duration(c.seconds)
	}
	return "error"
}

// minimizing returns the work of running m on d, which m is known to take.
func minimizing(m dfamin.Minimizer, d *dfamin.DFA) func() {
	return func() {
		if _, err := m.Minimize(context.Background(), d); err != nil {
			panic(err)
		}
	}
}

// within runs m on d once, for no longer than the limit.
func within(limit time.Duration, m dfamin.Minimizer, d *dfamin.DFA) (*dfamin.DFA, time.Duration, error) {
	ctx, cancel := context.WithTimeout(context.Background(), limit)
	defer cancel()
	start := time.Now()
	out, err := m.Minimize(ctx, d)
	return out, time.Since(start), err
}

// procField returns a field of a file in Linux's /proc.
func procField(path, name string) string {
	text, _ := os.ReadFile(path)
	for line := range strings.Lines(string(text)) {
		if key, value, _ := strings.Cut(line, ":"); strings.TrimSpace(key) == name {
			return strings.TrimSpace(value)
		}
	}
	return "unknown"
}
