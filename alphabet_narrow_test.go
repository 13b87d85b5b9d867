package dfamin_test

import (
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/dfamin/dfamin"
	"github.com/dfamin/dfamin/dfatest"
)

// withTwins draws a DFA in which each symbol has copies, some of them flawed.
func withTwins(t *rapid.T) *dfamin.DFA {
	d, stride := dfatest.Any().Draw(t, "d"), rapid.SampledFrom([]dfamin.Symbol{1, 1000003}).Draw(t, "stride")
	var b dfamin.Builder
	b.SetStart(d.Start())
	for _, q := range states(d) {
		b.SetTag(q, d.Tag(q))
	}
	for i, on := range rapid.SliceOfN(rapid.SampledFrom(append(d.Alphabet(), 0)), 0, 20).Draw(t, "columns") {
		flaw := dfamin.State(rapid.IntRange(0, 3*d.NumStates()).Draw(t, "flaw"))
		for _, q := range states(d) {
			if to := d.Next(q, on); to != dfamin.NoState && q != flaw {
				b.AddTransition(q, dfamin.Symbol(i)*stride, to)
			}
		}
	}
	return build(t, &b)
}

func TestSymbolClassesAgainstModel(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		d := withTwins(t)
		want := [][]dfamin.Symbol{}
		for _, on := range d.Alphabet() {
			i := slices.IndexFunc(want, func(class []dfamin.Symbol) bool {
				return !slices.ContainsFunc(states(d), func(q dfamin.State) bool { return d.Next(q, on) != d.Next(q, class[0]) })
			})
			if i < 0 {
				i, want = len(want), append(want, nil)
			}
			want[i] = append(want[i], on)
		}
		same(t, want, d.SymbolClasses())
	})
}

func TestTableIsTheInverseOfFromTable(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		n := rapid.IntRange(1, 8).Draw(t, "states")
		entry := rapid.Map(rapid.IntRange(-1, n-1), func(q int) dfamin.State { return dfamin.State(q) })
		rows := rapid.SliceOfN(rapid.SliceOfN(entry, 3, 3), n, n).Draw(t, "rows")
		d, err := dfamin.FromTable(rows, dfamin.NoState, 0, make([]dfamin.Tag, n))
		same(t, nil, err)
		same(t, rows, d.Table([]dfamin.Symbol{0, 1, 2}))
		for q, row := range d.Table([]dfamin.Symbol{2, 9, 2, -1}) {
			same(t, []dfamin.State{rows[q][2], dfamin.NoState, rows[q][2], dfamin.NoState}, row)
		}
	})
}
