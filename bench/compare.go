package main

import (
	"context"
	"fmt"
	"os"
	"slices"

	"github.com/dfamin/dfamin"
	"github.com/dfamin/dfamin/internal/workload"
)

// contenders are compared with the peers.
var contenders = []struct {
	label string
	m     dfamin.Minimizer
}{
	{"Auto", dfamin.Auto{}},
	{"Auto, 1 worker", dfamin.Auto{Workers: 1}},
	{"Hopcroft", dfamin.Hopcroft{}},
	{"Valmari", dfamin.Valmari{}},
}

// compare runs the peers and the contenders on the same automata, checks that they
// agree, and prints times, ratios to the faster peer, and memory.
func (b *bench) compare() error {
	dir, err := os.MkdirTemp("", "dfamin-bench")
	if err != nil {
		return err
	}
	defer os.RemoveAll(dir)
	var peers driver
	if !b.noPeers {
		b.say("compiling the peers' driver")
		if peers, err = compileDriver(dir); err != nil {
			b.say("running dfamin alone, since the driver did not compile: %v\nOn Debian, get the peers with: %s", err, installPeers)
		}
	}

	sizes := table{{"Workload", "States", "Transitions", "Minimal states", "Minimal transitions"}}
	speed, memory := table{{"Workload"}}, table{{"Workload"}}
	if peers != "" {
		fmt.Fprintf(b.out, "\n%s\n", peerVersions())
		for _, name := range peerNames {
			speed[0], memory[0] = append(speed[0], name), append(memory[0], name+", peak")
		}
	}
	for _, c := range contenders {
		speed[0], memory[0] = append(speed[0], c.label), append(memory[0], c.label)
	}
	memory[0] = append(memory[0], "Auto ÷ bound")
	ratios, shares := make([][]float64, len(contenders)), []float64(nil)

	err = b.each(func(name string, a *workload.Automaton) error {
		d := a.DFA()
		want := dfamin.Minimize(d)
		sizes.add(name, count(d.NumStates()), count(d.NumTransitions()), count(want.NumStates()), count(want.NumTransitions()))
		timeCells, memoryCells, peerSeconds := []string{name}, []string{name}, []float64(nil)
		if peers != "" {
			outcomes, err := peers.run(a, b.runs)
			if err != nil {
				return err
			}
			for i, o := range outcomes {
				// OpenFst gives the empty language no state at all.
				if max(1, o.states) != want.NumStates() || o.transitions != want.NumTransitions() {
					return fmt.Errorf("%s has %d states and %d transitions, but Auto has %d and %d",
						peerNames[i], o.states, o.transitions, want.NumStates(), want.NumTransitions())
				}
				timeCells, memoryCells = append(timeCells, millis(o.seconds)), append(memoryCells, megabytes(o.peakBytes))
				peerSeconds = append(peerSeconds, o.seconds)
			}
		}
		var works []func()
		for _, c := range contenders {
			if got, err := c.m.Minimize(context.Background(), d); err != nil || !got.Equal(want) {
				return fmt.Errorf("%s disagrees with Auto (error: %v)", c.label, err)
			}
			works = append(works, minimizing(c.m, d))
		}
		costs := b.measure(works...)
		for i, c := range costs {
			cell := millis(c.seconds)
			if peers != "" {
				ratio := slices.Min(peerSeconds) / c.seconds
				ratios[i], cell = append(ratios[i], ratio), cell+", "+times(ratio)
			}
			timeCells, memoryCells = append(timeCells, cell), append(memoryCells, megabytes(c.bytes))
		}
		// Valmari's program needs 6n + 11m words of four bytes.
		share := costs[0].bytes / (4 * (6*float64(d.NumStates()) + 11*float64(d.NumTransitions())))
		shares = append(shares, share)
		speed.add(timeCells...)
		memory.add(append(memoryCells, fraction(share))...)
		return nil
	})
	if err != nil {
		return err
	}

	if peers != "" {
		last := []string{"mean", "", ""}
		for _, r := range ratios {
			last = append(last, times(mean(r)))
		}
		speed.add(last...)
	}
	memory.add(slices.Concat([]string{"mean"}, make([]string, len(memory[0])-2), []string{fraction(mean(shares))})...)
	sizes.print(b.out)
	speed.print(b.out)
	memory.print(b.out)
	if b.chart == "" {
		return nil
	}
	if peers == "" {
		b.say("no chart is drawn without the peers")
		return nil
	}
	return drawChart(b.chart, b.workloads, ratios)
}
