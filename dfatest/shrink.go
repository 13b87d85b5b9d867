package dfatest

import (
	"slices"
	"time"

	"github.com/dfamin/dfamin"
)

// A shrinker looks for a simpler input on which the minimizer still fails.
type shrinker struct {
	*suite
	best  trial
	until time.Duration // on the meter
}

func (s *suite) shrinker(failure trial) *shrinker {
	return &shrinker{s, failure, s.meter().time + 2*time.Second}
}

// done reports whether to settle for the best failure so far. A large input gets
// only so much time, as it may have no small form. A hang gets none, as each further
// one would take long and leave another goroutine spinning.
func (k *shrinker) done() bool {
	return k.best.hung() || k.best.input.large() && k.meter().time > k.until
}

// adopt reports whether the minimizer fails on the input, and if so keeps it.
func (k *shrinker) adopt(input sketch) bool {
	t := k.try(input)
	if t.failed() {
		k.best = t
	}
	return t.failed()
}

// bisect looks for the first size above passes, and up to fails, at which the
// minimizer fails on sized(n).
func (k *shrinker) bisect(passes, fails int, sized func(n int) sketch) int {
	for fails-passes > 1 && !k.done() {
		middle := (passes + fails) / 2
		if k.adopt(sized(middle)) {
			fails = middle
		} else {
			passes = middle
		}
	}
	return fails
}

// A simplification changes some of a sketch's parts, those from i up to j. It
// reports false if that would change nothing. None adds a cycle.
type simplification struct {
	parts func(s sketch) int
	apply func(s sketch, i, j int) (sketch, bool)
}

var simplifications = []simplification{
	{sketch.numStates, sketch.withoutStates},
	{sketch.numEdges, sketch.withEdgesContracted},
	{sketch.numEdges, sketch.withoutEdges},
	{sketch.numStates, retag(dfamin.Reject)},
	{sketch.numStates, retag(dfamin.Accept)},
	{sketch.numStates, retag(2)},
}

// shrink simplifies the input for as long as it still fails: in large strides
// first, and in the end part by part.
func (k *shrinker) shrink() trial {
	for progress := true; progress; {
		progress = false
		for stride := k.best.input.size(); stride > 0; stride /= 2 {
			for _, simplify := range simplifications {
				if k.sweep(simplify, stride) {
					progress = true
				}
			}
		}
	}
	return k.best
}

// sweep tries a simplification on stride parts at a time, from the last part to the
// first. It reports whether the input became simpler.
func (k *shrinker) sweep(simplify simplification, stride int) (progress bool) {
	for end := simplify.parts(k.best.input); end > 0 && !k.done(); end -= stride {
		end = min(end, simplify.parts(k.best.input))
		smaller, changed := simplify.apply(k.best.input, max(end-stride, 0), end)
		if changed && k.adopt(smaller) {
			progress = true
		}
	}
	return progress
}

func (s sketch) withoutStates(i, j int) (sketch, bool) {
	smaller := s.filter(func(q dfamin.State) bool { return q == s.start || int(q) < i || int(q) >= j })
	return smaller, len(smaller.tags) < len(s.tags)
}

// withEdgesContracted removes the source of each edge, and leads what went there to
// the edge's target.
func (s sketch) withEdgesContracted(i, j int) (sketch, bool) {
	heir := upTo[dfamin.State](len(s.tags))
	last := func(q dfamin.State) dfamin.State {
		for heir[q] != q {
			next := heir[q]
			heir[q] = heir[next] // shortens the path for later calls
			q = next
		}
		return q
	}
	for _, e := range s.edges[i:j] {
		if heir[e.from] == e.from {
			heir[e.from] = last(e.to)
		}
	}
	smaller := s.clone()
	smaller.start = last(s.start)
	for i, e := range s.edges {
		smaller.edges[i].to = last(e.to)
	}
	smaller = smaller.filter(func(q dfamin.State) bool { return heir[q] == q })
	return smaller, len(smaller.tags) < len(s.tags)
}

func (s sketch) withoutEdges(i, j int) (sketch, bool) {
	s.edges = slices.Concat(s.edges[:i], s.edges[j:])
	return s, i < j
}

// retag gives states the plain tag, unless theirs is plainer: 0, 1 and 2 come before
// all others.
func retag(plain dfamin.Tag) func(s sketch, i, j int) (sketch, bool) {
	return func(s sketch, i, j int) (_ sketch, changed bool) {
		s.tags = slices.Clone(s.tags)
		for q := i; q < j; q++ {
			if s.tags[q] < 0 || s.tags[q] > plain {
				s.tags[q] = plain
				changed = true
			}
		}
		return s, changed
	}
}
