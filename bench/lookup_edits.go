package main

import (
	"context"
	"math/bits"
	"strings"
	"unicode/utf8"

	"github.com/dfamin/dfamin"
)

// An editState is what a Levenshtein automaton remembers of a text. Its symbols are bytes, but
// edits count characters, so a state may be in the middle of a character.
type editState struct {
	row   string // byte i is the distance from the text to the word's first i characters, or edits+1 if more
	begun string // the bytes so far of a character that may be one of the word's, and is not yet in the row
	skip  int    // the bytes still to come of a character that the word lacks, and that is in the row already
}

// editAutomaton returns a DFA of the texts within some edits of a word, built as in examples/spell.
// The word and the texts must be valid UTF-8.
func editAutomaton(word string, edits int) (*dfamin.DFA, error) {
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

	step := func(s editState, add func(lo, hi dfamin.Symbol, to editState)) dfamin.Tag {
		if s.skip > 0 {
			add(0x80, 0xBF, editState{row: s.row, skip: s.skip - 1})
			return dfamin.Reject
		}
		afterOther := advance(s.row, -1)     // the same for every character that the word lacks
		for b := range dfamin.Symbol(0xF5) { // UTF-8 has no higher byte
			if utf8.RuneStart(byte(b)) != (s.begun == "") {
				continue
			}
			char := s.begun + string([]byte{byte(b)})
			missing := max(1, bits.LeadingZeros8(^char[0])) - len(char) // the first byte gives the length
			var to editState
			switch {
			case !strings.Contains(word, char):
				to = editState{row: afterOther, skip: missing}
			case missing > 0:
				to = editState{row: s.row, begun: char}
			default:
				to = editState{row: advance(s.row, []rune(char)[0])}
			}
			if to.row != "" {
				add(b, b, to)
			}
		}
		if s.begun != "" || s.row[len(runes)] == tooFar {
			return dfamin.Reject
		}
		return dfamin.Accept
	}

	first := make([]byte, len(runes)+1)
	for i := range first {
		first[i] = byte(min(i, edits+1))
	}
	d, _, err := dfamin.Explore(context.Background(), editState{row: string(first)}, step, 0)
	return d, err
}
