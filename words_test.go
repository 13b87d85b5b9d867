package dfamin_test

import (
	"errors"
	"fmt"
	"maps"
	"math"
	"math/big"
	"math/rand/v2"
	"regexp/syntax"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"testing"
	"unicode/utf8"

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
	allocatedUnder(t, 100_000, bytes, "MinimizeWords of", len(words), "sorted words")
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
	allocatedUnder(t, 2<<20, bytes, `the first word of \pL{10000}`)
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
	isError(t, dfamin.ErrCyclic, err, "NewIndex of a cycle")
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
		if some || other || empty.Len() != 0 {
			t.Fatalf("an empty index has Len %d; Rank finds the empty word: %v, and a: %v", empty.Len(), some, other)
		}
	}
}

// These also have more words than an int holds, or a symbol that is no byte, beside their cycle.
func TestACycleIsTheFirstError(t *testing.T) {
	for _, pattern := range []string{`x+@[a-z]{1,63}`, `x+@世`} {
		_, err := dfamin.NewIndex(compileRunes(t, pattern))
		isError(t, dfamin.ErrCyclic, err, "NewIndex of", pattern)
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
		// An allocation is rounded up, by an eighth at most.
		if got, most := dfamin.IndexBytes(x), 16*ranges*9/8; got > most {
			t.Fatalf("the index of %#q keeps %d bytes for %d ranges, want at most %d", pattern, got, ranges, most)
		}
	}
}

// anySmallDFA draws one over a few symbols, built from ranges or symbol by symbol.
func anySmallDFA(t *rapid.T) (d *dfamin.DFA, alphabet []dfamin.Symbol) {
	ranges := []dfamin.Range{{Lo: 0, Hi: 0}, {Lo: ' ', Hi: '!'}, {Lo: '/', Hi: '0'}, {Lo: 'é', Hi: 'é'}, {Lo: utf8.RuneError, Hi: utf8.RuneError}}
	n := rapid.IntRange(1, 5).Draw(t, "states")
	forward := rapid.Bool().Draw(t, "acyclic")
	var b dfamin.Builder
	for q := range n {
		b.SetTag(dfamin.State(q), dfamin.Tag(rapid.IntRange(-1, 2).Draw(t, "tag")))
		for _, r := range ranges {
			to := rapid.IntRange(-2, n-1).Draw(t, "to")
			if to >= 0 && (to > q || !forward) {
				b.AddRange(dfamin.State(q), r.Lo, r.Hi, dfamin.State(to))
			}
		}
	}
	d = build(t, &b)
	if rapid.Bool().Draw(t, "spelled") {
		d = dfatest.SpellOut(d)
	}
	return d, []dfamin.Symbol{0, ' ', '!', '/', '0', 'é', utf8.RuneError}
}

// acceptedUpTo returns the words that d accepts, the shortest first.
func acceptedUpTo(d *dfamin.DFA, length int, alphabet []dfamin.Symbol) [][]dfamin.Symbol {
	return slices.DeleteFunc(wordsUpTo(length, alphabet...), func(w []dfamin.Symbol) bool { return !d.Accepts(w) })
}

func TestNumWordsAgainstBruteForce(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		d, alphabet := anySmallDFA(t)
		want := float64(len(acceptedUpTo(d, 4, alphabet)))
		for length := 5; length < 10; length++ { // a longer word repeats a state, and if there is one there is such a one
			if d.Count(length).Sign() > 0 {
				want = math.Inf(1)
			}
		}
		got, _ := d.NumWords().Float64()
		same(t, want, got)
	})
}

func TestNumWordsIsExactAndThenRounded(t *testing.T) {
	below, accuracy := compile(`[01]{0,255}`).NumWords().Int(nil)
	same(t, strings.Repeat("f", 64), below.Text(16), accuracy)
	same(t, 20_001, compile(`[01]{20000}|x`).NumWords().MantExp(nil))
	same(t, 0, new(dfamin.DFA).NumWords().Sign())

	// Adding 1 to a huge count must not write out all the bits between.
	var count *big.Float
	d := compile(`[ -~]{0,50000}`)
	bytes := allocated(func() { count = d.NumWords() })
	allocatedUnder(t, 500*50_000, bytes, "NumWords of [ -~]{0,50000}")
	same(t, 1+int(50_000*math.Log2(95)+math.Log2(95.0/94)), count.MantExp(nil))
}

