package dfamin_test

import (
	"bytes"
	"math"
	"reflect"
	"slices"
	"sync"
	"testing"

	"pgregory.net/rapid"

	"github.com/dfamin/dfamin"
	"github.com/dfamin/dfamin/dfatest"
)

func TestZeroDFA(t *testing.T) {
	d := new(dfamin.DFA)
	same(t, []int{1, 0}, size(d))
	same(t, 0, d.Start())
	same(t, dfamin.Reject, d.Tag(0))
	same(t, dfamin.NoState, d.Next(0, 0))
	same(t, nil, d.Alphabet())
	if symbols, bytes, runes := d.Accepts(nil), d.AcceptsBytes(nil), d.AcceptsRunes(""); symbols || bytes || runes {
		t.Fatalf("on the empty word, Accepts = %v, AcceptsBytes = %v and AcceptsRunes = %v, want false", symbols, bytes, runes)
	}
	same(t, ">0", d.String())
	same(t, d, d.Trim())
	same(t, []dfamin.State{0}, dfamin.Classes(d))
	if isomorphic, equivalent := dfamin.Isomorphic(d, d.Trim()), dfamin.Equivalent(d, d.Trim()); !isomorphic || !equivalent {
		t.Fatalf("with its trimmed self, Isomorphic = %v and Equivalent = %v, want true", isomorphic, equivalent)
	}
	same(t, 1, d.Reverse().NumStates())
	for range d.Transitions(0) {
		t.Error("it has a transition")
	}
}

func TestStateOutOfRangePanics(t *testing.T) {
	d := table(t, [][]int{{1}, {0}}, 0, 1)
	same(t, dfamin.NoState, d.Next(dfamin.NoState, 0))
	same(t, dfamin.Reject, d.Tag(dfamin.NoState))
	for _, q := range []dfamin.State{2, -2, math.MinInt32} {
		for _, call := range []func(){
			func() { d.Tag(q) },
			func() { d.Next(q, 0) },
			func() { d.Transitions(q) },
			func() { dfamin.Distinguish(d, 0, q) },
			func() { dfamin.NewPairTable(d).Word(q, 0) },
		} {
			mentions(t, panicOf(call), "dfamin: state", "out of range")
		}
	}
}

func TestBytesAndRunes(t *testing.T) {
	var b dfamin.Builder
	b.AddTransition(0, 'é', 1)
	b.AddTransition(0, 0xFFFD, 1)
	b.SetTag(1, -4)
	d := build(t, &b)
	for text, want := range map[string]bool{"é": true, "\xff": true, "éé": false, "": false} {
		if got := d.AcceptsRunes(text); got != want {
			t.Errorf("AcceptsRunes(%q) = %v, want %v", text, got, want)
		}
	}
	for text, want := range map[string]bool{"\xe9": true, "é": false} {
		if got := d.AcceptsBytes([]byte(text)); got != want {
			t.Errorf("AcceptsBytes(%q) = %v, want %v", text, got, want)
		}
	}
	if !d.Accepts([]dfamin.Symbol{'é'}) {
		t.Error("Accepts rejects the symbol é")
	}
}

func TestEqualSeesEveryDifference(t *testing.T) {
	restarted, _ := dfamin.FromTable([][]int{{1, -1}, {-1, 0}}, -1, 1, []dfamin.Tag{0, 1})
	all := []*dfamin.DFA{
		nil, new(dfamin.DFA), restarted,
		table(t, [][]int{{1, -1}, {-1, 0}}, 0, 1),
		table(t, [][]int{{1, -1}, {-1, 0}}, 0, 2),
		table(t, [][]int{{1, -1}, {-1, 1}}, 0, 1),
		table(t, [][]int{{1, -1}, {0, -1}}, 0, 1),
		table(t, [][]int{{1, 0}, {-1, -1}}, 0, 1),
	}
	for i, d := range all {
		for k, e := range all {
			if got := d.Equal(e); got != (i == k) {
				t.Fatalf("Equal = %v for DFAs %d and %d:\n%v\nand\n%v", got, i, k, d, e)
			}
		}
	}
}

func TestString(t *testing.T) {
	var b dfamin.Builder
	b.SetStart(1)
	b.AddTransition(1, 'a', 0)
	b.AddTransition(1, 300, 2)
	b.AddTransition(2, 0, 2)
	b.SetFinal(0)
	b.SetTag(2, 42)
	same(t, " 0 accept\n>1         'a'→0 300→2\n 2 tag=42  0→2", build(t, &b).String())
}

// Trim keeps just the states that StateMap can place, under new numbers.
func TestTrim(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		d := dfatest.Any().Draw(t, "d")
		trimmed := d.Trim()
		checkCanonical(t, trimmed)
		same(t, nil, dfatest.Verify(trimmed, dfamin.Minimize(d)))
		image, err := dfamin.StateMap(d, trimmed)
		kept := 0
		for _, q := range image {
			if q != dfamin.NoState {
				kept++
			}
		}
		same(t, kept, trimmed.NumStates(), err)
	})
}

// In a chain that accepts only at its start, and is numbered away from it, each
// sweep for live states finds one. The backward search must take over.
func TestTrimWhenSweepsStall(t *testing.T) {
	const n = 300_000
	var b dfamin.Builder
	b.SetFinal(0)
	for q := range dfamin.State(n) {
		b.AddTransition(q, 0, q+1)
		b.AddTransition(q+1, 1, q)
	}
	b.AddTransition(n, 0, n+1) // dead
	same(t, []int{n + 1, 2 * n}, size(build(t, &b).Trim()))
}

