package att

import (
	"cmp"
	"slices"
	"strings"

	"github.com/dfamin/dfamin"
	"github.com/dfamin/dfamin/format/internal/draft"
	"github.com/dfamin/dfamin/format/internal/label"
)

// hfstWeight ends each line of a file with HFST's escapes, which count only beside it.
const hfstWeight = "\t0.000000"

var hfstEscape = strings.NewReplacer(" ", "@_SPACE_@", "\t", "@_TAB_@")

func usesLetterEpsilon(w *draft.Writer) bool {
	return slices.ContainsFunc(w.Used, func(on dfamin.Symbol) bool { return w.Label(on).In == "ε" || w.Label(on).Out == "ε" })
}

// labelColumns returns what follows the states in a transition on each symbol.
func labelColumns(w *draft.Writer) (map[dfamin.Symbol]string, error) {
	labels := make([]label.Label, len(w.Used))
	for i, on := range w.Used {
		labels[i] = w.Label(on)
	}
	hasLetter, company := usesLetterEpsilon(w), label.CompanyOf("ε", labels)
	epsilon := w.Spelling.Epsilon
	if epsilon == "" || epsilon == "ε" && (hasLetter || company != label.Alone) {
		if epsilon = "@0@"; w.Format == acceptor {
			epsilon = "<eps>"
		}
	}
	if hasLetter && (company != label.Writing || forks(&w.Automaton, label.Plain("ε"), w.Label)) {
		return nil, w.CannotHold(`the symbol "ε", which it can tell from epsilon only among Greek words`)
	}
	columns := map[dfamin.Symbol]string{}
	spaces := false
	for _, on := range append(w.Used, draft.Epsilon) {
		l := w.Label(on)
		if w.Spelling.HFST {
			l = label.Label{In: hfstEscape.Replace(l.In), Out: hfstEscape.Replace(l.Out)}
		}
		for _, name := range []string{l.In, l.Out} {
			if label.IsEpsilon(name) && name != "ε" || name == epsilon || strings.ContainsAny(name, "\x00\t\n\r") || name != " " && name != strings.Trim(name, " ") {
				return nil, w.CannotHold("the symbol %s, as it has no way to quote", draft.Show(name))
			}
			spaces = spaces || strings.Contains(name, " ")
		}
		columns[on] = "\t" + cmp.Or(l.In, epsilon)
		if w.Format != acceptor {
			columns[on] += "\t" + cmp.Or(l.Out, epsilon)
		}
		if w.Spelling.HFST {
			columns[on] += hfstWeight
		} else if l.In != l.Out && isFraction(l.Out) {
			columns[on] += "\t0" // a weight, lest the output be taken for one
		}
	}
	if spaces {
		w.Warn("some symbols have spaces, so OpenFst needs --fst_field_separator set to a tab")
	}
	return columns, nil
}

// Write writes AT&T text.
func Write(w *draft.Writer) error {
	columns, err := labelColumns(w)
	if err != nil {
		return err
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
	// A final state follows its transitions, as in OpenFst. Beside the letter ε they all come
	// last, as in foma, which is how a reader knows it for a letter.
	finalsLast := usesLetterEpsilon(w)
	var finals []dfamin.State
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
		case final && finalsLast:
			finals = append(finals, q)
		case final:
			w.Number(q, "\n")
		}
	}
	for _, q := range finals {
		w.Number(q, "\n")
	}
	return nil
}
