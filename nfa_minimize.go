package dfamin

import (
	"context"
	"errors"
	"slices"

	"github.com/dfamin/dfamin/internal/hashing"
	"github.com/dfamin/dfamin/internal/work"
)

// Minimize returns the canonical minimal DFA that tags every word as n does. It is
// the result of [NFA.Determinize] and then [Minimize], but it also succeeds on most
// NFAs that have millions of subsets and a small minimal DFA.
//
// No method is best on all NFAs, so several take turns, on up to GOMAXPROCS
// goroutines, and the first to finish wins: the subset construction, plain and
// without the members that others simulate; Brzozowski's algorithm; and guessing the
// result from test words, then proving it. An easy NFA is done by the first before
// any other starts.
//
// It fails with a [*LimitError] if the result has more than maxStates states; zero or
// less means 2²⁰. It also does if every method runs out of memory or work, which are
// allowed in proportion to maxStates, and to no less than 2²⁰. At the default that
// takes up to about ten seconds on two cores and 1 GiB, and beyond that some 2 s and
// 50 MB for each million transitions of n. Whether it fails never depends on timing or
// on the number of cores. It also fails if ctx is done.
func (n *NFA) Minimize(ctx context.Context, maxStates int) (d *DFA, err error) {
	defer work.Catch(&err)
	limit := newBudget(work.New(ctx, 0), maxStates, minimalStep, "the maxStates of Minimize")
	return chooseRoutes(n).minimize(&limit, n), nil
}

// An nfaPlan says which routes to try, and for how long. A step whose allowance is zero drops
// out at once.
type nfaPlan struct {
	narrow       bool      // whether to merge like symbols first
	plain        allowance // of the subset construction on the NFA as it is
	headStart    int64     // the steps that this takes before any other route starts
	reducedSteps int64     // of fewSubsets
	simulation   allowance
	early, late  []route // those that start before the simulation is known, and after
}

func chooseRoutes(n *NFA) nfaPlan {
	const millisecond = 1 << 17 // steps
	const stepsPerEntry = 8     // are enough for an NFA that has about as many subsets as states
	entries := int64(n.NumStates()) + int64(len(n.moves.targets)) + int64(len(n.epsilons.targets))
	return nfaPlan{
		narrow:       n.isWorthNarrowing(),
		plain:        plainAllowance,
		headStart:    millisecond + stepsPerEntry*entries,
		reducedSteps: 128,
		simulation:   preparationAllowance,
		early:        earlyRoutes,
		late:         lateRoutes,
	}
}

// minimize returns the minimal DFA of n.
//
// Why the result is right. Each route returns some DFA that tags every word as the NFA does,
// or aborts. Whichever DFA that is, minimizing it gives the one canonical result.
func (p nfaPlan) minimize(limit *budget, n *NFA) *DFA {
	d, deterministic := n.asDFA()
	if !deterministic {
		n, columns := n.overColumns(limit.j, p.narrow)
		d = p.race(limit, n).over(columns)
	}
	d = minimize(limit.j, d)
	limit.admit(len(d.tags) - 1) // the number of its last state
	return d
}

// A route is one way from a reduced NFA, and what its states simulate, to a DFA for its
// language. Each is here because on some kind of NFA it is the only one to finish.
type route struct {
	run       func(limit *budget, n *NFA, below preorder) *DFA
	handicap  int // how many steps of the plain construction each of its own waits for
	allowance allowance
}

// All routes may run at once. At the default limit a byte for each state is 1 MiB, and their
// memory adds up to some 400 MiB beside the 256 of the plain construction. A step takes 2 to
// 4 ns, so that a thousand for each state are about 3 s.
var (
	// Patterns and rule sets, whose subsets are many only for their needless members. There are
	// still more of them than the result has states, so this route has the most memory.
	prunedRoute = route{run: prunedSubsets, handicap: 6, allowance: allowance{bytes: 160, steps: 640}}

	// The projections that theorem provers make: millions of subsets, and a small result. Its
	// proofs are long, and it solves the most hard NFAs, so it has the most work and turns.
	guessRoute = route{run: guessWhole, handicap: 4, allowance: allowance{bytes: 96, steps: 1152}}

	// The same, where the proof needs too many subsets. Its many rounds suit only a small
	// result, so it is made to run out of memory soon on a large one.
	thinRoute = route{run: guessThin, handicap: 8, allowance: allowance{bytes: 24, steps: 1152}}

	// NFAs whose reversal is tame. It also shows soonest that a true explosion is one. When
	// it works it is quick, so it needs the fewest turns.
	backwardRoute = route{run: backward, handicap: 10, allowance: allowance{bytes: 128, steps: 640}}

	earlyRoutes = []route{backwardRoute}
	lateRoutes  = []route{guessRoute, thinRoute, prunedRoute}
)

