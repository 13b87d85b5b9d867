package regex

import (
	"slices"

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
}

// encode takes a minimal DFA, and returns one in canonical form.
func encode(j *work.Job, r result, classes *runeClasses, lim limits) (result, error) {
	e := &encoder{j: j, d: r.DFA, classes: classes, lim: lim, trieOf: make([]int32, r.NumStates())}
	e.buildTries()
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
	var multibyte []transition
	for q := range e.trieOf {
		multibyte = multibyte[:0]
		for class, to := range e.d.Transitions(dfamin.State(q)) {
			e.j.Spend(1)
			if e.classes.hasMultibyte(class) {
				multibyte = append(multibyte, transition{class, to})
			}
		}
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
		if inner >= e.lim.states-e.d.NumStates() {
			work.Abort(e.lim.exceeded("the DFA over bytes", dfamin.ResourceStates))
		}
		e.stateOf[node] = dfamin.State(e.d.NumStates() + inner)
	}
	return e.pool.Clone(e.rowOf(s.root, t))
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

// canonical writes the rows out, with the states numbered breadth-first. Its symbols are at
// first the classes that have ASCII, and then the runs of other bytes that no span divides.
// It calls retag with the tag of each old state, in the new order.
func (e *encoder) canonical(retag func(dfamin.Tag) dfamin.Tag) (*dfamin.DFA, error) {
	columns := e.classes.ascii()
	asciiClasses := dfamin.Symbol(len(columns))
	var columnOf [maxByte + 1]dfamin.Symbol // only for the ends of runs
	runs := e.shapes.byteRuns()
	for i, r := range runs {
		column := dfamin.Symbol(len(columns))
		columnOf[r.Lo] = column
		columnOf[r.Hi] = column
		columns = append(columns, runs[i:i+1])
	}

	oldStates := e.d.NumStates()
	states := oldStates + e.inner.Keys.Len()
	number := slices.Repeat([]dfamin.State{dfamin.NoState}, states)
	number[e.d.Start()] = 0
	queue := make([]dfamin.State, 0, states)
	queue = append(queue, e.d.Start())

	var b dfamin.Builder
	b.SetTag(dfamin.State(states-1), dfamin.Reject) // so that b grows once
	stored := int64(0)
	add := func(from dfamin.State, first, last dfamin.Symbol, to dfamin.State) {
		if number[to] == dfamin.NoState {
			number[to] = dfamin.State(len(queue))
			queue = append(queue, to)
		}
		for column := first; column <= last; column++ {
			b.AddTransition(from, column, number[to])
		}
		added := int(last-first) + 1
		stored += int64(added)
		if stored > e.lim.dfaTransitions {
			work.Abort(e.lim.exceeded("the DFA over bytes", dfamin.ResourceMemory))
		}
		e.j.Spend(added)
	}
	for from := dfamin.State(0); int(from) < len(queue); from++ {
		q := queue[from]
		var spans []span
		if int(q) >= oldStates {
			spans = e.inner.Keys.At(int(q) - oldStates)
		} else {
			b.SetTag(from, retag(e.d.Tag(q)))
			for class, to := range e.d.Transitions(q) {
				if class < asciiClasses {
					add(from, class, class, to)
				}
			}
			spans = e.roots[e.trieOf[q]]
		}
		for _, s := range spans {
			add(from, columnOf[s.first()], columnOf[s.last()], s.state())
		}
	}
	return work.Await(e.j, stepsPerTransition*stored, func() (*dfamin.DFA, error) {
		d, err := b.DFA()
		if err != nil {
			return nil, err
		}
		return d.Expand(columns)
	})
}
