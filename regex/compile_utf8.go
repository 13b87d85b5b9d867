package regex

import (
	"cmp"
	"slices"

	"github.com/dfamin/dfamin"
	"github.com/dfamin/dfamin/internal/arrays"
	"github.com/dfamin/dfamin/internal/hashing"
	"github.com/dfamin/dfamin/internal/work"
)

// In UTF-8 the first byte of a rune picks a block of 64, 64² or 64³ runes, and
// each further byte picks a 64th of what is left. So a state's transitions on
// multibyte runes become a trie of transitions on bytes, with 64 branches at each node.
// The states that those runes lead to are the exits of the trie.
//
// The shape of the trie depends on which runes lead to one exit, but not on which state
// that is. Even a large DFA has few shapes, so each is worked out once.

// A level says what one byte of a rune picks among: so many blocks of runes, side by side.
type level struct {
	firstByte rune // the byte that picks the first block
	blocks    rune
	blockSize rune
	lowest    rune // lower runes are left out, as they have a shorter form
}

// leadLevels has the first byte of the sequences of two, three and four bytes.
var leadLevels = []level{
	{firstByte: 0xC0, blocks: 32, blockSize: 1 << 6, lowest: 0x80},
	{firstByte: 0xE0, blocks: 16, blockSize: 1 << 12, lowest: 0x800},
	{firstByte: 0xF0, blocks: 5, blockSize: 1 << 18, lowest: 0x10000},
}

// next returns the level of the continuation byte that follows l.
func (l level) next() level {
	return level{firstByte: 0x80, blocks: 64, blockSize: l.blockSize / 64, lowest: l.lowest}
}

// A span is a range of bytes that lead to one place: to a target in a shape, and to a state in
// a DFA. To be hashed it is packed, with the first byte at bit 40, the last at bit 32, and the
// place below.
type span uint64

func spanOf(first, last rune, to target) span {
	return span(first)<<40 | span(last)<<32 | span(uint32(to))
}

func (s span) first() rune         { return rune(s >> 40) }
func (s span) last() rune          { return rune(uint8(s >> 32)) }
func (s span) target() target      { return target(s) }
func (s span) state() dfamin.State { return dfamin.State(s) }

// leadingTo returns the span of a DFA that has the same bytes as s.
func (s span) leadingTo(to dfamin.State) span {
	const place = 1<<32 - 1
	return s&^place | span(uint32(to))
}

// A target is where a span of a shape leads. From 0 up, it is the number of a node. Below, it is
// the complement of the number of an exit.
type target int32

func exitTarget(exit int32) target { return ^target(exit) }

func (t target) isExit() bool { return t < 0 }
func (t target) exit() int32  { return int32(^t) }

// A shape is a trie whose exits are only numbered.
type shape struct {
	root  []span
	nodes []target // the others, each after those that it leads to
}

// A transition is one on a class of runes.
type transition struct {
	class dfamin.Symbol
	to    dfamin.State
}

// A trie is the number of a shape, and then the state of each of its exits. It is one slice, to
// be hashed.
type trie []int32

func (t trie) shape() int32              { return t[0] }
func (t trie) exit(i int32) dfamin.State { return dfamin.State(t[1+i]) }

// shapes numbers the shapes of a DFA's states. The zero value has none.
type shapes struct {
	all   []shape
	known hashing.Slices[[]uint64, uint64] // the classes, each with its exit
	nodes hashing.Slices[[]span, span]     // the rows of all shapes' nodes

	// For the row at hand.
	key    []uint64
	trie   trie
	exitOf []int32 // by state: 1 + its exit, or 0
}

// trieOf returns the trie of a state's transitions, which is valid until the next call.
func (s *shapes) trieOf(j *work.Job, row []transition, classes *runeClasses) trie {
	s.key = s.key[:0]
	s.trie = append(s.trie[:0], 0) // for the shape
	for _, t := range row {
		if missing := int(t.to) + 1 - len(s.exitOf); missing > 0 {
			s.exitOf = append(s.exitOf, make([]int32, missing)...)
		}
		if s.exitOf[t.to] == 0 {
			s.exitOf[t.to] = int32(len(s.trie))
			s.trie = append(s.trie, int32(t.to))
		}
		s.key = append(s.key, arrays.Pack(t.class, s.exitOf[t.to]-1))
	}
	id, fresh := s.known.Intern(j, s.key)
	if fresh {
		var runes []runeSpan
		for _, t := range row {
			to := exitTarget(s.exitOf[t.to] - 1)
			for _, r := range classes.ranges[t.class] {
				runes = append(runes, runeSpan{rune(r.Lo), rune(r.Hi), to})
			}
		}
		s.all = append(s.all, newShape(j, runes, &s.nodes))
	}
	for _, to := range s.trie[1:] {
		s.exitOf[to] = 0
	}
	s.trie[0] = int32(id)
	return s.trie
}

// A runeSpan is a range of runes that lead to one exit.
type runeSpan struct {
	first, last rune
	to          target
}

// A shapeBuilder works out one shape.
type shapeBuilder struct {
	j     *work.Job
	runes []runeSpan // ascending
	nodes *hashing.Slices[[]span, span]
	used  []target // the nodes that the shape has
}

// newShape returns the shape of some runes, which may come in any order. It leaves out ASCII.
func newShape(j *work.Job, runes []runeSpan, nodes *hashing.Slices[[]span, span]) shape {
	j.Spend(1 + stepsPerRuneSpan*len(runes))
	slices.SortFunc(runes, func(a, b runeSpan) int { return cmp.Compare(a.first, b.first) })
	b := shapeBuilder{j: j, runes: runes, nodes: nodes}
	var root []span
	for _, l := range leadLevels {
		root = b.appendBranches(root, l, 0)
	}
	slices.Sort(b.used) // a node is numbered after those that it leads to
	return shape{root, slices.Compact(b.used)}
}

// appendBranches appends the transitions on the bytes of a level, whose first block begins with
// the rune base. It calls itself at most three deep.
func (b *shapeBuilder) appendBranches(row []span, l level, base rune) []span {
	at, _ := slices.BinarySearchFunc(b.runes, base, func(r runeSpan, base rune) int { return cmp.Compare(r.last, base) })
	begin := len(row)
	// The blocks before this one are done, and so are the runes before b.runes[at].
	block := rune(0)
	for block < l.blocks && at < len(b.runes) {
		blockStart := base + block*l.blockSize
		r := b.runes[at]
		if r.last < max(blockStart, l.lowest) {
			at++
			continue
		}
		r.first = max(r.first, l.lowest)
		if empty := (r.first - blockStart) / l.blockSize; empty > 0 {
			block += empty
			continue
		}

		// The blocks that lie wholly within r all have one target.
		n := rune(1)
		if r.first <= blockStart {
			whole := (r.last + 1 - blockStart) / l.blockSize
			n = min(max(1, whole), l.blocks-block)
		}
		to := r.to
		if l.blockSize > 1 {
			// The node's row borrows the memory after this one.
			both := b.appendBranches(row, l.next(), blockStart)
			node, _ := b.nodes.Intern(b.j, both[len(row):])
			row = both[:len(row)]
			to = target(node)
			b.used = append(b.used, to)
		}

		first := l.firstByte + block
		last := first + n - 1
		if i := len(row) - 1; i >= begin && row[i].target() == to && row[i].last()+1 == first {
			row[i] = spanOf(row[i].first(), last, to)
		} else {
			row = append(row, spanOf(first, last, to))
		}
		block += n
	}
	return row
}
