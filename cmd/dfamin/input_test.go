package main

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"github.com/dfamin/dfamin"
)

func TestPatternFiles(t *testing.T) {
	inFolder(t, map[string]string{
		"rules.re": "\uFEFFif\r\n\r\n[a-z]+\r\n#\r\n", "one.RE": "[ab]c\n", "bad.re": "a\n\nb{2000}(\n",
		"large.re": "a\n[ab]*a[ab]{9}\n", "together.re": "(a{9})*\n(a{10})*\n", "words.re": "ac\nbc\n",
	})
	const comment = "dfamin: warning: rules.re:4: 1 line looks like a comment…"
	checkAll(t, []example{
		{"minimize one.RE --to att-acceptor", "", outcome{0, once, ""}},
		{"minimize one.RE", "", outcome{0, "0\t1\ta\ta\n…", ""}},
		{"minimize rules.re", "", outcome{0, `{…"tags"…`, comment}},
		{"minimize rules.re --to att", "", outcome{2, "", "…cannot hold tags…--no-tags…"}},
		{"minimize words.re --no-tags --to att-acceptor", "", outcome{0, once, ""}},
		{"minimize words.re --from words --to att-acceptor", "", outcome{0, once, ""}},
		{"equiv rules.re re:if|#", "", outcome{1, "not equivalent: \"#\"\n  rules.re gives it the output \"4\"\n…", comment}},
		{"equiv rules.re - --from patterns", "if\n\n\n#", outcome{1, "not equivalent: \"a\"\n  rules.re gives it the output \"3\"\n  - rejects it\n", comment + "…<stdin>:4: …"}},
		{"equiv rules.re re:[a-z]+|# --no-tags", "", outcome{0, "equivalent\n", comment}},
		{"info - --from patterns", "é.", outcome{0, "format:       patterns\n…minimal:      11 states…", ""}},
		{"info - --from patterns --bytes", "é.", outcome{0, "…minimal:      3 states, 256 transitions\n", ""}},
		{"info - --from patterns", "", outcome{0, "…minimal:      1 state, 0 transitions\n", "dfamin: warning: <stdin>: there is no pattern…"}},
		{"info re:世 --bytes", "", outcome{2, "", "dfamin: pattern `世`: …above \\xFF…"}},
		{"equiv re:(?!a)[ab](?<=b) re:b", "", outcome{0, "equivalent\n", ""}},
		{`info re:\p{White_Space}`, "", outcome{2, "", "…categories and scripts…no other property\n"}},
		{"info - --from patterns --no-tags --max-states 9", "[a-d]*a[a-d]*\n[a-d]*b[a-d]*\n[a-d]*c[a-d]*\n[a-d]*d[a-d]*", outcome{0, "…input:        2 states…", ""}},
		{"info re:a{1,2000}", "", outcome{0, "format:       pattern\n…minimal:      2001 states, 2000 transitions\n", ""}},
		{"info bad.re", "", outcome{2, "", "dfamin: bad.re:3: pattern `b{2000}(`: …missing closing ): `b{2000}(`\n"}},
		{"info large.re --max-states 50", "", outcome{2, "", "dfamin: large.re:2: pattern `[ab]*a[ab]{9}`: limit exceeded: …; raise --max-states\n"}},
		{"info together.re --max-states 50", "", outcome{2, "", "dfamin: together.re: the patterns together: limit exceeded: …; raise --max-states\n"}},
		{"info rules.re --max-bytes 3", "", outcome{2, "", "dfamin: rules.re: …(see --max-bytes)\n"}},
		{"info missing.re", "", outcome{2, "", "dfamin: open missing.re: …"}},
	})
	if err := os.WriteFile("packed.re.gz", compressed([]byte("[ab]c\n")), 0o666); err != nil {
		t.Fatal(err)
	}
	check(t, run(t, twice, "equiv", "-", "packed.re.gz"), outcome{0, "equivalent\n", ""})
}

// Messages are made from fields, so a user's text may look like a part of one.
func TestMessagesKeepTheUsersText(t *testing.T) {
	check(t, run(t, twice, "info", "-", "--start", "dfamin: Options.Start"),
		outcome{2, "", `dfamin: <stdin>: there is no state "dfamin: Options.Start" to start from (see --start)` + "\n"})
	check(t, run(t, "", "info", "re:a; raise b", "--max-states", "2"), outcome{2, "", "dfamin: pattern `a; raise b`: limit exceeded: …; raise --max-states\n"})
}

// subsumed returns an NFA for all words over a and b. It has 2ⁿ subsets.
func subsumed(n int) string {
	text := fmt.Sprintf("0 0 a\n0 0 b\n0 1 a\n0\n%d\n", n)
	for q := 1; q < n; q++ {
		text += fmt.Sprintf("%d %d a\n%d %d b\n", q, q+1, q, q+1)
	}
	return text
}

