package dfamin_test

import (
	"math"
	"testing"

	"pgregory.net/rapid"

	"github.com/dfamin/dfamin"
	"github.com/dfamin/dfamin/dfatest"
)

func TestZeroDFA(t *testing.T) {
	d := new(dfamin.DFA)
	same(t, []int{1, 0}, size(d))
	same(t, 0, d.Start())
	same(t, dfamin.Reject, d.Tag(0))
	same(t, dfamin.NoState, d.Next(0, 0))
	same(t, nil, d.Alphabet())
	same(t, false, d.Accepts(nil) || d.AcceptsBytes(nil) || d.AcceptsRunes(""))
	same(t, ">0", d.String())
	same(t, d, d.Trim())
	same(t, []dfamin.State{0}, dfamin.Classes(d))
	same(t, true, dfamin.Isomorphic(d, d.Trim()) && dfamin.Equivalent(d, d.Trim()))
	same(t, 1, d.Reverse().NumStates())
	for range d.Transitions(0) {
		t.Error("it has a transition")
	}
}

func TestStateOutOfRangePanics(t *testing.T) {
	d := table(t, [][]int{{1}, {0}}, 0, 1)
	same(t, dfamin.NoState, d.Next(dfamin.NoState, 0))
	same(t, dfamin.Reject, d.Tag(dfamin.NoState))
	for _, q := range []dfamin.State{2, -2, math.MinInt32} {
		for _, call := range []func(){
			func() { d.Tag(q) },
			func() { d.Next(q, 0) },
			func() { d.Transitions(q) },
			func() { dfamin.Distinguish(d, 0, q) },
			func() { dfamin.NewPairTable(d).Word(q, 0) },
		} {
			mentions(t, panicOf(call), "dfamin: state", "out of range")
		}
	}
}

func TestBytesAndRunes(t *testing.T) {
	var b dfamin.Builder
	b.AddTransition(0, 'é', 1)
	b.AddTransition(0, 0xFFFD, 1)
	b.SetTag(1, -4)
	d := build(t, &b)
	same(t, true, d.AcceptsRunes("é") && d.AcceptsRunes("\xff") && d.AcceptsBytes([]byte{0xE9}) && d.Accepts([]dfamin.Symbol{'é'}))
	same(t, false, d.AcceptsBytes([]byte("é")) || d.AcceptsRunes("éé") || d.AcceptsRunes(""))
}

func TestEqualSeesEveryDifference(t *testing.T) {
	restarted, _ := dfamin.FromTable([][]int{{1, -1}, {-1, 0}}, -1, 1, []dfamin.Tag{0, 1})
	all := []*dfamin.DFA{
		nil, new(dfamin.DFA), restarted,
		table(t, [][]int{{1, -1}, {-1, 0}}, 0, 1),
		table(t, [][]int{{1, -1}, {-1, 0}}, 0, 2),
		table(t, [][]int{{1, -1}, {-1, 1}}, 0, 1),
		table(t, [][]int{{1, -1}, {0, -1}}, 0, 1),
		table(t, [][]int{{1, 0}, {-1, -1}}, 0, 1),
	}
	for i, d := range all {
		for k, e := range all {
			same(t, i == k, d.Equal(e), i, k)
		}
	}
}

func TestString(t *testing.T) {
	var b dfamin.Builder
	b.SetStart(1)
	b.AddTransition(1, 'a', 0)
	b.AddTransition(1, 300, 2)
	b.AddTransition(2, 0, 2)
	b.SetFinal(0)
	b.SetTag(2, 42)
	same(t, " 0 accept\n>1         'a'→0 300→2\n 2 tag=42  0→2", build(t, &b).String())
}

// Trim keeps just the states that StateMap can place, under new numbers.
func TestTrim(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		d := dfatest.Any().Draw(t, "d")
		trimmed := d.Trim()
		checkCanonical(t, trimmed)
		same(t, nil, dfatest.Verify(trimmed, dfamin.Minimize(d)))
		image, err := dfamin.StateMap(d, trimmed)
		kept := 0
		for _, q := range image {
			if q != dfamin.NoState {
				kept++
			}
		}
		same(t, kept, trimmed.NumStates(), err)
	})
}

// In a chain that accepts only at its start, and is numbered away from it, each
// sweep for live states finds one. The backward search must take over.
func TestTrimWhenSweepsStall(t *testing.T) {
	const n = 300_000
	var b dfamin.Builder
	b.SetFinal(0)
	for q := range dfamin.State(n) {
		b.AddTransition(q, 0, q+1)
		b.AddTransition(q+1, 1, q)
	}
	b.AddTransition(n, 0, n+1) // dead
	same(t, []int{n + 1, 2 * n}, size(build(t, &b).Trim()))
}
