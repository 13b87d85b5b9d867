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
