package main

import (
	"regexp"
	"strings"
	"testing"
)

func TestSample(t *testing.T) {
	checkAll(t, []example{
		{"sample re:a", "", outcome{0, strings.Repeat("a\n", 10), ""}},
		{"sample re: -n 2", "", outcome{0, "\n\n", ""}},
		{"sample re:a{900} -n 1", "", outcome{0, strings.Repeat("a", 900) + "\n", ""}},
		{"sample re:é* -n 1 --min-length 3 --max-length 3", "", outcome{0, "ééé\n", ""}},
		{"sample re:é* -n 1 --min-length 3 --max-length 4 --characters=false", "", outcome{0, "éé\n", ""}},
		{"sample - --from patterns -n 1 --max-length 1", "é\nab\n", outcome{0, "é\n", ""}},
		{"sample - --from words -n 1 --max-length 2", "日本\nabc\n", outcome{0, "日本\n", ""}},
		{"sample - --from words -n 3", "日本\na b\n", outcome{0, "a b\na b\na b\n", ""}},
		{"sample - -n 1 --max-length 1", "0 1 0xC3\n1 2 0xA9\n2\n", outcome{0, "é\n", ""}},
		{"sample - -n 1", "0 1 0xC3\n1\n", outcome{0, `\xc3` + "\n", "…lengths count bytes…"}},
		{`sample re:\x00\n\x7f\x{9b}\x{2028}\x{202e}\\n\\" -n 1`, "", outcome{0, `\x00\n\x7f\u009b\u2028\u202e\\n\\"` + "\n", ""}},
		{`sample re:\x9b --bytes -n 1`, "", outcome{0, `\x9b` + "\n", ""}},
		{"sample - -n 1", "0 1 coin\n1 2 push\n2\n", outcome{0, "coin push\n", ""}},
		{"sample - -n 1", "0 1 coin\n1 2 a\u202eb\n2\n", outcome{0, `coin "a\u202eb"` + "\n", "…"}},
		{"sample - -n 1", "0 1 a a 1.5\n1 2 b b 2\n2\n", outcome{0, "ab\n", "…"}},
		{"sample - -n 1 --max-length 1", choice, outcome{0, "a\n", "…determinized…"}},

		{`sample re:[^\s\S]`, "", outcome{2, "", "…accepts no words\n"}},
		{"sample re:abc --max-length 0", "", outcome{2, "", "…from 0 to 0, and its shortest has length 3…"}},
		{"sample re:a -n 0", "", outcome{2, "", "…--count must be…"}},
		{"sample re:a --max-length -1", "", outcome{2, "", "…cannot be negative\n"}},
		{"sample re:a --min-length 2 --max-length 1", "", outcome{2, "", "…is more than…"}},
		{"sample re:a --min-length 2147483647", "", outcome{2, "", "…too large\n"}},
		{"sample re:a --seed x", "", outcome{2, "", "…--seed…"}},
		{"help sample", "", outcome{0, "Usage: dfamin sample FILE…--any-character…", ""}},
	})
}

func TestSampleDefaults(t *testing.T) {
	const uuid = `[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}`
	for pattern, line := range map[string]string{uuid: uuid, `.*`: `(\\\\|[ -~]){0,20}`, `a{50}b*`: `a{50}b{0,20}`} {
		got := run(t, "", "sample", "re:"+pattern)
		if !regexp.MustCompile(`^(` + line + `\n){10}$`).MatchString(got.stdout) {
			t.Errorf("%s: got %v", pattern, got)
		}
	}
}

func TestSampleSeed(t *testing.T) {
	sample := func(flags ...string) string {
		t.Helper()
		got := run(t, "", append([]string{"sample", "re:.{9}"}, flags...)...)
		check(t, got, outcome{0, "…\n", ""})
		return got.stdout
	}
	if first, second := sample("--seed=0"), sample("--seed=0"); first != second {
		t.Errorf("one seed gave two samples: %q and %q", first, second)
	}
	if first, second := sample(), sample(); first == second {
		t.Errorf("two runs without a seed both gave %q", first)
	}
}

// Drawn by their lengths in bytes, half of the words would be 日.
func TestSampleIsEvenOverCharacters(t *testing.T) {
	for _, from := range []string{"words", "patterns"} {
		got := run(t, "a\nb\nc\n日\n", "sample", "-", "--from", from, "--any-character", "--seed=1", "-n", "4000")
		for _, word := range []string{"a", "b", "c", "日"} {
			if n := strings.Count(got.stdout, word); n < 900 || n > 1100 {
				t.Errorf("%s: %s came %d times in 4000", from, word, n)
			}
		}
	}
}

func TestSampleLimit(t *testing.T) {
	if testing.Short() {
		t.Skip("it fills a table of 256 MiB")
	}
	got := run(t, "", "sample", "re:[ab]*a[ab]{5}", "--max-length=1000000")
	check(t, got, outcome{2, "", "dfamin: limit exceeded: …; lower --max-length from 1000000\n"})
}

func TestSampleWarnsOfSpecialSymbols(t *testing.T) {
	const identity, unknown, flag = "@_IDENTITY_SYMBOL_@", "@_UNKNOWN_SYMBOL_@", "@P.CASE.NOM@"
	warning := func(name, meaning string) string {
		return "dfamin: warning: <stdin>: " + name + " is printed as it stands, but to foma and HFST it is " + meaning + "\n"
	}
	const wildcard = "a wildcard, which stands for other symbols"
	const diacritic = "a flag diacritic, which reads nothing and may rule the word out"
	checkAll(t, []example{
		{"sample - -n 2", "0 1 " + identity + "\n1\n", outcome{0, identity + "\n" + identity + "\n", warning(identity, wildcard)}},
		{"sample - -n 1", "0 1 a " + unknown + "\n1\n", outcome{0, "a/" + unknown + "\n", warning(unknown, wildcard)}},
		{"sample - -n 1", "0 1 " + flag + "\n1 2 " + identity + "\n2\n",
			outcome{0, flag + " " + identity + "\n", warning(flag, diacritic) + warning(identity, wildcard)}},
		{"sample - -n 1", "0 1 a\n0 2 " + identity + "\n1\n", outcome{0, "a\n", ""}},
	})
}
