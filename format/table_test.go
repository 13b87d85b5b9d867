package format_test

import (
	"encoding/csv"
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/dfamin/dfamin"
	"github.com/dfamin/dfamin/format"
	"pgregory.net/rapid"
)

var tableFormats = []format.Format{format.Table, format.CSV, format.TSV, format.Markdown}

func TestWriteTables(t *testing.T) {
	const nfa, merged = "state,a,b,ε\n->p,{p,q},,\nq,,r,r\n*r", "state;é;+\n->*{p,q};{p,q};r\nr;;"
	for _, c := range []struct {
		text   string
		format format.Format
		want   string
	}{
		{nfa, format.Table, "state  a      b  ε\n -> p  {p,q}  -  -\n    q  -      r  r\n  * r  -      -  -\n"},
		{nfa, format.CSV, "state,a,b,ε\n→p,\"{p,q}\",,\nq,,r,r\n*r,,,\n"},
		{merged, format.TSV, "state\t\"\"\"+\"\"\"\té\n→*{p,q}\tr\t{p,q}\nr\t\t\n"},
		{merged, format.Markdown, "| state    | `\"+\"` | é     |\n| -------- | ----- | ----- |\n| →* {p,q} | r     | {p,q} |\n| r        | -     | -     |\n"},
		{"state,0\n->q0,EOF\n*EOF,q0", format.CSV, "state,0\n→q0,EOF\n*EOF,q0\n"},
		{"state,a\n->is,End\n*End,is", format.Table, "state      a\n -> \"is\"   \"End\"\n  * \"End\"  \"is\"\n"},
		{"state,a,aa\n->*p,p,p", format.Table, "state  a  \"aa\"\n->* p  p  p\n"},
		{"state,a\n->A,B/x\nB,A/ε", format.CSV, "state,a\n→A,B/x\nB,A/ε\n"},
		{"state,a,output\n->A,B,\nB,A,NUM", format.CSV, "state,a,output\n→A,B,\nB,A,NUM\n"},
	} {
		got := write(t, read(t, c.text, options{}), c.format)
		if got != c.want {
			t.Errorf("as %s got\n%swant\n%s", c.format, got, c.want)
		}
		if back := read(t, got, options{}); back.Format != c.format {
			t.Errorf("%s is detected as %s", c.format, back.Format)
		}
	}
}

// risky are the names that a spreadsheet would compute or convert, or that mean something in a table.
var risky = strings.Fields(`=1+1 +1 -1 @SUM(A1) '=2 007 1e5 1/2 1.10 12345678901234567 TRUE mar1 ` +
	`-> * *p p* 3F 3 (p) (final) - ∅ none {p,q} {q,p} {p} p q p,q p/0 state start final Q F S δ End end output to next input id x ` +
	`a-z [0-9] eps λ ε e Σ other on_a x=0 # // | \| │ ; : $p$ **p** &amp; <b> \to sep=; yes 0 1 is`)

func TestTablesKeepNames(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		names := rapid.SliceOfNDistinct(rapid.SampledFrom(risky), 1, 4, rapid.ID)
		a := &format.Automaton{Names: names.Draw(t, "states"), Symbols: map[dfamin.Symbol]format.Label{}}
		symbols, outputs := names.Draw(t, "symbols"), names.Draw(t, "outputs")
		kind := rapid.SampledFrom([]string{"acceptor", "acceptor", "moore", "transducer"}).Draw(t, "kind")
		for i, name := range symbols {
			if a.Symbols[dfamin.Symbol(i)] = (format.Label{In: name, Out: name}); kind == "transducer" {
				a.Symbols[dfamin.Symbol(i)] = format.Label{In: name, Out: outputs[i%len(outputs)]}
			}
		}
		highest := 1
		if kind == "moore" {
			highest, a.Outputs = len(outputs), map[dfamin.Tag]string{}
			for i, name := range outputs {
				a.Outputs[dfamin.Tag(i+1)] = name
			}
		}
		for range a.Names {
			a.Tags = append(a.Tags, dfamin.Tag(rapid.IntRange(0, highest).Draw(t, "tag")))
		}
		state := func() dfamin.State { return dfamin.State(rapid.IntRange(0, len(a.Names)-1).Draw(t, "state")) }
		a.Starts = []dfamin.State{state()}
		for range rapid.IntRange(0, 8).Draw(t, "transitions") {
			a.Transitions = append(a.Transitions, format.Transition{From: state(), On: dfamin.Symbol(rapid.IntRange(-1, len(symbols)-1).Draw(t, "on")), To: state()})
		}
		for _, f := range tableFormats {
			if !checkRoundTrip(t, a, f) && (kind != "transducer" || slices.Contains(a.Tags, dfamin.Accept)) {
				t.Fatalf("%s does not hold %s", f, describe(a))
			}
		}
	})
}

