package dfamin_test

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"runtime/metrics"
	"strconv"
	"strings"
	"sync/atomic"
	"testing"

	"go.uber.org/goleak"

	"github.com/dfamin/dfamin"
	"github.com/dfamin/dfamin/dfatest"
	"github.com/dfamin/dfamin/internal/long"
	"github.com/dfamin/dfamin/internal/workload"
)

func lines(t testing.TB, path string) []string {
	t.Helper()
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return strings.Split(strings.TrimSpace(string(text)), "\n")
}

// parseATT reads the plainest AT&T text, keeping the numbers of states and labels,
// so that these tests do not rest on package format. A letter stands for its code.
func parseATT(t testing.TB, lines []string) *dfamin.Builder {
	t.Helper()
	var b dfamin.Builder
	for i, line := range lines {
		fields := strings.Fields(line)
		number := func(i int) int32 {
			n, err := strconv.ParseInt(fields[i], 10, 32)
			if err != nil && len(fields[i]) > 1 {
				t.Fatal(err)
			} else if err != nil {
				return int32(fields[i][0])
			}
			return int32(n)
		}
		if len(fields) == 0 {
			continue
		}
		from := dfamin.State(number(0))
		if i == 0 {
			b.SetStart(from)
		}
		if len(fields) == 1 {
			b.SetFinal(from)
		} else if fields[2] == "<eps>" {
			b.AddEpsilon(from, dfamin.State(number(1)))
		} else {
			b.AddTransition(from, dfamin.Symbol(number(2)), dfamin.State(number(1)))
		}
	}
	return &b
}

func fixture(t testing.TB, name string) *dfamin.DFA {
	return build(t, parseATT(t, lines(t, filepath.Join("testdata", name))))
}

// checkExpected runs every algorithm on the files of dir/EXPECTED.tsv that begin
// with the prefix. Only the two that have a limit may decline.
func checkExpected(t *testing.T, dir, prefix string, files int) {
	for _, row := range lines(t, filepath.Join(dir, "EXPECTED.tsv"))[1:] {
		fields := strings.Split(row, "\t")
		if !strings.HasPrefix(fields[0], prefix) {
			continue
		}
		files--
		t.Run(fields[0], func(t *testing.T) {
			nfa, err := parseATT(t, lines(t, filepath.Join(dir, fields[0]))).NFA()
			if err != nil {
				t.Fatal(err)
			}
			d, err := nfa.Determinize(background, 0)
			if err != nil {
				t.Fatal(err)
			}
			brzozowski := dfamin.Brzozowski{MaxStates: 100_000} // declines sooner than the default
			direct := dfatest.Func("brzozowski-nfa", func(*dfamin.DFA) (*dfamin.DFA, error) {
				return brzozowski.MinimizeNFA(context.Background(), nfa)
			})
			all := []dfamin.Minimizer{dfamin.Revuz{}, direct}
			for _, m := range dfamin.Algorithms() {
				if m.Name() == brzozowski.Name() {
					m = brzozowski
				}
				all = append(all, m)
			}
			for _, r := range dfatest.CrossCheck(background, d, all...) {
				switch {
				case r.Verdict == dfatest.Agrees:
					same(t, "["+fields[1]+" "+fields[2]+"]", fmt.Sprint(size(r.Output)), r.Name)
				case errors.Is(r.Err, dfamin.ErrCyclic):
				case r.Verdict == dfatest.NotRun && (prefix != "" || strings.Contains(fields[0], "reversal-blowup")):
					t.Logf("%s: not run on %d states: %v", r.Name, d.NumStates(), r.Err)
				default:
					t.Errorf("%s: %v", r.Name, r.Err)
				}
			}
		})
	}
	same(t, 0, files, "files that EXPECTED.tsv should have listed")
}

func TestTextbookAndFaults(t *testing.T) { checkExpected(t, "testdata", "", 21) }

func TestBenchmarkCorpus(t *testing.T) {
	sweep(t)
	dir := os.Getenv("DFAMIN_CORPUS")
	if dir == "" {
		missing(t, "DFAMIN_CORPUS does not name the folder of the corpus")
	}
	t.Parallel()
	checkExpected(t, dir, "benchmarks/", 14)
}

