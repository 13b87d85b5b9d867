package table

import (
	"regexp"
	"slices"
	"strings"

	"github.com/dfamin/dfamin/format/internal/outline"
)

// This file has the ways to write a state: with marks, in a set, or as none at all.

const both = outline.Start | outline.Final

// marks go before the name of a state. A longer one comes before its prefixes.
var marks = []struct {
	text string
	kind outline.Role
}{
	{"->", outline.Start}, {"'->", outline.Start}, {"-->", outline.Start}, {"–>", outline.Start}, {"=>", outline.Start}, {">", outline.Start},
	{"→", outline.Start}, {"⟶", outline.Start}, {"⇒", outline.Start}, {"➔", outline.Start}, {"➜", outline.Start}, {"➝", outline.Start},
	{"➡", outline.Start}, {"↦", outline.Start}, {"▶", outline.Start}, {"►", outline.Start}, {"▷", outline.Start},
	{"<->", both}, {"↔", both}, {"⇄", both}, {"⇆", both}, {"±", both},
	{"*", outline.Final}, {"∗", outline.Final}, {"⋆", outline.Final}, {"★", outline.Final}, {"<-", outline.Final}, {"←", outline.Final},
}

// markWords may be marks in brackets. Other lone letters are more likely part of a name.
var markWords = regexp.MustCompile(`^(F|S|[A-Za-z-]{3,}([ ,/&]+[A-Za-z-]{3,})*)$`)

// unmark returns a state without its marks, and what they say. Besides the marks before
// it, there may be "*" or "±" after it, and a word such as "(final)" on either side.
func unmark(text string) (state string, kind outline.Role) {
	if isBare(text) {
		return text, 0
	}
	// kindIn returns what words in brackets say.
	kindIn := func(text string) (outline.Role, bool) {
		if words, ok := inside(text); ok && len(words) < 40 && markWords.MatchString(words) {
			return outline.KindOf(words)
		}
		return 0, false
	}
	for before := ""; text != before && text != ""; text = strings.TrimSpace(text) {
		if before = text; len(text) > 4 && strings.HasPrefix(text, "**") && strings.HasSuffix(text, "**") {
			text = text[2 : len(text)-2] // bold
		}
		if c := text[0] | 0x20; (c < 'a' || c > 'z') && (text[0] < '0' || text[0] > '9') {
			for _, m := range marks {
				if rest, ok := strings.CutPrefix(text, m.text); ok {
					text, kind = strings.TrimPrefix(rest, "\uFE0F"), kind|m.kind
				}
			}
		}
		if rest, ok := strings.CutSuffix(text, "*"); ok {
			text, kind = rest, kind|outline.Final
		} else if rest, ok := strings.CutSuffix(text, "±"); ok {
			text, kind = rest, both
		}
	}
	if i := strings.LastIndexAny(text, "(["); i > 0 {
		if k, ok := kindIn(text[i:]); ok {
			text, kind = strings.TrimSpace(text[:i]), kind|k
		}
	} else if end := 1 + strings.IndexAny(text, ")]"); i == 0 && end < len(text) {
		if k, ok := kindIn(text[:end]); ok {
			text, kind = strings.TrimSpace(text[end:]), kind|k
		}
	}
	return text, kind
}

// isBare reports whether a text has only letters and digits, and so no notation.
func isBare(text string) bool { return strings.TrimLeftFunc(text, isAlphanumeric) == "" }

// nameOf returns the name of a state, without marks or quotes.
func nameOf(text string) string {
	text, _ = unmark(text)
	name, _ := unquote(text)
	return name
}

// onlyMarks returns what a cell says that holds marks or words such as "start", and no name.
func onlyMarks(cell string) (kind outline.Role, ok bool) {
	rest, kind := unmark(cell)
	if rest, _ = inside(rest); rest == "" || rest == "-" {
		return kind, true
	} else if rest == "+" {
		return kind | outline.Final, true
	}
	more, ok := outline.KindOf(rest)
	return kind | more, ok
}

