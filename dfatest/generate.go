package dfatest

import (
	"math"

	"pgregory.net/rapid"

	"github.com/dfamin/dfamin"
)

// A uniformly random DFA is nearly always minimal already, and so tests little.
// Every generator here draws a small core and replaces each of its states by
// several copies, so that many states merge. Then it may spoil one transition or
// tag, so that some states almost merge, and it shuffles the numbers. Unreachable
// and dead states arise by themselves.

// A recipe describes a kind of DFA.
type recipe struct {
	core, copies    int // the most states in the core, and copies of each
	tags            []dfamin.Tag
	symbols         []dfamin.Symbol
	partial, sparse bool
	acyclic         bool
	ranged          bool
}

var (
	twoTags  = []dfamin.Tag{dfamin.Reject, dfamin.Accept}
	manyTags = []dfamin.Tag{dfamin.Reject, dfamin.Accept, 2, 3, -1, math.MaxInt32}

	smallSymbols = []dfamin.Symbol{0, 1, 2}
	wideSymbols  = []dfamin.Symbol{0, 1, 'a', 255, 256, 0xFFFF, 0x10FFFF, 1 << 30, math.MaxInt32 - 1, math.MaxInt32}
)

// Complete generates complete DFAs of up to 32 states. Their alphabet is {0}, {0, 1}
// or {0, 1, 2}, and their only tags are Reject and Accept.
func Complete() *rapid.Generator[*dfamin.DFA] {
	return recipe{core: 8, copies: 4, tags: twoTags, symbols: smallSymbols}.generator()
}

// Partial generates DFAs as [Complete] does, but with transitions missing.
func Partial() *rapid.Generator[*dfamin.DFA] {
	return recipe{core: 8, copies: 4, tags: twoTags, symbols: smallSymbols, partial: true}.generator()
}

// Tagged generates DFAs as [Partial] does, but with several accepting tags.
// These include a negative tag and a very large one.
func Tagged() *rapid.Generator[*dfamin.DFA] {
	return recipe{core: 7, copies: 4, tags: manyTags, symbols: smallSymbols, partial: true}.generator()
}

// Acyclic generates partial DFAs of up to 40 states without any cycle, with the
// tags Reject and Accept.
func Acyclic() *rapid.Generator[*dfamin.DFA] {
	return recipe{core: 10, copies: 4, tags: twoTags, symbols: smallSymbols, partial: true, acyclic: true}.generator()
}

// Redundant generates DFAs as [Complete] does, but with up to 150 states of which
// nearly all merge.
func Redundant() *rapid.Generator[*dfamin.DFA] {
	return recipe{core: 5, copies: 30, tags: twoTags, symbols: smallSymbols}.generator()
}

// Sparse generates DFAs as [Partial] does, but each state has only a few of ten
// symbols that lie far apart, from 0 to 2³¹-1.
func Sparse() *rapid.Generator[*dfamin.DFA] {
	return recipe{core: 8, copies: 4, tags: twoTags, symbols: wideSymbols, partial: true, sparse: true}.generator()
}

// Ranged generates DFAs as [Tagged] does, but builds them with [dfamin.Builder.AddRange].
// A range has up to 40 symbols, and the ranges of different states overlap in many
// ways. [SpellOut] gives the same DFA built symbol by symbol.
func Ranged() *rapid.Generator[*dfamin.DFA] {
	return recipe{core: 6, copies: 3, tags: manyTags, symbols: []dfamin.Symbol{0, 1, 2, 3, 4}, partial: true, ranged: true}.generator()
}

// SpellOut returns a copy of d that is built with one transition for each symbol, and
// no ranges. The copy is [dfamin.DFA.Equal] to d, so any function should give the same
// result for both.
func SpellOut(d *dfamin.DFA) *dfamin.DFA { return sketchOf(d).dfa() }

// Any draws from [Complete], [Partial], [Tagged], [Acyclic], [Redundant] and [Sparse].
// In all of their DFAs many states merge, any state may be the start, and some states
// may be unreachable or dead.
func Any() *rapid.Generator[*dfamin.DFA] {
	return rapid.OneOf(Complete(), Partial(), Tagged(), Acyclic(), Redundant(), Sparse())
}

func (r recipe) generator() *rapid.Generator[*dfamin.DFA] {
	return rapid.Custom(func(t *rapid.T) *dfamin.DFA {
		s := r.drawCore(t)
		s = r.drawCopies(t, s)
		number := rapid.Permutation(upTo[dfamin.State](len(s.tags))).Draw(t, "numbering")
		s = s.rename(len(number), func(q dfamin.State) dfamin.State { return number[q] })
		if r.ranged {
			return r.drawRanges(t, s)
		}
		return s.dfa()
	})
}

