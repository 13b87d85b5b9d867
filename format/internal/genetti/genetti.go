// Package genetti reads and writes the texts of Genetti's program.
//
// Genetti's text is the input of his implementation of Watson and Daciuk's algorithm:
// the numbers of states and of transitions; the start; the number of final states;
// all states, the final ones first; the number of symbols; the symbols; and source,
// target and symbol for each transition. Its output is a listing of classes.
package genetti

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/dfamin/dfamin"
	"github.com/dfamin/dfamin/format/internal/draft"
	"github.com/dfamin/dfamin/format/internal/label"
)

// Recognize looks for the three lines of the header.
func Recognize(s *draft.Sample) draft.Fit {
	if s.Head[0][0] != "0" && s.OpensWithIntegers(2, 1, 1) {
		return draft.Likely
	}
	return draft.Unfit
}

// Read reads Genetti's text.
func Read(r *draft.Reader, text string) {
	s := draft.NewStream(text)
	states := draft.NewNumbering(r, text)
	n, m := s.Natural("the number of states"), s.Natural("the number of transitions")
	start := s.State("the start state", n)
	finals := s.Natural("the number of final states")
	if finals > n {
		s.Fail("%d final states are more than the %d states", finals, n)
	}
	for i := uint64(0); i < n; i++ {
		number := s.State("a state in the list of states", n)
		q := states.State(number)
		if uint64(q) != i {
			s.Fail("state %d is listed twice", number)
		}
		if i < finals {
			states.Finals = append(states.Finals, q)
		}
	}
	r.Starts = []dfamin.State{states.State(start)}
	alphabet := map[string]dfamin.Symbol{}
	for k := s.Natural("the number of symbols"); k > 0; k-- {
		name := s.Field("a symbol")
		alphabet[name] = r.Pair(name, name)
	}
	for ; m > 0; m-- {
		from, to := s.State("the source of a transition", n), s.State("the target of a transition", n)
		name := s.Field("the symbol of a transition")
		on, ok := alphabet[name]
		if !ok {
			s.Fail("symbol %s is not in the list of symbols", draft.Show(name))
		}
		r.Add(states.State(from), on, states.State(to))
	}
	s.End()
	states.Finish()
}

// Write writes Genetti's text.
func Write(w *draft.Writer) {
	for _, on := range w.Alphabet {
		if l := w.Label(on); l.In != l.Out || len(l.In) != 1 || l.In < "a" || l.In > "z" {
			w.CannotHold("the symbol %s: its symbols are the letters a to z", draft.Show(l.String()))
		}
	}
	d := w.DFA.Complete(w.Alphabet)
	if d.NumStates() > w.DFA.NumStates() {
		w.Warn("format %s holds only complete DFAs, so state %d is added as a sink", w.Format, w.DFA.NumStates())
	}
	w.Printf("%d %d\n%d\n%d\n", d.NumStates(), d.NumTransitions(), d.Start(), len(w.Finals()))
	for _, final := range []bool{true, false} {
		for q := range dfamin.State(d.NumStates()) {
			if (d.Tag(q) != dfamin.Reject) == final {
				w.Number(q, "\n")
			}
		}
	}
	w.Printf("%d\n", len(w.Alphabet))
	for _, on := range w.Alphabet {
		w.Printf("%s\n", w.Label(on))
	}
	for q := range dfamin.State(d.NumStates()) {
		for on, to := range d.Transitions(q) {
			w.Printf("%d %d %s\n", q, to, w.Label(on))
		}
	}
}

// RecognizeClasses looks for the first heading of a listing.
var RecognizeClasses = draft.Signature(`^\s*PARTITION\[`)

const classHeading = "PARTITION[%d] - SIZE=%d"

// WriteClasses lists which states of the automaton are equivalent.
func WriteClasses(w *draft.Writer) {
	var classes [][]string
	for q, class := range dfamin.Classes(w.DFA) {
		if int(class) == len(classes) {
			classes = append(classes, nil)
		}
		name := w.Name(dfamin.State(q))
		if name == "}" {
			classes[class] = append(classes[class], strconv.Quote(name))
		} else {
			classes[class] = append(classes[class], label.Quote(name, ""))
		}
	}
	for i, members := range classes {
		w.Printf(classHeading+"\n{\n%s\n}\n", i, len(members), strings.Join(members, "\n"))
	}
}

// RefuseClasses stands in for a reader of listings, which are not automata.
func RefuseClasses(*draft.Reader, string) {
	draft.Fail(0, "this is a listing of classes, which has no transitions, and not an automaton")
}

// ParseClasses returns the names of the states in each class of a listing.
func ParseClasses(text string) [][]string {
	var classes [][]string
	var members []string
	number, size, next := 0, 0, "heading"
	var line string
	for number, line = range draft.Lines(text) {
		switch line = strings.TrimSpace(line); {
		case next == "heading":
			if _, err := fmt.Sscanf(line, classHeading, new(int), &size); err != nil {
				draft.Fail(number, "found %s where a heading such as %q should be", draft.Show(line), fmt.Sprintf(classHeading, 0, 1))
			}
			next = "brace"
		case next == "brace":
			if line != "{" {
				draft.Fail(number, "found %s where \"{\" should be", draft.Show(line))
			}
			next = "member"
		case line != "}":
			members = append(members, label.Only(line).Name)
		case len(members) != size || size == 0:
			draft.Fail(number, "this class has %d states and its heading says %d; they must agree, and not be 0", len(members), size)
		default:
			classes, members, next = append(classes, members), nil, "heading"
		}
	}
	if next != "heading" || classes == nil {
		draft.Fail(number, "the file ends before a class does")
	}
	return classes
}
