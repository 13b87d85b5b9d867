package dfamin_test

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"math/rand/v2"
	"slices"
	"sync"
	"testing"

	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"

	"github.com/dfamin/dfamin"
	"github.com/dfamin/dfamin/dfatest"
	"github.com/dfamin/dfamin/internal/work"
	"github.com/dfamin/dfamin/internal/workload"
)

// minimizers is the table of implementations: every algorithm that takes any DFA,
// and the variants that force their rare paths.
var minimizers = slices.Concat(dfamin.Algorithms(), weakHashes(), []dfamin.Minimizer{
	tuned{dfamin.Auto{Workers: 3}, miniature}, tuned{dfamin.ParallelMoore{Workers: 3}, miniature}, tuned{dfamin.Hopcroft{}, miniature},
	bareWatsonDaciuk,
})

// weakMultipliers give hash functions that collide always, or nearly so.
var weakMultipliers = []uint64{0, 1, 1 << 63}

// miniature is a machine with no cache, on which any work is worth sharing.
var miniature = work.Tuning{Multiplier: work.GoldenRatio, ChunkSteps: 1, CacheSize: 0}

func hashingBy(multiplier uint64) work.Tuning {
	t := work.Usual
	t.Multiplier = multiplier
	return t
}

// anyTuning draws a context whose jobs have some tuning, mostly an odd one.
func anyTuning(r *rand.Rand) context.Context {
	t := work.Usual
	if r.IntN(2) == 0 {
		t.ChunkSteps, t.CacheSize = 1+r.IntN(16), 0
	}
	if r.IntN(3) == 0 {
		t.Multiplier = weakMultipliers[r.IntN(len(weakMultipliers))]
	}
	return work.WithTuning(background, t)
}

// A tuned is a minimizer under another tuning.
type tuned struct {
	dfamin.Minimizer
	work.Tuning
}

func (m tuned) Name() string { return fmt.Sprintf("%s%+v", m.Minimizer.Name(), m.Tuning) }

func (m tuned) Minimize(ctx context.Context, d *dfamin.DFA) (*dfamin.DFA, error) {
	return m.Minimizer.Minimize(work.WithTuning(ctx, m.Tuning), d)
}

// weakHashes returns the algorithms that hash, with each weak hash function.
func weakHashes() (all []dfamin.Minimizer) {
	for _, multiplier := range weakMultipliers {
		for _, m := range []dfamin.Minimizer{dfamin.Auto{Workers: 2}, dfamin.ParallelMoore{Workers: 2}, dfamin.Moore{}} {
			all = append(all, tuned{m, hashingBy(multiplier)})
		}
	}
	return all
}

var bareWatsonDaciuk = dfatest.Func("watson-daciuk-without-presort", func(d *dfamin.DFA) (*dfamin.DFA, error) {
	inc := dfamin.NewBareIncremental(d)
	for !inc.Step(1000) {
	}
	return inc.Snapshot(), nil
})

// forEach runs a test as a subtest of each minimizer.
func forEach(t *testing.T, ms []dfamin.Minimizer, test func(*testing.T, dfamin.Minimizer)) {
	for _, m := range ms {
		t.Run(m.Name(), func(t *testing.T) { test(t, m) })
	}
}

func run(t rapid.TB, m dfamin.Minimizer, d *dfamin.DFA) *dfamin.DFA {
	t.Helper()
	out, err := m.Minimize(background, d)
	if err != nil {
		t.Fatalf("%s: %v", m.Name(), err)
	}
	return out
}

func TestConformance(t *testing.T) {
	t.Parallel()
	forEach(t, dfamin.Algorithms(), func(t *testing.T, m dfamin.Minimizer) { dfatest.TestMinimizer(t, m) })
	t.Run("revuz", func(t *testing.T) { dfatest.TestMinimizer(t, dfamin.Revuz{}, dfatest.OnlyAcyclic) })
}

func TestNames(t *testing.T) {
	var got []string
	for _, m := range append(dfamin.Algorithms(), dfamin.Revuz{}) {
		got = append(got, m.Name())
	}
	want := []string{"auto", "valmari", "hopcroft", "moore", "parallel-moore", "table-filling", "brzozowski", "watson-daciuk", "revuz"}
	same(t, want, got)
}

