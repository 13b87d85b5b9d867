package bitset

import (
	"slices"

	"github.com/dfamin/dfamin/internal/arrays"
	"github.com/dfamin/dfamin/internal/hashing"
	"github.com/dfamin/dfamin/internal/work"
)

// A Table numbers sets in the order in which they first come. Call Reset first.
type Table[E ~int32] struct {
	Sets  []Sparse[E] // by number
	Words int         // the memory of the sets, each counted as no more than a list of its members

	singles []int32       // by member: 1 + the number of the set of just that one, or 0
	others  hashing.Index // all other sets
	pool    hashing.Pool[Page]
}

// Reset empties t, for sets of numbers below n. It keeps its memory.
func (t *Table[E]) Reset(n int) {
	t.Sets = t.Sets[:0]
	t.Words = 0
	t.singles = arrays.Zeroed(t.singles, n)
	t.others.Reset()
	t.pool.Reset()
}

// Intern returns the number of a set, which is the next one if the set is new. It keeps a copy.
func (t *Table[E]) Intern(j *work.Job, set Sparse[E]) int32 {
	next := int32(len(t.Sets))
	if e, ok := set.Single(); ok {
		if t.singles[e] != 0 {
			return t.singles[e] - 1
		}
		t.singles[e] = 1 + next
		t.Words++
	} else {
		isSame := func(id int32) bool { return slices.Equal(t.Sets[id], set) }
		id := t.others.Intern(j, hashing.OfSlice(j, set), next, isSame)
		if id != next {
			return id
		}
		t.Words += min(set.Words(), set.Size())
	}
	if len(t.Sets) == cap(t.Sets) {
		t.Sets = slices.Grow(t.Sets, len(t.Sets)+1)
	}
	t.Sets = append(t.Sets, t.pool.Clone(set))
	return next
}

// A Collector takes members in any order, and gives them back as a sparse set. Call Reset first.
type Collector[E ~int32] struct {
	masks Dense[E]
	pages []int32 // those whose masks are not 0
}

// Reset readies an empty collector for numbers below n.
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
