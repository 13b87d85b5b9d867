package regex_test

import (
	"context"
	"errors"
	"regexp/syntax"
	"strings"
	"sync/atomic"
	"testing"

	"pgregory.net/rapid"

	"github.com/dfamin/dfamin"
	"github.com/dfamin/dfamin/regex"
)

// drawText draws from the runes that pattern tells apart.
func drawText(t *rapid.T) string {
	pieces := rapid.SampledFrom([]string{"a", "k", "K", "\u212A", "é", "É", "世", "😀", " ", "\n"})
	return strings.Join(rapid.SliceOfN(pieces, 0, 4).Draw(t, "text"), "")
}

func TestRunesAndUntaggedAgreeWithRegexp(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		patterns := rapid.SliceOfN(pattern(2), 1, 3).Draw(t, "patterns")
		o := regex.Options{Input: regex.Runes, Untagged: rapid.Bool().Draw(t, "untagged")}
		d, err := o.Compile(context.Background(), patterns...)
		if err != nil || !d.Equal(dfamin.Minimize(d)) {
			t.Fatalf("%q: not minimal and canonical, or error %v", patterns, err)
		}
		judge := judge(patterns...)
		for range 50 {
			text, q := drawText(t), d.Start()
			for _, r := range text {
				q = d.Next(q, dfamin.Symbol(r))
			}
			want := judge(text)
			if o.Untagged {
				want = min(want, dfamin.Accept)
			}
			if d.Tag(q) != want || d.AcceptsRunes(text) != (want != dfamin.Reject) {
				t.Fatalf("%q on %q: tag %d, want %d", patterns, text, d.Tag(q), want)
			}
		}
	})
}

func TestAClassTakesOneStateOverRunes(t *testing.T) {
	d, err := regex.Options{Input: regex.Runes}.Compile(t.Context(), `[\pL\pN]{1,65535}`)
	if err != nil || d.NumStates() != 65536 || !d.AcceptsRunes("é世7") || d.AcceptsRunes("é 7") {
		t.Fatalf("wrong, or error %v", err)
	}
}

func TestOptionsAreNamedInErrors(t *testing.T) {
	for want, o := range map[string]regex.Options{"raise Options.MaxStates": {MaxStates: 2}, "Options.Input is 7": {Input: 7}} {
		if _, err := o.Compile(t.Context(), `abc`); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("error %v, want %q", err, want)
		}
	}
}

func TestOtherSyntaxGetsAdvice(t *testing.T) {
	for pattern, want := range map[string]string{
		`(?=a)b`: "intersection or difference", `a{2}(?!a)`: "no lookahead", `(?<=a)b`: "lookbehind", `(?<!a)b>`: "lookbehind",
		`\p{White_Space}`: "Go's syntax", `[\P{Emoji}]`: "no other property",
	} {
		var cause *syntax.Error
		if _, err := regex.Compile(t.Context(), pattern); !errors.As(err, &cause) || !strings.Contains(err.Error(), want) {
			t.Errorf("%#q: error %v", pattern, err)
		}
	}
}

func TestBytesRefusesANameThatRunsOn(t *testing.T) {
	for _, pattern := range []string{`(?i)[[:a]b:]`, `(?i)[[:a]\:]`, `(?i)[[:a][b:]`} {
		_, want := syntax.Parse(pattern, syntax.Perl)
		if _, err := (regex.Options{Input: regex.Bytes}).Compile(t.Context(), pattern); err == nil || !strings.Contains(err.Error(), want.Error()) {
			t.Errorf("%#q: error %v, want %v", pattern, err, want)
		}
	}
}

// A countdown is a context that is cancelled once it has been asked so many times.
type countdown struct {
	context.Context
	left atomic.Int64
}

func (c *countdown) Err() error {
	if c.left.Add(-1) < 0 {
		return context.Canceled
	}
	return nil
}

func TestCancellationInEveryPhase(t *testing.T) {
	for looks := int64(0); ; looks++ {
		ctx := &countdown{Context: t.Context()}
		ctx.left.Store(looks)
		if _, err := regex.Compile(ctx, `\pL{1,20}`); ctx.left.Load() >= 0 {
			if err != nil || looks < 10 {
				t.Errorf("error %v, after %d looks at the context", err, looks)
			}
			return
		} else if !errors.Is(err, context.Canceled) {
			t.Fatalf("cancelled after %d looks: error %v", looks, err)
		}
	}
}
