package att

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/dfamin/dfamin"
	"github.com/dfamin/dfamin/format/internal/draft"
	"github.com/dfamin/dfamin/format/internal/label"
)

// hfstZero is the weight of each line in a file with HFST's escapes, which count only beside
// a weight with a decimal point.
const hfstZero = "0.000000"

var hfstEscape = strings.NewReplacer(" ", "@_SPACE_@", "\t", "@_TAB_@")

// An arc is what follows the states on the line of a transition.
type arc struct {
	label.Label
	weight string // empty if there is none
}

// weightText returns a weight as the input had it, or "" for 0.
func weightText(w *draft.Writer, weight float64) string {
	if weight == 0 {
		return ""
	}
	return cmp.Or(w.Spelling.Weights[weight], label.WeightName(weight))
}

// withPoint returns a weight spelled with a decimal point.
func withPoint(text string) string {
	weight, _ := strconv.ParseFloat(text, 64)
	if !isFraction(text) {
		text = strconv.FormatFloat(weight, 'f', -1, 64)
	}
	if !isFraction(text) {
		text += ".0"
	}
	return text
}

// arcsOf returns the arc for each symbol in use, and for epsilon if that is.
func arcsOf(w *draft.Writer) (symbols []dfamin.Symbol, arcs []arc) {
	symbols = w.Used
	if w.Has&draft.Epsilons != 0 {
		symbols = append(slices.Clip(symbols), draft.Epsilon)
	}
	for _, on := range symbols {
		l, weight := w.Label(on), 0.0
		if w.Has&draft.Weights != 0 {
			l, weight = l.CutWeight()
		}
		a := arc{l, weightText(w, weight)}
		switch {
		case w.Spelling.HFST:
			a = arc{label.Label{In: hfstEscape.Replace(l.In), Out: hfstEscape.Replace(l.Out)}, withPoint(cmp.Or(a.weight, hfstZero))}
		case a.weight == "" && (a.hasLetter() || l.In != l.Out && isFraction(l.Out)): // lest such an output be taken for a weight
			a.weight = "0"
		}
		arcs = append(arcs, a)
	}
	// If no line of an acceptor has three columns, only a point tells its weights from outputs.
	if w.Format == acceptor && len(arcs) > 0 && !slices.ContainsFunc(arcs, func(a arc) bool { return a.weight == "" || isFraction(a.weight) }) {
		arcs[0].weight = withPoint(arcs[0].weight)
	}
	return symbols, arcs
}

func (a arc) hasLetter() bool { return a.In == "ε" || a.Out == "ε" }

// labelColumns returns the text of the arc for each symbol.
func labelColumns(w *draft.Writer) map[dfamin.Symbol]string {
	symbols, arcs := arcsOf(w)
	labels := make([]label.Label, len(arcs))
	for i, a := range arcs {
		labels[i] = a.Label
	}
	hasLetter := slices.ContainsFunc(arcs, arc.hasLetter)
	epsilon := w.Spelling.Epsilon
	if epsilon == "" || epsilon == "ε" && (hasLetter || label.CompanyOf("ε", labels) != label.Alone) {
		if epsilon = "@0@"; w.Format == acceptor {
			epsilon = "<eps>"
		}
	}
	columns := map[dfamin.Symbol]string{}
	spaces, marked := false, false
	for i, a := range arcs {
		for _, name := range []string{a.In, a.Out} {
			if label.IsEpsilon(name) && name != "ε" || name == epsilon || strings.ContainsAny(name, "\x00\t\n\r") || name != " " && name != strings.Trim(name, " ") {
				w.CannotHold("the symbol %s, as it has no way to quote", draft.Show(name))
			}
			spaces = spaces || strings.Contains(name, " ")
		}
		if a.hasLetter() && a.weight[0] != '-' {
			a.weight, marked = letterMark+a.weight, true
		}
		text := "\t" + cmp.Or(a.In, epsilon)
		if w.Format != acceptor {
			text += "\t" + cmp.Or(a.Out, epsilon)
		}
		columns[symbols[i]] = text + column(a.weight)
	}
	if hasLetter && !marked {
		w.CannotHold(`the letter "ε" with only negative weights, as it would be taken for epsilon`)
	}
	if spaces {
		w.Warn("some symbols have spaces, so OpenFst needs --fst_field_separator set to a tab")
	}
	return columns
}

// column returns text as one more column, unless it is empty.
func column(text string) string {
	if text == "" {
		return ""
	}
	return "\t" + text
}

// Write writes AT&T text.
func Write(w *draft.Writer) {
	columns := labelColumns(w)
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
		tag := w.Tags[swap(q)]
		weight, _ := label.FinalWeight(w.Output(tag))
		// A start without transitions opens the file with a weight, which names it
		// even if it is not final, and tells the file from a list of numbers.
		switch bare := w.Len() == 0 && len(rows) > 1; {
		case bare && tag == dfamin.Reject:
			w.Number(q, "\tInfinity\n")
		case bare && weight == 0:
			w.Number(q, "\t0\n")
		case tag != dfamin.Reject:
			w.Number(q, column(weightText(w, weight))+"\n")
		}
	}
}
