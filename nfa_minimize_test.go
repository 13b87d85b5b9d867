package dfamin_test

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"testing"

	"go.uber.org/goleak"
	"pgregory.net/rapid"

	"github.com/dfamin/dfamin"
	"github.com/dfamin/dfamin/dfatest"
	"github.com/dfamin/dfamin/format"
	"github.com/dfamin/dfamin/internal/work"
)

// drawNFA draws an NFA of up to n useful states, which may be spread over several blocks.
// It has tags, epsilons, several starts, and symbols that are alike.
func drawNFA(t *rapid.T, n int32) modelNFA {
	n = rapid.Int32Range(1, n).Draw(t, "states")
	stride := rapid.SampledFrom([]int32{1, 1, 13}).Draw(t, "stride")
	state := rapid.Map(rapid.Int32Range(0, n-1), func(q int32) int32 { return q * stride })
	tags := rapid.SampledFrom([][]dfamin.Tag{{0, 0, 1}, {0, 7}, {0, 0, 3, 1, 2, -1}}).Draw(t, "kind of tags")
	labels := rapid.SampledFrom([][][]int32{
		{{0}, {1}},
		{{0}, {1}, {-1}},
		{{'a', 'c', 'd', 'e', 'x', 'y'}, {'b', 'f', 'g', 'z'}, {'c'}, {'a', 'b', 'c', 'd', 'e', 'f', 'g', 'x', 'y', 'z'}, {-1}},
		{{5, 1 << 30}, {1 << 20}, {-1}},
	}).Draw(t, "kind of labels")
	m := modelNFA{tags: make([]dfamin.Tag, n*stride)}
	for q := range n {
		m.tags[q*stride] = rapid.SampledFrom(tags).Draw(t, "tag")
	}
	for range rapid.IntRange(0, 3).Draw(t, "starts") {
		m.starts = append(m.starts, dfamin.State(state.Draw(t, "start")))
	}
	// Rapid favours small numbers, so each state gets a share of the transitions.
	for i := range rapid.Int32Range(2*n, 4*n).Draw(t, "moves") {
		from, to := i%n*stride, (state.Draw(t, "to")+i/2*stride)%(n*stride)
		for _, on := range rapid.SampledFrom(labels).Draw(t, "on") {
			m.moves = append(m.moves, [3]int32{from, on, to})
		}
	}
	return m
}

func plainly(t rapid.TB, n *dfamin.NFA) *dfamin.DFA {
	t.Helper()
	d, err := n.Determinize(background, 0)
	same(t, nil, err)
	return run(t, dfamin.Valmari{}, d)
}

func TestEachRouteAgreesWithDeterminize(t *testing.T) {
	t.Parallel()
	routes := dfamin.NFARoutes()
	rapid.Check(t, func(t *rapid.T) {
		n := drawNFA(t, 16).build()
		want := plainly(t, n)
		for name, route := range routes {
			for _, tuning := range []work.Tuning{work.Usual, miniature, hashingBy(0), hashingBy(1 << 63)} {
				got, err := route(work.WithTuning(background, tuning), n, want.NumStates())
				same(t, want, got, name, tuning, err)
			}
			if want.NumStates() > 1 {
				_, err := route(background, n, want.NumStates()-1)
				isError(t, dfamin.ErrLimit, err, name, "with a limit one below", want.NumStates())
			}
		}
	})
}

// These have more states than a block, and more tests than a word.
func TestEachRouteOnReversedAndDeepAutomata(t *testing.T) {
	t.Parallel()
	routes := dfamin.NFARoutes()
	rapid.Check(t, func(t *rapid.T) {
		d := dfatest.Any().Draw(t, "d")
		var b dfamin.Builder
		copyInto(&b, d, shifted(0))
		for range rapid.IntRange(0, 2).Draw(t, "epsilons") {
			state := rapid.SampledFrom(states(d))
			b.AddEpsilon(state.Draw(t, "from"), state.Draw(t, "to"))
		}
		n, _ := b.NFA()
		if _, err := n.Determinize(background, 300); err == nil {
			for _, name := range []string{"pruned+simulation", "guess+simulation", "thin"} {
				got, err := routes[name](background, n, 0)
				same(t, plainly(t, n), got, name, err)
			}
		}
		if _, err := d.Reverse().Determinize(background, 300); err == nil {
			for _, name := range []string{"race", "plain+narrowing", "reduced"} {
				got, err := routes[name](background, d.Reverse(), 0)
				same(t, plainly(t, d.Reverse()), got, name, err)
			}
		}
	})
}

