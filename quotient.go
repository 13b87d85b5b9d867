package dfamin

import (
	"slices"
	"sync"

	"github.com/dfamin/dfamin/internal/arrays"
	"github.com/dfamin/dfamin/internal/work"
)

// quotient returns the DFA whose states are the classes that can be reached from
// the start, numbered breadth-first. The class of q is named by leader[q], one of
// its members, and any member's row will do for it. The argument dead is the leader of a class to
// leave out, or NoState. In that case leader may be nil, for each state in a class of its own.
//
// Breadth-first order depends on nothing but the words that reach each class,
// which is what makes the result canonical.
func quotient(j *work.Job, d *DFA, leader []State, dead State) *DFA {
	if dead != NoState && leader[d.start] == dead {
		return emptyLanguage()
	}
	if dead == NoState && arrays.IsIdentity(leader) {
		if isBreadthFirst(j, d) {
			return d
		}
		leader = nil // which saves a lookup for each transition
	}
	switch {
	case len(d.tags)+len(d.targets) <= j.CacheSize:
		return copyBreadthFirst(j, d, leader, dead)
	case leader != nil && isBreadthFirst(j, d):
		return byFirstMembers(j, d, leader, dead).run(j)
	default:
		return inOrder(j, d, breadthFirst(j, d, leader, dead, countClasses(d, leader)), leader, dead).run(j)
	}
}

// A copier is the memory of copyBreadthFirst.
type copier struct {
	number, queue []State
	out           rowWriter
}

var spareCopiers = sync.Pool{New: func() any { return new(copier) }}

// copyBreadthFirst is the quotient as it is defined: a search that copies each row as it comes to it.
// The rest of this file does the same for a DFA that does not fit in the cache, in several passes
// whose cache misses overlap, and which goroutines can share.
func copyBreadthFirst(j *work.Job, d *DFA, leader []State, dead State) *DFA {
	n, m := len(d.tags), len(d.targets)
	j.Spend(n + m)
	c := spareCopiers.Get().(*copier)
	c.number = arrays.Zeroed(c.number, n)
	c.queue = arrays.Sized(c.queue, n)
	number, queue := c.number, c.queue // number is by leader: 1 + that of its class, or 0
	first, tags := arrays.Sized(c.out.first, n+1), arrays.Sized(c.out.tags, n)
	columns, targets := arrays.Sized(c.out.columns, m), arrays.Sized(c.out.targets, m)

	queue[0] = d.start
	if leader != nil {
		queue[0] = leader[d.start]
	}
	number[queue[0]] = 1
	found, end := 1, 0
	for i := 0; i < found; i++ {
		q := queue[i]
		lo, hi, shift := d.locate(q)
		for k := lo; k < hi; k++ {
			t := d.targets[k]
			if leader != nil {
				t = leader[t]
			}
			if t == dead {
				continue
			}
			if number[t] == 0 {
				queue[found] = t
				found++
				number[t] = State(found)
			}
			columns[end] = d.columns[k-shift]
			targets[end] = number[t] - 1
			end++
		}
		first[i+1] = int32(end)
		tags[i] = d.tags[q]
	}
	c.out = rowWriter{rows{first[:found+1], columns[:end], targets[:end]}, tags[:found]}
	out := c.out.dfa()
	out.alphabet = d.alphabet
	spareCopiers.Put(c)
	return out
}

func countClasses(d *DFA, leader []State) int {
	classes := len(d.tags)
	for q, p := range leader {
		if p != State(q) {
			classes--
		}
	}
	return classes
}

// inOrder plans the DFA of the classes whose leaders are listed in order, the start's first.
// They must lead only to each other, and to the dead class.
func inOrder(j *work.Job, d *DFA, order, leader []State, dead State) extraction {
	number := make([]State, len(d.tags))
	for i, q := range order {
		j.Spend(1)
		number[q] = State(i)
	}
	if dead != NoState {
		number[dead] = NoState
	}
	for q, p := range leader {
		j.Spend(1)
		number[q] = number[p]
	}
	return extraction{from: d, chosen: order, number: number, drops: dead != NoState}
}

// byFirstMembers plans the DFA of all classes of a DFA that is numbered breadth-first. It needs
// no search, since the first word to reach a class is the first word to reach one of its
// members: the classes come in the order of their first members.
func byFirstMembers(j *work.Job, d *DFA, leader []State, dead State) extraction {
	const unseen State = -2
	n := len(d.tags)
	room := make([]State, 2*n)
	chosen, number := room[:0:n], room[n:]
	for q := range number {
		number[q] = unseen
	}
	if dead != NoState {
		number[dead] = NoState
	}
	for q := range State(n) {
		j.Spend(1)
		p := leader[q]
		if number[p] == unseen {
			number[p] = State(len(chosen))
			chosen = append(chosen, q)
		}
		number[q] = number[p]
	}
	return extraction{from: d, chosen: chosen, number: number, drops: dead != NoState}
}