func take(t rapid.TB, d *dfamin.DFA, seed uint64, shortest, longest, n int) (words [][]dfamin.Symbol) {
	samples, err := d.Samples(rand.New(rand.NewPCG(seed, 0)), shortest, longest)
	same(t, nil, err)
	for word := range samples {
		words = append(words, word)
		if len(words) == n {
			break
		}
	}
	return words
}

// Each word comes as often as it should, by Pearson's test with a wide margin.
func TestSamplesAgainstBruteForce(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		const draws = 4000
		d, alphabet := anySmallDFA(t)
		shortest, longest := rapid.IntRange(-1, 3).Draw(t, "shortest"), rapid.IntRange(-1, 3).Draw(t, "longest")
		byLength := map[int][][]dfamin.Symbol{}
		for _, w := range acceptedUpTo(d, 3, alphabet) {
			if shortest <= len(w) && len(w) <= longest {
				byLength[len(w)] = append(byLength[len(w)], w)
			}
		}
		got := take(t, d, 1, shortest, longest, draws)
		same(t, min(len(byLength), 1)*draws, len(got))
		if first, spelled := got[:len(got)/100], take(t, dfatest.SpellOut(d), 1, shortest, longest, draws/100); !slices.EqualFunc(first, spelled, slices.Equal) {
			t.Fatalf("one seed draws %v from ranges and %v from single symbols, for\n%v", first, spelled, d)
		}
		times := map[string]int{}
		for _, w := range got {
			times[text(w)]++
		}
		words, chiSquared := 0.0, 0.0
		for _, all := range byLength {
			for _, w := range all {
				want := draws / float64(len(byLength)*len(all))
				chiSquared += math.Pow(float64(times[text(w)])-want, 2) / want
				words++
				delete(times, text(w))
			}
		}
		same(t, 0, len(times), "words that are not accepted")
		if most := words + 6*math.Sqrt(2*words) + 15; !(chiSquared < most) {
			t.Fatalf("χ² is %.1f over %v words of lengths %d to %d, want under %.1f, for\n%v", chiSquared, words, shortest, longest, most, d)
		}
	})
}

// A random walk would give "aaa" half the time, and it is one word in 101.
func TestSamplesAreEven(t *testing.T) {
	rare := 0
	for _, w := range take(t, compile(`aaa|b\d\d`), 7, 0, math.MaxInt, 10_100) {
		if w[0] == 'a' {
			rare++
		}
	}
	if rare <= 70 || rare >= 130 {
		t.Fatalf("aaa is %d of 10,100 samples, want about 100", rare)
	}
}

// The one word of 3,000 symbols is nothing beside the prefixes of longer ones.
func TestSamplesAtTheExtremes(t *testing.T) {
	same(t, strings.Repeat("a", 3000), text(take(t, compile(`a{3000}|[b-z]{3001}`), 1, 3000, 3000, 1)[0]))
	same(t, 5000, len(take(t, compile(`[ab]*a{5000}`), 1, 0, 5000, 1)[0])) // few of the states that words reach can still accept
	var b dfamin.Builder
	b.AddRange(0, 0, math.MaxInt32, 1)
	b.SetFinal(1)
	words := take(t, build(t, &b), 1, 0, 1, 20)
	if !slices.ContainsFunc(words, func(w []dfamin.Symbol) bool { return w[0] > 1<<30 }) {
		t.Fatalf("no sample is from the upper half of the range: %v", words)
	}

	same(t, 0, len(take(t, compile(`a*`), 1, math.MaxInt, math.MaxInt-1, 1)))
}

func TestSamplesRefusesBeforeItTakesTheMemory(t *testing.T) {
	large(t)
	d := compile(`a*`)
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	_, err := d.Samples(rand.New(rand.NewPCG(1, 0)), 0, math.MaxInt)
	runtime.ReadMemStats(&after)
	if !errors.Is(err, dfamin.ErrLimit) {
		t.Errorf("got error %v, want ErrLimit", err)
	}
	if taken := after.TotalAlloc - before.TotalAlloc; taken > 256<<20 {
		t.Errorf("it allocated %d bytes, and the docs state 256 MiB", taken)
	}
}

