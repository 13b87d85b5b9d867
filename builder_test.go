package dfamin_test

import (
	"errors"
	"maps"
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/dfamin/dfamin"
	"github.com/dfamin/dfamin/dfatest"
)

// A Builder filled in any order, with repeats, agrees with a map.
func TestBuilderAgainstModel(t *testing.T) {
	type key struct {
		From dfamin.State
		On   dfamin.Symbol
	}
	state := rapid.SampledFrom([]dfamin.State{0, 1, 2, 3, 5})
	symbols := []dfamin.Symbol{0, 1, 2, 3, 9, math.MaxInt32}
	keys := rapid.Custom(func(t *rapid.T) key {
		return key{state.Draw(t, "from"), rapid.SampledFrom(symbols).Draw(t, "on")}
	})
	rapid.Check(t, func(t *rapid.T) {
		var b dfamin.Builder
		model, alphabet, highest := map[key]dfamin.State{}, map[dfamin.Symbol]bool{}, dfamin.State(0)
		for _, k := range rapid.SliceOfN(keys, 0, 100).Draw(t, "keys") {
			if _, seen := model[k]; !seen {
				model[k] = state.Draw(t, "to")
			}
			b.AddTransition(k.From, k.On, model[k])
			alphabet[k.On], highest = true, max(highest, k.From, model[k])
		}
		d := build(t, &b)
		same(t, []int{int(highest) + 1, len(model)}, size(d))
		same(t, slices.Sorted(maps.Keys(alphabet)), d.Alphabet())
		for _, q := range states(d) {
			var want, got []key
			for _, on := range append(symbols, -1, math.MinInt32) {
				to, ok := model[key{q, on}]
				if ok {
					want = append(want, key{to, on})
				} else {
					to = dfamin.NoState
				}
				same(t, to, d.Next(q, on))
			}
			for on, to := range d.Transitions(q) {
				got = append(got, key{to, on})
			}
			same(t, want, got)
		}
	})
}

func TestBuilderStates(t *testing.T) {
	var b dfamin.Builder
	same(t, new(dfamin.DFA), build(t, &b))
	same(t, 0, b.AddState())
	b.SetFinal(4)
	same(t, 5, b.AddState())
	b.SetStart(1, 2)
	b.SetStart(3, 3)
	first := build(t, &b)
	b.SetTag(4, dfamin.Reject)
	b.AddTransition(3, 0, 6)
	second := build(t, &b)

	same(t, 3, first.Start())
	same(t, []int{6, 0}, size(first))
	same(t, dfamin.Accept, first.Tag(4), "a DFA does not change with its Builder")
	same(t, []int{7, 1}, size(second))
	same(t, dfamin.Reject, second.Tag(4))
}

func TestBuilderConflict(t *testing.T) {
	var b dfamin.Builder
	b.AddTransition(0, 'z', 1)
	b.AddTransition(0, 'z', 1)
	b.AddTransition(2, 'b', 7)
	b.AddTransition(2, 'a', 0)
	b.AddTransition(2, 'b', 4)
	_, err := b.DFA()
	var conflict *dfamin.ConflictError
	errors.As(err, &conflict)
	same(t, &dfamin.ConflictError{State: 2, Symbol: 'b', First: 4, Second: 7}, conflict)
	mentions(t, err, "state 2", "4 and 7", "'b'")
	if _, err := b.NFA(); err != nil {
		t.Error(err)
	}
}

func TestBuilderErrors(t *testing.T) {
	for want, fill := range map[string]func(*dfamin.Builder){
		"AddTransition(-1, 0, 1): state -1 is negative":   func(b *dfamin.Builder) { b.AddTransition(-1, 0, 1) },
		"AddTransition(0, 0, -2): state -2 is negative":   func(b *dfamin.Builder) { b.AddTransition(0, 0, -2) },
		"AddTransition(3, -5, 1): the symbol is negative": func(b *dfamin.Builder) { b.AddTransition(3, -5, 1) },
		"AddEpsilon(1, -1): state -1 is negative":         func(b *dfamin.Builder) { b.AddEpsilon(1, -1) },
		"SetStart: state -3 is negative":                  func(b *dfamin.Builder) { b.SetStart(-3) },
		"SetFinal: state -1 is negative":                  func(b *dfamin.Builder) { b.SetFinal(0, -1, -2) },
		"SetTag: state 2147483647 is too large":           func(b *dfamin.Builder) { b.SetTag(math.MaxInt32, 1) },
		"AddState: state 2147483646 is too large": func(b *dfamin.Builder) {
			b.AddTransition(0, 0, math.MaxInt32-2)
			b.AddState()
		},
	} {
		var b dfamin.Builder
		fill(&b)
		_, err := b.DFA()
		mentions(t, err, want)
		_, err = b.NFA()
		mentions(t, err, want)
	}
	for want, fill := range map[string]func(*dfamin.Builder){
		"state 2 has an epsilon transition to 1": func(b *dfamin.Builder) { b.AddEpsilon(2, 1) },
		"states 1 and 4 are both starts":         func(b *dfamin.Builder) { b.SetStart(4, 1) },
		"SetStart was given no state":            func(b *dfamin.Builder) { b.SetStart() },
	} {
		var b dfamin.Builder
		fill(&b)
		_, err := b.DFA()
		mentions(t, err, want)
	}
}

