package dfamin

import (
	"context"
	"slices"

	"github.com/dfamin/dfamin/internal/arrays"
	"github.com/dfamin/dfamin/internal/work"
)

// A Minimizer is an algorithm that minimizes DFAs. Those of this package are
// small values, ready as zero values and safe for concurrent use.
type Minimizer interface {
	// Name returns the algorithm's name in lower case, such as "hopcroft".
	Name() string

	// Minimize returns a DFA with the fewest states that gives every word
	// the tag that d gives it.
	//
	// The minimizers of this package all return the canonical form: no
	// unreachable or dead state, and states numbered breadth-first from
	// start state 0 by ascending symbol. Their results are therefore Equal.
	// The empty language is one rejecting state without transitions. They
	// notice that ctx is done, and return ctx.Err(), within about 50 ms. Past
	// a few million states, single steps such as an allocation take longer.
	Minimize(ctx context.Context, d *DFA) (*DFA, error)
}

// Minimize returns the minimal DFA of d, in the canonical form that [Minimizer]
// describes. It is [Auto] without a context, so it cannot fail, and takes
// O(m log n) time for n states and m transitions.
func Minimize(d *DFA) *DFA {
	d, _ = Auto{}.Minimize(context.Background(), d)
	return d
}

// Algorithms returns one of each minimizer that takes any DFA, as zero values.
// That leaves out [Revuz], which takes only acyclic ones.
func Algorithms() []Minimizer {
	return []Minimizer{
		Auto{}, Valmari{}, Hopcroft{}, Moore{}, ParallelMoore{},
		TableFilling{}, Brzozowski{}, WatsonDaciuk{},
	}
}

// A classifier is the heart of an algorithm. It returns a leader for each state:
// a state equivalent to it, and the same one for all that are.
//
// No transition of the DFA leads into a dead state, or else none is missing. Either way,
// a missing transition never has to be compared with one into a dead state.
type classifier func(j *work.Job, d *DFA) (leader []State)

// trimFirst is the path that data takes: trim, classify, quotient.
func trimFirst(j *work.Job, d *DFA, classify classifier) (_ *DFA, err error) {
	defer work.Catch(&err)
	d = trim(j, d)
	leader := classify(j, d)
	if arrays.IsIdentity(leader) {
		return d, nil
	}
	return byFirstMembers(j, d, leader, NoState).run(j), nil
}

// mergeFirst gives the same result, but leaves what it can of the trimming until
// the end, when the DFA may be far smaller. It suits an algorithm that is so
// fast that trimming shows, and that unreachable states cannot slow down much.
func mergeFirst(j *work.Job, d *DFA, classify classifier) (_ *DFA, err error) {
	defer work.Catch(&err)
	d = d.explicit()
	if isMostlyUnreachable(j, d) {
		d = reachable(j, d)
	}
	if !d.uniform() {
		d = withoutDead(j, d)
	}
	leader := classify(j, d)
	return quotient(j, d, leader, deadClass(j, d, leader)), nil
}

// isMostlyUnreachable reports whether the reachable part of d is so much smaller than the rest
// that classifying the rest in vain would show.
func isMostlyUnreachable(j *work.Job, d *DFA) bool {
	const farLarger = 8
	const worthAsking = 128 // states; fewer are classified in a few microseconds
	few := len(d.tags) / farLarger
	return few > min(worthAsking, j.CacheSize) && len(breadthFirst(j, d, nil, NoState, few)) < few
}

// deadClass returns the leader of the dead states, given a classifier's result, or NoState.
// Their class is the one that rejects and cannot be left.
func deadClass(j *work.Job, d *DFA, leader []State) State {
	for q, p := range leader {
		j.Spend(1)
		if p != State(q) || d.tags[p] != Reject {
			continue
		}
		leaves := slices.ContainsFunc(d.successors(p), func(t State) bool { return leader[t] != p })
		if !leaves {
			return p
		}
	}
	return NoState
}

// Trim returns d without its unreachable and dead states, numbered breadth-first
// from start state 0 by ascending symbol. It merges nothing. If d accepts no
// word, the result is one rejecting state without transitions. Trim takes linear
// time. There is no need to call it before a minimizer.
func (d *DFA) Trim() *DFA { return trim(work.Unstoppable(), d) }

func trim(j *work.Job, d *DFA) *DFA {
	// No path to a live state leads through a dead one, so dropping the dead
	// leaves the rest in breadth-first order.
	return withoutDead(j, reachable(j, d.explicit()))
}