// The plain construction has what Determinize does. So has each step of the preparation, whose
// memory is free again before the next; and as all other routes wait for it, it has many turns.
var (
	plainAllowance       = allowance{bytes: 4 * wordsPerState, steps: stepsPerState}
	preparationAllowance = allowance{bytes: 4 * wordsPerState, steps: 1024}
)

const preparationHandicap = 3

// race runs the plain subset construction, and lets the other routes in if that takes
// a while. The first DFA wins. So does a proof that the result is past the limit.
func (p nfaPlan) race(limit *budget, n *NFA) *DFA {
	race := &work.Race[*DFA]{Final: isPastTheLimit}
	plain := func(j *work.Job) *DFA {
		own := limit.share(j, p.plain)
		return determinize(own, n, own.admitSubset)
	}
	d, err := race.Run(limit.j, p.headStart, plain, func() {
		race.Enter(preparationHandicap, func(j *work.Job) { p.enterRoutes(j, race, limit, n) })
	})
	if err != nil {
		work.Abort(err)
	}
	return d
}

// isPastTheLimit reports whether an error is about the result, and not about one way to it.
func isPastTheLimit(err error) bool {
	var limit *LimitError
	return errors.As(err, &limit) && limit.Step == minimalStep
}

// enterRoutes reduces the NFA, and enters each route once it has what it needs.
func (p nfaPlan) enterRoutes(j *work.Job, race *work.Race[*DFA], limit *budget, n *NFA) {
	fresh := func() *budget { return limit.share(j, preparationAllowance) }
	n, columns := n.reduce(fresh())
	enter := func(r route, n *NFA, below preorder) {
		race.Enter(r.handicap, func(j *work.Job) { race.Win(r.run(limit.share(j, r.allowance), n, below).over(columns)) })
	}

	// The routes need a state, and tags at the ends of paths. An NFA with tags at its starts is a
	// reversed DFA, and once that is trimmed, its subsets are just the states of the result.
	if n.NumStates() == 0 || n.hasEntryTags() {
		own := fresh()
		race.Win(determinize(own, n, own.admitSubset).over(columns))
		return
	}

	// Reducing may have been all that the subset construction needed.
	if withinBudget(func() { race.Win(fewSubsets(fresh(), n, p.reducedSteps).over(columns)) }) {
		return
	}

	for _, r := range p.early {
		enter(r, n, nil)
	}
	below := make(preorder, n.NumStates()) // no state is known to simulate another
	withinBudget(func() { n, below = simulate(limit.share(j, p.simulation), n) })
	for _, r := range p.late {
		enter(r, n, below)
	}
}

// The routes from a reduced NFA to a DFA. nfa_minimize.go says when each is tried.

// fewSubsets is the subset construction, but only for as long as it takes on a keyword list
// or a chain. Reduced, those are nearly deterministic, and may be too large for a simulation.
// It takes so many steps for each entry of their table, with a column for the work on each state.
func fewSubsets(limit *budget, n *NFA, stepsPerEntry int64) *DFA {
	limit.steps = min(limit.steps, stepsPerEntry*int64(n.NumStates())*int64(1+n.moves.symbolLimit()))
	return subsets(limit, n, nil, limit.admitSubset)
}

func prunedSubsets(limit *budget, n *NFA, below preorder) *DFA {
	return subsets(limit, n, newSimulation(limit, below), limit.admitSubset)
}

func guessWhole(limit *budget, n *NFA, below preorder) *DFA {
	return guessAndProve(limit, n, newSimulation(limit, below), false)
}

func guessThin(limit *budget, n *NFA, below preorder) *DFA {
	return guessAndProve(limit, n, newSimulation(limit, below), true)
}

// backward is Brzozowski's algorithm for a reduced NFA, but minimizes between the two
// passes. The second makes just the states of the result, so they count against its limit.
//
// To keep tags, the reversal begins with one more state, which reads a symbol of its own
// for each tag, into the states that accept with that tag or a lower one.
func backward(limit *budget, n *NFA, _ preorder) *DFA {
	j, start, tags := limit.j, State(n.NumStates()), n.acceptingTags()
	firstMark := Symbol(n.moves.symbolLimit())
	var edges edgeList
	for i, test := range tagTests(limit, n) {
		limit.store(8 * test.size())
		for q := range test.all() {
			edges.Add(edge{start, firstMark + Symbol(i), q})
		}
	}
	for q := range start {
		symbols, targets := n.moves.row(q)
		j.Spend(1 + len(targets))
		for i, t := range targets {
			edges.Add(edge{t, symbols[i], q})
		}
	}
	reversal := &NFA{moves: edges.bySource(j, int(start)+1), entry: acceptOnly(int(start)+1, start), exit: append(slices.Clip(n.entry), Reject)}

	memory := limit.words
	d := minimize(j, subsets(limit, reversal, nil, limit.admitSubset))
	limit.words = memory // the first pass's is free again

	n = d.asNFA().reverse(j)
	n.exit = make([]Tag, len(d.tags))
	for mark, q := range d.Transitions(d.start) {
		n.exit[q] = Union(n.exit[q], tags[mark-firstMark])
	}
	return subsets(limit, n.trim(j), nil, limit.admit).over(d.alphabet)
}

