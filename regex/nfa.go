package regex

import (
	"slices"

	"github.com/dfamin/dfamin"
	"github.com/dfamin/dfamin/internal/work"
)

// The NFA is built from the top down, much as in Ilie and Yu, "Follow automata" (2003).
// A tree is laid between two given states, and adds no arc into the first or out of the
// second. So the branches of a choice can share both, the parts of a sequence can share the
// state between them, and only repeats need epsilon transitions.

// A graph is the NFA of one pattern, with its sets and assertions as labels.
type graph struct {
	j      *work.Job
	states dfamin.State
	arcs   []arc
	todo   []task
	before map[link]dfamin.State // in a pattern whose parts are shared: where each was laid from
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
func (g *graph) reset(t *tree) {
	g.states, g.arcs = graphEnd+1, slices.Grow(g.arcs[:0], 4+int(min(2*t.size, work.Grain)))
	if t.shared {
		g.before = map[link]dfamin.State{}
	}
	g.lay(t, graphStart, graphEnd)
	for len(g.todo) > 0 {
		g.j.Spend(8)
		next := g.todo[len(g.todo)-1]
		g.todo = g.todo[:len(g.todo)-1]
		switch t := next.tree; {
		case t.op == choice && t.shared:
			g.shareBeginnings(t.subs, next.from, next.to)
		case t.op == sequence && t.shared:
			g.shareEndings(t.subs, next.from, next.to)
		case t.op == choice:
			for _, sub := range t.subs {
				g.lay(sub, next.from, next.to)
			}
		case t.op == sequence:
			g.sequence(t.subs, next.from, next.to)
		case t.op == repeat:
			g.repeat(t.subs[0], t.count, next.from, next.to)
		}
	}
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
		g.j.Spend(8)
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

// stepsPerTransition is what a Builder takes to make its automaton.
const stepsPerTransition = 8

// A translator gathers the patterns' graphs into one NFA over classes of runes.
type translator struct {
	j       *work.Job
	classes *runeClasses
	lim     limits

	b      dfamin.Builder
	states dfamin.State // those of the earlier patterns
	moves  int64
}

func translate(j *work.Job, trees []*tree, classes *runeClasses, lim limits, untagged bool) (*dfamin.NFA, error) {
	tr := &translator{j: j, classes: classes, lim: lim}
	starts := make([]dfamin.State, len(trees))
	g := graph{j: j}
	for i, t := range trees {
		tag := dfamin.Tag(i + 1)
		if untagged {
			tag = dfamin.Accept
		}
		starts[i] = tr.states + graphStart
		if g.reset(t); t.asserts == 0 {
			tr.add(&g, tag)
		} else {
			tr.addChecking(&g, tag, t.asserts)
		}
	}
	tr.b.SetStart(starts...)
	return work.Await(j, stepsPerTransition*tr.moves, tr.b.NFA)
}

// add adds a graph that has no assertions.
func (tr *translator) add(g *graph, tag dfamin.Tag) {
	base := tr.states
	tr.states += g.states
	tr.b.SetTag(base+graphEnd, tag)
	for _, a := range g.arcs {
		if tr.spend(a); a.label == epsilon {
			tr.b.AddEpsilon(base+a.from, base+a.to)
			continue
		}
		for _, class := range tr.classes.of[a.label] {
			tr.b.AddTransition(base+a.from, class, base+a.to)
		}
	}
}

// spend accounts for the transitions of an arc.
func (tr *translator) spend(a arc) {
	moves := 1
	if a.label >= 0 {
		moves = max(1, len(tr.classes.of[a.label]))
	}
	tr.j.Spend(moves)
	if tr.moves += int64(moves); tr.moves > tr.lim.moves {
		work.Abort(tr.lim.exceeded("the NFA", dfamin.ResourceMemory))
	}
}
