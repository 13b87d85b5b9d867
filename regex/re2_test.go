package regex_test

import (
	"bufio"
	"bytes"
	"compress/bzip2"
	"flag"
	"go/build"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/dfamin/dfamin"
	"github.com/dfamin/dfamin/internal/long"
)

var allRE2 = flag.Bool("re2.all", false, "check every pattern of re2-exhaustive.txt.bz2, not one in 100")

// TestRE2 runs the RE2 cases that come with Go. A file has stanzas of texts, then
// of patterns, each followed by one line of results for each text. The first
// result is that of matching the whole text: "-", or the offsets.
func TestRE2(t *testing.T) {
	t.Run("search", func(t *testing.T) { checkRE2(t, openRE2(t, "re2-search.txt"), 1) })
	t.Run("exhaustive", func(t *testing.T) {
		every := 100
		if *allRE2 {
			every = 1
		}
		cases := bzip2.NewReader(openRE2(t, "re2-exhaustive.txt.bz2"))
		if !*allRE2 && !long.Run {
			cases = firstLines(t, cases, 4<<20) // unpacking is most of the time
		}
		checkRE2(t, cases, every)
	})
}

// firstLines returns the whole lines among the first bytes of r.
func firstLines(t *testing.T, r io.Reader, size int64) io.Reader {
	data, err := io.ReadAll(io.LimitReader(r, size))
	if err != nil {
		t.Fatal(err)
	}
	return bytes.NewReader(data[:bytes.LastIndexByte(data, '\n')+1])
}

func openRE2(t *testing.T, name string) io.Reader {
	f, err := os.Open(filepath.Join(build.Default.GOROOT, "src", "regexp", "testdata", name))
	if err != nil && os.Getenv("DFAMIN_NO_SKIP") == "" {
		t.Skip("this Go installation lacks the test data of package regexp: ", err)
	} else if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { f.Close() })
	return f
}

func checkRE2(t *testing.T, r io.Reader, every int) {
	var (
		texts, waiting          []string
		inTexts                 bool
		pattern                 string
		d                       *dfamin.DFA // nil while a pattern is skipped
		seen, patterns, matches int
		cases                   int
	)
	lines := bufio.NewScanner(r)
	for lines.Scan() {
		switch line := lines.Text(); {
		case line == "strings":
			texts, inTexts = nil, true
		case line == "regexps":
			inTexts = false
		case line[0] == '"':
			quoted, err := strconv.Unquote(line)
			if err != nil {
				t.Fatalf("%s: %v", line, err)
			}
			if inTexts {
				texts = append(texts, quoted)
				continue
			}
			pattern, waiting, d = quoted, texts, nil
			if seen++; seen%every != 0 {
				continue
			}
			if _, err := regexp.Compile(pattern); err == nil { // Go lacks RE2's \C
				d = compile(t, pattern)
				patterns++
			}
		case d != nil && (line[0] == '-' || '0' <= line[0] && line[0] <= '9'):
			text, want := waiting[0], line[0] != '-'
			waiting = waiting[1:]
			if !utf8.ValidString(text) {
				want = false
			}
			if got := d.AcceptsBytes([]byte(text)); got != want {
				t.Fatalf("%#q on %q: accepted is %v, but RE2 has %s", pattern, text, got, strings.Split(line, ";")[0])
			}
			if cases++; want {
				matches++
			}
		}
	}
	if err := lines.Err(); err != nil || matches == 0 || matches == cases {
		t.Fatalf("%d cases, %d matches, error %v", cases, matches, err)
	}
	t.Logf("%d patterns, %d cases, %d of them matches", patterns, cases, matches)
}
