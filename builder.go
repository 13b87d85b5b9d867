package dfamin

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/dfamin/dfamin/internal/arrays"
	"github.com/dfamin/dfamin/internal/chunked"
	"github.com/dfamin/dfamin/internal/hashing"
	"github.com/dfamin/dfamin/internal/intervals"
	"github.com/dfamin/dfamin/internal/work"
)

// A Builder collects states and transitions, in any order, for a [DFA] or an
// [NFA]. The zero value is ready to use. A state exists once it is mentioned,
// and so do all states with lower numbers. The start is state 0 unless set.
//
// The methods that add to a Builder take amortized constant time and do not
// fail: the first bad argument is remembered, and [Builder.DFA] and
// [Builder.NFA] report it. Those two leave the Builder as it was, so it can be
// added to and built again. A Builder must not be copied once used, nor used
// from two goroutines at once.
type Builder struct {
	states   int
	tags     []Tag // states past its end reject
	starts   []State
	startSet bool
	moves    edgeList
	epsilons edgeList
	ranged   edgeList // with an index of ranges as the symbol
	ranges   chunked.List[Range]
	copies   []placement
	err      error
}

// A placement is a call of AddLanguage.
type placement struct {
	from, to State
	language Language
}

// A ConflictError reports two transitions that leave one state on one symbol
// for different targets.
type ConflictError struct {
	State         State
	Symbol        Symbol
	First, Second State // the two targets, the lower one first
}

// Error names the state, the symbol and both targets.
func (e *ConflictError) Error() string {
	return fmt.Sprintf("dfamin: not deterministic: state %d goes to both %d and %d on symbol %s",
		e.State, e.First, e.Second, describe(e.Symbol))
}

// AddState adds a rejecting state, numbered after all states mentioned so far,
// and returns it. The first one is 0.
func (b *Builder) AddState() State {
	q := State(b.states)
	if !b.mention(q) {
		b.fail("AddState", q)
	}
	return q
}

// AddTransition adds a transition on one symbol, so 'é' makes an automaton over runes, and not one
// over the bytes of UTF-8. Adding the same one again is harmless.
func (b *Builder) AddTransition(from State, on Symbol, to State) {
	if on < 0 || !b.mention(from) || !b.mention(to) {
		b.fail(fmt.Sprintf("AddTransition(%d, %d, %d)", from, on, to), from, to)
		return
	}
	b.moves.Add(edge{from, on, to})
}

// AddRange adds a transition on each symbol from lo to hi, both included. A wide range
// costs no more than a narrow one, because the automaton stores one transition for each class
// of symbols that all its states treat alike.
//
// Ranges that overlap at many different ends make many classes, and can take quadratic memory.
// [Builder.DFA] and [Builder.NFA] fail with a [*LimitError] rather than store more than 2²⁵
// transitions plus 256 for each one added, so ranges of bytes always fit.
func (b *Builder) AddRange(from State, lo, hi Symbol, to State) {
	switch {
	case lo < 0 || hi < 0 || !b.mention(from) || !b.mention(to):
		b.fail(fmt.Sprintf("AddRange(%d, %d, %d, %d)", from, lo, hi, to), from, to)
	case lo > hi:
		b.err = cmp.Or(b.err, fmt.Errorf("dfamin: AddRange(%d, %d, %d, %d): the range ends before it begins", from, lo, hi, to))
	case lo == hi:
		b.moves.Add(edge{from, lo, to})
	default:
		b.ranged.Add(edge{from, Symbol(b.ranges.Len()), to})
		b.ranges.Add(Range{lo, hi})
	}
}

// AddEpsilon adds a transition that reads no symbol. Only an NFA can have one.
func (b *Builder) AddEpsilon(from, to State) {
	if !b.mention(from) || !b.mention(to) {
		b.fail(fmt.Sprintf("AddEpsilon(%d, %d)", from, to), from, to)
		return
	}
	b.epsilons.Add(edge{from, 0, to})
}

