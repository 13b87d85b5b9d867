package main

import (
	"context"
	"math/bits"
	"strings"
	"unicode/utf8"

	"github.com/dfamin/dfamin"
)

// maxEdits keeps the automaton small: it grows some five times with each edit allowed.
const maxEdits = 5

// A state is what the automaton remembers of a text. The word list has bytes for symbols, but
// edits count characters, so a state may be in the middle of a character.
type state struct {
	row   string // byte i is the distance from the text to the word's first i characters, or edits+1 if more
	begun string // the bytes so far of a character that may be one of the word's, and is not yet in the row
	skip  int    // the bytes still to come of a character that the word lacks, and that is in the row already
}

// within returns the Levenshtein automaton of a word: a DFA that tags each text with one more than
// its distance from the word, if that is at most edits. The word and the texts must be valid UTF-8.
func within(ctx context.Context, word string, edits int) (*dfamin.DFA, error) {
	runes := []rune(word)
	tooFar := byte(edits + 1)

	// advance returns the next row of the usual table of distances, or "" if all of it is too far.
	advance := func(row string, r rune) string {
		next := []byte{min(row[0]+1, tooFar)}
		nearest := next[0]
		for i, want := range runes {
			replace := row[i]
			if r != want {
				replace++
			}
			next = append(next, min(replace, row[i+1]+1, next[i]+1, tooFar))
			nearest = min(nearest, next[i+1])
		}
		if nearest == tooFar {
			return ""
		}
		return string(next)
	}

	step := func(s state, add func(lo, hi dfamin.Symbol, to state)) dfamin.Tag {
		if s.skip > 0 {
			add(0x80, 0xBF, state{row: s.row, skip: s.skip - 1})
			return dfamin.Reject
		}
		afterOther := advance(s.row, -1)     // the same for every character that the word lacks
		for b := range dfamin.Symbol(0xF5) { // UTF-8 has no higher byte
			if utf8.RuneStart(byte(b)) != (s.begun == "") {
				continue
			}
			char := s.begun + string([]byte{byte(b)})
			missing := max(1, bits.LeadingZeros8(^char[0])) - len(char) // the first byte gives the length
			var to state
			switch {
			case !strings.Contains(word, char):
				to = state{row: afterOther, skip: missing}
			case missing > 0:
				to = state{row: s.row, begun: char}
			default:
				to = state{row: advance(s.row, []rune(char)[0])}
			}
			if to.row != "" {
				add(b, b, to)
			}
		}
		distance := s.row[len(runes)]
		if s.begun != "" || distance == tooFar {
			return dfamin.Reject
		}
		return dfamin.Tag(distance) + 1
	}

	first := make([]byte, len(runes)+1)
	for i := range first {
		first[i] = byte(min(i, edits+1))
	}
	// The limit counts states, and each has some 180 transitions, so the default would allow gigabytes.
	const maxStates = 1 << 17
	d, _, err := dfamin.Explore(ctx, state{row: string(first)}, step, maxStates)
	return d, err
}
