// Package regex turns Go regular expressions into minimal DFAs over UTF-8 bytes.
//
// The syntax is all that package [regexp] takes: Unicode classes, case folding,
// counted repeats, the flags, and the assertions ^, $, \A, \z, \b and \B.
//
// A DFA matches whole inputs, as if its pattern stood between \A and \z. To find
// a pattern anywhere, put (?s:.*) on both sides. It says whether an input matches
// and not how, so groups capture nothing and lazy repeats equal greedy ones. The
// assertions see only the input: in a lexer, the token and not the text around it.
//
// # Invalid UTF-8
//
// An input that is not valid UTF-8 is rejected, even by (?s).*. This is the one
// difference from package regexp, which reads each bad byte as U+FFFD. The escape
// \xFF means the rune U+00FF, which is two bytes. A pattern that is not valid
// UTF-8 is an error.
package regex

import (
	"context"
	"errors"
	"fmt"
	"regexp/syntax"
	"strings"
	"unicode/utf8"

	"github.com/dfamin/dfamin"
)

// Compile returns the minimal DFA, in canonical form, that matches the patterns.
// Its symbols are bytes, so run it with [dfamin.DFA.AcceptsBytes] or
// [dfamin.DFA.Next]. An input that matches pattern i gets tag i+1; if it matches
// several, the earliest wins. With no pattern, nothing matches.
//
// The error for a bad pattern names it, and wraps a [*syntax.Error]. The time is
// at most about the size of the patterns times that of the DFA before it is
// minimized, which can be exponential. Past 250,000 states Compile fails with
// [dfamin.ErrLimit]; a [Compiler] can allow more. It also fails if ctx is done.
func Compile(ctx context.Context, patterns ...string) (*dfamin.DFA, error) {
	return Compiler{}.Compile(ctx, patterns...)
}

// A Compiler compiles patterns under a limit of the caller's choice. The zero
// value is what [Compile] uses.
type Compiler struct {
	// MaxStates is the most states that the DFA may have before it is minimized.
	// It bounds memory and time too, as in [dfamin.NFA.Determinize]. Zero or
	// less means 250,000. A large Unicode class takes some 300 states each time
	// that it is repeated.
	MaxStates int
}

// defaultMaxStates is a hundred times what a lexer needs, and is reached in under
// a second.
const defaultMaxStates = 250_000

// Compile is the function [Compile], under c's limit.
func (c Compiler) Compile(ctx context.Context, patterns ...string) (*dfamin.DFA, error) {
	if c.MaxStates <= 0 {
		c.MaxStates = defaultMaxStates
	}
	programs := make([]*syntax.Prog, len(patterns))
	for i, pattern := range patterns {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		re, err := syntax.Parse(pattern, syntax.Perl)
		if err == nil {
			programs[i], err = syntax.Compile(re.Simplify())
		}
		if err != nil {
			return nil, fmt.Errorf("regex: %s: %w", name(patterns, i), err)
		}
	}
	d, err := c.build(ctx, programs)
	if !errors.Is(err, dfamin.ErrLimit) {
		return d, err
	}
	culprit := c.culprit(ctx, patterns, programs)
	if ctx.Err() != nil {
		return nil, ctx.Err()
	}
	// Keep the reason, but name the option that the caller has.
	reason, _, _ := strings.Cut(strings.TrimPrefix(err.Error(), dfamin.ErrLimit.Error()), "; raise ")
	return nil, fmt.Errorf("regex: %s: %w%s; raise Compiler.MaxStates", culprit, dfamin.ErrLimit, reason)
}

// build works on classes of runes for as long as it can. There are few of them,
// which keeps the subset construction small; bytes come last.
func (c Compiler) build(ctx context.Context, programs []*syntax.Prog) (*dfamin.DFA, error) {
	classes, err := classify(ctx, programs)
	if err != nil {
		return nil, err
	}
	nfa, err := translate(ctx, programs, classes, c.MaxStates)
	if err != nil {
		return nil, err
	}
	d, err := nfa.Determinize(ctx, c.MaxStates)
	if err != nil {
		return nil, err
	}
	if d, err = (dfamin.Auto{}).Minimize(ctx, d); err != nil {
		return nil, err
	}
	if d, err = encode(ctx, d, classes, c.MaxStates); err != nil {
		return nil, err
	}
	return dfamin.Auto{}.Minimize(ctx, d)
}

// culprit names the first pattern that passes the limit by itself. It gives up once
// it has built as many states again, so that failing stays quick.
func (c Compiler) culprit(ctx context.Context, patterns []string, programs []*syntax.Prog) string {
	if len(patterns) == 1 {
		return name(patterns, 0)
	}
	for i, built := 0, 0; i < len(programs) && built <= c.MaxStates; i++ {
		d, err := c.build(ctx, programs[i:i+1])
		if err != nil {
			return name(patterns, i)
		}
		built += d.NumStates()
	}
	return fmt.Sprintf("the %d patterns together", len(patterns))
}

// name quotes a pattern, or the beginning of a long one.
func name(patterns []string, i int) string {
	quoted := fmt.Sprintf("%#.100q", patterns[i])
	if utf8.RuneCountInString(patterns[i]) > 100 {
		quoted += "…"
	}
	if len(patterns) == 1 {
		return "pattern " + quoted
	}
	return fmt.Sprintf("patterns[%d] %s", i, quoted)
}
