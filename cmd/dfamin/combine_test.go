package main

import (
	"strings"
	"testing"
)

func TestCombine(t *testing.T) {
	inFolder(t, map[string]string{
		"twice.att": twice, "choice.att": choice, "list.words": "bc\ncafé\n", "rules.re": "if\n[a-z]+\n", "moore.dot": moore,
		"ab.att": "0 0 a\n0 1 b\n1\n", "accent.att": "0 1 é\n1\n", "twogo.att": "0 1 go\n1 2 go\n2 2 go\n2\n", "few.re": "if\nin?\n",
	})
	for args, want := range map[string]string{ // what the result must be equivalent to
		"union twice.att list.words":                "re:ac|bc|café",
		"union twice.att choice.att re:x":           "re:[ab]c|a+|x",
		"union accent.att re:è":                     "re:[éè]",
		"intersection twice.att list.words":         "re:bc",
		"intersection re:a*b* re:.{2} re:.*b":       "re:ab|bb",
		"difference re:[abc]c twice.att":            "re:cc",
		"difference re:a|b|c re:a re:b":             "re:c",
		"difference re:if|0 rules.re":               "re:0",
		"xor twice.att list.words":                  "re:ac|café",
		"complement ab.att":                         "re:a*(b[ab]+)?",
		"complement choice.att":                     "re:",
		"complement moore.dot":                      "twogo.att",
		"complement re:(?s).+":                      "re:",
		"complement re:(?s)|..+":                    "re:(?s).",
		"complement rules.re":                       `re:(?s)|.*[^a-z].*`,
		"intersection rules.re re:i[fn] --no-tags":  "re:i[fn]",
		"difference rules.re re:[^i].*|i.+.|i[^fn]": "few.re",
	} {
		t.Run(args, func(t *testing.T) {
			got := run(t, "", strings.Fields("combine --to json "+args)...)
			check(t, got, outcome{0, "…", "…"})
			check(t, run(t, got.stdout, "equiv", "-", want), outcome{0, "equivalent\n", ""})
		})
	}
	checkAll(t, []example{
		{"combine union - re:bc", "0 1 a\n1 2 c\n2\n", outcome{0, once, ""}},
		{"combine difference re:if|0 rules.re", "", outcome{0, "0\t1\t0\t0\n1\n", ""}},
		{"combine intersection rules.re re:in", "", outcome{0, "0\t1\ti\ti\n1\t2\tn\tn\n2\n", ""}},
		{"combine difference rules.re re:if", "", outcome{0, `{…"tags": {…"2"…`, ""}},
		{"combine complement re:(?s)|..+ --bytes --to att-acceptor", "", outcome{0, "…0\t1\t0xFF\n1\n", ""}},
		{"combine union re:a re:a --complete --to att-acceptor", "", outcome{0, "0\t1\ta\n1\t2\ta\n1\n2\t2\ta\n", ""}},
		{"combine union re:(a{9})* re:(a{10})* --max-states 50", "", outcome{2, "", "dfamin: limit exceeded: …; raise --max-states\n"}},
		{"combine difference list.words twice.att --to words", "", outcome{0, "café\n", ""}},
		{"combine", "", outcome{2, "", "dfamin: usage: dfamin combine OP A [B...]\n"}},
		{"combine union re:a", "", outcome{2, "", "dfamin: usage: dfamin combine union A B [C...]\n"}},
		{"combine complement re:a re:b", "", outcome{2, "", "dfamin: usage: dfamin combine complement A\n"}},
		{"combine re:a re:b", "", outcome{2, "", `dfamin: unknown operation "re:a": …union…complement` + "\n"}},
		{"combine union - re:a -", "", outcome{2, "", "dfamin: only one…"}},
	})
}
