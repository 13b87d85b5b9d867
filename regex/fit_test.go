package regex_test

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/dfamin/dfamin/internal/long"
	"github.com/dfamin/dfamin/regex"
)

// randomRow returns n copies of a form, each with a random one of six letters for its "@".
func randomRow(n int, form string) string {
	rng := rand.New(rand.NewPCG(1, 2))
	var row strings.Builder
	for range n {
		row.WriteString(strings.ReplaceAll(form, "@", string('a'+rng.Int32N(6))))
	}
	return row.String()
}

// A family is patterns that grow with n. Its size is about the largest n that a release compiles
// at the default limit: the release refuses a pattern that is a tenth larger.
type family struct {
	name     string
	size     int
	release  string
	patterns func(n int) []string
}

func rowOf(form string) func(int) []string {
	return func(n int) []string { return []string{randomRow(n, form)} }
}

func withCount(form string) func(int) []string {
	return func(n int) []string { return []string{fmt.Sprintf(form, n)} }
}

var families = []family{
	{"optional letters", 960_000, "0bb6ecb", rowOf(`@?`)},
	{"runs of optional letters", 48_000, "0bb6ecb", rowOf(strings.Repeat(`@?`, 20))},
	{"optional groups", 416_000, "0bb6ecb", rowOf(`(?:@?@?|x)`)},
	{"repeated row", 208_000, "0bb6ecb", withCount(`(?:b?b?f?a?a?){%d}`)},
	{"stars", 1_216_000, "4dc41dc", rowOf(`@*`)},
	{"split count", 1000, "4dc41dc", func(n int) []string { return []string{strings.Repeat(`[a-z]{0,1000}`, n)} }},
	{"any text", 125_000, "4dc41dc", withCount(`.{0,%d}`)},
	{"choice of words", 500_000, "4dc41dc", withCount(`(?:ab|ac|ad|ae|af|ag|ah|ai|aj|ak|al|am){%d}`)},
	{"nested counts", 300, "4dc41dc", withCount(`([a-z]{1,100},?){1,%d}`)},
	{"window", 25_000, "4dc41dc", withCount(`.*=.{0,%d};`)},
	{"overlapping counts", 4250, "4dc41dc", withCount(`(?:[ab]{1,3}|[bc]{2,5}){1,%d}`)},
	{"keyword filter", 85_000, "4dc41dc", func(n int) []string {
		return []string{`(?s:.*)(?:` + strings.Join(wordList(n, 8, 'a', 26), "|") + `)(?s:.*)`}
	}},
	{"tagged keywords", 425, "4dc41dc", func(n int) (patterns []string) {
		for _, word := range wordList(n, 6, 'a', 26) {
			patterns = append(patterns, ".*"+word+".*")
		}
		return patterns
	}},
}

// What a release compiles within its limit must go on fitting. Work is counted in steps, so this
// does not depend on the machine.
func TestWhatAReleaseFitsStillFits(t *testing.T) {
	for _, f := range families {
		t.Run(f.name, func(t *testing.T) {
			size := f.size
			if !long.Run || testing.Short() {
				size /= 50
			}
			if _, err := regex.Compile(t.Context(), f.patterns(size)...); err != nil {
				t.Errorf("size %d fits in release %s: %v", size, f.release, err)
			}
		})
	}
}

// The first rule divides the continuation bytes into many runs, but few classes. Release 4dc41dc fits 950 others.
func TestASearchStoresOneColumnForEachClassOfBytes(t *testing.T) {
	if !long.Run || testing.Short() {
		t.Skip("is large; run with -tags long")
	}
	var even []rune
	for r := rune(0x100); r < 0x140; r += 2 {
		even = append(even, r)
	}
	rules := []string{"^[" + string(even) + "]$"}
	for i := range 950 {
		rules = append(rules, fmt.Sprintf("^%010b-a{1000}%010b$", i, i))
	}
	if _, err := (regex.Options{Search: true, Untagged: true}).Compile(t.Context(), rules...); err != nil {
		t.Error(err)
	}
}
