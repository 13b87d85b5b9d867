package format_test

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/dfamin/dfamin"
	"github.com/dfamin/dfamin/format"
)

func TestWordListsAreRead(t *testing.T) {
	plain := []string{
		"start\nfinal\nstates\nalphabet\ntransitions\nend",
		"ε\nλ\nλόγος",
		"Ops\nAutomaton\ndes\nnever\nHOA",
		"it's\nwell-known\n’tis\nstudents'",
		"\uFEFFcafe\u0301\r\n\r\n  naïve \r\n",
		"हिन्दी\n日本語\nمی\u200Cروم",
	}
	doubtful := []string{
		"1,000\n10,000\n2,000,000\n$3,000,000",
		"2,4-D\nN,N-dimethyl\nbenzene",
		"->\n=>\n==\n(\n)\n{\n}\n,\n;\nif\nelse\n::=",
		"it's\nwell-known\ne.g.\nand/or\nC++\nAT&T",
		"https://a.example/x\nb.example\nc.example/y?z=1",
		"a\nb\nc\nq0\nq1",
		"[sic]\n(a)\n<b>\nword",
		"the,100\nof,50\nand,20",
		"Smith|John|A\nJones|Mary|B",
		"2\na\nb\n0\na\n1\n1\nb\n0",
		"S->aS|bA\nA->b",
		"q0->q1\nq1->q2",
		"(a|b)*abb",
		"[a-z]+",
		`["one","two"]`,
		"{(0,p,q),(1,q,p)}",
		"<fsm><state>p</state></fsm>",
		"start:q0\nq0\nq1",
		"state,a,b,c",
		"start=1\nfinal=2",
		"10:15:10\n15:10:15\n10:10:10",
		"fe80::1\n2001:db8::1:1\n2001:db8::2",
		"std::chrono::hours\nstd::ranges::sort",
		"x,y->z\nu,v->w",
		"state\n->*\n*=\n>=\n<<=\n%=\n!=\n:=\n::\n|\n>=\nif",
		"[0]\n[1]\n[2]",
		"#start\n#transitions\n#states",
		"\\begin{table}\n\\begin{tikzpicture}",
		"A\nB\nA:0:B\nB:1:A",
		"matrix\n0,1,2\n1,2,0\n\nalphabet\na,b",
		"A\nB\nA0B\nB1A",
		"A-0-B\nB-1-A",
		"p.a.q\nq.b.p",
		"p\nq\n--\np",
		strings.Repeat("word\n", 500) + "p/a/q",
	}
	for _, text := range slices.Concat(plain, doubtful) {
		for name, warns := range map[string]bool{
			"":           slices.Contains(doubtful, text),
			"list.txt":   slices.Contains(doubtful, text),
			"list.csv":   true,
			"list.MD":    true,
			"list.words": false,
		} {
			a, warnings, err := format.Read(strings.NewReader(text), name, options{})
			if err != nil || a.Format != format.Words {
				t.Errorf("%q in %q is not read as words: %v", text, name, err)
			} else if warns != strings.Contains(fmt.Sprint(warnings), "Options.Format") || !warns && warnings != nil {
				t.Errorf("%q in %q has warnings %v, want one: %v", text, name, warnings, warns)
			}
			_, warnings, err = format.Read(strings.NewReader(text), name, options{Format: format.Words})
			if err != nil || warnings != nil {
				t.Errorf("%q in %q, named as words, gives %v, %v", text, name, warnings, err)
			}
		}
	}
}

func TestGuessOfWordsNamesItsDoubt(t *testing.T) {
	for name, want := range map[string]string{
		"x.txt":    `x.txt:4: the text is read as a word list, though "A:0:B" is not a plain word`,
		"x.tsv.gz": "x.tsv.gz: the text is read as a word list, though its extension is that of format tsv",
	} {
		_, warnings, err := format.Read(strings.NewReader("A\nB\n\nA:0:B\nB:1:A\n"), name, options{})
		if err != nil || len(warnings) != 1 || !strings.HasPrefix(warnings[0].String(), want) {
			t.Errorf("got %v, %v; want %s", warnings, err, want)
		}
	}
}

func TestWordsAreNoFallback(t *testing.T) {
	unread := map[string]string{}
	for _, text := range []string{
		"2019 12 31\n2020 1 15",
		"2019 12 31\n2020 1 15\n1984\n7 8 9",
		"1984\n300\n20 000 leagues\n2046",
	} {
		unread[text] = "(see Options.Format)"
		for name, opts := range map[string]options{"x.words": {}, "x": {Format: format.Words}} {
			if a, warnings, err := format.Read(strings.NewReader(text), name, opts); err != nil || warnings != nil || a.Format != format.Words {
				t.Errorf("%q, named as words, gives %v %v", text, warnings, err)
			}
		}
	}
	checkRefusals(t, unread)
}

// TestListsOfTheCorpus reads the word lists that the first release read.
func TestListsOfTheCorpus(t *testing.T) {
	paths := must(filepath.Glob(corpus(t, "lists/*")))
	if len(paths) == 0 {
		t.Fatal("there are no lists")
	}
	for _, path := range paths {
		a, _, err := format.ReadFile(path, options{})
		if want := read(t, string(must(os.ReadFile(path))), options{Format: format.Words}); err != nil || describe(a) != describe(want) {
			t.Errorf("%s is not read as words: %v", path, err)
		}
	}
}

