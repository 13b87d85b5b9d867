package format_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/dfamin/dfamin/format"
	"github.com/dfamin/dfamin/internal/long"
)

// repeated returns a text with n copies of a pattern in which %[1]d counts and %[2]d is the next.
func repeated(pattern string, n int) string {
	if !strings.Contains(pattern, "%") {
		return strings.Repeat(pattern, n)
	}
	var text strings.Builder
	for i := range n {
		fmt.Fprintf(&text, pattern, i, i+1)
	}
	return text.String()
}

// growing are inputs in three parts, of which the second is repeated.
var growing = map[string][3]string{
	"AT&T":            {"", "%[1]d\t%[2]d\ts%[1]d\tε\t0.0\n", "0 0 μ @_SPACE_@\n0\n"},
	"JFLAP":           {`<structure><type>fa</type><state id="0"><initial/></state>`, `<state id="%[2]d"/><transition><from>%[1]d</from><to>%[2]d</to><read>[0-9]</read></transition>`, "</structure>"},
	"DOT edges":       {"digraph { __start -> 0\n", "%[1]d -> %[2]d [label=\"[a-c]|λ|s%[1]d\"]\n", "}"},
	"DOT chain":       {"strict digraph { __start -> 0; 0", " -> %[2]d", " [label=a] }"},
	"DOT subgraph":    {"digraph { __start -> 0\n", "subgraph s { node [shape=doublecircle] %[2]d }\n", "0 -> subgraph s {} [label=a] }"},
	"DOT strings":     {`digraph { __start -> 0; 0 -> 0 [label="a"`, ` + "b"`, "] }"},
	"DOT punctuation": {`digraph { __start -> 0; 0 -> 0 [label="`, `[,'a,a||b,\"x,{,1..,`, `"] }`},
	"DOT table":       {"digraph { __start -> 0; 0 -> 0 [label=<<table>", "<tr><td>i%[1]d</td><td>/</td><td>o</td></tr>", "</table>>] }"},
	"Ragel":           {ragel, "%[2]d -> 1 [label=\"'a'..'c' / go\"]\n", "}"},
	"foma":            {foma + `0 -> 1 [label="`, `<a:%[1]d> <b `, `"] }`},
}

func TestMemoryGrowsLinearly(t *testing.T) {
	for name, parts := range growing {
		var cost [2]uint64
		for i, n := range long.Pick([]int{300, 3000}, []int{1000, 10_000}) {
			text := parts[0] + repeated(parts[1], n) + parts[2]
			cost[i] = allocated(func() { read(t, text, options{}) })
		}
		if cost[1] > 20*cost[0] { // longer numbers, and tables that double, account for up to twice
			t.Errorf("%s: ten times the input takes %d bytes in place of %d", name, cost[1], cost[0])
		}
	}
}

func BenchmarkGrowth(b *testing.B) {
	for name, parts := range growing {
		for _, n := range []int{20_000, 200_000} {
			b.Run(fmt.Sprint(name, "/", n), func(b *testing.B) {
				text := parts[0] + repeated(parts[1], n) + parts[2]
				b.SetBytes(int64(len(text)))
				b.ReportAllocs()
				for b.Loop() {
					read(b, text, format.Options{})
				}
			})
		}
	}
}
