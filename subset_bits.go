package dfamin

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/dfamin/dfamin/internal/arrays"
	"github.com/dfamin/dfamin/internal/bitset"
	"github.com/dfamin/dfamin/internal/hashing"
)

// The subset construction on sets of bits, for the routes that start from a reduced NFA.

// A stateSet is a set of NFA states, and a stateTable one that can be searched at once.
type (
	stateSet   = bitset.Sparse[State]
	stateTable = bitset.Dense[State]
)

// A stepper finds where a set of states goes on every symbol at once, in an NFA
// without epsilon transitions.
//
// There is a slot for each symbol and each page of the states that it leads to. A
// state's row says which bits it sets in which slots, so a step is a run of ORs.
//
// The subsets of a counted repeat are long and regular. So a page of states also has its
// transitions as a few rules, which move all its members at once.
type stepper struct {
	budget *budget
	rows   []stateSet // by state; a page's index is here a slot's
	rules  [][]rule   // by page of states; nil until needed
	slots  []slot     // ascending by symbol, then by block

	states, transitions int

	masks   []uint32 // by slot; all 0 between steps
	filled  []uint64 // a bit for each slot whose mask is not 0
	touched []int32  // the words of filled that are not 0
	chosen  []State  // the members of the set at hand that go by their rows
	ruled   stateSet // what the others set, as one more row
	pages   stateSet
	moves   []setMove
}

type slot struct {
	on    Symbol
	index int32
}

// A setMove is a transition of the subset construction.
type setMove struct {
	on Symbol
	to stateSet
}

// newStepper returns a stepper for the n rows of r, whose symbols must be small.
func newStepper(budget *budget, r *rows, n int) *stepper {
	const sortSteps, transitionWords, stateWords = 16, 4, 6
	m := len(r.targets)
	budget.Spend(sortSteps * m)
	budget.Store(transitionWords*m + stateWords*n)
	s := &stepper{budget: budget, states: n, transitions: m}
	s.rows = make([]stateSet, n+1)
	s.rules = make([][]rule, (n+bitset.PageSize-1)/bitset.PageSize)

	// Each row has room for all its transitions, though those into one slot share an entry.
	room := make(stateSet, m)
	for q := range n {
		lo, hi := r.span(State(q))
		s.rows[q] = room[lo:lo:hi]
	}
	for _, e := range bySymbolAndTarget(budget, r, n) {
		budget.Job.Spend(1)
		target := bitset.PageOf(e.to)
		at := slot{e.on, int32(target.Index())}
		if len(s.slots) == 0 || s.slots[len(s.slots)-1] != at {
			s.slots = append(s.slots, at)
		}
		s.rows[e.from] = s.rows[e.from].WithPage(bitset.NewPage(len(s.slots)-1, target.Mask()))
	}
	s.masks = make([]uint32, len(s.slots))
	s.filled = make([]uint64, (len(s.slots)+63)/64)
	s.pages = make(stateSet, len(s.slots))
	return s
}

// bySymbolAndTarget lists the transitions of r's n rows in that order, by two counting sorts.
func bySymbolAndTarget(budget *budget, r *rows, n int) []edge {
	in := r.transpose(budget.Job, n)
	ends := make([]int32, r.width())
	for _, on := range in.columns {
		ends[on]++
	}
	edges := make([]edge, arrays.Accumulate(ends))
	for to := State(n) - 1; to >= 0; to-- {
		columns, sources := in.into(to)
		budget.Job.Spend(1 + len(sources))
		for i, on := range columns {
			ends[on]--
			edges[ends[on]] = edge{sources[i], on, to}
		}
	}
	return edges
}

// step returns the moves from a set, by ascending symbol. No target is empty. They
// are the caller's to change, until the next step.
func (s *stepper) step(from stateSet) []setMove {
	s.choose(from)
	expectedHits := int64(len(s.chosen)-1)*int64(s.transitions)/int64(max(1, s.states)) + int64(len(s.ruled))
	if expectedHits > int64(len(s.slots)) {
		s.fillMany()
	} else {
		s.fillFew()
	}
	return s.emptySlots()
}