// isBreadthFirst reports whether all states of d can be reached, and are numbered
// breadth-first already.
func isBreadthFirst(j *work.Job, d *DFA) bool {
	if d.start != 0 {
		return false
	}
	last := State(0) // the highest state that the rows before q lead to
	for q := range State(len(d.tags)) {
		if q > last {
			return false
		}
		targets := d.successors(q)
		j.Spend(1 + len(targets))
		for _, t := range targets {
			if t > last+1 {
				return false
			}
			last = max(last, t)
		}
	}
	return true
}

// breadthFirst returns the leaders of the reachable classes but the dead one, in breadth-first
// order by ascending symbol. It stops once it has found enough of them.
//
// It takes several states at a time, and has a loop of its own for each lookup. That way the
// cache misses of a large DFA overlap.
func breadthFirst(j *work.Job, d *DFA, leader []State, dead State, enough int) []State {
	seen := make([]bool, len(d.tags))
	if dead != NoState {
		seen[dead] = true
	}
	queue := make([]State, enough+1)
	next, found := 0, 0 // queue[next:found] are yet to be followed
	targets := append(make([]State, 0, 4*lookahead), d.start)
	for {
		j.Spend(1 + len(targets))
		rename(targets, leader)
		for _, t := range targets {
			// Whether t is new cannot be predicted, so it is written in any case, and kept if so.
			queue[found] = t
			if !seen[t] {
				found++
			}
			seen[t] = true
			if found == enough {
				return queue[:found]
			}
		}
		if next == found {
			return queue[:found]
		}
		batch := queue[next:min(next+lookahead, found)]
		next += len(batch)
		d.preload(j, batch, false)
		targets = targets[:0]
		for _, q := range batch {
			targets = arrays.AppendShort(targets, d.successors(q))
		}
	}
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
	start  State   // of the new DFA
	drops  bool    // whether a number may be NoState, which drops the transition

	j  *work.Job
	to *DFA
}

// run returns the new DFA.
func (e extraction) run(j *work.Job) *DFA {
	n := len(e.chosen)
	out := newDFA(rows{}, e.from.alphabet, e.start, make([]Tag, n))
	e.j, e.to = j, out
	all := passOver(j, e.from, n)
	if e.from.uniform() && !e.drops {
		out.columns = e.from.columns
		out.targets = make([]State, n*len(out.columns))
	} else {
		out.first = make([]int32, n+1)
		work.Each(j, all, e, extraction.measure)
		m := arrays.Accumulate(out.first)
		out.columns = make([]Symbol, m)
		out.targets = make([]State, m)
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
		if e.drops {
			for _, t := range targets {
				if e.number[t] == NoState {
					length--
				}
			}
		}
		e.to.first[q+1] = int32(length)
	}
}

// fill writes the tags and the rows of some new states.
func (e extraction) fill(c chunk) {
	chosen := e.chosen[c.Lo:c.Hi]
	for i, q := range chosen {
		e.to.tags[int(c.Lo)+i] = e.from.tags[q]
	}
	begin, _ := e.to.span(c.Lo)
	_, end := e.to.span(c.Hi - 1)
	targets := e.to.targets[begin:end]
	switch {
	case e.drops:
		e.copyKept(e.to.columns[begin:end], targets, chosen)
	case e.to.uniform():
		e.copyWhole(nil, targets, chosen)
	default:
		e.copyWhole(e.to.columns[begin:end], targets, chosen)
	}
}

// copyWhole copies the chosen rows, their columns too unless columns is nil. It renames the
// targets afterward, so that those cache misses do not wait for the others.
func (e *extraction) copyWhole(columns []Symbol, targets, chosen []State) {
	m := 0
	for batch := range slices.Chunk(chosen, lookahead) {
		e.from.preload(e.j, batch, true)
		for _, q := range batch {
			on, to := e.from.row(q)
			for i, t := range to {
				if columns != nil {
					columns[m] = on[i]
				}
				targets[m] = t
				m++
			}
		}
	}
	rename(targets, e.number)
}

// copyKept copies the transitions of the chosen rows that are not dropped.
func (e *extraction) copyKept(columns []Symbol, targets, chosen []State) {
	m := 0
	for batch := range slices.Chunk(chosen, lookahead) {
		e.from.preload(e.j, batch, true)
		for _, q := range batch {
			on, to := e.from.row(q)
			for i := 0; i < len(to) && m < len(targets); i++ {
				// Each is written, and a dropped one is then overwritten, which needs no branch.
				// The loop ends at the last that is kept, so that none is written past this chunk.
				t := e.number[to[i]]
				columns[m] = on[i]
				targets[m] = t
				if t != NoState {
					m++
				}
			}
		}
	}
}
