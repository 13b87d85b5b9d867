package dfamin

import (
	"slices"
	"sync"

	"github.com/dfamin/dfamin/internal/arrays"
	"github.com/dfamin/dfamin/internal/hashing"
	"github.com/dfamin/dfamin/internal/intervals"
)

// A query runs its operands side by side, each on a track of its own. A tuple has a state of each
// track, and is made only when a word reaches it.

// A track is a DFA. That of an NFA is its subset construction, whose rows are made on demand.
type track struct {
	dfa      *DFA          // or nil
	subsets  *determinizer // or nil
	alphabet *alphabet
	negated  bool
	samples  [][]Symbol // by column: a symbol of each common class in it

	// The row of the tuple that is being left, and the place in it after the latest symbol.
	on    []Symbol
	to    []State
	place int
}

// tuples is the product of some tracks.
type tuples struct {
	budget *budget
	tracks []track
	in     int // the tracks before this one are from In

	// The classes of symbols that no track tells apart. If a track from In has no alphabet, its
	// transitions name each symbol that matters, and this is nil.
	common *alphabet

	states []State // the tuples, end to end
	known  hashing.Index
	moves  []tupleMove // the latest result of step
	finder finder
}

type tupleMove struct {
	on Symbol
	to State
}

// spareTuples keeps the memory of small questions, much of whose time would go into allocating.
var spareTuples = sync.Pool{New: func() any { return new(tuples) }}

// newTuples returns a product that has made its start, tuple 0. The operands from In must come first.
func newTuples(budget *budget, operands []operand) *tuples {
	t := spareTuples.Get().(*tuples)
	t.budget = budget
	for _, o := range operands {
		k := track{negated: o.negated}
		start := State(0)
		switch l := o.Language.(type) {
		case *DFA:
			k.dfa, k.alphabet, start = l, l.alphabet, l.start
		case *NFA:
			isWide := len(l.moves.targets) > 4*longRow*l.NumStates() // or narrowing costs more than most questions
			l, k.alphabet = l.overColumns(budget.Job, isWide)
			k.subsets = newDeterminizer(task{budget: budget, nfa: l, admit: budget.admitOnTheWay})
		}
		if !o.negated {
			t.in++
		}
		t.tracks = append(t.tracks, k)
		t.states = append(t.states, start)
	}
	t.internLast()
	if !slices.ContainsFunc(t.tracks[:t.in], func(k track) bool { return k.alphabet == nil }) {
		t.findCommonClasses()
	}
	return t
}

func (t *tuples) findCommonClasses() {
	var sets [][]Symbol
	for _, k := range t.tracks {
		var symbols []Symbol
		switch {
		case k.alphabet != nil:
			sets = append(sets, k.alphabet.sets()...)
		case k.dfa != nil:
			symbols = k.dfa.columnsInUse()
		default:
			symbols = distinct(k.subsets.nfa.moves.columns)
		}
		for _, on := range symbols {
			sets = append(sets, []Symbol{on, on})
		}
	}
	classes, _ := intervals.Split[Symbol](t.budget.Job, sets, unlimited)
	t.common = newAlphabet(classes.Pieces)
	plainest := t.common.plainestSymbols()
	for i := range t.in {
		k := &t.tracks[i]
		k.samples, classes.Of = classes.Of[:k.alphabet.width], classes.Of[k.alphabet.width:]
		for _, columns := range k.samples {
			for i, column := range columns {
				columns[i] = plainest[column]
			}
		}
	}
}

func (t *tuples) release() {
	for _, k := range t.tracks {
		if k.subsets != nil {
			k.subsets.release()
		}
	}
	if t.budget.Stored() <= mostSpareWords {
		clear(t.tracks)
		t.known.Reset()
		*t = tuples{tracks: t.tracks[:0], states: t.states[:0], known: t.known, moves: t.moves, finder: t.finder}
		spareTuples.Put(t)
	}
}

// load makes the row of a state, or of NoState, the one at hand.
func (k *track) load(q State) {
	k.place = 0
	switch {
	case q == NoState:
		k.on, k.to = nil, nil
	case k.dfa != nil:
		k.on, k.to = k.dfa.row(q)
	default:
		k.on, k.to = k.subsets.row(q)
	}
}

