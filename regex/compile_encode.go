package regex

import (
	"github.com/dfamin/dfamin"
	"github.com/dfamin/dfamin/internal/hashing"
	"github.com/dfamin/dfamin/internal/work"
)

// An encoder turns a DFA over classes of runes into one over the bytes of UTF-8. Each state
// keeps its transitions on ASCII, and gets a trie of inner states for its multibyte runes.
//
// Equal subtries are built once, and that keeps a minimal DFA minimal: an inner state
// differs from every old state, since only it reads the bytes from 0x80 to 0xBF.
type encoder struct {
	j       *work.Job
	d       *dfamin.DFA
	classes *runeClasses
	lim     limits

	shapes shapes
	tries  hashing.Slices[trie, int32]
	roots  [][]span // by trie: the transitions on first bytes
	trieOf []int32  // by state of d

	inner   hashing.Slices[[]span, span] // the rows of the states after those of d
	stateOf []dfamin.State               // by node: its state in the trie at hand
	pool    hashing.Pool[span]           // holds the roots
	row     []span                       // the latest result of rowOf

	anyBytes bool // whether addBadBytes has changed the roots and the inner states
}

// encode takes a minimal DFA, and returns one in canonical form. With anyBytes, that reads each byte
// which is not part of a rune as U+FFFD.
func encode(j *work.Job, r result, classes *runeClasses, lim limits, anyBytes bool) (result, error) {
	e := &encoder{j: j, d: r.DFA, classes: classes, lim: lim, trieOf: make([]int32, r.NumStates())}
	if anyBytes {
		e.lim.states = lim.statesOnTheWay()
	}
	e.buildTries()
	if anyBytes {
		e.lim = lim
		e.addBadBytes()
	}
	tags := newRetagger(r.tagSets) // multibyte runes have moved their targets further from the start
	d, err := e.canonical(tags.retag)
	return result{d, tags.sets}, err
}

// A retagger numbers sets of tags anew, in the order in which it is shown them. With no sets, it
// leaves tags as they are.
type retagger struct {
	old, sets [][]dfamin.Tag
	newTag    []dfamin.Tag // Reject until the old tag is met
}

func newRetagger(old [][]dfamin.Tag) *retagger {
	if old == nil {
		return new(retagger)
	}
	return &retagger{old, [][]dfamin.Tag{old[dfamin.Reject]}, make([]dfamin.Tag, len(old))}
}

func (r *retagger) retag(tag dfamin.Tag) dfamin.Tag {
	if r.old == nil || tag == dfamin.Reject {
		return tag
	}
	if r.newTag[tag] == dfamin.Reject {
		r.newTag[tag] = dfamin.Tag(len(r.sets))
		r.sets = append(r.sets, r.old[tag])
	}
	return r.newTag[tag]
}

// buildTries gives each state of e.d its trie.
func (e *encoder) buildTries() {
	const fewClasses = 4 // are quicker to look up than to pick from a row
	var multibyte []transition
	var classes []dfamin.Symbol // that have multibyte runes
	for class := range dfamin.Symbol(len(e.classes.ranges)) {
		if e.classes.hasMultibyte(class) {
			classes = append(classes, class)
		}
	}
	for q := range e.trieOf {
		multibyte = multibyte[:0]
		if len(classes) <= fewClasses {
			for _, class := range classes {
				if to := e.d.Next(dfamin.State(q), class); to != dfamin.NoState {
					multibyte = append(multibyte, transition{class, to})
				}
			}
		} else {
			for class, to := range e.d.Transitions(dfamin.State(q)) {
				e.j.Spend(1)
				if e.classes.hasMultibyte(class) {
					multibyte = append(multibyte, transition{class, to})
				}
			}
		}
		e.j.Spend(stepsPerShapeNode)
		t := e.shapes.trieOf(e.j, multibyte, e.classes)
		id, fresh := e.tries.Intern(e.j, t)
		e.trieOf[q] = int32(id)
		if fresh {
			e.roots = append(e.roots, e.addInnerStates(t))
		}
	}
}

// addInnerStates makes the inner states of a trie, and returns the row of its root.
func (e *encoder) addInnerStates(t trie) []span {
	newNodes := e.shapes.nodes.Keys.Len() - len(e.stateOf)
	e.stateOf = append(e.stateOf, make([]dfamin.State, newNodes)...)
	s := e.shapes.all[t.shape()]
	for _, node := range s.nodes {
		row := e.rowOf(e.shapes.nodes.Keys.At(int(node)), t)
		inner, _ := e.inner.Intern(e.j, row)
		e.stateOf[node] = e.innerState(inner)
	}
	return e.pool.Clone(e.rowOf(s.root, t))
}

// innerState returns the state with some index in e.inner. It aborts if that is one too many.
func (e *encoder) innerState(index int) dfamin.State {
	if index >= e.lim.states-e.d.NumStates() {
		work.Abort(e.lim.exceeded("the DFA over bytes", dfamin.ResourceStates))
	}
	return dfamin.State(e.d.NumStates() + index)
}

// rowOf returns a node of t's shape with states in place of targets, valid until the next call.
func (e *encoder) rowOf(node []span, t trie) []span {
	e.j.Spend(stepsPerShapeNode + len(node))
	e.row = e.row[:0]
	for _, s := range node {
		if to := s.target(); to.isExit() {
			e.row = append(e.row, s.leadingTo(t.exit(to.exit())))
		} else {
			e.row = append(e.row, s.leadingTo(e.stateOf[to]))
		}
	}
	return e.row
}

// innerRow returns the row of an inner state, and the old state whose tag and transitions on ASCII it
// has. Without anyBytes, that is NoState. The row lasts until the next call.
func (e *encoder) innerRow(q dfamin.State) (spans []span, like dfamin.State) {
	spans = e.inner.Keys.At(int(q) - e.d.NumStates())
	if !e.anyBytes {
		return spans, dfamin.NoState
	}
	spans, like = spans[1:], spans[0].state() // after the heading that stateOf gives it
	if like != dfamin.NoState {
		e.row = appendLeadBytes(append(e.row[:0], spans...), e.roots[e.trieOf[like]])
		spans = e.row
	}
	return spans, like
}
