package regex

import (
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
		return literal(nil, re.Rune[0], re.Flags), len(re.Rune) == 1
	case syntax.OpCharClass, syntax.OpNoMatch:
		return re.Rune, true
	case syntax.OpAnyCharNotNL:
		return runeSet{0, '\n' - 1, '\n' + 1, unicode.MaxRune}, true
	case syntax.OpAnyChar:
		return runeSet{0, unicode.MaxRune}, true
	}
	return nil, false
}

// literal returns the runes that r matches under the flags, in the memory of an empty set.
func literal(set runeSet, r rune, flags syntax.Flags) runeSet {
	set = append(set, r, r)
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
	for i := 0; i < len(set); i += 2 {
		lowest := max(set[i], first)
		highest := min(set[i+1], last)
		if lowest <= highest {
			part = append(part, lowest, highest)
		}
	}
	return part
}

// without returns the runes of the set that are not in another.
func (set runeSet) without(other runeSet) (rest runeSet) {
	for lo, hi := range intervals.Pairs(set) {
		for len(other) > 0 && other[0] <= hi {
			if other[0] > lo {
				rest = append(rest, lo, other[0]-1)
			}
			lo = max(lo, other[1]+1)
			if other[1] > hi {
				break
			}
			other = other[2:]
		}
		if lo <= hi {
			rest = append(rest, lo, hi)
		}
	}
	return rest
}

// meets reports whether two sets have a rune in common.
func (set runeSet) meets(other runeSet) bool {
	for len(set) > 0 && len(other) > 0 {
		if other[0] < set[0] {
			set, other = other, set
		}
		if other[0] <= set[1] {
			return true
		}
		set = set[2:]
	}
	return false
}

// runeClasses divides the runes into classes that no pattern tells apart, numbered in the
// order of their lowest runes. They are the symbols of the automata until the end.
type runeClasses struct {
	ranges    [][]dfamin.Range  // by class, ascending
	of        [][]dfamin.Symbol // by label: the classes that make up the set
	multibyte bool              // whether some rune takes several bytes in UTF-8
}

// Surrogates are in no class, since no input has them.
const firstSurrogate, lastSurrogate rune = 0xD800, 0xDFFF

var surrogates = runeSet{firstSurrogate, lastSurrogate}

// classify returns the classes of the runes up to last.
func classify(j *work.Job, sets []runeSet, last rune, lim limits) *runeClasses {
	for i, set := range sets {
		if len(set) > 0 && set[len(set)-1] >= min(firstSurrogate, last) {
			below := set.within(0, min(firstSurrogate-1, last))
			above := set.within(lastSurrogate+1, last)
			sets[i] = append(below, above...)
		}
	}
	split, ok := intervals.Split[dfamin.Symbol](j, sets, lim.nfaTransitions) // each set is read at least once
	if !ok {
		work.Abort(lim.exceeded("the NFA", dfamin.ResourceMemory))
	}
	c := &runeClasses{ranges: make([][]dfamin.Range, 0, len(split.Pieces)), of: split.Of}
	const usual = 2 // most classes have one range or two, and then need no memory of their own
	spare := make([]dfamin.Range, usual*len(split.Pieces))
	for _, p := range split.Pieces {
		if int(p.Class) == len(c.ranges) {
			c.ranges = append(c.ranges, spare[:0:usual])
			spare = spare[usual:]
		}
		if p.Hi >= utf8.RuneSelf {
			c.multibyte = true
		}
		c.ranges[p.Class] = append(c.ranges[p.Class], dfamin.Range{Lo: p.Lo, Hi: p.Hi})
	}
	return c
}

// symbolOf returns the symbol of a marker. Those come after the classes.
func (c *runeClasses) symbolOf(m marker) dfamin.Symbol {
	return dfamin.Symbol(len(c.ranges)) + dfamin.Symbol(m)
}

// sample returns a rune of a class.
func (c *runeClasses) sample(class dfamin.Symbol) rune { return rune(c.ranges[class][0].Lo) }

// hasMultibyte reports whether a class has a rune of several bytes.
func (c *runeClasses) hasMultibyte(class dfamin.Symbol) bool {
	ranges := c.ranges[class]
	return ranges[len(ranges)-1].Hi >= utf8.RuneSelf
}

// ascii returns the ASCII runes of the classes that have any, which come first.
func (c *runeClasses) ascii() [][]dfamin.Range {
	parts := make([][]dfamin.Range, 0, len(c.ranges))
	for _, ranges := range c.ranges {
		n := 0 // the ranges that begin in ASCII
		for n < len(ranges) && ranges[n].Lo < utf8.RuneSelf {
			n++
		}
		if n == 0 {
			break
		}
		ranges = ranges[:n]
		if ranges[n-1].Hi >= utf8.RuneSelf {
			ranges = slices.Clone(ranges)
			ranges[n-1].Hi = unicode.MaxASCII
		}
		parts = append(parts, ranges)
	}
	return parts
}
