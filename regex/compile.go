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
	ctx            context.Context
	j              *work.Job
	input          Input
	tagging        tagging
	search, tokens bool
	lim            limits

	// What a size chooses. Tests choose otherwise.
	shares   func(t *tree, pattern string) bool // whether equal parts become one tree
	rounds   int                                // the most in which a tree's lookarounds are resolved
	wideEdge int                                // how many branches make an edge of Pattern put off further ones
}

// A tagging says what the tag of a match stands for.
type tagging uint8

const (
	tagEarliest tagging = iota // the earliest pattern that matches
	tagAny                     // only that some pattern matches
	tagSet                     // the set of all that match
)

// compilation returns what o asks for. An error at a limit names the given option.
func (o Options) compilation(ctx context.Context, option string) *compilation {
	c := &compilation{
		ctx:    ctx,
		j:      work.New(ctx, 1),
		input:  o.Input,
		search: o.Search,
		tokens: o.Tokens,
		lim:    limitsFor(o.MaxStates, option),

		shares:   worthSharing,
		rounds:   usualRounds,
		wideEdge: usualWideEdge,
	}
	if o.Untagged {
		c.tagging = tagAny
	}
	return c
}

func (c *compilation) checkInput() {
	if c.input < UTF8 || c.input > Runes {
		work.Abort(fmt.Errorf("regex: Options.Input is %d, and must be UTF8, Bytes or Runes", c.input))
	}
}

// lastRune returns the highest character of the input.
func (c *compilation) lastRune() rune {
	if c.input == Bytes {
		return maxByte
	}
	return unicode.MaxRune
}

// readsAnyBytes reports whether a byte that is not part of a rune is read as U+FFFD.
func (c *compilation) readsAnyBytes() bool { return c.search && c.input == UTF8 }

// must returns the DFA of a step, or aborts with its error.
func (c *compilation) must(d *dfamin.DFA, err error) *dfamin.DFA {
	if err != nil {
		work.Abort(c.lim.withOption(err))
	}
	return d
}

// A result is a DFA, and the sets that its tags stand for if those were asked for.
type result struct {
	*dfamin.DFA
	tagSets [][]dfamin.Tag
}

func (c *compilation) dfa(patterns []string) (*dfamin.DFA, error) {
	r, err := compileAll(c, patterns, c.build)
	return r.DFA, err
}

func (c *compilation) dfaWithSets(patterns []string) (d *dfamin.DFA, sets [][]int, err error) {
	c.tagging = tagSet
	r, err := compileAll(c, patterns, c.build)
	for _, tags := range r.tagSets {
		indexes := make([]int, len(tags))
		for i, tag := range tags {
			indexes[i] = int(tag) - 1
		}
		sets = append(sets, indexes)
	}
	return r.DFA, sets, err
}

// An automaton is a result or an NFA.
type automaton interface{ NumStates() int }

// A buildFunc makes the automaton of some parsed patterns.
type buildFunc[A automaton] func(trees []*tree, v *vocabulary) (A, error)

// compileAll compiles the patterns, and names the one that is at fault if one is.
func compileAll[A automaton](c *compilation, patterns []string, build buildFunc[A]) (none A, err error) {
	defer work.Catch(&err)
	c.checkInput()
	blame := func(i int, err error) (A, error) {
		if c.ctx.Err() != nil {
			return none, c.ctx.Err()
		}
		return none, &PatternError{Index: i, Pattern: patterns[i], Err: err, alone: len(patterns) == 1}
	}
	var v vocabulary
	trees := make([]*tree, len(patterns))
	for i, pattern := range patterns {
		trees[i], err = c.parse(pattern, &v)
		if err != nil {
			return blame(i, err)
		}
	}
	r, err := build(trees, &v)
	var refused *refusedToken
	if errors.As(err, &refused) {
		return blame(refused.index, refused.error)
	}
	if !errors.Is(err, dfamin.ErrLimit) {
		return r, err
	}
	if len(patterns) == 1 {
		return blame(0, err)
	}
	if i, err := culprit(c, patterns, trees, build); err != nil {
		return blame(i, err)
	}
	return none, fmt.Errorf("regex: the %d patterns together: %w", len(patterns), err)
}

