package dfatest_test

import (
	"context"
	"fmt"
	"os"
	"regexp"
	"runtime"
	"strings"
	"testing"
	"time"

	"github.com/dfamin/dfamin"
	"github.com/dfamin/dfamin/dfatest"
	"github.com/dfamin/dfamin/internal/long"
)

// A minimizer is charged for its states by a formula, on a machine where nothing
// else takes time. The suite must stop before the bill is large.
func TestSlowMinimizersAreLetOff(t *testing.T) {
	for name, test := range map[string]struct {
		bill    func(n int64) (nanoseconds, bytes int64)
		largest int // the states in the longest chain that it gets
	}{
		"slow from the start": {func(n int64) (int64, int64) { return 1e9, 0 }, 275},
		"cubic":               {func(n int64) (int64, int64) { return 10 * n * n * n, 0 }, 547},
		"quadratic":           {func(n int64) (int64, int64) { return 50 * n * n, 0 }, 2179},
		"quadratic in memory": {func(n int64) (int64, int64) { return 0, n * n }, 8707},
		"linear":              {func(n int64) (int64, int64) { return 1000 * n, 100 * n }, 69635},
	} {
		var spent, allocated int64
		largest := 0
		m := dfatest.Func(name, func(d *dfamin.DFA) (*dfamin.DFA, error) {
			nanoseconds, bytes := test.bill(int64(d.NumStates()))
			spent, allocated, largest = spent+nanoseconds, allocated+bytes, d.NumStates()
			return dfamin.Minimize(d), nil
		})
		r := &recorder{TB: t}
		dfatest.Rig{Shapes: "depth", Patience: time.Hour, Meter: func() (time.Duration, uint64) {
			return time.Duration(spent), uint64(allocated)
		}}.Run(r, m)
		if logged := strings.Contains(r.log, "no more"); r.failure != "" || largest != test.largest || logged == (name == "linear") {
			t.Errorf("%s: got up to %d states, want %d; the log is %q, the failure %q", name, largest, test.largest, r.log, r.failure)
		}
	}
}

// upTo is right on inputs of at most so many states, and does something else beyond.
func upTo(states int, beyond func() error) dfamin.Minimizer {
	return dfatest.Func("m", func(d *dfamin.DFA) (*dfamin.DFA, error) {
		if d.NumStates() > states {
			return nil, beyond()
		}
		return dfamin.Minimize(d), nil
	})
}

func TestALimitMustBeErrLimit(t *testing.T) {
	r := &recorder{TB: t}
	dfatest.Ticking(time.Hour).Run(r, upTo(255, func() error { return fmt.Errorf("too large: %w", dfamin.ErrLimit) }))
	if r.failure != "" {
		t.Errorf("declining large inputs with ErrLimit fails the suite:\n%s", r.failure)
	}
	dfatest.Ticking(time.Hour).Run(r, upTo(255, func() error { return fmt.Errorf("too large") }))
	if !strings.Contains(r.failure, "return dfamin.ErrLimit") {
		t.Errorf("no advice in %q", r.failure)
	}
}

func explode() error { panic("boom") }

func TestAPanicShowsItsStack(t *testing.T) {
	m := upTo(0, explode)
	report := dfatest.CrossCheck(t.Context(), new(dfamin.DFA), m)
	for _, text := range []string{failureOf(t, m), report.Err().Error()} {
		if !strings.Contains(text, "panic: boom") || !strings.Contains(text, "dfatest_test.explode(") || !strings.Contains(text, "suite_test.go:") {
			t.Errorf("no stack in:\n%s", text)
		}
	}
	if got, want := report.String(), "m: disagrees: panic: boom"; got != want {
		t.Errorf("the report is %q, want %q", got, want)
	}
}

// stuck returns only when its context is done.
type stuck struct{ released chan<- *dfamin.DFA }

func (stuck) Name() string { return "stuck" }

func (s stuck) Minimize(ctx context.Context, d *dfamin.DFA) (*dfamin.DFA, error) {
	<-ctx.Done()
	s.released <- d
	return nil, ctx.Err()
}

func TestAHangShowsItsInput(t *testing.T) {
	released := make(chan *dfamin.DFA, 1)
	r, rig := &recorder{TB: t}, dfatest.Ticking(0)
	rig.Patience, rig.Shapes = time.Millisecond, "depth"
	rig.Run(r, stuck{released})
	if !strings.HasPrefix(r.failure, "stuck: hangs") || !strings.Contains(r.failure, dfatest.Source(<-released)) {
		t.Errorf("got:\n%s", r.failure)
	}
}

