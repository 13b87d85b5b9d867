package main

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/dfamin/dfamin"
)

const (
	twice   = "0 1 a\n0 2 b\n1 3 c\n2 4 c\n3\n4\n" // "ac" or "bc"
	once    = "0\t1\ta\n0\t1\tb\n1\t2\tc\n2\n"     // its minimal form
	untidy  = "0 1 a\n0 2 b\n3 1 a\n1\n"           // 2 is dead and 3 unreachable
	choice  = "0 0 a\n0 1 a\n1\n"
	moore   = `digraph { __start -> a; a [label="a|x"]; b [label="b|y"]; a -> b [label=go] }`
	valmari = "5 4 0 2\n0 -1 1\n0 7 2\n1 9 3\n2 9 4\n3\n4\n"
)

type outcome struct {
	status         int
	stdout, stderr string
}

// runWith runs the program, after adjust has had its way with the session.
func runWith(ctx context.Context, adjust func(*session), stdin string, args ...string) outcome {
	var stdout, stderr strings.Builder
	s := &session{stdin: strings.NewReader(stdin), stdout: &stdout, stderr: &stderr, algorithms: algorithms()}
	s.isTerminal = func(any) bool { return false }
	adjust(s)
	return outcome{s.main(ctx, args), stdout.String(), stderr.String()}
}

func run(t *testing.T, stdin string, args ...string) outcome {
	return runWith(t.Context(), func(*session) {}, stdin, args...)
}

// check compares an outcome with a wanted one, in whose texts "…" stands for anything.
func check(t *testing.T, got, want outcome) {
	t.Helper()
	matches := func(text, pattern string) bool {
		return regexp.MustCompile("(?s)^" + strings.ReplaceAll(regexp.QuoteMeta(pattern), "…", ".*") + "$").MatchString(text)
	}
	if got.status != want.status || !matches(got.stdout, want.stdout) || !matches(got.stderr, want.stderr) {
		t.Errorf("\ngot  %d %q %q\nwant %d %q %q", got.status, got.stdout, got.stderr, want.status, want.stdout, want.stderr)
	}
}

// An example is a command line, split at spaces, with what it must give.
type example struct {
	args, stdin string
	want        outcome
}

func checkAll(t *testing.T, examples []example) {
	for _, c := range examples {
		t.Run(c.args, func(t *testing.T) { check(t, run(t, c.stdin, strings.Fields(c.args)...), c.want) })
	}
}

