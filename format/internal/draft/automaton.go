// Package draft has what the packages of the formats share: an automaton under
// construction, and the Reader and Writer through which they see one.
//
// A format is a package with a function Read(*Reader, text), and perhaps
// Write(*Writer) and Recognize(*Sample). One row in package format names them. They
// raise their errors (see Error.Raise), and package format catches and returns them.
package draft

import (
	"slices"
	"strconv"

	"github.com/dfamin/dfamin"
	"github.com/dfamin/dfamin/format/internal/label"
)

// An Automaton has the fields of format.Automaton, where they are documented. That
// type is a copy and not an alias, which would hide them from its documentation.
type Automaton struct {
	Tags        []dfamin.Tag
	Starts      []dfamin.State
	Transitions []Transition
	Names       []string
	Symbols     map[dfamin.Symbol]label.Label
	Outputs     map[dfamin.Tag]string
	Format      string // that is being read or written
	Spelling    Spelling
}

// A Spelling is how a file of AT&T text wrote what tools write differently. It is kept
// so that the tool that wrote the file can read the result.
type Spelling struct {
	Epsilon string
	HFST    bool // it had escapes such as @_SPACE_@

	// Weights is nil unless the names include weights (see label.Label.WithWeight). It has
	// the text of each weight, as the file first gave it.
	Weights map[float64]string
}

// A Transition leads from one state to another on a symbol, or on Epsilon.
type Transition struct {
	From dfamin.State
	On   dfamin.Symbol
	To   dfamin.State
}

// Epsilon stands in place of the symbol in a Transition that reads nothing.
const Epsilon dfamin.Symbol = -1

// Name returns the name of a state.
func (a *Automaton) Name(q dfamin.State) string {
	if a.Names == nil {
		return strconv.Itoa(int(q))
	}
	return a.Names[q]
}

// Output returns the name of an accepting tag.
func (a *Automaton) Output(t dfamin.Tag) string {
	if name, ok := a.Outputs[t]; ok {
		return name
	}
	return strconv.Itoa(int(t))
}

// Label returns the name of a symbol.
func (a *Automaton) Label(on dfamin.Symbol) label.Label {
	if a.Symbols == nil && on != Epsilon {
		return label.Plain(strconv.Itoa(int(on)))
	}
	return a.Symbols[on]
}

// CutWeight returns a label of a without its weight, and the weight.
func (a *Automaton) CutWeight(l label.Label) (label.Label, float64) {
	if a.Spelling.Weights == nil {
		return l, 0
	}
	return l.CutWeight()
}

// WithWeight is the inverse of CutWeight.
func (a *Automaton) WithWeight(l label.Label, weight float64) label.Label {
	if a.Spelling.Weights == nil {
		return l
	}
	return l.WithWeight(weight)
}

// HasTags reports whether a does more than accept and reject.
func (a *Automaton) HasTags() bool {
	return len(a.Outputs) > 0 ||
		slices.ContainsFunc(a.Tags, func(t dfamin.Tag) bool { return t != dfamin.Reject && t != dfamin.Accept })
}

// BySource returns the transitions out of each state, in their given order.
func (a *Automaton) BySource() [][]Transition {
	counts := make([]int, len(a.Tags))
	for _, t := range a.Transitions {
		counts[t.From]++
	}
	rows := make([][]Transition, len(a.Tags))
	space := make([]Transition, len(a.Transitions))
	for q, n := range counts {
		rows[q], space = space[:0:n], space[n:]
	}
	for _, t := range a.Transitions {
		rows[t.From] = append(rows[t.From], t)
	}
	return rows
}

// Layers returns the states that the starts lead to, by their distance, and then the others.
func (a *Automaton) Layers() (layers [][]dfamin.State, unreached []dfamin.State) {
	rows, seen := a.BySource(), make([]bool, len(a.Tags))
	for _, q := range a.Starts {
		seen[q] = true
	}
	for layer := a.Starts; len(layer) > 0; {
		layers, layer = append(layers, layer), nil
		for _, q := range layers[len(layers)-1] {
			for _, t := range rows[q] {
				if !seen[t.To] {
					seen[t.To], layer = true, append(layer, t.To)
				}
			}
		}
	}
	for q, ok := range seen {
		if !ok {
			unreached = append(unreached, dfamin.State(q))
		}
	}
	return layers, unreached
}

// Distinct returns the names, with "#" and the state's number after each that is
// empty or repeats an earlier one.
func Distinct(names []string) []string {
	names = slices.Clone(names)
	taken := make(map[string]bool, len(names))
	for q := range names {
		for names[q] == "" || taken[names[q]] {
			names[q] += "#" + strconv.Itoa(q)
		}
		taken[names[q]] = true
	}
	return names
}
