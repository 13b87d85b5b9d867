package regex

import (
	"errors"
	"fmt"
	"regexp/syntax"
	"slices"
	"sort"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/dfamin/dfamin/internal/work"
)

// Package regexp/syntax parses the patterns, but it refuses large counts and knows
// nothing of lookaround or bytes. So it gets a copy in which each count is {0,1}, each lookaround
// is a capturing group, and bytes.go has respelled what it would fold wrongly. The scanner here finds only where
// those pieces begin and end. It leaves what is malformed for the parser to refuse.

// standIn replaces each count. The parser neither merges nor moves a repeat whose
// bounds differ, so those in its tree are the counts of the text, in order.
const standIn = "{0,1}"

// A scanner makes the parser's copy of a pattern.
type scanner struct {
	j       *work.Job
	pattern string
	bytes   bool   // the pattern is for Bytes
	fold    []bool // whether (?i) holds, outside all groups and then in each open one

	nameEndTail int // the length of the pattern from its last ":]" on, or more than it has

	text   []byte // the copy of pattern[:copied]
	copied int
	edits  []edit
	parsed
	captures int // how many the copy has so far
	err      error
}

// A parsed pattern is the parser's tree of the copy, and what the copy leaves out.
type parsed struct {
	root        *syntax.Regexp
	counts      []count            // the true bounds of its OpRepeats
	lookarounds map[int]lookaround // by the number of their captures, and without their bodies
}

// openings has what each lookaround begins with.
var openings = map[string]lookaround{
	"(?=":  {},
	"(?!":  {negated: true},
	"(?<=": {behind: true},
	"(?<!": {behind: true, negated: true},
}

// An edit has the offsets at which a replaced piece ends.
type edit struct{ inText, inPattern int }

func parseSyntax(j *work.Job, pattern string, bytes bool) (parsed, error) {
	s := scanner{
		j:           j,
		pattern:     pattern,
		bytes:       bytes,
		fold:        []bool{false},
		nameEndTail: len(pattern) - strings.LastIndex(pattern, ":]"),
	}
	for at := 0; at < len(pattern); {
		j.Spend(1)
		at += s.piece(at)
	}
	if s.err != nil {
		return parsed{}, s.err
	}
	text := string(s.text) + pattern[s.copied:]
	re, err := parseText(j, text, 0)
	s.root = re
	return s.parsed, s.requote(text, err)
}

// parseText is [syntax.Parse], which cannot be stopped. Folding the case of one wide range takes
// it milliseconds, so only a short text is sure to be quick.
func parseText(j *work.Job, text string, flags syntax.Flags) (*syntax.Regexp, error) {
	return work.Await(j, stepsPerPatternByte*int64(len(text)), func() (*syntax.Regexp, error) {
		return syntax.Parse(text, syntax.Perl|flags)
	})
}

// piece deals with the piece of the pattern at an offset, and returns its length.
func (s *scanner) piece(at int) int {
	rest := s.pattern[at:]
	switch rest[0] {
	case '{':
		c, n := scanCount(rest)
		if n == 0 {
			return 1
		}
		s.counts = append(s.counts, c)
		s.replace(at, n, standIn)
		return n
	case '(':
		s.open(rest)
		return s.capture(at)
	case ')':
		if len(s.fold) > 1 {
			s.fold = s.fold[:len(s.fold)-1]
		}
		return 1
	case '[':
		n := s.class(rest)
		s.foldASCII(at, n)
		return n
	}
	if quote, ok := strings.CutPrefix(rest, `\Q`); ok {
		quote, after, _ := strings.Cut(quote, `\E`)
		s.quoted(at+len(`\Q`), quote)
		return len(rest) - len(after)
	}
	n := s.character(rest)
	s.foldASCII(at, n)
	return n
}

// replace puts other text in the copy for the n bytes at an offset.
func (s *scanner) replace(at, n int, with string) {
	s.text = append(s.text, s.pattern[s.copied:at]...)
	s.text = append(s.text, with...)
	s.copied = at + n
	s.edits = append(s.edits, edit{len(s.text), s.copied})
}

