package format

import (
	"maps"
	"slices"

	"github.com/dfamin/dfamin"
	"github.com/dfamin/dfamin/format/internal/draft"
	"github.com/dfamin/dfamin/format/internal/label"
)

// Weighted reports whether a has the weights of AT&T text, in constant time.
//
// A weight is part of the name of a symbol, as in "a/1.5", or is the output of a final
// state, as in "weight 0.5". So minimizing merges only states with the same weights in the
// same places. Determinizing merges paths with the same symbols and weights, and keeps the
// lowest of their final weights. That is right in the tropical semiring, where weights are
// costs, and wrong in the log semiring, where the weights of paths add up.
func (a *Automaton) Weighted() bool { return a.spelling.Weights != nil }

// Unweighted returns a without its weights, or a itself if it has none. It takes linear
// time, plus a sort of the names.
func (a *Automaton) Unweighted() *Automaton {
	if !a.Weighted() {
		return a
	}
	d := a.draft()
	for on, l := range d.Symbols {
		d.Symbols[on], _ = l.CutWeight()
	}
	d.Outputs, d.Spelling.Weights = map[dfamin.Tag]string{}, nil
	for tag := range a.Outputs {
		d.Outputs[tag] = label.FinalOutput(0)
	}
	var names draft.Lexicon
	d = respelled(d, &names, false)
	names.Number(d)
	d.Outputs = nil
	return export(d)
}

// warnOfWeights says what will become of the weights of a.
func warnOfWeights(r *draft.Reader, a *Automaton) {
	r.Warn(0, "NoWeights", "weights are kept where they are and never moved, so states that differ only in where their weights lie stay apart")
	if !a.hasUniquePaths() {
		r.Warn(0, "NoWeights", "several paths may have the same labels and weights, and are merged into the one with the lowest final weight: "+
			"that is right for costs (the tropical semiring), and wrong where the weights of paths add (the log semiring)")
	}
	if why := a.choiceByWeight(); why != "" && !a.Unweighted().hasUniquePaths() {
		r.Warn(0, "NoWeights", "%s, so the result may not be deterministic to OpenFst, which looks at the labels alone", why)
	}
}

// hasUniquePaths reports whether a is deterministic and repeats no transition.
func (a *Automaton) hasUniquePaths() bool {
	d, err := a.DFA()
	return err == nil && d.NumTransitions() == len(a.Transitions)
}

// choiceByWeight says how weights in the names of symbols could hide a choice of paths, or
// returns "".
func (a *Automaton) choiceByWeight() string {
	seen := map[label.Label]bool{}
	for _, on := range slices.Sorted(maps.Keys(a.Symbols)) {
		l, _ := a.label(on).CutWeight()
		if l == (label.Label{}) {
			return "epsilon with a weight counts as a symbol"
		}
		if seen[l] {
			return "a label with several weights counts as several symbols"
		}
		seen[l] = true
	}
	return ""
}
