// Package att reads and writes the AT&T text of OpenFst, foma and HFST.
//
// AT&T text has a line "source target in out" for each transition, or "source
// target label" in an acceptor, and a line "state" for each final state. Any line
// may end in a weight. The state on the first line is the start.
package att

import (
	"cmp"
	"math"
	"strconv"
	"strings"

	"github.com/dfamin/dfamin"
	"github.com/dfamin/dfamin/format/internal/draft"
	"github.com/dfamin/dfamin/format/internal/label"
)

// acceptor is the name of the format that has one label a line.
const acceptor = "att-acceptor"

// Recognize looks for lines like transitions, or else for a start state 0 alone.
func Recognize(s *draft.Sample) draft.Fit {
	for i, fields := range s.Head {
		if len(fields) >= 2 && draft.AllIntegers(fields[:2]) && len(split(nil, s.Lines[i])) >= 3 {
			return draft.Likely
		}
	}
	if s.Head[0][0] == "0" && (len(s.Head) == 1 || len(s.Head[0]) == 2) && Read(draft.NewReader("", draft.Options{}, 0), s.Text) == nil {
		return draft.Likely
	}
	return draft.Unfit
}

// Read reads AT&T text.
func Read(r *draft.Reader, text string) error {
	labels := 2
	if r.Format == acceptor || hasOneLabel(text) {
		r.Format, labels = acceptor, 1
	}
	states := draft.NewNumbering(r, text)
	r.Transitions = make([]draft.Transition, 0, min(strings.Count(text, "\n")+1, len(text)/len("0 0 a\n")+1))
	var fields []string
	number := 0
	for line := range strings.Lines(text) {
		number++
		if fields = split(fields[:0], line); len(fields) > 0 {
			if err := readLine(r, states, fields, labels); err != nil {
				err.Line = number
				return err
			}
		}
	}
	if r.Starts == nil { // OpenFst prints the empty language as an empty file
		r.Starts = []dfamin.State{states.State(0)}
	}
	states.Finish()
	return nil
}

func readLine(r *draft.Reader, states *draft.Numbering, fields []string, labels int) *draft.Error {
	if fields[0] == "--" {
		return draft.ErrorAt(0, "several automata in one file: split it at the lines \"--\"")
	}
	numbers, columns := 2, 2+labels
	if len(fields) <= 2 {
		numbers, columns = 1, 1
	}
	var ends [2]dfamin.State
	for i, field := range fields[:numbers] {
		n, ok := draft.Natural(field)
		if !ok {
			return draft.ErrorAt(0, "found %s where a state should be, a number from 0 up", draft.Show(field))
		}
		ends[i] = states.State(n)
	}
	if r.Starts == nil {
		r.Starts = []dfamin.State{ends[0]}
	}
	if len(fields) < columns || len(fields) > columns+1 {
		return draft.ErrorAt(0, "a transition in this file has %d columns, or %d with a weight, and this line has not", columns, columns+1)
	}
	if len(fields) > columns && fields[columns] != " " {
		switch weight, err := strconv.ParseFloat(fields[columns], 64); {
		case err != nil:
			return draft.ErrorAt(0, "found %s in column %d, where only a weight can be", draft.Show(fields[columns]), columns+1)
		case math.IsInf(weight, 1): // how OpenFst says that a state is not final
			return nil
		case weight != 0:
			return draft.ErrorAt(0, "weights other than 0 are not supported, and this line has %s", draft.Show(fields[columns]))
		}
	}
	if numbers == 1 {
		states.Finals = append(states.Finals, ends[0])
		return nil
	}
	sides := [2]string{fields[2], fields[columns-1]}
	for i, name := range sides {
		if name == "" {
			return draft.ErrorAt(0, "a label is empty: write <eps> for epsilon")
		}
		if label.IsEpsilon(name) || name == r.Opts.Epsilon {
			sides[i], r.EpsilonName = "", name
		}
	}
	r.Add(ends[0], r.Symbol(label.Label{In: sides[0], Out: sides[1]}), ends[1])
	return nil
}

