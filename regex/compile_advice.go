package regex

import (
	"errors"
	"fmt"
	"regexp/syntax"
	"slices"
	"strings"
)

// otherSyntax has what pieces of other programs' syntax begin with, and why they are refused.
var otherSyntax = []struct {
	code     syntax.ErrorCode
	prefixes string
	cause    string
}{
	{syntax.ErrInvalidCharRange, `\p \P`, `Go's syntax has Unicode's categories and scripts, such as \p{Zs} and \p{Greek}, and no other property`},
	{syntax.ErrInvalidEscape, `\1 \2 \3 \4 \5 \6 \7 \8 \9 \k \g`, noBackreference},
	{syntax.ErrInvalidEscape, `\u \U`, `write a code point as \u20AC, \u{1F600} or \x{20AC}`},
	{syntax.ErrInvalidEscape, `\Z`, `Go's syntax has \z for the end of the input`},
	{syntax.ErrInvalidPerlOp, `(?P=`, noBackreference},
	{syntax.ErrInvalidPerlOp, `(?P> (?& (?R (?0 (?1 (?2 (?3 (?4 (?5 (?6 (?7 (?8 (?9`, "Go's syntax has no recursion; write the group out again"},
	{syntax.ErrInvalidPerlOp, `(?>`, "Go's syntax has no atomic groups"},
	{syntax.ErrInvalidRepeatOp, `+`, "Go's syntax has no possessive repeats"},
}

const noBackreference = "no DFA can match a backreference"

// withAdvice adds the cause to the error for a piece of other programs' syntax. The rest of the
// pattern begins with that piece, or with the class that holds it.
func withAdvice(err error, rest string) error {
	var e *syntax.Error
	if !errors.As(err, &e) {
		return err
	}
	if strings.HasPrefix(rest, "[") {
		rest = e.Expr
	}
	begins := func(prefix string) bool { return strings.HasPrefix(rest, prefix) }
	for _, other := range otherSyntax {
		if e.Code == other.code && slices.ContainsFunc(strings.Fields(other.prefixes), begins) {
			return fmt.Errorf("%w; %s", err, other.cause)
		}
	}
	return err
}
