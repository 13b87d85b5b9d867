package regex

import (
	"regexp/syntax"
	"slices"
	"unicode/utf8"

	"github.com/dfamin/dfamin/internal/arrays"
	"github.com/dfamin/dfamin/internal/hashing"
	"github.com/dfamin/dfamin/internal/work"
)

// A vocabulary has the leaves of some patterns: one for each different set of runes, and one for each
// different lookaround. The zero value has none.
type vocabulary struct {
	sets   hashing.Slices[runeSet, rune] // by label
	leaves []*tree                       // by label
	spare  []tree                        // memory for more of them

	// 1 + the label of each ASCII character, or 0 if it has none yet.
	exact, folded [utf8.RuneSelf]label

	atoms       map[spelling]*tree // the classes and escapes that have been read
	markers     map[spelling]*tree // and the lookarounds
	lookarounds []lookaround       // by marker; each comes after those inside it

	scratch [8]rune // memory for the set of a literal, which has up to four cases, or of a small class
}

// A spelling is a piece of a pattern, and the flags that hold there.
type spelling struct {
	text  string
	flags syntax.Flags
}

// leaf returns the tree that reads a rune of the set.
func (v *vocabulary) leaf(j *work.Job, set runeSet) *tree {
	id, fresh := v.sets.Intern(j, set)
	if fresh {
		if len(v.spare) == 0 {
			const firstBatch = 8 // each later one doubles the number of leaves
			v.spare = make([]tree, firstBatch+id)
			v.leaves = slices.Grow(v.leaves, len(v.spare))
		}
		v.spare[0] = tree{label: label(id), size: 1, length: 1}
		v.leaves = append(v.leaves, &v.spare[0])
		v.spare = v.spare[1:]
	}
	return v.leaves[id]
}

// letter is leaf for a literal rune. Patterns consist mostly of those.
func (v *vocabulary) letter(j *work.Job, r rune, flags syntax.Flags) *tree {
	if r >= utf8.RuneSelf {
		return v.leaf(j, literal(v.scratch[:0], r, flags))
	}
	known := &v.exact[r]
	if flags&syntax.FoldCase != 0 {
		known = &v.folded[r]
	}
	if *known == 0 {
		*known = 1 + v.leaf(j, literal(v.scratch[:0], r, flags)).label
	}
	return v.leaves[*known-1]
}

// markerFor returns the leaf that stands for a lookaround, and for all that are spelled like it.
func (v *vocabulary) markerFor(s spelling, l lookaround, body *tree) *tree {
	if v.markers == nil {
		v.markers = map[spelling]*tree{}
	}
	if v.markers[s] == nil {
		v.markers[s] = markerLeaf(firstLookaround + marker(len(v.lookarounds)))
		v.lookarounds = append(v.lookarounds, l)
	}
	m, _ := v.markers[s].label.marker()
	v.lookarounds[m-firstLookaround].body = body // the latest, in which equal parts may be shared
	return v.markers[s]
}

// setsInUse returns, by label, the sets that some trees and the lookarounds tell apart. It leaves the
// others empty, such as those of a and b once a|b has become [ab].
func (v *vocabulary) setsInUse(j *work.Job, trees []*tree) []runeSet {
	stack := slices.Clone(trees)
	for _, l := range v.lookarounds {
		stack = append(stack, l.body)
	}
	sets := make([]runeSet, len(v.leaves))
	asserts := syntax.EmptyOp(0)
	for len(stack) > 0 {
		j.Spend(1)
		t := arrays.Pop(&stack)
		stack = append(stack, t.subs...)
		asserts |= t.asserts
		if t.op == leaf && t.label.readsRune() && sets[t.label] == nil {
			sets[t.label] = v.sets.Keys.At(int(t.label))
		}
	}
	if asserts&lineAssertions != 0 {
		sets = append(sets, newlines)
	}
	if asserts&wordAssertions != 0 {
		sets = append(sets, wordRunes)
	}
	return sets
}
