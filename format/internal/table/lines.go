package table

import (
	"html"
	"regexp"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/dfamin/dfamin/format/internal/draft"
	"github.com/dfamin/dfamin/format/internal/outline"
)

// This file takes a text apart into lines, and a line into cells.

// A line keeps its indentation, as aligned text needs it.
type line struct {
	number int
	text   string
}

const literal = `"(?:[^"\\]|\\.)*"`

var (
	markedUp = regexp.MustCompile("(?m)^[ \t]*(\\|[ \t]*:?-|:?---+:?[ \t]*\\||```|\\\\(hline|begin))|\\\\(delta|Sigma)\\b")
	markup   = regexp.MustCompile(literal + `|\\(?:begin\{\w+\}\{[^}]*\}|end\{\w+\}|(?:text|math)[a-z]*\{[^{}]*\}|[a-zA-Z]+|[^a-zA-Z|])|` +
		`[_^]\{[^{}]*\}|\^\*|&#?\w+;|</?(?:b|i|u|em|strong|code|sub|sup|br) ?/?>|\*\*|\$[^$|]+\$|` + "`")
	commands = strings.NewReplacer(
		`\rightarrow`, "→", `\Rightarrow`, "→", `\longrightarrow`, "→", `\to`, "→", `\mapsto`, "→", `\leftarrow`, "←", `\leftrightarrow`, "↔",
		`\emptyset`, "∅", `\varnothing`, "∅", `\phi`, "∅", `\epsilon`, "ε", `\varepsilon`, "ε", `\lambda`, "λ", `\delta`, "δ", `\Sigma`, "Σ",
		`\ast`, "*", `\star`, "*", `\lbrace`, "{", `\rbrace`, "}", `\hline`, "", `\quad`, " ", `\,`, " ", `\;`, " ", `\\`, "")

	// A cell of a spreadsheet may have a line break in it.
	cellOpens  = regexp.MustCompile(`(^|[,;\t])"[^",;\t]{2,}$`)
	cellCloses = regexp.MustCompile(`^[^",;\t]+"([,;\t]|$)`)

	blockComment = regexp.MustCompile(`(?m)^[ \t]*/\*+( [^\n/]*)?\n([^*]|\*+[^*/])*\*+/[ \t]*$`)

	bars = strings.NewReplacer("│", "|", "┃", "|", "║", "|")
)

