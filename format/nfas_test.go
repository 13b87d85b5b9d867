package format_test

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/dfamin/dfamin"
	"github.com/dfamin/dfamin/format"
)

const mataOpening = "@NFA-explicit\n%Alphabet-auto\n"

var nfaFiles = []reading{
	{"mata", "# a comment\n" + mataOpening + "%Initial p\n%Final r # here\n" + spelled("%s %s %s\n"), pqr, ""},
	{"mata keys last", "@NFA\n" + spelled("%s\t%s\t%s\n") + "%Initial p\n%Final r\n%Alphabet a b", pqr, ""},
	{"mata keys twice", mataOpening + "%Initial p\n%Initial q | r\n%Final p \\\n q\n%States-enum s", ">p* >q* >r s", "not one transition"},
	{"mata all but some", mataOpening + "%Initial p\n%Final !p & !q\n" + spelled("%s %s %s\n"), pqr, ""},
	{"mata two complements", mataOpening + "%Initial p\n%Final !p & !q\n%Final !q&!r\n%States s", ">p* q r* s*", "not one transition"},
	{"mata true", mataOpening + "%Initial p\n%Final \\true\np a q", ">p* q*; p [a] q", ""},
	{"mata epsilon", mataOpening + "%Initial p\n%Final r\np a p\np a q\nq b r\nq e r\n%Epsilon e", nfaPQR, ""},
	{"mata either epsilon", mataOpening + "%Epsilon e | f\n%Initial p\n%Final r\np e q\nq | r\nr f p", ">p q r*; p [] q; q [|] r; r [] p", ""},
	{"mata bar as epsilon", mataOpening + "%Epsilon |\n%Initial p\n%Final q\np | q", ">p q*; p [] q", ""},
	{"mata quoted epsilon", mataOpening + "%Epsilon e \"&\" f\n%Initial p\n%Final q\np & q", ">p q*; p [] q", ""},
	{"vtf epsilon", "@NFA\n%Name x\n%Initial p\n%Final r\np a p\np a q\nq b r\nq () r", nfaPQR, ""},
	{"mata empty name", mataOpening + `%Initial p` + "\n" + `%Final ""`, ">p #1*", "not one transition"},
	{"mata quotes", mataOpening + `%Initial "p q"` + "\n" + `%Final "p q"` + "\n" + `"p q" "\"" "p q"` + "\n" + `"p q" # "p q" # a loop`,
		`>p q*; p q ["] p q; p q [#] p q`, ""},

	{"ba", "p\n" + spelled("%[2]s,%[1]s->%[3]s\n") + "r", pqr, "Büchi"},
	{"ba without a start", spelled("%[2]s , %[1]s -> %[3]s\n") + "r", pqr, "Options.Format"},
	{"ba without finals", "[0]\na,[0]->[1]", ">[0]* [1]*; [0] [a] [1]", "all are final"},
	{"ba with two starts", "0\n1\n0,0->1\n1", ">0 >1*; 0 [0] 1", "Büchi"},
	{"ba with commas", "[1,2]\n,,[1,2]->[3 4]\n[3 4]", ">[1,2] [3 4]*; [1,2] [,] [3 4]", "Büchi"},

	{"timbuk", "Ops a:1 b:1 x:0\nAutomaton A\nStates p:0 q:0 r:0\nFinal States r\nTransitions\nx() -> p\n" + spelled("%[2]s(%[1]s) -> %[3]s\n"), pqr, ""},
	{"timbuk on one line", "# hi\nOps Automaton A States Final States r Transitions x->p " + spelled("%[2]s( %[1]s )->%[3]s "), pqr, ""},
	{"timbuk epsilon", "Ops a:1 b:1 x:0 Automaton A States p q r Final States r Transitions x -> p a(p) -> p a(p) -> q b(q) -> r q -> r", nfaPQR, ""},
	{"timbuk constant #", "Ops #:0 a:1\nAutomaton A\nStates p q\nFinal States q\nTransitions\n# the start\n# -> p\n# a(q) -> p\na(p) -> q", ">p q*; p [a] q", ""},
	{"timbuk letter #", "Ops #:1 x:0\nAutomaton A\nStates p q\nFinal States q\nTransitions\nx -> p\n\t# (p) -> q\n#(q) -> q", ">p q*; p [#] q; q [#] q", ""},
	{"timbuk # with no Ops", "Ops\nAutomaton A\nStates p q\nFinal States q\nTransitions\n# () -> p\na(p) -> q", ">p q*; p [a] q", ""},
	{"timbuk comment like a rule", "Ops x:0 a:1\nAutomaton A\nStates p q\nFinal States q\nTransitions\nx -> p\n# -> q\na(p) -> q", ">p q*; p [a] q", ""},
	{"timbuk two leaves", "Ops x:0 y:0 Automaton A States p q Final States q Transitions x -> p y -> q", ">p >q*", "both are read as marks of the start"},
}

