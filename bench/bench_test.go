package main

import (
	"compress/gzip"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/dfamin/dfamin"
)

func contains(t *testing.T, text string, parts ...string) {
	t.Helper()
	squeezed := strings.Join(strings.Fields(text), " ")
	for _, part := range parts {
		if !strings.Contains(squeezed, part) {
			t.Errorf("no %q in:\n%s", part, text)
		}
	}
}

func writeFiles(t *testing.T, files map[string]string) string {
	t.Helper()
	dir := t.TempDir()
	for name, text := range files {
		path := filepath.Join(dir, name)
		if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	return dir
}

func gzipped(text string) string {
	var packed strings.Builder
	w := gzip.NewWriter(&packed)
	io.WriteString(w, text) // a Builder cannot fail
	w.Close()
	return packed.String()
}

// tinyCorpus has (a|b)*a, a+|b+ from two starts, and short lists of rules.
func tinyCorpus() map[string]string {
	const endsInOne, onlyOnes = "0 0 1\n0 0 2\n0 1 1\n1\n", "0 0 1\n0 1 1\n1\n"
	return map[string]string{
		"patterns/EXPECTED.tsv":          "file\tstates\ttransitions\nlast.re\t2\t4\n",
		"patterns/last.re":               "[ab]*a",
		"nfas/EXPECTED.tsv":              "file\tcomplete_states\tpublished_seconds\nlast.ba\t2\t0.5\nruns.mata\t4\t-\n",
		"wild/EXPECTED.tsv":              "file\tstates\ttransitions\ntiny-01.ba\t2\t4\n",
		"wild/tiny-01.ba":                "0\n0,0->0\n1,0->0\n0,0->1\n1\n",
		"checking/EXPECTED.tsv":          "file\tstates\ttransitions\nchecking-01.ba\t2\t4\n",
		"checking/checking-01.ba":        "0\n0,0->0\n1,0->0\n0,0->1\n1\n",
		"regexes/few.jsonl":              `["a+","[a-z]+"]` + "\n",
		"nfas/last.ba":                   "0\n0,0->0\n1,0->0\n0,0->1\n1\n",
		"questions/EXPECTED.tsv":         "pair\ta_not_b\tb_not_a\nchecking-01\t2\tnone\nrandom-01\tnone\t2\n",
		"questions/checking-01-a.att.gz": gzipped(endsInOne),
		"questions/checking-01-b.att.gz": gzipped(onlyOnes),
		"questions/random-01-a.att.gz":   gzipped(onlyOnes),
		"questions/random-01-b.att.gz":   gzipped(endsInOne),
		"questions/ignore.re":            "é+\néb\n" + strings.Repeat("éé\n", 93),
		"questions/devices.re":           "bot\n^b\n" + strings.Repeat("robots\n", 4),
		"searching/EXPECTED.tsv":         "file\tstates\ttransitions\nkeywords.re\t3\t768\n",
		"searching/keywords.re":          "ab\nabc\n",
		"nfas/runs.mata":                 "@NFA\n%Alphabet 0 1\n%Initial 0 2\n%Final 1 3\n0 0 0\n0 0 1\n2 1 2\n2 1 3\n",
	}
}

func TestEverySectionWithoutPeers(t *testing.T) {
	t.Setenv("PATH", "")
	var out, progress strings.Builder
	args := []string{"-sections", "all", "-scale", "0.001", "-runs", "1", "-dict", "no-such-file", "-corpus", writeFiles(t, tinyCorpus()),
		"-workloads", "words,counters,updown+sink,last,runs,easy-union,tiny*,checking-01,protocol-*,position-*,random-01,keywords"}
	if err := run(args, &out, &progress); err != nil {
		t.Fatal(err)
	}
	contains(t, progress.String(), installPeers, "leaving out words", "leaving out the English list")
	contains(t, out.String(), "| counters | 900 | 1,800 | 225 |", "| updown+sink | 485 | 2,425 | 484 |", "| core | 1 |", "| all | 2 |",
		"| tile hosts | 3,000 | 25 | vellum |", "| counters | 900 | 2 | 225 |", "| last | 2 | 4 |", "| runs | 4 | 4 |",
		"| NFA.Minimize | 1 of 1 |", "| easy-union |", "| tiny-01 | 2 | 2 | 2 |", "| few | 1 |", "| 13 bytes |", "Builder ÷ Hopcroft", "## cancel",
		"| checking-01 | 2 | 2 | 2 |", "| checking | 1 |", "| protocol-01 | 16 | 12 | 8 |", "| protocol | 1 |", "| position-01 | 6 |", "| position | 1 |")
	contains(t, out.String(), "| checking | 2 of 2 |", "| random | 2 of 2 |", "| checking-01 a−b | 4 | 2 |", "| random-01 a−b | 4 | none |",
		"| ignore.re | 95 | 93 | 0 |", "| devices.re | 6 | 4 | 0 |",
		"| keywords | 2 | untagged | 3 |", "| keywords | 2 | tags | 3 |", "| keywords | 2 | sets | 6 |", "÷ Aho-Corasick")
}

func TestHeldOutFamiliesRunOnlyIfAsked(t *testing.T) {
	for flag, want := range map[string]string{"-held-out=false": "| all | 2 |", "-held-out": "| all | 4 |"} {
		var out strings.Builder
		if err := run([]string{"-sections", "made", "-no-peers", "-scale", "0.001", "-runs", "1", flag}, &out, io.Discard); err != nil {
			t.Fatal(err)
		}
		contains(t, out.String(), want)
	}
}

func TestMadeNFAsDependOnTheSeed(t *testing.T) {
	const member = 3 // large enough that two seeds do not agree by chance
	for _, f := range (choice{heldOut: true}).families() {
		first := f.member(member, 1).Transitions
		if !slices.Equal(first, f.member(member, 1).Transitions) {
			t.Errorf("%s: one seed gives two NFAs", f.name)
		}
		if slices.Equal(first, f.member(member, 2).Transitions) {
			t.Errorf("%s: two seeds give one NFA", f.name)
		}
	}
}

func TestIndexBesideVellum(t *testing.T) {
	var out strings.Builder
	list := filepath.Join(writeFiles(t, map[string]string{"list": "tops\ntap\ntaps\ntop\n"}), "list")
	if err := run([]string{"-sections", "index", "-runs", "1", "-dict", list}, &out, io.Discard); err != nil {
		t.Fatal(err)
	}
	contains(t, out.String(), "| ranks | Index |", "| random | vellum |")
}

func TestSectionsOnAWordList(t *testing.T) {
	var out strings.Builder
	words := "cafe café cafés cat cut naive quixotic receive relieve sing the undo unusable 日本"
	list := filepath.Join(writeFiles(t, map[string]string{"list": words}), "list")
	if err := run([]string{"-sections", "lookup,searching", "-runs", "1", "-dict", list, "-corpus", t.TempDir()}, &out, io.Discard); err != nil {
		t.Fatal(err)
	}
	contains(t, out.String(), "| both | a walk | 20 |", "| two edits | vellum | 10 |",
		"| `un.*` | 2 |", "| `c.t` | 2 |", "| near cafe | 4 |", "| near xqzzyjk | 0 |", "| Keywords |", "| 14 |", "| ratio |")
}

func TestWrongAnswersFailTheRun(t *testing.T) {
	files := tinyCorpus()
	files["questions/EXPECTED.tsv"] = "pair\ta_not_b\tb_not_a\nchecking-01\t1\tnone\nrandom-01\t3\t2\n"
	files["questions/devices.re"] = "bot\nrobots\n"
	files["searching/EXPECTED.tsv"] = "file\tstates\ttransitions\nkeywords.re\t4\t768\n"
	var out strings.Builder
	err := run([]string{"-sections", "inclusion,shadows,searching", "-runs", "1", "-dict", "no-such-file", "-corpus", writeFiles(t, files)}, &out, io.Discard)
	if err == nil {
		t.Fatalf("the run passed although four recorded answers are wrong:\n%s", &out)
	}
	contains(t, err.Error(), "checking-01 a−b: the shortest length is given as 2, not 1", "random-01 a−b: the shortest length is given as none, not 3",
		"devices.re has 1 shadowed rules, not 4", "keywords does not have the size on record")
	contains(t, out.String(), "| checking | 1 of 2 |", "| random | 1 of 2 |")
}

func TestCheckTextsRefusesALosingText(t *testing.T) {
	rules := []string{"a", "[ab]+"}
	for _, c := range []struct {
		word   []dfamin.Symbol
		search bool
		wins   bool
	}{
		{[]dfamin.Symbol{'a', 'b'}, false, true},
		{[]dfamin.Symbol{'a', 'b'}, true, false},
		{[]dfamin.Symbol{'c'}, false, false},
	} {
		if err := checkTexts(rules, c.search, map[int][]dfamin.Symbol{1: c.word}); (err == nil) != c.wins {
			t.Errorf("%+v: error %v", c, err)
		}
	}
}

func TestWrongSizesFailTheRun(t *testing.T) {
	files := tinyCorpus()
	files["patterns/EXPECTED.tsv"] = "file\tstates\ttransitions\nlast.re\t2\t3\n"
	files["nfas/EXPECTED.tsv"] = "file\tcomplete_states\nlast.ba\t2\nruns.mata\t3\n"
	files["checking/EXPECTED.tsv"] = "file\tstates\ttransitions\nchecking-01.ba\t3\t4\n"
	var out strings.Builder
	err := run([]string{"-sections", "checking,patterns,walnut,rulesets", "-no-peers", "-runs", "1", "-corpus", writeFiles(t, files)}, &out, io.Discard)
	if err == nil {
		t.Fatalf("the run passed although three recorded sizes are wrong:\n%s", &out)
	}
	contains(t, err.Error(), "last has 2 states and 4 transitions, not 2 and 3", "runs has 4 states when complete, not 3",
		"checking-01 does not have the size on record")
	contains(t, out.String(), "| runs | 4 | 3 | wrong |", "| NFA.Minimize | 1 of 1 |", "| NFA.Minimize | 0 of 1 |")
}

func TestWithPeers(t *testing.T) {
	var out, progress strings.Builder
	files := tinyCorpus()
	// The subsets of (a|b)*a(a|b){40} fill any memory, and a branch for (a|b)* makes them needless.
	files["nfas/EXPECTED.tsv"] += "blowup.ba\t1\t-\n"
	files["nfas/blowup.ba"] = "0\n0,0->0\n1,0->0\n0,0->1\n"
	for q := 1; q <= 40; q++ {
		for on := range 2 {
			files["nfas/blowup.ba"] += count(on) + "," + count(q) + "->" + count(q+1) + "\n"
		}
	}
	files["nfas/blowup.ba"] += "0\n41\n"
	dir := writeFiles(t, files)
	chart := filepath.Join(dir, "chart.svg")
	common := []string{"-runs", "1", "-corpus", dir, "-peer-cache", filepath.Join(dir, "cache")}
	err := run(append(common, "-sections", "wild,checking,made,peers,walnut,rulesets", "-scale", "0.002", "-chart", chart, "-peer-race",
		"-workloads", "fibonacci,lexer*,last,runs,tiny*,*-01"), &out, &progress)
	if strings.Contains(progress.String(), installPeers) && os.Getenv("DFAMIN_NO_SKIP") == "" {
		t.Skip("the peers are not installed: ", installPeers)
	}
	if err != nil {
		t.Fatal(err)
	}
	contains(t, out.String(), "×, tiny-01", "×, checking-01", "×, protocol-01", "×, position-01",
		"| fibonacci", "| lexer+shuffled", "| wider | 3 |", "| foma | 1 of 1 |", "| OpenFst | 1 of 1 |")
	svg, err := os.ReadFile(chart)
	if err != nil {
		t.Fatal(err)
	}
	contains(t, string(svg), "<svg", "geometric mean, all", "Auto, with a sink")

	for want, limits := range map[string][]string{"over 0.05s": {"-peer-limit", "50ms"}, "crashed": {"-peer-memory", "64", "-peer-limit", "1m"}} {
		for range 2 { // the second time from the notes
			out.Reset()
			if err := run(slices.Concat(common, limits, []string{"-sections", "walnut", "-workloads", "blowup", "-limit", "50ms"}), &out, io.Discard); err != nil {
				t.Fatal(err)
			}
			contains(t, out.String(), want, "| foma | 0 of 1 |", "| OpenFst | 0 of 1 |")
		}
	}
}

func TestChoice(t *testing.T) {
	for _, c := range []struct {
		choice choice
		want   []string
	}{
		{choice{}, []string{"window"}},
		{choice{patterns: []string{"upd*", "random2"}}, []string{"random2", "updown", "updown+sink", "updown+shuffled"}},
		{choice{patterns: []string{"window+sink+shuffled", "lexer", "lexer"}}, []string{"window+sink+shuffled", "lexer"}},
		{choice{variants: true}, []string{"window", "window+sink", "window+shuffled", "window+sink+shuffled"}},
	} {
		b := bench{choice: c.choice, progress: io.Discard}
		if got := b.workloads("window"); !slices.Equal(got, c.want) {
			t.Errorf("%+v: %v, want %v", c.choice, got, c.want)
		}
	}
	for _, asked := range []bool{false, true} {
		if got := slices.ContainsFunc(choice{heldOut: asked}.matching("*"), func(name string) bool { return group(name) == heldOut }); got != asked {
			t.Errorf("with -held-out=%v, a held-out workload runs: %v", asked, got)
		}
	}
}

func TestSeries(t *testing.T) {
	s := series{{"words", 2}, {"lexer", 8}, {"words+sink", 32}}
	got := []string{s.meanCell(times), s.of(wider).meanCell(times), s.lowest(times), s.highest(times), s.of(heldOut).meanCell(times)}
	if want := []string{"8.0×", "16.0×", "2.0×, words", "32.0×, words+sink", none}; !slices.Equal(got, want) {
		t.Errorf("%q, want %q", got, want)
	}
}

func TestBadArguments(t *testing.T) {
	for want, args := range map[string][]string{
		`unknown section "speed"`: {"-sections", "speed"},
		`unknown workload "x"`:    {"-workloads", "x"},
		"add -held-out":           {"-workloads", "held-out"},
		`"fuzzy-01" is held out`:  {"-workloads", "fuzzy-01"},
		"must be positive":        {"-runs", "0"},
	} {
		if err := run(args, io.Discard, io.Discard); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%v: error %v, want %q", args, err, want)
		}
	}
}
