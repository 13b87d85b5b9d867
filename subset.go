package dfamin

import (
	"cmp"
	"context"
	"iter"
	"slices"
	"sync"

	"github.com/dfamin/dfamin/internal/arrays"
	"github.com/dfamin/dfamin/internal/bitset"
	"github.com/dfamin/dfamin/internal/work"
)

// Determinize returns a DFA that tags every word as n does, by the subset
// construction. Of the accepting tags in a subset the lowest wins. The result is
// numbered breadth-first and has no state for the empty subset, unless that is the start. It is not
// minimized; if that is what you want, [NFA.Minimize] is far less likely to blow up.
//
// The result can be exponentially larger than n, so Determinize fails with
// a [*LimitError] rather than make more than maxStates states. Zero or less means
// 2²⁰. Large subsets and many classes of symbols count too: with N the larger of maxStates
// and 2²⁰, it may store 256·N bytes and follow 256·N transitions. At the default, an
// exploding input fails within seconds, having taken at most 1 GiB beyond n itself.
// It also fails if ctx is done.
func (n *NFA) Determinize(ctx context.Context, maxStates int) (d *DFA, err error) {
	defer work.Catch(&err)
	j := work.New(ctx, 1)
	limit := newLimit(maxStates, subsetStep, "the maxStates of Determinize")
	n, alphabet := n.overColumns(j, n.isWorthNarrowing(j))
	return determinize(limit.newBudget(j, usualAllowance), n, limit.admit).over(alphabet), nil
}

// subsetStep names the construction in a [LimitError].
const subsetStep = "the subset construction"

// The subset construction of Rabin and Scott, with tags.
//
// A subset is a sorted set of bits, which suits sparse and dense ones alike. A [stepper] gives
// its kernels: for each symbol, the targets of its members' transitions. The epsilon closure of a
// kernel is the next subset, and a table gives that its number.

// determinize is the construction for an NFA whose columns are small. It calls admit with the
// number of each new state.
func determinize(budget *budget, nfa *NFA, admit func(q int)) *DFA {
	return determinizePruned(budget, nfa, admit, nil)
}

// determinizePruned is determinize, with a function that drops the needless members of each subset,
// or nil. Pruning needs an NFA without epsilon transitions and entry tags.
func determinizePruned(budget *budget, nfa *NFA, admit func(q int), prune func(stateSet) stateSet) *DFA {
	s := newDeterminizer(task{budget, nfa, admit, prune})
	for from := 0; from < s.subsets.Len(); from++ {
		s.writeRow(State(from))
	}
	d := s.out.dfa()
	s.release() // not deferred: an abort may leave its scratch memory in use
	return d
}

// A task is the arguments of one construction.
type task struct {
	budget *budget
	nfa    *NFA
	admit  func(q int)
	prune  func(stateSet) stateSet
}

// A determinizer is the state of the construction.
type determinizer struct {
	task
	stepper stepper
	subsets bitset.Table[State] // by state of the result
	out     rowWriter
	rowOf   []State // by state: its row in out, where those are written on demand
	stored  int     // the words of sets that the budget has been told of

	accepting stateTable
	lowestTag Tag // of all the NFA's states

	// A closure may be far larger than its kernel, so each is taken only once.
	needsClosures  bool // whether a kernel can differ from its subset
	epsilonSources stateTable
	kernels        bitset.Table[State]
	closureOf      []State // by kernel: its state of the result
	collector      bitset.Collector[State]
	stack          []bitset.Page
	closure        stateSet

	grouped bool // whether the NFA has entry tags; see below
	groups  groupScratch
}

// spareDeterminizers keeps the memory of small ones, much of whose time would go into allocating.
var spareDeterminizers = sync.Pool{New: func() any { return new(determinizer) }}

// mostSpareWords is the memory beyond which allocating is a small part of the work.
const mostSpareWords = 1 << 21

// newDeterminizer returns a construction that has made its start, state 0.
func newDeterminizer(t task) *determinizer {
	t.budget.Job.Poll()
	s := spareDeterminizers.Get().(*determinizer)
	s.reset(t)
	s.stateOf(s.startKernel())
	return s
}

// writeRow writes the transitions of a state as the next row, and makes their targets.
func (s *determinizer) writeRow(from State) {
	subset := s.subsets.At(int32(from))
	moves := s.movesFrom(subset)
	columns, targets := s.out.addRow(s.budget, s.tagOf(subset), len(moves))
	for i, move := range moves {
		columns[i] = move.on
		targets[i] = s.stateOf(move.to)
	}
	s.account(len(moves))
}

