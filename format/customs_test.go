package format_test

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/dfamin/dfamin/format"
)

// A custom is a text that follows the custom of some tool or people. It is read as want, with
// a warning that has the given words, or with none. If want is empty, they are in the error.
type custom struct {
	name, text    string
	opts          options
	want, message string
}

func checkCustoms(t *testing.T, customs []custom) {
	for _, c := range customs {
		t.Run(c.name, func(t *testing.T) {
			a, warnings, err := format.Read(strings.NewReader(c.text), "", c.opts)
			if c.want == "" || err != nil {
				if c.want != "" || !errors.As(err, new(*format.Error)) || !strings.Contains(err.Error(), c.message) {
					t.Fatalf("got the error %v, want %q %q", err, c.want, c.message)
				}
				return
			}
			if got := describe(a); got != c.want {
				t.Errorf("got  %s\nwant %s", got, c.want)
			}
			if got := fmt.Sprint(warnings); !strings.Contains(got, c.message) || c.message == "" && warnings != nil {
				t.Errorf("warnings %s, want %q", got, c.message)
			}
			for _, f := range []format.Format{format.ATT, format.ATTAcceptor, format.DOT, format.JFLAP, format.JFLAP8} {
				checkRoundTripWith(t, a, f, c.opts.Epsilon)
			}
		})
	}
}