func TestPrintedClasses(t *testing.T) {
	for _, row := range lines(t, "testdata/textbook/CLASSES.tsv")[1:] {
		name, want, _ := strings.Cut(row, "\t")
		d := fixture(t, "textbook/"+name)
		same(t, want, printClasses(dfamin.Classes(d)), name)
		for _, m := range dfamin.Algorithms() {
			// Every state is reachable, so those without an image are the dead class.
			image, err := dfamin.StateMap(d, run(t, m, d))
			same(t, want, printClasses(image), name, m.Name(), err)
		}
	}
}

// printClasses prints classes in the order of their first members: {0,2} {1}.
func printClasses(class []dfamin.State) string {
	var sets []string
	place := map[dfamin.State]int{}
	for q, c := range class {
		if place[c] = cmp.Or(place[c], len(sets)+1); place[c] > len(sets) {
			sets = append(sets, fmt.Sprint(q))
		} else {
			sets[place[c]-1] += fmt.Sprint(",", q)
		}
	}
	return "{" + strings.Join(sets, "} {") + "}"
}

// openFst minimizes an untagged DFA with OpenFst's command-line tools. Label 0 is
// their epsilon, so d must not use it.
func openFst(t *testing.T, d *dfamin.DFA) *dfamin.DFA {
	t.Helper()
	var text bytes.Buffer
	fmt.Fprintf(&text, "%d Infinity\n", d.Start()) // the first line's state starts; this weight means not final
	for _, q := range states(d) {
		for on, to := range d.Transitions(q) {
			fmt.Fprintln(&text, q, to, on)
		}
		if d.Tag(q) != dfamin.Reject {
			fmt.Fprintln(&text, q)
		}
	}
	data := text.Bytes()
	for _, args := range [][]string{{"fstcompile", "--acceptor"}, {"fstconnect"}, {"fstminimize"}, {"fstprint", "--acceptor"}} {
		if _, err := exec.LookPath(args[0]); err != nil {
			missing(t, "OpenFst's tools are not installed (Debian: libfst-tools): ", err)
		}
		cmd := exec.Command(args[0], args[1:]...)
		cmd.Stdin = bytes.NewReader(data)
		var err error
		if data, err = cmd.Output(); err != nil {
			t.Fatal(args[0], err)
		}
	}
	return build(t, parseATT(t, strings.Split(string(data), "\n")))
}

func TestOpenFstAgreesOnLargeDFAs(t *testing.T) {
	large(t)
	t.Parallel()
	for _, name := range workload.Names {
		for seed, scale := range []float64{0.002, long.Pick(0.01, 0.1)} {
			if name == "words" {
				scale *= 0.28 // its trie shrinks more slowly than its list
			}
			t.Run(fmt.Sprintf("%s/%.2g", name, scale), func(t *testing.T) {
				d := automaton(t, workload.Spec{Seed: uint64(seed + 2), Scale: scale, Dictionary: workload.Dictionary}, name).DFA()
				want := openFst(t, d)
				all := []dfamin.Minimizer{dfamin.Auto{}, dfamin.Auto{Workers: 1}, dfamin.Valmari{}, dfamin.Hopcroft{}}
				if name != "fibonacci" && name != "counters" || d.NumStates() < 3000 { // else they take quadratic time
					all = append(all, dfamin.Moore{}, dfamin.ParallelMoore{Workers: 3})
				}
				for _, m := range all {
					if got := run(t, m, d); !dfamin.Isomorphic(want, got) {
						t.Fatalf("%s gives %v states and transitions, not isomorphic to the %v of OpenFst", m.Name(), size(got), size(want))
					}
				}
				t.Log(size(d), "to", size(want))
			})
		}
	}
}

