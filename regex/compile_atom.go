package regex

import (
	"errors"
	"fmt"
	"regexp/syntax"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/dfamin/dfamin/internal/intervals"
	"github.com/dfamin/dfamin/internal/work"
)

// An atom is a piece of a pattern that becomes a leaf: a character, an escape or a class. Package
// regexp/syntax reads the last two, once the escapes that it does not know have been respelled.

// atom reads the atom that text begins with, and returns its leaf and its length.
func (p *parser) atom(text string) (t *tree, n int, err error) {
	switch {
	case text[0] == '^' && p.flags&multiline != 0:
		return assertionLeaves[syntax.OpBeginLine], 1, nil
	case text[0] == '$' && p.flags&multiline != 0:
		return assertionLeaves[syntax.OpEndLine], 1, nil
	case text[0] == '^':
		return assertionLeaves[syntax.OpBeginText], 1, nil
	case text[0] == '$':
		return assertionLeaves[syntax.OpEndText], 1, nil
	case text[0] == '\\' && len(text) > 1 && isPunctuation(text[1]):
		return p.letter(p.j, rune(text[1]), p.flags), len(`\.`), nil
	case text[0] != '[' && text[0] != '\\' && text[0] != '.':
		return p.character(text)
	}
	if set, n := scanPlainClass(p.scratch[:0], text); n > 0 && p.flags&syntax.FoldCase == 0 {
		return p.leaf(p.j, set), n, nil
	}
	s := atomScanner{text: text, fold: p.flags&syntax.FoldCase != 0}
	s.atom()
	key := spelling{text[:s.n], p.flags & (syntax.FoldCase | syntax.DotNL)}
	if t := p.atoms[key]; t != nil {
		return t, s.n, nil
	}
	if p.input == Bytes && s.noByte != "" {
		return nil, 0, noByteError(s.noByte)
	}
	t, err = p.parseAtom(s.respelled(), key.flags)
	if bad := new(syntax.Error); errors.As(err, &bad) && !strings.Contains(key.text, bad.Expr) {
		bad.Expr = key.text
	}
	if p.atoms == nil {
		p.atoms = map[spelling]*tree{}
	}
	p.atoms[key] = t
	return t, s.n, err
}

func isPunctuation(c byte) bool { return ' ' <= c && c <= '~' && !syntax.IsWordChar(rune(c)) }

// scanPlainClass reads a class such as [a-zA-Z_], which has only ASCII and no escapes, into the memory
// of an empty set. It returns the length 0 for any other text. Most classes are plain, and package
// regexp/syntax would take a fifth of the time of a small pattern to read them.
func scanPlainClass(set runeSet, text string) (_ runeSet, n int) {
	items, isClass := strings.CutPrefix(text, "[")
	if !isClass {
		return nil, 0
	}
	items, _, closed := strings.Cut(items, "]")
	isSpecial := func(r rune) bool { return r == '\\' || r == '[' || r == '^' || r > unicode.MaxASCII }
	if !closed || items == "" || strings.ContainsFunc(items, isSpecial) {
		return nil, 0
	}
	ranges := make([][2]rune, 0, 8)
	for i := 0; i < len(items); i++ {
		lo := rune(items[i])
		if i+2 < len(items) && items[i+1] == '-' {
			i += 2
		}
		if lo > rune(items[i]) {
			return nil, 0
		}
		ranges = append(ranges, [2]rune{lo, rune(items[i])})
	}
	slices.SortFunc(ranges, func(a, b [2]rune) int { return int(a[0] - b[0]) })
	for _, r := range ranges {
		set = intervals.Append(set, r[0], r[1])
	}
	return set, len("[]") + len(items)
}