var attCases = []custom{
	{"Greek words", "0 1 μ μ\n1 2 ε ε\n1\n2", options{}, ">0 1* 2*; 0 [μ] 1; 1 [ε] 2", "read as a letter, like the other Greek"},
	{"Greek words of HFST", "0 1 μ μ 0.0\n1 0.0\n1 1 ε ε 0.0", options{}, ">0 1*; 0 [μ] 1; 1 [ε] 1", "read as a letter"},
	{"Greek prefixes", "0 1 μ μ\n1 2 ε ε\n2 3 ν ν\n1\n3", options{}, ">0 1* 2 3*; 0 [μ] 1; 1 [ε] 2; 2 [ν] 3", "read as a letter"},
	{"Greek with final states between", "0 1 μ\n1\n1 2 ε\n2", options{}, ">0 1* 2*; 0 [μ] 1; 1 [] 2", "read as epsilon, though"},
	{"Greek variables", "0 1 α α\n1 2 ε ε\n2", options{}, ">0 1 2*; 0 [α] 1; 1 [] 2", "read as epsilon, though"},
	{"Greek NFA", "0 1 μ\n1 2 ε\n1 0 ε\n2", options{}, ">0 1 2*; 0 [μ] 1; 1 [] 0; 1 [] 2", "read as epsilon, though"},
	{"Greek by option", "0 1 μ\n1 2 ε\n2", options{Epsilon: "ε"}, ">0 1 2*; 0 [μ] 1; 1 [] 2", ""},
	{"letter beside epsilon", "0 1 ε @0@\n1", options{}, ">0 1*; 0 [ε→] 1", `spells epsilon as "@0@"`},
	{"letter by its mark", "0 1 ε ε +0\n1", options{}, ">0 1*; 0 [ε] 1", ""},
	{"letter by option", "0 1 ε\n1", options{Epsilon: "@0@"}, ">0 1*; 0 [ε] 1", ""},
	{"lambda", "0 1 λ\n1", options{}, ">0 1*; 0 [λ] 1", `"λ" is read as a symbol`},
	{"lambda in a word", "0 1 λ\n1 2 ά\n2", options{}, ">0 1 2*; 0 [λ] 1; 1 [ά] 2", ""},

	{"HFST's escapes", "0 1 a@_SPACE_@b @_TAB_@ 0.000000\n0 1 @_COLON_@ : 0.000000\n1", options{}, ">0 1*; 0 [:] 1; 0 [a b→\t] 1", ""},
	{"escapes without weights", "0 1 @_SPACE_@\n1", options{}, ">0 1*; 0 [@_SPACE_@] 1", "as it stands"},
	{"escapes by option", "0 1 @_SPACE_@\n1", options{Labels: format.Letters}, ">0 1*; 0 [ ] 1", ""},
	{"no escapes by option", "0 1 @_SPACE_@ 0.0\n1", options{Labels: format.Whole}, ">0 1*; 0 [@_SPACE_@] 1", ""},

	{"foma's start", "1 2 a @0@\n0 1 b b\n2", options{}, ">0 1 2*; 0 [b] 1; 1 [a→] 2", "the start is state 0"},
	{"foma with no state 0", "1 2 a @0@\n2", options{}, ">1 2*; 1 [a→] 2", ""},
	{"OpenFst's start", "1 2 a <eps>\n0 1 b b\n2", options{}, "0 >1 2*; 0 [b] 1; 1 [a→] 2", ""},
	{"OpenFst's other epsilon", "1 2 @x@ <epsilon>\n0 1 b b\n2", options{}, "0 >1 2*; 0 [b] 1; 1 [@x@→] 2", ""},
	{"either start", "1 2 a a\n0 1 b b\n2", options{}, "0 >1 2*; 0 [b] 1; 1 [a] 2", "it would be state 0"},
	{"start by option", "1 2 a @0@\n0 1 b b\n2", options{Start: "1"}, "0 >1 2*; 0 [b] 1; 1 [a→] 2", ""},

	{"label 0", "0 1 0\n0 1 2\n1", options{}, ">0 1*; 0 [0] 1; 0 [2] 1", "to OpenFst it is epsilon"},
	{"label 0 in a pair", "0 1 1 0 0\n1", options{}, ">0 1*; 0 [1→0] 1", "to OpenFst it is epsilon"},
	{"bits", "0 1 0\n0 1 1\n1", options{}, ">0 1*; 0 [0] 1; 0 [1] 1", ""},
	{"weights of 0", "0 1 a 0\n1 0", options{}, ">0 1*; 0 [a] 1", "read as a weight"},
	{"outputs of 0", "0 1 a 0\n1", options{}, ">0 1*; 0 [a→0] 1", "read as an output"},
	{"some final weights", "0 1 a 0\n1 0\n0", options{}, ">0* 1*; 0 [a→0] 1", "read as an output"},
	{"a bare start's weight", "0 0\n1 0 a 0", options{}, ">0* 1; 1 [a→0] 0", "read as an output"},
	{"outputs or weights", "0 1 a 3\n1 0", options{}, ">0 1*; 0 [a→3] 1", "for weights, name the format att-acceptor"},
	{"outputs by option", "0 1 a 0\n1 0", options{Format: format.ATT}, ">0 1*; 0 [a→0] 1", ""},
	{"fractions", "0 1 a 0.5\n1", options{}, ">0 1*; 0 [a/0.5] 1", "never moved"},
	{"fractions as outputs", "0 1 a 0.5\n1", options{Format: format.ATT}, ">0 1*; 0 [a→0.5] 1", ""},
	{"fractions as weights", "0 1 a 0.5\n1", options{Format: format.ATTAcceptor}, ">0 1*; 0 [a/0.5] 1", "never moved"},
	{"mixed numbers as outputs", "0\t1\ta\t0.0\n0\t1\tb\t-1.5e3\n0\t1\tc\t2\n1", options{Format: format.ATT}, ">0 1*; 0 [a→0.0] 1; 0 [b→-1.5e3] 1; 0 [c→2] 1", ""},
	{"outputs beside a final weight", "0 1 a 0.5\n1 2.5", options{Format: format.ATT}, ">0 1=weight 2.5; 0 [a→0.5] 1", "never moved"},
	{"three columns, named att", "0 1 a 0.5\n0 1 b\n1", options{Format: format.ATT}, ">0 1*; 0 [a/0.5] 1; 0 [b] 1", "never moved"},
	{"weights of 0.0, named att", "0 1 a 0.000000\n0 1 b 0\n1", options{Format: format.ATT}, ">0 1*; 0 [a] 1; 0 [b] 1", "add a fifth column"},
	{"outputs of 0.0", "0 1 a 0.0 0\n1", options{Format: format.ATT}, ">0 1*; 0 [a→0.0] 1", ""},
}

func TestATTCustoms(t *testing.T) { checkCustoms(t, attCases) }

