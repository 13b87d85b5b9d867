package format

import (
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/dfamin/dfamin"
)

// Genetti's text is the input of his implementation of Watson and Daciuk's algorithm:
// the numbers of states and of transitions; the start; the number of final states;
// all states, the final ones first; the number of symbols; the symbols; and source,
// target and symbol for each transition. Its output is a listing of classes.

func readGenetti(r *reader, text string) error {
	s := &stream{text: text}
	states := newNumbering(r, text)
	n, m := s.natural("the number of states"), s.natural("the number of transitions")
	start := s.state("the start state", n)
	finals := s.natural("the number of final states")
	if finals > n {
		s.fail("%d final states are more than the %d states", finals, n)
	}
	for i := uint64(0); i < n && s.err == nil; i++ {
		number := s.state("a state in the list of states", n)
		q := states.state(number)
		if uint64(q) != i {
			s.fail("state %d is listed twice", number)
		}
		if i < finals {
			states.finals = append(states.finals, q)
		}
	}
	r.Starts = []dfamin.State{states.state(start)}
	alphabet := map[string]dfamin.Symbol{}
	for k := s.natural("the number of symbols"); k > 0 && s.err == nil; k-- {
		name := s.field("a symbol")
		alphabet[name] = r.pair(name, name)
	}
	for ; m > 0 && s.err == nil; m-- {
		from, to := s.state("the source of a transition", n), s.state("the target of a transition", n)
		name := s.field("the symbol of a transition")
		on, ok := alphabet[name]
		if !ok {
			s.fail("symbol %s is not in the list of symbols", show(name))
		}
		r.add(states.state(from), on, states.state(to))
	}
	if err := s.end(); err != nil {
		return err
	}
	states.finish()
	return nil
}

func writeGenetti(w *writer) error {
	for _, on := range w.alphabet {
		if l := w.label(on); l.In != l.Out || len(l.In) != 1 || l.In < "a" || l.In > "z" {
			return w.cannotHold("the symbol %s: its symbols are the letters a to z", show(l.String()))
		}
	}
	d := w.dfa.Complete(w.alphabet)
	if d.NumStates() > w.dfa.NumStates() {
		w.warn("format %s holds only complete DFAs, so state %d is added as a sink", w.format, w.dfa.NumStates())
	}
	w.printf("%d %d\n%d\n%d\n", d.NumStates(), d.NumTransitions(), d.Start(), len(w.finals()))
	for _, final := range []bool{true, false} {
		for q := range dfamin.State(d.NumStates()) {
			if (d.Tag(q) != dfamin.Reject) == final {
				w.number(q, "\n")
			}
		}
	}
	w.printf("%d\n", len(w.alphabet))
	for _, on := range w.alphabet {
		w.printf("%s\n", w.label(on))
	}
	for q := range dfamin.State(d.NumStates()) {
		for on, to := range d.Transitions(q) {
			w.printf("%d %d %s\n", q, to, w.label(on))
		}
	}
	return nil
}

const classHeading = "PARTITION[%d] - SIZE=%d"

// writeClasses lists which states of the automaton are equivalent.
func writeClasses(w *writer) error {
	var classes [][]string
	for q, class := range dfamin.Classes(w.dfa) {
		if int(class) == len(classes) {
			classes = append(classes, nil)
		}
		name := w.Name(dfamin.State(q))
		if name == "}" {
			classes[class] = append(classes[class], strconv.Quote(name))
		} else {
			classes[class] = append(classes[class], quote(name, ""))
		}
	}
	for i, members := range classes {
		w.printf(classHeading+"\n{\n%s\n}\n", i, len(members), strings.Join(members, "\n"))
	}
	return nil
}

func refuseClasses(*reader, string) error {
	return errorAt(0, "this is a listing of classes, which has no transitions, and not an automaton")
}

// ReadClasses reads a listing in the format [Classes], and returns the names of the
// states in each class. The name appears in errors. It takes linear time, and has the
// encodings, errors and default size limit of [Read].
func ReadClasses(in io.Reader, name string) ([][]string, error) {
	text, err := readAll(in, maxBytes)
	if err == nil {
		text, err = new(reader).decode(text)
	}
	var classes [][]string
	if err == nil {
		classes, err = parseClasses(text)
	}
	return classes, inFile(name, err)
}

func parseClasses(text string) ([][]string, error) {
	var classes [][]string
	var members []string
	number, size, next := 0, 0, "heading"
	for line := range strings.Lines(text) {
		number++
		switch line = strings.TrimSpace(line); {
		case line == "":
		case next == "heading":
			if _, err := fmt.Sscanf(line, classHeading, new(int), &size); err != nil {
				return nil, errorAt(number, "found %s where a heading such as %q should be", show(line), fmt.Sprintf(classHeading, 0, 1))
			}
			next = "brace"
		case next == "brace":
			if line != "{" {
				return nil, errorAt(number, "found %s where \"{\" should be", show(line))
			}
			next = "member"
		case line != "}":
			members = append(members, only(line).name)
		case len(members) != size || size == 0:
			return nil, errorAt(number, "this class has %d states and its heading says %d; they must agree, and not be 0", len(members), size)
		default:
			classes, members, next = append(classes, members), nil, "heading"
		}
	}
	if next != "heading" || classes == nil {
		return nil, errorAt(number, "the file ends before a class does")
	}
	return classes, nil
}
