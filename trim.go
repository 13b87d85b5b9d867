package dfamin

import "slices"

// Trim returns d without its unreachable and dead states, numbered breadth-first
// from start state 0 by ascending symbol. It merges nothing. If d accepts no
// word, the result is one rejecting state without transitions. Trim takes linear
// time, and every minimizer does this much first.
func (d *DFA) Trim() *DFA { return trim(unstoppable(), d) }

func trim(j *job, d *DFA) *DFA {
	// No path to a live state leads through a dead one, so dropping the dead
	// leaves the rest in breadth-first order.
	return withoutDead(j, reachable(j, d.explicit()))
}

// reachable returns the part of d that can be reached from its start, numbered
// breadth-first.
func reachable(j *job, d *DFA) *DFA {
	if isBreadthFirst(j, d) {
		return d
	}
	order := breadthFirst(j, d, len(d.tags))
	number := make([]State, len(d.tags))
	for i, q := range order {
		j.spend(0)
		number[q] = State(i)
	}
	return extract(j, d, order, number, false)
}

// breadthFirst returns the reachable states in breadth-first order. It stops once
// it has found at least limit of them.
func breadthFirst(j *job, d *DFA, limit int) []State {
	seen := make([]uint8, len(d.tags)) // bytes, so that a million fit in the cache
	queue := make([]State, limit+searchBatch)
	queue[0], seen[d.start] = d.start, 1
	found := 1
	// Targets are gathered a batch at a time and only then looked at, so that the
	// cache misses of many rows overlap.
	var batch [searchBatch]State
	var rest []State // of a row that did not fit
	for next := 0; (next < found || len(rest) > 0) && found < limit; {
		size := 0
		for size < len(batch) {
			if len(rest) == 0 {
				if next == found {
					break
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
		j.spend(size)
		for _, t := range batch[:size] {
			// Whether t is new cannot be predicted, so there is no branch.
			queue[found] = t
			found += int(1 - seen[t])
			seen[t] = 1
		}
	}
	return queue[:found]
}

const searchBatch = 128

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

// withoutDead returns d without its dead states, the others in their old order.
func withoutDead(j *job, d *DFA) *DFA {
	live, count := liveStates(j, d)
	if !live[d.start] {
		return emptyLanguage()
	}
	if count < len(live) {
		d, _ = keepOnly(j, d, live)
	}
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
