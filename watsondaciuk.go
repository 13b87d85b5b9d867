package dfamin

import (
	"context"
	"slices"

	"github.com/dfamin/dfamin/internal/hashing"
	"github.com/dfamin/dfamin/internal/unionfind"
	"github.com/dfamin/dfamin/internal/work"
)

// WatsonDaciuk is the algorithm of Watson and Daciuk, "An efficient incremental
// DFA minimization algorithm" (2003). It proves states equivalent pair by pair
// and merges them as it goes, so it can be stopped at any time with a usable
// result. [Incremental] runs the same algorithm a step at a time.
//
// A linear-time pre-sort separates the states that differ nearby. If many states
// look alike nearby and differ far away, the search takes about kn² steps for n
// states and k symbols. Memory follows the number of pairs visited. Choose it
// for being interruptible, never for speed.
type WatsonDaciuk struct{}

// Name returns "watson-daciuk".
func (WatsonDaciuk) Name() string { return "watson-daciuk" }

// Minimize returns the canonical minimal DFA of d. If ctx is done first, it
// returns ctx.Err() together with the DFA reached so far, which is equivalent to
// d and no larger. Making that DFA takes one more linear pass.
func (WatsonDaciuk) Minimize(ctx context.Context, d *DFA) (*DFA, error) {
	s, err := startPairSearch(work.New(ctx, 1), d, presortDepth)
	if s == nil {
		return d, err
	}
	// A visit can cost several cache misses, so this is about a millisecond.
	for err == nil && !s.advance(4096) {
		err = ctx.Err()
	}
	return s.quotient().run(work.Unstoppable()), err
}

// A pairSearch decides pairs of states by depth-first search through the pairs
// that symbols lead to. A pair that is met again while undecided is assumed
// equivalent; whatever rests on that waits in a dependency list.
//
// The code departs from the printed algorithm in four ways.
//
//   - There is no depth bound. Every visited pair is remembered, so the search
//     ends anyway, and an answer cut off by a bound must not be memoized.
//   - Every pair goes on the stack, not only those with a re-entrant state.
//     Merging changes which states are re-entrant.
//   - The dependency lists of all levels are one stack, as in Tarjan's algorithm
//     for strongly connected components. The list of a level is the part above
//     its pair, so handing it down to a lower level moves nothing.
//   - The recursion is a loop over an explicit path, which can be a million pairs
//     deep and can stop between any two visits.
type pairSearch struct {
	d      *DFA
	merged unionfind.Sets[State]

	// The pre-sort. Only states of one bucket can be equivalent, and they have
	// the same tag and symbols.
	bucket []State

	// The states before subject have been placed. Of each class among them one
	// is on its bucket's list, which runs from newest[bucket] through older.
	subject, rival State // rival is next to be compared with subject
	newest, older  []State

	memo    map[pair]int // a pair's index in assumed, or differs
	path    []frame
	assumed []pair // the undecided pairs, in the order of their first visits
	proved  int    // if not negative, assumed[proved:] are being merged
	refuted bool   // all of assumed are being recorded as different
}

// A frame is a pair whose successors are being visited.
type frame struct {
	index int   // of the pair, in assumed
	needs int   // the lowest index that it, or a pair above it, depends on
	done  int32 // how many of its transitions have been followed
}

const (
	differs = -1

	// presortDepth is how many symbols ahead the pre-sort looks. With two
	// symbols that is 31 states, enough to tell random states apart.
	presortDepth = 4

	// maxMemo is how many failures are kept from one search to the next. Past
	// it they are forgotten, which costs time but holds them to some 600 MB.
	maxMemo = 1 << 24
)

// startPairSearch trims d and pre-sorts its states by tag, symbols and distance
// to acceptance, their own and those of their successors to the given depth.
func startPairSearch(j *work.Job, d *DFA, depth int) (_ *pairSearch, err error) {
	defer work.Catch(&err)
	d = trim(j, d)
	n := len(d.tags)
	bucket, finer := make([]State, n), make([]State, n)
	if depth > 0 {
		bucket = distances(j, d)
	}
	var signatures hashing.Index
	for range max(1, depth) {
		mooreRound(j, d, &signatures, bucket, finer)
		bucket, finer = finer, bucket
	}
	s := &pairSearch{
		d: d, merged: unionfind.New[State](n), bucket: bucket, memo: map[pair]int{},
		rival: NoState, newest: finer, older: make([]State, n), proved: -1,
	}
	for b := range s.newest {
		s.newest[b] = NoState
	}
	return s, nil
}