// character reads the character that text begins with, which stands for itself.
func (p *parser) character(text string) (t *tree, n int, err error) {
	r, n := utf8.DecodeRuneInString(text)
	switch {
	case p.input == Bytes && r > maxByte:
		return nil, 0, noByteError(text[:n])
	case r == utf8.RuneError && n == 1:
		return nil, 0, &syntax.Error{Code: syntax.ErrInvalidUTF8, Expr: text}
	case p.input == Bytes && r > unicode.MaxASCII:
		return p.letter(p.j, r, 0), n, nil
	}
	return p.letter(p.j, r, p.flags), n, nil
}

// parseAtom returns the leaf of an atom in the syntax of package regexp.
func (p *parser) parseAtom(text string, flags syntax.Flags) (*tree, error) {
	re, err := parseText(p.j, text, flags)
	if err != nil {
		return nil, err
	}
	set, ok := runesOf(re)
	if !ok {
		return assertionLeaves[re.Op], nil
	}
	if p.input == Bytes && flags&syntax.FoldCase != 0 {
		// Only ASCII has cases. The other bytes would be folded as letters of Latin-1.
		re, err = parseText(p.j, text, flags&^syntax.FoldCase)
		if err != nil {
			return nil, err
		}
		exact, _ := runesOf(re)
		set = intervals.Union(set.within(0, unicode.MaxASCII), exact.within(unicode.MaxASCII+1, maxByte))
	}
	return p.leaf(p.j, set), nil
}

// parseText is [syntax.Parse], which cannot be stopped. Folding the case of one wide range takes
// it milliseconds, so only a short text is sure to be quick.
func parseText(j *work.Job, text string, flags syntax.Flags) (*syntax.Regexp, error) {
	steps := stepsPerPatternByte * int64(len(text))
	j.Spend(int(min(steps, work.Grain)))
	return work.Await(j, steps, func() (*syntax.Regexp, error) {
		return syntax.Parse(text, syntax.Perl|flags)
	})
}

const maxByte = 0xFF

// noByteError is the error, over Bytes, for a character or an escape whose value is no byte.
func noByteError(written string) error {
	if len(written) == 1 { // not UTF-8
		return fmt.Errorf(`%w; write that byte as the escape \x%X`, &syntax.Error{Code: syntax.ErrInvalidUTF8, Expr: written}, written)
	}
	return &syntax.Error{Code: `character above \xFF`, Expr: written}
}

// An atomScanner finds the end of an atom, and respells its escapes where need be. It leaves what is
// malformed for package regexp/syntax to refuse.
type atomScanner struct {
	text string // begins with the atom
	fold bool   // whether (?i) holds
	n    int    // how much of it has been read

	copy   []byte // text[:copied], respelled
	copied int
	noByte string // the first character or escape above \xFF
}

func (s *atomScanner) respelled() string { return string(s.copy) + s.text[s.copied:s.n] }

// respell gives another spelling to the text from an offset to the end of what has been read.
func (s *atomScanner) respell(from int, with string) {
	s.copy = append(s.copy, s.text[s.copied:from]...)
	s.copy = append(s.copy, with...)
	s.copied = s.n
}

func (s *atomScanner) atom() {
	switch {
	case s.text[0] == '[':
		s.class()
	case isNamedClass(s.text):
		s.namedClass("[%s]")
	default:
		s.character()
	}
}

// class reads a class in brackets.
func (s *atomScanner) class() {
	s.n += len("[")
	if strings.HasPrefix(s.text, "[^") {
		s.n++
	}
	first := s.n // where "]" is a literal
	for s.n < len(s.text) && (s.text[s.n] != ']' || s.n == first) {
		item := s.text[s.n:]
		if rest, ok := strings.CutPrefix(item, "[:"); ok && strings.Contains(rest, ":]") {
			// As for package regexp, a name runs to the next ":]", however far away that is.
			s.n += len("[::]") + strings.Index(rest, ":]")
			continue
		}
		if isNamedClass(item) {
			s.namedClass("%s")
			continue
		}
		s.character()
		if rest := s.text[s.n:]; len(rest) > 1 && rest[0] == '-' && rest[1] != ']' {
			s.n += len("-")
			s.character() // here "[:" opens no name
		}
	}
	s.n = min(s.n+len("]"), len(s.text))
}

