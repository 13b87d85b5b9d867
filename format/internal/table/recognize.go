package table

import (
	"slices"
	"strings"
	"unicode"

	"github.com/dfamin/dfamin/format/internal/draft"
)

// Recognize takes any text that may have been typed, as Read can tell what is amiss with it.
// But one with a word on each line is a word list, unless it plainly holds transitions.
func Recognize(s *draft.Sample) draft.Fit {
	if isNumbered(s) || s.Wordlike && !holdsTransitions(s) {
		return draft.Unfit
	}
	return draft.Likely
}

// isNumbered reports whether the lines open with numbers, or are lone symbols, as in the
// formats of programs. Over a table of numbers, the headings are indented.
func isNumbered(s *draft.Sample) bool {
	indent := func(i int) int { return len(s.Lines[i]) - len(strings.TrimLeft(s.Lines[i], " \t")) }
	worded := func(fields []string) bool {
		return !draft.AllIntegers(fields[:1]) && (len(fields) > 1 || len(fields[0]) > 2) ||
			len(fields) == 3 && !isNumber(fields[1]) && isBare(fields[1]) && isNumber(fields[2]) && !s.OpensWithIntegers(4) // no program writes "0 a 1"
	}
	return draft.AllIntegers(s.Head[0][:1]) && !slices.ContainsFunc(s.Head, worded) &&
		(len(s.Head) < 2 || indent(0) <= indent(1) || len(s.Head[0]) >= len(s.Head[1]))
}

// holdsTransitions reports whether a text has a table, or lines of transitions whose states recur.
func holdsTransitions(s *draft.Sample) bool {
	text := strings.Join(s.Lines, "")
	if slices.ContainsFunc(s.Lines, func(l string) bool { return strings.ContainsAny(l, "#[:") && headingOf(l) != 0 }) {
		text = abridged(s.Text) // the transitions may follow a long section
	}
	d := parse(text)
	_, headed := findListHeader(d.body)
	if l, v := findLayout(d.body, len(s.Lines) > window); headed || v != unlike && l.isPlain(d) {
		return true
	}
	var scanner scanner
	others := 0
	for _, l := range d.body[:min(len(d.body), window)] {
		scanned := scanner.scan(l)
		if p, ok := wordedPart(l); ok && (!scanned || len(p.values) > 1) {
			d.parts = append(d.parts, p)
		} else if !scanned {
			others++
		}
	}
	sources, ends := map[string]int{}, d.ends()
	for _, e := range scanner.edges {
		sources[nameOf(e.from)]++
	}
	var second, third int // the transitions whose cell in that place is a source
	symbols := map[string]bool{}
	for _, e := range scanner.edges {
		if partOf(e.from) == 0 && ends[e.to] || ends[e.from] || isMarked(e.from) && (isMarked(e.to) || sources[nameOf(e.to)]+sources[nameOf(e.from)] > 1) {
			return len(scanner.edges)*2 > others
		}
		if symbols[e.on] = true; sources[nameOf(e.to)] > 0 {
			third++
		}
		if e.unordered && sources[e.on] > 0 {
			second++
		}
	}
	n := len(scanner.edges) // numbers recur by chance, so their symbols must too
	return n > 1 && n*2 > others && max(second, third)*2 >= n && (len(symbols)*2 <= n || !isNumber(scanner.edges[0].on))
}

// abridged returns a text with only the first lines of each section: some bare names, and some others.
func abridged(text string) string {
	var short strings.Builder
	counts := map[bool]int{}
	for _, line := range draft.Lines(text) {
		if headingOf(line) != 0 {
			clear(counts)
		}
		if counts[isBare(line)]++; counts[isBare(line)] <= 2*window {
			short.WriteString(line + "\n")
		}
	}
	return short.String()
}

// isPlain reports whether a table is more than a few words with a separator in them.
func (l layout) isPlain(d document) bool {
	g := l.grid(l.own(d.body))
	_, marked, _ := g.heads()
	split := slices.DeleteFunc(slices.Clone(g.rows), func(r row) bool { return len(r.cells) < 2 || !strings.ContainsFunc(r.at(g.key), isAlphanumeric) })
	return l.header == 0 && isTitled(g.headings.at(g.key)) || len(split)*2 >= len(g.rows) && (marked || len(g.rows)*len(g.headings.cells) > 5 || len(d.parts) > 0)
}

func isAlphanumeric(c rune) bool { return unicode.IsLetter(c) || unicode.IsDigit(c) }
