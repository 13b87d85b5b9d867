package table

import (
	"cmp"
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/dfamin/dfamin/format/internal/draft"
	"github.com/dfamin/dfamin/format/internal/outline"
)

// This file reads lists of transitions, a line for each.

// An edge is a transition as it is written.
type edge struct {
	line                 int
	from, on, to, output string
	overlong             bool // it has more than three cells, and so perhaps several targets
	unordered            bool // nothing says which of on and to is which
}

// forms are the ways to write a transition, other than as three cells. F, S and T stand
// for its source, symbol and target, and several may follow each other on a line.
var forms = sync.OnceValue(func() (forms []form) {
	const name = `(?:(?:->|→|\*)\s*)*(?:` + literal + `|\{[^{}]*\}|\[[^\[\]]*\]|[^\s,;:(){}\[\]=>→|"]+?)`
	const arrow = `(?:-+>|=+>|→|⟶|↦|⇒)`
	expand := strings.NewReplacer(
		"F", `(?P<from>`+name+`)`, "T", `(?P<to>`+name+`)`, "S", `(?P<on>`+literal+`|'[^']*'|\[[^\[\]]+\]|\{[^{}]+\}|[^\s,;:()=>→]+?|[^\s])`,
		"L", `(?P<on>[^>→]+?)`, "→", arrow, " ", `\s*`)
	for _, text := range []string{
		`[δΔ∆\w]* \(? [(\[] F[,;\s] S [)\]] (?:→|[=:,]) T`, // δ(p, a) = q
		`\( F , S , T \)`,                            // (p, a, q)
		`F [(\[] S [)\]] (?:→|=) \(?T\)?`,            // p(a) = q
		`F (?:-+|—) (?:\( L \)|L) -* → T`,            // p -a-> q
		`F → T (?:[:,]|\s(?:on|with|by|via)\s) L $`,  // p -> q : a
		`F → T (?:\( L \)|\[(?:label=)? L \]|\sS) $`, // p -> q [a]
		`F (?:,|\s\+|\son\s|\s) S (?:→|[=:]) T`,      // p, a -> q
		`F : (?:\{ S :|S (?:→|[=>])) T`,              // p: a -> q
		`F : \{? $`,                                  // p:
		`S (?:→|[=:]) T`,                             // a -> q, after any of the last three
		`T`,                                          // one more target
	} {
		re := regexp.MustCompile(`^[\s,;{]*` + expand.Replace(text) + `\s*(?:[,;})]+\.?|\.?$)`)
		forms = append(forms, form{re, strings.HasPrefix(text, `\( F`)})
	}
	return forms
})

type form struct {
	*regexp.Regexp
	unordered bool
}

// match returns the transition that opens text, with "" for the parts that f lacks.
func (f form) match(text string) (e edge, rest string, ok bool) {
	m := f.FindStringSubmatch(text)
	if m == nil {
		return e, "", false
	}
	parts := map[string]string{}
	for i, name := range f.SubexpNames() {
		parts[name] += m[i]
	}
	return edge{from: parts["from"], on: parts["on"], to: parts["to"], unordered: f.unordered}, text[len(m[0]):], true
}

// triple returns the transition on a line of three cells.
func triple(text string) (e edge, ok bool) {
	isState := func(text string) bool {
		state, _ := unmark(text)
		_, closed := inside(state)
		return state != "" && (closed || isBare(state) || state[0] == '"' || !strings.ContainsAny(state, ",;:()[]{}=>→|\t"))
	}
	for _, s := range []style{{',', 0}, {';', 0}, {'\t', 0}, {'|', 0}, {0, 1}} {
		if s.gap == 0 && !strings.ContainsRune(text, s.separator) {
			continue
		}
		list := s.split(strings.TrimRight(strings.Trim(text, "|"), ",;"))
		if len(list) < 3 || !isState(list[0]) || !slices.ContainsFunc(list[1:3], isState) || len(list) > 3 && s.gap > 0 ||
			list[1] == "=" && strings.HasSuffix(list[0], ")") ||
			slices.ContainsFunc(list[1:], func(cell string) bool {
				return len(cell) > 1 && cell[0] != '"' && cell[0] != '<' && strings.ContainsAny(cell, ">→⟶↦⇒=")
			}) {
			continue
		}
		return edge{from: list[0], on: list[1], to: strings.Join(list[2:], ","), unordered: len(list) == 3, overlong: len(list) > 3}, true
	}
	return e, false
}

// A scanner reads lines of transitions.
type scanner struct {
	edges  []edge
	source string // the state that a line such as "q0:" has opened
}

