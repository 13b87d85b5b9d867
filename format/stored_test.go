package format_test

import (
	"bytes"
	"errors"
	"math"
	"testing"

	"github.com/dfamin/dfamin"
	"github.com/dfamin/dfamin/format"
)

// oneRange returns the DFA for each symbol from 0 to hi, and its file.
func oneRange(hi dfamin.Symbol) (*dfamin.DFA, *bytes.Reader) {
	var b dfamin.Builder
	b.AddRange(0, 0, hi, 1)
	b.SetFinal(1)
	d := must(b.DFA())
	return d, bytes.NewReader(must(d.MarshalBinary()))
}

func TestReadSpellsOutRanges(t *testing.T) {
	d, file := oneRange(999)
	a, _, err := format.Read(file, "", options{})
	if err != nil || len(a.Transitions) != 1000 || !must(a.DFA()).Equal(d) {
		t.Errorf("got %v, %v", a, err)
	}
}

func TestReadRefusesHugeRanges(t *testing.T) {
	for hi, maxBytes := range map[dfamin.Symbol]int64{1 << 27: 0, 1 << 28: 1 << 28, math.MaxInt32: math.MaxInt64} {
		_, file := oneRange(hi)
		var err error
		if n := allocated(func() { _, _, err = format.Read(file, "", options{MaxBytes: maxBytes}) }); !errors.Is(err, dfamin.ErrLimit) || n > 1<<20 {
			t.Errorf("up to %d: got %v after allocating %d bytes, want ErrLimit at once", hi, err, n)
		}
	}
}

// An NFA for "the 13th symbol from the end is 0", over 20,000 symbols of which the rest are alike.
func TestWideNFAGetsALimit(t *testing.T) {
	const n = 13
	a := &format.Automaton{Tags: make([]dfamin.Tag, n+1), Starts: []dfamin.State{0}, Transitions: []format.Transition{{From: 0, On: 0, To: 1}}}
	a.Tags[n] = dfamin.Accept
	for on := range dfamin.Symbol(20_000) {
		a.Transitions = append(a.Transitions, format.Transition{From: 0, On: on, To: 0})
		for q := dfamin.State(1); q < n; q++ {
			a.Transitions = append(a.Transitions, format.Transition{From: q, On: on, To: q + 1})
		}
	}
	if _, err := a.Minimize(t.Context(), 0); !errors.Is(err, dfamin.ErrLimit) {
		t.Errorf("Minimize: got %v, want ErrLimit", err)
	}
	if _, err := a.Determinize(t.Context(), 0); !errors.Is(err, dfamin.ErrLimit) {
		t.Errorf("Determinize: got %v, want ErrLimit", err)
	}
}

func TestStoredKeepsRanges(t *testing.T) {
	d, file := oneRange(math.MaxInt32)
	stored := new(dfamin.DFA)
	a, _, err := format.Read(file, "", options{Stored: stored})
	if err != nil || !stored.Equal(d) || a.Format != format.Binary || len(a.Tags) != 2 || a.Transitions != nil {
		t.Errorf("got %v, %v, and stored\n%v", a, err, stored)
	}
	if a := read(t, "ab\n", options{Stored: stored}); len(a.Transitions) != 2 || !stored.Equal(d) {
		t.Errorf("a word list gives %v, and stored\n%v", a, stored)
	}
}
