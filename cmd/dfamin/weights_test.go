package main

import (
	"strings"
	"testing"
)

func TestWeights(t *testing.T) {
	const early, unmoved = "0\t1\ta\t1.50\n1\t2\tb\n2\n", "dfamin: warning: …never moved…(see --no-weights)\n"
	inFolder(t, map[string]string{"early.att": early, "late.att": "0 1 a\n1 2 b\n2 1.5"})
	checkAll(t, []example{
		{"minimize early.att", "", outcome{0, early, unmoved}},
		{"minimize late.att --no-tags", "", outcome{0, "0\t1\ta\n1\t2\tb\n2\t1.5\n", unmoved}},
		{"minimize early.att --no-weights", "", outcome{0, "0\t1\ta\n1\t2\tb\n2\n", ""}},
		{"minimize", "0 1 a\n0 2 a\n1 10\n2 9", outcome{0, "0\t1\ta\n1\t9\n", "…log semiring…determinized from 3 states to 2\n"}},
		{"minimize early.att --to dot", "", outcome{0, "…a/1.5…", "…only shows the weights…"}},
		{"minimize early.att --to csv", "", outcome{2, "", "…format csv cannot hold weights…--no-weights drops the weights\n"}},
		{"equiv early.att -", "0 5 a 1.5\n5 7 b\n7 0", outcome{0, "equivalent\n", unmoved}},
		{"equiv early.att late.att", "", outcome{2, "", "…cannot tell…"}},
		{"equiv early.att re:ab", "", outcome{2, "", "…cannot tell…"}},
		{"equiv early.att late.att --no-weights", "", outcome{0, "equivalent\n", ""}},
		{"equiv early.att re:ab?", "", outcome{1, "not equivalent: \"a\"\n…", unmoved}},
		{"combine union re:a early.att", "", outcome{2, "", "…early.att has weights…"}},
	})
	if got := run(t, "", "equiv", "early.att", "late.att").stderr; strings.Count(got, "never moved") != 1 {
		t.Errorf("the warning is not given once:\n%s", got)
	}
}

func TestWeightsThatChangeNothing(t *testing.T) {
	const plain, wildcard = "0\t1\ta\n1\n", "@_IDENTITY_SYMBOL_@"
	inFolder(t, map[string]string{
		"plain.att":     plain,
		"fraction.att":  "0 1 1/2\n1",
		"live.att":      "0 1 a 1.5\n1",
		"any.att":       "0 1 " + wildcard + "\n1",
		"any-but-b.att": "0 1 " + wildcard + "\n0 2 b\n1",
	})
	run(t, "", "minimize", "plain.att", "-o", "plain.dfamin")
	same := outcome{0, "equivalent\n", "…"}
	for name, idle := range map[string]string{
		"dead arc":                 "0 2 b 0.5",
		"dead arc on a live label": "0 2 a 0.5",
		"dead epsilon":             "1 2 <eps> 0.5",
		"unreachable arc":          "2 1 a 0.5",
		"unreachable final weight": "2 0.5",
		"cancelled final weight":   "0 2 a\n2 0.5\n2 Infinity",
		"replaced final weight":    "1 0.5\n1",
		"behind a cancelled arc":   "0 2 a Infinity\n2 1 a 0.5",
	} {
		t.Run(name, func(t *testing.T) {
			text := plain + idle
			checkAll(t, []example{
				{"equiv plain.att -", text, same},
				{"equiv - plain.att", text, same},
				{"equiv - re:a", text, same},
				{"equiv - plain.dfamin", text, same},
				{"equiv - fraction.att", "0 1 1/2\n1\n" + strings.ReplaceAll(idle, " a", " 1/2"), same},
				{"equiv - live.att", "0 1 a 1.5\n1\n" + idle, same},
				{"equiv - live.att", text, outcome{2, "", "…cannot tell…"}},
				{"combine union - plain.att", text, outcome{0, plain, "…"}},
				{"combine intersection re:a|b - --to words", text, outcome{0, "a\n", "…"}},
				{"combine difference re:a|b - --to words", text, outcome{0, "b\n", "…"}},
				{"combine xor - re:a|c --to words", text, outcome{0, "c\n", "…"}},
				{"combine complement -", text, outcome{0, run(t, text, "combine", "complement", "-", "--no-weights").stdout, "…"}},
			})
		})
	}
	checkAll(t, []example{
		{"equiv - any-but-b.att", "0 1 " + wildcard + "\n0 2 b 0.5\n1", same},
		{"equiv - any.att", "0 1 " + wildcard + "\n0 1 b 0.5\n1", outcome{2, "", "…cannot tell…"}},
		{"equiv - plain.dfamin", plain + "1 0.5", outcome{2, "", "…cannot tell…"}},
		{"combine complement -", plain + "1 0.5", outcome{2, "", `…has weights along "a"…`}},
		{"combine complement - --start 2", plain + "2 1 a 0.5", outcome{2, "", "…has weights along…"}},
		{"minimize -a none", plain + "0 2 b 0.5", outcome{0, "0\t1\ta\n0\t2\tb\t0.5\n1\n", "…"}},
	})
	if got := run(t, plain+"0 2 a 0.5", "combine", "complement", "-").stderr; strings.Count(got, "determinized") != 1 {
		t.Errorf("the note is not given once:\n%s", got)
	}
}

func TestFourthColumn(t *testing.T) {
	const text = "0 1 a 0.5\n1"
	checkAll(t, []example{
		{"minimize --to json --from att", text, outcome{0, `…"on": "a", "output": "0.5"…`, ""}},
		{"minimize --to json --from att-acceptor", text, outcome{0, `…"weighted": true…"on": "a/0.5"…`, "…never moved…"}},
		{"minimize --to json", text, outcome{0, `…"weighted": true…"on": "a/0.5"…`, "…never moved…"}},
	})
}
