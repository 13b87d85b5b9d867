package format

import (
	"io"
	"strings"

	"github.com/dfamin/dfamin/format/internal/charset"
	"github.com/dfamin/dfamin/format/internal/draft"
)

// ReadCompact is like [Read], but returns a word list as its minimal DFA, built by
// [dfamin.MinimizeWords]. Read returns the list's trie, which can take gigabytes. Use
// ReadCompact when only the language matters. For other formats the two are the same.
//
// The symbols are as for [Read], so those of a word list are bytes.
func ReadCompact(in io.Reader, name string, opts Options) (*Automaton, []Warning, error) {
	return readAutomaton(in, name, opts, true)
}

// ReadPatterns reads a file with a regular expression on each line, for package regex. It
// returns every line unchanged, including empty ones, so element i is line i+1. The file
// has no comments, since a pattern may begin with any character. If any lines begin with
// "#", ReadPatterns returns one warning for them all.
//
// It takes linear time. Encodings, line endings and errors are the same as for [Read]. Of
// the options, only MaxBytes applies.
func ReadPatterns(in io.Reader, name string, opts Options) ([]string, []Warning, error) {
	r := new(draft.Reader)
	text, err := charset.ReadAll(in, func(string) int64 { return opts.limit("") })
	if err == nil {
		err = draft.Catch(func() { text = charset.Decode(r, text) })
	}
	if err != nil {
		return nil, nil, exportError(name, err)
	}
	var lines []string
	for line := range strings.Lines(text) {
		line = strings.TrimSuffix(line, "\n")
		if lines = append(lines, line); line != "" && strings.TrimSpace(line) == "" {
			r.Warn(len(lines), "", "this line looks empty, but is a pattern of white space")
		}
	}
	warnOfComments(r, lines)
	if strings.Trim(text, "\n") == "" {
		r.Warn(0, "", "there is no pattern, so nothing matches")
	}
	return lines, exportWarnings(name, r.Warnings), nil
}

// warnOfComments warns of the patterns that begin with "#", perhaps after white space.
func warnOfComments(r *draft.Reader, lines []string) {
	var numbers []int
	for i, line := range lines {
		if strings.HasPrefix(strings.TrimSpace(line), "#") {
			numbers = append(numbers, i+1)
		}
	}
	const advice = `remove comments, or write \# in a pattern`
	if len(numbers) == 1 {
		r.Warn(numbers[0], "", "1 line looks like a comment, but is read as a pattern; %s", advice)
	} else if len(numbers) > 1 {
		r.Warn(numbers[0], "", "%d lines look like comments, from this one on, but are read as patterns; %s", len(numbers), advice)
	}
}
