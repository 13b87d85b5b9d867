package main

import (
	"context"

	"github.com/dfamin/dfamin"
)

// watson sets WatsonDaciuk beside Hopcroft where there is much to merge. Memory is
// all that a call allocates.
func (b *bench) watson() error {
	t := table{{"Workload", "States", "Hopcroft", "WatsonDaciuk", "Time ÷ Hopcroft's", "Hopcroft, memory", "WatsonDaciuk, memory", "Memory ÷ Hopcroft's"}}
	for _, name := range b.workloads("redundant", "sparse", "words") {
		d, err := b.load(name)
		if err != nil {
			return err
		}
		a := attempt{limit: b.limit, call: func(ctx context.Context) (*dfamin.DFA, error) { return dfamin.WatsonDaciuk{}.Minimize(ctx, d) }}
		c := b.measure(minimizing(dfamin.Hopcroft{}, d), a.work)
		atLeast := ""
		if a.err != nil {
			atLeast = "over "
		} else if !a.got.Equal(dfamin.Minimize(d)) {
			b.fault("WatsonDaciuk disagrees with Auto on %s", name)
			continue
		}
		t.add(name, count(d.NumStates()), duration(c[0].seconds), a.cell(c[1]), atLeast+times(c[1].seconds/c[0].seconds),
			megabytes(c[0].bytes), atLeast+megabytes(c[1].bytes), atLeast+times(c[1].bytes/c[0].bytes))
	}
	t.print(b.out)
	return nil
}
