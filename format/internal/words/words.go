// Package words reads and writes word lists.
package words

import (
	"context"
	"strings"
	"unicode"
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

// WarnOfGuess is for a text that nothing but its shape made a word list. It warns, unless every
// line is plainly a word and the file's extension names no format.
func WarnOfGuess(r *draft.Reader, text, named string) {
	const guess = "the text is read as a word list, though %s; naming the format words confirms it"
	if named != "" {
		r.Warn(0, "Format", guess, "its extension is that of format "+named)
		return
	}
	for number, line := range draft.Lines(text) {
		word := strings.TrimSpace(line)
		if !isPlain(word) {
			r.Warn(number, "Format", guess, draft.Show(word)+" is not a plain word")
			return
		}
	}
}

// joiners are what words have besides letters and their accents: apostrophes, hyphens, and the
// joiners of Persian and Indic scripts. Digits are left out, since states and symbols have them.
const joiners = "'’-‐\u200C\u200D"

// isPlain reports whether a word has letters, and nothing else but accents and joiners.
func isPlain(word string) bool {
	hasLetter := false
	for _, c := range word {
		if unicode.IsLetter(c) {
			hasLetter = true
		} else if !unicode.IsMark(c) && !strings.ContainsRune(joiners, c) {
			return false
		}
	}
	return hasLetter
}

// Read reads a word from each line that is not blank, without the spaces around
// it. The automaton is the trie of their UTF-8 bytes.
func Read(r *draft.Reader, text string) {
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
