package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"runtime"
	"runtime/debug"
	"slices"
	"time"

	"github.com/dfamin/dfamin"
	"github.com/dfamin/dfamin/internal/workload"
)

// costs sets trimming and building beside minimizing.
func (b *bench) costs() error {
	t := table{{"Workload", "Trim", "Auto, 1 worker", "Builder", "Hopcroft", "Builder ÷ Hopcroft"}}
	defer func() { t.print(b.out) }()
	return b.each(func(name string, a *workload.Automaton) error {
		d := a.DFA()
		c := b.measure(func() { d.Trim() }, minimizing(dfamin.Auto{Workers: 1}, d), func() { a.DFA() }, minimizing(dfamin.Hopcroft{}, d))
		t.add(name, millis(c[0].seconds), millis(c[1].seconds), millis(c[2].seconds), millis(c[3].seconds), fraction(c[2].seconds/c[3].seconds))
		return nil
	})
}

// parallel measures what a second worker gains, where Moore's rounds are few.
func (b *bench) parallel() error {
	t := table{{"Workload", "Moore", "ParallelMoore, 1 worker", "2 workers", "Gain"}}
	for _, name := range []string{"random2", "random26", "redundant"} {
		d, err := b.load(name, 1)
		if err != nil {
			return err
		}
		c := b.measure(minimizing(dfamin.Moore{}, d), minimizing(dfamin.ParallelMoore{Workers: 1}, d), minimizing(dfamin.ParallelMoore{Workers: 2}, d))
		t.add(name, millis(c[0].seconds), millis(c[1].seconds), millis(c[2].seconds), fraction(c[1].seconds/c[2].seconds)+"×")
	}
	t.print(b.out)
	return nil
}

func (b *bench) load(name string, scale float64) (*dfamin.DFA, error) {
	b.say("%s at scale %g", name, b.spec.Scale*scale)
	a, err := b.scaled(scale).Make(name)
	if err != nil {
		return nil, err
	}
	return a.DFA(), nil
}

// growth measures Auto at a tenth of the size and at ten times. Few families can
// grow exactly tenfold, so it compares the cost for each state and transition, and
// multiplies by ten.
func (b *bench) growth() error {
	t := table{{"Workload", "Time, 0.1 → 1", "Time, 1 → 10", "Memory, 0.1 → 1", "Memory, 1 → 10", "Trim's time, 1 → 10"}}
	columns := make([][]float64, len(t[0])-1)
	for _, name := range b.workloads {
		var seconds, bytes, trim []float64
		for _, scale := range []float64{0.1, 1, 10} {
			d, err := b.load(name, scale)
			if err != nil {
				return err
			}
			c, size := b.measure(minimizing(dfamin.Auto{}, d), func() { d.Trim() }), float64(d.NumStates()+d.NumTransitions())
			seconds, bytes, trim = append(seconds, c[0].seconds/size), append(bytes, c[0].bytes/size), append(trim, c[1].seconds/size)
		}
		row := []string{name}
		for i, r := range []float64{seconds[1] / seconds[0], seconds[2] / seconds[1], bytes[1] / bytes[0], bytes[2] / bytes[1], trim[2] / trim[1]} {
			row, columns[i] = append(row, times(10*r)), append(columns[i], 10*r)
		}
		t.add(row...)
	}
	row := []string{"mean"}
	for _, column := range columns {
		row = append(row, times(mean(column)))
	}
	t.add(row...)
	t.print(b.out)
	return nil
}

// atLeast returns about the smallest automaton of a family with that many states.
func (b *bench) atLeast(name string, states int) (*dfamin.DFA, error) {
	spec := b.spec
	for spec.Scale = float64(states) / 2e7; ; spec.Scale *= 1.1 {
		a, err := spec.Make(name)
		if err != nil {
			return nil, err
		}
		d := a.DFA()
		if d.NumStates() >= states {
			return d, nil
		}
		if d.NumStates() < states/4 {
			spec.Scale *= 2
		}
	}
}

// singles returns every algorithm but Auto.
func singles() []dfamin.Minimizer { return append(dfamin.Algorithms()[1:], dfamin.Revuz{}) }

// small gives Auto's time as a multiple of that of the best other algorithm.
func (b *bench) small() error {
	sizes := []int{10, 20, 100, 300, 1000, 3000, 10_000, 100_000}
	t := table{{"Workload"}}
	for _, n := range sizes {
		t[0] = append(t[0], count(n))
	}
	t[0] = append(t[0], "Auto at 20 states")
	for _, name := range b.workloads {
		b.say("%s, small", name)
		row, at20 := []string{name}, ""
		for _, n := range sizes {
			d, err := b.atLeast(name, n)
			if err != nil {
				return err
			}
			// Leave out those that decline, or are plainly far behind.
			works := []func(){minimizing(dfamin.Auto{}, d)}
			_, took, _ := within(time.Hour, dfamin.Hopcroft{}, d)
			for _, m := range singles() {
				if _, _, err := within(3*took+time.Millisecond, m, d); err == nil || m == (dfamin.Hopcroft{}) {
					works = append(works, minimizing(m, d))
				}
			}
			costs := b.measure(works...)
			best := costs[1].seconds
			for _, c := range costs[2:] {
				best = min(best, c.seconds)
			}
			row = append(row, fraction(costs[0].seconds/best))
			if n == 20 {
				at20 = fmt.Sprintf("%.1f µs, %.0f allocations", costs[0].seconds*1e6, costs[0].allocs)
			}
		}
		t.add(append(row, at20)...)
	}
	t.print(b.out)
	return nil
}

