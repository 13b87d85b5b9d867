package dfamin_test

import (
	"errors"
	"math"
	"math/big"
	"slices"
	"strconv"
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

func TestCountAgreesWithWords(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		d := rapid.OneOf(dfatest.Any(), dfatest.Ranged()).Draw(t, "d")
		var counts [4]int64
		for word := range d.Words() {
			if len(word) >= len(counts) {
				break
			}
			counts[len(word)]++
		}
		for length, want := range counts {
			same(t, want, d.Count(length).Int64(), length)
		}
		same(t, 0, d.Count(-1).Sign())
	})
}

// rangeChain accepts the words of n symbols from lo to hi.
func rangeChain(t testing.TB, n dfamin.State, lo, hi dfamin.Symbol) *dfamin.DFA {
	var b dfamin.Builder
	for q := range n {
		b.AddRange(q, lo, hi, q+1)
	}
	b.SetFinal(n)
	return build(t, &b)
}

func TestCountOfWideRanges(t *testing.T) {
	d := rangeChain(t, 100, 0, math.MaxInt32)
	same(t, new(big.Int).Lsh(big.NewInt(1), 3100).String(), d.Count(100).String())
	same(t, 0, d.Count(math.MaxInt).Sign())
}

func TestIndexAgreesWithWords(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		classes := rapid.SampledFrom([][][]dfamin.Range{
			{{{0, 0}}, {{1, 1}}, {{255, 255}}},
			{{{'x', 'y'}}, {{'a', 'a'}, {254, 255}}, {{'b', 'b'}}},
		}).Draw(t, "classes")
		d, err := dfatest.Acyclic().Draw(t, "d").Expand(classes)
		same(t, nil, err)
		var words []string
		for word := range d.Words() {
			var text []byte
			for _, on := range word {
				text = append(text, byte(on))
			}
			if words = append(words, string(text)); len(words) > 3000 {
				return
			}
		}
		slices.Sort(words)
		x, err := dfamin.NewIndex(d)
		same(t, nil, err)
		same(t, len(words), x.Len())
		for i, w := range words {
			if x.Word(i) != w {
				t.Fatalf("word %d is %q, want %q", i, x.Word(i), w)
			}
			for _, probe := range []string{w, w[:len(w)/2], w + "\x00", w + "c", w + "\xff", "b" + w} {
				want, found := slices.BinarySearch(words, probe)
				if got, ok := x.Rank(probe); ok != found || ok && got != want || !ok && got != 0 {
					t.Fatalf("%q has rank %d, %v; want %d, %v", probe, got, ok, want, found)
				}
			}
		}
	})
}

func TestIndexOfRanges(t *testing.T) {
	x, err := dfamin.NewIndex(rangeChain(t, 9, '0', '9'))
	same(t, nil, err)
	rank, _ := x.Rank("031415926")
	same(t, []any{1_000_000_000, 31415926, "999999998"}, []any{x.Len(), rank, x.Word(999_999_998)})
	same(t, 0.0, testing.AllocsPerRun(10, func() { x.Rank("123456789") }))
	mentions(t, panicOf(func() { x.Word(x.Len()) }), "rank 1000000000 out of range")

	// Each byte has an arc of its own.
	var words []string
	for c := range 256 {
		words = append(words, string([]byte{byte(c)})+strconv.Itoa(c))
	}
	x, _ = dfamin.NewIndex(dfamin.MinimizeWords(slices.Values(words)))
	for i, w := range words {
		rank, _ := x.Rank(w)
		same(t, []any{i, w}, []any{rank, x.Word(i)})
	}
}

func TestWhatAnIndexRefuses(t *testing.T) {
	_, err := dfamin.NewIndex(table(t, [][]int{{1}, {0}}, 0, 1))
	same(t, true, errors.Is(err, dfamin.ErrCyclic), err)
	_, err = dfamin.NewIndex(rangeChain(t, 2, 200, 256))
	mentions(t, err, "symbol 256", "no byte")
	_, err = dfamin.NewIndex(rangeChain(t, strconv.IntSize-1, 0, 1))
	mentions(t, err, "more words than an int holds")
	x, err := dfamin.NewIndex(rangeChain(t, strconv.IntSize-2, 0, 1))
	same(t, math.MaxInt/2+1, x.Len(), err)

	// A cycle or a wide symbol that is on no word does not count.
	var b dfamin.Builder
	b.AddTransition(0, 1000, 1)
	b.AddTransition(1, 0, 1)
	x, err = dfamin.NewIndex(build(t, &b))
	same(t, nil, err)
	for _, empty := range []*dfamin.Index{x, {}} {
		_, some := empty.Rank("")
		_, other := empty.Rank("a")
		same(t, false, some || other || empty.Len() != 0)
	}
}

// These also have more words than an int holds, or a symbol that is no byte, beside their cycle.
func TestACycleIsTheFirstError(t *testing.T) {
	for _, pattern := range []string{`x+@[a-z]{1,63}`, `x+@世`} {
		_, err := dfamin.NewIndex(compileRunes(t, pattern))
		same(t, true, errors.Is(err, dfamin.ErrCyclic), pattern, err)
	}
}

func TestIndexKeepsSixteenBytesARange(t *testing.T) {
	for _, pattern := range []string{`the quick brown fox jumps over lazy dog0123456789|x{0,2000}[ -w]`, `x{0,2000}[acegikmoq]`} {
		d := compileRunes(t, pattern)
		ranges := 0
		for _, q := range states(d) {
			for range d.Ranges(q) {
				ranges++
			}
		}
		x, err := dfamin.NewIndex(d)
		same(t, nil, err)
		same(t, true, dfamin.IndexBytes(x) <= 16*ranges*9/8, dfamin.IndexBytes(x), ranges) // an allocation is rounded up
	}
}
