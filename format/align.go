package format

import (
	"maps"
	"slices"

	"github.com/dfamin/dfamin"
)

// Align returns a and b renumbered so that symbols and outputs with the same name
// have the same number in both, ready for [dfamin.Counterexample]. The results share
// their Symbols and Outputs. It takes linear time, plus a sort of the names.
//
// If either has a symbol that only a byte can be, such as "0xC3" (see [ByteName]),
// each symbol that is one character becomes a path over its UTF-8 bytes. So a file
// over characters can be compared with a word list or a regular expression.
//
// If either has no names for its symbols, numbers are all there is to go by. Then
// nothing is renumbered, and that one borrows the names of the other.
func Align(a, b *Automaton) (*Automaton, *Automaton) {
	if a.Symbols == nil || b.Symbols == nil {
		return a.borrowing(b), b.borrowing(a)
	}
	overBytes := a.hasBytes() || b.hasBytes()
	var names lexicon
	x, y := a.respelled(&names, overBytes), b.respelled(&names, overBytes)
	names.number(x, y)
	if !a.hasTags() && !b.hasTags() {
		x.Outputs, y.Outputs = nil, nil
	}
	return x, y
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
			named.Symbols[t.On] = plain("#" + decimals.name(t.On))
		}
	}
	return &named
}

func (a *Automaton) hasBytes() bool {
	for _, l := range a.Symbols {
		if text, ok := utf8Of(l); ok && text != l.In {
			return true
		}
	}
	return false
}

// hasTags reports whether a does more than accept and reject.
func (a *Automaton) hasTags() bool {
	return len(a.Outputs) > 0 ||
		slices.ContainsFunc(a.Tags, func(t dfamin.Tag) bool { return t != dfamin.Reject && t != dfamin.Accept })
}

// respelled returns a copy of a with the provisional numbers of a lexicon.
func (a *Automaton) respelled(names *lexicon, overBytes bool) *Automaton {
	d := draft{lexicon: names, Automaton: *a}
	d.Names, d.Tags, d.Transitions = slices.Clone(a.Names), slices.Clone(a.Tags), nil
	for q, tag := range a.Tags {
		if tag != dfamin.Reject {
			d.Tags[q] = names.tag(a.Output(tag))
		}
	}
	paths := map[dfamin.Symbol][]dfamin.Symbol{Epsilon: {Epsilon}}
	for on, l := range a.Symbols {
		if text, ok := utf8Of(l); ok && overBytes {
			for _, b := range []byte(text) {
				paths[on] = append(paths[on], names.symbol(plain(ByteName(dfamin.Symbol(b)))))
			}
		} else {
			paths[on] = []dfamin.Symbol{names.symbol(l)}
		}
	}
	for _, t := range a.Transitions {
		if paths[t.On] == nil { // missing from Symbols, so it has only its number
			paths[t.On] = []dfamin.Symbol{names.symbol(plain("#" + decimals.name(t.On)))}
		}
		d.addPath(t.From, paths[t.On], t.To)
	}
	return &d.Automaton
}
