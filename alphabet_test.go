package dfamin_test

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/dfamin/dfamin"
	"github.com/dfamin/dfamin/dfatest"
)

// byRanges returns a Builder that has been given d by its ranges.
func byRanges(d *dfamin.DFA) *dfamin.Builder {
	b := new(dfamin.Builder)
	b.SetStart(d.Start())
	for _, q := range states(d) {
		b.SetTag(q, d.Tag(q))
		for r, to := range d.Ranges(q) {
			b.AddRange(q, r.Lo, r.Hi, to)
		}
	}
	return b
}

// listing shows all of a DFA, through Transitions alone.
func listing(d *dfamin.DFA, err error) string {
	if err != nil {
		return err.Error()
	}
	text := fmt.Sprint(d.Start())
	for _, q := range states(d) {
		text += fmt.Sprint("\n", d.Tag(q))
		for on, to := range d.Transitions(q) {
			text += fmt.Sprint(" ", on, ">", to)
		}
	}
	return text
}

// answers calls every function that takes a DFA, or two.
func answers(d, e *dfamin.DFA, probes []dfamin.Symbol) map[string]string {
	last := dfamin.State(d.NumStates() - 1)
	all := map[string]string{
		"Transitions":    listing(d, nil),
		"NumTransitions": fmt.Sprint(d.NumTransitions()),
		"String":         d.String(),
		"Alphabet":       fmt.Sprint(d.Alphabet()),
		"SymbolClasses":  fmt.Sprint(d.SymbolClasses()),
		"Table":          fmt.Sprint(d.Table(append(probes, -1))),
		"MarshalBinary":  string(marshal(d)),
		"Unmarshal":      listing(unmarshal(marshal(d))),
		"Trim":           listing(d.Trim(), nil),
		"Complete":       listing(d.Complete(nil), nil) + listing(d.Complete(probes), nil),
		"Complement":     listing(d.Complement(nil), nil) + listing(d.Complement(probes), nil),
		"Determinize":    listing(d.Reverse().Determinize(background, 500)),
		"Classes":        fmt.Sprint(dfamin.Classes(d)),
		"StateMap":       fmt.Sprintln(dfamin.StateMap(d, e)) + fmt.Sprintln(dfamin.StateMap(d, dfamin.Minimize(d))),
		"Distinguish":    fmt.Sprintln(dfamin.Distinguish(d, 0, last)) + fmt.Sprintln(dfamin.Distinguish(d, last, dfamin.NoState)),
		"Counterexample": fmt.Sprintln(dfamin.Counterexample(d, e)),
		"PairTable":      dfamin.NewPairTable(d).Text(nil, func(word []dfamin.Symbol) string { return fmt.Sprint(word) }),
		"comparisons":    fmt.Sprint(d.Equal(e), dfamin.Isomorphic(d, e), dfamin.Equivalent(d, e)),
		"Union":          listing(dfamin.Product(background, d, e, dfamin.Union, 0)),
		"Intersection":   listing(dfamin.Product(background, d, e, dfamin.Intersection, 0)),
		"Difference":     listing(dfamin.Product(background, d, e, dfamin.Difference, 0)),
		"Incremental":    listing(dfamin.NewIncremental(d).Snapshot(), nil),
		"Verify":         fmt.Sprint(dfatest.Verify(d, dfamin.Minimize(d)), dfatest.Verify(d, e)),
	}
	for _, m := range append(dfamin.Algorithms(), dfamin.Revuz{}) {
		all[m.Name()] = listing(m.Minimize(background, d))
	}
	for word, tag := range d.Words() {
		if all["Words"] += fmt.Sprintln(word, tag); len(all["Words"]) > 5000 {
			break
		}
	}
	return all
}

func TestStorageNeverShows(t *testing.T) {
	t.Parallel()
	rapid.Check(t, func(t *rapid.T) {
		d := dfatest.Ranged().Draw(t, "d")
		e := rapid.OneOf(dfatest.Ranged(), dfatest.Sparse(), rapid.Just(d), rapid.Just(dfamin.Minimize(d))).Draw(t, "e")
		probes := rapid.SliceOfN(rapid.SampledFrom(append(d.Alphabet(), 0, 'b', 255, 256, math.MaxInt32)), 0, 4).Draw(t, "probes")
		spelled := dfatest.SpellOut(d)
		equalDFAs(t, d, spelled, "spelled out")
		equalDFAs(t, spelled, d, "from ranges")
		equalDFAs(t, d, build(t, byRanges(spelled)), "spelled out, then rebuilt from its ranges")
		want := answers(spelled, dfatest.SpellOut(e), probes)
		same(t, want, answers(d, e, probes))
		same(t, want, answers(spelled, e, probes))
	})
}

