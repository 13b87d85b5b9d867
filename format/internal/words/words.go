// Package words reads and writes word lists.
package words

import (
	"slices"
	"strings"

	"github.com/dfamin/dfamin"
	"github.com/dfamin/dfamin/format/internal/draft"
	"github.com/dfamin/dfamin/format/internal/label"
)

// Recognize looks for a word a line, not all of them numbers, and not the rows of a CSV file.
func Recognize(s *draft.Sample) draft.Fit {
	isRecord := func(line string) bool {
		return strings.Count(line, ",")+strings.Count(line, ";") > 1 && !number.MatchString(strings.TrimSpace(line))
	}
	if s.Named == "csv" && isRecord(s.Lines[0]) && isRecord(s.Lines[len(s.Lines)-1]) {
		return draft.Unfit
	}
	if !slices.ContainsFunc(s.Head, func(fields []string) bool { return len(fields) > 1 }) &&
		slices.ContainsFunc(s.Head, func(fields []string) bool { return !draft.AllIntegers(fields) }) {
		return draft.Possible
	}
	return draft.Unfit
}

// Read reads a word from each line that is not blank, without the spaces around
// it. The automaton is the trie of their UTF-8 bytes.
func Read(r *draft.Reader, text string) error {
	if r.Detected {
		if err := doubt(r, text); err != nil {
			return err
		}
	}
	r.SymbolName = label.ByteName
	build := dfamin.FromWords
	if r.Opts.Compact {
		build = dfamin.MinimizeWords
	}
	r.DFA = build(func(yield func(string) bool) {
		for line := range strings.Lines(text) {
			if word := strings.TrimSpace(line); word != "" && !yield(word) {
				return
			}
		}
	})
	return nil
}
