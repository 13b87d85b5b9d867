package dfamin

import (
	"errors"
	"fmt"
	"math"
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
	arcs  []indexArc
	start indexArc // leads to the start
	words int
}

// An indexArc is a range of bytes that lead from a state, with what there is to know of their
// target. The arcs of a state are ascending.
type indexArc struct {
	before int // the words from its state that end there or leave on a byte below lo
	lo, hi uint8

	accepts bool
	more    uint8 // the target has arcs[first:first+more+1]
	first   int32 // or none, if this is negative
}

// NewIndex returns the index of the words that d accepts, in linear time. It is smallest if d
// is minimal. It fails with [ErrCyclic] if there are infinitely many words, and also if one has
// a symbol above 255 or there are more than an int holds.
func NewIndex(d *DFA) (*Index, error) {
	j := work.Unstoppable()
	d = trim(j, d)
	if highest := d.highestSymbol(); highest > math.MaxUint8 {
		return nil, fmt.Errorf("dfamin: NewIndex: a word has symbol %d, which is no byte", highest)
	}
	order, acyclic := bottomUp(j, d)
	if !acyclic {
		return nil, fmt.Errorf("%w, and an Index takes only finite languages", ErrCyclic)
	}
	x := &Index{arcs: make([]indexArc, 0, len(d.targets))}
	into := make([]indexArc, len(d.tags)) // by state: an arc into it, with all its words as before
	var runs []run
	for _, q := range order {
		runs = d.appendRuns(runs[:0], q)
		if len(x.arcs) > maxCount-1-len(runs) {
			return nil, tooMany("ranges", int64(len(x.arcs))+int64(len(runs)))
		}
		here := indexArc{accepts: d.tags[q] != Reject, more: uint8(len(runs) - 1), first: -1}
		if here.before = bit(here.accepts); len(runs) > 0 {
			here.first = int32(len(x.arcs))
		}
		for _, r := range runs {
			a, each, bytes := into[r.to], into[r.to].before, int(r.Hi-r.Lo)+1
			if each > (math.MaxInt-here.before)/bytes {
				return nil, errors.New("dfamin: NewIndex: there are more words than an int holds")
			}
			a.before, a.lo, a.hi = here.before, uint8(r.Lo), uint8(r.Hi)
			x.arcs, here.before = append(x.arcs, a), here.before+bytes*each
		}
		if len(runs) > 0 && runs[len(runs)-1].Lo < runs[len(runs)-1].Hi {
			x.arcs = append(x.arcs, here) // for wordsPerByte
		}
		into[q] = here
	}
	x.start, x.words = into[d.start], into[d.start].before
	return x, nil
}

// bottomUp returns the states, each after those that it leads to, if there is such an order.
func bottomUp(j *work.Job, d *DFA) (order []State, acyclic bool) {
	order = d.depthFirst(j, len(d.tags)).postorder
	done := make([]bool, len(order))
	for _, q := range order {
		for _, t := range d.successors(q) {
			if !done[t] {
				return nil, false
			}
		}
		done[q] = true
	}
	return order, true
}

// wordsPerByte returns how many words go on from each byte of an arc that has several. The
// entry after such an arc counts the words up to its end.
func (x *Index) wordsPerByte(arc int) int {
	a := &x.arcs[arc]
	return (x.arcs[arc+1].before - a.before) / (int(a.hi-a.lo) + 1)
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
		rank += a.before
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
		at := first + sort.Search(int(a.more), func(i int) bool { return x.arcs[first+i+1].before > rank })
		a = x.arcs[at]
		rank -= a.before
		if word = append(word, a.lo); a.lo < a.hi {
			each := x.wordsPerByte(at)
			word[len(word)-1], rank = a.lo+uint8(rank/each), rank%each
		}
	}
	return string(word)
}
