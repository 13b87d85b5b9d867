package main

import (
	"context"
	"math"
	"os"
	"runtime"
	"strings"
	"time"

	"github.com/dfamin/dfamin"
)

// A cost is what one call takes.
type cost struct {
	seconds       float64 // the best of the runs
	bytes, allocs float64 // allocated, the result included
}

// measure returns the cost of each piece of work. It takes them in turn, run after
// run, so that a slow spell of the machine falls on all alike. Work that is too
// short for the clock is repeated for a millisecond, and gets more runs.
func (b *bench) measure(works ...func()) []cost {
	costs, repeats, short := make([]cost, len(works)), make([]int, len(works)), true
	for i, work := range works {
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		start := time.Now()
		work()
		first := time.Since(start)
		runtime.ReadMemStats(&after)
		costs[i] = cost{math.Inf(1), float64(after.TotalAlloc - before.TotalAlloc), float64(after.Mallocs - before.Mallocs)}
		repeats[i], short = int(1+time.Millisecond/(first+1)), short && first < 20*time.Millisecond
	}
	runs := b.runs
	if short {
		runs *= 5
	}
	for range runs {
		for i, work := range works {
			runtime.GC()
			start := time.Now()
			for range repeats[i] {
				work()
			}
			costs[i].seconds = min(costs[i].seconds, time.Since(start).Seconds()/float64(repeats[i]))
		}
	}
	return costs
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

// mean returns the geometric mean.
func mean(values []float64) float64 {
	sum := 0.0
	for _, v := range values {
		sum += math.Log(v)
	}
	return math.Exp(sum / float64(len(values)))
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
