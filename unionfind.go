package dfamin

// A unionFind divides the numbers 0 to n-1 into sets, which can only be joined.
// An entry is the parent of its element or, at a root, minus the size of the set.
// Both operations take nearly constant amortized time.
type unionFind[E ~int32 | ~int] []E

func newUnionFind[E ~int32 | ~int](n int) unionFind[E] {
	u := make(unionFind[E], n)
	for e := range u {
		u[e] = -1
	}
	return u
}

// find returns the root of the set of e, and halves the path to it.
func (u unionFind[E]) find(e E) E {
	for u[e] >= 0 {
		if grandparent := u[u[e]]; grandparent >= 0 {
			u[e] = grandparent
		}
		e = u[e]
	}
	return e
}

// union joins the sets of a and b, and reports whether they were two.
func (u unionFind[E]) union(a, b E) bool {
	if a, b = u.find(a), u.find(b); a == b {
		return false
	}
	if u[a] > u[b] {
		a, b = b, a
	}
	u[a] += u[b]
	u[b] = a
	return true
}