func TestExamplesAgainstBruteForce(t *testing.T) {
	// The lower the better: the length, then what does not show, then spaces, and then signs.
	rank := func(w []dfamin.Symbol) []int {
		s := text(w)
		spaces, signs, digits := strings.Count(s, " "), strings.Count(s, "!")+strings.Count(s, "/"), strings.Count(s, "0")
		return []int{len(w), 2*(len(w)-spaces-signs-digits) + spaces, signs}
	}
	rapid.Check(t, func(t *rapid.T) {
		d, alphabet := anySmallDFA(t)
		want := map[dfamin.Tag][]int{}
		for _, w := range acceptedUpTo(d, 4, alphabet) {
			tag := tagAfter(d, d.Start(), w)
			if want[tag] == nil || slices.Compare(rank(w), want[tag]) < 0 {
				want[tag] = rank(w)
			}
		}
		got, spelled := map[dfamin.Tag][]int{}, maps.Collect(dfatest.SpellOut(d).Examples())
		var tags []dfamin.Tag
		for tag, w := range d.Examples() {
			same(t, tag, tagAfter(d, d.Start(), w))
			same(t, w, spelled[tag])
			got[tag] = rank(w)
			tags = append(tags, tag)
		}
		same(t, want, got)
		same(t, slices.Sorted(maps.Keys(want)), tags)
	})
}

func TestLongestRunesAgainstBruteForce(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		d, _ := anySmallDFA(t)
		pieces := rapid.SliceOfN(rapid.SampledFrom([]string{"\x00", " ", "0", "é", "\xFF", "\uFFFD", "日"}), 0, 6).Draw(t, "text")
		wantLength, wantTag := 0, dfamin.Reject
		for i := range len(pieces) + 1 {
			prefix := strings.Join(pieces[:i], "")
			var word []dfamin.Symbol
			for _, r := range prefix {
				word = append(word, dfamin.Symbol(r))
			}
			if d.Accepts(word) {
				wantLength, wantTag = len(prefix), tagAfter(d, d.Start(), word)
			}
		}
		n, tag := d.LongestRunes(strings.Join(pieces, ""))
		same(t, []int{wantLength, int(wantTag)}, []int{n, int(tag)})
	})
}

// generate is a plain generator, which takes a random way through the syntax of a pattern.
func generate(r *rand.Rand, re *syntax.Regexp, word []rune) []rune {
	switch re.Op {
	case syntax.OpLiteral:
		return append(word, re.Rune...)
	case syntax.OpCharClass:
		size := 0
		for i := 0; i < len(re.Rune); i += 2 {
			size += int(re.Rune[i+1]-re.Rune[i]) + 1
		}
		rank, ranges := rune(r.IntN(size)), re.Rune
		for ; rank > ranges[1]-ranges[0]; ranges = ranges[2:] {
			rank -= ranges[1] - ranges[0] + 1
		}
		return append(word, ranges[0]+rank)
	case syntax.OpRepeat:
		for range re.Min + r.IntN(re.Max-re.Min+1) {
			word = generate(r, re.Sub[0], word)
		}
		return word
	}
	for _, sub := range re.Sub {
		word = generate(r, sub, word)
	}
	return word
}

func BenchmarkSamples(b *testing.B) {
	const uuid = `[0-9a-f]{8}-[0-9a-f]{4}-[0-9a-f]{4}-[0-9a-f]{4}-[0-9a-f]{12}`
	r := rand.New(rand.NewPCG(1, 2))
	b.Run("uuid/syntax", func(b *testing.B) {
		re, _ := syntax.Parse(uuid, syntax.Perl)
		for b.Loop() {
			generate(r, re, make([]rune, 0, 36))
		}
	})
	b.Run("uuid/Samples", func(b *testing.B) {
		samples, _ := compile(uuid).Samples(r, 0, 100)
		for range samples {
			if !b.Loop() {
				break
			}
		}
	})
	// The table and ten words.
	for _, size := range [][2]int{{100, 1000}, {100, 10_000}, {1000, 1000}} {
		b.Run(fmt.Sprintf("states=%d/length=%d", size[0], size[1]), func(b *testing.B) {
			var random dfamin.Builder
			for q := range dfamin.State(size[0]) {
				random.SetTag(q, dfamin.Tag(q%2))
				random.AddRange(q, 'a', 'm', (q+1)%dfamin.State(size[0]))
				random.AddRange(q, 'n', 'z', dfamin.State(r.IntN(size[0])))
			}
			d := build(b, &random)
			for b.Loop() {
				take(b, d, 1, size[1], size[1], 10)
			}
		})
	}
}
