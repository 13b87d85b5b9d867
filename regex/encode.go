package regex

import (
	"slices"

	"github.com/dfamin/dfamin"
	"github.com/dfamin/dfamin/internal/hashing"
	"github.com/dfamin/dfamin/internal/work"
)

// An encoder turns a DFA over classes of runes into one over the bytes of UTF-8. Each state
// keeps its transitions on ASCII, and gets a tree of inner states for its longer runes.
//
// Equal subtrees are built once, and that keeps a minimal DFA minimal: an inner state
// differs from every old state, since only it reads the bytes from 0x80 to 0xBF.
type encoder struct {
	j       *work.Job
	d       *dfamin.DFA
	classes *runeClasses
	lim     limits

	shapes shapes
	trees  hashing.Slices[[]dfamin.State, dfamin.State] // the number of a shape, and then its exits
	leads  [][]span                                     // by tree: the transitions on first bytes
	treeOf []int32                                      // by state of d

	inner hashing.Slices[[]span, span] // the rows of the states after those of d
	made  []dfamin.State               // by node: its state in the tree at hand
	room  hashing.Pool[span]
	row   []span
}

// encode takes a minimal DFA, and returns one in canonical form.
func encode(j *work.Job, r result, classes *runeClasses, lim limits) (result, error) {
	d := r.DFA
	e := &encoder{j: j, d: d, classes: classes, lim: lim, treeOf: make([]int32, d.NumStates())}
	var moves []move
	var key []dfamin.State
	for q := range e.treeOf {
		moves = moves[:0]
		for class, to := range d.Transitions(dfamin.State(q)) {
			if j.Spend(1); classes.hasLong(class) {
				moves = append(moves, move{class, to})
			}
		}
		key = e.shapes.classify(j, key[:0], moves, classes)
		tree, fresh := e.trees.Intern(j, key)
		if e.treeOf[q] = int32(tree); fresh {
			e.leads = append(e.leads, e.grow(e.shapes.all[key[0]], key[1:]))
		}
	}
	if r.sets == nil {
		d, err := e.canonical(func(tag dfamin.Tag) dfamin.Tag { return tag })
		return result{DFA: d}, err
	}

	// Long runes have moved their targets further from the start, so the sets come in a new order.
	sets, number := [][]dfamin.Tag{r.sets[dfamin.Reject]}, make([]dfamin.Tag, len(r.sets))
	d, err := e.canonical(func(tag dfamin.Tag) dfamin.Tag {
		if tag != dfamin.Reject && number[tag] == 0 {
			number[tag], sets = dfamin.Tag(len(sets)), append(sets, r.sets[tag])
		}
		return number[tag]
	})
	return result{d, sets}, err
}

// grow makes the inner states of a shape with the given exits, and returns the row of its root.
func (e *encoder) grow(s shape, exits []dfamin.State) []span {
	e.made = append(e.made, make([]dfamin.State, e.shapes.nodes.Keys.Len()-len(e.made))...)
	rowOf := func(node []span) []span {
		e.j.Spend(16 + len(node))
		e.row = e.row[:0]
		for _, b := range node {
			if to := b.to(); to < 0 {
				e.row = append(e.row, b.leadingTo(exits[^to]))
			} else {
				e.row = append(e.row, b.leadingTo(e.made[to]))
			}
		}
		return e.row
	}
	for _, node := range s.nodes {
		inner, _ := e.inner.Intern(e.j, rowOf(e.shapes.nodes.Keys.At(int(node))))
		if inner >= e.lim.states-e.d.NumStates() {
			work.Abort(e.lim.exceeded("the DFA over bytes", dfamin.ResourceStates))
		}
		e.made[node] = dfamin.State(e.d.NumStates() + inner)
	}
	return e.room.Clone(rowOf(s.root))
}

// canonical writes the rows out, with the states numbered breadth-first. Its symbols are at
// first the classes that have ASCII, and then the runs of other bytes that no span divides.
// It calls retag with the tag of each old state, in the new order.
func (e *encoder) canonical(retag func(dfamin.Tag) dfamin.Tag) (*dfamin.DFA, error) {
	columns := e.classes.ascii()
	short := dfamin.Symbol(len(columns))
	var columnOf [256]dfamin.Symbol
	runs := e.shapes.byteRuns()
	for i, r := range runs {
		columnOf[r.Lo], columnOf[r.Hi] = dfamin.Symbol(len(columns)), dfamin.Symbol(len(columns))
		columns = append(columns, runs[i:i+1])
	}

	var b dfamin.Builder
	old := e.d.NumStates()
	number := slices.Repeat([]dfamin.State{dfamin.NoState}, old+e.inner.Keys.Len())
	queue := append(make([]dfamin.State, 0, len(number)), e.d.Start())
	number[e.d.Start()] = 0
	b.SetTag(dfamin.State(len(number)-1), dfamin.Reject) // so that b grows once
	stored := int64(0)
	add := func(from dfamin.State, first, last dfamin.Symbol, to dfamin.State) {
		if number[to] == dfamin.NoState {
			number[to], queue = dfamin.State(len(queue)), append(queue, to)
		}
		for column := first; column <= last; column++ {
			b.AddTransition(from, column, number[to])
		}
		if stored += int64(last-first) + 1; stored > e.lim.transitions {
			work.Abort(e.lim.exceeded("the DFA over bytes", dfamin.ResourceMemory))
		}
		e.j.Spend(1 + int(last-first))
	}
	for from := dfamin.State(0); int(from) < len(queue); from++ {
		var spans []span
		if q := queue[from]; int(q) >= old {
			spans = e.inner.Keys.At(int(q) - old)
		} else {
			b.SetTag(from, retag(e.d.Tag(q)))
			for class, to := range e.d.Transitions(q) {
				if class < short {
					add(from, class, class, to)
				}
			}
			spans = e.leads[e.treeOf[q]]
		}
		for _, s := range spans {
			add(from, columnOf[s.first()], columnOf[s.last()], s.to())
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
