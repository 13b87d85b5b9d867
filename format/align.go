package format

import (
	"maps"
	"slices"

	"github.com/dfamin/dfamin"
	"github.com/dfamin/dfamin/format/internal/draft"
	"github.com/dfamin/dfamin/format/internal/label"
)

// Align returns a and b renumbered so that symbols and outputs with the same name
// have the same number in both, ready for [dfamin.Counterexample]. The results share
// their Symbols and Outputs. It takes linear time, plus a sort of the names.
//
// If either automaton has a symbol that can only be a byte, such as "0xC3" (see
// [ByteName]), Align replaces each one-character symbol by a path over its UTF-8 bytes.
// So a file over characters can be compared with a word list or a regular expression.
//
// The wildcards of foma and HFST, "@_IDENTITY_SYMBOL_@" and "@_UNKNOWN_SYMBOL_@", stand for
// the symbols that their own automaton does not name. Align therefore copies each transition
// on a wildcard for every name, or pair of names, that only the other automaton has. The
// copies add to its time and memory.
//
// If only one automaton is [Automaton.Weighted], a name such as "1/2" in the other could be
// mistaken for the symbol "1" with weight 2. In that case Align gives the unweighted
// automaton weights of 0.
//
// If either automaton has no names for its symbols, symbols match by number. Align then
// renumbers nothing, and gives that automaton the names of the other.
func Align(a, b *Automaton) (*Automaton, *Automaton) {
	if a.Symbols == nil || b.Symbols == nil {
		return a.borrowing(b), b.borrowing(a)
	}
	overBytes := a.hasBytes() || b.hasBytes()
	var names draft.Lexicon
	x, y := a.draft(), b.draft()
	if a.Weighted() || b.Weighted() {
		addZeroWeights(x)
		addZeroWeights(y)
	}
	tagged := x.HasTags() || y.HasTags()
	onlyY, onlyX := namesMissing(x, y), namesMissing(y, x)
	widenWildcards(x, onlyY)
	widenWildcards(y, onlyX)
	x, y = respelled(x, &names, overBytes), respelled(y, &names, overBytes)
	if names.Number(x, y); !tagged {
		x.Outputs, y.Outputs = nil, nil
	}
	a, b = export(x), export(y)
	b.Symbols = a.Symbols
	return a, b
}

// addZeroWeights makes a weighted, if it is not and one of its names seems to end in a weight.
func addZeroWeights(a *draft.Automaton) {
	if a.Spelling.Weights != nil {
		return
	}
	for on, l := range a.Symbols {
		if weighted := l.WithWeight(0); weighted != l {
			a.Symbols[on] = weighted
			a.Spelling.Weights = map[float64]string{}
		}
	}
}

// borrowing returns a, with the names of b if it has none of its own.
func (a *Automaton) borrowing(b *Automaton) *Automaton {
	if a.Symbols != nil || b.Symbols == nil {
		return a
	}
	named := *a
	named.Outputs, named.Symbols = b.Outputs, maps.Clone(b.Symbols)
	for _, t := range a.Transitions {
		if _, ok := named.Symbols[t.On]; !ok && t.On != Epsilon {
			named.Symbols[t.On] = Label(label.Plain("#" + label.Decimals.Name(t.On)))
		}
	}
	return &named
}

func (a *Automaton) hasBytes() bool {
	for _, l := range a.Symbols {
		if text, ok := label.UTF8Of(label.Label(l)); ok && text != l.In {
			return true
		}
	}
	return false
}

// respelled returns a copy of a with the provisional numbers of a lexicon.
func respelled(a *draft.Automaton, names *draft.Lexicon, overBytes bool) *draft.Automaton {
	d := draft.Draft{Lexicon: names, Automaton: *a}
	d.Names, d.Tags, d.Transitions = slices.Clone(a.Names), slices.Clone(a.Tags), nil
	for q, tag := range a.Tags {
		if tag != dfamin.Reject {
			d.Tags[q] = names.Tag(a.Output(tag))
		}
	}
	paths := map[dfamin.Symbol][]dfamin.Symbol{Epsilon: {Epsilon}}
	for on, l := range a.Symbols {
		if text, ok := label.UTF8Of(l); ok && overBytes {
			for _, b := range []byte(text) {
				paths[on] = append(paths[on], names.Symbol(label.Plain(ByteName(dfamin.Symbol(b)))))
			}
		} else {
			paths[on] = []dfamin.Symbol{names.Symbol(l)}
		}
	}
	for _, t := range a.Transitions {
		if paths[t.On] == nil { // missing from Symbols, so it has only its number
			paths[t.On] = []dfamin.Symbol{names.Symbol(label.Plain("#" + label.Decimals.Name(t.On)))}
		}
		d.AddPath(t.From, paths[t.On], t.To)
	}
	return &d.Automaton
}
