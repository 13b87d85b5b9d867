// Package att reads and writes the AT&T text of OpenFst, foma and HFST.
//
// AT&T text has a line "source target in out" for each transition, or "source
// target label" in an acceptor, and a line "state" for each final state. Any line
// may end in a weight. The tools differ in the start, in what a fourth column is, and
// in some names, and no file says which tool it is for: see guess.go.
package att

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/dfamin/dfamin"
	"github.com/dfamin/dfamin/format/internal/draft"
	"github.com/dfamin/dfamin/format/internal/label"
)

// acceptor is the name of the format that has one label a line.
const acceptor = "att-acceptor"

// letterMark opens the weight of a line whose ε is the Greek letter. Every tool reads the
// weight as if it were not there, and none writes it.
const letterMark = "+"

// Recognize looks for lines like transitions, or else for a start state 0 alone.
func Recognize(s *draft.Sample) draft.Fit {
	for i, fields := range s.Head {
		if len(fields) >= 2 && draft.AllIntegers(fields[:2]) && len(split(nil, s.Lines[i])) >= 3 {
			return draft.Likely
		}
	}
	if s.Head[0][0] == "0" && (len(s.Head) == 1 || len(s.Head[0]) == 2) && draft.Reads(Read, s.Text) {
		return draft.Likely
	}
	return draft.Unfit
}

// A reader reads the lines of a file, and notes what they show of the tool that wrote it.
type reader struct {
	*draft.Reader
	states  *draft.Numbering
	labels  int // in a transition
	finals  []final
	weights map[int]float64    // those other than 0, by the index of their transition
	texts   map[float64]string // how each weight other than 0 was first written

	decimal bool // some weight has a decimal point, as all of HFST's have
	letter  bool // some ε has the mark of the Greek letter
	mixed   bool // a transition follows a final state, as it never does in foma's files
	opening int  // the number of columns in the first line
}

// A final is a line for one state. The last such line counts, and an infinite weight says
// that the state is not final after all.
type final struct {
	state  dfamin.State
	weight float64
}

// Read reads AT&T text.
func Read(into *draft.Reader, text string) {
	r := &reader{Reader: into, states: draft.NewNumbering(into, text), labels: 2, weights: map[int]float64{}, texts: map[float64]string{}}
	if r.Format == acceptor || r.hasOneLabel(text) {
		r.Format, r.labels = acceptor, 1
	}
	r.Transitions = make([]draft.Transition, 0, min(strings.Count(text, "\n")+1, len(text)/len("0 0 a\n")+1))
	var fields []string
	for number, line := range draft.Lines(text) {
		fields = split(fields[:0], line)
		r.readLine(number, fields)
	}
	if r.Starts == nil { // OpenFst prints the empty language as an empty file
		r.Starts = []dfamin.State{r.states.State(0)}
	}
	r.guessStart()
	r.guessNames()
	r.weigh(r.states.Finish())
}

// weigh makes the weights part of the labels and of the final states. It takes what became of
// each provisional state.
func (r *reader) weigh(states []dfamin.State) {
	if len(r.texts) > 0 {
		labels := r.Labels()
		r.Lexicon, r.Spelling.Weights = new(draft.Lexicon), r.texts
		for i, t := range r.Transitions {
			var l label.Label
			if t.On != draft.Epsilon {
				l = labels[t.On]
			}
			r.Transitions[i].On = r.Symbol(l.WithWeight(r.weights[i]))
		}
	}
	outputs := slices.ContainsFunc(r.finals, func(f final) bool { return r.texts[f.weight] != "" })
	for _, f := range r.finals {
		switch tag := &r.Tags[states[f.state]]; {
		case math.IsInf(f.weight, 1):
			*tag = dfamin.Reject
		case outputs:
			*tag = r.Tag(label.FinalOutput(f.weight))
		default:
			*tag = dfamin.Accept
		}
	}
}

func (r *reader) readLine(line int, fields []string) {
	if fields[0] == "--" {
		draft.Fail(line, "several automata in one file: split it at the lines \"--\"")
	}
	numbers, columns := 2, 2+r.labels
	if len(fields) <= 2 {
		numbers, columns = 1, 1
	}
	var ends [2]dfamin.State
	for i, field := range fields[:numbers] {
		n, ok := draft.Natural(field)
		if !ok {
			draft.Fail(line, "found %s where a state should be, a number from 0 up", draft.Show(field))
		}
		ends[i] = r.states.State(n)
	}
	if r.Starts == nil {
		r.Starts, r.opening = []dfamin.State{ends[0]}, len(fields)
	}
	if len(fields) < columns || len(fields) > columns+1 {
		draft.Fail(line, "a transition in this file has %d columns, or %d with a weight, and this line has not", columns, columns+1)
	}
	var weight float64
	if len(fields) > columns && fields[columns] != " " {
		var ok bool
		if weight, ok = r.weight(fields[columns], fields[:columns]); !ok {
			draft.Fail(line, "found %s in column %d, where only a weight can be", draft.Show(fields[columns]), columns+1)
		}
	}
	switch {
	case numbers == 1:
		r.finals = append(r.finals, final{ends[0], weight})
		return
	case math.IsInf(weight, 1): // no path can take it
		return
	case fields[2] == "":
		draft.Fail(line, "a label is empty: write <eps> for epsilon")
	case weight != 0:
		r.weights[len(r.Transitions)] = weight
	}
	r.mixed = r.mixed || len(r.Transitions) > 0 && len(r.finals) > 0 && !math.IsInf(r.finals[len(r.finals)-1].weight, 1)
	r.Add(ends[0], r.Symbol(label.Label{In: fields[2], Out: fields[columns-1]}), ends[1])
}

// weight reads the weight that follows some fields.
func (r *reader) weight(text string, after []string) (weight float64, ok bool) {
	weight, err := strconv.ParseFloat(text, 64)
	if err != nil || math.IsNaN(weight) || math.IsInf(weight, -1) {
		return 0, false
	}
	text, marked := strings.CutPrefix(text, letterMark)
	if marked && slices.Contains(after, "ε") {
		r.letter = true
	}
	r.decimal = r.decimal || strings.Contains(text, ".")
	if weight == 0 {
		return 0, true // and not -0
	}
	if r.texts[weight] == "" && !math.IsInf(weight, 1) {
		r.texts[weight] = text
	}
	return weight, true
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
