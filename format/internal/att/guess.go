package att

import (
	"slices"
	"strconv"
	"strings"

	"github.com/dfamin/dfamin"
	"github.com/dfamin/dfamin/format/internal/draft"
	"github.com/dfamin/dfamin/format/internal/label"
)

// This file settles what the tools read differently, by the traces that each leaves. No
// guess may change the meaning of what Write writes.

// hasOneLabel reports whether text is an acceptor, so that a fourth column is a weight. It
// is if some line has three columns. If the fourth is always a number, a decimal point
// suggests a weight, and so does a 0 that the final states have too. Naming the format
// overrules both, but for a column of 0.0, which the first release promised to read as weights.
func (r *reader) hasOneLabel(text string) bool {
	var fields []string
	var point, differs, weighted, unweighted bool
	zero, bareZero := true, true // the fourth column is always 0 in value, and in spelling
	for line := range strings.Lines(text) {
		switch fields = split(fields[:0], line); len(fields) {
		case 0:
		case 1:
			unweighted = true
		case 2:
			unweighted = unweighted || strings.ContainsAny(fields[1], "123456789")
			weighted = weighted || differs // a start without transitions has a weight in any file
		case 3:
			return true
		case 4:
			if _, ok := draft.Natural(fields[3]); !ok && fields[3] != " " {
				if _, err := strconv.ParseFloat(fields[3], 64); err != nil || fields[2] == fields[3] {
					return false
				}
				point = point || isFraction(fields[3])
			}
			differs = differs || fields[2] != fields[3] && fields[3] != " "
			zero = zero && (fields[3] == " " || isZero(fields[3]))
			bareZero = bareZero && fields[3] == "0"
		default:
			return false
		}
	}
	switch {
	case point && zero && !r.Detected:
		r.Warn(0, "", "the fourth column is always zero, with a decimal point, so it is read as a weight; for outputs, add a fifth column of 0")
		return true
	case !differs || !r.Detected:
		return false
	case point:
		return true
	case bareZero && weighted && !unweighted:
		r.Warn(0, "Format", "the fourth column is always 0, like the weights of the final states, so it is read as a weight; for outputs, name the format att")
		return true
	}
	r.Warn(0, "Format", "the fourth column is always a number, and is read as an output; for weights, name the format %s", acceptor)
	return false
}

func isZero(text string) bool {
	number, err := strconv.ParseFloat(text, 64)
	return err == nil && number == 0
}

func isFraction(text string) bool {
	_, err := strconv.ParseFloat(text, 64)
	return err == nil && strings.Contains(text, ".")
}

// firstName returns the first name, on either side of a label, that passes a test, or "".
func (r *reader) firstName(test func(name string) bool) string {
	for _, name := range label.Sides(r.Labels()...) {
		if test(name) {
			return name
		}
	}
	return ""
}

// guessStart settles the start, which OpenFst takes from the first line, while to foma and
// HFST it is state 0. Their special symbols are between "@", and OpenFst's between "<" and ">".
func (r *reader) guessStart() {
	if r.Opts.Start != "" || !r.states.Has(0) || r.states.State(0) == r.Starts[0] ||
		r.firstName(func(name string) bool { return name == "<eps>" || name == "<epsilon>" }) != "" {
		return
	}
	zero := r.states.State(0)
	special := r.firstName(func(name string) bool { return len(name) > 2 && name[0] == '@' && name[len(name)-1] == '@' })
	switch {
	case special != "":
		r.Warn(0, "Start", "%s is a symbol of foma and HFST, so the start is state 0, as it is for them, and not the state on the first line", draft.Show(special))
		r.Starts[0] = zero
	case r.opening >= 4 && slices.ContainsFunc(r.Transitions, func(t draft.Transition) bool { return t.From == zero }):
		r.Warn(0, "Start", "the start is the state on the first line, as it is for OpenFst; for foma and HFST it would be state 0")
	}
}

var hfstUnescape = strings.NewReplacer("@_SPACE_@", " ", "@_TAB_@", "\t", "@_COLON_@", ":")