// plain returns a line of Markdown or LaTeX as it is shown. Strings in quotes stay as they are.
func plain(text string) string {
	return markup.ReplaceAllStringFunc(text, func(m string) string {
		switch m[0] {
		case '"':
			return m
		case '$': // holds no other, so this call goes no deeper
			return plain(m[1 : len(m)-1])
		case '&':
			return html.UnescapeString(m)
		case '^', '_':
			return strings.TrimPrefix(m[:1], "^") + commands.Replace(strings.Trim(m[1:], "{}"))
		case '\\':
			if command, argument, found := strings.Cut(m, "{"); found && len(command) > 1 {
				if command == `\begin` || command == `\end` {
					return ""
				}
				return commands.Replace(strings.TrimSuffix(argument, "}"))
			}
			if m = commands.Replace(m); len(m) == 2 {
				return strings.TrimPrefix(m, `\`)
			}
			return m
		}
		return ""
	})
}

// linesOf returns the lines that say something: not rules, fences or empty rows.
func linesOf(text string) (lines []line) {
	isMarkup, isBoxed := markedUp.MatchString(text[:min(len(text), sampleBytes)]), strings.ContainsAny(text, "│┃║")
	if strings.Contains(text, "/*") {
		text = blockComment.ReplaceAllStringFunc(text, func(m string) string { return strings.Repeat("\n", strings.Count(m, "\n")) })
	}
	for number, text := range draft.Lines(text) {
		if strings.HasPrefix(strings.TrimSpace(text), "```") {
			continue
		}
		if n := len(lines) - 1; n >= 0 && lines[n].number == number-1 && strings.Count(text, `"`)%2 == 1 && strings.Count(lines[n].text, `"`)%2 == 1 &&
			cellOpens.MatchString(lines[n].text) && cellCloses.MatchString(text) {
			lines[n].text += " " + text
			continue
		}
		if isBoxed {
			text = bars.Replace(text)
		}
		if isMarkup && strings.ContainsAny(text, "\\_^&<*$`") {
			text = plain(text)
		}
		if !isRule(text) {
			lines = append(lines, line{number, text})
		}
	}
	return lines
}

// isRule reports whether a line holds nothing but separators and strokes. The headings
// "+" and "-" are not strokes.
func isRule(text string) bool {
	strokes := "-:|,;{}"
	if strings.Contains(text, "--") || strings.Contains(text, "==") || strings.Contains(text, "__") {
		strokes += "+=_"
	}
	return !strings.ContainsFunc(strings.ReplaceAll(text, `""`, ""), func(c rune) bool {
		return !unicode.IsSpace(c) && !strings.ContainsRune(strokes, c) && (c < '─' || c > '╿')
	})
}

// isComment reports whether a line is a comment, or a heading in Markdown.
func isComment(text string) bool {
	text = strings.TrimSpace(text)
	return strings.HasPrefix(text, "//") || strings.HasPrefix(text, "% ") ||
		strings.HasPrefix(text, "#") && (len(text) == 1 || !strings.Contains(",;|\t", text[1:2]))
}

// A comment may end a line. After an alphabet, which may have "#", it must open with a word.
var (
	lateComment   = regexp.MustCompile(`\s+(#|//)(\s|\pL\pL)[^"]*$`)
	wordedComment = regexp.MustCompile(`\s+(#|//)\s*\pL\pL[^"]*$`)
)

// uncommented returns the values of a part without the comment after them.
func uncommented(text string, role outline.Role) string {
	if !strings.ContainsAny(text, "#/") {
		return text
	} else if role.Is(outline.Alphabet | outline.Epsilon | outline.Transitions) {
		return wordedComment.ReplaceAllString(text, "")
	}
	return lateComment.ReplaceAllString(text, "")
}

// A piece is a part of a line, and the offset at which it starts.
type piece struct {
	text string
	at   int
}

// cut returns the pieces of text between separators, which do not count in quotes or
// brackets. It keeps empty pieces, and the spaces around each.
func cut(text string, isSeparator func(rune) bool) (pieces []piece) {
	start := 0
	quotes, brackets := true, true // false once one is left open, so that no search is repeated
	for i := 0; i < len(text); {
		c, size := utf8.DecodeRuneInString(text[i:])
		next, _ := utf8.DecodeRuneInString(text[i+size:])
		switch {
		case isSeparator(c):
			pieces, start = append(pieces, piece{text[start:i], start}), i+size
		case c == '\\' && next == '|':
			size++
		case c == '"' && quotes:
			size, quotes = quoted(text[i:])
		case brackets && strings.ContainsRune("{[(", c) && (!isSeparator(next) || c == '{' && next == ' '):
			size, brackets = bracketed(text[i:])
		}
		i += size
	}
	return append(pieces, piece{text[start:], start})
}

// quoted returns the length of the Go string that opens text. If there is none, the
// length is 1.
func quoted(text string) (size int, closed bool) {
	for i := 1; i < len(text); i++ {
		if text[i] == '\\' {
			i++
		} else if text[i] == '"' {
			return i + 1, true
		}
	}
	return 1, false
}

// bracketed returns the length of text up to where its first bracket is closed. If
// it is not, the length is 1.
func bracketed(text string) (size int, closed bool) {
	depth, quotes := 0, true
	for i := 0; i < len(text); i += size {
		switch size = 1; text[i] {
		case '"':
			if quotes {
				size, quotes = quoted(text[i:])
			}
		case '{', '[', '(':
			depth++
		case '}', ']', ')':
			if depth--; depth == 0 {
				return i + 1, true
			}
		}
	}
	return 1, false
}

// fields returns the pieces between any of some separators that are not blank. A space
// among the separators stands for any.
func fields(text, separators string) (list []string) {
	spaces := strings.Contains(separators, " ")
	for _, p := range cut(text, func(c rune) bool { return strings.ContainsRune(separators, c) || spaces && unicode.IsSpace(c) }) {
		if field := strings.TrimSpace(p.text); field != "" {
			list = append(list, field)
		}
	}
	return list
}

// inside returns text without the brackets around all of it, if there are any.
func inside(text string) (string, bool) {
	if len(text) >= 2 && strings.Contains("{[(", text[:1]) {
		if size, _ := bracketed(text); size == len(text) {
			return strings.TrimSpace(text[1 : size-1]), true
		}
	}
	return text, false
}

// cells returns the cells of a line, without the spaces around them or empty ones at the
// end. Unlike encoding/csv, it takes stray spaces around quotes, and {p,q} without quotes.
func cells(text string, separator rune) (list []string) {
	blanked := text
	if separator != '|' { // in CSV a backslash means nothing
		blanked = strings.ReplaceAll(text, `\`, "_")
	}
	for _, p := range cut(blanked, func(c rune) bool { return c == separator }) {
		cell := strings.TrimSpace(text[p.at : p.at+len(p.text)])
		if separator == '|' {
			cell = strings.ReplaceAll(cell, `\|`, "|")
		} else if len(cell) >= 2 && cell[0] == '"' && cell[len(cell)-1] == '"' {
			cell = strings.TrimSpace(strings.ReplaceAll(cell[1:len(cell)-1], `""`, `"`))
		}
		list = append(list, cell)
	}
	for len(list) > 0 && list[len(list)-1] == "" {
		list = list[:len(list)-1]
	}
	return list
}

// words returns the cells of a line of aligned text. A gap of so many spaces separates
// them, and so does a bar. The offsets count characters, and tabs stop at every eighth.
func words(text string, gap int) (list []piece) {
	column, counted, end := 0, 0, 0
	for _, p := range cut(text, func(c rune) bool { return unicode.IsSpace(c) || c == '|' }) {
		if p.text == "" {
			continue
		}
		for _, c := range text[counted:p.at] {
			if column++; c == '\t' {
				column += -column & 7
			}
		}
		counted = p.at
		if n := len(list) - 1; n >= 0 && (gap > 1 && text[end:p.at] == " " || text[end-1] == ',' && list[n].text != ",") {
			list[n].text = text[end-len(list[n].text) : p.at+len(p.text)]
		} else {
			list = append(list, piece{p.text, column})
		}
		end = p.at + len(p.text)
	}
	return list
}

// unquote returns the name that a Go string stands for, if text is one. It also undoes
// single quotes, and the apostrophe that keeps a spreadsheet from computing a cell.
func unquote(text string) (name string, quoted bool) {
	switch {
	case len(text) < 2:
	case text[0] == '"':
		if name, err := strconv.Unquote(text); err == nil {
			return strings.ToValidUTF8(name, "\uFFFD"), true
		}
	case text[0] == '\'' && text[len(text)-1] == '\'':
		return text[1 : len(text)-1], true
	case text[0] == '\'' && strings.Contains("=+-@", text[1:2]):
		return text[1:], true
	}
	return text, false
}
