package regex

import (
	"cmp"
	"slices"
	"unicode/utf8"

	"github.com/dfamin/dfamin"
	"github.com/dfamin/dfamin/internal/hashing"
	"github.com/dfamin/dfamin/internal/work"
)

// In UTF-8 the first byte of a rune picks a block of 64, 64² or 64³ runes, and
// each further byte picks a 64th of what is left. So a state's transitions on
// long runes become a tree of transitions on bytes, with 64 branches at each node.
//
// The shape of the tree depends on which runes lead to one state, but not on which state
// that is. Even a large DFA has few shapes, so each is worked out once.

// forms has the sequences of two, three and four bytes.
var forms = []struct {
	firstByte, blocks rune
	size, lowest      rune // of a block; lower runes have a shorter form
}{
	{0xC0, 32, 1 << 6, 0x80},
	{0xE0, 16, 1 << 12, 0x800},
	{0xF0, 5, 1 << 18, 0x10000},
}

// A span is a range of bytes that lead to one state. It is packed, to be hashed.
type span uint64

func spanOf(first, last rune, to dfamin.State) span {
	return span(first<<8|last)<<32 | span(uint32(to))
}

func (s span) first() rune                    { return rune(s >> 40) }
func (s span) last() rune                     { return rune(uint8(s >> 32)) }
func (s span) to() dfamin.State               { return dfamin.State(s) }
func (s span) leadingTo(to dfamin.State) span { return s>>32<<32 | span(uint32(to)) }

// A shape is a tree. Its spans lead to the node with that number, or else to exit number ^to.
type shape struct {
	root  []span
	nodes []int32 // the others, each after those that it leads to
}

// A move is a transition on a class of runes.
type move struct {
	class dfamin.Symbol
	to    dfamin.State
}

// shapes numbers the shapes of a DFA's states. The zero value has none.
type shapes struct {
	all   []shape
	known hashing.Slices[[]uint64, uint64] // the classes, each with its exit
	nodes hashing.Slices[[]span, span]     // the rows of all shapes' nodes

	key    []uint64
	exitOf []int32 // by state: 1 + its exit in the row at hand, or 0
}

// classify appends the number of the shape of some moves, and then its exits.
func (s *shapes) classify(j *work.Job, out []dfamin.State, moves []move, classes *runeClasses) []dfamin.State {
	out, s.key = append(out, 0), s.key[:0]
	for _, m := range moves {
		if missing := int(m.to) + 1 - len(s.exitOf); missing > 0 {
			s.exitOf = append(s.exitOf, make([]int32, missing)...)
		}
		if s.exitOf[m.to] == 0 {
			s.exitOf[m.to], out = int32(len(out)), append(out, m.to)
		}
		s.key = append(s.key, hashing.Pack(m.class, s.exitOf[m.to]-1))
	}
	id, fresh := s.known.Intern(j, s.key)
	if fresh {
		var runes []runeSpan
		for _, m := range moves {
			for _, r := range classes.ranges[m.class] {
				runes = append(runes, runeSpan{rune(r.Lo), rune(r.Hi), ^dfamin.State(s.exitOf[m.to] - 1)})
			}
		}
		s.all = append(s.all, newShape(j, runes, &s.nodes))
	}
	for _, to := range out[1:] {
		s.exitOf[to] = 0
	}
	out[0] = dfamin.State(id)
	return out
}

// byteRuns divides the bytes from 0x80 into the longest runs that each span has whole or not
// at all.
func (s *shapes) byteRuns() (runs []dfamin.Range) {
	ends := [256]bool{255: true}
	mark := func(row []span) {
		for _, b := range row {
			ends[b.first()-1], ends[b.last()] = true, true
		}
	}
	for _, shape := range s.all {
		mark(shape.root)
	}
	for node := range s.nodes.Keys.Len() {
		mark(s.nodes.Keys.At(node))
	}
	for lo, hi := utf8.RuneSelf, utf8.RuneSelf; hi < len(ends); hi++ {
		if ends[hi] {
			runs, lo = append(runs, dfamin.Range{Lo: dfamin.Symbol(lo), Hi: dfamin.Symbol(hi)}), hi+1
		}
	}
	return runs
}

// A runeSpan is a range of runes that lead to one exit.
type runeSpan struct {
	first, last rune
	to          dfamin.State
}

// A shaper works out one shape.
type shaper struct {
	j     *work.Job
	runes []runeSpan // ascending
	nodes *hashing.Slices[[]span, span]
	used  []int32
}

// newShape returns the shape of some runes, which may come in any order. It leaves out ASCII.
func newShape(j *work.Job, runes []runeSpan, nodes *hashing.Slices[[]span, span]) shape {
	j.Spend(1 + 16*len(runes))
	slices.SortFunc(runes, func(a, b runeSpan) int { return cmp.Compare(a.first, b.first) })
	s := shaper{j: j, runes: runes, nodes: nodes}
	var root []span
	for _, form := range forms {
		root = s.branches(root, form.firstByte, form.blocks, 0, form.size, form.lowest)
	}
	slices.Sort(s.used) // a node is numbered after those that it leads to
	return shape{root, slices.Compact(s.used)}
}

// branches appends the transitions on n bytes from firstByte, which pick among as many
// blocks of size runes from base on. Runes below lowest are left out, as their forms
// would be overlong. It calls itself at most three deep.
func (s *shaper) branches(row []span, firstByte, n, base, size, lowest rune) []span {
	at, _ := slices.BinarySearchFunc(s.runes, base, func(r runeSpan, base rune) int { return cmp.Compare(r.last, base) })
	begin := len(row)
	for i := rune(0); i < n && at < len(s.runes); {
		first, r := base+i*size, s.runes[at]
		if r.first = max(r.first, lowest); r.last < max(first, lowest) {
			at++
			continue
		} else if empty := (r.first - first) / size; empty > 0 {
			i += empty
			continue
		}
		alike := rune(1)
		if r.first <= first { // so are all the blocks within r
			alike = min(max(1, (r.last+1-first)/size), n-i)
		}
		if size > 1 {
			below := s.branches(row, 0x80, 64, first, size/64, lowest)
			node, _ := s.nodes.Intern(s.j, below[len(row):])
			row, r.to, s.used = below[:len(row)], dfamin.State(node), append(s.used, int32(node))
		}
		from := firstByte + i
		if last := len(row) - 1; last >= begin && row[last].to() == r.to && row[last].last()+1 == from {
			row, from = row[:last], row[last].first()
		}
		i += alike
		row = append(row, spanOf(from, firstByte+i-1, r.to))
	}
	return row
}
