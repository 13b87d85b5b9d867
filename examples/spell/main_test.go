package main

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/dfamin/dfamin"
)

func writeList(t *testing.T, text string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "list")
	if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
		t.Fatal(err)
	}
	return path
}

func TestOutput(t *testing.T) {
	list := writeList(t, "\uFEFFcafé\r\ncafés\r\n\r\ncage\r\ncab\ncar\ncat\ncan\ncap\ncab\nc++11\n日本語")
	for args, want := range map[string]string{
		"café":          "\"café\" is a word\n\tcompletions: cafés\n",
		"cafe":          "\"cafe\" is not a word\n\tdistance 1: cage café\n\tdistance 2: cab can cap car cat cafés\n",
		"-edits 1 caf":  "\"caf\" is not a word\n\tcompletions: café cafés\n\tdistance 1: cab can cap car cat café\n",
		"-edits 0 ca":   "\"ca\" is not a word\n\tcompletions: cab can cap car cat\n",
		"-edits 0 c+":   "\"c+\" is not a word\n\tcompletions: c++11\n",
		"-edits 1 日本人":  "\"日本人\" is not a word\n\tdistance 1: 日本語\n",
		"cage xxxxxxxx": "\"cage\" is a word\n\"xxxxxxxx\" is not a word\n",
	} {
		var out strings.Builder
		err := run(append([]string{"-words", list}, strings.Fields(args)...), &out, io.Discard)
		if err != nil || out.String() != want {
			t.Errorf("%s: got %q, error %v; want %q", args, &out, err, want)
		}
	}
}

func TestWithNoArguments(t *testing.T) {
	var out strings.Builder
	err := run(nil, &out, io.Discard)
	if errors.Is(err, os.ErrNotExist) && os.Getenv("DFAMIN_NO_SKIP") == "" {
		t.Skip("not installed: ", err)
	}
	want := "\"refrection\" is not a word\n\tdistance 1: refraction\n"
	if err != nil || !strings.Contains(out.String(), want) {
		t.Errorf("got %q, error %v; want %q", &out, err, want)
	}
}

func TestBadInput(t *testing.T) {
	list := writeList(t, "a")
	for want, args := range map[string][]string{
		"no-such-file":         {"-words", "no-such-file"},
		"list is not UTF-8":    {"-words", writeList(t, "caf\xE9")},
		`"caf\xe9": not UTF-8`: {"-words", list, "caf\xE9"},
		"-edits must be":       {"-words", list, "-edits", "-1"},
		"from 0 to 5":          {"-words", list, "-edits", "6"},
	} {
		if err := run(args, io.Discard, io.Discard); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: error %v, want %q", args, err, want)
		}
	}
}

// distance is the edit distance, by its definition.
func distance(a, b []rune) int {
	if len(a) == 0 || len(b) == 0 {
		return len(a) + len(b)
	}
	if a[0] == b[0] {
		return distance(a[1:], b[1:])
	}
	return 1 + min(distance(a[1:], b), distance(a, b[1:]), distance(a[1:], b[1:]))
}

func TestCorrectionsHaveTheirDistance(t *testing.T) {
	// The characters have every length, and some share their first bytes or their last.
	words := []string{""}
	for i := 0; len([]rune(words[i])) < 4; i++ {
		for _, r := range "aéè©日旧😀" {
			words = append(words, words[i]+string(r))
		}
	}
	slices.Sort(words)
	list := dfamin.MinimizeWords(slices.Values(words))
	for _, word := range []string{"", "a", "é", "aéa", "èé©", "日😀旧", "😁ê早", "aaéé日a"} {
		for edits := range 4 {
			want := make([][]string, edits+1)
			for _, w := range words {
				if d := distance([]rune(word), []rune(w)); d <= edits {
					want[d] = append(want[d], w)
				}
			}
			got, err := corrections(t.Context(), list, word, edits)
			for _, group := range got {
				slices.Sort(group)
			}
			if err != nil || !slices.EqualFunc(got, want, slices.Equal) {
				t.Errorf("within %d of %q: got %q, error %v; want %q", edits, word, got, err, want)
			}
		}
	}
}
