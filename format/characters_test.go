package format_test

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"testing"

	"github.com/dfamin/dfamin"
	"github.com/dfamin/dfamin/format"
	"github.com/dfamin/dfamin/regex"
	"pgregory.net/rapid"
)

func pattern(text string) *format.Automaton {
	return format.FromDFA(must(regex.Compile(context.Background(), text)), format.ByteName)
}

func ExampleAutomaton_Characters() {
	d := dfamin.MinimizeWords(slices.Values([]string{"né", "ré"}))
	a, _ := format.FromDFA(d, format.ByteName).Characters(0)
	for _, t := range a.Transitions {
		fmt.Println(t.From, a.Symbols[t.On], t.To)
	}
	// Output:
	// 0 n 1
	// 0 r 1
	// 1 é 2
}

// The trie of some words over characters is made directly, and compared.
func TestCharactersOfWords(t *testing.T) {
	edges := rapid.RuneFrom([]rune{0, 0x7F, 0x80, 0x81, 0xBF, 0xC0, 0x7FF, 0x800, 0xD7FF, 0xE000, 0xFFFD, 0xFFFF, 0x10000, 0x10FFFF})
	rapid.Check(t, func(t *rapid.T) {
		words := rapid.SliceOf(rapid.StringOfN(rapid.OneOf(edges, rapid.Rune()), 0, 3, -1)).Draw(t, "words")
		var b dfamin.Builder
		prefixes := map[string]dfamin.State{"": 0}
		b.SetTag(0, dfamin.Reject)
		for _, word := range words {
			for i, c := range word {
				if longer := word[:i] + string(c); prefixes[longer] == 0 {
					prefixes[longer] = dfamin.State(len(prefixes))
					b.AddTransition(prefixes[word[:i]], dfamin.Symbol(c), prefixes[longer])
				}
			}
			b.SetTag(prefixes[word], dfamin.Accept)
		}
		want := dfamin.Minimize(must(b.DFA()))
		a := must(format.FromDFA(dfamin.MinimizeWords(slices.Values(words)), format.ByteName).Characters(0))
		if got := must(a.DFA()); got.NumStates() != want.NumStates() || !dfamin.Minimize(got).Equal(want) {
			t.Fatalf("got\n%v\nwant\n%v", got, want)
		}
	})
}

func TestCharacterLimit(t *testing.T) {
	a := pattern(`[α-ω]x`)
	if got := len(must(a.Characters(26)).Transitions); got != 26 {
		t.Errorf("%d transitions, want 26", got)
	}
	for _, limit := range []int{1, 25} {
		if _, err := a.Characters(limit); !errors.Is(err, dfamin.ErrLimit) {
			t.Errorf("with a limit of %d got %v, want ErrLimit", limit, err)
		}
	}
}

func TestCharacterRuns(t *testing.T) {
	const want = ">0 1 2*; 0 [0x20] 1; 0 [é] 1; 0 [ê] 1; 1 [U+0080–è] 2; 1 [U+E000–U+10FFFF] 2; 1 [é] 2; 1 [ê] 2; 1 [ë–U+D7FF] 2"
	if got := describe(must(pattern(`[ éê][^\x00-\x7F]`).CharacterRuns())); got != want {
		t.Errorf("got  %s\nwant %s", got, want)
	}
}

func TestCharactersRefusesWhatIsNotUTF8(t *testing.T) {
	for _, word := range []string{"\xC3", "\xA9", "\xC3a", "\xC3\xC3", "\xC1\xBF", "\xE0\x9F\xBF", "\xF0\x8F\xBF\xBF", "\xED\xA0\x80", "\xF4\x90\x80\x80", "\xF8\x80\x80\x80"} {
		a := format.FromDFA(dfamin.FromWords(slices.Values([]string{word})), format.ByteName)
		if _, err := a.Characters(0); !errors.Is(err, errors.ErrUnsupported) {
			t.Errorf("%q: got %v", word, err)
		}
	}
	if _, err := read(t, "0 1 go\n1", options{}).Characters(0); !errors.Is(err, errors.ErrUnsupported) {
		t.Errorf("a token: got %v", err)
	}
}