// choose lists the rows to OR together. A page with many members goes by its rules instead, if
// those are few, and what they set is one more row.
func (s *stepper) choose(from stateSet) {
	const manyMembers = 8
	const setSteps, rowSteps, pageSteps = 16, 3, 2
	chosen, ruled := s.chosen[:0], s.ruled[:0]
	steps := setSteps
	for _, page := range from {
		if members := page.Size(); members >= manyMembers {
			rules := s.rulesOf(page.Index())
			rowCost := int64(members) * int64(s.transitions+s.states) // times the number of states
			if int64(len(rules))*int64(s.states) <= rowCost/2 {
				ruled = applyRules(ruled, rules, page.Mask())
				steps += pageSteps + len(rules)
				continue
			}
		}
		for ; page.Mask() != 0; page = page.Rest() {
			chosen = append(chosen, State(page.First()))
		}
	}
	s.ruled = ruled
	s.rows[s.states] = ruled
	s.chosen = append(chosen, State(s.states))
	s.budget.Spend(steps + rowSteps*len(chosen))
}

// emptySlots turns the filled slots into moves.
func (s *stepper) emptySlots() []setMove {
	moves := s.moves[:0]
	begin, end := 0, 0 // of the latest move's pages
	for _, word := range s.touched {
		for w := s.filled[word]; w != 0; w &= w - 1 {
			at := 64*int(word) + bits.TrailingZeros64(w)
			slot := s.slots[at]
			if len(moves) == 0 || moves[len(moves)-1].on != slot.on {
				moves = append(moves, setMove{on: slot.on})
				begin = end
			}
			s.pages[end] = bitset.NewPage(int(slot.index), s.masks[at])
			s.masks[at] = 0
			end++
			moves[len(moves)-1].to = s.pages[begin:end:end]
		}
		s.filled[word] = 0
	}
	s.moves = moves
	s.budget.Spend(2 * end)
	return moves
}

// fillFew ORs the chosen rows into the slots, and notes each slot as it is hit.
func (s *stepper) fillFew() {
	masks, filled, touched := s.masks, s.filled, s.touched[:0]
	steps := 0
	for _, i := range s.chosen {
		steps += len(s.rows[i])
		for _, e := range s.rows[i] {
			at := e.Index()
			if filled[at>>6] == 0 {
				touched = append(touched, int32(at>>6))
			}
			filled[at>>6] |= 1 << (at & 63)
			masks[at] |= e.Mask()
		}
	}
	slices.Sort(touched)
	s.touched = touched
	s.budget.Spend(steps + 4*len(touched))
}

// fillMany does the same where most slots will be hit, so that it is quicker to see
// afterward which were.
func (s *stepper) fillMany() {
	masks := s.masks
	steps := len(masks)
	for _, i := range s.chosen {
		steps += len(s.rows[i])
		for _, e := range s.rows[i] {
			masks[e.Index()] |= e.Mask()
		}
	}
	s.touched = s.touched[:0]
	for word := range s.filled {
		hit := uint64(0)
		for i, mask := range masks[word<<6 : min(word<<6+64, len(masks))] {
			with := hit | 1<<(i&63)
			if mask != 0 {
				hit = with
			}
		}
		s.filled[word] = hit
		s.touched = append(s.touched, int32(word))
	}
	s.budget.Spend(steps / 2)
}

// A rule is some transitions from one page of states into one slot.
type rule struct {
	slot int32
	from uint32 // the states that it applies to
	to   uint32 // each of them goes to all of these; or if this is 0 …
	turn int32  // … to the state that is so many bits on
}

// applyRules appends the slots that a page's members set.
func applyRules(row stateSet, rules []rule, members uint32) stateSet {
	for _, r := range rules {
		if hit := members & r.from; hit != 0 {
			row = append(row, bitset.NewPage(int(r.slot), cmp.Or(r.to, bits.RotateLeft32(hit, int(r.turn)))))
		}
	}
	return row
}

