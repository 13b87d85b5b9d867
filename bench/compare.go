package main

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/dfamin/dfamin"
)

// contenders are compared with the peers.
var contenders = [...]struct {
	label string
	m     dfamin.Minimizer
}{
	auto:      {"Auto", dfamin.Auto{}},
	oneWorker: {"Auto, 1 worker", dfamin.Auto{Workers: 1}},
	hopcroft:  {"Hopcroft", dfamin.Hopcroft{}},
}

const auto, oneWorker, hopcroft = 0, 1, 2

// A comparison collects the tables of the section peers.
type comparison struct {
	*bench
	withPeers            bool
	sizes, speed, memory table

	speeds         [len(contenders)]series // as multiples of the faster peer's
	besideHopcroft series                  // Auto's time as a multiple of Hopcroft's
	besideBound    series                  // Auto's memory as a multiple of that of Valmari's program
}

// compare runs the peers and the contenders on the same automata, checks that they
// agree, and prints times, ratios and memory.
func (b *bench) compare() error {
	c := comparison{bench: b, withPeers: b.usePeers(), speed: table{{"Workload"}}, memory: table{{"Workload"}}}
	c.sizes.add("Workload", "States", "Transitions", "Minimal states", "Minimal transitions")
	if c.withPeers {
		for _, name := range peerNames {
			c.speed.extend(name)
			c.memory.extend(name + ", peak")
		}
	}
	for _, contender := range contenders {
		c.speed.extend(contender.label)
		c.memory.extend(contender.label)
	}
	c.speed.extend("Auto ÷ Hopcroft")
	c.memory.extend("Auto ÷ bound")

	for _, name := range b.workloads(b.choice.suite()...) {
		if err := c.add(name); err != nil {
			b.fault("%s: %w", name, err)
		}
	}
	for _, t := range []table{c.summary(), c.speed, c.sizes, c.memory} {
		t.print(b.out)
	}
	if b.chart == "" {
		return nil
	}
	if len(c.speeds[auto]) == 0 {
		b.say("no chart is drawn without the peers")
		return nil
	}
	return drawChart(b.chart, c.speeds[auto], c.speeds[hopcroft])
}

// add measures one workload. It gets its rows only if all agree on the result.
func (c *comparison) add(name string) error {
	d, err := c.load(name)
	if err != nil {
		return err
	}
	want := dfamin.Minimize(d)
	var works []func()
	for _, contender := range contenders {
		if got, err := contender.m.Minimize(context.Background(), d); err != nil || !got.Equal(want) {
			return fmt.Errorf("%s disagrees with Minimize (error: %v)", contender.label, err)
		}
		works = append(works, minimizing(contender.m, d))
	}
	var outcomes []outcome
	if c.withPeers {
		if outcomes, err = c.peers.timeDFA(d, c.runs); err != nil {
			return err
		}
	}
	for i, o := range outcomes {
		if o.failure == "" && !o.agrees(want, tagLoops(want)) {
			return fmt.Errorf("%s has %d states and %d transitions, but Auto has %d and %d",
				peerNames[i], o.states, o.transitions, want.NumStates(), want.NumTransitions()+tagLoops(want))
		}
	}

	c.sizes.add(name, count(d.NumStates()), count(d.NumTransitions()), count(want.NumStates()), count(want.NumTransitions()))
	c.speed.add(name)
	c.memory.add(name)
	faster := math.Inf(1) // a time-out counts as the limit, which can only understate our lead
	for _, o := range outcomes {
		if o.failure != crash {
			faster = min(faster, o.seconds)
		}
		c.speed.extend(o.cell())
		if o.failure == "" {
			c.memory.extend(megabytes(o.peakBytes))
		} else {
			c.memory.extend(none)
		}
	}
	costs := c.measure(works...)
	for i, cost := range costs {
		cell := duration(cost.seconds)
		if !math.IsInf(faster, 1) {
			c.speeds[i].add(name, faster/cost.seconds)
			cell += ", " + times(faster/cost.seconds)
		}
		c.speed.extend(cell)
		c.memory.extend(megabytes(cost.bytes))
	}
	// Valmari's program needs 6n + 11m words of four bytes.
	share := costs[auto].bytes / (4 * (6*float64(d.NumStates()) + 11*float64(d.NumTransitions())))
	ratio := costs[auto].seconds / costs[hopcroft].seconds
	c.besideBound.add(name, share)
	c.besideHopcroft.add(name, ratio)
	c.memory.extend(fraction(share))
	c.speed.extend(fraction(ratio))
	return nil
}

// summary gives the means and the worst cases of each group, and of all workloads.
func (c *comparison) summary() table {
	t := table{{"Workloads", "Count"}}
	if c.withPeers {
		t.extend("Auto", "Auto, at worst", "Auto, 1 worker", "Hopcroft")
	}
	t.extend("Auto ÷ Hopcroft", "At worst", "Auto's memory ÷ bound")
	for _, g := range slices.Concat(groups, []string{"all"}) {
		beside := c.besideHopcroft.of(g)
		if len(beside) == 0 {
			continue
		}
		t.add(g, count(len(beside)))
		if speeds := c.speeds[auto].of(g); c.withPeers {
			t.extend(speeds.meanCell(times), speeds.lowest(times), c.speeds[oneWorker].of(g).meanCell(times), c.speeds[hopcroft].of(g).meanCell(times))
		}
		t.extend(beside.meanCell(fraction), beside.highest(fraction), c.besideBound.of(g).meanCell(fraction))
	}
	return t
}
