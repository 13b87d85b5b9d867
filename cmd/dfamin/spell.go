package main

import (
	"fmt"
	"math"
	"slices"
	"unicode"

	"github.com/dfamin/dfamin"
	"github.com/dfamin/dfamin/format"
	"github.com/dfamin/dfamin/internal/intervals"
	"github.com/dfamin/dfamin/internal/spelling"
)

// This file turns a ranged input into the transitions that a text or a picture shows.

// maxSpelledSymbols has room for Unicode. A symbol costs far more than a transition.
const maxSpelledSymbols = 1 << 21

// checkSpelled fails if n of something are too many to spell out for in. As a file takes a
// byte for each, --max-bytes raises the limit.
func (s *session) checkSpelled(in *input, n, most int64, what string) error {
	most = max(most, s.read.MaxBytes)
	most = min(most, math.MaxInt32-1)
	if n > most {
		return fmt.Errorf("%s: limit exceeded: spelled out, its ranges have more than %d %s; format %s keeps them as ranges, and --max-bytes raises the limit",
			in.operand, most, what, format.Binary)
	}
	return nil
}

// spelled returns in with a transition for each symbol. Its limits are those of package format.
func (s *session) spelled(in *input) (*input, error) {
	if !in.ranged {
		return in, nil
	}
	allowedStates := int64(min(s.maxStates, math.MaxInt32))
	most := max(spelling.MaxTransitions(in.dfa().NumStates()), spelling.PerAllowedState*allowedStates)
	err := s.checkSpelled(in, numTransitions(in.dfa()), most, "transitions")
	if err == nil && in.Symbols == nil {
		err = s.checkSpelled(in, in.numSymbols(), maxSpelledSymbols, "symbols")
	}
	if err != nil {
		return nil, err
	}
	a := *in.listingAll().Automaton
	a.Transitions = format.FromDFA(in.dfa(), nil).Transitions
	return &input{Automaton: &a, operand: in.operand, built: in.dfa()}, nil
}

const (
	longestRun  = 256     // that a label of DOT can have, and be read back
	maxReadBack = 1 << 20 // transitions, past which such runs may be too many to read back
)

// shown returns what a format shows of in. A picture shows a long range by its ends, and so
// does DOT if it would be too large to read back anyway.
func (s *session) shown(in *input, to format.Format) (*format.Automaton, error) {
	if in.ranged {
		hugeDOT := to == format.DOT && in.Symbols == nil && numTransitions(in.dfa()) > maxReadBack
		if (isPicture(to) || hugeDOT) && slices.ContainsFunc(distinctRanges(in.dfa()), in.isLong) {
			if hugeDOT {
				s.note("warning: format %s only shows the long ranges: read back, each is the name of one symbol", to)
			}
			return s.folded(in)
		}
	}
	in, err := s.spelled(in)
	if err != nil {
		return nil, err
	}
	return in.Automaton, nil
}

// isLong reports whether r is a long range of numbers or of characters.
func (in *input) isLong(r dfamin.Range) bool {
	isCharacter := func(on dfamin.Symbol) bool { return in.label(on) == character(on) }
	return width(r) > longestRun && (in.Symbols == nil || isCharacter(r.Lo) && isCharacter(r.Hi))
}

// folded spells out a ranged input, except that each long range becomes one symbol.
func (s *session) folded(in *input) (*format.Automaton, error) {
	// pieces calls f for each range that is to be a symbol.
	pieces := func(r dfamin.Range, f func(dfamin.Range)) {
		if in.isLong(r) {
			f(r)
			return
		}
		for on := range intervals.Each(r.Lo, r.Hi) {
			f(dfamin.Range{Lo: on, Hi: on})
		}
	}
	a := *in.Automaton
	d := in.dfa()
	var size int64
	var symbols []dfamin.Range
	for q := range dfamin.State(d.NumStates()) {
		for r := range d.Ranges(q) {
			pieces(r, func(dfamin.Range) { size++ })
		}
		if err := s.checkSpelled(in, size, spelling.MaxTransitions(d.NumStates()), "transitions"); err != nil {
			return nil, err
		}
	}
	for _, r := range distinctRanges(d) {
		pieces(r, func(r dfamin.Range) { symbols = append(symbols, r) })
		if err := s.checkSpelled(in, int64(len(symbols)), maxSpelledSymbols, "symbols"); err != nil {
			return nil, err
		}
	}
	slices.SortFunc(symbols, compareRanges)
	symbols = slices.Compact(symbols)

	a.Symbols = map[dfamin.Symbol]format.Label{}
	a.Transitions = make([]format.Transition, 0, size)
	for i, r := range symbols {
		a.Symbols[dfamin.Symbol(i)] = in.rangeName(r)
	}
	for q := range dfamin.State(d.NumStates()) {
		for r, to := range d.Ranges(q) {
			pieces(r, func(r dfamin.Range) {
				i, _ := slices.BinarySearchFunc(symbols, r, compareRanges)
				a.Transitions = append(a.Transitions, format.Transition{From: q, On: dfamin.Symbol(i), To: to})
			})
		}
	}
	return &a, nil
}

// rangeName names one symbol, or a long range.
func (in *input) rangeName(r dfamin.Range) format.Label {
	if r.Lo == r.Hi {
		return in.label(r.Lo)
	}
	end := func(on dfamin.Symbol) string {
		if in.Symbols != nil && (on == ' ' || !unicode.IsPrint(rune(on))) {
			return fmt.Sprintf("%U", on)
		}
		return in.label(on).In
	}
	return plain(end(r.Lo) + "–" + end(r.Hi))
}
