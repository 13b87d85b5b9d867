package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"

	"github.com/spf13/pflag"

	"github.com/dfamin/dfamin"
	"github.com/dfamin/dfamin/format"
)

func (s *session) commonFlags(flags *pflag.FlagSet) {
	flags.StringVar((*string)(&s.read.Format), "from", "", "the `format` of the input, if it is not to be detected: "+list(inputFormats()))
	flags.StringVar(&s.read.Start, "start", "", "the `state` to start from")
	flags.Var((*labelList)(&s.read.Epsilon), "epsilon", "one more `label` that means epsilon, such as OpenFst's 0; may be repeated")
	flags.StringVar((*string)(&s.read.Labels), "labels", "", "the `reading` of a DOT or JFLAP label such as \"a,b\": letters, list or whole")
	flags.BoolVar(&s.bytes, "bytes", false, `in patterns, each character up to \xFF is one byte, not its UTF-8`)
	characters := flags.VarPF(boolFunc(s.setCharacters), "characters", "", "read patterns and word lists over characters, not the bytes of UTF-8; =false keeps bytes in pictures too")
	characters.NoOptDefVal = "true"
	flags.BoolVar(&s.search, "search", false, "a pattern may match anywhere in a word, and need not match all of it")
	flags.BoolVar(&s.tokens, "tokens", false, "patterns are a lexer's: refuse lazy repeats and assertions that look outside the token, and warn of empty tokens")
	flags.BoolVar(&s.noTags, "no-tags", false, "only accept or reject: forget the outputs of states, and which pattern matched")
	flags.BoolVar(&s.read.NoWeights, "no-weights", false, "drop the weights of AT&T text")
	flags.DurationVar(&s.timeout, "timeout", 0, "stop computing after this long, such as 30s")
	flags.IntVar(&s.maxStates, "max-states", 0, "raise the limit on the states made from NFAs and patterns, and in combine, brzozowski and table-filling")
	flags.Int64Var(&s.read.MaxBytes, "max-bytes", 0, "raise the limit on the size of the input")
}

// A labelList collects the values of a repeated flag, as [format.Options.Epsilon] holds them.
type labelList string

func (l *labelList) String() string { return string(*l) }
func (l *labelList) Type() string   { return "string" }

func (l *labelList) Set(label string) error {
	if *l != "" {
		*l += "\x00"
	}
	*l += labelList(label)
	return nil
}

func inputFormats() []format.Format {
	formats := slices.DeleteFunc(format.Formats(), func(f format.Format) bool { return f == format.Classes })
	return append(formats, patternFile)
}

// An input is the automaton that an operand stands for, or one made from it.
type input struct {
	*format.Automaton
	operand string // for messages

	built   *dfamin.DFA // what the method dfa returns, once it has been called
	whyNot  error       // why built is nil: the automaton is not deterministic
	minimal bool        // built is known to be minimal
	ranged  bool        // only built has the transitions; see ranges.go

	unlisted symbolSet // characters of its alphabet that Symbols may lack
	patterns *patterns // that it was compiled from, if any
}

func newInput(a *format.Automaton, operand string) *input {
	return &input{Automaton: a, operand: operand}
}

// dfa returns in without its names, or nil if it is an NFA.
func (in *input) dfa() *dfamin.DFA {
	if in.built == nil && in.whyNot == nil {
		in.built, in.whyNot = in.DFA()
	}
	return in.built
}

// with returns the minimal DFA d as a ranged input, with the names that in has for symbols
// and outputs.
func (in *input) with(d *dfamin.DFA) *input {
	a := *in.Automaton
	a.Tags = tagsOf(d)
	a.Starts = []dfamin.State{d.Start()}
	a.Transitions = nil
	a.Names = nil
	return &input{Automaton: &a, operand: in.operand, built: d, minimal: true, ranged: true, unlisted: in.unlisted}
}

// A need is what a command uses of an input. For a word list, the states are those of
// its trie, which can be far larger than its language needs.
type need bool

const (
	language need = false
	states   need = true
)

// load returns the automaton that an operand stands for.
func (s *session) load(ctx context.Context, operand string, need need) (*input, error) {
	pattern, isPattern := strings.CutPrefix(operand, patternPrefix)
	switch from := s.read.Format; {
	case isPattern:
		return s.loadPattern(ctx, pattern)
	case s.isPatternFile(operand):
		return s.loadPatternFile(ctx, operand)
	case from != "" && !slices.Contains(format.Formats(), from):
		return nil, fmt.Errorf("unknown format %q: --from takes %s", from, list(inputFormats()))
	}
	return s.loadFile(operand, need)
}

// isPatternFile reports whether a file is to be read as patterns.
func (s *session) isPatternFile(name string) bool {
	return s.read.Format == patternFile || s.read.Format == "" && hasPatterns(name)
}

func (s *session) loadFile(operand string, need need) (in *input, err error) {
	read := format.Read
	if need == language && s.read.Start == "" {
		read = format.ReadCompact
	}
	options := s.read
	options.Stored = new(dfamin.DFA)
	err = s.open(operand, func(file io.Reader, name string) ([]format.Warning, error) {
		a, warnings, err := read(file, name, options)
		in = newInput(a, name)
		return warnings, err
	})
	switch {
	case err != nil:
		return nil, err
	case in.Format == format.Binary:
		in, err = in.restated(in.Automaton, options.Stored)
	case in.Format == format.Words && s.characters:
		in, err = s.overCharacters(in)
	}
	if err == nil && s.noTags && !in.Weighted() { // its tags are its final weights
		return in.untagged()
	}
	return in, err
}

// open has read deal with a file or with standard input, and prints its warnings.
func (s *session) open(operand string, read func(file io.Reader, name string) ([]format.Warning, error)) error {
	file := s.stdin
	name := "<stdin>"
	stop := func() {}
	if operand != "-" {
		f, err := os.Open(operand)
		if err != nil {
			return err
		}
		defer f.Close()
		file = f
		name = operand
		stop = s.showProgress("reading " + operand)
	} else if s.isTerminal(s.stdin) {
		s.note("reading the automaton from the terminal")
	}
	warnings, err := read(file, name)
	stop()
	s.warn(warnings)
	return reword(err)
}

// loadAll loads the languages of several operands.
func (s *session) loadAll(ctx context.Context, operands []string) (inputs []*input, err error) {
	if i := slices.Index(operands, "-"); i >= 0 && slices.Contains(operands[i+1:], "-") {
		return nil, errors.New("only one of the operands can be standard input")
	}
	inputs = make([]*input, len(operands))
	for i, operand := range operands {
		inputs[i], err = s.load(ctx, operand, language)
		if err != nil {
			return nil, err
		}
	}
	return inputs, nil
}

// untagged returns in with every accepting tag made Accept.
func (in *input) untagged() (*input, error) {
	a := *in.Automaton
	a.Tags = make([]dfamin.Tag, len(in.Tags))
	a.Outputs = nil
	for q, tag := range in.Tags {
		if tag != dfamin.Reject {
			a.Tags[q] = dfamin.Accept
		}
	}
	if in.ranged {
		return in.restated(&a, in.dfa())
	}
	return newInput(&a, in.operand), nil
}
