package label

import (
	"slices"
	"strings"
	"testing"
	"unicode/utf8"
)

func names(s *Set) (names []string) {
	for it := range s.Items() {
		names = append(names, it.Name)
	}
	return names
}

// sets has labels, each with its members between "·", and with "?" first if that is a guess.
var sets = map[string]string{
	"a, x-z,\n9-11": "a·x·y·z·9·10·11",
	"0x7F-0x81":     "0x7F·0x80·0x81",
	`"a|b", "[0]"`:  "a|b·[0]",
	"z-a, re-do":    "z-a·re-do",
	"0-999":         "0-999",
	"f(x)":          "f(x)",
	"a.b":           "a.b",
	"...":           "...",

	"0|1":                "?0·1",
	"go | stop":          "?go·stop",
	"a-c|[xy]|_":         "?a·b·c·x·y·_",
	"(a|b)":              "?a·b",
	"{a, b}":             "?a·b",
	"{ a }":              "?a",
	"{0-2,x}":            "?0·1·2·x",
	"[a, b]":             "?a·b",
	"[0,1]":              "?0·1",
	"[+, -]":             "?+·-",
	"['a', 'bc']":        "?a·bc",
	"['a']":              "?a",
	"[0-2]":              "?0·1·2",
	"[a-bA-B_]":          "?a·b·A·B·_",
	"a-bA-B_":            "?a·b·A·B·_",
	"[+-]":               "?+·-",
	`[a\-c\]]`:           "?a·-·c·]",
	"[.,;]":              "?.·,·;",
	"[ \\t\n]":           "? ·\t·\n",
	"[a-b], [0-1]":       "?a·b·0·1",
	`\d`:                 "?0·1·2·3·4·5·6·7·8·9",
	`[\s_]`:              "?\t·\n·\v·\f·\r· ·_",
	"'a'..'c', ',', '''": "?a·b·c·,·'",
	"'|'|'x'":            "?|·x",
	"a..c":               "?a·b·c",
	"a – c":              "?a·b·c",
	"9..11":              "?9·10·11",
	`\u0020-\x22`:        `? ·!·"`,
	`\U0001F600`:         "?😀",
	`\ud7ff-\ud800`:      "?\ud7ff·\\uD800",

	"|":          "|",
	"||":         "||",
	"a||b":       "a||b",
	"a|":         "a|",
	"|a":         "|a",
	"a, |, b":    "a·|·b",
	"[":          "[",
	"[]":         "[]",
	"[, ]":       "[·]",
	"[, -, |, ]": "[·-·|·]",
	"{,}":        "{·}",
	"{, a, }":    "{·a·}",
	"{a}, {b}":   "{a}·{b}",
	"[else]":     "[else]",
	"[9-0]":      "[9-0]",
	"', a, '":    "'·a·'",
	`\`:          `\`,
	",":          ",",
	" ":          " ",
}

func TestParse(t *testing.T) {
	for text, want := range sets {
		s := Parse(text)
		got := strings.Join(names(s), "·")
		if s.Guessed {
			got = "?" + got
		}
		if got != want || s.Negated {
			t.Errorf("%q is %q, negated %v; want %q", text, got, s.Negated, want)
		}
	}
	for _, text := range []string{"[^a]", "a, [^0-9]", "[^a, b]"} {
		if !Parse(text).Negated {
			t.Errorf("%q is not negated", text)
		}
	}
}

func TestLookalikes(t *testing.T) {
	for name, want := range map[string]bool{
		"λ": true, "Λ": true, "ɛ": true, "ϵ": true, "𝜀": true, "eps": true, "EPSILON": true, `$\varepsilon$`: true, "@0@": true,
		"e": false, "E": false, "$": false, "": false, "steps": false, "α": false,
	} {
		if LooksLikeEpsilon(name) != want {
			t.Errorf("%q looks like epsilon: %v", name, !want)
		}
	}
	for name, want := range map[string]bool{
		"a+b": true, "a b c": true, "0 or 1": true, "[0-9]+": true, "Σ": true, `Σ \ {a}`: true, "other": true,
		"...": true, "not a": true, "a-z A-Z": true,
		"a": false, "+": false, "++": false, "log in": false, "f(x)": false, "another": false,
	} {
		if LooksLikeSet(name) != want {
			t.Errorf("%q looks like a set: %v", name, !want)
		}
	}
}

// FuzzParse checks that a label is read as SplitList reads it, or else is called a guess.
func FuzzParse(f *testing.F) {
	for text := range sets {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		if !utf8.ValidString(text) || strings.Contains(text, "\r") || text != strings.TrimSpace(text) {
			return
		}
		s := Parse(text)
		n := 0
		for it := range s.Items() {
			if n++; n > 1000 {
				return
			} else if !utf8.ValidString(it.Name) {
				t.Fatalf("%q has the member %q", text, it.Name)
			}
		}
		var plain []string
		for it := range SplitList(text).Items() {
			plain = append(plain, it.Name)
		}
		if got := names(s); !s.Guessed && !slices.Equal(got, plain) {
			t.Fatalf("%q is %q with no guess, and as a list it is %q", text, got, plain)
		}
	})
}
