package format

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"maps"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/dfamin/dfamin"
)

// A feature is something that an automaton may have and a format may not hold.
type feature int

const (
	stateNames feature = 1 << iota
	stateTags
	symbolPairs
	severalStarts
	choices // epsilon transitions, or several targets for a state and a symbol

	everything = stateNames | stateTags | symbolPairs | severalStarts | choices
)

// Write writes a to out in format f, as UTF-8 if it is text.
//
// If f cannot hold the automaton, Write writes nothing, and returns an [*Error] that
// says why and wraps [errors.ErrUnsupported]. The loss of the names of states is only
// a warning, and so is that of any name in [Binary]. States that share a name are
// told apart by a suffix.
//
// It builds the output in memory, in linear time but for sorts of the alphabet and,
// in DOT, of the transitions of each state. [Classes] costs a minimization.
func Write(out io.Writer, a *Automaton, f Format) ([]Warning, error) {
	c, err := f.codec()
	if err != nil {
		return nil, err
	}
	w := &writer{Automaton: *a, format: f}
	if c.write == nil {
		return nil, w.cannotHold("an automaton: it is only read")
	}
	if err := w.prepare(c.holds); err != nil {
		return nil, err
	}
	if err := c.write(w); err != nil {
		return nil, err
	}
	_, err = w.WriteTo(out)
	return w.warnings, err
}

// A writer holds what the formats have in common while one automaton is written.
type writer struct {
	bytes.Buffer
	Automaton
	format   Format
	has      feature
	used     []dfamin.Symbol // the symbols on transitions, ascending
	alphabet []dfamin.Symbol // those and the unused ones
	dfa      *dfamin.DFA     // only for the formats that hold no choices
	warnings []Warning
}

// prepare surveys the automaton, and fails unless the given features suffice.
func (w *writer) prepare(holds feature) error {
	if err := w.check(); err != nil {
		return err
	}
	used := map[dfamin.Symbol]Label{}
	for _, t := range w.Transitions {
		if _, ok := used[t.On]; !ok && t.On != Epsilon {
			used[t.On] = w.label(t.On)
		}
	}
	w.used = slices.Sorted(maps.Keys(used))
	all := maps.Clone(used)
	maps.Copy(all, w.Symbols)
	w.alphabet = slices.Sorted(maps.Keys(all))
	if err := w.checkNames(all); err != nil {
		return err
	}
	w.Starts = slices.Compact(slices.Sorted(slices.Values(w.Starts)))

	for _, f := range []struct {
		feature
		present bool
		what    string
	}{
		{stateTags, w.hasTags(), "tags or the outputs of a Moore machine"},
		{symbolPairs, slices.ContainsFunc(w.used, func(on dfamin.Symbol) bool { return used[on].In != used[on].Out }), "pairs of input and output"},
		{severalStarts, len(w.Starts) > 1, "several start states"},
	} {
		if f.present {
			if w.has |= f.feature; holds&f.feature == 0 {
				return w.cannotHold("%s", f.what)
			}
		}
	}
	if holds&choices == 0 {
		var err error
		if w.dfa, err = w.DFA(); err != nil {
			return w.cannotHold("an automaton that is %v", err)
		}
	}
	if holds&stateNames != 0 {
		w.Names = distinct(w.Names)
	} else if i := slices.IndexFunc(w.Names, func(name string) bool { return strings.Trim(name, digits+"{,}") != "" && name != "sink" }); i >= 0 {
		w.warn("format %s holds no names of states, so %s and the others are numbered", w.format, show(w.Names[i]))
	}
	if w.format != JSON { // which lists the alphabet
		w.warnOfWildcards(used)
	}
	return nil
}

// checkNames fails unless names are text, and tell symbols and outputs apart.
func (w *writer) checkNames(alphabet map[dfamin.Symbol]Label) error {
	texts := slices.Clone(w.Names)
	var symbols, outputs labelSet
	for i, on := range w.alphabet {
		l := alphabet[on]
		if on < 0 || l == (Label{}) || int(symbols.add(l)) != i {
			return fmt.Errorf("invalid Automaton: symbol %d is negative, or has no name of its own", on)
		}
		texts = append(texts, l.In, l.Out)
	}
	seen := map[dfamin.Tag]bool{dfamin.Reject: true}
	for _, tag := range w.Tags {
		if !seen[tag] {
			if seen[tag] = true; int(outputs.add(plain(w.Output(tag)))) != len(seen)-2 {
				return fmt.Errorf("invalid Automaton: tag %d has no name of its own", tag)
			}
			texts = append(texts, w.Output(tag))
		}
	}
	if i := slices.IndexFunc(texts, func(name string) bool { return !utf8.ValidString(name) }); i >= 0 {
		return fmt.Errorf("invalid Automaton: the name %s is not UTF-8", show(texts[i]))
	}
	return nil
}

// warnOfWildcards warns if a symbol has left the transitions beside one that foma
// and HFST take to mean "any symbol not in this file".
func (w *writer) warnOfWildcards(used map[dfamin.Symbol]Label) {
	present := map[string]bool{"": true}
	for _, l := range used {
		present[l.In], present[l.Out] = true, true
	}
	for _, wildcard := range []string{"@_IDENTITY_SYMBOL_@", "@_UNKNOWN_SYMBOL_@"} {
		for _, on := range w.alphabet {
			l := w.label(on)
			for _, name := range []string{l.In, l.Out} {
				if present[wildcard] && !present[name] {
					w.warn("symbol %s is on no transition, so %s will now match it in foma and HFST", show(name), wildcard)
					return
				}
			}
		}
	}
}

// isMealy reports whether the automaton is a Mealy machine.
func (w *writer) isMealy() bool {
	return w.has&(symbolPairs|stateTags) == symbolPairs && !slices.Contains(w.Tags, dfamin.Reject)
}

// finals returns the states that accept.
func (w *writer) finals() (finals []dfamin.State) {
	for q, tag := range w.Tags {
		if tag != dfamin.Reject {
			finals = append(finals, dfamin.State(q))
		}
	}
	return finals
}

func (w *writer) printf(format string, args ...any) { fmt.Fprintf(w, format, args...) }

// number writes the number of a state, and what follows it, faster than printf.
func (w *writer) number(q dfamin.State, after string) {
	w.Write(append(strconv.AppendInt(w.AvailableBuffer(), int64(q), 10), after...))
}

func (w *writer) warn(message string, args ...any) {
	w.warnings = append(w.warnings, Warning{Message: fmt.Sprintf(message, args...)})
}

func (w *writer) cannotHold(what string, args ...any) error {
	e := errorAt(0, "format %s cannot hold %s", w.format, fmt.Sprintf(what, args...))
	e.kind = errors.ErrUnsupported
	return e
}
