package dfamin

// quotient returns the DFA whose states are the given classes of d's states,
// numbered in the order of their first members. States of class NoState are
// dropped, with the transitions into them. It leaves the new numbers in class.
//
// If d is numbered breadth-first, so is the result, with no second search. For
// breadth-first order sorts states by the first word that reaches them (shortest,
// then lowest), and the first word to reach a class is its first member's.
func quotient(j *job, d *DFA, class []State) *DFA {
	leaders, dropped := renumber(j, class)
	if len(leaders) == len(class) {
		return d
	}
	m := 0
	for _, q := range leaders {
		m += len(d.successors(q))
	}
	out := &DFA{start: class[d.start], tags: make([]Tag, len(leaders))}
	if dropped {
		out.rows = makeRows(len(leaders), m)
	} else {
		out.rows = d.sizedLike(len(leaders), m)
	}
	m = 0
	for c, q := range leaders {
		symbols, targets := d.row(q)
		j.spend(len(targets))
		out.tags[c] = d.tags[q]
		for i, t := range targets {
			if class[t] == NoState {
				continue
			}
			out.targets[m] = class[t]
			if !out.uniform() {
				out.symbols[m] = symbols[i]
			}
			m++
		}
		if !out.uniform() {
			out.first[c+1] = int32(m)
		}
	}
	if dropped {
		out.symbols, out.targets = shorten(out.symbols, m), shorten(out.targets, m)
		out.compact()
	}
	return out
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
