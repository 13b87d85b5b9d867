package format

import (
	"strings"

	"github.com/dfamin/dfamin"
)

// readWords reads a word from each line that is not blank, without the spaces around
// it. The automaton is the trie of their UTF-8 bytes.
func readWords(r *reader, text string) error {
	r.adopt(dfamin.FromWords(func(yield func(string) bool) {
		for line := range strings.Lines(text) {
			if word := strings.TrimSpace(line); word != "" && !yield(word) {
				return
			}
		}
	}), ByteName)
	return nil
}