// advance does up to budget steps of constant size, and reports whether all
// states have been placed.
func (s *pairSearch) advance(budget int) (done bool) {
	for ; budget > 0 && !s.done(); budget-- {
		switch {
		case s.refuted || s.proved >= 0:
			s.settle()
		case len(s.path) > 0:
			s.descend()
		default:
			s.choose()
		}
	}
	return s.done()
}

func (s *pairSearch) done() bool { return int(s.subject) == len(s.bucket) }

// choose compares the subject with its next rival, or else places it.
func (s *pairSearch) choose() {
	if len(s.memo) > maxMemo {
		s.memo = map[pair]int{}
	}
	q := s.subject
	if s.rival == NoState { // it differs from them all
		s.older[q], s.newest[s.bucket[q]] = s.newest[s.bucket[q]], q
	} else if s.merged.Find(s.rival) != s.merged.Find(q) {
		s.visit(s.rival, q)
		return
	}
	if s.subject++; !s.done() {
		s.rival = s.newest[s.bucket[s.subject]]
	}
}

// descend follows one more transition of the pair on top of the path or, if
// there is none, leaves that pair.
func (s *pairSearch) descend() {
	top := &s.path[len(s.path)-1]
	at := s.assumed[top.index]
	if pTo := s.d.successors(at.p); int(top.done) < len(pTo) {
		top.done++
		s.visit(pTo[top.done-1], s.d.successors(at.q)[top.done-1])
		return
	}
	s.path = s.path[:len(s.path)-1]
	if top.needs == top.index {
		// The pairs from here up lead only to each other and to merged states.
		s.proved = top.index
	} else {
		s.dependOn(top.needs)
	}
}

// visit looks at the pair of p and q, and enters it if it is new.
func (s *pairSearch) visit(p, q State) {
	if s.bucket[p] != s.bucket[q] {
		s.refuted = true
		return
	}
	if p, q = s.merged.Find(p), s.merged.Find(q); p == q {
		return
	}
	at := pair{min(p, q), max(p, q)}
	switch index, seen := s.memo[at]; {
	case !seen:
		index = len(s.assumed)
		s.memo[at] = index
		s.assumed = append(s.assumed, at)
		s.path = append(s.path, frame{index: index, needs: index})
	case index == differs:
		s.refuted = true
	default:
		s.dependOn(index)
	}
}

func (s *pairSearch) dependOn(index int) {
	top := &s.path[len(s.path)-1]
	top.needs = min(top.needs, index)
}

// settle records the verdict on one pair. A difference refutes every undecided
// pair: those on the path lead to it, and the others lead to the path.
func (s *pairSearch) settle() {
	last := len(s.assumed) - 1
	switch {
	case s.refuted && last < 0:
		s.refuted, s.path, s.rival = false, s.path[:0], s.older[s.rival]
		return
	case s.refuted:
		s.memo[s.assumed[last]] = differs
	default:
		s.merged.Union(s.assumed[last].p, s.assumed[last].q)
		delete(s.memo, s.assumed[last])
		if last == s.proved {
			s.proved = -1
		}
	}
	s.assumed = s.assumed[:last]
}

// quotient plans the DFA of the classes proved so far.
//
// It first makes any merges that are half done, so that the successors of merged
// states are merged too. Then the first word to reach a class is the first word to
// reach its first member, and since s.d is numbered breadth-first, taking classes in
// the order of their first members is breadth-first without a search.
func (s *pairSearch) quotient() extraction {
	if s.proved >= 0 {
		for _, at := range s.assumed[s.proved:] {
			s.merged.Union(at.p, at.q)
		}
	}
	n := len(s.merged)
	e := extraction{from: s.d, chosen: make([]State, 0, n), number: slices.Repeat([]State{NoState}, n)}
	for q := range State(n) {
		root := s.merged.Find(q)
		if e.number[root] == NoState {
			e.number[root], e.chosen = State(len(e.chosen)), append(e.chosen, q)
		}
		e.number[q] = e.number[root]
	}
	return e
}