// reachable returns the part of d that can be reached from its start, numbered
// breadth-first.
func reachable(j *work.Job, d *DFA) *DFA { return quotient(j, d, nil, NoState) }

// withoutDead returns d without its dead states, the others in their old order.
func withoutDead(j *work.Job, d *DFA) *DFA {
	live, count := liveStates(j, d)
	if !live[d.start] {
		return emptyLanguage()
	}
	if count == len(live) {
		return d
	}
	chosen := make([]State, 0, count)
	number := make([]State, len(live))
	for q, isLive := range live {
		number[q] = NoState
		if isLive {
			number[q] = State(len(chosen))
			chosen = append(chosen, State(q))
		}
	}
	return extraction{from: d, chosen: chosen, number: number, start: number[d.start], drops: true}.run(j)
}

// withoutEdgesIntoDead returns d without the transitions into its dead states. All states
// keep their numbers and their languages.
func withoutEdgesIntoDead(j *work.Job, d *DFA) *DFA {
	live, count := liveStates(j, d)
	if count == len(live) {
		return d
	}
	return withoutEdgesInto(j, d, func(q State) bool { return !live[q] })
}

// withoutEdgesInto returns d without the transitions into the states that are cut. Every state
// keeps its number, and the start stays the start even if it is cut.
func withoutEdgesInto(j *work.Job, d *DFA, cut func(State) bool) *DFA {
	all := arrays.Identity[State](len(d.tags))
	number := slices.Clone(all)
	for _, q := range all {
		if cut(q) {
			number[q] = NoState
		}
	}
	return extraction{from: d, chosen: all, number: number, start: d.start, drops: true}.run(j)
}

// liveStates reports for each state whether it can reach an accepting one, and
// counts those that can.
//
// The textbook way, a backward search, needs the transposed transitions, which
// cost more than many a whole minimization. Sweeping from the last state to the
// first needs nothing, and almost always settles in a few passes over ever fewer
// states. The search takes over if the sweeps take more than linear time.
func liveStates(j *work.Job, d *DFA) (live []bool, count int) {
	const passes = 4 // over all of d, which cost about as much as the search
	n := len(d.tags)
	live = make([]bool, n)
	doubtful := make([]State, n) // the states that are not known to be live
	left := 0
	for q, tag := range slices.Backward(d.tags) {
		live[q] = tag != Reject
		doubtful[left] = State(q)
		if tag == Reject {
			left++
		}
	}
	doubtful = doubtful[:left]
	for steps := int64(0); steps < passes*(int64(n)+int64(len(d.targets))); {
		still, spent := sweepDoubtful(j, d, live, doubtful)
		if len(still) == 0 || len(still) == len(doubtful) {
			return live, n - len(still)
		}
		if len(still) > len(doubtful)/2 {
			slices.Reverse(still) // acceptance may lie the other way
		}
		doubtful = still
		steps += spent
	}
	for q, distance := range distances(j, d) {
		if distance != noLength {
			live[q] = true
			count++
		}
	}
	return live, count
}

// sweepDoubtful makes live each doubtful state that has a live successor. It returns the others,
// in the memory of doubtful, and the steps that it took.
func sweepDoubtful(j *work.Job, d *DFA, live []bool, doubtful []State) (still []State, steps int64) {
	const shortRow = 4 // is read to its end, since leaving early costs a mispredicted branch
	left := 0
	for _, q := range doubtful {
		targets := d.successors(q)
		j.Spend(1 + len(targets))
		steps += int64(1 + len(targets))
		witnesses := 0
		for _, t := range targets {
			if live[t] {
				witnesses++
			}
			if len(targets) > shortRow && witnesses > 0 {
				break
			}
		}
		live[q] = witnesses > 0
		doubtful[left] = q
		if witnesses == 0 {
			left++
		}
	}
	return doubtful[:left], steps
}

// noLength stands for the length of a word that does not exist.
const noLength = -1

// distances returns, for each state, the length of the shortest word that it
// accepts, or noLength for a dead state.
func distances(j *work.Job, d *DFA) []int32 {
	n := len(d.tags)
	in := d.transpose(j, n)
	distance := slices.Repeat([]int32{noLength}, n)
	queue := make([]State, 0, n)
	for q, tag := range d.tags {
		if tag != Reject {
			distance[q] = 0
			queue = append(queue, State(q))
		}
	}
	for i := 0; i < len(queue); i++ {
		sources := in.predecessors(queue[i])
		j.Spend(1 + len(sources))
		for _, p := range sources {
			if distance[p] == noLength {
				distance[p] = distance[queue[i]] + 1
				queue = append(queue, p)
			}
		}
	}
	return distance
}
