package dfatest

import (
	"cmp"
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/dfamin/dfamin"
)

// report fails the test, and shows the trial. Origin says what the input was before
// it was shrunk, if that tells the reader something.
func (s *suite) report(t trial, origin string) {
	s.t.Helper()
	text := fmt.Sprintf("%s: %s\n", s.m.Name(), abridge(t.Err.Error()))
	if origin != "" {
		text += fmt.Sprintf("Found among %s.\n", origin)
	}
	if t.Output == nil && !t.hung() && t.input.large() {
		text += "If it is not meant for an input so large, let it return dfamin.ErrLimit.\n"
	}
	text += "The input:\n\n" + sourceOrFile(s.only.fit(t.input))
	switch out := t.Output; {
	case out != nil && !sketchOf(out).large():
		text += "\nIt returned:\n\n" + out.String()
	case out != nil:
		text += fmt.Sprintf("\nIt returned %d states and %d transitions.", out.NumStates(), out.NumTransitions())
	}
	s.t.Errorf("%s%s", text, stackOf(t.Err))
}

func (s *suite) reportCycle(t trial) {
	s.t.Helper()
	s.t.Errorf("%s: %v\nIf it is meant to take only acyclic DFAs, pass OnlyAcyclic.", s.m.Name(), t.Err)
}

// abridge drops the middle of a message that quotes a very long word.
func abridge(message string) string {
	const kept = 200
	if len(message) <= 4*kept {
		return message
	}
	return strings.ToValidUTF8(message[:kept]+" … "+message[len(message)-kept:], "")
}

// sourceOrFile is source, unless that is too long to paste. Then it stores d in a
// file that outlives the test, and returns statements that load it.
func sourceOrFile(d *dfamin.DFA) string {
	code := source(d)
	if strings.Count(code, "\n") <= 1000 {
		return code
	}
	file, err := os.CreateTemp("", "dfatest-*.dfamin")
	if err != nil {
		return code
	}
	data, _ := d.MarshalBinary() // it never fails
	_, err = file.Write(data)
	if file.Close() != nil || err != nil {
		os.Remove(file.Name())
		return code
	}
	return fmt.Sprintf(`	// %d states and %d transitions
	d := new(dfamin.DFA)
	data, err := os.ReadFile(%q)
	if err == nil {
		err = d.UnmarshalBinary(data)
	}
`, d.NumStates(), d.NumTransitions(), file.Name())
}

// source returns Go statements that build d, as the variable d.
func source(d *dfamin.DFA) string {
	var text strings.Builder
	s := sketchOf(d)
	text.WriteString("\tvar b dfamin.Builder\n")
	if s.start != 0 {
		fmt.Fprintf(&text, "\tb.SetStart(%d)\n", s.start)
	}
	// Wide rows make loops in the order of states, and chains in that of symbols.
	byState := transitions(s.edges)
	slices.SortStableFunc(s.edges, func(a, b edge) int { return cmp.Compare(a.on, b.on) })
	if bySymbol := transitions(s.edges); len(bySymbol) < len(byState) {
		text.WriteString(bySymbol)
	} else {
		text.WriteString(byState)
	}
	for q, tag := range s.tags {
		if tag == dfamin.Accept {
			fmt.Fprintf(&text, "\tb.SetFinal(%d)\n", q)
		} else if tag != dfamin.Reject || q == len(s.tags)-1 { // the last state may be mentioned nowhere else
			fmt.Fprintf(&text, "\tb.SetTag(%d, %d)\n", q, tag)
		}
	}
	text.WriteString("\td, err := b.DFA()\n")
	return text.String()
}

// transitions returns statements that add the edges, with a loop for each long run.
func transitions(edges []edge) string {
	var text strings.Builder
	for len(edges) > 0 {
		e := edges[0]
		n, step := progression(edges)
		if n < 8 {
			fmt.Fprintf(&text, "\tb.AddTransition(%d, %d, %d)\n", e.from, e.on, e.to)
			n = 1
		} else {
			from := term(e.from, step.from, "State")
			on := term(e.on, step.on, "Symbol")
			to := term(e.to, step.to, "State")
			fmt.Fprintf(&text, "\tfor i := range %d {\n\t\tb.AddTransition(%s, %s, %s)\n\t}\n", n, from, on, to)
		}
		edges = edges[n:]
	}
	return text.String()
}

// progression returns how many of the first edges lie an equal step apart, as those
// of a chain or of a wide row do.
func progression(edges []edge) (n int, step edge) {
	for n = 1; n < len(edges); n++ {
		a, b := edges[n-1], edges[n]
		next := edge{b.from - a.from, b.on - a.on, b.to - a.to}
		if n > 1 && next != step {
			break
		}
		step = next
	}
	return n, step
}

// term returns Go for first + step·i, of the named type.
func term[T ~int32](first, step T, typeName string) string {
	switch {
	case step == 0:
		return fmt.Sprint(first)
	case step == 1 && first == 0:
		return fmt.Sprintf("dfamin.%s(i)", typeName)
	case step == 1:
		return fmt.Sprintf("dfamin.%s(%d+i)", typeName, first)
	}
	return fmt.Sprintf("dfamin.%s(%d%+d*i)", typeName, first, step)
}
