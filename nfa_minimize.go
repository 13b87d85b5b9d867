package dfamin

import (
	"context"
	"slices"

	"github.com/dfamin/dfamin/internal/hashing"
	"github.com/dfamin/dfamin/internal/work"
)

// Minimize returns the canonical minimal DFA that tags every word as n does. It is
// the result of [NFA.Determinize] and then [Minimize], but it also succeeds on most
// NFAs that have millions of subsets and a small minimal DFA.
//
// No method is best on all NFAs, so several take turns, on up to GOMAXPROCS
// goroutines, and the first to finish wins: the subset construction, plain, with
// failure links, and without the members that others simulate; Brzozowski's algorithm; and guessing the
// result from test words, then proving it. An easy NFA is done by the first before
// any other starts.
//
// It fails with a [*LimitError] if the result has more than maxStates states; zero or
// less means 2²⁰. It also fails if every method runs out of memory or work. Those are
// allowed in proportion to maxStates or to 2²⁰, whichever is larger. At the default, failing
// takes up to about ten seconds on two cores and 1 GiB, plus some 2 s and
// 50 MB for each million transitions of n. Whether it fails never depends on timing or
// on the number of cores. It also fails if ctx is done.
func (n *NFA) Minimize(ctx context.Context, maxStates int) (d *DFA, err error) {
	defer work.Catch(&err)
	limit := newNFALimit(maxStates, "the maxStates of Minimize")
	return minimizeNFA(work.New(ctx, 0), limit, n), nil
}

// newNFALimit returns a limit on the minimal DFA. Running out on the way says nothing about that,
// and is blamed on the subset construction.
func newNFALimit(maxStates int, option string) *limit {
	limit := newLimit(maxStates, subsetStep, option)
	limit.result = "the minimal DFA"
	return limit
}

// An nfaPlan says which routes to try, and for how long. A step whose allowance is zero drops
// out at once.
type nfaPlan struct {
	narrow       bool                       // whether to merge equivalent symbols first
	searches     func(*NFA, *work.Job) bool // whether to try failure links first; nil for no
	plain        allowance                  // of the subset construction on the NFA as it is
	headStart    int64                      // the steps that this takes before any other route starts
	reducedSteps int64                      // of fewSubsets
	simulation   allowance
	early, late  []route // those that start before the simulation is known, and after
}

func chooseRoutes(j *work.Job, n *NFA) nfaPlan {
	const millisecond = 1 << 17 // steps
	const stepsPerEntry = 16    // are enough for an NFA that has about as many subsets as states
	return nfaPlan{
		narrow:       n.isWorthNarrowing(j),
		searches:     (*NFA).hasSearchLoop,
		plain:        usualAllowance,
		headStart:    millisecond + stepsPerEntry*n.size(),
		reducedSteps: 32,
		simulation:   preparationAllowance,
		early:        earlyRoutes,
		late:         lateRoutes,
	}
}

// minimizeNFA returns the minimal DFA of n.
//
// Why the result is right. Each route returns some DFA that tags every word as the NFA does,
// or aborts. Whichever DFA that is, minimizing it gives the one canonical result.
func minimizeNFA(j *work.Job, limit *limit, n *NFA) *DFA {
	d, deterministic := n.asDFA()
	if !deterministic {
		d = chooseRoutes(j, n).race(j, limit, n)
	}
	return minimizeWithin(j, limit, d)
}

func minimizeWithin(j *work.Job, limit *limit, d *DFA) *DFA {
	d = minimize(j, d)
	limit.admit(len(d.tags) - 1) // the number of its last state
	return d
}

// A route is one way from a reduced NFA, and what its states simulate, to a DFA for its
// language. Each is here because on some kind of NFA it is the only one to finish.
type route struct {
	run       func(budget *budget, n *NFA, below preorder) *DFA
	handicap  int // how many steps of the plain construction each of its own waits for
	allowance allowance
}

// All routes may run at once. At the default limit a byte for each state is 1 MiB, and their
// memory adds up to some 400 MiB beside the 256 of the plain construction, as it is counted:
// a sparse subset takes up to twice that. A thousand steps for each state take about 3 s.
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

// The plain construction has the memory that Determinize does. So has each step of the preparation,
// whose memory is free again before the next. As all other routes wait for it, it has many turns.
var preparationAllowance = allowance{bytes: usualAllowance.bytes, steps: 1024}

const preparationHandicap = 3

// race runs the subset construction, with failure links if the NFA searches, and lets the other routes in if that takes
// a while. The first DFA wins. So does a proof that the result is past the limit.
func (p nfaPlan) race(j *work.Job, limit *limit, n *NFA) *DFA {
	n, alphabet := n.overColumns(j, p.narrow)
	race := new(work.Race[*DFA])
	plain := func(j *work.Job) (d *DFA) {
		linked := func() { d = determinizeLinked(limit.newBudget(j, p.plain), n) }
		if p.searches != nil && p.searches(n, j) && withinBudget(linked) {
			return d
		}
		return determinize(limit.newBudget(j, p.plain), n, limit.admitOnTheWay)
	}
	letOthersIn := func() {
		race.Enter(preparationHandicap, func(j *work.Job) { p.enterRoutes(j, race, limit, n) })
	}
	d, err := race.Run(j, p.headStart, plain, letOthersIn)
	if err != nil {
		work.Abort(err)
	}
	return d.over(alphabet)
}

