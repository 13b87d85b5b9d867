// Package unionfind keeps sets that can only be joined.
package unionfind

// Sets divides the numbers 0 to n-1 into sets, which can only be joined.
// An entry is the parent of its element or, at a root, minus the size of the set.
// Both operations take nearly constant amortized time.
type Sets[E ~int32 | ~int] []E

// New returns n sets of one number each.
func New[E ~int32 | ~int](n int) Sets[E] {
	u := make(Sets[E], n)
	for e := range u {
		u[e] = -1
	}
	return u
}

// Find returns the root of the set of e, and halves the path to it.
func (u Sets[E]) Find(e E) E {
	for u[e] >= 0 {
		if grandparent := u[u[e]]; grandparent >= 0 {
			u[e] = grandparent
		}
		e = u[e]
	}
	return e
}

// Union joins the sets of a and b, and reports whether they were two.
func (u Sets[E]) Union(a, b E) bool {
	a, b = u.Find(a), u.Find(b)
	if a == b {
		return false
	}
	if u[a] > u[b] {
		a, b = b, a
	}
	u[a] += u[b]
	u[b] = a
	return true
}
