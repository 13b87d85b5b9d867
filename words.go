package dfamin

import (
	"iter"
	"math"
	"slices"
	"sort"

	"github.com/dfamin/dfamin/internal/arrays"
	"github.com/dfamin/dfamin/internal/hashing"
	"github.com/dfamin/dfamin/internal/work"
)

// FromWords returns the trie that accepts exactly the given words, with each
// byte as a symbol. The words may come in any order, and more than once; the
// result is the same. It costs a sort of the words and a pass over their bytes,
// and panics if they have 2³¹-1 or more different prefixes. If the minimal DFA is
// what you want, [MinimizeWords] is faster and takes far less memory.
func FromWords(words iter.Seq[string]) *DFA {
	sorted := slices.Compact(slices.Sorted(words))

	// In sorted order, each word adds a state for every byte after the prefix
	// that it shares with the word before.
	states := int64(1)
	previous := ""
	for _, w := range sorted {
		states += int64(len(w) - commonPrefix(previous, w))
		previous = w
	}
	if states > maxCount {
		panic(tooMany("states", states).Error())
	}

	// A state is a run of words that agree on their first depth bytes. Taking
	// the runs breadth-first yields the rows in order.
	d := newDFA(makeRows(int(states), int(states-1)), nil, 0, make([]Tag, states))
	q, m := 0, int32(0)
	level := [][]string{sorted}
	var below [][]string
	for depth := 0; len(level) > 0; depth++ {
		for _, run := range level {
			if len(run) > 0 && len(run[0]) == depth {
				d.tags[q] = Accept
				run = run[1:]
			}
			for len(run) > 0 {
				on, size := run[0][depth], 1
				for size < len(run) && run[size][depth] == on {
					size++
				}
				d.columns[m] = Symbol(on)
				d.targets[m] = State(m + 1)
				below = append(below, run[:size])
				run = run[size:]
				m++
			}
			q++
			d.first[q] = m
		}
		level, below = below, level[:0]
	}
	return d
}

func commonPrefix(a, b string) int {
	i := 0
	for i < len(a) && i < len(b) && a[i] == b[i] {
		i++
	}
	return i
}

// Words yields each word that d accepts, in a new slice, with its tag. Shorter words come first,
// and words of one length come in ascending order. So "b" comes before "ab", whereas an [Index]
// has them in dictionary order. For a DFA over UTF-8, the symbols of a word are its bytes.
//
// Words is lazy, so the language may be infinite. The first word takes time linear in the size
// of d. Memory stays at that size, plus that of a word, however many words follow.
func (d *DFA) Words() iter.Seq2[[]Symbol, Tag] {
	return func(yield func([]Symbol, Tag) bool) {
		j := work.Unstoppable()
		d := trim(j, d)
		s := wordSearch{d: d, shortest: distances(j, d), longest: heights(j, d)}
		if s.shortest[d.start] == noLength {
			return
		}
		s.length = int(s.shortest[d.start])
		for s.length != math.MaxInt {
			if !s.yieldAll(yield) {
				return
			}
			s.length = s.nextLength
		}
	}
}

// A wordSearch is a depth-first search for the words of one length.
type wordSearch struct {
	d                 *DFA
	shortest, longest []int32 // by state: the lengths of the words that it accepts

	length     int
	nextLength int // the shortest of the words that were passed over for being longer

	word []Symbol
	path []run // path[i] is the range that word[i] is in
}

// yieldAll yields the words of s.length symbols, and reports whether to go on.
func (s *wordSearch) yieldAll(yield func([]Symbol, Tag) bool) bool {
	s.nextLength = math.MaxInt
	for {
		q := s.state()
		if len(s.word) == s.length && !yield(append([]Symbol{}, s.word...), s.d.tags[q]) {
			return false
		}
		// Go down if possible, else sideways, else up and sideways.
		moved := s.extend(-1)
		for !moved && len(s.word) > 0 {
			moved = s.replaceLast()
		}
		if !moved {
			return true
		}
	}
}

// state returns where s.word leads.
func (s *wordSearch) state() State {
	if len(s.path) == 0 {
		return s.d.start
	}
	return s.path[len(s.path)-1].to
}