func TestSmallNFAKeepsItsNames(t *testing.T) {
	const nfa = "0 0 a\n0 1 a\n0 2 b\n1\n" // 2 is dead
	for _, m := range algorithms() {
		if m.Name() != "revuz" {
			check(t, run(t, nfa, "minimize", "--to", "json", "-a", m.Name()), outcome{0, `…"states": ["0", "{0,1}"]…`, "…determinized…"})
		}
	}
	check(t, run(t, nfa, "minimize", "--complete", "--to", "json"), outcome{0, `…"states": ["0", "{0,1}", "sink"]…`, "…"})
	check(t, run(t, nfa, "explain", "-", "0", "{0,1}"), outcome{0, "0 and {0,1} differ: \"\"\n…", "…"})
	check(t, run(t, nfa, "info", "-", "--json"), outcome{0, "…\"determinized\": {\n    \"states\": 3,…", "…"})
}

func TestLargeNFA(t *testing.T) {
	const all = "0\t0\ta\n0\t0\tb\n0\n"
	inFolder(t, map[string]string{"big.att": subsumed(40)})
	checkAll(t, []example{
		{"minimize big.att", "", outcome{0, all, "…determinized from 41 states to 1\n"}},
		{"info big.att", "", outcome{0, "…determinized: too large to count quickly\nminimal:      1 state, 2 transitions\n", "…"}},
		{"info big.att --json", "", outcome{0, "…\"dead\": [],\n  \"minimal\": {…", "…"}},
		{"equiv big.att re:[ab]*", "", outcome{0, "equivalent\n", "…"}},
		{"combine difference big.att re:.+", "", outcome{0, "0\n", "…"}},
		{"explain big.att --max-states 100", "", outcome{0, "…(1, of 1 state)…", "…the states are those of the minimal DFA\n"}},
		{"compare big.att --max-states 100", "", outcome{0, "…agree…", "…the states are those of the minimal DFA\n"}},
		{"minimize big.att -a brzozowski", "", outcome{0, all, "…determinized from 41 states to 1\n"}},
		{"minimize big.att -a hopcroft --max-states 100", "", outcome{2, "", "…; raise --max-states, or use --algorithm auto…"}},
	})
}

// With its tags, this NFA must remember which of the last 8 symbols were a.
func TestNoTagsComesBeforeMinimizing(t *testing.T) {
	nfa := `digraph { __start -> any; any [label="any|9"]; any -> any [label="a,b"]; any -> 1 [label=a]; 8 [label="8|1"]`
	for q := 1; q < 8; q++ {
		nfa += fmt.Sprintf(`; %d [label="%[1]d|9"]; %[1]d -> %d [label="a,b"]`, q, q+1)
	}
	checkAll(t, []example{
		{"minimize --max-states 50", nfa + "}", outcome{2, "", "…limit exceeded…"}},
		{"minimize --max-states 50 --no-tags --to att-acceptor", nfa + "}", outcome{0, "0\t0\ta\n0\t0\tb\n0\n", "…"}},
	})
}

// A named algorithm gets the whole DFA, and not one that is already minimal.
func TestNamedAlgorithmDoesTheWork(t *testing.T) {
	for input, want := range map[string]int{subsumed(4): 16, "ac\nbc\n": 5} {
		got := 0
		spy := stub(func(_ context.Context, d *dfamin.DFA) (*dfamin.DFA, error) {
			got = d.NumStates()
			return dfamin.Minimize(d), nil
		})
		check(t, runWith(t.Context(), func(s *session) { s.algorithms = []dfamin.Minimizer{spy} }, input, "minimize", "-a", "stub"), outcome{0, "…", "…"})
		if got != want {
			t.Errorf("%q: it got %d states, want %d", input, got, want)
		}
	}
}

func TestWordLists(t *testing.T) {
	const words = "tops\ntap\ntop\ntaps\ntap\n"
	checkAll(t, []example{
		{"info -", words, outcome{0, "…input:        8 states, 7 transitions, 5 symbols\n…minimal:      5 states, 5 transitions\n", ""}},
		{"info - --from words", "", outcome{0, "…input:        1 state, 0 transitions…", "…"}},
		{"info - --start 2", words, outcome{0, "…input:        8 states…minimal:      3 states, 2 transitions\n", ""}},
		{"explain -", words, outcome{0, "…(5, of 8 states)…", ""}},
		{"minimize -a none --to att-acceptor", "ac\nbc", outcome{0, "0\t1\ta\n0\t2\tb\n…", ""}},
	})
}

