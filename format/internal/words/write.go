package words

import (
	"strings"
	"unicode/utf8"

	"github.com/dfamin/dfamin"
	"github.com/dfamin/dfamin/format/internal/draft"
	"github.com/dfamin/dfamin/format/internal/label"
)

// maxBytes bounds a list, as n states can accept 2ⁿ words. It is the most that is read
// by default.
const maxBytes = 1 << 30

// Write writes the words of a finite language, a word a line and the shortest first.
func Write(w *draft.Writer) error {
	d := dfamin.Minimize(w.DFA) // which has no dead state, and so no cycle unless the language is infinite
	spelling := map[dfamin.Symbol]string{}
	for _, on := range d.Alphabet() {
		text, ok := label.UTF8Of(w.Label(on))
		if !ok {
			return w.CannotHold("the symbol %s, which is neither a character nor a byte", draft.Show(w.Label(on).String()))
		}
		spelling[on] = text
	}
	size, finite := measure(d, spelling)
	if !finite {
		return w.CannotHold("an infinite language")
	} else if size > maxBytes {
		return w.CannotHold("this language: its words take more than %d bytes", maxBytes)
	}
	w.Grow(int(size))
	for word := range d.Words() {
		line := w.AvailableBuffer()
		for _, on := range word {
			line = append(line, spelling[on]...)
		}
		if why := unfit(string(line)); why != "" {
			return w.CannotHold("the word %s, which %s", draft.Show(string(line)), why)
		}
		w.Write(append(line, '\n'))
	}
	return nil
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

// measure returns the size of the list of d's words, if d has no cycle. It visits a
// state after all that lead to it. Floats are exact up to the limit, and do not wrap.
func measure(d *dfamin.DFA, spelling map[dfamin.Symbol]string) (size float64, finite bool) {
	states := make([]struct {
		waiting      int     // transitions into it that are not yet counted
		paths, bytes float64 // of the words that lead to it
	}, d.NumStates())
	for q := range dfamin.State(len(states)) {
		for _, to := range d.Transitions(q) {
			states[to].waiting++
		}
	}
	if states[d.Start()].waiting > 0 {
		return 0, false
	}
	states[d.Start()].paths = 1
	ready := []dfamin.State{d.Start()}
	for i := 0; i < len(ready); i++ {
		from := states[ready[i]]
		if d.Tag(ready[i]) != dfamin.Reject {
			size += from.bytes + from.paths
		}
		for on, to := range d.Transitions(ready[i]) {
			s := &states[to]
			s.paths += from.paths
			s.bytes += from.bytes + from.paths*float64(len(spelling[on]))
			if s.waiting--; s.waiting == 0 {
				ready = append(ready, to)
			}
		}
	}
	return size, len(ready) == len(states)
}
