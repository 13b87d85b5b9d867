package regex

import (
	"slices"

	"github.com/dfamin/dfamin"
	"github.com/dfamin/dfamin/internal/work"
)

// The NFA is built from the top down, much as in Ilie and Yu, "Follow automata" (2003).
// A tree is placed between two given states, and adds no arc into the first or out of the
// second. So the branches of a choice can share both, the parts of a sequence can share the
// state between them, and only repeats need epsilon transitions.

// A graph is the NFA of one pattern, with its sets and assertions as labels.
type graph struct {
	j           *work.Job
	states      dfamin.State // how many there are, and so the next to be added
	arcs        []arc
	todo        []task
	endLoop     dfamin.State            // a loop after which no assertion comes, or NoState
	suffixStart map[suffix]dfamin.State // for shareSuffixes
}

const graphStart, graphEnd dfamin.State = 0, 1

type arc struct {
	from, to dfamin.State
	label    label
}

// A task is a tree that is still to be placed.
type task struct {
	tree     *tree
	from, to dfamin.State
}

// reset makes g the graph of root.
func (g *graph) reset(root *tree) {
	const arcsPerPart, spareArcs = 2, 4 // a guess, so that a small graph grows only once
	g.states = graphEnd + 1
	g.arcs = slices.Grow(g.arcs[:0], spareArcs+int(min(arcsPerPart*root.size, work.Grain)))
	g.suffixStart = nil
	g.endLoop = dfamin.NoState
	g.place(root, graphStart, graphEnd)
	for len(g.todo) > 0 {
		g.j.Spend(stepsPerTask)
		next := g.todo[len(g.todo)-1]
		g.todo = g.todo[:len(g.todo)-1]
		t := next.tree
		switch {
		case t.op == sequence && t.shared:
			g.shareSuffixes(t.subs, next.from, next.to)
		case t.op == choice:
			for _, sub := range t.subs {
				g.place(sub, next.from, next.to)
			}
		case t.op == sequence:
			g.placeSequence(t.subs, next.from, next.to)
		case t.op == repeat:
			g.placeRepeat(t, next.from, next.to)
		}
	}
}

func (g *graph) addState() dfamin.State {
	g.states++
	return g.states - 1
}

func (g *graph) addEpsilon(from, to dfamin.State) {
	g.arcs = append(g.arcs, arc{from, to, epsilon})
}

// place puts t between two states, now or later.
func (g *graph) place(t *tree, from, to dfamin.State) {
	if t.op == leaf {
		g.arcs = append(g.arcs, arc{from, to, t.label})
	} else {
		g.todo = append(g.todo, task{t, from, to})
	}
}

// after returns a new state, to which t leads from the given one.
func (g *graph) after(t *tree, from dfamin.State) dfamin.State {
	to := g.addState()
	g.place(t, from, to)
	return to
}

// afterEpsilon returns a new state, to which an epsilon transition leads from the given one.
func (g *graph) afterEpsilon(from dfamin.State) dfamin.State {
	to := g.addState()
	g.addEpsilon(from, to)
	return to
}

func (g *graph) placeSequence(subs []*tree, at, to dfamin.State) {
	canLoop := false // whether at was made here, and nothing leaves it yet
	for _, t := range subs[:len(subs)-1] {
		if !t.isStar() {
			at = g.after(t, at)
			canLoop = true
			continue
		}
		// A star is a loop, and the next part can start from the same state.
		if !canLoop {
			at = g.afterEpsilon(at)
		}
		g.place(t.subs[0], at, at)
		canLoop = false
	}
	g.place(subs[len(subs)-1], at, to)
}

// placeRepeat places the copies of a repeat in a row. An optional copy can be skipped together with all
// later ones, which keeps the closures of x{0,1000} small. But in a long row of optional parts they are
// large anyway. There each copy is skipped by itself, so that the epsilon transitions form one chain,
// which the root package removes in linear time.
func (g *graph) placeRepeat(t *tree, at, to dfamin.State) {
	sub, c := t.subs[0], t.count
	for i := range max(c.min, c.max) - 1 { // all copies but the last
		g.j.Spend(stepsPerTask)
		next := g.after(sub, at)
		if i >= c.min && t.inLongRow {
			g.addEpsilon(at, next)
		} else if i >= c.min {
			g.addEpsilon(at, to)
		}
		at = next
	}
	switch {
	case c.max != unbounded:
		if c.min < c.max {
			g.addEpsilon(at, to)
		}
		g.place(sub, at, to)
	case c.min == 0:
		loop := g.afterEpsilon(at)
		if to == graphEnd && sub.asserts == 0 {
			g.endLoop = loop
		}
		g.place(sub, loop, loop)
		g.addEpsilon(loop, to)
	case sub.op == leaf: // x+ is xx*
		loop := g.after(sub, at)
		g.place(sub, loop, loop)
		g.addEpsilon(loop, to)
	default: // a second copy would double the size at each level of nesting
		again := g.afterEpsilon(at)
		end := g.after(sub, again)
		g.addEpsilon(end, again)
		g.addEpsilon(end, to)
	}
}