// The result is equivalent and minimal by the independent checker, canonical,
// the same from every algorithm, and unchanged by a second minimization.
func TestAllAgree(t *testing.T) {
	t.Parallel()
	rapid.Check(t, func(t *rapid.T) {
		d := dfatest.Any().Draw(t, "d")
		want := dfamin.Minimize(d)
		if err := dfatest.Verify(d, want); err != nil {
			t.Fatalf("%v\n%v", err, d)
		}
		checkCanonical(t, want)
		for _, m := range minimizers {
			got := run(t, m, d)
			if diff := cmp.Diff(want, got, dfatest.Isomorphism()); diff != "" {
				t.Fatalf("%s is not isomorphic (-auto +got):\n%s", m.Name(), diff)
			}
			same(t, want, got, m.Name())
			same(t, want, run(t, m, got), m.Name(), "twice")
		}
	})
}

// checkCanonical checks the numbering, and that there is no dead state.
func checkCanonical(t rapid.TB, d *dfamin.DFA) {
	t.Helper()
	next := dfamin.State(1)
	for q := range dfamin.State(d.NumStates()) {
		for _, to := range d.Transitions(q) {
			if to > next {
				t.Fatalf("state %d is met before state %d:\n%v", to, next, d)
			}
			next = max(next, to+1)
		}
		if _, live := dfamin.Distinguish(d, q, dfamin.NoState); !live && d.NumStates()+d.NumTransitions() > 1 {
			t.Fatalf("state %d is dead:\n%v", q, d)
		}
	}
	if d.Start() != 0 || int(next) != d.NumStates() {
		t.Fatalf("the start is not 0, or a state is unreachable:\n%v", d)
	}
}

func TestDisguisesChangeNothing(t *testing.T) {
	t.Parallel()
	// Each disguise copies d into b, with a difference that no word can show.
	disguises := map[string]func(t *rapid.T, d *dfamin.DFA, b *dfamin.Builder){
		"renumbered": func(t *rapid.T, d *dfamin.DFA, b *dfamin.Builder) {
			number := rapid.Permutation(states(d)).Draw(t, "numbering")
			copyInto(b, d, func(q dfamin.State) dfamin.State { return number[q] })
		},
		"unreachable states": func(t *rapid.T, d *dfamin.DFA, b *dfamin.Builder) {
			other := dfatest.Any().Draw(t, "other")
			copyInto(b, other, shifted(d.NumStates()))
			b.AddTransition(dfamin.State(d.NumStates()), 77, d.Start())
			copyInto(b, d, shifted(0))
		},
		"dead states": func(t *rapid.T, d *dfamin.DFA, b *dfamin.Builder) {
			copyInto(b, d, shifted(0))
			dead := []dfamin.State{b.AddState(), b.AddState(), b.AddState()}
			for _, q := range append(states(d), dead...) {
				for _, on := range []dfamin.Symbol{0, 1, 77} {
					if (int(q) >= d.NumStates() || d.Next(q, on) == dfamin.NoState) && rapid.Bool().Draw(t, "add") {
						b.AddTransition(q, on, rapid.SampledFrom(dead).Draw(t, "to"))
					}
				}
			}
		},
		"duplicated states": func(t *rapid.T, d *dfamin.DFA, b *dfamin.Builder) {
			n := dfamin.State(d.NumStates())
			b.SetStart(d.Start())
			for q := range 2 * n {
				b.SetTag(q, d.Tag(q%n))
				for on, to := range d.Transitions(q % n) {
					b.AddTransition(q, on, rapid.SampledFrom([]dfamin.State{to, to + n}).Draw(t, "to"))
				}
			}
		},
	}
	for name, disguise := range disguises {
		t.Run(name, rapid.MakeCheck(func(t *rapid.T) {
			d := dfatest.Any().Draw(t, "d")
			var b dfamin.Builder
			disguise(t, d, &b)
			want, disguised := dfamin.Minimize(d), build(t, &b)
			for _, m := range dfamin.Algorithms() {
				same(t, want, run(t, m, disguised), m.Name())
			}
		}))
	}
}

