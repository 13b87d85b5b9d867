package format_test

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/dfamin/dfamin/format"
)

// A reading is a text, what it says, and a part of the warnings, if it has any.
type reading struct{ name, text, want, warning string }

// unordered is describe with the states sorted.
func unordered(description string) string {
	states, rest, _ := strings.Cut(description, ";")
	return strings.Join(slices.Sorted(strings.FieldsSeq(states)), " ") + ";" + rest
}

// check reads the text with no name or option, and writes it back in every format.
func (c reading) check(t *testing.T) {
	a, warnings, err := format.Read(strings.NewReader(c.text), "", options{})
	if err != nil {
		t.Fatal(err)
	}
	if got := describe(a); unordered(got) != unordered(c.want) {
		t.Errorf("read as %s\ngot  %s\nwant %s", a.Format, got, c.want)
	}
	if got := fmt.Sprint(warnings); !strings.Contains(got, c.warning) || c.warning == "" && warnings != nil {
		t.Errorf("warnings %s, want %q", got, c.warning)
	}
	for _, f := range format.Formats() {
		checkRoundTrip(t, a, f)
	}
}

// checkRefusals reads texts with no name or option. Each error must hold the given words.
func checkRefusals(t *testing.T, cases map[string]string) {
	t.Helper()
	for text, want := range cases {
		a, _, err := format.Read(strings.NewReader(text), "", options{})
		if e := new(format.Error); err == nil {
			t.Errorf("%q is read as %s: %.200s", text, a.Format, describe(a))
		} else if !errors.As(err, &e) || !strings.Contains(err.Error(), want) {
			t.Errorf("reading %q\ngot  %v\nwant %s", text, err, want)
		}
	}
}

// The automata that most cases spell.
const (
	pqr     = ">p q r*; p [a] q; p [b] p; q [a] q; q [b] r; r [a] q"
	digits  = ">0 1 2*; 0 [0] 1; 0 [1] 0; 1 [0] 1; 1 [1] 2; 2 [0] 1"
	indexed = ">q0 q1 q2*; q0 [0] q1; q0 [1] q0; q1 [0] q1; q1 [1] q2; q2 [0] q1"
	nfaPQR  = ">p q r*; p [a] p; p [a] q; q [] r; q [b] r"
	mealy   = ">A* B*; A [0→0] A; A [1→0] B; B [0→1] A; B [1→0] B"
)

