package dfamin_test

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"sync"
	"testing"

	"pgregory.net/rapid"

	"github.com/dfamin/dfamin"
	"github.com/dfamin/dfamin/internal/work"
	"github.com/dfamin/dfamin/regex"
)

type languages = []dfamin.Language

// wholeDFA returns the minimal DFA of a language, by way of all its subsets.
func wholeDFA(t rapid.TB, l dfamin.Language) *dfamin.DFA {
	switch l := l.(type) {
	case embedded:
		return l.DFA
	case *dfamin.NFA:
		d, err := l.Determinize(background, 0)
		same(t, nil, err)
		return d
	}
	return l.(*dfamin.DFA)
}

// modelQuery is Query.Minimize by products of whole DFAs.
func modelQuery(t rapid.TB, q dfamin.Query) *dfamin.DFA {
	keepFirst := func(x, y dfamin.Tag) dfamin.Tag { return x - dfamin.Difference(x, y) }
	d := wholeDFA(t, q.In[0])
	for _, l := range q.In[1:] {
		d = modelProduct(t, d, wholeDFA(t, l), keepFirst)
	}
	for _, l := range q.NotIn {
		d = modelProduct(t, d, wholeDFA(t, l), dfamin.Difference)
	}
	return dfamin.Minimize(d)
}

// drawQuery draws operands of every form. Those from In are starred half of the time, or few
// queries would have a long word.
func drawQuery(t *rapid.T) (q dfamin.Query) {
	for range rapid.IntRange(1, 3).Draw(t, "in") {
		l := drawLanguage(t).Language
		if rapid.Bool().Draw(t, "repeated") {
			var b dfamin.Builder
			b.AddLanguage(0, l, 1)
			b.AddRange(1, '`', 'b', 2)
			b.AddLanguage(2, drawLanguage(t).Language, 2)
			b.AddTransition(2, 'c', 0)
			b.SetTag(2, 3)
			l, _ = b.NFA()
		}
		q.In = append(q.In, l)
	}
	for range rapid.IntRange(0, 4).Draw(t, "not in") {
		q.NotIn = append(q.NotIn, drawLanguage(t).Language)
	}
	return q
}

func oddSymbols(word []dfamin.Symbol) int {
	return len(slices.DeleteFunc(slices.Clone(word), func(on dfamin.Symbol) bool { return on >= 'a' }))
}

func TestQueryAgainstProducts(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		q := drawQuery(t)
		tuning := work.Usual
		tuning.Patience = rapid.IntRange(0, 1).Draw(t, "patience")
		tuning.CacheSize = rapid.SampledFrom([]int{work.Usual.CacheSize, 1, 160}).Draw(t, "cache")
		tuning.Multiplier = rapid.SampledFrom([]uint64{work.GoldenRatio, 0}).Draw(t, "hash")
		ctx := work.WithTuning(background, tuning)

		want := modelQuery(t, q)
		q.MaxStates = want.NumStates()
		got, err := q.Minimize(ctx)
		same(t, want, got, err)
		_, got = dfamin.SecondWalk(ctx, q, false)
		same(t, want, dfamin.Minimize(got))
		if q.MaxStates--; q.MaxStates > 0 {
			_, err := q.Minimize(ctx)
			same(t, "Query.MaxStates", asLimitError(t, err).Option)
		}

		q.MaxStates = 0
		var best []dfamin.Symbol
		for _, word := range want.Examples() {
			if best == nil || len(word) < len(best) || len(word) == len(best) && oddSymbols(word) < oddSymbols(best) {
				best = word
			}
		}
		word, found, err := q.Find(ctx)
		same(t, best != nil, found, err)
		again, _, _ := q.Find(ctx)
		same(t, word, again)
		second, _ := dfamin.SecondWalk(ctx, q, true)
		for _, w := range [][]dfamin.Symbol{word, second} {
			if (w != nil) != found || len(w) != len(best) || found && !want.Accepts(w) {
				t.Fatalf("found %q, want a word like %q", w, best)
			}
		}
		if tuning.Patience > 0 { // or else every level counts as large
			same(t, oddSymbols(best), oddSymbols(word), word, best)
			fromResult, _, err := dfamin.Query{In: languages{want}}.Find(ctx)
			same(t, fromResult, word, "the word of the language, however that is given", err)
		}
	})
}

func nfaOf(t testing.TB, patterns ...string) *dfamin.NFA {
	t.Helper()
	n, err := regex.Options{Input: regex.Runes}.NFA(background, patterns...)
	same(t, nil, err)
	return n
}

