package dfamin

import (
	"errors"
	"fmt"
	"math"
	"math/bits"
	"sort"

	"github.com/dfamin/dfamin/internal/work"
)

// An Index numbers the words of a finite language over bytes, from 0 and in ascending order:
// it is a minimal perfect hash. With a slice of values in that order it is a map, at the size
// of the minimal DFA. A tag for each word would keep the whole trie.
//
// An Index is immutable and safe for concurrent use. It takes 16 bytes for each range of the
// DFA's transitions, however many words those make. The zero value has no words.
type Index struct {
	// The rank of a word is the number of words before it. Those are, for each state on its
	// path, the words that end there or leave on a lower byte.
	arcs []indexArc

	// By arc: the words from its state that end there or leave on a byte below its range. The
	// next step does not wait for these, so they are kept out of the way of the arcs.
	before []int

	start indexArc // leads to the start
	words int
}

// An indexArc is a range of bytes that lead from a state, with what there is to know of their
// target. The arcs of a state are ascending.
type indexArc struct {
	lo, hi uint8

	accepts bool
	more    uint8 // the target has arcs[first:first+more+1]
	first   int32 // or none, if this is negative
}

// An indexState is an arc into a state, and the number of its words.
type indexState struct {
	into  indexArc
	words int
}

// NewIndex returns the index of the words that d accepts, in linear time. It is smallest if d
// is minimal. It fails if a word has a symbol above 255, or there are more words than an int
// holds. If there are infinitely many, the error wraps [ErrCyclic].
func NewIndex(d *DFA) (_ *Index, err error) {
	defer work.Catch(&err)
	j := work.Unstoppable()
	d = trim(j, d)
	x := &Index{arcs: make([]indexArc, 0, len(d.targets)), before: make([]int, 0, len(d.targets))}
	states := make([]indexState, len(d.tags))
	var runs []run
	// A search from the start lays the arcs along each word's ending side by side.
	if !d.bottomUp(j, len(states), d.start, NoState, func(q State) {
		runs = d.appendRuns(runs[:0], q)
		states[q] = x.addState(d.tags[q] != Reject, runs, states)
	}) {
		return nil, fmt.Errorf("%w, and an Index takes only finite languages", ErrCyclic)
	}
	x.start, x.words = states[d.start].into, states[d.start].words
	return x, nil
}

// addState adds the arcs of a state whose targets have been added.
func (x *Index) addState(accepts bool, runs []run, states []indexState) indexState {
	s := indexState{indexArc{accepts: accepts, first: -1}, bit(accepts)}
	if len(runs) == 0 {
		return s
	}
	last := runs[len(runs)-1]
	if last.Hi > math.MaxUint8 {
		work.Abort(fmt.Errorf("dfamin: NewIndex: a word has symbol %d, which is no byte", last.Hi))
	} else if len(x.arcs) >= maxCount-len(runs) {
		work.Abort(tooMany("ranges", maxCount+1))
	}
	s.into.first, s.into.more = int32(len(x.arcs)), uint8(len(runs)-1)
	for _, r := range runs {
		to := states[r.to]
		overflow, words := bits.Mul(uint(to.words), uint(r.Hi-r.Lo)+1)
		if overflow != 0 || words > uint(math.MaxInt-s.words) {
			work.Abort(errors.New("dfamin: NewIndex: there are more words than an int holds"))
		}
		to.into.lo, to.into.hi = uint8(r.Lo), uint8(r.Hi)
		x.arcs, x.before, s.words = append(x.arcs, to.into), append(x.before, s.words), s.words+int(words)
	}
	if last.Lo < last.Hi {
		x.arcs, x.before = append(x.arcs, indexArc{}), append(x.before, s.words) // for wordsPerByte
	}
	return s
}

// wordsPerByte returns how many words go on from each byte of an arc that has several. The
// entry after such an arc counts the words up to its end.
func (x *Index) wordsPerByte(arc int) int {
	a := &x.arcs[arc]
	return (x.before[arc+1] - x.before[arc]) / (int(a.hi-a.lo) + 1)
}

// Len returns the number of words.
func (x *Index) Len() int { return x.words }

// Rank returns how many words of the index come before the given one, or 0 and false if that
// is not among them. It does a short search for each byte, and allocates nothing.
func (x *Index) Rank(word string) (rank int, ok bool) {
	a := &x.start
	for i := 0; i < len(word); i++ {
		if a.first < 0 || x.words == 0 {
			return 0, false
		}
		// Invariant: only the arcs from at to just before at+size can have the byte.
		c, at := word[i], int(a.first)
		for size := int(a.more) + 1; size > 1; size -= size / 2 {
			at += size / 2 & -bit(x.arcs[at+size/2].lo <= c)
		}
		if a = &x.arcs[at]; c != a.lo {
			if c < a.lo || c > a.hi {
				return 0, false
			}
			rank += int(c-a.lo) * x.wordsPerByte(at)
		}
		rank += x.before[at]
	}
	if !a.accepts {
		return 0, false
	}
	return rank, true
}

// Word returns the word with the given rank. It panics unless that is from 0 to Len()-1.
func (x *Index) Word(rank int) string {
	if rank < 0 || rank >= x.words {
		panic(fmt.Sprintf("dfamin: rank %d out of range: the Index has %d words", rank, x.words))
	}
	word := make([]byte, 0, 32)
	for a := x.start; rank > 0 || !a.accepts; {
		first := int(a.first)
		at := first + sort.Search(int(a.more), func(i int) bool { return x.before[first+i+1] > rank })
		a = x.arcs[at]
		rank -= x.before[at]
		if word = append(word, a.lo); a.lo < a.hi {
			each := x.wordsPerByte(at)
			word[len(word)-1], rank = a.lo+uint8(rank/each), rank%each
		}
	}
	return string(word)
}
