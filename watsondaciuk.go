package dfamin

import (
	"context"
	"math"
	"slices"
	"sync"

	"github.com/dfamin/dfamin/internal/arrays"
	"github.com/dfamin/dfamin/internal/hashing"
	"github.com/dfamin/dfamin/internal/work"
)

// The algorithm of Watson and Daciuk takes pairs of states in turn, and decides each by this
// recursion.
//
//	equiv(p, q):
//	 1. If p and q have different tags or symbols, or are known to differ, return false.
//	 2. If they are merged, or an unfinished call has assumed them equivalent, return true.
//	 3. Assume that they are equivalent.
//	 4. For each symbol, call equiv on the states that it takes p and q to. If one of these
//	    calls returns false, retract this assumption and all newer ones, record that p and q
//	    differ, and return false.
//	 5. Return true. If that rests on the assumption of an outer call, p and q wait for that
//	    call. If not, merge them, and all pairs that were waiting for this call.
//
// Invariant: merged states are equivalent, and so are their successors. So the DFA of the merged
// states is right at any moment, and is minimal once every pair has been decided.

// WatsonDaciuk is the algorithm of Watson and Daciuk, "An efficient incremental
// DFA minimization algorithm" (2003). It proves states equivalent pair by pair
// and merges them as it goes, so it can be stopped at any time with a usable
// result. [Incremental] runs the same algorithm a step at a time.
//
// A linear-time pre-sort separates the states that a short word tells apart. Deciding one
// pair takes O(kn log n) time for n states and k symbols. If many states differ only after
// long words, there are many pairs to decide, and about kn² steps in all. Memory is linear,
// apart from a bounded record of the pairs that differ. Choose this algorithm because it can
// be interrupted, never for speed.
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
	for err == nil && !s.advance(stepsAtOnce) {
		err = ctx.Err()
	}
	return s.snapshot(s.leaders()), err
}

// enter is lines 1 to 3 of equiv(p, q). It reports false if the call returns false at once.
func (s *pairSearch) enter(p, q State) bool {
	if s.nodes[p].bucket != s.nodes[q].bucket { // line 1
		return false
	}
	p, q = s.leader(p), s.leader(q)
	if p == q { // line 2
		return true
	}
	at := pair{min(p, q), max(p, q)}
	if s.differ[at] { // line 1
		return false
	}
	pRoot, pNeeds := s.root(p)
	qRoot, qNeeds := s.root(q)
	needs := min(pNeeds, qNeeds)
	if pRoot == qRoot { // line 2
		s.restOn(needs)
		return true
	}
	own := s.assume(pRoot, qRoot) // line 3
	s.calls = append(s.calls, equivCall{pair: at, own: own, needs: min(own, needs)})
	return true
}

// resume is lines 4 and 5. It takes the innermost call one step further.
func (s *pairSearch) resume() {
	call := &s.calls[len(s.calls)-1]
	pTo, qTo := s.d.successors(call.p), s.d.successors(call.q)
	switch {
	case s.failed: // line 4, after a call has returned false
		if s.retract() == call.own {
			s.differ[call.pair] = true
			arrays.Pop(&s.calls)
		}
	case int(call.next) < len(pTo): // line 4
		i := call.next
		call.next++
		s.failed = !s.enter(pTo[i], qTo[i])
	case call.needs < call.own: // line 5
		arrays.Pop(&s.calls)
		s.restOn(call.needs)
	default: // line 5
		arrays.Pop(&s.calls)
		s.mergeFrom(call.own)
	}
}