// replaceLast replaces the last symbol of s.word by the next that will do, or else removes it
// and reports false.
func (s *wordSearch) replaceLast() bool {
	last := len(s.word) - 1
	on := s.word[last]
	if on < s.path[last].Hi {
		s.word[last]++
		return true
	}
	s.word = s.word[:last]
	s.path = s.path[:last]
	return s.extend(on)
}

// extend appends the lowest symbol above the given one that will do, if there is one.
func (s *wordSearch) extend(above Symbol) bool {
	r, found := s.d.runAbove(s.state(), above, s.willDo)
	if found {
		s.word = append(s.word, r.Lo)
		s.path = append(s.path, r)
	}
	return found
}

// willDo reports whether a word that goes on to q can be long enough and short enough.
func (s *wordSearch) willDo(q State) bool {
	sofar := len(s.word) + 1
	if least := sofar + int(s.shortest[q]); least > s.length {
		s.nextLength = min(s.nextLength, least)
		return false
	}
	return s.longest[q] == noLength || sofar+int(s.longest[q]) >= s.length
}

// runAbove returns the lowest piece of the alphabet that lies above a symbol and leads from q to
// a wanted state. It asks about the targets of all that lie between.
func (d *DFA) runAbove(q State, above Symbol, wanted func(State) bool) (lowest run, found bool) {
	columns, targets := d.row(q)
	a := d.alphabet
	if a == nil {
		next := sort.Search(len(columns), func(i int) bool { return columns[i] > above })
		for i := next; i < len(columns); i++ {
			if wanted(targets[i]) {
				return run{Range{columns[i], columns[i]}, targets[i]}, true
			}
		}
		return run{}, false
	}
	for i, column := range columns {
		if found && a.lowest(column) > lowest.Lo {
			break // and so do all later columns
		}
		pieces := a.piecesOf(column)
		if a.pieces[pieces[len(pieces)-1]].Lo <= above || !wanted(targets[i]) {
			continue
		}
		next := sort.Search(len(pieces), func(k int) bool { return a.pieces[pieces[k]].Lo > above })
		if p := a.pieces[pieces[next]]; !found || p.Lo < lowest.Lo {
			lowest, found = run{Range{p.Lo, p.Hi}, targets[i]}, true
		}
	}
	return lowest, found
}

// heights returns, for each state, the length of the longest path from it, or
// noLength if it can reach a cycle.
func heights(j *work.Job, d *DFA) []int32 {
	n := len(d.tags)
	in := d.transpose(j, n)
	height := slices.Repeat([]int32{noLength}, n)
	waiting := make([]int32, n) // by state: its transitions into states without a height yet
	var queue []State
	for q := range State(n) {
		waiting[q] = int32(len(d.successors(q)))
		if waiting[q] == 0 {
			height[q] = 0
			queue = append(queue, q)
		}
	}
	// The queue is in order of height, so a state's last successor is its highest.
	for i := 0; i < len(queue); i++ {
		for _, p := range in.predecessors(queue[i]) {
			waiting[p]--
			if waiting[p] == 0 {
				height[p] = height[queue[i]] + 1
				queue = append(queue, p)
			}
		}
	}
	return height
}

// MinimizeWords returns the canonical minimal DFA that accepts exactly the given
// words, with each byte as a symbol. It equals Minimize(FromWords(words)), but never
// builds the trie. It ranges over the words once.
//
// Words that come in ascending order of their bytes, as from [slices.Sort], take
// linear time and memory for the result only. Words that come out of order are kept
// until the end and sorted. Repeats are harmless. It panics if the result would
// have 2³¹-1 or more transitions.
func MinimizeWords(words iter.Seq[string]) *DFA {
	j := work.Unstoppable()
	var late []string
	dict := newWordGraph(j)
	for w := range words {
		added := dict.add(w)
		if !added {
			late = append(late, w)
		}
	}
	d := dict.finish()
	if late == nil {
		return d
	}
	slices.Sort(late)
	dict = newWordGraph(j)
	for _, w := range late {
		dict.add(w)
	}
	budget := newLimit(maxCount, "the union", "").newBudget(j, usualAllowance)
	return minimize(j, product(budget, d, dict.finish(), Union))
}

