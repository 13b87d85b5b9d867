package regex_test

import (
	"context"
	"encoding/json"
	"errors"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"
	"regexp/syntax"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/dfamin/dfamin"
	"github.com/dfamin/dfamin/internal/long"
	"github.com/dfamin/dfamin/regex"
)

// A sample is a pattern of the corpus, with the size of its DFA over runes.
type sample struct {
	Pattern   string
	States    int
	PeerWidth int `json:"peer_width"`
}

func roundTripSamples(t testing.TB) (samples []sample) {
	for _, name := range []string{"plain.jsonl", "lookaround.jsonl"} {
		text, err := os.ReadFile(filepath.Join(os.Getenv("DFAMIN_CORPUS"), "roundtrip", name))
		if err != nil && os.Getenv("DFAMIN_NO_SKIP") == "" {
			t.Skip("DFAMIN_CORPUS does not name the corpus: ", err)
		}
		if err != nil {
			t.Fatal(err)
		}
		for line := range strings.Lines(string(text)) {
			var s sample
			if err := json.Unmarshal([]byte(line), &s); err != nil {
				t.Fatal(err)
			}
			samples = append(samples, s)
		}
	}
	return samples
}

// widthOf counts the characters and classes in the text of a pattern from Pattern.
func widthOf(pattern string) int {
	const escape = `\\[pPx]\{[^}]*\}|\\[pP].|\\x..|\\.`
	token := regexp.MustCompile(`(?s)(\(\?s:\.\)|\[(?:` + escape + `|[^\]])+\]|` + escape + `|[^(){}|?*+^$])|\(\?:|\{[^}]*\}`)
	width := 0
	for _, match := range token.FindAllStringSubmatch(pattern, -1) {
		if match[1] != "" {
			width++
		}
	}
	return width
}

// checkOnSamples compares a pattern with a DFA over runes, on its words and on those less a rune.
func checkOnSamples(t *testing.T, d *dfamin.DFA, pattern string) {
	judge, r := regexp.MustCompile(pattern), rand.New(rand.NewPCG(1, 2))
	samples, err := d.Samples(r, 1, 150)
	if err != nil {
		t.Fatal(err)
	}
	tried := 0
	for word := range samples {
		var text []rune
		for _, on := range word {
			text = append(text, rune(on))
		}
		whole, at := string(text), r.IntN(len(text))
		less := string(slices.Delete(text, at, at+1))
		if !judge.MatchString(whole) || judge.MatchString(less) != d.AcceptsRunes(less) {
			t.Fatalf("%#.300q on %q or %q", pattern, whole, less)
		}
		tried++
		if tried == 200 {
			return
		}
	}
	t.Fatal("no samples")
}

func TestPatternsOfTheCorpus(t *testing.T) {
	ctx, runes := context.Background(), regex.Options{Input: regex.Runes}
	tried, written, compared, logRatios := 0, 0, 0, 0.0
	for _, s := range roundTripSamples(t) {
		if s.States > long.Pick(300, math.MaxInt) || s.States > 200 && testing.Short() {
			continue
		}
		tried++
		d, err := runes.Compile(ctx, s.Pattern)
		if err != nil || d.NumStates() != s.States {
			t.Fatalf("%#q: want %d states; error %v", s.Pattern, s.States, err)
		}
		pattern, err := runes.Pattern(ctx, d)
		if errors.Is(err, dfamin.ErrLimit) {
			continue
		}
		if _, refused := syntax.Parse(pattern, syntax.Perl); err != nil || refused != nil {
			t.Fatalf("%#q: %v, %v", s.Pattern, err, refused)
		}
		written++
		back, err := runes.Compile(ctx, pattern)
		if errors.Is(err, dfamin.ErrLimit) && s.States > 30_000 { // one is too ambiguous to read back
			checkOnSamples(t, d, pattern)
		} else if !d.Equal(back) {
			t.Errorf("%#q became %#.300q, which differs: %v", s.Pattern, pattern, err)
		}
		if s.PeerWidth > 0 {
			compared++
			logRatios += math.Log(float64(widthOf(pattern)) / float64(s.PeerWidth))
		}
	}
	ratio := math.Exp(logRatios / float64(compared))
	t.Logf("wrote %d of %d, at %.3f of the peer's width", written, tried, ratio)
	if written*100 < tried*95 || ratio > 0.7 {
		t.Errorf("wrote %d of %d at %.3f of the peer's width, want 95%% at no more than 0.7", written, tried, ratio)
	}
}

// BenchmarkRoundTrip gives the slowest of each step, and the share that compile within 0.1 s.
func BenchmarkRoundTrip(b *testing.B) {
	ctx, runes := context.Background(), regex.Options{Input: regex.Runes}
	samples := roundTripSamples(b)
	var compiling, writing, failing time.Duration
	quick := 0
	for range b.N {
		for _, s := range samples {
			start := time.Now()
			d, _ := runes.Compile(ctx, s.Pattern)
			compiling = max(compiling, time.Since(start))
			if time.Since(start) < 100*time.Millisecond {
				quick++
			}
			start = time.Now()
			if _, err := runes.Pattern(ctx, d); err != nil {
				failing = max(failing, time.Since(start))
			} else {
				writing = max(writing, time.Since(start))
			}
		}
	}
	b.ReportMetric(100*float64(quick)/float64(b.N*len(samples)), "%-quick")
	b.ReportMetric(compiling.Seconds(), "s-slowest-Compile")
	b.ReportMetric(writing.Seconds(), "s-slowest-Pattern")
	b.ReportMetric(failing.Seconds(), "s-slowest-failure")
}
