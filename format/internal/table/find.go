package table

import (
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/dfamin/dfamin/format/internal/outline"
)

// This file finds a table in a text. It tries each way to split lines, and each of the
// first lines as the headings, until the cells name the rows.

const (
	maxTitles   = 40      // lines before the headings
	window      = 60      // rows that a trial looks at
	sampleBytes = 1 << 15 // and about how much of them
)

// A verdict says how much a grid is like a transition table.
type verdict int

const (
	unlike verdict = iota
	flawed         // it is one, but some cells are under no heading
	sound
)

// findLayout returns the layout of the table in some lines, which may be the first of more.
func findLayout(lines []line, partial bool) (best layout, found verdict) {
	if isSpelledOut(lines) {
		return best, unlike
	}
	for _, s := range stylesOf(lines) {
		own := s.own(lines)
		for header := range min(len(own)-1, maxTitles) {
			if s.gap == 0 && !strings.ContainsRune(own[header].text, s.separator) {
				continue
			}
			end, size := header+2, len(own[header+1].text)
			for end < min(len(own), header+window) && size < sampleBytes {
				end, size = end+1, size+len(own[end].text)
			}
			l, v := s.try(own[:end], header, partial || end < len(own))
			if v > found {
				best, found = l, v
			}
			if v == sound {
				return best, found
			} else if v == flawed {
				break
			}
		}
	}
	return best, found
}

// isSpelledOut reports whether most of the first lines are transitions with arrows or the like.
func isSpelledOut(lines []line) bool {
	var s scanner
	spelled := 0
	lines = lines[:min(len(lines), window)]
	for _, l := range lines {
		if _, ok := triple(strings.TrimSpace(l.text)); !ok && strings.ContainsAny(l.text, ">→⟶↦⇒=:(") && s.scan(l) {
			spelled++
		}
	}
	return spelled*2 > len(lines)
}

// own returns the lines that can be part of a table. Around one with bars there may be prose.
func (s style) own(lines []line) []line {
	barred := func(l line) bool { return strings.HasPrefix(strings.TrimSpace(l.text), "|") }
	if s.separator != '|' || !slices.ContainsFunc(lines, barred) {
		return lines
	}
	return slices.DeleteFunc(slices.Clone(lines), func(l line) bool { return !strings.Contains(l.text, "|") })
}

// try judges one line as the headings.
func (s style) try(lines []line, header int, partial bool) (best layout, found verdict) {
	first := s.split(lines[header].text)
	if len(first) == 0 {
		return best, unlike
	}
	alike := func(l line) bool {
		cells := s.split(l.text)
		_, isKey := keyword(0, cells)
		return len(cells) == len(first) && !isKey
	}
	if header >= 2 && first[0] != "" && !slices.ContainsFunc(first, isTitled) && alike(lines[header-1]) && alike(lines[header-2]) {
		return best, unlike // this is the middle of something
	}
	layouts := []layout{{style: s, header: header}, {style: s, header: header, cornerless: true}}
	if first[0] == "" || isCorner(first[0]) {
		layouts = layouts[:1]
	} else if s.gap > 0 { // a first heading to the right of the first state is not over it
		if below := joinMarks(words(lines[header+1].text, 1), len(first)+1); len(below) > 0 &&
			words(lines[header].text, 1)[0].at >= below[0].at+utf8.RuneCountInString(below[0].text) {
			slices.Reverse(layouts)
		}
	}
	if !partial && slices.ContainsFunc(first, isMarked) {
		layouts = append(layouts, layout{style: s, header: header, transposed: true})
	}
	for _, l := range layouts {
		if len(first) < 2 && (!l.cornerless || strings.Contains(first[0], " ")) {
			continue
		}
		g := l.grid(lines)
		if _, isKey := keyword(0, first); l.cornerless && (isKey || !slices.ContainsFunc(g.rows, func(r row) bool { return len(r.cells) > len(first) })) {
			continue
		}
		for _, g.key = range g.keys() {
			t := trial{grid: g, partial: partial}
			if header > 0 {
				t.above = s.split(lines[header-1].text)
			}
			if v := t.judge(); v > found && (v == sound || !l.transposed) {
				best, found = l, v
				best.key = g.key
			}
		}
	}
	return best, found
}

