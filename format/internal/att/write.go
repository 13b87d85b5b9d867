package att

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/dfamin/dfamin"
	"github.com/dfamin/dfamin/format/internal/draft"
	"github.com/dfamin/dfamin/format/internal/label"
)

var hfstEscape = strings.NewReplacer(" ", "@_SPACE_@", "\t", "@_TAB_@")

// weightColumn returns the column for a weight, as the input had it, or "" for 0. With point, it
// has a decimal point, and is written even for 0.
func weightColumn(w *draft.Writer, weight float64, point bool) string {
	switch text := cmp.Or(w.Spelling.Weights[weight], label.WeightName(weight)); {
	case weight == 0 && point:
		return "\t0.000000"
	case weight == 0:
		return ""
	case !point || isFraction(text):
		return "\t" + text
	case weight == math.Trunc(weight):
		return fmt.Sprintf("\t%.1f", weight)
	}
	return "\t" + strconv.FormatFloat(weight, 'f', -1, 64)
}

func hasLetter(l label.Label) bool { return l.In == "ε" || l.Out == "ε" }

// labelColumns returns what follows the states in a transition on each symbol.
func labelColumns(w *draft.Writer) map[dfamin.Symbol]string {
	symbols := append(slices.Clip(w.Used), draft.Epsilon)
	labels, weights := make([]label.Label, len(symbols)), make([]float64, len(symbols))
	// HFST's escapes count only beside a weight with a point. And if no line of an acceptor has
	// three columns, only a point tells its weights from outputs.
	point := w.Format == acceptor && w.Has&draft.Epsilons == 0
	for i, on := range w.Used {
		if labels[i] = w.Label(on); w.Has&draft.Weights != 0 {
			labels[i], weights[i] = labels[i].CutWeight()
		}
		point = point && (weights[i] != 0 || hasLetter(labels[i])) && !strings.Contains(weightColumn(w, weights[i], false), ".")
	}
	unmarked := slices.ContainsFunc(labels, hasLetter)
	epsilon := w.Spelling.Epsilon
	if epsilon == "" || epsilon == "ε" && (unmarked || label.CompanyOf("ε", labels) != label.Alone) {
		if epsilon = "@0@"; w.Format == acceptor {
			epsilon = "<eps>"
		}
	}
	columns, spaces := map[dfamin.Symbol]string{}, false
	for i, l := range labels {
		if w.Spelling.HFST {
			l = label.Label{In: hfstEscape.Replace(l.In), Out: hfstEscape.Replace(l.Out)}
		}
		for _, name := range []string{l.In, l.Out} {
			if label.IsEpsilon(name) && name != "ε" || name == epsilon || strings.ContainsAny(name, "\x00\t\n\r") || name != " " && name != strings.Trim(name, " ") {
				w.CannotHold("the symbol %s, as it has no way to quote", draft.Show(name))
			}
			spaces = spaces || strings.Contains(name, " ")
		}
		text, weight := "\t"+cmp.Or(l.In, epsilon), weightColumn(w, weights[i], w.Spelling.HFST || point && i == 0)
		if w.Format != acceptor {
			text += "\t" + cmp.Or(l.Out, epsilon)
		}
		if hasLetter(l) && weights[i] >= 0 {
			weight, unmarked = "\t"+letterMark+cmp.Or(weight, "\t0")[1:], false
		} else if l.In != l.Out && isFraction(l.Out) {
			weight = cmp.Or(weight, "\t0") // lest the output be taken for one
		}
		columns[symbols[i]] = text + weight
	}
	if unmarked {
		w.CannotHold(`the letter "ε" with only negative weights, as it would be taken for epsilon`)
	} else if spaces {
		w.Warn("some symbols have spaces, so OpenFst needs --fst_field_separator set to a tab")
	}
	return columns
}

// Write writes AT&T text.
func Write(w *draft.Writer) {
	columns := labelColumns(w)
	// The start trades numbers with state 0, where foma starts whatever comes first.
	swap := func(q dfamin.State) dfamin.State {
		if q == 0 || q == w.Starts[0] {
			return w.Starts[0] - q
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
			w.Number(q, weightColumn(w, weight, false)+"\n")
		}
	}
}
