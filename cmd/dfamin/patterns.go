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
	"github.com/dfamin/dfamin/internal/intervals"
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

// patterns are what to compile, and how.
type patterns struct {
	lines   []string
	options regex.Options
}

func (s *session) loadPattern(ctx context.Context, pattern string) (*input, error) {
	return s.loadPatterns(ctx, []string{pattern}, patternPrefix+pattern, onePattern)
}

// loadPatternFile compiles a pattern from each line. Its tag is the number of the line.
func (s *session) loadPatternFile(ctx context.Context, operand string) (*input, error) {
	var lines []string
	var file string
	err := s.open(operand, func(r io.Reader, name string) (warnings []format.Warning, err error) {
		file = name
		lines, warnings, err = format.ReadPatterns(r, name, s.read)
		return warnings, err
	})
	if err != nil {
		return nil, err
	}
	return s.loadPatterns(ctx, lines, file, patternFile)
}

// loadPatterns compiles patterns as the flags say.
func (s *session) loadPatterns(ctx context.Context, lines []string, operand string, from format.Format) (*input, error) {
	if s.read.Start != "" {
		s.note("warning: --start does not apply to a pattern")
	}
	kind, err := s.inputKind()
	if err != nil {
		return nil, err
	}
	options := regex.Options{MaxStates: s.maxStates, Input: kind, Untagged: s.noTags, Search: s.search, Tokens: s.tokens}
	in, err := s.compile(ctx, patterns{lines, options}, operand, from)
	if err != nil {
		return nil, err
	}
	return in, s.warnOfPatterns(ctx, in)
}

// inputKind returns what the flags say that the symbols of patterns are.
func (s *session) inputKind() (regex.Input, error) {
	switch {
	case s.bytes && s.characters:
		return 0, errCharactersOfBytes
	case s.bytes:
		return regex.Bytes, nil
	case s.characters:
		return regex.Runes, nil
	}
	return regex.UTF8, nil
}

func (s *session) compile(ctx context.Context, p patterns, operand string, from format.Format) (*input, error) {
	const matchesNothing = `[^\s\S]`
	texts := slices.Clone(p.lines)
	for i := range texts {
		if texts[i] == "" && from == patternFile {
			texts[i] = matchesNothing
		}
	}
	var d *dfamin.DFA
	err := s.compute(ctx, "compiling the "+string(from), func(ctx context.Context) (err error) {
		d, err = p.options.Compile(ctx, texts...)
		return err
	})
	var bad *regex.PatternError
	switch {
	case errors.As(err, &bad) && from == patternFile:
		return nil, fmt.Errorf("%s:%d: %w", operand, bad.Index+1, describePattern(bad))
	case errors.As(err, &bad):
		return nil, describePattern(bad)
	case errors.Is(err, dfamin.ErrLimit):
		return nil, fmt.Errorf("%s: the patterns together: %w", operand, reword(err))
	case err != nil:
		return nil, err
	}
	a := &format.Automaton{Tags: tagsOf(d), Starts: []dfamin.State{d.Start()}, Symbols: map[dfamin.Symbol]format.Label{}, Format: from}
	in := &input{Automaton: a, operand: operand, built: d, minimal: true, ranged: true, patterns: &p}
	if p.options.Input != regex.Runes {
		for _, on := range d.Alphabet() {
			a.Symbols[on] = plain(format.ByteName(on))
		}
		return in, nil
	}
	used := usedSymbols(d)
	for _, on := range sampleOf(used) {
		a.Symbols[on] = character(on)
	}
	if intervals.Size(used) > maxNamed {
		in.unlisted = used
	}
	return in, nil
}

// describePattern quotes a pattern, or the beginning of a long one, with its fault.
func describePattern(bad *regex.PatternError) error {
	return fmt.Errorf("pattern %#q: %w", shortened(bad.Pattern), reword(bad.Err))
}

// isText reports whether the symbols of in are the bytes of text, so that its alphabet
// is only those that it happens to use.
func (in *input) isText() bool { return isText(in.Format) }

func isText(f format.Format) bool {
	return slices.Contains([]format.Format{onePattern, patternFile, format.Words}, f)
}
