package dfamin

import (
	"iter"
	"slices"

	"github.com/dfamin/dfamin/internal/hashing"
	"github.com/dfamin/dfamin/internal/work"
)

// MinimizeWords returns the canonical minimal DFA that accepts exactly the given
// words, with each byte as a symbol. It equals Minimize(FromWords(words)), but never
// builds the trie. It ranges over the words once.
//
// Words that come in ascending order of their bytes, as from [slices.Sort], take
// linear time and memory for the result only. Those that come too late are kept
// until the end and sorted. Repeats are harmless. It panics if the result would
// have 2³¹-1 or more transitions.
func MinimizeWords(words iter.Seq[string]) *DFA {
	j := work.Unstoppable()
	var late []string
	dict := newWordGraph(j)
	for w := range words {
		if !dict.add(w) {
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
	limit := newBudget(j, maxCount, "the union", "")
	return minimize(j, product(&limit, d, dict.finish(), Union))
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
	symbols []Symbol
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
	g.word, g.path[len(w)].tag = w, Accept
	return true
}

// closeBelow closes the open states that are deeper than depth.
func (g *wordGraph) closeBelow(depth int) {
	for i := len(g.word); i > depth; i-- {
		s := g.path[i]
		q := g.close(s)
		g.symbols, g.targets = append(g.symbols[:s.first], Symbol(g.word[i-1])), append(g.targets[:s.first], q)
	}
	g.path = g.path[:depth+1]
}

// close returns the closed state that is equivalent to s, the deepest open one.
func (g *wordGraph) close(s openState) State {
	if len(g.targets) != s.first+1 {
		return g.lookUp(s)
	}
	to, on, tag := g.targets[s.first], uint8(g.symbols[s.first]), int8(s.tag+1)
	l := &g.recent[hashing.Scale(hashing.Pack(to, int32(on)<<2|int32(tag))*work.GoldenRatio, len(g.recent))]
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
	d, symbols, targets := g.closed, g.symbols[s.first:], g.targets[s.first:]
	isSame := func(q int32) bool {
		on, to := d.row(State(q))
		return slices.Equal(to, targets) && slices.Equal(on, symbols) && d.tags[q] == s.tag
	}
	q, fresh := int32(-1), int32(len(d.tags))
	if len(targets) > 0 {
		q = int32(targets[len(targets)-1]) + 1
	}
	if q < 0 || q != fresh && !isSame(q) {
		m := hashing.Of(g.j)
		hash := m.Mix(hashing.Seed, uint64(s.tag))
		for i, t := range targets {
			hash = m.Mix(hash, hashing.Pack(symbols[i], t))
		}
		q = g.known.Intern(g.j, hash, fresh, isSame)
	}
	if q == fresh {
		if size := int64(len(d.targets)) + int64(len(targets)); size >= maxCount {
			panic(tooMany("transitions", size).Error())
		}
		d.tags, d.symbols, d.targets = extend(d.tags, s.tag), extend(d.symbols, symbols...), extend(d.targets, targets...)
		d.first = extend(d.first, int32(len(d.targets)))
	}
	return State(q)
}

// finish closes all states, and returns them in canonical order.
func (g *wordGraph) finish() *DFA {
	g.closeBelow(0)
	d := g.closed
	d.start = g.close(g.path[0])
	d.compact()
	return reachable(g.j, d)
}
