package dfamin

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/dfamin/dfamin/internal/arrays"
	"github.com/dfamin/dfamin/internal/hashing"
)

// A stepper finds where a set of states goes on every symbol at once, in an NFA
// without epsilon transitions.
//
// There is a slot for each symbol and each block of the states that it leads to. A
// state's row says which bits it sets in which slots, so a step is a run of ORs.
//
// The subsets of a counted repeat are long and regular. So a block of states also has its
// transitions as a few rules, which move all its members at once.
type stepper struct {
	limit *budget
	rows  []stateSet // by state; a block's index is here a slot's
	rules [][]rule   // by block of states; nil until needed
	slots []slot     // ascending by symbol, then by block

	states, transitions int

	masks   []uint32 // by slot; all 0 between steps
	filled  []uint64 // a bit for each slot whose mask is not 0
	touched []int32  // the words of filled that are not 0
	chosen  []State  // the members of the set at hand that go by their rows
	ruled   stateSet // what the others set, as one more row
	blocks  stateSet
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
func newStepper(limit *budget, r *rows, n int) *stepper {
	m := len(r.targets)
	limit.spend(16 * m)
	limit.store(4*m + 6*n)
	s := &stepper{limit: limit, rows: make([]stateSet, n+1), rules: make([][]rule, (n+31)/32), states: n, transitions: m}

	// Each row has room for all its transitions, though those into one slot share an entry.
	room := make(stateSet, m)
	for q := range n {
		lo, hi := r.span(State(q))
		s.rows[q] = room[lo:lo:hi]
	}
	for _, e := range bySymbolAndTarget(limit, r, n) {
		limit.j.Spend(1)
		if at := (slot{e.on, int32(e.to >> 5)}); len(s.slots) == 0 || s.slots[len(s.slots)-1] != at {
			s.slots = append(s.slots, at)
		}
		s.rows[e.from] = s.rows[e.from].withBlock(blockOf(len(s.slots)-1, 1<<(e.to&31)))
	}
	s.masks, s.filled, s.blocks = make([]uint32, len(s.slots)), make([]uint64, (len(s.slots)+63)/64), make(stateSet, len(s.slots))
	return s
}

// bySymbolAndTarget lists the transitions of r's n rows in that order, by two counting sorts.
func bySymbolAndTarget(limit *budget, r *rows, n int) []edge {
	in, ends := r.transpose(limit.j, n, nil), make([]int32, r.symbolLimit())
	for _, on := range in.symbols {
		ends[on]++
	}
	edges := make([]edge, arrays.Accumulate(ends))
	for to := State(n) - 1; to >= 0; to-- {
		symbols, sources := in.row(to)
		limit.j.Spend(1 + len(sources))
		for i, on := range symbols {
			ends[on]--
			edges[ends[on]] = edge{sources[i], on, to}
		}
	}
	return edges
}

// step returns the moves from a set, by ascending symbol. No target is empty. They
// are the caller's to change, until the next step.
func (s *stepper) step(from stateSet) []setMove {
	chosen, ruled, steps := s.chosen[:0], s.ruled[:0], 16
	for _, b := range from {
		if members := bits.OnesCount32(b.mask()); members >= 8 {
			if rules := s.rulesOf(b.index()); int64(len(rules))*int64(s.states) <= int64(members)*int64(s.transitions+s.states)/2 {
				ruled, steps = applyRules(ruled, rules, b.mask()), steps+2+len(rules)
				continue
			}
		}
		for mask := b.mask(); mask != 0; mask &= mask - 1 {
			chosen = append(chosen, State(b.index()<<5+bits.TrailingZeros32(mask)))
		}
	}
	s.chosen, s.ruled, s.rows[s.states] = append(chosen, State(s.states)), ruled, ruled
	if int64(len(chosen))*int64(s.transitions) > int64(len(s.slots)-len(ruled))*int64(s.states) {
		s.fillMany()
	} else {
		s.fillFew()
	}

	moves, begin, end := s.moves[:0], 0, 0
	for _, word := range s.touched {
		for w := s.filled[word]; w != 0; w &= w - 1 {
			at := int(word)<<6 + bits.TrailingZeros64(w)
			if on := s.slots[at].on; len(moves) == 0 || moves[len(moves)-1].on != on {
				moves, begin = append(moves, setMove{on: on}), end
			}
			s.blocks[end], s.masks[at] = blockOf(int(s.slots[at].index), s.masks[at]), 0
			end++
			moves[len(moves)-1].to = s.blocks[begin:end:end]
		}
		s.filled[word] = 0
	}
	s.moves = moves
	s.limit.spend(steps + 3*len(chosen) + 2*end)
	return moves
}

// fillFew ORs the chosen rows into the slots, and notes each slot as it is hit.
func (s *stepper) fillFew() {
	masks, filled, touched, steps := s.masks, s.filled, s.touched[:0], 0
	for _, i := range s.chosen {
		steps += len(s.rows[i])
		for _, e := range s.rows[i] {
			at := e.index()
			if filled[at>>6] == 0 {
				touched = append(touched, int32(at>>6))
			}
			filled[at>>6] |= 1 << (at & 63)
			masks[at] |= e.mask()
		}
	}
	slices.Sort(touched)
	s.touched = touched
	s.limit.spend(steps + 4*len(touched))
}

// fillMany does the same where most slots will be hit, so that it is quicker to see
// afterward which were.
func (s *stepper) fillMany() {
	masks, steps := s.masks, len(s.masks)
	for _, i := range s.chosen {
		steps += len(s.rows[i])
		for _, e := range s.rows[i] {
			masks[e.index()] |= e.mask()
		}
	}
	s.touched = s.touched[:0]
	for word := range s.filled {
		hit := uint64(0)
		for i, mask := range masks[word<<6 : min(word<<6+64, len(masks))] {
			hit |= uint64(bit(mask != 0)) << (i & 63)
		}
		s.filled[word], s.touched = hit, append(s.touched, int32(word))
	}
	s.limit.spend(steps / 2)
}

// A rule is some transitions from one block of states into one slot.
type rule struct {
	slot int32
	from uint32 // the states that it applies to
	to   uint32 // each of them goes to all of these; or if this is 0 …
	turn int32  // … to the state that is so many bits on
}

// applyRules appends the slots that a block's members set.
func applyRules(row stateSet, rules []rule, members uint32) stateSet {
	for _, r := range rules {
		if hit := members & r.from; hit != 0 {
			row = append(row, blockOf(int(r.slot), cmp.Or(r.to, bits.RotateLeft32(hit, int(r.turn)))))
		}
	}
	return row
}

// rulesOf returns the rules of a block.
func (s *stepper) rulesOf(index int) []rule {
	if s.rules[index] != nil {
		return s.rules[index]
	}
	type entry struct {
		block
		from int
	}
	var entries []entry
	for from, row := range s.rows[index<<5 : min(index<<5+32, s.states)] {
		for _, e := range row {
			entries = append(entries, entry{e, from})
		}
	}
	slices.SortFunc(entries, func(a, b entry) int { return a.index() - b.index() })
	rules := []rule{}
	var targets [32]uint32
	for i, e := range entries {
		if targets[e.from] = e.mask(); i+1 == len(entries) || entries[i+1].index() != e.index() {
			rules = cover(rules, int32(e.index()), &targets)
			s.limit.spend(128)
		}
	}
	s.limit.spend(32 * len(entries))
	s.limit.store(4 * cap(rules))
	s.rules[index] = rules
	return rules
}

// cover appends rules by which state i of a block goes to targets[i] in a slot, and clears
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
		if r := (rule{slot: slot, to: targets[first]}); r.to != 0 {
			for from, mask := range targets {
				if mask == r.to {
					r.from, targets[from] = r.from|1<<from, 0
				}
			}
			rules = append(rules, r)
		}
	}
	return rules
}

