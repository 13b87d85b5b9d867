package dfamin

import (
	"math/bits"
	"math/rand/v2"
)

// A hasher is the multiplier of the package's one hash function. Hashes only
// ever propose that two things are equal, so a poor one costs time and never
// changes a result.
type hasher uint64

// goodHasher is 2⁶⁴ divided by the golden ratio, which spreads consecutive
// numbers evenly.
const goodHasher hasher = 0x9e3779b97f4a7c15

// seed starts every hash. It differs from run to run, so that no fixed input
// can make the hash tables slow.
var seed = rand.Uint64()

// mix returns the hash h extended by the value x.
func (m hasher) mix(h, x uint64) uint64 {
	hi, lo := bits.Mul64(h+x, uint64(m))
	return hi ^ lo
}

// pack puts two 32-bit values in one word.
func pack[A, B ~int32](a A, b B) uint64 { return uint64(uint32(a))<<32 | uint64(uint32(b)) }

// scale maps a hash evenly onto 0 to size-1, by its high bits.
func scale(hash uint64, size int) int {
	i, _ := bits.Mul64(hash, uint64(size))
	return int(i)
}

// An index is a hash set of numbers, each standing for a key that is stored
// elsewhere. The zero value is empty.
type index struct {
	slots []slot // open addressing, at most half full
	count int
}

type slot struct {
	hash uint32 // the high half
	id   int32  // plus one, so that 0 is an empty slot
}

// intern returns the number in x whose key has the given hash and satisfies
// same. If there is none, it adds and returns fresh.
func (x *index) intern(j *job, hash uint64, fresh int32, same func(id int32) bool) int32 {
	if 2*x.count >= len(x.slots) {
		x.grow(j)
	}
	high, mask := uint32(hash>>32), len(x.slots)-1
	for i := scale(uint64(high)<<32, len(x.slots)); ; i = (i + 1) & mask {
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

// grow doubles the table. Slots are in the order of their hashes, so both the
// reads and the writes are sequential.
func (x *index) grow(j *job) {
	old := x.slots
	x.slots = make([]slot, max(64, 2*len(old)))
	mask := len(x.slots) - 1
	for _, s := range old {
		j.spend(0)
		if s.id != 0 {
			i := scale(uint64(s.hash)<<32, len(x.slots))
			for x.slots[i].id != 0 {
				i = (i + 1) & mask
			}
			x.slots[i] = s
		}
	}
}

func (x *index) reset() {
	clear(x.slots)
	x.count = 0
}

// ranks makes symbols or tags fit to index an array. It returns a number from 0
// to limit-1 for each of the values, equal just where the values are equal, with
// a limit that is O(len(values)). Values that are small already, the usual
// case, are returned as they are.
func ranks[T ~int32](j *job, values []T) (rank []T, limit int) {
	highest := uint32(0)
	for _, v := range values {
		highest = max(highest, uint32(v))
	}
	if int64(highest) < 256+int64(len(values)) {
		return values, int(highest) + 1
	}
	var seen index
	rank = make([]T, len(values))
	for i, v := range values {
		j.spend(0)
		first := seen.intern(j, j.mixer.mix(seed, uint64(v)), int32(i), func(k int32) bool { return values[k] == v })
		if int(first) == i {
			rank[i] = T(seen.count - 1)
		} else {
			rank[i] = rank[first]
		}
	}
	return rank, seen.count
}
