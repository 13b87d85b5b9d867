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

// overCharacters does what --characters asks. Only text is over bytes, so other inputs stay.
func (s *session) overCharacters(in *input) (*input, error) {
	if !in.isText() {
		return in, nil
	}
	if s.bytes {
		return nil, errors.New("--characters does not go with --bytes")
	}
	a, err := in.Characters(0)
	if err != nil {
		return nil, fmt.Errorf("%s: %w; a class such as . or [^a] has over a million, so narrow it or leave out --characters", in.operand, reword(err))
	}
	return newInput(a, in.operand), nil
}

// maxListed is how many transitions DOT may gain by listing characters. It has room for the
// largest alphabets, but not for a class such as "." or for all of Chinese.
const maxListed = 20_000

// inCharacters returns what to write for a result that came from text: characters in a
// picture, and with --characters where combining has made bytes of them again.
func (s *session) inCharacters(a *format.Automaton, from, to format.Format) (*format.Automaton, error) {
	picture := (isPicture(to) || to == format.DOT) && !s.keepBytes && !s.bytes
	if !isText(from) || !picture && !s.characters || !hasPartsOfCharacters(a) {
		return a, nil
	}
	in := newInput(a, "the result")
	if s.complete { // the sink also takes the bytes that spell nothing
		in = in.with(dfamin.Minimize(in.dfa()))
	}
	var b *format.Automaton
	var err error
	switch {
	case s.characters:
		b, err = in.Characters(0)
	case to == format.DOT: // which must read back as the same language
		b, err = in.Characters(len(a.Transitions) + maxListed)
	default:
		b, err = in.CharacterRuns()
	}
	switch {
	case err != nil && s.characters:
		return nil, reword(err)
	case errors.Is(err, dfamin.ErrLimit):
		s.note("there are too many characters to list, so the symbols are the bytes of UTF-8; a picture such as svg shows runs of characters")
		return a, nil
	case err != nil: // it was combined with an automaton that is not over text
		return a, nil
	case !s.complete:
		return b, nil
	}
	in = newInput(b, in.operand)
	d, err := complete(in.dfa(), in)
	if err != nil {
		return nil, err
	}
	return in.with(d).Automaton, nil
}

// hasPartsOfCharacters reports whether a has a transition on a byte past ASCII.
func hasPartsOfCharacters(a *format.Automaton) bool {
	return slices.ContainsFunc(a.Transitions, func(t format.Transition) bool {
		name := a.Symbols[t.On].In
		if len(name) != len("0xC3") {
			return false
		}
		b, err := strconv.ParseUint(name, 0, 8)
		return err == nil && b >= utf8.RuneSelf
	})
}
