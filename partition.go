package dfamin

import (
	"github.com/dfamin/dfamin/internal/arrays"
	"github.com/dfamin/dfamin/internal/work"
)

// A partition divides the numbers 0 to n-1 into sets, which can only be split:
// mark some elements, then call split. Both take amortized constant time for
// each element marked. This is the refinable partition of Valmari, "Fast brief
// practical DFA minimization" (2012), whose arrays E, S, L, F, M and P are here
// elements, set, index, first, unmarked and end.
//
// Fields that are read together sit in one struct, because the time goes into
// cache misses.
type partition[E ~int32] struct {
	elements []E     // each set's members side by side, the marked ones first
	places   []place // by element
	sets     []extent
	touched  []int32 // the sets with a marked member
}

// A place says where an element is.
type place struct {
	set   int32
	index int32 // in elements, or alone
}

// alone is the index of an element that is a set by itself. It cannot be split
// off anything, so marking it does nothing, and need not look at its set.
const alone = -1

// An extent says that a set is elements[first:end], of which
// elements[first:unmarked] are marked.
type extent struct{ first, unmarked, end int32 }

// newPartition puts the elements 0 to len(keys)-1 in one set for each key.
func newPartition[E, K ~int32](j *work.Job, keys []K) partition[E] {
	n := len(keys)
	keys, _, bound := arrays.Ranks(j, keys)
	setOf := make([]int32, bound, max(n, bound)) // whose memory then serves as p.touched
	p := partition[E]{elements: make([]E, n), places: make([]place, n), sets: make([]extent, 0, n), touched: setOf[:0]}

	// A counting sort. setOf[key] is first the size of the key's set, then its number.
	for _, key := range keys {
		j.Spend(1)
		setOf[key]++
	}
	end := int32(0)
	for key, size := range setOf {
		if size > 0 {
			setOf[key] = int32(len(p.sets))
			end += size
			p.sets = append(p.sets, extent{end - size, end, end})
		}
	}
	for e := n - 1; e >= 0; e-- {
		j.Spend(1)
		set := setOf[keys[e]]
		s := &p.sets[set]
		s.unmarked--
		p.elements[s.unmarked] = E(e)
		p.places[e] = place{set, s.unmarked}
		if s.end-s.first == 1 {
			p.places[e].index = alone
		}
	}
	return p
}

// count returns the number of sets. They are numbered from 0 to count-1.
func (p *partition[E]) count() int32 { return int32(len(p.sets)) }

// members returns the elements of a set. Marking reorders them.
func (p *partition[E]) members(set int32) []E {
	return p.elements[p.sets[set].first:p.sets[set].end]
}

// splitterStack lists all sets. The largest is at the bottom, so that it has shrunk by the time that
// it is popped.
func (p *partition[E]) splitterStack() []int32 {
	sets := make([]int32, 0, len(p.elements))
	largest := int32(0)
	for set := range p.count() {
		sets = append(sets, set)
		if len(p.members(set)) > len(p.members(largest)) {
			largest = set
		}
	}
	sets[0], sets[largest] = sets[largest], sets[0]
	return sets
}

// isAlone reports whether e is the only member of its set.
func (p *partition[E]) isAlone(e E) bool { return p.places[e].index == alone }

// mark marks e.
func (p *partition[E]) mark(e E) {
	at := &p.places[e]
	if at.index == alone {
		return
	}
	s := &p.sets[at.set]
	if at.index < s.unmarked {
		return
	}
	if s.unmarked == s.first {
		p.touched = append(p.touched, at.set)
	}
	// Swap e with the first unmarked member.
	other := p.elements[s.unmarked]
	p.elements[at.index] = other
	p.places[other].index = at.index
	p.elements[s.unmarked] = e
	at.index = s.unmarked
	s.unmarked++
}

// split divides each set that has both marked and unmarked members, and clears
// all marks. The larger part keeps the set's number, and the smaller part gets
// the next free one. So an element changes its number at most log₂ n times.
func (p *partition[E]) split(j *work.Job) {
	for _, set := range p.touched {
		s := &p.sets[set]
		first, middle, end := s.first, s.unmarked, s.end
		if middle == end {
			s.unmarked = first
			continue
		}
		small, large := extent{first, first, middle}, extent{middle, middle, end}
		if middle-first > end-middle {
			small, large = large, small
		}
		*s = large
		fresh := p.count()
		p.sets = append(p.sets, small)
		for _, e := range p.elements[small.first:small.end] {
			j.Spend(1)
			p.places[e].set = fresh
		}
		if small.end-small.first == 1 {
			p.places[p.elements[small.first]].index = alone
			if large.end-large.first == 1 {
				p.places[p.elements[large.first]].index = alone
			}
		}
	}
	p.touched = p.touched[:0]
}

// leaders returns, for each element, the first member of its set. It reuses the
// partition's memory, so it must be the last call.
func (p *partition[E]) leaders() []E {
	for i := range p.sets { // keep each first member where the next loop does not write
		s := &p.sets[i]
		s.unmarked = int32(p.elements[s.first])
	}
	for e, at := range p.places {
		p.elements[e] = E(e)
		if at.index != alone {
			p.elements[e] = E(p.sets[at.set].unmarked)
		}
	}
	return p.elements
}
