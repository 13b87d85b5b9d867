package dfamin

import (
	"math/bits"
	"slices"

	"github.com/dfamin/dfamin/internal/hashing"
	"github.com/dfamin/dfamin/internal/work"
)

// A round of fingerprints sees one symbol further, so a DFA that counts to a
// thousand needs a thousand rounds. This file looks infinitely far along one
// path, for all states, in one linear pass.
//
// The orbit of state q is q₀ = q, q₁, q₂, …, each the target of the same
// transition (the first, say) of the one before. Equivalent states have the same
// hashes along their orbits, and so the same value of the power series
//
//	S(q) = hash(q₀) + hash(q₁)·x + hash(q₂)·x² + …
//
// Now S(q₀) = hash(q₀) + x·S(q₁). On a cycle of length L the series is geometric:
// it is the sum of its first L terms divided by 1 - xᴸ. That is exact in a field,
// and so the same for a cycle and for its unrolled copy.

// orbits returns how many transitions of each state to follow. An orbit costs a
// cache miss for each state, and beyond three Hopcroft's algorithm is cheaper.
func (f *fingerprints) orbits() int {
	if f.d.uniform() {
		return min(3, len(f.d.symbols))
	}
	return 3
}

// followOrbits folds the orbits of the first few transitions into the hashes,
// each on top of the one before.
func (f *fingerprints) followOrbits() {
	for column := range f.orbits() {
		work.Each(f.j, f.all, f, (*fingerprints).markUnseen)
		f.sumOrbits(column)
	}
	work.Each(f.j, f.all, f, (*fingerprints).stir)
}

// While orbits are summed, a state's hash holds its own term in the low 60 bits,
// under one of these marks, until it is replaced by the sum.
const (
	termBits = 1<<60 - 1
	unseen   = 1 << 62
	onPath   = 1 << 63
)

// markUnseen also mixes, so that the sums of one orbit are no linear function of
// the last one's. Else "ab" and "ba" would weigh the same.
func (f *fingerprints) markUnseen(c chunk) {
	m, hash := hashing.Of(f.j), f.hash[c.Lo:c.Hi]
	for i, h := range hash {
		hash[i] = m.Mix(h, 0)&termBits | unseen
	}
}

// stir makes hashes of the sums, which have only 61 bits.
func (f *fingerprints) stir(c chunk) {
	for q := c.Lo; q < c.Hi; q++ {
		h := hashing.Of(f.j).Mix(f.hash[q], 0)
		f.hash[q], f.digest[q] = h, uint16(h>>32)
	}
}

// sumOrbits replaces the hash of each state q by S(q), for the orbits that take the
// given transition of each state. An orbit ends at a state that has too few.
func (f *fingerprints) sumOrbits(column int) {
	hash := f.hash
	inverses := map[int]uint64{} // of 1-xᴸ, by L; there are at most √(2n) lengths
	for root := State(len(hash)) - 1; root >= 0; root-- {
		if hash[root]&unseen == 0 {
			continue
		}
		path, q := f.walk(root, column)
		sum := uint64(0) // S(q)
		if q != NoState && hash[q]&onPath == 0 {
			sum = hash[q]
		} else if q != NoState {
			cycle := path[slices.Index(path, q):]
			if inverses[len(cycle)] == 0 {
				inverses[len(cycle)] = power(prime+1-power(radix, uint64(len(cycle))), prime-2)
			}
			for _, p := range slices.Backward(cycle) {
				sum = mulAdd(sum, radix, hash[p]&termBits)
			}
			sum = mulAdd(sum, inverses[len(cycle)], 0)
			f.j.Spend(1 + len(cycle))
		}
		for _, p := range slices.Backward(path) {
			sum = mulAdd(sum, radix, hash[p]&termBits)
			hash[p] = reduce(sum)
		}
	}
}

// walk follows an orbit through unseen states. It returns them, and what comes
// next: NoState, one of them again, or a state that has its sum. The path borrows
// the memory of f.leader.
func (f *fingerprints) walk(q State, column int) (path []State, next State) {
	path, hash, d := f.leader[:0], f.hash, f.d
	for hash[q]&unseen != 0 {
		f.j.Spend(1)
		hash[q] ^= unseen | onPath
		path = append(path, q)
		lo, hi := d.span(q)
		if lo+column >= hi {
			return path, NoState
		}
		q = d.targets[lo+column]
	}
	return path, q
}

// The field is the integers modulo a Mersenne prime, which need no division. The
// radix x is a primitive root, so 1 - xᴸ is not 0 for any length of a cycle.
const (
	prime = 1<<61 - 1
	radix = 0xb5ad4eceda1ce2f
)

// mulAdd returns a number below 2⁶¹+8 that is a·b + c modulo prime. It takes such
// numbers too, since a full reduction would hold up the next step.
func mulAdd(a, b, c uint64) uint64 {
	hi, lo := bits.Mul64(a, b)
	s := (hi<<3 | lo>>61) + (lo&prime + c)
	return s&prime + s>>61
}

// reduce returns a result of mulAdd as a number below prime.
func reduce(a uint64) uint64 {
	if a >= prime {
		a -= prime
	}
	return a
}

// power returns aᵉ modulo prime. By Fermat, e = prime-2 gives the inverse of a.
func power(a, e uint64) uint64 {
	result := uint64(1)
	for ; e > 0; e >>= 1 {
		if e&1 == 1 {
			result = mulAdd(result, a, 0)
		}
		a = mulAdd(a, a, 0)
	}
	return reduce(result)
}
