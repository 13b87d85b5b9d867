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

// WatsonDaciuk is the algorithm of Watson and Daciuk, "An efficient incremental
// DFA minimization algorithm" (2003). It proves states equivalent pair by pair
// and merges them as it goes, so it can be stopped at any time with a usable
// result. [Incremental] runs the same algorithm a step at a time.
//
// A linear-time pre-sort separates the states that differ nearby. One search takes
// O(kn log n) time for n states and k symbols, and memory is linear but for a bounded
// record of failures. If many states look alike nearby and differ far away, there
// are many searches, and about kn² steps in all. Choose it for being interruptible,
// never for speed.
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

// A pairSearch decides pairs of states by depth-first search through the pairs
// that symbols lead to. A pair that is met again while undecided is assumed
// equivalent; whatever rests on that waits in a dependency list.
//
// The code departs from the printed algorithm in five ways.
//
//   - Assumptions are transitive, as in Hopcroft and Karp's test of equivalence
//     (1971): they are links in a union-find forest, which a failure undoes. Each pair
//     entered joins two trees, so a search enters fewer than n. The paper's set of
//     pairs grows to cn/2 in a cyclic DFA with c copies of each state.
//   - There is no depth bound. The search ends anyway, and an answer cut off by a
//     bound must not be memoized.
//   - Every pair goes on the stack, not only those with a re-entrant state.
//     Merging changes which states are re-entrant.
//   - The dependency lists of all levels are one stack, as in Tarjan's algorithm
//     for strongly connected components. The list of a level is the part above
//     its pair, so handing it down to a lower level moves nothing.
//   - The recursion is a loop over an explicit path, which can be a million pairs
//     deep and can stop between any two visits.
type pairSearch struct {
	d     *DFA
	nodes []node // by state

	// The states before subject have been placed. Of each class among them one
	// is on its bucket's list, which runs from newest[bucket] through older.
	subject, rival State // rival is next to be compared with subject
	newest, older  []State

	differ  map[pair]bool // the pairs known to differ, the lower state first
	path    []frame
	assumed []State // the states whose links are undecided, the oldest link first
	proved  int32   // assumed[proved:] are being made final; or else final
	refuted bool    // the path is being recorded as different, and all of assumed undone
}

// A node is a state in the forest. Trees are joined by size and never compressed, so
// that a link can be undone.
type node struct {
	parent State // or NoState at a root
	size   int32 // of its tree; once it is linked, as that was then
	link   int32 // the index in assumed of the link to its parent, or final

	// The pre-sort. Only states of one bucket can be equivalent, and they have
	// the same tag and symbols.
	bucket State
}

// A frame is a pair whose successors are being visited.
type frame struct {
	pair
	index int32 // of its link, in assumed
	needs int32 // the lowest index that it, or a pair above it, depends on
	done  int32 // how many of its transitions have been followed
}

const (
	// final is the index of a link that is proved. Nothing depends on it.
	final = math.MaxInt32

	// stepsAtOnce is how long a context, or a snapshot, is kept waiting. A visit can cost
	// several cache misses, so this is about a millisecond.
	stepsAtOnce = 4096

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
		rival: NoState, newest: finer, older: bucket, proved: final,
	}
	for q, b := range bucket {
		s.nodes[q] = node{parent: NoState, size: 1, link: final, bucket: b}
		s.newest[q] = NoState
	}
	return s, nil
}

// advance does up to so many small steps, and reports whether all
// states have been placed.
func (s *pairSearch) advance(steps int) (done bool) {
	for ; steps > 0 && !s.done(); steps-- {
		switch {
		case s.refuted:
			s.undo()
		case s.proved != final:
			s.confirm()
		case len(s.path) > 0:
			s.descend()
		default:
			s.choose()
		}
	}
	return s.done()
}

func (s *pairSearch) done() bool { return int(s.subject) == len(s.nodes) }

// choose compares the subject with its next rival, or else places it.
func (s *pairSearch) choose() {
	if len(s.differ) > maxMemo {
		s.differ = map[pair]bool{}
	}
	q := s.subject
	if s.rival == NoState { // it differs from them all
		newest := &s.newest[s.nodes[q].bucket]
		s.older[q] = *newest
		*newest = q
	} else if s.class(s.rival) != s.class(q) {
		s.visit(s.rival, q)
		return
	}
	s.subject++
	if !s.done() {
		s.rival = s.newest[s.nodes[s.subject].bucket]
	}
}

// class returns the state that stands for all that q is proved equivalent to.
func (s *pairSearch) class(q State) State {
	for s.nodes[q].parent != NoState && s.nodes[q].link >= s.proved {
		q = s.nodes[q].parent
	}
	return q
}

// root returns the root of the tree of q, and the oldest link on the way.
func (s *pairSearch) root(q State) (root State, needs int32) {
	needs = final
	for s.nodes[q].parent != NoState {
		needs = min(needs, s.nodes[q].link)
		q = s.nodes[q].parent
	}
	return q, needs
}

// descend follows one more transition of the pair on top of the path or, if
// there is none, leaves that pair.
func (s *pairSearch) descend() {
	top := &s.path[len(s.path)-1]
	if pTo := s.d.successors(top.p); int(top.done) < len(pTo) {
		top.done++
		s.visit(pTo[top.done-1], s.d.successors(top.q)[top.done-1])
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

// visit looks at the pair of p and q, and enters it unless it follows from the assumptions.
func (s *pairSearch) visit(p, q State) {
	if s.nodes[p].bucket != s.nodes[q].bucket {
		s.refuted = true
		return
	}
	p, q = s.class(p), s.class(q)
	if p == q {
		return
	}
	small, pNeeds := s.root(p)
	large, qNeeds := s.root(q)
	at := pair{min(p, q), max(p, q)}
	index := int32(len(s.assumed))
	switch {
	case s.differ[at]:
		s.refuted = true
	case small == large:
		s.dependOn(min(pNeeds, qNeeds))
	default:
		if s.nodes[small].size > s.nodes[large].size {
			small, large = large, small
		}
		s.nodes[large].size += s.nodes[small].size
		s.nodes[small].parent = large
		s.nodes[small].link = index
		s.assumed = append(s.assumed, small)
		s.path = append(s.path, frame{pair: at, index: index, needs: min(index, pNeeds, qNeeds)})
	}
}

func (s *pairSearch) dependOn(index int32) {
	top := &s.path[len(s.path)-1]
	top.needs = min(top.needs, index)
}

// confirm makes one proved link final.
func (s *pairSearch) confirm() {
	q := arrays.Pop(&s.assumed)
	s.nodes[q].link = final
	if len(s.assumed) == int(s.proved) {
		s.proved = final
	}
}

// undo takes back one piece of a failed search. The pairs on the path lead to a difference,
// so they differ. Of the others nothing is known.
func (s *pairSearch) undo() {
	switch {
	case len(s.path) > 0:
		top := arrays.Pop(&s.path)
		s.differ[top.pair] = true
	case len(s.assumed) > 0:
		linked := &s.nodes[arrays.Pop(&s.assumed)]
		root, _ := s.root(linked.parent)
		s.nodes[root].size -= linked.size
		linked.parent = NoState
		linked.link = final
	default:
		s.refuted = false
		s.rival = s.older[s.rival]
	}
}

// leaders returns the classes proved so far. They include the links that are only half
// confirmed, so that the successors of merged states are merged too.
func (s *pairSearch) leaders() []State {
	leader := make([]State, len(s.nodes))
	for q := range leader {
		leader[q] = s.class(State(q))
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

// Step visits about budget pairs of states, at well under a microsecond each, and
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
