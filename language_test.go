package dfamin_test

import (
	"context"
	"errors"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/dfamin/dfamin"
	"github.com/dfamin/dfamin/regex"
)

// Drawn languages have ranges of these symbols: two that are odd in an example, and then letters.
const lowestDrawn, highestDrawn = '_', 'c'

// A drawnLanguage is an automaton in any form, with its model.
type drawnLanguage struct {
	dfamin.Language
	model modelNFA
}

// drawModel draws an NFA with ranges, epsilons, tags and dead states. It also returns a Builder
// that has been given it by those ranges.
func drawModel(t *rapid.T) (modelNFA, *dfamin.Builder) {
	n := rapid.Int32Range(1, 5).Draw(t, "states")
	state := rapid.Int32Range(0, n-1)
	m := modelNFA{tags: rapid.SliceOfN(rapid.SampledFrom([]dfamin.Tag{0, 2, 0, 1, -1}), int(n), int(n)).Draw(t, "tags")}
	for _, q := range rapid.SliceOfN(state, 1, 2).Draw(t, "starts") {
		m.starts = append(m.starts, dfamin.State(q))
	}
	b := new(dfamin.Builder)
	b.SetStart(m.starts...)
	for q, tag := range m.tags {
		b.SetTag(dfamin.State(q), tag)
	}
	for range rapid.IntRange(0, 10).Draw(t, "moves") {
		from, to := state.Draw(t, "from"), state.Draw(t, "to")
		if rapid.IntRange(0, 7).Draw(t, "epsilon") == 7 {
			m.moves = append(m.moves, [3]int32{from, -1, to})
			b.AddEpsilon(dfamin.State(from), dfamin.State(to))
			continue
		}
		lo := rapid.Int32Range(lowestDrawn, highestDrawn).Draw(t, "lo")
		hi := rapid.Int32Range(lo, highestDrawn).Draw(t, "hi")
		for on := lo; on <= hi; on++ {
			m.moves = append(m.moves, [3]int32{from, on, to})
		}
		b.AddRange(dfamin.State(from), dfamin.Symbol(lo), dfamin.Symbol(hi), dfamin.State(to))
	}
	return m, b
}

// backward returns the model of the words of m read backward. It keeps no tags.
func (m modelNFA) backward() modelNFA {
	r := modelNFA{tags: make([]dfamin.Tag, len(m.tags))}
	for q, tag := range m.tags {
		if tag != dfamin.Reject {
			r.starts = append(r.starts, dfamin.State(q))
		}
	}
	for _, q := range m.starts {
		r.tags[q] = dfamin.Accept
	}
	for _, e := range m.moves {
		r.moves = append(r.moves, [3]int32{e[2], e[1], e[0]})
	}
	return r
}

// embedded is a Language of the caller's own, which is not comparable.
type embedded struct {
	*dfamin.DFA
	names []string
}

func drawLanguage(t *rapid.T) drawnLanguage {
	m, ranged := drawModel(t)
	var l dfamin.Language
	switch form := rapid.IntRange(0, 7).Draw(t, "form"); form {
	case 0:
		l = m.build()
	case 1, 2:
		l, _ = ranged.NFA()
	case 3:
		l = m.determinize(t)
	case 4:
		l = embedded{DFA: build(t, byRanges(m.determinize(t))), names: nil}
	case 5:
		l = m.determinize(t).Complete([]dfamin.Symbol{'a', 'b', 'z'})
	case 6:
		l, m = m.determinize(t).Reverse(), m.backward()
	case 7:
		l, m = build(t, byRanges(m.determinize(t))).Reverse(), m.backward()
	}
	return drawnLanguage{l, m}
}

func TestAcceptsAgainstModel(t *testing.T) {
	words := wordsUpTo(3, -1, '_', 'a', 'b', 'c', 'z')
	rapid.Check(t, func(t *rapid.T) {
		l := drawLanguage(t)
		for _, word := range words {
			want := !slices.Contains(word, -1) && l.model.tagOf(word) != dfamin.Reject
			same(t, want, l.Accepts(word), word)
		}
	})
}

// addCopy is AddLanguage by its definition.
func (m *modelNFA) addCopy(from int32, l modelNFA, to int32) {
	base := int32(len(m.tags))
	m.tags = append(m.tags, make([]dfamin.Tag, len(l.tags))...)
	for _, q := range l.starts {
		m.moves = append(m.moves, [3]int32{from, -1, base + int32(q)})
	}
	for q, tag := range l.tags {
		if tag != dfamin.Reject {
			m.moves = append(m.moves, [3]int32{base + int32(q), -1, to})
		}
	}
	for _, e := range l.moves {
		m.moves = append(m.moves, [3]int32{base + e[0], e[1], base + e[2]})
	}
}

func TestAddLanguageAgainstModel(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		m, b := drawModel(t)
		m.tags = append(m.tags, 7) // a state that is first mentioned after the languages
		last := int32(len(m.tags) - 1)
		state := rapid.Int32Range(0, last)
		languages := []drawnLanguage{drawLanguage(t), drawLanguage(t)}
		for range rapid.IntRange(1, 3).Draw(t, "copies") {
			from, to := rapid.Int32Range(0, last-1).Draw(t, "from"), state.Draw(t, "to")
			l := rapid.SampledFrom(languages).Draw(t, "language")
			m.addCopy(from, l.model, to)
			b.AddLanguage(dfamin.State(from), l.Language, dfamin.State(to))
			_, err := b.NFA() // which must leave b as it was
			same(t, nil, err)
		}
		b.SetTag(dfamin.State(last), 7)
		n, err := b.NFA()
		same(t, nil, err)
		got, err := n.Minimize(background, 0)
		same(t, dfamin.Minimize(m.determinize(t)), got, err)
	})
}

