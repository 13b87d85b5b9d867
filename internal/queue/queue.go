// Package queue has a priority queue for small whole numbers.
package queue

// SmallestFirst gives out its items by ascending size, and those of one size in the
// order in which they came. The zero value is empty.
type SmallestFirst[T any] struct {
	bySize [][]T
	lowest int // no item is smaller
}

// Push adds an item. Memory grows with the largest size.
func (q *SmallestFirst[T]) Push(size int, item T) {
	for size >= len(q.bySize) {
		q.bySize = append(q.bySize, nil)
	}
	q.bySize[size], q.lowest = append(q.bySize[size], item), min(q.lowest, size)
}

// Pop removes the next item, if there is one.
func (q *SmallestFirst[T]) Pop() (item T, ok bool) {
	for ; q.lowest < len(q.bySize); q.lowest++ {
		if items := q.bySize[q.lowest]; len(items) > 0 {
			q.bySize[q.lowest] = items[1:]
			return items[0], true
		}
	}
	return item, false
}
