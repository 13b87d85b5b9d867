// Package regex turns Go regular expressions into minimal DFAs over bytes.
//
// The syntax is all that package [regexp] takes: Unicode classes, case folding,
// counted repeats, the flags, and the assertions ^, $, \A, \z, \b and \B. Counts may
// also pass 1,000, as in .{0,65535}: the limit here is on the size of the automaton,
// and [Compiler] states it.
//
// A DFA matches whole inputs, as if its pattern stood between \A and \z. To find
// a pattern anywhere, put (?s:.*) on both sides. It says whether an input matches
// and not how, so groups capture nothing and lazy repeats equal greedy ones. The
// assertions see only the input: in a lexer, the token and not the text around it.
//
// # Text and binary data
//
// [Compile] is for UTF-8 text. An input that is not valid UTF-8 is rejected, even by
// (?s).*, where package regexp would read each bad byte as U+FFFD. The escape \xFF
// means the rune U+00FF, which is two bytes.
//
// [Compiler.CompileBytes] is for any other data. There \xFF is one byte, and (?s).*
// matches everything.
package regex

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"unicode"
	"unicode/utf8"

	"github.com/dfamin/dfamin"
)

// Compile returns the minimal DFA, in canonical form, that matches the patterns.
// Its symbols are the bytes of UTF-8, so run it with [dfamin.DFA.AcceptsBytes] or
// [dfamin.DFA.Next]. An input that matches pattern i gets tag i+1; if it matches
// several, the earliest wins. With no pattern, nothing matches.
//
// The error for a bad pattern is a [*PatternError] that wraps a
// [*regexp/syntax.Error]. The time is mostly that of [dfamin.NFA.Minimize], and even
// the minimal DFA can be exponentially larger than its pattern. Past 2²⁰ states
// Compile fails with a [*dfamin.LimitError], which wraps [dfamin.ErrLimit]; a
// [Compiler] can allow more. It also fails if ctx is done.
func Compile(ctx context.Context, patterns ...string) (*dfamin.DFA, error) {
	return Compiler{}.Compile(ctx, patterns...)
}

// A Compiler compiles patterns under a limit of the caller's choice. The zero
// value is what [Compile] uses.
type Compiler struct {
	// MaxStates is the most states that the DFA may have. It bounds memory and time
	// too, as in [dfamin.NFA.Minimize]. Each time that it is repeated, an ASCII class
	// takes 1 state, "." takes 8, and a large Unicode class some 300.
	//
	// Zero or less means 2²⁰ states with at most 50 million transitions, which take
	// 1 GB to build. That is enough for .{0,100000} and for [a-z]{1,1000000}.
	//
	// With its counts written out, a pattern may have 2²² parts, and 2²⁰ of them in a
	// row; or, if that is more, 16 and 1 for each state allowed. A larger one is refused
	// before anything is built.
	MaxStates int
}

// Compile is the function [Compile], under c's limit.
func (c Compiler) Compile(ctx context.Context, patterns ...string) (*dfamin.DFA, error) {
	return compile(ctx, patterns, utf8Text, limitsFor(c.MaxStates))
}

// CompileBytes is like [Compiler.Compile], but each character up to \xFF is one byte
// of the input, as network rules and binary formats need. Both \xE9 and é mean the
// byte 0xE9. The dot and all classes, negated or named, match one byte: those of their
// characters that are at most \xFF. The flag (?i) folds only ASCII letters, so
// (?i)\xE0 does not match 0xC0.
//
// A character above \xFF is an error. So is a pattern that is not itself valid UTF-8:
// write `\xFF\xD8`, and not "\xFF\xD8".
func (c Compiler) CompileBytes(ctx context.Context, patterns ...string) (*dfamin.DFA, error) {
	return compile(ctx, patterns, rawBytes, limitsFor(c.MaxStates))
}

// An encoding says how characters become bytes.
type encoding struct {
	lastByte rune // up to here a character is its own byte; later ones are in UTF-8
	lastRune rune // there is none after it
}