// checkMatching compares each way to follow a word with Next.
func checkMatching(t rapid.TB, d *dfamin.DFA, from dfamin.State, word []dfamin.Symbol) {
	same(t, tagAfter(d, d.Start(), word) != dfamin.Reject, d.Accepts(word), "Accepts of", word)
	var text []byte
	var runes []rune
	for _, on := range word {
		text, runes = append(text, byte(on)), append(runes, rune(on))
	}
	q := d.Start()
	for _, r := range string(runes) {
		q = d.Next(q, dfamin.Symbol(r))
	}
	same(t, d.Tag(q) != dfamin.Reject, d.AcceptsRunes(string(runes)), "AcceptsRunes of", word)

	q, end, length, tag := d.Start(), from, 0, d.Tag(d.Start())
	for i, c := range text {
		if q, end = d.Next(q, dfamin.Symbol(c)), d.Next(end, dfamin.Symbol(c)); d.Tag(q) != dfamin.Reject {
			length, tag = i+1, d.Tag(q)
		}
	}
	same(t, end, d.Run(from, text), word)
	same(t, d.Tag(q) != dfamin.Reject, d.AcceptsBytes(text), "AcceptsBytes of", word)
	gotLength, gotTag := d.Longest(text)
	same(t, []int{length, int(tag)}, []int{gotLength, int(gotTag)}, word)
}

func TestMatchingWithATableAndWithout(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		d := rapid.OneOf(dfatest.Any(), dfatest.Ranged(), rapid.Just(new(dfamin.DFA))).Draw(t, "d")
		word := rapid.SliceOfN(rapid.SampledFrom(append(d.Alphabet(), 'b', 300, -1)), 0, 5)
		from := rapid.SampledFrom(append(states(d), dfamin.NoState))
		with := dfamin.WithTable(d, 1000)
		if !dfamin.HasTable(with) {
			t.Fatalf("1000 columns are too few for the table of\n%v", d)
		}
		for _, d := range []*dfamin.DFA{d, with, dfamin.WithTable(d, 0), dfamin.WithTable(d, 2)} {
			for range 4 {
				checkMatching(t, d, from.Draw(t, "from"), word.Draw(t, "word"))
			}
		}
	})
}

// However a DFA was made, enough text gives it a table, and that does not show in a comparison.
func TestMatchingDoesNotShow(t *testing.T) {
	words := slices.Values([]string{"ab", "cb"})
	for name, made := range map[string]func() (*dfamin.DFA, error){
		"FromWords":     func() (*dfamin.DFA, error) { return dfamin.FromWords(words), nil },
		"MinimizeWords": func() (*dfamin.DFA, error) { return dfamin.MinimizeWords(words), nil },
		"Minimize":      func() (*dfamin.DFA, error) { return dfamin.Minimize(dfamin.FromWords(words)), nil },
		"Complete":      func() (*dfamin.DFA, error) { return dfamin.FromWords(words).Complete(nil), nil },
		"Determinize":   func() (*dfamin.DFA, error) { return dfamin.FromWords(words).Reverse().Determinize(background, 0) },
		"Unmarshal":     func() (*dfamin.DFA, error) { return unmarshal(marshal(dfamin.FromWords(words))) },
		"Builder":       byRanges(dfamin.FromWords(words)).DFA,
	} {
		used, err := made()
		same(t, nil, err, name)
		if dfamin.HasTable(used) {
			t.Fatalf("%s: the DFA has a table before it has read any text", name)
		}
		used.AcceptsBytes(make([]byte, 1000))
		fresh, _ := made()
		if !dfamin.HasTable(used) {
			t.Fatalf("%s: the DFA has no table after 1000 bytes", name)
		}
		if !reflect.DeepEqual(used, fresh) {
			t.Fatalf("%s: reflect.DeepEqual tells a DFA with a table from a fresh one", name)
		}
	}
}

func TestLargeSparseDFAGetsNoTable(t *testing.T) {
	const n = 100_000
	var b dfamin.Builder
	text := make([]byte, n)
	for q := range dfamin.State(n) {
		text[q] = byte(q)
		b.AddTransition(q, dfamin.Symbol(text[q]), q+1)
	}
	b.SetFinal(n)
	d := build(t, &b)
	size := allocated(func() {
		for range 4 {
			if !d.AcceptsBytes(text) {
				t.Fatalf("the chain rejects its word of %d bytes", n)
			}
		}
	})
	allocatedUnder(t, 1<<20, size, "matching with a chain of", n, "states")
}

func TestMatchingFromManyGoroutines(t *testing.T) {
	d := table(t, [][]int{{1}, {0}}, 1, 0)
	var all sync.WaitGroup
	for range 4 {
		all.Add(1)
		go func() {
			defer all.Done()
			for n := range 200 {
				copied := *d // is no race either
				if !copied.AcceptsBytes(nil) || d.AcceptsBytes(bytes.Repeat([]byte{0}, n)) != (n%2 == 0) {
					t.Errorf("wrong on %d bytes", n)
				}
			}
		}()
	}
	all.Wait()
	text := []byte{0, 0, 0}
	same(t, 0.0, testing.AllocsPerRun(10, func() { d.Longest(text) }))
}
