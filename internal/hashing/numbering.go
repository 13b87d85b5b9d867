package hashing

import "slices"

// A Numbering numbers values in the order in which they first come.
type Numbering[V comparable] struct {
	Values []V
	number map[V]int // of all but the first few
}

// Of returns the number of v. Most programs have only a few different values, and
// comparing with those is quicker than hashing.
func (n *Numbering[V]) Of(v V) int {
	const few = 4
	if i := slices.Index(n.Values[:min(few, len(n.Values))], v); i >= 0 {
		return i
	}
	i, known := n.number[v]
	if !known {
		i = len(n.Values)
		n.Values = append(n.Values, v)
		if i == few {
			n.number = map[V]int{}
		}
		if i >= few {
			n.number[v] = i
		}
	}
	return i
}
