package workload

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/dfamin/dfamin"
)

func build(t *testing.T, s Spec, name string) *dfamin.DFA {
	t.Helper()
	a, err := s.Make(name)
	if errors.Is(err, os.ErrNotExist) && os.Getenv("DFAMIN_NO_SKIP") == "" {
		t.Skip(err)
	} else if err != nil {
		t.Fatal(err)
	}
	return a.DFA()
}

// Figures from different versions compare only while these stay the same.
func TestCoreShapesAreFixed(t *testing.T) {
	for name, want := range map[string]string{
		"words": "56d4b63d634766d6", "search": "22139f33b7730b16", "random2": "e98910f11fff6ddc",
		"random26": "ce2be1f5ea0153a1", "redundant": "4c7e18d6dc6c110b", "sparse": "ca39ab8fad60dbb1",
		"window": "301927f0db831ba8", "counters": "20c55922935f13b9", "fibonacci": "5dae67314006cb7b",
	} {
		t.Run(name, func(t *testing.T) {
			d, h := build(t, Scaled(0.01), name), sha256.New()
			for q := range dfamin.State(d.NumStates()) {
				for on, to := range d.Transitions(q) {
					fmt.Fprintf(h, "%d\t%d\t%d\n", q, to, on)
				}
				if d.Tag(q) == dfamin.Accept {
					fmt.Fprintf(h, "%d\n", q)
				}
			}
			if got := fmt.Sprintf("%x", h.Sum(nil)[:8]); got != want {
				t.Errorf("hash %s, want %s", got, want)
			}
		})
	}
}

func TestVariantsKeepTheLanguage(t *testing.T) {
	for _, sh := range slices.Concat(coreShapes, appliedShapes, heldOutShapes, []shape{ruleSet("nntp")}) {
		t.Run(sh.name, func(t *testing.T) {
			spec, base := Scaled(0.02), Scaled(0.02)
			base.Scale *= sh.sinkScale
			d, full := build(t, base, sh.name), build(t, spec, sh.name+Sink)
			if n := dfamin.Minimize(d).NumStates(); n < 3 || d.Alphabet()[0] < 1 {
				t.Errorf("%d minimal states, and symbols from %d", n, d.Alphabet()[0])
			}
			states, symbols := d.NumStates()+1, len(d.Alphabet())+1
			if full.NumStates() != states || full.NumTransitions() != states*symbols {
				t.Errorf("with a sink it has %d states and %d transitions, want %d and %d",
					full.NumStates(), full.NumTransitions(), states, states*symbols)
			}
			if word, differ := dfamin.Counterexample(d, full); differ {
				t.Errorf("the sink changes the tag of the word %v", word)
			}
			shuffled := build(t, spec, sh.name+Sink+Shuffled)
			if shuffled.Equal(full) {
				t.Error("shuffling left every state its number")
			}
			if !dfamin.Isomorphic(shuffled, full) {
				t.Error("the shuffled automaton is not isomorphic to the original")
			}
			if !shuffled.Equal(build(t, spec, sh.name+Sink+Shuffled)) {
				t.Error("the same Spec gave another automaton")
			}
		})
	}
}

func TestShapesFollowTheScale(t *testing.T) {
	for _, name := range names(slices.Concat(appliedShapes, heldOutShapes), "") {
		t.Run(name, func(t *testing.T) {
			tiny, small, large := build(t, Scaled(1e-9), name), build(t, Scaled(0.005), name), build(t, Scaled(0.05), name)
			if n := small.NumStates(); tiny.NumStates() > 200 || large.NumStates() < 4*n || large.NumStates() > 20*n {
				t.Errorf("%d, %d and %d states", tiny.NumStates(), n, large.NumStates())
			}
		})
	}
}

func TestErrors(t *testing.T) {
	for _, name := range []string{"", "lexers", "lexer+", "lexer+sunk", "lexer+sink+sink"} {
		if _, err := Standard.Make(name); err == nil || !strings.Contains(err.Error(), "unknown workload") {
			t.Errorf("%q: error %v", name, err)
		}
	}
	t.Setenv("DFAMIN_CORPUS", "")
	for _, spec := range []Spec{{Scale: 1}, {Scale: 1, Corpus: t.TempDir()}} {
		for _, name := range []string{"wordloop", "rules-dos"} {
			if _, err := spec.Make(name); !errors.Is(err, os.ErrNotExist) || spec.Missing(name) == nil {
				t.Errorf("%s without its file: Make says %v, and Missing %v", name, err, spec.Missing(name))
			}
		}
	}
}