// others runs the algorithms that are not meant for speed, once each: at sizes that
// suit them, and with all the rest on the whole word list.
func (b *bench) others() error {
	const patience = time.Minute
	type trial struct {
		m      dfamin.Minimizer
		name   string
		states int // 0 for the standard workload
	}
	var trials []trial
	for _, m := range append([]dfamin.Minimizer{dfamin.Auto{}}, singles()...) {
		trials = append(trials, trial{m, "words", 0})
	}
	trials = append(trials,
		trial{dfamin.TableFilling{}, "words", 10_000}, trial{dfamin.TableFilling{}, "random2", 10_000},
		trial{dfamin.TableFilling{}, "redundant", 10_000}, trial{dfamin.TableFilling{}, "fibonacci", 10_000},
		trial{dfamin.Brzozowski{}, "random2", 30}, trial{dfamin.Brzozowski{}, "random2", 1000},
		trial{dfamin.Brzozowski{}, "window", 10_000}, trial{dfamin.Brzozowski{}, "counters", 100_000},
		trial{dfamin.Moore{}, "search", 0}, trial{dfamin.Moore{}, "counters", 100_000}, trial{dfamin.Moore{}, "fibonacci", 10_000},
		trial{dfamin.WatsonDaciuk{}, "words", 100_000}, trial{dfamin.WatsonDaciuk{}, "random2", 100_000},
		trial{dfamin.WatsonDaciuk{}, "redundant", 100_000}, trial{dfamin.WatsonDaciuk{}, "fibonacci", 10_000})

	t := table{{"Algorithm", "Workload", "States", "Time", "Outcome"}}
	for _, trial := range trials {
		if !slices.Contains(b.workloads, trial.name) {
			continue
		}
		d, err := b.sized(trial.name, trial.states)
		if err != nil {
			return err
		}
		runtime.GC()
		got, took, err := within(patience, trial.m, d)
		outcome := "stopped"
		if errors.Is(err, dfamin.ErrLimit) {
			outcome = "ErrLimit"
		} else if err == nil && got.Equal(dfamin.Minimize(d)) {
			outcome = count(got.NumStates()) + " states"
		} else if !errors.Is(err, context.DeadlineExceeded) {
			return fmt.Errorf("%s disagrees with Auto on %s (error: %v)", trial.m.Name(), trial.name, err)
		}
		t.add(trial.m.Name(), trial.name, count(d.NumStates()), millis(took.Seconds()), outcome)
	}
	t.print(b.out)
	return nil
}

// sized returns a workload with that many states at the standard scale, or the
// standard one for 0.
func (b *bench) sized(name string, states int) (*dfamin.DFA, error) {
	if states == 0 {
		return b.load(name, 1)
	}
	b.say("%s with %d states", name, states)
	return b.atLeast(name, max(2, int(float64(states)*b.spec.Scale)))
}

// cancellation cancels each algorithm at moments spread over its first two seconds,
// and reports how long it then took to return.
func (b *bench) cancellation() error {
	t := table{{"Algorithm", "Cancellations", "Median", "Worst", "Worst on"}}
	inputs := map[string]*dfamin.DFA{}
	for _, m := range append([]dfamin.Minimizer{dfamin.Auto{}}, singles()...) {
		b.say("cancelling %s", m.Name())
		var delays []float64
		worst := ""
		for _, name := range b.workloads {
			states := 0
			if m == (dfamin.TableFilling{}) {
				states = 15_000
			}
			key := fmt.Sprint(name, states)
			if inputs[key] == nil {
				d, err := b.sized(name, states)
				if err != nil {
					return err
				}
				inputs[key] = d
			}
			_, whole, _ := within(2*time.Second, m, inputs[key])
			for i := range b.runs {
				runtime.GC()
				after := whole * time.Duration(2*i+1) / time.Duration(2*b.runs)
				if _, took, err := within(after, m, inputs[key]); errors.Is(err, context.DeadlineExceeded) {
					delay := (took - after).Seconds()
					if delays = append(delays, delay); delay == slices.Max(delays) {
						worst = name
					}
				}
			}
		}
		if slices.Sort(delays); len(delays) > 0 {
			t.add(m.Name(), count(len(delays)), millis(delays[len(delays)/2]), millis(slices.Max(delays)), worst)
		}
	}
	t.print(b.out)
	return nil
}

// huge runs Auto once on 100 million transitions of random2, in which nothing
// merges and every access misses the cache. Making the input takes some 8 GB.
func (b *bench) huge() error {
	d, err := b.load("random2", 50.3)
	if err != nil {
		return err
	}
	debug.FreeOSMemory()
	if err := os.WriteFile("/proc/self/clear_refs", []byte("5"), 0); err != nil {
		b.say("the peak will include making the input, since it cannot be reset: %v", err)
	}
	before := resident("VmRSS")
	got, took, err := within(time.Hour, dfamin.Auto{}, d)
	if err != nil {
		return err
	}
	table{
		{"States", "Transitions", "Minimal states", "Time", "Resident before", "Peak resident"},
		{count(d.NumStates()), count(d.NumTransitions()), count(got.NumStates()), millis(took.Seconds()), before, resident("VmHWM")},
	}.print(b.out)
	return nil
}

func resident(field string) string {
	var kib float64
	if _, err := fmt.Sscan(procField("/proc/self/status", field), &kib); err != nil {
		return "unknown"
	}
	return megabytes(kib * 1024)
}
