package format_test

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/dfamin/dfamin"
	"github.com/dfamin/dfamin/format"
)

func TestReadCompact(t *testing.T) {
	for text, states := range map[string]int{"tops\ntap\ntop\ntaps\n": 5, "0 1 a\n0 2 b\n1\n2\n": 3} {
		compact, _, err := format.ReadCompact(strings.NewReader(text), "", format.Options{})
		if err != nil {
			t.Fatal(err)
		}
		whole := read(t, text, options{})
		if _, differ := dfamin.Counterexample(must(compact.DFA()), must(whole.DFA())); differ || len(compact.Tags) != states || compact.Format != whole.Format {
			t.Errorf("%q: %d states in format %s, and differs is %v; want %d", text, len(compact.Tags), compact.Format, differ, states)
		}
	}
}

func TestReadPatterns(t *testing.T) {
	for _, c := range []struct {
		text     string
		want     []string
		warnings string
	}{
		{"a+ \n\n#b\n", []string{"a+ ", "", "#b"}, `[x.re:3: 1 line looks like a comment, but is read as a pattern; remove comments, or write \# in a pattern]`},
		{"\uFEFFa\r\n\r\nb", []string{"a", "", "b"}, "[]"},
		{"\xFF\xFEa\x00\n\x00\xE9\x00", []string{"a", "é"}, "[]"},
		{"a\n \n", []string{"a", " "}, "[x.re:2: this line looks empty, but is a pattern of white space]"},
		{"", nil, "[x.re: there is no pattern, so nothing matches]"},
	} {
		got, warnings, err := format.ReadPatterns(strings.NewReader(c.text), "x.re", format.Options{})
		if err != nil || !slices.Equal(got, c.want) || fmt.Sprint(warnings) != c.warnings {
			t.Errorf("%q: got %q, %v, %v", c.text, got, warnings, err)
		}
	}
	if _, _, err := format.ReadPatterns(strings.NewReader("abc"), "", format.Options{MaxBytes: 2}); !errors.Is(err, dfamin.ErrLimit) {
		t.Errorf("past MaxBytes: error %v", err)
	}
}
