package dfamin

import (
	"context"
	"errors"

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
