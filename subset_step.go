package dfamin

import (
	"math/bits"

	"github.com/dfamin/dfamin/internal/arrays"
	"github.com/dfamin/dfamin/internal/bitset"
)

// A stateSet is a set of NFA states, and a stateTable one that can be searched at once. Both
// have a bit for each state, in pages of 32.
type (
	stateSet   = bitset.Sparse[State]
	stateTable = bitset.Dense[State]
)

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

// A stepper finds where a set of states goes on every symbol at once. It ignores epsilon transitions.
//
// A slot holds the targets of one column within one page of states: a transition on column 2 to
// state 70 sets bit 6 in the slot of column 2 and page 2. A state's row says which bits it sets in
// which slots. So a step ORs some rows into the slots, and then reads the slots by column and
// page. That gives the targets of each column as a sorted set, with no search for repeats.
type stepper struct {
	budget *budget
	states int

	first   []int32 // row q is entries[first[q]:first[q+1]]
	entries slotSet
	pages   []pageRules

	// The key of a slot is its column in the high bits, and its page in the low ones. That is its number too,
	// unless there would be too many. Then only those in use have numbers, and these are their keys.
	keys     []int64
	pageBits uint

	masks   []uint32 // by slot; all 0 between steps
	filled  []uint64 // a bit for each slot whose mask is not 0
	touched []int32  // the words of filled that are not 0

	gathered slotSet // the rows of the set at hand, end to end
	union    slotSet
	result   stateSet // the targets of all moves, end to end
	moves    []setMove
}

// A slotSet is the masks of some slots. Each has the form of a page, whose Index is a slot's number.
type slotSet []bitset.Page

// A setMove is a transition of the subset construction.
type setMove struct {
	on Symbol
	to stateSet
}

// newStepper returns a stepper for the n rows of r, whose columns must be small.
func newStepper(budget *budget, r *rows, n int) *stepper {
	const transitionWords, stateWords = 4, 2
	budget.Store(transitionWords*len(r.targets) + stateWords*n)
	s := new(stepper)
	s.reset(budget, r, n)
	return s
}

// reset is newStepper in the memory of an old one.
func (s *stepper) reset(budget *budget, r *rows, n int) {
	s.budget = budget
	s.states = n
	s.pages = arrays.Zeroed(s.pages, bitset.Pages(n))
	s.pageBits = uint(bits.Len(uint(max(0, len(s.pages)-1))))
	slotOf, slots := s.numberSlots(r)
	used := min(slots, len(r.targets))
	s.union = arrays.Sized(s.union, used+1) // unite writes each slot, and keeps it only if it was hit
	s.result = arrays.Sized(s.result, used)
	// These two are zero up to their capacity: unite clears what it sets, and an aborted stepper is dropped.
	s.masks = arrays.Sized(s.masks, slots)
	s.filled = arrays.Sized(s.filled, (slots+63)/64)
	s.touched = arrays.Sized(s.touched, len(s.filled)+1) // likewise
	s.first = arrays.Sized(s.first, n+1)

	entries := arrays.Sized(s.entries, len(r.targets)+shortRow) // so that gather can read past the last
	pageBits := s.pageBits % 64                                 // which changes nothing, but spares each shift a check
	j := budget.Job
	end := 0
	for q := range State(n) {
		begin := end
		s.first[q] = int32(begin)
		lo, hi, shift := r.locate(q)
		j.Spend(1 + hi - lo)
		last := -1
		ascending := true
		for i := lo; i < hi; i++ {
			target := bitset.PageOf(r.targets[i])
			slot := int(r.columns[i-shift])<<pageBits | target.Index()
			if slotOf != nil {
				slot = int(slotOf[i])
			}
			if slot == last {
				entries[end-1] |= bitset.Page(target.Mask())
				continue
			}
			if slot < last {
				ascending = false
			}
			entries[end] = bitset.NewPage(slot, target.Mask())
			end++
			last = slot
		}
		if !ascending { // as in a reversed automaton
			end = begin + copy(entries[begin:], s.unite(entries[begin:end]))
		}
	}
	s.first[n] = int32(end)
	s.entries = entries
}

// numberSlots returns how many slots there are. If their numbers are not their keys, it also returns
// the slot of each transition.
func (s *stepper) numberSlots(r *rows) (slotOf []int64, slots int) {
	j := s.budget.Job
	all := int64(r.width()) << s.pageBits

	// Keys serve as numbers if that makes slots for one cache, and some 8 more for each transition.
	const transitionsPerCache = 1 << 13
	if all <= min(int64(j.CacheSize)*int64(1+len(r.targets)/transitionsPerCache), maxCount) {
		s.keys = nil
		return nil, int(all)
	}
	keys := make([]int64, 0, len(r.targets))
	for q := range State(s.states) {
		columns, targets := r.row(q)
		j.Spend(1 + len(targets))
		for i, t := range targets {
			keys = append(keys, int64(columns[i])<<s.pageBits|int64(bitset.PageOf(t).Index()))
		}
	}
	slotOf, s.keys, slots = arrays.Ranks(j, keys)
	return slotOf, slots
}

func (s *stepper) row(q State) slotSet { return s.entries[s.first[q]:s.first[q+1]] }

// step returns the moves from a set, by ascending column. No target is empty. They
// are the caller's to change, until the next step.
func (s *stepper) step(from stateSet) []setMove {
	if q, ok := from.Single(); ok {
		s.budget.Spend(1 + len(s.row(q)))
		return s.byColumn(s.row(q))
	}
	const slotSteps = 2 // for the job alone, since a budget counts the transitions that are followed
	slots := s.unite(s.gather(from))
	s.budget.Job.Spend(slotSteps * len(slots))
	return s.byColumn(slots)
}

