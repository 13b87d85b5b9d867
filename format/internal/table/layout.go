package table

import (
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/dfamin/dfamin/format/internal/outline"
)

// This file has the ways to lay a table out, and makes a grid of each.

// A style is a way to split lines: at a separator, or else at a gap of so many spaces.
type style struct {
	separator rune
	gap       int
}

var styles = []style{{'|', 0}, {'\t', 0}, {';', 0}, {',', 0}, {'&', 0}, {0, 2}, {0, 1}, {':', 0}, {'^', 0}, {'~', 0}, {'!', 0}, {'/', 0}, {'\x1F', 0}}

// stylesOf returns the styles to try. A first line such as "sep=;" names the separator.
func stylesOf(lines []line) []style {
	if len(lines) > 0 {
		if rest, ok := strings.CutPrefix(strings.Trim(lines[0].text, `" `), "sep="); ok && rest != "" {
			c, _ := utf8.DecodeRuneInString(rest)
			return append([]style{{c, 0}}, styles...)
		}
	}
	return styles
}

// split returns the cells of a line, apart from any table.
func (s style) split(text string) (list []string) {
	if s.gap == 0 {
		return cells(text, s.separator)
	}
	for _, word := range words(text, s.gap) {
		list = append(list, word.text)
	}
	return list
}

// A row is the cells of a line, under the headings. It may be shorter or longer than they.
type row struct {
	line  int
	cells []string
}

func (r row) at(column int) string {
	if column < len(r.cells) {
		return r.cells[column]
	}
	return ""
}

// A grid is a table before its cells are understood.
type grid struct {
	headings row
	rows     []row
	key      int // the column of the states
	unplaced int // the first line of aligned text whose cells could not be placed, or 0
}

// A layout says where a table is, and how to make a grid of it.
type layout struct {
	style
	header     int  // the index of its line
	cornerless bool // there is no heading over the states
	transposed bool // the states are the headings
	key        int
}

// grid splits the lines of a table, from its headings on.
func (l layout) grid(lines []line) *grid {
	g := &grid{headings: row{lines[l.header].number, l.split(lines[l.header].text)}, key: l.key}
	var columns []piece
	if l.gap > 0 {
		columns = words(lines[l.header].text, l.gap)
	}
	if l.cornerless {
		g.headings.cells, columns = slices.Insert(g.headings.cells, 0, ""), slices.Insert(columns, 0, piece{})
	}
	if l.gap == 0 && l.header > 0 { // as when "Output" stands beside "Next state", over the symbols
		for i, above := range l.split(lines[l.header-1].text) {
			if g.headings.at(i) == "" && i <= len(g.headings.cells) && outline.RoleOf(above).Is(both|outline.Output|outline.State) {
				g.headings.cells = append(g.headings.cells, "")[:max(i+1, len(g.headings.cells))]
				g.headings.cells[i] = above
			}
		}
	}
	g.rows = make([]row, 0, len(lines)-l.header-1)
	for _, next := range lines[l.header+1:] {
		r := row{line: next.number}
		if l.gap == 0 {
			r.cells = l.split(next.text)
		} else if r.cells = place(next.text, columns); r.cells == nil {
			if r.cells = []string{strings.TrimSpace(next.text)}; g.unplaced == 0 {
				g.unplaced = r.line
			}
		}
		g.rows = append(g.rows, r)
	}
	if l.transposed {
		g.transpose()
	}
	return g
}

func (g *grid) transpose() {
	all := append([]row{g.headings}, g.rows...)
	var turned []row
	for i, r := range all {
		for j, cell := range r.cells {
			if j == len(turned) {
				turned = append(turned, row{line: g.headings.line})
			}
			if cell != "" {
				turned[j].cells = append(append(turned[j].cells, make([]string, i-len(turned[j].cells))...), cell)
			}
		}
	}
	g.headings, g.rows = turned[0], turned[1:]
}

// place returns the cells of a line of aligned text, or nil if it is unclear which
// column one is in. Only in a line with too few does it matter where they stand.
func place(text string, columns []piece) []string {
	list := joinMarks(words(text, 1), len(columns))
	if len(list) != len(columns) {
		if wide := joinMarks(words(text, 2), len(columns)); len(wide) == len(columns) {
			list = wide
		}
	}
	if len(list) > 1 && len(list) < len(columns) && list[0].at >= columns[1].at {
		return nil // the state is under a symbol
	}
	row := make([]string, 0, len(list))
	for i, word := range list {
		for i > 0 && len(list) < len(columns) {
			if len(row) == len(columns) {
				return nil
			}
			column := columns[len(row)]
			if word.at > column.at+utf8.RuneCountInString(column.text) {
				row = append(row, "")
			} else if column.at > word.at+utf8.RuneCountInString(word.text) {
				return nil
			} else {
				break
			}
		}
		row = append(row, word.text)
	}
	return row
}

// joinMarks makes one cell of a state and the marks beside it, and of "q / 0".
func joinMarks(list []piece, width int) []piece {
	isMark := func(text string) bool { rest, _ := unmark(text); return rest == "" }
	n := 0
	for n < len(list)-1 && n < 3 && (isMark(list[n].text) || len(list)-n > width && len(list[n].text) < 9 && isKind(list[n].text)) {
		n++
	}
	if n++; n < len(list) && (list[n].text == "*" || len(list)-n >= width && isKind(list[n].text)) {
		n++
	}
	var joined []piece
	for i, word := range list {
		if last := len(joined) - 1; last >= 0 && (i < n || i+1 < len(list) && word.text == "/" && i > n && list[i+1].text != "/" && len(list) > width) {
			joined[last].text += " " + word.text
		} else if i > n && strings.HasSuffix(joined[last].text, " /") && len(joined[last].text) < 100 {
			joined[last].text += " " + word.text
		} else {
			joined = append(joined, word)
		}
	}
	return joined
}

// isKind reports whether a word may be a mark: "F", "+" or "(start)".
func isKind(text string) bool {
	kind, ok := onlyMarks(text)
	return ok && kind != 0 && (len(text) > 1 || text == "F" || text == "+")
}

// isCorner reports whether a heading is one that stands over the states: "state", "δ",
// "DFA state" or "state/input".
func isCorner(text string) bool {
	const roles = outline.State | outline.States | outline.Transitions
	if i := strings.IndexAny(text, `\/`); i > 0 && i < len(text)-1 {
		return (outline.RoleOf(text[:i]) | outline.RoleOf(text[i+1:])).Is(roles | outline.Alphabet | outline.On)
	}
	return outline.RoleOf(strings.Trim(text, "*")).Is(roles) || strings.HasPrefix(text, "δ") && !strings.Contains(text, ",") ||
		strings.HasSuffix(strings.ToLower(text), "fa state")
}
