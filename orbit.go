package dfamin

import "math/bits"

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

// maxOrbits is how many transitions of each state are followed. An orbit costs
// a cache miss for each state, and beyond a few Hopcroft's algorithm is cheaper.
const maxOrbits = 3

// followOrbits folds the orbits of the first few transitions into the hashes,
// each on top of the one before.
func (f *fingerprints) followOrbits() {
	columns := maxOrbits
	if f.d.uniform() {
		columns = min(columns, len(f.d.symbols))
	}
	for column := range columns {
		f.sumOrbits(column)
		f.hash, f.spare = f.spare, f.hash
	}
	inParallel(f.j, f.all, f, (*fingerprints).stir)
}

// stir spreads the sums, which have only 61 bits, over all 64.
func (f *fingerprints) stir(c chunk) {
	for q := c.lo; q < c.hi; q++ {
		f.hash[q] = f.j.mixer.mix(f.hash[q], 0)
	}
}

// sumOrbits sets f.spare[q] to S(q) for the orbits that take the given transition
// of each state. An orbit ends at a state that has too few.
func (f *fingerprints) sumOrbits(column int) {
	const unseen, onPath = 1 << 62, 1 << 63 // no field element
	r, hash, sum := f.d.rows, f.hash, f.spare
	for q := range sum {
		sum[q] = unseen
	}
	divisors := map[int]uint64{} // 1/(1-xᴸ) by L; there are at most √(2n) lengths
	for root := State(len(sum)) - 1; root >= 0; root-- {
		// Walk until the orbit ends, closes, or joins one that is done.
		path, q := f.leader[:0], root
		for q != NoState && sum[q] == unseen {
			f.j.spend(0)
			sum[q], path = onPath, append(path, q)
			if targets := r.successors(q); column < len(targets) {
				q = targets[column]
			} else {
				q = NoState
			}
		}
		tail := uint64(0) // S(q)
		if q != NoState && sum[q] != onPath {
			tail = sum[q]
		} else if q != NoState {
			length := 0
			for p := NoState; p != q; {
				f.j.spend(0)
				length++
				p = path[len(path)-length]
				tail = mulAdd(tail, radix, hash[p]>>4)
			}
			if divisors[length] == 0 {
				divisors[length] = power(prime+1-power(radix, uint64(length)), prime-2)
			}
			tail = mulAdd(tail, divisors[length], 0)
		}
		for i := len(path) - 1; i >= 0; i-- {
			f.j.spend(0)
			tail = mulAdd(tail, radix, hash[path[i]]>>4)
			sum[path[i]] = tail
		}
	}
}

// The field is the integers modulo a Mersenne prime, which need no division. The
// radix x is a primitive root, so 1 - xᴸ is not 0 for any length of a cycle.
const (
	prime = 1<<61 - 1
	radix = 0xb5ad4eceda1ce2f
)

// mulAdd returns a·b + c modulo prime, for a and b up to prime and c below 2⁶⁰.
func mulAdd(a, b, c uint64) uint64 {
	hi, lo := bits.Mul64(a, b)
	s := (hi<<3 | lo>>61) + lo&prime + c
	if s = s&prime + s>>61; s >= prime {
		s -= prime
	}
	return s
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
	return result
}
