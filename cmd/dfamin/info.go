package main

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"strings"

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

func (s *session) info(ctx context.Context, operands []string) error {
	a, err := s.load(ctx, operands[0])
	if err != nil {
		return err
	}
	deterministic, d, err := s.determinize(ctx, a, operands[0])
	if err != nil {
		return err
	}
	r := report{Format: cmp.Or(a.Format, "pattern"), Input: sizeOf(d), Symbols: len(a.Symbols), Deterministic: deterministic == a}
	if !r.Deterministic {
		r.Input, r.Determinized = size{len(a.Tags), len(a.Transitions)}, new(sizeOf(d))
	}
	if a.Symbols == nil {
		r.Symbols = len(d.Alphabet())
	}
	if err := s.compute(ctx, "minimizing", func(ctx context.Context) error {
		minimal, err := dfamin.Auto{}.Minimize(ctx, d)
		if err == nil {
			r.Minimal = sizeOf(minimal)
			r.Unreachable, r.Dead = useless(a)
		}
		return err
	}); err != nil {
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
	if !r.Deterministic {
		s.printf("determinized: %v\n", r.Determinized)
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

// some returns the number of names, and the first few.
func some(names []string) string {
	const few = 10
	if len(names) == 0 {
		return "none"
	}
	var shown []string
	for _, name := range names[:min(few, len(names))] {
		shown = append(shown, display(name))
	}
	if len(names) > few {
		shown = append(shown, "…")
	}
	return fmt.Sprintf("%d (%s)", len(names), strings.Join(shown, " "))
}
