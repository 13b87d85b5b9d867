package dfamin

import (
	"errors"
	"fmt"
	"slices"

	"github.com/dfamin/dfamin/internal/chunked"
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
	err      error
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

// AddTransition adds a transition. Adding the same one again is harmless.
func (b *Builder) AddTransition(from State, on Symbol, to State) {
	if on < 0 || !b.mention(from) || !b.mention(to) {
		b.fail(fmt.Sprintf("AddTransition(%d, %d, %d)", from, on, to), from, to)
		return
	}
	b.moves.Add(edge{from, on, to})
}

// AddEpsilon adds a transition that reads no symbol. Only an NFA can have one.
func (b *Builder) AddEpsilon(from, to State) {
	if !b.mention(from) || !b.mention(to) {
		b.fail(fmt.Sprintf("AddEpsilon(%d, %d)", from, to), from, to)
		return
	}
	b.epsilons.Add(edge{from, 0, to})
}

// SetStart makes the given states the start states, in place of any earlier
// ones. A DFA needs exactly one; an NFA with none accepts nothing.
func (b *Builder) SetStart(states ...State) {
	for _, q := range states {
		if !b.mention(q) {
			b.fail("SetStart", q)
		}
	}
	b.starts, b.startSet = slices.Compact(slices.Sorted(slices.Values(states))), true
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
		b.tags = append(b.tags, make([]Tag, max(int(q)+1-len(b.tags), min(len(b.tags), maxCount/2)))...)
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
// Epsilon transitions and several start states are errors too; [Builder.NFA]
// takes all three. It runs in linear time, plus a sort of the transitions of
// each state that did not get them by ascending symbol.
func (b *Builder) DFA() (*DFA, error) {
	tags, starts, err := b.finish()
	if err != nil {
		return nil, err
	}
	if b.epsilons.Len() > 0 {
		e := b.epsilons.Chunks()[0][0]
		return nil, fmt.Errorf("dfamin: not deterministic: state %d has an epsilon transition to %d; use Builder.NFA", e.from, e.to)
	}
	if len(starts) == 0 {
		return nil, errors.New("dfamin: SetStart was given no state, and a DFA needs one")
	}
	if len(starts) > 1 {
		return nil, fmt.Errorf("dfamin: not deterministic: states %d and %d are both starts; use Builder.NFA", starts[0], starts[1])
	}
	d := newDFA(rows{}, nil, starts[0], tags)
	if d.rows, d.alphabet, err = b.rows(len(tags)); err != nil {
		return nil, err
	}
	if conflict := d.makeDeterministic(); conflict != nil {
		conflict.Symbol = d.alphabet.lowest(conflict.Symbol)
		return nil, conflict
	}
	d.compact()
	return d, nil
}

// NFA returns the automaton built so far, which may be nondeterministic in any
// way. It runs in linear time, plus a sort of each state's ranges.
func (b *Builder) NFA() (*NFA, error) {
	tags, starts, err := b.finish()
	if err != nil {
		return nil, err
	}
	n := &NFA{entry: acceptOnly(len(tags), starts...), exit: tags}
	if n.moves, n.alphabet, err = b.rows(len(tags)); err != nil {
		return nil, err
	}
	if b.epsilons.Len() > 0 {
		n.epsilons = b.epsilons.bySource(work.Unstoppable(), len(tags))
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

func tooMany(what string, count int64) error {
	return fmt.Errorf("dfamin: %d %s are too many: an automaton has at most %d", count, what, maxCount)
}

// makeDeterministic sorts each row by symbol and drops exact repeats.
func (r *rows) makeDeterministic() *ConflictError {
	var scratch []int64
	m := int32(0) // the rows before q now end here
	for q := range State(len(r.first) - 1) {
		symbols, targets := r.row(q)
		ascending := true
		for i := 1; i < len(symbols) && ascending; i++ {
			ascending = symbols[i-1] < symbols[i]
		}
		if !ascending {
			scratch = sortRow(symbols, targets, scratch)
		} else if m == r.first[q] {
			m += int32(len(symbols)) // already in order, and in place
			continue
		}
		r.first[q] = m
		for i, on := range symbols {
			if i == 0 || on != r.symbols[m-1] {
				r.symbols[m], r.targets[m] = on, targets[i]
				m++
			} else if targets[i] != r.targets[m-1] {
				return &ConflictError{q, on, r.targets[m-1], targets[i]}
			}
		}
	}
	r.first[len(r.first)-1] = m
	r.symbols, r.targets = r.symbols[:m], r.targets[:m]
	return nil
}

type edge struct {
	from State
	on   Symbol
	to   State
}

// An edgeList is transitions in any order.
type edgeList struct{ chunked.List[edge] }

// bySource sorts the edges into n rows, keeping their order within a row.
func (l *edgeList) bySource(j *work.Job, n int) rows {
	chunks := l.Chunks()
	r := makeRows(n, l.Len())
	for _, chunk := range chunks {
		j.Spend(1 + len(chunk))
		for _, e := range chunk {
			r.first[e.from]++
		}
	}
	accumulate(r.first)
	for _, chunk := range slices.Backward(chunks) {
		j.Spend(1 + len(chunk))
		for _, e := range slices.Backward(chunk) {
			at := r.first[e.from] - 1
			r.first[e.from], r.symbols[at], r.targets[at] = at, e.on, e.to
		}
	}
	return r
}
