package main

import (
	"context"
	"encoding/json"

	"github.com/dfamin/dfamin"
	"github.com/dfamin/dfamin/format"
	"github.com/spf13/pflag"
)

func (s *session) infoFlags(flags *pflag.FlagSet) {
	flags.BoolVar(&s.json, "json", false, "print JSON")
}

type size struct {
	States      int `json:"states"`
	Transitions int `json:"transitions"`
}

func sizeOf(d *dfamin.DFA) size { return size{d.NumStates(), d.NumTransitions()} }

func (z size) String() string {
	return count(z.States, "state") + ", " + count(z.Transitions, "transition")
}

type report struct {
	Format        format.Format `json:"format"`
	Input         size          `json:"input"`
	Symbols       int           `json:"symbols"`
	Deterministic bool          `json:"deterministic"`
	Unreachable   []string      `json:"unreachable"`
	Dead          []string      `json:"dead"`
	Determinized  *size         `json:"determinized,omitempty"`
	Minimal       size          `json:"minimal"`
}

// maxCountedSubsets is the most states of a subset construction that is made only for
// its size, unless the NFA has about as many itself.
const maxCountedSubsets = 1 << 16

func (s *session) measure(ctx context.Context, in *input) (r report, err error) {
	r = report{
		Format: in.Format, Input: size{len(in.Tags), len(in.Transitions)},
		Symbols: len(in.alphabet()), Deterministic: in.dfa() != nil,
	}
	r.Unreachable, r.Dead = useless(in.Automaton)
	if in.dfa() == nil {
		minimal, err := s.direct(ctx, in, dfamin.Auto{})
		if err != nil {
			return r, err
		}
		r.Minimal = sizeOf(minimal)
		subsets, err := s.cheapSubsets(ctx, in, minimal, max(maxCountedSubsets, 2*len(in.Tags)))
		if subsets != nil {
			size := sizeOf(subsets.dfa())
			r.Determinized = &size
		}
		return r, err
	}
	_, minimal, err := s.run(ctx, dfamin.Auto{}, in)
	if err != nil {
		return r, err
	}
	r.Input, r.Minimal = sizeOf(in.dfa()), sizeOf(minimal)
	if in.Format == format.Words && s.read.Start == "" { // it was read as its minimal DFA
		r.Input = trieOf(minimal)
	}
	return r, nil
}

// trieOf returns the size of the trie of a finite language, from its minimal DFA. The trie
// has a state for each path from the start.
func trieOf(d *dfamin.DFA) size {
	waiting := make([]int, d.NumStates()) // transitions into the state that are not yet counted
	for q := range dfamin.State(d.NumStates()) {
		for _, to := range d.Transitions(q) {
			waiting[to]++
		}
	}
	paths, total := make([]int, d.NumStates()), 0
	paths[d.Start()] = 1
	for ready := []dfamin.State{d.Start()}; len(ready) > 0; ready = ready[1:] {
		q := ready[0]
		total += paths[q]
		for _, to := range d.Transitions(q) {
			paths[to] += paths[q]
			if waiting[to]--; waiting[to] == 0 {
				ready = append(ready, to)
			}
		}
	}
	return size{total, total - 1}
}

func (s *session) info(ctx context.Context, operands []string) error {
	in, err := s.load(ctx, operands[0], language)
	if err != nil {
		return err
	}
	r, err := s.measure(ctx, in)
	if err != nil {
		return err
	}
	if s.json {
		enc := json.NewEncoder(s.results)
		enc.SetIndent("", "  ")
		enc.SetEscapeHTML(false)
		return enc.Encode(r)
	}
	s.printf("format:       %s\ninput:        %v, %s\n", r.Format, r.Input, count(r.Symbols, "symbol"))
	s.printf("unreachable:  %s\ndead:         %s\n", some(r.Unreachable), some(r.Dead))
	if r.Determinized != nil {
		s.printf("determinized: %v\n", r.Determinized)
	} else if !r.Deterministic {
		s.printf("determinized: too large to count quickly\n")
	}
	s.printf("minimal:      %v\n", r.Minimal)
	return nil
}

// useless returns the names of the states that no word reaches, and of those from which
// none is accepted. It looks at the file's own states, even in an NFA.
func useless(a *format.Automaton) (unreachable, dead []string) {
	var finals []dfamin.State
	for q, tag := range a.Tags {
		if tag != dfamin.Reject {
			finals = append(finals, dfamin.State(q))
		}
	}
	return missed(a, a.Starts, func(t format.Transition) (from, to dfamin.State) { return t.From, t.To }),
		missed(a, finals, func(t format.Transition) (from, to dfamin.State) { return t.To, t.From })
}

// missed returns the names of the states that a search from the roots does not find.
func missed(a *format.Automaton, roots []dfamin.State, ends func(format.Transition) (from, to dfamin.State)) []string {
	// The transitions from each state are a linked list, numbered from 1.
	first, next := make([]int32, len(a.Tags)), make([]int32, len(a.Transitions))
	for i, t := range a.Transitions {
		from, _ := ends(t)
		first[from], next[i] = int32(i+1), first[from]
	}
	found := make([]bool, len(a.Tags))
	for stack := append([]dfamin.State(nil), roots...); len(stack) > 0; {
		q := stack[len(stack)-1]
		if stack = stack[:len(stack)-1]; found[q] {
			continue
		}
		found[q] = true
		for i := first[q]; i != 0; i = next[i-1] {
			_, to := ends(a.Transitions[i-1])
			stack = append(stack, to)
		}
	}
	names := []string{}
	for q, ok := range found {
		if !ok {
			names = append(names, a.Name(dfamin.State(q)))
		}
	}
	return names
}
