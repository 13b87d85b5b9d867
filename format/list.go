package format

import (
	"cmp"
	"iter"
	"strconv"
	"strings"

	"github.com/dfamin/dfamin"
)

// This file has the notation of labels in pictures: "a, c, 0-9" for a list of
// symbols, and "in/out" for a pair. A name that would be taken for notation is
// written as a Go string literal.

// maxRun is the most symbols that one run such as "a-z" stands for: all bytes.
const maxRun = 256

// quote returns name as cut reads it back, given the separators in use.
func quote(name, separators string) string {
	if name == "" || name[0] == '"' || name != strings.TrimSpace(name) || strings.ContainsAny(name, separators) ||
		strings.ContainsFunc(name, func(c rune) bool { return !strconv.IsPrint(c) }) {
		return strconv.Quote(name)
	}
	return name
}

// quoteSymbol is quote for one side of a label, where ε and runs are notation too.
func quoteSymbol(name, separators string) string {
	if name == "" {
		return "ε"
	}
	if isEpsilon(name) || expandRun(name) != nil {
		return strconv.Quote(name)
	}
	return quote(name, separators)
}

// An item is a name in a label. If it was quoted, it is never notation.
type item struct {
	name   string
	quoted bool
}

// cut returns the item before the first separator, without the spaces around it,
// and the text after that separator.
func cut(text, separators string) (first item, rest string, found bool) {
	const spaces = " \t"
	text = strings.TrimLeft(text, spaces)
	if strings.HasPrefix(text, `"`) {
		if literal, err := strconv.QuotedPrefix(text); err == nil {
			name, _ := strconv.Unquote(literal)
			after := strings.TrimLeft(text[len(literal):], spaces)
			if name = strings.ToValidUTF8(name, "\uFFFD"); after == "" {
				return item{name, true}, "", false
			} else if strings.ContainsAny(after[:1], separators) {
				return item{name, true}, after[1:], true
			}
		}
	}
	if i := strings.IndexAny(text, separators); i >= 0 {
		text, rest, found = text[:i], text[i+1:], true
	}
	return item{name: strings.TrimRight(text, spaces)}, rest, found
}

// only returns the whole text as one item.
func only(text string) item {
	it, _, _ := cut(text, "")
	return it
}

// splitList yields the items of a list, with its runs expanded. Commas and line
// breaks separate them. A text of nothing but separators and spaces is one item.
func splitList(text string) iter.Seq[item] {
	return func(yield func(item) bool) {
		if strings.Trim(text, ",\n \t") == "" {
			yield(item{cmp.Or(strings.TrimSpace(text), text), true})
			return
		}
		for rest, more := text, true; more; {
			var it item
			it, rest, more = cut(rest, ",\n")
			items := []item{it}
			if run := expandRun(it.name); run != nil && !it.quoted {
				items = run
			}
			for _, it := range items {
				if it != (item{}) && !yield(it) {
					return
				}
			}
		}
	}
}

// expandRun returns the names that text stands for if it is a run, or else nil.
func expandRun(text string) []item {
	from, to, found := strings.Cut(text, "-")
	if !found {
		return nil
	}
	for _, s := range allSeries {
		low, isLow := s.number(from)
		high, isHigh := s.number(to)
		if isLow && isHigh && low < high && high-low < maxRun {
			run := make([]item, high-low+1)
			for i := range run {
				run[i] = item{s.name(low + dfamin.Symbol(i)), true}
			}
			return run
		}
	}
	return nil
}

// foldRuns returns the items of a list of names, with three or more that follow
// each other in a series folded into a run.
func foldRuns(names []string) []string {
	canEnd := func(name string) bool { return name != "-" && quoteSymbol(name, ",") == name }
	var items []string
	for len(names) > 0 {
		n := 1 // the length of the longest run that starts here
		for _, s := range allSeries {
			low, ok := s.number(names[0])
			if !ok || !canEnd(names[0]) {
				continue
			}
			for i := 1; i < min(len(names), maxRun); i++ {
				if next, ok := s.number(names[i]); !ok || next != low+dfamin.Symbol(i) {
					break
				}
				if i >= max(2, n) && canEnd(names[i]) {
					n = i + 1
				}
			}
		}
		if n == 1 {
			items = append(items, quoteSymbol(names[0], ","))
		} else {
			items = append(items, names[0]+"-"+names[n-1])
		}
		names = names[n:]
	}
	return items
}