func TestDoubtfulWordsNeedTheirExtension(t *testing.T) {
	inFolder(t, nil)
	checkAll(t, []example{
		{"minimize re:1|2 -o o.words", "", outcome{}},
		{"minimize re:1|2 -o o.words.gz", "", outcome{}},
		{"equiv re:1|2 o.words.gz", "", outcome{0, "equivalent\n", ""}},
		{"minimize re:1|2 -o o.txt --to words", "", outcome{0, "", "…end the file's name in .words or name the format (see --from)\n"}},
	})
}

func TestWordListSkipsItsTrie(t *testing.T) {
	var hosts strings.Builder
	for i := range 20_000 {
		fmt.Fprintf(&hosts, "%05d.tile.example.org\n", i)
	}
	inFolder(t, map[string]string{"hosts.words": hosts.String()})
	for _, args := range []string{"minimize hosts.words", "info hosts.words", "equiv hosts.words hosts.words", "combine union hosts.words re:a"} {
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		check(t, run(t, "", strings.Fields(args)...), outcome{0, "…", ""})
		runtime.ReadMemStats(&after)
		// The transitions of the trie alone take 12 bytes for most bytes of the file.
		if got := after.TotalAlloc - before.TotalAlloc; got > 10*uint64(hosts.Len()) {
			t.Errorf("%s allocates %d bytes for a file of %d", args, got, hosts.Len())
		}
	}
}

// TestCorpus checks the size of the minimal DFA of each file in two folders.
func TestCorpus(t *testing.T) {
	if os.Getenv("DFAMIN_CORPUS") == "" && os.Getenv("DFAMIN_NO_SKIP") == "" {
		t.Skip("DFAMIN_CORPUS does not name the corpus")
	}
	for _, name := range []string{"patterns", "rules"} {
		folder := filepath.Join(os.Getenv("DFAMIN_CORPUS"), name)
		rows := strings.Split(strings.TrimSpace(content(t, filepath.Join(folder, "EXPECTED.tsv"))), "\n")
		if len(rows) < 2 {
			t.Fatalf("no %s are listed", name)
		}
		for _, row := range rows[1:] {
			field := map[string]string{}
			for i, text := range strings.Split(row, "\t") {
				field[strings.Split(rows[0], "\t")[i]] = text
			}
			t.Run(name+"/"+field["file"], func(t *testing.T) {
				args := []string{"info", filepath.Join(folder, field["file"])}
				if field["flags"] != "-" {
					args = append(args, strings.Fields(field["flags"])...)
				}
				want := fmt.Sprintf("…minimal:      %s states, %s transitions\n", field["states"], field["transitions"])
				check(t, run(t, "", args...), outcome{0, want, "…"})
			})
		}
	}
}

func TestRepeatedEpsilon(t *testing.T) {
	files := map[string]string{
		"a.att":  "0 1 tau\n1 2 a\n2 3 skip\n3\n",
		"a.dot":  `digraph { __start -> p; s [shape=doublecircle]; p -> q [label=tau]; q -> r [label=a]; r -> s [label="skip,tau"] }`,
		"a.csv":  "state,a,tau,skip\n->p,,q,\nq,r,,\nr,,,s\n*s,,,\n",
		"a.json": `{"alphabet":["a"],"initial":"p","final":["s"],"delta":{"p":{"tau":"q"},"q":{"a":"r"},"r":{"skip":"s"}}}`,
		"a.mata": "@NFA-explicit\n%Initial p\n%Final s\np tau q\nq a r\nr skip s\n",
		"a.ba":   "[p]\ntau,[p]->[q]\na,[q]->[r]\nskip,[r]->[s]\n[s]\n",
		"a.jff": `<structure><type>fa</type><state id="0"><initial/></state><state id="1"/><state id="2"/><state id="3"><final/></state>
			<transition><from>0</from><to>1</to><read>tau</read></transition>
			<transition><from>1</from><to>2</to><read>a</read></transition>
			<transition><from>2</from><to>3</to><read>skip</read></transition></structure>`,
	}
	inFolder(t, files)
	for name := range files {
		checkAll(t, []example{
			{"minimize --to words --epsilon tau --epsilon skip " + name, "", outcome{0, "a\n", "…"}},
			{"minimize --to words --epsilon skip --epsilon= --epsilon tau " + name, "", outcome{0, "a\n", "…"}},
		})
	}
	checkAll(t, []example{
		{"minimize --to words --epsilon a,b --epsilon c", "0 1 a,b\n1 2 a\n2 3 c\n3\n", outcome{0, "a\n", "…"}},
		{"minimize --to words --epsilon @0@ --epsilon c", "0 1 ε\n1 2 c\n2\n", outcome{0, "ε\n", "…"}},
		{"sample - -n 1 --epsilon x --epsilon y", "0 1 x a\n1 2 x y\n2 3 b y\n3\n", outcome{0, "ε/a b/ε\n", "…"}},
	})
}
