package format_test

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/dfamin/dfamin/format"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

type options = format.Options

func jflap(kind, body string) string {
	return "<structure><type>" + kind + "</type><automaton>\n" + body + "</automaton></structure>"
}

// jflapEdge returns an acceptor with one transition, on line 3.
func jflapEdge(label string) string {
	return jflap("fa", `<state id="0"><initial/></state><state id="1"><final/></state>`+"\n"+
		"<transition><from>0</from><to>1</to><read>"+label+"</read></transition>")
}

// dotEdge returns an acceptor with one edge, on line 2.
func dotEdge(label string) string {
	return "digraph { __start -> p; q [shape=doublecircle];\np -> q [label=" + label + "] }"
}

var readCases = []struct {
	name, text    string
	opts          options
	want, warning string
}{
	{"att gaps", "90 5 a\n5 9999999999999 b\n9999999999999", options{}, "5 >90 9999999999999*; 5 [b] 9999999999999; 90 [a] 5", ""},
	{"att final first", "1\n0 1 a a\n", options{}, "0 >1*; 0 [a] 1", "no transition leaves the start"},
	{"att no comments or quotes", "0 1 # \"\n1", options{}, `>0 1*; 0 [#→"] 1`, ""},
	{"att spaces in labels", "0\t1\t \t \n0 \t 1\t a b \tc\n1\t\t\n", options{}, ">0 1*; 0 [ ] 1; 0 [a b→c] 1", ""},
	{"att stray space after a tab", "0\t1\ta\t \n0\t1\tb\n1\n", options{}, ">0 1*; 0 [a] 1; 0 [b] 1", ""},
	{"att epsilons", "0 1 <eps> @0@\n1 2 ε x\n2", options{}, ">0 1 2*; 0 [] 1; 1 [→x] 2", ""},
	{"att zero is a symbol", "0 1 0 0\n1", options{}, ">0 1*; 0 [0] 1", ""},
	{"att zero as epsilon", "0 1 0 0\n1", options{Epsilon: "0"}, ">0 1*; 0 [] 1", ""},
	{"att zero weights", "0 1 a b 0.000\n1 -0", options{}, ">0 1*; 0 [a→b] 1", ""},
	{"att acceptor weights", "0 1 a 0.0\n1", options{}, ">0 1*; 0 [a] 1", ""},
	{"att acceptor by option", "0 1 a 0\n1", options{Format: format.ATTAcceptor}, ">0 1*; 0 [a] 1", ""},
	{"att not final", "0 1 a\n0\n1 Infinity", options{}, ">0* 1; 0 [a] 1", ""},
	{"att empty", "", options{Format: format.ATT}, ">0", "the input is empty"},
	{"att start", "0 1 a\n1", options{Start: "1"}, "0 >1*; 0 [a] 1", ""},
	{"valmari", "3 2 2 1\n2 -7 0\n2 +09 0\n0", options{}, "0* 1 >2; 2 [-7] 0; 2 [9] 0", ""},
	{"valmari leading zero", "2 1 0 1\n0 07 1\n1", options{}, ">0 1*; 0 [7] 1", ""},
	{"valmari on one line", "2 1 0 1 0 5 1 1", options{}, ">0 1*; 0 [5] 1", ""},
	{"valmari a number a line", "2\n1\n0\n1\n0\n5\n1\n1", options{}, ">0 1*; 0 [5] 1", ""},
	{"valmari empty language", "1 0 0 0\n", options{}, ">0", "no final state"},
	{"valmari huge count", "2000000000 0 7 1 7", options{}, ">7*", "line 1: the header counts 2000000000 states"},
	{"genetti", "2 1\n1\n1\n0\n1\n2\na\nb\n1 0 b", options{}, "0* >1; 1 [b] 0", ""},
	{"words", " ab \n\na\nab", options{}, ">0 1* 2*; 0 [a] 1; 1 [b] 2", ""},
	{"words are bytes", "é", options{}, ">0 1 2*; 0 [0xC3] 1; 1 [0xA9] 2", ""},
	{"words that open like a binary", "DFAMIN\n", options{}, ">0 1 2 3 4 5 6*; 0 [D] 1; 1 [F] 2; 2 [A] 3; 3 [M] 4; 4 [I] 5; 5 [N] 6", ""},

	{"dot list", dotEdge(`"a, x-z,\n9-11"`), options{}, ">p q*; p [10] q; p [11] q; p [9] q; p [a] q; p [x] q; p [y] q; p [z] q", ""},
	{"dot comma", dotEdge(`","`), options{}, ">p q*; p [,] q", ""},
	{"dot not a run", dotEdge(`"z-a, re-do, 0-999"`), options{}, ">p q*; p [0-999] q; p [re-do] q; p [z-a] q", ""},
	{"dot quoted", dotEdge(`"\"a,b\", \"ε\", ε"`), options{}, ">p q*; p [] q; p [a,b] q; p [ε] q", ""},
	{"dot entity", dotEdge(`"&epsilon;, a&b"`), options{}, ">p q*; p [] q; p [a&b] q", ""},
	{"dot html", dotEdge(`<<b>a</b><br/>&lt;>`), options{}, ">p q*; p [<] q; p [a] q", ""},
	{"dot parentheses", dotEdge(`"f(a,b)"`), options{}, ">p q*; p [b)] q; p [f(a] q", "line 2: label \"f(a,b)\" is split"},
	{"dot whole", dotEdge(`"f(a,b)"`), options{Labels: format.Whole}, ">p q*; p [f(a,b)] q", ""},
	{"dot slash in an acceptor", dotEdge(`"a/b"`), options{}, ">p q*; p [a/b] q", "name of one symbol"},
	{"dot defaults at first mention", `digraph { a; {node [shape=doublecircle]; a; b} c; i [style=invis]; i -> {a c} }`, options{}, ">a b* >c", "not one transition"},
	{"dot borderless marker", `digraph { "" [shape=none]; "" -> a; a [peripheries=2] } // end`, options{}, ">a*", ""},
	{"dot invisible edge", `digraph { __start -> a; b [shape=doublecircle]; a -> b [style=invis] }`, options{}, ">a b*", "not one transition"},
	{"dot labels name states", `digraph { n [label="idle", shape=doublecircle] }`, options{Start: "n"}, ">idle*", ""},
	{"dot labels repeat", `digraph { node [label=x, shape=doublecircle]; a; b }`, options{Start: "b"}, "a* >b*", "not one transition"},
	{"dot strict", "strict digraph { __start -> a; a [shape=doublecircle]; a -> a [label=x]\na -> a [label=y] }", options{}, ">a*; a [x] a; a [y] a", "line 2: the graph is strict"},
	{"dot mealy", `digraph { __start -> a; a -> a [label="f(1,2) / x/y\nb/"] }`, options{}, ">a*; a [b→] a; a [f(1,2)→x/y] a", ""},
	{"dot moore", `digraph { __start -> a; a [label="{ A | x }"]; b [label="B / y"] }`, options{}, ">A=x B=y", "not one transition"},
	{"dot moore by bare labels", `digraph { __start -> a; a [label=x]; b [label=x] }`, options{}, ">a=x b=x", "read as a Moore machine"},
	{"dot no final state", `digraph { __start -> a; a -> a [label=x] }`, options{}, ">a; a [x] a", "no final state"},

	{"jflap letters", jflapEdge("a,b"), options{}, ">q0 q1* _1 _2; _1 [,] _2; _2 [b] q1; q0 [a] _1", "line 3: label \"a,b\" is read letter by letter"},
	{"jflap letters by option", jflapEdge("ab"), options{Labels: format.Letters}, ">q0 q1* _1; _1 [b] q1; q0 [a] _1", ""},
	{"jflap list", jflapEdge("a,b"), options{Labels: format.List}, ">q0 q1*; q0 [a] q1; q0 [b] q1", ""},
	{"jflap whole", jflapEdge("a,b"), options{Labels: format.Whole}, ">q0 q1*; q0 [a,b] q1", ""},
	{"jflap epsilon", jflapEdge(""), options{}, ">q0 q1*; q0 [] q1", ""},
	{"jflap lambda", jflapEdge("λ"), options{Epsilon: "λ"}, ">q0 q1*; q0 [] q1", ""},
	{"jflap code page", `<?xml version="1.0" encoding="ISO-8859-7"?>` + jflapEdge("\xE1"), options{}, ">q0 q1*; q0 [α] q1", ""},
	{"jflap names repeat", jflap("fa", `<state id="4" name="x"><initial/></state><state id="2" name="x"><final/></state>`), options{}, ">x x#1*", "not one transition"},
	{"jflap mealy", jflap("mealy", `<state id="0"><initial/></state><transition><from>0</from><to>0</to><read>go</read><transout/></transition>`), options{}, ">q0*; q0 [go→] q0", ""},
	{"jflap moore", jflap("moore", `<state id="0"><initial/><output>on</output></state><transition><from>0</from><to>0</to><read>go</read></transition>`), options{}, ">q0=on; q0 [go] q0", ""},

	{"json triples", `{"start": 1, "finals": 2, "transitions": [[1, 0, 2], [2, null, [1, 2]]]}`, options{}, ">1 2*; 1 [0] 2; 2 [] 1; 2 [] 2", ""},
	{"json table", `{"start": ["p", "q"], "tags": {"q": "NUM", "p": null}, "transitions": {"p": {"ε": "q"}}}`, options{}, ">p >q=NUM; p [] q", ""},
	{"json objects", `{"start": "p", "finals": ["p"], "transitions": [{"from": "p", "on": "a", "output": "b", "to": "p"}]}`, options{}, ">p*; p [a→b] p", ""},
	{"json epsilon in the alphabet", `{"alphabet": ["ε"], "start": "p", "finals": "p", "transitions": [["p", "ε", "p"]]}`, options{}, ">p*; p [ε] p", ""},
	{"json misspelled state", "{\"finals\": \"p\", \"transitions\": {\"p\": {}},\n\"start\": \"P\"}", options{}, ">P p*", `line 2: state "P" is named only here`},
	{"windows-1252", "0 0 a\n0 0 \x80\n0", options{}, ">0*; 0 [a] 0; 0 [€] 0", "line 2: not UTF-8"},
}

