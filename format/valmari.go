package format

import (
	"strconv"
	"strings"

	"github.com/dfamin/dfamin"
)

// Valmari's text is what the program in "Fast brief practical DFA minimization"
// (2012) reads and writes. It is a stream of integers: the numbers of states and of
// transitions, the start and the number of final states; then source, label and
// target for each transition; then the final states.

func readValmari(r *reader, text string) error {
	s := &stream{text: text}
	states := newNumbering(r, text)
	n, m := s.natural("the number of states"), s.natural("the number of transitions")
	r.Starts = []dfamin.State{states.state(s.state("the start state", n))}
	finals := s.natural("the number of final states")
	r.Transitions = make([]Transition, 0, min(m, uint64(len(text)/len("0 0 0\n"))))
	for ; m > 0 && s.err == nil; m-- {
		from := s.state("the source of a transition", n)
		label := s.field("the label of a transition")
		if _, ok := natural(label); !ok || len(label) > 1 && label[0] == '0' {
			value, err := strconv.ParseInt(label, 10, 64)
			if err != nil {
				s.fail("found %s where a label should be, an integer", show(label))
			}
			label = strconv.FormatInt(value, 10)
		}
		r.add(states.state(from), r.pair(label, label), states.state(s.state("the target of a transition", n)))
	}
	for ; finals > 0 && s.err == nil; finals-- {
		states.finals = append(states.finals, states.state(s.state("a final state", n)))
	}
	if err := s.end(); err != nil {
		return err
	}
	// States that only the header counts are kept if the file's size vouches for them.
	if n <= uint64(len(text)) {
		for q := range n {
			states.state(q)
		}
	} else {
		r.warn(1, "", "the header counts %d states, and only the %d that appear are kept", n, states.count)
	}
	states.finish()
	return nil
}

// fitsValmari reports whether text has as many fields as it would as Valmari's text.
func fitsValmari(text string) bool {
	s := &stream{text: text}
	n, m := s.natural(""), s.natural("")
	s.state("", n)
	finals := s.natural("")
	if size := uint64(len(text)); s.err != nil || m > size || finals > min(n, size) {
		return false
	}
	left := 3*m + finals
	for field := range strings.FieldsSeq(text[s.next:]) {
		if left == 0 || !allIntegers([]string{field}) {
			return false
		}
		left--
	}
	return left == 0
}

func writeValmari(w *writer) error {
	labels := map[dfamin.Symbol]string{}
	for _, on := range w.used {
		name := w.label(on).In
		if value, err := strconv.ParseInt(name, 10, 64); err != nil || strconv.FormatInt(value, 10) != name {
			return w.cannotHold("named symbols such as %s: its labels are integers", show(name))
		}
		labels[on] = " " + name + " "
	}
	d, finals := w.dfa, w.finals()
	w.printf("%d %d %d %d\n", d.NumStates(), d.NumTransitions(), d.Start(), len(finals))
	for q := range dfamin.State(d.NumStates()) {
		for on, to := range d.Transitions(q) {
			w.number(q, labels[on])
			w.number(to, "\n")
		}
	}
	for _, q := range finals {
		w.number(q, "\n")
	}
	return nil
}
