// Package bitset has sets of numbers from 0 up, with a bit for each number.
package bitset

import (
	"iter"
	"math/bits"
	"slices"
)

// PageSize is how many consecutive numbers a [Page] covers.
const PageSize = 32

// Pages returns how many pages the numbers below n take.
func Pages(n int) int { return (n + PageSize - 1) / PageSize }

// A Page is a set within 32 consecutive numbers. Its high half is its index, which says which
// 32, and its low half is its mask, which has a bit for each.
type Page uint64

// NewPage returns the page with an index and a mask.
func NewPage(index int, mask uint32) Page { return Page(index)<<32 | Page(mask) }

// PageOf returns the page that has just e.
func PageOf[E ~int32](e E) Page {
	return NewPage(int(uint32(e)/PageSize), 1<<(uint32(e)%PageSize))
}

// Index returns the number of the page.
func (p Page) Index() int { return int(p >> 32) }

// Mask returns the bits of the page.
func (p Page) Mask() uint32 { return uint32(p) }

// Size returns the number of members.
func (p Page) Size() int { return bits.OnesCount32(p.Mask()) }

// First returns the lowest member of a page that is not empty.
func (p Page) First() int32 { return int32(p.Index()*PageSize + bits.TrailingZeros32(p.Mask())) }

// Rest returns a page that is not empty without its lowest member.
func (p Page) Rest() Page { return p & (p - 1) }

// A Sparse set is the pages that have a member, ascending. It takes two bits for each member
// where those are close, and eight bytes where they are far apart. Equal sets are equal slices.
type Sparse[E ~int32] []Page

// With returns s with e added. No member may be in a later page.
func (s Sparse[E]) With(e E) Sparse[E] { return s.WithPage(PageOf(e)) }

// WithPage returns s with the members of p added. No member may be in a later page.
func (s Sparse[E]) WithPage(p Page) Sparse[E] {
	last := len(s) - 1
	if last >= 0 && s[last].Index() == p.Index() {
		s[last] |= p
		return s
	}
	return append(s, p)
}

// All yields the members, ascending.
func (s Sparse[E]) All() iter.Seq[E] {
	return func(yield func(E) bool) {
		for _, p := range s {
			for ; p.Mask() != 0; p = p.Rest() {
				if !yield(E(p.First())) {
					return
				}
			}
		}
	}
}

// Has reports whether e is a member.
func (s Sparse[E]) Has(e E) bool {
	page := PageOf(e)
	i, _ := slices.BinarySearch(s, NewPage(page.Index(), 0))
	return i < len(s) && s[i].Index() == page.Index() && s[i].Mask()&page.Mask() != 0
}

// Union returns the members of both sets, in new memory.
func (s Sparse[E]) Union(other Sparse[E]) Sparse[E] {
	all := make(Sparse[E], 0, len(s)+len(other))
	for len(s) > 0 || len(other) > 0 {
		if len(s) == 0 || len(other) > 0 && other[0] < s[0] {
			s, other = other, s
		}
		all = all.WithPage(s[0])
		s = s[1:]
	}
	return all
}

// Size returns the number of members.
func (s Sparse[E]) Size() (n int) {
	for _, p := range s {
		n += p.Size()
	}
	return n
}

// Single returns the member of s, if it has just one.
func (s Sparse[E]) Single() (e E, ok bool) {
	if len(s) != 1 || s[0].Rest().Mask() != 0 {
		return 0, false
	}
	return E(s[0].First()), true
}

// Words returns the memory of s, in words of four bytes.
func (s Sparse[E]) Words() int { return 2 * len(s) }

// A Dense set has the mask of every page, so that a sparse one can be checked against it
// without a search.
type Dense[E ~int32] []uint32

// NewDense returns an empty set with room for the numbers below n.
func NewDense[E ~int32](n int) Dense[E] { return make(Dense[E], Pages(n)) }

// Has reports whether e is a member.
func (d Dense[E]) Has(e E) bool { return d[uint32(e)/PageSize]>>(uint32(e)%PageSize)&1 != 0 }

// Add adds the members of s.
func (d Dense[E]) Add(s Sparse[E]) {
	for _, p := range s {
		d[p.Index()] |= p.Mask()
	}
}

// Within returns the members of a page that are in d.
func (d Dense[E]) Within(p Page) Page { return NewPage(p.Index(), p.Mask()&d[p.Index()]) }

// Put adds e.
func (d Dense[E]) Put(e E) { d[uint32(e)/PageSize] |= 1 << (uint32(e) % PageSize) }

// ClearPages empties the pages in which s has members.
func (d Dense[E]) ClearPages(s Sparse[E]) {
	for _, p := range s {
		d[p.Index()] = 0
	}
}

// Covers reports whether d has all members of s.
func (d Dense[E]) Covers(s Sparse[E]) bool {
	for _, p := range s {
		if p.Mask()&^d[p.Index()] != 0 {
			return false
		}
	}
	return true
}

// Meets reports whether d has some member of s.
func (d Dense[E]) Meets(s Sparse[E]) bool {
	for _, p := range s {
		if p.Mask()&d[p.Index()] != 0 {
			return true
		}
	}
	return false
}

// Inside returns the members of s that are in d, in the memory of s.
func (d Dense[E]) Inside(s Sparse[E]) Sparse[E] { return d.filter(s, 0) }

// Outside returns the members of s that are not in d, in the memory of s.
func (d Dense[E]) Outside(s Sparse[E]) Sparse[E] { return d.filter(s, ^uint32(0)) }

// filter returns the members of s that would be in d if the given bits of each mask were flipped.
func (d Dense[E]) filter(s Sparse[E], flip uint32) Sparse[E] {
	kept := 0
	for _, p := range s {
		mask := p.Mask() & (d[p.Index()] ^ flip)
		s[kept] = NewPage(p.Index(), mask)
		if mask != 0 {
			kept++
		}
	}
	return s[:kept]
}
