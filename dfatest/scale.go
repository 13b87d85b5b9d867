package dfatest

import (
	"iter"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/dfamin/dfamin"
)

// Some slips show only at scale: a number kept in too few bits, a loop that gives
// up early. Random DFAs hide them, since their states differ in many places and one
// that is noticed is enough. In the shapes here, states differ in exactly one.
//
// No shape has a large reversal, so that Brzozowski's algorithm gets through.

// A shape is a kind of acyclic DFA that can be made in any size.
type shape struct {
	name    string // what n counts
	largest int    // the last power of two that n passes
	make    func(n int) sketch
}

// The shapes find these mistakes:
//
//   - one tag or one symbol differs: a symbol that is skipped, or a table that is too small;
//   - one successor differs: class numbers kept in too few bits, or a hash that is trusted;
//   - wide rows differ at one end: only the first few symbols are compared;
//   - chains: a cap on the rounds or on the depth.
var shapes = []shape{
	{"states that differ only in their tag", 1 << 10, oneTag},
	{"states that differ only in their symbol", 1 << 8, oneSymbol},
	{"states that each lack one symbol", 1 << 8, oneGap},
	{"states that differ only in their successor", 1 << 16, oneSuccessor},
	{"states that differ in one of two successors", 1 << 12, twoSuccessors},
	{"symbols, of which one tells states apart", 1 << 16, wideRows},
	{"states that differ only in their depth", 1 << 16, chain},
	{"states in two chains that merge", 1 << 10, twinChains},
	{"states that are dead or unreachable", 1 << 10, waste},
}

// sized returns the shape at size n, for the step that passes 2^bits. Steps take
// turns in being cyclic and in how they are numbered, since a minimizer may have a
// path of its own for acyclic input, and may need fewer rounds in one direction.
func (h shape) sized(n, bits int, r Restriction) sketch {
	s := h.make(n)
	if bits%2 == 0 && r&OnlyAcyclic == 0 {
		s.closeCycle()
	}
	if bits%3 == 0 {
		last := dfamin.State(len(s.tags) - 1)
		s = s.rename(len(s.tags), func(q dfamin.State) dfamin.State { return last - q })
	}
	return s
}

// closeCycle leads state 0, which in every shape is a last and accepting one, back
// to the start. The symbol is new, so no reversed word branches on it.
func (s *sketch) closeCycle() {
	unused := dfamin.Symbol(0)
	for _, on := range s.alphabet() {
		if on == unused {
			unused++
		}
	}
	s.link(0, unused, s.start)
}

// boundaries yields the DFAs in which a value, or the number of states or of
// symbols, lies on a power of two or next to one.
func boundaries() iter.Seq[sketch] {
	return func(yield func(sketch) bool) {
		values := []int32{0, math.MaxInt32}
		for bit := range 31 {
			values = append(values, 1<<bit-1, 1<<bit, 1<<bit+1)
		}
		slices.Sort(values)
		values = slices.Compact(values)
		signed := append(slices.Clone(values), math.MinInt32)
		for _, v := range values {
			signed = append(signed, -v)
		}
		if !yield(withSymbols(values)) || !yield(withTags(signed)) {
			return
		}
		for power := 8; power <= 256; power *= 2 {
			for n := power - 2; n <= power+1; n++ { // a minimizer may add a sink
				if !yield(tree(n)) || !yield(chain(n-1)) || !yield(wideRows(n)) {
					return
				}
			}
		}
	}
}

// ending returns a sketch with only state 0, which accepts.
func ending() sketch { return sketch{tags: []dfamin.Tag{dfamin.Accept}} }

// fanOut adds member(0) to member(n-1), and some of them again so that there is
// something to merge. The start becomes the root of a tree whose leaves they are.
// The tree's tags are random, so that it adds few rounds of refinement.
func (s *sketch) fanOut(n int, member func(i int) dfamin.State) {
	var level []dfamin.State
	for i := range n {
		level = append(level, member(i))
	}
	for i := n - 1; i >= 0; i -= 16 {
		level = append(level, member(i))
	}
	random := rand.NewPCG(1, 2)
	for len(level) > 1 {
		var above []dfamin.State
		for children := range slices.Chunk(level, 3) {
			above = append(above, s.add(dfamin.Tag(random.Uint64()%2), children...))
		}
		level = above
	}
	s.start = level[0]
}

func oneTag(n int) sketch    { return withTags(upTo[int32](n)) }
func oneSymbol(n int) sketch { return withSymbols(upTo[int32](n)) }

