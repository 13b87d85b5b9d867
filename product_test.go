package dfamin_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/dfamin/dfamin"
	"github.com/dfamin/dfamin/dfatest"
)

// modelProduct has a state for every pair, NoState included.
func modelProduct(t rapid.TB, a, b *dfamin.DFA, tag func(x, y dfamin.Tag) dfamin.Tag) *dfamin.DFA {
	number := func(p, q dfamin.State) dfamin.State { return (p+1)*dfamin.State(b.NumStates()+1) + q + 1 }
	alphabet := append(a.Alphabet(), b.Alphabet()...)
	var model dfamin.Builder
	model.SetStart(number(a.Start(), b.Start()))
	for _, p := range append(states(a), dfamin.NoState) {
		for _, q := range append(states(b), dfamin.NoState) {
			model.SetTag(number(p, q), tag(a.Tag(p), b.Tag(q)))
			for _, on := range alphabet {
				model.AddTransition(number(p, q), on, number(a.Next(p, on), b.Next(q, on)))
			}
		}
	}
	return build(t, &model)
}

func TestProductAgainstModel(t *testing.T) {
	t.Parallel()
	wide := rapid.Map(dfatest.Tagged(), func(d *dfamin.DFA) *dfamin.DFA {
		d, _ = d.Expand([][]dfamin.Range{{{Lo: 1, Hi: 60}}, {{Lo: 0, Hi: 0}}, {{Lo: 61, Hi: 120}}})
		return d
	})
	small := rapid.OneOf(dfatest.Any(), dfatest.Any(), wide).Filter(func(d *dfamin.DFA) bool { return d.NumStates() < 40 })
	second := func(_, y dfamin.Tag) dfamin.Tag { return y }
	both := func(x, y dfamin.Tag) dfamin.Tag { return 31*x - y }
	rapid.Check(t, func(t *rapid.T) {
		a, b := small.Draw(t, "a"), small.Draw(t, "b")
		for i, tag := range []func(x, y dfamin.Tag) dfamin.Tag{dfamin.Union, dfamin.Intersection, dfamin.Difference, second, both} {
			got, err := dfamin.Product(background, a, b, tag, 0)
			same(t, run(t, dfamin.Moore{}, modelProduct(t, a, b, tag)), got, i, err)
		}
	})
}

func TestTagsOfTheUsualProducts(t *testing.T) {
	for _, row := range [][5]dfamin.Tag{{0, 0, 0, 0, 0}, {3, 0, 3, 0, 3}, {0, 3, 3, 0, 0}, {2, 3, 2, 2, 0}, {3, 2, 2, 2, 0}, {-1, 0, -1, 0, -1}, {1, -1, -1, -1, 0}} {
		x, y := row[0], row[1]
		same(t, row, [5]dfamin.Tag{x, y, dfamin.Union(x, y), dfamin.Intersection(x, y), dfamin.Difference(x, y)})
	}
}

func TestProductErrors(t *testing.T) {
	a, b := cycle(t, 5, 1, 0, 0, 0, 0), cycle(t, 7, 1, 0, 0, 0, 0, 0, 0)
	d, err := dfamin.Product(background, a, b, dfamin.Intersection, 35)
	same(t, 35, d.NumStates(), err)

	_, err = dfamin.Product(background, a, b, dfamin.Intersection, 34)
	limit := asLimitError(t, err)
	same(t, dfamin.LimitError{Step: "the product", Resource: dfamin.ResourceStates, MaxStates: 34, Option: "the maxStates of Product"}, limit)

	_, err = dfamin.Product(background, a, b, func(_, _ dfamin.Tag) dfamin.Tag { return 7 }, 0)
	mentions(t, err, "tag(Reject, Reject) is 7")

	_, err = dfamin.Product(cancelAfter(0), a, b, dfamin.Union, 0)
	mentions(t, err, "canceled")
}

func TestComplementPanicsInItsOwnName(t *testing.T) {
	mentions(t, panicOf(func() { new(dfamin.DFA).Complement([]dfamin.Symbol{-1}) }), "Complement")
}

func TestComplementAgainstModel(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		d := dfatest.Any().Draw(t, "d")
		extra := rapid.SliceOfN(rapid.SampledFrom([]dfamin.Symbol{0, 1, 77}), 0, 2).Draw(t, "alphabet")
		c, alphabet := d.Complement(extra), append(d.Alphabet(), extra...)
		same(t, run(t, dfamin.Moore{}, c), c)
		for range 30 {
			word := rapid.SliceOfN(rapid.SampledFrom(append(alphabet, 78)), 0, 6).Draw(t, "word")
			within := !slices.ContainsFunc(word, func(on dfamin.Symbol) bool { return !slices.Contains(alphabet, on) })
			want := dfamin.Reject
			if within && !d.Accepts(word) {
				want = dfamin.Accept
			}
			same(t, want, tagAfter(c, c.Start(), word), word)
		}
	})
}

// Spelled out beside the words' letters, the rows of the dot would have 100 million transitions.
func TestProductCostFollowsTheResult(t *testing.T) {
	const letters = 5000
	r := rand.New(rand.NewPCG(1, 2))
	var short, long []string
	for range 5000 {
		word := make([]rune, 8)
		for i := range word {
			word[i] = '一' + r.Int32N(letters)
		}
		short, long = append(short, string(word[:4])), append(long, string(word))
	}
	shortWords, longWords, allWords := compileRunes(t, short...), compileRunes(t, long...), compileRunes(t, append(short, long...)...)
	dots := compileRunes(t, `.{0,5}`)
	for i, test := range []struct {
		a, b, want *dfamin.DFA
		tag        func(x, y dfamin.Tag) dfamin.Tag
	}{
		{allWords, dots, shortWords, dfamin.Intersection},
		{dots, allWords, shortWords, dfamin.Intersection},
		{allWords, dots, longWords, dfamin.Difference},
		{dots, longWords, dots, dfamin.Difference},
		{shortWords, dots, dots, dfamin.Union},
		{dots, shortWords, dots, dfamin.Union},
	} {
		// A context is looked at once in every 2¹⁵ steps.
		got, err := dfamin.Product(cancelAfter(300), test.a, test.b, test.tag, 0)
		same(t, nil, err, "case", i)
		equalDFAs(t, test.want, got, "case", i)
	}
}
