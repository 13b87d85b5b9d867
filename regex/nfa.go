package regex

import (
	"github.com/dfamin/dfamin"
	"github.com/dfamin/dfamin/internal/work"
)

// A translator gathers the patterns' graphs into one NFA over classes of runes.
type translator struct {
	j       *work.Job
	classes *runeClasses
	lim     limits

	b           dfamin.Builder
	states      dfamin.State // those of the earlier patterns
	transitions int64
}

// translate returns the NFA of the patterns' trees.
func translate(j *work.Job, trees []*tree, classes *runeClasses, lim limits, tagging tagging) (*dfamin.NFA, error) {
	tr := &translator{j: j, classes: classes, lim: lim}
	starts := make([]dfamin.State, len(trees))
	g := graph{j: j}
	for i, t := range trees {
		tag := dfamin.Tag(i + 1)
		if tagging == tagAny {
			tag = dfamin.Accept
		}
		starts[i] = tr.states + graphStart
		g.reset(t)
		if t.asserts == 0 {
			tr.add(&g, tag)
		} else {
			tr.addWithAssertions(&g, tag, t.asserts)
		}
	}
	tr.b.SetStart(starts...)
	return work.Await(j, stepsPerTransition*tr.transitions, tr.b.NFA)
}

// add adds a graph that has no assertions.
func (tr *translator) add(g *graph, tag dfamin.Tag) {
	base := tr.states
	tr.states += g.states
	tr.b.SetTag(base+graphEnd, tag)
	for _, a := range g.arcs {
		tr.spend(a)
		if a.label == epsilon {
			tr.b.AddEpsilon(base+a.from, base+a.to)
			continue
		}
		for _, class := range tr.classes.of[a.label] {
			tr.b.AddTransition(base+a.from, class, base+a.to)
		}
	}
}

// spend accounts for the transitions of an arc. One with none still takes a step.
func (tr *translator) spend(a arc) {
	n := 1
	if a.label.readsRune() {
		n = max(1, len(tr.classes.of[a.label]))
	}
	tr.j.Spend(n)
	tr.transitions += int64(n)
	if tr.transitions > tr.lim.nfaTransitions {
		work.Abort(tr.lim.exceeded("the NFA", dfamin.ResourceMemory))
	}
}
