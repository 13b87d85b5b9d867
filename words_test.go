package dfamin_test

import (
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/dfamin/dfamin"
	"github.com/dfamin/dfamin/dfatest"
	"github.com/dfamin/dfamin/regex"
)

func TestMinimizeWordsEqualsTheMinimalTrie(t *testing.T) {
	word := rapid.Map(rapid.SliceOfN(rapid.SampledFrom([]byte("ab\x00\xff")), 0, 6), func(b []byte) string { return string(b) })
	rapid.Check(t, func(t *rapid.T) {
		words := rapid.SliceOfN(word, 0, 60).Draw(t, "words")
		slices.Sort(words[:rapid.IntRange(0, len(words)).Draw(t, "sorted")])
		ranged := 0
		got := dfamin.MinimizeWords(func(yield func(string) bool) {
			ranged++
			slices.Values(words)(yield)
		})
		same(t, run(t, dfamin.Moore{}, dfamin.FromWords(slices.Values(words))), got)
		same(t, 1, ranged)
	})
}

func TestSortedWordsTakeMemoryForTheResultOnly(t *testing.T) {
	var words []string
	for _, digits := range wordsUpTo(5, '0', '1', '2', '3', '4', '5', '6', '7', '8', '9') {
		if len(digits) == 5 {
			words = append(words, string([]byte{byte(digits[0]), byte(digits[1]), byte(digits[2]), byte(digits[3]), byte(digits[4])})+".example.org")
		}
	}
	var d *dfamin.DFA
	bytes := allocated(func() { d = dfamin.MinimizeWords(slices.Values(words)) })
	same(t, []int{18, 62}, size(d))
	same(t, true, bytes < 100_000, "allocated", bytes)
}

func TestMinimizeWordsOnLongWords(t *testing.T) {
	long := strings.Repeat("ab", 100_000)
	same(t, len(long)+2, dfamin.MinimizeWords(slices.Values([]string{"y" + long, "x" + long})).NumStates())
}

type taggedWord struct {
	Word []dfamin.Symbol
	Tag  dfamin.Tag
}

func TestWordsAgainstModel(t *testing.T) {
	const most = 200
	rapid.Check(t, func(t *rapid.T) {
		d := rapid.OneOf(dfatest.Any(), dfatest.Ranged()).Draw(t, "d")
		// The model is a breadth-first search through all live prefixes.
		var want, got []taggedWord
		live, queue := d.Trim(), [][]dfamin.Symbol{{}}
		for steps := 0; len(queue) > 0 && len(want) < most && steps < 3000; steps++ {
			word, q := queue[0], live.Start()
			queue = queue[1:]
			for _, on := range word {
				q = live.Next(q, on)
			}
			if live.Tag(q) != dfamin.Reject {
				want = append(want, taggedWord{word, live.Tag(q)})
			}
			for on := range live.Transitions(q) {
				queue = append(queue, append(slices.Clip(word), on))
			}
		}
		for word, tag := range d.Words() {
			if len(got) == len(want) && len(queue) > 0 {
				break
			}
			got = append(got, taggedWord{word, tag})
		}
		same(t, want, got)
	})
}

// There are 2⁶⁰ prefixes before the first word.
func TestWordsIsLazy(t *testing.T) {
	for word := range nthLetter(t, 61).Words() {
		same(t, append(make([]dfamin.Symbol, 60), 1), word)
		return
	}
	t.Fatal("no word")
}

func compileRunes(t testing.TB, patterns ...string) *dfamin.DFA {
	t.Helper()
	d, err := regex.Options{Input: regex.Runes, Untagged: true}.Compile(background, patterns...)
	if err != nil {
		t.Fatal(err)
	}
	return d
}

// Each of its 10,000 states has some 650 ranges.
func TestWordsTakesTheMemoryOfTheDFA(t *testing.T) {
	d := compileRunes(t, `\pL{10000}`)
	var first []dfamin.Symbol
	bytes := allocated(func() {
		for first = range d.Words() {
			break
		}
	})
	same(t, slices.Repeat([]dfamin.Symbol{'A'}, 10_000), first)
	same(t, true, bytes < 2<<20, bytes)
}
