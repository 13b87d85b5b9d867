// Package regex turns Go regular expressions into minimal DFAs, and DFAs back into those.
//
// The syntax is all that package [regexp] takes: Unicode classes, case folding,
// counted repeats, the flags, and the assertions ^, $, \A, \z, \b and \B. Counts may
// also pass 1,000, as in .{0,65535}: the limit here is on the size of the automaton,
// and [Options] states it. There is lookaround too: (?=…), (?!…), (?<=…) and (?<!…), nested
// and with any pattern inside. A character may be written \u20AC, \u{1F600} or
// \uD83D\uDE00, as in JSON Schema. [Pattern] writes any DFA in the syntax of package regexp, so
// the two together take the lookaround out of a pattern.
//
// A DFA matches whole inputs, as if its pattern stood between \A and \z. To find
// a pattern anywhere, set [Options.Search]. It says whether an input matches
// and not how, so groups capture nothing and lazy repeats equal greedy ones. The
// assertions see only the input: in a lexer, the token and not the text around it.
// [Options.Tokens] refuses a pattern for which either matters.
//
// # Text, binary data or runes
//
// By default the symbols are the bytes of [UTF8] text, which is the fastest to match.
// Choose [Bytes] for any other data. Choose [Runes] to count large Unicode classes, or
// to generate a scanner that reads runes: \pL{1,255} has 73,951 states over UTF-8, and
// 256 over runes.
package regex

import (
	"context"
	"fmt"
	"unicode/utf8"

	"github.com/dfamin/dfamin"
)

// Compile returns the minimal DFA, in canonical form, that matches the patterns.
// Its symbols are the bytes of UTF-8, so run it with [dfamin.DFA.Run] or
// [dfamin.DFA.Longest]. An input that matches pattern i gets tag i+1; if it matches
// several, the earliest wins. With no pattern, nothing matches.
//
// The error for a bad pattern is a [*PatternError] that wraps a
// [*regexp/syntax.Error]. The time is mostly that of [dfamin.NFA.Minimize], and even
// the minimal DFA can be exponentially larger than its pattern. Past 2²⁰ states
// Compile fails with a [*dfamin.LimitError], which wraps [dfamin.ErrLimit];
// [Options] can allow more. It also fails if ctx is done. A step that cannot be stopped,
// such as the parsing of a long pattern, may then go on in the background until it ends.
func Compile(ctx context.Context, patterns ...string) (*dfamin.DFA, error) {
	return Options{}.Compile(ctx, patterns...)
}

// Options says how to compile. The zero value is what [Compile] does.
type Options struct {
	// MaxStates is the most states that the DFA may have. It bounds memory and time
	// too, as in [dfamin.NFA.Minimize]. Each time that it is repeated, a class takes one
	// state; but over UTF-8, "." takes 8 and a large Unicode class some 300.
	//
	// Zero or less means 2²⁰ states, which store at most 50 million transitions. That
	// is enough for .{0,100000} and for [a-z]{1,1000000}.
	//
	// With its counts written out, a pattern may have 2²² parts, and 2²⁰ of them in a
	// row; or, if that is more, 16 and 1 for each state allowed. The parts of its different
	// lookarounds count too. A larger pattern is refused before anything is built.
	MaxStates int

	// Input says what the symbols of the DFA are.
	Input Input

	// Untagged gives every match the tag [dfamin.Accept], as a block list wants. The DFA
	// need not remember which pattern has matched, and can be far smaller for that.
	Untagged bool

	// Search lets a pattern match anywhere in the input. Over [UTF8] the DFA then says what
	// [regexp.Match] does, on any bytes: each that is not part of a rune is read as U+FFFD.
	// For a long list of patterns set Untagged too, or the DFA must remember which has matched.
	Search bool

	// Tokens refuses what [dfamin.DFA.Longest] cannot honour, with advice on how else to write
	// it: a lazy repeat, and an assertion that can look outside the token. So it refuses \d+ms\b
	// and ^a, but takes /\*(?:(?!\*/).)*\*/, whose lookahead stays inside. Set it for a lexer.
	//
	// It accepts a token that can be empty, such as [ \t]*. Longest then returns length 0 with that token's
	// tag where nothing else matches, and a lexer that does not stop there loops for ever.
	Tokens bool

	_ struct{} // there may be more fields
}

// An Input is a kind of symbols.
type Input int

