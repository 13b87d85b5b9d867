package format_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/dfamin/dfamin/format"
	"github.com/dfamin/dfamin/regex"
)

// dotWith returns an acceptor that starts at p and accepts at q, with more statements.
func dotWith(statements string) string {
	return "digraph { __start -> p; q [shape=doublecircle];\n" + statements + " }"
}

const (
	brics   = `digraph Automaton { initial [shape=plaintext,label=""]; initial -> 0; 1 [shape=doublecircle,label=""]; `
	fstdraw = `digraph FST { 1 [style=bold]; 0 [style=solid, shape=doublecircle]; `
	foma    = "digraph A { node [shape=circle,style=filled] 0 node [shape=doublecircle,style=filled] 1 "
	ragel   = `digraph m { node [shape=point]; ENTRY; node [shape=doublecircle]; 2; node [shape=circle]; ENTRY -> 1 [label="IN"]; `
)

var dotCases = []custom{
	{"class", dotEdge(`"[a-b_]"`), options{}, ">p q*; p [_] q; p [a] q; p [b] q", `line 2: label "[a-b_]" is read as notation`},
	{"class as a name", dotEdge(`"[a-b]"`), options{Labels: format.List}, ">p q*; p [[a-b]] q", ""},
	{"class in our own file", dotWith(`automaton=acceptor; p -> q [label="[a-b], λ"]`), options{}, ">p q*; p [[a-b]] q; p [λ] q", ""},
	{"kind of a subgraph", dotWith(`{ automaton=acceptor } p -> q [label="a|b"]`), options{}, ">p q*; p [a] q; p [b] q", "notation"},
	{"lines", dotEdge(`"a\lb\rc"`), options{}, ">p q*; p [a] q; p [b] q; p [c] q", ""},
	{"label with the id", dotWith(`p [label="at \N"]`), options{}, ">at p q*", "not one transition"},
	{"runs on many edges", dotWith(strings.Repeat(`p -> q [label="\u0100-\u1100"]`, 400)), options{}, "", "the file expands"},
	{"negated class", dotEdge(`"[^a]"`), options{}, "", "line 2: label \"[^a]\" names the symbols that it does not read"},
	{"vast class", dotEdge(`"[\x01-\U0010FFFF]"`), options{}, "", "(see Options.Labels)"},
	{"escapes", dotEdge(`"\u0020, \t, \\x41, a\_b, \é"`), options{}, ">p q*; p [\t] q; p [ ] q; p [A] q; p [a_b] q; p [é] q", "notation"},
	{"unknown notation", dotEdge(`"a+b"`), options{}, ">p q*; p [a+b] q", "name of one symbol"},
	{"lambda", dotEdge(`"a, &lambda;"`), options{}, ">p q*; p [] q; p [a] q", `"λ" is read as epsilon`},
	{"lambda in TeX", dotEdge(`"\lambda"`), options{}, ">p q*; p [] q", "read as epsilon"},
	{"lambda in quotes", dotEdge(`"\"λ\""`), options{}, ">p q*; p [λ] q", ""},
	{"lambda among variables", dotEdge(`"α, λ"`), options{}, ">p q*; p [α] q; p [λ] q", "read as a symbol"},
	{"lambda beside the alphabet", dotEdge(`"λ, Σ"`), options{}, ">p q*; p [] q; p [Σ] q", "read as epsilon"},
	{"lambda among names", dotEdge(`"alpha, lambda"`), options{}, ">p q*; p [alpha] q; p [lambda] q", "read as a symbol"},
	{"lambda by option", dotEdge(`"λ, e"`), options{Epsilon: "e"}, ">p q*; p [] q; p [λ] q", ""},
	{"open e among sounds", dotEdge(`"ɛ, ʃ"`), options{}, ">p q*; p [ɛ] q; p [ʃ] q", ""},
	{"epsilon among letters", dotWith(`p -> q [label=ε]; p -> q [label=μ]`), options{}, ">p q*; p [] q; p [μ] q", "for the letter"},
	{"xlabel", dotWith(`p -> q [xlabel=a]`), options{}, ">p q*; p [a] q", ""},
	{"table of symbols", dotEdge(`<<table><tr><td>a</td><td>b</td></tr><tr><td>c</td></tr></table>>`), options{}, ">p q*; p [a] q; p [b] q; p [c] q", ""},

	{"back", dotWith(`q -> p [label=a, dir=back]`), options{}, ">p q*; p [a] q", ""},
	{"start arrow back", `digraph { i [shape=point]; p [shape=doublecircle]; p -> i [dir=back] }`, options{}, ">p*", ""},
	{"both ways", dotWith(`p -> q [label=a, dir=both]`), options{}, ">p q*; p [a] q; q [a] p", "each way"},
	{"no arrowhead", dotWith(`p -> q [label=a, dir=none]`), options{}, ">p q*; p [a] q", "no arrowhead"},
	{"strict edge named again", `strict ` + dotWith(`p -> q; p -> q [label=a]; p -> q [color=red]`), options{}, ">p q*; p [a] q", ""},
	{"edge to a reopened subgraph", dotWith(`subgraph s { q } p -> subgraph s { p } [label=a]`), options{}, ">p q*; p [a] p; p [a] q", ""},
	{"attributes after a subgraph", dotWith(`{ p } [shape=doublecircle]`), options{}, ">p q*", "Graphviz ignores attributes"},
	{"number before a name", dotWith(`1a`), options{}, ">p q* 1 a", "as two names"},
	{"comment before the brace", "digraph /* of words */ { __start -> p; p [peripheries=3] };", options{}, ">p*", ""},
	{"unknown shape", dotWith(`p [shape=DoubleCircle]`), options{}, ">p q*", `line 1: Graphviz draws node "p", with shape "DoubleCircle", with a single border`},
	{"one border", dotWith(`p [shape=doublecircle, peripheries=1]`), options{}, ">p q*", "single border"},
	{"octagon", dotWith(`p [shape=doubleoctagon]`), options{}, ">p* q*", "not one transition"},

	{"point as a state", dotWith(`p [shape=point]; r [shape=point]; p -> r [label=a]`), options{}, ">p q* r; p [a] r", ""},
	{"points in a row", `digraph { p [peripheries=2]; node [shape=point]; i -> j -> p }`, options{}, ">p*", ""},
	{"borderless start", `digraph { node [shape=none]; i -> p }`, options{}, ">p", "no final state"},
	{"final state called start", `digraph { start [peripheries=2]; start -> p }`, options{}, "", "has no label"},
	{"fork called start", `digraph { p [peripheries=2]; start -> { p q } }`, options{}, "", "has no label"},
	{"point with a label", `digraph { i [shape=point]; p [peripheries=2]; i -> p [label=a] }`, options{}, ">p*", `the label "a" on its edge is not read`},
	{"start arrow with a caption", `digraph { i [shape=none]; p [peripheries=2]; i -> p [label=Start] }`, options{}, ">p*", ""},
	{"borderless state", `digraph { p [shape=none]; q [peripheries=2]; p -> q [label=a] }`, options{Start: "p"}, ">p q*; p [a] q", ""},
	{"node called start", `digraph { p [peripheries=2]; start -> p }`, options{}, ">p*", ""},
	{"state called start", `digraph { p [peripheries=2]; start -> p [label=a] }`, options{}, "", `such as "start"`},
	{"bold start", `digraph { p [style="bold,filled"]; q [peripheries=2] }`, options{}, ">p q*", "the one bold node"},
	{"two bold nodes", `digraph { node [style=bold, peripheries=2]; p; q }`, options{}, "", "no start state marked"},
	{"likely start", `digraph { q [peripheries=2]; q -> q [label=a]; p -> q [label=a] }`, options{}, "", `such as "p"`},

	{"LearnLib", `digraph { __start0 -> p; p -> p [label=<<table><tr><td>a/b</td><td>/</td><td>x</td></tr><tr><td>c | d</td><td> / </td><td></td></tr></table>>] }`,
		options{}, ">p*; p [a/b→x] p; p [c→] p; p [d→] p", "several pairs"},
	{"pairs in a list", `digraph { __start -> p; p -> p [label="0/1, 1/λ"] }`, options{}, ">p*; p [0→1] p; p [1→] p", "several pairs"},
	{"inputs in a list", `digraph { __start -> p; p -> p [label="0,1/x\non,off/y"] }`, options{}, ">p*; p [0→x] p; p [1→x] p; p [on,off→y] p", "several pairs"},
	{"input above output", `digraph { __start -> p; p -> p [label=<go<br />a / b>] }`, options{}, ">p*; p [go→a / b] p", "an input and an output"},
	{"pair above pair", `digraph { __start -> p; p -> p [label=<a/x<br />b/y>] }`, options{}, ">p*; p [a→x] p; p [b→y] p", ""},
	{"pairs by option", `digraph { __start -> p; p -> p [label="0/1, 1/0"] }`, options{Labels: format.Whole}, ">p*; p [0→1, 1/0] p", ""},

	{"brics", brics + `0 -> 1 [label=",-."] 0 -> 0 [label="\u03bb"] 1 -> 1 [label="{-}"] }`, options{}, ">0 1*; 0 [,] 1; 0 [-] 1; 0 [.] 1; 0 [λ] 0; 1 [{] 1; 1 [|] 1; 1 [}] 1", ""},
	{"Lucene", brics + `0 -> 1 [label="\\U00000020-!"] }`, options{}, ">0 1*; 0 [ ] 1; 0 [!] 1", ""},
	{"brics backward", brics + `0 -> 1 [label="b-a"] }`, options{}, "", "ends before it begins"},
	{"not brics", brics + `0 -> 1 [label="a, b"] }`, options{}, ">0 1*; 0 [a] 1; 0 [b] 1", ""},
	{"fstdraw", fstdraw + `1 -> 0 [label="<eps>::/0"] 0 -> 0 [label=",:,"] 0 [label="0/0"] }`, options{}, ">1 0*; 0 [,] 0; 1 [→:] 0", ""},
	{"fstdraw acceptor", fstdraw + `1 -> 0 [label="a:b"] 0 -> 0 [label="eps"] }`, options{}, ">1 0*; 0 [] 0; 1 [a:b] 0", "read as epsilon"},
	{"fstdraw Greek", fstdraw + `1 -> 0 [label="ε:μ"] }`, options{}, ">1 0*; 1 [ε→μ] 0", ""},
	{"HFST", "// This graph generated with hfst-fst2txt\n" + `digraph x { q0 [shape=doublecircle]; q0 -> q0 [label="a:00, ??, ?1:?2 "] }`,
		options{}, ">q0*; q0 [@_IDENTITY_SYMBOL_@] q0; q0 [@_UNKNOWN_SYMBOL_@] q0; q0 [a→] q0", ""},
	{"fstdraw numbers", fstdraw + `1 -> 0 [label="5:0"] }`, options{}, ">1 0*; 1 [5→0] 0", "to OpenFst it is epsilon"},
	{"fstdraw by option", fstdraw + `1 -> 0 [label="a:a"] }`, options{Labels: format.Whole}, ">1 0*; 1 [a:a] 0", ""},
	{"fstdraw weight", fstdraw + `1 -> 0 [label="a:a/0.5"] }`, options{}, "", "weights other than 0"},
	{"fstdraw final weight", fstdraw + `0 [label="0/2"] }`, options{}, "", "weights other than 0"},
	{"foma", foma + `0 -> 1 [label="ε \"0\" <0:?>\n@ "] }`, options{}, ">0 1*; 0 [0] 1; 0 [@_IDENTITY_SYMBOL_@] 1; 0 [ε] 1; 0 [→@_UNKNOWN_SYMBOL_@] 1", "its wildcard"},
	{"Ragel wide", ragel + `1 -> 2 [label="'a', 300..301"] }`, options{}, "2* >1; 1 [300] 2; 1 [301] 2; 1 [97] 2", ""},
	{"Ragel below bytes", ragel + `1 -> 2 [label="-129"] }`, options{}, "2* >1; 1 [-129] 2", ""},
	{"Ragel action", ragel + `1 -> 2 [label="-1, SP / go"] }`, options{}, "2* >1; 1 [0x20] 2; 1 [0xFF] 2", "actions"},
	{"Ragel entry", ragel + `en_2 -> 2 [label="other"] }`, options{}, "2* >1", `the entry "other"`},
	{"Ragel wide default", ragel + `1 -> 2 [label="300"] 1 -> 1 [label="DEF"] }`, options{}, "", "too many keys"},
	{"Ragel condition", ragel + `1 -> 2 [label="'y'(c)"] }`, options{}, "", "conditions are not supported"},
	{"MONA", `digraph MONA_DFA { init [shape=plaintext]; init -> 0; 0 -> 0 [label="X"] }`, options{}, "", "MONA"},
	{"MONA renamed", dotEdge(`"0 1\nX,1"`), options{}, "", "MONA"},
	{"bits on two lines", dotEdge(`"0\n1"`), options{}, ">p q*; p [0] q; p [1] q", ""},
}