// next returns where a symbol leads in the row at hand. Before it searches, it tries the entry after
// the previous match, and the place that the column has if the row has no gaps.
func (k *track) next(on Symbol) State {
	column := k.alphabet.column(on)
	isAt := func(i int) bool { return uint(i) < uint(len(k.on)) && k.on[i] == column }
	i := k.place
	if !isAt(i) && len(k.on) > 0 {
		i = int(column - k.on[0])
	}
	if !isAt(i) {
		i = arrays.CountBelow(k.on, column)
	}
	if !isAt(i) {
		return NoState
	}
	k.place = i + 1
	return k.to[i]
}

func (k *track) tag(q State) Tag {
	if k.subsets != nil {
		return k.subsets.tagOf(k.members(q))
	}
	return k.dfa.Tag(q)
}

// members returns the NFA states of a subset, or of NoState.
func (k *track) members(q State) stateSet {
	if q == NoState {
		return nil
	}
	return k.subsets.subsets.At(int32(q))
}

func (t *tuples) at(id State) []State { return t.states[int(id)*len(t.tracks):][:len(t.tracks)] }

// tag returns the tag that the first track gives a tuple, if all tracks allow it.
func (t *tuples) tag(tuple []State) (tag Tag) {
	for i, q := range slices.Backward(tuple) {
		tag = t.tracks[i].tag(q)
		if accepts := tag != Reject; accepts == t.tracks[i].negated {
			return Reject
		}
	}
	return tag
}

// internLast returns the number of the tuple that has just been appended to t.states. If that is not
// new, it removes it again.
func (t *tuples) internLast() State {
	const tupleWords = 6 // in the index
	fresh := int32(t.known.Len())
	tuple := t.at(State(fresh))
	isSame := func(id int32) bool { return slices.Equal(t.at(State(id)), tuple) }
	id := t.known.Intern(t.budget.Job, hashing.OfSlice(t.budget.Job, tuple), fresh, isSame)
	if id == fresh {
		t.budget.Store(tupleWords + 2*len(tuple))
	} else {
		t.states = t.states[:len(t.states)-len(tuple)]
	}
	return State(id)
}

// step returns the moves from a tuple, each on one symbol of a common class. They last until the next
// call. One track from In proposes the symbols, so that the cost is that of the shortest row.
func (t *tuples) step(tuple []State) []tupleMove {
	const lookupSteps = 6
	for i, q := range tuple {
		t.tracks[i].load(q)
	}
	t.moves = t.moves[:0]
	driver := t.shortestRow()
	proposed := 0
	for i, column := range driver.on {
		symbols := driver.on[i : i+1]
		if driver.samples != nil {
			symbols = driver.samples[column]
		}
		proposed += len(symbols)
		for _, on := range symbols {
			driver.place = i
			if t.appendNext(on) {
				t.moves = append(t.moves, tupleMove{on, t.internLast()})
			}
		}
	}
	t.budget.Spend(len(tuple)*(1+proposed) + lookupSteps*len(t.moves))
	return t.moves
}

// appendNext appends the tuple that a symbol leads to, unless a track from In stops there.
func (t *tuples) appendNext(on Symbol) bool {
	states := arrays.Grown(t.states, len(t.tracks))
	for i := range t.tracks {
		q := t.tracks[i].next(on)
		if q == NoState && i < t.in {
			return false
		}
		states[len(t.states)+i] = q
	}
	t.states = states
	return true
}

// shortestRow returns the track from In that proposes the fewest symbols.
func (t *tuples) shortestRow() *track {
	best, fewest := &t.tracks[0], maxCount+1
	for i := 0; i < t.in && t.in > 1; i++ {
		k := &t.tracks[i]
		count := len(k.on)
		for c := 0; k.samples != nil && c < len(k.on) && count < fewest; c++ {
			count += len(k.samples[k.on[c]]) - 1
		}
		canPropose := k.alphabet == nil || k.samples != nil
		if canPropose && count < fewest {
			best, fewest = k, count
		}
	}
	return best
}

// dfa returns the DFA whose states are the tuples from which an accepting one can be reached.
func (t *tuples) dfa() *DFA {
	var out rowWriter
	for from := State(0); int(from) < t.known.Len(); from++ {
		moves := t.step(t.at(from))
		columns, targets := out.addRow(t.budget, t.tag(t.at(from)), len(moves))
		for i, move := range moves {
			columns[i] = t.common.column(move.on)
			targets[i] = move.to
		}
	}
	if t.common != nil {
		out.sortRows(t.budget.Job)
	}
	return withoutDead(t.budget.Job, out.dfa()).over(t.common)
}
