package dfatest_test

import (
	"context"
	"fmt"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"

	"github.com/dfamin/dfamin"
	"github.com/dfamin/dfamin/dfatest"
)

func ExampleVerify() {
	trie := dfamin.FromWords(slices.Values([]string{"a", "b"}))
	fmt.Println(dfatest.Verify(trie, dfamin.Minimize(trie)))
	fmt.Println(dfatest.Verify(trie, trie))
	fmt.Println(dfatest.Verify(trie, dfamin.FromWords(slices.Values([]string{"a"}))))
	// Output:
	// <nil>
	// not minimal: states 1 and 2 of the output are equivalent and should have been merged
	// not equivalent: the word [98] has tag 1 in the input and tag 0 in the output
}

func ExampleCrossCheck() {
	lazy := dfatest.Func("lazy", func(d *dfamin.DFA) (*dfamin.DFA, error) { return d.Trim(), nil })
	trie := dfamin.FromWords(slices.Values([]string{"a", "b"}))
	report := dfatest.CrossCheck(context.Background(), trie, dfamin.Hopcroft{}, lazy, dfamin.TableFilling{MaxStates: 2})
	for _, r := range report {
		fmt.Println(r.Name, r.Verdict)
	}
	fmt.Println(report.Err())
	// Output:
	// hopcroft agrees
	// lazy disagrees
	// table-filling not run
	// lazy: not minimal: states 1 and 2 of the output are equivalent and should have been merged
}

// TestMinimizer needs a running test, so this example only compiles. The folder
// examples/crosscheck has one that runs.
func ExampleTestMinimizer() {
	var t *testing.T // the argument of your test function

	mine := dfatest.Func("mine", func(d *dfamin.DFA) (*dfamin.DFA, error) {
		return dfamin.Minimize(d), nil // your minimizer here
	})
	dfatest.TestMinimizer(t, mine, dfatest.OnlyComplete, dfatest.OnlyUntagged)
}

// In a test, draw from a generator inside rapid.Check. The other generators are used
// in the same way.
func ExampleAny() {
	_ = func(t *testing.T) {
		rapid.Check(t, func(t *rapid.T) {
			d := dfatest.Any().Draw(t, "d")
			if err := dfatest.Verify(d, dfamin.Minimize(d)); err != nil {
				t.Fatal(err)
			}
		})
	}

	// Outside one, ask it for an example.
	d := dfatest.Any().Example(1)
	fmt.Println(dfatest.Verify(d, dfamin.Minimize(d)))
	// Output: <nil>
}

func ExampleAll() {
	total, minimal := 0, 0
	for d := range dfatest.All(dfatest.Family{States: 3, Symbols: 2}) {
		total++
		if dfatest.Verify(d, d) == nil {
			minimal++
		}
	}
	fmt.Println(minimal, "of", total)
	// Output: 1028 of 1728
}

func ExampleIsomorphism() {
	a, _ := dfamin.FromTable([][]int{{1}, {0}}, -1, 0, []dfamin.Tag{0, 1})
	b, _ := dfamin.FromTable([][]int{{1}, {0}}, -1, 1, []dfamin.Tag{1, 0})
	fmt.Println(cmp.Equal(a, b), cmp.Equal(a, b, dfatest.Isomorphism()))
	// Output: false true
}