func TestDOTCustoms(t *testing.T) { checkCustoms(t, dotCases) }

// drawnByTools has the output of Ragel 6.10 and HFST 3.16, each with a pattern for its language.
var drawnByTools = map[string]string{
	"testdata/drawn/ragel.dot":         `[a-f,/]+ |"[^"\\\n]*"|'\t\\\x01|-(?s:.)`,
	"testdata/drawn/ragel-numbers.dot": `[a-f,/]+ |"[^"\\\n]*"|'\t\\\x01|-(?s:.)`,
	"testdata/drawn/hfst.dot":          `[a ,0]b?c*`,
}

func TestDrawnByTools(t *testing.T) {
	for path, pattern := range drawnByTools {
		a, _, err := format.ReadFile(path, options{})
		if err != nil {
			t.Fatal(err)
		}
		checkEquivalent(t, a, format.FromDFA(must(regex.Options{Input: regex.Bytes}.Compile(t.Context(), pattern)), format.ByteName))
	}
}

// punctuated has symbols that are notation in some tool's pictures, alone and in pairs.
const punctuated = "0 1 , ,\n0 1 0 0\n0 1 ? ?\n0 1 \" \"\n0 1 < <\n0 1 : :\n0 1 cat cat\n0 1 | |\n0 1 λ λ\n1 2 ά <eps>\n1 2 : x\n1 0 <eps> ,\n2\n"

func TestFomaDraws(t *testing.T) {
	w := newWorkshop(t, "foma")
	text := strings.NewReplacer(" ", "\t", "<eps>", "@0@").Replace(punctuated) + "2\t2\t \t \n2\t2\t\\\t\\\n"
	w.put("in.att", text)
	_, picture, _ := strings.Cut(w.run("foma", "-q", "-e", "read att in.att", "-e", "print dot", "-s"), "\n")
	checkEquivalent(t, read(t, picture, options{}), read(t, text, options{}))
}

func TestOpenFstDraws(t *testing.T) {
	w := newWorkshop(t, "fstcompile", "fstdraw")
	table := ""
	for i, name := range strings.Fields(`<eps> , 0 ? " < : cat | λ ά x`) {
		table += fmt.Sprintln(name, i)
	}
	w.put("symbols", table)
	w.run("fstcompile", "--isymbols=symbols", "--osymbols=symbols", "--keep_isymbols", "--keep_osymbols", w.put("in.att", punctuated), "in.fst")
	for _, flag := range []string{"--portrait", "--show_weight_one"} {
		checkEquivalent(t, read(t, w.run("fstdraw", flag, "in.fst"), options{}), read(t, punctuated, options{}))
	}
}
