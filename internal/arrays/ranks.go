package arrays

import (
	"math"
	"slices"

	"github.com/dfamin/dfamin/internal/hashing"
	"github.com/dfamin/dfamin/internal/work"
)

// IsSmall reports whether so many values, up to the highest, are fit to index an array as they are.
func IsSmall(highest uint64, values int) bool {
	return highest < min(256+2*uint64(values), math.MaxInt32)
}

// Ranks makes values fit to index an array. It returns a number from 0 to bound-1 for each
// of the values, in the same order, with a bound that is O(len(values)). Rank r stands for
// valueOf[r]. Values that are small already, the usual case, are returned as they are, and
// valueOf is nil.
func Ranks[T ~int32 | ~int64](j *work.Job, values []T) (rank, valueOf []T, bound int) {
	highest := MaxUnsigned(values)
	if IsSmall(highest, len(values)) {
		return values, nil, int(highest) + 1
	}

	// Number them as they come. Most have come a short while ago.
	var seen hashing.Index
	var recent [1 << 9]int32
	rank = make([]T, len(values))
	valueOf = append(make([]T, 0, 32), values[0])
	seen.Intern(j, hashing.Of(j).Mix(hashing.Seed, uint64(values[0])), 0, nil)
	for i, v := range values {
		j.Spend(1)
		id := &recent[uint64(v)*work.GoldenRatio>>(64-9)]
		if valueOf[*id] != v {
			isSame := func(id int32) bool { return valueOf[id] == v }
			*id = seen.Intern(j, hashing.Of(j).Mix(hashing.Seed, uint64(v)), int32(len(valueOf)), isSame)
			if int(*id) == len(valueOf) {
				valueOf = append(valueOf, v)
			}
		}
		rank[i] = T(*id)
	}
	if slices.IsSorted(valueOf) {
		return rank, valueOf, len(valueOf)
	}
	sorted := slices.Clone(valueOf)
	slices.Sort(sorted)
	for id, v := range valueOf {
		j.Spend(16)
		at, _ := slices.BinarySearch(sorted, v)
		valueOf[id] = T(at)
	}
	for i, id := range rank {
		rank[i] = valueOf[id]
	}
	return rank, sorted, len(sorted)
}