func TestATTKeepsEpsilonAndItsLetterApart(t *testing.T) {
	for text, want := range map[string]string{
		"0 1 a\n1 2 ε\n2":    "0\t1\ta\n1\t2\tε\n2\n",
		"0 1 α\n1 2 ε\n2":    "0\t1\tα\n1\t2\t<eps>\n2\n",
		"0 1 μ\n1 2 ε\n0\n2": "0\t1\tμ\n0\n1\t2\tε\t+0\n2\n",
		"0 1 ε +0.0\n1":      "0\t1\tε\t+0.000000\n1\n",
		"0 1 a\n0 1 ε +2\n1": "0\t1\ta\n0\t1\tε\t+2\n1\n",
	} {
		if got := write(t, read(t, text, options{}), format.ATTAcceptor); got != want {
			t.Errorf("%q is written as %q, want %q", text, got, want)
		}
	}
}

func TestATTKeepsHFSTsEscapes(t *testing.T) {
	const want = "0\t1\t@_SPACE_@\t@_TAB_@\t0.000000\n1\n"
	if got := write(t, minimal(t, read(t, want, options{})), format.ATT); got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

var jflapCases = []custom{
	{"range", jflapEdge("[a-c]"), options{}, ">q0 q1*; q0 [a] q1; q0 [b] q1; q0 [c] q1", ""},
	{"range of one", jflapEdge("[[-[]"), options{}, ">q0 q1*; q0 [[] q1", ""},
	{"range of lambda", jflapEdge("[λ-λ]"), options{}, ">q0 q1*; q0 [λ] q1", ""},
	{"range by letters", jflapEdge("[-]"), options{}, ">q0 q1*; q0 [-] q1", "notation for a set"},
	{"range as a name", jflapEdge("[a-c]"), options{Labels: format.Whole}, ">q0 q1*; q0 [[a-c]] q1", ""},
	{"two ranges", jflapEdge("[a-b0-1]"), options{}, ">q0 q1*; q0 [0] q1; q0 [1] q1; q0 [a] q1; q0 [b] q1", "notation for a set"},
	{"bracket", jflapEdge("["), options{}, ">q0 q1*; q0 [[] q1", ""},
	{"lambda", jflapEdge("λ"), options{}, ">q0 q1*; q0 [] q1", `"λ" is read as epsilon`},
	{"epsilon as a word", jflapEdge("epsilon"), options{}, ">q0 q1*; q0 [] q1", `"epsilon" is read as epsilon`},
	{"lambda on our grid by chance", "<!--Created with JFLAP-->" + strings.NewReplacer("</state>", "<x>80.0</x><y>80.0</y></state>").Replace(jflapEdge("λ")),
		options{}, ">q0 q1*; q0 [] q1", "read as epsilon"},
	{"lambda by option", jflapEdge("λ"), options{Epsilon: "ε"}, ">q0 q1*; q0 [λ] q1", ""},
	{"lambda in a word", jflapEdge("λά"), options{Labels: format.Letters}, ">q0 q1* _1; _1 [ά] q1; q0 [λ] _1", ""},
	{"lambda as an output", jflap("mealy", `<state id="0"><initial/></state><transition><from>0</from><to>0</to><read>a</read><transout>λ</transout></transition>`),
		options{}, ">q0*; q0 [a→] q0", "read as epsilon"},
}

func TestJFLAPCustoms(t *testing.T) { checkCustoms(t, jflapCases) }

func TestJFLAPBrackets(t *testing.T) {
	for labels, want := range map[string][2]string{
		"[":       {"<read>[[-[]</read>", "written as the range"},
		"a[1]":    {"<read>a[1]</read>", `will take the "[" in symbols such as "a[1]" for a range`},
		"[ go":    {"<read>[[-[]</read>", "written as the range"},
		"[ [[-[]": {"", "cannot hold both"},
	} {
		a := twoStates(plainly(strings.Fields(labels)...), nil)
		var out strings.Builder
		warnings, err := format.Write(&out, a, format.JFLAP)
		if message := fmt.Sprint(warnings, err); !strings.Contains(out.String(), want[0]) || !strings.Contains(message, want[1]) {
			t.Errorf("%s: got %s\n%s", labels, message, &out)
		}
		checkRoundTrip(t, a, format.JFLAP)
	}
}
