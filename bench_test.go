package dfamin_test

import (
	"fmt"
	"testing"

	"github.com/dfamin/dfamin"
	"github.com/dfamin/dfamin/internal/workload"
)

// The sub-benchmarks are named key=value, so that benchstat can make columns of
// either key: benchstat -col /algorithm.

func benchmark(b *testing.B, scale float64, names []string, algorithms ...string) {
	for _, name := range names {
		b.Run("workload="+name, func(b *testing.B) {
			d := automaton(b, workload.Scaled(scale), name).DFA()
			for _, label := range algorithms {
				b.Run("algorithm="+label, func(b *testing.B) {
					b.ReportAllocs()
					for b.Loop() {
						run(b, benchmarked[label], d)
					}
				})
			}
		})
	}
}

var benchmarked = func() map[string]dfamin.Minimizer {
	all := map[string]dfamin.Minimizer{
		"auto-1":           dfamin.Auto{Workers: 1},
		"parallel-moore-1": dfamin.ParallelMoore{Workers: 1},
	}
	for _, m := range dfamin.Algorithms() {
		all[m.Name()] = m
	}
	return all
}()

func BenchmarkMinimize(b *testing.B) {
	benchmark(b, 1, workload.Names, "auto", "auto-1", "hopcroft", "valmari")
}

func BenchmarkWider(b *testing.B) {
	benchmark(b, 1, workload.Wider, "auto", "auto-1", "hopcroft")
}

func BenchmarkMoore(b *testing.B) {
	benchmark(b, 1, []string{"random2", "random26", "redundant"}, "moore", "parallel-moore-1", "parallel-moore")
}

func BenchmarkSmall(b *testing.B) {
	for _, n := range []int{20, 1000} {
		b.Run(fmt.Sprint("states=", n), func(b *testing.B) {
			benchmark(b, float64(n)/1e6, []string{"random2", "redundant", "sparse", "counters", "fibonacci"}, "auto", "hopcroft", "moore")
		})
	}
}

func BenchmarkTrim(b *testing.B) {
	eachWorkload(b, func(a *workload.Automaton) func() {
		d := a.DFA()
		return func() { d.Trim() }
	})
}

func BenchmarkBuilder(b *testing.B) {
	eachWorkload(b, func(a *workload.Automaton) func() { return func() { a.DFA() } })
}

func eachWorkload(b *testing.B, prepare func(*workload.Automaton) func()) {
	for _, name := range workload.Names {
		b.Run("workload="+name, func(b *testing.B) {
			work := prepare(automaton(b, workload.Standard, name))
			b.ReportAllocs()
			for b.Loop() {
				work()
			}
		})
	}
}