// enterRoutes reduces the NFA, and enters each route once it has what it needs.
func (p nfaPlan) enterRoutes(j *work.Job, race *work.Race[*DFA], limit *limit, n *NFA) {
	fresh := func() *budget { return limit.newBudget(j, preparationAllowance) }
	n, alphabet := n.reduce(fresh())
	win := func(d *DFA) { race.Win(d.over(alphabet)) }
	enter := func(r route, n *NFA, below preorder) {
		race.Enter(r.handicap, func(j *work.Job) {
			win(r.run(limit.newBudget(j, r.allowance), n, below))
		})
	}

	// The routes need a state, and tags at the ends of paths. An NFA with tags at its starts is a
	// reversed DFA, and once that is trimmed, its subsets are just the states of the result.
	if n.NumStates() == 0 || n.hasEntryTags() {
		win(determinize(fresh(), n, limit.admitOnTheWay))
		return
	}

	// Reducing may have been all that the subset construction needed.
	won := withinBudget(func() { win(fewSubsets(fresh(), n, p.reducedSteps)) })
	if won {
		return
	}

	for _, r := range p.early {
		enter(r, n, nil)
	}
	below := make(preorder, n.NumStates()) // no state is known to simulate another
	withinBudget(func() { n, below = simulate(limit.newBudget(j, p.simulation), n) })
	for _, r := range p.late {
		enter(r, n, below)
	}
}

// fewSubsets is the subset construction, but only for as long as it takes on a chain such as
// a*b*c*…. Reduced, that is nearly deterministic, and may be too large for a simulation.
// It takes so many steps for each entry of their table, with a column for the work on each state.
func fewSubsets(budget *budget, n *NFA, stepsPerEntry int64) *DFA {
	budget.CapWork(stepsPerEntry * int64(n.NumStates()) * int64(1+n.moves.width()))
	return determinize(budget, n, budget.admitOnTheWay)
}

func prunedSubsets(budget *budget, n *NFA, below preorder) *DFA {
	return determinizePruned(budget, n, budget.admitOnTheWay, newSimulation(budget, below).topmost)
}

func guessWhole(budget *budget, n *NFA, below preorder) *DFA {
	return guessAndProve(budget, n, newSimulation(budget, below), false)
}

func guessThin(budget *budget, n *NFA, below preorder) *DFA {
	return guessAndProve(budget, n, newSimulation(budget, below), true)
}

// backward is Brzozowski's algorithm for a reduced NFA, but minimizes between the two
// passes. The second makes just the states of the result, so they count against its limit.
//
// To keep tags, the reversal begins with one more state, which reads a symbol of its own
// for each tag, into the states that accept with that tag or a lower one.
func backward(budget *budget, n *NFA, _ preorder) *DFA {
	j := budget.Job
	start := State(n.NumStates())
	tags := n.acceptingTags()
	firstMark := Symbol(n.moves.width())
	var edges edgeList
	for i, test := range tagTests(budget, n) {
		budget.Store(edgeWords * test.Size())
		for q := range test.All() {
			edges.Add(edge{start, firstMark + Symbol(i), q})
		}
	}
	for q := range start {
		columns, targets := n.moves.row(q)
		j.Spend(1 + len(targets))
		for i, t := range targets {
			edges.Add(edge{t, columns[i], q})
		}
	}
	reversal := &NFA{
		moves: edges.bySource(j, int(start)+1),
		entry: acceptOnly(int(start)+1, start),
		exit:  append(slices.Clip(n.entry), Reject),
	}

	mark := budget.Stored()
	d := minimize(j, determinize(budget, reversal, budget.admitOnTheWay))
	budget.FreeSince(mark)

	n = d.asNFA().reverse(j)
	n.exit = make([]Tag, len(d.tags))
	for mark, q := range d.Transitions(d.start) {
		n.exit[q] = lowerTag(n.exit[q], tags[mark-firstMark])
	}
	return determinize(budget, n.trim(j), budget.admit).over(d.alphabet)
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
	limit := newNFALimit(maxStates, "the maxStates of MinimizeSets")
	if n.hasEntryTags() { // a reversed DFA, in which no word has two paths
		n = minimizeNFA(j, limit, n).asNFA()
	}

	// Let each accepting state read a mark that stands for its tag, and accept only after that.
	// Then two words have the same future just when they go on to the same sets.
	n, alphabet := n.overColumns(j, n.isWorthNarrowing(j))
	tags := n.acceptingTags()
	firstMark := Symbol(n.moves.width())
	limit.spare = 1 // the state after a mark
	n = n.withMarks(j, tags, firstMark)
	d, sets = readMarks(j, minimizeNFA(j, limit, n), tags, firstMark)
	return d.over(alphabet), sets, nil
}

// withMarks returns n with one more state, the only one to accept. Each state that had
// tags[i] leads there on symbol firstMark+i.
func (n *NFA) withMarks(j *work.Job, tags []Tag, firstMark Symbol) *NFA {
	end := n.NumStates()
	m := len(n.moves.targets) + n.NumStates()
	marked := &NFA{
		moves: rows{make([]int32, 1, end+2), make([]Symbol, 0, m), make([]State, 0, m)},
		entry: append(slices.Clip(n.entry), Reject),
		exit:  acceptOnly(end+1, State(end)),
	}
	out := &marked.moves
	for q, tag := range n.exit {
		columns, targets := n.moves.row(State(q))
		j.Spend(1 + len(targets))
		out.columns = append(out.columns, columns...)
		out.targets = append(out.targets, targets...)
		if i, accepts := slices.BinarySearch(tags, tag); accepts {
			out.columns = append(out.columns, firstMark+Symbol(i))
			out.targets = append(out.targets, State(end))
		}
		out.first = append(out.first, int32(len(out.targets)))
	}
	out.first = append(out.first, int32(len(out.targets)))
	if n.hasEpsilons() {
		marked.epsilons = n.epsilons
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
		out.tags[q] = Tag(number)
		if fresh {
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