// keys returns the columns that may hold the states: those that are headed so,
// and the first that holds more than marks.
func (g *grid) keys() (keys []int) {
	const most = 4
	for column, heading := range g.headings.cells {
		if len(keys) < most && isTitled(heading) && !wrapped.MatchString(heading) && (column < most || !strings.ContainsAny(heading, `\/`)) {
			keys = append(keys, column)
		}
	}
	for column, heading := range g.headings.cells[:min(most, len(g.headings.cells))] {
		keys = append(keys, column)
		if slices.ContainsFunc(g.rows, func(r row) bool {
			_, isMark := onlyMarks(r.at(column))
			_, isTruth := outline.Truth(r.at(column))
			return !isMark && !(isTruth && outline.RoleOf(heading).Is(both)) && len(r.cells) > 1
		}) {
			break
		}
	}
	return keys
}

// A trial weighs the evidence that a grid is a transition table.
type trial struct {
	*grid
	partial bool     // there are more rows
	above   []string // the cells of the line over the headings

	states        roster // of the rows
	marked        bool   // some row is
	repeats       int    // rows that are not the first for their state
	filled, named int    // targets, and those that have a row
	foreign       int    // columns that name no row
	merged        bool   // some column is several, with another separator
	strays        bool   // the first row has a target with no row
	mentioned     bool   // the state of the first row is a target
}

func (t *trial) judge() verdict {
	if len(t.rows) == 0 || len(t.headings.cells) < 2 || t.key == len(t.headings.cells)-1 && !isTitled(t.headings.at(t.key)) || nameOf(t.rows[0].at(t.key)) == "" ||
		slices.ContainsFunc(t.headings.cells[t.key:], isMarked) {
		return unlike
	}
	t.states, t.marked, t.repeats = t.heads()
	t.countTargets()
	result, titled := sound, isTitled(t.headings.at(t.key))
	for _, r := range t.rows {
		for column, cell := range r.cells {
			if column <= t.key || t.headings.at(column) != "" {
				continue
			}
			if _, isMark := onlyMarks(cell); t.states.knowsAll(cell) || !isMark && !titled && !t.marked && !t.isKeyword(r) {
				result = flawed
			}
		}
	}
	if t.unplaced != 0 && t.unplaced <= t.rows[len(t.rows)/2].line {
		result = flawed
	}
	switch {
	case t.merged, !titled && t.countProse()*3 > len(t.rows), !t.opensWithRow(titled), !titled && !t.hasOwnHeadings(),
		t.repeats*4 > len(t.rows) && !(titled && t.marked),
		!titled && !t.marked && (result == flawed || t.repeats > 0 || t.foreign > 0):
		return unlike
	case t.named > 0 && t.named*2 >= t.filled,
		titled && t.marked && (t.named > 0 || t.filled == 0 && len(fields(t.rows[0].at(t.key), ",;|\t")) == 1),
		t.partial && (titled || t.marked && t.named > 0):
		return result
	}
	return unlike
}

// heads returns the states that the rows stand for, whether any is marked, and how many rows
// are not the first for their state.
func (g *grid) heads() (states roster, marked bool, repeats int) {
	states = newRoster()
	for _, r := range g.rows {
		head, kind := unmark(r.at(g.key))
		name, _ := unquote(head)
		if name == "" {
			continue
		} else if states.names[name] && !g.isKeyword(r) {
			repeats++
		}
		states.add(name)
		stem, more, _ := doubt(head)
		if stem != "" {
			states.add(stem)
		}
		marked = marked || kind != 0 || more.Is(outline.Start) && !strings.Contains(head, " ") ||
			slices.ContainsFunc(r.cells[:g.key], func(cell string) bool { kind, ok := onlyMarks(cell); return ok && kind != 0 })
	}
	return states, marked, repeats
}

func (t *trial) countTargets() {
	first := nameOf(t.rows[0].at(t.key))
	var targets []target
	for column, heading := range t.headings.cells {
		if !t.mayBeSymbol(column) ||
			len(heading) > 1 && len(t.headings.cells) > t.key+2 && outline.RoleOf(heading).Is(both|outline.Output|outline.Kind|outline.Remark) && !t.states.knowsAny(t.rows[0].at(column)) {
			continue
		}
		count, known, merged, width := 0, 0, 0, len(fields(heading, " "))
		for i, r := range t.rows {
			cell := r.at(column)
			targets = t.states.targets(targets[:0], cell)
			for _, to := range targets {
				if count++; t.states.names[to.state] || t.partial && isAlike(to.state, first) {
					known++
				} else if i == 0 {
					t.strays = true
				}
				t.mentioned = t.mentioned || to.state == first
			}
			if width > 1 && !t.states.names[cell] && len(fields(cell, " ")) == width && !strings.Contains(cell, ",") {
				merged++
			}
		}
		t.merged = t.merged || merged*2 > len(t.rows) && known > 0
		if t.filled, t.named = t.filled+count, t.named+known; count > 0 && known == 0 {
			t.foreign++
		}
	}
}

