package format_test

import (
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/dfamin/dfamin"
	"github.com/dfamin/dfamin/format"
)

func gzipped(text string) string {
	var packed strings.Builder
	w := gzip.NewWriter(&packed)
	io.WriteString(w, text)
	w.Close()
	return packed.String()
}

func TestGzip(t *testing.T) {
	for name, text := range fixtures() {
		halves := gzipped(text[:len(text)/2]) + gzipped(text[len(text)/2:])
		if got, want := describe(read(t, halves, options{})), describe(read(t, text, options{})); got != want {
			t.Errorf("%s\ngot  %s\nwant %s", name, got, want)
		}
	}
	if a, _, err := format.Read(strings.NewReader(gzipped("0 1 2\n")), "x.Words.GZ", options{}); err != nil || a.Format != format.Words {
		t.Errorf("the extension before .gz does not count: %v", err)
	}
	whole := gzipped(strings.Repeat("0 0 a\n", 10_000))
	for text, want := range map[string]string{
		whole[:len(whole)-9]:                      "invalid gzip",
		whole[:len(whole)-8] + "\x00\x00\x00\x00": "invalid gzip",
		whole + "and more text":                   "invalid gzip",
		gzipped(whole):                            "gzip twice",
		gzipped("##foma-net 1.0##\n"):             "write att",
	} {
		if _, _, err := format.Read(strings.NewReader(text), "", options{}); !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

// endless repeats a text for ever.
type endless struct {
	text string
	at   int
}

func (e *endless) Read(p []byte) (int, error) {
	n := copy(p, e.text[e.at:])
	e.at = (e.at + n) % len(e.text)
	return n, nil
}

func TestRefusalCostsLessThanTheLimit(t *testing.T) {
	const limit = 16 << 20
	lines := strings.Repeat("abc\n", 1<<16)
	for name, text := range map[string]string{"plain": lines, "gzip": gzipped(lines), "empty gzip": strings.Repeat(gzipped(""), 100)} {
		var err error
		n := allocated(func() { _, _, err = format.Read(&endless{text: text}, "", options{MaxBytes: limit}) })
		if !errors.Is(err, dfamin.ErrLimit) || n > limit {
			t.Errorf("%s: got %v after allocating %d bytes", name, err, n)
		}
	}
}

// A stream is held in parts, those past half the limit compressed.
func TestLongStreamComesThroughWhole(t *testing.T) {
	var text strings.Builder
	for q := range 20_000 {
		fmt.Fprintf(&text, "%d %d s%d\n", q, q+1, q%7)
	}
	size := int64(text.Len())
	want := describe(read(t, text.String(), options{}))
	for _, limit := range []int64{size, size + 1, 2*size - 1, 2 * size, 2*size + 2} {
		a, _, err := format.Read(iotest.HalfReader(strings.NewReader(text.String())), "", options{MaxBytes: limit})
		if err != nil || len(a.Transitions) != 20_000 || describe(a) != want {
			t.Errorf("%d bytes with a limit of %d are misread: %v", size, limit, err)
		}
	}
	if _, _, err := format.Read(strings.NewReader(text.String()), "", options{MaxBytes: size - 1}); !errors.Is(err, dfamin.ErrLimit) {
		t.Errorf("got %v, want ErrLimit", err)
	}
	broken := errors.New("broken")
	for _, n := range []int64{0, 100, size / 3, size} {
		in := io.MultiReader(strings.NewReader(text.String()[:n]), iotest.ErrReader(broken))
		if _, _, err := format.Read(in, "", options{MaxBytes: size + 1}); !errors.Is(err, broken) {
			t.Errorf("after %d bytes got %v, want the reader's error", n, err)
		}
	}
}

// The opening shows the format, whose limit may be lower than that for any input.
func TestStreamStopsAtItsFormatsLimit(t *testing.T) {
	opening := strings.NewReader("\uFEFF// a graph\ndigraph {")
	_, _, err := format.Read(io.MultiReader(opening, &endless{text: strings.Repeat("a;", 1<<14)}), "", options{})
	if want := fmt.Sprint("limit of ", 1<<28); !strings.Contains(fmt.Sprint(err), want) {
		t.Errorf("got %v, want the %s", err, want)
	}
}
