package main

import "github.com/dfamin/dfamin"

// small gives Auto's time as a multiple of Hopcroft's, by the least number of states.
// A cell is empty if the workload is smaller than that, or jumps to the next column.
func (b *bench) small() error {
	sizes := []int{100, 300, 1000, 3000, 10_000, 100_000}
	g := newGrid(sizes)
	for _, name := range b.workloads(b.choice.suite()...) {
		b.say("%s, small", name)
		g.table.add(name)
		l := ladder{bench: b, name: name}
		for i, n := range sizes {
			d, err := l.atLeast(n)
			if err != nil {
				return err
			}
			if d.NumStates() < n || i+1 < len(sizes) && d.NumStates() >= sizes[i+1] {
				g.table.extend(none)
				continue
			}
			c := b.measure(minimizing(dfamin.Auto{}, d), minimizing(dfamin.Hopcroft{}, d))
			g.set(name, i, c[0].seconds/c[1].seconds)
		}
	}
	g.print(b.out)
	return nil
}
