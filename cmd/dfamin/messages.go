package main

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/dfamin/dfamin"
	"github.com/dfamin/dfamin/format"
)

// printf prints a result.
func (s *session) printf(text string, args ...any) { fmt.Fprintf(s.results, text, args...) }

// note prints anything that is not a result.
func (s *session) note(text string, args ...any) {
	fmt.Fprintf(s.stderr, "dfamin: "+text+"\n", args...)
}

func (s *session) warn(warnings []format.Warning) {
	for _, w := range warnings {
		if w.Option == "NoWeights" {
			if slices.Contains(s.warned, w.Message) {
				continue
			}
			s.warned = append(s.warned, w.Message)
		}
		s.note("warning: %s", withFlag(w))
	}
}

// withFlag returns the text of a warning, with a flag in place of its option.
func withFlag(w format.Warning) string {
	option := w.Option
	w.Option = ""
	if option == "" {
		return w.String()
	}
	if option == "Format" {
		option = "From"
	}
	flag := "-"
	for _, c := range option { // MaxBytes is --max-bytes
		if unicode.IsUpper(c) {
			flag += "-"
		}
		flag += string(unicode.ToLower(c))
	}
	first, _, _ := strings.Cut(w.Message, "\n")
	w.Message = first + " (see " + flag + ")" + w.Message[len(first):]
	return w.String()
}

// A reworded error has a text for the command's users, who have flags and not options.
type reworded struct {
	text  string
	cause error
}

func (e reworded) Error() string { return e.text }
func (e reworded) Unwrap() error { return e.cause }

// reword returns an error from the library in the command's words. As those come from
// the error's fields, call it before adding any of your own.
func reword(err error) error {
	var limit *dfamin.LimitError
	var inFile *format.Error
	switch {
	case errors.As(err, &limit):
		text := fmt.Sprintf("limit exceeded: %s needs more than %s", limit.Step, count(limit.MaxStates, "state"))
		if limit.Resource != dfamin.ResourceStates && limit.MaxStates == 0 {
			text = fmt.Sprintf("limit exceeded: %s needs too much %s", limit.Step, limit.Resource)
		} else if limit.Resource != dfamin.ResourceStates {
			text = fmt.Sprintf("limit exceeded: %s needs more %s than any limit up to %d states allows", limit.Step, limit.Resource, limit.MaxStates)
		} else if limit.Needed > 0 {
			text = fmt.Sprintf("limit exceeded: %s takes at most %s and the DFA has %d", limit.Step, count(limit.MaxStates, "state"), limit.Needed)
		}
		if limit.Option != "" {
			text += "; raise --max-states"
		}
		return reworded{text, err}
	case errors.As(err, &inFile):
		return reworded{withFlag(inFile.Warning), err}
	case errors.Is(err, dfamin.ErrCyclic):
		return reworded{"the DFA has a cycle, and revuz takes only finite languages; use auto", err}
	}
	return err
}

// count returns "1 state" or "2 states".
func count[N int | int64](n N, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}

// list returns "a, b, c".
func list[S ~string](names []S) string {
	texts := make([]string, len(names))
	for i, name := range names {
		texts[i] = string(name)
	}
	return strings.Join(texts, ", ")
}

// display returns a name as it is, or quoted if it has spaces or special characters.
func display(name string) string {
	quoted := strconv.Quote(name)
	hasEscapes := quoted[1:len(quoted)-1] != name
	if hasEscapes || strings.Contains(name, " ") {
		return quoted
	}
	return name
}

// shortened returns a text, or the beginning of a long one.
func shortened(text string) string {
	if short := fmt.Sprintf("%.100s", text); short != text {
		return short + "…"
	}
	return text
}

// some returns the number of names, and the first few.
func some(names []string) string {
	const few = 10
	if len(names) == 0 {
		return "none"
	}
	var shown []string
	for _, name := range names[:min(few, len(names))] {
		shown = append(shown, display(name))
	}
	if len(names) > few {
		shown = append(shown, "…")
	}
	return fmt.Sprintf("%d (%s)", len(names), strings.Join(shown, " "))
}