// countProse returns how many rows have more words that name no state than that do, or are
// a phrase with no cells.
func (t *trial) countProse() (n int) {
	first := nameOf(t.rows[0].at(t.key))
	for _, r := range t.rows {
		balance := 0
		for column, cell := range r.cells {
			if column <= t.key || outline.RoleOf(t.headings.at(column)) != 0 && len(t.headings.at(column)) > 1 {
				continue
			}
			for _, to := range t.states.targets(nil, cell) {
				if t.states.names[to.state] || t.partial && isAlike(to.state, first) {
					balance++
				} else if _, isMark := onlyMarks(cell); !isMark {
					balance--
				}
			}
		}
		if (balance < 0 || len(r.cells) <= t.key+1 && strings.Contains(nameOf(r.at(t.key)), " ") || isRule(r.at(t.key))) && !t.isKeyword(r) {
			n++
		}
	}
	return n
}

// opensWithRow reports whether the first row is one, and not the true headings or a key.
func (t *trial) opensWithRow(titled bool) bool {
	first := t.rows[0]
	switch {
	case t.mentioned || isMarked(strings.Join(first.cells[:t.key+1], "")):
		return true
	case slices.ContainsFunc(first.cells[:t.key+1], isTitled):
		return false
	case t.isKeyword(first): // a state named "start", or "start,q0" under "states,q0,q1"
		return !t.isState(t.headings.at(t.key+1)) &&
			(len(first.cells) > t.key+2 || len(t.headings.cells) == t.key+2 || titled && partOf(t.headings.at(t.key)) == 0)
	}
	return titled && !t.strays || t.partial || slices.ContainsFunc(first.cells[t.key+1:], t.states.knowsAny)
}

// hasOwnHeadings reports whether headings with no word such as "state" are not themselves a
// row or a transition, and do not follow one. Numbers and letters may be both states and symbols.
func (t *trial) hasOwnHeadings() bool {
	corner, labels := t.headings.at(t.key), slices.DeleteFunc(slices.Clone(t.headings.cells[t.key+1:]), func(h string) bool { return h == "" })
	switch {
	case len(slices.Compact(slices.Sorted(slices.Values(labels)))) < len(labels),
		slices.ContainsFunc(labels, func(h string) bool {
			return (len(h) > 1 || corner != "" && !t.marked && !isCorner(corner)) && t.isState(h)
		}),
		t.states.names[corner] && corner != "Q" && !(t.marked && isShort(corner)), isNumber(corner), t.isKeyword(t.headings),
		corner != "" && t.foreign > 0 && (!t.partial || t.named > 0),
		corner != "" && len(t.above) == len(t.headings.cells) &&
			(isMarked(t.above[t.key]) || slices.ContainsFunc(t.above[t.key+1:], func(cell string) bool { return cell == corner || t.isState(cell) })):
		return false
	}
	return t.marked || len(t.above) <= 2 || !slices.ContainsFunc(t.above, t.states.knowsAll) || t.isKeyword(row{cells: t.above})
}

func (t *trial) isState(cell string) bool { return !isNumber(cell) && t.states.knowsAll(cell) }

// mayBeSymbol reports whether a column is where one for a symbol can be. That is to the
// right of the states, unless their heading makes plain where they are.
func (g *grid) mayBeSymbol(column int) bool {
	heading := g.headings.at(column)
	return heading != "" && (column > g.key ||
		column < g.key && isTitled(g.headings.at(g.key)) && !strings.Contains(strings.ToLower(heading), "state") &&
			(outline.RoleOf(heading) == 0 || isShort(heading) && !outline.RoleOf(heading).Is(outline.Parts)))
}

// isKeyword reports whether a row opens with a word such as "start" or "alphabet".
func (g *grid) isKeyword(r row) bool {
	_, ok := keyword(r.line, r.cells[min(g.key, len(r.cells)):])
	return ok
}

// isTitled reports whether a heading is surely the one over the states. Q may be a state.
func isTitled(heading string) bool {
	return isCorner(heading) && (!isShort(heading) || heading == "δ")
}

// isMarked reports whether a cell is a state with a mark. The closure ε* is not.
func isMarked(cell string) bool {
	name, kind := unmark(cell)
	return kind != 0 && name != "" && name != "ε"
}

// isAlike reports whether two names differ only in the number at their end.
func isAlike(a, b string) bool {
	stemA, stemB := strings.TrimRight(a, digits), strings.TrimRight(b, digits)
	return stemA == stemB && stemA != a && stemB != b
}

const digits = "0123456789"

func isNumber(text string) bool { return text != "" && strings.Trim(text, digits) == "" }
