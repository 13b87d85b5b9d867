package dfamin_test

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/dfamin/dfamin"
	"github.com/dfamin/dfamin/dfatest"
	"github.com/dfamin/dfamin/internal/long"
	"github.com/dfamin/dfamin/internal/mixture"
	"github.com/dfamin/dfamin/internal/workload"
)

// Auto checks that a guess is not too coarse, but relies on its never being too
// fine: equivalent states must get the same sum, whatever the lengths of their
// tails and cycles.
func TestOrbitsNeverPartEquivalentStates(t *testing.T) {
	check := func(t rapid.TB, d *dfamin.DFA) {
		leader, first := dfamin.OrbitGroups(d), map[dfamin.State]int{}
		for q, class := range dfamin.Classes(d) {
			if p, seen := first[class]; !seen {
				first[class] = q
			} else if leader[p] != leader[q] {
				t.Fatalf("states %d and %d were parted in\n%v", p, q, d)
			}
		}
	}
	rapid.Check(t, func(t *rapid.T) { check(t, dfatest.Any().Draw(t, "d").Trim()) })
	for d := range dfatest.All(dfatest.Family{States: 8, Symbols: 1}) {
		check(t, d)
	}
}

// On these, rounds are hopeless and orbits alone find the classes. If they did not,
// results would still be right, only slow.
func TestOrbitsSettleDeepAutomata(t *testing.T) {
	for _, name := range []string{"counters", "fibonacci"} {
		d := automaton(t, workload.Scaled(0.01), name).DFA()
		groups := map[dfamin.State]bool{}
		for _, q := range dfamin.OrbitGroups(d) {
			groups[q] = true
		}
		same(t, run(t, dfamin.Hopcroft{}, d).NumStates(), len(groups), name)
	}
}

// Copies of a long chain that runs along the last of five symbols, or along each in
// turn. Neither rounds nor orbits see its end, so Hopcroft has to repair the guess.
func TestAutoRepairsDeepGuesses(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		n, copies := rapid.IntRange(50, 300).Draw(t, "length"), rapid.IntRange(1, 3).Draw(t, "copies")
		inTurn, partial := rapid.Bool().Draw(t, "in turn"), rapid.Bool().Draw(t, "partial")
		var b dfamin.Builder
		for q := range n * copies {
			ahead := 4
			if inTurn {
				ahead = q % n % 5
			}
			for on := range 5 {
				if on == ahead {
					b.AddTransition(dfamin.State(q), dfamin.Symbol(on), dfamin.State((q+1)%(n*copies)))
				} else if !partial || on != 1 {
					b.AddTransition(dfamin.State(q), dfamin.Symbol(on), dfamin.State(q-q%n))
				}
			}
		}
		for _, q := range rapid.SliceOfN(rapid.IntRange(0, n-1), 1, 3).Draw(t, "accepting") {
			for i := range copies {
				b.SetFinal(dfamin.State(i*n + q))
			}
		}
		d := build(t, &b)
		checkEachWay(t, d)
	})
}

// checkChoices runs Auto on d with so many choices and tunings, drawn at random. The results
// must equal want, and the leaders must give the classes of all states.
func checkChoices(t rapid.TB, r *rand.Rand, d, want *dfamin.DFA, tries int, tuning func(*rand.Rand) context.Context) {
	t.Helper()
	wantClass := plainClasses(t, d)
	for range tries {
		c, ctx := dfamin.AnyChoices(r, d), tuning(r)
		if got := c.Minimize(ctx, d); !got.Equal(want) {
			t.Fatalf("%v, %v: wrong result for\n%.5000v", c, ctx, d)
		}
		leader, dead := c.Leaders(ctx, d)
		if !slices.Equal(byFirstMembers(append(leader, dead)), wantClass) {
			t.Fatalf("%v, %v: wrong classes for\n%.5000v", c, ctx, d)
		}
	}
}

// plainClasses returns the classes of the states of d, and last that of NoState. Valmari's
// algorithm finds them, given a new start that leads to every state.
func plainClasses(t rapid.TB, d *dfamin.DFA) []int {
	var b dfamin.Builder
	copyInto(&b, d, shifted(0))
	root := b.AddState()
	b.SetStart(root)
	for _, q := range states(d) {
		b.AddTransition(root, dfamin.Symbol(q), q)
	}
	minimal := run(t, dfamin.Valmari{}, build(t, &b))
	var image []dfamin.State
	for _, q := range states(d) {
		image = append(image, minimal.Next(0, dfamin.Symbol(q)))
	}
	return byFirstMembers(append(image, dfamin.NoState))
}