// split appends the fields of a line, but no more than it takes to see that there
// are too many. Tabs separate them, or else runs of spaces. Between tabs, a label of
// nothing but spaces is the symbol space, as foma writes it.
func split(fields []string, line string) []string {
	const tooMany = 6
	line = strings.TrimSuffix(line, "\n")
	for line != "" && (line[0] == ' ' || line[0] == '\t') {
		line = line[1:]
	}
	// A tab separates if it is the first thing to follow the first state.
	rest := strings.TrimLeft(line, "0123456789 ")
	tabs := rest != "" && rest[0] == '\t' && !strings.Contains(strings.TrimRight(line[:len(line)-len(rest)], " "), " ")
	for start, i := 0, 0; i <= len(line) && len(fields) < tooMany; i++ {
		if i < len(line) && line[i] != '\t' && (tabs || line[i] != ' ') {
			continue
		}
		field := line[start:i]
		start = i + 1
		if field != "" && (field[0] == ' ' || field[len(field)-1] == ' ') {
			if field = strings.Trim(field, " "); field == "" && (len(fields) == 2 || len(fields) == 3) {
				field = " "
			}
		}
		if field != "" {
			fields = append(fields, field)
		} else if tabs && len(fields) == 2 && draft.AllIntegers(fields) && strings.Trim(line[i:], "\t") == "" {
			return append(fields, "") // a missing label, which must not pass for a final state
		}
	}
	return fields
}

// hasOneLabel reports whether text is an acceptor, so that a fourth column is a
// weight. It is if some line has three columns, or if the fourth is always a number
// and sometimes has a decimal point.
func hasOneLabel(text string) bool {
	var fields []string
	point := false
	for line := range strings.Lines(text) {
		switch fields = split(fields[:0], line); {
		case len(fields) == 3:
			return true
		case len(fields) > 4:
			return false
		case len(fields) == 4:
			if _, ok := draft.Natural(fields[3]); ok || fields[3] == " " {
				continue
			}
			if _, err := strconv.ParseFloat(fields[3], 64); err != nil || fields[2] == fields[3] {
				return false
			}
			point = point || isFraction(fields[3])
		}
	}
	return point
}

func isFraction(text string) bool {
	_, err := strconv.ParseFloat(text, 64)
	return err == nil && strings.Contains(text, ".")
}

// Write writes AT&T text.
func Write(w *draft.Writer) error {
	epsilon := cmp.Or(w.EpsilonName, "@0@")
	if w.Format == acceptor {
		epsilon = cmp.Or(w.EpsilonName, "<eps>")
	}
	columns := map[dfamin.Symbol]string{}
	spaces := false
	for _, on := range append(w.Used, draft.Epsilon) {
		l := w.Label(on)
		for _, name := range []string{l.In, l.Out} {
			if label.IsEpsilon(name) || name == epsilon || strings.ContainsAny(name, "\x00\t\n\r") || name != " " && name != strings.Trim(name, " ") {
				return w.CannotHold("the symbol %s, as it has no way to quote", draft.Show(name))
			}
			spaces = spaces || strings.Contains(name, " ")
		}
		columns[on] = "\t" + cmp.Or(l.In, epsilon)
		if w.Format != acceptor {
			columns[on] += "\t" + cmp.Or(l.Out, epsilon)
		}
		if l.In != l.Out && isFraction(l.Out) {
			columns[on] += "\t0" // a weight, lest the output be taken for one
		}
	}
	if spaces {
		w.Warn("some symbols have spaces, so OpenFst needs --fst_field_separator set to a tab")
	}

	// The start trades numbers with state 0, where foma starts whatever comes first.
	start := w.Starts[0]
	swap := func(q dfamin.State) dfamin.State {
		switch q {
		case start:
			return 0
		case 0:
			return start
		}
		return q
	}
	rows := w.BySource()
	for q := range dfamin.State(len(rows)) {
		for _, t := range rows[swap(q)] {
			w.Number(q, "\t")
			w.Number(swap(t.To), columns[t.On])
			w.WriteByte('\n')
		}
		// A start without transitions opens the file with a weight, which names it
		// even if it is not final, and tells the file from a list of numbers.
		switch bare, final := w.Len() == 0 && len(rows) > 1, w.Tags[swap(q)] != dfamin.Reject; {
		case bare && final:
			w.Number(q, "\t0\n")
		case bare:
			w.Number(q, "\tInfinity\n")
		case final:
			w.Number(q, "\n")
		}
	}
	return nil
}