func TestZeroDFAIsTheEmptyLanguage(t *testing.T) {
	forEach(t, append(dfamin.Algorithms(), dfamin.Revuz{}), func(t *testing.T, m dfamin.Minimizer) {
		got := run(t, m, new(dfamin.DFA))
		same(t, []int{1, 0}, size(got))
		same(t, new(dfamin.DFA), got)
	})
}

// Revuz declines just the infinite languages: those in which some word of n
// symbols can still be extended to an accepted one.
func TestRevuzTakesFiniteLanguages(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		d := rapid.OneOf(dfatest.Acyclic(), dfatest.Partial()).Draw(t, "d")
		want := run(t, dfamin.Hopcroft{}, d)
		level := map[dfamin.State]bool{0: true}
		for range want.NumStates() {
			below := map[dfamin.State]bool{}
			for q := range level {
				for _, to := range want.Transitions(q) {
					below[to] = true
				}
			}
			level = below
		}
		got, err := dfamin.Revuz{}.Minimize(background, d)
		if len(level) > 0 {
			want = nil
		}
		if cyclic := len(level) > 0; cyclic != errors.Is(err, dfamin.ErrCyclic) {
			t.Fatalf("got error %v, though cyclic is %v, for\n%v", err, cyclic, d)
		}
		same(t, want, got)
	})
}

var five = flag.Bool("five", false, "also run every DFA of five states, which takes minutes")

// exhaust runs every minimizer on every DFA of a family, and returns how many DFAs
// there are and how many of them are minimal.
func exhaust(t *testing.T, f dfatest.Family) (total, minimal int) {
	acyclic := 0
	for d := range dfatest.All(f) {
		want := dfamin.Minimize(d)
		if err := dfatest.Verify(d, want); err != nil {
			t.Fatalf("%v\n%v", err, d)
		}
		for _, m := range minimizers {
			if got := run(t, m, d); !got.Equal(want) {
				same(t, want, got, m.Name(), "on\n", d)
			}
		}
		if got, err := (dfamin.Revuz{}).Minimize(background, d); !errors.Is(err, dfamin.ErrCyclic) {
			same(t, want, got, "revuz on\n", d)
			acyclic++
		}
		total++
		if want.Complete(d.Alphabet()).NumStates() == f.States {
			minimal++
		}
	}
	t.Logf("%d DFAs, %d of them finite languages", total, acyclic)
	return total, minimal
}

// The minimal ones are OEIS A129622, from Domaratzki, Kisman and Shallit, "On the
// number of distinct languages accepted by finite automata with n states".
func TestEveryCompleteDFA(t *testing.T) {
	t.Parallel()
	for i, want := range [][]int{{2, 2}, {48, 24}, {1728, 1028}, {83968, 56014}, {5141600, 3705306}} {
		t.Run(fmt.Sprint("states=", i+1), func(t *testing.T) {
			if i+1 == 4 {
				sweep(t)
			}
			if i+1 == 5 && !*five {
				t.Skip("pass -five to run it")
			}
			total, minimal := exhaust(t, dfatest.Family{States: i + 1, Symbols: 2})
			same(t, want, []int{total, minimal})
		})
	}
}

// There are 4, 45 and 816 partial transition tables, and 3ⁿ ways to tag each.
func TestEveryPartialTaggedDFA(t *testing.T) {
	t.Parallel()
	for i, want := range []int{4 * 3, 45 * 9, 816 * 27} {
		t.Run(fmt.Sprint("states=", i+1), func(t *testing.T) {
			total, _ := exhaust(t, dfatest.Family{States: i + 1, Symbols: 2, Tags: 3, Partial: true})
			same(t, want, total)
		})
	}
}

func TestEverySnapshotIsUsable(t *testing.T) {
	t.Parallel()
	for name, start := range map[string]func(*dfamin.DFA) *dfamin.Incremental{
		"with the pre-sort": dfamin.NewIncremental, "without": dfamin.NewBareIncremental,
	} {
		t.Run(name, rapid.MakeCheck(func(t *rapid.T) {
			d := dfatest.Any().Draw(t, "d")
			budget := rapid.IntRange(1, 1+d.NumStates()/4).Draw(t, "budget")
			inc, want, last := start(d), dfamin.Minimize(d), d
			for done := false; !done; {
				done = inc.Step(budget)
				now := inc.Snapshot()
				if now.Equal(last) {
					continue
				}
				same(t, nil, dfatest.Verify(now, want))
				same(t, now.Trim(), now)
				if now.NumStates() > last.NumStates() || now.NumTransitions() > last.NumTransitions() {
					t.Fatalf("a snapshot grew from %v to %v states and transitions, for\n%v", size(last), size(now), d)
				}
				last = now
			}
			same(t, want, last)
			for _, steps := range []int{0, 5} {
				if !inc.Step(steps) {
					t.Fatalf("Step(%d) is false after the end, for\n%v", steps, d)
				}
			}
		}))
	}
}

