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
// goroutines, and the first to finish wins: the subset construction, plain and
// without the members that others simulate; Brzozowski's algorithm; and guessing the
// result from test words, then proving it. An easy NFA is done by the first before
// any other starts.
//
// It fails with a [*LimitError] if the result has more than maxStates states; zero or
// less means 2²⁰. It also does if every method runs out of memory or work, which are
// allowed in proportion to maxStates, and to no less than 2²⁰. At the default that
// takes up to about ten seconds on two cores, and under 1 GiB. Whether it fails never
// depends on timing or on the number of cores. It also fails if ctx is done.
func (n *NFA) Minimize(ctx context.Context, maxStates int) (d *DFA, err error) {
	defer work.Catch(&err)
	find := raceRoutes
	if n.NumStates() <= fewStates && len(n.moves.targets) <= fewTransitions && !n.hasEntryTags() {
		find = plainRoute
	}
	return minimizeNFA(work.New(ctx, 0), n, maxStates, find), nil
}

// fewStates is so few that even all their subsets take only milliseconds, and the usual
// handful less than setting up a race does.
const fewStates = 14

// plainRoute is the subset construction on the NFA as it is.
func plainRoute(limit budget, n *NFA) *DFA {
	limit.maxStates, limit.step = limit.scale(), "the subset construction"
	return determinize(&limit, n)
}

// minimizeNFA is what comes before and after the routes. The function find returns a
// DFA of any form, or nil if it has shown that the minimal one is past the limit.
func minimizeNFA(j *work.Job, n *NFA, maxStates int, find func(budget, *NFA) *DFA) *DFA {
	limit := newBudget(j, maxStates, "the minimal DFA", "the maxStates of Minimize")
	n, columns := n.overColumns(j)
	d := find(limit, n)
	if d != nil {
		d = minimize(j, d)
	}
	if d == nil || len(d.tags) > limit.maxStates {
		limit.exceed(ResourceStates)
	}
	return d.over(columns)
}

// A route is one way to a DFA, with what it is allowed for each state of the limit. A
// step of these takes 2 to 4 ns. Each route is here because on some kind of NFA it is
// the only one to finish.
type route struct {
	handicap     int // against the plain construction; the higher, the fewer turns it gets
	words, steps int64
	run          func(limit *budget, n *NFA, below preorder) *DFA
}

var (
	// Patterns and rule sets, whose subsets are many only for their needless members.
	prunedRoute = route{6, 40, 640, func(limit *budget, n *NFA, below preorder) *DFA {
		limit.maxStates = limit.scale()
		d := subsets(limit, n, newSimulation(limit, below))
		if d == nil {
			limit.exceed(ResourceStates)
		}
		return d
	}}

	// The projections that theorem provers make: millions of subsets, and a small result.
	guessRoute = route{4, 24, 1152, func(limit *budget, n *NFA, below preorder) *DFA {
		return guessAndProve(limit, n, newSimulation(limit, below), false)
	}}

	// The same, where the proof needs too many subsets. Its many rounds suit only a small
	// result, so it soon runs out of memory on a large one.
	thinRoute = route{8, 6, 1152, func(limit *budget, n *NFA, below preorder) *DFA {
		return guessAndProve(limit, n, newSimulation(limit, below), true)
	}}

	// NFAs whose reversal is tame. It also shows soonest that a true explosion is one.
	backwardRoute = route{10, 32, 640, func(limit *budget, n *NFA, _ preorder) *DFA { return backward(limit, n) }}
)

// raceRoutes runs the plain subset construction, and if that takes a while, prepares
// the NFA for the other routes and lets them in.
func raceRoutes(limit budget, n *NFA) *DFA {
	var race work.Race[*DFA]
	enter := func(r route, n *NFA, below preorder) {
		race.Enter(r.handicap, func(j *work.Job) *DFA { return r.run(limit.share(j, r.words, r.steps), n, below) })
	}
	prepare := func(j *work.Job) *DFA {
		n := n.reduce(limit.share(j, 64, 1024))
		if d := directly(limit.share(j, 64, 1024), n); d != nil {
			return d
		}
		enter(backwardRoute, n, nil)
		n, below := trySimulation(limit.share(j, 64, 768), n)
		enter(guessRoute, n, below)
		enter(thinRoute, n, below)
		enter(prunedRoute, n, below)
		work.Abort(work.ErrWithdrawn)
		return nil
	}
	// The head start covers an NFA that has about as many subsets as states.
	headStart := 1<<17 + 8*(int64(n.NumStates())+int64(len(n.moves.targets))+int64(len(n.epsilons.targets)))
	d, err := race.Run(limit.j, headStart, func(j *work.Job) *DFA {
		return plainRoute(*limit.share(j, wordsPerState, stepsPerState), n)
	}, func() { race.Enter(3, prepare) })
	if err != nil {
		limit.j.Poll()
		work.Abort(err)
	}
	return d
}

