package regex_test

import (
	"context"
	"errors"
	"fmt"
	"regexp"
	"regexp/syntax"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"pgregory.net/rapid"

	"github.com/dfamin/dfamin"
	"github.com/dfamin/dfamin/internal/work"
	"github.com/dfamin/dfamin/regex"
)

// A model is a pattern together with a backtracking matcher for it. That tries each way to match
// from a place, and gives the end of each to then.
type model struct {
	text  string
	match func(s []rune, at int, then func(end int) bool) bool
}

var letters = []rune("ab\né")

func oneOf(text, runes string) model {
	return model{text, func(s []rune, at int, then func(int) bool) bool {
		return at < len(s) && strings.ContainsRune(runes, s[at]) && then(at+1)
	}}
}

func where(text string, holds func(s []rune, at int) bool) model {
	return model{text, func(s []rune, at int, then func(int) bool) bool { return holds(s, at) && then(at) }}
}

func isWord(s []rune, at int) bool { return 0 <= at && at < len(s) && syntax.IsWordChar(s[at]) }

var atoms = []model{
	oneOf(`a`, "a"), oneOf(`b`, "b"), oneOf(`é`, "é"), oneOf(`.`, "abé"), oneOf(`[^a]`, "b\né"), oneOf(`(?s:.)`, "ab\né"),
	oneOf(`a`, "a").timesOptional(longRow), oneOf(`b`, "b").times(0, 2),
	where(``, func([]rune, int) bool { return true }),
	where(`^`, func(_ []rune, at int) bool { return at == 0 }),
	where(`$`, func(s []rune, at int) bool { return at == len(s) }),
	where(`(?m:$)`, func(s []rune, at int) bool { return at == len(s) || s[at] == '\n' }),
	where(`\b`, func(s []rune, at int) bool { return isWord(s, at-1) != isWord(s, at) }),
}

func (m model) matchesFrom(s []rune, at int) bool {
	return m.match(s, at, func(int) bool { return true })
}

func (m model) matchesSpan(s []rune, from, to int) bool {
	return m.match(s, from, func(end int) bool { return end == to })
}

func (m model) times(least, most int) model {
	var from func(done int, s []rune, at int, then func(int) bool) bool
	from = func(done int, s []rune, at int, then func(int) bool) bool {
		again := func(end int) bool { return (end > at || done < least) && from(done+1, s, end, then) }
		return done >= least && then(at) || done != most && m.match(s, at, again)
	}
	count := fmt.Sprintf("{%d,%d}", least, most)
	if most < 0 {
		count = []string{"*", "+"}[least]
	}
	return model{"(" + m.text + ")" + count, func(s []rune, at int, then func(int) bool) bool { return from(0, s, at, then) }}
}

// longRow is so many optional parts that the counts beside them are placed in another way.
const longRow = 16

// timesOptional is m{0,n}, written as a row of optional parts that do not merge.
func (m model) timesOptional(n int) model {
	return model{"(?:" + strings.Repeat("(?:"+m.text+`|\z\A)?`, n) + ")", m.times(0, n).match}
}

func drawModel(t *rapid.T, depth int) model {
	kind := rapid.IntRange(0, 9).Draw(t, "kind")
	if depth == 0 || kind == 0 {
		return rapid.SampledFrom(atoms).Draw(t, "atom")
	}
	a := drawModel(t, depth-1)
	negated := rapid.Bool().Draw(t, "negated")
	sign := map[bool]string{false: "=", true: "!"}[negated]
	switch kind {
	case 1, 2:
		return where("(?"+sign+a.text+")", func(s []rune, at int) bool { return a.matchesFrom(s, at) != negated })
	case 3:
		return where("(?<"+sign+a.text+")", func(s []rune, at int) bool {
			for from := range at + 1 {
				if a.matchesSpan(s, from, at) {
					return !negated
				}
			}
			return negated
		})
	case 4, 5:
		return a.times(rapid.IntRange(0, 1).Draw(t, "least"), rapid.SampledFrom([]int{-1, -1, 1, 2}).Draw(t, "most"))
	case 6:
		b := drawModel(t, depth-1)
		return model{"(?P<n>" + a.text + "|" + b.text + ")", func(s []rune, at int, then func(int) bool) bool {
			return a.match(s, at, then) || b.match(s, at, then)
		}}
	}
	b := drawModel(t, depth-1)
	return model{a.text + b.text, func(s []rune, at int, then func(int) bool) bool {
		return a.match(s, at, func(end int) bool { return b.match(s, end, then) })
	}}
}

