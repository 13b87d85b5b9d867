// Package sample looks at a few of many things, the same few every time.
package sample

import (
	"cmp"
	"slices"

	"github.com/dfamin/dfamin/internal/hashing"
	"github.com/dfamin/dfamin/internal/work"
)

// Share returns the share of a sample of n things for which something holds.
func Share(n int, holds func(int) bool) float32 {
	hits, size := 0, Size(n)
	for i := range size {
		if holds(At(i, n)) {
			hits++
		}
	}
	return float32(hits) / float32(max(1, size))
}

// A sample tells a tenth from a half nearly always. It grows with its input, by one for every
// maxSample things, since a wrong choice costs more there.
const minSample, maxSample = 24, 256

// Size returns how many of n things to look at.
func Size(n int) int { return min(n, minSample+n/maxSample, maxSample) }

// At returns which of n things is number i of a sample. The steps are uneven, since
// even ones can fall in with the DFA's structure.
func At(i, n int) int {
	x := uint64(i+1) * work.GoldenRatio
	return hashing.Scale((x^x>>32)*work.GoldenRatio, n)
}

// Commonest returns the value that most of a sample of n things have, and the share that do.
func Commonest[V cmp.Ordered](n int, value func(int) V) (most V, share float32) {
	var room [maxSample]V
	sample := room[:Size(n)]
	for i := range sample {
		sample[i] = value(At(i, n))
	}
	slices.Sort(sample)
	longest := 0
	for i, v := range sample {
		if i >= longest && v == sample[i-longest] {
			most = v
			longest++
		}
	}
	return most, float32(longest) / float32(max(1, len(sample)))
}