// row returns the transitions of a state, for a construction that writes rows only on demand.
func (s *determinizer) row(q State) ([]Symbol, []State) {
	for int(q) >= len(s.rowOf) {
		s.rowOf = arrays.Extend(s.rowOf, NoState)
	}
	if s.rowOf[q] == NoState {
		s.rowOf[q] = State(len(s.out.tags))
		s.writeRow(q)
	}
	return s.out.row(s.rowOf[q])
}

func (s *determinizer) reset(t task) {
	s.rowOf = s.rowOf[:0]
	s.task = t
	n := t.nfa.NumStates()
	s.stepper.reset(t.budget, &t.nfa.moves, n)
	s.subsets.Reset(n)
	s.out.expect(n, len(t.nfa.moves.targets))
	s.accepting = arrays.Zeroed(s.accepting, bitset.Pages(n))
	s.lowestTag = Reject
	for q, tag := range t.nfa.exit {
		if tag != Reject {
			s.accepting.Put(State(q))
			s.lowestTag = lowerTag(s.lowestTag, tag)
		}
	}
	s.grouped = t.nfa.hasEntryTags()
	if s.grouped {
		s.groups.reset(t.nfa)
	}
	s.stored = 0
	s.closureOf = s.closureOf[:0]
	s.kernels.Words = 0 // which account reads in any case
	s.needsClosures = s.grouped || t.nfa.hasEpsilons()
	if s.needsClosures {
		s.kernels.Reset(n)
		s.collector.Reset(n)
		s.epsilonSources = arrays.Zeroed(s.epsilonSources, bitset.Pages(n))
		for q := range State(n) {
			if len(t.nfa.epsilons.successors(q)) > 0 {
				s.epsilonSources.Put(q)
			}
		}
	}
}

func (s *determinizer) release() {
	small := s.budget.Stored()+int64(len(s.nfa.moves.targets)) <= mostSpareWords
	s.task = task{}
	s.stepper.budget = nil
	if small {
		spareDeterminizers.Put(s)
	}
}

func (s *determinizer) startKernel() stateSet {
	if s.grouped {
		return groupedStarts(s.nfa)
	}
	return s.nfa.starts()
}

// movesFrom returns the kernel that each column leads to from a subset.
func (s *determinizer) movesFrom(subset stateSet) []setMove {
	if s.grouped {
		return s.groupedMoves(subset)
	}
	return s.stepper.step(subset)
}

// stateOf returns the state of the result for a kernel, and makes one if need be.
func (s *determinizer) stateOf(kernel stateSet) State {
	j := s.budget.Job
	if s.prune != nil {
		kernel = s.prune(kernel)
	}
	if !s.needsClosures || !s.grouped && !s.epsilonSources.Meets(kernel) {
		return s.stateOfSubset(kernel)
	}
	k := int(s.kernels.Intern(j, kernel))
	if k == len(s.closureOf) {
		q := s.stateOfSubset(s.subsetOf(kernel))
		s.closureOf = arrays.Extend(s.closureOf, q)
		s.account(1)
	}
	return s.closureOf[k]
}

func (s *determinizer) stateOfSubset(subset stateSet) State {
	return State(s.subsets.Intern(s.budget.Job, subset))
}

// account tells the budget of the sets that are new, and the job of some lookups.
func (s *determinizer) account(lookups int) {
	const lookupSteps = 8 // a cache miss
	const kernelWords = 8 // its places in the tables; subsets have a limit of their own
	s.admit(s.subsets.Len() - 1)
	words := s.subsets.Words + s.kernels.Words + kernelWords*len(s.closureOf)
	s.budget.Store(words - s.stored)
	s.stored = words
	s.budget.Job.Spend(lookupSteps * lookups)
}

// subsetOf returns the closure of a kernel, which lasts until the next call.
func (s *determinizer) subsetOf(kernel stateSet) stateSet {
	if s.grouped {
		s.closure = s.appendGroupedClosure(s.closure[:0], kernel)
	} else {
		s.closure = s.appendClosure(s.closure[:0], kernel)
	}
	return s.closure
}

