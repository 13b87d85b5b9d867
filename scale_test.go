package dfamin_test

import (
	"errors"
	"runtime"
	"testing"

	"github.com/dfamin/dfamin"
	"github.com/dfamin/dfamin/dfatest"
	"github.com/dfamin/dfamin/internal/workload"
)

// These tests have no clock. An algorithm that went quadratic, or recursed, on
// their inputs would not finish at all.

func large(t *testing.T) {
	if testing.Short() {
		t.Skip("large input")
	}
}

// chain returns a chain of n states that accepts at its end. Its transitions have
// one symbol, or each its own.
func chain(n int, ownSymbols bool) *dfamin.DFA {
	var b dfamin.Builder
	for q := range dfamin.State(n - 1) {
		on := dfamin.Symbol(0)
		if ownSymbols {
			on = dfamin.Symbol(q) * 2000
		}
		b.AddTransition(q, on, q+1)
	}
	b.SetFinal(dfamin.State(n - 1))
	d, _ := b.DFA()
	return d
}

func TestMillionStateChains(t *testing.T) {
	large(t)
	const n = 1_000_000
	var closed dfamin.Builder
	copyInto(&closed, chain(n, true), shifted(0))
	closed.AddTransition(n-1, 1, 0)
	for _, d := range []*dfamin.DFA{chain(n, true), chain(n, false), build(t, &closed)} {
		for _, m := range []dfamin.Minimizer{dfamin.Auto{}, dfamin.Valmari{}, dfamin.Hopcroft{}} {
			same(t, true, d.Equal(run(t, m, d)), m.Name())
		}
	}
	word, _ := dfamin.Counterexample(chain(n, false), chain(n+1, false))
	same(t, n-1, len(word))
}

func TestWatsonDaciukAtScale(t *testing.T) {
	large(t)
	for name, scale := range map[string]float64{"words": 0.03, "random2": 0.11, "redundant": 0.115} {
		t.Run(name, func(t *testing.T) {
			d := automaton(t, workload.Scaled(scale), name).DFA()
			same(t, true, d.NumStates() >= 100_000, d.NumStates())
			same(t, true, dfamin.Minimize(d).Equal(run(t, dfamin.WatsonDaciuk{}, d)))
		})
	}
	// Keeping every pair of one search would take 50 pairs for each state here.
	t.Run("memory", func(t *testing.T) {
		d := automaton(t, workload.Scaled(0.115), "redundant").DFA()
		bytes := allocated(func() { run(t, dfamin.WatsonDaciuk{}, d) })
		same(t, true, bytes < 400*uint64(d.NumStates()), "allocated", bytes)
	})
	t.Run("two chains", func(t *testing.T) {
		const n = 500_000
		var b dfamin.Builder
		copyInto(&b, chain(n, false), shifted(1))
		copyInto(&b, chain(n, false), shifted(1+n))
		b.SetStart(0)
		b.AddTransition(0, 0, 1)
		b.AddTransition(0, 1, 1+n)
		same(t, []int{n + 1, n + 1}, size(run(t, dfamin.WatsonDaciuk{}, build(t, &b))))
	})
}

func allocated(f func()) uint64 {
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	f()
	runtime.ReadMemStats(&after)
	return after.TotalAlloc - before.TotalAlloc
}

func TestTableFillingAtScale(t *testing.T) {
	large(t)
	d := automaton(t, workload.Scaled(0.0102), "random2").DFA()
	same(t, true, d.NumStates() >= 10_000, d.NumStates())
	same(t, true, dfamin.Minimize(d).Equal(run(t, dfamin.TableFilling{}, d)))
}

func TestTableFillingLimit(t *testing.T) {
	run(t, dfamin.TableFilling{MaxStates: 10}, chain(10, false))
	_, err := dfamin.TableFilling{MaxStates: 10}.Minimize(background, chain(11, false))
	mentions(t, err, "at most 10", "has 11", "TableFilling.MaxStates")

	for m, d := range map[dfamin.TableFilling]*dfamin.DFA{{}: chain(25_001, false), {MaxStates: 1 << 30}: chain(600_000, false)} {
		bytes := allocated(func() { _, err = m.Minimize(background, d) })
		same(t, true, errors.Is(err, dfamin.ErrLimit), err)
		same(t, true, bytes < 50*uint64(d.NumStates()), "allocated", bytes)
	}
}

// All that it allocates, let alone its peak, is under 1 GiB, whether the subsets
// are many, large, or have many transitions.
func TestBrzozowskiLimitBoundsMemory(t *testing.T) {
	large(t)
	var wide dfamin.Builder
	copyInto(&wide, nthLetter(t, 40), shifted(0))
	for q := range dfamin.State(41) {
		for on := range dfamin.Symbol(200) {
			wide.AddTransition(q, 2+on, min(q+1, 40))
		}
	}
	for _, d := range []*dfamin.DFA{nthLetter(t, 40), automaton(t, workload.Scaled(0.1), "random2").DFA(), build(t, &wide)} {
		var err error
		bytes := allocated(func() { _, err = dfamin.Brzozowski{}.Minimize(background, d) })
		same(t, true, errors.Is(err, dfamin.ErrLimit), err)
		same(t, true, bytes < 1<<30, "allocated", bytes)
		t.Logf("%d MiB: %v", bytes>>20, err)
	}
}

func TestWorkloadsAgainstTheChecker(t *testing.T) {
	t.Parallel()
	for _, name := range workload.Names {
		t.Run(name, func(t *testing.T) {
			d := automaton(t, workload.Scaled(0.001), name).DFA()
			all := append([]dfamin.Minimizer{dfamin.Auto{}, dfamin.TableFilling{}, dfamin.WatsonDaciuk{}}, weakHashes()[:1]...)
			for _, r := range dfatest.CrossCheck(background, d, all...) {
				same(t, dfatest.Agrees, r.Verdict, r.Name, r.Err)
			}
		})
	}
}
