package main

import (
	"context"
	"fmt"
	"maps"
	"slices"

	"github.com/dfamin/dfamin"
)

const complement = "complement"

// operations gives a word's tag from its tags in two automata.
var operations = map[string]func(x, y dfamin.Tag) dfamin.Tag{
	"union":        dfamin.Union,
	"intersection": dfamin.Intersection,
	"difference":   dfamin.Difference,
	"xor": func(x, y dfamin.Tag) dfamin.Tag {
		return dfamin.Union(dfamin.Difference(x, y), dfamin.Difference(y, x))
	},
}

func (s *session) combine(ctx context.Context, operands []string) error {
	name, operands := operands[0], operands[1:]
	switch tag := operations[name]; {
	case tag == nil && name != complement:
		return fmt.Errorf("unknown operation %q: combine takes %s or %s", name, list(slices.Sorted(maps.Keys(operations))), complement)
	case tag == nil && len(operands) != 1:
		return fmt.Errorf("usage: dfamin combine %s A", name)
	case tag != nil && len(operands) < 2:
		return fmt.Errorf("usage: dfamin combine %s A B [C...]", name)
	}
	if err := s.checkOutput(); err != nil {
		return err
	}
	inputs, err := s.loadAll(ctx, operands)
	if err != nil {
		return err
	}
	for i, in := range inputs {
		diff, err := s.weightedWord(ctx, in)
		if err != nil {
			return fmt.Errorf("%w; --no-weights skips the check that its weights change nothing", err)
		}
		if diff != nil {
			return fmt.Errorf("%s has weights along %s, which combine cannot add up; --no-weights drops them", in.operand, diff.word)
		}
		inputs[i] = in.unweighted()
	}
	result := inputs[0]
	if name == complement {
		result, err = s.complement(ctx, result)
	}
	for i := 1; i < len(inputs) && err == nil; i++ {
		result, err = s.product(ctx, result, inputs[i], operations[name])
	}
	if err != nil {
		return err
	}
	if s.complete {
		d, err := result.completed(result.dfa())
		if err != nil {
			return err
		}
		result = result.with(d)
	}
	return s.write(ctx, result, inputs[0].Format)
}

func (s *session) product(ctx context.Context, a, b *input, tag func(x, y dfamin.Tag) dfamin.Tag) (*input, error) {
	pair, err := s.align(ctx, a, b)
	if err != nil {
		return nil, err
	}
	var d *dfamin.DFA
	err = s.compute(ctx, "combining", func(ctx context.Context) (err error) {
		d, err = dfamin.Product(ctx, pair[0].dfa(), pair[1].dfa(), tag, s.maxStates)
		return err
	})
	if err != nil {
		return nil, reword(err)
	}
	result := pair[0].with(d)
	result.operand = "the result"
	if (a.Symbols == nil) != (b.Symbols == nil) {
		result = result.listingUsed()
		if a.Symbols == nil { // the alphabet of the first operand stays, used or not
			alphabet := sampleOf(usedSymbols(a.dfa()))
			result = result.listing(slices.Values(alphabet))
		}
	}
	// Beside an automaton with outputs, plain acceptance is the output "1". If no other
	// is left, the result has no outputs.
	isOtherOutput := func(t dfamin.Tag) bool { return t != dfamin.Reject && result.Output(t) != "1" }
	if result.Outputs != nil && !slices.ContainsFunc(result.Tags, isOtherOutput) {
		return result.untagged()
	}
	return result, nil
}

// complement returns the words that in rejects: all other text if it is over text, and
// otherwise the other words over its alphabet.
func (s *session) complement(ctx context.Context, in *input) (*input, error) {
	if in.isText() {
		everything, err := s.loadPattern(ctx, `(?s).*`)
		if err != nil {
			return nil, err
		}
		return s.product(ctx, everything, in, dfamin.Difference)
	}
	in, err := s.anyDFA(ctx, in)
	if err != nil {
		return nil, err
	}
	var d *dfamin.DFA
	err = s.compute(ctx, "complementing", func(ctx context.Context) error {
		minimal, err := dfamin.Auto{}.Minimize(ctx, in.dfa())
		if err != nil {
			return err
		}
		partial, more, err := in.toComplete(minimal)
		if err != nil {
			return err
		}
		d = partial.Complement(more)
		return nil
	})
	if err != nil {
		return nil, err
	}
	result := in.with(d)
	result.Outputs = nil
	return result, nil
}
