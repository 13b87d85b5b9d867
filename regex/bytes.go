package regex

import (
	"fmt"
	"regexp/syntax"
	"unicode"
	"unicode/utf8"

	"github.com/dfamin/dfamin/internal/intervals"
)

// What the scanner does only for Bytes. Dropping the characters above \xFF from
// each set, which classify does, gets the dot and the classes right. That leaves two jobs:
// to refuse such a character where it is written out, and to keep (?i) from folding
// the bytes from \x80, which the parser takes for letters of Latin-1.

const maxByte = 0xFF

const errNoByte syntax.ErrorCode = `character above \xFF`

// needByte refuses a character or an escape whose value is no byte.
func (s *scanner) needByte(written string, value int64) {
	if !s.bytes || s.err != nil || value <= maxByte {
		return
	}
	if len(written) == 1 { // not UTF-8
		s.err = fmt.Errorf(`%w; write that byte as the escape \x%X`, &syntax.Error{Code: syntax.ErrInvalidUTF8, Expr: written}, written)
	} else {
		s.err = &syntax.Error{Code: errNoByte, Expr: written}
	}
}

func (s *scanner) foldsBytes() bool { return s.bytes && s.fold[len(s.fold)-1] }

// quoted deals with the text between \Q and \E.
func (s *scanner) quoted(at int, text string) {
	for i, r := range text {
		_, n := utf8.DecodeRuneInString(text[i:])
		s.needByte(text[i:i+n], int64(r))
		if r >= utf8.RuneSelf && s.foldsBytes() {
			s.replace(at+i, n, `\E(?-i:`+string(r)+`)\Q`)
		}
	}
}

// foldASCII respells a character, an escape or a class that is under (?i), as the list of
// its bytes: the ASCII ones that it matches with the flag, and the others that it matches
// without.
func (s *scanner) foldASCII(at, n int) {
	if n == 1 || !s.foldsBytes() {
		return
	}
	s.j.Poll()                      // a Unicode class takes far longer than a look at the context
	list := []byte(`(?-i:[\x{100}`) // with no byte at all, it must still be a class
	for _, half := range []struct {
		flags       syntax.Flags
		first, last rune
	}{
		{syntax.FoldCase, 0, unicode.MaxASCII},
		{0, unicode.MaxASCII + 1, maxByte},
	} {
		re, err := parseText(s.j, s.pattern[at:at+n], half.flags)
		if err != nil {
			return
		}
		set, ok := runesOf(re)
		if !ok {
			return // an assertion
		}
		for lo, hi := range intervals.Pairs(set.within(half.first, half.last)) {
			list = fmt.Appendf(list, `\x%02X-\x%02X`, lo, hi)
		}
	}
	s.replace(at, n, string(list)+"])")
}
