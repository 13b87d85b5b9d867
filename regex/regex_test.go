package regex_test

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"math/rand/v2"
	"os"
	"regexp"
	"regexp/syntax"
	"slices"
	"strings"
	"testing"
	"unicode"
	"unicode/utf8"

	"pgregory.net/rapid"

	"github.com/dfamin/dfamin"
	"github.com/dfamin/dfamin/dfatest"
	"github.com/dfamin/dfamin/internal/long"
	"github.com/dfamin/dfamin/regex"
)

func TestMain(m *testing.M) {
	for name, value := range map[string]string{"rapid.seed": "1", "rapid.checks": long.Pick("150", "400"), "rapid.nofailfile": "true"} {
		if err := flag.Set(name, value); err != nil {
			panic(err)
		}
	}
	os.Exit(m.Run())
}

func compile(t rapid.TB, patterns ...string) *dfamin.DFA {
	t.Helper()
	d, err := regex.Compile(context.Background(), patterns...)
	if err != nil {
		t.Fatal(err)
	}
	return d
}

func tagOf(d *dfamin.DFA, text string) dfamin.Tag {
	q := d.Start()
	for _, b := range []byte(text) {
		q = d.Next(q, dfamin.Symbol(b))
	}
	return d.Tag(q)
}

// judge returns the tag that package regexp gives a text.
func judge(patterns ...string) func(text string) dfamin.Tag {
	var res []*regexp.Regexp
	for _, pattern := range patterns {
		re := regexp.MustCompile(pattern)
		re.Longest()
		res = append(res, re)
	}
	return func(text string) dfamin.Tag {
		for i, re := range res {
			if at := re.FindStringIndex(text); at != nil && at[1]-at[0] == len(text) && utf8.ValidString(text) {
				return dfamin.Tag(i + 1)
			}
		}
		return dfamin.Reject
	}
}

// pattern generates patterns over the runes of the texts in TestAgreesWithRegexp.
func pattern(depth int) *rapid.Generator[string] {
	atom := rapid.SampledFrom([]string{
		`a`, `\b`, `$`, `^`, `\B`, `.`, `k`, `é`, `\n`, ` `, `\A`, `\z`, `(?m:^)`, `(?m:$)`, `(?:)`, `\w`, `\W`, `\s`,
		`[^a]`, `[a-k]`, `[é-世]`, `\p{Han}`, `\P{Greek}`, `[[:upper:]]`, `😀`, `\x{FFFD}`, `[^\x00-\x{10FFFF}]`,
	})
	if depth == 0 {
		return atom
	}
	forms := rapid.SampledFrom([]string{
		`%s%s`, `(?:%s|%s)`, `(%s)*%s`, `%s(?:%s)+?`, `(?:%s)?%s`, `(?:%s){2}%s`, `%s(?:%s){0,2}`, `(?:%s%s){1,}`,
		`(?:%s){2,}%s`, `(?:(?:%s){2,3})*%s`, `%s(?:%s)*`, `(?:%s)*(?:%s)*a`,
		`(?i:%s)%s`, `(?s:%s%s)`, `(?m:%s%s)`, `(?U:%s%s)`,
	})
	part := rapid.OneOf(pattern(depth-1), atom)
	return rapid.Custom(func(t *rapid.T) string {
		return fmt.Sprintf(forms.Draw(t, "form"), part.Draw(t, "left"), part.Draw(t, "right"))
	})
}

func TestAgreesWithRegexp(t *testing.T) {
	// U+212A, the Kelvin sign, folds to k but is no word character.
	pieces := []string{"a", "k", "K", "\u212A", "é", "É", "世", "😀", " ", "\n", "\uFFFD"}
	texts := []string{""}
	for i := 0; utf8.RuneCountInString(texts[i]) < 3; i++ {
		for _, piece := range pieces {
			texts = append(texts, texts[i]+piece)
		}
	}
	longer := rapid.SliceOfN(rapid.SampledFrom(pieces), 4, 8)
	rapid.Check(t, func(t *rapid.T) {
		patterns := rapid.SliceOfN(pattern(3), 1, 3).Draw(t, "patterns")
		d, want := compile(t, patterns...), judge(patterns...)
		check := func(text string) {
			if got := tagOf(d, text); got != want(text) {
				t.Fatalf("%q on %q: tag %d, want %d", patterns, text, got, want(text))
			}
		}
		if !d.Equal(dfamin.Minimize(d)) {
			t.Fatalf("%q: not minimal and canonical", patterns)
		}
		for _, text := range texts {
			check(text)
		}
		for range 20 {
			check(strings.Join(longer.Draw(t, "text"), ""))
		}
	})
}

