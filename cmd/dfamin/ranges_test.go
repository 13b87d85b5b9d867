package main

import (
	"fmt"
	"math"
	"runtime"
	"strconv"
	"strings"
	"testing"

	"github.com/dfamin/dfamin"
)

// stored returns the .dfamin file of a DFA that accepts in state 1. A transition is its
// source, the ends of its range, and its target.
func stored(t *testing.T, transitions ...[4]int32) string {
	var b dfamin.Builder
	for _, x := range transitions {
		b.AddRange(dfamin.State(x[0]), dfamin.Symbol(x[1]), dfamin.Symbol(x[2]), dfamin.State(x[3]))
	}
	b.SetFinal(1)
	d, err := b.DFA()
	if err != nil {
		t.Fatal(err)
	}
	data, _ := d.MarshalBinary()
	return string(data)
}

func TestHugeRanges(t *testing.T) {
	inFolder(t, map[string]string{
		"all.dfamin":  stored(t, [4]int32{0, 0, math.MaxInt32, 1}),
		"wide.dfamin": stored(t, [4]int32{0, 0, 1 << 22, 1}),
		"some.dfamin": stored(t, [4]int32{0, 0, 299, 1}),
		"dead.dfamin": stored(t, [4]int32{0, 0, 9, 1}, [4]int32{0, 10, math.MaxInt32, 2}, [4]int32{3, 5, 6, 1}),
		"a.att":       "0 1 a\n1 2 b\n1\n2\n",
	})
	const byNumber = "…match by number\n"
	checkAll(t, []example{
		{"info all.dfamin", "", outcome{0, "…2 states, 2147483648 transitions, 2147483648 symbols\n…words:        2147483648\n…", ""}},
		{"info dead.dfamin", "", outcome{0, "…unreachable:  1 (3)\ndead:         1 (2)\nwords:        10\nminimal:      2 states, 10 transitions\n", ""}},
		{"info dead.dfamin --start 3 --no-tags", "", outcome{0, "…unreachable:  2 (0 2)\n…words:        2\n…", ""}},
		{"equiv all.dfamin dead.dfamin", "", outcome{1, "not equivalent: [10]\n…", ""}},
		{"equiv a.att all.dfamin", "", outcome{1, "not equivalent: [#0]\n…", byNumber}},
		{"combine intersection all.dfamin a.att --to att-acceptor", "", outcome{0, "0\t1\ta\n1\n", byNumber}},
		{"combine union a.att dead.dfamin --to att-acceptor", "", outcome{0, "0\t1\t#0\n…0\t2\ta\n…", byNumber}},
		{"combine union a.att all.dfamin a.att -o union.dfamin", "", outcome{0, "", byNumber}},
		{"info union.dfamin", "", outcome{0, "…words:        2147483649\n…", ""}},
		{"combine complement dead.dfamin -o rest.dfamin", "", outcome{}},
		{"combine intersection rest.dfamin all.dfamin -o rest.dfamin", "", outcome{}},
		{"info rest.dfamin", "", outcome{0, "…words:        2147483638\n…", ""}},
		{"minimize dead.dfamin --complete -o complete.dfamin", "", outcome{}},
		{"info complete.dfamin", "", outcome{0, "…3 states, 6442450944 transitions, 2147483648 symbols\n…", ""}},
		{"explain dead.dfamin --steps", "", outcome{0, "…[0] splits {0 2 3 ∅}…[5] splits {2 3 ∅}…", ""}},
		{"compare all.dfamin", "", outcome{0, "…2147483648 transitions\n…agree…", ""}},

		{"minimize all.dfamin --to att", "", outcome{2, "", "dfamin: all.dfamin: limit exceeded: …transitions; format binary keeps them…"}},
		{"minimize wide.dfamin --to json", "", outcome{2, "", "dfamin: wide.dfamin: limit exceeded: …symbols; …"}},
		{"minimize re:.{99} --characters --to json", "", outcome{2, "", "dfamin: re:.{99}: limit exceeded: …"}},
		{"minimize dead.dfamin -a none --to dot", "", outcome{0, `…"0-9"…"10–2147483647"…"5, 6"…`, "…only shows the long ranges…"}},
		{"minimize some.dfamin --to dot", "", outcome{0, `…"0-255, 256-299"…`, ""}},
	})
}