func TestRead(t *testing.T) {
	for _, c := range readCases {
		t.Run(c.name, func(t *testing.T) {
			a, warnings, err := format.Read(strings.NewReader(c.text), "", c.opts)
			if err != nil {
				t.Fatal(err)
			}
			if got := describe(a); got != c.want {
				t.Errorf("got  %s\nwant %s", got, c.want)
			}
			if got := fmt.Sprint(warnings); !strings.Contains(got, c.warning) || c.warning == "" && warnings != nil {
				t.Errorf("warnings %s, want %q", got, c.warning)
			}
			for _, f := range format.Formats() {
				checkRoundTripWith(t, a, f, c.opts.Epsilon)
			}
		})
	}
}

func TestReadErrors(t *testing.T) {
	for _, c := range []struct{ name, text, want string }{
		{"x.att", "0 1 a\nq1 2 b", `x.att:2: found "q1" where a state should be`},
		{"x.att", "0 -1 a", `x.att:1: found "-1" where a state should be`},
		{"x.att", "0 99999999999999999999 a", `x.att:1: found "99999999999999999999" where a state`},
		{"x.att", "0 1 a a\n1\n--\n0", `x.att:3: several automata in one file`},
		{"x.att", "0 1 a a\n1 2 b", `x.att:2: a transition in this file has 4 columns`},
		{"x.att", "0 1 a b 0 0", `x.att:1: a transition in this file has 4 columns`},
		{"x.att", "0 1 a b c", `x.att:1: found "c" in column 5`},
		{"x.att", "0\t1\ta\n1\t0\t\n", `x.att:2: a label is empty`},
		{"x", "2 2 0 1\n0 1 1\n", `x:2: the file ends where the source of a transition should follow`},
		{"x", "2 1 0 1\n0 1 2\n1", `x:2: state 2 is out of range`},
		{"x", "2 1 0 1\n0 1 1\n1\n0", `x:4: found "0" after all that the header counts`},
		{"x.valmari", "2 1 0 1\n0 a 1\n1", `x.valmari:2: found "a" where a label should be`},
		{"x", "3 1 0 1\n0 1 2 2\n", `x: this is valid both as att and as valmari`},
		{"x", "2 0\n0\n1\n1\n1\n0", `x:5: state 1 is listed twice`},
		{"x", "1 0\n0\n2\n0\n0", `x:3: 2 final states are more than the 1 states`},
		{"x", "1 1\n0\n1\n0\n1\na\n0 0 b", `x:7: symbol "b" is not in the list of symbols`},
		{"x", "PARTITION[0] - SIZE=1\n{\n1\n}", `x: this is a listing of classes`},
		{"x", "digraph {\na -> b [label=x] }", `x: no start state marked`},
		{"x", "digraph { }", `x: there are no states`},
		{"x", "digraph { /* a -> b\n*/ __start -> a\n\na -> b }", `x:4: the edge from "a" to "b" has no label`},
		{"x", "digraph {\na -> __start [label=x] }", `x:2: the edge from "a" leads to "__start"`},
		{"x", "digraph {\na -> [ }", `x:2: invalid DOT`},
		{"x", "digraph {\na [label=\"x] }", `x:2: invalid DOT: the string`},
		{"x", "digraph {\n/* }", `x:2: invalid DOT: the comment`},
		{"x", "graph { a }", `x: the graph is undirected`},
		{"x", "graph {\na -- b }", `x:2: the edge is undirected`},
		{"x", "digraph { a }\ndigraph { b }", `x:2: several automata in one file`},
		{"x", "digraph { a -> a [label=\"x/y\"]\na -> a [label=z] }", `x:2: label "z" has no "/"`},
		{"x", "digraph { a [label=\"a|1\"]\na -> b [label=z] }", `x:2: node "b" has no output`},
		{"x", jflap("turing", ""), `x:1: not a finite automaton: its JFLAP type is "turing"`},
		{"x", jflap("fa", `<state id="1"/>`+"\n"+`<state id="1"/>`), `x:3: a state needs an id of its own`},
		{"x", jflap("fa", `<transition><from>3</from></transition>`), `x:2: no state has the id "3"`},
		{"x", jflap("fa", `<state>`), `x:2: invalid XML`},
		{"x", jflapEdge("a") + "\n" + jflapEdge("b"), `x:4: several automata in one file`},
		{"x", `<?xml version="1.0"?><!DOCTYPE s [<!ENTITY e "a">]>` + jflapEdge("&e;"), `x:3: invalid XML`},
		{"x.jff", "<html/>", `x.jff: not a JFLAP file`},
		{"x", "{\"start\": \"a\",\n\"finls\": []}", `x:2: unknown key "finls"`},
		{"x", "{\"transitions\": {\"p\": {\"a\": \"p\",\n\"a\": \"q\"}}}", `x:2: key "a" appears twice`},
		{"x", "{\"states\": [\"p\"],\n\"start\": \"q\"}", `x:2: state "q" is not in "states"`},
		{"x", "{\"alphabet\": [\"a\"],\n\"transitions\": [[0, \"b\", 0]]}", `x:2: symbol "b" is not in the alphabet`},
		{"x", "{\"transitions\":\n[[0, 1]]}", `x:2: a transition is`},
		{"x", "{\"finals\": [1],\n\"tags\": {\"2\": \"x\"}}", `x:2: give "finals" or "tags", not both`},
		{"x", "{\"start\":\n[[1]]}", `x:2: a name must be a string or a number`},
		{"x", "{\"start\": 1,\n\n}", `x:3: invalid JSON`},
		{"x", "{\"start\": 1}\n{}", `x:2: found "{}" after the automaton`},
		{"x", `{"start": [`, `x:1: invalid JSON: the file ends too soon`},
		{"x.dot", "\n", `x.dot: the input is empty`},
		{"x.dot", "a -> b", `x.dot:1: invalid DOT: expected one of strict, graph or digraph`},
		{"x", " \n", `x: the input is empty`},
		{"x.txt", "q0 q1 a\nq1", `x.txt:2: found "q1" where a transition`},
		{"x.txt", "12\n15\n", `x.txt: cannot tell the format`},
		{"x", "é\n\xE9", `x:2: byte 0xE9 is not UTF-8`},
		{"x", "\xFF\xFEa\x00\n\x00b", `x:2: invalid UTF-16`},
		{"x", "abc\nd\x00", `x:2: this is not text`},
		{"x", "\xD6\xFD\xB2\x7E\x06\x00", `x: this is a compiled OpenFst file`},
		{"x", "\x1F\x8B\x08\x00", `x: invalid gzip`},
		{"x", "DFAMIN\x01\x00\x01", `x: `},
	} {
		_, _, err := format.Read(strings.NewReader(c.text), c.name, options{})
		if !errors.As(err, new(*format.Error)) || !strings.HasPrefix(err.Error(), c.want) {
			t.Errorf("reading %q\ngot  %v\nwant %s", c.text, err, c.want)
		}
	}
	for want, opts := range map[string]options{
		`unknown format "fst"`:              {Format: "fst"},
		`unknown reading of labels "words"`: {Labels: "words"},
		`no state "9" to start from`:        {Start: "9"},
	} {
		if _, _, err := format.Read(strings.NewReader("0 0 a"), "", opts); !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("with %+v got %v, want %s", opts, err, want)
		}
	}
}