func TestEveryRune(t *testing.T) {
	d := compile(t, `(?i)ǆ`, `\p{Lu}`, `[\pL\pN_]`, `.`)
	for r := range rune(unicode.MaxRune + 1) {
		want := dfamin.Tag(4)
		switch {
		case !utf8.ValidRune(r):
			continue
		case r == '\n':
			want = dfamin.Reject
		case r == 'Ǆ' || r == 'ǅ' || r == 'ǆ':
			want = 1
		case unicode.IsUpper(r):
			want = 2
		case unicode.IsLetter(r) || unicode.IsNumber(r) || r == '_':
			want = 3
		}
		if got := tagOf(d, string(r)); got != want {
			t.Fatalf("%U: tag %d, want %d", r, got, want)
		}
	}
}

// The DFA of (?s).* accepts just valid UTF-8. The bytes are those on either side
// of each boundary in the encoding.
func TestInvalidUTF8IsRejected(t *testing.T) {
	d := compile(t, `(?s).*`)
	if d.NumStates() != 8 {
		t.Errorf("%d states, want the 8 of the UTF-8 automaton", d.NumStates())
	}
	texts := []string{""}
	for i := 0; len(texts[i]) < 4; i++ {
		for _, b := range []byte("\x00\x7f\x80\x8f\x90\x9f\xa0\xbf\xc0\xc1\xc2\xdf\xe0\xe1\xed\xef\xf0\xf1\xf4\xf5\xff") {
			text := texts[i] + string([]byte{b})
			if got := d.AcceptsBytes([]byte(text)); got != utf8.ValidString(text) {
				t.Fatalf("%q: accepted is %v", text, got)
			}
			texts = append(texts, text)
		}
	}
	if d := compile(t, `\x{D800}`); !d.Equal(new(dfamin.DFA)) {
		t.Errorf("a surrogate matches something:\n%v", d)
	}
}

// lexer has a hundred rules, with Unicode identifiers among them.
func lexer() []string {
	var rules []string
	for _, word := range strings.Fields(`add all alter and as asc begin between by case check column commit create
		cross default delete desc distinct drop else end exists foreign from full group having in index inner insert
		into is join key left like limit not null on or order outer primary right rollback select set table then union
		unique update values view when where with`) {
		rules = append(rules, "(?i)"+word)
	}
	for _, op := range strings.Fields(`+ - * / % = == != <> < <= > >= << >> & && | || ^ ~ ! ( ) [ ] { } , ; . : ::`) {
		rules = append(rules, regexp.QuoteMeta(op))
	}
	return append(rules, `[\pL_][\pL\pN_]*`, `0[xX][[:xdigit:]]+`, `\d+(\.\d*)?([eE][-+]?\d+)?`,
		`'([^']|'')*'`, `"([^"\\]|\\.)*"`, `--.*|/\*([^*]|\*+[^*/])*\*+/`, `\s+`)
}

func TestLexer(t *testing.T) {
	rules := lexer()
	if len(rules) != 100 {
		t.Fatalf("%d rules", len(rules))
	}
	d, want := compile(t, rules...), judge(rules...)
	for _, text := range []string{"select", "ſelect", "selects", "Größe", "<=", "0x1F", "1.5e-3", "'it''s'", `"a\"b"`, "/* é */", "/* */ */", "\t", "", "1a"} {
		if got := tagOf(d, text); got != want(text) {
			t.Errorf("%q: tag %d, want %d", text, got, want(text))
		}
	}
	if err := dfatest.Verify(d, d); err != nil {
		t.Error(err)
	}
}

// wordList returns n random words of the given length, from count runes.
func wordList(n, length int, first rune, count int32) []string {
	rng := rand.New(rand.NewPCG(1, 2))
	words := make([]string, n)
	for i := range words {
		for range length {
			words[i] += string(first + rng.Int32N(count))
		}
	}
	return words
}

// Each state of a filter holds the start of every keyword, which must not count
// against the limit once for each transition.
func TestKeywordFilter(t *testing.T) {
	words := wordList(1000, 8, 'a', 26)
	d := compile(t, `(?s:.*)(?:`+strings.Join(words, "|")+`)(?s:.*)`)
	for _, w := range words {
		if !d.AcceptsBytes([]byte("é "+w+"!")) || d.AcceptsBytes([]byte("é "+w[:7]+"!")) {
			t.Fatalf("wrong on %q", w)
		}
	}
}

func TestWordsOverThousandsOfRunes(t *testing.T) {
	words := wordList(1000, 3, 0x4E00, 20_000)
	if !compile(t, strings.Join(words, "|")).Equal(dfamin.Minimize(dfamin.FromWords(slices.Values(words)))) {
		t.Error("the alternation differs from the trie")
	}
}

