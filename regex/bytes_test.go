package regex_test

import (
	"errors"
	"math/rand/v2"
	"regexp"
	"regexp/syntax"
	"strings"
	"testing"

	"github.com/dfamin/dfamin"
	"github.com/dfamin/dfamin/regex"
)

func TestCompileBytes(t *testing.T) {
	for _, test := range []struct {
		pattern string
		yes, no []string
	}{
		{`\xFF\xD8.{2}`, []string{"\xff\xd8\x00\xfe", "\xff\xd8é"}, []string{"ÿØab", "\xff\xd8\na"}},
		{`é\351\x{E9}`, []string{"\xe9\xe9\xe9"}, []string{"ééé"}},
		{`[^\x00]\W\D`, []string{"\x80\xe9\xff"}, []string{"\x00\xe9\xff", "é\xe9\xff"}},
		{`\pL`, []string{"a", "\xe9"}, []string{"\xd7", "é"}},
		{`a\b.`, []string{"a\xe9"}, []string{"ab"}},
		{`(?i)k\xE0`, []string{"k\xe0", "K\xe0"}, []string{"k\xc0", "\u212a\xe0"}},
		{`(?i)[a\xE0-\xEF]`, []string{"A", "\xe5"}, []string{"\xc5"}},
		{`(?i)[^a\xE0]`, []string{"\xc0", "b"}, []string{"A", "\xe0"}},
		{`(?i)[\x7B-\xFF]`, []string{"\xff"}, []string{"k", "S"}},
		{`(?i)\Qaé\E+`, []string{"A\xe9\xe9"}, []string{"a\xc9", "a\xe9a\xe9"}},
		{`(?i:\x61(?-i)\x61)\x61((?i)\x61)\x61`, []string{"AaaAa"}, []string{"aAaaa", "aaAaa", "aaaaA"}},
		{`(?i)(?-i:\x61)\x61|\x62`, []string{"aA", "B"}, []string{"Aa"}},
		{`(?i)\p{Han}|a`, []string{"A"}, []string{"", "\x00"}},
		{`[Éé]{2000}`, []string{strings.Repeat("\xc9\xe9", 1000)}, []string{"\xc9"}},
	} {
		d, err := regex.Options{Input: regex.Bytes}.Compile(t.Context(), test.pattern)
		if err != nil {
			t.Fatal(err)
		}
		for i, text := range append(test.yes, test.no...) {
			if want := i < len(test.yes); d.AcceptsBytes([]byte(text)) != want {
				t.Errorf("%#q on %q: accepted is not %v", test.pattern, text, want)
			}
		}
	}
	d, err := regex.Options{Input: regex.Bytes}.Compile(t.Context(), `(?s).*`)
	if err != nil || d.NumStates() != 1 || d.NumTransitions() != 256 {
		t.Errorf("(?s).* gives\n%v\nand error %v", d, err)
	}
}

func TestCompileBytesRefusesWhatIsNoByte(t *testing.T) {
	for pattern, quote := range map[string]string{
		`a世`: `世`, `\x{100}`: `\x{100}`, `[^a-\x{FFFF}]`: `\x{FFFF}`, `\400`: `\400`, `\Qa€`: `€`, "a\xff": "\xff",
		`(?i)é[a-z]{5000}(`: `(?i)é[a-z]{5000}(`, `(?i)é[z-a]`: `z-a`,
	} {
		_, err := regex.Options{Input: regex.Bytes}.Compile(t.Context(), pattern)
		var cause *syntax.Error
		if !errors.As(err, &cause) || cause.Expr != quote {
			t.Errorf("%#q: error %v, want one about %#q", pattern, err, quote)
		}
	}
}

// Package regexp is the judge, on the input read as Latin-1. Neither ÷ nor ß has another
// case there.
func TestCompileBytesAgreesWithRegexp(t *testing.T) {
	texts := []string{""}
	for i := 0; len([]rune(texts[i])) < 2; i++ {
		for _, r := range "aAb2{]-\n÷ß" {
			texts = append(texts, texts[i]+string(r))
		}
	}
	scraps := append([]string{`(?i)`, `(?i)`, `.`, `\x61`, `\xF7`, `ß`, `[^a]`, `[A-÷]`, `\W`, `\b`}, scraps...)
	rng := rand.New(rand.NewPCG(3, 4))
	for range 10_000 {
		pattern := ""
		for range 1 + rng.IntN(6) {
			pattern += scraps[rng.IntN(len(scraps))]
		}
		if _, err := regexp.Compile(pattern); err != nil {
			continue
		}
		d, err := regex.Options{Input: regex.Bytes}.Compile(t.Context(), pattern)
		if err != nil {
			t.Fatal(err)
		}
		want := judge(pattern)
		for _, text := range texts {
			var word []dfamin.Symbol
			for _, r := range text {
				word = append(word, dfamin.Symbol(r))
			}
			if d.Accepts(word) != (want(text) != dfamin.Reject) {
				t.Fatalf("%#q on %q: accepted is %v", pattern, text, d.Accepts(word))
			}
		}
	}
}
