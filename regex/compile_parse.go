package regex

import (
	"regexp/syntax"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/dfamin/dfamin"
)

// The parser reads the structure of a pattern: its groups, choices and repeats. Package regexp/syntax
// cannot, since it refuses large counts and lookaround, and in Go 1.24 it takes A for [Aa] when it
// factors a choice. It still reads each class and escape, and its errors are the ones given here.

// A parser turns one pattern into a tree.
type parser struct {
	*compilation
	*vocabulary
	pattern string
	equal   equalTrees

	at     int          // the offset of the next piece
	flags  syntax.Flags // that hold there
	trees  []*tree      // for each open group, its branches and then the parts of its next branch
	groups []group      // those that are open; the first is the whole pattern

	repeatAt int             // the offset of the last piece if that is a repeat, or else -1
	lazy     bool            // whether some repeat prefers few copies to many
	bodies   map[*tree]*tree // of the pattern's different lookarounds, by their markers
}

// A group is an open parenthesis.
type group struct {
	branches, parts int          // where these begin in the parser's trees
	outerFlags      syntax.Flags // which hold again after it
	at              int
	lookaround      *lookaround // or nil
}

// parse returns the tree of a pattern, and adds its sets and lookarounds to v.
func (c *compilation) parse(pattern string, v *vocabulary) (*tree, error) {
	if err := c.ctx.Err(); err != nil {
		return nil, err
	}
	p := parser{compilation: c, vocabulary: v, pattern: pattern}
	t, err := p.all()
	switch {
	case err != nil:
		return nil, withAdvice(err, pattern[p.at:])
	case p.lazy && c.tokens:
		return nil, errLazy
	case !p.fits(t):
		return nil, c.lim.exceeded("writing out the counts", dfamin.ResourceMemory)
	case c.shares(t, pattern):
		p = parser{compilation: c, vocabulary: v, pattern: pattern, equal: equalTrees{}}
		return p.all()
	}
	return t, nil
}

// fits reports whether the pattern's tree and its lookarounds are within the limit on parts.
func (p *parser) fits(t *tree) bool {
	size, length := t.size, t.length
	for _, body := range p.bodies {
		size += body.size
		length = max(length, body.length)
	}
	return size <= p.lim.parts && length <= p.lim.length
}

// all reads the whole pattern.
func (p *parser) all() (*tree, error) {
	p.trees = make([]*tree, 0, min(len(p.pattern), 1<<10))
	p.groups = []group{{}}
	p.repeatAt = -1
	for p.at < len(p.pattern) {
		p.j.Spend(stepsPerPiece)
		n, err := p.piece(p.pattern[p.at:])
		if err != nil {
			return nil, err
		}
		p.at += n
	}
	if len(p.groups) > 1 {
		return nil, &syntax.Error{Code: syntax.ErrMissingParen, Expr: p.pattern}
	}
	return p.endChoice(), nil
}

// piece reads the piece that text begins with, and returns its length.
func (p *parser) piece(text string) (n int, err error) {
	if c, n := scanCount(text); n > 0 {
		return p.repeat(c, text, n)
	}
	p.repeatAt = -1
	switch {
	case text[0] == '(':
		return p.open(text)
	case text[0] == ')':
		return 1, p.close()
	case text[0] == '|':
		p.endBranch()
		return 1, nil
	case strings.HasPrefix(text, `\Q`):
		quote, after, _ := strings.Cut(text[len(`\Q`):], `\E`)
		return len(text) - len(after), p.quoted(quote)
	}
	t, n, err := p.atom(text)
	p.trees = append(p.trees, t)
	return n, err
}

// quoted reads the text between \Q and \E.
func (p *parser) quoted(text string) error {
	for text != "" {
		p.j.Spend(stepsPerPiece)
		t, n, err := p.character(text)
		if err != nil {
			return err
		}
		p.trees = append(p.trees, t)
		text = text[n:]
	}
	return nil
}

// repeat applies a count to the last part. The count is written as text[:n], and a "?" may follow.
func (p *parser) repeat(c count, text string, n int) (int, error) {
	if c.max != unbounded && c.min > c.max {
		return 0, &syntax.Error{Code: syntax.ErrInvalidRepeatSize, Expr: text[:n]}
	}
	lazy := p.flags&syntax.NonGreedy != 0
	if strings.HasPrefix(text[n:], "?") {
		lazy = !lazy
		n++
	}
	last := len(p.trees) - 1
	if p.repeatAt >= 0 {
		return 0, &syntax.Error{Code: syntax.ErrInvalidRepeatOp, Expr: p.pattern[p.repeatAt : p.at+n]}
	}
	if last < p.innermost().parts {
		return 0, &syntax.Error{Code: syntax.ErrMissingRepeatArgument, Expr: text[:n]}
	}
	p.repeatAt = p.at
	p.lazy = p.lazy || lazy && c.min != c.max
	c = count{min(c.min, huge), min(c.max, huge)}
	p.trees[last] = p.equal.intern(repeated(p.trees[last], c))
	return n, nil
}

// scanCount reads ?, *, +, {n}, {n,} or {n,m}, and returns its length. That is 0 if text begins with
// none of them. The bounds are as they are written, and may be huge or in the wrong order.
func scanCount(text string) (c count, n int) {
	switch text[0] {
	case '?':
		return count{0, 1}, 1
	case '*':
		return count{0, unbounded}, 1
	case '+':
		return count{1, unbounded}, 1
	case '{':
		return scanBraces(text)
	}
	return count{}, 0
}

