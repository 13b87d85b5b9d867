package dfatest

import (
	"iter"
	"slices"

	"github.com/dfamin/dfamin"
)

// shrink simplifies s for as long as it still fails.
func shrink(s sketch, fails func(sketch) bool) sketch {
	for progress := true; progress; {
		progress = false
		for smaller := range s.simplifications() {
			if progress = fails(smaller); progress {
				s = smaller
				break
			}
		}
	}
	return s
}

// simplifications yields the sketches that are one step simpler than s: with a
// state less, an edge less, or a plainer tag. None has a cycle unless s has.
func (s sketch) simplifications() iter.Seq[sketch] {
	return func(yield func(sketch) bool) {
		for q := range dfamin.State(len(s.tags)) {
			if q != s.start && !yield(s.bypass(q, dfamin.NoState)) {
				return
			}
		}
		for _, e := range s.edges {
			if e.from != e.to && !yield(s.bypass(e.from, e.to)) {
				return
			}
		}
		for i := range s.edges {
			smaller := s.clone()
			smaller.edges = slices.Delete(smaller.edges, i, i+1)
			if !yield(smaller) {
				return
			}
		}
		for q, tag := range s.tags {
			for plainer := dfamin.Reject; plainer <= 2 && plainer != tag; plainer++ {
				smaller := s.clone()
				smaller.tags[q] = plainer
				if !yield(smaller) {
					return
				}
			}
		}
	}
}

// bypass removes state q, and leads what went to it to heir, which may be NoState.
func (s sketch) bypass(q, heir dfamin.State) sketch {
	s = s.clone()
	if s.start == q {
		s.start = heir
	}
	for i, e := range s.edges {
		if e.to == q {
			s.edges[i].to = heir
		}
	}
	return s.rename(len(s.tags)-1, func(p dfamin.State) dfamin.State {
		if p == q {
			return dfamin.NoState
		} else if p > q {
			return p - 1
		}
		return p
	})
}
