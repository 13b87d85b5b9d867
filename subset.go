package dfamin

import (
	"cmp"
	"context"
	"slices"
	"sync"

	"github.com/dfamin/dfamin/internal/arrays"
	"github.com/dfamin/dfamin/internal/hashing"
	"github.com/dfamin/dfamin/internal/work"
)

// Determinize returns a DFA that tags every word as n does, by the subset
// construction. Of the accepting tags in a subset the lowest wins. The result is
// numbered breadth-first and has no state for the empty subset, but it is not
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
	n, alphabet := n.overColumns(j, n.isWorthNarrowing())
	return determinize(limit.newBudget(j, usualAllowance), n, limit.admit).over(alphabet), nil
}

// subsetStep names the construction in a [LimitError].
const subsetStep = "the subset construction"

// The subset construction, as the textbooks have it, but with tags.
//
// A subset is a list of its members in the order in which they were found. It is never
// sorted: its hash is a sum, and two lists are compared by marking the members of one.

// A member is a state of the NFA, together with the lowest entry tag of the paths that lead
// to it. The state is in the low half, and the tag less one in the high half. Only a reversed
// automaton has entry tags other than Accept, so all others need no high half.
type member interface{ State | int64 }

func memberOf[M member](q State, tag Tag) M { return M(int64(tag-1)<<32 | int64(q)) }
func tagOf[M member](m M) Tag               { return Tag(int64(m)>>32) + 1 }

// determinize is the construction for an NFA whose symbols are small. It calls admit with the
// number of each new state.
func determinize(budget *budget, nfa *NFA, admit func(q int)) *DFA {
	if nfa.hasEntryTags() {
		return new(determinizer[int64]).run(budget, nfa, admit)
	}
	s := spareDeterminizers.Get().(*determinizer[State])
	d := s.run(budget, nfa, admit)
	s.budget, s.nfa, s.admit = nil, nil, nil
	if s.size <= pooledMembers {
		spareDeterminizers.Put(s)
	}
	return d
}

var spareDeterminizers = sync.Pool{New: func() any { return new(determinizer[State]) }}

// pooledMembers is the most that a determinizer may have stored to be worth keeping: beyond
// it, allocating is a small part of the work.
const pooledMembers = 1 << 18

// A determinizer is the state of one subset construction.
type determinizer[M member] struct {
	budget *budget
	nfa    *NFA
	admit  func(q int)
	out    rowWriter

	subsets [][]M // by state of the result
	pool    hashing.Pool[M]
	size    int // of all that is stored

	// A kernel is what the transitions on one symbol bring. Its epsilon closure may be far
	// larger, and is taken only once.
	kernels       []kernel[M]
	knownKernels  hashing.Index
	knownClosures hashing.Index // of subsets
	alone         []State       // by state: 1 + the state of the result for a kernel of that one, or 0

	brought [][]M    // by symbol, from the subset at hand
	used    []Symbol // those that have brought something
	draft   []M      // the subset being put together
	marks   []uint64 // by state: the number of the last draft that had it, and its tag there
	drafts  uint64   // that number, in the high half
}

type kernel[M member] struct {
	members []M
	closure State
}

func (s *determinizer[M]) run(budget *budget, nfa *NFA, admit func(q int)) *DFA {
	s.reset(budget, nfa, admit)
	s.stateOf(s.starts())
	for from := 0; from < len(s.subsets); from++ {
		tag := s.bring(s.subsets[from])
		slices.Sort(s.used)
		for _, on := range s.used {
			s.out.add(budget, on, s.stateOf(s.brought[on]))
			s.brought[on] = s.brought[on][:0]
		}
		s.out.endRow(tag)
	}
	return s.out.dfa()
}

func (s *determinizer[M]) reset(budget *budget, nfa *NFA, admit func(q int)) {
	budget.Job.Poll()
	s.budget, s.nfa, s.admit = budget, nfa, admit
	s.size = nfa.NumStates() + len(nfa.moves.targets)
	s.drafts = 0
	s.subsets = slices.Grow(s.subsets[:0], min(nfa.NumStates(), pooledMembers))
	s.kernels = s.kernels[:0]
	s.pool.Reset()
	s.knownKernels.Reset()
	s.knownClosures.Reset()
	s.alone = arrays.Zeroed(s.alone, nfa.NumStates())
	s.marks = arrays.Zeroed(s.marks, nfa.NumStates())
	s.brought = arrays.Sized(s.brought, nfa.moves.width())
}

// starts returns the start states. In every list of members the tags ascend, so that the
// first to bring a state has its lowest tag.
func (s *determinizer[M]) starts() (members []M) {
	for q, tag := range s.nfa.entry {
		if tag != Reject {
			members = append(members, memberOf[M](State(q), tag))
		}
	}
	slices.SortFunc(members, func(a, b M) int { return cmp.Compare(tagOf(a), tagOf(b)) })
	return members
}