func TestReadClassesErrors(t *testing.T) {
	for text, want := range map[string]string{
		"":                                  "x: the file ends",
		"PARTITION[0] - SIZE=1\n{\n1":       "x:3: the file ends",
		"PARTITION[0] - SIZE=2\n{\n1\n}":    "x:4: this class has 1 states and its heading says 2",
		"PARTITION[0] - SIZE=1\n1":          `x:2: found "1" where "{" should be`,
		"PARTITION[0] - SIZE=1\n{\n1\n}\n2": `x:5: found "2" where a heading`,
	} {
		if _, err := format.ReadClasses(strings.NewReader(text), "x"); !strings.HasPrefix(fmt.Sprint(err), want) {
			t.Errorf("reading %q got %v, want %s", text, err, want)
		}
	}
}

func TestFixturesAgree(t *testing.T) {
	const want = ">0 1 2*; 0 [a] 1; 0 [b] 0; 1 [a] 1; 1 [b] 2; 2 [a] 1; 2 [b] 0"
	for name, text := range fixtures() {
		if !strings.HasPrefix(name, "ab") {
			continue
		}
		a := minimal(t, read(t, text, options{}))
		a.Names = nil
		if got := strings.NewReplacer("-5", "a", "70", "b").Replace(describe(a)); got != want {
			t.Errorf("%s is %s, want %s", name, got, want)
		}
	}
}

