package dfamin

import (
	"github.com/dfamin/dfamin/internal/work"
)

// quotient returns the DFA whose states are the classes that can be reached from
// the start, numbered breadth-first. The class of q is named by leader[q], one of
// its members, and has that member's transitions. A nil leader puts each state in a
// class of its own. The class of dead, unless that is NoState, is left out. It
// overwrites leader.
//
// Breadth-first order depends on nothing but the words that reach each class,
// which is what makes the result canonical.
func quotient(j *work.Job, d *DFA, leader []State, dead State) *DFA {
	if dead != NoState && leader[d.start] == dead {
		return emptyLanguage()
	}
	classes := len(d.tags)
	for q, p := range leader {
		classes -= bit(p != State(q))
	}
	if classes == len(d.tags) {
		leader = nil
	}
	if !isBreadthFirst(j, d) {
		return inOrder(j, d, breadthFirst(j, d, leader, dead, classes), leader, dead).run(j)
	}
	if leader == nil && dead == NoState {
		return d
	}
	return byFirstMembers(j, d, leader, dead).run(j)
}

// inOrder plans the DFA of the given leaders' classes, which must be all that they lead to
// but for that of dead. It turns leader into the new numbers; other classes get negative ones.
func inOrder(j *work.Job, d *DFA, order, leader []State, dead State) extraction {
	number := leader
	if leader == nil {
		number = identity[State](len(d.tags))
	}
	// For now, number i is written as -2-i, to tell it from a leader.
	for i, q := range order {
		j.Spend(0)
		number[q] = -2 - State(i)
	}
	if dead != NoState {
		number[dead] = -2 - NoState
	}
	for q, p := range leader {
		if j.Spend(0); p >= 0 {
			number[q] = number[p]
		}
	}
	for q, written := range number {
		number[q] = -2 - written
	}
	return extraction{from: d, chosen: order, number: number, drop: dead != NoState}
}

// byFirstMembers plans the DFA of all classes, in the order of their first members. If d
// is numbered breadth-first then so is that, without a search: the first word to reach a
// class is the first word to reach one of its members.
func byFirstMembers(j *work.Job, d *DFA, leader []State, dead State) extraction {
	const unseen State = -2
	n := len(d.tags)
	room := make([]State, 2*n)
	e := extraction{from: d, chosen: room[:0:n], number: room[n:], drop: dead != NoState}
	for q := range e.number {
		e.number[q] = unseen
	}
	if e.drop {
		e.number[dead] = NoState
	}
	for q := range State(n) {
		j.Spend(0)
		p := q
		if leader != nil {
			p = leader[q]
		}
		if e.number[p] == unseen {
			e.number[p], e.chosen = State(len(e.chosen)), append(e.chosen, q)
		}
		e.number[q] = e.number[p]
	}
	return e
}

func isIdentity(leader []State) bool {
	for q, p := range leader {
		if p != State(q) {
			return false
		}
	}
	return true
}

// isBreadthFirst reports whether all states of d can be reached, and are numbered
// breadth-first already.
func isBreadthFirst(j *work.Job, d *DFA) bool {
	if d.start != 0 {
		return false
	}
	last := State(0) // the highest state that the rows before q lead to
	for q := range State(len(d.tags)) {
		targets := d.successors(q)
		j.Spend(len(targets))
		if q > last {
			return false
		}
		for _, t := range targets {
			if t > last+1 {
				return false
			}
			last = max(last, t)
		}
	}
	return true
}

// searchBatch is how many targets breadthFirst gathers before it looks at them, so
// that the cache misses of many rows overlap. A core has about this many loads in
// flight.
const searchBatch = 128