// directly returns a DFA for a reduced NFA that needs none of the routes, or else nil.
func directly(limit *budget, n *NFA) *DFA {
	if n.NumStates() == 0 {
		return emptyLanguage()
	}
	limit.maxStates = limit.scale()
	if n.hasEntryTags() {
		return determinize(limit, n) // a reversed DFA with tags; trimmed, it has no needless subset
	}
	// Keyword lists and chains are now nearly deterministic, and may be too large for a
	// simulation. They take about this many steps for each entry of their table.
	const stepsPerEntry = 64
	limit.steps = min(limit.steps, stepsPerEntry*int64(n.NumStates())*int64(n.moves.symbolLimit()))
	defer work.Catch(new(error))
	return subsets(limit, n, nil)
}

// trySimulation is simulate, but settles for no state below any other if the budget runs out.
func trySimulation(limit *budget, n *NFA) (pruned *NFA, below preorder) {
	defer work.Catch(new(error))
	pruned, below = n, make(preorder, n.NumStates())
	return simulate(limit, n)
}

// subsets is the subset construction for a reduced NFA. If sim is not nil, it prunes
// each subset. It returns nil if there are more than the limit.
func subsets(limit *budget, n *NFA, sim *simulation) *DFA {
	forward, finals := newStepper(limit, &n.moves, n.NumStates()), newBitSet(n.NumStates())
	finals.add(setWhere(n.exit, isAccepting))
	var known hashing.Slices[stateSet, block]
	stateOf := func(set stateSet) State {
		if sim != nil {
			set = sim.prune(set)
		}
		q, fresh := known.Intern(limit.j, set)
		if limit.spend(lookupSteps + len(set)); fresh {
			limit.store(2*len(set) + keyWords)
		}
		return State(q)
	}
	var out rowWriter
	var scratch stateSet
	stateOf(n.starts())
	for from := 0; from < known.Keys.Len(); from++ {
		for _, move := range forward.step(known.Keys.At(from)) {
			out.add(limit, move.on, stateOf(move.to))
		}
		scratch = append(scratch[:0], known.Keys.At(from)...)
		if out.endRow(n.lowestTag(finals.filter(scratch, true))); known.Keys.Len() > limit.maxStates {
			return nil
		}
	}
	return out.dfa()
}

// backward is Brzozowski's algorithm for a reduced NFA, but minimizes between the two
// passes. It returns nil if the result has more states than the limit.
//
// To keep tags, the reversal begins with one more state, which reads a symbol of its own
// for each tag, into the states that accept with that tag or a lower one.
func backward(limit *budget, n *NFA) *DFA {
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
		j.Spend(len(targets))
		for i, t := range targets {
			edges.Add(edge{t, symbols[i], q})
		}
	}
	reversal := &NFA{moves: edges.bySource(j, int(start)+1), entry: acceptOnly(int(start)+1, start), exit: append(slices.Clip(n.entry), Reject)}

	maxStates, memory := limit.maxStates, limit.words
	limit.maxStates = limit.scale()
	d := subsets(limit, reversal, nil)
	if d == nil {
		limit.exceed(ResourceStates)
	}
	d = minimize(j, d)
	limit.maxStates, limit.words = maxStates, memory

	n = d.asNFA().reverse(j)
	n.exit = make([]Tag, len(d.tags))
	for mark, q := range d.Transitions(d.start) {
		n.exit[q] = Union(n.exit[q], tags[mark-firstMark])
	}
	if forward := subsets(limit, n.trim(j), nil); forward != nil {
		return forward.over(d.alphabet)
	}
	return nil
}