func withTags(tags []int32) sketch {
	s := ending()
	s.fanOut(len(tags), func(i int) dfamin.State { return s.add(dfamin.Tag(tags[i]), 0) })
	return s
}

func withSymbols(symbols []int32) sketch {
	s := ending()
	s.fanOut(len(symbols), func(i int) dfamin.State {
		q := s.add(dfamin.Reject)
		s.link(q, dfamin.Symbol(symbols[i]), 0)
		return q
	})
	return s
}

// oneGap has a state with all of n symbols, and for each symbol a state without it.
func oneGap(n int) sketch {
	s := ending()
	s.fanOut(n+1, func(gap int) dfamin.State {
		row := make([]dfamin.State, n+1)
		row[gap] = dfamin.NoState
		return s.add(dfamin.Reject, row[:n]...)
	})
	return s
}

// distinct adds n ≤ 15·17³ states that words of two symbols tell apart. Each spells a
// number in base 17, with a successor or the lack of one for a digit.
func (s *sketch) distinct(n int) []dfamin.State {
	digits := []dfamin.State{dfamin.NoState, 0}
	spell := func(number, base int) dfamin.State {
		var row [4]dfamin.State
		for i := range row {
			row[i] = digits[number%base]
			number /= base
		}
		return s.add(dfamin.Reject, row[:]...)
	}
	for number := 1; number < 16; number++ {
		digits = append(digits, spell(number, 2))
	}
	states := make([]dfamin.State, n)
	for i := range states {
		// The fourth digit sets these apart from all other states from the first. Else
		// their class numbers would shift between rounds, and a collision would heal.
		states[i] = spell(2*17*17*17+i, 17)
	}
	return states
}

// oneSuccessor has a state before each of n distinct ones. However those n are
// numbered, two numbers agree in any b bits once n passes 2^b.
func oneSuccessor(n int) sketch {
	s := ending()
	targets := s.distinct(n)
	s.fanOut(n, func(i int) dfamin.State { return s.add(dfamin.Reject, targets[i]) })
	return s
}

// twoSuccessors pairs each of n/8 distinct states with each of the first four, in
// both orders. That upsets a sum, a short shift or a small multiplier in a hash.
func twoSuccessors(n int) sketch {
	s := ending()
	targets := s.distinct(n/8 + 4)
	s.fanOut(n, func(i int) dfamin.State {
		one, other := targets[i/8], targets[i/2%4]
		if i%2 == 1 {
			one, other = other, one
		}
		return s.add(dfamin.Reject, one, other)
	})
	return s
}

// wideRows has three states with n symbols each. One differs from the plain row in
// where its first symbol leads, and one in where its last does.
func wideRows(n int) sketch {
	s := ending()
	odd := s.add(dfamin.Accept, 0)
	row := make([]dfamin.State, n)
	plain := s.add(dfamin.Reject, row...)
	row[0] = odd
	first := s.add(dfamin.Reject, row...)
	row[0] = 0
	row[n-1] = odd
	last := s.add(dfamin.Reject, row...)
	s.start = s.add(dfamin.Reject, plain, first, last)
	return s
}

// path adds n rejecting states in a line that leads to end, and returns the first.
func (s *sketch) path(n int, end dfamin.State) dfamin.State {
	for range n {
		end = s.add(dfamin.Reject, end)
	}
	return end
}

func chain(n int) sketch {
	s := ending()
	s.start = s.path(n, 0)
	return s
}

func twinChains(n int) sketch {
	s := ending()
	s.start = s.add(dfamin.Reject, s.path(n/2, 0), s.path(n/2, 0))
	return s
}

// waste has n states that do not count, numbered between those that do.
func waste(n int) sketch {
	s := ending()
	for range n / 2 {
		s.add(dfamin.Accept, 0)
	}
	dead := s.path(n/2, dfamin.NoState)
	withDead := s.add(dfamin.Reject, 0, dead)
	withoutDead := s.add(dfamin.Reject, 0)
	s.start = s.add(dfamin.Reject, withDead, withoutDead)
	return s
}

// tree returns a binary tree of exactly n states, with accepting leaves and random
// tags above them.
func tree(n int) sketch {
	s := sketch{tags: make([]dfamin.Tag, n)}
	random := rand.NewPCG(1, uint64(n))
	for q := range dfamin.State(n) {
		if int(q) >= n/2 || random.Uint64()%2 == 0 {
			s.tags[q] = dfamin.Accept
		}
		if q > 0 {
			s.link((q-1)/2, dfamin.Symbol((q-1)%2), q)
		}
	}
	return s
}
