package regex_test

import (
	"context"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"testing"
	"unicode"

	"pgregory.net/rapid"

	"github.com/dfamin/dfamin"
	"github.com/dfamin/dfamin/regex"
)

// checkPattern returns the pattern of d, once that has read back as d and agreed with package regexp.
func checkPattern(t rapid.TB, input regex.Input, d *dfamin.DFA, texts [][]rune) string {
	t.Helper()
	ctx, o := context.Background(), regex.Options{Input: input}
	p, err := o.Pattern(ctx, d)
	if err != nil {
		t.Fatal(err)
	}
	want, _ := dfamin.Product(ctx, d, d, func(x, _ dfamin.Tag) dfamin.Tag { return min(x*x, dfamin.Accept) }, 0)
	if back, err := o.Compile(ctx, p); !want.Equal(back) {
		t.Fatalf("%#.500q reads back otherwise (%v) than\n%.2000v", p, err, d)
	}
	if again, _ := o.Pattern(ctx, want); again != p {
		t.Fatalf("%#q, and then %#q", p, again)
	}
	judge := regexp.MustCompile(p)
	for _, s := range texts {
		if judge.MatchString(string(s)) != (tagIn(d, input, s) != dfamin.Reject) {
			t.Fatalf("%#q on %q", p, string(s))
		}
	}
	return p
}

func TestPatternOfAnyDFA(t *testing.T) {
	// Each range is one symbol of the drawn DFA. Many end at what needs an escape.
	ends := []rune{0, '\t', '\n', ' ', '-', '.', '0', ':', '[', '\\', ']', '^', '_', 'a', '{', 0x7F, 0xA0, 0xFF, 0x300, 0xD7FF, 0xE000, 0xFFFD, unicode.MaxRune}
	rapid.Check(t, func(t *rapid.T) {
		input := rapid.SampledFrom([]regex.Input{regex.Bytes, regex.Runes}).Draw(t, "input")
		var ranges []dfamin.Range
		var probes []rune
		for i, end := range ends {
			if rapid.IntRange(0, 5).Draw(t, "use") > 0 || input == regex.Bytes && end > 0xFF {
				continue
			}
			r := dfamin.Range{Lo: dfamin.Symbol(end), Hi: dfamin.Symbol(end)}
			if i > 0 && end != 0xE000 && rapid.Bool().Draw(t, "wide") {
				r.Lo = dfamin.Symbol(ends[i-1] + 1)
			}
			ranges = append(ranges, r)
			probes = append(probes, rune(r.Lo))
		}
		var b dfamin.Builder
		n := rapid.IntRange(1, 7).Draw(t, "states")
		for q := range dfamin.State(n) {
			b.SetTag(q, dfamin.Tag(rapid.IntRange(-1, 2).Draw(t, "tag")))
			for _, r := range ranges {
				if to := rapid.IntRange(-1, n-1).Draw(t, "to"); to >= 0 {
					b.AddRange(q, r.Lo, r.Hi, dfamin.State(to))
				}
			}
		}
		d, err := b.DFA()
		if err != nil {
			t.Fatal(err)
		}
		checkPattern(t, input, d, textsUpTo(3, append(probes, 'b')))
	})
}

func TestPatternOfAnyPattern(t *testing.T) {
	texts := textsUpTo(3, letters)
	rapid.Check(t, func(t *rapid.T) {
		p := drawModel(t, 4).text + rapid.OneOf(rapid.Just(""), pattern(2)).Draw(t, "more")
		var written []string
		for _, input := range []regex.Input{regex.UTF8, regex.Runes} {
			d, err := regex.Options{Input: input}.Compile(context.Background(), p)
			if err != nil {
				t.Fatal(err)
			}
			if _, err := (regex.Options{Input: input, MaxStates: 2000}).Pattern(context.Background(), d); errors.Is(err, dfamin.ErrLimit) {
				return
			}
			written = append(written, checkPattern(t, input, d, texts))
		}
		if written[0] != written[1] {
			t.Fatalf("%#q over UTF-8, and %#q over runes", written[0], written[1])
		}
	})
}

func TestPatternsAsPeopleWriteThem(t *testing.T) {
	for _, p := range []string{
		``, `[0-9a-f]{32}`, `\d`, `.`, `(?s:.)*`, `[^/]+`, `\pL`, `\P{Greek}`, `[\pL\pN_]+`, `ab?`, `www\.x`, `[\w.-]+`, `\S{1,64}`, `x{3,}`,
		`(?:cat|dog)s?`, `(?:ab)+`, `(?:ab){2,5}`, `(?:[0-9a-f]{2}:){5}x`, `.*abc`, `a.*bcd`, `.*foo.*`, `[a-vx-z:]`, `[^\na].*`, `\{}]`, `[a-z](?:[a-z-]{0,61}[a-z])?`,
		`[\^a]`, `[^\n\]]`, `é\x00\x{300}`, `[^\s\S]`, `x{0,1000}x{0,500}`, `x{1000}x{200,}`, `(?:\d|[^\PLa])`,
	} {
		if got := checkPattern(t, regex.UTF8, compile(t, p), nil); got != "^"+p+"$" {
			t.Errorf("%#q became %#q", p, got)
		}
	}
}

// In Go 1.24, \pC lacks the code points that are not assigned.
func TestPatternsMeanTheSameToOlderGo(t *testing.T) {
	if p := checkPattern(t, regex.UTF8, compile(t, `[\pL\pM\pN\pP\pS\pZ]`), nil); strings.Contains(p, "C") {
		t.Errorf("%#q names category C, which Go 1.24 reads differently", p)
	}
}

