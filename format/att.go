package format

import (
	"cmp"
	"math"
	"strconv"
	"strings"

	"github.com/dfamin/dfamin"
)

// AT&T text has a line "source target in out" for each transition, or "source
// target label" in an acceptor, and a line "state" for each final state. Any line
// may end in a weight. The state on the first line is the start.

func readATT(r *reader, text string) error {
	labels := 2
	if r.Format == ATTAcceptor || hasOneLabel(text) {
		r.Format, labels = ATTAcceptor, 1
	}
	states := newNumbering(r, text)
	r.Transitions = make([]Transition, 0, min(strings.Count(text, "\n")+1, len(text)/len("0 0 a\n")+1))
	var fields []string
	number := 0
	for line := range strings.Lines(text) {
		number++
		if fields = splitATT(fields[:0], line); len(fields) > 0 {
			if err := readATTLine(states, fields, labels); err != nil {
				err.Line = number
				return err
			}
		}
	}
	if r.Starts == nil { // OpenFst prints the empty language as an empty file
		r.Starts = []dfamin.State{states.state(0)}
	}
	states.finish()
	return nil
}

func readATTLine(states *numbering, fields []string, labels int) *Error {
	if fields[0] == "--" {
		return errorAt(0, "several automata in one file: split it at the lines \"--\"")
	}
	r := states.r
	numbers, columns := 2, 2+labels
	if len(fields) <= 2 {
		numbers, columns = 1, 1
	}
	var ends [2]dfamin.State
	for i, field := range fields[:numbers] {
		n, ok := natural(field)
		if !ok {
			return errorAt(0, "found %s where a state should be, a number from 0 up", show(field))
		}
		ends[i] = states.state(n)
	}
	if r.Starts == nil {
		r.Starts = []dfamin.State{ends[0]}
	}
	if len(fields) < columns || len(fields) > columns+1 {
		return errorAt(0, "a transition in this file has %d columns, or %d with a weight, and this line has not", columns, columns+1)
	}
	if len(fields) > columns && fields[columns] != " " {
		switch weight, err := strconv.ParseFloat(fields[columns], 64); {
		case err != nil:
			return errorAt(0, "found %s in column %d, where only a weight can be", show(fields[columns]), columns+1)
		case math.IsInf(weight, 1): // how OpenFst says that a state is not final
			return nil
		case weight != 0:
			return errorAt(0, "weights other than 0 are not supported, and this line has %s", show(fields[columns]))
		}
	}
	if numbers == 1 {
		states.finals = append(states.finals, ends[0])
		return nil
	}
	sides := [2]string{fields[2], fields[columns-1]}
	for i, name := range sides {
		if name == "" {
			return errorAt(0, "a label is empty: write <eps> for epsilon")
		}
		if isEpsilon(name) || name == r.opts.Epsilon {
			sides[i], r.epsilon = "", name
		}
	}
	r.add(ends[0], r.symbol(Label{sides[0], sides[1]}), ends[1])
	return nil
}

// splitATT appends the fields of a line, but no more than it takes to see that there
// are too many. Tabs separate them, or else runs of spaces. Between tabs, a label of
// nothing but spaces is the symbol space, as foma writes it.
func splitATT(fields []string, line string) []string {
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
		} else if tabs && len(fields) == 2 && allIntegers(fields) && strings.Trim(line[i:], "\t") == "" {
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
		switch fields = splitATT(fields[:0], line); {
		case len(fields) == 3:
			return true
		case len(fields) > 4:
			return false
		case len(fields) == 4:
			if _, ok := natural(fields[3]); ok || fields[3] == " " {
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

func writeATT(w *writer) error {
	epsilon := cmp.Or(w.epsilon, "@0@")
	if w.format == ATTAcceptor {
		epsilon = cmp.Or(w.epsilon, "<eps>")
	}
	columns := map[dfamin.Symbol]string{}
	spaces := false
	for _, on := range append(w.used, Epsilon) {
		l := w.label(on)
		for _, name := range []string{l.In, l.Out} {
			if isEpsilon(name) || name == epsilon || strings.ContainsAny(name, "\x00\t\n\r") || name != " " && name != strings.Trim(name, " ") {
				return w.cannotHold("the symbol %s, as it has no way to quote", show(name))
			}
			spaces = spaces || strings.Contains(name, " ")
		}
		columns[on] = "\t" + cmp.Or(l.In, epsilon)
		if w.format == ATT {
			columns[on] += "\t" + cmp.Or(l.Out, epsilon)
		}
		if l.In != l.Out && isFraction(l.Out) {
			columns[on] += "\t0" // a weight, lest the output be taken for one
		}
	}
	if spaces {
		w.warn("some symbols have spaces, so OpenFst needs --fst_field_separator set to a tab")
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
	rows := w.bySource()
	for q := range dfamin.State(len(rows)) {
		for _, t := range rows[swap(q)] {
			w.number(q, "\t")
			w.number(swap(t.To), columns[t.On])
			w.WriteByte('\n')
		}
		// A start without transitions opens the file with a weight, which names it
		// even if it is not final, and tells the file from a list of numbers.
		switch bare, final := w.Len() == 0 && len(rows) > 1, w.Tags[swap(q)] != dfamin.Reject; {
		case bare && final:
			w.number(q, "\t0\n")
		case bare:
			w.number(q, "\tInfinity\n")
		case final:
			w.number(q, "\n")
		}
	}
	return nil
}
