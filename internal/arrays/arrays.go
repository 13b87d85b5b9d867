// Package arrays has the helpers for slices that the standard library lacks.
package arrays

import "slices"

// Sized returns n elements of any value, in the memory of s if they fit.
func Sized[T any](s []T, n int) []T {
	if n > cap(s) {
		return make([]T, n)
	}
	return s[:n]
}

// Zeroed returns n zeros, in the memory of s if they fit.
func Zeroed[T any](s []T, n int) []T {
	clear(s[:min(n, cap(s))])
	return Sized(s, n)
}

// Extend is append, but doubles a large slice too, which halves the copying.
func Extend[T any](s []T, more ...T) []T {
	if len(s)+len(more) > cap(s) {
		s = slices.Grow(s, len(s)+len(more))
	}
	return append(s, more...)
}

// Identity returns the numbers from 0 to n-1.
func Identity[E ~int32](n int) []E {
	numbers := make([]E, n)
	for i := range numbers {
		numbers[i] = E(i)
	}
	return numbers
}

// Equal is [slices.Equal] for slices of one length. Comparing arrays is several times
// as fast as its loop.
func Equal[E ~int32](a, b []E) bool {
	for ; len(a) >= 32; a, b = a[32:], b[32:] {
		if *(*[32]E)(a) != *(*[32]E)(b) {
			return false
		}
	}
	return slices.Equal(a, b)
}

// AppendShort is append(s, more...) by a loop, which is faster for a few elements.
func AppendShort[T any](s, more []T) []T {
	//lint:ignore S1011 the loop is the point
	for _, x := range more {
		s = append(s, x)
	}
	return s
}

// Accumulate replaces each count by the sum of the counts up to and including
// it, and returns the total.
func Accumulate(counts []int32) (total int32) {
	for i, c := range counts {
		total += c
		counts[i] = total
	}
	return total
}

// IsIdentity reports whether each number equals its index.
func IsIdentity[E ~int32](numbers []E) bool {
	for i, n := range numbers {
		if n != E(i) {
			return false
		}
	}
	return true
}

// Pop removes the last element of a stack, and returns it.
func Pop[T any](stack *[]T) T {
	last := len(*stack) - 1
	top := (*stack)[last]
	*stack = (*stack)[:last]
	return top
}

// StepIf returns step if a binary search is to take it, and else 0. It needs no branch, of which
// half would be mispredicted. The compiler keeps the branch of an if whose result is an address.
func StepIf(take bool, step int) int {
	mask := 0
	if take {
		mask = 1
	}
	return step & -mask
}

// MaxUnsigned returns the highest of some values, or 0. A negative one counts as very high. It takes
// four at a time, so that each comparison need not wait for the one before.
func MaxUnsigned[E ~int32 | ~int64](values []E) (highest uint64) {
	for ; len(values) >= 4; values = values[4:] {
		first := max(uint64(values[0]), uint64(values[1]))
		second := max(uint64(values[2]), uint64(values[3]))
		highest = max(highest, max(first, second))
	}
	for _, v := range values {
		highest = max(highest, uint64(v))
	}
	return highest
}

// SortShort is [slices.Sort], but quicker for a few numbers.
func SortShort(s []int32) {
	const few = 12
	if len(s) > few {
		slices.Sort(s)
		return
	}
	for i, x := range s {
		for ; i > 0 && s[i-1] > x; i-- {
			s[i] = s[i-1]
		}
		s[i] = x
	}
}

// Clone is [slices.Clone] with no room to spare, which is quicker for a short slice.
func Clone[T any](s []T) []T {
	if s == nil {
		return nil
	}
	clone := make([]T, len(s))
	copy(clone, s)
	return clone
}

// Pack puts two 32-bit values in one word. Words of values from 0 up sort by the first, then by the second.
func Pack[A, B ~int32](a A, b B) uint64 { return uint64(uint32(a))<<32 | uint64(uint32(b)) }

// Unpack returns the two values that [Pack] was given.
func Unpack[A, B ~int32](word uint64) (A, B) { return A(word >> 32), B(word) }

// Grown returns s with n more elements of any value. Like [Extend], it doubles the memory.
func Grown[T any](s []T, n int) []T {
	if len(s)+n > cap(s) {
		s = slices.Grow(s, len(s)+n)
	}
	return s[:len(s)+n]
}

// CountBelow returns how many of some ascending numbers are below x. It is a binary search without
// branches.
func CountBelow[E ~int32](sorted []E, x E) int {
	if len(sorted) == 0 {
		return 0
	}
	at := 0
	for size := len(sorted); size > 1; size -= size / 2 {
		at += StepIf(sorted[at+size/2-1] < x, size/2)
	}
	return at + StepIf(sorted[at] < x, 1)
}
