// Package words reads and writes word lists.
package words

import (
	"regexp"
	"strings"

	"github.com/dfamin/dfamin"
	"github.com/dfamin/dfamin/format/internal/draft"
	"github.com/dfamin/dfamin/format/internal/label"
)

// Recognize looks for a word a line, which any other reading of the text outranks.
func Recognize(s *draft.Sample) draft.Fit {
	if s.Wordlike {
		return draft.Possible
	}
	return draft.Unfit
}

var (
	// formal has an arrow, a key of an automaton, a list in brackets, XML or a regular expression.
	formal = regexp.MustCompile(`\w.*(->|→|=>|::=).*\w|^(?i)#?(states|alphabet|start|initial|final|accept|transitions)\w*[:=]|` +
		`^[\[{(].*\w.*[,:].*[\]})],?$|^<\w.*</\w+>$|\(.*\w.*\|.*\)|\w[)\]][*+]|^\w+(,\pL\w*,\w+|,\w+,\pL\w*)$`)

	// record has several fields, and number only seems to.
	record, number = regexp.MustCompile(`[^,;|:=][,;|:=]+[^,;|:=]`), regexp.MustCompile(`^\D?\d{1,3}(,\d{2,3})+(\.\d+)?$`)
)

// looksLikeData reports whether the first lines are formal, are records, or keep repeating.
func looksLikeData(lines []string) bool {
	var formals, records int
	distinct := map[string]bool{}
	for _, line := range lines {
		line = strings.TrimSpace(line[:min(len(line), 1000)])
		if distinct[line] = true; formal.MatchString(line) {
			formals++
		}
		if record.MatchString(line) && !number.MatchString(line) {
			records++
		}
	}
	return formals*4 >= len(lines) || records*10 >= len(lines)*9 || len(distinct)*3 <= len(lines)*2 && len(lines) > 3
}

// Read reads a word from each line that is not blank, without the spaces around
// it. The automaton is the trie of their UTF-8 bytes.
func Read(r *draft.Reader, text string) {
	if r.Detected && looksLikeData(draft.NewSample(text, "").Lines) {
		r.Warn(0, "Format", "each line is read as one word, though the lines look like data; naming the format confirms it")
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
}
