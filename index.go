package dfamin

import (
	"errors"
	"fmt"
	"math"
	"math/big"
	"math/bits"
	"slices"
	"sort"

	"github.com/dfamin/dfamin/internal/arrays"
	"github.com/dfamin/dfamin/internal/work"
)

// An Index numbers the words of a finite language over bytes, from 0 and in dictionary order:
// it is a minimal perfect hash. So "ab" comes before "b", whereas [DFA.Words] yields shorter words
// first. With a slice of values in that order, an Index is a map as small as the minimal DFA.
// Giving each word its own tag would instead prevent all merging.
//
// An Index is immutable and safe for concurrent use. It takes 16 bytes for each range of the
// DFA's transitions, however many words those make. The zero value has no words.
type Index struct {
	// The rank of a word is the number of words before it. Those are, for each state on its
	// path, the words that end there or leave on a lower byte.
	arcs []indexArc

	// The words that go on through arcs[i:k] are totals[k] - totals[i]. The totals may overflow,
	// but such a difference within one state does not. The next step of a search does not wait
	// for them, so they are kept out of the way of the arcs.
	totals []int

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

// NewIndex returns the index of the words that d accepts, with each byte as a symbol, in linear
// time. It is smallest if d is minimal. If there are infinitely many words, the error wraps
// [ErrCyclic]. It also fails if a word has a symbol above 255, or there are more words than an
// int holds.
func NewIndex(d *DFA) (_ *Index, err error) {
	defer work.Catch(&err)
	j := work.Unstoppable()
	d = trim(j, d)

	// A search from the start lays the arcs along each word's ending side by side.
	order := make([]State, 0, len(d.tags))
	acyclic := d.bottomUp(j, len(d.tags), d.start, NoState, func(q State) { order = append(order, q) })
	if !acyclic {
		return nil, fmt.Errorf("%w, and an Index takes only finite languages", ErrCyclic)
	}
	x := &Index{arcs: make([]indexArc, 0, len(d.targets)), totals: make([]int, 1, 1+len(d.targets))}
	states := make([]indexState, len(d.tags))
	var runs []run
	for _, q := range order {
		runs = d.appendRuns(runs[:0], q)
		states[q] = x.addState(d.tags[q] != Reject, runs, states)
	}
	if len(x.arcs) != len(d.targets) { // so the room that was made is not the room needed
		x.arcs = slices.Clone(x.arcs)
		x.totals = slices.Clone(x.totals)
	}
	x.start = states[d.start].into
	x.words = states[d.start].words
	return x, nil
}

// addState adds the arcs of a state whose targets have been added.
func (x *Index) addState(accepts bool, runs []run, states []indexState) indexState {
	s := indexState{into: indexArc{accepts: accepts, first: -1}}
	if accepts {
		s.words = 1
	}
	if len(runs) == 0 {
		return s
	}
	if highest := runs[len(runs)-1].Hi; highest > math.MaxUint8 {
		work.Abort(fmt.Errorf("dfamin: NewIndex: a word has symbol %d, which is no byte", highest))
	}
	if len(x.arcs) >= maxCount-len(runs) {
		work.Abort(tooMany("ranges", maxCount+1))
	}
	s.into.first = int32(len(x.arcs))
	s.into.more = uint8(len(runs) - 1)
	for _, r := range runs {
		to := states[r.to]
		overflow, words := bits.Mul(uint(to.words), uint(r.Hi-r.Lo)+1)
		if overflow != 0 || words > uint(math.MaxInt-s.words) {
			work.Abort(errors.New("dfamin: NewIndex: there are more words than an int holds"))
		}
		s.words += int(words)
		to.into.lo, to.into.hi = uint8(r.Lo), uint8(r.Hi)
		x.totals = append(x.totals, x.totals[len(x.arcs)]+int(words))
		x.arcs = append(x.arcs, to.into)
	}
	return s
}

// wordsBefore returns how many words end at the target of a, or leave it before one of its arcs.
func (x *Index) wordsBefore(a *indexArc, arc int) int {
	words := x.totals[arc] - x.totals[a.first]
	if a.accepts {
		words++
	}
	return words
}

// wordsPerByte returns how many words go on from each byte of an arc.
func (x *Index) wordsPerByte(arc int) int {
	a := &x.arcs[arc]
	return (x.totals[arc+1] - x.totals[arc]) / (int(a.hi-a.lo) + 1)
}

// Len returns the number of words.
func (x *Index) Len() int { return x.words }

// Rank returns how many words of the index come before the given one, or 0 and false if that
// is not among them. It does a short search for each byte, and allocates nothing.
func (x *Index) Rank(word string) (rank int, ok bool) {
	if x.words == 0 {
		return 0, false
	}
	a := &x.start
	for i := range len(word) {
		if a.first < 0 {
			return 0, false
		}
		// Invariant: only the arcs from at to just before at+size can have the byte.
		c := word[i]
		at := int(a.first)
		for size := int(a.more) + 1; size > 1; size -= size / 2 {
			at += arrays.StepIf(x.arcs[at+size/2].lo <= c, size/2)
		}
		rank += x.wordsBefore(a, at)
		a = &x.arcs[at]
		if c < a.lo || c > a.hi {
			return 0, false
		}
		if c > a.lo {
			rank += int(c-a.lo) * x.wordsPerByte(at)
		}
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
	for a := &x.start; rank > 0 || !a.accepts; {
		first := int(a.first)
		at := first + sort.Search(int(a.more), func(i int) bool { return x.wordsBefore(a, first+i+1) > rank })
		rank -= x.wordsBefore(a, at)
		a = &x.arcs[at]
		each := x.wordsPerByte(at)
		word = append(word, a.lo+uint8(rank/each))
		rank %= each
	}
	return string(word)
}

// NumWords returns how many words d accepts: exact below 2²⁵⁶, rounded above, and +Inf if there are
// infinitely many. So d accepts nothing if the Sign is 0. It takes linear time, however wide the ranges.
func (d *DFA) NumWords() *big.Float {
	const exactBits = 256
	j := work.Unstoppable()
	d = trim(j, d)
	size := d.alphabet.sizes()
	words := make([]big.Float, len(d.tags)) // by state: those that it accepts
	var factor, product big.Float
	product.SetPrec(exactBits)
	finite := d.bottomUp(j, len(d.tags), d.start, NoState, func(q State) {
		sum := words[q].SetPrec(exactBits)
		if d.tags[q] != Reject {
			sum.SetInt64(1)
		}
		columns, targets := d.row(q)
		for i, t := range targets {
			addRounded(sum, product.Mul(&words[t], factor.SetInt64(size(columns[i]))))
		}
	})
	if !finite {
		return new(big.Float).SetInf(false)
	}
	return new(big.Float).Set(&words[d.start])
}

// addRounded adds x to sum. If rounding would lose one of them it skips the addition, which takes
// time for each bit between the two.
func addRounded(sum, x *big.Float) {
	gap := sum.MantExp(nil) - x.MantExp(nil)
	if gap < -2*int(sum.Prec()) {
		sum.Set(x)
	} else if gap <= 2*int(sum.Prec()) {
		sum.Add(sum, x)
	}
}

// Count returns the number of words of exactly the given length that d accepts. Over UTF-8 the length
// is in bytes; to count texts by their characters, use a DFA over runes. It takes up to length × m
// multiplications for m transitions, where all transitions between two states count as one. For the
// words of all lengths, see [DFA.NumWords].
func (d *DFA) Count(length int) *big.Int {
	d = trim(work.Unstoppable(), d)
	count := new(big.Int)
	if length < 0 {
		return count
	}
	c := newWordCounter(d)
	for ; length > 0 && len(c.reached) > 0; length-- {
		c.step()
	}
	for _, q := range c.reached {
		if d.tags[q] != Reject {
			count.Add(count, &c.words[q])
		}
	}
	return count
}

// A wordCounter counts the words of one length that lead to each state.
type wordCounter struct {
	d    *DFA
	size func(column Symbol) int64

	words, nextWords     []big.Int // by state
	reached, nextReached []State   // those with some words

	symbols         []int64      // by state: how many lead there from the one at hand
	factor, product big.Int      // scratch
	spare           [][]big.Word // the memory of the numbers that are done with
}

func newWordCounter(d *DFA) *wordCounter {
	n := len(d.tags)
	c := &wordCounter{d: d, size: d.alphabet.sizes(), reached: []State{d.start}}
	c.words = make([]big.Int, n)
	c.nextWords = make([]big.Int, n)
	c.symbols = make([]int64, n)
	c.words[d.start].SetInt64(1)
	return c
}

// step goes on to the words that are one symbol longer.
func (c *wordCounter) step() {
	for _, q := range c.reached {
		columns, targets := c.d.row(q)
		for i, t := range targets {
			c.symbols[t] += c.size(columns[i])
		}
		for _, t := range targets {
			if c.symbols[t] != 0 {
				c.product.Mul(&c.words[q], c.factor.SetInt64(c.symbols[t]))
				c.addProduct(t)
				c.symbols[t] = 0
			}
		}
		c.spare = append(c.spare, c.words[q].Bits()[:0])
		c.words[q] = big.Int{}
	}
	c.words, c.nextWords = c.nextWords, c.words
	c.reached, c.nextReached = c.nextReached, c.reached[:0]
}

// addProduct adds c.product to the longer words that lead to t.
func (c *wordCounter) addProduct(t State) {
	sum := &c.nextWords[t]
	if sum.Sign() == 0 {
		c.nextReached = append(c.nextReached, t)
		if len(c.spare) > 0 {
			sum.SetBits(arrays.Pop(&c.spare))
		}
	}
	sum.Add(sum, &c.product)
}
