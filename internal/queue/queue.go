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
	q.bySize[size] = append(q.bySize[size], item)
	q.lowest = min(q.lowest, size)
}

// Drain removes and yields items until there are none. The loop may push more.
func (q *SmallestFirst[T]) Drain(yield func(T) bool) {
	for q.lowest < len(q.bySize) {
		items := q.bySize[q.lowest]
		if len(items) == 0 {
			q.lowest++
			continue
		}
		q.bySize[q.lowest] = items[1:]
		if !yield(items[0]) {
			return
		}
	}
}