func TestNoPatterns(t *testing.T) {
	if d := compile(t); !d.Equal(new(dfamin.DFA)) {
		t.Errorf("got\n%v\nwant the empty language", d)
	}
}

func TestBadPatternIsNamed(t *testing.T) {
	for _, bad := range []string{`a(b`, `x{2,1}`, `\p{Klingon}`, `(?=a`, `(a)\1`, "\xff"} {
		_, err := regex.Compile(t.Context(), `fine`, bad)
		var cause *syntax.Error
		if !errors.As(err, &cause) || !strings.Contains(err.Error(), fmt.Sprintf("patterns[1] %#q", bad)) {
			t.Errorf("%q: error %v", bad, err)
		}
	}
}

func TestLimit(t *testing.T) {
	type limitTest struct {
		limit    int
		patterns []string
		culprit  string
	}
	tests := []limitTest{
		{1000, []string{`[ab]*a[ab]{40}`}, "pattern `[ab]*a[ab]{40}`"},
		{700, []string{`c{1,680}`, `[ab]*a[ab]{40}`}, "patterns[1]"},
		{1000, []string{`a`, `[ab]*a[ab]{40}`}, "patterns[1]"},
		{1000, []string{`\pL{5}`}, "pattern `\\pL{5}`"}, // few states until it is encoded
		{1000, []string{`(a{99})*`, `(a{100})*`}, "the 2 patterns together"},
		{10, []string{strings.Repeat("a", 500)}, "aaa`…: dfamin: limit exceeded: "},
		{0, []string{`a`, `(a{100000}){100000}`}, "patterns[1]"},
		{0, []string{`(a{1000}b){1000000000000000000000000}`}, "writing out the counts"},
		{0, []string{`((((a{999}b){999}c){999}d){999}e){0,999}`}, "writing out the counts"},
		{0, []string{`(a{2000}){0,2000}`}, "writing out the counts"},
		{0, []string{`(ab|cd|ef|gh|ij){500000}`}, "writing out the counts"},
		{0, []string{`[^a]{0,140000}`}, "the DFA over bytes needs more than"},
	}
	if long.Run {
		tests = append(tests, []limitTest{
			{0, []string{`[ab]*a[ab]{40}`}, "pattern `[ab]*a[ab]{40}`"},
			{70_000, []string{`c{1,68000}`, `[ab]*a[ab]{40}`}, "patterns[1]"},
			{200_000, []string{`x[ab]*a[ab]{16}_and_a_long_tail_of_text`, `y[ab]*a[ab]{30}`}, "patterns[1]"},
		}...)
	}
	for _, test := range tests {
		_, err := regex.Options{MaxStates: test.limit}.Compile(t.Context(), test.patterns...)
		var limit *dfamin.LimitError
		if !errors.Is(err, dfamin.ErrLimit) || !errors.As(err, &limit) || !strings.Contains(err.Error(), test.culprit) || !strings.Contains(err.Error(), "Options.MaxStates") {
			t.Errorf("%q: error %v", test.patterns, err)
		}
	}
}

func TestCancellation(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := regex.Compile(ctx, `a*`); !errors.Is(err, context.Canceled) {
		t.Errorf("got error %v, want context.Canceled", err)
	}
}

func BenchmarkCompile(b *testing.B) {
	for _, test := range []struct {
		name     string
		patterns []string
		want     error
	}{
		{"identifier", []string{`[\pL\pN_]+`}, nil},
		{"lexer", lexer(), nil},
		{"filter", []string{`(?s:.*)(?:` + strings.Join(wordList(1000, 8, 'a', 26), "|") + `)`}, nil},
		{"cjk-words", []string{strings.Join(wordList(4000, 3, 0x4E00, 20_000), "|")}, nil},
		{"many", wordList(100_000, 8, 'a', 26), nil},
		{"long-ascii", []string{`^[a-z]{1,100000}$`}, nil},
		{"long-text", []string{`.{0,65535}`}, nil},
		{"absurd", []string{`(a{100000}){100000}`}, dfamin.ErrLimit},
		{"exploding-in-list", append(lexer(), `[ab]*a[ab]{40}`), dfamin.ErrLimit},
		{"exploding-together", slices.Repeat([]string{`[ab]*a[ab]{16}x`, `[ab]*b[ab]{15}(a{7})*y`}, 20), dfamin.ErrLimit},
		{"exploding", []string{`[ab]*a[ab]{40}`}, dfamin.ErrLimit},
		{"exploding-unicode", []string{`.*\pL.{40}`}, dfamin.ErrLimit},
	} {
		b.Run(test.name, func(b *testing.B) {
			for b.Loop() {
				if _, err := regex.Compile(b.Context(), test.patterns...); !errors.Is(err, test.want) {
					b.Fatal(err)
				}
			}
		})
	}
}