var tables = []reading{
	{"csv", "state,a,b\n->p,q,p\nq,q,r\n*r,q,\n", pqr, ""},
	{"no corner", ",a,b\n→p,q,p\nq,q,r\n*r,q,-", pqr, ""},
	{"no corner cell", "a,b\n>p,q,p\nq,q,r\nr*,q,∅", pqr, ""},
	{"any corner", "M1,a,b\n-> p,q,p\nq,q,r\n* r,q,Ø", pqr, ""},
	{"slash in the corner", "Q\\Σ;a;b\n=>p;q;p\nq;q;r\n*r;q;—", pqr, ""},
	{"all quoted", `"state","a","b"` + "\n" + `"->p", "q" ,"p"` + "\n" + `"q","q","r"` + "\n" + `"*r","q",""`, pqr, ""},
	{"named separator", "sep=#\nstate#a#b\n->p#q#p\nq#q#r\n*r#q#", pqr, ""},
	{"colons", "state:a:b\n->p:q:p\nq:q:r\n*r:q:-", pqr, ""},
	{"guarded from a spreadsheet", "state,a,b\n'->p,q,p\nq,q,r\n*r,q,'-", pqr, ""},
	{"margins and titles", ",,,\n,\"Homework 2, task 1\",,\n,,,\n,δ,a,b\n,->p,q,p\n,,,\n,q,q,r\n,*r,q,\n", pqr, ""},
	{"title as wide as the table", "Sheet 3, task 2, DFA\nX,a,b\n->p,q,p\nq,q,r\n*r,q,", pqr, ""},
	{"marks in a column", ",,a,b\n->,p,q,p\n,q,q,r\n*,r,q,", pqr, ""},
	{"marks in two columns", ",,state,a,b\n→,,p,q,p\n,,q,q,r\n,F,r,q,", pqr, ""},
	{"marks at the end", "state,a,b\np,q,p,start\nq,q,r\nr,q,,accept", pqr, ""},
	{"marks as words", "state,a,b\np (start),q,p\nq,q,r\nr (final),q,", pqr, ""},
	{"marks in cells too", "state,a,b\n->p,q,->p\nq,q,*r\n*r,q,", pqr, ""},
	{"exit arrow", "\ta\tb\n→ p\tq\tp\nq\tq\tr\n← r\tq\t", pqr, ""},
	{"yes and no", "State,Start?,Accepting?,a,b\np,TRUE,FALSE,q,p\nq,FALSE,FALSE,q,r\nr,FALSE,TRUE,q,", pqr, ""},
	{"ticks first", "initial,final,state,a,b\nx,,p,q,p\n,,q,q,r\n,✓,r,q,", pqr, ""},
	{"type column", "state,a,b,type\np,q,p,initial\nq,q,r,non-final\nr,q,,accepting", pqr, ""},
	{"remarks", "state,meaning,a,b\n->p,nothing yet,q,p\nq,saw a,q,r\n*r,saw ab,q,", pqr, ""},
	{"unknown column", "state,a,b,why\n->p,q,p,none yet\nq,q,r,half\n*r,q,,done", pqr, `column 4, "why", is ignored`},
	{"index column", ",state,a,b\n0,->p,q,p\n1,q,q,r\n2,*r,q,", pqr, "column 1"},
	{"two rows of headings", "Present state,Next state,,Accepting\n,a,b,\n->p,q,p,no\nq,q,r,no\nr,q,,yes", pqr, ""},
	{"long headings", "State,Input a,Input b\n->p,q,p\nq,q,r\n*r,q,", pqr, "Options.Labels"},
	{"delta headings", "Q | δ(q,a) | δ(q,b)\n->p | q | p\nq | q | r\n*r | q | -", pqr, "Options.Labels"},
	{"keys below", "state,a,b\np,q,p\nq,q,r\nr,q,\n\nStart state: p\nFinal states: {r}", pqr, ""},
	{"keywords below", "state,a,b\np,q,p\nq,q,r\nr,q,\n,,\nstart,p,\nfinal,r,", pqr, ""},
	{"keywords above", "start;p\naccept;r\nstate;a;b\np;q;p\nq;q;r\nr;q;", pqr, ""},
	{"legend", "state,a,b\n->p,q,p\nq,q,r\n*r,q,\n* marks a final state", pqr, "line 5: this line is ignored"},
	{"no start", "state,a,b\np,q,p\nq,q,r\n*r,q,", pqr, `the first, "p", is the start (see Options.Start)`},
	{"start not first", "state,a,b\n*r,q,\nq,q,r\n->p,q,p", pqr, ""},
	{"states last", "accepting,b,a,state\nno,p,q,->p\nno,r,q,q\nyes,,q,r", pqr, ""},
	{"bold in CSV", "**state**,a,b\n**->p**,q,p\nq,q,r\n*r,q,", pqr, ""},
	{"a heading on two lines", "\"Present\nstate\",a,b\n->p,q,p\nq,q,r\n*r,q,", pqr, ""},
	{"a key in one cell", "state,a,b\n->p,q,p\nq,q,r\nr,q,\n\"Final states: r, r\",,", pqr, ""},
	{"a corner that is a state", "S,a,b\n->S,F,S\n*F,F,", ">S F*; F [a] F; S [a] F; S [b] S", ""},
	{"aligned in two rows", "Present state   Next state\n                a    b\n-> p            q    p\n   q            q    r\n * r            q    -", pqr, ""},
	{"arrows after", "state,a,b\np ->,q,p\nq,q,r\nr *,q,-1", pqr, "with a mark"},
	{"arrows in and out", "state,a,b\n→p,q,p\nq,q,r\nr→,q,", pqr, "with a mark"},
	{"a slash between states", "state,a,b\n->*p,p/p,p", ">p*; p [a→p] p; p [b] p", "only some targets"},
	{"a column F", "state,a,b,F\n->p,q,p,no\nq,q,r,no\nr,q,,yes", pqr, ""},
	{"numbers over letters", "0 1\n>A B A\n*B B -", ">A B*; A [0] B; A [1] A; B [0] B", ""},
	{"a column for the trap", "state,a,b\n->*p,p,trap", ">p* trap; p [a] p; p [b] trap", "has no row"},
	{"states after x and y", "y;x;δ\n-;q;→p\np;-;*q", ">p q*; p [x] q; q [y] p", ""},
	{"transposed", "δ,->p,q,*r\na,q,q,q\nb,p,r,", pqr, ""},
	{"plus and minus", "  a b\n-p q p\nq q r\n+r q -", pqr, `row "-p" is read as "p"`},
	{"parentheses", "state,a,b\n->p,q,p\nq,q,r\n(r),q,", pqr, ""},
	{"markdown in prose", "# Notes\n\nWords that end in *ab*, more or less.\n\n| | a | b |\n|:-:|:-:|:-:|\n| **→p** | q | p |\n| q | q | r |\n| \\*r | q | |\n\nThat is all, folks.", pqr, ""},
	{"markdown without borders", "State | a | b\n--- | --- | ---\n&rarr; `p` | `q` | `p`\n`q` | `q` | `r`\n`*r` | `q` | &empty;", pqr, ""},
	{"markdown with maths", "| $\\delta$ | $a$ | $b$ |\n|---|---|---|\n| $\\to p$ | $q$ | $p$ |\n| $q$ | $\\{q\\}$ | $r$ |\n| $r^*$ | $q$ | $\\emptyset$ |", pqr, ""},
	{"latex", "\\begin{tabular}{r|cc}\n & a & b \\\\ \\hline\n$\\rightarrow p$ & q & p \\\\\nq & q & r \\\\\n$*r$ & q & -- \\\\\n\\end{tabular}", pqr, ""},
	{"ascii box", "+-----+---+---+\n|     | a | b |\n+=====+===+===+\n| ->p | q | p |\n| q   | q | r |\n| *r  | q |   |\n+-----+---+---+", pqr, ""},
	{"unicode box", "┌────┬───┬───┐\n│ δ  │ a │ b │\n├────┼───┼───┤\n│ →p │ q │ p │\n│  q │ q │ r │\n│ *r │ q │ - │\n└────┴───┴───┘", pqr, ""},
	{"one bar", "     | a  b\n-----+-----\n-> p | q  p\n   q | q  r\n * r | q  -", pqr, ""},
	{"two bars", "     || a | b\n-> p || q | p\n   q || q | r\n * r || q | -", pqr, ""},
	{"single spaces", "a b\n->p q p\nq q r\n*r q -", pqr, ""},
	{"aligned with a title", "Table 2: the DFA for exercise 4\n\nstate   a   b\n-> p    q   p\n   q    q   r\n   r F  q   -\n", pqr, ""},
	{"aligned with blanks", "       b   a\n-> p   p   q\n   q   r   q\n * r       q", pqr, ""},
	{"aligned long headings", "Present state   on a   on b\n-> p            q      p\n   q            q      r\n * r            q", pqr, "Options.Labels"},
	{"ragged tabs", "state\t\ta\tb\n->p\tq\tp\nq\t\tq\tr\n*r\t\tq\t-", pqr, ""},
	{"subscripts", "|   | 0 | 1 |\n|---|---|---|\n| →q<sub>0</sub> | q1 | q0 |\n| q1 | q1 | q2 |\n| *q2 | q1 | - |", indexed, ""},
	{"numbers", "state,0,1\n->0,1,0\n1,1,2\n*2,1,", digits, ""},
	{"numbers aligned", "     0  1\n-> 0  1  0\n   1  1  2\n   2F 1  -", digits, ""},
	{"numbers with flags", "state\t0\t1\tfinal\n0\t1\t0\t0\n1\t1\t2\t0\n2\t1\t\t1", digits, "Options.Start"},
	{"sets", "state,a,b,ε\n->p,\"{p, q}\",{},∅\nq,∅,{r},{r}\n*r,,,", nfaPQR, ""},
	{"sets without quotes", "state,a,b,λ\n->p,{p,q},,\nq,,r,r\n*r", nfaPQR, "Options.Epsilon"},
	{"lists", "state;a;b;eps\n->p;p,q;-;-\nq;-;r;r\n*r;-;-;-", nfaPQR, "Options.Epsilon"},
	{"lists with spaces", "state,a,b,ε\n->p,p q,,\nq,,r,r\n*r,,,", nfaPQR, ""},
	{"aligned sets", "      a       b    ε\n->p   {p, q}  ∅    ∅\n  q   ∅       {r}  {r}\n *r   ∅       ∅    ∅", nfaPQR, ""},
	{"subsets", "state,a\n->{p},\"{q, p}\"\n*{p,q},∅\n∅,∅", ">{p} {p,q}* ∅; {p,q} [a] ∅; {p} [a] {p,q}; ∅ [a] ∅", ""},
	{"subsets beside names", "NFA states|DFA state|a\n{0,1}|->A|B\n{2}|*B|A", ">A B*; A [a] B; B [a] A", "column 1"},
	{"pairs of states", "state;a\n->(p,q);(q,p)\n*(q,p);(p,q)", ">(p,q) (q,p)*; (p,q) [a] (q,p); (q,p) [a] (p,q)", ""},
	{"both marks", "state,a\n*->p,q\n->*q,p", ">p* >q*; p [a] q; q [a] p", ""},
	{"states named like keys", "state,a,b\nstart,end,start\n*end,,F\nF,start,", ">start end* F; F [a] start; end [b] F; start [a] end; start [b] start", "Options.Start"},
	{"symbols named like keys", "state,start,accept\n->idle,busy,\n*busy,,idle", ">idle busy*; busy [accept] idle; idle [start] busy", ""},
	{"a name that ends in F", "state,a\n->A,AF\nAF,B\n*B,A", ">A AF B*; A [a] AF; AF [a] B; B [a] A", ""},
	{"names with spaces", "state   go\n-> at home   at work\n* at work   at home", ">at home at work*; at home [go] at work; at work [go] at home", ""},
	{"punctuation", "state,+,-,(,),\",\"\n->*p,p,p,p,p,p", ">p*; p [(] p; p [)] p; p [+] p; p [,] p; p [-] p", ""},
	{"classes", "state,[0-2],\"x,y\"\n->*p,p,p", ">p*; p [0] p; p [1] p; p [2] p; p [x] p; p [y] p", "Options.Labels"},
	{"a state with no row", "state,a,b\n->*p,p,dead\nq,p,q", ">p* q dead; p [a] p; p [b] dead; q [a] p; q [b] q", `"dead" has no row`},
	{"e for epsilon", "state,a,e\n->p,p,q\n*q,q,", ">p q*; p [a] p; p [e] q; q [a] q", "Options.Epsilon"},
	{"greek", "state,α,ε\n->*p,p,p", ">p*; p [] p; p [α] p", "Options.Labels"},
	{"moore", "state,a,output\n->0,1,0\n1,0,1", ">0=0 1*; 0 [a] 1; 1 [a] 0", ""},
	{"moore in the names", "state,a\n->A/x,B\nB/y,A", ">A=x B=y; A [a] B; B [a] A", ""},
	{"mealy", "state,0,1\n->A,A/0,B/0\nB,A/1,B/0", strings.Replace(mealy, "[0→0]", "[0]", 1), ""},
	{"mealy with commas", "PS   x=0   x=1\n->A  A, 0  B, 0\nB    A, 1  B, 0", strings.Replace(mealy, "[0→0]", "[0]", 1), "Options.Labels"},
}

