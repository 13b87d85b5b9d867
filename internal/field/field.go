// Package field computes modulo a prime.
package field

import "math/bits"

// The field is the integers modulo a Mersenne prime, which need no division. The
// radix x is a primitive root, so 1 - xᴸ is not 0 for any length of a cycle.
const (
	Prime = 1<<61 - 1
	Radix = 0xb5ad4eceda1ce2f
)

// MulAdd returns a number below 2⁶¹+8 that is a·b + c modulo Prime. It takes such
// numbers too, since a full reduction would hold up the next step.
func MulAdd(a, b, c uint64) uint64 {
	hi, lo := bits.Mul64(a, b)
	s := (hi<<3 | lo>>61) + (lo&Prime + c)
	return s&Prime + s>>61
}

// Reduce returns a result of MulAdd as a number below Prime.
func Reduce(a uint64) uint64 {
	if a >= Prime {
		a -= Prime
	}
	return a
}

// power returns aᵉ modulo Prime. By Fermat, e = Prime-2 gives the inverse of a.
func power(a, e uint64) uint64 {
	result := uint64(1)
	for ; e > 0; e >>= 1 {
		if e&1 == 1 {
			result = MulAdd(result, a, 0)
		}
		a = MulAdd(a, a, 0)
	}
	return Reduce(result)
}

// GeometricSum returns 1 + y + y² + …, for y = xᴸ and the given L. That is the inverse of 1 - y.
func GeometricSum(length int) uint64 {
	return power(Prime+1-power(Radix, uint64(length)), Prime-2)
}