// Counted repeats fill whole blocks of states, which then move by rules and not one by one.
func TestEachRouteOnCountedRepeats(t *testing.T) {
	t.Parallel()
	routes := dfamin.NFARoutes()
	rapid.Check(t, func(t *rapid.T) {
		// (a{1,inner}b?){1,outer}, where an a may also stay, or skip ahead, and a c goes back.
		inner, outer := rapid.Int32Range(1, 40).Draw(t, "inner"), rapid.Int32Range(1, 4).Draw(t, "outer")
		jump, back := rapid.Int32Range(0, 3).Draw(t, "jump"), rapid.Int32Range(0, 40).Draw(t, "back")
		n := inner * outer
		m := modelNFA{starts: []dfamin.State{0}, tags: make([]dfamin.Tag, n+1)}
		m.tags[n], m.tags[rapid.Int32Range(0, n).Draw(t, "final")] = 2, 1
		for q := range n {
			group := q - q%inner + inner
			m.moves = append(m.moves, [3]int32{q, 'a', q + 1}, [3]int32{q, 'a', min(q+jump, n)}, [3]int32{q, 'a', group}, [3]int32{q, 'b', group})
			if back > 0 && q%back == 1 {
				m.moves = append(m.moves, [3]int32{q, 'c', 0})
			}
		}
		nfa := m.build()
		want := plainly(t, nfa)
		for _, name := range []string{"pruned", "pruned+simulation", "guess+simulation"} {
			got, err := routes[name](background, nfa, 0)
			same(t, want, got, name, err)
		}
	})
}

// window adds, from state q on, the NFA of [01]*1[01]{n-1}, and returns its last state.
func window(b *dfamin.Builder, q dfamin.State, n int) dfamin.State {
	b.AddTransition(q, 0, q)
	b.AddTransition(q, 1, q)
	for i := range n {
		if b.AddTransition(q, 1, q+1); i > 0 {
			b.AddTransition(q, 0, q+1)
		}
		q++
	}
	return q
}

func explosion(n int) *dfamin.NFA {
	var b dfamin.Builder
	b.SetFinal(window(&b, 0, n))
	nfa, _ := b.NFA()
	return nfa
}

// The plain construction fails on each of these, on any number of cores.
func TestMinimizeWhereSubsetsExplode(t *testing.T) {
	large(t)
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	for _, test := range []struct {
		name   string
		states int
		fill   func(b *dfamin.Builder)
	}{
		{"a dead branch", 1, func(b *dfamin.Builder) {
			b.SetFinal(0)
			b.AddEpsilon(0, 1)
			window(b, 1, 40)
		}},
		{"an accepting tail", 41, func(b *dfamin.Builder) {
			end := window(b, 0, 40)
			b.AddTransition(end, 0, end)
			b.AddTransition(end, 1, end)
			b.SetTag(end, 5)
		}},
		{"a chain of optional letters", 100_001, func(b *dfamin.Builder) {
			for q := range dfamin.State(100_000) {
				b.AddTransition(q, 'a', q+1)
				b.AddEpsilon(q, q+1)
			}
			b.SetFinal(100_000)
		}},
	} {
		var b dfamin.Builder
		test.fill(&b)
		n, _ := b.NFA()
		for _, cores := range []int{1, 2, 8} {
			runtime.GOMAXPROCS(cores)
			d, err := n.Minimize(background, 0)
			same(t, nil, err, test.name)
			same(t, test.states, d.NumStates(), test.name)
		}
	}
}

// Most of this DFA is unreachable, so the subsets of its reversal explode in vain.
func TestMinimizeReversedDFAWithTags(t *testing.T) {
	large(t)
	var b dfamin.Builder
	copyInto(&b, nthLetter(t, 40), shifted(3))
	small := table(t, [][]int{{1, 2}, {1, 0}, {2, 2}}, 0, 5, 3)
	copyInto(&b, small, shifted(0))
	got, err := build(t, &b).Reverse().Minimize(background, 0)
	same(t, plainly(t, small.Reverse()), got, err)
}

// All that it allocates, let alone its peak, is under the 1 GiB that Minimize promises.
func TestTrueExplosion(t *testing.T) {
	large(t)
	var err error
	bytes := allocated(func() { _, err = explosion(41).Minimize(background, 0) })
	limit := asLimitError(t, err)
	same(t, dfamin.LimitError{Step: "the minimal DFA", Resource: dfamin.ResourceStates, MaxStates: 1 << 20, Option: "the maxStates of Minimize"}, limit)
	allocatedUnder(t, 1<<30, bytes, "failing on a DFA of 2⁴¹ states")
}

func TestEachRouteCanBeCancelled(t *testing.T) {
	defer goleak.VerifyNone(t, goleak.IgnoreCurrent())
	for name, route := range dfamin.NFARoutes() {
		for looks := 0; looks < 100; looks += 1 + looks {
			ctx := cancelAfter(looks)
			_, err := route(ctx, explosion(41), 0)
			isError(t, context.Canceled, err, name, "after", looks, "looks")
			// Each of six entrants may look once more, and the race twice.
			if extra := -ctx.left.Load(); extra > 6+2 {
				t.Fatalf("%s, cancelled after %d looks at its context, looked %d more times", name, looks, extra)
			}
		}
	}
}

