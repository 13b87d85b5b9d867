package regex

import (
	"cmp"
	"errors"
	"maps"
	"slices"
	"unicode"

	"github.com/dfamin/dfamin"
	"github.com/dfamin/dfamin/internal/arrays"
	"github.com/dfamin/dfamin/internal/intervals"
)

// A DFA often gives a far longer pattern than another automaton for its language. That of .*abc
// has an edge back from each state, which its reversal does not have, and nor does the NFA that a
// person would draw.

// mostToVary is the most states for which other machines are tried. Finding them is quadratic.
const mostToVary = 1500

// otherMachines returns the machine of the reversed DFA, and those that both split into.
func (c *compilation) otherMachines(e *expressions, m machine) (others []machine) {
	if len(m.states) > mostToVary {
		return nil
	}
	classes := classify(c.j, slices.Clone(e.sets.Keys.Slice()), unicode.MaxRune, c.lim)
	if len(classes.ranges) > mostToVary {
		return nil
	}
	d := c.dfaOf(m, classes)
	others = append(others, e.split(d, classes, e.inclusions(d, classes)))
	reversed, err := d.Reverse().Determinize(c.ctx, min(4*len(m.states), mostToVary))
	if errors.Is(err, dfamin.ErrLimit) {
		return others
	}
	reversed = c.must(reversed, err)
	for _, within := range []inclusions{nil, e.inclusions(reversed, classes)} {
		m := e.split(reversed, classes, within)
		m.backward = true
		others = append(others, m)
	}
	return others
}

// dfaOf returns a deterministic machine as a DFA over the classes of its sets.
func (c *compilation) dfaOf(m machine, classes *runeClasses) *dfamin.DFA {
	var b dfamin.Builder
	for q, s := range m.states {
		if s.accepts {
			b.SetFinal(dfamin.State(q))
		}
		for _, edge := range s.edges {
			c.j.Spend(len(classes.of[edge.on.set]))
			for _, class := range classes.of[edge.on.set] {
				b.AddTransition(dfamin.State(q), class, edge.to)
			}
		}
	}
	return c.must(b.DFA())
}

// inclusions says at [q][p] whether q accepts all that p does. A nil one knows that only of q itself.
type inclusions [][]bool

func (in inclusions) has(q, p dfamin.State) bool {
	return p == q || p == dfamin.NoState || in != nil && q != dfamin.NoState && in[q][p]
}

// inclusions finds them all for a DFA without dead states, or returns nil if that takes too long.
// It assumes each that the tags allow, and drops those that a symbol contradicts.
func (e *expressions) inclusions(d *dfamin.DFA, classes *runeClasses) inclusions {
	const mostSteps = 1 << 26
	n := dfamin.State(d.NumStates())
	next := d.Table(arrays.Identity[dfamin.Symbol](len(classes.ranges)))
	in := make(inclusions, n)
	for q := range n {
		in[q] = make([]bool, n)
		for p := range n {
			in[q][p] = d.Tag(p) <= d.Tag(q)
		}
	}
	steps := 0
	for changed := true; changed; {
		changed = false
		for q := n - 1; q >= 0; q-- {
			e.j.Poll()
			steps += int(n)
			for p := n - 1; p >= 0; p-- {
				for class := 0; in[q][p] && class < len(next[p]); class++ {
					steps++
					if !in.has(next[q][class], next[p][class]) {
						in[q][p] = false
						changed = true
					}
				}
			}
			if steps > mostSteps {
				return nil
			}
		}
	}
	return in
}

// split undoes a subset construction, as far as inclusions show it.
//
// A state may have a parent: one that accepts less, and has most of the same transitions, as the
// failure link of a string matcher does. To be in a state of the DFA is then to be in that state of
// the machine and in all its ancestors. So the state needs to accept only what its parent does not.
func (e *expressions) split(d *dfamin.DFA, classes *runeClasses, in inclusions) machine {
	parent := make([]dfamin.State, d.NumStates())
	for q := range dfamin.State(len(parent)) {
		parent[q] = parentOf(d, q, in)
		e.j.Poll()
	}
	// lineage returns q and its ancestors, as far as another state does not stand for them.
	lineage := func(q, other dfamin.State) (states []dfamin.State) {
		for ; !in.has(other, q); q = parent[q] {
			states = append(states, q)
		}
		return states
	}
	m := machine{starts: lineage(d.Start(), dfamin.NoState)}
	for q := range dfamin.State(len(parent)) {
		ranges := map[dfamin.State][]dfamin.Range{}
		for class, t := range d.Transitions(q) {
			for _, to := range lineage(t, d.Next(parent[q], class)) {
				ranges[to] = append(ranges[to], classes.ranges[class]...)
			}
		}
		s := machineState{accepts: d.Tag(q) != d.Tag(parent[q])}
		for _, to := range slices.Sorted(maps.Keys(ranges)) {
			s.edges = append(s.edges, edge{e.set(setOf(ranges[to])), to})
		}
		m.states = append(m.states, s)
	}
	return m
}

func parentOf(d *dfamin.DFA, q dfamin.State, in inclusions) dfamin.State {
	parent, most := dfamin.NoState, 0
	for p := range dfamin.State(len(in)) {
		if p == q || !in[q][p] {
			continue
		}
		shared, all := 0, 0
		for class, to := range d.Transitions(q) {
			all++
			if d.Next(p, class) == to {
				shared++
			}
		}
		if 2*shared < all {
			continue
		}
		if shared > most || shared == most && shared > 0 && in[p][parent] {
			parent, most = p, shared
		}
	}
	return parent
}

// setOf returns the set of some ranges, which it sorts.
func setOf(ranges []dfamin.Range) (set runeSet) {
	slices.SortFunc(ranges, func(a, b dfamin.Range) int { return cmp.Compare(a.Lo, b.Lo) })
	for _, r := range ranges {
		set = intervals.Append(set, rune(r.Lo), rune(r.Hi))
	}
	return set
}