func TestRangesAreTheLongestRuns(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		d := rapid.OneOf(dfatest.Ranged(), dfatest.Any()).Draw(t, "d")
		for _, q := range append(states(d), dfamin.NoState) {
			symbols := 0
			for r, to := range d.Ranges(q) {
				if d.Next(q, r.Lo-1) == to || d.Next(q, r.Hi+1) == to {
					t.Fatalf("range %v from state %d to %d could be longer, in\n%v", r, q, to, d)
				}
				for on := int64(r.Lo); on <= int64(r.Hi); on++ {
					same(t, to, d.Next(q, dfamin.Symbol(on)))
					symbols++
				}
			}
			for range d.Transitions(q) {
				symbols--
			}
			same(t, 0, symbols)
		}
	})
}

// The ranges may overlap, repeat and conflict.
func TestAddRangeIsAddTransitionForEachSymbol(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		var ranged, spelled dfamin.Builder
		state := rapid.SampledFrom([]dfamin.State{0, 1, 2, 3, 4})
		for range rapid.IntRange(0, 12).Draw(t, "ranges") {
			from, to := state.Draw(t, "from"), state.Draw(t, "to")
			lo := dfamin.Symbol(rapid.IntRange(240, 270).Draw(t, "lo"))
			hi := lo + dfamin.Symbol(rapid.IntRange(0, 30).Draw(t, "more"))
			ranged.AddRange(from, lo, hi, to)
			for on := lo; on <= hi; on++ {
				spelled.AddTransition(from, on, to)
			}
		}
		final, loose := state.Draw(t, "final"), state.Draw(t, "loose")
		var results [2][]string
		for i, b := range []*dfamin.Builder{&ranged, &spelled} {
			b.SetFinal(final)
			results[i] = append(results[i], listing(b.DFA()))
			b.AddEpsilon(loose, 0)
			n, err := b.NFA()
			same(t, nil, err)
			results[i] = append(results[i], listing(n.Determinize(background, 0)), listing(n.Minimize(background, 0)),
				listing(dfamin.Brzozowski{}.MinimizeNFA(background, n)))
		}
		same(t, results[1], results[0])
	})
}

func TestBadRanges(t *testing.T) {
	for want, r := range map[string][4]int32{
		"AddRange(0, 5, 4, 1): the range ends before it begins": {0, 5, 4, 1},
		"AddRange(0, -1, 4, 1): the symbol is negative":         {0, -1, 4, 1},
		"state -2 is negative":                                  {0, 1, 4, -2},
	} {
		var b dfamin.Builder
		b.AddRange(dfamin.State(r[0]), dfamin.Symbol(r[1]), dfamin.Symbol(r[2]), dfamin.State(r[3]))
		_, err := b.NFA()
		mentions(t, err, want)
	}
}

// If anything here spelled the ranges out, it would take terabytes.
func TestAllSymbolsCostAsMuchAsOne(t *testing.T) {
	const n = 1000
	bytes := allocated(func() {
		var b, c dfamin.Builder
		for q := range dfamin.State(n) {
			b.AddRange(q, 0, math.MaxInt32, q+1)
		}
		b.SetFinal(n)
		c.AddRange(0, 5, 1<<30, 0)
		c.SetFinal(0)
		d := build(t, &b)
		same(t, int(min(n<<31, math.MaxInt)), d.NumTransitions())
		rest, err := dfamin.Product(background, d, build(t, &c), dfamin.Difference, 0)
		same(t, nil, err)
		same(t, 2*n, rest.NumStates())
		stored, err := unmarshal(marshal(rest.Complement(nil).Complement([]dfamin.Symbol{7})))
		same(t, nil, err)
		equalDFAs(t, rest, stored, "complemented twice and stored")
		same(t, nil, dfatest.Verify(rest, stored))
		word, _ := dfamin.Counterexample(d, rest)
		same(t, slices.Repeat([]dfamin.Symbol{5}, n), word)
		for word := range rest.Words() {
			if !rest.Accepts(word) {
				t.Fatalf("Words yields %v, which the DFA rejects", word)
			}
			break
		}
		if length := len(rest.String()); length >= 200*n {
			t.Fatalf("String has %d bytes, want under %d", length, 200*n)
		}
	})
	allocatedUnder(t, 20<<20, bytes, "a chain of", n, "ranges of all symbols")
}

