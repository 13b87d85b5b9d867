package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"github.com/dfamin/dfamin"
)

// A loser is a line of a file of patterns that gives its tag to no word.
type loser struct {
	Line    int    `json:"line"`
	Reason  string `json:"reason"`
	TakenBy int    `json:"taken_by,omitempty"` // an earlier line, which matches …
	Word    string `json:"word,omitempty"`     // … this word of the loser's
}

// maxLoserStates is the limit on compiling a loser, once one has passed the usual limit.
// Earlier lines can hide an explosion, and each that is found takes seconds.
const maxLoserStates = 1 << 12

// loserLimit returns maxLoserStates, or the user's limit if that is lower.
func loserLimit(maxStates int) int { return min(cmp.Or(maxStates, maxLoserStates), maxLoserStates) }

// losers returns the lines of a file of patterns that never win, but for empty ones.
func (s *session) losers(ctx context.Context, in *input) (losers []loser, err error) {
	if in.Format != patternFile || s.noTags {
		return nil, nil
	}
	wins := make([]bool, 1+len(in.patterns.lines))
	for _, tag := range in.Tags {
		wins[tag] = true
	}
	options := in.patterns.options
	err = s.compute(ctx, "checking the lines", func(ctx context.Context) error {
		for i, pattern := range in.patterns.lines {
			if wins[i+1] || pattern == "" {
				continue
			}
			l := loser{Line: i + 1, Reason: "it matches nothing"}
			alone, err := options.Compile(ctx, pattern)
			if errors.Is(err, dfamin.ErrLimit) {
				l.Reason = "earlier lines take all its words"
				options.MaxStates = loserLimit(s.maxStates)
			} else if err != nil {
				return err
			} else if word, found := dfamin.Distinguish(alone, alone.Start(), dfamin.NoState); found {
				l.TakenBy = int(tagOf(in.dfa(), word))
				l.Word = in.spell(word)
				l.Reason = fmt.Sprintf("line %d takes %s", l.TakenBy, shortened(l.Word))
			}
			losers = append(losers, l)
		}
		return nil
	})
	return losers, err
}