// The 13th symbol from the end is 0, among 20,000 symbols of which the rest are alike.
func TestWideNFA(t *testing.T) {
	var nfa strings.Builder
	for on := range 20_000 {
		fmt.Fprintln(&nfa, 0, 0, "s"+strconv.Itoa(on))
		for q := 1; q < 13; q++ {
			fmt.Fprintln(&nfa, q, q+1, "s"+strconv.Itoa(on))
		}
	}
	inFolder(t, map[string]string{"wide.att": nfa.String() + "0 1 s0\n13\n"})
	checkAll(t, []example{
		{"minimize wide.att -o wide.dfamin", "", outcome{0, "", "…"}},
		{"info wide.dfamin", "", outcome{0, "…minimal:      8192 states, 163840000 transitions\n", ""}},
		{"minimize wide.att", "", outcome{2, "", "…wide.att: limit exceeded: spelled out…"}},
	})
}

func TestRangesAreNotSpelledOut(t *testing.T) {
	inFolder(t, map[string]string{"long.re": "if\n[ -~]{0,20000}\n", "go.att": "0 1 go\n1\n", "accent.att": "0 1 é\n1\n", "bytes.att": "0 1 0xC3\n1 2 0xA9\n2\n"})
	const spelled = 12 * 95 * 20_000 // the bytes that the transitions alone would take
	for _, c := range []example{
		{"info long.re", "", outcome{0, "…", ""}},
		{"minimize long.re -o long.dfamin", "", outcome{0, "", "…stored as its byte\n"}},
		{"info long.dfamin", "", outcome{0, "…", ""}},
		{"equiv long.re long.dfamin", "", outcome{0, "equivalent\n", "…"}},
		{"equiv long.re go.att", "", outcome{1, "…", ""}},
		{"combine union go.att long.re -o x.dfamin", "", outcome{0, "", "…"}},
		{"info re:.{0,999} --characters", "", outcome{0, "…1000 states, 1110950937 transitions, 1112063 symbols\n…", ""}},
		{"minimize re:.{0,999} --characters -o x.dfamin", "", outcome{0, "", "…stored as its Unicode code point\n"}},
		{"equiv re:.{0,999} x.dfamin --characters", "", outcome{0, "equivalent\n", "…"}},
		{"equiv accent.att re:[é-\\x{10FFFF}]{1,999} --characters", "", outcome{1, "not equivalent: \"ê\"\n…", ""}},
		{"equiv bytes.att re:[é-\\x{10FFFF}]{1,999} --characters", "", outcome{1, "not equivalent: \"ê\"\n…", ""}},
		{"combine complement re:.{0,999} --characters -o x.dfamin", "", outcome{0, "", "…"}},
	} {
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		check(t, run(t, "", strings.Fields(c.args)...), c.want)
		runtime.ReadMemStats(&after)
		if got := after.TotalAlloc - before.TotalAlloc; got > spelled {
			t.Errorf("%s allocates %d bytes", c.args, got)
		}
	}
}

// Whatever the other operand does to the numbers of symbols and tags, a pattern gives what a
// file that lists its transitions does.
func TestRangedIsAsListed(t *testing.T) {
	others := map[string]string{
		"digits.att": "0 1 1\n1 1 2\n1\n", "sparse.att": "0 1 1\n1 2 2000000000\n1\n2\n", "tokens.att": "0 1 go\n1 1 a\n1\n",
		"accent.att": "0 1 é\n1\n", "bytes.att": "0 1 0xC3\n1 2 0xA9\n2\n", "choice.att": choice, "moore.dot": moore,
		"any.att": "0\t1\t@_IDENTITY_SYMBOL_@\t@_IDENTITY_SYMBOL_@\n1\t2\ta\ta\n2\n", "list.words": "a b\né\n",
	}
	inFolder(t, others)
	for _, lines := range []string{"[12]+", "a+\n\n[a-c é]{1,2}"} {
		for _, flag := range []string{"--characters=false", "--characters"} {
			for name, text := range map[string]string{"p.re": lines, "p.json": run(t, lines, "minimize", "--from", "patterns", "--to", "json", flag).stdout} {
				if err := replaceFile(name, []byte(text)); err != nil {
					t.Fatal(err)
				}
			}
			for other := range others {
				for _, third := range []string{"digits.att", "accent.att"} {
					combine := func(operand string) outcome {
						return run(t, "", "combine", "xor", "--to", "json", flag, other, operand, third)
					}
					if got, want := combine("p.re"), combine("p.json"); got != want || got.status != 0 {
						t.Errorf("%q %s between %s and %s:\ngot  %v\nwant %v", lines, flag, other, third, got, want)
					}
				}
			}
		}
	}
}