// subsets is the subset construction for a reduced NFA, on sets of bits. If sim is not nil,
// it prunes each subset. It calls admit with the number of each new state.
func subsets(limit *budget, n *NFA, sim *simulation, admit func(q int)) *DFA {
	forward, finals := newStepper(limit, &n.moves, n.NumStates()), newBitSet(n.NumStates())
	finals.add(setWhere(n.exit, isAccepting))
	var known hashing.Slices[stateSet, block]
	stateOf := func(set stateSet) State {
		if sim != nil {
			set, _ = sim.prune(set)
		}
		q, fresh := known.Intern(limit.j, set)
		if limit.spend(lookupSteps + len(set)); fresh {
			admit(q)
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
		out.endRow(n.lowestTag(finals.filter(scratch, true)))
	}
	return out.dfa()
}

// setWhere returns the set of the states whose tags are wanted.
func setWhere(tags []Tag, wanted func(Tag) bool) (s stateSet) {
	for q, tag := range tags {
		if wanted(tag) {
			s = s.with(State(q))
		}
	}
	return s
}

// starts returns the start states.
func (n *NFA) starts() stateSet { return setWhere(n.entry, isAccepting) }

// lowestTag returns the tag of a subset.
func (n *NFA) lowestTag(set stateSet) (tag Tag) {
	for q := range set.all() {
		tag = Union(tag, n.exit[q])
	}
	return tag
}

// tagTests returns, for each accepting tag, the states that have it or a lower one.
func tagTests(limit *budget, n *NFA) (tests []stateSet) {
	for _, tag := range n.acceptingTags() {
		limit.spend(len(n.exit))
		test := setWhere(n.exit, func(t Tag) bool { return t != Reject && t <= tag })
		limit.store(2 * cap(test))
		tests = append(tests, test)
	}
	return tests
}

// What a set costs in a table, beyond its blocks.
const (
	keyWords    = 12 // its slice header and its slots
	lookupSteps = 24 // a cache miss or two
)