// rulesOf returns the rules of a page.
func (s *stepper) rulesOf(index int) []rule {
	if s.rules[index] != nil {
		return s.rules[index]
	}
	const coverSteps, sortSteps, ruleWords = 128, 32, 4
	type entry struct {
		bitset.Page
		from int
	}
	var entries []entry
	for from, row := range s.rows[index<<5 : min(index<<5+32, s.states)] {
		for _, e := range row {
			entries = append(entries, entry{e, from})
		}
	}
	slices.SortFunc(entries, func(a, b entry) int { return a.Index() - b.Index() })
	rules := []rule{}
	var targets [32]uint32
	for i, e := range entries {
		targets[e.from] = e.Mask()
		if i+1 == len(entries) || entries[i+1].Index() != e.Index() {
			rules = cover(rules, int32(e.Index()), &targets)
			s.budget.Spend(coverSteps)
		}
	}
	s.budget.Spend(sortSteps * len(entries))
	s.budget.Store(ruleWords * cap(rules))
	s.rules[index] = rules
	return rules
}

// cover appends rules by which state i of a page goes to targets[i] in a slot, and clears
// the targets. Well-filled diagonals become turns, and what is left is grouped by targets.
func cover(rules []rule, slot int32, targets *[32]uint32) []rule {
	var diagonals [32]uint32
	for from, mask := range targets {
		for ; mask != 0; mask &= mask - 1 {
			diagonals[(bits.TrailingZeros32(mask)-from)&31] |= 1 << from
		}
	}
	for turn, members := range diagonals {
		if bits.OnesCount32(members) >= 4 {
			rules = append(rules, rule{slot: slot, from: members, turn: int32(turn)})
			for from := range targets {
				targets[from] &^= 1 << ((from + turn) & 31)
			}
		}
	}
	for first := range targets {
		r := rule{slot: slot, to: targets[first]}
		if r.to != 0 {
			for from, mask := range targets {
				if mask == r.to {
					r.from |= 1 << from
					targets[from] = 0
				}
			}
			rules = append(rules, r)
		}
	}
	return rules
}

// subsets is the subset construction for a reduced NFA, on sets of bits. Unless prune is nil,
// that drops the needless members of each subset. It calls admit with the number of each new state.
func subsets(budget *budget, n *NFA, prune func(stateSet) stateSet, admit func(q int)) *DFA {
	forward := newStepper(budget, &n.moves, n.NumStates())
	finals := bitset.NewDense[State](n.NumStates())
	finals.Add(setWhere(n.exit, isAccepting))
	var known hashing.Slices[stateSet, bitset.Page]
	stateOf := func(set stateSet) State {
		if prune != nil {
			set = prune(set)
		}
		q, fresh := known.Intern(budget.Job, set)
		budget.Spend(lookupSteps + len(set))
		if fresh {
			admit(q)
			budget.Store(set.Words() + keyWords)
		}
		return State(q)
	}
	var out rowWriter
	var scratch stateSet
	stateOf(n.starts())
	for from := 0; from < known.Keys.Len(); from++ {
		for _, move := range forward.step(known.Keys.At(from)) {
			out.add(budget, move.on, stateOf(move.to))
		}
		scratch = append(scratch[:0], known.Keys.At(from)...)
		out.endRow(n.lowestTag(finals.Inside(scratch)))
	}
	return out.dfa()
}

// setWhere returns the set of the states whose tags are wanted.
func setWhere(tags []Tag, wanted func(Tag) bool) (s stateSet) {
	for q, tag := range tags {
		if wanted(tag) {
			s = s.With(State(q))
		}
	}
	return s
}

// starts returns the start states.
func (n *NFA) starts() stateSet { return setWhere(n.entry, isAccepting) }

// lowestTag returns the tag of a subset.
func (n *NFA) lowestTag(set stateSet) (tag Tag) {
	for q := range set.All() {
		tag = lowerTag(tag, n.exit[q])
	}
	return tag
}

// tagTests returns, for each accepting tag, the states that have it or a lower one.
func tagTests(budget *budget, n *NFA) (tests []stateSet) {
	for _, tag := range n.acceptingTags() {
		budget.Spend(len(n.exit))
		test := setWhere(n.exit, func(t Tag) bool { return t != Reject && t <= tag })
		budget.Store(2 * cap(test))
		tests = append(tests, test)
	}
	return tests
}

// What a set costs in a table, beyond its pages.
const (
	keyWords    = 12 // its slice header and its slots
	lookupSteps = 24 // a cache miss or two
)
