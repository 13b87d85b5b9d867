// Package hashing has the library's one hash function, and a hash set of numbers.
package hashing

import (
	"math/bits"
	"math/rand/v2"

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
