package dfamin

import (
	"cmp"
	"slices"

	"github.com/dfamin/dfamin/internal/arrays"
	"github.com/dfamin/dfamin/internal/bitset"
	"github.com/dfamin/dfamin/internal/chunked"
	"github.com/dfamin/dfamin/internal/hashing"
	"github.com/dfamin/dfamin/internal/sample"
	"github.com/dfamin/dfamin/internal/work"
)

// The subset construction for an NFA that searches, by the failure links of Aho and Corasick,
// "Efficient string matching" (1975).
//
// Such an NFA begins with a loop on nearly every symbol, so nearly all that a subset does is what
// that loop does. Here a subset is held as an earlier subset, its base, and a group of further members.
// Its row is a copy of the base's, but for the columns that the group reads. There the target is the
// base's target together with the group's. In a search for "she" and "he", the subset after "sh" is
// that after "h", and one more state. Only that state is stepped, and it changes one entry.
//
// So a subset is a chain of groups. Two kinds of member would change every entry, and are kept at
// the bottom of the chain, where all the subsets above share them.
//
//   - The wide members, which read most columns, make up the lowest group.
//   - A member that accepts every continuation with some tag is not stored. Instead the chain starts from
//     the floor for that tag: a state that gives every word that tag. Members that cannot lead to a
//     lower tag are then dropped.
//
// The construction is right for any NFA without entry tags. It is quick where few members are wide.

// A linkedSubset is a state of the result.
type linkedSubset struct {
	base   State // or NoState for a floor
	group  State // a subset of the plain construction
	bottom State // the part of the chain up to its wide members
	floor  Tag
	tag    Tag
	size   int32
	hash   uint64 // a sum over the members, so it does not depend on how they are grouped
}

// A linker is the state of the construction.
type linker struct {
	groups *determinizer // which steps each group once, and takes the closures
	budget *budget

	// By state of the NFA.
	wide      stateTable // closed under epsilon transitions
	floorOf   []Tag      // the tag with which it accepts whatever follows, or Reject
	lowestTag []Tag      // that it can lead to
	grouped   stateTable // whether it has been in any group

	subsets []linkedSubset
	known   hashing.Index
	floors  map[Tag]State

	news, narrow, kept stateSet
	chain              []State
}

// hasSearchLoop reports whether most columns lead from the start of n into one loop, and most states
// have next to no transitions. The columns of n must be small.
func (n *NFA) hasSearchLoop(j *work.Job) bool {
	const fewStates = 256 // are quicker by the plain construction
	const most = 0.6
	if n.NumStates() < fewStates || n.hasEntryTags() {
		return false
	}
	thin := max(1, n.moves.width()/8)
	if sample.Share(n.NumStates(), func(q int) bool { return len(n.moves.successors(State(q))) <= thin }) < most {
		return false
	}
	many := len(distinct(n.moves.columns)) / 2
	p := paths{reachedAt: make([]uint64, n.NumStates()), step: 1}
	reads := make([]int, n.NumStates()) // by state: the columns that lead there from the state at hand
	near := p.reach(n, nil, slices.Collect(n.starts().All()))
	for i := 0; i < len(near); i++ {
		targets := n.moves.successors(near[i])
		j.Spend(1 + len(targets))
		for k, t := range targets {
			if reads[t]++; reads[t] > many {
				near = p.reach(n, near, targets[k:k+1])
			}
		}
		if reads[near[i]] > many {
			return true
		}
		for _, t := range targets {
			reads[t] = 0
		}
	}
	return false
}

// determinizeLinked returns a complete DFA for an NFA whose columns are small.
func determinizeLinked(budget *budget, n *NFA) *DFA {
	l := &linker{budget: budget, floors: map[Tag]State{}}
	l.groups = newDeterminizer(task{budget: budget, nfa: n, admit: budget.admitOnTheWay})
	columns := distinct(n.moves.columns)
	place := make([]int32, n.moves.width()) // by column: its index in a row
	for i, on := range columns {
		place[on] = int32(i)
	}
	l.classifyStates(n, len(columns))
	start := l.union(l.floor(Reject), l.groups.subsets.At(0))

	// Invariant: a base is numbered before the subsets that have it, so its row is there to copy.
	const entriesPerStep = 16
	var table chunked.List[[]State]
	var pool hashing.Pool[State]
	for q := State(0); int(q) < len(l.subsets); q++ {
		budget.Store(len(columns))
		budget.Spend(1 + len(columns)/entriesPerStep)
		s := l.subsets[q]
		if s.base == NoState {
			table.Add(slices.Repeat([]State{q}, len(columns)))
			continue
		}
		row := pool.Clone(table.At(int(s.base)))
		read, groups := l.groups.row(s.group)
		for i, on := range read {
			row[place[on]] = l.union(row[place[on]], l.groups.subsets.At(int32(groups[i])))
		}
		table.Add(row)
	}
	l.groups.release()

	tags := make([]Tag, len(l.subsets))
	targets := make([]State, 0, len(tags)*len(columns))
	for q, s := range l.subsets {
		budget.Job.Spend(1 + len(columns)/entriesPerStep)
		tags[q] = s.tag
		targets = append(targets, table.At(q)...)
	}
	return newDFA(rows{columns: columns, targets: targets}, nil, start, tags)
}

