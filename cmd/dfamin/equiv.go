package main

import (
	"context"
	"fmt"
	"strconv"

	"github.com/dfamin/dfamin"
	"github.com/dfamin/dfamin/format"
)

func (s *session) equiv(ctx context.Context, operands []string) error {
	inputs, err := s.loadAll(ctx, operands)
	if err != nil {
		return err
	}
	a, b := inputs[0], inputs[1]
	diff, err := s.differ(ctx, a.unweighted(), b.unweighted())
	if err != nil {
		return err
	}
	if diff != nil {
		s.printf("not equivalent: %s\n", diff.word)
		for i, verdict := range diff.verdicts {
			s.printf("  %s %s\n", operands[i], verdict)
		}
		return errNo
	}
	switch {
	case a.Weighted() && b.Weighted():
		diff, err = s.differ(ctx, a, b)
	case a.Weighted():
		diff, err = s.weightedWord(ctx, a)
	case b.Weighted():
		diff, err = s.weightedWord(ctx, b)
	}
	if err != nil {
		return err
	}
	if diff != nil {
		return fmt.Errorf("cannot tell: they accept the same words, but the weights along %s differ, and may only be placed differently; "+
			"--no-weights compares just the words", diff.word)
	}
	s.printf("equivalent\n")
	return nil
}

// A difference is a word, and what each of two automata does with it.
type difference struct {
	word     string
	verdicts [2]string
}

// differ returns a shortest difference of a and b, or nil if there is none.
func (s *session) differ(ctx context.Context, a, b *input) (*difference, error) {
	pair, err := s.align(ctx, a, b)
	if err != nil {
		return nil, err
	}
	word, differ := dfamin.Counterexample(pair[0].dfa(), pair[1].dfa())
	if !differ {
		return nil, nil
	}
	// An automaton that accepts the word knows its symbols.
	speller := pair[0]
	if !speller.dfa().Accepts(word) {
		speller = pair[1]
	}
	diff := &difference{word: speller.spell(word)}
	for i, in := range pair {
		diff.verdicts[i] = verdict(in.Automaton, tagOf(in.dfa(), word))
	}
	return diff, nil
}

// weightedWord returns a shortest word on which in differs from itself without weights. It
// returns nil if the weights change nothing, as where all are unreachable or dead.
func (s *session) weightedWord(ctx context.Context, in *input) (*difference, error) {
	if !in.Weighted() {
		return nil, nil
	}
	return s.differ(ctx, in, in.unweighted())
}

// unweighted returns in without its weights.
func (in *input) unweighted() *input {
	if !in.Weighted() {
		return in
	}
	return newInput(in.Unweighted(), in.operand)
}

// follow returns the state that a word leads to from q.
func follow(d *dfamin.DFA, q dfamin.State, word []dfamin.Symbol) dfamin.State {
	for _, on := range word {
		q = d.Next(q, on)
	}
	return q
}

// tagOf returns the tag that d gives to a word.
func tagOf(d *dfamin.DFA, word []dfamin.Symbol) dfamin.Tag { return d.Tag(follow(d, d.Start(), word)) }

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
