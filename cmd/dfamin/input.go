package main

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/dfamin/dfamin"
	"github.com/dfamin/dfamin/format"
	"github.com/dfamin/dfamin/regex"
	"github.com/spf13/pflag"
)

// patternPrefix opens an operand that is a regular expression. A file whose name
// begins so is reached as "./re:...".
const patternPrefix = "re:"

func (s *session) commonFlags(flags *pflag.FlagSet) {
	flags.StringVar((*string)(&s.read.Format), "from", "", "the `format` of the input, if it is not to be detected: "+formatsBut(format.Classes))
	flags.StringVar(&s.read.Start, "start", "", "the `state` to start from")
	flags.StringVar(&s.read.Epsilon, "epsilon", "", "one more `label` that means epsilon, such as OpenFst's 0")
	flags.StringVar((*string)(&s.read.Labels), "labels", "", "the `reading` of a DOT or JFLAP label such as \"a,b\": letters, list or whole")
	flags.DurationVar(&s.timeout, "timeout", 0, "stop computing after this long, such as 30s")
	flags.IntVar(&s.maxStates, "max-states", 0, "raise the limit on states in determinizing, patterns, brzozowski and table-filling")
	flags.Int64Var(&s.read.MaxBytes, "max-bytes", 0, "raise the limit on the size of the input")
}

func formatsBut(unfit format.Format) string {
	var names []string
	for _, f := range format.Formats() {
		if f != unfit {
			names = append(names, string(f))
		}
	}
	return strings.Join(names, ", ")
}

// flagNames puts flags in place of the options that the packages' messages name.
var flagNames = strings.NewReplacer(
	"Options.Format", "--from", "Options.Start", "--start", "Options.Labels", "--labels", "Options.MaxBytes", "--max-bytes")

func explainError(err error) string {
	text := strings.ReplaceAll(flagNames.Replace(err.Error()), "dfamin: ", "")
	if before, _, found := strings.Cut(text, "; raise "); found && errors.Is(err, dfamin.ErrLimit) {
		return before + "; raise --max-states"
	}
	return text
}

func (s *session) warn(warnings []format.Warning) {
	for _, w := range warnings {
		s.note("warning: %s", flagNames.Replace(w.String()))
	}
}

// load returns the automaton that an operand stands for.
func (s *session) load(ctx context.Context, operand string) (a *format.Automaton, err error) {
	if pattern, ok := strings.CutPrefix(operand, patternPrefix); ok {
		err = s.compute(ctx, "compiling the pattern", func(ctx context.Context) error {
			d, err := regex.Compiler{MaxStates: s.maxStates}.Compile(ctx, pattern)
			if err == nil {
				a = format.FromDFA(d, format.ByteName)
			}
			return err
		})
		if s.read.Start != "" {
			s.note("warning: --start does not apply to a pattern")
		}
		return a, err
	}
	if f := s.read.Format; f != "" && !slices.Contains(format.Formats(), f) {
		return nil, fmt.Errorf("unknown format %q: --from takes %s", f, formatsBut(format.Classes))
	}
	var warnings []format.Warning
	switch {
	case operand != "-":
		stop := s.showProgress("reading " + operand)
		a, warnings, err = format.ReadFile(operand, s.read)
		stop()
	case s.isTerminal(s.stdin):
		s.note("reading the automaton from the terminal")
		fallthrough
	default:
		a, warnings, err = format.Read(s.stdin, "<stdin>", s.read)
	}
	s.warn(warnings)
	return a, err
}

// determinize returns a deterministic form of a, with names and without, and says so
// if that is not a itself.
func (s *session) determinize(ctx context.Context, a *format.Automaton, operand string) (*format.Automaton, *dfamin.DFA, error) {
	d, why := a.DFA()
	if why == nil {
		return a, d, nil
	}
	if operand == "-" {
		operand = "<stdin>"
	}
	before := len(a.Tags)
	err := s.compute(ctx, "determinizing", func(ctx context.Context) (err error) {
		a, err = a.Determinize(ctx, s.maxStates)
		return err
	})
	if err != nil {
		return nil, nil, fmt.Errorf("%s: %w", operand, err)
	}
	s.note("%s: %v; determinized from %s to %d", operand, why, count(before, "state"), len(a.Tags))
	if len(a.Outputs) > 1 {
		s.note("warning: where a word reaches several outputs, the first in sorted order wins")
	}
	d, err = a.DFA()
	return a, d, err
}

// loadDFA is load and then determinize.
func (s *session) loadDFA(ctx context.Context, operand string) (*format.Automaton, *dfamin.DFA, error) {
	a, err := s.load(ctx, operand)
	if err != nil {
		return nil, nil, err
	}
	return s.determinize(ctx, a, operand)
}