func TestNamesStayTextInASpreadsheet(t *testing.T) {
	a := &format.Automaton{Names: risky[:12], Tags: make([]dfamin.Tag, 12), Starts: []dfamin.State{0}, Symbols: map[dfamin.Symbol]format.Label{}}
	for i, name := range a.Names {
		a.Symbols[dfamin.Symbol(i)] = format.Label{In: name, Out: name}
		a.Transitions = append(a.Transitions, format.Transition{From: 0, On: dfamin.Symbol(i), To: dfamin.State(i)})
	}
	rows := must(csv.NewReader(strings.NewReader(write(t, a, format.CSV))).ReadAll())
	for _, cell := range slices.Concat(rows...)[1:] {
		if cell != "" && !strings.HasPrefix(strings.TrimPrefix(cell, "→"), `"`) {
			t.Errorf("cell %s is not guarded", cell)
		}
	}
	for _, separator := range ",;\t" { // saved again
		var saved strings.Builder
		w := csv.NewWriter(&saved)
		w.Comma, w.UseCRLF = separator, true
		if err := w.WriteAll(rows); err != nil {
			t.Fatal(err)
		}
		if got := describe(read(t, saved.String(), options{})); got != describe(a) {
			t.Errorf("with %q got %s, want %s", separator, got, describe(a))
		}
	}
}

func TestTableOptions(t *testing.T) {
	for _, c := range []struct {
		text string
		opts options
		want string
	}{
		{"state,a,e\np,p,q\n*q,,", options{Epsilon: "e", Start: "q"}, "p >q*; p [] q; p [a] p"},
		{"state;a,b;ε;on x\n->*p;p;p;p", options{Labels: format.Whole}, ">p*; p [a,b] p; p [on x] p; p [ε] p"},
		{"state,ab\n->*p,p", options{Labels: format.Letters}, ">p* _1; _1 [b] p; p [a] _1"},
		{"p,a,q\nq,b,*q", options{Start: "p"}, ">p q*; p [a] q; q [b] q"},
		{`{"start":"p","finals":"p","transitions":[["p","a,b","p"]]}`, options{Labels: format.List}, ">p*; p [a] p; p [b] p"},
	} {
		a, warnings, err := format.Read(strings.NewReader(c.text), "", c.opts)
		if err != nil || warnings != nil || describe(a) != c.want {
			t.Errorf("%q with %+v gives %v %v, want %s", c.text, c.opts, warnings, err, c.want)
		}
	}
}

func TestTableTooLarge(t *testing.T) {
	a := &format.Automaton{Tags: make([]dfamin.Tag, 10_000), Starts: []dfamin.State{0}}
	for i := range 10_000 {
		a.Transitions = append(a.Transitions, format.Transition{On: dfamin.Symbol(i)})
	}
	if _, err := format.Write(new(strings.Builder), a, format.CSV); !errors.Is(err, errors.ErrUnsupported) {
		t.Errorf("got %v, want ErrUnsupported", err)
	}
}

