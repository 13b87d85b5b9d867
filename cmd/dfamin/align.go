package main

import (
	"context"
	"maps"
	"slices"
	"unicode"

	"github.com/dfamin/dfamin"
	"github.com/dfamin/dfamin/format"
	"github.com/dfamin/dfamin/internal/intervals"
	"github.com/dfamin/dfamin/regex"
)

// align returns DFAs for a and b in which the same names have the same numbers.
//
// Package format matches the names. Of a ranged input it sees only a sample, with a loop for
// each symbol, and what becomes of the loops says how to renumber the DFA.
func (s *session) align(ctx context.Context, a, b *input) (pair [2]*input, err error) {
	if (a.Symbols == nil) != (b.Symbols == nil) {
		s.note("format %s holds no names, so symbols and tags match by number", format.Binary)
	}
	var aligned [2]*format.Automaton
	aligned[0], aligned[1] = format.Align(a.sample(), b.sample())
	pair = [2]*input{a, b}
	var moved [2]*dfamin.DFA
	for i, in := range pair {
		if !in.ranged {
			continue
		}
		moved[i] = in.renumbered(aligned[i])
		if moved[i] != nil {
			continue
		}
		pair[i], err = s.plainer(ctx, in, aligned[i])
		if err != nil {
			return pair, err
		}
		return s.align(ctx, pair[0], pair[1])
	}
	for i, in := range pair {
		if in.ranged {
			states := *aligned[i]
			states.Tags = states.Tags[:len(in.Tags)]
			states.Transitions = nil
			pair[i], err = in.restated(&states, moved[i])
		} else {
			pair[i], err = s.anyDFA(ctx, newInput(aligned[i], in.operand))
		}
		if err != nil {
			return pair, err
		}
		pair[i].unlisted = intervals.Union(a.unlisted, b.unlisted)
	}
	return pair, nil
}

// sample returns what package format must see of in to match its names.
func (in *input) sample() *format.Automaton {
	if !in.ranged {
		return in.Automaton
	}
	return in.withLoops(slices.Sorted(maps.Keys(in.Symbols)))
}

// withLoops returns the states and names of a ranged input, and after those a state for each
// of some symbols, with a loop on it.
func (in *input) withLoops(symbols []dfamin.Symbol) *format.Automaton {
	a := *in.Automaton
	a.Tags = slices.Clip(a.Tags)
	for _, on := range symbols {
		q := dfamin.State(len(a.Tags))
		a.Tags = append(a.Tags, dfamin.Reject)
		a.Transitions = append(a.Transitions, format.Transition{From: q, On: on, To: q})
	}
	return &a
}

// hasPaths reports whether aligning the sample of in made a path of bytes from a character.
func (in *input) hasPaths(aligned *format.Automaton) bool {
	return len(aligned.Tags) > len(in.Tags)+len(in.Symbols)
}

// renumbered returns the DFA of a ranged input, with each symbol replaced as its loop was in
// the aligned sample, or nil if that cannot be done.
func (in *input) renumbered(aligned *format.Automaton) *dfamin.DFA {
	if in.Symbols == nil {
		return in.dfa()
	}
	if in.hasPaths(aligned) {
		return nil
	}
	for on, l := range aligned.Symbols {
		if in.unlisted != nil && l != character(on) { // they are no longer code points
			return nil
		}
	}
	symbols := slices.Sorted(maps.Keys(in.Symbols))
	oldSymbol := func(loop format.Transition) dfamin.Symbol { return symbols[int(loop.From)-len(in.Tags)] }
	changed := func(loop format.Transition) bool { return loop.On != oldSymbol(loop) }
	if !slices.ContainsFunc(aligned.Transitions, changed) {
		return in.dfa()
	}
	highest := symbols[len(symbols)-1]
	if highest > unicode.MaxRune { // too sparse for a table
		return nil
	}
	classes := make([][]dfamin.Range, highest+1)
	for _, loop := range aligned.Transitions {
		old := oldSymbol(loop)
		classes[old] = append(classes[old], dfamin.Range{Lo: loop.On, Hi: loop.On})
	}
	d, _ := in.dfa().Expand(classes) // which fails if two names have become one
	return d
}

// plainer returns another form of an input that could not be renumbered: over bytes, with all
// its characters listed, or at last spelled out.
func (s *session) plainer(ctx context.Context, in *input, aligned *format.Automaton) (*input, error) {
	switch {
	case in.hasPaths(aligned) && in.patterns != nil:
		overBytes := *in.patterns
		overBytes.options.Input = regex.UTF8
		return s.compile(ctx, overBytes, in.operand, in.Format)
	case in.unlisted != nil:
		return in.listingAll(), nil
	}
	return s.spelled(in)
}
