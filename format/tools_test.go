package format_test

import (
	"encoding/xml"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/dfamin/dfamin"
	"github.com/dfamin/dfamin/format"
	"github.com/dfamin/dfamin/regex"
)

// A workshop is a folder in which to run other people's programs.
type workshop struct {
	t   testing.TB
	dir string
}

func newWorkshop(t testing.TB, programs ...string) workshop {
	for _, program := range programs {
		if _, err := exec.LookPath(program); err != nil {
			skip(t, program+" is not installed")
		}
	}
	return workshop{t, t.TempDir()}
}

func (w workshop) put(name, text string) string {
	path := filepath.Join(w.dir, name)
	if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
		w.t.Fatal(err)
	}
	return path
}

// run returns a program's output. The program must succeed without a complaint.
func (w workshop) run(program string, args ...string) string {
	w.t.Helper()
	var complaints strings.Builder
	cmd := exec.Command(program, args...)
	cmd.Dir, cmd.Stderr = w.dir, &complaints
	out, err := cmd.Output()
	if err != nil || complaints.Len() > 0 {
		w.t.Fatalf("%s %q: %v\n%s", program, args, err, &complaints)
	}
	return string(out)
}

// samples are deterministic automata that AT&T text holds, none of them minimal.
func samples(t *testing.T) map[string]*format.Automaton {
	files := fixtures()
	return map[string]*format.Automaton{
		"acceptor":   read(t, files["ab.json"], options{}),
		"late start": read(t, files["ab.att"], options{Start: "2"}),
		"mealy":      read(t, files["turnstile.dot"], options{}),
		"words":      read(t, files["five.words"], options{}),
		"odd labels": read(t, "0 1 # #\n0 2 \" \\\n1 3 é <\n2 4 é <\n3\n4", options{}),
	}
}

func TestOpenFstReadsATT(t *testing.T) {
	w := newWorkshop(t, "fstcompile", "fstencode", "fstequivalent", "fstprint")
	for name, a := range samples(t) {
		table, seen := "<eps> 0\n", map[string]bool{}
		for _, l := range a.Symbols {
			for _, symbol := range []string{l.In, l.Out} {
				if !seen[symbol] {
					seen[symbol] = true
					table += fmt.Sprintln(symbol, len(seen))
				}
			}
		}
		w.put("symbols", table)
		symbols := []string{"--isymbols=symbols", "--osymbols=symbols"}
		for i, x := range []*format.Automaton{a, minimal(t, a)} {
			w.run("fstcompile", append(symbols, w.put("in.att", write(t, x, format.ATT)), "in.fst")...)
			w.run("fstencode", "--encode_labels", fmt.Sprint("--encode_reuse=", i > 0), "in.fst", "codes", fmt.Sprint(i, ".fst"))
		}
		w.run("fstequivalent", "0.fst", "1.fst")
		checkEquivalent(t, a, read(t, w.run("fstprint", append(symbols, "in.fst")...), options{}))
		if name == "words" {
			w.run("fstcompile", "--acceptor", symbols[0], w.put("in.att", write(t, a, format.ATTAcceptor)), "in.fst")
			checkEquivalent(t, a, read(t, w.run("fstprint", "--acceptor", symbols[0], "in.fst"), options{}))
		}
	}
}

func TestFomaReadsATT(t *testing.T) {
	w := newWorkshop(t, "foma")
	all := samples(t)
	all["epsilon"] = read(t, "5 6 <eps> x\n6 7 a <eps>\n7", options{})
	all["epsilon"] = read(t, write(t, all["epsilon"], format.JSON), options{}) // forget the spelling
	all["space"] = read(t, "0\t1\t \n1", options{})
	all["the letter ε"] = read(t, "0 1 μ μ\n1 2 ε ε +0\n2", options{})
	for _, a := range all {
		w.put("in.att", write(t, minimal(t, a), format.ATT))
		w.run("foma", "-q", "-e", "read att in.att", "-e", "minimize net", "-e", "write att out.att", "-s")
		back, _, err := format.ReadFile(filepath.Join(w.dir, "out.att"), options{})
		if err != nil {
			t.Fatal(err)
		}
		checkEquivalent(t, a, back)
		os.Remove(filepath.Join(w.dir, "out.att"))
	}
}

// TestGraphvizKeepsMeaning reads back what dot prints after laying a graph out.
func TestGraphvizKeepsMeaning(t *testing.T) {
	w := newWorkshop(t, "dot")
	all := samples(t)
	all["moore"] = read(t, fixtures()["parity.dot"], options{})
	all["tags"] = format.FromDFA(must(regex.Compile(t.Context(), "if", "[a-z]+", `"[^"]*"`)), format.ByteName)
	all["long name"] = awkwardly(strings.Repeat("member,", 5000), false)
	all["long name"].Symbols[0] = format.Label{In: "a", Out: "a"}
	for _, a := range all {
		checkEquivalent(t, a, read(t, w.run("dot", "-Tdot", w.put("in.dot", write(t, a, format.DOT))), options{}))
	}
}

// TestGraphvizShowsNames checks that a picture has each name as text: as it is, or quoted.
func TestGraphvizShowsNames(t *testing.T) {
	w := newWorkshop(t, "dot")
	names := slices.DeleteFunc(slices.Clone(awkward), func(name string) bool { return len(name) > 10 })
	a := &format.Automaton{Names: names, Tags: make([]dfamin.Tag, len(names)), Starts: []dfamin.State{0}}
	var picture struct {
		Texts []string `xml:"g>g>text"`
	}
	if err := xml.Unmarshal([]byte(w.run("dot", "-Tsvg", w.put("in.dot", write(t, a, format.DOT)))), &picture); err != nil {
		t.Fatal(err)
	}
	for _, name := range names {
		if !slices.Contains(picture.Texts, name) && !slices.Contains(picture.Texts, strconv.Quote(name)) {
			t.Errorf("%q is not among %q", name, picture.Texts)
		}
	}
}

// BenchmarkLoadATT times the way from a file of a million transitions to a DFA, in turn with
// fstcompile on the same file. The metric x-fstcompile is how many times as fast we are.
func BenchmarkLoadATT(b *testing.B) {
	const states, symbols = 100_000, 10
	for _, c := range []struct{ name, line, flag string }{
		{"acceptor", "%d\t%d\t%d\n", "--acceptor"},
		{"pairs", "%d\t%d\t%[3]d\t%[3]d\n", "--acceptor=false"},
	} {
		b.Run(c.name, func(b *testing.B) {
			w := newWorkshop(b, "fstcompile")
			random := rand.New(rand.NewPCG(1, 2))
			var text strings.Builder
			for q := range states {
				for on := range symbols {
					fmt.Fprintf(&text, c.line, q, random.IntN(states), 1+on)
				}
				if q%2 == 0 {
					fmt.Fprintln(&text, q)
				}
			}
			path := w.put("in.att", text.String())
			b.SetBytes(int64(text.Len()))
			var theirs time.Duration
			for b.Loop() {
				a, _, err := format.ReadFile(path, options{})
				if err != nil {
					b.Fatal(err)
				}
				if got := must(a.DFA()).NumTransitions(); got != states*symbols {
					b.Fatalf("read %d transitions, want %d", got, states*symbols)
				}
				b.StopTimer()
				began := time.Now()
				w.run("fstcompile", c.flag, path, os.DevNull)
				theirs += time.Since(began)
				b.StartTimer()
			}
			b.ReportMetric(theirs.Seconds()/b.Elapsed().Seconds(), "x-fstcompile")
		})
	}
}
