// Package lookaround recognizes lookahead and lookbehind in the errors of package regexp/syntax,
// so that package regex and the command can each give their advice.
package lookaround

import (
	"errors"
	"regexp/syntax"
	"slices"
	"strings"
)

var openings = []string{"(?=", "(?!", "(?<=", "(?<!"}

// Caused reports whether err is, or wraps, the parser's refusal of a lookahead or lookbehind.
func Caused(err error) bool {
	var e *syntax.Error
	if !errors.As(err, &e) {
		return false
	}
	if e.Code != syntax.ErrInvalidPerlOp && e.Code != syntax.ErrInvalidNamedCapture {
		return false
	}
	return slices.ContainsFunc(openings, func(opening string) bool { return strings.HasPrefix(e.Expr, opening) })
}