func dfaOf(t testing.TB, pattern string) *dfamin.DFA {
	t.Helper()
	d, err := regex.Options{Input: regex.Runes}.Compile(background, pattern)
	same(t, nil, err)
	return d
}

const exploding = `[ab]*a[ab]{60}`

func TestQueryMakesOnlyWhatItReaches(t *testing.T) {
	huge := nfaOf(t, exploding)
	var trap dfamin.Builder // (?:ab)*, with a dead state that reads everything
	trap.AddLanguage(0, dfaOf(t, `ab`), 0)
	trap.AddEpsilon(0, 1)
	trap.AddRange(1, 'a', 'b', 1)
	trap.SetFinal(0)
	withTrap, _ := trap.NFA()
	for _, small := range (languages{nfaOf(t, `(?:ab)*`), dfaOf(t, `(?:ab)*`).Complete(nil), withTrap}) {
		for want, q := range map[string]dfamin.Query{
			`[^\s\S]`:           {In: languages{huge, small}},
			`[^\s\S]{2}`:        {In: languages{small, huge}},
			`(?:ab)*`:           {In: languages{small}, NotIn: languages{huge}},
			`(?:ab){0,30}`:      {In: languages{small}, NotIn: languages{huge, nfaOf(t, exploding+"b")}},
			`(?:ab){31}(?:ab)*`: {In: languages{nfaOf(t, exploding+"b"), small}},
		} {
			q.MaxStates = 100
			got, err := q.Minimize(background)
			same(t, dfaOf(t, want), got, want, err)
		}
	}
}

func TestMinimizeSeesThatThereIsNoWord(t *testing.T) {
	huge := nfaOf(t, exploding)
	for _, q := range []dfamin.Query{{In: languages{huge, nfaOf(t, `[ab]*c`)}}, {In: languages{huge}, NotIn: languages{huge}}} {
		got, err := q.Minimize(background)
		same(t, dfamin.Minimize(new(dfamin.DFA)), got, err)
	}
}

func TestFindAmongExplodingNFAs(t *testing.T) {
	const none = -1
	for _, test := range []struct {
		in, notIn []string
		length    int
	}{
		{[]string{exploding}, []string{`[ab]*[ab]{61}`}, none},
		{[]string{exploding}, []string{exploding}, none},
		{[]string{exploding, `[ab]*b[ab]{50}`, `[ab]*a[ab]{40}`}, nil, 61},
		{[]string{exploding, `[ab]*b[ab]{60}`}, nil, none},
		{[]string{`.{40}x`}, []string{`.*\w.{0,40}x`}, 41},
	} {
		q := dfamin.Query{}
		for _, pattern := range test.in {
			q.In = append(q.In, nfaOf(t, pattern))
		}
		for _, pattern := range test.notIn {
			q.NotIn = append(q.NotIn, nfaOf(t, pattern))
		}
		word, found, err := q.Find(background)
		if err != nil || found != (test.length != none) || found && len(word) != test.length {
			t.Errorf("%v: got %q, %v and error %v", test, word, found, err)
		}
	}
}

func TestFindThatNeedsEveryOperand(t *testing.T) {
	q := dfamin.Query{In: languages{dfaOf(t, `[a-z]{2,}`)}}
	for word := range dfaOf(t, `[a-z]{2}`).Words() {
		q.NotIn = append(q.NotIn, nfaOf(t, fmt.Sprintf("%c%c", word[0], word[1])))
	}
	word, _, err := q.Find(background)
	same(t, []dfamin.Symbol("aaa"), word, err)
}

func TestQueryReadsLittleOfALargeDFA(t *testing.T) {
	var words []string
	for i := range 50_000 {
		words = append(words, fmt.Sprintf("%x", uint32(i)*2654435761))
	}
	dictionary := dfamin.MinimizeWords(slices.Values(words))
	pattern := dfaOf(t, `abc.*`).Complete(nil)
	matching := slices.DeleteFunc(words, func(w string) bool { return !strings.HasPrefix(w, "abc") })
	want := dfamin.MinimizeWords(slices.Values(matching))
	bytes := allocated(func() {
		got, err := dfamin.Query{In: languages{pattern, dictionary}}.Minimize(background)
		same(t, nil, err)
		equalDFAs(t, want, got)
		word, _, err := dfamin.Query{In: languages{pattern}, NotIn: languages{dictionary}}.Find(background)
		same(t, []dfamin.Symbol("abc"), word, err)
	})
	allocatedUnder(t, uint64(dictionary.NumStates()), bytes)
}

