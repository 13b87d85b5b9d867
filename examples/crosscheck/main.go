// Crosscheck holds a home-made minimizer against the library's, and finds the
// commonest bug of its kind. Its test runs the whole conformance suite.
package main

import (
	"context"
	"encoding/binary"
	"fmt"

	"github.com/dfamin/dfamin"
	"github.com/dfamin/dfamin/dfatest"
)

// refine is Moore's algorithm. It forgets that states may be unreachable or dead.
func refine(d *dfamin.DFA) (*dfamin.DFA, error) {
	class := make([]dfamin.State, d.NumStates())
	for count := 0; ; {
		finer, numbers := make([]dfamin.State, len(class)), map[string]dfamin.State{}
		for q := range dfamin.State(len(class)) {
			row := binary.AppendVarint(nil, int64(d.Tag(q)))
			for on, to := range d.Transitions(q) {
				row = binary.AppendVarint(binary.AppendVarint(row, int64(on)), int64(class[to]))
			}
			key := string(row)
			if _, seen := numbers[key]; !seen {
				numbers[key] = dfamin.State(len(numbers))
			}
			finer[q] = numbers[key]
		}
		if len(numbers) == count {
			break
		}
		class, count = finer, len(numbers)
	}

	var b dfamin.Builder
	b.SetStart(class[d.Start()])
	for q := range dfamin.State(len(class)) {
		b.SetTag(class[q], d.Tag(q))
		for on, to := range d.Transitions(q) {
			b.AddTransition(class[q], on, class[to])
		}
	}
	return b.DFA()
}

var (
	first  = dfatest.Func("first try", refine)
	second = dfatest.Func("second try", func(d *dfamin.DFA) (*dfamin.DFA, error) { return refine(d.Trim()) })
)

func main() {
	for d := range dfatest.All(dfatest.Family{States: 2, Symbols: 1, Partial: true}) {
		report := dfatest.CrossCheck(context.Background(), d, dfamin.Hopcroft{}, first, second)
		if report.Err() != nil {
			fmt.Printf("%v\n\n%v\n", d, report)
			return
		}
	}
}
