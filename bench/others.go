package main

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"slices"
	"time"

	"github.com/dfamin/dfamin"
	"github.com/dfamin/dfamin/internal/workload"
)

// singles returns every algorithm but Auto.
func singles() []dfamin.Minimizer { return append(dfamin.Algorithms()[1:], dfamin.Revuz{}) }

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

	names := b.workloads(workload.Names...)
	t := table{{"Algorithm", "Workload", "States", "Time", "Outcome"}}
	for _, trial := range trials {
		if !slices.Contains(names, trial.name) {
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
		t.add(trial.m.Name(), trial.name, count(d.NumStates()), duration(took.Seconds()), outcome)
	}
	t.print(b.out)
	return nil
}
