package main

import (
	"context"
	"strconv"

	"github.com/dfamin/dfamin"
	"github.com/dfamin/dfamin/format"
)

func (s *session) equiv(ctx context.Context, operands []string) error {
	inputs, err := s.loadAll(ctx, operands)
	if err != nil {
		return err
	}
	pair, err := s.align(ctx, inputs[0], inputs[1])
	if err != nil {
		return err
	}
	word, differ := dfamin.Counterexample(pair[0].dfa(), pair[1].dfa())
	if !differ {
		s.printf("equivalent\n")
		return nil
	}
	// The word's symbols all have names in an automaton that accepts it.
	speller := pair[0]
	if !speller.dfa().Accepts(word) {
		speller = pair[1]
	}
	s.printf("not equivalent: %s\n", speller.Spell(word))
	for i, in := range pair {
		s.printf("  %s %s\n", operands[i], verdict(in.Automaton, in.dfa().Tag(follow(in.dfa(), in.dfa().Start(), word))))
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
