package main

import (
	"os"
	"strings"
	"testing"

	"github.com/dfamin/dfamin"
)

// withOutput returns a DFA that gives an output to the word "a".
func withOutput(name string) string {
	return `digraph { __start -> p; p [label="p|1"]; q [label="q|` + name + `"]; p -> q [label=a] }`
}

func TestRegexReadsBack(t *testing.T) {
	inFolder(t, map[string]string{
		"rules.re": "\nif\n\n[a-z]+\nelse\n#| \n", "list.words": "né\n a \n#\n", "twice.att": twice, "choice.att": choice,
		"digits.att": "0 1 1\n1 0 0\n1\n", "greek.att": "0 1 α\n1 0 b\n1\n", "dead.att": "0 1 a\n0 2 coin\n1\n",
		"seven.dot": withOutput("7"),
	})
	for _, c := range []struct{ operand, flags, how string }{
		{"re:(?!aws:)[a-z:]+", "", ""},
		{"re:", "", ""},
		{`re:[^\s\S]`, "", ""},
		{`re:\x{FEFF}\r\n\x00\x{2028}\x20`, "", ""},
		{`re:é[^a]`, "", "--complete"},
		{`re:é[^a]`, "--characters", "--complete"},
		{`re:\xFF[^a]`, "--bytes", ""},
		{`re:a(?!é)`, "--search", ""},
		{`re:a(?!é)`, "--search --characters", ""},
		{`re:a(?!é)`, "--search --bytes", ""},
		{"rules.re", "", ""},
		{"rules.re", "--search", ""},
		{"rules.re", "--no-tags", ""},
		{"list.words", "", ""},
		{"list.words", "--characters", ""},
		{"list.words", "--bytes", ""},
		{"twice.att", "", "-a hopcroft"},
		{"choice.att", "", "-a none"},
		{"digits.att", "", ""},
		{"greek.att", "", ""},
		{"dead.att", "", "-a none"},
		{"seven.dot", "", ""},
	} {
		t.Run(c.operand+c.flags, func(t *testing.T) {
			check(t, run(t, "", strings.Fields("minimize -o out.re "+c.operand+" "+c.flags+" "+c.how)...), outcome{0, "", "…"})
			check(t, run(t, "", strings.Fields("equiv out.re "+c.operand+" "+c.flags)...), outcome{0, "equivalent\n", "…"})
		})
	}
}

func TestRegexOutput(t *testing.T) {
	inFolder(t, map[string]string{"gaps.re": "\na\na\nb\n", "greek.att": "0 1 α\n1\n"})
	var b dfamin.Builder
	b.AddTransition(0, 'é', 1)
	b.SetFinal(1)
	d, _ := b.DFA()
	data, _ := d.MarshalBinary()
	if err := os.WriteFile("e.dfamin", data, 0o666); err != nil {
		t.Fatal(err)
	}
	checkAll(t, []example{
		{"minimize gaps.re --to regex", "", outcome{0, "\n^a$\n\n^b$\n", ""}},
		{"minimize re:a -o att.re --to att-acceptor", "", outcome{0, "", ""}},
		{"minimize att.re --from att --to regex", "", outcome{0, "^a$\n", ""}},
		{"minimize e.dfamin --characters --to regex", "", outcome{0, "^é$\n", ""}},
		{"combine union greek.att re:é -o both.re.gz", "", outcome{0, "", ""}},
		{"equiv both.re.gz re:[αé]", "", outcome{0, "equivalent\n", ""}},
		{"combine complement re:é --search -o not.re", "", outcome{0, "", ""}},
		{"equiv not.re re:[^é]*", "", outcome{0, "equivalent\n", ""}},
		{"combine intersection gaps.re re:b --to regex", "", outcome{0, "^b$\n", ""}},

		{"minimize e.dfamin --to regex", "", outcome{2, "", "…valid UTF-8…--bytes…"}},
		{"combine union re:a - --search --to regex", "0 1 0xFF\n1", outcome{2, "", "…valid UTF-8…"}},
		{"minimize greek.att --bytes --to regex", "", outcome{2, "", `…"α" together with --bytes` + "\n"}},
		{"minimize --to regex", "0 1 α\n0 1 0xFF\n1", outcome{2, "", `…"α" together with 0xFF` + "\n"}},
		{"minimize --to regex", "0 1 coin\n1", outcome{2, "", `…cannot hold the symbol "coin"…`}},
		{"minimize --to regex", "0 1 97\n1", outcome{2, "", `…cannot hold the symbol "97"…`}},
		{"minimize --to regex", "0 1 a b\n1", outcome{2, "", `…cannot hold the symbol "a/b"…`}},
		{"minimize --to regex", "0 1 a a 0.5\n1", outcome{2, "", "…cannot hold weights; --no-weights…"}},
		{"minimize --to regex", withOutput("x"), outcome{2, "", `…the output "x"…--no-tags…`}},
		{"minimize --to regex", withOutput("-3"), outcome{2, "", `…the output "-3"…`}},
		{"minimize --to regex", withOutput("2000000000"), outcome{2, "", `…the output "2000000000"…`}},
		{"minimize --to regex --max-states 3", twice + "0 3 d\n3 3 e\n", outcome{2, "", "…match with the DFA itself…; raise --max-states\n"}},
	})
}

func TestSearch(t *testing.T) {
	inFolder(t, map[string]string{"b.re": "b\n"})
	checkAll(t, []example{
		{"combine intersection b.re - --search --to att-acceptor", "0 1 0xFF\n1 2 b\n1\n2\n", outcome{0, "0\t1\t0xFF\n1\t2\tb\n2\n", ""}},
		{"equiv b.re re:a*b+ --search", "", outcome{0, "equivalent\n", ""}},
		{"equiv b.re re:^b --search", "", outcome{1, "not equivalent…", ""}},
		{"info - --from patterns --search", "b\nab", outcome{0, "…never wins:   line 2…", ""}},
	})
}
