package format_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/dfamin/dfamin/format"
	"pgregory.net/rapid"
)

// A layout is a way to write an automaton with a transition on each line. In its forms %[1]s is
// a source or any other state, %[2]s a symbol and %[3]s a target.
type layout struct {
	extension string
	opening   []string // with %[1]s for the start, %[2]s for the final state, and %[3]s for all states
	form      string
	closing   []string
}

var layouts = []layout{
	{".txt", []string{"start: %[1]s", "final: %[2]s"}, "%s %s %s", nil},
	{".txt", []string{"Start:", "%[1]s", "Final:", "%[2]s"}, "%s %s %s", nil},
	{".txt", []string{"States:", "%[3]s", "Alphabet:", "a b", "Start:", "%[1]s", "Final:", "%[2]s", "Transitions:"}, "%s,%s,%s", nil},
	{".txt", []string{"#states", "%[3]s", "#initial", "%[1]s", "#accepting", "%[2]s", "#transitions"}, "%s:%s>%s", nil},
	{".txt", []string{"Q = {%[3]s}", "initial = %[1]s"}, "δ(%s, %s) = %s", []string{"F = {%[2]s}"}},
	{".csv", []string{"from,symbol,to"}, "%s,%s,%s", []string{"start,%[1]s", "final,%[2]s"}},
	{".mata", []string{"@NFA-explicit", "%%Initial %[1]s", "%%Final %[2]s"}, "%s %s %s", nil},
	{".ba", []string{"%[1]s"}, "%[2]s,%[1]s->%[3]s", []string{"%[2]s"}},
	{".timbuk", []string{"Ops a:1 b:1 x:0", "Automaton A", "States %[3]s", "Final States %[2]s", "Transitions", "x -> %[1]s"}, "%[2]s(%[1]s) -> %[3]s", nil},
	{".dot", []string{"digraph {", "__start -> %[1]s", "%[2]s [shape=doublecircle]"}, "%[1]s -> %[3]s [label=%[2]s]", []string{"}"}},
	{".json", []string{`{"start": "%[1]s",`, `"finals": ["%[2]s"],`, `"transitions": [`}, `["%s", "%s", "%s"],`, []string{`["%[1]s", "b", "%[1]s"]]}`}},
}

// A written line has the fact that it gives, as describe has it, unless it is only a heading.
type written struct{ text, fact string }

// drawFile draws a good file, and its extension.
func drawFile(t *rapid.T) (lines []written, extension string) {
	names := strings.Fields(rapid.SampledFrom([]string{"q0 q1 q2 q3", "p q r s", "0 1 2 3", "idle busy wait done"}).Draw(t, "names"))
	names = names[:rapid.IntRange(2, len(names)).Draw(t, "states")]
	last := names[len(names)-1]
	next := func(q int) (onA, onB string) {
		return names[(q+1)%len(names)], rapid.SampledFrom(names).Draw(t, "target")
	}
	pick := rapid.IntRange(-2, len(layouts)-1).Draw(t, "layout")
	switch pick {
	case -1: // a table, whose rows each give a fact of their own
		lines = []written{{"start: " + names[0], ""}, {"final: " + last, last + "*"}, {"state,a,b", ""}}
		for q, name := range names {
			onA, onB := next(q)
			lines = append(lines, written{name + "," + onA + "," + onB, name + " [a] " + onA})
		}
		return lines, ".csv"
	case -2:
		lines = []written{{"<structure><type>fa</type><automaton>", ""}}
		for q, name := range names {
			onA, _ := next(q)
			marks := map[int]string{0: "<initial/>", len(names) - 1: "<final/>"}[q]
			lines = append(lines, written{fmt.Sprintf("<state id=%q name=%[1]q>%s</state>", name, marks), ""},
				written{fmt.Sprintf("<transition><from>%s</from><to>%s</to><read>a</read></transition>", name, onA), name + " [a] " + onA})
		}
		return append(lines, written{"</automaton></structure>", ""}), ".jff"
	}
	l := layouts[pick]
	fixed := func(forms []string) {
		for _, form := range forms {
			w := written{text: strings.NewReplacer("%%", "%", "%[1]s", names[0], "%[2]s", last, "%[3]s", strings.Join(names, " ")).Replace(form)}
			if strings.Contains(form, "%[2]s") && len(form) > len("%[2]s") { // a bare value means what its heading says
				w.fact = last + "*"
			}
			lines = append(lines, w)
		}
	}
	fixed(l.opening)
	for q, name := range names {
		onA, onB := next(q)
		lines = append(lines, written{fmt.Sprintf(l.form, name, "a", onA), name + " [a] " + onA}, written{fmt.Sprintf(l.form, name, "b", onB), name + " [b] " + onB})
	}
	fixed(l.closing)
	return lines, l.extension
}