// appendClosure appends the states that epsilon transitions reach from some states, and those too.
func (s *determinizer) appendClosure(closure, from stateSet) stateSet {
	if !s.nfa.hasEpsilons() {
		return append(closure, from...)
	}
	stack := s.stack[:0] // the states whose transitions are yet to be followed
	for _, page := range from {
		stack = append(stack, s.collector.Add(page))
	}
	states, transitions := 0, 0
	for len(stack) > 0 {
		for page := arrays.Pop(&stack); page.Mask() != 0; page = page.Rest() {
			targets := s.nfa.epsilons.successors(State(page.First()))
			states++
			transitions += len(targets)
			for _, t := range targets {
				news := s.collector.Add(bitset.PageOf(t))
				if news.Mask() != 0 {
					stack = append(stack, news)
				}
			}
		}
	}
	s.stack = stack
	s.budget.Spend(transitions)
	s.budget.Job.Spend(2 * states)
	return s.collector.Take(closure)
}

// tagOf returns the lowest tag of the accepting paths that end in a subset.
func (s *determinizer) tagOf(subset stateSet) (tag Tag) {
	if s.grouped {
		return s.groupedTag(subset)
	}
	for _, page := range subset {
		for page = s.accepting.Within(page); page.Mask() != 0; page = page.Rest() {
			tag = lowerTag(tag, s.nfa.exit[page.First()])
			if tag == s.lowestTag {
				return tag
			}
		}
	}
	return tag
}

// The rest is for a reversed automaton, whose tags are at the starts of its paths. A subset must
// then say, for each member, the lowest entry tag of the paths that lead to it. So it is a group of
// states for each tag, by ascending tag. Each group opens with a heading: an empty page that has the
// tag for its index.

func heading(tag Tag) bitset.Page { return bitset.NewPage(int(uint32(tag)), 0) }

// groupsOf yields the tag and the states of each group of a subset or a kernel.
func groupsOf(set stateSet) iter.Seq2[Tag, stateSet] {
	return func(yield func(Tag, stateSet) bool) {
		for len(set) > 0 {
			end := 1
			for end < len(set) && set[end].Mask() != 0 {
				end++
			}
			if !yield(Tag(set[0].Index()), set[1:end]) {
				return
			}
			set = set[end:]
		}
	}
}

type groupScratch struct {
	kernels []stateSet // by column
	moves   []setMove
	taken   stateTable // the states of the groups so far
	news    stateSet
}

func (g *groupScratch) reset(n *NFA) {
	g.kernels = arrays.Zeroed(g.kernels, n.moves.width())
	g.moves = g.moves[:0]
	g.taken = arrays.Zeroed(g.taken, bitset.Pages(n.NumStates()))
}

func groupedStarts(n *NFA) (kernel stateSet) {
	starts := slices.Collect(n.starts().All())
	slices.SortStableFunc(starts, func(p, q State) int { return cmp.Compare(n.entry[p], n.entry[q]) })
	for i, q := range starts {
		if i == 0 || n.entry[q] != n.entry[starts[i-1]] {
			kernel = append(kernel, heading(n.entry[q]), bitset.PageOf(q))
		} else {
			kernel = kernel.With(q)
		}
	}
	return kernel
}

// groupedMoves steps each group by itself. A state may be in several groups of a kernel.
func (s *determinizer) groupedMoves(subset stateSet) []setMove {
	kernels := s.groups.kernels
	for _, old := range s.groups.moves {
		kernels[old.on] = old.to[:0]
	}
	moves := s.groups.moves[:0]
	for tag, group := range groupsOf(subset) {
		for _, move := range s.stepper.step(group) {
			if len(kernels[move.on]) == 0 {
				moves = append(moves, setMove{on: move.on})
			}
			kernels[move.on] = append(append(kernels[move.on], heading(tag)), move.to...)
		}
	}
	slices.SortFunc(moves, func(a, b setMove) int { return cmp.Compare(a.on, b.on) })
	for i, move := range moves {
		moves[i].to = kernels[move.on]
	}
	s.groups.moves = moves
	return moves
}

// appendGroupedClosure closes each group of a kernel, and leaves each state in its first group only.
func (s *determinizer) appendGroupedClosure(closure, kernel stateSet) stateSet {
	g := &s.groups
	for tag, group := range groupsOf(kernel) {
		g.news = g.taken.Outside(s.appendClosure(g.news[:0], group))
		if len(g.news) > 0 {
			g.taken.Add(g.news)
			closure = append(append(closure, heading(tag)), g.news...)
		}
	}
	for _, group := range groupsOf(closure) {
		g.taken.ClearPages(group)
	}
	return closure
}

// groupedTag returns the tag of the first group that has an accepting state.
func (s *determinizer) groupedTag(subset stateSet) Tag {
	for tag, group := range groupsOf(subset) {
		for _, page := range group {
			if s.accepting.Within(page).Mask() != 0 {
				return tag
			}
		}
	}
	return Reject
}
