package dfamin_test

import (
	"errors"
	"fmt"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/dfamin/dfamin"
	"github.com/dfamin/dfamin/dfatest"
)

// The model is a product of one DFA for each tag, with a bit for each in its tags.
func TestMinimizeSetsAgainstProducts(t *testing.T) {
	t.Parallel()
	rapid.Check(t, func(t *rapid.T) {
		m := drawNFA(t, 8)
		tags := slices.DeleteFunc(slices.Compact(slices.Sorted(slices.Values(m.tags))), func(t dfamin.Tag) bool { return t == dfamin.Reject })
		want := new(dfamin.DFA)
		for i, tag := range tags {
			only := modelNFA{m.starts, slices.Clone(m.tags), m.moves}
			for q := range only.tags {
				if only.tags[q] = dfamin.Reject; m.tags[q] == tag {
					only.tags[q] = 1 << i
				}
			}
			var err error
			want, err = dfamin.Product(background, want, plainly(t, only.build()), func(x, y dfamin.Tag) dfamin.Tag { return x | y }, 0)
			same(t, nil, err)
		}

		d, sets, err := m.build().MinimizeSets(background, want.NumStates())
		same(t, nil, err)
		b, wantSets, number := byRanges(want), [][]dfamin.Tag{{}}, map[dfamin.Tag]dfamin.Tag{0: 0}
		for _, q := range states(want) {
			bits := want.Tag(q)
			if _, seen := number[bits]; !seen {
				number[bits] = dfamin.Tag(len(wantSets))
				wantSets = append(wantSets, slices.DeleteFunc(slices.Clone(tags), func(t dfamin.Tag) bool { return bits>>slices.Index(tags, t)&1 == 0 }))
			}
			b.SetTag(q, number[bits])
		}
		same(t, build(t, b), d)
		same(t, wantSets, sets)
		if most := want.NumStates() - 1; most > 0 {
			_, _, err := m.build().MinimizeSets(background, most)
			same(t, true, errors.Is(err, dfamin.ErrLimit), err)
			same(t, fmt.Sprintf("dfamin: limit exceeded: the minimal DFA needs more than %d states; raise the maxStates of MinimizeSets", most), err.Error())
		}
	})
}

func TestMinimizeSetsOfAReversedDFA(t *testing.T) {
	words := wordsUpTo(4, 0, 1, 2)
	rapid.Check(t, func(t *rapid.T) {
		n := dfatest.Tagged().Draw(t, "d").Reverse()
		d, sets, err := n.MinimizeSets(background, 0)
		same(t, nil, err)
		lowest := plainly(t, n)
		for _, word := range words {
			want := slices.DeleteFunc([]dfamin.Tag{tagAfter(lowest, 0, word)}, func(t dfamin.Tag) bool { return t == dfamin.Reject })
			same(t, want, sets[tagAfter(d, 0, word)], word)
		}
	})
	d, sets, err := new(dfamin.NFA).MinimizeSets(background, 0)
	same(t, new(dfamin.DFA), d, err)
	same(t, [][]dfamin.Tag{{}}, sets)
}

// The plain construction fails here, as it does for Minimize.
func TestMinimizeSetsWhereSubsetsExplode(t *testing.T) {
	var b dfamin.Builder
	end := window(&b, 0, 40)
	b.AddRange(end, 0, 1, end)
	b.SetTag(end, 5)
	b.SetTag(0, 7)
	n, _ := b.NFA()
	d, sets, err := n.MinimizeSets(background, 0)
	same(t, nil, err)
	same(t, 41, d.NumStates())
	same(t, [][]dfamin.Tag{{}, {7}, {5, 7}}, sets)
}
