// Package valmari reads and writes the text of Valmari's program.
//
// Valmari's text is what the program in "Fast brief practical DFA minimization"
// (2012) reads and writes. It is a stream of integers: the numbers of states and of
// transitions, the start and the number of final states; then source, label and
// target for each transition; then the final states.
package valmari

import (
	"strconv"

	"github.com/dfamin/dfamin"
	"github.com/dfamin/dfamin/format/internal/draft"
)

// Recognize looks for the header, and reads on if it is not on one line.
func Recognize(s *draft.Sample) draft.Fit {
	counted := s.Head[0][0] != "0" // it may be a number of states
	switch {
	case counted && s.OpensWithIntegers(4, 3), s.OpensWithIntegers(4) && s.Head[0][1] == "0" && draft.Reads(Read, s.Text):
		return draft.Sure
	case draft.Reads(Read, s.Text), s.Named == "valmari" && draft.AllIntegers(s.Head[0]):
		return draft.Likely
	}
	return draft.Unfit
}

// Read reads Valmari's text.
func Read(r *draft.Reader, text string) {
	s := draft.NewStream(text)
	states := draft.NewNumbering(r, text)
	n, m := s.Natural("the number of states"), s.Natural("the number of transitions")
	r.Starts = []dfamin.State{states.State(s.State("the start state", n))}
	finals := s.Natural("the number of final states")
	if finals > n && r.Format == "" { // a sign of another format, though they may only repeat
		s.Fail("%d final states are more than the %d states", finals, n)
	}
	r.Transitions = make([]draft.Transition, 0, min(m, uint64(len(text)/len("0 0 0\n"))))
	for ; m > 0; m-- {
		from := s.State("the source of a transition", n)
		label := s.Field("the label of a transition")
		if _, ok := draft.Natural(label); !ok || len(label) > 1 && label[0] == '0' {
			value, err := strconv.ParseInt(label, 10, 64)
			if err != nil {
				s.Fail("found %s where a label should be, an integer", draft.Show(label))
			}
			label = strconv.FormatInt(value, 10)
		}
		r.Add(states.State(from), r.Pair(label, label), states.State(s.State("the target of a transition", n)))
	}
	for ; finals > 0; finals-- {
		states.Finals = append(states.Finals, states.State(s.State("a final state", n)))
	}
	s.End()
	// States that only the header counts are kept if the file's size vouches for them.
	if n <= uint64(len(text)) {
		for q := range n {
			states.State(q)
		}
	} else {
		r.Warn(1, "", "the header counts %d states, and only the %d that appear are kept", n, states.Count)
	}
	states.Finish()
}

// Write writes Valmari's text.
func Write(w *draft.Writer) {
	labels := map[dfamin.Symbol]string{}
	for _, on := range w.Used {
		name := w.Label(on).In
		if value, err := strconv.ParseInt(name, 10, 64); err != nil || strconv.FormatInt(value, 10) != name {
			w.CannotHold("named symbols such as %s: its labels are integers", draft.Show(name))
		}
		labels[on] = " " + name + " "
	}
	d, finals := w.DFA, w.Finals()
	w.Printf("%d %d %d %d\n", d.NumStates(), d.NumTransitions(), d.Start(), len(finals))
	for q := range dfamin.State(d.NumStates()) {
		for on, to := range d.Transitions(q) {
			w.Number(q, labels[on])
			w.Number(to, "\n")
		}
	}
	for _, q := range finals {
		w.Number(q, "\n")
	}
}
