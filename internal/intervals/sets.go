package intervals

import (
	"iter"
	"slices"
)

// A set is a slice of disjoint intervals from 0 up, ascending: lowest, highest, lowest, highest,
// and so on.

// Append adds the interval from lo to hi to a set for [Split], in which none begins later.
// It joins the last interval if the two overlap or touch.
func Append[E ~int32](set []E, lo, hi E) []E {
	if last := len(set) - 1; last >= 0 && lo-1 <= set[last] {
		set[last] = max(set[last], hi)
		return set
	}
	return append(set, lo, hi)
}

// Each yields the numbers from lo to hi, which may be the highest that there is.
func Each[E ~int32](lo, hi E) iter.Seq[E] {
	return func(yield func(E) bool) {
		for n := int64(lo); n <= int64(hi); n++ {
			if !yield(E(n)) {
				return
			}
		}
	}
}

// Pairs yields the ends of each interval of a set.
func Pairs[E ~int32](set []E) iter.Seq2[E, E] {
	return func(yield func(lo, hi E) bool) {
		for i := 0; i < len(set); i += 2 {
			if !yield(set[i], set[i+1]) {
				return
			}
		}
	}
}

// Members yields the numbers in a set, ascending.
func Members[E ~int32](set []E) iter.Seq[E] {
	return func(yield func(E) bool) {
		for lo, hi := range Pairs(set) {
			for n := range Each(lo, hi) {
				if !yield(n) {
					return
				}
			}
		}
	}
}

// Size returns how many numbers a set has.
func Size[E ~int32](set []E) (n int64) {
	for lo, hi := range Pairs(set) {
		n += int64(hi) - int64(lo) + 1
	}
	return n
}

// Contains reports whether a set has n.
func Contains[E ~int32](set []E, n E) bool {
	i, isEnd := slices.BinarySearch(set, n)
	return isEnd || i%2 == 1 // it falls just before the high end of an interval
}

// Union returns the numbers that are in either set. That is nil if there are none.
func Union[E ~int32](a, b []E) (set []E) {
	for len(a) > 0 || len(b) > 0 {
		if len(a) == 0 || len(b) > 0 && b[0] < a[0] {
			a, b = b, a
		}
		set = Append(set, a[0], a[1])
		a = a[2:]
	}
	return set
}

// UnionOf returns the numbers that are in any of the sets. It uses up the list, though not the sets.
func UnionOf[S ~[]E, E ~int32](sets []S) S {
	for ; len(sets) > 1; sets = sets[:(len(sets)+1)/2] {
		for i := range len(sets) / 2 {
			sets[i] = Union(sets[i], sets[len(sets)-1-i])
		}
	}
	if len(sets) == 0 {
		return nil
	}
	return sets[0]
}
