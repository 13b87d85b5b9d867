package dfamin

import (
	"cmp"
	"slices"

	"github.com/dfamin/dfamin/internal/hashing"
	"github.com/dfamin/dfamin/internal/work"
)

// A glance is what a small sample shows of a DFA. It only ever chooses among ways to the
// same result.
type glance struct {
	hub      State // the commonest target, or the start if none came twice
	hubShare share // of the transitions

	tag        Tag  // the commonest
	monotonous bool // nearly all states have it, so differences lie far apart

	scattered bool // transitions go to lower numbers about as often as to higher ones
}

// A share is a fraction from 0 to 1.
type share float32

func glanceAt(d *DFA) (g glance) {
	n := len(d.tags)
	g.hub, g.hubShare = commonest(len(d.targets), func(i int) State { return d.targets[i] })
	if g.hubShare*share(sampleSize(len(d.targets))) < 1.5 {
		g.hub = d.start
	}
	tag, tagShare := commonest(n, func(q int) Tag { return d.tags[q] })
	g.tag, g.monotonous = tag, tagShare > 0.98-1/share(sampleSize(n))
	up, down := 0, 0
	for i := range sampleSize(n) {
		q := State(sampled(i, n))
		if to := d.successors(q); len(to) > 0 && to[0] != g.hub {
			up, down = up+bit(to[0] > q), down+bit(to[0] < q)
		}
	}
	g.scattered = min(up, down) > (up+down)/3
	return g
}

// commonest returns the value that most of a sample of n things have.
func commonest[V cmp.Ordered](n int, value func(int) V) (most V, _ share) {
	var room [maxSample]V
	sample := room[:sampleSize(n)]
	for i := range sample {
		sample[i] = value(sampled(i, n))
	}
	slices.Sort(sample)
	longest := 0
	for i, v := range sample {
		if i >= longest && v == sample[i-longest] {
			most, longest = v, longest+1
		}
	}
	return most, share(longest) / share(max(1, len(sample)))
}

const maxSample = 256

// sampleSize returns how many of n things to look at.
func sampleSize(n int) int { return min(n, 24+n/256, maxSample) }

// sampled returns which of n things is number i of a sample. The steps are uneven, since
// even ones can fall in with the DFA's structure.
func sampled(i, n int) int {
	x := uint64(i+1) * work.GoldenRatio
	return hashing.Scale((x^x>>32)*work.GoldenRatio, n)
}