// shortRow is how many entries are copied at once. Most rows have no more, and so need no loop,
// whose end would be mispredicted.
const shortRow = 4

// gather returns the rows of some states end to end, or what rules give in their place.
func (s *stepper) gather(from stateSet) slotSet {
	const manyMembers = 8 // fewer never repay rules
	first, entries := s.first, s.entries
	all := s.gathered[:0]
	steps := 0
	for _, page := range from {
		members := page.Size()
		if members >= manyMembers {
			if rules, ok := s.rulesFor(page.Index(), members); ok {
				all = bitset.Apply(all, rules, page.Mask())
				steps += len(rules)
				continue
			}
		}
		steps += members
		for ; page.Mask() != 0; page = page.Rest() {
			q := page.First()
			lo, hi := int(first[q]), int(first[q+1])
			size := len(all)
			if hi-lo > shortRow || size+shortRow > cap(all) {
				all = append(all, entries[lo:hi]...)
				continue
			}
			four := [shortRow]bitset.Page(entries[lo : lo+shortRow])
			*(*[shortRow]bitset.Page)(all[size : size+shortRow]) = four
			all = all[:size+hi-lo]
		}
	}
	s.gathered = all
	s.budget.Spend(steps + len(all))
	return all
}

// unite ORs together the entries of each slot, and returns them by ascending slot.
func (s *stepper) unite(entries slotSet) slotSet {
	if len(entries) > len(s.masks) {
		return s.uniteMany(entries)
	}
	return s.uniteFew(entries)
}

// uniteMany is for when most slots will be hit. It then looks at them all.
func (s *stepper) uniteMany(entries slotSet) slotSet {
	masks, union := s.masks, s.union
	for _, e := range entries {
		masks[e.Index()] |= e.Mask()
	}
	size := 0
	for slot, mask := range masks {
		union[size] = bitset.NewPage(slot, mask)
		if mask != 0 {
			size++
		}
	}
	clear(masks)
	return union[:size]
}

// uniteFew notes each slot as it is hit, and looks only at those.
func (s *stepper) uniteFew(entries slotSet) slotSet {
	masks, filled, touched, union := s.masks, s.filled, s.touched, s.union
	words := 0
	for _, e := range entries {
		slot := uint(e.Index())
		masks[slot] |= e.Mask()
		old := filled[slot/64]
		filled[slot/64] = old | 1<<(slot%64)
		touched[words] = int32(slot / 64)
		if old == 0 {
			words++
		}
	}
	arrays.SortShort(touched[:words])
	size := 0
	for _, word := range touched[:words] {
		for hits := filled[word]; hits != 0; hits &= hits - 1 {
			slot := 64*int(word) + bits.TrailingZeros64(hits)
			union[size] = bitset.NewPage(slot, masks[slot])
			size++
			masks[slot] = 0
		}
		filled[word] = 0
	}
	return union[:size]
}

// byColumn turns ascending slots into moves.
func (s *stepper) byColumn(slots slotSet) []setMove {
	result, moves := s.result[:len(slots)], s.moves[:0]
	pageBits := s.pageBits % 64
	for i := 0; i < len(slots); {
		on := s.keyOf(slots[i]) >> pageBits
		begin := i
		for ; i < len(slots); i++ {
			key := s.keyOf(slots[i])
			if key>>pageBits != on {
				break
			}
			result[i] = bitset.NewPage(int(key-on<<pageBits), slots[i].Mask())
		}
		moves = append(moves, setMove{Symbol(on), result[begin:i:i]})
	}
	s.moves = moves
	return moves
}

func (s *stepper) keyOf(slot bitset.Page) int64 {
	if s.keys != nil {
		return s.keys[slot.Index()]
	}
	return int64(slot.Index())
}

// The subsets of a counted repeat are long and regular. So a page of states may also have its
// transitions as a few rules, which move all its members at once. Without them a pattern such as
// ([a-z]{1,100},?){1,300} would need more work than the default limit allows.

type pageRules struct {
	rules   []bitset.Rule // nil until they are found
	stepped int           // how many members have gone by their rows until then
}

// rulesFor returns the rules of a page, if they are quicker than the rows of so many members.
//
// Rules are expensive to find. So a page gets them only once its rows have cost as much.
func (s *stepper) rulesFor(index, members int) (rules []bitset.Rule, ok bool) {
	const findingCost = 40 // in steps of the whole page by its rows
	p := &s.pages[index]
	lo := index * bitset.PageSize
	hi := min(lo+bitset.PageSize, s.states)
	if p.rules == nil {
		p.stepped += members
		if p.stepped < s.budget.Job.Patience*findingCost*bitset.PageSize {
			return nil, false
		}
		p.rules = s.findRules(State(lo), State(hi))
	}
	pageCost := int(s.first[hi]-s.first[lo]) + hi - lo
	byRows := members * (1 + pageCost/bitset.PageSize)
	byRules := 2 * len(p.rules) // a rule is tested, and then applied
	return p.rules, byRules <= byRows
}

// findRules returns the rules of the page that has the states from lo to just before hi.
func (s *stepper) findRules(lo, hi State) []bitset.Rule {
	const slotSteps, entrySteps, ruleWords = 128, 32, 4
	var images []bitset.Image
	for q := lo; q < hi; q++ {
		for _, entry := range s.row(q) {
			images = append(images, bitset.Image{From: int32(q - lo), To: entry})
		}
	}
	rules, slots := bitset.Rules(images)
	s.budget.Job.Spend(slotSteps*slots + entrySteps*len(images))
	s.budget.Store(ruleWords * cap(rules))
	return rules
}
