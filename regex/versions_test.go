package regex_test

import (
	"maps"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"
	"unicode"

	"github.com/dfamin/dfamin"
	"github.com/dfamin/dfamin/internal/long"
	"github.com/dfamin/dfamin/regex"
)

// These tests matter most under the oldest Go that go.mod allows, and CI runs them there too.

// randomChoice returns the branches of a choice among letters, pairs of cases and a few others.
func randomChoice(rng *rand.Rand) (branches []string) {
	parts := []string{`A`, `a`, `[Aa]`, `(?i:a)`, `A{2}`, `[Aa]{2}`, `É`, `[Éé]`, `x`, `x*`, `(?:a|Ax*)*`, `.*`}
	for range 2 + rng.IntN(3) {
		branch := ""
		for range 1 + rng.IntN(3) {
			branch += parts[rng.IntN(len(parts))]
		}
		branches = append(branches, branch)
	}
	return branches
}

func TestALetterIsNotItsPairOfCases(t *testing.T) {
	if !compile(t, `A\d|[Aa]`).AcceptsBytes([]byte("a")) || compile(t, `[Aa]\d|A`).AcceptsBytes([]byte("a")) {
		t.Error("A was taken for [Aa]")
	}
	rng := rand.New(rand.NewPCG(1, 2))
	texts := textsUpTo(4, []rune("AaÉéx"))
	for range long.Pick(300, 3000) {
		branches := randomChoice(rng)
		want, err := regex.Options{Untagged: true}.Compile(t.Context(), branches...)
		if !compile(t, strings.Join(branches, "|")).Equal(want) {
			t.Fatalf("the choice among %#q differs from their list, or error %v", branches, err)
		}
		checkPattern(t, regex.UTF8, want, texts)
	}
}

func TestPatternGuardsAPairOfCasesOnlyIfItMust(t *testing.T) {
	for pattern, want := range map[string]string{
		`(?:a|Ax*)*Ax*`: `^(?:Ax+|([Aa]))*Ax*$`,
		`A[Aa]x|b[Aa]y`: `^(?:A[Aa]x|b[Aa]y)$`,
	} {
		if got := checkPattern(t, regex.UTF8, compile(t, pattern), textsUpTo(3, []rune("Aax"))); got != want {
			t.Errorf("%#q became %#q, want %#q", pattern, got, want)
		}
	}
}

func TestEveryScript(t *testing.T) {
	runes := regex.Options{Input: regex.Runes}
	disputedName := regexp.MustCompile(`\\[pP]\{\w+[_A-Z]`)
	for _, name := range slices.Sorted(maps.Keys(unicode.Scripts)) {
		d, err := runes.Compile(t.Context(), `\p{`+name+`}`, `[\P{`+name+`}-]`)
		if err != nil {
			t.Fatal(err)
		}
		for r, to := range d.Ranges(d.Start()) {
			for _, on := range []dfamin.Symbol{r.Lo, r.Hi} {
				if unicode.Is(unicode.Scripts[name], rune(on)) != (d.Tag(to) == 1) {
					t.Errorf("%s: %U has tag %d", name, on, d.Tag(to))
				}
			}
		}
		d, err = runes.Compile(t.Context(), `(?i)\p{^`+name+`}`, `\p{`+name+`}`)
		if err != nil {
			t.Fatal(err)
		}
		script, _ := dfamin.Product(t.Context(), d, d, func(x, _ dfamin.Tag) dfamin.Tag { return x / 2 }, 0)
		if written := checkPattern(t, regex.Runes, script, nil); disputedName.MatchString(written) {
			t.Errorf("%s became %#.80q, which some Go refuses", name, written)
		}
	}
}

func TestOtherHasTheUnassigned(t *testing.T) {
	if !compile(t, `\pC`).Equal(compile(t, `[^\pL\pM\pN\pP\pS\pZ]`)) || !compile(t, `\p{Cn}`).Equal(compile(t, `[^\PC\p{Cc}\p{Cf}\p{Co}]`)) {
		t.Error("C or Cn differs from Unicode's definition")
	}
}
