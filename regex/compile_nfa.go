package regex

import (
	"slices"

	"github.com/dfamin/dfamin"
	"github.com/dfamin/dfamin/internal/work"
)

// A translator gathers the patterns' graphs into one NFA over classes of runes.
type translator struct {
	j       *work.Job
	classes *runeClasses
	lim     limits

	graph graph // of the pattern at hand

	b           dfamin.Builder
	starts      []dfamin.State
	states      dfamin.State // those of the earlier patterns
	transitions int64
}

func (c *compilation) newTranslator(classes *runeClasses) *translator {
	return &translator{j: c.j, classes: classes, lim: c.lim, graph: graph{j: c.j}}
}

// nfa returns the NFA of all that has been added.
func (tr *translator) nfa() *dfamin.NFA {
	tr.b.SetStart(tr.starts...)
	n, err := work.Await(tr.j, stepsPerTransition*tr.transitions, tr.b.NFA)
	if err != nil {
		work.Abort(err)
	}
	return n
}

// addTree adds a pattern, whose matches get a tag.
func (tr *translator) addTree(t *tree, tag dfamin.Tag) {
	tr.starts = append(tr.starts, tr.states+graphStart)
	tr.graph.reset(t)
	if t.asserts == 0 {
		tr.add(&tr.graph, tag)
	} else {
		tr.addWithAssertions(&tr.graph, tag, t.asserts)
	}
}

// addDFA adds a DFA, whose words get a tag. Transitions on the erased symbols, which ascend, read nothing.
func (tr *translator) addDFA(d *dfamin.DFA, tag dfamin.Tag, erased []dfamin.Symbol) {
	base := tr.states
	tr.states += dfamin.State(d.NumStates())
	tr.starts = append(tr.starts, base+d.Start())
	for q := range dfamin.State(d.NumStates()) {
		if d.Tag(q) != dfamin.Reject {
			tr.b.SetTag(base+q, tag)
		}
		for on, to := range d.Transitions(q) {
			tr.count(1)
			if _, found := slices.BinarySearch(erased, on); found {
				tr.b.AddEpsilon(base+q, base+to)
			} else {
				tr.b.AddTransition(base+q, on, base+to)
			}
		}
	}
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
		if m, ok := a.label.marker(); ok {
			tr.b.AddTransition(base+a.from, tr.classes.symbolOf(m), base+a.to)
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
	tr.count(n)
}

// count accounts for some transitions.
func (tr *translator) count(n int) {
	tr.j.Spend(n)
	tr.transitions += int64(n)
	if tr.transitions > tr.lim.nfaTransitions {
		work.Abort(tr.lim.exceeded("the NFA", dfamin.ResourceMemory))
	}
}
