package bitset

import (
	"slices"

	"github.com/dfamin/dfamin/internal/arrays"
	"github.com/dfamin/dfamin/internal/hashing"
	"github.com/dfamin/dfamin/internal/work"
)

// A Table numbers sets in the order in which they first come. Call Reset first.
//
// It holds no pointer for each set, so the garbage collector has nothing to scan.
type Table[E ~int32] struct {
	Words int // the memory of the sets, with a page of one member counted as half

	places  []place       // by number
	chunks  [][]Page      // the sets, end to end; a chunk is never copied
	singles []int32       // by member: 1 + the number of the set of just that one, or 0
	others  hashing.Index // all other sets
}

// A place says that a set is chunks[chunk][lo:hi].
type place struct{ chunk, lo, hi int32 }

// The sizes of the chunks double, within these bounds. Each has room for several sets of the size of
// its first, so that little is left over at its end.
const leastChunk, mostChunk, setsPerChunk = 64, 1 << 17, 8

// Reset empties t, for sets of numbers below n. It expects about n sets.
func (t *Table[E]) Reset(n int) {
	t.Words = 0
	t.places = arrays.Sized(t.places, n)[:0]
	t.singles = arrays.Zeroed(t.singles, n)
	t.others.Reset()
	var chunk []Page
	if len(t.chunks) > 0 {
		chunk = t.chunks[len(t.chunks)-1]
	}
	clear(t.chunks)
	t.chunks = append(t.chunks[:0], arrays.Sized(chunk, min(n, mostChunk))[:0])
}

// Len returns the number of sets.
func (t *Table[E]) Len() int { return len(t.places) }

// At returns the set with a number.
func (t *Table[E]) At(number int32) Sparse[E] {
	p := t.places[number]
	return t.chunks[p.chunk][p.lo:p.hi]
}

// Intern returns the number of a set, which is the next one if the set is new. It keeps a copy.
func (t *Table[E]) Intern(j *work.Job, set Sparse[E]) int32 {
	next := int32(len(t.places))
	if e, ok := set.Single(); ok {
		if t.singles[e] != 0 {
			return t.singles[e] - 1
		}
		t.singles[e] = 1 + next
		t.Words++
	} else {
		isSame := func(id int32) bool { return slices.Equal(t.At(id), set) }
		id := t.others.Intern(j, hashing.OfSlice(j, set), next, isSame)
		if id != next {
			return id
		}
		for _, p := range set {
			t.Words += min(max(p.Size(), 1), 2)
		}
	}
	t.add(set)
	return next
}

func (t *Table[E]) add(set Sparse[E]) {
	last := len(t.chunks) - 1
	if size := cap(t.chunks[last]); len(set) > size-len(t.chunks[last]) {
		t.chunks = append(t.chunks, make([]Page, 0, max(setsPerChunk*len(set), leastChunk, min(2*size, mostChunk))))
		last++
	}
	chunk := &t.chunks[last]
	lo := len(*chunk)
	*chunk = (*chunk)[:lo+len(set)]
	for i, p := range set {
		(*chunk)[lo+i] = p
	}
	if len(t.places) == cap(t.places) {
		t.places = slices.Grow(t.places, len(t.places)+1)
	}
	t.places = append(t.places, place{int32(last), int32(lo), int32(len(*chunk))})
}

// A Collector takes members in any order, and gives them back as a sparse set. Call Reset first.
type Collector[E ~int32] struct {
	masks Dense[E]
	pages []int32 // those whose masks are not 0
}

// Reset readies an empty collector for numbers below n. Its masks are zero up to their capacity.
func (c *Collector[E]) Reset(n int) { c.masks = arrays.Sized(c.masks, Pages(n)) }

// Add adds the members of a page, and returns those that are new.
func (c *Collector[E]) Add(p Page) (news Page) {
	old := c.masks[p.Index()]
	if old == 0 {
		c.pages = append(c.pages, int32(p.Index()))
	}
	c.masks[p.Index()] = old | p.Mask()
	return p &^ Page(old)
}

// Take appends the members to a set, and leaves c empty.
func (c *Collector[E]) Take(set Sparse[E]) Sparse[E] {
	arrays.SortShort(c.pages)
	for _, index := range c.pages {
		set = append(set, NewPage(int(index), c.masks[index]))
		c.masks[index] = 0
	}
	c.pages = c.pages[:0]
	return set
}
