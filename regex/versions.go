package regex

import (
	"fmt"
	"regexp/syntax"
	"slices"
	"strings"
	"unicode"

	"github.com/dfamin/dfamin/internal/intervals"
)

// The versions of Go that go.mod allows read some patterns differently. This file has what keeps
// those differences out of both the DFAs and the patterns of this package.

// isDisputed reports whether some version of Go refuses a Unicode class that package unicode has, or
// reads it otherwise. Go 1.24 lacks Cn and LC, and leaves Cn out of C. Go 1.26 finds no name with an
// underscore or a second capital, such as Old_Italic and SignWriting.
func isDisputed(name string) bool {
	isNotLower := func(r rune) bool { return r < 'a' || r > 'z' }
	return name == "C" || name == "Cn" || len(name) > 1 && strings.ContainsFunc(name[1:], isNotLower)
}

// disputedClass returns the set of an escape such as \p{Old_Italic}, if its name is disputed.
func disputedClass(escape string, fold bool) (set runeSet, ok bool) {
	negated := escape[1] == 'P'
	name := escape[len(`\p`):]
	if inside, ok := strings.CutPrefix(name, "{"); ok && strings.HasSuffix(inside, "}") {
		name = strings.TrimSuffix(inside, "}")
	}
	if after, ok := strings.CutPrefix(name, "^"); ok {
		name = after
		negated = !negated
	}
	if !isDisputed(name) {
		return nil, false
	}
	tables := []*unicode.RangeTable{unicode.Scripts[name]}
	switch name {
	case "Cn":
		tables = []*unicode.RangeTable{unicode.Cc, unicode.Cf, unicode.Co, unicode.Cs, unicode.L, unicode.M, unicode.N, unicode.P, unicode.S, unicode.Z}
		negated = !negated
	case "C":
		tables = []*unicode.RangeTable{unicode.L, unicode.M, unicode.N, unicode.P, unicode.S, unicode.Z}
		negated = !negated
	}
	if tables[0] == nil {
		return nil, false
	}
	if fold && unicode.FoldScript[name] != nil {
		tables = append(tables, unicode.FoldScript[name])
	}
	set = setOfTables(tables)
	if negated {
		set = runeSet{0, unicode.MaxRune}.without(set)
	}
	return set, true
}

func setOfTables(tables []*unicode.RangeTable) runeSet {
	var sets []runeSet
	add := func(lo, hi, stride rune) {
		if stride == 1 {
			sets = append(sets, runeSet{lo, hi})
			return
		}
		for r := lo; r <= hi; r += stride {
			sets = append(sets, runeSet{r, r})
		}
	}
	for _, table := range tables {
		for _, r := range table.R16 {
			add(rune(r.Lo), rune(r.Hi), rune(r.Stride))
		}
		for _, r := range table.R32 {
			add(rune(r.Lo), rune(r.Hi), rune(r.Stride))
		}
	}
	return intervals.UnionOf(sets)
}

// Go 1.24 takes A and [Aa] for the same when they begin neighbouring branches of a choice, and factors
// one of them out (golang/go#59007). It does not look into a capturing group, so ([Aa]) is safe.

// forGo124 returns a pattern, with such groups if Go 1.24 would misread it without them.
//
// Which branches are neighbours shows only in the tree of package regexp/syntax. So that reads a
// copy, in which each A is replaced by a stand-in that has no other case.
func (w *writer) forGo124(pattern string) string {
	pairs := map[string]bool{}    // the classes such as [Aa]
	standIns := map[string]bool{} // the letters such as A
	respellAtoms(pattern, func(atom string) string {
		const longestPair = len(`[\x{10000}\x{10000}]`)
		if _, known := pairs[atom]; !known && atom[0] == '[' && len(atom) <= longestPair {
			re, err := syntax.Parse(atom, syntax.Perl)
			pairs[atom] = err == nil && re.Op == syntax.OpLiteral && re.Flags&syntax.FoldCase != 0
			if pairs[atom] {
				standIns[w.character(re.Rune[0])] = true
			}
		}
		return ""
	})
	if len(standIns) == 0 {
		return pattern
	}
	probe := respellAtoms(pattern, func(atom string) string {
		if !standIns[atom] {
			return atom
		}
		re, _ := syntax.Parse(atom, syntax.Perl)
		return fmt.Sprintf(`\x{%X}`, firstStandIn+re.Rune[0])
	})
	if re, err := parseText(w.j, probe, 0); err == nil && !hasConfusableBranches(re) {
		return pattern
	}
	return respellAtoms(pattern, func(atom string) string {
		if pairs[atom] {
			return "(" + atom + ")"
		}
		return atom
	})
}

// The stand-ins are in the private planes, which have room for all letters with two cases.
const firstStandIn, lastStandIn = 0xF0000, 0x10FFFC

// respellAtoms returns a pattern with each atom replaced. It takes the characters of operators for atoms too.
func respellAtoms(pattern string, respell func(atom string) string) string {
	var out strings.Builder
	for pattern != "" {
		s := atomScanner{text: pattern}
		s.atom()
		out.WriteString(respell(pattern[:s.n]))
		pattern = pattern[s.n:]
	}
	return out.String()
}

// hasConfusableBranches reports whether some choice has neighbours that begin with a pair of cases and
// with its stand-in. If those were whole branches, they have become one class.
func hasConfusableBranches(root *syntax.Regexp) bool {
	for stack := []*syntax.Regexp{root}; len(stack) > 0; {
		re := stack[len(stack)-1]
		stack = append(stack[:len(stack)-1], re.Sub...)
		for i := 1; re.Op == syntax.OpAlternate && i < len(re.Sub); i++ {
			a, b := firstPart(re.Sub[i-1]), firstPart(re.Sub[i])
			if isStandInFor(a, b) || isStandInFor(b, a) {
				return true
			}
		}
		isMerged := func(end rune) bool {
			return firstStandIn < end && end <= lastStandIn && intervals.Contains(re.Rune, end-firstStandIn)
		}
		if re.Op == syntax.OpCharClass && slices.ContainsFunc(re.Rune, isMerged) {
			return true
		}
	}
	return false
}

func firstPart(re *syntax.Regexp) *syntax.Regexp {
	if re.Op == syntax.OpConcat {
		return re.Sub[0]
	}
	return re
}

// isStandInFor reports whether b is a pair of cases and a is its stand-in, or both are equal counts of those.
func isStandInFor(a, b *syntax.Regexp) bool {
	if a.Op == syntax.OpRepeat && b.Op == syntax.OpRepeat && a.Min == a.Max && b.Min == b.Max && a.Min == b.Min {
		a, b = a.Sub[0], b.Sub[0]
	}
	isLetter := func(re *syntax.Regexp) bool { return re.Op == syntax.OpLiteral && len(re.Rune) == 1 }
	return isLetter(a) && isLetter(b) && b.Flags&syntax.FoldCase != 0 && a.Rune[0] == firstStandIn+b.Rune[0]
}
