package dfamin_test

import (
	"bytes"
	"fmt"
	"os/exec"
	"strings"
	"testing"

	"github.com/dfamin/dfamin"
	"github.com/dfamin/dfamin/dfatest"
	"github.com/dfamin/dfamin/internal/workload"
)

// openFst minimizes an untagged DFA with OpenFst's command-line tools. Label 0 is
// their epsilon, so d must not use it.
func openFst(t *testing.T, d *dfamin.DFA) *dfamin.DFA {
	t.Helper()
	var text bytes.Buffer
	fmt.Fprintf(&text, "%d Infinity\n", d.Start()) // the first line's state starts; this weight means not final
	for _, q := range states(d) {
		for on, to := range d.Transitions(q) {
			fmt.Fprintln(&text, q, to, on)
		}
		if d.Tag(q) != dfamin.Reject {
			fmt.Fprintln(&text, q)
		}
	}
	data := text.Bytes()
	for _, args := range [][]string{{"fstcompile", "--acceptor"}, {"fstconnect"}, {"fstminimize"}, {"fstprint", "--acceptor"}} {
		if _, err := exec.LookPath(args[0]); err != nil {
			missing(t, "OpenFst's tools are not installed (Debian: libfst-tools): ", err)
		}
		cmd := exec.Command(args[0], args[1:]...)
		cmd.Stdin = bytes.NewReader(data)
		var err error
		if data, err = cmd.Output(); err != nil {
			t.Fatal(args[0], err)
		}
	}
	return build(t, parseATT(t, strings.Split(string(data), "\n")))
}

func TestOpenFstAgreesOnLargeDFAs(t *testing.T) {
	large(t)
	t.Parallel()
	for _, name := range workload.Names {
		for seed, scale := range []float64{0.002, 0.1} {
			if name == "words" {
				scale *= 0.28 // its trie shrinks more slowly than its list
			}
			t.Run(fmt.Sprintf("%s/%.2g", name, scale), func(t *testing.T) {
				d := automaton(t, workload.Spec{Seed: uint64(seed + 2), Scale: scale, Dictionary: workload.Dictionary}, name).DFA()
				want := openFst(t, d)
				all := []dfamin.Minimizer{dfamin.Auto{}, dfamin.Auto{Workers: 1}, dfamin.Valmari{}, dfamin.Hopcroft{}}
				if name != "fibonacci" && name != "counters" || d.NumStates() < 3000 { // else they take quadratic time
					all = append(all, dfamin.Moore{}, dfamin.ParallelMoore{Workers: 3})
				}
				for _, m := range all {
					same(t, true, dfamin.Isomorphic(want, run(t, m, d)), m.Name())
				}
				t.Log(size(d), "to", size(want))
			})
		}
	}
}

func TestOpenFstAgreesOnGeneratedDFAs(t *testing.T) {
	t.Parallel()
	for seed := range 20 {
		for _, d := range []*dfamin.DFA{dfatest.Partial().Example(seed), dfatest.Acyclic().Example(seed), dfatest.Redundant().Example(seed)} {
			var b dfamin.Builder
			b.SetStart(d.Start())
			for _, q := range states(d) {
				b.SetTag(q, d.Tag(q))
				for on, to := range d.Transitions(q) {
					b.AddTransition(q, on+1, to)
				}
			}
			d = build(t, &b)
			want := openFst(t, d)
			for _, m := range dfamin.Algorithms() {
				same(t, true, dfamin.Isomorphic(want, run(t, m, d)), m.Name(), d)
			}
		}
	}
}
