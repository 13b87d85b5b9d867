package regex

import (
	"context"
	"encoding/binary"
	"regexp/syntax"
	"slices"
	"unicode"

	"github.com/dfamin/dfamin"
)

// A runeSet is a list of disjoint ranges: lowest, highest, lowest, highest, ….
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

// runeClasses divides the runes into classes that no pattern tells apart. The
// classes are the symbols of the DFA until it is encoded.
type runeClasses struct {
	starts []rune          // the runes from starts[i] to just before starts[i+1] …
	class  []dfamin.Symbol // … are in class[i], or in none if it is noClass

	sample []rune            // by class: its first rune
	of     [][]dfamin.Symbol // by label: the classes that make up the set
}

// Surrogates are in no class, since no input has them.
const (
	noClass                       dfamin.Symbol = -1
	firstSurrogate, lastSurrogate rune          = 0xD800, 0xDFFF
)

func classify(ctx context.Context, sets []runeSet, enc encoding, lim limits) (*runeClasses, error) {
	c := &runeClasses{starts: []rune{0, firstSurrogate, lastSurrogate + 1, enc.lastRune + 1}}
	for _, set := range sets {
		for ; len(set) > 0; set = set[2:] {
			c.starts = append(c.starts, set[0], set[1]+1)
		}
	}
	slices.Sort(c.starts)
	c.starts = slices.Compact(c.starts)
	c.starts = c.starts[:c.find(enc.lastRune+1)+1]

	// Each set splits each class into the part inside it and the part outside.
	colour, colours := make([]int, len(c.starts)-1), 0
	for _, set := range sets {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		inside := map[int]int{}
		c.each(set, func(i int) {
			if inside[colour[i]] == 0 {
				colours++
				inside[colour[i]] = colours
			}
			colour[i] = inside[colour[i]]
		})
	}
	number := map[int]dfamin.Symbol{}
	for i, k := range colour {
		if firstSurrogate <= c.starts[i] && c.starts[i] <= lastSurrogate {
			c.class = append(c.class, noClass)
			continue
		}
		if _, seen := number[k]; !seen {
			number[k], c.sample = dfamin.Symbol(len(c.sample)), append(c.sample, c.starts[i])
		}
		c.class = append(c.class, number[k])
	}

	c.of = make([][]dfamin.Symbol, len(sets))
	moves := int64(0) // each set is read at least once
	for s, set := range sets {
		c.each(set, func(i int) {
			if class := c.class[i]; class != noClass && c.sample[class] == c.starts[i] { // once for each class
				c.of[s] = append(c.of[s], class)
			}
		})
		if moves += int64(len(c.of[s])); moves > lim.moves {
			return nil, lim.exceeded("the NFA", dfamin.ResourceMemory)
		} else if err := ctx.Err(); err != nil {
			return nil, err
		}
	}
	return c, nil
}

// each calls visit with the index of each range that makes up the set.
func (c *runeClasses) each(set runeSet, visit func(int)) {
	for ; len(set) > 0; set = set[2:] {
		for i := c.find(set[0]); i < len(c.starts)-1 && c.starts[i] <= set[1]; i++ {
			visit(i)
		}
	}
}

// find returns the index of the range that holds r.
func (c *runeClasses) find(r rune) int {
	i, _ := slices.BinarySearch(c.starts, r+1)
	return i - 1
}
