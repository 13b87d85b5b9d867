package main

import (
	"context"
	"errors"
	"fmt"
	"regexp"
	"regexp/syntax"

	"github.com/dfamin/dfamin"
	"github.com/dfamin/dfamin/regex"
)

// This file warns of patterns that compile, but are unlikely to do what their author meant.

// A finding is a warning about the pattern with some index.
type finding struct {
	index int
	text  string
}

// warnOfPatterns prints the findings about the patterns that in was compiled from.
func (s *session) warnOfPatterns(ctx context.Context, in *input) error {
	var findings []finding
	err := s.compute(ctx, "checking the "+string(in.Format), func(ctx context.Context) error {
		tokens, err := emptyTokens(ctx, in)
		if err != nil {
			return err
		}
		lookarounds, err := strandedLookarounds(ctx, in)
		findings = append(tokens, lookarounds...)
		return err
	})
	for _, f := range findings {
		place := ""
		if in.Format == patternFile {
			place = fmt.Sprintf("%s:%d: ", in.operand, f.index+1)
		}
		s.note("warning: %spattern %#q %s", place, shortened(in.patterns.lines[f.index]), f.text)
	}
	return reword(err)
}

// emptyTokens finds the tokens that can be empty. The DFA tells only the first of them.
func emptyTokens(ctx context.Context, in *input) ([]finding, error) {
	if !in.patterns.options.Tokens || !in.dfa().Accepts(nil) {
		return nil, nil
	}
	var findings []finding
	for i, pattern := range in.patterns.lines {
		if pattern == "" && in.Format == patternFile {
			continue
		}
		empty, err := matchesEmpty(ctx, in.patterns.options, pattern)
		if err != nil && !errors.Is(err, dfamin.ErrLimit) {
			return nil, err
		}
		if empty {
			findings = append(findings, finding{i, "can match an empty token, on which a lexer may loop for ever"})
		}
	}
	return findings, nil
}

// matchesEmpty reports whether a valid pattern matches the empty text. After \z it can match no
// other, so the DFA has one state, however large that of the pattern is.
func matchesEmpty(ctx context.Context, options regex.Options, pattern string) (bool, error) {
	options.Tokens = false
	options.Search = false
	d, err := options.Compile(ctx, `\z(?:`+pattern+`)`)
	if errors.As(err, new(*syntax.Error)) { // an open \Q has quoted the parenthesis
		d, err = options.Compile(ctx, `\z(?:`+pattern+`\E)`)
	}
	return err == nil && d.Accepts(nil), err
}

// lookaround matches the opening of a lookahead or a lookbehind.
var lookaround = regexp.MustCompile(`\(\?<?[=!]`)

// strandedLookarounds finds the patterns with lookaround whose whole matches have no character.
// Such a pattern was written for searching, where there is text around the match.
func strandedLookarounds(ctx context.Context, in *input) ([]finding, error) {
	options := in.patterns.options
	if options.Search {
		return nil, nil
	}
	winners := winnersOfText(in)
	var findings []finding
	for i, pattern := range in.patterns.lines {
		if winners[i] || !lookaround.MatchString(pattern) {
			continue
		}
		alone := in.dfa()
		var err error
		if len(in.patterns.lines) > 1 {
			alone, err = options.Compile(ctx, pattern)
		}
		const advice = ", as it must match the whole text; --search lets it match anywhere"
		switch {
		case errors.Is(err, dfamin.ErrLimit):
			options.MaxStates = loserLimit(options.MaxStates)
		case err != nil:
			return nil, err
		case alone.NumTransitions() > 0:
		case alone.Accepts(nil):
			findings = append(findings, finding{i, "accepts only the empty text" + advice})
		default:
			findings = append(findings, finding{i, "accepts nothing" + advice})
		}
	}
	return findings, nil
}

// winnersOfText returns the indexes of patterns that the tags show to match some text that is not empty.
func winnersOfText(in *input) map[int]bool {
	if in.patterns.options.Untagged {
		return nil
	}
	winners := map[int]bool{}
	for q, tag := range in.Tags {
		if tag != dfamin.Reject && dfamin.State(q) != in.dfa().Start() {
			winners[int(tag)-1] = true
		}
	}
	return winners
}