// headings are the words that a slip may spoil.
var headings = strings.Fields("start Start final Final States states Alphabet Transitions transitions transition initial Initial accepting " +
	"from symbol state Ops Automaton shape label read")

// damage drops, repeats or moves a line, or renames a heading.
func damage(t *rapid.T, lines []written) []written {
	i := rapid.IntRange(0, len(lines)-1).Draw(t, "line")
	l := lines[i]
	switch lines = slices.Clone(lines); rapid.SampledFrom([]string{"drop", "repeat", "move", "rename"}).Draw(t, "damage") {
	case "drop":
		return slices.Delete(lines, i, i+1)
	case "move":
		lines = slices.Delete(lines, i, i+1)
	case "rename":
		for _, h := range rapid.Permutation(headings).Draw(t, "headings") {
			if lines[i].text = strings.ReplaceAll(l.text, h, "Zq"+h[2:]); lines[i] != l {
				break
			}
		}
		return lines
	}
	return slices.Insert(lines, rapid.IntRange(0, len(lines)).Draw(t, "place"), l)
}

// TestNoLineIsLostInSilence checks that each line of a damaged file still gives its fact, or
// else that there is a message that the good file does not get.
func TestNoLineIsLostInSilence(t *testing.T) {
	// lost returns the lines whose facts are missing, and the messages.
	lost := func(lines []written, extension string) (missing, messages []string, text string) {
		for _, l := range lines {
			text += l.text + "\n"
		}
		a, warnings, err := format.Read(strings.NewReader(text), "x"+extension, options{})
		if err != nil {
			return []string{text}, []string{err.Error()}, text
		}
		for _, w := range warnings {
			messages = append(messages, w.Message)
		}
		facts := strings.Split(describe(a), "; ")
		facts = append(facts, strings.Fields(strings.ReplaceAll(facts[0], ">", ""))...)
		for _, l := range lines {
			if l.fact != "" && !slices.Contains(facts, l.fact) {
				missing = append(missing, l.text)
			}
		}
		return missing, messages, text
	}
	rapid.Check(t, func(t *rapid.T) {
		lines, extension := drawFile(t)
		missing, usual, text := lost(lines, extension)
		if missing != nil {
			t.Fatalf("the good file loses %q, with %q:\n%s", missing, usual, text)
		}
		for range 20 {
			missing, messages, text := lost(damage(t, lines), extension)
			if missing != nil && !slices.ContainsFunc(messages, func(m string) bool { return !slices.Contains(usual, m) }) {
				t.Fatalf("%q is lost, with only the messages %q:\n%s", missing, messages, text)
			}
		}
	})
}

