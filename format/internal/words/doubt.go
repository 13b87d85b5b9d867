package words

import (
	"regexp"
	"strings"

	"github.com/dfamin/dfamin/format/internal/draft"
)

// Any text is a list of words, so a text that nobody has called one is checked for signs
// of being something else.
var (
	// rule has an arrow, a key or a mark of an automaton.
	rule = regexp.MustCompile(`\w.*(->|→|=>|::=).*\w|^(->|→).*\w|^(?i)(#states|\[states\])$|^(?i)#?(states|alphabet|start|initial|final|accept|transitions)\w*[:=]`)

	// code is a list in brackets, an element of XML or a regular expression.
	code = regexp.MustCompile(`^[\[{(].*\w.*[,:].*[\]})],?$|^<\w.*</\w+>$|\(.*\w.*\|.*\)|\w[)\]][*+]`)

	// number is one with separators between its thousands.
	number = regexp.MustCompile(`^\D?\d{1,3}(,\d{2,3})+(\.\d+)?$`)

	// short is what a state or symbol on a line of its own looks like.
	short = regexp.MustCompile(`^(.|[qsQS]?\d+)$`)
)

// doubt refuses a text whose first lines look like an automaton or code, and warns of one
// whose lines look like records.
func doubt(r *draft.Reader, text string) error {
	s := draft.NewSample(text, "")
	var rules, codes, records, wide, shorts, cells int
	first := ""
	lines, distinct := map[string]bool{}, map[string]bool{}
	for _, line := range s.Lines {
		line = strings.TrimSpace(line)
		if len(line) > 1000 {
			line = line[:500] + line[len(line)-500:]
		}
		lines[line] = true
		before := rules + codes + wide
		if rule.MatchString(line) {
			rules++
		} else if code.MatchString(line) {
			codes++
		} else if short.MatchString(line) {
			shorts++
		}
		if parts := strings.FieldsFunc(line, func(c rune) bool { return strings.ContainsRune(",;|:=", c) }); len(parts) > 1 && !number.MatchString(line) {
			if records++; len(parts) > 2 {
				wide, cells = wide+1, cells+len(parts)
				for _, part := range parts {
					distinct[part] = true
				}
			}
		}
		if first == "" && rules+codes+wide > before {
			first = line
		}
	}
	n := len(s.Lines)
	switch {
	case rules*4 >= n, rules > 0 && (rules+records)*2 >= n, codes*2 > n, wide*3 >= n && len(distinct)*3 <= cells*2 && wide > 1:
		return draft.ErrorAt(draft.LineAt(text, max(0, strings.Index(text, first))),
			"%s looks like part of an automaton or a pattern, but in no form that is read; if the lines are words, the format must be named",
			draft.Show(first)).See("Format")
	case records*10 >= n*9, (wide+codes)*3 >= n, shorts == n && len(lines)*3 <= n*2:
		r.Warn(0, "Format", "each line is read as one word, though the lines look like data; naming the format confirms it")
	}
	return nil
}
