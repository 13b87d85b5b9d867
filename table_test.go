package dfamin_test

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/dfamin/dfamin"
	"github.com/dfamin/dfamin/dfatest"
	"github.com/dfamin/dfamin/internal/work"
)

// modelClasses refines n nodes by what describe says of them, until that splits nothing.
func modelClasses(n int, describe func(q int, class []int) string) (class, first []int) {
	class, first = make([]int, n), []int{}
	for count := -1; count != len(first); {
		finer, number := make([]int, n), map[string]int{}
		count, first = len(first), []int{}
		for q := range n {
			text := describe(q, class)
			if _, seen := number[text]; !seen {
				number[text], first = len(first), append(first, q)
			}
			finer[q] = number[text]
		}
		class = finer
	}
	return class, first
}

func TestShrinkTableAgainstModel(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		n, width := rapid.IntRange(0, 40).Draw(t, "rows"), rapid.IntRange(1, 12).Draw(t, "width")
		// Rows are drawn from a few models, so that some are equivalent.
		entry := rapid.OneOf(rapid.Int8Range(-1, 0), rapid.Int8Range(-1, int8(n)), rapid.Int8())
		models := rapid.SliceOfN(rapid.SliceOfN(entry, width, width), 1, 8).Draw(t, "models")
		next := slices.Concat(rapid.SliceOfN(rapid.SampledFrom(models), n, n).Draw(t, "table")...)
		if trap := rapid.IntRange(-n, n).Draw(t, "trap"); trap >= 0 && trap < n { // most entries lead to an error row
			for i := range next {
				if i/width == trap || next[i] <= 0 || i%3 == 0 {
					next[i] = int8(trap)
				}
			}
		}
		keys := rapid.SliceOfN(rapid.SampledFrom([]string{"", "", "", "", "", "a", "b", "c", "d", "e"}), n, n).Draw(t, "keys")
		renamed := func(q int, class []int) []int8 {
			row := slices.Clone(next[q*width:][:width])
			for i, to := range row {
				if to >= 0 && int(to) < n {
					row[i] = int8(class[to])
				}
			}
			return row
		}
		wantClass, wantFirst := modelClasses(n, func(q int, class []int) string { return fmt.Sprint(keys[q], renamed(q, class)) })
		want, before := []int8{}, slices.Clone(next)
		for _, q := range wantFirst {
			want = append(want, renamed(q, wantClass)...)
		}
		shrunk, class, first, err := dfamin.ShrinkTable(next, width, func(q int) string { return keys[q] })
		same(t, wantClass, class, err)
		same(t, wantFirst, first)
		same(t, want, shrunk)
		for i := 0; i < 4 && n > 0; i++ {
			filler := rapid.OneOf(rapid.SampledFrom(next), rapid.Int8()).Draw(t, "filler")
			ctx := work.WithTuning(background, []work.Tuning{work.Usual, miniature}[i/2])
			shrunk, class, first := dfamin.ShrinkWithFiller(ctx, next, width, func(q int) string { return keys[q] }, filler, i%2 == 0)
			same(t, [][]int{wantClass, wantFirst}, [][]int{class, first}, i)
			same(t, want, shrunk, i)
		}
		same(t, before, next)
	})
}

// An entry is no row's number if it is one only in its low 32 bits.
func TestShrinkTableKeepsWideEntries(t *testing.T) {
	next := []uint64{1 << 32, 1, 1 << 32, 1<<64 - 1}
	shrunk, class, _, err := dfamin.ShrinkTable(next, 1, func(int) bool { return true })
	same(t, []int{0, 1, 0, 2}, class, err)
	same(t, []uint64{1 << 32, 1, 1<<64 - 1}, shrunk)
}

func TestPartitionAgainstModel(t *testing.T) {
	type edge struct {
		from, to int
		on       string
	}
	rapid.Check(t, func(t *rapid.T) {
		d := dfatest.Any().Draw(t, "d")
		var edges []edge
		for _, q := range states(d) {
			for on, to := range d.Transitions(q) {
				edges = append(edges, edge{int(q), int(to), fmt.Sprint(on)})
			}
		}
		edges = rapid.Permutation(append(edges, edges[:len(edges)/4]...)).Draw(t, "order")
		key := func(q int) dfamin.Tag { return d.Tag(dfamin.State(q)) }
		wantClass, wantFirst := modelClasses(d.NumStates(), func(q int, class []int) string {
			text := fmt.Sprint(key(q))
			for on, to := range d.Transitions(dfamin.State(q)) {
				text += fmt.Sprint(" ", on, ":", class[to])
			}
			return text
		})
		class, first, err := dfamin.Partition(d.NumStates(), key, func(add func(int, string, int)) {
			for _, e := range edges {
				add(e.from, e.on, e.to)
			}
		})
		same(t, wantClass, class, err)
		same(t, wantFirst, first)
	})
}

func TestShrinkErrors(t *testing.T) {
	key := func(int) bool { return false }
	_, _, _, err := dfamin.ShrinkTable(make([]int, 7), 3, key)
	mentions(t, err, "ragged", "row 2", "1 of 3")
	_, _, _, err = dfamin.ShrinkTable([]int{}, 0, key)
	mentions(t, err, "width is 0")

	partition := func(n int, edges ...[2]int) error {
		_, _, err := dfamin.Partition(n, key, func(add func(int, string, int)) {
			for _, e := range edges {
				add(e[0], "plus", e[1])
			}
		})
		return err
	}
	same(t, nil, partition(0))
	mentions(t, partition(-1), "n is -1")
	mentions(t, partition(3, [2]int{1, 3}), "from 1 to 3 on plus", "3 nodes")
	mentions(t, partition(3, [2]int{-1, 2}), "from -1 to 2")
	mentions(t, partition(3, [2]int{1, 2}, [2]int{1, 0}), "node 1", "both 0 and 2", "plus")
}

func TestEmptyTableOfAnyWidth(t *testing.T) {
	for _, width := range []int{1, 1 << 30, math.MaxInt} {
		shrunk, class, first, err := dfamin.ShrinkTable([]int{}, width, func(int) int { return 0 })
		same(t, [][]int{{}, {}, {}}, [][]int{shrunk, class, first}, err)
	}
}
