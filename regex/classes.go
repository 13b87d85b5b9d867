package regex

import (
	"encoding/binary"
	"regexp/syntax"
	"slices"
	"unicode"
	"unicode/utf8"

	"github.com/dfamin/dfamin"
	"github.com/dfamin/dfamin/internal/intervals"
	"github.com/dfamin/dfamin/internal/work"
)

// A runeSet is a list of disjoint ranges, ascending: lowest, highest, lowest, highest, ….
type runeSet []rune

// runesOf returns the runes that re matches, if it is an expression for a single rune.
func runesOf(re *syntax.Regexp) (set runeSet, ok bool) {
	switch re.Op {
	case syntax.OpLiteral:
		return literal(re.Rune[0], re.Flags), len(re.Rune) == 1
	case syntax.OpCharClass, syntax.OpNoMatch:
		return re.Rune, true
	case syntax.OpAnyCharNotNL:
		return runeSet{0, '\n' - 1, '\n' + 1, unicode.MaxRune}, true
	case syntax.OpAnyChar:
		return runeSet{0, unicode.MaxRune}, true
	}
	return nil, false
}

// literal returns the runes that r matches under the flags.
func literal(r rune, flags syntax.Flags) runeSet {
	set := runeSet{r, r}
	if flags&syntax.FoldCase != 0 {
		for f := unicode.SimpleFold(r); f != r; f = unicode.SimpleFold(f) {
			set = append(set, f, f)
		}
		slices.Sort(set)
	}
	return set
}

// within returns the part of the set from first to last.
func (set runeSet) within(first, last rune) (part runeSet) {
	for ; len(set) > 0; set = set[2:] {
		if lowest, highest := max(set[0], first), min(set[1], last); lowest <= highest {
			part = append(part, lowest, highest)
		}
	}
	return part
}

// runeSets numbers the different sets in the patterns. The zero value has none.
type runeSets struct {
	all    []runeSet // by label
	leaves map[string]*tree
	key    []byte
}

// leaf returns the tree that reads a rune of the set.
func (s *runeSets) leaf(set runeSet) *tree {
	s.key = s.key[:0]
	for _, r := range set {
		s.key = binary.LittleEndian.AppendUint32(s.key, uint32(r))
	}
	t := s.leaves[string(s.key)]
	if t == nil {
		if s.leaves == nil {
			s.leaves = map[string]*tree{}
		}
		t = &tree{label: label(len(s.all)), size: 1, length: 1}
		s.leaves[string(s.key)], s.all = t, append(s.all, slices.Clone(set))
	}
	return t
}

// runeClasses divides the runes into classes that no pattern tells apart, numbered in the
// order of their lowest runes. They are the symbols of the automata until the end.
type runeClasses struct {
	ranges [][]dfamin.Range  // by class, ascending
	of     [][]dfamin.Symbol // by label: the classes that make up the set
}

// Surrogates are in no class, since no input has them.
const firstSurrogate, lastSurrogate rune = 0xD800, 0xDFFF

// classify returns the classes of the runes up to last.
func classify(j *work.Job, sets []runeSet, last rune, lim limits) *runeClasses {
	for i, set := range sets {
		if len(set) > 0 && set[len(set)-1] >= min(firstSurrogate, last) {
			sets[i] = append(set.within(0, min(firstSurrogate-1, last)), set.within(lastSurrogate+1, last)...)
		}
	}
	split, ok := intervals.Split[dfamin.Symbol](j, sets, lim.moves) // each set is read at least once
	if !ok {
		work.Abort(lim.exceeded("the NFA", dfamin.ResourceMemory))
	}
	c := &runeClasses{make([][]dfamin.Range, 0, len(split.Pieces)), split.Of}
	firsts := make([]dfamin.Range, len(split.Pieces)) // most classes have one range
	for i, p := range split.Pieces {
		if int(p.Class) == len(c.ranges) {
			c.ranges = append(c.ranges, firsts[i:i:i+1])
		}
		c.ranges[p.Class] = append(c.ranges[p.Class], dfamin.Range{Lo: p.Lo, Hi: p.Hi})
	}
	return c
}

// sample returns a rune of a class.
func (c *runeClasses) sample(class dfamin.Symbol) rune { return rune(c.ranges[class][0].Lo) }

// hasLong reports whether a class has a rune of several bytes.
func (c *runeClasses) hasLong(class dfamin.Symbol) bool {
	return c.ranges[class][len(c.ranges[class])-1].Hi >= utf8.RuneSelf
}

// ascii returns the ASCII runes of each class, or nil where there are none.
func (c *runeClasses) ascii() [][]dfamin.Range {
	parts := slices.Clone(c.ranges)
	for class, ranges := range parts {
		if !c.hasLong(dfamin.Symbol(class)) {
			continue
		}
		parts[class] = nil
		for _, r := range ranges {
			if r.Lo < utf8.RuneSelf {
				parts[class] = append(parts[class], dfamin.Range{Lo: r.Lo, Hi: min(r.Hi, utf8.RuneSelf-1)})
			}
		}
	}
	return parts
}
