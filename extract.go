package dfamin

import "github.com/dfamin/dfamin/internal/work"

// An extraction copies some states of a DFA into a new one, in parallel. Both
// trimming and the quotient end with one.
type extraction struct {
	from   *DFA
	chosen []State // new state i has the tag and the row of chosen[i]
	leader []State // if not nil, a target t first becomes leader[t] …
	number []State // … and then number[t]
	drop   bool    // whether a number may be NoState, which drops the transition; not with leader

	to *DFA
}

// run returns the new DFA, or the old one if nothing changes.
func (e extraction) run(j *work.Job) *DFA {
	if len(e.chosen) == len(e.from.tags) && isIdentity(e.chosen) {
		return e.from
	}
	n, start := len(e.chosen), []State{e.from.start}
	rename(start, e.leader)
	out := &DFA{start: e.number[start[0]], tags: make([]Tag, n)}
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
				if e.number[t] == NoState {
					length--
				}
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
		for _, q := range chosen {
			for _, t := range from.successors(q) {
				targets[m] = t
				m++
			}
		}
	} else {
		symbols := e.to.symbols[begin:]
		for _, q := range chosen {
			on, to := from.row(q)
			for i, t := range to {
				if !e.drop || e.number[t] != NoState {
					symbols[m], targets[m] = on[i], t
					m++
				}
			}
		}
	}
	rename(targets[:m], e.leader)
	rename(targets[:m], e.number)
}