func TestPatternsThatRegexpWouldRefuse(t *testing.T) {
	var prefixes []string // written plainly, these nest 3,000 deep
	word := strings.Join(wordList(500, 3, 'a', 26), "")
	for n := range len(word) {
		prefixes = append(prefixes, word[:n])
	}
	checkPattern(t, regex.UTF8, dfamin.MinimizeWords(slices.Values(prefixes)), [][]rune{[]rune(word[:700]), []rune(word[1:])})
	checkPattern(t, regex.UTF8, dfamin.MinimizeWords(slices.Values(wordList(3000, 6, 'a', 26))), nil)
	for _, p := range []string{`[a-z]{0,20000}`, `(?:[a-z]{600},){2,40}`, `(?:a{30}b){0,90}`, `[ab]{5000,}`} {
		checkPattern(t, regex.UTF8, compile(t, p), nil)
	}
}

func TestPatternErrors(t *testing.T) {
	var remainders dfamin.Builder // of a decimal number, divided by 97
	remainders.SetFinal(0)
	for q := range dfamin.State(97) {
		for digit := range dfamin.State(10) {
			remainders.AddTransition(q, '0'+dfamin.Symbol(digit), (10*q+digit)%97)
		}
	}
	d, _ := remainders.DFA()
	_, err := regex.Options{MaxStates: 50_000}.Pattern(t.Context(), d)
	if !errors.As(err, new(*dfamin.LimitError)) || !strings.Contains(err.Error(), "match with the DFA itself") {
		t.Errorf("remainders mod 97: got error %v, want a LimitError that advises matching with the DFA", err)
	}
	for _, c := range []struct {
		input regex.Input
		on    dfamin.Symbol
		want  string
	}{{regex.UTF8, 0xE9, "valid UTF-8"}, {regex.Bytes, 0x100, "not bytes"}, {regex.Runes, 0xD800, "not runes"}} {
		var b dfamin.Builder
		b.AddTransition(0, c.on, 1)
		b.SetFinal(1)
		d, _ := b.DFA()
		_, err := regex.Options{Input: c.input}.Pattern(t.Context(), d)
		if text := fmt.Sprint(err); !strings.Contains(text, c.want) || !strings.Contains(text, fmt.Sprintf("%#x", c.on)) {
			t.Errorf("symbol %#x: got error %v, want one that names it and says %q", c.on, err, c.want)
		}
	}
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := regex.Pattern(cancelled, d); !errors.Is(err, context.Canceled) {
		t.Errorf("got error %v, want context.Canceled", err)
	}
}

func TestPatternCountsAsDocumented(t *testing.T) {
	low := regex.Options{MaxStates: 10}
	if p, err := low.Pattern(t.Context(), compile(t, `a{20}`)); p != `^a{20}$` {
		t.Errorf("got %#q, error %v", p, err)
	}
	if p, err := low.Pattern(t.Context(), compile(t, `abcdefghij`)); p != `^abcdefghij$` {
		t.Errorf("got %#q, error %v", p, err)
	}
	if _, err := low.Pattern(t.Context(), compile(t, `abcdefghijk`)); !errors.Is(err, dfamin.ErrLimit) {
		t.Errorf("eleven characters: error %v", err)
	}
}

func TestPatternOfASearch(t *testing.T) {
	search := regex.Options{Search: true}
	d, err := search.Compile(t.Context(), `abc`)
	if err != nil {
		t.Fatal(err)
	}
	if p, err := search.Pattern(t.Context(), d); p != `^(?s:.)*abc(?s:.)*$` {
		t.Errorf("got %#q, error %v", p, err)
	}
	oneBadByte := dfamin.MinimizeWords(slices.Values([]string{"\xFF"}))
	if _, err := search.Pattern(t.Context(), oneBadByte); err == nil || !strings.Contains(err.Error(), "not valid UTF-8") {
		t.Errorf("byte 0xFF alone: got error %v, want one about invalid UTF-8", err)
	}
}

// Wherever the context is cancelled, Pattern gives the one text or the context's error.
func TestPatternCanBeCancelledInEveryPhase(t *testing.T) {
	d := compile(t, `.*abc`)
	for looks := int64(0); ; looks++ {
		ctx := &countdown{Context: t.Context()}
		ctx.left.Store(looks)
		p, err := regex.Pattern(ctx, d)
		if p != `^.*abc$` && !errors.Is(err, context.Canceled) {
			t.Fatalf("cancelled after %d looks: got %#q, error %v", looks, p, err)
		}
		if ctx.left.Load() >= 0 {
			return
		}
	}
}

// doubledCharacters returns the choice among n words of two equal characters.
func doubledCharacters(n int) string {
	words := make([]string, n)
	for i := range words {
		words[i] = strings.Repeat(string(rune(0x4E00+i)), 2)
	}
	return "(?:" + strings.Join(words, "|") + ")"
}

func TestPatternOfAWideChoice(t *testing.T) {
	for _, operator := range []string{"", "*"} {
		p := checkPattern(t, regex.UTF8, compile(t, doubledCharacters(2000)+operator), nil)
		if widthOf(p) != 2000 {
			t.Errorf("%#.60q has %d characters, want 2000", p, widthOf(p))
		}
	}
}