func TestALowLimitFailsCheaply(t *testing.T) {
	huge, anything := nfaOf(t, exploding), nfaOf(t, `[ab]*`)
	for _, q := range []dfamin.Query{{In: languages{huge}}, {In: languages{anything, huge}}, {In: languages{anything}, NotIn: languages{huge}}} {
		q.MaxStates = 1000
		var err error
		bytes := allocated(func() { _, err = q.Minimize(background) })
		limit := asLimitError(t, err)
		same(t, "Query.MaxStates", limit.Option)
		same(t, 1000, limit.MaxStates)
		allocatedUnder(t, 16<<20, bytes)
	}
}

// The subsets of this NFA say which of the last 40 symbols were a and which b. None is within another,
// but the minimal DFA has one state.
func antichainsFail(t testing.TB) *dfamin.NFA {
	return nfaOf(t, `[ab]{0,40}|[ab]*a[ab]{40}|[ab]*b[ab]{40}`)
}

func TestQueryMinimizesOperandsWhenTheSearchDrags(t *testing.T) {
	all := dfaOf(t, `[ab]*`)
	for _, maxStates := range []int{0, 5000} {
		_, found, err := dfamin.Query{In: languages{all}, NotIn: languages{antichainsFail(t)}, MaxStates: maxStates}.Find(background)
		if found || err != nil {
			t.Errorf("limit %d: found a word, or error %v", maxStates, err)
		}
		got, err := dfamin.Query{In: languages{antichainsFail(t), all}, MaxStates: maxStates}.Minimize(background)
		same(t, all, got, err)
	}
	q := dfamin.Query{In: languages{dfaOf(t, `[ab]*|[ab]{50}c`)}, NotIn: languages{antichainsFail(t)}, MaxStates: 5000}
	word, _, err := q.Find(background)
	same(t, []dfamin.Symbol(strings.Repeat("a", 50)+"c"), word, err)
}

func TestQueryErrors(t *testing.T) {
	d := dfaOf(t, `a`)
	for want, q := range map[string]dfamin.Query{
		"Query.In is empty":     {NotIn: languages{d}},
		"Query.In[1] is nil":    {In: languages{d, nil}},
		"Query.NotIn[0] is nil": {In: languages{d}, NotIn: languages{(*dfamin.NFA)(nil)}},
	} {
		_, _, err := q.Find(background)
		mentions(t, err, want)
		_, err = q.Minimize(background)
		mentions(t, err, want)
	}
}

func TestQueryOfZeroValues(t *testing.T) {
	d := dfaOf(t, `a*`)
	for _, zero := range (languages{new(dfamin.DFA), new(dfamin.NFA)}) {
		for _, q := range []dfamin.Query{{In: languages{zero}}, {In: languages{d, zero}}, {In: languages{d}, NotIn: languages{zero}}} {
			want := modelQuery(t, q)
			got, err := q.Minimize(background)
			same(t, want, got, err)
			_, found, err := q.Find(background)
			same(t, want.Accepts(nil), found, err)
		}
	}
}

func TestQueryCanBeCancelled(t *testing.T) {
	q := dfamin.Query{In: languages{dfaOf(t, `[ab]*|[ab]{50}c`)}, NotIn: languages{antichainsFail(t), nfaOf(t, exploding)}}
	for _, looks := range []int{0, 1, 5, 100} {
		_, _, err := q.Find(cancelAfter(looks))
		isError(t, context.Canceled, err, looks)
		_, err = dfamin.Query{In: languages{q.In[0], q.NotIn[1]}}.Minimize(cancelAfter(looks))
		isError(t, context.Canceled, err, looks)
	}
}

func TestGoroutinesShareOperands(t *testing.T) {
	q := dfamin.Query{
		In:    languages{nfaOf(t, `[a-c]{2}|.{3}`)},
		NotIn: languages{dfamin.MinimizeWords(slices.Values([]string{"aa", "ab", "ac"})), nfaOf(t, `b.`)},
	}
	var askers sync.WaitGroup
	for range 4 {
		askers.Add(1)
		go func() {
			defer askers.Done()
			if word, _, err := q.Find(background); !slices.Equal(word, []dfamin.Symbol("ca")) {
				t.Errorf("got %q and error %v", word, err)
			}
		}()
	}
	askers.Wait()
}