// MinimizeSets is [NFA.Minimize], but keeps every accepting tag of a word's paths, and not
// only the lowest: all the rules that match. Tag t of the result stands for sets[t], which is
// ascending. sets[Reject] is empty, and the others are numbered as the canonical order of
// states first meets them.
//
// It has the methods, the limits and the errors of Minimize. The result can be far larger,
// since it must remember each rule that has matched: n rules that each look for a word
// anywhere take 2ⁿ states.
func (n *NFA) MinimizeSets(ctx context.Context, maxStates int) (d *DFA, sets [][]Tag, err error) {
	defer work.Catch(&err)
	j := work.New(ctx, 0)
	limit := newBudget(j, maxStates, minimalStep, "the maxStates of MinimizeSets")
	if n.hasEntryTags() { // a reversed DFA, in which no word has two paths
		n = chooseRoutes(n).minimize(&limit, n).asNFA()
	}

	// Let each accepting state read a mark that stands for its tag, and accept only after that.
	// Then two words have the same future just when they go on to the same sets.
	n, columns := n.overColumns(j, n.isWorthNarrowing())
	tags, firstMark := n.acceptingTags(), Symbol(n.moves.symbolLimit())
	limit.spare = 1 // the state after a mark
	n = n.withMarks(j, tags, firstMark)
	d, sets = readMarks(j, chooseRoutes(n).minimize(&limit, n), tags, firstMark)
	return d.over(columns), sets, nil
}

// withMarks returns n with one more state, the only one to accept. Each state that had
// tags[i] leads there on symbol firstMark+i.
func (n *NFA) withMarks(j *work.Job, tags []Tag, firstMark Symbol) *NFA {
	end, m := n.NumStates(), len(n.moves.targets)+n.NumStates()
	marked := &NFA{
		moves: rows{make([]int32, 1, end+2), make([]Symbol, 0, m), make([]State, 0, m)},
		entry: append(slices.Clip(n.entry), Reject), exit: acceptOnly(end+1, State(end)),
	}
	out := &marked.moves
	for q, tag := range n.exit {
		symbols, targets := n.moves.row(State(q))
		j.Spend(1 + len(targets))
		out.symbols, out.targets = append(out.symbols, symbols...), append(out.targets, targets...)
		if i, accepts := slices.BinarySearch(tags, tag); accepts {
			out.symbols, out.targets = append(out.symbols, firstMark+Symbol(i)), append(out.targets, State(end))
		}
		out.first = append(out.first, int32(len(out.targets)))
	}
	out.first = append(out.first, int32(len(out.targets)))
	if marked.epsilons = n.epsilons; len(n.epsilons.targets) > 0 {
		marked.epsilons.first = append(slices.Clip(n.epsilons.first), int32(len(n.epsilons.targets)))
	}
	return marked
}

// readMarks turns the marks that each state of a minimal DFA reads into a tag. That leaves the
// state after them dead, and without it the others are still in canonical order.
func readMarks(j *work.Job, d *DFA, tags []Tag, firstMark Symbol) (_ *DFA, sets [][]Tag) {
	out := newDFA(d.rows, d.alphabet, 0, make([]Tag, len(d.tags)))
	var known hashing.Slices[[]Symbol, Symbol] // the columns of the marks
	known.Intern(j, nil)
	sets = [][]Tag{Reject: {}}
	for q := range State(len(d.tags)) {
		columns, targets := d.row(q)
		marks := len(targets)
		for marks > 0 && d.tags[targets[marks-1]] == Accept {
			marks--
		}
		j.Spend(1 + len(targets) - marks)
		number, fresh := known.Intern(j, columns[marks:])
		if out.tags[q] = Tag(number); fresh {
			var set []Tag
			for r, to := range d.Ranges(q) {
				if d.tags[to] == Accept {
					set = append(set, tags[r.Lo-firstMark:r.Hi-firstMark+1]...)
				}
			}
			sets = append(sets, set)
		}
	}
	return withoutDead(j, out), sets
}
