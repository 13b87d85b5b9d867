package label

import (
	"fmt"
	"iter"
	"regexp"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf16"
)

// This file reads a set of symbols as people and their scripts write one. The grammar
// takes in that of list.go:
//
//	set   = "{" terms "}" | "[" terms "]" | "(" terms ")" | terms
//	terms = term { ( "," | "|" | line break ) term }
//	term  = class | char dash char | number dash number | char | name
//	class = "[" { char | char "-" char } "]" | "\d" | "\w" | "\s" | runs joined as in a-zA-Z
//	char  = a character or an escape such as \t or \u0020, perhaps between ' and '
//	dash  = "-" | ".." | "..." | "–" | "…"
//
// Punctuation that has nothing to join or enclose is a symbol like any other.

// A Set is what a label stands for.
type Set struct {
	Guessed bool // it uses more than the notation of SplitList
	Negated bool // it has a class such as [^a], which means nothing without an alphabet
	terms   []term
}

// A term is one item, or else a run of characters.
type term struct {
	Item
	low, high rune
}

// Items yields the members of the set, with its runs expanded.
func (s *Set) Items() iter.Seq[Item] {
	return func(yield func(Item) bool) {
		for _, t := range s.terms {
			items := []Item{t.Item}
			if run := expandRun(t.Name); run != nil && !t.Quoted {
				items = run
			} else if t.Item == (Item{}) {
				items = nil
				for c := t.low; c <= t.high; c++ {
					if !yield(Item{CharacterName(c), true}) {
						return
					}
				}
			}
			for _, it := range items {
				if !yield(it) {
					return
				}
			}
		}
	}
}

// Widest returns the number of characters in the longest run of them.
func (s *Set) Widest() (size int) {
	for _, t := range s.terms {
		size = max(size, int(t.high-t.low)+1)
	}
	return size
}

// CharacterName returns the name of a code point. Half of a UTF-16 pair is no text,
// so it goes by its escape.
func CharacterName(c rune) string {
	if utf16.IsSurrogate(c) {
		return fmt.Sprintf(`\u%04X`, c)
	}
	return string(c)
}

const (
	escape = `\\(?:u[[:xdigit:]]{4}|U[[:xdigit:]]{8}|x[[:xdigit:]]{2}|[^[:alnum:]]|[0abfnrtv])`
	char   = `'(?:` + escape + `|.)'|` + escape + `|[^\s,]`
	dash   = `[ \t]*(?:\.\.\.?|[-–…])[ \t]*`
	end    = `[ \t]*([,|\r\n]|$)`
)

var (
	charTerm    = regexp.MustCompile(`^(` + char + `)` + end)
	runTerm     = regexp.MustCompile(`^(` + char + `)(` + dash + `)(` + char + `)` + end)
	numbersTerm = regexp.MustCompile(`^(\d+|0x[[:xdigit:]]{2})` + dash + `(\d+|0x[[:xdigit:]]{2})` + end)
	classTerm   = regexp.MustCompile(`^(\[(?:\\[^\[]|[^\[\]\\])+\]|\\[dws])` + end)
	runsTerm    = regexp.MustCompile(`^((?:[a-z]-[a-z]|[A-Z]-[A-Z]|\d-\d){2,}_?)` + end)
	nameTerm    = regexp.MustCompile(`^'([^',\n]+)'` + end)
	classMember = regexp.MustCompile(`(?s)\\[dws]|(` + escape + `|.)(?:-(` + escape + `|.))?`)
)

// shorthands are the classes of regular expressions that have a name.
var shorthands = map[string][]term{
	`\d`: {{low: '0', high: '9'}},
	`\w`: {{low: '0', high: '9'}, {low: 'A', high: 'Z'}, {low: '_', high: '_'}, {low: 'a', high: 'z'}},
	`\s`: {{low: '\t', high: '\r'}, {low: ' ', high: ' '}},
}

// Parse returns the set that a label stands for, in linear time.
func Parse(text string) *Set {
	if strings.Trim(text, ",\r\n \t") == "" || !strings.ContainsAny(text, "\",|\r\n[{'\\.-–…") {
		return SplitList(text)
	}
	s := new(Set)
	text, s.Guessed = unwrap(strings.TrimSpace(text))
	for text != "" {
		var separator string
		if text = strings.TrimLeft(text, " \t\r\n"); !s.notation(&text, &separator) {
			s.name(&text, &separator)
		}
		s.Guessed = s.Guessed || separator == "|"
	}
	return s
}

// unwrap removes the brackets around a list. Square ones with no list inside are a class,
// and round ones around commas may be a tuple.
func unwrap(text string) (string, bool) {
	if len(text) < 3 {
		return text, false
	}
	brackets, inner := text[:1]+text[len(text)-1:], strings.TrimSpace(text[1:len(text)-1])
	nested := strings.ContainsAny(inner, brackets) && !strings.Contains(inner, "'")
	if inner == "" || nested || strings.HasPrefix(inner, ",") || strings.HasSuffix(inner, ",") || strings.HasPrefix(inner, "^") {
		return text, false
	}
	switch {
	case brackets == "{}",
		brackets == "[]" && (isList(inner) || nameTerm.MatchString(inner)),
		brackets == "()" && strings.Contains(inner, "|") && !strings.Contains(inner, ","):
		return inner, true
	}
	return text, false
}

