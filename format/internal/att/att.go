// Package att reads and writes the AT&T text of OpenFst, foma and HFST.
//
// AT&T text has a line "source target in out" for each transition, or "source
// target label" in an acceptor, and a line "state" for each final state. Any line
// may end in a weight. The tools differ in the start, in what a fourth column is, and
// in some names, and no file says which tool it is for: see guess.go.
package att

import (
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

// A reader reads the lines of a file, and notes what they show of the tool that wrote it.
type reader struct {
	*draft.Reader
	states  *draft.Numbering
	labels  int  // in a transition
	decimal bool // some weight has a decimal point, as all of HFST's have
	mixed   bool // a transition follows a final state, as it never does in foma's files
	opening int  // the number of columns in the first line
}

// Read reads AT&T text.
func Read(into *draft.Reader, text string) error {
	r := &reader{Reader: into, states: draft.NewNumbering(into, text), labels: 2}
	if r.Format == acceptor || r.hasOneLabel(text) {
		r.Format, r.labels = acceptor, 1
	}
	r.Transitions = make([]draft.Transition, 0, min(strings.Count(text, "\n")+1, len(text)/len("0 0 a\n")+1))
	var fields []string
	number := 0
	for line := range strings.Lines(text) {
		number++
		if fields = split(fields[:0], line); len(fields) > 0 {
			if err := r.readLine(fields); err != nil {
				err.Line = number
				return err
			}
		}
	}
	if r.Starts == nil { // OpenFst prints the empty language as an empty file
		r.Starts = []dfamin.State{r.states.State(0)}
	}
	r.guessStart()
	r.guessNames()
	r.states.Finish()
	return nil
}

func (r *reader) readLine(fields []string) *draft.Error {
	if fields[0] == "--" {
		return draft.ErrorAt(0, "several automata in one file: split it at the lines \"--\"")
	}
	numbers, columns := 2, 2+r.labels
	if len(fields) <= 2 {
		numbers, columns = 1, 1
	}
	var ends [2]dfamin.State
	for i, field := range fields[:numbers] {
		n, ok := draft.Natural(field)
		if !ok {
			return draft.ErrorAt(0, "found %s where a state should be, a number from 0 up", draft.Show(field))
		}
		ends[i] = r.states.State(n)
	}
	if r.Starts == nil {
		r.Starts, r.opening = []dfamin.State{ends[0]}, len(fields)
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
		r.decimal = r.decimal || strings.Contains(fields[columns], ".")
	}
	if numbers == 1 {
		r.states.Finals = append(r.states.Finals, ends[0])
		return nil
	}
	if fields[2] == "" {
		return draft.ErrorAt(0, "a label is empty: write <eps> for epsilon")
	}
	r.mixed = r.mixed || len(r.states.Finals) > 0 && len(r.Transitions) > 0
	r.Add(ends[0], r.Symbol(label.Label{In: fields[2], Out: fields[columns-1]}), ends[1])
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