// classifyStates fills in the tables by state of the NFA.
func (l *linker) classifyStates(n *NFA, columns int) {
	l.grouped = bitset.NewDense[State](n.NumStates())
	l.wide = bitset.NewDense[State](n.NumStates())
	l.floorOf = make([]Tag, n.NumStates())
	for q := range State(n.NumStates()) {
		on, targets := n.moves.row(q)
		l.budget.Spend(1 + len(on))
		read, loops := 0, 0
		for i, t := range targets {
			if i == 0 || on[i] != on[i-1] {
				read++
			}
			if t == q {
				loops++
			}
		}
		if 2*read > columns {
			closure := l.groups.subsetOf(l.kept[:0].With(q))
			l.wide.Add(closure)
			if loops == columns {
				l.floorOf[q] = l.groups.tagOf(closure)
			}
		}
	}

	// Search backward from the accepting states, the lowest tags first.
	back := n.reverse(l.budget.Job)
	ends := slices.Collect(back.starts().All())
	slices.SortFunc(ends, func(p, q State) int { return cmp.Compare(n.exit[p], n.exit[q]) })
	l.lowestTag = make([]Tag, n.NumStates())
	var stack []State
	for _, end := range ends {
		for stack = append(stack, end); len(stack) > 0; {
			l.budget.Spend(1)
			if q := arrays.Pop(&stack); l.lowestTag[q] == Reject {
				l.lowestTag[q] = n.exit[end]
				stack = append(stack, back.moves.successors(q)...)
				stack = append(stack, back.epsilons.successors(q)...)
			}
		}
	}
}

// floor returns the state that gives every word a tag. That of Reject is the empty subset.
func (l *linker) floor(tag Tag) State {
	q, known := l.floors[tag]
	if !known {
		q = State(len(l.subsets))
		l.floors[tag] = q
		hash := hashing.Of(l.budget.Job).Mix(hashing.Seed, ^uint64(uint32(tag)))
		l.subsets = append(l.subsets, linkedSubset{base: NoState, bottom: q, floor: tag, tag: tag, hash: hash})
	}
	return q
}

// matters reports whether a state of the NFA can lead to a lower tag than a floor's.
func (l *linker) matters(q State, floor Tag) bool { return lowerTag(l.lowestTag[q], floor) != floor }

// union returns the subset that has the members of q and of a set.
func (l *linker) union(q State, set stateSet) State {
	floor := l.subsets[q].floor
	l.news, l.narrow = l.news[:0], l.narrow[:0]
	for p := range set.All() {
		l.budget.Spend(2)
		floor = lowerTag(floor, l.floorOf[p])
		switch {
		case !l.matters(p, floor) || l.has(q, p):
		case l.wide.Has(p):
			l.news = l.news.With(p)
		default:
			l.narrow = l.narrow.With(p)
		}
	}
	if floor == l.groups.lowestTag {
		return l.floor(floor)
	}
	if len(l.news) > 0 || floor != l.subsets[q].floor {
		q = l.rebuild(q, floor, l.news)
	}
	return l.link(q, l.narrow)
}

// has reports whether p is a member of subset q.
func (l *linker) has(q, p State) bool {
	for ; l.grouped.Has(p) && l.subsets[q].base != NoState; q = l.subsets[q].base {
		l.budget.Spend(2)
		if l.members(q).Has(p) {
			return true
		}
	}
	return false
}

// members returns the top group of a subset.
func (l *linker) members(q State) stateSet { return l.groups.subsets.At(int32(l.subsets[q].group)) }

// rebuild returns the chain of q on another floor, and with more wide members.
func (l *linker) rebuild(q State, floor Tag, wide stateSet) State {
	l.chain = l.chain[:0]
	for ; q != l.subsets[q].bottom; q = l.subsets[q].base {
		l.chain = append(l.chain, q)
	}
	if l.subsets[q].base != NoState {
		wide = wide.Union(l.members(q))
	}
	q = l.link(l.floor(floor), wide)
	for _, old := range slices.Backward(l.chain) {
		q = l.link(q, l.members(old))
	}
	return q
}

// link returns the subset that has a base and some more members, all wide or all narrow.
func (l *linker) link(base State, members stateSet) State {
	const subsetSteps, subsetWords = 8, 24
	j := l.budget.Job
	s := l.subsets[base]
	s.base = base
	l.kept = l.kept[:0]
	for p := range members.All() {
		if l.matters(p, s.floor) {
			l.kept = l.kept.With(p)
			s.hash += hashing.Of(j).Mix(hashing.Seed, uint64(p))
			s.size++
		}
	}
	l.budget.Spend(subsetSteps + members.Size())
	if len(l.kept) == 0 {
		return base
	}
	s.group = l.groups.stateOfSubset(l.kept)
	fresh := State(len(l.subsets))
	if l.wide.Has(State(l.kept[0].First())) {
		s.bottom = fresh
	}
	q := State(l.known.Intern(j, s.hash, int32(fresh), func(q int32) bool { return l.equals(State(q), s) }))
	if q == fresh {
		l.budget.admitOnTheWay(int(q))
		l.budget.Store(subsetWords)
		l.grouped.Add(l.kept)
		s.tag = lowerTag(s.tag, l.groups.tagOf(l.kept))
		l.subsets = arrays.Extend(l.subsets, s)
	}
	return q
}

// equals reports whether subset q has the members of s, whose group is l.kept.
func (l *linker) equals(q State, s linkedSubset) bool {
	known := l.subsets[q]
	if known.base == s.base && known.group == s.group {
		return true
	}
	if known.bottom != s.bottom || known.size != s.size {
		return false
	}
	for ; q != s.bottom; q = l.subsets[q].base {
		for p := range l.members(q).All() {
			if !l.kept.Has(p) && !l.has(s.base, p) {
				return false
			}
		}
	}
	return true
}