func TestRefusalsShowTheWay(t *testing.T) {
	const form = " The simplest form that is read is:\n  start: q0\n  final: q1\n  q0 a q1\n  q1 b q0"
	const nothing = "\nUnderstood: nothing. Missing: transitions, the start, the final states." + form
	checkRefusals(t, map[string]string{
		"e,o\n0,1\ne\ne\ne,0,e\ne,1,o\no,0,e\no,1,o": "Understood: transitions (4). Missing: the start, the final states." + form,
		"p,a,q\nq,b,p\nfinal:q":                      "(see Options.Start)\nUnderstood: transitions (2), the final states. Missing: the start." + form,
		"start: p\np goes to q":                      "Understood: the start. Missing: transitions, the final states." + form,
		"Dear reader,\nthis is no automaton at all.": "(see Options.Format)" + nothing,
		"4 2\n0 1 2 3 4 5\n1 2 3":                    "if they are AT&T text or words, name that format (see Options.Format)" + nothing,
		"0 1 2\n1 3\n2 1":                            "if they are AT&T text or words, name that format (see Options.Format)" + nothing,
	})
	_, example, _ := strings.Cut(form, "\n")
	reading{text: example, want: ">q0 q1*; q0 [a] q1; q1 [b] q0"}.check(t)
}

func TestOtherFormatsAreNamed(t *testing.T) {
	checkRefusals(t, map[string]string{
		"des(0,1,2)\n(0,a,1)":                          "Aldebaran",
		"/* x */\nHOA: v1\nStates: 1\nStart: 0":        "Hanoi",
		"never { /* F p */\nT0_init:\n}":               "Spin",
		"DRA v2 explicit\nStates: 1":                   "ltl2dstar",
		"(START) |- 0\n0 a 1\n1 -| (FINAL)":            "Grail",
		"@DFA 1\n0 a 1":                                "FAdo",
		"msd_2\n\n0 1\n0 -> 0\n1 -> 1":                 "Walnut",
		".i 1\n.o 1\n.s 2\n0 a b 1":                    "KISS2",
		"stateDiagram-v2\n[*] --> p\np --> p: a":       "Mermaid",
		"@startuml\n[*] --> p":                         "PlantUML",
		"\\begin{tikzpicture}\n\\node[state] (p) {};":  "TikZ",
		"%%{\n machine m;\n main := 'a';\n}%%":         "Ragel",
		"LEXICON Root\ncat # ;":                        "lexc",
		"network(n).\narc(n, 0, 1, \"a\").":            "Prolog",
		"<?xml version=\"1.0\"?>\n<scxml initial='p'>": "SCXML",
		"<graphml>":                              "GraphML",
		"<?xml?>\n<!-- x -->\n<svg width=\"1\">": "SVG",
		"%PDF-1.7\n\x00":                         "PDF",
		"PK\x03\x04\x14\x00":                     "spreadsheet",
	})
}

// TestExtensionsThatOnceMeantNothing reads files that got the format of the input, whatever their names.
func TestExtensionsThatOnceMeantNothing(t *testing.T) {
	for fixture, text := range fixtures() {
		want := read(t, text, options{})
		for _, name := range []string{"x.csv", "x.tsv", "x.md", "x.ba", "x.mata", "x.aut"} {
			if a, _, err := format.Read(strings.NewReader(text), name, options{}); err != nil || describe(a) != describe(want) {
				t.Errorf("%s is read differently as %s: %v", fixture, name, err)
			}
		}
	}
}

func TestWriteWords(t *testing.T) {
	for text, want := range map[string]string{
		"né\nb\nab\nb":               "b\nab\nné\n",
		"0 1 é\n1 2 λ\n1\n2":         "é\néλ\n",
		"0 1 a\n0 2 b\n2 2 b\n1":     "a\n",
		"0 0 a":                      "",
		"0 1 a\n1 2 0x20\n2 3 b\n3":  "a b\n",
		"0 1 a\n1 1 a\n1":            "an infinite language",
		"0 1 a\n1 0 a\n1":            "an infinite language",
		"0 1 a\n0\n1":                `the word "", which is empty`,
		"0 1 coin\n1":                "neither a character nor a byte",
		"0 1 0xC3\n1":                "not UTF-8",
		"0 1 a\n1 2 0x20\n2":         "ends with a space",
		"0 1 a\n1 2 0x0D\n2 3 a\n3":  "line break",
		"0 1 a\n0 2 a\n1\n2":         "not deterministic",
		doubling(2000) + "2000":      "its words take more than",
		doubling(26) + "26 27 a\n27": "its words take more than",
	} {
		var out strings.Builder
		_, err := format.Write(&out, read(t, text, options{}), format.Words)
		if err != nil && (!errors.Is(err, errors.ErrUnsupported) || want == "" || !strings.Contains(err.Error(), want) || out.Len() > 0) ||
			err == nil && out.String() != want {
			t.Errorf("%.50q is written as %q, %v; want %q", text, out.String(), err, want)
		}
	}
	numbers := format.FromDFA(dfamin.FromWords(strings.FieldsSeq("12 15")), format.ByteName)
	if warnings := must(format.Write(new(strings.Builder), numbers, format.Words)); !strings.Contains(fmt.Sprint(warnings), ".words") {
		t.Errorf("a list of numbers is written with warnings %v, want one on how to read it back", warnings)
	}
}

// doubling returns the transitions that read any n letters of two.
func doubling(n int) (text string) {
	for i := range n {
		text += fmt.Sprintf("%d %d a\n%[1]d %[2]d b\n", i, i+1)
	}
	return text
}
