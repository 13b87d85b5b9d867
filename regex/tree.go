package regex

import (
	"math"
	"regexp/syntax"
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

// assertionLeaf returns a leaf that matches the empty text, where the assertions hold.
func assertionLeaf(asserts syntax.EmptyOp) *tree {
	return &tree{label: assertionLabel(asserts), size: 1, length: 1, asserts: asserts}
}

func markerLeaf(m marker) *tree {
	return &tree{label: firstMarkerLabel - label(m), size: 1, length: 1, marked: true}
}

// join returns the sequence of some trees, or the choice among them.
func join(op op, subs []*tree) *tree {
	t := &tree{op: op, subs: subs}
	for _, sub := range subs {
		t.size = min(t.size+sub.size, huge)
		t.asserts |= sub.asserts
		t.marked = t.marked || sub.marked
		if op == sequence {
			t.length = min(t.length+sub.length, huge)
		} else {
			t.length = max(t.length, sub.length)
		}
	}
	return t
}

// repeated returns sub{c.min,c.max}.
func repeated(sub *tree, c count) *tree {
	if c.max == 0 || sub.op == leaf && sub.label == epsilon {
		return assertionLeaf(0)
	}
	if sub.op == repeat && isOneRepeat(sub.count, c) {
		c = count{times(c.min, sub.min), times(c.max, sub.max)}
		sub = sub.subs[0]
	}
	copies := max(c.min, c.max, 1)
	return &tree{
		op:      repeat,
		subs:    []*tree{sub},
		count:   c,
		size:    times(copies, sub.size),
		length:  times(copies, sub.length),
		asserts: sub.asserts,
		marked:  sub.marked,
	}
}

// mergeRepeats joins neighbouring repeats of one leaf, as Pattern writes them for a high count.
// Apart they are ambiguous, and make large subsets.
func mergeRepeats(parts []*tree) []*tree {
	merged := make([]*tree, 0, len(parts))
	for _, t := range parts {
		last := len(merged) - 1
		if last >= 0 && t.op == repeat && merged[last].op == repeat && t.subs[0] == merged[last].subs[0] {
			merged[last] = repeated(t.subs[0], t.count.plus(merged[last].count))
		} else {
			merged = append(merged, t)
		}
	}
	return merged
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

// parts returns the trees of a sequence. Any other tree is its own only part.
func (t *tree) parts() []*tree {
	if t.op == sequence {
		return t.subs
	}
	return []*tree{t}
}

func (t *tree) isStar() bool { return t.op == repeat && t.count == count{0, unbounded} }