// doubtful are the marks that could as well be part of a name.
var doubtful = []struct {
	form *regexp.Regexp
	kind outline.Role
}{
	{regexp.MustCompile(`^(.+?) ?F$`), outline.Final},
	{regexp.MustCompile(`^\(+([^(),]+)\)+$`), outline.Final},
	{regexp.MustCompile(`^(.+?) ?(?:->|→|<-|←)$`), outline.Start},
	{regexp.MustCompile(`^(?:\+/?[-−]|[-−]\+|∓) ?(.+)$|^(.+?) ?(?:\+/?[-−]|[-−]\+|∓)$`), both},
	{regexp.MustCompile(`^\+ ?(.+)$|^(.+?) ?\+$`), outline.Final},
	{regexp.MustCompile(`^[-−–] ?(.+)$|^(.+?) ?[-−–]$`), outline.Start},
}

// doubt returns the state and the marks or output that a name may consist of: "3F",
// "(q2)", "+q2" or "q2/1". The stem is empty if the name has no such form.
func doubt(name string) (stem string, kind outline.Role, output string) {
	if name == "" || name[0] == '"' || !strings.ContainsAny(name, "F(+-−–∓/→←") {
		return "", 0, ""
	}
	if sides := fields(name, "/"); len(sides) == 2 && !strings.Contains(name, "+/") {
		return sides[0], 0, sides[1]
	}
	for _, d := range doubtful {
		if m := d.form.FindStringSubmatch(name); m != nil {
			return strings.Join(m[1:], ""), d.kind, ""
		}
	}
	return "", 0, ""
}

// isNone reports whether a cell says that there is no transition.
func isNone(cell string) bool {
	switch strings.ToLower(cell) {
	case "", "-", "--", "---", "'-", "–", "—", "−", "-/-", "-1", "×", "✗", "_", ".", "/", "∅", "ø", "⌀", "φ", "ϕ", "ɸ", "⊥", "phi", "none", "null", "nil", "empty", "n/a":
		return true
	}
	return false
}

// members returns the items of a list or set, and whether it is in brackets.
func members(text string) (items []string, closed bool) {
	text, closed = inside(text)
	return fields(text, ",;|"), closed
}

// setKey is the same for "{p,q}", "[q, p]" and "p,q". The order counts in parentheses.
func setKey(text string) string {
	items, _ := members(text)
	if !strings.HasPrefix(text, "(") {
		slices.Sort(items)
	}
	return strings.Join(items, ",")
}

// A roster is the states that are known to exist. It tells a state that is named after a
// set, as in the subset construction, from a set of states.
type roster struct {
	names map[string]bool
	sets  map[string]string // the names that are sets, by their setKey
}

func newRoster() roster { return roster{map[string]bool{}, map[string]string{}} }

func (r roster) add(name string) {
	if strings.ContainsAny(name, "{[(,") && !r.names[name] {
		r.sets[setKey(name)] = name
	}
	r.names[name] = true
}

// find returns the one state that text names, and whether that is known or in quotes.
func (r roster) find(text string) (name string, found bool) {
	text, _ = unmark(text)
	name, quoted := unquote(text)
	if quoted || r.names[name] {
		return name, true
	}
	if len(r.sets) > 0 && text != "" && !strings.Contains(text, `"`) {
		if set, ok := r.sets[setKey(text)]; ok {
			return set, true
		}
	}
	return name, false
}

// A target is a state in a cell, with the output on the way there if it is "state/output".
type target struct {
	state, output string
	writes        bool
}

// targets appends the states that a cell names.
func (r roster) targets(list []target, cell string) []target {
	if cell == "" || cell == "-" || cell == "'-" {
		return list
	} else if name, found := r.find(cell); found {
		return append(list, target{state: name})
	} else if isNone(cell) {
		return list
	} else if isBare(cell) {
		return append(list, target{state: cell})
	}
	items, _ := members(cell)
	for _, item := range items {
		if name, found := r.find(item); found {
			list = append(list, target{state: name})
		} else if sides := fields(item, "/"); len(sides) == 2 && !isNone(item) {
			name, _ := r.find(sides[0])
			list = append(list, target{name, sides[1], true})
		} else {
			for _, word := range fields(item, " ") {
				if name, found := r.find(word); found || !isNone(word) && name != "" {
					list = append(list, target{state: name})
				}
			}
		}
	}
	return list
}

// knowsAny reports whether a cell names a known state.
func (r roster) knowsAny(cell string) bool {
	return slices.ContainsFunc(r.targets(nil, cell), func(t target) bool { return r.names[t.state] })
}

// knowsAll reports whether a cell names known states, and no others.
func (r roster) knowsAll(cell string) bool {
	list := r.targets(nil, cell)
	return len(list) > 0 && !slices.ContainsFunc(list, func(t target) bool { return !r.names[t.state] })
}