// drawRanges replaces each symbol by some ranges, which lie around the start of the symbols,
// the end of the bytes, or the end of the symbols. Neighbours with one target may be joined.
func (r recipe) drawRanges(t *rapid.T, s sketch) *dfamin.DFA {
	const pieces, longest = 10, 4
	var b dfamin.Builder
	b.SetStart(s.start)
	for q, tag := range s.tags {
		b.SetTag(dfamin.State(q), tag)
	}

	// Cut a stretch of symbols into pieces, each of which stands for one symbol of s.
	// Piece i runs from base+ends[i-1]+1 to base+ends[i].
	ends := make([]dfamin.Symbol, pieces)
	standsFor := make([]dfamin.Symbol, pieces)
	var length dfamin.Symbol
	for i := range pieces {
		length += dfamin.Symbol(1 + below(t, longest))
		ends[i] = length
		standsFor[i] = oneOf(t, r.symbols)
	}
	base := oneOf(t, []dfamin.Symbol{-1, 'a', 245, math.MaxInt32 - length})

	spelled := s.dfa()
	for q := range dfamin.State(len(s.tags)) {
		done := dfamin.Symbol(0) // the end of the last range
		for i, end := range ends {
			to := spelled.Next(q, standsFor[i])
			canJoinNext := i+1 < pieces && spelled.Next(q, standsFor[i+1]) == to
			if canJoinNext && coin.Draw(t, "") {
				continue
			}
			if to != dfamin.NoState {
				b.AddRange(q, base+done+1, base+end, to)
			}
			done = end
		}
	}
	d, err := b.DFA()
	if err != nil {
		t.Fatal(err)
	}
	return d
}

// below draws a number from 0 to n-1, and shrinks to 0. Rapid's own integers lean
// so far towards small values that most states would be unreachable.
func below(t *rapid.T, n int) int {
	x := 0
	for span := 1; span < 4*n && n > 1; span *= 2 {
		x *= 2
		if coin.Draw(t, "") {
			x++
		}
	}
	return x % n
}

var coin = rapid.Bool()

// oneOf draws one of the choices, and shrinks to the first.
func oneOf[T any](t *rapid.T, choices []T) T {
	return choices[below(t, len(choices))]
}

// mostlyHigh draws a number from 1 to n. It is the higher of two draws.
func mostlyHigh(t *rapid.T, n int) int {
	return 1 + max(below(t, n), below(t, n))
}

func upTo[T ~int32](n int) []T {
	numbers := make([]T, n)
	for i := range numbers {
		numbers[i] = T(i)
	}
	return numbers
}

func (r recipe) drawCore(t *rapid.T) sketch {
	n := 1 + below(t, r.core)
	symbols := r.symbols[:mostlyHigh(t, len(r.symbols))]
	gaps := 1 // how many of four transitions are missing, if the DFA is partial
	if r.sparse {
		symbols = r.symbols
		gaps = 3
	}
	s := sketch{tags: make([]dfamin.Tag, n)}
	for q := range n {
		s.tags[q] = oneOf(t, r.tags)
		lowest := 0
		if r.acyclic {
			lowest = q + 1
		}
		for _, on := range symbols {
			if lowest == n || r.partial && below(t, 4) < gaps {
				continue
			}
			to := lowest + below(t, n-lowest)
			s.link(dfamin.State(q), on, dfamin.State(to))
		}
	}
	return s
}

// drawCopies numbers copy i of state q as i·n + q.
func (r recipe) drawCopies(t *rapid.T, core sketch) sketch {
	n := len(core.tags)
	copies := mostlyHigh(t, r.copies)
	var s sketch
	for i := range copies {
		s.tags = append(s.tags, core.tags...)
		for _, e := range core.edges {
			from := e.from + dfamin.State(i*n)
			to := e.to + dfamin.State(below(t, copies)*n)
			s.link(from, e.on, to)
		}
	}
	// One flaw in many copies would leave nothing to merge, and would make the
	// reversal explode.
	if len(s.tags) > 16 {
		return s
	}
	switch flaw := below(t, 4); {
	case flaw == 1:
		q := below(t, len(s.tags))
		s.tags[q] = oneOf(t, r.tags)
	case flaw == 2 && r.partial && len(s.edges) > 0:
		i := below(t, len(s.edges))
		s.edges = append(s.edges[:i], s.edges[i+1:]...)
	}
	return s
}
