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
	ctx      context.Context
	j        *work.Job
	input    Input
	lim      limits
	untagged bool

	// minimize is the step from the NFA to the DFA.
	minimize func(n *dfamin.NFA, ctx context.Context, maxStates int) (*dfamin.DFA, error)
}

func (o Options) compilation(ctx context.Context, option string) compilation {
	return compilation{ctx, work.New(ctx, 1), o.Input, limitsFor(o.MaxStates, option), o.Untagged, (*dfamin.NFA).Minimize}
}

// run compiles the patterns, and names the one that is at fault if one is.
func (c compilation) run(patterns []string) (d *dfamin.DFA, err error) {
	defer work.Catch(&err)
	if c.input < UTF8 || c.input > Runes {
		return nil, fmt.Errorf("regex: Options.Input is %d, and must be UTF8, Bytes or Runes", c.input)
	}
	blame := func(i int, err error) (*dfamin.DFA, error) {
		if c.ctx.Err() != nil {
			return nil, c.ctx.Err()
		}
		return nil, &PatternError{i, patterns[i], err, len(patterns) == 1}
	}
	var sets runeSets
	trees := make([]*tree, len(patterns))
	for i, pattern := range patterns {
		if trees[i], err = c.parse(pattern, &sets); err != nil {
			return blame(i, err)
		}
	}
	d, err = c.build(trees, &sets)
	if !errors.Is(err, dfamin.ErrLimit) {
		return d, err
	} else if len(patterns) == 1 {
		return blame(0, err)
	} else if i, err := c.culprit(patterns, trees); err != nil {
		return blame(i, err)
	}
	return nil, fmt.Errorf("regex: the %d patterns together: %w", len(patterns), err)
}

// culprit returns a pattern that fails by itself, and its error. So that failing stays
// quick, it tries the largest first, and gives up after building as many states again.
func (c compilation) culprit(patterns []string, trees []*tree) (index int, err error) {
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
func (c compilation) build(trees []*tree, sets *runeSets) (d *dfamin.DFA, err error) {
	defer work.Catch(&err)
	j, last := c.j, rune(unicode.MaxRune)
	if c.input == Bytes {
		last = 0xFF
	}
	classes := classify(j, sets.known.Keys.Slice(), last, c.lim)
	nfa, err := translate(j, trees, classes, c.lim, c.untagged)
	if err != nil {
		return nil, err
	}
	if d, err = c.minimize(nfa, c.ctx, c.lim.states); err != nil {
		return nil, c.lim.own(err)
	}
	if c.input == UTF8 && classes.long {
		d, err = encode(j, d, classes, c.lim)
	} else {
		d, err = d.Expand(classes.ranges)
	}
	j.Poll()
	return d, err
}