// byFirstMembers numbers the different values in the order in which they first come.
func byFirstMembers(values []dfamin.State) []int {
	class, number := make([]int, len(values)), map[dfamin.State]int{}
	for i, v := range values {
		if _, seen := number[v]; !seen {
			number[v] = len(number)
		}
		class[i] = number[v]
	}
	return class
}

func checkEachWay(t rapid.TB, d *dfamin.DFA) {
	want := run(t, dfamin.Valmari{}, d)
	same(t, want, dfamin.Minimize(d))
	checkChoices(t, rand.New(rand.NewPCG(1, uint64(d.NumTransitions()))), d, want, 12, anyTuning)
}

// Every step runs on small DFAs, from every state.
func TestAnyChoicesFromEveryStart(t *testing.T) {
	t.Parallel()
	r := rand.New(rand.NewPCG(1, 2))
	check := func(d *dfamin.DFA, tries int) {
		for _, start := range states(d) {
			var b dfamin.Builder
			copyInto(&b, d, shifted(0))
			b.SetStart(start)
			from := build(t, &b)
			want := run(t, dfamin.Valmari{}, from)
			same(t, nil, dfatest.Verify(from, want))
			checkChoices(t, r, from, want, tries, anyTuning)
		}
	}
	for d := range dfatest.All(dfatest.Family{States: 2, Symbols: 2, Tags: 3, Partial: true}) {
		check(d, 10)
	}
	for seed := range long.Pick(300, 3000) {
		check(mixture.Spec{Seed: uint64(seed), States: 1 + seed%24}.DFA(), 6)
	}
}

// These cross each size at which Auto, or any step of it, changes its way.
func TestMixturesOfEverySize(t *testing.T) {
	large(t)
	t.Parallel()
	r := rand.New(rand.NewPCG(3, 4))
	usual := func(*rand.Rand) context.Context { return background }
	for seed := range long.Pick(60, 600) {
		spec := mixture.Spec{Seed: uint64(seed), States: int(math.Pow(300_000, r.Float64())), Acyclic: seed%8 == 0}
		d := spec.DFA()
		want := run(t, dfamin.Valmari{}, d)
		same(t, nil, dfatest.Verify(d, want), spec)
		for _, m := range []dfamin.Minimizer{dfamin.Auto{Workers: 3}, dfamin.Hopcroft{}} {
			equalDFAs(t, want, run(t, m, d), m.Name(), spec)
		}
		class := plainClasses(t, d)
		equalClasses(t, class[:spec.States], byFirstMembers(dfamin.Classes(d)), spec)
		checkChoices(t, r, d, want, 1, usual)
	}
}

func TestEachWayOfAuto(t *testing.T) {
	t.Parallel()
	rapid.Check(t, func(t *rapid.T) { checkEachWay(t, rapid.OneOf(dfatest.Any(), dfatest.Ranged()).Draw(t, "d")) })
}

// Most states are unreachable, so the probe for that fires.
func TestSmallPartOfALargeTable(t *testing.T) {
	small := fixture(t, "textbook/kozen-aba.att")
	var b dfamin.Builder
	copyInto(&b, automaton(t, workload.Scaled(0.01), "sparse").DFA(), shifted(10))
	copyInto(&b, small, shifted(0))
	forEach(t, dfamin.Algorithms(), func(t *testing.T, m dfamin.Minimizer) {
		same(t, dfamin.Minimize(small), run(t, m, build(t, &b)))
	})
}

func TestSmallInputAllocatesLittle(t *testing.T) {
	d := automaton(t, workload.Scaled(25e-6), "random2").DFA()
	allocations := testing.AllocsPerRun(10, func() { dfamin.Minimize(d) })
	if allocations > 14 {
		t.Fatalf("Minimize makes %v allocations for %d states, want at most 14", allocations, d.NumStates())
	}
}

