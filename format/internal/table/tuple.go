package table

import (
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/dfamin/dfamin/format/internal/outline"
)

// This file finds the parts of a 5-tuple other than the transitions.

// A part is a key such as "final states", and its values.
type part struct {
	role     outline.Role
	line     int
	values   []string
	doubtful bool // it may be a title or a legend, so it counts only if its values are states
}

// A document is a text taken apart.
type document struct {
	parts []part
	body  []line // what is left: titles, and the transitions

	headings []line // the comments that look like headings
}

var (
	bullet   = regexp.MustCompile(`^\s*([-•]|\d\.)\s+`)
	heading  = regexp.MustCompile(`^(?:#*\s*|\[)(\pL[\pL ()_-]*[\pL)])\]?\s*[:{]?[,;\s]*$`)
	keyed    = regexp.MustCompile(`^"?([\pL∑∆][\pL\pN ()_/-]*?)"?\s*(?::=|[:=]|\s(?:is|are)\s)[\s,;]*(.*)$`)
	machine  = regexp.MustCompile(`^[\pL\pN ]*=\s*[(⟨<](.*)[)⟩>][\s.,]*(?:where|with)?:?$`)
	relation = regexp.MustCompile(`->|→|=>|\w>|\S:\s*\S`)
)

// partOf returns the part that a key names, which may end in its usual letter, as in
// "start state q0".
func partOf(key string) outline.Role {
	role := outline.RoleOf(key) & outline.Parts
	if i := strings.LastIndexByte(key, ' '); role == 0 && i > 0 {
		role = outline.RoleOf(key[:i]) & outline.RoleOf(key[i+1:]) & outline.Parts
	}
	return role
}

// isShort reports whether a key is a letter such as F or q0, which may as well be a state.
func isShort(key string) bool {
	return utf8.RuneCountInString(strings.TrimRight(key, "_0₀")) == 1
}

// keyOf returns the part that a line names with ":" or "=", and the text of its values.
func keyOf(text string) (role outline.Role, values string) {
	if cell := strings.Trim(text, ",; \t"); len(cell) > 2 && cell[0] == '"' && cell[len(cell)-1] == '"' && strings.Count(cell, `"`) == 2 {
		text = cell[1 : len(cell)-1] // one cell of a spreadsheet
	}
	i := strings.IndexAny(text, ":=")
	if i >= 0 && (strings.ContainsAny(text[:i], ",>") || strings.Count(text[:i], `"`)%2 == 1) || i < 0 && !strings.Contains(text, " is ") && !strings.Contains(text, " are ") {
		return 0, ""
	} else if i >= 0 && isBare(text[:i]) && partOf(text[:i]) == 0 {
		return 0, "" // and no need for the slower test below
	}
	m := keyed.FindStringSubmatch(strings.TrimRight(bullet.ReplaceAllString(strings.TrimSpace(text), ""), ",;| \t"))
	if m == nil || i < 0 && isShort(m[1]) {
		return 0, ""
	}
	role = partOf(m[1])
	values = uncommented(m[2], role)
	if again := keyed.FindStringSubmatch(values); again != nil && !isShort(m[1]) && isShort(again[1]) && partOf(again[1]).Is(role) {
		values = again[2] // as in "States: Q = {p, q}"
	}
	switch {
	case strings.Contains(m[1], "(") && isShort(m[1][:strings.Index(m[1], "(")]):
		return 0, "" // q(a) = p
	case role == outline.Transitions && (strings.Contains(values, "×") || strings.Contains(values, "Q x ")) && !strings.Contains(values, "="):
		return role, "" // δ: Q × Σ → Q
	case role != outline.Transitions && role != outline.Alphabet && relation.MatchString(values) && !isMarked(fields(values, ",;")[0]):
		return 0, "" // the transitions of a state that is named like a key
	case isShort(m[1]) && values == "" && (role.Is(outline.Start) || m[1] == strings.ToLower(m[1]) && role.Is(outline.States|outline.Final)):
		return 0, "" // and the line that opens them
	case m[1] == "S" && strings.HasPrefix(values, "{") && strings.Contains(values, ","):
		return outline.States, values
	}
	return role, values
}