func TestFromTable(t *testing.T) {
	tags := []dfamin.Tag{0, 7, 0}
	d, err := dfamin.FromTable([][]uint8{{255, 1}, {2, 1}, {255, 255}}, 255, 1, tags)
	tags[1] = 9
	var b dfamin.Builder
	b.SetStart(1)
	b.SetTag(1, 7)
	b.AddTransition(0, 1, 1)
	b.AddTransition(1, 0, 2)
	b.AddTransition(1, 1, 1)
	same(t, build(t, &b), d, err)

	d, err = dfamin.FromTable([][]int{{0, 0}, {0, 1}}, 0, 1, []dfamin.Tag{0, 1}) // row 0 is the error state
	same(t, []int{2, 1}, size(d), err)

	for want, test := range map[string]struct {
		rows  [][]int64
		start dfamin.State
		tags  int
	}{
		"no rows": {nil, 0, 0},
		"row 1 of the table has 1 entries, but row 0 has 2": {[][]int64{{0, 1}, {0}}, 0, 2},
		"row 1, column 0 of the table is 2":                 {[][]int64{{0}, {2}}, 0, 2},
		"row 0, column 1 of the table is -2":                {[][]int64{{-1, -2}}, 0, 1},
		"row 0, column 0 of the table is 4294967296":        {[][]int64{{1 << 32}}, 0, 1},
		"start state 1":     {[][]int64{{0}}, 1, 1},
		"start state -1":    {[][]int64{{0}}, -1, 1},
		"2 rows but 1 tags": {[][]int64{{0}, {0}}, 0, 1},
	} {
		_, err := dfamin.FromTable(test.rows, -1, test.start, make([]dfamin.Tag, test.tags))
		mentions(t, err, want)
	}
}

func TestFromTableCountsPastInt32(t *testing.T) {
	large(t)
	t.Parallel()
	rows := slices.Repeat([][]uint8{make([]uint8, 1<<16)}, 1<<15) // one row, many times
	_, err := dfamin.FromTable(rows, 255, 0, make([]dfamin.Tag, len(rows)))
	mentions(t, err, "2147483648 transitions are too many", "row 32767")
}

func TestFromWords(t *testing.T) {
	word := rapid.Map(rapid.SliceOfN(rapid.SampledFrom([]byte{0, 'a', 0xff}), 0, 4), func(b []byte) string { return string(b) })
	rapid.Check(t, func(t *rapid.T) {
		words := rapid.SliceOf(word).Draw(t, "words")
		d := dfamin.FromWords(slices.Values(words))
		prefixes := map[string]bool{"": true}
		for _, w := range words {
			for i := range len(w) {
				prefixes[w[:i+1]] = true
			}
		}
		same(t, []int{len(prefixes), len(prefixes) - 1}, size(d))
		for prefix := range prefixes {
			same(t, slices.Contains(words, prefix), d.AcceptsBytes([]byte(prefix)), "AcceptsBytes of", prefix, "given", words)
		}
		same(t, d, dfamin.FromWords(slices.Values(rapid.Permutation(words).Draw(t, "order"))))
	})
}

func TestComplete(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		d := dfatest.Any().Draw(t, "d")
		extra := rapid.SliceOfN(rapid.SampledFrom([]dfamin.Symbol{5, 0, math.MaxInt32}), 0, 4).Draw(t, "extra")
		alphabet := slices.Compact(slices.Sorted(slices.Values(append(d.Alphabet(), extra...))))
		c := d.Complete(extra)
		same(t, alphabet, c.Alphabet())
		same(t, c.NumStates()*len(alphabet), c.NumTransitions())
		if c.NumStates() > d.NumStates()+1 {
			t.Fatalf("Complete(%v) adds %d states, want at most one, to\n%v", extra, c.NumStates()-d.NumStates(), d)
		}
		same(t, c, c.Complete(extra))
		same(t, nil, dfatest.Verify(c, dfamin.Minimize(d).Complete(alphabet)))
	})
	same(t, []int{1, 2}, size(new(dfamin.DFA).Complete([]dfamin.Symbol{0, 1})), "the empty language is its own sink")
	mentions(t, panicOf(func() { new(dfamin.DFA).Complete([]dfamin.Symbol{-1}) }), "dfamin:", "symbol -1")
	mentions(t, panicOf(func() { chain(1<<16, true).Complete(nil) }), "dfamin:", "too many")
}