const (
	// UTF8 makes each byte of UTF-8 text a symbol. An input that is not valid UTF-8 is
	// rejected without [Options.Search], even by (?s).*, where package regexp would read each bad byte as U+FFFD.
	// The escape \xFF means the rune U+00FF, which is two bytes.
	UTF8 Input = iota

	// Bytes makes each character up to \xFF one byte of the input, as network rules and
	// binary formats need. Both \xE9 and é mean the byte 0xE9. The dot and all classes,
	// negated or named, match one byte: those of their characters that are at most \xFF.
	// The flag (?i) folds only ASCII letters, so (?i)\xE0 does not match 0xC0.
	//
	// A character above \xFF is an error. So is a pattern that is not itself valid UTF-8:
	// write `\xFF\xD8`, and not "\xFF\xD8".
	Bytes

	// Runes makes each rune a symbol, for [dfamin.DFA.AcceptsRunes] and [dfamin.DFA.Ranges].
	// Nothing matches a surrogate, which no text has.
	Runes
)

// Compile is the function [Compile], with these options.
func (o Options) Compile(ctx context.Context, patterns ...string) (*dfamin.DFA, error) {
	return o.compilation(ctx, optionsMaxStates).dfa(patterns)
}

// CompileSet is like [Options.Compile], but keeps all the patterns that match an input, and
// not only the earliest. Tag t of the DFA stands for sets[t], which has their indexes in
// ascending order. sets[dfamin.Reject] is empty, and the others are numbered as the canonical
// order of states first meets them. It takes no notice of o.Untagged.
//
// The DFA can be far larger than that of Compile; see [dfamin.NFA.MinimizeSets].
func (o Options) CompileSet(ctx context.Context, patterns ...string) (d *dfamin.DFA, sets [][]int, err error) {
	return o.compilation(ctx, optionsMaxStates).dfaWithSets(patterns)
}

// NFA returns an NFA that tags every input as the DFA of [Options.Compile] does, without making
// that DFA. Use it as an operand of a [dfamin.Query] or of [dfamin.Builder.AddLanguage],
// or wherever the DFA would be too
// large, as that of [ab]*a[ab]{60} is. Its size is linear in the patterns with their counts
// written out, but as in a DFA, a class such as "." stores a transition for each class of symbols that
// the patterns tell apart. The NFA is smallest over [Runes] or [Bytes].
//
// Only lookaround needs a DFA on the way: that of each pattern that has one. So does the check of
// [Options.Tokens], for a pattern with an assertion such as \b. The errors are those of Compile, but
// the NFA itself may have more than o.MaxStates states.
func (o Options) NFA(ctx context.Context, patterns ...string) (*dfamin.NFA, error) {
	c := o.compilation(ctx, optionsMaxStates)
	return compileAll(c, patterns, c.buildNFA)
}

// A Compiler is [Options] with only a limit.
//
// Deprecated: Use [Options], which has the same MaxStates. For CompileBytes, set its
// Input to [Bytes].
type Compiler struct {
	// MaxStates is [Options.MaxStates].
	MaxStates int
}

// Compile is the function [Compile], under c's limit.
func (c Compiler) Compile(ctx context.Context, patterns ...string) (*dfamin.DFA, error) {
	return Options{MaxStates: c.MaxStates}.compilation(ctx, compilerMaxStates).dfa(patterns)
}

// CompileBytes is like [Compiler.Compile], with [Bytes] as the input.
func (c Compiler) CompileBytes(ctx context.Context, patterns ...string) (*dfamin.DFA, error) {
	return Options{MaxStates: c.MaxStates, Input: Bytes}.compilation(ctx, compilerMaxStates).dfa(patterns)
}

// A PatternError says which pattern is bad, or is the one that makes the DFA too large.
type PatternError struct {
	Index   int // among the patterns, from 0
	Pattern string
	Err     error // wraps a *syntax.Error or a *dfamin.LimitError, or says what Options.Tokens refuses

	alone bool // there was no other pattern
}

// Error quotes the pattern, or the beginning of a long one, and gives the cause.
func (e *PatternError) Error() string {
	const maxQuoted = 100 // runes
	quoted := fmt.Sprintf("%#.*q", maxQuoted, e.Pattern)
	if utf8.RuneCountInString(e.Pattern) > maxQuoted {
		quoted += "…"
	}
	if e.alone {
		return fmt.Sprintf("regex: pattern %s: %v", quoted, e.Err)
	}
	return fmt.Sprintf("regex: patterns[%d] %s: %v", e.Index, quoted, e.Err)
}

// Unwrap returns e.Err.
func (e *PatternError) Unwrap() error { return e.Err }