// breadthFirst returns the leaders of the reachable classes, in breadth-first order
// by ascending symbol. It stops once it has found at least limit of them.
func breadthFirst(j *work.Job, d *DFA, leader []State, dead State, limit int) []State {
	seen := make([]uint8, len(d.tags)) // bytes, so that a million fit in the cache
	if dead != NoState {
		seen[dead] = 1
	}
	queue := make([]State, min(limit+searchBatch, len(d.tags)+1))
	found, next := 0, 0 // queue[next:found] are yet to be followed …
	loaded := 0         // the rows of queue[:loaded] are in the cache
	var rest []State    // … and so is the rest of a row that did not fit
	batch, size := [searchBatch]State{d.start}, 1
	for size > 0 && found < limit {
		j.Spend(size)
		rename(batch[:size], leader)
		for _, t := range batch[:size] {
			// Whether t is new cannot be predicted, so there is no branch.
			queue[found] = t
			found += int(1 - seen[t])
			seen[t] = 1
		}
		for size = 0; size < len(batch) && (len(rest) > 0 || next < found); {
			if len(rest) == 0 {
				if next >= loaded && found-next >= 4 {
					loaded = min(found, next+lookahead)
					d.preload(queue[next:loaded], false)
				}
				rest = d.successors(queue[next])
				next++
			}
			fits := min(len(rest), len(batch)-size)
			for i, t := range rest[:fits] {
				batch[size+i] = t
			}
			size, rest = size+fits, rest[fits:]
		}
	}
	return queue[:found]
}

// rename replaces each state q by name[q], unless name is nil.
func rename(states, name []State) {
	if name != nil {
		for i, q := range states {
			states[i] = name[q]
		}
	}
}

// An extraction copies some states of a DFA into a new one, in parallel. Both
// trimming and the quotient end with one.
type extraction struct {
	from   *DFA
	chosen []State // new state i has the tag and the row of chosen[i]
	number []State // a target t becomes number[t]
	drop   bool    // whether a number may be NoState, which drops the transition

	to *DFA
}

// run returns the new DFA, or the old one if nothing changes.
func (e extraction) run(j *work.Job) *DFA {
	if !e.drop && len(e.chosen) == len(e.from.tags) && isIdentity(e.chosen) {
		return e.from
	}
	n := len(e.chosen)
	out := &DFA{alphabet: e.from.alphabet, start: max(0, e.number[e.from.start]), tags: make([]Tag, n)}
	e.to = out
	all := passOver(e.from, n)
	if e.from.uniform() && !e.drop {
		out.rows = rows{symbols: e.from.symbols, targets: make([]State, n*len(e.from.symbols))}
	} else {
		out.first = make([]int32, n+1)
		work.Each(j, all, e, extraction.measure)
		m := accumulate(out.first)
		out.symbols, out.targets = make([]Symbol, m), make([]State, m)
	}
	work.Gather(j, all, e.number, e, extraction.fill)
	out.compact()
	return out
}

// measure stores the length of each new row, one place after its state.
func (e extraction) measure(c chunk) {
	for q := c.Lo; q < c.Hi; q++ {
		targets := e.from.successors(e.chosen[q])
		length := len(targets)
		if e.drop {
			for _, t := range targets {
				length -= bit(e.number[t] == NoState)
			}
		}
		e.to.first[q+1] = int32(length)
	}
}

// fill makes a separate loop of each lookup, so that cache misses do not wait for
// each other.
func (e extraction) fill(c chunk) {
	from, chosen := e.from, e.chosen[c.Lo:c.Hi]
	for i, q := range chosen {
		e.to.tags[int(c.Lo)+i] = from.tags[q]
	}
	begin, _ := e.to.span(c.Lo)
	targets, m := e.to.targets[begin:], 0
	if e.to.uniform() {
		for i, q := range chosen {
			if i%lookahead == 0 {
				from.preload(chosen[i:], false)
			}
			for _, t := range from.successors(q) {
				targets[m] = t
				m++
			}
		}
	} else if symbols := e.to.symbols[begin:]; !e.drop {
		for k, q := range chosen {
			if k%lookahead == 0 {
				from.preload(chosen[k:], true)
			}
			on, to := from.row(q)
			for i, t := range to {
				symbols[m], targets[m] = on[i], t
				m++
			}
		}
	} else {
		end := int(e.to.first[c.Hi]) - begin
		for k, q := range chosen {
			if k%lookahead == 0 {
				from.preload(chosen[k:], true)
			}
			on, to := from.row(q)
			for i := 0; i < len(to) && m < end; i++ {
				t := e.number[to[i]]
				symbols[m], targets[m] = on[i], t
				m += bit(t != NoState)
			}
		}
		return
	}
	rename(targets[:m], e.number)
}
