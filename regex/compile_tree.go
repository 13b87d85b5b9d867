package regex

import (
	"math"
	"regexp/syntax"
	"slices"

	"github.com/dfamin/dfamin/internal/arrays"
)

// A tree is a pattern, or a part of one, reduced to what an automaton needs.
type tree struct {
	op    op
	label label   // of a leaf
	subs  []*tree // of the others
	count         // of a repeat

	size    int64          // its parts, with the counts written out; at most huge
	length  int64          // the most of them in a row
	asserts syntax.EmptyOp // all the assertions in it, outside lookarounds
	marked  bool           // whether it has a marker
	shared  bool           // whether it stands for all the parts of the pattern that equal it

	optionals int64 // if it matches the empty text, how many optional parts that skips in a row; else 0
	inLongRow bool  // whether it is in a long row of optional parts; see markLongRow
}

type op uint8

const (
	leaf op = iota
	sequence
	choice
	repeat // also ?, * and +
)

// A label says what one step does. From 0 up, it reads a rune of the set with that
// number. Below, it reads nothing, and is the complement of the assertions that it checks;
// or further below, it is a marker.
type label int32

// epsilon reads nothing and checks nothing.
const epsilon = ^label(0)

func assertionLabel(asserts syntax.EmptyOp) label { return ^label(asserts) }

const firstMarkerLabel = ^label(math.MaxUint8 + 1)

func (l label) marker() (m marker, ok bool) {
	return marker(firstMarkerLabel - l), l <= firstMarkerLabel
}

func (l label) readsRune() bool { return l >= 0 }

// asserts returns what a label that reads no rune checks.
func (l label) asserts() syntax.EmptyOp { return syntax.EmptyOp(^l) }

// A count is the bounds of a repeat. Neither passes huge.
type count struct{ min, max int64 }

// unbounded is the max of a count that has none.
const unbounded = -1

// emptyText is the leaf that matches only the empty text.
var emptyText = &tree{label: epsilon, size: 1, length: 1, optionals: 1}

// assertionLeaf returns a leaf that matches the empty text, where the assertions hold.
func assertionLeaf(asserts syntax.EmptyOp) *tree {
	return &tree{label: assertionLabel(asserts), size: 1, length: 1, asserts: asserts, optionals: 1}
}

func markerLeaf(m marker) *tree {
	return &tree{label: firstMarkerLabel - label(m), size: 1, length: 1, marked: true}
}

// join returns the sequence of some trees, or the choice among them.
func join(op op, subs []*tree) *tree {
	switch len(subs) {
	case 0:
		return emptyText
	case 1:
		return subs[0]
	}
	t := &tree{op: op, subs: subs}
	for _, sub := range subs {
		t.size = min(t.size+sub.size, huge)
		t.asserts |= sub.asserts
		t.marked = t.marked || sub.marked
		if op == sequence {
			t.length = min(t.length+sub.length, huge)
		} else {
			t.length = max(t.length, sub.length)
			t.optionals = max(t.optionals, sub.optionals)
		}
	}
	if op == sequence {
		t.optionals = findLongRows(subs)
	}
	return t
}

// repeated returns sub{c.min,c.max}.
func repeated(sub *tree, c count) *tree {
	if c.max == 0 || sub == emptyText {
		return emptyText
	}
	if sub.op == repeat && isOneRepeat(sub.count, c) {
		c = count{times(c.min, sub.min), times(c.max, sub.max)}
		sub = sub.subs[0]
	}
	copies := max(c.min, c.max, 1)
	t := &tree{
		op:      repeat,
		subs:    []*tree{sub},
		count:   c,
		size:    times(copies, sub.size),
		length:  times(copies, sub.length),
		asserts: sub.asserts,
		marked:  sub.marked,

		optionals: times(copies, sub.optionals),
	}
	if t.optionals >= longRow {
		markLongRow(t)
	}
	if c.min == 0 {
		t.optionals = max(t.optionals, 1)
	}
	return t
}

// longRow is how many optional parts make a long row, as in b?f?a{0,2}…. The empty text leads from
// the start of a row past all of its parts, so each state's epsilon closure is as long as the row.
const longRow = 16

// findLongRows marks the long rows among the parts of a sequence, and returns the optionals of the whole.
func findLongRows(parts []*tree) (optionals int64) {
	first, unmarked := 0, 0 // of the parts in the row at hand
	for i, part := range parts {
		if part.optionals == 0 {
			first, unmarked, optionals = i+1, i+1, 0
			continue
		}
		optionals = min(optionals+part.optionals, huge)
		if optionals >= longRow {
			markLongRow(parts[unmarked : i+1]...)
			unmarked = i + 1
		}
	}
	if first > 0 {
		return 0
	}
	return optionals
}

// markLongRow marks some trees, and all in them that the empty text passes through.
func markLongRow(trees ...*tree) {
	for stack := slices.Clone(trees); len(stack) > 0; {
		t := arrays.Pop(&stack)
		if t.op != leaf && t.optionals > 0 && !t.inLongRow {
			t.inLongRow = true
			stack = append(stack, t.subs...)
		}
	}
}

// isOneRepeat reports whether a repeat of a repeat is a single one. It is, unless it skips some
// numbers, as (a{2}){1,3} does.
func isOneRepeat(inner, outer count) bool {
	if outer.min == outer.max {
		return true
	}
	if outer.min > 0 && inner.max == unbounded {
		return true
	}
	// The widest gap would be between outer.min copies and one more.
	return (outer.min+1)*inner.min <= 1+times(outer.min, inner.max)
}

// times multiplies bounds or sizes.
func times(a, b int64) int64 {
	if a == 0 || b == 0 {
		return 0
	}
	if a == unbounded || b == unbounded {
		return unbounded
	}
	return min(a*b, huge)
}

// parts returns the trees of a sequence. The empty text has none, and any other tree is its own only part.
func (t *tree) parts() []*tree {
	switch {
	case t.op == sequence:
		return t.subs
	case t == emptyText:
		return nil
	}
	return []*tree{t}
}

// branches returns the trees of a choice. Any other tree is its own only branch.
func (t *tree) branches() []*tree {
	if t.op == choice {
		return t.subs
	}
	return []*tree{t}
}

func (t *tree) isStar() bool { return t.op == repeat && t.count == count{0, unbounded} }