// headingOf returns the part that a line names with nothing else: "#states" or "[final]".
func headingOf(text string) outline.Role {
	if text = strings.TrimSpace(text); len(text) < 50 && !strings.ContainsAny(text, digits) {
		if m := heading.FindStringSubmatch(text); m != nil && !isShort(m[1]) && !strings.EqualFold(m[1], "end") {
			return outline.RoleOf(m[1]) & outline.Parts
		}
	}
	return 0
}

// valuesOf returns the items of a list, in brackets or not. Spaces separate them if
// nothing else does.
func valuesOf(text string) []string {
	text = strings.TrimRight(strings.TrimSpace(text), ",;")
	if strings.HasSuffix(text, "}.") || strings.HasSuffix(text, "}:") {
		text = text[:len(text)-1]
	}
	if len(text) > 3 && text[0] == '"' && strings.Count(text, `"`) == 2 && strings.Contains(text, ",") {
		text = strings.Trim(text, `"`) // one cell of a spreadsheet
	}
	inner, _ := inside(text)
	if !strings.Contains(inner, "}") && len(inner) > 1 { // a set that spans lines
		inner = strings.TrimPrefix(inner, "{")
	} else if !strings.Contains(inner, "{") && len(inner) > 1 {
		inner = strings.TrimSuffix(inner, "}")
	}
	for _, separators := range []string{",", ";", "\t"} {
		if list := fields(inner, separators); len(list) > 1 {
			return list
		}
	}
	return fields(inner, " ")
}

// parse takes the parts of a 5-tuple out of a text.
func parse(text string) (d document) {
	lines := linesOf(text)
	var named outline.Role
	for _, l := range lines {
		named |= headingOf(l.text)
	}
	// Without others, a lone "Inputs" is the title of a table's columns.
	sectioned := named.Is(outline.Transitions) && named.Is(outline.Final|outline.States) || named&both == both
	seen := map[outline.Role]map[string]bool{} // the values on lines of their own
	var open outline.Role                      // the part whose values come on the next lines
	margin := -1                               // the indentation of the heading of the transitions, while they go on
	for i, l := range lines {
		text := strings.TrimSpace(l.text)
		indent := len(l.text) - len(strings.TrimLeft(l.text, " \t"))
		role, _ := keyOf(text)
		head := headingOf(text)
		if margin >= 0 && indent > margin+1 && !strings.Contains(text, "=") {
			role, head = 0, 0 // as in YAML, where a state or a symbol may be named like a key
		} else if margin = -1; role == outline.Transitions {
			margin = indent
		}
		switch {
		case role != 0:
			open = d.keys(l.number, uncommented(text, role))
		case head == outline.Transitions || head != 0 && sectioned && (open == 0 || len(d.parts[len(d.parts)-1].values) > 0 || text[0] == '#' || text[0] == '['):
			open = head &^ outline.Transitions
			d.parts = append(d.parts, part{role: head, line: l.number})
		case isComment(text) && !(open == outline.Alphabet && text == "#"):
			if sectioned && len(text) > 1 && text[0] == '#' && text[1] != ' ' && !strings.ContainsAny(text, digits) && heading.MatchString(text) {
				d.headings = append(d.headings, l)
			}
		case text == "End" || text == "END" || text == "end" && open == 0:
			open = 0
		case open != 0 && !relation.MatchString(text) && !strings.Contains(text, "=") && !isTransition(text, seen[open], open.Is(both) && !named.Is(outline.Transitions) && !strings.HasSuffix(lines[i-1].text, ",")):
			if seen[open] == nil {
				seen[open] = map[string]bool{}
			}
			for _, value := range d.more(l.number, valuesOf(uncommented(bullet.ReplaceAllString(text, ""), open))) {
				seen[open][value] = true
			}
		case strings.Contains(text, "=") && d.tuple(l.number, text):
		default:
			open, d.body = 0, append(d.body, l)
		}
		if n := len(d.parts) - 1; n >= 0 && d.parts[n].role == outline.Transitions && d.parts[n].values != nil {
			d.body, d.parts[n].values = append(d.body, line{l.number, d.parts[n].values[0]}), nil
		}
	}
	return d
}

