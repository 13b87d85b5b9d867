package format_test

import (
	"errors"
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/dfamin/dfamin/format"
)

var weightCases = []custom{
	{"on a pair", "0 1 a x 1.50\n1 -2", options{}, ">0 1=weight -2; 0 [a→x/1.5] 1", "never moved"},
	{"in an acceptor", "0 1 a\n0 1 b 3\n1", options{}, ">0 1*; 0 [a] 1; 0 [b/3] 1", "never moved"},
	{"on epsilon", "0 1 <eps> <eps> 2\n0 1 a <eps> 2\n1", options{}, ">0 1*; 0 [<eps>/2] 1; 0 [a→<eps>/2] 1", "never moved"},
	{"beside a fraction", "0 1 1/2\n0 1 1 2\n1", options{}, ">0 1*; 0 [1/2/0] 1; 0 [1/2] 1", "never moved"},
	{"last final line", "0 1 a\n1 2\n1 3\n0\n0 Infinity", options{}, ">0 1=weight 3; 0 [a] 1", "never moved"},
	{"final after all", "0 1 a\n1 Infinity\n1", options{}, ">0 1*; 0 [a] 1", ""},
	{"repeated path", "0 1 a 0.5\n0 1 a 0.5\n1", options{}, ">0 1*; 0 [a/0.5] 1", "log semiring"},
	{"beside plain epsilon", "0 1 a 0.5\n0 1 <eps>\n1", options{}, ">0 1*; 0 [] 1; 0 [a/0.5] 1", "log semiring"},
	{"beside outputs of 0", "0 1 a 0\n1 2", options{}, ">0 1=weight 2; 0 [a→0] 1", "read as an output"},
	{"dropped", "0 1 a 0.5\n0 1 a 2\n1 2 <eps> 1\n2 7", options{NoWeights: true}, ">0 1 2*; 0 [a] 1; 1 [] 2", ""},
	{"no number", "0 1 a a NaN\n1", options{}, "", `1: found "NaN" in column 5`},
	{"minus infinity", "0 1 a\n1 -Infinity", options{}, "", `2: found "-Infinity" in column 2`},
	{"not Valmari's finals", "3 0 0 2\n1 2", options{}, ">0 1* 2*", "not one transition"},
}

func TestWeightsAreRead(t *testing.T) {
	checkCustoms(t, weightCases)
	for _, c := range weightCases {
		if c.want != "" {
			a := read(t, c.text, c.opts)
			if back := read(t, write(t, a, format.JSON), options{}); describe(back) != c.want || back.Weighted() != a.Weighted() {
				t.Errorf("%s: through JSON it is %s", c.name, describe(back))
			}
		}
	}
}

func TestWeightsThatHideAChoice(t *testing.T) {
	for text, warns := range map[string]bool{
		"0 1 a a 1\n0 1 a a 2\n1":           true,
		"0 1 a\n0 2 a 0.5\n1\n2":            true,
		"0 1 a x 1\n0 2 a x 2\n1\n2":        true,
		"0 1 <eps> 0.5\n1":                  true,
		"0 1 x\n0 2 x\n1 3 a 1\n2 3 a 2\n3": true, // once states 1 and 2 are one
		"0 1 a 0.5\n1 2 a 1.5\n2":           false,
		"0 1 a 0.5\n0 1 b 1.5\n1":           false,
		"0 1 a 0.5\n0 2 a 0.5\n1\n2":        false, // determinizing ends this choice
	} {
		_, warnings, err := format.Read(strings.NewReader(text), "", options{})
		if err != nil || warns != strings.Contains(fmt.Sprint(warnings), "deterministic to OpenFst") {
			t.Errorf("%q gives %v, %v; want a warning: %v", text, warnings, err, warns)
		}
	}
}

func TestAlignTellsWeightsFromNames(t *testing.T) {
	fraction := read(t, "0 1 1/2\n1", options{})
	for text, same := range map[string]bool{
		"0 1 1/2\n0 2 b 0.5\n1": true,
		"0 1 1 2.0\n1":          false,
	} {
		if word := difference(t, fraction, read(t, text, options{})); same != (word == "") {
			t.Errorf("%q differs on %q, want it the same: %v", text, word, same)
		}
	}
}

func TestWeightsStayInPlace(t *testing.T) {
	for text, want := range map[string]string{
		"0 1 a a 1.50\n0 2 b b 1.5\n1 2.0\n2 2":        "0 1 a a 1.50\n0 1 b b 1.50\n1 2.0\n",
		"0 1 a\n0 2 b\n1 1\n2 2":                       "0 1 a\n0 2 b\n1 1\n2 2\n",
		"0 1 a\n0 2 a\n0 3 a\n1 10\n2 -1.5\n3":         "0 1 a\n1 -1.5\n",
		"0 1 a\n0 2 a\n1 0.25\n2":                      "0 1 a\n1\n",
		"0 1 a 2\n0 2 b\n1":                            "0 1 a 2.0\n1\n", // lest 2 be read as an output
		"0 0.5":                                        "0 0.5\n",
		"0 1 @_SPACE_@ x 0.250000\n1 2 y y 0.0\n2 1.0": "0 1 @_SPACE_@ x 0.250000\n1 2 y y 0.000000\n2 1.0\n",
	} {
		a := read(t, text, options{})
		m := must(a.Minimize(t.Context(), 0))
		if got := strings.ReplaceAll(write(t, m, a.Format), "\t", " "); got != want {
			t.Errorf("%q is minimized to %q, want %q", text, got, want)
		}
		checkRoundTrip(t, m, a.Format)
	}
	a := read(t, "0 1 a 0.5\n1", options{})
	if _, err := format.Write(new(strings.Builder), a, format.Mata); !errors.Is(err, errors.ErrUnsupported) {
		t.Errorf("Mata takes weights, with the error %v", err)
	}
}

// TestWeightedCorpus checks the sizes that OpenFst finds with labels and weights encoded.
func TestWeightedCorpus(t *testing.T) {
	for _, row := range expected(t, "weighted") {
		a, _, err := format.ReadFile(corpus(t, "weighted/"+row[0]), options{})
		if err != nil {
			t.Fatal(err)
		}
		m := minimal(t, a)
		if got, want := fmt.Sprint(len(m.Tags), len(m.Transitions)), row[1]+" "+row[2]; got != want {
			t.Errorf("%s: states and transitions are %s, want %s", row[0], got, want)
		}
		checkRoundTrip(t, m, format.ATT)
	}
}

func TestOpenFstKeepsTheWeights(t *testing.T) {
	w := newWorkshop(t, "fstcompile", "fstequivalent")
	text := string(must(os.ReadFile(corpus(t, "weighted/lexicon.att"))))
	w.run("fstcompile", w.put("in.att", text), "in.fst")
	w.run("fstcompile", w.put("out.att", write(t, minimal(t, read(t, text, options{})), format.ATT)), "out.fst")
	w.run("fstequivalent", "in.fst", "out.fst")
}
