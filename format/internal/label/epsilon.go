package label

import (
	"regexp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

// IsEpsilon reports whether name is how some tool spells the empty word.
func IsEpsilon(name string) bool {
	switch name {
	case "<eps>", "<epsilon>", "@0@", "@_EPSILON_SYMBOL_@", "ε":
		return true
	}
	return false
}

// LooksLikeEpsilon reports whether name is how a tool or a person may spell the empty
// word: a letter that resembles ε or λ, or its name, perhaps as in TeX or in a
// heading such as "ε-moves". Such a name may just as well be a symbol.
func LooksLikeEpsilon(name string) bool {
	if c, ok := Character(name); ok {
		return strings.ContainsRune("εϵɛƐԑєЄ∈∊ℇℰ𝜀𝜖𝛆𝛜𝜺𝝐λΛ𝜆𝛌𝝀", c)
	}
	switch strings.ToLower(strings.Trim(name, `<>()$\&;`)) {
	case "eps", "epsilon", "varepsilon", "lambda":
		return true
	}
	return IsEpsilon(name) || epsilonHeading.MatchString(name)
}

var epsilonHeading = regexp.MustCompile(`(?i)^(ε|ϵ|ɛ|λ|eps|epsilon|lambda)[ _-]?(moves?|transitions?|\((ε|λ|eps|epsilon|lambda|empty)\))$`)

// StandsInForEpsilon reports whether name is what people type who have no key for ε. It
// is far more often a symbol than a name that LooksLikeEpsilon is.
func StandsInForEpsilon(name string) bool {
	if c, ok := Character(name); ok {
		return strings.ContainsRune("eEL$&_^~#-€£", c)
	}
	return slices.ContainsFunc([]string{"empty", "null", "none", "nil"}, func(word string) bool { return strings.EqualFold(name, word) })
}

// Character returns the character that a name consists of, if it is just one.
func Character(name string) (rune, bool) {
	c, size := utf8.DecodeRuneInString(name)
	return c, size > 0 && size == len(name)
}

// phonetic is the block of the phonetic alphabet, which has the letter ɛ.
var phonetic = &unicode.RangeTable{R16: []unicode.Range16{{Lo: 0x250, Hi: 0x2AF, Stride: 1}}}

// A Company says what other names of its own script a name is found with, which is
// the evidence for whether it is a letter or the empty word.
type Company int

// The kinds of company, from none to the most telling.
const (
	Alone     Company = iota
	Variables         // the letters that a textbook would pick for symbols: α to δ, or their names
	Writing           // other letters, as in the words of a language
)

// CompanyOf returns the company that a name like epsilon has among some labels.
func CompanyOf(name string, labels []Label) Company {
	c, single := Character(name)
	scripts := []*unicode.RangeTable{unicode.Greek, unicode.Cyrillic, phonetic}
	script := slices.IndexFunc(scripts, func(s *unicode.RangeTable) bool { return unicode.Is(s, c) })
	company := Alone
	for _, other := range Sides(labels...) {
		switch letter, ok := Character(other); {
		case !single && slices.Contains([]string{"alpha", "beta", "gamma"}, other):
			company = Variables
		case !ok || script < 0 || !unicode.Is(scripts[script], letter) || LooksLikeEpsilon(other) || other == "Σ":
		case 'α' <= letter && letter <= 'δ':
			company = Variables
		default:
			return Writing
		}
	}
	return company
}