// scan adds the transitions on a line. If it is not all transitions, it adds none.
func (s *scanner) scan(l line) bool {
	text := strings.TrimSpace(l.text)
	if text[0] == '-' || text[0] == "•"[0] {
		text = bullet.ReplaceAllString(text, "")
	}
	if len(text) > 2 && text[0] == '[' && strings.Count(text, "[") == 1 && strings.HasSuffix(strings.TrimRight(text, ","), "]") && strings.Contains(text, ",") {
		text = strings.Trim(text, "[],")
	}
	if strings.Contains(text, "#") || strings.Contains(text, "//") {
		if bare := lateComment.ReplaceAllString(text, ""); bare != text && s.scanText(l.number, bare) {
			return true
		}
	}
	return s.scanText(l.number, text)
}

func (s *scanner) scanText(number int, text string) bool {
	if e, ok := triple(text); ok {
		e.line = number
		s.edges = append(s.edges, e)
		return true
	}
	count, source := len(s.edges), s.source
	last := edge{from: source}
next:
	for strings.TrimLeft(text, " \t,;}") != "" {
		for _, f := range forms() {
			e, rest, ok := f.match(text)
			if !ok || e.from == "" && (last.from == "" || e.on == "" && last.on == "") {
				continue
			}
			if e.from == "" {
				e.from, e.on = last.from, cmp.Or(e.on, last.on)
			}
			if e.line, last, text = number, e, rest; e.to == "" {
				source = e.from
			} else {
				s.edges = append(s.edges, e)
			}
			continue next
		}
		s.edges = s.edges[:count]
		return false
	}
	s.source = source
	return true
}

// A listHeader says which column of a list has each part of a transition.
type listHeader struct {
	style
	index int // of its line
	roles []outline.Role
}

// findListHeader looks for headings such as "from,symbol,to".
func findListHeader(lines []line) (h listHeader, found bool) {
	for i, l := range lines[:min(len(lines), maxTitles)] {
		for _, s := range stylesOf(lines) {
			if len(l.text) > 500 || s.gap == 0 && !strings.ContainsRune(l.text, s.separator) {
				continue
			}
			h = listHeader{style: s, index: i}
			missing := outline.From | outline.On | outline.To
			for _, heading := range s.split(l.text) {
				role := outline.RoleOf(heading)
				if own := role & missing; own != 0 {
					role = own & -own
					missing &^= role
				} else if role &= both | outline.Output | outline.Beyond | outline.Remark; role == 0 && heading != "" {
					role = outline.Kind // unknown
				}
				h.roles = append(h.roles, role)
			}
			// A sentence may have "from", "on" and "to" too, but then it has more words than the next line.
			if missing == 0 && (s.gap != 1 || !isProse(l.text) || i+1 < len(lines) && len(s.split(lines[i+1].text))+2 > len(h.roles)) {
				return h, true
			}
		}
	}
	return h, false
}

// scan adds the transition on a line under the headings.
func (h listHeader) scan(s *scanner, l line) bool {
	e := edge{line: l.number}
	list := h.split(l.text)
	if h.gap > 0 && len(list) != len(h.roles) {
		list = nil
		for _, word := range joinMarks(words(l.text, 1), len(h.roles)) {
			list = append(list, word.text)
		}
	}
	marks := ""
	for i, cell := range list {
		yes, _ := outline.Truth(cell)
		switch role := h.roles[min(i, len(h.roles)-1)]; {
		case i >= len(h.roles) && role == outline.To && h.gap == 0:
			if i == len(h.roles) {
				e.to = strings.Join(list[i-1:], ",")
			}
		case i >= len(h.roles):
			return false
		case role == outline.From:
			e.from = cell
		case role == outline.On:
			e.on = cell
		case role == outline.To:
			e.to = cell
		case role == outline.Output:
			e.output = cell
		case role.Is(outline.Start) && yes:
			marks += "->"
		case role.Is(outline.Final) && yes:
			marks += "*"
		}
	}
	if e.from == "" || e.to == "" && (h.gap > 0 || strings.Count(l.text, string(h.separator)) < len(h.roles)-1) {
		return false
	}
	e.from = marks + e.from
	s.edges = append(s.edges, e)
	return true
}

// check refuses the columns that a list may not have, and tells of those that are guessed at.
func (h listHeader) check(r *draft.Reader, l line) {
	for i, heading := range h.split(l.text) {
		switch role := h.roles[i]; {
		case role.Is(outline.Beyond):
			draft.Fail(l.number, "column %s belongs to more than a finite automaton", draft.Show(heading))
		case role.Is(both):
			r.Warn(l.number, "", "column %s is taken to be about the source of each transition", draft.Show(heading))
		case role == outline.Kind:
			r.Ignore(l.number, "column %s is ignored", draft.Show(heading))
		}
	}
}
