package dfamin

// quotient returns the DFA whose states are the given classes of d's states,
// numbered in the order of their first members. States of class NoState are
// dropped, with the transitions into them. It leaves the new numbers in class.
//
// If d is numbered breadth-first, so is the result, with no second search. For
// breadth-first order sorts states by the first word that reaches them (shortest,
// then lowest), and the first word to reach a class is its first member's.
func quotient(j *job, d *DFA, class []State) *DFA {
	q := 0
	for q < len(class) && class[q] == State(q) {
		q++
	}
	if q == len(class) {
		return d
	}
	leaders, dropped := renumber(j, class)
	if len(leaders) == len(class) {
		return d
	}
	return extract(j, d, leaders, class, dropped)
}

// renumber numbers classes from 0 in the order of their first members, in place,
// and returns those members. It reports whether any state has class NoState,
// which stays as it is.
func renumber(j *job, class []State) (leaders []State, dropped bool) {
	scratch := make([]State, 2*len(class))
	place, leaders := scratch[:len(class)], scratch[len(class):][:0] // place[c] is 1 + the new number of c, or 0
	for q, c := range class {
		j.spend(0)
		if c == NoState {
			dropped = true
			continue
		}
		if place[c] == 0 {
			leaders = append(leaders, State(q))
			place[c] = State(len(leaders))
		}
		class[q] = place[c] - 1
	}
	return leaders, dropped
}

// extract returns the DFA whose state i has the tag and the row of d's state
// chosen[i], with each target t replaced by number[t]. If drop is set, that may
// be NoState, and the transition is then left out.
func extract(j *job, d *DFA, chosen, number []State, drop bool) *DFA {
	n := len(chosen)
	out := &DFA{start: number[d.start], tags: make([]Tag, n)}
	e := extraction{d, out, chosen, number, drop}
	work := passOver(d, n)
	if d.uniform() && !drop {
		out.rows = rows{symbols: d.symbols, targets: make([]State, n*len(d.symbols))}
	} else {
		out.first = make([]int32, n+1)
		inParallel(j, work, e, extraction.measure)
		m := accumulate(out.first)
		out.symbols, out.targets = make([]Symbol, m), make([]State, m)
	}
	inParallel(j, work, e, extraction.fill)
	out.compact()
	return out
}

type extraction struct {
	from, to       *DFA
	chosen, number []State
	drop           bool
}

// measure stores the length of each new row, one place after its state.
func (e extraction) measure(c chunk) {
	for q := c.lo; q < c.hi; q++ {
		targets := e.from.successors(e.chosen[q])
		length := len(targets)
		if e.drop {
			for _, t := range targets {
				if e.number[t] == NoState {
					length--
				}
			}
		}
		e.to.first[q+1] = int32(length)
	}
}

// fill copies the rows, and renames their targets in a second loop: each loop
// then has cache misses that do not wait for each other.
func (e extraction) fill(c chunk) {
	from, to, number := e.from, e.to, e.number
	tags := to.tags[c.lo:c.hi]
	for i, q := range e.chosen[c.lo:c.hi] {
		tags[i] = from.tags[q]
	}
	begin, _ := to.span(c.lo)
	m := begin
	for _, q := range e.chosen[c.lo:c.hi] {
		symbols, targets := from.row(q)
		for i, t := range targets {
			if e.drop && number[t] == NoState {
				continue
			}
			to.targets[m] = t
			if !to.uniform() {
				to.symbols[m] = symbols[i]
			}
			m++
		}
	}
	targets := to.targets[begin:m]
	for i, t := range targets {
		targets[i] = number[t]
	}
}
