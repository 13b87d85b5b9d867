package main

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestOutput(t *testing.T) {
	small := filepath.Join(t.TempDir(), "small.txt")
	if err := os.WriteFile(small, []byte("\uFEFFtops\r\ntap\r\n\r\ntaps\r\ntop\r\ntap"), 0o666); err != nil {
		t.Fatal(err)
	}
	for name, test := range map[string]struct {
		args []string
		want string
	}{
		"small":            {[]string{small}, "small.txt: 4 words, all accepted\n8 → 5 states\n7 → 5 transitions\n"},
		"the commonest":    {[]string{small}, "\"tap\" has rank 0 and count 2\n"},
		"look-ups":         {[]string{small, "tops", "to"}, "\"tops\" has rank 3 and count 1\n\"to\" does not occur\n"},
		"Go's own text":    {nil, "Isaac.Newton-Opticks.txt: "},
		"wamerican-insane": {[]string{"/usr/share/dict/american-english-insane"}, "\n1,651,493 → 224,607 states\n"},
	} {
		t.Run(name, func(t *testing.T) {
			var out strings.Builder
			err := run(test.args, &out)
			if errors.Is(err, os.ErrNotExist) && os.Getenv("DFAMIN_NO_SKIP") == "" {
				t.Skip("not installed: ", err)
			}
			if err != nil || !strings.Contains(out.String(), test.want) {
				t.Errorf("got %q, error %v; want %q", out.String(), err, test.want)
			}
		})
	}
}

func TestMissingFile(t *testing.T) {
	if err := run([]string{"no-such-file"}, io.Discard); err == nil || !strings.Contains(err.Error(), "no-such-file") {
		t.Errorf("error %v", err)
	}
}
