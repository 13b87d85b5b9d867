package main

import (
	"github.com/dfamin/dfamin"
	"github.com/dfamin/dfamin/internal/workload"
)

// costs sets trimming and building beside minimizing.
func (b *bench) costs() error {
	t := table{{"Workload", "Trim", "Auto, 1 worker", "Builder", "Hopcroft", "Valmari", "Builder ÷ Hopcroft"}}
	for _, name := range b.workloads(workload.Names...) {
		b.say("%s", name)
		a, err := b.spec.Make(name)
		if err != nil {
			return err
		}
		d := a.DFA()
		c := b.measure(func() { d.Trim() }, minimizing(dfamin.Auto{Workers: 1}, d), func() { a.DFA() },
			minimizing(dfamin.Hopcroft{}, d), minimizing(dfamin.Valmari{}, d))
		row := []string{name}
		for _, c := range c {
			row = append(row, duration(c.seconds))
		}
		t.add(append(row, fraction(c[2].seconds/c[3].seconds))...)
	}
	t.print(b.out)
	return nil
}

// parallel measures what a second worker gains, where Moore's rounds are few.
func (b *bench) parallel() error {
	t := table{{"Workload", "Moore", "ParallelMoore, 1 worker", "2 workers", "Gain"}}
	for _, name := range b.workloads("random2", "random26", "redundant") {
		d, err := b.load(name, 1)
		if err != nil {
			return err
		}
		c := b.measure(minimizing(dfamin.Moore{}, d), minimizing(dfamin.ParallelMoore{Workers: 1}, d), minimizing(dfamin.ParallelMoore{Workers: 2}, d))
		t.add(name, duration(c[0].seconds), duration(c[1].seconds), duration(c[2].seconds), fraction(c[1].seconds/c[2].seconds)+"×")
	}
	t.print(b.out)
	return nil
}