// isList tells "a, b" and "0,1" from the inside of a class that has a comma, as ".,;" has.
func isList(text string) bool {
	before, after, found := strings.Cut(text, ",")
	last := strings.TrimRightFunc(before, func(c rune) bool { return unicode.IsLetter(c) || unicode.IsDigit(c) || c == '\'' })
	next := strings.TrimLeftFunc(after, func(c rune) bool { return unicode.IsLetter(c) || unicode.IsDigit(c) || c == ' ' || c == '\'' })
	return found && next != after && (last != before || after[0] == ' ')
}

// notation takes a term that is more than a name from the front of a text, if it has one.
func (s *Set) notation(text, separator *string) bool {
	var m []string
	match := func(re *regexp.Regexp) bool {
		m = re.FindStringSubmatch(*text)
		return m != nil && (m[len(m)-1] != "|" || joins((*text)[len(m[0]):]))
	}
	switch {
	case match(classTerm) && s.class(m[1]), match(runsTerm) && s.class(m[1]):
		s.Guessed = true
	case match(numbersTerm) && expandRun(m[1]+"-"+m[2]) != nil:
		s.terms = append(s.terms, term{Item: Item{Name: m[1] + "-" + m[2]}})
		s.Guessed = s.Guessed || !strings.HasPrefix(m[0], m[1]+"-"+m[2])
	case match(runTerm) && Unescape(m[1]) < Unescape(m[3]):
		s.terms = append(s.terms, term{low: Unescape(m[1]), high: Unescape(m[3])})
		s.Guessed = s.Guessed || expandRun(m[1]+m[2]+m[3]) == nil
	case match(charTerm) && strings.ContainsAny(m[1][:1], `'\`) && len(m[1]) > 1:
		s.terms, s.Guessed = append(s.terms, term{low: Unescape(m[1]), high: Unescape(m[1])}), true
	case match(nameTerm):
		s.terms, s.Guessed = append(s.terms, term{Item: Item{m[1], true}}), true
	default:
		return false
	}
	*text, *separator = (*text)[len(m[0]):], m[len(m)-1]
	return true
}

// name takes a name from the front of a text. A bar ends it only if it joins two terms.
func (s *Set) name(text, separator *string) {
	it, rest, found := Cut(*text, ",|\r\n")
	if found {
		*separator = (*text)[len(*text)-len(rest)-1:][:1]
	}
	if *separator == "|" && (it == (Item{}) || !joins(rest)) {
		it, rest, _ = Cut(*text, ",\r\n")
		*separator = ""
	}
	if *text = rest; it != (Item{}) {
		s.terms = append(s.terms, term{Item: it})
	}
}

// joins reports whether a term follows a bar, given the text after it.
func joins(rest string) bool {
	rest = strings.TrimLeft(rest, " \t\r\n")
	return rest != "" && rest[0] != '|' && rest[0] != ','
}

// class adds the members of a class such as [a-z_]. It declines what is more likely a
// word in brackets, as a letter repeats, or two brackets in a list.
func (s *Set) class(text string) bool {
	inner, bracketed := strings.CutPrefix(text, "[")
	if bracketed {
		inner = inner[:len(inner)-1]
	}
	if trimmed := strings.TrimSpace(inner); strings.HasPrefix(trimmed, ",") && strings.HasSuffix(trimmed, ",") {
		return false
	}
	if len(inner) > 1 && inner[0] == '^' {
		s.Negated = true
		return true
	}
	var terms []term
	seen := map[string]bool{}
	for _, m := range classMember.FindAllStringSubmatch(inner, -1) {
		switch {
		case seen[m[0]] && m[0] != " " && m[0] != "|":
			return false
		case m[1] == "":
			terms = append(terms, shorthands[m[0]]...)
		case m[2] == "":
			terms = append(terms, term{low: Unescape(m[1]), high: Unescape(m[1])})
		case Unescape(m[1]) <= Unescape(m[2]):
			terms = append(terms, term{low: Unescape(m[1]), high: Unescape(m[2])})
		default:
			return false
		}
		seen[m[0]] = true
	}
	s.terms = append(s.terms, terms...)
	return true
}

// Unescape returns the character of a char of the grammar: a, 'a', \t or \u0061.
func Unescape(text string) rune {
	if len(text) > 2 && text[0] == '\'' {
		text = text[1 : len(text)-1]
	}
	if len(text) > 1 && text[0] == '\\' {
		text = text[1:]
		if n, err := strconv.ParseUint(text[1:], 16, 32); err == nil {
			return rune(min(n, unicode.MaxRune))
		}
		if i := strings.Index("0abfnrtv", text); i >= 0 {
			return rune("\x00\a\b\f\n\r\t\v"[i])
		}
	}
	c, _ := Character(text)
	return c
}

// setLike matches names that a person may have meant as several symbols.
var setLike = regexp.MustCompile(`^(?:\S(?:\s*[+;∪/，、；]\s*\S|\s+(?:or\s+)?\S)+|.*[\])][*+?]|.*\[.-.\].*|.*\[:\w+:\].*|\\p\{.+\}|.+(?:->|→).+|(?:Σ|∑)(?:\s*[-−\\∖].*)?|\\[DWS]|\.\.\.|…|(?:not |[¬≠]).+|.-.(?: .(?:-.)?)+|(?i:other|otherwise|else|any))$`)

// LooksLikeSet reports whether a name seems to describe symbols in a way that Parse does
// not know or that needs an alphabet, such as "a+b", "[0-9]*" or "other".
func LooksLikeSet(name string) bool { return len(name) > 1 && setLike.MatchString(name) }
