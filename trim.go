package dfamin

import "slices"

// Trim returns d without its unreachable and dead states, numbered breadth-first
// from start state 0 by ascending symbol. It merges nothing. If d accepts no
// word, the result is one rejecting state without transitions. Trim takes linear
// time, and every minimizer does this much first.
func (d *DFA) Trim() *DFA { return trim(unstoppable(), d) }

func trim(j *job, d *DFA) *DFA {
	d = reachable(j, d.explicit())
	live, count := liveStates(j, d)
	switch count {
	case 0:
		return emptyLanguage()
	case len(live):
		return d
	}
	// No path to a live state leads through a dead one, so dropping the dead
	// leaves the rest in breadth-first order.
	d, _ = keepOnly(j, d, live)
	return d
}

// keepOnly returns the part of d on the chosen states, of which there must be
// one, and each state's number in it.
func keepOnly(j *job, d *DFA, chosen []bool) (part *DFA, number []State) {
	number = make([]State, len(chosen))
	for q, ok := range chosen {
		number[q] = NoState
		if ok {
			number[q] = State(q)
		}
	}
	return quotient(j, d, number), number
}

// reachable returns the part of d that can be reached from its start, numbered
// breadth-first. It searches and copies in the same pass.
func reachable(j *job, d *DFA) *DFA {
	if isBreadthFirst(j, d) {
		return d
	}
	n := len(d.tags)
	out := &DFA{rows: d.sizedLike(n, len(d.targets)), tags: make([]Tag, n)}
	scratch := make([]State, 2*n+1)
	place, queue := scratch[:n], scratch[n:] // place[q] is 1 + q's index in queue, or 0
	queue[0], place[d.start] = d.start, 1
	found, m := State(1), 0
	for next := State(0); next < found; next++ {
		q := queue[next]
		symbols, targets := d.row(q)
		j.spend(len(targets))
		out.tags[next] = d.tags[q]
		if !d.uniform() {
			out.first[next+1] = int32(m + len(symbols))
			for i, on := range symbols {
				out.symbols[m+i] = on
			}
		}
		for _, t := range targets {
			// Whether t is new cannot be predicted, so this is written to
			// compile without a branch: cache misses then overlap.
			p, isNew := place[t], State(0)
			if p == 0 {
				isNew = 1
			}
			queue[found] = t
			found += isNew
			p |= found & -isNew
			place[t] = p
			out.targets[m] = p - 1
			m++
		}
	}
	out.tags, out.targets = shorten(out.tags, int(found)), shorten(out.targets, m)
	if !d.uniform() {
		out.first, out.symbols = shorten(out.first, int(found)+1), shorten(out.symbols, m)
	}
	return out
}

// shorten returns s[:n], copied if it would keep much unused memory alive.
func shorten[T any](s []T, n int) []T {
	if n < len(s)/2 {
		return slices.Clone(s[:n])
	}
	return s[:n]
}

// isBreadthFirst reports whether reachable would return a copy of d.
func isBreadthFirst(j *job, d *DFA) bool {
	if d.start != 0 {
		return false
	}
	last := State(0) // the highest state that the rows before q lead to
	for q := range State(len(d.tags)) {
		targets := d.successors(q)
		j.spend(len(targets))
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

// liveStates reports for each state whether it can reach an accepting one, and
// counts those that can.
//
// The textbook way, a backward search, needs the transposed transitions, which
// cost more than many a whole minimization. Sweeping from the last state to the
// first needs nothing, and almost always settles in a few passes over ever fewer
// states. The search takes over if the sweeps run past a linear budget.
func liveStates(j *job, d *DFA) (live []bool, count int) {
	n := len(d.tags)
	live = make([]bool, n)
	doubtful := make([]State, n)
	left := 0
	for q := n - 1; q >= 0; q-- {
		live[q], doubtful[left] = d.tags[q] != Reject, State(q)
		if !live[q] {
			left++
		}
	}
	for budget := 4 * (int64(n) + int64(len(d.targets))); budget > 0; {
		doubtful, left = doubtful[:left], 0
		for _, q := range doubtful {
			targets := d.successors(q)
			j.spend(len(targets))
			budget -= int64(1 + len(targets))
			if slices.ContainsFunc(targets, func(t State) bool { return live[t] }) {
				live[q] = true
			} else {
				doubtful[left] = q
				left++
			}
		}
		if left == 0 || left == len(doubtful) {
			return live, n - left
		}
	}
	for q, steps := range distances(j, d) {
		if steps != NoState {
			live[q] = true
			count++
		}
	}
	return live, count
}

// distances returns, for each state, the length of the shortest word that it
// accepts, or NoState for a dead state. A distance is less than the number of
// states, so it can serve as a class.
func distances(j *job, d *DFA) []State {
	n := len(d.tags)
	in := d.transpose(j, n, nil)
	distance := slices.Repeat([]State{NoState}, n)
	queue := make([]State, 0, n)
	for q, tag := range d.tags {
		if tag != Reject {
			distance[q], queue = 0, append(queue, State(q))
		}
	}
	for i := 0; i < len(queue); i++ {
		sources := in.successors(queue[i])
		j.spend(len(sources))
		for _, p := range sources {
			if distance[p] == NoState {
				distance[p], queue = distance[queue[i]]+1, append(queue, p)
			}
		}
	}
	return distance
}
