package main

import (
	"context"
	"encoding/json"
	"slices"

	"github.com/spf13/pflag"

	"github.com/dfamin/dfamin"
	"github.com/dfamin/dfamin/format"
)

func (s *session) infoFlags(flags *pflag.FlagSet) {
	flags.BoolVar(&s.json, "json", false, "print JSON")
}

type size struct {
	States      int64 `json:"states"`
	Transitions int64 `json:"transitions"`
}

func sizeOf(d *dfamin.DFA) size { return size{int64(d.NumStates()), numTransitions(d)} }

func (z size) String() string {
	return count(z.States, "state") + ", " + count(z.Transitions, "transition")
}

type report struct {
	Format        format.Format `json:"format"`
	Input         size          `json:"input"`
	Symbols       int64         `json:"symbols"`
	Deterministic bool          `json:"deterministic"`
	Unreachable   []string      `json:"unreachable"`
	Dead          []string      `json:"dead"`
	Determinized  *size         `json:"determinized,omitempty"`
	Minimal       size          `json:"minimal"`
	Words         string        `json:"words"`
	Losers        []loser       `json:"never_win,omitempty"`
}

// maxCountedSubsets is the most states of a subset construction that is made only for
// its size, unless the NFA has about as many itself.
const maxCountedSubsets = 1 << 16

func (s *session) measure(ctx context.Context, in *input) (r report, err error) {
	r = report{Format: in.Format, Symbols: in.numSymbols(), Deterministic: in.dfa() != nil}
	var minimal *dfamin.DFA
	if r.Deterministic {
		r.Input = sizeOf(in.dfa())
		_, minimal, err = s.run(ctx, dfamin.Auto{}, in)
	} else {
		r.Input = size{int64(len(in.Tags)), int64(len(in.Transitions))}
		minimal, err = s.direct(ctx, in, dfamin.Auto{})
	}
	if err != nil {
		return r, err
	}
	r.Unreachable = []string{}
	r.Dead = []string{}
	// A minimal DFA has no useless state, unless its one state is dead.
	mayHaveUseless := !r.Deterministic || len(in.Tags) > minimal.NumStates() || len(in.Tags) == 1
	if mayHaveUseless {
		r.Unreachable, r.Dead = in.useless()
	}
	r.Minimal = sizeOf(minimal)
	r.Words = describeCount(minimal.NumWords())
	if in.Format == format.Words && s.read.Start == "" { // it was read as its minimal DFA, and not as its trie
		r.Input, err = trieSize(minimal)
		if err != nil {
			return r, err
		}
	}
	if r.Deterministic {
		r.Losers, err = s.losers(ctx, in)
		return r, err
	}
	subsets, err := s.cheapSubsets(ctx, in, minimal, max(maxCountedSubsets, 2*len(in.Tags)))
	if subsets != nil {
		size := sizeOf(subsets.dfa())
		r.Determinized = &size
	}
	return r, err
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
	s.printf("words:        %s\n", r.Words)
	for _, l := range r.Losers {
		s.printf("never wins:   line %d: %s\n", l.Line, l.Reason)
	}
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
func (in *input) useless() (unreachable, dead []string) {
	a := *in.Automaton
	if in.ranged {
		a.Transitions = arrows(in.dfa())
	}
	var finals []dfamin.State
	for q, tag := range a.Tags {
		if tag != dfamin.Reject {
			finals = append(finals, dfamin.State(q))
		}
	}
	forward := func(t format.Transition) (from, to dfamin.State) { return t.From, t.To }
	backward := func(t format.Transition) (from, to dfamin.State) { return t.To, t.From }
	return missed(&a, a.Starts, forward), missed(&a, finals, backward)
}

// arrows returns one transition, whose symbol means nothing, from each state to each of its targets.
func arrows(d *dfamin.DFA) (transitions []format.Transition) {
	lastSource := slices.Repeat([]dfamin.State{dfamin.NoState}, d.NumStates())
	for q := range dfamin.State(d.NumStates()) {
		for _, to := range d.Ranges(q) {
			if lastSource[to] != q {
				lastSource[to] = q
				transitions = append(transitions, format.Transition{From: q, To: to})
			}
		}
	}
	return transitions
}

// missed returns the names of the states that a search from the roots does not find.
func missed(a *format.Automaton, roots []dfamin.State, ends func(format.Transition) (from, to dfamin.State)) []string {
	// The transitions from each state are a linked list, numbered from 1.
	first := make([]int32, len(a.Tags))
	next := make([]int32, len(a.Transitions))
	for i, t := range a.Transitions {
		from, _ := ends(t)
		next[i] = first[from]
		first[from] = int32(i + 1)
	}
	found := make([]bool, len(a.Tags))
	stack := slices.Clone(roots)
	for len(stack) > 0 {
		q := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		if found[q] {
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