func TestZeroValuesAreEmptyLanguages(t *testing.T) {
	for _, l := range []dfamin.Language{new(dfamin.DFA), new(dfamin.NFA), new(dfamin.DFA).Reverse()} {
		var b dfamin.Builder
		b.AddLanguage(0, l, 1)
		b.SetFinal(1)
		n, err := b.NFA()
		if err != nil || l.Accepts(nil) || n.Accepts(nil) || n.Accepts([]dfamin.Symbol{0}) {
			t.Errorf("the zero %T accepts a word, or gives the error %v", l, err)
		}
	}
}

func TestBadLanguages(t *testing.T) {
	for _, l := range []dfamin.Language{nil, (*dfamin.DFA)(nil), (*dfamin.NFA)(nil), embedded{}} {
		var b dfamin.Builder
		b.AddLanguage(0, l, 1)
		_, err := b.NFA()
		mentions(t, err, "AddLanguage(0, nil, 1)")
	}
	var negative, deterministic dfamin.Builder
	negative.AddLanguage(0, new(dfamin.DFA), -2)
	_, err := negative.NFA()
	mentions(t, err, "AddLanguage", "state -2 is negative")
	deterministic.AddLanguage(0, new(dfamin.DFA), 1)
	_, err = deterministic.DFA()
	mentions(t, err, "AddLanguage", "Builder.NFA")
}

// Symbol by symbol, this would be 400 million transitions.
func TestCopiesKeepTheirClasses(t *testing.T) {
	const copies = 3000
	letter, err := regex.Options{Input: regex.Runes}.Compile(background, `\pL`)
	same(t, nil, err)
	var b dfamin.Builder
	for q := range dfamin.State(copies) {
		b.AddLanguage(q, letter, q+1)
	}
	b.SetFinal(copies)
	n, err := b.NFA()
	same(t, nil, err)
	got, err := n.Minimize(background, 0)
	same(t, nil, err)
	want, err := regex.Options{Input: regex.Runes}.Compile(background, `\pL{3000}`)
	same(t, want, got, err)
}

func TestExploreAgainstModel(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		m, _ := drawModel(t)
		d := m.determinize(t)
		byRange := rapid.Bool().Draw(t, "by ranges")
		calls := 0
		step := func(q dfamin.State, add func(lo, hi dfamin.Symbol, to dfamin.State)) dfamin.Tag {
			calls++
			for r, to := range d.Ranges(q) {
				if byRange {
					add(r.Lo, r.Hi, to)
				}
				for on := r.Lo; on <= r.Hi && !byRange; on++ {
					add(on, on, to)
				}
			}
			return d.Tag(q)
		}
		got, values, err := dfamin.Explore(background, d.Start(), step, d.NumStates())
		same(t, d, got, err) // both are numbered breadth-first
		same(t, states(d), values)
		same(t, d.NumStates(), calls)
		if d.NumStates() > 1 {
			_, _, err = dfamin.Explore(background, d.Start(), step, d.NumStates()-1)
			same(t, dfamin.ResourceStates, asLimitError(t, err).Resource)
		}
	})
}

func TestExploreErrors(t *testing.T) {
	type adder = func(lo, hi dfamin.Symbol, to string)
	explore := func(step func(string, adder)) error {
		_, _, err := dfamin.Explore(background, "home", func(at string, add adder) dfamin.Tag {
			step(at, add)
			return dfamin.Accept
		}, 100)
		return err
	}
	err := explore(func(_ string, add adder) {
		add('a', 'm', "left")
		add('k', 'z', "right")
	})
	mentions(t, err, "value home", "left", "right", "'k'")
	if conflict := new(dfamin.ConflictError); !errors.As(err, &conflict) {
		t.Errorf("%v wraps no ConflictError", err)
	}
	mentions(t, explore(func(_ string, add adder) { add(5, 4, "x") }), "value home", "backward")
	mentions(t, explore(func(at string, add adder) { add(0, 0, at+"!") }), "100 states", "maxStates of Explore")

	ctx, cancel := context.WithCancel(background)
	_, _, err = dfamin.Explore(ctx, 0, func(n int, add func(lo, hi dfamin.Symbol, to int)) dfamin.Tag {
		cancel()
		add(0, 0, n+1)
		return dfamin.Reject
	}, 0)
	isError(t, context.Canceled, err)
}

func BenchmarkExplore(b *testing.B) {
	type cell struct{ x, y int32 }
	const side = 500
	step := func(c cell, add func(lo, hi dfamin.Symbol, to cell)) dfamin.Tag {
		add('a', 'm', cell{(c.x + 1) % side, c.y})
		add('x', 'x', cell{c.x, (c.y + 1) % side})
		return dfamin.Tag(c.x & c.y & 1)
	}
	b.Run("Explore", func(b *testing.B) {
		for b.Loop() {
			dfamin.Explore(background, cell{}, step, 0)
		}
	})
	b.Run("by hand", func(b *testing.B) {
		for b.Loop() {
			var builder dfamin.Builder
			cells, stateOf := []cell{{}}, map[cell]dfamin.State{{}: 0}
			visit := func(c cell) dfamin.State {
				q, known := stateOf[c]
				if !known {
					q = dfamin.State(len(cells))
					stateOf[c] = q
					cells = append(cells, c)
				}
				return q
			}
			for q := dfamin.State(0); int(q) < len(cells); q++ {
				c := cells[q]
				builder.AddRange(q, 'a', 'm', visit(cell{(c.x + 1) % side, c.y}))
				builder.AddTransition(q, 'x', visit(cell{c.x, (c.y + 1) % side}))
				builder.SetTag(q, dfamin.Tag(c.x&c.y&1))
			}
			builder.DFA()
		}
	})
}