// inFolder moves the test to a new folder with the given files.
func inFolder(t *testing.T, files map[string]string) {
	t.Chdir(t.TempDir())
	for name, text := range files {
		if err := os.WriteFile(name, []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
	}
}

func content(t *testing.T, name string) string {
	t.Helper()
	data, err := os.ReadFile(name)
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

func TestCommands(t *testing.T) {
	inFolder(t, map[string]string{"twice.att": twice, "moore.dot": moore, "list.txt": "ac\nbc\n"})
	checkAll(t, []example{
		{"minimize", twice, outcome{0, once, ""}},
		{"minimize - -o -", twice, outcome{0, once, ""}},
		{"minimize", valmari, outcome{0, "3 3 0 1\n0 -1 1\n0 7 1\n1 9 2\n2\n", ""}},
		{"minimize --algorithm revuz twice.att", "", outcome{0, once, ""}},
		{"minimize twice.att --algorithm=brzozowski", "", outcome{0, once, ""}},
		{"minimize list.txt", "", outcome{0, "0\t1\ta\ta\n0\t1\tb\tb\n1\t2\tc\tc\n2\n", ""}},
		{"minimize re:[ab]c --to att-acceptor", "", outcome{0, once, ""}},
		{"minimize twice.att --start 1", "", outcome{0, "0\t1\tc\n1\n", ""}},
		{"minimize twice.att --to json", "", outcome{0, `…"states": ["0", "{1,2}", "{3,4}"]…`, ""}},
		{"minimize --to classes", untidy, outcome{0, "PARTITION[0] - SIZE=2\n{\n0\n3\n}\n…", ""}},
		{"minimize --complete", "0 0 a\n1 1 b\n0", outcome{0, "0\t0\ta\n0\t1\tb\n0\n1\t1\ta\n1\t1\tb\n", ""}},
		{"minimize", choice, outcome{0, "0\t1\ta\n1\t1\ta\n1\n", "dfamin: <stdin>: not deterministic: …; determinized from 2 states to 2\n"}},
		{"minimize -a none", choice, outcome{0, "0\t0\ta\n0\t1\ta\n1\n", ""}},
		{"minimize --epsilon 0", "0 1 0\n1", outcome{0, "0\n", "…determinized…"}},
		{"minimize --from words --to att-acceptor", "12", outcome{0, "0\t1\t1\n1\t2\t2\n2\n", ""}},
		{"minimize", "0 1 a", outcome{0, "", "dfamin: warning: <stdin>: no final state…"}},
		{"minimize moore.dot --to att", "", outcome{2, "", "dfamin: format att cannot hold tags…--to json…"}},
		{"minimize", "digraph { a }", outcome{2, "", "dfamin: <stdin>: no start state marked…(see --start)\n"}},
		{"minimize --max-bytes 3", twice, outcome{2, "", "…(see --max-bytes)\n"}},
		{"minimize --max-states 1", choice, outcome{2, "", "dfamin: <stdin>: limit exceeded…; raise --max-states\n"}},
		{"minimize --max-states 2 -a table-filling", twice, outcome{2, "", "…; raise --max-states\n"}},
		{"minimize --max-states 2 re:abc", "", outcome{2, "", "…; raise --max-states\n"}},
		{"minimize re:a(", "", outcome{2, "", "…missing closing )…"}},
		{"minimize missing.att", "", outcome{2, "", "dfamin: open missing.att: …"}},
		{"minimize -o missing/out.att", twice, outcome{2, "", "dfamin: cannot write missing/out.att: …"}},
		{"minimize -a quick", "", outcome{2, "", `dfamin: unknown algorithm "quick": …hopcroft…`}},
		{"minimize -a none --complete", "", outcome{2, "", "dfamin: --complete does not go with…"}},
		{"minimize --to words", twice, outcome{0, "ac\nbc\n", ""}},
		{"minimize --to words re:é|a{1,2}", "", outcome{0, "a\naa\né\n", ""}},
		{"minimize --to words re:a+", "", outcome{2, "", "dfamin: format words cannot hold …"}},
		{"minimize --to fst", "", outcome{2, "", `dfamin: cannot write format "fst": …svg…`}},
		{"minimize --from svg", "", outcome{2, "", `dfamin: unknown format "svg": …`}},

		{"info -", untidy, outcome{0, "…4 states, 3 transitions, 2 symbols\nunreachable:  1 (3)\ndead:         1 (2)\nwords:        1\nminimal:      2 states, 1 transition\n", ""}},
		{"info -", choice, outcome{0, "…determinized: 2 states, 2 transitions\n…", "…determinized…"}},

		{"equiv twice.att list.txt", "", outcome{0, "equivalent\n", ""}},
		{"equiv - re:é|[ab]c", "0 2 é\n" + once, outcome{0, "equivalent\n", ""}},
		{"equiv twice.att re:[abé]c", "", outcome{1, "not equivalent: \"éc\"\n  twice.att rejects it\n  re:[abé]c accepts it\n", ""}},
		{"equiv re:a* re:a+", "", outcome{1, "not equivalent: \"\"\n…", ""}},
		{"equiv moore.dot -", strings.Replace(moore, "|y", "|z", 1), outcome{1, "not equivalent: [go]\n…output \"y\"\n…output \"z\"\n", ""}},
		{"equiv - -", "", outcome{2, "", "dfamin: only one…"}},

		{"explain twice.att 1 2", "", outcome{0, "1 and 2 are equivalent\n", ""}},
		{"explain twice.att 0 1", "", outcome{0, "0 and 1 differ: \"c\"\n  from 0 it leads to a missing transition, which rejects it\n…", ""}},
		{"explain twice.att 0 9", "", outcome{2, "", "dfamin: no state is named \"9\"; there are 5 (0 1 2 3 4)\n"}},
		{"explain -", untidy, outcome{0, "…  0 3\n…unreachable: 1 (3)\n…", ""}},
		{"explain re:a{40}", "", outcome{0, "…  39\n  40\n", "dfamin: the table is printed for at most 40 states…"}},

		{"compare twice.att", "", outcome{0, "auto … ms  3 states, 3 transitions\n…agree: the 9 that finished…", ""}},
		{"compare re:a+", "", outcome{0, "…revuz … declined: …agree: the 8 that finished…", ""}},

		{"", "", outcome{2, "", "…Usage…"}},
		{"--help", "", outcome{0, "…dfamin compare FILE…", ""}},
		{"help compare", "", outcome{0, "Usage: dfamin compare FILE…10s)\n…", ""}},
		{"help version", "", outcome{0, "Usage: dfamin version\n…", ""}},
		{"help help", "", outcome{0, "…dfamin combine OP…", ""}},
		{"help shrink", "", outcome{2, "", `dfamin: unknown command "shrink"…`}},
		{"version", "", outcome{0, "dfamin …\n", ""}},
		{"shrink", "", outcome{2, "", `dfamin: unknown command "shrink"…`}},
		{"info --to dot -", "", outcome{2, "", "dfamin: unknown flag: --to…"}},
		{"explain twice.att 1", "", outcome{2, "", "dfamin: usage: dfamin explain FILE [P Q]\n"}},
		{"info - --timeout -1s", "", outcome{2, "", "…cannot be negative\n"}},
	})
}

// TestManual runs the transcripts in the manual.
func TestManual(t *testing.T) {
	t.Chdir("../../docs")
	manual := strings.ReplaceAll(content(t, "command.md")+content(t, "patterns.md"), "\r\n", "\n")
	ran := 0
	for _, block := range regexp.MustCompile("(?s)```console\n(.*?)```").FindAllStringSubmatch(manual, -1) {
		for _, transcript := range strings.Split(block[1], "$ dfamin ")[1:] {
			line, want, _ := strings.Cut(transcript, "\n")
			if got := run(t, "", strings.Fields(strings.ReplaceAll(line, "'", ""))...); got.stderr+got.stdout != want {
				t.Errorf("dfamin %s prints\n%s%s", line, got.stderr, got.stdout)
			}
			ran++
		}
	}
	if ran == 0 {
		t.Error("the manual has no transcripts")
	}
}

func TestInfoJSON(t *testing.T) {
	var got struct {
		Minimal           map[string]int
		Unreachable, Dead []string
	}
	if err := json.Unmarshal([]byte(run(t, untidy, "info", "-", "--json").stdout), &got); err != nil {
		t.Fatal(err)
	}
	if want := "{map[states:2 transitions:1] [3] [2]}"; fmt.Sprint(got) != want {
		t.Errorf("got %v, want %s", got, want)
	}
}

func TestOutputFile(t *testing.T) {
	inFolder(t, map[string]string{"in.att": twice, "moore.dot": moore})
	for name, want := range map[string]string{"out.att": once, "out.txt": once, "out.words": "ac\n", "out.md": "|", "out.json.gz": "\x1f\x8b", "out.GV": "digraph", "out.jff": "<?xml", "out.dfamin": "DFAMIN"} {
		check(t, run(t, "", "minimize", "in.att", "-o", name), outcome{0, "", "…"})
		if got := content(t, name); !strings.HasPrefix(got, want) {
			t.Errorf("%s holds %q, want %q", name, got, want)
		}
		check(t, run(t, "", "equiv", "in.att", name), outcome{0, "equivalent\n", "…"})
	}
	var d dfamin.DFA
	if err := d.UnmarshalBinary([]byte(content(t, "out.dfamin"))); err != nil || !d.AcceptsBytes([]byte("bc")) {
		t.Errorf("out.dfamin does not accept \"bc\": %v", err)
	}

	before, _ := filepath.Glob("*")
	check(t, run(t, "", "minimize", "moore.dot", "-o", "in.att"), outcome{2, "", "…cannot hold…"})
	if got := content(t, "in.att"); got != twice {
		t.Errorf("a failure changed the output file to %q, want %q", got, twice)
	}
	check(t, run(t, "", "minimize", "in.att", "-o", "in.att"), outcome{0, "", ""})
	if after, _ := filepath.Glob("*"); content(t, "in.att") != once || !slices.Equal(before, after) {
		t.Errorf("minimizing in place left %q, and the files %q", content(t, "in.att"), after)
	}
}

func TestOutputKeepsLinkAndPermissions(t *testing.T) {
	inFolder(t, map[string]string{"real.att": twice})
	if err := errors.Join(os.Symlink("real.att", "link.att"), os.Chmod("real.att", 0o600)); err != nil || runtime.GOOS == "windows" {
		t.Skip("no links or permissions here:", err)
	}
	check(t, run(t, "", "minimize", "link.att", "-o", "link.att"), outcome{0, "", ""})
	if info, err := os.Stat("real.att"); err != nil || info.Mode().Perm() != 0o600 || content(t, "real.att") != once {
		t.Errorf("the link's target is %v, %v, and holds %q", info, err, content(t, "real.att"))
	}
}

func TestOutputFollowsDanglingLinks(t *testing.T) {
	inFolder(t, nil)
	absolute, err := filepath.Abs("absolute.att")
	err = errors.Join(err, os.MkdirAll("a/b", 0o777), os.Mkdir("a/c", 0o777))
	if err != nil {
		t.Fatal(err)
	}
	links := map[string]string{
		"plain":    "plain.att",
		"a/beside": "beside.att",
		"a/far":    absolute,
		"chain":    "a/next",
		"a/next":   "b/last",
		"a/b/last": "../end.att",
		"folder":   "a/b",
		"a/b/up":   "../c/up.att",
		"lost":     "missing/lost.att",
		"cycle":    "cycle",
	}
	for link, target := range links {
		if err := os.Symlink(target, link); err != nil || runtime.GOOS == "windows" {
			t.Skip("no links here:", err)
		}
	}
	files := map[string]string{"plain": "plain.att", "a/beside": "a/beside.att", "a/far": absolute, "chain": "a/end.att", "folder/up": "a/c/up.att"}
	for link, file := range files {
		check(t, run(t, twice, "minimize", "-o", link), outcome{0, "", ""})
		if got := content(t, file); got != once {
			t.Errorf("after -o %s, %s holds %q, want %q", link, file, got, once)
		}
	}
	check(t, run(t, twice, "minimize", "-o", "lost"), outcome{2, "", "dfamin: cannot write lost: stat missing/: …"})
	check(t, run(t, twice, "minimize", "-o", "cycle"), outcome{2, "", "dfamin: cannot write cycle: …links\n"})
	for link, want := range links {
		if got, err := os.Readlink(link); got != want {
			t.Errorf("%s leads to %q, %v, want %q", link, got, err, want)
		}
	}
}

type fullDisk struct{}

func (fullDisk) Write([]byte) (int, error) { return 0, errors.New("no space left") }

func TestLostOutputIsAnError(t *testing.T) {
	for _, args := range [][]string{{"minimize"}, {"equiv", "-", "re:a"}} {
		check(t, runWith(t.Context(), func(s *session) { s.stdout = fullDisk{} }, twice, args...), outcome{2, "", "dfamin: no space left\n"})
	}
}

func TestPictures(t *testing.T) {
	t.Run("without Graphviz", func(t *testing.T) {
		t.Setenv("PATH", t.TempDir())
		check(t, run(t, twice, "minimize", "--to", "svg"), outcome{2, "", "…install Graphviz…"})
	})
	if _, err := exec.LookPath("dot"); err != nil && os.Getenv("DFAMIN_NO_SKIP") == "" {
		t.Skip("dot is not installed")
	}
	check(t, run(t, twice, "minimize", "--to", "svg"), outcome{0, "…<svg…>{1,2}<…>a, b<…", ""})
	check(t, run(t, "", "minimize", "re:[^a]", "--characters", "--to", "svg"), outcome{0, "…b–U+D7FF, U+E000–U+10FFFF…", ""})
	check(t, run(t, stored(t, [4]int32{0, 7, 999, 1}), "minimize", "--to", "svg"), outcome{0, "…>7–999<…", ""})
	inFolder(t, nil)
	check(t, run(t, twice, "minimize", "-o", "out.png"), outcome{0, "", ""})
	if got := content(t, "out.png"); !strings.HasPrefix(got, "\x89PNG") {
		t.Errorf("out.png begins with %.20q, want a PNG", got)
	}
	check(t, run(t, twice, "minimize", "-o", "out.PDF"), outcome{0, "", "…"})
	if got := content(t, "out.PDF"); !strings.HasPrefix(got, "%PDF") {
		t.Errorf("out.PDF begins with %.20q, want a PDF", got)
	}
	check(t, run(t, "", "minimize", "re:a{300}", "--to", "svg"), outcome{0, "…<svg…", "dfamin: warning: drawing 301 states and 300 transitions may take very long…"})
}

func TestStoppedEarly(t *testing.T) {
	// A cycle whose states look alike from nearby, and which halves when minimized.
	var cycle strings.Builder
	for q := range 2000 {
		fmt.Fprintln(&cycle, q, (q+1)%2000, "a")
	}
	cycle.WriteString("0\n1000\n")
	inFolder(t, map[string]string{"cycle.att": cycle.String()})
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	expired, cancel := context.WithTimeout(t.Context(), 0)
	defer cancel()
	for why, ctx := range map[string]context.Context{"interrupted": cancelled, "timed out after 1h0m0s": expired} {
		minimize := func(algorithm string) outcome {
			return runWith(ctx, func(*session) {}, "", "minimize", "cycle.att", "--timeout", "1h", "-a", algorithm)
		}
		check(t, minimize("hopcroft"), outcome{2, "", "dfamin: " + why + " while minimizing\n"})
		partial := minimize("watson-daciuk")
		check(t, partial, outcome{0, "…", "dfamin: " + why + " while minimizing: the result is only partly minimized…"})
		check(t, run(t, partial.stdout, "equiv", "-", "cycle.att"), outcome{0, "equivalent\n", ""})
	}
}

// A stub is a minimizer that does what a test needs.
type stub func(context.Context, *dfamin.DFA) (*dfamin.DFA, error)

func (stub) Name() string { return "stub" }

func (f stub) Minimize(ctx context.Context, d *dfamin.DFA) (*dfamin.DFA, error) { return f(ctx, d) }

func TestCompareStubs(t *testing.T) {
	idle := stub(func(_ context.Context, d *dfamin.DFA) (*dfamin.DFA, error) { return d, nil })
	endless := stub(func(ctx context.Context, _ *dfamin.DFA) (*dfamin.DFA, error) {
		<-ctx.Done()
		return nil, ctx.Err()
	})
	compare := func(timeout string, algorithms ...dfamin.Minimizer) outcome {
		return runWith(t.Context(), func(s *session) { s.algorithms = algorithms }, twice, "compare", "-", "--timeout", timeout)
	}
	check(t, compare("0", dfamin.Moore{}, idle), outcome{1, "…5 states, 4 transitions, unlike the result of moore\ndisagree\n", ""})
	check(t, compare("1ms", idle, endless, idle), outcome{0, "…timed out\n…agree: the 2 that finished…", ""})
	check(t, compare("1ms", idle, endless), outcome{2, "…", "dfamin: 1 algorithm finished…"})
}

func TestTerminal(t *testing.T) {
	onTerminal := func(s *session) { s.isTerminal = func(stream any) bool { return stream != s.stdin } }
	check(t, runWith(t.Context(), onTerminal, twice, "minimize", "--to", "binary"), outcome{2, "", "…not for a terminal…"})

	var stderr strings.Builder
	ticks := make(chan time.Time)
	erase := countSeconds(&stderr, "busy", ticks)
	ticks <- time.Time{}
	ticks <- time.Time{}
	if erase(); stderr.String() != "\rbusy: 1s\rbusy: 2s\r           \r" {
		t.Errorf("progress is %q", &stderr)
	}
}
