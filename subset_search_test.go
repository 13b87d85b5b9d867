package dfamin_test

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"pgregory.net/rapid"

	"github.com/dfamin/dfamin"
	"github.com/dfamin/dfamin/internal/work"
	"github.com/dfamin/dfamin/regex"
)

// drawSearch draws a list of rules over four symbols. A rule has letters, classes, gaps and counts, and may
// have a loop of its own at either end.
func drawSearch(t *rapid.T) modelNFA {
	const symbols = 4
	m := modelNFA{starts: []dfamin.State{0}, tags: []dfamin.Tag{0}}
	add := func(from int32, on []int32, to int32) {
		for _, symbol := range on {
			m.moves = append(m.moves, [3]int32{from, symbol, to})
		}
	}
	after := func(from int32, on ...int32) int32 {
		m.tags = append(m.tags, dfamin.Reject)
		add(from, on, int32(len(m.tags)-1))
		return int32(len(m.tags) - 1)
	}
	all, most := []int32{0, 1, 2, 3}, []int32{0, 1, 2}
	add(0, all, 0)
	for range rapid.IntRange(1, 5).Draw(t, "rules") {
		at := int32(0)
		if rapid.IntRange(0, 3).Draw(t, "anchored") == 3 {
			at = after(0)
			m.starts = append(m.starts, dfamin.State(at))
		}
		for range rapid.IntRange(1, 5).Draw(t, "pieces") {
			letter := rapid.Int32Range(0, symbols-1).Draw(t, "letter")
			switch rapid.IntRange(0, 9).Draw(t, "piece") {
			case 5:
				at = after(at, -1)
				add(at, rapid.SampledFrom([][]int32{all, most, {letter}, {0, 3}}).Draw(t, "gap"), at)
			case 6:
				at = after(after(at, most...), most...)
			case 7:
				at = after(at, letter, -1)
			case 8:
				at = after(at, letter, (letter+1)%symbols)
			default:
				at = after(at, letter)
			}
		}
		if rapid.IntRange(0, 3).Draw(t, "tail") < 3 {
			add(at, all, at)
		}
		if rapid.Bool().Draw(t, "accepts after epsilon") {
			at = after(at, -1)
		}
		m.tags[at] = rapid.SampledFrom([]dfamin.Tag{1, 2, 3, -1, 0}).Draw(t, "tag")
	}
	return m
}

func TestFailureLinksAgreeWithThePlainConstruction(t *testing.T) {
	t.Parallel()
	rapid.Check(t, func(t *rapid.T) {
		n := drawSearch(t).build()
		want := plainly(t, n)
		for _, tuning := range []work.Tuning{work.Usual, miniature, hashingBy(0)} {
			same(t, want, dfamin.Minimize(dfamin.DeterminizeLinked(work.WithTuning(background, tuning), n)), tuning)
		}
	})
}

func randomKeywords(n int) (words []string) {
	r := rand.New(rand.NewPCG(1, 2))
	for range n {
		words = append(words, fmt.Sprintf("%07x", r.Int32N(1<<28)))
	}
	return words
}

// The plain construction would remember which of the keywords it has found.
func TestFailureLinksServeAnyNFAThatSearches(t *testing.T) {
	words := randomKeywords(300)
	var b dfamin.Builder
	var starts []dfamin.State
	for _, word := range words {
		at := b.AddState()
		starts = append(starts, at)
		b.AddRange(at, 0, 255, at)
		for _, c := range word {
			next := b.AddState()
			b.AddTransition(at, dfamin.Symbol(c), next)
			at = next
		}
		b.AddRange(at, 0, 255, at)
		b.SetFinal(at)
	}
	b.SetStart(starts...)
	n, _ := b.NFA()
	if !dfamin.HasSearchLoop(n) {
		t.Error("no search loop is seen")
	}
	linked := dfamin.DeterminizeLinked(background, n)
	if linked.NumStates() > 7*len(words) {
		t.Errorf("%d states are more than the keywords have letters", linked.NumStates())
	}
	want, err := regex.Options{Input: regex.Bytes, Search: true, Untagged: true}.Compile(background, words...)
	same(t, want, dfamin.Minimize(linked), err)

	whole, _ := regex.Options{}.NFA(background, words...)
	if dfamin.HasSearchLoop(whole) {
		t.Error("a search loop is seen in a list of whole words")
	}
}

// The counter multiplies the states, and every subset has a member of it that reads all symbols.
func TestSearchWithACounterFitsTheDefaultLimit(t *testing.T) {
	large(t)
	rules := append(randomKeywords(3000), `^[^ ]{50,}$`)
	d, err := regex.Options{Search: true, Untagged: true}.Compile(background, rules...)
	same(t, nil, err)
	for text, want := range map[string]bool{"x" + rules[7] + "\xFF": true, rules[7][1:]: false, fmt.Sprintf("%050d", 0): true, fmt.Sprintf("%049d", 0): false} {
		same(t, want, d.AcceptsBytes([]byte(text)), text)
	}
}
