package regex_test

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"regexp"
	"regexp/syntax"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/dfamin/dfamin"
	"github.com/dfamin/dfamin/internal/long"
	"github.com/dfamin/dfamin/regex"
)

func TestLargeCounts(t *testing.T) {
	for _, test := range []struct {
		pattern, unit string
		least, most   int // copies of the unit; -1 for no limit
	}{
		{`a{1001}`, "a", 1001, 1001},
		{`a{1500,}?`, "a", 1500, -1},
		{`^[a-z]{1,100000}$`, "q", 1, 100_000},
		{`.{2,3000}`, "世", 2, 3000},
		{`(?:(ab){40}c){30,31}`, strings.Repeat("ab", 40) + "c", 30, 31},
		{`(a{0,100}){0,100}`, "a", 0, 10_000},
		{`(a*){1000000000}`, "a", 0, -1},
		{`(b{99999999999999999999}){0}a{2}`, "a", 2, 2},
		{`\Qa{2000}\E`, "a{2000}", 1, 1},
		{`\Q{\E{2000}`, "{", 2000, 2000},
		{`[]{2000}]{1200}`, "2", 1200, 1200},
		{`[[:alpha:]{2000}]{1200}`, "{", 1200, 1200},
		{`\x{2000}{1200}`, "\u2000", 1200, 1200},
		{`\pN{1001}`, "7", 1001, 1001},
		{`a\{2000}`, "a{2000}", 1, 1},
		{`a{02000}`, "a{02000}", 1, 1},
		{`a{,2000}`, "a{,2000}", 1, 1},
	} {
		d := compile(t, test.pattern)
		for _, n := range []int{test.least - 1, test.least, test.most, test.most + 1, 2*test.least + 5} {
			if want := test.least <= n && (n <= test.most || test.most < 0); n >= 0 && d.AcceptsBytes([]byte(strings.Repeat(test.unit, n))) != want {
				t.Errorf("%#q on %d copies: accepted is not %v", test.pattern, n, want)
			}
		}
	}
}

// A pattern whose counts make it large shares its equal parts. The same text with the counts
// spelled out does not, and must give the same DFA.
func TestSharedPartsChangeNothing(t *testing.T) {
	part := rapid.SampledFrom([]string{`x{@}`, `(?:ax{@})?`, `(?:x{@}|b)`, `a`, `b*`, `(?:ab)+`, `\b`, `(?:a|ab|)`, `(?:a(?:bx{@})?|bx{@})*`})
	branch := rapid.Map(rapid.SliceOfN(part, 1, 4), func(parts []string) string { return "(" + strings.Join(parts, ")(") + ")" })
	rapid.Check(t, func(t *rapid.T) {
		pattern := "(?:" + strings.Join(rapid.SliceOfN(branch, 1, 5).Draw(t, "branches"), "|") + ")" + branch.Draw(t, "tail")
		shared := compile(t, strings.ReplaceAll(pattern, "@", "2")+"|y{4100}")
		if !shared.Equal(compile(t, strings.ReplaceAll(pattern, "{@}", "x")+"|"+strings.Repeat("y", 4100))) {
			t.Fatalf("%#q", pattern)
		}
	})
}

// Written out, this has 800,000 parts.
func TestObjectOfOptionalFields(t *testing.T) {
	const fields = 56
	field := func(i int) string { return fmt.Sprintf(`"f%d":"[a-z]{0,255}"`, i) }
	var branches []string
	for first := range fields {
		branch := ""
		for i := range fields {
			branch += []string{"(" + field(i) + ",)?", field(i), "(," + field(i) + ")?"}[1+cmp.Compare(i, first)]
		}
		branches = append(branches, branch)
	}
	d := compile(t, strings.Join(branches, "|"))
	if !d.AcceptsBytes([]byte(`"f3":"ab","f50":""`)) || d.AcceptsBytes([]byte(`"f50":"ab","f3":""`)) {
		t.Error("the fields must be in order")
	}
}

// A repeat of a repeat may become one repeat, but only if it skips no length.
func TestNestedCounts(t *testing.T) {
	var counts []string
	for least := range 4 {
		counts = append(counts, fmt.Sprintf("{%d,}", least))
		for most := least; most <= 4; most++ {
			counts = append(counts, fmt.Sprintf("{%d,%d}", least, most))
		}
	}
	for _, inner := range counts {
		for _, outer := range counts {
			pattern := "(a" + inner + ")" + outer
			d, want := compile(t, pattern), judge(pattern)
			for n := range 19 {
				if text := strings.Repeat("a", n); tagOf(d, text) != want(text) {
					t.Errorf("%#q is wrong on %d letters", pattern, n)
				}
			}
		}
	}
}