// AddLanguage lets any word that l accepts lead from one state to another, whatever its tag. So two
// languages in a row are concatenated, two side by side are united, and one from a state to itself
// is repeated. Only an NFA can have one.
//
// [Builder.NFA] makes a copy of l for each call, and numbers the states of the copies after all of
// the caller's. A class of symbols is copied as one transition, and is then split where the
// other transitions divide it, with the cost and the limit that [Builder.AddRange] states.
func (b *Builder) AddLanguage(from State, l Language, to State) {
	l = automatonOf(l)
	switch {
	case !b.mention(from) || !b.mention(to):
		b.fail(fmt.Sprintf("AddLanguage(%d, …, %d)", from, to), from, to)
	case l == nil:
		b.err = cmp.Or(b.err, fmt.Errorf("dfamin: AddLanguage(%d, nil, %d): the language is nil", from, to))
	default:
		b.copies = append(b.copies, placement{from, to, l})
	}
}

// SetStart makes the given states the start states, in place of any earlier
// ones. A DFA needs exactly one; an NFA with none accepts nothing.
func (b *Builder) SetStart(states ...State) {
	for _, q := range states {
		if !b.mention(q) {
			b.fail("SetStart", q)
		}
	}
	b.starts = slices.Compact(slices.Sorted(slices.Values(states)))
	b.startSet = true
}

// SetFinal gives each of the states the tag [Accept].
func (b *Builder) SetFinal(states ...State) {
	for _, q := range states {
		b.setTag("SetFinal", q, Accept)
	}
}

// SetTag gives state q the tag t, in place of any earlier one.
func (b *Builder) SetTag(q State, t Tag) { b.setTag("SetTag", q, t) }

func (b *Builder) setTag(call string, q State, t Tag) {
	if !b.mention(q) {
		b.fail(call, q)
		return
	}
	if int(q) >= len(b.tags) {
		needed := int(q) + 1 - len(b.tags)
		doubling := min(len(b.tags), maxCount/2)
		b.tags = append(b.tags, make([]Tag, max(needed, doubling))...)
	}
	b.tags[q] = t
}

// mention makes state q exist, and reports whether it can.
func (b *Builder) mention(q State) bool {
	if uint32(q) >= maxCount {
		return false
	}
	b.states = max(b.states, int(q)+1)
	return true
}

// fail records why a call was refused: for one of its states, or else for its
// symbol.
func (b *Builder) fail(call string, states ...State) {
	if b.err != nil {
		return
	}
	cause := "the symbol is negative"
	for _, q := range slices.Backward(states) {
		if q < 0 {
			cause = fmt.Sprintf("state %d is negative", q)
		} else if q >= maxCount {
			cause = fmt.Sprintf("state %d is too large: an automaton has at most %d states", q, maxCount)
		}
	}
	b.err = fmt.Errorf("dfamin: %s: %s", call, cause)
}

// DFA returns the automaton built so far, with its states numbered as given.
// The error is a [*ConflictError] if a state has two targets for one symbol.
// Epsilon transitions, languages and several start states are errors too; [Builder.NFA]
// takes them all. It runs in linear time, plus a sort of the transitions of
// each state that did not get them by ascending symbol.
func (b *Builder) DFA() (*DFA, error) { return b.dfa(work.Unstoppable()) }

func (b *Builder) dfa(j *work.Job) (*DFA, error) {
	tags, starts, err := b.finish()
	if err != nil {
		return nil, err
	}
	if b.epsilons.Len() > 0 {
		e := b.epsilons.Chunks()[0][0]
		return nil, fmt.Errorf("dfamin: not deterministic: state %d has an epsilon transition to %d; use Builder.NFA", e.from, e.to)
	}
	if len(b.copies) > 0 {
		c := b.copies[0]
		return nil, fmt.Errorf("dfamin: not deterministic: AddLanguage leads from state %d to %d; use Builder.NFA", c.from, c.to)
	}
	if len(starts) == 0 {
		return nil, errors.New("dfamin: SetStart was given no state, and a DFA needs one")
	}
	if len(starts) > 1 {
		return nil, fmt.Errorf("dfamin: not deterministic: states %d and %d are both starts; use Builder.NFA", starts[0], starts[1])
	}
	r, a, err := b.rows(j, len(tags), new(copies))
	if err != nil {
		return nil, err
	}
	if conflict := sortDeterministic(j, &r); conflict != nil {
		conflict.Symbol = a.lowest(conflict.Symbol)
		return nil, conflict
	}
	r.compact()
	return newDFA(r, a, starts[0], tags), nil
}

// sortDeterministic sorts the rows of a DFA, and returns the first conflict in them, or nil.
func sortDeterministic(j *work.Job, r *rows) *ConflictError {
	q := r.sortRows(j)
	if q == NoState {
		return nil
	}
	symbols, targets := r.row(q)
	i := 0
	for symbols[i] != symbols[i+1] {
		i++
	}
	return &ConflictError{q, symbols[i], targets[i], targets[i+1]}
}

