package dfamin_test

import (
	"errors"
	"flag"
	"fmt"
	"testing"

	"github.com/dfamin/dfamin"
	"github.com/dfamin/dfamin/dfatest"
)

var five = flag.Bool("five", false, "also run every DFA of five states, which takes minutes")

// exhaust runs every minimizer on every DFA of a family, and returns how many DFAs
// there are and how many of them are minimal.
func exhaust(t *testing.T, f dfatest.Family) (total, minimal int) {
	acyclic := 0
	for d := range dfatest.All(f) {
		want := dfamin.Minimize(d)
		if err := dfatest.Verify(d, want); err != nil {
			t.Fatalf("%v\n%v", err, d)
		}
		for _, m := range minimizers {
			if got := run(t, m, d); !got.Equal(want) {
				same(t, want, got, m.Name(), "on\n", d)
			}
		}
		if got, err := (dfamin.Revuz{}).Minimize(background, d); !errors.Is(err, dfamin.ErrCyclic) {
			same(t, want, got, "revuz on\n", d)
			acyclic++
		}
		total++
		if want.Complete(d.Alphabet()).NumStates() == f.States {
			minimal++
		}
	}
	t.Logf("%d DFAs, %d of them finite languages", total, acyclic)
	return total, minimal
}

// The minimal ones are OEIS A129622, from Domaratzki, Kisman and Shallit, "On the
// number of distinct languages accepted by finite automata with n states".
func TestEveryCompleteDFA(t *testing.T) {
	t.Parallel()
	for i, want := range [][]int{{2, 2}, {48, 24}, {1728, 1028}, {83968, 56014}, {5141600, 3705306}} {
		t.Run(fmt.Sprint("states=", i+1), func(t *testing.T) {
			if i+1 >= 4 {
				large(t)
			}
			if i+1 == 5 && !*five {
				t.Skip("pass -five to run it")
			}
			total, minimal := exhaust(t, dfatest.Family{States: i + 1, Symbols: 2})
			same(t, want, []int{total, minimal})
		})
	}
}

// There are 4, 45 and 816 partial transition tables, and 3ⁿ ways to tag each.
func TestEveryPartialTaggedDFA(t *testing.T) {
	t.Parallel()
	for i, want := range []int{4 * 3, 45 * 9, 816 * 27} {
		t.Run(fmt.Sprint("states=", i+1), func(t *testing.T) {
			total, _ := exhaust(t, dfatest.Family{States: i + 1, Symbols: 2, Tags: 3, Partial: true})
			same(t, want, total)
		})
	}
}
