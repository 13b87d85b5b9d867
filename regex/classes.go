package regex

import (
	"context"
	"encoding/binary"
	"regexp/syntax"
	"slices"
	"unicode"

	"github.com/dfamin/dfamin"
)

// runeClasses divides the runes into classes that no pattern tells apart. The
// classes are the symbols of the DFA until it is encoded.
type runeClasses struct {
	starts []rune          // the runes from starts[i] to just before starts[i+1] …
	class  []dfamin.Symbol // … are in class[i]
	sample []rune          // by class: its first rune

	read map[*syntax.Inst][]dfamin.Symbol // the classes that each instruction reads
}

// A runeSet is a list of ranges: lowest, highest, lowest, highest, ….
type runeSet []rune

// What the assertions tell apart.
var (
	newlines  = runeSet{'\n', '\n'}
	wordRunes = runeSet{'0', '9', 'A', 'Z', '_', '_', 'a', 'z'}
)

// runesOf returns the runes that an instruction reads.
func runesOf(inst *syntax.Inst) runeSet {
	if len(inst.Rune) != 1 {
		return inst.Rune
	}
	first := inst.Rune[0]
	set := runeSet{first, first}
	if syntax.Flags(inst.Arg)&syntax.FoldCase != 0 {
		for r := unicode.SimpleFold(first); r != first; r = unicode.SimpleFold(r) {
			set = append(set, r, r)
		}
	}
	return set
}

func classify(ctx context.Context, programs []*syntax.Prog) (*runeClasses, error) {
	// A counted repeat has the same set many times over.
	sets, readers := []runeSet{newlines, wordRunes}, [][]*syntax.Inst{nil, nil}
	known := map[string]int{}
	var key []byte
	for _, program := range programs {
		for pc := range program.Inst {
			if err := ctx.Err(); err != nil {
				return nil, err
			}
			inst := &program.Inst[pc]
			set := runesOf(inst)
			key = key[:0]
			for _, r := range set {
				key = binary.LittleEndian.AppendUint32(key, uint32(r))
			}
			i, seen := known[string(key)]
			if !seen {
				i = len(sets)
				known[string(key)], sets, readers = i, append(sets, set), append(readers, nil)
			}
			readers[i] = append(readers[i], inst)
		}
	}

	c := &runeClasses{starts: []rune{0, unicode.MaxRune + 1}, read: map[*syntax.Inst][]dfamin.Symbol{}}
	for _, set := range sets {
		for i := 0; i < len(set); i += 2 {
			c.starts = append(c.starts, set[i], set[i+1]+1)
		}
	}
	slices.Sort(c.starts)
	c.starts = slices.Compact(c.starts)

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
		if _, seen := number[k]; !seen {
			number[k], c.sample = dfamin.Symbol(len(c.sample)), append(c.sample, c.starts[i])
		}
		c.class = append(c.class, number[k])
	}

	for s, set := range sets {
		var classes []dfamin.Symbol
		c.each(set, func(i int) {
			if c.sample[c.class[i]] == c.starts[i] { // once for each class
				classes = append(classes, c.class[i])
			}
		})
		for _, inst := range readers[s] {
			c.read[inst] = classes
		}
	}
	return c, nil
}

// each calls visit with the index of each range that makes up the set.
func (c *runeClasses) each(set runeSet, visit func(int)) {
	for ; len(set) > 0; set = set[2:] {
		for i := c.find(set[0]); c.starts[i] <= set[1]; i++ {
			visit(i)
		}
	}
}

// find returns the index of the range that holds r.
func (c *runeClasses) find(r rune) int {
	i, _ := slices.BinarySearch(c.starts, r+1)
	return i - 1
}
