package draft

import (
	"bytes"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/dfamin/dfamin"
	"github.com/dfamin/dfamin/format/internal/label"
)

// A Feature is something that an automaton may have and a format may not hold.
type Feature int

// The features.
const (
	StateNames Feature = 1 << iota
	StateTags
	SymbolPairs
	SeveralStarts
	Choices       // several targets for a state and a symbol
	Epsilons      // transitions that read nothing
	UnusedSymbols // symbols that are on no transition
	Weights

	Unweighted = StateNames | StateTags | SymbolPairs | SeveralStarts | Choices | Epsilons | UnusedSymbols
)

// A Writer holds what the formats have in common while one automaton is written.
type Writer struct {
	bytes.Buffer
	Automaton
	Has      Feature
	Used     []dfamin.Symbol // the symbols on transitions, ascending
	Alphabet []dfamin.Symbol // those and the unused ones
	DFA      *dfamin.DFA     // only for the formats that hold no Choices
	Warnings []Note
}

// Prepare surveys the automaton, and raises an error unless the given features suffice. If
// they lack Choices, it calls asDFA.
func (w *Writer) Prepare(holds Feature, asDFA func() (*dfamin.DFA, error)) {
	used := map[dfamin.Symbol]label.Label{}
	for _, t := range w.Transitions {
		if _, ok := used[t.On]; !ok && t.On != Epsilon {
			used[t.On] = w.Label(t.On)
		}
	}
	w.Used = slices.Sorted(maps.Keys(used))
	all := maps.Clone(used)
	maps.Copy(all, w.Symbols)
	w.Alphabet = slices.Sorted(maps.Keys(all))
	labels := w.checkedLabels()
	w.Starts = slices.Compact(slices.Sorted(slices.Values(w.Starts)))
	weighted := w.Spelling.Weights != nil
	if weighted && !slices.ContainsFunc(w.Finals(), func(q dfamin.State) bool { _, ok := label.FinalWeight(w.Output(w.Tags[q])); return !ok }) {
		holds |= StateTags // they are the final weights
	}

	for _, f := range []struct {
		Feature
		present bool
		what    string
	}{
		{Weights, weighted, "weights"},
		{StateTags, w.HasTags(), "tags or the outputs of a Moore machine"},
		{SymbolPairs, slices.ContainsFunc(w.Used, func(on dfamin.Symbol) bool { return used[on].In != used[on].Out }), "pairs of input and output"},
		{Epsilons, holds&Choices != 0 && slices.ContainsFunc(w.Transitions, func(t Transition) bool { return t.On == Epsilon }), "epsilon transitions"},
		{SeveralStarts, len(w.Starts) > 1, "several start states"},
	} {
		if f.present {
			if w.Has |= f.Feature; holds&f.Feature == 0 {
				w.CannotHold("%s", f.what)
			}
		}
	}
	if holds&Choices == 0 {
		var err error
		if w.DFA, err = asDFA(); err != nil {
			w.CannotHold("an automaton that is %v", err)
		}
	}
	if holds&StateNames != 0 {
		w.Names = Distinct(w.Names)
	} else if i := slices.IndexFunc(w.Names, func(name string) bool { return strings.Trim(name, "0123456789{,}") != "" && name != "sink" }); i >= 0 {
		w.Warn("format %s holds no names of states, so %s and the others are numbered", w.Format, Show(w.Names[i]))
	}
	if holds&UnusedSymbols == 0 {
		w.warnOfWildcards(slices.Collect(maps.Values(used)), labels)
	}
}

// checkedLabels returns the labels of the alphabet. It fails unless all names are text, and
// tell symbols and outputs apart.
func (w *Writer) checkedLabels() []label.Label {
	var symbols, outputs labelSet
	for i, on := range w.Alphabet {
		if l := w.Label(on); on < 0 || l == (label.Label{}) || int(symbols.add(l)) != i {
			Fail(0, "invalid Automaton: symbol %d is negative, or has no name of its own", on)
		}
	}
	seen := map[dfamin.Tag]bool{dfamin.Reject: true}
	for _, tag := range w.Tags {
		if !seen[tag] {
			if seen[tag] = true; int(outputs.add(label.Plain(w.Output(tag)))) != len(seen)-2 {
				Fail(0, "invalid Automaton: tag %d has no name of its own", tag)
			}
		}
	}
	texts := slices.Concat(w.Names, label.Sides(symbols.list...), label.Sides(outputs.list...))
	if i := slices.IndexFunc(texts, func(name string) bool { return !utf8.ValidString(name) }); i >= 0 {
		Fail(0, "invalid Automaton: the name %s is not UTF-8", Show(texts[i]))
	}
	return symbols.list
}

// warnOfWildcards warns if a symbol has left the transitions beside one that foma
// and HFST take to mean "any symbol not in this file".
func (w *Writer) warnOfWildcards(used, all []label.Label) {
	names := w.sides(all)
	present := map[string]bool{"": true}
	for _, name := range w.sides(used) {
		present[name] = true
	}
	if i := slices.IndexFunc(names, func(name string) bool { return !present[name] }); i >= 0 && (present[label.Identity] || present[label.Unknown]) {
		w.Warn("symbol %s is on no transition, so a wildcard such as %s will now match it in foma and HFST", Show(names[i]), label.Identity)
	}
}

// sides returns the names on both sides of each label, without weights.
func (w *Writer) sides(labels []label.Label) (names []string) {
	for _, l := range labels {
		l, _ = w.CutWeight(l)
		names = append(names, l.In, l.Out)
	}
	return names
}

// Symbol returns the name of the first symbol in use that passes a test, or "".
func (w *Writer) Symbol(test func(name string) bool) string {
	for _, on := range w.Used {
		if name := w.Label(on).In; test(name) {
			return name
		}
	}
	return ""
}

// IsMealy reports whether the automaton is a Mealy machine.
func (w *Writer) IsMealy() bool {
	return w.Has&(SymbolPairs|StateTags) == SymbolPairs && !slices.Contains(w.Tags, dfamin.Reject)
}

// Finals returns the states that accept.
func (w *Writer) Finals() (finals []dfamin.State) {
	for q, tag := range w.Tags {
		if tag != dfamin.Reject {
			finals = append(finals, dfamin.State(q))
		}
	}
	return finals
}

// Printf writes as fmt.Printf does.
func (w *Writer) Printf(format string, args ...any) { fmt.Fprintf(w, format, args...) }

// Number writes the number of a state, and what follows it, faster than printf.
func (w *Writer) Number(q dfamin.State, after string) {
	w.Write(append(strconv.AppendInt(w.AvailableBuffer(), int64(q), 10), after...))
}

// Warn records a warning.
func (w *Writer) Warn(message string, args ...any) {
	w.Warnings = append(w.Warnings, Note{Message: fmt.Sprintf(message, args...)})
}

// CannotHold raises the error for something that the format cannot hold.
func (w *Writer) CannotHold(what string, args ...any) {
	(&Error{Note{Message: "format " + w.Format + " cannot hold " + fmt.Sprintf(what, args...)}, errors.ErrUnsupported}).Raise()
}