// culprit returns a pattern that fails by itself, and its error. So that failing stays
// quick, it tries the largest first, and gives up after building as many states again.
func culprit[A automaton](c *compilation, patterns []string, trees []*tree, build buildFunc[A]) (index int, err error) {
	suspects := make([]int, len(trees))
	for i := range suspects {
		suspects[i] = i
	}
	slices.SortStableFunc(suspects, func(i, j int) int { return cmp.Compare(trees[j].size, trees[i].size) })
	built := int64(0)
	for _, i := range suspects {
		var v vocabulary
		t, err := c.parse(patterns[i], &v)
		if err != nil {
			return i, err
		}
		d, err := build([]*tree{t}, &v)
		if err != nil {
			return i, err
		}
		built += int64(d.NumStates())
		if built > int64(c.lim.states) {
			break
		}
	}
	return -1, nil
}

// build works on classes of runes for as long as it can. There are few of them,
// which keeps the automata small; the symbols of the input come last.
func (c *compilation) build(trees []*tree, v *vocabulary) (_ result, err error) {
	defer work.Catch(&err)
	nfa, classes := c.translate(trees, v, false)
	var r result
	if c.tagging == tagSet {
		r.DFA, r.tagSets, err = nfa.MinimizeSets(c.ctx, c.lim.states)
	} else {
		r.DFA, err = nfa.Minimize(c.ctx, c.lim.states)
	}
	if err != nil {
		return result{}, c.lim.withOption(err)
	}
	var encoded result
	if c.input == UTF8 && classes.multibyte {
		encoded, err = encode(c.j, r, classes, c.lim, c.search)
	} else {
		steps := int64(r.NumStates()) * int64(len(classes.ranges))
		encoded.tagSets = r.tagSets
		encoded.DFA, err = work.Await(c.j, steps, func() (*dfamin.DFA, error) {
			return r.Expand(classes.ranges)
		})
	}
	c.j.Poll()
	return encoded, err
}

func (c *compilation) buildNFA(trees []*tree, v *vocabulary) (_ *dfamin.NFA, err error) {
	defer work.Catch(&err)
	nfa, _ := c.translate(trees, v, true)
	c.j.Poll()
	return nfa, nil
}

// A refusedToken is a refusal of the pattern with some index.
type refusedToken struct {
	error
	index int
}

// translate returns the NFA of the patterns' trees, and their classes of runes. Its symbols are those
// of the input if it is to be spelled, and else the classes.
func (c *compilation) translate(trees []*tree, v *vocabulary, spelled bool) (*dfamin.NFA, *runeClasses) {
	r := resolver{compilation: c, lookarounds: v.lookarounds}
	inUse := trees
	if c.search || c.tokens || len(v.lookarounds) > 0 {
		r.anyText = repeated(v.leaf(c.j, runeSet{0, unicode.MaxRune}), count{0, unbounded})
		inUse = append(slices.Clip(trees), r.anyText)
	}
	r.classes = classify(c.j, v.setsInUse(c.j, inUse), c.lastRune(), c.lim)
	r.prepare()
	tr := c.newTranslator(r.classes)
	if spelled {
		tr.out = &speller{compilation: c, classes: r.classes, tags: map[dfamin.State]dfamin.Tag{}}
	}
	var plain, asserting []*tree // those that share one search loop
	for i, t := range trees {
		tag := dfamin.Tag(i + 1)
		if c.tagging == tagAny {
			tag = dfamin.Accept
		}
		if c.tokens && (t.asserts != 0 || t.marked) {
			if err := r.checkToken(t); err != nil {
				work.Abort(&refusedToken{err, i})
			}
		}
		switch {
		case t.marked && c.search:
			tr.addDFA(r.resolve(r.inText(t)), tag, nil)
		case t.marked:
			tr.addDFA(r.resolve(t), tag, nil)
		case !c.search:
			tr.addTree(t, tag)
		case c.tagging != tagAny:
			tr.addTree(r.inText(t), tag)
		case t.asserts == 0:
			plain = append(plain, t)
		default:
			asserting = append(asserting, t)
		}
	}
	for _, alike := range [][]*tree{plain, asserting} {
		if len(alike) > 0 {
			tr.addTree(r.inText(join(choice, alike)), dfamin.Accept)
		}
	}
	return tr.nfa(), r.classes
}
