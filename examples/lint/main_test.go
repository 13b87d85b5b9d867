package main

import (
	"io"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

func Example() {
	if err := run([]string{"-overlaps"}, os.Stdout, os.Stdout); err != nil {
		panic(err)
	}
	// Output:
	// routes:3: `/users/me` is shadowed by
	// 	line 2: `/users/[a-z][a-z0-9]*`
	// routes:4: `/users/(?:0|root)` is shadowed by
	// 	line 1: `/users/[0-9]+`
	// 	line 2: `/users/[a-z][a-z0-9]*`
	// routes:7: `/admin$/login` matches nothing
	// routes:3: `/users/me` overlaps line 2 on "/users/me"
	// routes:4: `/users/(?:0|root)` overlaps line 1 on "/users/0"
	// routes:4: `/users/(?:0|root)` overlaps line 2 on "/users/root"
	// routes:6: `/files/private/.*` overlaps line 5 on "/files/private/.png"
	// routes: 3 can never win, 0 undecided
}

// lint returns the output and the warnings for a file named "list".
func lint(t *testing.T, list string, flags ...string) (string, error) {
	t.Helper()
	t.Chdir(t.TempDir())
	if err := os.WriteFile("list", []byte(list), 0o666); err != nil {
		t.Fatal(err)
	}
	var out strings.Builder
	err := run(append(flags, "list"), &out, &out)
	return out.String(), err
}

func TestFindings(t *testing.T) {
	for name, test := range map[string]struct {
		list, flags, want string
	}{
		"no rules":    {"", "", "warning: list: there is no pattern, so nothing matches\nlist: 0 can never win, 0 undecided\n"},
		"whole texts": {"bot\nrobots\n", "-overlaps", "list: 0 can never win, 0 undecided\n"},
		"search": {"bot\nrobots\n", "-search",
			"list:2: `robots` is shadowed by\n\tline 1: `bot`\nlist: 1 can never win, 0 undecided\n"},
		"BOM, CRLF and empty lines": {"\uFEFFa+\r\n\r\n\r\naa\r\nb?", "",
			"list:4: `aa` is shadowed by\n\tline 1: `a+`\nlist: 1 can never win, 0 undecided\n"},
		"a superfluous winner": {"a\nb\na+\na|aa\n", "",
			"list:4: `a|aa` is shadowed by\n\tline 3: `a+`\nlist: 1 can never win, 0 undecided\n"},
		"shadows in the order of lines": {"aa\na\na|aa\n", "",
			"list:3: `a|aa` is shadowed by\n\tline 1: `aa`\n\tline 2: `a`\nlist: 1 can never win, 0 undecided\n"},
		"the first rule matches nothing": {"a^b\n", "",
			"list:1: `a^b` matches nothing\nlist: 1 can never win, 0 undecided\n"},
		"overlaps on runes and on the empty text": {"é*\n.\nx*\n", "-overlaps",
			"list:2: `.` overlaps line 1 on \"é\"\nlist:3: `x*` overlaps line 1 on \"\"\nlist:3: `x*` overlaps line 2 on \"x\"\n" +
				"list: 0 can never win, 0 undecided\n"},
		"a rule too large to compile": {"(?:a{9000}){9000}\nb\nb\n", "",
			"list:1: `(?:a{9000}){9000}` is undecided: it is too large, so the other rules are checked without it\n" +
				"list:3: `b` is shadowed by\n\tline 2: `b`\nlist: 1 can never win, 1 undecided\n"},
		"a question past the limit": {"(?:a{997})*a{1,996}\n(?:a{991})+\nc\nc\n", "-max-states 100",
			"list:2: `(?:a{991})+` is undecided within -max-states\n" +
				"list:4: `c` is shadowed by\n\tline 3: `c`\nlist: 1 can never win, 1 undecided\n"},
		"a pair past the limit": {"(?:a{997})+\n(?:a{991})+\n", "-overlaps -max-states 100",
			"list:2: `(?:a{991})+` may overlap line 1: undecided within -max-states\nlist: 0 can never win, 1 undecided\n"},
	} {
		t.Run(name, func(t *testing.T) {
			got, err := lint(t, test.list, strings.Fields(test.flags)...)
			if err != nil || got != test.want {
				t.Errorf("got %q, error %v; want %q", got, err, test.want)
			}
		})
	}
}

func TestWarnsOfComments(t *testing.T) {
	if got, err := lint(t, "a\n# b\n"); err != nil || !strings.HasPrefix(got, "warning: list:2: ") {
		t.Errorf("got %q, error %v; want a warning for line 2", got, err)
	}
}

func TestBadPatternNamesItsLine(t *testing.T) {
	if _, err := lint(t, "a\n\nb(\n"); err == nil || !strings.HasPrefix(err.Error(), "list:3: ") {
		t.Errorf("error %v, want one for line 3", err)
	}
}

func TestBadArguments(t *testing.T) {
	for args, want := range map[string]string{"no-such-file": "no-such-file", "list -search": "after the flags"} {
		if err := run(strings.Fields(args), io.Discard, io.Discard); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: error %v, want %q", args, err, want)
		}
	}
}

// lintCorpus returns the output for one of the corpus's lists.
func lintCorpus(t *testing.T, name string, flags ...string) string {
	t.Helper()
	path := filepath.Join(os.Getenv("DFAMIN_CORPUS"), "questions", name)
	if _, err := os.Stat(path); err != nil && os.Getenv("DFAMIN_NO_SKIP") == "" {
		t.Skip("no corpus; set DFAMIN_CORPUS: ", err)
	}
	var out strings.Builder
	if err := run(append(flags, path), &out, io.Discard); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

func TestCorpusGlobs(t *testing.T) {
	got := lintCorpus(t, "ignore.re")
	if strings.Count(got, " is shadowed by\n") != 93 || !strings.HasSuffix(got, ": 93 can never win, 0 undecided\n") {
		t.Errorf("want 93 shadowed rules and none undecided; got:\n%s", got)
	}
}

func TestCorpusDevices(t *testing.T) {
	got := lintCorpus(t, "devices.re", "-search")
	var lines []string
	for _, match := range regexp.MustCompile(`devices\.re:(\d+): .* is shadowed by\n`).FindAllStringSubmatch(got, -1) {
		lines = append(lines, match[1])
	}
	want := []string{"215", "218", "383", "386"}
	if !slices.Equal(lines, want) || !strings.HasSuffix(got, ": 4 can never win, 0 undecided\n") {
		t.Errorf("want lines %v shadowed and none undecided; got:\n%s", want, got)
	}
}
