package table

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/dfamin/dfamin"
	"github.com/dfamin/dfamin/format/internal/draft"
	"github.com/dfamin/dfamin/format/internal/label"
	"github.com/dfamin/dfamin/format/internal/outline"
)

const (
	maxCells = 1 << 26 // a table has a cell for every state and symbol, however few the transitions
	maxPad   = 40      // the widest that one long name makes a column
)

// Write writes a row for each state and a column for each symbol.
func Write(w *draft.Writer) {
	t := &tabulator{Writer: w, start: "→"} // to a spreadsheet, "->" would open a formula
	switch w.Format {
	case csv:
		writeSeparated(w, t.rows(), ",")
	case tsv:
		writeSeparated(w, t.rows(), "\t")
	case markdown:
		t.none = "-"
		writePadded(w, t.rows(), "| ", " | ", " |")
	default:
		t.none, t.start = "-", "->"
		writePadded(w, t.rows(), "", "  ", "")
	}
}

// A tabulator makes the cells of a table.
type tabulator struct {
	*draft.Writer
	none, start string // how to write no target, and the mark of a start state
	names       []string
	hasSets     bool // a state is named like a set
}

// rows returns the headings, then a row for each state.
func (t *tabulator) rows() [][]string {
	pairs, tagged := t.Has&draft.SymbolPairs != 0, t.Has&draft.StateTags != 0
	if pairs && len(t.Finals()) == 0 {
		t.CannotHold("a transducer with no final state, which would be read as a Mealy machine")
	}
	headings, columns := t.columns(pairs)
	if len(t.Tags) > maxCells/len(headings) {
		t.CannotHold("%d states by %d symbols: a table has at most %d cells", len(t.Tags), len(headings)-1, maxCells)
	}
	t.names = make([]string, len(t.Tags))
	for q := range t.names {
		name := t.Name(dfamin.State(q))
		t.names[q], t.hasSets = t.quote(name, isPlainState(name)), t.hasSets || strings.ContainsAny(name, "{[(,")
	}
	rows := [][]string{headings}
	if tagged {
		rows[0] = append(slices.Clone(headings), "output")
	}
	starts := t.Starts
	for q, out := range t.BySource() {
		row := slices.Repeat([]string{t.none}, len(rows[0]))
		marks := ""
		if len(starts) > 0 && int(starts[0]) == q {
			marks, starts = t.start, starts[1:]
		}
		switch tag := t.Tags[q]; {
		case tag == dfamin.Reject, t.IsMealy():
		case tagged:
			row[len(row)-1] = t.quote(t.Output(tag), isPlain(t.Output(tag)))
		default:
			marks += "*"
		}
		switch row[0] = marks + t.names[q]; {
		case t.Format == aligned:
			row[0] = fmt.Sprintf("%3s %s", marks, t.names[q])
		case t.Format == markdown && marks != "":
			row[0] = marks + " " + t.names[q]
		}
		slices.SortStableFunc(out, func(a, b draft.Transition) int { return columns[a.On] - columns[b.On] })
		for len(out) > 0 {
			n := 1
			for n < len(out) && columns[out[n].On] == columns[out[0].On] {
				n++
			}
			row[columns[out[0].On]], out = t.cell(out[:n], pairs), out[n:]
		}
		rows = append(rows, row)
	}
	return rows
}

// columns returns the headings, and the column of each symbol. Pairs go by their input.
func (t *tabulator) columns(pairs bool) (headings []string, columns map[dfamin.Symbol]int) {
	headings, columns = []string{"state"}, map[dfamin.Symbol]int{}
	byInput := map[string]int{}
	silent := []dfamin.Symbol{draft.Epsilon}
	symbols := t.Alphabet
	if pairs {
		symbols = t.Used
	}
	for _, on := range symbols {
		l := t.Label(on)
		if l.In == "" || !pairs && l.In != l.Out {
			silent = append(silent, on)
			continue
		}
		if byInput[l.In] == 0 {
			byInput[l.In] = len(headings)
			headings = append(headings, t.quote(l.In, isPlainSymbol(l.In)))
		}
		columns[on] = byInput[l.In]
	}
	for _, on := range silent {
		columns[on] = len(headings)
	}
	if len(headings) == 1 || slices.ContainsFunc(t.Transitions, func(x draft.Transition) bool { return columns[x.On] == len(headings) }) {
		headings = append(headings, "ε")
	}
	return headings, columns
}

