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

// cancellation cancels each algorithm at moments spread over its first two seconds,
// and reports how long it then took to return.
func (b *bench) cancellation() error {
	t := table{{"Algorithm", "Cancellations", "Median", "Worst", "Worst on"}}
	names, inputs := b.workloads(workload.Names...), map[string]*dfamin.DFA{}
	for _, m := range append(dfamin.Algorithms(), dfamin.Revuz{}) {
		b.say("cancelling %s", m.Name())
		var delays []float64
		worst := ""
		for _, name := range names {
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
			t.add(m.Name(), count(len(delays)), duration(delays[len(delays)/2]), duration(slices.Max(delays)), worst)
		}
	}
	t.print(b.out)
	return nil
}