// A pairSearch is the state of the algorithm. It departs from the paper in these ways.
//
//   - The calls are on a stack of their own, since they can be a million deep and must be able
//     to stop after any step.
//   - Line 1 asks whether a pre-sort has put the states in different buckets. That separates far
//     more pairs than tags and symbols do.
//   - The paper stops the recursion at a fixed depth. Here it ends by itself, since an answer that
//     a bound had cut short could not be recorded.
//   - In line 2 assumptions are transitive, as in Hopcroft and Karp's test of equivalence (1971):
//     see assume. So one search makes fewer than n calls that assume something, where the paper
//     makes about c·n/2 in a cyclic DFA with c copies of each state.
//   - Line 3 assumes every pair. The paper skips those that cannot come up again, since neither
//     state has two ways into it. But merging changes which states those are.
//   - In line 5 the paper keeps a list of waiting pairs for each call. Here that list is the part
//     of assumed after the call's own entry, so handing it to an outer call moves nothing.
type pairSearch struct {
	d     *DFA
	nodes []node // by state

	calls   []equivCall   // the unfinished ones, the innermost last
	failed  bool          // whether the latest call has returned false
	assumed []State       // for each assumption, oldest first, the state whose link it is
	differ  map[pair]bool // the pairs known to differ, the lower state first

	// Each state before subject has been placed: it has been merged, or has begun a class. Each bucket
	// lists one state of each of its classes, from newest[bucket] through older.
	subject, rival State // rival is next to be compared with subject
	newest, older  []State
}

// An equivCall is an unfinished call of equiv. Assumptions are known by their indexes in assumed.
type equivCall struct {
	pair
	own   int32 // its assumption
	needs int32 // the oldest assumption that its result rests on so far
	next  int32 // how many of its transitions have been followed
}

// A node is a state in a union-find forest, whose links are merges and assumptions. Trees are
// joined by size and never compressed, so that an assumption can be retracted.
type node struct {
	parent State // or NoState at a root
	size   int32 // of its tree; once it is linked, as that was then
	link   int32 // the assumption that links it to its parent, or merged

	// The pre-sort. Only states of one bucket can be equivalent, and they have
	// the same tag and symbols.
	bucket State
}

const (
	// merged marks a link that is proved. It is newer than any assumption, so nothing rests on it.
	merged = math.MaxInt32

	// stepsAtOnce is how long a context, or a snapshot, is kept waiting. A step can cost
	// several cache misses, so this is up to a quarter of a millisecond.
	stepsAtOnce = 1024

	// presortDepth is how many symbols ahead the pre-sort looks. Over two symbols, the
	// words of up to that length reach 31 states, enough to tell random states apart.
	presortDepth = 4

	// maxDiffer is how many different pairs are kept from one search to the next. Past
	// it they are forgotten, which costs time but holds them to some 600 MB.
	maxDiffer = 1 << 24
)

// assume joins two trees, and returns the index of that assumption.
func (s *pairSearch) assume(small, large State) int32 {
	if s.nodes[small].size > s.nodes[large].size {
		small, large = large, small
	}
	s.nodes[large].size += s.nodes[small].size
	s.nodes[small].parent = large
	s.nodes[small].link = int32(len(s.assumed))
	s.assumed = append(s.assumed, small)
	return s.nodes[small].link
}

// retract undoes the newest assumption, and returns its index.
func (s *pairSearch) retract() int32 {
	linked := &s.nodes[arrays.Pop(&s.assumed)]
	root, _ := s.root(linked.parent)
	s.nodes[root].size -= linked.size
	linked.parent = NoState
	linked.link = merged
	return int32(len(s.assumed))
}

// restOn notes that the result of the innermost call rests on an assumption.
func (s *pairSearch) restOn(assumption int32) {
	call := &s.calls[len(s.calls)-1]
	call.needs = min(call.needs, assumption)
}

// mergeFrom turns an assumption, and all newer ones, into merges.
func (s *pairSearch) mergeFrom(assumption int32) {
	for _, q := range s.assumed[assumption:] {
		s.nodes[q].link = merged
	}
	s.assumed = s.assumed[:assumption]
}

// leader returns the state that stands for all that q is merged with.
func (s *pairSearch) leader(q State) State {
	for s.nodes[q].parent != NoState && s.nodes[q].link == merged {
		q = s.nodes[q].parent
	}
	return q
}

// root returns the root of the tree of q, and the oldest assumption on the way.
func (s *pairSearch) root(q State) (root State, needs int32) {
	needs = merged
	for s.nodes[q].parent != NoState {
		needs = min(needs, s.nodes[q].link)
		q = s.nodes[q].parent
	}
	return q, needs
}

