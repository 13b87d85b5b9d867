package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/dfamin/dfamin"
	"github.com/dfamin/dfamin/format"
	"github.com/dfamin/dfamin/regex"
)

// patternPrefix opens an operand that is a regular expression. A file whose name
// begins so is reached as "./re:...".
const patternPrefix = "re:"

// What stands for the format of a pattern in an operand, and of a file of them. Package
// format does not compile them, as that needs a context and a limit.
const (
	onePattern  format.Format = "pattern"
	patternFile format.Format = "patterns"
)

// hasPatterns reports whether a file's name says that it holds patterns.
func hasPatterns(name string) bool {
	return filepath.Ext(strings.TrimSuffix(strings.ToLower(name), ".gz")) == ".re"
}

func (s *session) loadPattern(ctx context.Context, pattern string) (*input, error) {
	in, err := s.compile(ctx, []string{pattern}, patternPrefix+pattern, onePattern)
	if bad := new(regex.PatternError); errors.As(err, &bad) {
		err = describePattern(bad)
	}
	return in, err
}

// loadPatternFile compiles a pattern from each line. Its tag is the number of the line.
func (s *session) loadPatternFile(ctx context.Context, operand string) (*input, error) {
	var lines []string
	var file string
	if err := s.open(operand, func(r io.Reader, name string) (warnings []format.Warning, err error) {
		file = name
		lines, warnings, err = format.ReadPatterns(r, name, s.read)
		return warnings, err
	}); err != nil {
		return nil, err
	}
	const matchesNothing = `[^\s\S]`
	for i := range lines {
		if lines[i] == "" {
			lines[i] = matchesNothing
		}
	}
	in, err := s.compile(ctx, lines, file, patternFile)
	if bad := new(regex.PatternError); errors.As(err, &bad) {
		err = fmt.Errorf("%s:%d: %w", file, bad.Index+1, describePattern(bad))
	} else if errors.Is(err, dfamin.ErrLimit) {
		err = fmt.Errorf("%s: the patterns together: %w", file, reword(err))
	}
	return in, err
}

func (s *session) compile(ctx context.Context, patterns []string, operand string, from format.Format) (*input, error) {
	if s.read.Start != "" {
		s.note("warning: --start does not apply to a pattern")
	}
	compile := regex.Compiler{MaxStates: s.maxStates}.Compile
	if s.bytes {
		compile = regex.Compiler{MaxStates: s.maxStates}.CompileBytes
	}
	var d *dfamin.DFA
	if err := s.compute(ctx, "compiling the "+string(from), func(ctx context.Context) (err error) {
		d, err = compile(ctx, patterns...)
		return err
	}); err != nil {
		return nil, err
	}
	a := format.FromDFA(d, format.ByteName)
	a.Format = from
	return &input{Automaton: a, operand: operand, built: d, minimal: true}, nil
}

// describePattern quotes a pattern, or the beginning of a long one, with its fault.
func describePattern(bad *regex.PatternError) error {
	shown := fmt.Sprintf("%.100s", bad.Pattern)
	if shown != bad.Pattern {
		shown += "…"
	}
	return fmt.Errorf("pattern %#q: %w", shown, reword(bad.Err))
}

// isText reports whether the symbols of in are the bytes of text, so that its alphabet
// is only those that it happens to use.
func (in *input) isText() bool { return isText(in.Format) }

func isText(f format.Format) bool {
	return slices.Contains([]format.Format{onePattern, patternFile, format.Words}, f)
}