var accounted = []reading{
	{"values below their keys", "Start:\nq0\nFinal:\nq1\nq0 a q1", ">q0 q1*; q0 [a] q1", ""},
	{"numbers below their keys", "Start:\n0\nFinal:\n2\n0 a 1\n1 b 2", ">0 1 2*; 0 [a] 1; 1 [b] 2", ""},
	{"final states on two lines", "Start:\nq0\nFinal:\nq0\nq1 q2 q3\nq0 a q1\nq1 a q2\nq2 a q3", ">q0* q1* q2* q3*; q0 [a] q1; q1 [a] q2; q2 [a] q3", ""},
	{"transitions below the alphabet", "start: p\nfinal: q\nalphabet:\na b\np a q\nq b q", ">p q*; p [a] q; q [b] q", ""},
	{"a comment with commas", "start: p # 1 of them, start: q\nfinal: q // q, and no other\np a q # 1", ">p q*; p [a] q", ""},
	{"a hash in the alphabet", "alphabet: a # b\nstart: p\nfinal: p\np # p", ">p*; p [#] p", ""},
	{"an unknown heading", "#initial\np\n#accepting\nq\n#also\nr\n#transitions\np a q\nq a r", ">p q* r*; p [a] q; q [a] r", `line 5: heading "#also" is unknown`},
	{"every ignored line", "state,a\n->p,q\n*q,p\nsee the notes\nand the errata", ">p q*; p [a] q; q [a] p", "line 5: this line is ignored"},
	{"a sentence that scans", "start: p\nfinal: p\np a p\nThat is all", ">p* That all; That [is] all; p [a] p", `line 4: state "That" is named only here`},
	{"a sentence with the start", "In this DFA, with start state q, F = {p}.\n\n|δ|a|\n|-|-|\n|p|q|\n|q|p|", "p* >q; p [a] q; q [a] p", "read from this sentence"},
	{"plus and minus after", "state,a\nx+-,y\ny,x", ">x* y; x [a] y; y [a] x", "with a mark"},
	{"the one key left", `{"initial": "p", "final": ["p"], "steps": {"p": {"a": "p"}}}`, ">p*; p [a] p", "is read as the transitions"},
	{"a note in a picture", `digraph { s [shape=point]; n [shape=none, label="ends here"]; q [shape=doublecircle]; s -> p; p -> q [label=a]; n -> q }`,
		">p q*; p [a] q", "taken for a note"},
	{"an unknown key of Mata", mataOpening + "%Initial p\n%Final p\n%Finals q\np a q", ">p* q; p [a] q", `line 5: key "%Finals" is unknown`},
	{"a quoted formula", mataOpening + "%Initial p\n%Final p\np \"a|b\" p", ">p*; p [a|b] p", ""},
	{"Timbuk with no states", "Final States q\nAutomaton A\nOps a:1 x:0\nTransitions\nx -> p\na(p) -> q", ">p q*; p [a] q", ""},
	{"a transition commented out", "[0]\na,[0]->[1]\n%a,[1]->[0]\n% b,[1]->[0]\n[1]", ">[0] [1]*; [0] [a] [1]", "line 3: this line is a comment"},
	{"a percent sign", "[0]\n%,[0]->[1]\n[1]", ">[0] [1]*; [0] [%] [1]", "to RABIT this line is a comment"},
	{"JFLAP's range", jflapEdge("x[a-b]y"), ">q0 q1*; q0 [a] q1; q0 [b] q1", "only the range"},
	{"JFLAP's bracket", jflapEdge("a["), ">q0 q1* _1; _1 [[] q1; q0 [a] _1", `takes its "[" for a range`},
}

func TestLinesAreAccountedFor(t *testing.T) {
	for _, c := range accounted {
		t.Run(c.name, c.check)
	}
	checkRefusals(t, map[string]string{
		mataOpening + "%Initial p\np [a-z] p":                                        `line 4: "[a-z]" is a formula or a class`,
		mataOpening + "%Initial p\np a&!b p":                                         `line 4: "a&!b" is a formula or a class`,
		mataOpening + "%Initial p\np a p|q":                                          `line 4: "p|q" is a formula or a class`,
		`{"states": [0], "alphabet": ["a"], "initial": 0, "delta": {"a": {"0": 0}}}`: "by state first",
	})
	if got := describe(read(t, "[0]\n%a,[0]->[1]\na,[0]->[1]\n[1]", options{Labels: format.Whole})); got != ">[0] [1]*; [0] [%a] [1]; [0] [a] [1]" {
		t.Errorf("with labels read whole, got %s", got)
	}
}