// guessNames settles which labels are epsilon, and undoes HFST's escapes.
func (r *reader) guessNames() {
	spellings := map[string]bool{}
	for _, name := range label.Sides(r.Labels()...) {
		if name != "ε" && label.IsEpsilon(name) || slices.Contains(r.Opts.Epsilons, name) {
			spellings[name], r.Spelling.Epsilon = true, name
		}
	}
	if r.firstName(func(name string) bool { return name == "ε" }) != "" && !spellings["ε"] && !r.hasLetterEpsilon(len(spellings)) {
		spellings["ε"], r.Spelling.Epsilon = true, "ε"
	}
	if len(spellings) == 0 && r.Opts.Epsilons == nil {
		r.WarnOfLabelZero()
		if name := r.firstName(label.LooksLikeEpsilon); name != "" && name != "ε" && label.CompanyOf(name, r.Labels()) == label.Alone {
			r.Warn(0, "Epsilon", "label %s is read as a symbol; if it is the empty word, name it as epsilon", draft.Show(name))
		}
	}
	if name := r.firstName(func(name string) bool { return strings.Contains(name, "@_") && hfstUnescape.Replace(name) != name }); name != "" {
		r.Spelling.HFST = r.Opts.Labels != draft.Whole && (r.decimal || r.Opts.Labels != "")
		if !r.decimal && r.Opts.Labels == "" {
			r.Warn(0, "Labels", "label %s is read as it stands, since the file lacks HFST's weights; read labels as letters to undo HFST's escapes", draft.Show(name))
		}
	}
	r.Respell(func(name string) string {
		if spellings[name] {
			return ""
		} else if r.Spelling.HFST {
			return hfstUnescape.Replace(name)
		}
		return name
	})
}

// hasLetterEpsilon reports whether the label ε is the Greek letter, as it is to every tool
// but lttoolbox, given how many other spellings of epsilon the file has. Failing those, it
// is a letter in a lexicon of foma or HFST with Greek words.
func (r *reader) hasLetterEpsilon(spellings int) bool {
	company := label.CompanyOf("ε", r.Labels())
	switch {
	case r.letter, slices.ContainsFunc(r.Opts.Epsilons, label.IsEpsilon):
		return true
	case spellings == 1 && r.Opts.Epsilons == nil:
		r.Warn(0, "Epsilon", `"ε" is read as a letter, since the file spells epsilon as %s`, draft.Show(r.Spelling.Epsilon))
		return true
	case company == label.Writing && (!r.mixed || r.decimal) && !r.forks(label.Plain("ε")):
		r.Warn(0, "Epsilon", `"ε" is read as a letter, like the other Greek letters; if it is the empty word, name it as epsilon`)
		return true
	case company != label.Alone:
		r.Warn(0, "Epsilon", `"ε" is read as epsilon, though there are other Greek letters; if it is a letter, name @0@ as epsilon`)
	}
	return false
}

// forks reports whether some state has transitions to two states on a label, as a lexicon
// never has on a letter and an NFA often has on epsilon.
func (r *reader) forks(l label.Label) bool {
	targets := map[dfamin.State]dfamin.State{}
	for _, t := range r.Transitions {
		if r.Labels()[t.On] == l {
			if to, seen := targets[t.From]; seen && to != t.To {
				return true
			}
			targets[t.From] = t.To
		}
	}
	return false
}

// ReadDoubtfully is Read for a text that only its shape made AT&T text. It refuses one that is
// more likely a list of numbers, or some course's format.
func ReadDoubtfully(r *draft.Reader, text string) {
	bare := strings.Trim(text, "0123456789 \n") == "" // the tools put tabs between columns
	if !bare || draft.Reads(Read, text) {
		if Read(r, text); !(bare && r.Spelling.Weights != nil) && (r.Opts.Start != "" || joinsUp(&r.Automaton)) {
			if first := draft.NewSample(text, "").Head[0]; len(first) == 1 && len(r.Transitions) > 0 {
				r.Warn(0, "Format", `the first line makes state %s final, as in AT&T text; if it is only the start or a count, remove it`, first[0])
			}
			return
		}
	}
	draft.ErrorAt(0, "the lines are numbers, but nothing shows which are states; if they are AT&T text or words, name that format").
		See("Format").Guide(0, false, false).Raise()
}

// joinsUp reports whether the start is state 0, as programs number it, or else leads to a final
// state or to most states. Dates are valid transitions too, but do neither.
func joinsUp(a *draft.Automaton) bool {
	if a.Name(a.Starts[0]) == "0" {
		return true
	}
	layers, unreached := a.Layers()
	accepts := func(t draft.Transition) bool {
		_, missed := slices.BinarySearch(unreached, t.From)
		return !missed && a.Tags[t.To] != dfamin.Reject
	}
	return slices.ContainsFunc(a.Transitions, accepts) || 2*len(unreached) < len(a.Tags) ||
		2*len(unreached) == len(a.Tags) && (len(layers) > 2 || slices.Max(a.Tags) != dfamin.Reject)
}