const (
	pqrEnds    = "start: p\nfinal: r\n"
	pqrTriples = "p,a,q\np,b,p\nq,a,q\nq,b,r\nr,a,q\n"
)

// spelled returns the transitions of pqr, each in a form such as "%s -%s-> %s".
func spelled(form string) (text string) {
	for line := range strings.FieldsSeq(pqrTriples) {
		text += fmt.Sprintf(form, line[:1], line[2:3], line[4:])
	}
	return text
}

var lists = []reading{
	{"headings", "from,symbol,to\n" + pqrTriples + "start,p\nfinal,r", pqr, ""},
	{"headings in another order", "Source;Target;Label\n" + spelled("%[1]s;%[3]s;%[2]s\n") + "initial;p;\naccepting;r;", pqr, ""},
	{"source last", "to,symbol,from\n" + spelled("%[3]s,%[2]s,%[1]s\n") + ",p,start\nr,r,final", pqr, ""},
	{"keywords with spaces", "DFA\nstates q0 q1 q2\nalphabet 0 1\ninitial q0\nfinal q2\ntransitions\nq0 0 q1\nq0 1 q0\nq1 0 q1\nq1 1 q2\nq2 0 q1", indexed, ""},
	{"values below their keys", "Alphabet:\na, b\nStart:\np\nAccept:\nr\n" + pqrTriples, pqr, ""},
	{"indices", pqrEnds + spelled("T[%s, %s] = %s\n"), pqr, ""},
	{"a state named like the alphabet", "start,p\nfinal,letters\np,a,letters\nletters,a,letters", ">p letters*; letters [a] letters; p [a] letters", ""},
	{"a first line that is left at once", "final: r\n->p z w\nq a q\nq b r\nr a q", ">p w q r*; p [z] w; q [a] q; q [b] r; r [a] q", `"w" is named only here`},
	{"a first line that is reached last", pqrEnds + "z c y\np a z\np b r", ">p r* z y; p [a] z; p [b] r; z [c] y", `"y" is named only here`},
	{"an empty section", "#states\np\n#accepting\n#initial\np\n#transitions\np a p", ">p; p [a] p", "no final state"},
	{"a set on two lines", "Q = {p, q,\n r}\n" + pqrEnds + pqrTriples, pqr, ""},
	{"one long symbol", "alphabet: go\nstart: p\nfinal: p\np ε p\np go p", ">p*; p [] p; p [go] p", ""},
	{"one symbol like epsilon", "alphabet: eps\nstart: p\nfinal: p\np eps p", ">p*; p [eps] p", ""},
	{"aligned headings", pqrEnds + "Current state   Input   Next state\n" + spelled("%s  %s  %s\n"), pqr, ""},
	{"markdown", "- **Start:** p\n- **Accepting:** r\n\n| State | Input | Next |\n|---|---|---|\n" + spelled("| %s | %s | %s |\n"), pqr, ""},
	{"marks", "from,on,to\n->p,a,q\np,b,p\nq,a,q\nq,b,*r\nr,a,q", pqr, ""},
	{"marks without headings", "->p a q\np b p\nq a q\nq b r\n*r a q", pqr, ""},
	{"flags", "from,on,to,is_start,is_final\np,a,q,1,0\np,b,p,1,0\nq,a,q,0,0\nq,b,r,0,0\nr,a,q,0,1", pqr, "about the source"},
	{"no headings", pqrTriples + "start,p\naccept,r", pqr, ""},
	{"symbol last", "start p\nfinal r\n" + spelled("%[1]s %[3]s %[2]s\n"), pqr, ""},
	{"states then kinds", "p,start\nr,final\n" + pqrTriples, pqr, ""},
	{"title of three words", "My first DFA\n" + pqrEnds + spelled("%s %s %s\n"), pqr, "taken for a title"},
	{"comments", "# a DFA\n// by me\nstart: p  # here\nfinal: r\n" + spelled("%s %s %s # step\n"), pqr, ""},
	{"keywords", "states,p,q,r\nalphabet,a,b\nstart,p\nfinal,r\n" + pqrTriples, pqr, ""},
	{"keys", "States: p q r\nInput alphabet: a b\nInitial state: p\nAccepting states: r\nTransition function:\n" + spelled("  %s, %s -> %s\n"), pqr, ""},
	{"textbook", "M = (Q, Σ, δ, q0, F)\nQ = {p, q, r}\nΣ = {a, b}\nq0 = p\nF = {r}\nδ: Q × Σ → Q\n" + spelled("δ(%s, %s) = %s\n"), pqr, ""},
	{"textbook on few lines", "M = (Q, Σ, δ, p, F) where\nQ = {p,q,r}, Σ = {a,b}, F = {r}\n" + spelled("δ(%s,%s)=%s, "), pqr, ""},
	{"in place", "A = ({p,q,r}, {a,b}, δ, p, {r})\n" + spelled("d(%s,%s) = %s;\n"), pqr, ""},
	{"relation", "K = {p,q,r}\ns = p\nF = {r}\nΔ = {" + spelled("(%s,%s,%s), ") + "}", pqr, ""},
	{"relation on lines", "Q = {p,q,r}\nstart = p\nF = {r}\ndelta = {\n" + spelled("  ((%s, %s), %s),\n") + "}", pqr, ""},
	{"python", "states = ['p', 'q', 'r']\nstart_state = 'p'\nfinal_states = {'r'}\ntransitions = {\n" + spelled("  ('%s', '%s'): '%s',\n") + "}", pqr, ""},
	{"tuple with a table", "Q = {p,q,r}\nΣ = {a,b}\nThe start state is p\nF = {r}\nδ:\n    a  b\np   q  p\nq   q  r\nr   q  -", pqr, ""},
	{"sections", "#states\np\nq\nr\n#initial\np\n#accepting\nr\n#alphabet\na\nb\n#transitions\n" + spelled("%s:%s>%s\n"), pqr, ""},
	{"ini", "[States]\np, q, r\n[Start]\np\n[Final]\nr\n[Transitions]\n" + spelled("%s(%s) => (%s)\n"), pqr, ""},
	{"sections with ends", "Sigma:\n0\n1\nEnd\nStates:\nq0,S\nq1\nq2,F\nEnd\nTransitions:\nq0,0,q1\nq0,1,q0\nq1,0,q1\nq1,1,q2\nq2,0,q1\nEnd", indexed, ""},
	{"yaml", "states:\n  - p\n  - q\n  - r\ninitial: p\nfinal: [r]\ntransitions:\n  p:\n    a: q\n    b: p\n  q: {a: q, b: r}\n  r:\n    a: q", pqr, ""},
	{"yaml triples", pqrEnds + "transitions:\n" + spelled("- [%s, %s, %s]\n"), pqr, ""},
	{"by source", pqrEnds + "p: a->q, b->p\nq: a -> q; b -> r\nr: a → q", pqr, ""},
	{"letters and a count", "states: 3\nalphabet: ab\n" + pqrEnds + pqrTriples, pqr, ""},
	{"arrows", pqrEnds + spelled("%s --%s--> %s\n"), pqr, ""},
	{"short arrows", pqrEnds + spelled("%s-%s->%s\n"), pqr, ""},
	{"labels after", pqrEnds + spelled("%[1]s -> %[3]s : %[2]s\n"), pqr, ""},
	{"labels after on", pqrEnds + spelled("%[1]s -> %[3]s on %[2]s\n"), pqr, ""},
	{"labels in brackets", pqrEnds + spelled("%[1]s -> %[3]s [%[2]s]\n"), pqr, ""},
	{"spaces and an arrow", pqrEnds + spelled("%s %s -> %s\n"), pqr, ""},
	{"equals", pqrEnds + spelled("%s,%s=%s\n"), pqr, ""},
	{"pairs", pqrEnds + spelled("(%s,%s)->%s\n"), pqr, ""},
	{"tight arrows", pqrEnds + spelled("%s,%s->%s\n"), pqr, ""},
	{"numbers", "start: 0\nfinal: 2\n0 0 1\n0 1 0\n1 0 1\n1 1 2\n2 0 1", digits, "look alike"},
	{"numbers and an alphabet", "alphabet: 0 1\nstart: 0\nfinal: 2\n0 1 0\n0 0 1\n1 1 0\n1 2 1\n2 1 0", digits, ""},
	{"sets", pqrEnds + "δ(p,a) = {p,q}\nδ(p,b) = ∅\nδ(q,b) = {r}\nδ(q,ε) = {r}", nfaPQR, ""},
	{"more targets", pqrEnds + "p,a,p,q\nq,b,r\nq,,r", nfaPQR, ""},
	{"more targets after an arrow", pqrEnds + "p, a -> p, q\nq, b -> r\nq, ε -> r", nfaPQR, ""},
	{"epsilon in the alphabet", "alphabet: a, b, ε\n" + pqrEnds + "p a p\np a q\nq b r\nq ε r", nfaPQR, "Options.Epsilon"},
	{"epsilon not in the alphabet", "alphabet: a, b\n" + pqrEnds + "p a p\np a q\nq b r\nq lambda r", nfaPQR, ""},
	{"epsilon by a key", "alphabet: a, b\nepsilon: $\n" + pqrEnds + "p a p\np a q\nq b r\nq $ r", nfaPQR, ""},
	{"eps among words", "alphabet: eps, png\nstart: p\nfinal: p\np eps p", ">p*; p [eps] p", ""},
	{"a run in the alphabet", "alphabet: x-z\nstart: p\nfinal: p\np Σ p", ">p*; p [x] p; p [y] p; p [z] p", ""},
	{"several symbols", "start: p\nfinal: q\np -a,b-> q\nq -> q : x, y", ">p q*; p [a] q; p [b] q; q [x] q; q [y] q", ""},
	{"punctuation", "start: p\nfinal: p\np,+,p\np,-,p\np,(,p\np,\",\",p\np = p\np # p", ">p*; p [#] p; p [(] p; p [+] p; p [,] p; p [-] p; p [=] p", ""},
	{"states named like keys", "from,symbol,to\nstart,a,final\nfinal,b,x\nx,a,x\nstart,start\nfinal,final", ">start final* x; final [b] x; start [a] final; x [a] x", ""},
	{"two finals are no transition", "p,a,q\np,b,r\nstart,p\nfinal,q,r", ">p q* r*; p [a] q; p [b] r", ""},
	{"no finals", "start: p\nfinal:\ntransitions:\np,a,p", ">p; p [a] p", "no final state"},
	{"no transitions", "states: p\nstart: p\nfinal: p", ">p*", ""},
	{"mealy", "start: A\nA 0/x A\nA 1/y B", ">A* B*; A [0→x] A; A [1→y] B", ""},
	{"mealy with headings", "state,input,next,output\n->A,0,A,x\nA,1,B,y", ">A* B*; A [0→x] A; A [1→y] B", ""},
}

