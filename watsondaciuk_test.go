package dfamin_test

import (
	"context"
	"errors"
	"sync"
	"testing"

	"pgregory.net/rapid"

	"github.com/dfamin/dfamin"
	"github.com/dfamin/dfamin/dfatest"
	"github.com/dfamin/dfamin/internal/workload"
)

func TestEverySnapshotIsUsable(t *testing.T) {
	t.Parallel()
	for name, start := range map[string]func(*dfamin.DFA) *dfamin.Incremental{
		"with the pre-sort": dfamin.NewIncremental, "without": dfamin.NewBareIncremental,
	} {
		t.Run(name, rapid.MakeCheck(func(t *rapid.T) {
			d := dfatest.Any().Draw(t, "d")
			budget := rapid.IntRange(1, 1+d.NumStates()/4).Draw(t, "budget")
			inc, want, last := start(d), dfamin.Minimize(d), d
			for done := false; !done; {
				done = inc.Step(budget)
				now := inc.Snapshot()
				if now.Equal(last) {
					continue
				}
				same(t, nil, dfatest.Verify(now, want))
				same(t, now.Trim(), now)
				same(t, true, now.NumStates() <= last.NumStates() && now.NumTransitions() <= last.NumTransitions())
				last = now
			}
			same(t, want, last)
			same(t, true, inc.Step(0) && inc.Step(5))
		}))
	}
}

// cycle returns a cycle of states on symbol 0, tagged in turn with the given tags.
func cycle(t testing.TB, n int, tags ...dfamin.Tag) *dfamin.DFA {
	var b dfamin.Builder
	for q := range n {
		b.AddTransition(dfamin.State(q), 0, dfamin.State((q+1)%n))
		b.SetTag(dfamin.State(q), tags[q%len(tags)])
	}
	return build(t, &b)
}

// All states accept, so distance says nothing, and one in 200 has another tag.
// The pre-sort picks out only the few before it; and with one tag, none at all.
func TestPairSearchWherePresortIsBlind(t *testing.T) {
	tags := make([]dfamin.Tag, 200)
	for i := range tags {
		tags[i] = dfamin.Tag(1 + i/199)
	}
	for _, test := range []struct {
		d                *dfamin.DFA
		buckets, classes int
	}{{cycle(t, 600, tags...), 5, 200}, {cycle(t, 600, 1), 1, 1}} {
		inc := dfamin.NewIncremental(test.d)
		same(t, test.buckets, inc.Buckets())
		same(t, 600, inc.Snapshot().NumStates(), "the pre-sort merges nothing")
		same(t, false, inc.Step(100), "a step stops in the middle of a search")
		for !inc.Step(100) {
		}
		same(t, test.classes, inc.Snapshot().NumStates())
		same(t, nil, dfatest.Verify(test.d, inc.Snapshot()))
	}
}

func TestSnapshotBesideStep(t *testing.T) {
	d := automaton(t, workload.Scaled(0.01), "sparse").DFA()
	inc, want := dfamin.NewIncremental(d), dfamin.Minimize(d)
	var steppers sync.WaitGroup
	for range 2 {
		steppers.Add(1)
		go func() {
			defer steppers.Done()
			for !inc.Step(5000) {
			}
		}()
	}
	for last, done := d, false; !done; {
		done = inc.Step(0)
		now := inc.Snapshot()
		same(t, true, dfamin.Equivalent(want, now) && now.NumStates() <= last.NumStates())
		last = now
	}
	steppers.Wait()
	same(t, want, inc.Snapshot())
}

func TestWatsonDaciukReturnsItsProgress(t *testing.T) {
	d := automaton(t, workload.Scaled(0.01), "sparse").DFA()
	want, partly := dfamin.Minimize(d), 0
	for looks := 0; ; looks++ {
		got, err := dfamin.WatsonDaciuk{}.Minimize(cancelAfter(looks), d)
		same(t, true, dfamin.Equivalent(d, got) && got.NumStates() <= d.NumStates(), looks)
		if err == nil {
			same(t, want, got)
			break
		}
		same(t, true, errors.Is(err, context.Canceled), err)
		if want.NumStates() < got.NumStates() && got.NumStates() < d.Trim().NumStates() {
			partly++
		}
	}
	same(t, true, partly > 0, "some result was partly minimized")
}