// textsUpTo returns all texts of some letters, up to a length.
func textsUpTo(length int, letters []rune) [][]rune {
	texts := [][]rune{{}}
	for i := 0; len(texts[i]) < length; i++ {
		for _, r := range letters {
			texts = append(texts, append(slices.Clone(texts[i]), r))
		}
	}
	return texts
}

func tagIn(d *dfamin.DFA, input regex.Input, text []rune) dfamin.Tag {
	if input == regex.UTF8 {
		return tagOf(d, string(text))
	}
	q := d.Start()
	for _, r := range text {
		q = d.Next(q, dfamin.Symbol(r))
	}
	return d.Tag(q)
}

var anyInput = rapid.SampledFrom([]regex.Input{regex.UTF8, regex.Bytes, regex.Runes})

// drawOptions draws every option that changes a DFA, and every choice that a size makes.
func drawOptions(t *rapid.T) (context.Context, regex.Forced) {
	ctx := context.Background()
	if rapid.Bool().Draw(t, "goroutines") {
		ctx = work.WithTuning(ctx, work.Tuning{Multiplier: work.GoldenRatio, ChunkSteps: 1})
	}
	return ctx, regex.Forced{
		Options: regex.Options{
			Input:    anyInput.Draw(t, "input"),
			Search:   rapid.Bool().Draw(t, "search"),
			Untagged: rapid.Bool().Draw(t, "untagged"),
			Tokens:   rapid.IntRange(0, 3).Draw(t, "tokens") == 3,
		},
		Choices: regex.Choices{
			Share:    rapid.Bool().Draw(t, "share"),
			Rounds:   rapid.SampledFrom([]int{1, 2, 100}).Draw(t, "rounds"),
			WideEdge: rapid.SampledFrom([]int{1, 2, 100}).Draw(t, "wide edge"),
		},
	}
}

// matching returns the indexes of the models that match a text.
func matching(models []model, s []rune, search bool) (indexes []int) {
	for i, m := range models {
		found := m.matchesSpan(s, 0, len(s))
		for at := 0; search && at <= len(s); at++ {
			found = found || m.matchesFrom(s, at)
		}
		if found {
			indexes = append(indexes, i)
		}
	}
	return indexes
}

// Faults hide where two features meet, so this test draws them all together.
func TestEverythingTogetherAgainstBacktracking(t *testing.T) {
	texts := textsUpTo(4, letters)
	rapid.Check(t, func(t *rapid.T) {
		models := []model{drawModel(t, 4), drawModel(t, 3)}
		patterns := []string{models[0].text, models[1].text}
		ctx, o := drawOptions(t)
		if _, err := o.Compile(ctx, patterns...); o.Tokens && err != nil {
			checkIsRefusal(t, err, patterns...)
			o.Tokens = false
		}
		d, err := o.Compile(ctx, patterns...)
		withSets, sets, setErr := o.CompileSet(ctx, patterns...)
		if err != nil || setErr != nil || !d.Equal(dfamin.Minimize(d)) || !withSets.Equal(dfamin.Minimize(withSets)) {
			t.Fatalf("%#q: not canonical, or %v, %v", patterns, err, setErr)
		}
		written, err := o.Pattern(ctx, d)
		if err != nil {
			t.Fatalf("%#q: %v", patterns, err)
		}
		judge := regexp.MustCompile(written)
		for _, s := range texts {
			want := matching(models, s, o.Search)
			tag := dfamin.Tag(append(want, -1)[0] + 1)
			if o.Untagged {
				tag = min(tag, dfamin.Accept)
			}
			if !slices.Equal(sets[tagIn(withSets, o.Input, s)], want) || tagIn(d, o.Input, s) != tag {
				t.Fatalf("%#q on %q: want %v", patterns, string(s), want)
			}
			if judge.MatchString(string(s)) != (len(want) > 0) {
				t.Fatalf("%#q became %#q, which is wrong on %q", patterns, written, string(s))
			}
		}

		// A limit that the result just fits is enough, and one less is not.
		o.MaxStates = d.NumStates()
		if again, err := o.Compile(ctx, patterns...); !d.Equal(again) {
			t.Fatalf("%#q within its %d states: %v", patterns, o.MaxStates, err)
		}
		o.MaxStates--
		if _, err := o.Compile(ctx, patterns...); o.MaxStates > 0 && !errors.Is(err, dfamin.ErrLimit) {
			t.Fatalf("%#q within one state less than it has: error %v", patterns, err)
		}
	})
}

