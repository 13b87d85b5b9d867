// Package ba reads and writes the .ba text of RABIT, as an automaton on finite words:
// the start, then "symbol,source->target" for each transition, then the final states.
package ba

import (
	"regexp"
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

// isNumbered reports whether a state is named as Write and most tools name it.
var isNumbered = regexp.MustCompile(`^\[\d+\]$`).MatchString

// isComment reports whether RABIT skips a line. But what may be a transition on a symbol such
// as "%" is kept, as files from Write have those.
func isComment(line string, symbols map[string]bool, whole bool) bool {
	on, from, to, ok := cut(line)
	return line[0] == '%' && !(ok && isNumbered(from) && isNumbered(to) && (whole || !strings.HasPrefix(on, "% ") && !symbols[on[1:]]))
}

// Recognize looks for transitions and lone states that recur. People also type "q0,a->q1",
// where the state comes first. There, targets turn up again before a comma.
func Recognize(s *draft.Sample) draft.Fit {
	var symbols, sources, others []string
	for _, line := range s.Lines {
		if line = strings.TrimSpace(line); isComment(line, nil, false) {
			continue
		} else if on, from, to, ok := cut(line); ok && isState(from) && isState(to) {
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
	names := slices.Concat(sources, others)
	numbered := names != nil && !slices.ContainsFunc(names, func(name string) bool { return !isNumbered(name) })
	recur := 4*len(slices.Compact(slices.Sorted(slices.Values(names)))) <= 3*len(names)
	unlisted := s.Named == "ba" || !s.Wordlike // it is no word list
	if votes >= 0 && symbols != nil && (numbered || recur || unlisted) || numbered && (unlisted || len(names) == 2 && names[0] == "[0]") {
		return draft.Sure
	}
	return draft.Unfit
}

// Read reads one automaton. With no start, the first source starts, and with no final
// state all are final.
func Read(r *draft.Reader, text string) {
	r.Transitions = make([]draft.Transition, 0, min(strings.Count(text, "\n")+1, len(text)/len("a,0->0")))
	symbols := map[string]bool{} // a "%" before one of them comments its line out
	if strings.Contains(text, "%") {
		for _, line := range draft.Lines(text) {
			on, _, _, _ := cut(strings.TrimSpace(line))
			symbols[on] = on != ""
		}
	}
	var lone []dfamin.State // the states on lines of their own, since the last transition
	for number, line := range draft.Lines(text) {
		line = strings.TrimSpace(line)
		on, from, to, ok := cut(line)
		switch {
		case line[0] == '%' && isComment(line, symbols, r.Opts.Labels == draft.Whole):
			if ok && isNumbered(from) {
				r.Warn(number, "Labels", "this line is a comment; if its symbol is %s, read labels whole", draft.Show(on))
			}
			continue
		case !ok && (strings.Contains(line, "->") || !isState(line)):
			draft.Fail(number, `found %s where a state or "symbol,source->target" should be`, draft.Show(line))
		case !ok:
			lone = append(lone, r.State(line))
			continue
		case len(r.Transitions) == 0:
			r.Starts, lone = lone, nil
		case lone != nil:
			draft.Fail(number, "a transition follows the final states")
		}
		if line[0] == '%' {
			r.Warn(number, "", "%s is read as a symbol, though to RABIT this line is a comment", draft.Show(on))
		}
		on = label.NameOf(label.Item{Name: on})
		r.Add(r.State(from), r.Pair(on, on), r.State(to))
	}
	if r.WarnOfRunOns(); len(r.Tags) == 0 {
		return
	} else if len(r.Transitions) == 0 {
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
}

// Write writes an automaton, with its states as [0], [1] and so on.
func Write(w *draft.Writer) {
	if name := w.Symbol(func(name string) bool {
		return label.IsEpsilon(name) || name != strings.TrimSpace(name) || strings.ContainsAny(name, "\n\r\x00\uFEFF") ||
			strings.Contains(name[1:], ",") || name[0] == '%' && name != "%"
	}); name != "" {
		w.CannotHold("the symbol %s", draft.Show(name))
	}
	if len(w.Transitions) == 0 {
		w.WriteString("% no transitions\n") // which tells it from a word list
	}
	w.Printf("[%d]\n", w.Starts[0])
	for _, t := range w.Transitions {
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
}
