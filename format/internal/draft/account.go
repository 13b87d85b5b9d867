package draft

import (
	"fmt"
	"slices"
	"strings"

	"github.com/dfamin/dfamin"
	"github.com/dfamin/dfamin/format/internal/label"
)

// This file accounts for the lines of a file. A reader uses a line, or refuses the file, or
// else hands the line to Skip or Ignore. Only comments are dropped unseen. Audit then
// decides, for every format, what the user must be told.

// maxIgnored is how many ignored things are named one by one.
const maxIgnored = 20

// A ledger has what a reader did not use, or used in doubt.
type ledger struct {
	Opening int // the line of the first transition, if titles may also follow it
	skipped []Note
	ignored []string
	onlyAt  []int // for each state, the line that names it if no other does
}

// Skip records a line that seems to be a title.
func (r *Reader) Skip(line int, text string) {
	r.skipped = append(r.skipped, Note{Line: line, Message: strings.TrimSpace(text)})
}

// Ignore warns of something that is neither used nor a title.
func (r *Reader) Ignore(line int, message string, args ...any) {
	if message = fmt.Sprintf(message, args...); slices.Contains(r.ignored, message) {
		return
	} else if len(r.ignored) == maxIgnored {
		r.Warn(line, "", "this line is ignored too, and there may be more")
		return
	}
	r.ignored, r.Warnings = append(r.ignored, message), append(r.Warnings, Note{Line: line, Message: message})
}

// Mention is State for a name that a person typed, where a slip makes a new state. Line 0
// vouches for the state.
func (r *Reader) Mention(line int, id string) dfamin.State {
	known := len(r.Tags)
	q := r.State(id)
	r.onlyAt = append(r.onlyAt, make([]int, len(r.Tags)-len(r.onlyAt))...)
	if r.onlyAt[q] = 0; int(q) == known {
		r.onlyAt[q] = line
	}
	return q
}

// Audit warns of the skipped lines that may be more than titles, and of a result that no one
// would mean. It is for a finished draft.
func (r *Reader) Audit() {
	for _, n := range r.skipped {
		if r.speaksOfStates(n.Message, r.Opening > 0 && n.Line > r.Opening) {
			r.Ignore(n.Line, "this line is taken for a title, though it names a state: %s", Show(n.Message))
		}
	}
	leaves := func(t Transition) bool { return slices.Contains(r.Starts, t.From) }
	switch {
	case len(r.Transitions) == 0 && len(r.Tags) > 1:
		r.Warn(0, "", "there are %d states, but not one transition was found", len(r.Tags))
	case len(r.Transitions) > 0 && len(r.Starts) == 1 && !slices.ContainsFunc(r.Transitions, leaves) && r.Opts.Start == "":
		r.Warn(0, "Start", "no transition leaves the start state, %s", Show(r.Name(r.Starts[0])))
	}
	for q, line := range r.onlyAt {
		if line > 0 && r.Names[q] != r.Opts.Start {
			r.Ignore(line, "state %s is named only here, which may be a slip", Show(r.Names[q]))
		}
	}
}

// WarnOfRunOns warns of a state whose name is another's and more, such as "q1;" or "[1] % last".
// It is for the formats in which anything can be a name.
func (r *Reader) WarnOfRunOns() {
	isGap := func(c rune) bool {
		return c == ' ' || c == '\t' || c == ',' || c == ';' || c == '(' || c == ')' || c == '%'
	}
	for _, name := range r.Names {
		for word := range strings.FieldsFuncSeq(name, isGap) {
			if word != name && r.IsState(word) {
				r.Warn(0, "", "%s is read as the name of one state, which is not %s", Show(name), Show(word))
			}
		}
	}
}

// IsState reports whether an id has been met.
func (r *Reader) IsState(name string) bool {
	_, ok := r.IDs[name]
	return ok
}

// speaksOfStates reports whether a text has the name of a state. Any title may have a letter
// or a number, so those count only below the first transition, or if states and symbols are
// three of its words, or half.
func (r *Reader) speaksOfStates(text string, below bool) bool {
	words := strings.FieldsFunc(text, func(c rune) bool { return strings.ContainsRune(" \t,;:|(){}[]=.*>→\"", c) })
	names, states := 0, false
	for _, word := range words {
		isState := r.IsState(word)
		if _, isNumber := Natural(word); isState && (below || len(word) > 1 && !isNumber) {
			return true
		} else if isState || r.Knows(label.Plain(word)) {
			names, states = names+1, states || isState
		}
	}
	return names > 0 && names*2 >= len(words) || states && names >= 3
}
