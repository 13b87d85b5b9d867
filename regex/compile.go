package regex

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"unicode"

	"github.com/dfamin/dfamin"
	"github.com/dfamin/dfamin/internal/work"
)

// A compilation is what one call asks for.
type compilation struct {
	ctx   context.Context
	j     *work.Job
	input Input
	lim   limits

	shares func(t *tree, pattern string) bool // chooses whether equal parts become one tree

	untagged, sets bool // what the tags stand for, if not for the earliest pattern
}

func (o Options) compilation(ctx context.Context, option string) *compilation {
	return &compilation{ctx: ctx, j: work.New(ctx, 1), input: o.Input, lim: limitsFor(o.MaxStates, option), shares: worthSharing, untagged: o.Untagged}
}

// A result is a DFA, and the sets that its tags stand for if those were asked for.
type result struct {
	*dfamin.DFA
	sets [][]dfamin.Tag
}

func (c *compilation) dfa(patterns []string) (*dfamin.DFA, error) {
	r, err := c.run(patterns)
	return r.DFA, err
}

// run compiles the patterns, and names the one that is at fault if one is.
func (c *compilation) run(patterns []string) (_ result, err error) {
	defer work.Catch(&err)
	if c.input < UTF8 || c.input > Runes {
		return result{}, fmt.Errorf("regex: Options.Input is %d, and must be UTF8, Bytes or Runes", c.input)
	}
	blame := func(i int, err error) (result, error) {
		if c.ctx.Err() != nil {
			return result{}, c.ctx.Err()
		}
		return result{}, &PatternError{i, patterns[i], err, len(patterns) == 1}
	}
	var sets runeSets
	trees := make([]*tree, len(patterns))
	for i, pattern := range patterns {
		if trees[i], err = c.parse(pattern, &sets); err != nil {
			return blame(i, err)
		}
	}
	r, err := c.build(trees, &sets)
	if !errors.Is(err, dfamin.ErrLimit) {
		return r, err
	} else if len(patterns) == 1 {
		return blame(0, err)
	} else if i, err := c.culprit(patterns, trees); err != nil {
		return blame(i, err)
	}
	return result{}, fmt.Errorf("regex: the %d patterns together: %w", len(patterns), err)
}

// culprit returns a pattern that fails by itself, and its error. So that failing stays
// quick, it tries the largest first, and gives up after building as many states again.
func (c *compilation) culprit(patterns []string, trees []*tree) (index int, err error) {
	suspects := make([]int, len(trees))
	for i := range suspects {
		suspects[i] = i
	}
	slices.SortStableFunc(suspects, func(i, j int) int { return cmp.Compare(trees[j].size, trees[i].size) })
	built := int64(0)
	for _, i := range suspects {
		var sets runeSets
		t, err := c.parse(patterns[i], &sets)
		if err != nil {
			return i, err
		}
		d, err := c.build([]*tree{t}, &sets)
		if err != nil {
			return i, err
		}
		if built += int64(d.NumStates()); built > int64(c.lim.states) {
			break
		}
	}
	return -1, nil
}

// build works on classes of runes for as long as it can. There are few of them,
// which keeps the automata small; the symbols of the input come last.
func (c *compilation) build(trees []*tree, sets *runeSets) (_ result, err error) {
	defer work.Catch(&err)
	j, last := c.j, rune(unicode.MaxRune)
	if c.input == Bytes {
		last = 0xFF
	}
	classes := classify(j, sets.known.Keys.Slice(), last, c.lim)
	nfa, err := translate(j, trees, classes, c.lim, c.untagged)
	if err != nil {
		return result{}, err
	}
	var r result
	if c.sets {
		r.DFA, r.sets, err = nfa.MinimizeSets(c.ctx, c.lim.states)
	} else {
		r.DFA, err = nfa.Minimize(c.ctx, c.lim.states)
	}
	if err != nil {
		return result{}, c.lim.own(err)
	}
	var encoded result
	if c.input == UTF8 && classes.long {
		encoded, err = encode(j, r, classes, c.lim)
	} else {
		encoded.sets = r.sets
		encoded.DFA, err = work.Await(j, int64(r.NumStates())*int64(len(classes.ranges)), func() (*dfamin.DFA, error) {
			return r.Expand(classes.ranges)
		})
	}
	j.Poll()
	return encoded, err
}
