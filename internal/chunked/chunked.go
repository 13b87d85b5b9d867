// Package chunked has a list that grows without copying. Growing one slice with
// append would copy each item about five times.
package chunked

import (
	"math/bits"
	"slices"
)

// A List is a sequence of chunks. The zero value is empty.
type List[T any] struct {
	full   [][]T
	last   []T
	before int // how many items the full chunks have
}

// Add appends an item.
func (l *List[T]) Add(item T) {
	if len(l.last) == cap(l.last) {
		l.grow()
	}
	l.last = append(l.last, item)
}

// The sizes of the chunks double from 2^firstBits to 2^lastBits, and then stay.
const firstBits, lastBits = 5, 16

func (l *List[T]) grow() {
	if len(l.last) > 0 {
		l.full = append(l.full, l.last)
		l.before += len(l.last)
	}
	l.last = make([]T, 0, min(max(1<<firstBits, 2*len(l.last)), 1<<lastBits))
}

// At returns item i.
func (l *List[T]) At(i int) T {
	if i >= l.before {
		return l.last[i-l.before]
	}
	i += 1 << firstBits // now each chunk starts at a multiple of its size
	size := min(bits.Len(uint(i))-1, lastBits)
	return l.full[size-firstBits+i>>size-1][i&(1<<size-1)]
}

// Len returns the number of items.
func (l *List[T]) Len() int { return l.before + len(l.last) }

// Chunks returns the items, in pieces.
func (l *List[T]) Chunks() [][]T { return append(slices.Clip(l.full), l.last) }

// Slice returns the items in one piece, which may be the list's own memory.
func (l *List[T]) Slice() []T {
	if l.full == nil {
		return l.last
	}
	return slices.Concat(l.Chunks()...)
}

// Fork returns a list with the same items, to which others can be added without changing l.
func (l *List[T]) Fork() List[T] {
	last := append(make([]T, 0, cap(l.last)), l.last...)
	return List[T]{slices.Clip(l.full), last, l.before}
}