// The assertions of a model that can look before a token, and after it.
var (
	looksBefore = regexp.MustCompile(`\(\?<[=!]|\\[bA]|(^|[^\[])\^`)
	looksAfter  = regexp.MustCompile(`\(\?[=!]|\\[bz]|\$`)
)

// checkIsRefusal checks that Tokens has refused one of the patterns, for a kind of assertion that it has.
func checkIsRefusal(t *rapid.T, err error, patterns ...string) {
	t.Helper()
	var blamed *regex.PatternError
	if !errors.As(err, &blamed) || blamed.Pattern != patterns[blamed.Index] {
		t.Fatalf("%#q: got error %v, want a PatternError about one of them", patterns, err)
	}
	before := strings.Contains(err.Error(), "an assertion can look at the text before") && looksBefore.MatchString(blamed.Pattern)
	after := strings.Contains(err.Error(), "an assertion can look at the text after") && looksAfter.MatchString(blamed.Pattern)
	if !before && !after {
		t.Fatalf("%#q: got error %v, want one about an assertion that it has", blamed.Pattern, err)
	}
}

// A count makes these large enough to share their parts, inside a tree that does not.
func TestSharedPartsInsideText(t *testing.T) {
	for _, test := range []struct {
		options          regex.Options
		pattern, yes, no string
	}{
		{regex.Options{}, `(?!ab).{0,4096}`, "ba", "abc"},
		{regex.Options{Search: true}, `^a{0,4096}b`, "aabc", "cab"},
		{regex.Options{Tokens: true}, `a\Bb{0,4096}c`, "abbc", "abb"},
	} {
		d, err := test.options.Compile(t.Context(), test.pattern)
		if err != nil || !d.AcceptsBytes([]byte(test.yes)) || d.AcceptsBytes([]byte(test.no)) {
			t.Errorf("%#q: wrong, or error %v", test.pattern, err)
		}
	}
}

func TestManyWordsWithLookaround(t *testing.T) {
	words := wordList(300, 5, 'a', 26)
	for _, own := range []bool{false, true} {
		var branches []string
		for _, word := range words {
			branches = append(branches, word+`(?!`+map[bool]string{false: `[a-z]`, true: word[:3]}[own]+`)`)
		}
		d, err := regex.Options{Search: true}.Compile(t.Context(), strings.Join(branches, "|"))
		if err != nil {
			t.Fatal(err)
		}
		for _, word := range words {
			if !d.AcceptsBytes([]byte("é"+word+"!")) || d.AcceptsBytes([]byte(word+word[:3])) || d.AcceptsBytes([]byte(word+word[:2])) != own {
				t.Fatalf("wrong on %q, where each word has its own lookahead: %v", word, own)
			}
		}
	}
}

func TestLookaroundsCountTogether(t *testing.T) {
	var different string
	for i := range 100 {
		different += fmt.Sprintf(`(?!a{%d})`, 500_000+i)
	}
	if _, err := (regex.Options{MaxStates: 100}).Compile(t.Context(), different); !errors.Is(err, dfamin.ErrLimit) || !strings.Contains(err.Error(), "writing out the counts") {
		t.Errorf("different large lookaheads: got error %v, want ErrLimit from writing out the counts", err)
	}
	if d, err := (regex.Options{MaxStates: 100}).Compile(t.Context(), strings.Repeat(`(?!a{50000})`, 100)+"b"); !compile(t, "b").Equal(d) {
		t.Errorf("equal lookarounds count once, but: %v", err)
	}
}

func TestSearchAgainstRegexpOnAnyBytes(t *testing.T) {
	pieces := []string{"a", "b", "\n", "é", "\xC3", "\xA9", "\xE0\xA0", "\xE0\x9F", "\xED\xA0\x80", "\xF0\x90\x80", "\xF4\x90", "\xC0", "\xFF", "\x80", "\uFFFD", "\xEF\xBF", "😀"}
	special := rapid.SampledFrom([]string{`^.$`, `^..$`, `^...$`, `a.{2}b`, `\x{FFFD}{2}`, `[^\x{FFFD}]$`, `^\pL*$`, `é\b`, `(?m)^$`})
	rapid.Check(t, func(t *rapid.T) {
		p := rapid.OneOf(pattern(2), special).Draw(t, "pattern")
		d, err := regex.Options{Search: true}.Compile(context.Background(), p)
		if err != nil {
			t.Fatal(err)
		}
		judge := regexp.MustCompile(p)
		for range 40 {
			text := []byte(strings.Join(rapid.SliceOfN(rapid.SampledFrom(pieces), 0, 5).Draw(t, "text"), ""))
			if d.AcceptsBytes(text) != judge.Match(text) {
				t.Fatalf("%#q on %q", p, text)
			}
		}
	})
}

