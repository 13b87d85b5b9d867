package label

import (
	"cmp"
	"strconv"
	"strings"

	"github.com/dfamin/dfamin"
)

// This file has the notation of labels in pictures: "a, c, 0-9" for a list of
// symbols, and "in/out" for a pair. A name that would be taken for notation is
// written as a Go string literal.

// maxRun is the most symbols that one run such as "a-z" stands for: all bytes.
const maxRun = 256

// Quote returns name as Cut reads it back, given the separators in use.
func Quote(name, separators string) string {
	if name == "" || name[0] == '"' || name != strings.TrimSpace(name) || strings.ContainsAny(name, separators) ||
		strings.ContainsFunc(name, func(c rune) bool { return !strconv.IsPrint(c) }) {
		return strconv.Quote(name)
	}
	return name
}

// QuoteSymbol is Quote for one side of a label, where ε and runs are notation too.
func QuoteSymbol(name, separators string) string {
	if name == "" {
		return "ε"
	}
	if IsEpsilon(name) || expandRun(name) != nil {
		return strconv.Quote(name)
	}
	return Quote(name, separators)
}

// An Item is a name in a label. If it was quoted, it is never notation.
type Item struct {
	Name   string
	Quoted bool
}

// Cut returns the item before the first separator, without the spaces around it,
// and the text after that separator.
func Cut(text, separators string) (first Item, rest string, found bool) {
	const spaces = " \t"
	text = strings.TrimLeft(text, spaces)
	if strings.HasPrefix(text, `"`) {
		if literal, err := strconv.QuotedPrefix(text); err == nil {
			name, _ := strconv.Unquote(literal)
			after := strings.TrimLeft(text[len(literal):], spaces)
			if name = strings.ToValidUTF8(name, "\uFFFD"); after == "" {
				return Item{name, true}, "", false
			} else if strings.ContainsAny(after[:1], separators) {
				return Item{name, true}, after[1:], true
			}
		}
	}
	if i := strings.IndexAny(text, separators); i >= 0 {
		text, rest, found = text[:i], text[i+1:], true
	}
	return Item{Name: strings.TrimRight(text, spaces)}, rest, found
}

// Only returns the whole text as one item.
func Only(text string) Item {
	it, _, _ := Cut(text, "")
	return it
}

// SplitList returns the items of a list. Commas and line breaks separate them. A text of
// nothing but separators and spaces is one item.
func SplitList(text string) *Set {
	if strings.Trim(text, ",\n \t") == "" {
		return &Set{terms: []term{{Item: Item{cmp.Or(strings.TrimSpace(text), text), true}}}}
	}
	s := new(Set)
	for more := true; more; {
		var it Item
		if it, text, more = Cut(text, ",\n"); it != (Item{}) {
			s.terms = append(s.terms, term{Item: it})
		}
	}
	return s
}

// IsRun reports whether text has the form of a run, such as "0-9".
func IsRun(text string) bool { return expandRun(text) != nil }

// expandRun returns the names that text stands for if it is a run, or else nil.
func expandRun(text string) []Item {
	from, to, found := strings.Cut(text, "-")
	if !found {
		return nil
	}
	for _, s := range AllSeries {
		low, isLow := s.Number(from)
		high, isHigh := s.Number(to)
		if isLow && isHigh && low < high && high-low < maxRun {
			run := make([]Item, high-low+1)
			for i := range run {
				run[i] = Item{s.Name(low + dfamin.Symbol(i)), true}
			}
			return run
		}
	}
	return nil
}

// FoldRuns returns the items of a list of names, with three or more that follow
// each other in a series folded into a run.
func FoldRuns(names []string) []string {
	canEnd := func(name string) bool { return name != "-" && QuoteSymbol(name, ",") == name }
	var items []string
	for len(names) > 0 {
		n := 1 // the length of the longest run that starts here
		for _, s := range AllSeries {
			low, ok := s.Number(names[0])
			if !ok || !canEnd(names[0]) {
				continue
			}
			for i := 1; i < min(len(names), maxRun); i++ {
				if next, ok := s.Number(names[i]); !ok || next != low+dfamin.Symbol(i) {
					break
				}
				if i >= max(2, n) && canEnd(names[i]) {
					n = i + 1
				}
			}
		}
		if n == 1 {
			items = append(items, QuoteSymbol(names[0], ","))
		} else {
			items = append(items, names[0]+"-"+names[n-1])
		}
		names = names[n:]
	}
	return items
}

// NameOf returns the name of an item, or "" if it is a spelling of epsilon.
func NameOf(it Item) string {
	if !it.Quoted && IsEpsilon(it.Name) {
		return ""
	}
	return it.Name
}
