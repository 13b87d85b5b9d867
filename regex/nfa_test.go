package regex_test

import (
	"errors"
	"regexp"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/dfamin/dfamin"
	"github.com/dfamin/dfamin/regex"
)

func TestNFAIsTheDFAOfCompile(t *testing.T) {
	anyPattern := rapid.OneOf(pattern(2), rapid.Custom(func(t *rapid.T) string { return drawModel(t, 3).text }),
		rapid.SampledFrom([]string{`\x{FFFD}{2}é`, `^.{2}$`, `\pN\b[^a]`, `[acegikmoqsuwy]+`, `^\x{FFFD}\x{800}?$`}))
	rapid.Check(t, func(t *rapid.T) {
		patterns := rapid.SliceOfN(anyPattern, 0, 2).Draw(t, "patterns")
		ctx, o := drawOptions(t)
		want, wantErr := o.Compile(ctx, patterns...)
		n, err := o.NFA(ctx, patterns...)
		if err != nil || wantErr != nil {
			if err == nil || wantErr == nil || err.Error() != wantErr.Error() {
				t.Fatalf("%#q: NFA gives the error %v, and Compile %v", patterns, err, wantErr)
			}
			return
		}
		if got, err := n.Minimize(ctx, 0); !want.Equal(got) {
			t.Fatalf("%#q: the NFA has another minimal DFA, or the error %v", patterns, err)
		}
	})
}

func TestNFAOfAnExplodingPattern(t *testing.T) {
	const pattern = `[ab]*a.{60}$`
	judge := regexp.MustCompile(pattern)
	n, err := regex.Options{Search: true, MaxStates: 10}.NFA(t.Context(), pattern)
	if err != nil || n.NumStates() > 3000 {
		t.Fatalf("the NFA is too large, or error %v", err)
	}
	for _, end := range []string{"bb", "é", "é\xFF", "\xE2\x82", "\xE2\x82\xAC", "\xF0\x9F\x98", "\xE0\x80"} {
		text := "ba" + strings.Repeat("b", 58) + end
		var word []dfamin.Symbol
		for _, b := range []byte(text) {
			word = append(word, dfamin.Symbol(b))
		}
		if want := judge.MatchString(text); n.Accepts(word) != want {
			t.Errorf("on a text that ends in %q, want %v", end, want)
		}
	}
}

func TestNFAHasALimit(t *testing.T) {
	_, err := regex.Options{}.NFA(t.Context(), `a`, `\pL{100000}`)
	var blamed *regex.PatternError
	if !errors.Is(err, dfamin.ErrLimit) || !errors.As(err, &blamed) || blamed.Index != 1 {
		t.Errorf("got error %v, want a limit that blames the second pattern", err)
	}
	if _, err := (regex.Options{Input: regex.Runes}).NFA(t.Context(), `\pL{100000}`); err != nil {
		t.Errorf("over runes: %v", err)
	}
}