// Sets are numbered in canonical order, which a bad byte can change.
func TestSetsOfASearchAreInOrder(t *testing.T) {
	_, sets, err := regex.Options{Search: true}.CompileSet(context.Background(), `^ab`, `^\x{FFFD}`)
	if got := fmt.Sprint(sets); err != nil || got != "[[] [1] [0]]" {
		t.Errorf("got sets %s and error %v, want [[] [1] [0]]", got, err)
	}
}

func TestWhatTokensRefuses(t *testing.T) {
	for p, want := range map[string]string{
		`\d+(ms|s)\b`: "after the token", `a$`: "after the token", `[a-z]+(?=\()`: "after the token", `(?!if\b)[a-z]+`: "after the token",
		`^a`: "before the token", `\bif`: "before the token", `(?<!\.)\d+`: "before the token", `(?m)^#.*`: "before the token",
		`/\*.*?\*/`: "lazy", `a{1,3}?`: "lazy", `(?U)a+`: "lazy", `(?=a??)b`: "lazy",
		`(?s)/\*(?:(?!\*/).)*\*/`: "", `a\b-`: "", `(?=[a-z])\w+`: "", `\w+(?<!_)`: "", `a{2}?`: "", `(?U)a+?`: "", `[*?]\*?`: "",
	} {
		d, err := regex.Options{Tokens: true}.Compile(context.Background(), `x`, p)
		var blamed *regex.PatternError
		if want == "" && !compile(t, `x`, p).Equal(d) {
			t.Errorf("%#q: another DFA, or %v", p, err)
		}
		if want != "" && (!errors.As(err, &blamed) || blamed.Index != 1 || !strings.Contains(err.Error(), want)) {
			t.Errorf("%#q: error %v", p, err)
		}
	}
}

// If Tokens takes a pattern, the text around a token changes nothing.
func TestTokensIgnoreTheirContext(t *testing.T) {
	texts := textsUpTo(4, letters)
	rapid.Check(t, func(t *rapid.T) {
		m := drawModel(t, 3)
		d, err := regex.Options{Tokens: true}.Compile(context.Background(), m.text)
		if err != nil {
			checkIsRefusal(t, err, m.text)
			return
		}
		for _, s := range texts {
			for from := range len(s) + 1 {
				for to := from; to <= len(s); to++ {
					if m.matchesSpan(s, from, to) != d.AcceptsBytes([]byte(string(s[from:to]))) {
						t.Fatalf("%#q on %q, from %d to %d", m.text, string(s), from, to)
					}
				}
			}
		}
	})
}

// The parser must find just the lookarounds.
// A lookahead at the start that takes the whole text matches what its body does.
func FuzzLookaround(f *testing.F) {
	for _, seed := range []string{`a`, `(a)(?P<n>b)(?<m>c)(?!d)`, `[(?=]\(?=a`, `\Q(?=\E(?<=a)`, `(?i)(?<!a)(?:b)`, `(?=`, `(?<`, `(?=*)`, `(?=)?`} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, p string) {
		o := regex.Options{Input: regex.Runes, MaxStates: 300}
		if len(p) > 40 || !utf8.ValidString(p) || regexp.MustCompile(`\d\d`).MatchString(p) {
			return
		}
		want, err := o.Compile(context.Background(), p)
		asGroups := strings.NewReplacer("(?=", "(?:", "(?!", "(?:", "(?<=", "(?:", "(?<!", "(?:").Replace(p)
		if _, refused := syntax.Parse(asGroups, syntax.Perl); refused == nil && errors.As(err, new(*syntax.Error)) && !strings.Contains(p, "[") {
			t.Fatalf("%#q: %v", p, err)
		}
		if err != nil || strings.Contains(p, `\Q`) {
			return
		}
		got, err := o.Compile(context.Background(), `()(?=(?:`+p+`)\z)(?s:.*)`)
		if !want.Equal(got) {
			t.Fatalf("%#q differs in a lookahead: %v", p, err)
		}
	})
}