func TestOpenFstAgreesOnGeneratedDFAs(t *testing.T) {
	t.Parallel()
	for seed := range long.Pick(5, 20) {
		for _, d := range []*dfamin.DFA{dfatest.Partial().Example(seed), dfatest.Acyclic().Example(seed), dfatest.Redundant().Example(seed)} {
			var b dfamin.Builder
			b.SetStart(d.Start())
			for _, q := range states(d) {
				b.SetTag(q, d.Tag(q))
				for on, to := range d.Transitions(q) {
					b.AddTransition(q, on+1, to)
				}
			}
			d = build(t, &b)
			want := openFst(t, d)
			for _, m := range dfamin.Algorithms() {
				if got := run(t, m, d); !dfamin.Isomorphic(want, got) {
					t.Fatalf("for\n%v\n%s gives\n%v\nand OpenFst\n%v", d, m.Name(), got, want)
				}
			}
		}
	}
}

// These tests have no clock. An algorithm that went quadratic, or recursed, on
// their inputs would not finish at all.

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
			equalDFAs(t, d, run(t, m, d), m.Name(), "on a minimal chain")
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
			if d.NumStates() < 100_000 {
				t.Fatalf("the input has only %d states, want 100,000", d.NumStates())
			}
			equalDFAs(t, dfamin.Minimize(d), run(t, dfamin.WatsonDaciuk{}, d), name)
		})
	}
	// Keeping every pair of one search would take 50 pairs for each state here.
	t.Run("memory", func(t *testing.T) {
		d := automaton(t, workload.Scaled(0.115), "redundant").DFA()
		bytes := allocated(func() { run(t, dfamin.WatsonDaciuk{}, d) })
		allocatedUnder(t, 400*uint64(d.NumStates()), bytes, "minimizing", d.NumStates(), "states")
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
	sweep(t)
	d := automaton(t, workload.Scaled(0.0102), "random2").DFA()
	if d.NumStates() < 10_000 {
		t.Fatalf("the input has only %d states, want 10,000", d.NumStates())
	}
	equalDFAs(t, dfamin.Minimize(d), run(t, dfamin.TableFilling{}, d), "random2")
}

func TestTableFillingLimit(t *testing.T) {
	run(t, dfamin.TableFilling{MaxStates: 10}, chain(10, false))
	_, err := dfamin.TableFilling{MaxStates: 10}.Minimize(background, chain(11, false))
	mentions(t, err, "at most 10", "has 11", "TableFilling.MaxStates")

	for m, d := range map[dfamin.TableFilling]*dfamin.DFA{{}: chain(25_001, false), {MaxStates: 1 << 30}: chain(600_000, false)} {
		bytes := allocated(func() { _, err = m.Minimize(background, d) })
		isError(t, dfamin.ErrLimit, err, d.NumStates(), "states with MaxStates", m.MaxStates)
		allocatedUnder(t, 50*uint64(d.NumStates()), bytes, "refusing", d.NumStates(), "states")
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
		isError(t, dfamin.ErrLimit, err, "states and transitions:", size(d))
		allocatedUnder(t, 1<<30, bytes, "states and transitions:", size(d))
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

// A countdown is a context that is cancelled once it has been looked at often
// enough. It stops an algorithm at a chosen point without a clock.
type countdown struct {
	context.Context
	left atomic.Int64
}

func cancelAfter(looks int) *countdown {
	c := &countdown{Context: background}
	c.left.Store(int64(looks))
	return c
}

func (c *countdown) Err() error {
	if c.left.Add(-1) < 0 {
		return context.Canceled
	}
	return nil
}

// checkCancelledResult checks that a cancelled algorithm returned no DFA, unless it is
// Watson-Daciuk, which must return its progress.
func checkCancelledResult(t *testing.T, m dfamin.Minimizer, got *dfamin.DFA) {
	t.Helper()
	if want := m.Name() == "watson-daciuk"; want != (got != nil) {
		t.Fatalf("%s, cancelled, returns a DFA: %v, want %v", m.Name(), got != nil, want)
	}
}

func TestCancelledBeforehand(t *testing.T) {
	ctx, cancel := context.WithCancel(background)
	cancel()
	for _, d := range []*dfamin.DFA{new(dfamin.DFA), table(t, [][]int{{-1}, {0}}, 1, 1), cycle(t, 3, 1)} {
		for _, m := range append(dfamin.Algorithms(), dfamin.Revuz{}) {
			got, err := m.Minimize(ctx, d)
			isError(t, context.Canceled, err, m.Name(), "on", d)
			checkCancelledResult(t, m, got)
		}
		_, err := d.Reverse().Determinize(ctx, 0)
		isError(t, context.Canceled, err, "Determinize on the reversal of", d)
		_, err = dfamin.Brzozowski{}.MinimizeNFA(ctx, d.Reverse())
		isError(t, context.Canceled, err, "MinimizeNFA on the reversal of", d)
	}
}

// Wherever an algorithm is stopped, it returns the context's error at its next
// look, and leaves no goroutine behind.
func TestCancelledMidway(t *testing.T) {
	defer goleak.VerifyNone(t, goleak.IgnoreCurrent())
	counters := automaton(t, workload.Scaled(0.2), "counters").DFA()
	for _, test := range []struct {
		m dfamin.Minimizer
		d *dfamin.DFA
	}{
		{dfamin.Auto{Workers: 4}, counters},
		{dfamin.ParallelMoore{Workers: 4}, counters},
		{dfamin.Hopcroft{}, counters},
		{dfamin.Valmari{}, counters},
		{dfamin.Moore{}, counters},
		{dfamin.WatsonDaciuk{}, counters},
		{dfamin.Revuz{}, chain(1_000_000, false)},
		{dfamin.TableFilling{}, chain(3000, false)},
		{dfamin.Brzozowski{}, nthLetter(t, 40)},
	} {
		for looks := 0; looks < 60; looks += 1 + looks/8 {
			ctx := cancelAfter(looks)
			got, err := test.m.Minimize(ctx, test.d)
			isError(t, context.Canceled, err, test.m.Name(), "after", looks, "looks")
			checkCancelledResult(t, test.m, got)
			// Each of four workers may look in a task and between tasks; then the job does.
			if extra := -ctx.left.Load(); extra > 4*2+1 {
				t.Fatalf("%s, cancelled after %d looks at its context, looked %d more times", test.m.Name(), looks, extra)
			}
		}
	}
}

func TestGoroutinesOnlyForLargeInput(t *testing.T) {
	count := []metrics.Sample{{Name: "/sched/goroutines-created:goroutines"}}
	if metrics.Read(count); count[0].Value.Kind() == metrics.KindBad {
		t.Skip("only Go 1.26 and later count the goroutines that are started")
	}
	runtime.GC() // starts the collector's own goroutines
	started := func(m dfamin.Minimizer, scale float64) uint64 {
		d := automaton(t, workload.Scaled(scale), "random2").DFA()
		metrics.Read(count)
		before := count[0].Value.Uint64()
		run(t, m, d)
		metrics.Read(count)
		return count[0].Value.Uint64() - before
	}
	same(t, 0, started(dfamin.Auto{Workers: 8}, 0.005))
	same(t, 0, started(dfamin.Auto{Workers: 1}, 0.2))
	for _, m := range []dfamin.Minimizer{dfamin.Auto{Workers: 2}, dfamin.ParallelMoore{Workers: 2}} {
		if started(m, 0.2) == 0 {
			t.Errorf("%#v starts no goroutine on a large input", m)
		}
	}
}

func TestWorkersChangeNothing(t *testing.T) {
	for _, name := range []string{"random2", "random26", "redundant", "sparse", "window"} {
		d := automaton(t, workload.Scaled(0.15), name).DFA()
		want := run(t, dfamin.Hopcroft{}, d)
		for _, workers := range []int{-1, 1, 2, 7, 1000} {
			equalDFAs(t, want, run(t, dfamin.Auto{Workers: workers}, d), "Auto on", name, "with", workers, "workers")
			equalDFAs(t, want, run(t, dfamin.ParallelMoore{Workers: workers}, d), "ParallelMoore on", name, "with", workers, "workers")
		}
	}
}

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
