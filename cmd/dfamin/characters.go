package main

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"unicode/utf8"

	"github.com/dfamin/dfamin"
	"github.com/dfamin/dfamin/format"
)

func (s *session) setCharacters(value string) (err error) {
	s.characters, err = strconv.ParseBool(value)
	s.keepBytes = !s.characters
	return err
}

// A boolFunc is a switch that calls a function when it is given. Pflag has its own only
// in versions newer than go.mod asks for.
type boolFunc func(value string) error

func (f boolFunc) Set(value string) error { return f(value) }
func (boolFunc) String() string           { return "false" }
func (boolFunc) Type() string             { return "bool" }
func (boolFunc) IsBoolFlag() bool         { return true }

var errCharactersOfBytes = errors.New("--characters does not go with --bytes")

// overCharacters does what --characters asks of a word list.
func (s *session) overCharacters(in *input) (*input, error) {
	if s.bytes {
		return nil, errCharactersOfBytes
	}
	a, err := in.Characters(0)
	if err != nil {
		return nil, fmt.Errorf("%s: %w; leave out --characters", in.operand, reword(err))
	}
	return newInput(a, in.operand), nil
}

// maxListed is how many transitions DOT may gain by listing characters. It has room for the
// largest alphabets, but not for a class such as "." or for all of Chinese.
const maxListed = 20_000

// inCharacters returns what to write for a result that came from text: characters in a
// picture, and with --characters where combining has made bytes of them again.
func (s *session) inCharacters(result *input, from, to format.Format) (*input, error) {
	picture := (isPicture(to) || to == format.DOT) && !s.keepBytes && !s.bytes
	wanted := picture || s.characters
	if !isText(from) || !wanted || !result.hasPartsOfCharacters() {
		return result, nil
	}
	in := result
	if s.complete { // the sink also takes the bytes that spell nothing
		in = in.with(dfamin.Minimize(in.dfa()))
	}
	in, err := s.spelled(in)
	if err != nil {
		return nil, err
	}
	var a *format.Automaton
	switch {
	case s.characters:
		a, err = in.Characters(0)
	case to == format.DOT: // which must read back as the same language
		a, err = in.Characters(result.dfa().NumTransitions() + maxListed)
	default:
		a, err = in.CharacterRuns()
	}
	switch {
	case err != nil && s.characters:
		return nil, reword(err)
	case errors.Is(err, dfamin.ErrLimit):
		s.note("there are too many characters to list, so the symbols are the bytes of UTF-8; a picture such as svg shows runs of characters")
		return result, nil
	case err != nil: // it was combined with an automaton that is not over text
		return result, nil
	}
	in = newInput(a, in.operand)
	if !s.complete {
		return in, nil
	}
	d, err := in.completed(in.dfa())
	if err != nil {
		return nil, err
	}
	return in.with(d), nil
}

// hasPartsOfCharacters reports whether a DFA has a transition on a byte past ASCII.
func (in *input) hasPartsOfCharacters() bool {
	if in.Symbols == nil || in.unlisted != nil {
		return false
	}
	return slices.ContainsFunc(in.dfa().Alphabet(), func(on dfamin.Symbol) bool {
		name := in.Symbols[on].In
		if len(name) != len("0xC3") {
			return false
		}
		b, err := strconv.ParseUint(name, 0, 8)
		return err == nil && b >= utf8.RuneSelf
	})
}