// bring sorts the targets of a subset's transitions by symbol, and returns the subset's tag.
func (s *determinizer[M]) bring(subset []M) (lowest Tag) {
	brought, used := s.brought, s.used[:0]
	steps := 0
	for _, m := range subset {
		q := State(m)
		if exit := s.nfa.exit[q]; exit != Reject {
			lowest = lowerTag(lowest, tagOf(m)*exit) // one of the factors is Accept, which is 1
		}
		columns, targets := s.nfa.moves.row(q)
		for i, on := range columns[:len(targets)] {
			if len(brought[on]) == 0 {
				used = append(used, on)
			}
			brought[on] = append(brought[on], m-M(q)+M(targets[i]))
		}
		steps += 1 + len(targets)
	}
	s.used = used
	s.budget.Spend(steps)
	return lowest
}

// stateOf returns the state of the result that stands for the epsilon closure of some members,
// which may repeat. It makes one if need be.
func (s *determinizer[M]) stateOf(members []M) State {
	if len(members) > 1 {
		s.beginDraft()
		hash := s.include(members, 0)
		if len(s.draft) > 1 {
			return s.stateOfKernel(hash)
		}
	}
	if len(members) == 0 || tagOf(members[0]) != Accept {
		return s.stateOfDraft(s.draftClosure(members))
	}
	alone := &s.alone[State(members[0])]
	if *alone == 0 && s.nfa.hasEpsilons() {
		*alone = 1 + s.stateOfDraft(s.draftClosure(members[:1]))
	} else if *alone == 0 { // nothing else comes to this subset, so it needs no place in the table
		*alone = 1 + s.newState(members[:1])
	}
	return *alone - 1
}

// stateOfKernel is stateOf for the draft, given its hash.
func (s *determinizer[M]) stateOfKernel(hash uint64) State {
	if !s.nfa.hasEpsilons() {
		return s.stateOfDraft(hash)
	}
	k := int(s.knownKernels.Intern(s.budget.Job, hash, int32(len(s.kernels)), func(k int32) bool { return s.isDraft(s.kernels[k].members) }))
	if k == len(s.kernels) {
		s.budget.Store(kernelWords)
		members := s.keep(s.draft)
		s.kernels = arrays.Extend(s.kernels, kernel[M]{members, s.stateOfDraft(s.draftClosure(members))})
	}
	return s.kernels[k].closure
}

// kernelWords is a kernel's places in the tables. Only states have a limit of their own.
const kernelWords = 16

func (s *determinizer[M]) beginDraft() {
	s.draft = s.draft[:0]
	s.drafts += 1 << 32
	if s.drafts == 0 { // the numbers have come round
		clear(s.marks)
		s.drafts = 1 << 32
	}
}

func (s *determinizer[M]) markOf(m M) uint64 { return s.drafts | uint64(m)>>32 }

// include adds to the draft each member whose state it lacks, and returns its hash, given the
// one so far.
func (s *determinizer[M]) include(members []M, hash uint64) uint64 {
	draft, marks, mixer := s.draft, s.marks, hashing.Of(s.budget.Job)
	for _, m := range members {
		if mark := &marks[State(m)]; *mark < s.drafts {
			*mark = s.markOf(m)
			draft = append(draft, m)
			hash += mixer.Mix(mixer.Mix(hashing.Seed, uint64(m)), 0)
		}
	}
	s.draft = draft
	return hash
}

// draftClosure makes the epsilon closure of a kernel the draft, and returns its hash.
func (s *determinizer[M]) draftClosure(kernel []M) (hash uint64) {
	s.beginDraft()
	for _, m := range kernel {
		next := len(s.draft)
		hash = s.include([]M{m}, hash)
		for ; next < len(s.draft) && s.nfa.hasEpsilons(); next++ {
			targets := s.nfa.epsilons.successors(State(s.draft[next]))
			s.budget.Spend(len(targets))
			for _, t := range targets {
				hash = s.include([]M{memberOf[M](t, tagOf(m))}, hash)
			}
		}
	}
	return hash
}

// isDraft reports whether some different members are those of the draft.
func (s *determinizer[M]) isDraft(members []M) bool {
	differences := uint64(len(members) ^ len(s.draft))
	for _, m := range members {
		differences |= s.marks[State(m)] ^ s.markOf(m)
	}
	return differences == 0
}

func (s *determinizer[M]) stateOfDraft(hash uint64) State {
	q := int(s.knownClosures.Intern(s.budget.Job, hash, int32(len(s.subsets)), func(q int32) bool { return s.isDraft(s.subsets[q]) }))
	if q == len(s.subsets) {
		s.newState(s.draft)
	}
	return State(q)
}

func (s *determinizer[M]) newState(subset []M) State {
	s.admit(len(s.subsets))
	s.subsets = arrays.Extend(s.subsets, s.keep(subset))
	return State(len(s.subsets) - 1)
}

// keep returns a copy of some members that lasts.
func (s *determinizer[M]) keep(members []M) []M {
	words := len(members)
	if _, wide := any(members).([]int64); wide {
		words *= 2
	}
	s.budget.Store(words)
	s.size += words + len(s.brought)
	return s.pool.Clone(members)
}
