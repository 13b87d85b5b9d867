package main

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/dfamin/dfamin"
)

func TestWordCounts(t *testing.T) {
	for pattern, want := range map[string]string{
		`[^\s\S]`: "0", ``: "1", `a|b|ab`: "3", `a*`: "infinitely many", `ab+c|d`: "infinitely many", `.`: "1112063",
		`\d{15}`: "1000000000000000", `\d{16}`: "about 1.0e16", `\d{400}`: "about 1.0e400", `[01]{64}`: "about 1.8e19",
		`[01]{0,52}`: "9007199254740991", `[01]{0,53}`: "about 1.8e16", `a|\d{5000}`: "about 1.0e5000",
	} {
		check(t, run(t, "", "info", "re:"+pattern), outcome{0, "…\nwords:        " + want + "\n…", ""})
	}
	checkAll(t, []example{
		{"info -", "0 1 a\n0 2 b\n2 2 b\n3 3 a\n1\n3\n", outcome{0, "…words:        1\n…", ""}}, // the cycles are useless
		{"info -", "0 1 a\n0 2 a\n1\n2\n", outcome{0, "…words:        1\n…", "…"}},              // two paths
		{"info re:a+ --json", "", outcome{0, `…"words": "infinitely many"` + "\n}\n", ""}},
	})
}

func TestCountsBesideBigIntegers(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for range 200 {
		var b dfamin.Builder
		n := 2 + rng.IntN(120)
		words := make([]big.Int, n) // from each state
		for q := n - 1; q >= 0; q-- {
			if q == n-1 || rng.IntN(3) == 0 {
				b.SetFinal(dfamin.State(q))
				words[q].SetInt64(1)
			}
			for lo := int32(0); q < n-1 && lo < 3<<20; lo += 1 << 20 {
				to, size := q+1+rng.IntN(min(3, n-1-q)), 1+rng.Int32N(1<<rng.IntN(20))
				b.AddRange(dfamin.State(q), dfamin.Symbol(lo), dfamin.Symbol(lo+size-1), dfamin.State(to))
				words[q].Add(&words[q], new(big.Int).Mul(&words[to], big.NewInt(int64(size))))
			}
		}
		d, err := b.DFA()
		if err != nil {
			t.Fatal(err)
		}
		want := words[0].String()
		if words[0].BitLen() > 53 {
			text := new(big.Float).SetInt(&words[0]).Text('e', 1)
			want = fmt.Sprintf("about %se%s", text[:len("1.0")], text[len("1.0e+"):])
		}
		if got := describeCount(d.NumWords()); got != want {
			t.Fatalf("got %v, want %s, for\n%v", got, want, d)
		}
	}
}

func TestLinesThatNeverWin(t *testing.T) {
	const info, lexer = "info - --from patterns", "[a-z]+\n\nif|else\n[0-9]+\n[a-z]|[0-9]\na^b\n[a-z0-9]+\n"
	const losers = "…words:        infinitely many\n" +
		"never wins:   line 3: line 1 takes \"if\"\nnever wins:   line 5: line 4 takes \"0\"\nnever wins:   line 6: it matches nothing\nminimal:…"
	checkAll(t, []example{
		{info, lexer, outcome{0, losers, ""}},
		{info + " --no-tags", lexer, outcome{0, "…words:        infinitely many\nminimal:…", ""}},
		{info, "if\n[a-z]+\n", outcome{0, "…words:        infinitely many\nminimal:…", ""}},
		{info, "a*\n(aa)*\n", outcome{0, "…line 2: line 1 takes \"\"\n…", ""}},
		{info, ".\né\n", outcome{0, "…line 2: line 1 takes \"é\"\n…", ""}},
		{info + " --characters", ".\né\n", outcome{0, "…line 2: line 1 takes \"é\"\n…", ""}},
		{info + " --bytes", ".\né\n", outcome{0, `…line 2: line 1 takes "\xe9"` + "\n…", ""}},
		{info + " --max-states 99", "[ab]*\n[ab]*a[ab]{9}\nb\n", outcome{0, "…line 2: earlier lines take all its words\n…line 3: line 1 takes \"b\"\n…", ""}},
		{info + " --json", "a\na\n", outcome{0, `…"never_win": […"line": 2,…"taken_by": 1,…"word": "\"a\""…`, ""}},
		{`info re:[^\s\S]`, "", outcome{0, "…words:        0\nminimal:…", ""}},
	})
}
