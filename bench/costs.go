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
