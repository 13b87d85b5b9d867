package format_test

import (
	"errors"
	"fmt"
	"regexp"
	"strings"
	"testing"

	"github.com/dfamin/dfamin"
	"github.com/dfamin/dfamin/dfatest"
	"github.com/dfamin/dfamin/format"
	"pgregory.net/rapid"
)

// awkward are names that are notation somewhere.
var awkward = []string{
	`"`, `"a"`, `\`, `a\`, `\N`, `\n`, "<", "<b>", "&", "&amp;", "& ", "]]>", "\n", "a\r\nb", "\t", " ", " a", "a b", "\x00", "\x1A",
	",", "a,b", "/", "a/b", "|", "{", "}", "-", "--", "a-c", "ε", "<eps>", "@0@", "#", "//", "/*", "->", "node", "__start0",
	"0.5", "1e3", "inf", "0x41", "0xC3", "é", "\uFFFD", "\uFEFF", "\u00A0", "😀", strings.Repeat("long,", 20),
}

// named generates automata of every kind, with awkward names.
func named(t *rapid.T) *format.Automaton {
	name := rapid.OneOf(rapid.SampledFrom(awkward), rapid.StringMatching(`[a-e+-/0-3]`), rapid.StringN(1, 3, -1))
	names := rapid.SliceOfNDistinct(name, 1, 6, rapid.ID)
	a := &format.Automaton{Names: names.Draw(t, "states"), Symbols: map[dfamin.Symbol]format.Label{}}
	pairs := rapid.Bool().Draw(t, "pairs")
	for on, in := range names.Draw(t, "symbols") {
		out := in
		if pairs {
			out = rapid.OneOf(name, rapid.Just("")).Draw(t, "out")
		}
		a.Symbols[dfamin.Symbol(on)] = format.Label{In: in, Out: out}
	}
	highest := dfamin.Accept
	if rapid.Bool().Draw(t, "tags") {
		a.Outputs = map[dfamin.Tag]string{}
		for i, output := range names.Draw(t, "outputs") {
			highest = dfamin.Tag(i + 1)
			a.Outputs[highest] = output
		}
	}
	lowest := rapid.Int32Range(0, 1).Draw(t, "lowest tag")
	for range a.Names {
		a.Tags = append(a.Tags, dfamin.Tag(rapid.Int32Range(lowest, int32(highest)).Draw(t, "tag")))
	}
	state := rapid.Map(rapid.IntRange(0, len(a.Names)-1), func(q int) dfamin.State { return dfamin.State(q) })
	a.Starts = rapid.SliceOfN(state, 1, 2).Draw(t, "starts")
	for range rapid.IntRange(0, 10).Draw(t, "transitions") {
		on := dfamin.Symbol(rapid.IntRange(-1, len(a.Symbols)-1).Draw(t, "on"))
		a.Transitions = append(a.Transitions, format.Transition{From: state.Draw(t, "from"), On: on, To: state.Draw(t, "to")})
	}
	return a
}

func TestNamesSurvive(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		a := named(t)
		for _, f := range format.Formats() {
			checkRoundTrip(t, a, f)
		}
	})
}

// awkwardly returns an automaton with the name for a state, a symbol and, if asked, an output.
func awkwardly(name string, tagged bool) *format.Automaton {
	a := &format.Automaton{
		Names: []string{name}, Tags: []dfamin.Tag{1}, Starts: []dfamin.State{0}, Transitions: []format.Transition{{}},
		Symbols: map[dfamin.Symbol]format.Label{0: {In: name, Out: name}},
	}
	if tagged {
		a.Outputs = map[dfamin.Tag]string{1: name}
	}
	return a
}

func TestEachAwkwardName(t *testing.T) {
	for _, name := range awkward {
		for _, f := range format.Formats() {
			checkRoundTrip(t, awkwardly(name, false), f)
			held := checkRoundTrip(t, awkwardly(name, true), f)
			if f == format.JFLAP && held == strings.ContainsAny(name, "\x00\x1A") {
				t.Errorf("JFLAP holds %q: %v", name, held)
			}
		}
	}
}

func TestDFAsSurvive(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		d := dfatest.Any().Draw(t, "d")
		for _, f := range []format.Format{format.DOT, format.JSON, format.Binary} {
			checkRoundTrip(t, format.FromDFA(d, nil), f)
		}
		if back := must(read(t, write(t, format.FromDFA(d, nil), format.Binary), options{}).DFA()); !back.Equal(d) {
			t.Fatalf("got\n%v\nwant\n%v", back, d)
		}
	})
}

func TestWrite(t *testing.T) {
	const twoStarts = `{"start": [1, 2], "finals": 1}`
	files := fixtures()
	for _, c := range []struct {
		text          string
		to            format.Format
		want, message string // the message is a warning, or the error if nothing is wanted
	}{
		{"5 3 <epsilon> x\n3 5 a a\n5", format.ATT, "0\t1\t<epsilon>\tx\n0\n1\t0\ta\ta\n", ""},
		{"0 1 a\n1 0 @0@\n1", format.ATTAcceptor, "0\t1\ta\n1\t0\t@0@\n1\n", ""},
		{"0 0 a 0.5 0\n0", format.ATT, "0\t0\ta\t0.5\t0\n0\n", ""},
		{"0\t0\ta b\n0", format.ATT, "0\t0\ta b\ta b\n0\n", "--fst_field_separator"},
		{dotEdge("a"), format.ATT, "0\t1\ta\ta\n1\n", `holds no names of states, so "p"`},
		{"1 0 -4\n0", format.Valmari, "2 1 1 1\n1 -4 0\n0\n", ""},
		{"0 1 a\n1", format.Genetti, "3 3\n0\n1\n1\n0\n2\n1\na\n0 1 a\n1 2 a\n2 2 a\n", "state 2 is added as a sink"},
		{files["ab.genetti"], format.Genetti, files["ab.genetti"], ""},
		{files["parity.dot"], format.Classes, "PARTITION[0] - SIZE=2\n{\nzero\ntwo\n}\nPARTITION[1] - SIZE=1\n{\none\n}\n", ""},
		{dotEdge(`"a-z, 0, 1, \"-\""`), format.DOT, `0 -> 1 [label="-, 0, 1, a-z"];`, ""},
		{files["turnstile.dot"], format.DOT, `0 -> 1 [label="coin(1,2)/unlock"];`, ""},
		{dotEdge("go"), format.JFLAP, "<read>go</read>", `JFLAP will read symbols such as "go" letter by letter`},
		{"0 0 a\n0", format.Binary, "DFAMIN", "holds no names, so each symbol is stored as its byte"},
		{"0 0 é\n0", format.Binary, "DFAMIN", "its Unicode code point"},
		{"0 0 stop\n0 0 go\n0", format.Binary, "DFAMIN", `stored as 0="go" 1="stop"`},
		{files["parity.dot"], format.Binary, "DFAMIN", `the tags 1="even" 2="odd"`},

		{files["parity.dot"], format.ATT, "", "cannot hold tags"},
		{files["turnstile.dot"], format.ATTAcceptor, "", "cannot hold pairs"},
		{files["ab.att"], format.Valmari, "", `cannot hold named symbols such as "a"`},
		{files["ab.valmari"], format.Genetti, "", `cannot hold the symbol "-5"`},
		{files["ab-nfa.att"], format.Binary, "", `not deterministic: state "7" has an epsilon transition`},
		{files["ab.att"], format.Words, "", "an infinite language"},
		{twoStarts, format.JFLAP, "", "cannot hold several start states"},
		{"0 1 a b\n1", format.JFLAP, "", "except in a Mealy machine"},
		{`{"start": 1, "tags": {"2": "x"}}`, format.JFLAP, "", "except in a Moore machine"},
		{`{"start": 1, "transitions": [[1, "a\nb", 1]]}`, format.ATT, "", `cannot hold the symbol "a\nb"`},
	} {
		var out strings.Builder
		warnings, err := format.Write(&out, read(t, c.text, options{}), c.to)
		got, message := out.String(), fmt.Sprint(warnings, err)
		partly := c.to == format.DOT || c.to == format.JFLAP || c.to == format.Binary
		if got != c.want && !(partly && c.want != "" && strings.Contains(got, c.want)) ||
			errors.Is(err, errors.ErrUnsupported) != (c.want == "") ||
			!strings.Contains(message, c.message) || c.message == "" && warnings != nil {
			t.Errorf("writing %q as %s\ngot  %q, %s\nwant %q, %s", c.text, c.to, got, message, c.want, c.message)
		}
	}
}

func TestWildcardWarning(t *testing.T) {
	a := read(t, "0 1 @_IDENTITY_SYMBOL_@\n0 2 a\n1", options{})
	for want, a := range map[string]*format.Automaton{"[]": a, `symbol "a" is on no transition`: minimal(t, a)} {
		if got := fmt.Sprint(must(format.Write(new(strings.Builder), a, format.ATT))); !strings.Contains(got, want) {
			t.Errorf("warnings %s, want %s", got, want)
		}
	}
}

func TestInvalidAutomaton(t *testing.T) {
	for name, spoil := range map[string]func(*format.Automaton){
		"zero value":       func(a *format.Automaton) { *a = format.Automaton{} },
		"start":            func(a *format.Automaton) { a.Starts[0] = 1 },
		"target":           func(a *format.Automaton) { a.Transitions[0].To = -1 },
		"too many names":   func(a *format.Automaton) { a.Names = append(a.Names, "y") },
		"unnamed symbol":   func(a *format.Automaton) { a.Transitions[0].On = 3 },
		"symbols alike":    func(a *format.Automaton) { a.Symbols[1] = a.Symbols[0] },
		"name is not text": func(a *format.Automaton) { a.Names[0] = "\xFF" },
		"outputs alike": func(a *format.Automaton) {
			a.Names, a.Tags, a.Outputs[2] = nil, []dfamin.Tag{1, 2}, "x"
		},
	} {
		a := awkwardly("x", true)
		spoil(a)
		if _, err := format.Write(new(strings.Builder), a, format.JSON); !strings.Contains(fmt.Sprint(err), "invalid Automaton") {
			t.Errorf("%s: got %v", name, err)
		}
	}
}

func TestJFLAPLayoutSeparatesStates(t *testing.T) {
	text := write(t, read(t, "0 1 a\n0 2 b\n1 3 a\n2 3 a\n4 5 a\n3", options{}), format.JFLAP)
	places := map[string]bool{}
	for _, place := range regexp.MustCompile(`<x>.*\s*<y>.*`).FindAllString(text, -1) {
		places[place] = true
	}
	if len(places) != 6 {
		t.Errorf("6 states are in %d places:\n%s", len(places), text)
	}
}
