package intervals

import "iter"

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
