package main

import (
	"context"
	"errors"
	"strconv"

	"github.com/dfamin/dfamin"
	"github.com/dfamin/dfamin/format"
)

func (s *session) equiv(ctx context.Context, operands []string) error {
	if operands[0] == "-" && operands[1] == "-" {
		return errors.New("only one of the two can be standard input")
	}
	var named [2]*format.Automaton
	var dfas [2]*dfamin.DFA
	var err error
	for i, operand := range operands {
		if named[i], err = s.load(ctx, operand); err != nil {
			return err
		}
	}
	if (named[0].Symbols == nil) != (named[1].Symbols == nil) {
		s.note("format %s holds no names, so symbols and tags match by number", format.Binary)
	}
	named[0], named[1] = format.Align(named[0], named[1])
	for i, operand := range operands {
		if named[i], dfas[i], err = s.determinize(ctx, named[i], operand); err != nil {
			return err
		}
	}
	word, differ := dfamin.Counterexample(dfas[0], dfas[1])
	if !differ {
		s.printf("equivalent\n")
		return nil
	}
	// The word's symbols all have names in an automaton that accepts it.
	speller := named[0]
	if !dfas[0].Accepts(word) {
		speller = named[1]
	}
	s.printf("not equivalent: %s\n", speller.Spell(word))
	for i, operand := range operands {
		s.printf("  %s %s\n", operand, verdict(named[i], dfas[i].Tag(follow(dfas[i], dfas[i].Start(), word))))
	}
	return errNo
}

// follow returns the state that a word leads to from q.
func follow(d *dfamin.DFA, q dfamin.State, word []dfamin.Symbol) dfamin.State {
	for _, on := range word {
		q = d.Next(q, on)
	}
	return q
}

// verdict says what a tag means for the word that led to it.
func verdict(a *format.Automaton, tag dfamin.Tag) string {
	switch {
	case tag == dfamin.Reject:
		return "rejects it"
	case tag == dfamin.Accept && a.Outputs == nil:
		return "accepts it"
	}
	return "gives it the output " + strconv.Quote(a.Output(tag))
}