// cycle returns a cycle of states on symbol 0, tagged in turn with the given tags.
func cycle(t testing.TB, n int, tags ...dfamin.Tag) *dfamin.DFA {
	var b dfamin.Builder
	for q := range n {
		b.AddTransition(dfamin.State(q), 0, dfamin.State((q+1)%n))
		b.SetTag(dfamin.State(q), tags[q%len(tags)])
	}
	return build(t, &b)
}

// All states accept, so distance says nothing, and one in 200 has another tag.
// The pre-sort picks out only the few before it; and with one tag, none at all.
func TestPairSearchWherePresortIsBlind(t *testing.T) {
	tags := make([]dfamin.Tag, 200)
	for i := range tags {
		tags[i] = dfamin.Tag(1 + i/199)
	}
	for _, test := range []struct {
		d                *dfamin.DFA
		buckets, classes int
	}{{cycle(t, 600, tags...), 5, 200}, {cycle(t, 600, 1), 1, 1}} {
		inc := dfamin.NewIncremental(test.d)
		same(t, test.buckets, inc.Buckets())
		same(t, 600, inc.Snapshot().NumStates(), "the pre-sort merges nothing")
		if inc.Step(100) {
			t.Fatalf("Step(100) finished a cycle of 600 states in %d classes, want it to stop within a search", test.classes)
		}
		for !inc.Step(100) {
		}
		same(t, test.classes, inc.Snapshot().NumStates())
		same(t, nil, dfatest.Verify(test.d, inc.Snapshot()))
	}
}

// checkProgress fails the test unless now is equivalent to d, and has no more states than before.
func checkProgress(t *testing.T, d, before, now *dfamin.DFA, about ...any) {
	t.Helper()
	if !dfamin.Equivalent(d, now) {
		word, _ := dfamin.Counterexample(d, now)
		t.Fatalf("%sthe tag of %v has changed", fmt.Sprintln(about...), word)
	}
	if now.NumStates() > before.NumStates() {
		t.Fatalf("%sthe DFA grew from %d states to %d", fmt.Sprintln(about...), before.NumStates(), now.NumStates())
	}
}

func TestSnapshotBesideStep(t *testing.T) {
	d := automaton(t, workload.Scaled(0.01), "sparse").DFA()
	inc, want := dfamin.NewIncremental(d), dfamin.Minimize(d)
	var steppers sync.WaitGroup
	for range 2 {
		steppers.Add(1)
		go func() {
			defer steppers.Done()
			for !inc.Step(5000) {
			}
		}()
	}
	for last, done := d, false; !done; {
		done = inc.Step(0)
		now := inc.Snapshot()
		checkProgress(t, want, last, now, "a snapshot beside Step")
		last = now
	}
	steppers.Wait()
	same(t, want, inc.Snapshot())
}

func TestWatsonDaciukReturnsItsProgress(t *testing.T) {
	d := automaton(t, workload.Scaled(0.01), "sparse").DFA()
	want, partly := dfamin.Minimize(d), 0
	for looks := 0; ; looks++ {
		got, err := dfamin.WatsonDaciuk{}.Minimize(cancelAfter(looks), d)
		checkProgress(t, d, d, got, "cancelled after", looks, "looks")
		if err == nil {
			same(t, want, got)
			break
		}
		isError(t, context.Canceled, err, "after", looks, "looks")
		if want.NumStates() < got.NumStates() && got.NumStates() < d.Trim().NumStates() {
			partly++
		}
	}
	if partly == 0 {
		t.Fatalf("no cancelled run returned a DFA between the trimmed %d states and the minimal %d", d.Trim().NumStates(), want.NumStates())
	}
}