// keys adds the parts on one line, as in "Q = {p, q}, F = {q}". It returns the last if
// its values are to follow.
func (d *document) keys(number int, text string) (open outline.Role) {
	pieces := cut(text, func(c rune) bool { return c == ',' || c == ';' })
	start := 0
	for i, p := range append(pieces[1:], piece{at: len(text)}) {
		if role, _ := keyOf(p.text); role == 0 && i < len(pieces)-1 {
			continue
		}
		role, values := keyOf(text[start:p.at])
		next := part{role: role, line: number, values: valuesOf(values)}
		if open = 0; role == outline.Transitions {
			if next.values = nil; strings.Trim(values, "{[") != "" {
				next.values = []string{values}
			}
		} else if values == "" || strings.Count(values, "{") > strings.Count(values, "}") && role != outline.Alphabet {
			open, next.values = role, slices.DeleteFunc(next.values, func(v string) bool { return v == "{" })
		}
		d.parts, start = append(d.parts, next), p.at
	}
	return open
}

// isTransition reports whether a line of three cells ends a list of values. It does if it
// repeats one. Where transitions are due, it also does unless it goes on as in "q2 q3 q4".
func isTransition(text string, seen map[string]bool, due bool) bool {
	e, ok := triple(lateComment.ReplaceAllString(text, ""))
	return ok && (seen[e.from] || seen[e.on] || seen[e.to] || e.from == e.on || e.from == e.to || e.on == e.to ||
		due && len(seen) > 0 && (isNumber(e.on) || !isAlike(e.from, e.on)))
}

// more adds a line of values to the last part, and returns them. A line such as "q2, F" has marks.
func (d *document) more(number int, values []string) []string {
	role := d.parts[len(d.parts)-1].role
	if role == outline.States && len(values) > 1 && len(values[0]) > 1 {
		if kind, ok := outline.KindOf(strings.Join(values[1:], " ")); ok {
			values = values[:1]
			for _, role := range []outline.Role{outline.Start, outline.Final} {
				if kind.Is(role) {
					d.parts = append(d.parts, part{role: role, line: number, values: values})
				}
			}
		}
	}
	d.parts = append(d.parts, part{role: role, line: number, values: values})
	return values
}

// tuple adds the parts of "M = (Q, Σ, δ, q0, F)" that are given in place, and reports
// whether text is such a line.
func (d *document) tuple(number int, text string) bool {
	m := machine.FindStringSubmatch(text)
	if m == nil {
		return false
	}
	items := fields(m[1], ",;")
	if len(items) != 5 {
		return false
	}
	items = slices.DeleteFunc(items, func(item string) bool { return partOf(item) == outline.Transitions || item == "d" || item == "T" })
	if len(items) != 4 {
		return false
	}
	roles := []outline.Role{outline.States, outline.Alphabet, outline.Start, outline.Final}
	if partOf(items[0]) == outline.Alphabet || slices.Contains(valuesOf(items[1]), items[2]) && !slices.Contains(valuesOf(items[0]), items[2]) {
		roles[0], roles[1] = roles[1], roles[0]
	}
	for i, item := range items {
		if _, inPlace := inside(item); inPlace || i == 2 {
			d.parts = append(d.parts, part{role: roles[i], line: number, values: valuesOf(item), doubtful: !inPlace})
		}
	}
	return true
}

// keyword returns the part that cells name without ":" or "=", as in "final,q2,q3".
func keyword(number int, cells []string) (p part, ok bool) {
	for n := min(2, len(cells)); n > 0; n-- {
		key := strings.TrimRight(strings.Join(cells[:n], " "), ":")
		if role := outline.RoleOf(key) & outline.Parts; role != 0 && !isShort(key) && (n == 1 || strings.HasPrefix(strings.ToLower(cells[1]), "state")) {
			p = part{role: role, line: number}
			for _, cell := range cells[n:] {
				p.values = append(p.values, valuesOf(cell)...)
			}
			return p, true
		}
	}
	return p, false
}

// keyed returns the roles of the parts that are beyond doubt.
func (d *document) keyed() (roles outline.Role) {
	for _, p := range d.parts {
		if !p.doubtful {
			roles |= p.role
		}
	}
	return roles
}

// ends returns the names that keys give for the start and the final states.
func (d *document) ends() map[string]bool {
	ends := map[string]bool{}
	for _, p := range d.parts {
		for _, value := range p.values {
			ends[nameOf(value)] = ends[nameOf(value)] || p.role.Is(both)
		}
	}
	return ends
}
