// Package hashing has the library's one hash function, and a hash set of numbers.
package hashing

import (
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"

	"github.com/dfamin/dfamin/internal/arrays"
	"github.com/dfamin/dfamin/internal/work"
)

// A Hasher is the multiplier of the hash function. Hashes only
// ever propose that two things are equal, so a poor one costs time and never
// changes a result.
type Hasher uint64

// Of returns the hash function of a job.
func Of(j *work.Job) Hasher { return Hasher(j.Multiplier) }

// Seed starts every hash. It differs from run to run, so that no fixed input
// can make the hash tables slow.
var Seed = rand.Uint64()

// Mix returns the hash h extended by the value x.
func (m Hasher) Mix(h, x uint64) uint64 {
	hi, lo := bits.Mul64(h+x, uint64(m))
	return hi ^ lo
}

// Pack puts two 32-bit values in one word.
func Pack[A, B ~int32](a A, b B) uint64 { return uint64(uint32(a))<<32 | uint64(uint32(b)) }

// Unpack returns the two values that [Pack] was given.
func Unpack[A, B ~int32](word uint64) (A, B) { return A(word >> 32), B(word) }

// Scale maps a hash evenly onto 0 to size-1, by its high bits.
func Scale(hash uint64, size int) int {
	i, _ := bits.Mul64(hash, uint64(size))
	return int(i)
}

// An Index is a hash set of numbers, each standing for a key that is stored
// elsewhere. The zero value is empty.
type Index struct {
	slots []slot // open addressing, at most half full
	count int
}

type slot struct {
	hash uint32 // the high half
	id   int32  // plus one, so that 0 is an empty slot
}

// Intern returns the number in x whose key has the given hash and satisfies
// same. If there is none, it adds and returns fresh.
func (x *Index) Intern(j *work.Job, hash uint64, fresh int32, same func(id int32) bool) int32 {
	if 2*x.count >= len(x.slots) {
		x.grow(j)
	}
	high, mask := uint32(hash>>32), len(x.slots)-1
	for i := Scale(uint64(high)<<32, len(x.slots)); ; i = (i + 1) & mask {
		s := &x.slots[i]
		if s.id == 0 {
			*s = slot{high, fresh + 1}
			x.count++
			return fresh
		}
		if s.hash == high && same(s.id-1) {
			return s.id - 1
		}
	}
}

// grow doubles the table, or a small one twice over. Slots are in the order of their hashes, so both the
// reads and the writes are sequential.
func (x *Index) grow(j *work.Job) {
	old := x.slots
	const small = 1 << 14 // slots, which stay in the cache however few are in use
	size := 2 * len(old)
	if size < small {
		size = max(64, 4*len(old))
	}
	x.slots = make([]slot, size)
	mask := len(x.slots) - 1
	for _, s := range old {
		j.Spend(1)
		if s.id != 0 {
			i := Scale(uint64(s.hash)<<32, len(x.slots))
			for x.slots[i].id != 0 {
				i = (i + 1) & mask
			}
			x.slots[i] = s
		}
	}
}

// Len returns how many numbers x holds.
func (x *Index) Len() int { return x.count }

// Reset empties x. It keeps the memory, unless so little was in use that clearing it again
// and again would show.
func (x *Index) Reset() {
	if x.count == 0 {
		return
	}
	if len(x.slots) > max(leastSlots, 64*x.count) {
		x.slots = nil
	}
	clear(x.slots)
	x.count = 0
}

// leastSlots are cleared in about the time that it takes to allocate them.
const leastSlots = 256

// IsSmall reports whether so many values, up to the highest, are fit to index an array as they are.
func IsSmall(highest uint64, values int) bool {
	return highest < min(256+2*uint64(values), math.MaxInt32)
}

// Ranks makes values fit to index an array. It returns a number from 0 to bound-1 for each
// of the values, in the same order, with a bound that is O(len(values)). Rank r stands for
// valueOf[r]. Values that are small already, the usual case, are returned as they are, and
// valueOf is nil.
func Ranks[T ~int32 | ~int64](j *work.Job, values []T) (rank, valueOf []T, bound int) {
	highest := arrays.MaxUnsigned(values)
	if IsSmall(highest, len(values)) {
		return values, nil, int(highest) + 1
	}

	// Number them as they come. Most have come a short while ago.
	var seen Index
	var recent [1 << 9]int32
	rank, valueOf = make([]T, len(values)), append(make([]T, 0, 32), values[0])
	seen.Intern(j, Of(j).Mix(Seed, uint64(values[0])), 0, nil)
	for i, v := range values {
		j.Spend(1)
		id := &recent[uint64(v)*work.GoldenRatio>>(64-9)]
		if valueOf[*id] != v {
			*id = seen.Intern(j, Of(j).Mix(Seed, uint64(v)), int32(len(valueOf)), func(id int32) bool { return valueOf[id] == v })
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