func TestQuickNFAsOfTheCorpus(t *testing.T) {
	large(t)
	folder := filepath.Join(os.Getenv("DFAMIN_CORPUS"), "nfas")
	if _, err := os.Stat(filepath.Join(folder, "EXPECTED.tsv")); err != nil {
		missing(t, "DFAMIN_CORPUS does not name the corpus:", err)
	}
	quick := strings.Fields("abelcubeinf agrees crep_1 och3 pisotlargepower thm5 threepseudomw trib4 triboddpal triple triplevtm")
	tried := 0
	for _, line := range lines(t, filepath.Join(folder, "EXPECTED.tsv"))[1:] {
		row := strings.Split(line, "\t")
		if name, isWalnut := strings.CutSuffix(row[0], ".ba.gz"); isWalnut && !slices.Contains(quick, name) {
			continue
		}
		a, _, err := format.ReadFile(filepath.Join(folder, row[0]), format.Options{})
		same(t, nil, err)
		n, _ := a.NFA()
		d, err := n.Minimize(background, 0)
		same(t, nil, err, row[0])
		complete := d.NumStates()
		if d.NumTransitions() < complete*len(a.Symbols) {
			complete++
		}
		same(t, row[1], strconv.Itoa(complete), row[0])
		tried++
	}
	same(t, len(quick)+13, tried)
}

// The model is a product of one DFA for each tag, with a bit for each in its tags.
func TestMinimizeSetsAgainstProducts(t *testing.T) {
	t.Parallel()
	rapid.Check(t, func(t *rapid.T) {
		m := drawNFA(t, 8)
		tags := slices.DeleteFunc(slices.Compact(slices.Sorted(slices.Values(m.tags))), func(t dfamin.Tag) bool { return t == dfamin.Reject })
		want := new(dfamin.DFA)
		for i, tag := range tags {
			only := modelNFA{m.starts, slices.Clone(m.tags), m.moves}
			for q := range only.tags {
				if only.tags[q] = dfamin.Reject; m.tags[q] == tag {
					only.tags[q] = 1 << i
				}
			}
			var err error
			want, err = dfamin.Product(background, want, plainly(t, only.build()), func(x, y dfamin.Tag) dfamin.Tag { return x | y }, 0)
			same(t, nil, err)
		}

		d, sets, err := m.build().MinimizeSets(background, want.NumStates())
		same(t, nil, err)
		b, wantSets, number := byRanges(want), [][]dfamin.Tag{{}}, map[dfamin.Tag]dfamin.Tag{0: 0}
		for _, q := range states(want) {
			bits := want.Tag(q)
			if _, seen := number[bits]; !seen {
				number[bits] = dfamin.Tag(len(wantSets))
				wantSets = append(wantSets, slices.DeleteFunc(slices.Clone(tags), func(t dfamin.Tag) bool { return bits>>slices.Index(tags, t)&1 == 0 }))
			}
			b.SetTag(q, number[bits])
		}
		same(t, build(t, b), d)
		same(t, wantSets, sets)
		if most := want.NumStates() - 1; most > 0 {
			_, _, err := m.build().MinimizeSets(background, most)
			isError(t, dfamin.ErrLimit, err, "with a limit of", most)
			same(t, fmt.Sprintf("dfamin: limit exceeded: the minimal DFA needs more than %d states; raise the maxStates of MinimizeSets", most), err.Error())
		}
	})
}

func TestMinimizeSetsOfAReversedDFA(t *testing.T) {
	words := wordsUpTo(4, 0, 1, 2)
	rapid.Check(t, func(t *rapid.T) {
		n := dfatest.Tagged().Draw(t, "d").Reverse()
		d, sets, err := n.MinimizeSets(background, 0)
		same(t, nil, err)
		lowest := plainly(t, n)
		for _, word := range words {
			want := slices.DeleteFunc([]dfamin.Tag{tagAfter(lowest, 0, word)}, func(t dfamin.Tag) bool { return t == dfamin.Reject })
			same(t, want, sets[tagAfter(d, 0, word)], word)
		}
	})
	d, sets, err := new(dfamin.NFA).MinimizeSets(background, 0)
	same(t, new(dfamin.DFA), d, err)
	same(t, [][]dfamin.Tag{{}}, sets)
}

// The plain construction fails here, as it does for Minimize.
func TestMinimizeSetsWhereSubsetsExplode(t *testing.T) {
	var b dfamin.Builder
	end := window(&b, 0, 40)
	b.AddRange(end, 0, 1, end)
	b.SetTag(end, 5)
	b.SetTag(0, 7)
	n, _ := b.NFA()
	d, sets, err := n.MinimizeSets(background, 0)
	same(t, nil, err)
	same(t, 41, d.NumStates())
	same(t, [][]dfamin.Tag{{}, {7}, {5, 7}}, sets)
}
