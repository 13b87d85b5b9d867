package main

import (
	"fmt"
	"os"
	"runtime/debug"
	"time"

	"github.com/dfamin/dfamin"
	"github.com/dfamin/dfamin/internal/workload"
)

// growth measures Auto at a tenth of the size and at ten times. Few families can
// grow exactly tenfold, so it compares the cost for each state and transition, and
// multiplies by ten.
func (b *bench) growth() error {
	t := table{{"Workload", "Time, 0.1 → 1", "Time, 1 → 10", "Memory, 0.1 → 1", "Memory, 1 → 10", "Trim's time, 1 → 10"}}
	columns := make([]series, len(t[0])-1)
	for _, name := range b.workloads(workload.Names...) {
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
			row = append(row, times(10*r))
			columns[i].add(name, 10*r)
		}
		t.add(row...)
	}
	row := []string{"mean"}
	for _, column := range columns {
		row = append(row, column.meanCell(times))
	}
	t.add(row...)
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
		{count(d.NumStates()), count(d.NumTransitions()), count(got.NumStates()), duration(took.Seconds()), before, resident("VmHWM")},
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
