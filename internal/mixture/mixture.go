// Package mixture makes random DFAs of any size that mix what a minimizer's shortcuts look for:
// sinks that accept or reject, equal columns, copies of states, chains, edges to the start, dead
// and unreachable parts, and any start, a sink included.
package mixture

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/dfamin/dfamin"
)

// A Spec picks one DFA.
type Spec struct {
	Seed   uint64
	States int // at least 1

	// Tame keeps the minimal DFA to a few states, so that even its reversal is small.
	Tame bool
	// Acyclic allows no cycle, not even the loops of a sink.
	Acyclic bool
}

// missing is the entry of a transition that does not exist.
const missing = -1

// A table is a DFA in the making. Its first state is the root, from which the core is laid out.
type table struct {
	Spec
	*rand.Rand
	width int
	rows  [][]int
	tags  []dfamin.Tag
	sinks []int
}

// DFA returns the same DFA for the same Spec.
func (s Spec) DFA() *dfamin.DFA {
	t := &table{Spec: s, Rand: rand.New(rand.NewPCG(s.Seed, uint64(s.States)))}
	t.width = oneOf(t, 1, 2, 2, 3, 5, 9)
	sinks := min(oneOf(t, 0, 1, 1, 1, 2, 3), s.States-1)
	dead := (s.States - sinks - 1) / oneOf(t, 3, 50, math.MaxInt, math.MaxInt)
	copies := s.States - sinks - dead
	core := oneOf(t, copies, t.size(copies))
	if s.Tame {
		core = min(core, 1+t.IntN(5))
	}

	t.addCore(core)
	t.addSinks(sinks)
	t.addDead(dead)
	t.redirect(core)
	t.addCopies(core, copies-core)
	if !s.Tame && t.IntN(3) == 0 { // so that some copies almost merge
		t.tags[t.IntN(s.States)] = oneOf(t, dfamin.Reject, dfamin.Accept, 7)
	}
	return t.build()
}

func oneOf[T any](t *table, choices ...T) T { return choices[t.IntN(len(choices))] }

// size returns a number from 1 to most, evenly among the powers of two.
func (t *table) size(most int) int { return int(math.Pow(float64(most+1), t.Float64())) }

func (t *table) add(tag dfamin.Tag, target func(on int) int) {
	row := make([]int, t.width)
	for on := range row {
		row[on] = target(on)
	}
	t.rows = append(t.rows, row)
	t.tags = append(t.tags, tag)
}

// addCore adds n states, laid out at random, as a tree, or as one of several kinds of chain.
func (t *table) addCore(n int) {
	layouts := []func(q, on int) int{
		func(q, on int) int { return t.IntN(n) },
		func(q, on int) int { return q*t.width + on + 1 },
		func(q, on int) int { return q + 1 + t.IntN(3) },
		func(q, on int) int { return (q + 1 + on) % n },
		func(q, on int) int { return []int{q + 1, max(q-1, 0), q}[min(on, 2)] },
		func(q, on int) int { // the way on takes each symbol in turn, and the others start again
			if on == q%t.width {
				return q + 1
			}
			return 0
		},
	}
	layout := oneOf(t, layouts...)
	end := oneOf(t, missing, 0, n-1) // where a chain or a tree leads from its end
	tags := oneOf(t, []dfamin.Tag{dfamin.Accept}, []dfamin.Tag{dfamin.Accept, -2})
	share := oneOf(t, 0, 0.01, 0.5, 0.5, 1) // of the states that accept, beside the last
	for q := range n {
		tag := dfamin.Reject
		if q == n-1 || t.Float64() < share {
			tag = oneOf(t, tags...)
		}
		t.add(tag, func(on int) int {
			to := layout(q, on)
			if to >= n {
				to = end
			}
			if t.Acyclic && to <= q {
				to = missing
			}
			return to
		})
	}
}

func (t *table) addSinks(n int) {
	for range n {
		t.sinks = append(t.sinks, len(t.rows))
		loop := len(t.rows)
		if t.Acyclic {
			loop = missing
		}
		t.add(oneOf(t, dfamin.Reject, dfamin.Reject, dfamin.Accept), func(int) int { return loop })
	}
}

// addDead adds n rejecting states that lead only to each other.
func (t *table) addDead(n int) {
	first := len(t.rows)
	for i := range n {
		t.add(dfamin.Reject, func(int) int {
			to := t.IntN(n)
			if t.Acyclic && to <= i {
				return missing
			}
			return first + to
		})
	}
}

// redirect turns shares of the core's transitions to the root, to the states after the core, to
// nowhere, and to the first sink. It may keep one column as it is, and with that a chain.
func (t *table) redirect(core int) {
	turn := func(share float64, target func() int) {
		kept := oneOf(t, 0, 0, missing)
		for _, row := range t.rows[:core] {
			for on := range row {
				if on != kept && t.Float64() < share {
					row[on] = target()
				}
			}
		}
	}
	if !t.Acyclic {
		turn(oneOf(t, 0, 0, 0.05, 0.5), func() int { return 0 })
	}
	if rest := len(t.rows) - core; rest > 0 {
		turn(oneOf(t, 0, 0.05, 0.3), func() int { return core + t.IntN(rest) })
	}
	turn(oneOf(t, 0, 0, 0, 0.1, 0.6), func() int { return missing })
	if len(t.sinks) == 0 {
		return
	}
	turn(oneOf(t, 0, 0.5, 0.9, 1), func() int { return t.sinks[0] })
	if t.IntN(2) == 0 { // a full table
		for _, row := range t.rows[:core] {
			for on, to := range row {
				if to == missing {
					row[on] = t.sinks[0]
				}
			}
		}
	}
}

// addCopies adds n copies of the core's states. A transition then leads to any copy of its
// target; or else only to the original, so that the copies are unreachable from it.
func (t *table) addCopies(core, n int) {
	first := len(t.rows)
	for i := range n {
		t.add(t.tags[i%core], func(on int) int { return t.rows[i%core][on] })
	}
	if t.IntN(5) == 0 {
		return
	}
	for _, row := range t.rows {
		for on, to := range row {
			if to == missing || to >= core {
				continue
			}
			copies := (n - to + core - 1) / core
			if which := t.IntN(copies + 1); which < copies {
				row[on] = first + which*core + to
			}
		}
	}
}

// build numbers the states, picks the start, and repeats some columns.
func (t *table) build() *dfamin.DFA {
	n := len(t.rows)
	number := t.Perm(n)
	switch t.IntN(3) {
	case 0:
		slices.Sort(number)
	case 1:
		slices.Sort(number)
		slices.Reverse(number)
	}
	start := oneOf(t, 0, 0, 0, t.IntN(n))
	if len(t.sinks) > 0 && t.IntN(4) == 0 {
		start = t.sinks[0]
	}

	const mostEntries = 1 << 20
	columns := t.Perm(t.width)
	for range min(oneOf(t, 0, 0, 0, 3, 14, 40), mostEntries/n) {
		columns = append(columns, t.IntN(t.width))
	}
	stride := oneOf(t, 1, 1, 1, 1_000_003)

	var b dfamin.Builder
	b.SetStart(dfamin.State(number[start]))
	for q, row := range t.rows {
		b.SetTag(dfamin.State(number[q]), t.tags[q])
		for on, column := range columns {
			if to := row[column]; to != missing {
				b.AddTransition(dfamin.State(number[q]), dfamin.Symbol(on*stride), dfamin.State(number[to]))
			}
		}
	}
	d, err := b.DFA()
	if err != nil {
		panic(err) // a table is deterministic
	}
	return d
}
