package regex

import (
	"errors"
	"fmt"
	"regexp/syntax"
	"slices"
	"strings"

	"github.com/dfamin/dfamin"
	"github.com/dfamin/dfamin/internal/work"
)

// A tree is a pattern, or a part of one, reduced to what an automaton needs.
type tree struct {
	op    op
	label label   // of a leaf
	subs  []*tree // of the others
	count         // of a repeat

	size    int64          // its parts, with the counts written out; at most huge
	length  int64          // the most of them in a row
	asserts syntax.EmptyOp // all the assertions in it
	shared  bool           // whether it stands for all the parts of the pattern that equal it
}

type op uint8

const (
	leaf op = iota
	sequence
	choice
	repeat // also ?, * and +
)

// A label says what one step does. From 0 up, it reads a rune of the set with that
// number. Below, it reads nothing, and checks the assertions ^label.
type label int32

const epsilon = ^label(0)

var assertions = map[syntax.Op]syntax.EmptyOp{
	syntax.OpBeginLine: syntax.EmptyBeginLine, syntax.OpEndLine: syntax.EmptyEndLine,
	syntax.OpBeginText: syntax.EmptyBeginText, syntax.OpEndText: syntax.EmptyEndText,
	syntax.OpWordBoundary: syntax.EmptyWordBoundary, syntax.OpNoWordBoundary: syntax.EmptyNoWordBoundary,
}

// parse returns the tree of a pattern, and adds to sets those that it tells apart.
func (c *compilation) parse(pattern string, sets *runeSets) (*tree, error) {
	if err := c.ctx.Err(); err != nil {
		return nil, err
	}
	root, counts, err := parseSyntax(c.j, pattern, c.input == Bytes)
	if err != nil {
		return nil, withAdvice(err)
	}
	t := newTree(c.j, root, counts, sets, nil)
	if t.size > c.lim.parts || t.length > c.lim.length {
		return nil, c.lim.exceeded("writing out the counts", dfamin.ResourceMemory)
	}
	if c.shares(t, pattern) {
		t = newTree(c.j, root, counts, sets, equalTrees{})
	}
	return t, nil
}

// withAdvice adds to the error for a piece of other programs' syntax what to do instead.
func withAdvice(err error) error {
	var e *syntax.Error
	if !errors.As(err, &e) {
		return err
	}
	begins := func(prefixes ...string) bool {
		return slices.ContainsFunc(prefixes, func(p string) bool { return strings.HasPrefix(e.Expr, p) })
	}
	switch {
	case (e.Code == syntax.ErrInvalidPerlOp || e.Code == syntax.ErrInvalidNamedCapture) && begins("(?=", "(?!", "(?<=", "(?<!"):
		return fmt.Errorf("%w; Go's syntax has no lookahead or lookbehind: compile the parts, and take their intersection or difference", err)
	case e.Code == syntax.ErrInvalidCharRange && begins(`\p`, `\P`):
		return fmt.Errorf(`%w; Go's syntax has Unicode's categories and scripts, such as \p{Zs} and \p{Greek}, and no other property`, err)
	}
	return err
}

// newTree returns the tree of a parsed pattern, given the true bounds of its OpRepeats.
func newTree(j *work.Job, root *syntax.Regexp, counts []count, sets *runeSets, equal equalTrees) *tree {
	// Read backward, this order has each node after its subexpressions, left to right.
	const usual = 32 // nodes, which fit on the stack
	order := make([]*syntax.Regexp, 0, usual)
	for stack := append(make([]*syntax.Regexp, 0, usual), root); len(stack) > 0; {
		re := stack[len(stack)-1]
		order, stack = append(order, re), append(stack[:len(stack)-1], re.Sub...)
	}
	done := make([]*tree, 0, usual) // those that wait for their parent
	for _, re := range slices.Backward(order) {
		j.Spend(16 + len(re.Rune))
		rest := len(done) - len(re.Sub)
		var t *tree
		switch subs := done[rest:]; re.Op {
		case syntax.OpCapture:
			t = subs[0]
		case syntax.OpConcat:
			t = join(sequence, slices.Clone(subs))
		case syntax.OpAlternate:
			t = join(choice, slices.Clone(subs))
		case syntax.OpQuest:
			t = repeated(subs[0], count{0, 1})
		case syntax.OpStar:
			t = repeated(subs[0], count{0, unbounded})
		case syntax.OpPlus:
			t = repeated(subs[0], count{1, unbounded})
		case syntax.OpRepeat:
			t, counts = repeated(subs[0], counts[0]), counts[1:]
		case syntax.OpLiteral:
			letters := make([]*tree, len(re.Rune))
			for i, r := range re.Rune {
				letters[i] = sets.letter(j, r, re.Flags)
			}
			if t = letters[0]; len(letters) > 1 {
				t = join(sequence, letters)
			}
		default:
			if set, ok := runesOf(re); ok {
				t = sets.leaf(j, set)
			} else {
				t = check(assertions[re.Op])
			}
		}
		done = append(done[:rest], equal.first(t))
	}
	if done[0].asserts&lineAssertions != 0 {
		sets.leaf(j, newlines)
	}
	if done[0].asserts&wordAssertions != 0 {
		sets.leaf(j, wordRunes)
	}
	return done[0]
}

// check returns a leaf that matches the empty text, where the assertions hold.
func check(asserts syntax.EmptyOp) *tree {
	return &tree{label: ^label(asserts), size: 1, length: 1, asserts: asserts}
}

func join(op op, subs []*tree) *tree {
	t := &tree{op: op, subs: subs}
	for _, sub := range subs {
		t.size, t.asserts = min(t.size+sub.size, huge), t.asserts|sub.asserts
		if op == sequence {
			t.length = min(t.length+sub.length, huge)
		} else {
			t.length = max(t.length, sub.length)
		}
	}
	return t
}

// repeated returns sub{c.min,c.max}.
func repeated(sub *tree, c count) *tree {
	if c.max == 0 || sub.op == leaf && sub.label == epsilon {
		return check(0)
	}
	// A repeat of a repeat is a single one, unless it skips some numbers, as (a{2}){1,3}
	// does. The widest gap would be between c.min copies and one more.
	if sub.op == repeat && (c.min == c.max || (c.min+1)*sub.min <= 1+times(c.min, sub.max) || c.min > 0 && sub.max == unbounded) {
		sub, c = sub.subs[0], count{times(c.min, sub.min), times(c.max, sub.max)}
	}
	copies := max(c.min, c.max, 1)
	return &tree{op: repeat, subs: []*tree{sub}, count: c, size: times(copies, sub.size), length: times(copies, sub.length), asserts: sub.asserts}
}

// times multiplies bounds or sizes.
func times(a, b int64) int64 {
	if a*b != 0 && (a == unbounded || b == unbounded) {
		return unbounded
	}
	return min(a*b, huge)
}