// NFA returns the automaton built so far, which may be nondeterministic in any
// way. It costs what [Builder.DFA] does, plus the size of each language that was added.
func (b *Builder) NFA() (*NFA, error) { return b.nfa(work.Unstoppable()) }

func (b *Builder) nfa(j *work.Job) (*NFA, error) {
	tags, starts, err := b.finish()
	if err != nil {
		return nil, err
	}
	c, err := b.planCopies(j, len(tags))
	if err != nil {
		return nil, err
	}
	states := len(tags) + c.states
	n := &NFA{entry: acceptOnly(states, starts...), exit: append(tags, make([]Tag, c.states)...), startStates: starts}
	n.moves, n.alphabet, err = b.rows(j, len(tags), c)
	if err != nil {
		return nil, err
	}
	n.moves.sortRows(j)
	if epsilons := c.epsilons(j, &b.epsilons, State(len(tags))); epsilons.Len() > 0 {
		n.epsilons = epsilons.bySource(j, states)
	}
	return n, nil
}

// finish returns the tag of every state and the start states.
func (b *Builder) finish() (tags []Tag, starts []State, err error) {
	if b.err != nil {
		return nil, nil, b.err
	}
	if m := max(b.moves.Len()+b.ranged.Len(), b.epsilons.Len()); m > maxCount {
		return nil, nil, tooMany("transitions", int64(m))
	}
	tags = make([]Tag, max(1, b.states))
	copy(tags, b.tags)
	if !b.startSet {
		return tags, []State{0}, nil
	}
	return tags, b.starts, nil
}

// The limit that AddRange states. The first part takes 256 MiB.
const storedAnyway, storedPerAdded = 1 << 25, 256

// rows returns the transitions of the caller's n states and then of the copies, in no order within
// a row, and their alphabet.
func (b *Builder) rows(j *work.Job, n int, c *copies) (rows, *alphabet, error) {
	if b.ranged.Len() == 0 && len(c.all) == 0 {
		return b.moves.bySource(j, n), nil, nil
	}
	labelled, labels := b.byLabel(j, n)
	labels = c.appendRows(j, &labelled, labels)
	n += c.states
	added := int64(b.moves.Len()+b.ranged.Len()) + c.transitions
	most := min(storedAnyway+storedPerAdded*added, maxCount)
	if classes, ok := intervals.Split[Symbol](j, labels, most); ok {
		m := labelled.countImages(n, classes.Of)
		if m <= most {
			return labelled.substitute(n, classes.Of, int(m)), newAlphabet(classes.Pieces), nil
		}
	}
	return rows{}, nil, &LimitError{Step: "splitting the ranges at each other's ends", Resource: ResourceMemory}
}

// byLabel returns n rows with one transition for each source and target. Its symbol is the
// number of a label: the set of all the symbols between the two.
func (b *Builder) byLabel(j *work.Job, n int) (_ rows, labels [][]Symbol) {
	const sortSteps = 16 // for each run
	single, ranged := b.moves.bySource(j, n), b.ranged.bySource(j, n)
	out := rows{first: make([]int32, n+1)}
	var known hashing.Slices[[]Symbol, Symbol]
	var runs []run
	var label []Symbol
	for q := range State(n) {
		runs = runs[:0]
		symbols, targets := single.row(q)
		for i, t := range targets {
			runs = append(runs, run{Range{symbols[i], symbols[i]}, t})
		}
		indexes, targets := ranged.row(q)
		for i, t := range targets {
			runs = append(runs, run{b.ranges.At(int(indexes[i])), t})
		}
		j.Spend(1 + sortSteps*len(runs))
		slices.SortFunc(runs, func(a, b run) int { return cmp.Compare(arrays.Pack(a.to, a.Lo), arrays.Pack(b.to, b.Lo)) })
		for i, r := range runs {
			label = intervals.Append(label, r.Lo, r.Hi)
			if i+1 == len(runs) || runs[i+1].to != r.to {
				id, _ := known.Intern(j, label)
				out.columns = arrays.Extend(out.columns, Symbol(id))
				out.targets = arrays.Extend(out.targets, r.to)
				label = label[:0]
			}
		}
		out.first[q+1] = int32(len(out.targets))
	}
	return out, known.Keys.Slice()
}
