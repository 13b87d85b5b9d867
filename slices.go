package dfamin

import "slices"

// sized returns n elements of any value, in the memory of s if they fit.
func sized[T any](s []T, n int) []T {
	if n > cap(s) {
		return make([]T, n)
	}
	return s[:n]
}

// zeroed returns n zeros, in the memory of s if they fit.
func zeroed[T any](s []T, n int) []T {
	clear(s[:min(n, cap(s))])
	return sized(s, n)
}

// extend is append, but doubles a large slice too, which halves the copying.
func extend[T any](s []T, more ...T) []T {
	if len(s)+len(more) > cap(s) {
		s = slices.Grow(s, len(s)+len(more))
	}
	return append(s, more...)
}

// identity returns the numbers from 0 to n-1.
func identity[E ~int32](n int) []E {
	numbers := make([]E, n)
	for i := range numbers {
		numbers[i] = E(i)
	}
	return numbers
}

// sameValues is [slices.Equal] for slices of one length. Comparing arrays is several times
// as fast as its loop.
func sameValues[E ~int32](a, b []E) bool {
	for ; len(a) >= 32; a, b = a[32:], b[32:] {
		if *(*[32]E)(a) != *(*[32]E)(b) {
			return false
		}
	}
	return slices.Equal(a, b)
}

// bit returns 1 for true. It compiles to no branch, so it suits tests whose outcome
// cannot be predicted.
func bit(b bool) int {
	if b {
		return 1
	}
	return 0
}

// appendShort is append(s, more...) by a loop, which is faster for a few elements.
func appendShort[T any](s, more []T) []T {
	for _, x := range more {
		s = append(s, x)
	}
	return s
}

// onlyIf returns x or 0, without a branch: in a binary search, half of those would be mispredicted.
func onlyIf(b bool, x int) int { return x & -bit(b) }
