package regex

import (
	"cmp"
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
	one   [1]dfamin.Symbol

	out         nfaWriter
	starts      []dfamin.State
	states      dfamin.State // those of the earlier patterns
	transitions int64
}

// An nfaWriter takes down an NFA over classes of runes.
type nfaWriter interface {
	AddEpsilon(from, to dfamin.State)
	SetTag(q dfamin.State, tag dfamin.Tag)
	addClasses(from dfamin.State, classes []dfamin.Symbol, to dfamin.State)
	nfa(starts []dfamin.State, states dfamin.State) *dfamin.NFA
}

// A classWriter keeps the classes as the symbols. A [speller] replaces them.
type classWriter struct {
	dfamin.Builder
	j           *work.Job
	transitions int64
}

func (w *classWriter) addClasses(from dfamin.State, classes []dfamin.Symbol, to dfamin.State) {
	w.transitions += int64(len(classes))
	for _, class := range classes {
		w.AddTransition(from, class, to)
	}
}

func (w *classWriter) nfa(starts []dfamin.State, states dfamin.State) *dfamin.NFA {
	w.SetStart(starts...)
	n, err := work.Await(w.j, stepsPerTransition*(w.transitions+int64(states)), w.NFA)
	if err != nil {
		work.Abort(err)
	}
	return n
}

func (c *compilation) newTranslator(classes *runeClasses) *translator {
	return &translator{j: c.j, classes: classes, lim: c.lim, graph: graph{j: c.j}, out: &classWriter{j: c.j}}
}

// nfa returns the NFA of all that has been added.
func (tr *translator) nfa() *dfamin.NFA { return tr.out.nfa(tr.starts, tr.states) }

// addSymbol adds a transition on one class or marker.
func (tr *translator) addSymbol(from dfamin.State, on dfamin.Symbol, to dfamin.State) {
	tr.one[0] = on
	tr.out.addClasses(from, tr.one[:], to)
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
	var moves []transition
	var classes []dfamin.Symbol
	for q := range dfamin.State(d.NumStates()) {
		if d.Tag(q) != dfamin.Reject {
			tr.out.SetTag(base+q, tag)
		}
		moves = moves[:0]
		for on, to := range d.Transitions(q) {
			tr.count(1)
			if _, found := slices.BinarySearch(erased, on); found {
				tr.out.AddEpsilon(base+q, base+to)
			} else {
				moves = append(moves, transition{on, to})
			}
		}
		slices.SortStableFunc(moves, func(a, b transition) int { return cmp.Compare(a.to, b.to) })
		for i, move := range moves {
			classes = append(classes, move.class)
			if i+1 == len(moves) || moves[i+1].to != move.to {
				tr.out.addClasses(base+q, classes, base+move.to)
				classes = classes[:0]
			}
		}
	}
}

// add adds a graph that has no assertions.
func (tr *translator) add(g *graph, tag dfamin.Tag) {
	base := tr.states
	tr.states += g.states
	tr.out.SetTag(base+graphEnd, tag)
	for _, a := range g.arcs {
		tr.spend(a)
		if a.label == epsilon {
			tr.out.AddEpsilon(base+a.from, base+a.to)
			continue
		}
		if m, ok := a.label.marker(); ok {
			tr.addSymbol(base+a.from, tr.classes.symbolOf(m), base+a.to)
			continue
		}
		tr.out.addClasses(base+a.from, tr.classes.of[a.label], base+a.to)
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
