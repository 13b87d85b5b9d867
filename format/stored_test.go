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