// TestSavedAnotherWay reads each fixture, without its name, as editors may save it.
func TestSavedAnotherWay(t *testing.T) {
	encoded := func(e encoding.Encoding) func(string) string {
		return func(text string) string { return must(e.NewEncoder().String(text)) }
	}
	newlines := func(as string) func(string) string { return strings.NewReplacer("\n", as).Replace }
	for way, save := range map[string]func(string) string{
		"UTF-8 with a mark":     encoded(unicode.UTF8BOM),
		"UTF-16LE":              encoded(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)),
		"UTF-16BE":              encoded(unicode.UTF16(unicode.BigEndian, unicode.UseBOM)),
		"UTF-16LE with no mark": encoded(unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)),
		"UTF-16BE with no mark": encoded(unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)),
		"UTF-32LE":              encoded(utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)),
		"UTF-32BE":              encoded(utf32.UTF32(utf32.BigEndian, utf32.UseBOM)),
		"Windows-1252":          encoded(charmap.Windows1252),
		"CRLF":                  newlines("\r\n"),
		"CR":                    newlines("\r"),
		"blank lines":           func(text string) string { return "\n" + newlines("\n \n")(text) },
		"stray spaces":          newlines("  \n "),
		"stray tabs":            newlines("\t\n\t"),
		"spaces around tabs":    strings.NewReplacer("\t", " \t ").Replace,
		"no last newline":       strings.TrimSpace,
		"Ctrl-Z":                func(text string) string { return text + "\x1A" },
	} {
		for name, text := range fixtures() {
			t.Run(way+"/"+name, func(t *testing.T) {
				if got, want := describe(read(t, save(text), options{})), describe(read(t, text, options{})); got != want {
					t.Errorf("got  %s\nwant %s", got, want)
				}
			})
		}
	}
}

func TestNumbering(t *testing.T) {
	for labels, want := range map[string]string{
		"7 300":     "map[7:7 300:300]",
		"7 a 0xC3":  "map[55:7 97:a 195:0xC3]",
		"3 -2 -10":  "map[0:-10 1:-2 2:3]",
		"é 7":       "map[55:7 233:é]",
		"x10 x9 go": "map[0:go 1:x9 2:x10]",
	} {
		text := ""
		for name := range strings.FieldsSeq(labels) {
			text += "0 0 " + name + "\n"
		}
		if got := fmt.Sprint(read(t, text, options{}).Symbols); got != want {
			t.Errorf("labels %s are numbered %s, want %s", labels, got, want)
		}
	}
	for tags, want := range map[string]string{
		`"p": 7, "q": 3`:     "map[3:3 7:7]",
		`"p": 1, "q": 0`:     "map[1:0 2:1]",
		`"p": "y", "q": "x"`: "map[1:x 2:y]",
	} {
		if got := fmt.Sprint(read(t, `{"start": "p", "tags": {`+tags+`}}`, options{}).Outputs); got != want {
			t.Errorf("tags %s are numbered %s, want %s", tags, got, want)
		}
	}
}