func isNamedClass(text string) bool {
	return len(text) > 1 && text[0] == '\\' && strings.IndexByte("dDsSwWpP", text[1]) >= 0
}

// namedClass reads a class such as \d or \p{Greek}. If versions of Go disagree about that, it is
// respelled as its ranges, in the given form.
func (s *atomScanner) namedClass(form string) {
	from := s.n
	s.character()
	set, ok := disputedClass(s.text[from:s.n], s.fold)
	if !ok {
		return
	}
	var ranges []byte
	for lo, hi := range intervals.Pairs(set) {
		ranges = fmt.Appendf(ranges, `\x{%X}-\x{%X}`, lo, hi)
	}
	s.respell(from, fmt.Sprintf(form, ranges))
}

// character reads a character or an escape.
func (s *atomScanner) character() {
	from := s.n
	value, n := scanCharacter(s.text[from:])
	s.n += n
	written := s.text[from:s.n]
	if value > maxByte && s.noByte == "" {
		s.noByte = written
	}
	if strings.HasPrefix(written, `\u`) && len(written) > len(`\u`) {
		s.respell(from, fmt.Sprintf(`\x{%X}`, value))
	}
}

// scanCharacter returns the length of the character or escape that text begins with, and its code
// if that can be above \xFF.
func scanCharacter(text string) (value int64, n int) {
	r, n := utf8.DecodeRuneInString(text)
	if r != '\\' || len(text) == 1 {
		return int64(r), n
	}
	switch c := text[1]; {
	case c == 'u':
		return scanUnicodeEscape(text)
	case strings.IndexByte("xpP", c) >= 0 && strings.HasPrefix(text[2:], "{"):
		inside, after, _ := strings.Cut(text[3:], "}")
		if c == 'x' {
			value, _ = strconv.ParseInt(inside, 16, 64)
		}
		return value, len(text) - len(after)
	case c == 'x':
		return 0, runesLength(text, len(`\xFF`))
	case c == 'p' || c == 'P':
		return 0, runesLength(text, len(`\pL`))
	case '0' <= c && c <= '7':
		digits := prefixOf(text[1:min(len(text), len(`\777`))], "01234567")
		value, _ = strconv.ParseInt(digits, 8, 64)
		return value, 1 + len(digits)
	}
	return 0, runesLength(text, len(`\n`))
}

// runesLength returns the length in bytes of the first runes of text.
func runesLength(text string, runes int) int {
	for at := range text {
		if runes == 0 {
			return at
		}
		runes--
	}
	return len(text)
}

// scanUnicodeEscape reads \u{…}, \uXXXX, or two of those that are a surrogate pair, as JavaScript and
// JSON Schema write them. Of a malformed escape it reads only the \u.
func scanUnicodeEscape(text string) (value int64, n int) {
	const hexDigits = "0123456789ABCDEFabcdef"
	if rest, ok := strings.CutPrefix(text, `\u{`); ok {
		digits := prefixOf(rest, hexDigits)
		value, err := strconv.ParseInt(digits, 16, 64)
		if err != nil || value > unicode.MaxRune || !strings.HasPrefix(rest[len(digits):], "}") {
			return 0, len(`\u`)
		}
		return value, len(`\u{}`) + len(digits)
	}
	const size = len(`\uXXXX`)
	codeUnit := func(text string) (unit rune, ok bool) {
		if len(text) < size || !strings.HasPrefix(text, `\u`) {
			return 0, false
		}
		value, err := strconv.ParseUint(text[len(`\u`):size], 16, 16)
		return rune(value), err == nil
	}
	first, ok := codeUnit(text)
	if !ok {
		return 0, len(`\u`)
	}
	second, _ := codeUnit(text[size:])
	if pair := utf16.DecodeRune(first, second); pair != unicode.ReplacementChar {
		return int64(pair), 2 * size
	}
	return int64(first), size
}
