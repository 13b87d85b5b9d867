package main

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/dfamin/dfamin"
	"github.com/dfamin/dfamin/internal/intervals"
)

func TestExplainSteps(t *testing.T) {
	const odd = `{"start": "a|b", "finals": ["` + "`" + `"], "transitions": [{"from": "a|b", "on": "|", "to": "` + "`" + `"}]}`
	checkAll(t, []example{
		{"explain - --steps", untidy, outcome{0, `Missing transitions lead to ∅, which accepts nothing.

Round 0: by whether they accept
  partition: {0 2 3 ∅} {1}

Round 1
  "a" splits {0 2 3 ∅}: {0 3} → {1}, {2 ∅} → {0 2 3 ∅}
  partition: {0 3} {1} {2 ∅}

Round 2 splits nothing.

Classes of equivalent states (3, of 4 states):…dead:        1 (2)
`, ""}},
		{"explain - --steps", moore, outcome{0, "…Round 0: by their outputs\n  partition: {a} {b} {∅}\n\nRound 1 splits nothing.…", ""}},
		{"explain - --steps 0 3", untidy, outcome{0, "…Round 2 splits nothing.\n\n0 and 3 are equivalent\n", ""}},
		{"explain - --steps", `{"start": "∅", "alphabet": ["a"], "finals": ["∅"]}`, outcome{0, "…partition: {∅} {∅'}\n…", ""}},
		{"explain re:a{9} --steps", "", outcome{0, "…\"a\" splits {0 1 2 3 4 5 6 7 …}: …Round 10 splits nothing.…", ""}},
		{"explain - --steps --to markdown", untidy, outcome{0, "…**Round 1**\n\n- `\"a\"` splits `{0 2 3 ∅}`: `{0 3}` → `{1}`, …\n- partition: `{0 3}` `{1}` `{2 ∅}`\n…", ""}},
		{"explain - --to markdown", odd, outcome{0, "…|  | `a\\|b` |\n|---|---|\n| `` ` `` | `\"\"` |\n", ""}},
		{"explain - --to dot", untidy, outcome{2, "", "…--to takes text or markdown\n"}},
	})
}

// After round k, two states share a block just when no word of up to k symbols tells them
// apart, and every split is as it says.
func TestRounds(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for range 300 {
		var b dfamin.Builder
		n := 1 + rng.Int32N(10)
		for q := range dfamin.State(n) {
			b.SetTag(q, dfamin.Tag(rng.IntN(7)/3))
			for on := range dfamin.Symbol(2) {
				if rng.IntN(8) > 0 {
					b.AddTransition(q, on, dfamin.State(rng.Int32N(n)))
				}
			}
		}
		d, err := b.DFA()
		if err != nil {
			t.Fatal(err)
		}
		var last []block
		for k, r := range rounds(d, intervals.Size(usedSymbols(d))) {
			for p := range dfamin.State(n) {
				own := r.blocks[slices.IndexFunc(r.blocks, func(b block) bool { return slices.Contains(b, p) })]
				for q := range p {
					if word, differ := dfamin.Distinguish(d, p, q); slices.Contains(own, q) != (!differ || len(word) > k) {
						t.Fatalf("round %d has %v, where %v tells %d from %d in\n%v", k, r.blocks, word, p, q, d)
					}
				}
			}
			added := 0
			for _, s := range r.splits {
				added += len(s.parts) - 1
				for i, part := range s.parts {
					if slices.ContainsFunc(part, func(q dfamin.State) bool { return !slices.Contains(s.leads[i], d.Next(q, s.on)) }) {
						t.Fatalf("round %d has the false split %v in\n%v", k, s, d)
					}
				}
			}
			if k > 0 && len(last)+added != len(r.blocks) {
				t.Fatalf("the splits %v do not lead from %v to %v", r.splits, last, r.blocks)
			}
			last = r.blocks
		}
		classes := int(slices.Max(dfamin.Classes(d))) + 1
		if got := len(slices.DeleteFunc(last, func(b block) bool { return b[0] == dfamin.NoState })); got != classes {
			t.Fatalf("the rounds end at %d blocks, and there are %d classes in\n%v", got, classes, d)
		}
	}
}