func scanBraces(text string) (c count, n int) {
	least, rest, ok := cutNumber(text[len("{"):])
	if !ok {
		return count{}, 0
	}
	if after, ok := strings.CutPrefix(rest, ",}"); ok {
		return count{least, unbounded}, len(text) - len(after)
	}
	most := least
	if after, found := strings.CutPrefix(rest, ","); found {
		most, rest, ok = cutNumber(after)
	}
	rest, closed := strings.CutPrefix(rest, "}")
	if !ok || !closed {
		return count{}, 0
	}
	return count{least, most}, len(text) - len(rest)
}

// cutNumber reads the decimal number that text begins with. One with a leading zero is none.
func cutNumber(text string) (value int64, rest string, ok bool) {
	digits := prefixOf(text, "0123456789")
	if digits == "" || len(digits) > 1 && digits[0] == '0' {
		return 0, text, false
	}
	value, _ = strconv.ParseInt(digits, 10, 64) // the largest, if it is out of range
	return value, text[len(digits):], true
}

// prefixOf returns the longest prefix of text that has only the given characters.
func prefixOf(text, characters string) string {
	return text[:len(text)-len(strings.TrimLeft(text, characters))]
}

func (p *parser) innermost() *group { return &p.groups[len(p.groups)-1] }

// open reads what a group begins with, or flags such as (?i), which open none.
func (p *parser) open(text string) (n int, err error) {
	g := group{branches: len(p.trees), parts: len(p.trees), outerFlags: p.flags, at: p.at}
	if g.lookaround, n = scanLookaround(text); n == 0 {
		n = scanCapture(text)
	}
	if n == 0 {
		p.flags, n = scanFlags(text, p.flags)
	}
	if n == 0 {
		_, err := parseText(p.j, text, 0) // which stops at this parenthesis
		return 0, err
	}
	if text[n-1] != ')' {
		p.groups = append(p.groups, g)
	}
	return n, nil
}

// scanLookaround reads (?=, (?!, (?<= or (?<!.
func scanLookaround(text string) (l *lookaround, n int) {
	rest, ok := strings.CutPrefix(text, "(?")
	rest, behind := strings.CutPrefix(rest, "<")
	if !ok || rest == "" || rest[0] != '=' && rest[0] != '!' {
		return nil, 0
	}
	return &lookaround{behind: behind, negated: rest[0] == '!'}, len(text) - len(rest) + 1
}

// scanCapture reads (, (?<name> or (?P<name>.
func scanCapture(text string) (n int) {
	const inNames = "0123456789_ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz"
	rest, ok := strings.CutPrefix(text, "(?")
	if !ok {
		return len("(")
	}
	rest, opened := strings.CutPrefix(strings.TrimPrefix(rest, "P"), "<")
	name := prefixOf(rest, inNames)
	rest, closed := strings.CutPrefix(rest[len(name):], ">")
	if !opened || !closed || name == "" {
		return 0
	}
	return len(text) - len(rest)
}

// The flags that a pattern can set. Package regexp/syntax has none for (?m), only one for its absence.
const multiline = syntax.Simple << 1

var flagOf = [utf8.RuneSelf]syntax.Flags{'i': syntax.FoldCase, 'm': multiline, 's': syntax.DotNL, 'U': syntax.NonGreedy}

// scanFlags reads (?on-off: or (?on-off), and returns the flags that hold after it.
func scanFlags(text string, flags syntax.Flags) (_ syntax.Flags, n int) {
	letters := prefixOf(text[len("(?"):], "imsU-")
	on, off, hasDash := strings.Cut(letters, "-")
	n = len("(?") + len(letters)
	if n == len(text) || text[n] != ':' && text[n] != ')' || hasDash && off == "" || strings.Contains(off, "-") {
		return flags, 0
	}
	for _, letter := range on {
		flags |= flagOf[letter]
	}
	for _, letter := range off {
		flags &^= flagOf[letter]
	}
	return flags, n + 1
}

// close ends a group, which becomes a part of the one around it.
func (p *parser) close() error {
	if len(p.groups) == 1 {
		return &syntax.Error{Code: syntax.ErrUnexpectedParen, Expr: p.pattern}
	}
	g := *p.innermost()
	t := p.endChoice()
	if g.lookaround != nil {
		body := t
		t = p.markerFor(spelling{p.pattern[g.at:p.at], g.outerFlags}, *g.lookaround, body)
		if p.bodies == nil {
			p.bodies = map[*tree]*tree{}
		}
		p.bodies[t] = body
	}
	p.groups = p.groups[:len(p.groups)-1]
	p.flags = g.outerFlags
	p.trees = append(p.trees, t)
	return nil
}

// endBranch replaces the parts of the branch at hand by their sequence.
func (p *parser) endBranch() {
	g := p.innermost()
	p.trees = append(p.trees[:g.parts], p.sequence(p.trees[g.parts:]))
	g.parts = len(p.trees)
}

// endChoice removes the branches of the innermost group, and returns the choice among them.
func (p *parser) endChoice() *tree {
	p.endBranch()
	first := p.innermost().branches
	t := p.choice(p.trees[first:])
	p.trees = p.trees[:first]
	return t
}
