package format_test

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"github.com/dfamin/dfamin"
	"github.com/dfamin/dfamin/format"
)

// allocated returns the bytes that f allocates.
func allocated(f func()) uint64 {
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	f()
	runtime.ReadMemStats(&after)
	return after.TotalAlloc - before.TotalAlloc
}

func TestNumbersAreNotTrusted(t *testing.T) {
	for _, text := range []string{
		"0 2000000000 a",
		"2000000000 0 0 0",
		"9 2000000000 0 0",
		"9 0 0 2000000000",
		"2000000000 1 1999999999 0 0 2000000000 0",
		"2000000000 2000000000\n0\n0\n",
		"1 0\n0\n0\n0\n2000000000",
		`{"start": 2000000000}`,
		jflap("fa", `<state id="2000000000"><initial/></state>`),
		dotEdge(`"0-2000000000"`),
	} {
		for _, f := range format.Formats() {
			if n := allocated(func() {
				if a, _, err := format.Read(strings.NewReader(text), "", options{Format: f}); err == nil {
					a.DFA()
				}
			}); n > 1<<20 {
				t.Errorf("reading %q as %s allocates %d bytes", text, f, n)
			}
		}
	}
}

func TestLimits(t *testing.T) {
	nested := func(open, close string, n int) string { return strings.Repeat(open, n) + strings.Repeat(close, n) }
	var many strings.Builder
	for i := range 1000 {
		fmt.Fprint(&many, " n", i)
	}
	for name, text := range map[string]string{
		"JSON nesting":       `{"start":` + nested("[", "]", 10_000) + "}",
		"XML nesting":        jflap("fa", nested("<a>", "</a>", 10_000)),
		"DOT nesting":        "digraph " + nested("{", "}", 10_000),
		"DOT hidden nesting": "digraph {" + nested(`"}" /*}*/ <}> {`, "}", 1000) + "}",
		"DOT square":         "digraph { {" + many.String() + "} -> {" + many.String() + "} [label=abcdefghijklmnopqrstuvwxyz] }",
		"DOT default label":  "digraph { node [label=" + strings.Repeat("x", 1<<15) + "]" + strings.Repeat(" ", 10) + many.String() + "}",
		"DOT runs":           dotEdge(`"` + strings.Repeat("0-255,", 8000) + `"`),
	} {
		if _, _, err := format.Read(strings.NewReader(text), "", options{}); !errors.Is(err, dfamin.ErrLimit) {
			t.Errorf("%s: got %v, want ErrLimit", name, err)
		}
	}
	read(t, "digraph { __start -> a; a"+strings.Repeat("->{a;}", 100_001)+" [label=x] }", options{})
	read(t, "digraph "+strings.Repeat("{", 100)+"__start -> a"+strings.Repeat("}", 100), options{})
}

func TestSizeLimit(t *testing.T) {
	const text = "0 0 a\n0\n"
	read(t, text, options{MaxBytes: int64(len(text))})
	if _, _, err := format.Read(strings.NewReader(text), "", options{MaxBytes: int64(len(text)) - 1}); !errors.Is(err, dfamin.ErrLimit) {
		t.Errorf("got %v, want ErrLimit", err)
	}
	for name, size := range map[string]int64{"hole.att": 1<<30 + 1, "hole.dot": 1<<28 + 1} {
		path := filepath.Join(t.TempDir(), name)
		if err := errors.Join(os.WriteFile(path, nil, 0o666), os.Truncate(path, size)); err != nil {
			t.Fatal(err)
		}
		var err error
		if n := allocated(func() { _, _, err = format.ReadFile(path, options{}) }); !errors.Is(err, dfamin.ErrLimit) || n > 1<<20 {
			t.Errorf("%s: got %v after allocating %d bytes, want ErrLimit at once", name, err, n)
		}
	}
}