// Each shape takes its own way through Auto's simplifications, and the larger scale
// takes those that are only for DFAs past the cache.
func TestAutoOnEveryShape(t *testing.T) {
	t.Parallel()
	for _, name := range slices.Concat(workload.Names, workload.Wider) {
		t.Run(name, func(t *testing.T) {
			for _, scale := range []float64{0.002, 0.03} {
				if scale > 0.01 && testing.Short() {
					continue
				}
				d := automaton(t, workload.Scaled(scale), name).DFA()
				want := run(t, dfamin.Valmari{}, d)
				equalDFAs(t, want, dfamin.Minimize(d), "scale", scale)

				// With an unreachable copy, every state has a twin, and no class is added.
				var b dfamin.Builder
				copyInto(&b, d, shifted(d.NumStates()))
				copyInto(&b, d, shifted(0))
				twice := build(t, &b)
				equalDFAs(t, want, dfamin.Minimize(twice), "with an unreachable copy, scale", scale)
				class := dfamin.Classes(twice)
				equalClasses(t, class[:d.NumStates()], class[d.NumStates():], "the unreachable copy, scale", scale)
				image, _ := dfamin.StateMap(d, want)
				classOf := map[dfamin.State]dfamin.State{}
				for q, to := range image {
					if c, seen := classOf[to]; seen && c != class[q] {
						t.Fatalf("scale %v: state %d is parted from its class", scale, q)
					}
					classOf[to] = class[q]
				}
				same(t, len(classOf), int(slices.Max(class))+1, scale)
			}
		})
	}
}

// A tree with edges back to its root is merged bottom-up only if no state is like the root.
func TestRootThatHasATwin(t *testing.T) {
	for _, words := range [][]string{{"ab"}, {"ab", "ab ab"}, {"ab", "b", "ab ab", "ab b"}, {"", "a"}} {
		trie := dfamin.FromWords(slices.Values(words))
		var b dfamin.Builder
		copyInto(&b, trie, shifted(0))
		for _, q := range states(trie) {
			if trie.Tag(q) != dfamin.Reject && trie.Next(q, ' ') == dfamin.NoState {
				b.AddTransition(q, ' ', 0)
			}
		}
		d := build(t, &b)
		checkEachWay(t, d)
	}
}

// Most transitions lead to a sink, which may be the start, or have dead company.
func TestTablesThatAreMostlySink(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		n, width := rapid.SampledFrom([]int{1, 2, 5, 30, 70}).Draw(t, "states"), rapid.SampledFrom([]int{1, 3, 70}).Draw(t, "width")
		sink := rapid.IntRange(0, n-1).Draw(t, "sink")
		rows, tags := make([][]int, n), make([]dfamin.Tag, n)
		for q := range rows {
			if rows[q] = slices.Repeat([]int{sink}, width); q != sink {
				tags[q] = dfamin.Tag(rapid.IntRange(0, 2).Draw(t, "tag") / 2)
				for range rapid.IntRange(0, 3).Draw(t, "edges") {
					rows[q][rapid.IntRange(0, min(width, 4)-1).Draw(t, "on")] = rapid.IntRange(-1, n-1).Draw(t, "to")
				}
			}
		}
		d := table(t, rows, tags...)
		same(t, run(t, dfamin.Moore{}, d), dfamin.Minimize(d))
		class := dfamin.Classes(d)
		for _, p := range states(d) {
			q := rapid.SampledFrom(states(d)).Draw(t, "q")
			_, differ := dfamin.Distinguish(d, p, q)
			same(t, differ, class[p] != class[q], p, q)
		}
	})
}

// Auto drops the transitions into a sink, and into dead states. The start may be one of those.
func TestStartThatIsASink(t *testing.T) {
	rows, tags := slices.Repeat([][]int{{1}}, 65), make([]dfamin.Tag, 65)
	tags[0] = dfamin.Accept
	d, err := dfamin.FromTable(rows, -1, 1, tags)
	same(t, nil, err)
	nothing := new(dfamin.DFA)
	same(t, nothing, dfamin.Minimize(d))
	same(t, table(t, [][]int{{0}}, dfamin.Accept), d.Complement(nil))
	union, err := dfamin.Product(background, d, nothing, dfamin.Union, 0)
	same(t, nothing, union, err)

	var b dfamin.Builder
	copyInto(&b, d, shifted(0))
	n, _ := b.NFA()
	minimal, err := n.Minimize(background, 0)
	same(t, nothing, minimal, err)

	// In a partial DFA the start is only dead.
	rows[1] = []int{-1}
	d, _ = dfamin.FromTable(rows, -1, 1, tags)
	same(t, nothing, dfamin.Minimize(d))
}

// The way to acceptance runs toward lower numbers, or toward higher ones, so that sweeps have to
// go in each direction, and to the end.
func TestChainsInEitherDirection(t *testing.T) {
	for n := dfamin.State(40); n < 50; n++ {
		for _, number := range []func(dfamin.State) dfamin.State{shifted(0), func(q dfamin.State) dfamin.State { return n - 1 - q }} {
			var b dfamin.Builder
			copyInto(&b, chain(int(n), false), number)
			for q := range n {
				b.AddTransition(q, 1, q)
			}
			checkEachWay(t, build(t, &b))
		}
	}
}
