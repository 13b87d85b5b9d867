package dot

import (
	"regexp"
	"slices"
	"strings"

	"github.com/dfamin/dfamin/format/internal/draft"
)

// The kinds of token, beside punctuation and keywords, whose kind is their text.
const (
	bare       = "a name"
	quoted     = "a string"
	endOfInput = "the end of the file"
)

// htmlMark opens the text of an <HTML string>. No decoded file has this byte.
const htmlMark = "\x00"

var keywords = []string{"strict", "graph", "digraph", "subgraph", "node", "edge"}

// A scanner cuts DOT into tokens.
type scanner struct {
	r    *draft.Reader
	rest string // after the current token

	kind, text string // of the current token
	line       int    // where it begins
	endLine    int    // and ends
}

// take removes so many bytes from the input.
func (s *scanner) take(n int) string {
	text := s.rest[:n]
	s.rest, s.endLine = s.rest[n:], s.endLine+strings.Count(text, "\n")
	return text
}

// next moves to the next token.
func (s *scanner) next() {
	s.skipBlanks()
	if s.line = s.endLine; s.rest == "" {
		s.kind = endOfInput
		return
	}
	switch c := rune(s.rest[0]); {
	case c == '"' || c == '<':
		s.scanString()
	case isDigit(c) || (c == '-' || c == '.') && numeral.MatchString(s.rest):
		s.kind, s.text = bare, s.take(len(numeral.FindString(s.rest)))
		if s.rest != "" && (isLetter(rune(s.rest[0])) || s.rest[0] == '.') {
			s.r.Warn(s.line, "", "Graphviz reads the number %s and what follows it as two names: put them in quotes if they are one", draft.Show(s.text))
		}
	case isLetter(c):
		after := strings.TrimLeftFunc(s.rest, func(c rune) bool { return isLetter(c) || isDigit(c) })
		s.kind, s.text = bare, s.take(len(s.rest)-len(after))
		if i := slices.IndexFunc(keywords, func(k string) bool { return len(k) == len(s.text) && strings.EqualFold(k, s.text) }); i >= 0 {
			s.kind = keywords[i]
		}
	case strings.HasPrefix(s.rest, "->") || strings.HasPrefix(s.rest, "--"):
		s.text = s.take(2)
		s.kind = s.text
	default:
		s.text = s.take(1)
		s.kind = s.text
	}
}

// skipBlanks skips white space and comments.
func (s *scanner) skipBlanks() {
	for s.rest != "" {
		switch c := s.rest[0]; {
		case c == ' ' || c == '\t' || c == '\n':
			s.take(1)
		case c == '#' || strings.HasPrefix(s.rest, "//"):
			comment, _, _ := strings.Cut(s.rest, "\n")
			s.take(len(comment))
		case strings.HasPrefix(s.rest, "/*"):
			comment, _, closed := strings.Cut(s.rest[len("/*"):], "*/")
			if !closed {
				draft.Fail(s.endLine, "invalid DOT: the comment never ends")
			}
			s.take(len(comment) + len("/**/"))
		default:
			return
		}
	}
}

// In a quoted string only \" and a backslash before a line break are escapes. The
// rest, \\ too, are left for whoever uses the string.
var unescapeString = strings.NewReplacer(`\\`, `\\`, `\"`, `"`, "\\\n", "")

// scanString scans a "string" or an <HTML string>.
func (s *scanner) scanString() {
	isHTML, depth := s.rest[0] == '<', 1
	for i := 1; i < len(s.rest); i++ {
		switch c := s.rest[i]; {
		case !isHTML && c == '\\':
			i++
		case isHTML && c == '<':
			depth++
		case !isHTML && c == '"', isHTML && c == '>':
			if depth--; depth > 0 {
				continue
			}
			if s.kind, s.text = quoted, s.take(i + 1)[1:i]; isHTML {
				s.text = htmlMark + s.text
			} else if strings.Contains(s.text, `\`) {
				s.text = unescapeString.Replace(s.text)
			}
			return
		}
	}
	draft.Fail(s.line, "invalid DOT: the string that opens with %c never ends", s.rest[0])
}

// numeral matches a number such as -1.5.
var numeral = regexp.MustCompile(`^-?(?:\d+(?:\.\d*)?|\.\d+)`)

func isDigit(c rune) bool { return '0' <= c && c <= '9' }

func isLetter(c rune) bool {
	return 'a' <= c && c <= 'z' || 'A' <= c && c <= 'Z' || c == '_' || c >= 0x80
}
