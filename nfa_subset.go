package dfamin

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/dfamin/dfamin/internal/buckets"
	"github.com/dfamin/dfamin/internal/hashing"
)

// The subset construction, with tags. A member of a subset is a state of the NFA
// together with the lowest entry tag of the paths that lead to it. In an NFA from
// a Builder all entry tags are Accept, and this is the textbook construction.
//
// A subset is stored as runs of states, one for each tag, ascending by tag and
// then by state. Each run is preceded by its tag and its length.

// A member is a state with the tag that it carries.
type member struct {
	state State
	tag   Tag
}

// A determinizer is the state of one subset construction.
type determinizer struct {
	*budget
	nfa *NFA

	subsets hashing.Slices[[]State, State] // by state of the result

	// Many transitions bring the same members, and their epsilon closure may be far
	// larger. So it is taken once for each such kernel.
	kernels  hashing.Slices[[]State, State]
	closures []State // by kernel: the state of the result
	kernel   []member

	draft   []State  // the subset being put together
	run     int      // where the states of its last run begin
	present []uint64 // its states, as a bit set
}

// determinize is the construction for an NFA whose symbols are small.
func determinize(limit *budget, nfa *NFA) *DFA {
	s := &determinizer{budget: limit, nfa: nfa, present: make([]uint64, (nfa.NumStates()+63)/64)}
	s.draft = make([]State, 0, 32)
	s.j.Poll()
	for _, m := range entries(nfa) {
		s.include(m)
	}
	s.finish()

	var out rowWriter
	members := make([]member, 0, 32)
	moves := buckets.New[Symbol, member](nfa.moves.symbolLimit(), 32)
	for from := 0; from < s.subsets.Keys.Len(); from++ {
		members = unpack(members[:0], s.subsets.Keys.At(from))
		// Buckets give their items back in reverse: lowest tag first.
		for _, m := range slices.Backward(members) {
			symbols, targets := nfa.moves.row(m.state)
			s.spend(len(targets))
			for i, t := range targets {
				moves.Add(symbols[i], member{t, m.tag})
			}
		}
		slices.Sort(moves.Used)
		for _, on := range moves.Used {
			for m := range moves.Items(on) {
				s.include(m)
			}
			out.add(limit, on, s.finish())
		}
		moves.Reset()
		out.endRow(s.tagOf(members))
	}
	return out.dfa()
}

// entries returns the start states of nfa, lowest tag first.
func entries(nfa *NFA) []member {
	var members []member
	for q, tag := range nfa.entry {
		if tag != Reject {
			members = append(members, member{State(q), tag})
		}
	}
	slices.SortStableFunc(members, func(a, b member) int { return cmp.Compare(a.tag, b.tag) })
	return members
}

// unpack appends the members of a stored subset.
func unpack(members []member, subset []State) []member {
	for len(subset) > 0 {
		tag, end := Tag(subset[0]), 2+subset[1]
		for _, q := range subset[2:end] {
			members = append(members, member{q, tag})
		}
		subset = subset[end:]
	}
	return members
}

// tagOf returns the lowest tag of a path that ends at one of the members.
func (s *determinizer) tagOf(members []member) Tag {
	lowest := Reject
	for _, m := range members {
		// One of the factors is Accept, which is 1, or the exit tag is Reject.
		if tag := m.tag * s.nfa.exit[m.state]; tag != Reject && (lowest == Reject || tag < lowest) {
			lowest = tag
		}
	}
	return lowest
}

// include adds m to the draft, unless its state is there. Members must come by
// ascending tag, so that the first to bring a state has its lowest tag.
func (s *determinizer) include(m member) {
	s.j.Spend(0)
	if !s.claim(m.state) {
		return
	}
	if len(s.draft) == 0 || Tag(s.draft[s.run-2]) != m.tag {
		s.draft = append(s.draft, State(m.tag), 0)
		s.run = len(s.draft)
	}
	s.draft = append(s.draft, m.state)
	s.draft[s.run-1]++
}

// includeClosure is include for m and all that its epsilon transitions reach.
func (s *determinizer) includeClosure(m member) {
	before := len(s.draft)
	s.include(m)
	for i := max(before, s.run); i < len(s.draft); i++ {
		targets := s.nfa.epsilons.successors(s.draft[i])
		s.spend(len(targets))
		for _, t := range targets {
			s.include(member{t, m.tag})
		}
	}
}

// claim adds q to s.present, and reports whether it is new there.
func (s *determinizer) claim(q State) bool {
	word, bit := &s.present[q>>6], uint64(1)<<(q&63)
	isNew := *word&bit == 0
	*word |= bit
	return isNew
}

// finish returns the state of the result that stands for the epsilon closure of the
// draft, making one if need be, and starts a new draft.
func (s *determinizer) finish() State {
	if len(s.nfa.epsilons.targets) == 0 {
		return s.stateOfDraft()
	}
	k := s.intern(&s.kernels)
	if k == len(s.closures) {
		s.kernel = unpack(s.kernel[:0], s.kernels.Keys.At(k))
		for _, m := range s.kernel {
			s.includeClosure(m)
		}
		s.store(16) // its places in the tables; only states have a limit of their own
		s.closures = append(s.closures, s.stateOfDraft())
	}
	return s.closures[k]
}

func (s *determinizer) stateOfDraft() State {
	q := s.intern(&s.subsets)
	s.admit(q)
	return State(q)
}

// intern returns the number of the draft in d, and starts a new draft.
func (s *determinizer) intern(d *hashing.Slices[[]State, State]) int {
	draft := s.draft
	s.draft = draft[:0]
	for rest := draft; len(rest) > 0; rest = rest[2+rest[1]:] {
		for _, q := range rest[2 : 2+rest[1]] {
			s.present[q>>6] = 0
		}
	}
	for rest := draft; len(rest) > 0; rest = rest[2+rest[1]:] {
		s.sort(rest[2 : 2+rest[1]])
	}
	id, fresh := d.Intern(s.j, draft)
	if fresh {
		s.store(len(draft))
	}
	return id
}

// sort sorts different states. If they are many, it is quicker to pass them
// through the bit set, which must be empty and is left so.
func (s *determinizer) sort(states []State) {
	if slices.IsSorted(states) {
		return
	}
	if len(s.present) > 16*len(states) {
		slices.Sort(states)
		return
	}
	for _, q := range states {
		s.claim(q)
	}
	states = states[:0]
	for i, word := range s.present {
		for ; word != 0; word &= word - 1 {
			states = append(states, State(i<<6+bits.TrailingZeros64(word)))
		}
	}
	clear(s.present)
}