// scanCount reads {n}, {n,} or {n,m}, and returns its length. That is 0 if the brace is a
// literal, or the bounds are in the wrong order.
func scanCount(text string) (c count, n int) {
	least, rest, ok := cutNumber(text[len("{"):])
	if !ok {
		return count{}, 0
	}
	if after, ok := strings.CutPrefix(rest, ",}"); ok {
		return count{min(least, huge), unbounded}, len(text) - len(after)
	}
	most := least
	if after, found := strings.CutPrefix(rest, ","); found {
		most, rest, ok = cutNumber(after)
		if !ok {
			return count{}, 0
		}
	}
	rest, ok = strings.CutPrefix(rest, "}")
	if !ok || least > most {
		return count{}, 0
	}
	return count{min(least, huge), min(most, huge)}, len(text) - len(rest)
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

// open notes a parenthesis, and the flags after it. The one that closes "(?i)" ends no
// group, so there the flags are also set for the group around it.
func (s *scanner) open(text string) {
	fold := s.fold[len(s.fold)-1]
	if text, ok := strings.CutPrefix(text, "(?"); ok {
		flags := prefixOf(text, "imsU-")
		on, off, _ := strings.Cut(flags, "-")
		if strings.Contains(on, "i") {
			fold = true
		}
		if strings.Contains(off, "i") {
			fold = false
		}
		if strings.HasPrefix(text[len(flags):], ")") {
			s.fold[len(s.fold)-1] = fold
		}
	}
	s.fold = append(s.fold, fold)
}

// capture counts the group that opens at an offset if it captures, as it does in place of a
// lookaround. It returns the length of what it has dealt with.
func (s *scanner) capture(at int) int {
	text := s.pattern[at:]
	if !strings.HasPrefix(text, "(?") || strings.HasPrefix(text, "(?P<") {
		s.captures++
		return 1
	}
	n := len("(?=")
	if strings.HasPrefix(text, "(?<") {
		n++
	}
	l, found := openings[text[:min(n, len(text))]]
	if found || n == len("(?<=") {
		s.captures++
	}
	if !found {
		return 1
	}
	if s.lookarounds == nil {
		s.lookarounds = map[int]lookaround{}
	}
	s.lookarounds[s.captures] = l
	s.replace(at, n, "(?P<l>") // with a name, so that a ? after it stays an error
	return n
}

// class returns the length of the bracketed class that text begins with.
func (s *scanner) class(text string) int {
	n := len("[")
	if strings.HasPrefix(text, "[^") {
		n++
	}
	first := n // where "]" is a literal
	for n < len(text) && (text[n] != ']' || n == first) {
		item := text[n:]
		if rest, ok := strings.CutPrefix(item, "[:"); ok && len(rest) >= s.nameEndTail {
			// As for the parser, a name runs to the next ":]", however far away that is.
			n += len("[::]") + strings.Index(rest, ":]")
			continue
		}
		n += s.character(item)
		isClass := len(item) > 1 && item[0] == '\\' && strings.IndexByte("dDsSwWpP", item[1]) >= 0
		if !isClass && n+1 < len(text) && text[n] == '-' && text[n+1] != ']' {
			n += len("-") + s.character(text[n+1:]) // here "[:" opens no name
		}
	}
	return min(n+len("]"), len(text))
}

// character returns the length of the character or escape that text begins with.
func (s *scanner) character(text string) int {
	r, n := utf8.DecodeRuneInString(text)
	if r != '\\' || len(text) == 1 {
		s.needByte(text[:n], int64(r))
		return n
	}
	var value int64
	c := text[1]
	switch {
	case strings.IndexByte("xpP", c) >= 0 && strings.HasPrefix(text[2:], "{"):
		inside, after, _ := strings.Cut(text[3:], "}")
		n = len(text) - len(after)
		if c == 'x' {
			value, _ = strconv.ParseInt(inside, 16, 64)
		}
	case c == 'x':
		n = len(`\xFF`)
	case c == 'p' || c == 'P':
		n = len(`\pL`)
	case '0' <= c && c <= '7':
		digits := prefixOf(text[1:min(len(text), len(`\777`))], "01234567")
		n += len(digits)
		value, _ = strconv.ParseInt(digits, 8, 64)
	default:
		_, size := utf8.DecodeRuneInString(text[1:])
		n += size
	}
	n = min(n, len(text))
	s.needByte(text[:n], value)
	return n
}

// requote makes an error about the copy quote the pattern instead.
func (s *scanner) requote(text string, err error) error {
	var e *syntax.Error
	if len(s.edits) == 0 || !errors.As(err, &e) || e.Expr == "" {
		return err
	}
	// The error has no offset, and its quote may be in the copy more than once.
	var ends []int
	original := func(end int) string { return s.pattern[s.offset(end-len(e.Expr)):s.offset(end)] }
	for from := 0; ; {
		i := strings.Index(text[from:], e.Expr)
		if i < 0 {
			break
		}
		ends = append(ends, from+i+len(e.Expr))
		from += i + 1
	}
	if len(ends) == 0 {
		return fmt.Errorf("%w, in a rewritten copy", err)
	}
	// Only if those differ in the pattern must the parser say which it is. It goes from left
	// to right, so the quote ends the shortest prefix that gives the same error.
	for slices.ContainsFunc(ends, func(end int) bool { return original(end) != original(ends[0]) }) {
		half := len(ends) / 2
		_, err := parseText(s.j, text[:ends[half-1]], 0)
		var inPrefix *syntax.Error
		if errors.As(err, &inPrefix) && *inPrefix == *e {
			ends = ends[:half]
		} else {
			ends = ends[half:]
		}
	}
	return &syntax.Error{Code: e.Code, Expr: original(ends[0])}
}

// offset returns the place in the pattern of a place in the copy.
func (s *scanner) offset(inText int) int {
	next := sort.Search(len(s.edits), func(i int) bool { return s.edits[i].inText > inText })
	at := inText
	if next > 0 {
		at += s.edits[next-1].inPattern - s.edits[next-1].inText
	}
	if next < len(s.edits) {
		return min(at, s.edits[next].inPattern)
	}
	return at
}