func TestTables(t *testing.T) {
	for _, c := range tables {
		t.Run(c.name, c.check)
	}
}

func TestMarks(t *testing.T) {
	for marks, want := range map[string]string{
		"-> --> –> => > → ⟶ ⇒ ➔ ➜ ➝ ➡ ↦ ▶ ► ▷ (start)": ">p >q",
		"* ∗ ⋆ ★ <- ← (final) [accept]":                ">p q*",
		"<-> ↔ ⇄ ⇆ ± *-> (initial,final)":              ">p >q*",
	} {
		for mark := range strings.FieldsSeq(marks) {
			if got := describe(read(t, "state;a\n->p;\n"+mark+"q;", options{})); got != want {
				t.Errorf("with the mark %s got %s, want %s", mark, got, want)
			}
		}
	}
}

func TestLists(t *testing.T) {
	for _, c := range lists {
		t.Run(c.name, c.check)
	}
}

func TestTypedErrors(t *testing.T) {
	checkRefusals(t, map[string]string{
		"state,a,b\n->p,q,p\nq,q,p,q\n":                             `line 3: cell "q" is under no heading`,
		"state,a,b\n->p,q,p\n*q,q,p\nq,p,p\n":                       `line 4: there is a second row for "q"`,
		"state,a,a\n->p,q,p\n*q,q,p\n":                              `line 1: there is a second column for "a"`,
		"state,a,b\n->p,q,p\n,q,p\n*q,q,q":                          "line 3: this row names no state",
		"|δ|a|\n|-|-|\n|->p|p|\n\nand\n\n|δ|a|\n|-|-|\n|->q|q|":     "a file holds one table",
		"state      a      b\n->p  q  p\nq p\n*r p q":               "line 3: this row has too few cells",
		"->p,q,p\nq,q,r\n*r,q,p":                                    "a table needs a first line",
		"state,a,b\np,q,p\nq,q,p\nfinal: z":                         `line 4: "z" is named as a start or final state`,
		"alphabet: a\nstate,a,b\n->p,p,p":                           `symbol "b" is not in the alphabet`,
		"alphabet: a,b\n" + pqrEnds + pqrTriples + "q,e,r":          `line 9: symbol "e" is not in the alphabet: list it, or name it as epsilon (see Options.Epsilon)`,
		"states: p,q\n" + pqrEnds + "p,a,q\nq,b,r":                  `line 5: state "r" is not in the list of states`,
		"states: p,q\n" + pqrEnds + "p,a,q\nr,b,q":                  `line 5: state "r" is not in the list of states`,
		pqrEnds + "p,a,q\nq,b\nq,b,r":                               `line 4: found "q,b" where a transition`,
		pqrEnds + "p -> q\nq -> r":                                  "where a transition",
		pqrEnds + "p,a,q,0\nq,b,r,1":                                "more cells than source, symbol and target",
		pqrTriples:                                                  "no start state marked",
		"from,read,pop,push,to\n->p,a,Z,AZ,p":                       `column "pop" belongs to more than a finite automaton`,
		"from,symbol,to\n->p,a,q\nq\n":                              `line 3: found "q"`,
		"p,q,r\na,b\np\nr\n" + pqrTriples:                           "",
		"{a,b}\n{p,q,r}\np\n{r}\n" + spelled("(%s,%s)->%s\n"):       "",
		"-- a.txt --\ngo 1.16\n-- b.txt --\npackage b\n-- c.txt --": `line 2: found "go 1.16"`,
		"It is free software, and\nyou may share it, or\nnot, as you like, and\nor, if so, not": "cannot tell the format",
		"X,a,b\nq0,a,q1\nq1,b,q2\nq2,a,q0":                        "no start state",
		"X,a,a\n->p,q,p\n*q,q,p":                                  "",
		"name,age,town\nAda,36,London\nAlan,41,Wilmslow\nx y,1,z": "cannot tell the format",
	})
}
