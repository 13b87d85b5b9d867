package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/dfamin/dfamin"
	"github.com/dfamin/dfamin/format"
	"github.com/dfamin/dfamin/internal/hashing"
	"github.com/dfamin/dfamin/internal/intervals"
	"github.com/dfamin/dfamin/regex"
)

// regexOutput is the format whose line i is a pattern for the words with tag i.
const regexOutput format.Format = "regex"

// maxLine bounds the empty lines that a large tag costs.
const maxLine = 1 << 20

// encodeRegex returns in as a file of patterns.
func (s *session) encodeRegex(ctx context.Context, in *input) ([]byte, error) {
	if in.Weighted() {
		return nil, errors.New("format regex cannot hold weights; --no-weights drops them")
	}
	in, err := s.anyDFA(ctx, in)
	if err != nil {
		return nil, err
	}
	var lines []string
	s.spent = 0 // an algorithm that used up the time may still have a result
	err = s.compute(ctx, "writing patterns", func(ctx context.Context) (err error) {
		lines, err = s.patternLines(ctx, in)
		return err
	})
	return []byte(strings.Join(lines, "\n") + "\n"), err
}

// patternLines returns a pattern for each tag that some word has, and "" for each lower one.
func (s *session) patternLines(ctx context.Context, in *input) ([]string, error) {
	d := in.dfa().Trim()
	codes, kind, err := s.symbolCodes(in, d)
	if err != nil {
		return nil, err
	}
	finals := map[int][]dfamin.State{} // by line
	for q, tag := range tagsOf(d) {
		if tag == dfamin.Reject {
			continue
		}
		name := in.Output(tag)
		line, _ := strconv.Atoi(name)
		if line < 1 || line > maxLine || strconv.Itoa(line) != name {
			return nil, fmt.Errorf("format regex cannot hold the output %q, which is no line number from 1 to %d; --no-tags drops the outputs", name, maxLine)
		}
		finals[line] = append(finals[line], dfamin.State(q))
	}
	if len(finals) == 0 {
		finals[1] = nil // the empty language has a pattern too
	}
	numbers := slices.Sorted(maps.Keys(finals))
	lines := make([]string, slices.Max(numbers))
	into := inboundOf(d, codes)
	options := regex.Options{Input: kind, MaxStates: s.maxStates, Search: s.search}
	for _, line := range numbers {
		part, err := leadingTo(finals[line], d.Start(), into)
		if err != nil {
			return nil, reword(err)
		}
		lines[line-1], err = options.Pattern(ctx, part)
		switch {
		case errors.Is(err, dfamin.ErrLimit):
			return nil, fmt.Errorf("no pattern is short enough, so match with the DFA itself: %w", reword(err))
		case err != nil && ctx.Err() == nil && kind == regex.UTF8:
			return nil, fmt.Errorf("%w; --bytes writes a pattern over bytes", err)
		case err != nil:
			return nil, err
		}
	}
	return lines, nil
}

// symbolCodes says whether the symbols of d, as in names them, are bytes or runes. It returns the
// byte or rune of each symbol that has another number. Without names, the flags decide.
func (s *session) symbolCodes(in *input, d *dfamin.DFA) (codes map[dfamin.Symbol]dfamin.Symbol, kind regex.Input, err error) {
	kind, err = s.inputKind()
	if err != nil || in.Symbols == nil {
		return nil, kind, err
	}
	codes = map[dfamin.Symbol]dfamin.Symbol{}
	var aByte, aRune string // past ASCII, where the two differ
	for on := range intervals.Members(usedSymbols(d)) {
		label := in.label(on)
		name := label.String()
		code, _ := utf8.DecodeRuneInString(name)
		if label != character(dfamin.Symbol(code)) {
			b, _ := strconv.ParseUint(name, 0, 8)
			if label != plain(format.ByteName(dfamin.Symbol(b))) {
				return nil, kind, fmt.Errorf("format regex cannot hold the symbol %q, which is not one character or byte; --to json holds everything", name)
			}
			code = rune(b)
			if code >= utf8.RuneSelf {
				aByte = name
			}
		} else if code >= utf8.RuneSelf {
			aRune = name
		}
		if dfamin.Symbol(code) != on {
			codes[on] = dfamin.Symbol(code)
		}
	}
	switch {
	case aRune != "" && (aByte != "" || s.bytes):
		return nil, kind, fmt.Errorf("format regex cannot hold the character %q together with %s", aRune, cmp.Or(aByte, "--bytes"))
	case aRune != "":
		kind = regex.Runes
	case aByte != "" && !s.bytes:
		kind = regex.UTF8
	}
	return codes, kind, nil
}

// An inbound is a transition, seen from its target.
type inbound struct {
	from dfamin.State
	on   dfamin.Range
}

// inboundOf lists the transitions of d by target, with its symbols replaced as codes says.
func inboundOf(d *dfamin.DFA, codes map[dfamin.Symbol]dfamin.Symbol) [][]inbound {
	into := make([][]inbound, d.NumStates())
	for q := range dfamin.State(d.NumStates()) {
		if len(codes) == 0 {
			for r, to := range d.Ranges(q) {
				into[to] = append(into[to], inbound{q, r})
			}
			continue
		}
		for on, to := range d.Transitions(q) {
			code, ok := codes[on]
			if ok {
				on = code
			}
			into[to] = append(into[to], inbound{q, dfamin.Range{Lo: on, Hi: on}})
		}
	}
	return into
}

// leadingTo returns the DFA of the words that lead from start to one of finals. It visits only
// the states on their way, so that each of many tags does not cost a pass over all.
func leadingTo(finals []dfamin.State, start dfamin.State, into [][]inbound) (*dfamin.DFA, error) {
	var b dfamin.Builder
	var found hashing.Numbering[dfamin.State]
	number := func(q dfamin.State) dfamin.State { return dfamin.State(found.Of(q)) }
	b.SetStart(number(start))
	for _, q := range finals {
		b.SetFinal(number(q))
	}
	for i := 0; i < len(found.Values); i++ {
		for _, a := range into[found.Values[i]] {
			b.AddRange(number(a.from), a.on.Lo, a.on.Hi, dfamin.State(i))
		}
	}
	return b.DFA()
}