// scraps make patterns, good and bad, that test where pieces begin and end.
var scraps = []string{
	`a`, `b`, `2`, `é`, `{2}`, `{1,3}`, `{2,}`, `{0}`, `{3,2}`, `{02}`, `{`, `}`, `,`, `[`, `[^`, `]`, `-`, `!`, `[:`, `:]`, `[:digit:]`,
	`\`, `\Q`, `\E`, `\x`, `\d`, `\pN`, `\p`, `\0`, `(`, `(?:`, `(?i)`, `(?i:`, `(?-i)`, `(?P<`, `>`, `)`, `|`, `*`, `?`,
}

// withoutCounts returns a pattern that means the same as re, and has no count.
func withoutCounts(re *syntax.Regexp) string { return re.Simplify().String() }

func checkScanning(t *testing.T, pattern string) {
	re, want := syntax.Parse(pattern, syntax.Perl)
	var cause *syntax.Error
	if errors.As(want, &cause) && (cause.Code == syntax.ErrInvalidRepeatSize && cause.Expr != "{3,2}" || cause.Code == syntax.ErrLarge) {
		return
	}
	d, err := regex.Options{MaxStates: 2000}.Compile(t.Context(), pattern)
	switch {
	case want != nil:
		if !errors.As(err, &cause) || cause.Error() != want.Error() {
			t.Fatalf("%#q: error %v, want %v", pattern, err, want)
		}
	case errors.Is(err, dfamin.ErrLimit):
	case err != nil:
		t.Fatal(err)
	case !d.Equal(compile(t, withoutCounts(re))):
		t.Fatalf("%#q differs from %#q", pattern, withoutCounts(re))
	}
}

// Whatever package regexp/syntax takes means the same here, and what it refuses for
// another reason than size gets the same error.
func TestScanningAgreesWithSyntax(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for range long.Pick(5000, 20_000) {
		pattern := ""
		for range 1 + rng.IntN(8) {
			pattern += scraps[rng.IntN(len(scraps))]
		}
		checkScanning(t, pattern)
	}
}

func FuzzScanning(f *testing.F) {
	for _, pattern := range []string{`[!-[:digit:]{2}]{3}`, `[\d-[:digit:]{2}]`, `a{2}x|a{2}y|a{3}`, `(a{2}){1,2}{3}`, `\Q{2}\E{2}\x{2}{2}`} {
		f.Add(pattern)
	}
	f.Fuzz(func(t *testing.T, pattern string) { checkScanning(t, pattern) })
}

func TestErrorsQuoteThePattern(t *testing.T) {
	for pattern, want := range map[string]syntax.Error{
		`a{5000}(b`:          {Code: syntax.ErrMissingParen, Expr: `a{5000}(b`},
		`a{7000}b{5000}{6}c`: {Code: syntax.ErrInvalidRepeatOp, Expr: `{5000}{6}`},
		`a{7000}|{5000}`:     {Code: syntax.ErrMissingRepeatArgument, Expr: `{5000}`},
		`a{7000}b{5000,40}`:  {Code: syntax.ErrInvalidRepeatSize, Expr: `{5000,40}`},
		`a{7000}[b{5000}`:    {Code: syntax.ErrMissingBracket, Expr: `[b{5000}`},
		`a{7000}\yb{5000}`:   {Code: syntax.ErrInvalidEscape, Expr: `\y`},
	} {
		_, err := regex.Compile(t.Context(), `fine`, pattern)
		var which *regex.PatternError
		var cause *syntax.Error
		if !errors.As(err, &which) || which.Index != 1 || which.Pattern != pattern || !errors.As(err, &cause) || *cause != want {
			t.Errorf("%#q: error %v, want %v", pattern, err, &want)
		}
	}
}

func TestPlainClassesAgreeWithSyntax(t *testing.T) {
	items := rapid.StringOfN(rapid.SampledFrom([]rune(`--azAK0_ ]^[\.`)), 0, 6, -1)
	rapid.Check(t, func(t *rapid.T) {
		pattern := "[" + items.Draw(t, "items") + "]"
		judge, wantErr := regexp.Compile(`^(?:` + pattern + `)$`)
		d, err := regex.Compile(context.Background(), `(?:`+pattern+`)`)
		if (err == nil) != (wantErr == nil) {
			t.Fatalf("%#q: got error %v, want %v", pattern, err, wantErr)
		}
		for c := byte(0); c < 128 && err == nil; c++ {
			if want := judge.Match([]byte{c}); d.AcceptsBytes([]byte{c}) != want {
				t.Fatalf("%#q on %q: want %v", pattern, c, want)
			}
		}
	})
}