// A wordGraph is the construction of Daciuk, Mihov, Watson and Watson, "Incremental
// construction of minimal acyclic finite-state automata" (2000), for sorted words.
// Only the states along the latest word are open. When the next word leaves that
// path, no later one can return to it, so the states below are closed, the deepest
// first: each becomes the closed state with the same tag and transitions, or a new one.
type wordGraph struct {
	j      *work.Job
	closed *DFA
	known  hashing.Index

	// Most states have one transition, and are part of a common ending. These are the
	// latest of them, which spares the index and the cache misses of a comparison.
	recent [1 << 12]link

	word string      // the latest
	path []openState // path[i] is reached by word[:i]

	// The open states' transitions into closed ones, end to end.
	columns []Symbol
	targets []State
}

// A link is a closed state with one transition.
type link struct {
	to, state State
	on        uint8
	tag       int8 // plus one, so that the zero link is none
}

type openState struct {
	first int // of its transitions
	tag   Tag
}

func newWordGraph(j *work.Job) *wordGraph {
	return &wordGraph{j: j, closed: newDFA(rows{first: []int32{0}}, nil, 0, nil), path: []openState{{}}}
}

// add adds a word, unless it is lower than the latest.
func (g *wordGraph) add(w string) bool {
	shared := commonPrefix(g.word, w)
	if shared < len(g.word) && (shared == len(w) || w[shared] < g.word[shared]) {
		return false
	}
	g.closeBelow(shared)
	for range len(w) - shared {
		g.path = append(g.path, openState{first: len(g.targets)})
	}
	g.word = w
	g.path[len(w)].tag = Accept
	return true
}

// closeBelow closes the open states that are deeper than depth.
func (g *wordGraph) closeBelow(depth int) {
	for i := len(g.word); i > depth; i-- {
		s := g.path[i]
		q := g.close(s)
		g.columns = append(g.columns[:s.first], Symbol(g.word[i-1]))
		g.targets = append(g.targets[:s.first], q)
	}
	g.path = g.path[:depth+1]
}

// close returns the closed state that is equivalent to s, the deepest open one.
func (g *wordGraph) close(s openState) State {
	if len(g.targets) != s.first+1 {
		return g.lookUp(s)
	}
	on, to := uint8(g.columns[s.first]), g.targets[s.first]
	tag := int8(s.tag + 1)
	hash := arrays.Pack(to, int32(on)<<2|int32(tag)) * work.GoldenRatio
	l := &g.recent[hashing.Scale(hash, len(g.recent))]
	if l.to != to || l.on != on || l.tag != tag {
		*l = link{to, g.lookUp(s), on, tag}
	}
	return l.state
}

// lookUp is close by way of the index.
//
// A state that is closed right after its last target must be new, since no other has had the
// chance to lead there. Such states stay out of the index, and are found beside that target.
func (g *wordGraph) lookUp(s openState) State {
	d := g.closed
	columns, targets := g.columns[s.first:], g.targets[s.first:]
	isSame := func(q int32) bool {
		on, to := d.row(State(q))
		return slices.Equal(to, targets) && slices.Equal(on, columns) && d.tags[q] == s.tag
	}
	fresh := int32(len(d.tags))
	if len(targets) > 0 {
		beside := int32(targets[len(targets)-1]) + 1
		if beside == fresh {
			return g.addClosed(s.tag, columns, targets)
		}
		if isSame(beside) {
			return State(beside)
		}
	}
	hash := hashSignature(hashing.Of(g.j), nil, s.tag, columns, targets)
	q := g.known.Intern(g.j, hash, fresh, isSame)
	if q == fresh {
		return g.addClosed(s.tag, columns, targets)
	}
	return State(q)
}

// addClosed returns a new closed state.
func (g *wordGraph) addClosed(tag Tag, columns []Symbol, targets []State) State {
	d := g.closed
	if size := int64(len(d.targets)) + int64(len(targets)); size >= maxCount {
		panic(tooMany("transitions", size).Error())
	}
	d.tags = arrays.Extend(d.tags, tag)
	d.columns = arrays.Extend(d.columns, columns...)
	d.targets = arrays.Extend(d.targets, targets...)
	d.first = arrays.Extend(d.first, int32(len(d.targets)))
	return State(len(d.tags) - 1)
}

// finish closes all states, and returns them in canonical order.
func (g *wordGraph) finish() *DFA {
	g.closeBelow(0)
	d := g.closed
	d.start = g.close(g.path[0])
	d.compact()
	return reachable(g.j, d)
}