// startPairSearch trims d and pre-sorts its states by tag, symbols and distance
// to acceptance, their own and those of their successors to the given depth.
func startPairSearch(j *work.Job, d *DFA, depth int) (_ *pairSearch, err error) {
	defer work.Catch(&err)
	d = trim(j, d)
	n := len(d.tags)
	bucket, finer := make([]State, n), make([]State, n)
	if depth > 0 && n > 1 {
		// The first state at each distance leads the others.
		first := slices.Repeat([]State{NoState}, n)
		for q, distance := range distances(j, d) {
			if first[distance] == NoState {
				first[distance] = State(q)
			}
			bucket[q] = first[distance]
		}
	}
	var signatures hashing.Index
	for range max(1, depth) {
		mooreRound(j, d, &signatures, bucket, finer)
		bucket, finer = finer, bucket
	}
	s := &pairSearch{
		d: d, nodes: make([]node, n), differ: map[pair]bool{},
		rival: NoState, newest: finer, older: bucket,
	}
	for q, b := range bucket {
		s.nodes[q] = node{parent: NoState, size: 1, link: merged, bucket: b}
		s.newest[q] = NoState
	}
	return s, nil
}

// advance takes up to so many steps, and reports whether all states have been placed.
func (s *pairSearch) advance(steps int) (done bool) {
	for ; steps > 0 && !s.done(); steps-- {
		if len(s.calls) > 0 {
			s.resume()
		} else {
			s.nextPair()
		}
	}
	return s.done()
}

func (s *pairSearch) done() bool { return int(s.subject) == len(s.nodes) }

// nextPair calls equiv on the subject and its next rival, or else places the subject.
func (s *pairSearch) nextPair() {
	if len(s.differ) > maxDiffer {
		s.differ = map[pair]bool{}
	}
	if s.failed {
		s.failed = false
		s.rival = s.older[s.rival]
	}
	q := s.subject
	if s.rival == NoState { // it differs from them all
		newest := &s.newest[s.nodes[q].bucket]
		s.older[q] = *newest
		*newest = q
	} else if s.leader(s.rival) != s.leader(q) {
		s.failed = !s.enter(s.rival, q)
		return
	}
	s.subject++
	if !s.done() {
		s.rival = s.newest[s.nodes[s.subject].bucket]
	}
}

// leaders returns the leader of each state.
func (s *pairSearch) leaders() []State {
	leader := make([]State, len(s.nodes))
	for q := range leader {
		leader[q] = s.leader(State(q))
	}
	return leader
}

// snapshot returns the DFA of some leaders. It reads nothing that the search changes.
func (s *pairSearch) snapshot(leader []State) *DFA {
	j := work.Unstoppable()
	return byFirstMembers(j, s.d, leader, NoState).run(j)
}

// An Incremental is a minimization by [WatsonDaciuk] that the caller drives. Use
// it to put a DFA to work at once and shrink it in idle time. Its methods are
// safe for concurrent use. Make one with [NewIncremental].
type Incremental struct {
	mu     sync.Mutex
	search *pairSearch
}

// NewIncremental trims and pre-sorts d, in linear time, and returns a
// minimization that has merged nothing yet.
func NewIncremental(d *DFA) *Incremental {
	search, _ := startPairSearch(work.Unstoppable(), d, presortDepth) // only a context can make it fail
	return &Incremental{search: search}
}

// Step visits about budget pairs of states, at well under a microsecond each in the mean, and
// reports whether the minimization is finished. It can stop in the middle of a
// search, and the next call carries on from there. With a budget of zero or less
// it only reports.
func (inc *Incremental) Step(budget int) (done bool) {
	for {
		inc.mu.Lock()
		done = inc.search.advance(min(budget, stepsAtOnce))
		inc.mu.Unlock()
		if done || budget <= stepsAtOnce {
			return done
		}
		budget -= stepsAtOnce
	}
}

// Snapshot returns the DFA reached so far, in linear time. It is trimmed,
// equivalent to the input, and no larger than any earlier snapshot. Once Step has
// reported true, it is the canonical minimal DFA.
func (inc *Incremental) Snapshot() *DFA {
	inc.mu.Lock()
	leader := inc.search.leaders()
	inc.mu.Unlock()
	return inc.search.snapshot(leader)
}
