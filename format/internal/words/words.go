// Package words reads and writes word lists.
package words

import (
	"context"
	"regexp"
	"strings"
	"unicode/utf8"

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

// maxBytes bounds a list, as n states can accept 2ⁿ words. It is the most that is read
// by default.
const maxBytes = 1 << 30

// Write writes the words of a finite language, a word a line and the shortest first.
func Write(w *draft.Writer) {
	d, err := dfamin.Revuz{}.Minimize(context.Background(), w.DFA)
	if err != nil { // it takes only finite languages
		w.CannotHold("an infinite language")
	}
	spelling := map[dfamin.Symbol]string{}
	for _, on := range d.Alphabet() {
		text, ok := label.UTF8Of(w.Label(on))
		if !ok {
			w.CannotHold("the symbol %s, which is neither a character nor a byte", draft.Show(w.Label(on).String()))
		}
		spelling[on] = text
	}
	size := measure(d, spelling)
	if size > maxBytes {
		w.CannotHold("this language: its words take more than %d bytes", maxBytes)
	}
	w.Grow(int(size))
	for word := range d.Words() {
		line := w.AvailableBuffer()
		for _, on := range word {
			line = append(line, spelling[on]...)
		}
		if why := unfit(string(line)); why != "" {
			w.CannotHold("the word %s, which %s", draft.Show(string(line)), why)
		}
		w.Write(append(line, '\n'))
	}
}

// unfit says why a line that held a word would not read back, or returns "".
func unfit(word string) string {
	switch {
	case word == "":
		return "is empty"
	case !utf8.ValidString(word):
		return "is not UTF-8"
	case strings.ContainsAny(word, "\n\r\x00"):
		return "has a line break or a zero byte"
	case word != strings.TrimSpace(word) || strings.HasPrefix(word, "\uFEFF"):
		return "starts or ends with a space"
	}
	return ""
}

// measure returns the size of the list of a finite language, or stops once that is past the
// limit. Floats are exact up to there, and do not wrap.
func measure(d *dfamin.DFA, spelling map[dfamin.Symbol]string) (size float64) {
	type prefixes struct{ count, bytes float64 } // those of one length that lead to a state
	for level := map[dfamin.State]prefixes{d.Start(): {count: 1}}; len(level) > 0 && size <= maxBytes; {
		next := map[dfamin.State]prefixes{}
		for q, p := range level {
			if d.Tag(q) != dfamin.Reject || p.bytes > maxBytes { // each prefix opens a word
				size += p.bytes + p.count
			}
			for on, to := range d.Transitions(q) {
				next[to] = prefixes{next[to].count + p.count, next[to].bytes + p.bytes + p.count*float64(len(spelling[on]))}
			}
		}
		level = next
	}
	return size
}