// cell returns the targets of some transitions.
func (t *tabulator) cell(out []draft.Transition, pairs bool) string {
	items := make([]string, len(out))
	for i, x := range out {
		if items[i] = t.names[x.To]; t.hasSets && len(out) > 1 { // or the set might be taken for one state
			items[i] = t.quote(t.Name(x.To), false)
		}
		if output := t.Label(x.On).Out; pairs && output == "" {
			items[i] += "/ε"
		} else if pairs {
			items[i] += "/" + t.quote(output, isPlainSymbol(output))
		}
	}
	if len(items) == 1 {
		return items[0]
	}
	return "{" + strings.Join(items, ",") + "}"
}

// converted matches what a spreadsheet would turn into a number, a date or a truth value.
var converted = regexp.MustCompile(`^(?i)(0\d+|\d{16,}|\d+e\d+|true|false|\d*(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*\d+)$`)

// isPlain reports whether a name is a word or number that means nothing more in a cell.
// A row with "is" or "are" could be a key, as in "start is q0".
func isPlain(name string) bool {
	return !isNone(name) && name != "is" && name != "are" && name[0] != '_' && name[len(name)-1] != '_' && !strings.Contains(name, "__") &&
		!strings.ContainsFunc(name, func(c rune) bool { return !isAlphanumeric(c) && c != '_' }) &&
		(len(name) < 2 || name[0] != '0' && isNumber(name) && len(name) < 16 || !converted.MatchString(name))
}

func isPlainSymbol(name string) bool {
	return isPlain(name) && !label.LooksLikeEpsilon(name) && !label.LooksLikeSet(name) && !wrapped.MatchString(name) &&
		!label.StandsInForEpsilon(name) && (len(name) == 1 || outline.RoleOf(name) == 0 && strings.Trim(name, label.UsualLetters) != "")
}

// isPlainState is isPlain for a state, which may also be a set of such.
func isPlainState(name string) bool {
	if inner, closed := inside(name); closed && name[0] == '{' && len(inner) == len(name)-2 && inner != "" {
		return !slices.ContainsFunc(strings.Split(inner, ","), func(member string) bool { return !isPlain(strings.Trim(member, "{}")) })
	}
	stem, _, _ := doubt(name)
	_, isMark := onlyMarks(name)
	return isPlain(name) && !isTitled(name) && (stem == "" || !strings.ContainsAny(name, digits)) &&
		(isShort(name) || !isMark && !outline.RoleOf(name).Is(outline.Parts))
}

// quote returns a name as it is if it is plain, and otherwise as a Go string. That is text
// to a spreadsheet, and it is never notation to Read.
func (t *tabulator) quote(name string, plain bool) string {
	if plain {
		return name
	}
	quoted := unseen.Replace(strconv.Quote(name))
	if t.Format == markdown {
		return "`" + quoted + "`"
	}
	return quoted
}

// unseen hides the characters that split cells or end code even within quotes.
var unseen = strings.NewReplacer(`\\`, `\\`, `\"`, `\x22`, "|", `\x7c`, "`", `\x60`, "│", `\u2502`, "┃", `\u2503`, "║", `\u2551`)

func writeSeparated(w *draft.Writer, rows [][]string, separator string) {
	for _, row := range rows {
		for i, cell := range row {
			if i > 0 {
				w.WriteString(separator)
			}
			if strings.ContainsAny(cell, `"`+separator) {
				cell = `"` + strings.ReplaceAll(cell, `"`, `""`) + `"`
			}
			w.WriteString(cell)
		}
		w.WriteByte('\n')
	}
}

// writePadded writes rows with their columns lined up, and in Markdown a rule under the first.
func writePadded(w *draft.Writer, rows [][]string, left, between, right string) {
	widths := make([]int, len(rows[0]))
	for _, row := range rows {
		for i, cell := range row {
			if n := utf8.RuneCountInString(cell); n <= maxPad {
				widths[i] = max(widths[i], n)
			}
		}
	}
	if w.Format == markdown {
		rule := make([]string, len(widths))
		for i := range widths {
			widths[i] = max(widths[i], 3)
			rule[i] = strings.Repeat("-", widths[i])
		}
		rows = slices.Insert(rows, 1, rule)
	}
	for _, row := range rows {
		w.WriteString(left)
		for i, cell := range row {
			if i > 0 {
				w.WriteString(between)
			}
			if w.WriteString(cell); i < len(row)-1 || right != "" {
				w.WriteString(strings.Repeat(" ", max(0, widths[i]-utf8.RuneCountInString(cell))))
			}
		}
		w.WriteString(right + "\n")
	}
}