// TestTablesSavedAnotherWay reads each table with other separators, and as editors save text.
func TestTablesSavedAnotherWay(t *testing.T) {
	for _, c := range slices.Concat(tables, lists) {
		ways := map[string]string{"CRLF and a mark": "\uFEFF" + strings.ReplaceAll(c.text, "\n", " \r\n\r\n")}
		r := csv.NewReader(strings.NewReader(c.text))
		r.FieldsPerRecord = -1
		if rows, err := r.ReadAll(); err == nil && read(t, c.text, options{}).Format == format.CSV && !strings.ContainsAny(c.text, ";{") {
			for _, separator := range ";\t|" {
				var saved strings.Builder
				w := csv.NewWriter(&saved)
				w.Comma = separator
				w.WriteAll(rows)
				ways[fmt.Sprintf("%q", separator)] = saved.String()
				ways[fmt.Sprintf("%q with a title", separator)] = strings.ReplaceAll("Exported today##\n##\n", "#", string(separator)) + saved.String()
			}
		}
		for way, text := range ways {
			if a, _, err := format.Read(strings.NewReader(text), "", options{}); err != nil {
				t.Errorf("%s, %s: %v", c.name, way, err)
			} else if got := describe(a); unordered(got) != unordered(c.want) {
				t.Errorf("%s, %s:\ngot  %s\nwant %s", c.name, way, got, c.want)
			}
		}
	}
}

// TestLongTables has more rows than detection looks at, and their targets are further on.
func TestLongTables(t *testing.T) {
	const n = 5000
	for header, row := range map[string]string{
		"start: s0\nfinal: s1\nstate,a,b\n": "s%d,s%d,s%d\n",
		"start: s0\nfinal: s1\n  a  b\n":    "s%d s%d s%d\n",
		"start: s0\nfinal: s1\n":            "s%[1]d,a,s%[2]d\ns%[1]d,b,s%[3]d\n",
		"start s0\nfinal s1\n":              "d(s%[1]d,a) = s%[2]d; d(s%[1]d,b) = s%[3]d\n",
	} {
		text := []string{header}
		for q := range n {
			text = append(text, fmt.Sprintf(row, q, (q+n/2+1)%n, (7*q+n/3)%n))
		}
		a := read(t, strings.Join(text, ""), options{})
		if len(a.Tags) != n || len(a.Transitions) != 2*n || len(a.Symbols) != 2 || !strings.Contains(describe(a), "; s1 [b] s1673;") {
			t.Errorf("%q is read as %.200s", header, describe(a))
		}
	}
}

func TestLongSections(t *testing.T) {
	text := "#states\n" + strings.Repeat("p\n", 50_000) + "#initial\np\n#accepting\np\n#transitions\np:a>p"
	if got := describe(read(t, text, options{})); got != ">p*; p [a] p" {
		t.Errorf("got %.100s", got)
	}
}

// TestTypedTextTakesLinearMemory reads texts at two sizes. Work that is repeated for each
// cell shows in what is allocated.
func TestTypedTextTakesLinearMemory(t *testing.T) {
	for opening, piece := range map[string]string{
		"state,a\n->*s0,s0\n":              "t%d,s0\n",
		"state  a\n->*s0  s0\n":            "t%d  s0\n",
		"from,symbol,to\n->*p,a,p\np,a":    ",t%d",
		"start: p\nfinal: p\nδ = {(p,a,p)": ", (p,a,t%d)",
		mataOpening + "%Initial p\n":       "%%Final !t%d\n",
	} {
		cost := func(n int) uint64 {
			text := []string{opening}
			for i := range n {
				text = append(text, fmt.Sprintf(piece, i))
			}
			return allocated(func() { read(t, strings.Join(text, ""), options{}) })
		}
		if small, large := cost(1000), cost(10_000); large > 20*small {
			t.Errorf("%q takes %d bytes, and %d at ten times the size", opening, small, large)
		}
	}
}
