// Package timbuk reads and writes the tree automata of Timbuk and VATA that stand for
// automata on words: a symbol of no arguments marks the start, and the others take one.
package timbuk

import (
	"regexp"
	"slices"
	"strings"
	"unicode"

	"github.com/dfamin/dfamin"
	"github.com/dfamin/dfamin/format/internal/draft"
	"github.com/dfamin/dfamin/format/internal/label"
)

// Recognize looks for the first two headings.
var Recognize = draft.Signature(`^(\s|#.*\n)*Ops(\s+\S+:\d+|\s[^\n]*)*?\s+Automaton\s+(\S+\s+)?States\s`)

var comment = regexp.MustCompile(`(?m)^[ \t]*#([ \t].*)?$`)

// Read reads one automaton. Line breaks may fall anywhere.
func Read(r *draft.Reader, text string) error {
	if strings.Contains(text, "#") {
		text = comment.ReplaceAllString(text, "")
	}
	s := draft.NewStream(text)
	// until returns the names before a heading, without the arity after each.
	until := func(heading string) (names []string) {
		for s.Err == nil {
			name := s.Field("the heading " + heading)
			if name == heading {
				break
			}
			if i := strings.LastIndexByte(name, ':'); i > 0 && draft.AllIntegers([]string{name[i+1:]}) {
				name = name[:i]
			}
			names = append(names, name)
		}
		return names
	}
	until("Ops")
	ops := map[string]bool{}
	for _, name := range until("Automaton") {
		ops[name] = true
	}
	until("States")
	for _, name := range until("Final") {
		r.State(name)
	}
	until("States")
	for _, name := range until("Transitions") {
		q := r.State(name)
		r.Tags[q] = dfamin.Accept
	}
	if s.Err != nil {
		return s.Err
	}
	return rules(r, text, s.Rest(), ops)
}

// rules reads the transitions, which are the rest of the text.
func rules(r *draft.Reader, text, rest string, ops map[string]bool) error {
	leaf := ""
	for {
		if rest = strings.TrimLeftFunc(rest, unicode.IsSpace); rest == "" {
			return nil
		}
		at := len(text) - len(rest)
		left, right, _ := strings.Cut(rest, "->")
		right = strings.TrimLeftFunc(right, unicode.IsSpace)
		rest = strings.TrimLeftFunc(right, func(c rune) bool { return !unicode.IsSpace(c) })
		target := right[:len(right)-len(rest)]
		symbol, source, applied := strings.Cut(strings.TrimSpace(left), "(")
		source, closed := strings.CutSuffix(source, ")")
		symbol, source = strings.TrimSpace(symbol), strings.TrimSpace(source)
		_, isState := r.IDs[symbol]
		_, known := r.IDs[source]
		switch {
		case strings.HasPrefix(symbol, "Automaton ") || strings.HasPrefix(symbol, "Ops "):
			return draft.ErrorAt(draft.LineAt(text, at), "several automata in one file")
		case target == "" || symbol == "" || applied != closed || strings.ContainsFunc(symbol, unicode.IsSpace):
			return draft.ErrorAt(draft.LineAt(text, at), `found %s where "symbol(source) -> target" should be`, draft.Show(strings.TrimSpace(left)))
		case !known && strings.Contains(source, ","):
			return draft.ErrorAt(draft.LineAt(text, at), "symbol %s takes several states, so this is an automaton on trees, not words", draft.Show(symbol))
		case source != "":
			r.Add(r.State(source), r.Pair(symbol, symbol), r.State(target))
		case !applied && isState && !ops[symbol] && len(ops) > 0:
			r.Add(r.State(symbol), draft.Epsilon, r.State(target))
		default:
			if leaf == "" {
				leaf = symbol
			} else if leaf != symbol {
				r.Warn(0, "", "symbols %s and %s take no state, so both are read as marks of the start, and not as letters", draft.Show(leaf), draft.Show(symbol))
			}
			r.Starts = append(r.Starts, r.State(target))
		}
	}
}

// Write writes an automaton, with its states as q0, q1 and so on.
func Write(w *draft.Writer) error {
	var names []string
	for _, on := range w.Used {
		name := w.Label(on).In
		if label.Quote(name, " ()") != name || strings.Contains(name, "->") {
			return w.CannotHold("the symbol %s", draft.Show(name))
		}
		names = append(names, name)
	}
	leaf := "x"
	for slices.Contains(names, leaf) {
		leaf += "x"
	}
	w.WriteString("Ops")
	for _, name := range names {
		w.Printf(" %s:1", name)
	}
	w.Printf(" %s:0\n\nAutomaton A\nStates", leaf)
	for q := range w.Tags {
		w.Printf(" q%d", q)
	}
	w.WriteString("\nFinal States")
	for _, q := range w.Finals() {
		w.Printf(" q%d", q)
	}
	w.WriteString("\nTransitions\n")
	for _, q := range w.Starts {
		w.Printf("%s -> q%d\n", leaf, q)
	}
	for _, t := range w.Transitions {
		if t.On == draft.Epsilon {
			return w.CannotHold("epsilon transitions")
		}
		w.Printf("%s(q%d) -> q%d\n", w.Label(t.On).In, t.From, t.To)
	}
	return nil
}
