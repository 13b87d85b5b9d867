package dfatest

import (
	"iter"

	"github.com/dfamin/dfamin"
)

// A Family is a set of small DFAs, for [All].
type Family struct {
	States  int  // exactly this many, all reachable
	Symbols int  // the symbols are 0 to Symbols-1
	Tags    int  // the tags are 0 to Tags-1; zero means 2, Reject and Accept
	Partial bool // whether transitions may be missing
}

// All yields every DFA of the family up to isomorphism: of the DFAs that differ only
// in how their states are numbered, it yields one. Families grow very fast. There are
// 2, 48, 1,728, 83,968 and 5,141,600 complete DFAs of 1 to 5 states, over two symbols
// and with two tags.
func All(f Family) iter.Seq[*dfamin.DFA] {
	if f.Tags == 0 {
		f.Tags = 2
	}
	return func(yield func(*dfamin.DFA) bool) {
		if f.States < 1 || f.Symbols < 0 || f.Tags < 0 {
			return
		}
		e := enumerator{f, sketch{tags: make([]dfamin.Tag, f.States)}, yield}
		e.fill(0, 1)
	}
}

// An enumerator fills in a transition table cell by cell. It lets a cell name a
// state that is in use or the next unused one, which makes the numbering the
// breadth-first one, and so unique.
type enumerator struct {
	Family
	sketch
	yield func(*dfamin.DFA) bool
}

// fill tries every way to fill the cells from the given one on, with that many
// states in use. It returns false when yield has.
func (e *enumerator) fill(cell, used int) bool {
	if cell == used*e.Symbols { // the rows of all states in use are full
		return used < e.States || e.tag(0)
	}
	if e.Partial && !e.fill(cell+1, used) {
		return false
	}
	from := dfamin.State(cell / e.Symbols)
	on := dfamin.Symbol(cell % e.Symbols)
	for to := range min(used+1, e.States) {
		e.link(from, on, dfamin.State(to))
		if !e.fill(cell+1, max(used, to+1)) {
			return false
		}
		e.edges = e.edges[:len(e.edges)-1]
	}
	return true
}

// tag tries every way to tag the states from q on.
func (e *enumerator) tag(q int) bool {
	if q == e.States {
		return e.yield(e.dfa())
	}
	for tag := range dfamin.Tag(e.Tags) {
		e.tags[q] = tag
		if !e.tag(q + 1) {
			return false
		}
	}
	return true
}
