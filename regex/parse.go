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

// parse returns the tree of a pattern, and adds to sets those that it tells apart.
func (c *compilation) parse(pattern string, sets *runeSets) (*tree, error) {
	if err := c.ctx.Err(); err != nil {
		return nil, err
	}
	p, err := parseSyntax(c.j, pattern, c.input == Bytes)
	if err != nil {
		return nil, withAdvice(err)
	}
	earlier := len(sets.lookarounds)
	t, lazy := newTree(c.j, p, sets, nil)
	if lazy && c.tokens {
		return nil, errLazy
	}
	isTooLarge := func(t *tree) bool { return t.size > c.lim.parts || t.length > c.lim.length }
	if isTooLarge(t) || slices.ContainsFunc(sets.lookarounds[earlier:], func(l lookaround) bool { return isTooLarge(l.body) }) {
		return nil, c.lim.exceeded("writing out the counts", dfamin.ResourceMemory)
	}
	if c.shares(t, pattern) {
		sets.lookarounds = sets.lookarounds[:earlier]
		t, _ = newTree(c.j, p, sets, equalTrees{})
	}
	return t, nil
}

// otherSyntax has what other programs' syntax begins with, as the parser quotes it, and why it is refused.
var otherSyntax = []struct {
	code     syntax.ErrorCode
	prefixes string
	cause    string
}{
	{syntax.ErrInvalidCharRange, `\p \P`, `Go's syntax has Unicode's categories and scripts, such as \p{Zs} and \p{Greek}, and no other property`},
	{syntax.ErrInvalidEscape, `\1 \2 \3 \4 \5 \6 \7 \8 \9 \k \g`, "no DFA can match a backreference"},
	{syntax.ErrInvalidEscape, `\u \U`, `Go's syntax has \x{20AC} for a code point`},
	{syntax.ErrInvalidEscape, `\Z`, `Go's syntax has \z for the end of the input`},
	{syntax.ErrInvalidPerlOp, `(?>`, "Go's syntax has no atomic groups"},
	{syntax.ErrInvalidRepeatOp, `*+ ++ ?+`, "Go's syntax has no possessive repeats"},
}

// withAdvice adds the cause to the error for a piece of other programs' syntax.
func withAdvice(err error) error {
	var e *syntax.Error
	if !errors.As(err, &e) {
		return err
	}
	for _, other := range otherSyntax {
		isQuoted := func(prefix string) bool { return strings.HasPrefix(e.Expr, prefix) }
		if e.Code == other.code && slices.ContainsFunc(strings.Fields(other.prefixes), isQuoted) {
			return fmt.Errorf("%w; %s", err, other.cause)
		}
	}
	return err
}

// newTree returns the tree of a parsed pattern, and whether that has a lazy repeat.
func newTree(j *work.Job, p parsed, sets *runeSets, equal equalTrees) (_ *tree, lazy bool) {
	counts := p.counts
	asserts := syntax.EmptyOp(0) // those in lookarounds too
	// Read backward, this order has each node after its subexpressions, left to right.
	const usual = 32 // nodes, which fit on the stack
	order := make([]*syntax.Regexp, 0, usual)
	stack := make([]*syntax.Regexp, 0, usual)
	stack = append(stack, p.root)
	for len(stack) > 0 {
		re := stack[len(stack)-1]
		order = append(order, re)
		stack = append(stack[:len(stack)-1], re.Sub...)
	}
	done := make([]*tree, 0, usual) // those that wait for their parent
	for _, re := range slices.Backward(order) {
		j.Spend(stepsPerSyntaxNode + len(re.Rune))
		rest := len(done) - len(re.Sub)
		subs := done[rest:]
		var t *tree
		if isLazy(re, counts) {
			lazy = true
		}
		switch re.Op {
		case syntax.OpCapture:
			t = subs[0]
			if l, ok := p.lookarounds[re.Cap]; ok {
				l.body = t
				t = markerLeaf(firstLookaround + marker(len(sets.lookarounds)))
				sets.lookarounds = append(sets.lookarounds, l)
			}
		case syntax.OpConcat:
			t = join(sequence, mergeRepeats(subs))
		case syntax.OpAlternate:
			t = join(choice, slices.Clone(subs))
		case syntax.OpQuest:
			t = repeated(subs[0], count{0, 1})
		case syntax.OpStar:
			t = repeated(subs[0], count{0, unbounded})
		case syntax.OpPlus:
			t = repeated(subs[0], count{1, unbounded})
		case syntax.OpRepeat:
			t = repeated(subs[0], counts[0])
			counts = counts[1:]
		case syntax.OpLiteral:
			letters := make([]*tree, len(re.Rune))
			for i, r := range re.Rune {
				letters[i] = sets.letter(j, r, re.Flags)
			}
			if len(letters) == 1 {
				t = letters[0]
			} else {
				t = join(sequence, letters)
			}
		default:
			if set, ok := runesOf(re); ok {
				t = sets.leaf(j, set)
			} else {
				t = assertionLeaf(assertionOf[re.Op])
			}
		}
		asserts |= t.asserts
		done = append(done[:rest], equal.intern(t))
	}
	if asserts&lineAssertions != 0 {
		sets.leaf(j, newlines)
	}
	if asserts&wordAssertions != 0 {
		sets.leaf(j, wordRunes)
	}
	return done[0], lazy
}

// isLazy reports whether re is a repeat that prefers few copies to many, given the next counts.
func isLazy(re *syntax.Regexp, counts []count) bool {
	switch re.Op {
	case syntax.OpStar, syntax.OpPlus, syntax.OpQuest:
		return re.Flags&syntax.NonGreedy != 0
	case syntax.OpRepeat:
		return re.Flags&syntax.NonGreedy != 0 && counts[0].min != counts[0].max
	}
	return false
}
