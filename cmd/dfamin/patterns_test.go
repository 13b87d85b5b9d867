package main

import (
	"testing"

	"github.com/dfamin/dfamin/regex"
)

func TestLinesLikeComments(t *testing.T) {
	const lines = "equiv - --from patterns --no-tags re:"
	checkAll(t, []example{
		{lines + `a|#\x20b`, "a\n# b\n", outcome{0, "equivalent\n", "dfamin: warning: <stdin>:2: 1 line looks like a comment, but is read as a pattern; …"}},
		{lines + `a|#b?|\x20#c`, "a\n#b\n\n #c\n#\n", outcome{0, "equivalent\n",
			"dfamin: warning: <stdin>:2: 3 lines look like comments, from this one on, but are read as patterns; " +
				"remove comments, or write \\# in a pattern\n"}},
		{lines, "# a (b\n", outcome{2, "", "dfamin: warning: <stdin>:1: 1 line looks like a comment…missing closing )…"}},
		{lines + "#b|a#", "a#\n\\#b\n", outcome{0, "equivalent\n", ""}},
	})
}

func TestTokens(t *testing.T) {
	const lexer = "info - --from patterns --tokens"
	empty := func(place, pattern string) string {
		return "dfamin: warning: " + place + "pattern `" + pattern + "` can match an empty token, on which a lexer may loop for ever\n"
	}
	const several = "[a-z]+\n[ \\t]*\n\nx|(?i)y?\n\\Qa*\n(?:(?!a).)*\nz|\\Q\n"
	all := empty("<stdin>:2: ", `[ \t]*`) + empty("<stdin>:4: ", "x|(?i)y?") + empty("<stdin>:6: ", "(?:(?!a).)*") + empty("<stdin>:7: ", `z|\Q`)
	checkAll(t, []example{
		{lexer, "a\n/\\*.*?\\*/\n", outcome{2, "", "dfamin: <stdin>:2: pattern …cannot be lazy…"}},
		{lexer, `\d+ms\b`, outcome{2, "", "dfamin: <stdin>:1: pattern …after the token…"}},
		{lexer, "a+\n\n/\\*(?:(?!\\*/).)*\\*/\n", outcome{0, "…", ""}},
		{lexer, several, outcome{0, "…", all}},
		{lexer + " --no-tags", several, outcome{0, "…", all}},
		{lexer + " --bytes", several, outcome{0, "…", all}},
		{"info - --from patterns", several, outcome{0, "…", ""}},
		{"minimize --tokens --to att-acceptor re:a*", "", outcome{0, "0\t0\ta\n0\n", empty("", "a*")}},
		{"info --tokens re:", "", outcome{0, "…", empty("", "")}},
		{"info re:a*?", "", outcome{0, "…", ""}},
	})
}

func TestMatchesEmptyWithoutTheDFA(t *testing.T) {
	const pattern = "c|[ab]*a[ab]{40}|"
	empty, err := matchesEmpty(t.Context(), regex.Options{}, pattern)
	if !empty || err != nil {
		t.Errorf("matchesEmpty(%#q) = %v, %v; want true, nil", pattern, empty, err)
	}
}

func TestLookaroundAlone(t *testing.T) {
	warning := func(place, pattern, accepts string) string {
		return "dfamin: warning: " + place + "pattern `" + pattern + "` accepts " + accepts +
			", as it must match the whole text; --search lets it match anywhere\n"
	}
	const password = `^(?=.*\d)(?=.{8,})`
	const rules = password + "\n[a-z]+\n(?!b)[a-z]\n\n(?!.*x)\n(?!0)\\d+\n"
	both := warning("<stdin>:1: ", password, "nothing") + warning("<stdin>:5: ", "(?!.*x)", "only the empty text")
	checkAll(t, []example{
		{"info re:" + password, "", outcome{0, "…words:        0\n…", warning("", password, "nothing")}},
		{"info re:^(?!.*x)", "", outcome{0, "…words:        1\n…", warning("", "^(?!.*x)", "only the empty text")}},
		{"info re:a(?=b)", "", outcome{0, "…", warning("", "a(?=b)", "nothing")}},
		{"info re:(?<=a)b", "", outcome{0, "…", warning("", "(?<=a)b", "nothing")}},
		{"info - --from patterns", rules, outcome{0, "…", both}},
		{"info - --from patterns --no-tags", rules, outcome{0, "…", both}},
		{"info - --from patterns --search", rules, outcome{0, "…", ""}},
		{"info --search re:" + password, "", outcome{0, "…", ""}},
		{"info re:" + password + ".*", "", outcome{0, "…", ""}},
		{"info re:(?:(?!b).)*", "", outcome{0, "…", ""}},
		{"info re:^$", "", outcome{0, "…", ""}},
	})
}