// The minimizer runs on another goroutine, yet its t.Fatal or t.Skip ends the test.
func TestAMinimizerMayEndTheTest(t *testing.T) {
	returned := make(chan bool, 1)
	go func() {
		defer close(returned)
		failureOf(t, upTo(0, func() error { runtime.Goexit(); return nil }))
		returned <- true
	}()
	if <-returned {
		t.Error("TestMinimizer returned, although the minimizer called runtime.Goexit")
	}
}

func TestALargeFailureIsStored(t *testing.T) {
	t.Setenv("TMPDIR", t.TempDir())
	m, r, rig := slip{class: low(12)}.minimizer(0), &recorder{TB: t}, dfatest.Ticking(time.Hour)
	rig.Shapes = "their successor"
	rig.Run(r, m)
	var path string
	if _, err := fmt.Sscanf(regexp.MustCompile(`os.ReadFile.*`).FindString(r.failure), "os.ReadFile(%q)", &path); err != nil {
		t.Fatalf("no file in:\n%s", r.failure)
	}
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	d := new(dfamin.DFA)
	if err := d.UnmarshalBinary(data); err != nil {
		t.Fatalf("loading %s: %v", path, err)
	}
	if report := dfatest.CrossCheck(t.Context(), d, m); report[0].Verdict != dfatest.Disagrees {
		t.Errorf("on the stored input the report is %q, want it to disagree", report)
	}
}

func TestRunsArePrintedAsLoops(t *testing.T) {
	var b dfamin.Builder
	for i := range 10 {
		b.AddTransition(0, dfamin.Symbol(i), 11)
	}
	for i := range 9 {
		b.AddTransition(dfamin.State(1+i), 20, dfamin.State(18-2*i))
	}
	b.AddTransition(12, 30, 0)
	b.SetFinal(18)
	d, _ := b.DFA()
	const want = `	var b dfamin.Builder
	for i := range 10 {
		b.AddTransition(0, dfamin.Symbol(i), 11)
	}
	for i := range 9 {
		b.AddTransition(dfamin.State(1+i), 20, dfamin.State(18-2*i))
	}
	b.AddTransition(12, 30, 0)
	b.SetFinal(18)
	d, err := b.DFA()
`
	if got := dfatest.Source(d); got != want {
		t.Errorf("got:\n%s\nwant:\n%s", got, want)
	}
}

// startingOver drops the transitions into a sink that much of a large, full table leads to. If
// that sink is the start, it starts at state 0 instead.
func startingOver(from int) dfamin.Minimizer {
	return dfatest.Func("m", func(d *dfamin.DFA) (*dfamin.DFA, error) {
		var b dfamin.Builder
		loops, into := 0, 0
		for q := range dfamin.State(d.NumStates()) {
			b.SetTag(q, d.Tag(q))
			for on, to := range d.Transitions(q) {
				b.AddTransition(q, on, to)
				if to == d.Start() {
					into++
				}
				if to == d.Start() && q == to {
					loops++
				}
			}
		}
		width := len(d.Alphabet())
		isSink := loops == width && d.Tag(d.Start()) == dfamin.Reject
		if d.NumStates() >= from && d.NumTransitions() == width*d.NumStates() && isSink && 2*into > d.NumTransitions() {
			d, _ = b.DFA()
		}
		return dfamin.Minimize(d), nil
	})
}

func TestAStartThatIsLostWithItsSinkIsCaught(t *testing.T) {
	for _, only := range []dfatest.Restriction{0, dfatest.OnlyComplete | dfatest.OnlyUntagged} {
		for _, from := range long.Pick([]int{65}, []int{65, 200}) {
			r := &recorder{TB: t}
			dfatest.Ticking(time.Nanosecond).RunMixtures(r, startingOver(from), only)
			if !strings.Contains(r.failure, "not equivalent") {
				t.Errorf("from %d states, restriction %d: the failure is %q", from, only, r.failure)
			}
		}
	}
	if failure := failureOf(t, startingOver(65)); !strings.Contains(failure, "not equivalent") {
		t.Errorf("the failure of TestMinimizer is %q, want \"not equivalent\"", failure)
	}
}