func TestNFAFiles(t *testing.T) {
	for _, c := range nfaFiles {
		t.Run(c.name, c.check)
	}
	const timbuk = "Ops f:2 x:0\nAutomaton A\nStates p\nFinal States p\nTransitions\nx -> p\n"
	checkRefusals(t, map[string]string{
		"@NFA-bits\n%Initial p\np a1 & !a2 q":             "only Mata's NFAs with explicit symbols",
		mataOpening + "%Initial p\np a\n":                 `line 4: found "p a" where a transition should be`,
		mataOpening + "%Initial p\np a q r\n":             `line 4: found "p a q r"`,
		mataOpening + "%Initial p & q":                    "line 3: this formula is not supported",
		mataOpening + "%Final !p | !q":                    "line 3: this formula is not supported",
		mataOpening + "%Final !(p & !q)":                  "line 3: this formula is not supported",
		mataOpening + "%Epsilon e|f":                      `line 3: "e|f" is part of a formula`,
		mataOpening + "%Epsilon e & f":                    `line 3: "&" is part of a formula`,
		mataOpening + "%Epsilon !a":                       `line 3: "!a" is part of a formula`,
		mataOpening + "%Epsilon (e | f)":                  `line 3: "(e" is part of a formula`,
		mataOpening + "%Alias a b":                        `"%Alias" is not supported`,
		mataOpening + "%Initial p\n" + mataOpening:        "line 4: several automata",
		"@NFA\n%Alphabet a\n%Initial p\np b p":            `line 4: symbol "b" is not in %Alphabet`,
		"[0]\na,[0]->[1]\n[1]\na,[1]->[0]":                "line 4: a transition follows the final states",
		timbuk + "f(p,p) -> p":                            "line 7: symbol \"f\" takes several states",
		timbuk + "f(p -> p":                               `line 7: found "f(p"`,
		timbuk + "f(p) ->":                                `line 7: found "f(p)"`,
		timbuk + "Automaton B States p Transitions x ->p": "line 7: several automata",
		"Ops x:0 Automaton A States p\n":                  "the heading Transitions",
	})
	if _, warnings, _ := format.Read(strings.NewReader("[0]\n[0]"), "", options{Format: format.BA}); warnings != nil {
		t.Errorf("with the format named, got warnings %v", warnings)
	}
}

// TestRealNFAs checks the size of the minimal DFA of some NFAs that determinize quickly.
func TestRealNFAs(t *testing.T) {
	expected := string(must(os.ReadFile(corpus(t, "nfas/EXPECTED.tsv"))))
	for _, name := range []string{"chat.mata.gz", "classification-100g.mata.gz", "smtp-malicious.mata.gz", "crep_1.ba.gz"} {
		a, _, err := format.ReadFile(corpus(t, filepath.Join("nfas", name)), options{})
		if err != nil {
			t.Fatal(err)
		}
		n := must(a.NFA())
		var alphabet []dfamin.Symbol
		for on := range a.Symbols {
			alphabet = append(alphabet, on)
		}
		states := must(n.Minimize(t.Context(), 0)).Complete(alphabet).NumStates()
		if row := fmt.Sprintf("\n%s\t%d\t", name, states); !strings.Contains(expected, row) {
			t.Errorf("%s has %d states, which EXPECTED.tsv does not say", name, states)
		}
	}
}
