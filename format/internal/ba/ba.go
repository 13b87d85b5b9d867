// Package ba reads and writes the .ba text of RABIT, as an automaton on finite words:
// the start, then "symbol,source->target" for each transition, then the final states.
package ba

import (
	"slices"
	"strings"

	"github.com/dfamin/dfamin"
	"github.com/dfamin/dfamin/format/internal/draft"
	"github.com/dfamin/dfamin/format/internal/label"
)

// cut returns the parts of a transition. The symbol may be a comma, and the names of
// states may hold commas.
func cut(line string) (on, from, to string, ok bool) {
	comma := 1 + strings.IndexByte(line[1:], ',')
	from, to, ok = strings.Cut(line[min(comma+1, len(line)):], "->")
	from, to = strings.TrimSpace(from), strings.TrimSpace(to)
	return strings.TrimSpace(line[:comma]), from, to, ok && comma > 0 && from != "" && to != ""
}

// isState reports whether a name is one word, or in brackets.
func isState(name string) bool {
	return name[0] == '[' && name[len(name)-1] == ']' || !strings.ContainsAny(name, " \t,:=>\"")
}

// Recognize looks for transitions and lone states. People also type "q0,a->q1", where
// the state comes first. There, targets turn up again before a comma.
func Recognize(s *draft.Sample) draft.Fit {
	var symbols, sources, others []string
	for _, line := range s.Lines {
		line = strings.TrimSpace(line)
		if on, from, to, ok := cut(line); ok && isState(from) && isState(to) {
			symbols, sources, others = append(symbols, on), append(sources, from), append(others, to)
		} else if isState(line) {
			others = append(others, line)
		} else {
			return draft.Unfit
		}
	}
	votes := 0
	for _, name := range others {
		if slices.Contains(sources, name) {
			votes++
		} else if _, number := draft.Natural(name); !number && slices.Contains(symbols, name) {
			votes--
		}
	}
	unnumbered := func(name string) bool {
		return name[0] != '[' || !draft.AllIntegers([]string{strings.Trim(name, "[]")})
	}
	if votes < 0 || symbols == nil && slices.ContainsFunc(others, unnumbered) {
		return draft.Unfit
	}
	return draft.Sure
}

// Read reads one automaton. With no start, the first source starts, and with no final
// state all are final.
func Read(r *draft.Reader, text string) error {
	r.Transitions = make([]draft.Transition, 0, min(strings.Count(text, "\n")+1, len(text)/len("a,0->0")))
	var lone []dfamin.State // the states on lines of their own, since the last transition
	number := 0
	for line := range strings.Lines(text) {
		number++
		if line = strings.TrimSpace(line); line == "" {
			continue
		}
		on, from, to, ok := cut(line)
		switch {
		case !ok && (strings.Contains(line, "->") || !isState(line)):
			return draft.ErrorAt(number, `found %s where a state or "symbol,source->target" should be`, draft.Show(line))
		case !ok:
			lone = append(lone, r.State(line))
			continue
		case len(r.Transitions) == 0:
			r.Starts, lone = lone, nil
		case lone != nil:
			return draft.ErrorAt(number, "a transition follows the final states")
		}
		if !r.Knows(label.Plain(on)) {
			on = label.NameOf(label.Item{Name: on})
		}
		r.Add(r.State(from), r.Pair(on, on), r.State(to))
	}
	if len(r.Transitions) == 0 {
		r.Starts, lone = lone[:1:1], lone[1:]
	} else if r.Starts == nil {
		r.Starts = []dfamin.State{r.Transitions[0].From}
	}
	for _, q := range lone {
		r.Tags[q] = dfamin.Accept
	}
	if len(lone) == 0 {
		r.Warn(0, "", "no final state is listed, which in a .ba file means that all are final")
		r.Tags = slices.Repeat([]dfamin.Tag{dfamin.Accept}, len(r.Tags))
	}
	if r.Detected {
		r.Warn(0, "Format", "read as an automaton on finite words, though a .ba file may mean a Büchi automaton; naming the format confirms it")
	}
	return nil
}

// Write writes an automaton, with its states as [0], [1] and so on.
func Write(w *draft.Writer) error {
	for _, on := range w.Used {
		if name := w.Label(on).In; label.IsEpsilon(name) || name != strings.TrimSpace(name) || strings.ContainsAny(name, "\n\r\x00\uFEFF") ||
			strings.Contains(name[1:], ",") {
			return w.CannotHold("the symbol %s", draft.Show(name))
		}
	}
	w.Printf("[%d]\n", w.Starts[0])
	for _, t := range w.Transitions {
		if t.On == draft.Epsilon {
			return w.CannotHold("epsilon transitions")
		}
		w.WriteString(w.Label(t.On).In)
		w.WriteString(",[")
		w.Number(t.From, "]->[")
		w.Number(t.To, "]\n")
	}
	finals := w.Finals()
	if finals == nil { // which would mean all, so a state that nothing reaches is final
		finals = []dfamin.State{dfamin.State(len(w.Tags))}
	}
	for _, q := range finals {
		w.Printf("[%d]\n", q)
	}
	return nil
}
