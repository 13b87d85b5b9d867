package regex_test

import (
	"context"
	"errors"
	"fmt"
	"regexp/syntax"
	"runtime"
	"runtime/debug"
	"slices"
	"strings"
	"sync/atomic"
	"testing"

	"pgregory.net/rapid"

	"github.com/dfamin/dfamin"
	"github.com/dfamin/dfamin/internal/long"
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

func TestCompileAdvisesOptions(t *testing.T) {
	if _, err := regex.Compile(t.Context(), `(a{100000}){100000}`); err == nil || !strings.HasSuffix(err.Error(), "raise Options.MaxStates") {
		t.Errorf("got error %v, want the advice to raise Options.MaxStates", err)
	}
}

func TestUnicodeEscapes(t *testing.T) {
	for pattern, want := range map[string]string{
		`\u0041\u00e9+`: `Aé+`, `\u{1F600}{2}`: `😀😀`, `\uD83D\uDE00+`: `😀+`, `\u{41}1`: `A1`, `\u00411`: `A1`, `(?i)\u212a`: `(?i)k`,
		`[\u0020-\u007E\uD800\uDC00-\uDBFF\uDFFF]`: `[ -~\x{10000}-\x{10FFFF}]`, `[^\u005D]`: `[^\]]`,
		`\uD83D|\uDE00\uD83D|a`: `a`, `\\u0041`: `[\\]u0041`, `\Q\u0041`: `[\\]u0041`,
	} {
		if !compile(t, pattern).Equal(compile(t, want)) {
			t.Errorf("%#q differs from %#q", pattern, want)
		}
	}
	bytes := regex.Options{Input: regex.Bytes}
	if d, err := bytes.Compile(t.Context(), `(?i)\u00E9\u006B`); err != nil || !d.AcceptsBytes([]byte("\xE9K")) || d.AcceptsBytes([]byte("\xC9K")) {
		t.Errorf("wrong over bytes, or error %v", err)
	}
	if _, err := bytes.Compile(t.Context(), `[\u0100]`); err == nil || !strings.Contains(err.Error(), "above \\xFF: `\\u0100`") {
		t.Errorf("U+0100 over bytes: got error %v, want one that quotes the escape", err)
	}
}

func TestCompilerStillWorks(t *testing.T) {
	c := regex.Compiler{MaxStates: 10}
	for input, compile := range map[regex.Input]func(context.Context, ...string) (*dfamin.DFA, error){
		regex.UTF8: c.Compile, regex.Bytes: c.CompileBytes,
	} {
		want, err := regex.Options{Input: input}.Compile(t.Context(), `é+`, `a`)
		if err != nil {
			t.Fatal(err)
		}
		if got, err := compile(t.Context(), `é+`, `a`); err != nil || !got.Equal(want) {
			t.Errorf("input %d: the result differs from that of Options, or error %v", input, err)
		}
		var limit *dfamin.LimitError
		if _, err := compile(t.Context(), `a{20}`); !errors.As(err, &limit) || limit.MaxStates != 10 || limit.Option != "Compiler.MaxStates" {
			t.Errorf("input %d: error %v", input, err)
		}
	}
}

func TestOtherSyntaxGetsAdvice(t *testing.T) {
	for pattern, want := range map[string]string{
		`(a)(?=\1)`: "backreference", `\U00000041`: `\x{20AC}`, `a\Z`: `\z for the end`, `a++`: "possessive",
		`(?=a`: "missing closing ): `(?=a`", `(?!?)`: "missing argument", `(?>a)`: "atomic",
		`\p{White_Space}`: "Go's syntax", `[\P{Emoji}]`: "no other property",
		`a{1,2}+`: "possessive", `a{2000}+`: "possessive", `(?P<n>a)(?P=n)`: "backreference", `(?P<n>a)\k<n>`: "backreference",
		`(a(?1)?b)`: "recursion", `\u41`: `\u20AC`, `[\u{110000}]`: `\u20AC`, `[\u0062-\u0061]`: "range: `[\\u0062-\\u0061]`",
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

func TestSetsAgreeWithRegexp(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		patterns := rapid.SliceOfN(rapid.OneOf(pattern(2), rapid.Just(`(?s).*`), rapid.Just(`é|aa`)), 0, 4).Draw(t, "patterns")
		d, sets, err := regex.Options{}.CompileSet(context.Background(), patterns...)
		if err != nil || !d.Equal(dfamin.Minimize(d)) {
			t.Fatalf("%q: not minimal and canonical, or error %v", patterns, err)
		}
		highest := dfamin.Reject
		for q := range dfamin.State(d.NumStates()) {
			if d.Tag(q) > highest+1 {
				t.Fatalf("%q: tag %d comes before %d", patterns, d.Tag(q), highest+1)
			}
			highest = max(highest, d.Tag(q))
		}
		if len(sets) != int(highest)+1 {
			t.Fatalf("%q: %d sets for tags up to %d", patterns, len(sets), highest)
		}
		var judges []func(string) dfamin.Tag
		for _, p := range patterns {
			judges = append(judges, judge(p))
		}
		for range 50 {
			text := drawText(t)
			var want []int
			for i, judge := range judges {
				if judge(text) != dfamin.Reject {
					want = append(want, i)
				}
			}
			if got := sets[tagOf(d, text)]; !slices.Equal(got, want) {
				t.Fatalf("%q on %q: %v, want %v", patterns, text, got, want)
			}
		}
	})
}

// Each rule must be remembered, which Compile need not do.
func TestSetsThatExplode(t *testing.T) {
	var rules []string
	for c := 'a'; c <= 'z'; c++ {
		rules = append(rules, ".*"+string(c)+".*")
	}
	o := regex.Options{MaxStates: 1000}
	if _, err := o.Compile(t.Context(), rules...); err != nil {
		t.Fatal(err)
	}
	if d, sets, err := o.CompileSet(t.Context(), rules...); !errors.Is(err, dfamin.ErrLimit) || d != nil || sets != nil {
		t.Errorf("CompileSet gives a DFA: %v, sets %v and error %v; want only ErrLimit", d != nil, sets, err)
	}
}

// Each of these classes takes the parser some 70 µs.
func TestFoldingBytesCanBeCancelled(t *testing.T) {
	pattern := "(?i)"
	for i := range 10_000 {
		pattern += fmt.Sprintf(`[\pL%d]`, i)
	}
	ctx := &countdown{Context: t.Context()}
	ctx.left.Store(100)
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	_, err := regex.Options{Input: regex.Bytes}.Compile(ctx, pattern)
	runtime.ReadMemStats(&after)
	if bytes := after.TotalAlloc - before.TotalAlloc; !errors.Is(err, context.Canceled) || bytes > 20<<20 {
		t.Errorf("error %v, after allocating %d bytes", err, bytes)
	}
}

// A stackWatch is cancelled at the first look that comes from the given function.
type stackWatch struct {
	context.Context
	function string
}

func (w stackWatch) Err() error {
	if stack := string(debug.Stack()); strings.Contains(stack, "work.Await") && strings.Contains(stack, w.function) {
		return context.Canceled
	}
	return nil
}

// The Builder takes no context, and here it has millions of transitions: some 20 in a long run.
func TestTheLastStepCanBeCancelled(t *testing.T) {
	if testing.Short() {
		t.Skip("large input")
	}
	if _, err := regex.Compile(stackWatch{t.Context(), "encode"}, long.Pick(`\pL{1,600}`, `\pL{1,3000}`)); !errors.Is(err, context.Canceled) {
		t.Errorf("cancelled while encoding: got error %v, want context.Canceled", err)
	}
}
