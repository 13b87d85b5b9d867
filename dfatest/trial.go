package dfatest

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"runtime/metrics"
	"testing"
	"time"

	"github.com/dfamin/dfamin"
)

// A suite is one run of [TestMinimizer].
type suite struct {
	t    testing.TB
	m    dfamin.Minimizer
	only Restriction

	// Our own tests replace these, so as not to depend on the machine.
	meter    func() cost   // what the process has spent so far
	patience time.Duration // the least time after which silence is a hang

	slowest          time.Duration
	passed, declined int
}

func newSuite(t testing.TB, m dfamin.Minimizer, only ...Restriction) *suite {
	began := time.Now()
	allocated := []metrics.Sample{{Name: "/gc/heap/allocs:bytes"}}
	s := &suite{t: t, m: m, patience: 10 * time.Second}
	s.meter = func() cost {
		metrics.Read(allocated)
		return cost{time.Since(began), allocated[0].Value.Uint64()}
	}
	for _, r := range only {
		s.only |= r
	}
	return s
}

type cost struct {
	time  time.Duration
	bytes uint64 // allocated
}

func (c cost) since(earlier cost) cost { return cost{c.time - earlier.time, c.bytes - earlier.bytes} }

// A trial is what the minimizer did on one input.
type trial struct {
	Result
	input             sketch // before it was fitted to the restrictions
	running, checking cost
}

var errHang = errors.New("hangs")

func (t trial) failed() bool       { return t.Verdict == Disagrees }
func (t trial) hung() bool         { return errors.Is(t.Err, errHang) }
func (t trial) refusedCycle() bool { return errors.Is(t.Err, dfamin.ErrCyclic) }

// try runs the minimizer on the input, and judges the result.
func (s *suite) try(input sketch) trial {
	d := s.only.fit(input)
	ctx, cancel := context.WithCancel(s.t.Context())
	defer cancel()

	before := s.meter()
	r := s.await(ctx, d)
	answered := s.meter()
	if r.Err == nil {
		r.Err = Verify(d, r.Output)
	}
	r.Verdict = verdict(ctx, r.Err)
	t := trial{
		Result:   r,
		input:    input,
		running:  answered.since(before),
		checking: s.meter().since(answered),
	}
	s.slowest = max(s.slowest, t.running.time)
	return t
}

// await runs the minimizer on a goroutine of its own, which it abandons if no answer
// comes. Inputs at most double from one step to the next, so thirty times the slowest
// answer leaves room for even a quartic algorithm.
func (s *suite) await(ctx context.Context, d *dfamin.DFA) Result {
	limit := s.patience + 30*s.slowest
	if t, ok := s.t.(interface{ Deadline() (time.Time, bool) }); ok {
		// Speak up before go test's own timeout, which would not show the input.
		if deadline, set := t.Deadline(); set {
			limit = min(limit, max(time.Until(deadline)*9/10, time.Second))
		}
	}
	answer := make(chan Result, 1)
	go func() {
		defer close(answer)
		answer <- run(ctx, s.m, d)
	}()

	// Counting ticks forgives a process that was suspended, or held in a debugger.
	const ticks = 20
	ticker := time.NewTicker(limit / ticks)
	defer ticker.Stop()
	for range ticks {
		select {
		case r, returned := <-answer:
			if !returned {
				runtime.Goexit() // finish what the minimizer's t.Fatal or t.Skip began
			}
			return r
		case <-ticker.C:
		}
	}
	return Result{Name: s.m.Name(), Err: fmt.Errorf("%w: no answer after %v", errHang, limit.Round(100*time.Millisecond))}
}