func TestQuadraticRangesAreRefused(t *testing.T) {
	for _, n := range []dfamin.State{12_000, 200_000} {
		var nested, crossed dfamin.Builder
		for q := range n {
			nested.AddRange(q, 0, dfamin.Symbol(q)+1, q+1)
			crossed.AddRange(q+1, 0, math.MaxInt32, q)
			crossed.AddTransition(0, dfamin.Symbol(q), q)
		}
		bytes := allocated(func() {
			_, dfaErr := nested.DFA()
			_, nfaErr := crossed.NFA()
			isError(t, dfamin.ErrLimit, dfaErr, n, "nested ranges")
			isError(t, dfamin.ErrLimit, nfaErr, n, "crossed ranges")
			mentions(t, dfaErr, "ranges", "too much memory")
		})
		allocatedUnder(t, 200<<20, bytes, "refusing", n, "ranges")
	}
}

func TestExpand(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		d := rapid.OneOf(dfatest.Complete(), dfatest.Tagged()).Draw(t, "d")
		if rapid.Bool().Draw(t, "over classes") {
			d = d.Complete(nil)
		}
		classes := make([][]dfamin.Range, 4)
		var b dfamin.Builder
		b.SetStart(d.Start())
		for _, i := range rapid.Permutation([]dfamin.Symbol{0, 1, 2, 3, 4, 5}).Draw(t, "order") {
			class := rapid.IntRange(0, 3).Draw(t, "class")
			classes[class] = append(classes[class], dfamin.Range{Lo: 100 * i, Hi: 100*i + 99})
			for _, q := range states(d) {
				if b.SetTag(q, d.Tag(q)); d.Next(q, dfamin.Symbol(class)) != dfamin.NoState {
					b.AddRange(q, 100*i, 100*i+99, d.Next(q, dfamin.Symbol(class)))
				}
			}
		}
		got, err := d.Expand(classes)
		same(t, build(t, &b), got, err)
		same(t, dfamin.Minimize(build(t, &b)), dfamin.Minimize(got))
	})
	d := table(t, [][]int{{0, 0}}, 1)
	for want, classes := range map[string][][]dfamin.Range{
		"has symbol 1, and there are 1 classes":    {{{1, 2}}},
		"symbol 5 is in class 1, and again in":     {{{5, 9}}, {{0, 5}}},
		"class 1 has the range from 3 to 2, which": {{}, {{3, 2}}},
	} {
		_, err := d.Expand(classes)
		mentions(t, err, want)
	}
}

// withTwins draws a DFA in which each symbol has copies, some of them flawed.
func withTwins(t *rapid.T) *dfamin.DFA {
	d, stride := dfatest.Any().Draw(t, "d"), rapid.SampledFrom([]dfamin.Symbol{1, 1000003}).Draw(t, "stride")
	var b dfamin.Builder
	b.SetStart(d.Start())
	for _, q := range states(d) {
		b.SetTag(q, d.Tag(q))
	}
	for i, on := range rapid.SliceOfN(rapid.SampledFrom(append(d.Alphabet(), 0)), 0, 20).Draw(t, "columns") {
		flaw := dfamin.State(rapid.IntRange(0, 3*d.NumStates()).Draw(t, "flaw"))
		for _, q := range states(d) {
			if to := d.Next(q, on); to != dfamin.NoState && q != flaw {
				b.AddTransition(q, dfamin.Symbol(i)*stride, to)
			}
		}
	}
	return build(t, &b)
}

func TestSymbolClassesAgainstModel(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		d := withTwins(t)
		want := [][]dfamin.Symbol{}
		for _, on := range d.Alphabet() {
			i := slices.IndexFunc(want, func(class []dfamin.Symbol) bool {
				return !slices.ContainsFunc(states(d), func(q dfamin.State) bool { return d.Next(q, on) != d.Next(q, class[0]) })
			})
			if i < 0 {
				i, want = len(want), append(want, nil)
			}
			want[i] = append(want[i], on)
		}
		same(t, want, d.SymbolClasses())
	})
}

func TestTableIsTheInverseOfFromTable(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		n := rapid.IntRange(1, 8).Draw(t, "states")
		entry := rapid.Map(rapid.IntRange(-1, n-1), func(q int) dfamin.State { return dfamin.State(q) })
		rows := rapid.SliceOfN(rapid.SliceOfN(entry, 3, 3), n, n).Draw(t, "rows")
		d, err := dfamin.FromTable(rows, dfamin.NoState, 0, make([]dfamin.Tag, n))
		same(t, nil, err)
		same(t, rows, d.Table([]dfamin.Symbol{0, 1, 2}))
		for q, row := range d.Table([]dfamin.Symbol{2, 9, 2, -1}) {
			same(t, []dfamin.State{rows[q][2], dfamin.NoState, rows[q][2], dfamin.NoState}, row)
		}
	})
}
