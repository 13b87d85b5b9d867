package regex

import (
	"context"

	"github.com/dfamin/dfamin"
)

// The NFA is built from the top down, much as in Ilie and Yu, "Follow automata" (2003).
// A tree is laid between two given states, and adds no arc into the first or out of the
// second. So the branches of a choice can share both, the parts of a sequence can share the
// state between them, and only repeats need epsilon transitions.

// A graph is the NFA of one pattern, with its sets and assertions as labels.
type graph struct {
	states dfamin.State
	arcs   []arc
	todo   []task
}

const graphStart, graphEnd dfamin.State = 0, 1

type arc struct {
	from, to dfamin.State
	label    label
}

// A task is a tree that is still to be laid.
type task struct {
	tree     *tree
	from, to dfamin.State
}

// reset makes g the graph of t.
func (g *graph) reset(ctx context.Context, t *tree) error {
	g.states, g.arcs = graphEnd+1, g.arcs[:0]
	g.lay(t, graphStart, graphEnd)
	for len(g.todo) > 0 && ctx.Err() == nil {
		next := g.todo[len(g.todo)-1]
		g.todo = g.todo[:len(g.todo)-1]
		switch t := next.tree; t.op {
		case choice:
			for _, sub := range t.subs {
				g.lay(sub, next.from, next.to)
			}
		case sequence:
			g.sequence(t.subs, next.from, next.to)
		case repeat:
			g.repeat(t.subs[0], t.count, next.from, next.to)
		}
	}
	return ctx.Err()
}

// lay puts t between two states, now or later, and returns the second.
func (g *graph) lay(t *tree, from, to dfamin.State) dfamin.State {
	if t.op == leaf {
		g.arcs = append(g.arcs, arc{from, to, t.label})
	} else {
		g.todo = append(g.todo, task{t, from, to})
	}
	return to
}

// skip adds an epsilon transition, and returns its target.
func (g *graph) skip(from, to dfamin.State) dfamin.State {
	g.arcs = append(g.arcs, arc{from, to, epsilon})
	return to
}

func (g *graph) fresh() dfamin.State {
	g.states++
	return g.states - 1
}

func (g *graph) sequence(subs []*tree, at, to dfamin.State) {
	plain := false // whether at was made here, and nothing leaves it yet
	for _, t := range subs[:len(subs)-1] {
		if t.op != repeat || t.count != (count{0, unbounded}) {
			at, plain = g.lay(t, at, g.fresh()), true
			continue
		}
		// A star is a loop, and the next part can start from the same state.
		if !plain {
			at = g.skip(at, g.fresh())
		}
		at, plain = g.lay(t.subs[0], at, at), false
	}
	g.lay(subs[len(subs)-1], at, to)
}

func (g *graph) repeat(sub *tree, c count, at, to dfamin.State) {
	// Lay all copies but the last.
	for i := range max(c.min, c.max) - 1 {
		if i >= c.min {
			g.skip(at, to)
		}
		at = g.lay(sub, at, g.fresh())
	}
	switch {
	case c.max != unbounded:
		if c.min < c.max {
			g.skip(at, to)
		}
		g.lay(sub, at, to)
	case c.min == 0:
		loop := g.skip(at, g.fresh())
		g.skip(g.lay(sub, loop, loop), to)
	case sub.op == leaf: // x+ is xx*
		loop := g.lay(sub, at, g.fresh())
		g.skip(g.lay(sub, loop, loop), to)
	default: // a second copy would double the size at each level of nesting
		again := g.skip(at, g.fresh())
		end := g.lay(sub, again, g.fresh())
		g.skip(end, again)
		g.skip(end, to)
	}
}

// A translator gathers the patterns' graphs into one NFA over classes of runes.
type translator struct {
	ctx     context.Context
	classes *runeClasses
	lim     limits

	b      dfamin.Builder
	states dfamin.State // those of the earlier patterns
	moves  int64
}

func translate(ctx context.Context, trees []*tree, classes *runeClasses, lim limits) (*dfamin.NFA, error) {
	tr := &translator{ctx: ctx, classes: classes, lim: lim}
	starts := make([]dfamin.State, len(trees))
	var g graph
	for i, t := range trees {
		starts[i] = tr.states + graphStart
		err := g.reset(ctx, t)
		if err == nil && t.asserts == 0 {
			err = tr.add(&g, dfamin.Tag(i+1))
		} else if err == nil {
			err = tr.addChecking(&g, dfamin.Tag(i+1), t.asserts)
		}
		if err != nil {
			return nil, err
		}
	}
	tr.b.SetStart(starts...)
	return tr.b.NFA()
}

// add adds a graph that has no assertions.
func (tr *translator) add(g *graph, tag dfamin.Tag) error {
	base := tr.states
	tr.states += g.states
	tr.b.SetTag(base+graphEnd, tag)
	for _, a := range g.arcs {
		if err := tr.spend(a); err != nil {
			return err
		}
		if a.label == epsilon {
			tr.b.AddEpsilon(base+a.from, base+a.to)
			continue
		}
		for _, class := range tr.classes.of[a.label] {
			tr.b.AddTransition(base+a.from, class, base+a.to)
		}
	}
	return nil
}

// spend accounts for the transitions of an arc.
func (tr *translator) spend(a arc) error {
	before := tr.moves
	if tr.moves++; a.label >= 0 {
		tr.moves += int64(max(0, len(tr.classes.of[a.label])-1))
	}
	switch {
	case tr.moves > tr.lim.moves:
		return tr.lim.exceeded("the NFA", dfamin.ResourceMemory)
	case tr.moves>>12 != before>>12: // now and then
		return tr.ctx.Err()
	}
	return nil
}