var (
	utf8Text = encoding{utf8.RuneSelf - 1, unicode.MaxRune}
	rawBytes = encoding{0xFF, 0xFF}
)

// A PatternError says which pattern is bad, or is the one that makes the DFA too large.
type PatternError struct {
	Index   int // among the patterns, from 0
	Pattern string
	Err     error // wraps a *syntax.Error or a *dfamin.LimitError

	alone bool // there was no other pattern
}

// Error quotes the pattern, or the beginning of a long one, and gives the cause.
func (e *PatternError) Error() string {
	quoted := fmt.Sprintf("%#.100q", e.Pattern)
	if utf8.RuneCountInString(e.Pattern) > 100 {
		quoted += "…"
	}
	if e.alone {
		return fmt.Sprintf("regex: pattern %s: %v", quoted, e.Err)
	}
	return fmt.Sprintf("regex: patterns[%d] %s: %v", e.Index, quoted, e.Err)
}

// Unwrap returns e.Err.
func (e *PatternError) Unwrap() error { return e.Err }

func compile(ctx context.Context, patterns []string, enc encoding, lim limits) (*dfamin.DFA, error) {
	blame := func(i int, err error) error { return &PatternError{i, patterns[i], err, len(patterns) == 1} }
	var sets runeSets
	trees := make([]*tree, len(patterns))
	for i, pattern := range patterns {
		var err error
		if err = ctx.Err(); err != nil {
			return nil, err
		}
		if trees[i], err = parse(pattern, enc, &sets); err != nil {
			return nil, blame(i, err)
		}
		if trees[i].size > lim.parts || trees[i].length > lim.length {
			return nil, blame(i, lim.exceeded("writing out the counts", dfamin.ResourceMemory))
		}
	}
	d, err := build(ctx, trees, &sets, enc, lim)
	switch {
	case !errors.Is(err, dfamin.ErrLimit):
		return d, err
	case len(patterns) == 1:
		return nil, blame(0, err)
	}

	switch i := culprit(ctx, patterns, trees, enc, lim); {
	case ctx.Err() != nil:
		return nil, ctx.Err()
	case i >= 0:
		return nil, blame(i, err)
	}
	return nil, fmt.Errorf("regex: the %d patterns together: %w", len(patterns), err)
}

// culprit returns the index of a pattern that explodes by itself, or -1. So that failing
// stays quick, it tries the largest first, does not follow an explosion all the way to a
// high limit, and gives up after building as many states again.
func culprit(ctx context.Context, patterns []string, trees []*tree, enc encoding, lim limits) int {
	suspects := make([]int, len(trees))
	for i := range suspects {
		suspects[i] = i
	}
	slices.SortStableFunc(suspects, func(i, j int) int { return cmp.Compare(trees[j].size, trees[i].size) })
	built := int64(0)
	for _, i := range suspects {
		var sets runeSets
		t, _ := parse(patterns[i], enc, &sets)
		alone := lim
		alone.classStates = int(min(int64(lim.states), 1<<16+4*t.size)) // a tame pattern has about one a part
		d, err := build(ctx, []*tree{t}, &sets, enc, alone)
		if err != nil {
			return i
		}
		if built += int64(d.NumStates()); built > int64(lim.states) {
			break
		}
	}
	return -1
}

// build works on classes of runes for as long as it can. There are few of them,
// which keeps the automata small; bytes come last.
func build(ctx context.Context, trees []*tree, sets *runeSets, enc encoding, lim limits) (*dfamin.DFA, error) {
	classes, err := classify(ctx, sets.all, enc, lim)
	if err != nil {
		return nil, err
	}
	nfa, err := translate(ctx, trees, classes, lim)
	if err != nil {
		return nil, err
	}
	d, err := nfa.Minimize(ctx, lim.classStates)
	if err != nil {
		return nil, ownOption(err)
	}
	return encode(ctx, d, classes, enc, lim)
}
