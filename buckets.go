package dfamin

// buckets groups items by the rank of a symbol, in time proportional to the
// number of items however large the alphabet is. Add items, read the chain of
// each rank in used, and reset.
type buckets[T any] struct {
	newest []int32  // by rank: 1 + the index of its latest link, or 0
	used   []Symbol // the ranks that have an item
	links  []link[T]
}

type link[T any] struct {
	item  T
	older int32 // as in newest
}

// newBuckets returns buckets for ranks below limit, with room for size items.
func newBuckets[T any](limit, size int) buckets[T] {
	return buckets[T]{make([]int32, limit), make([]Symbol, 0, limit), make([]link[T], 0, size)}
}

func (b *buckets[T]) add(rank Symbol, item T) {
	older := b.newest[rank]
	if older == 0 {
		b.used = append(b.used, rank)
	}
	b.links = append(b.links, link[T]{item, older})
	b.newest[rank] = int32(len(b.links))
}

// items yields the items of one rank, the latest first.
func (b *buckets[T]) items(rank Symbol) func(yield func(T) bool) {
	return func(yield func(T) bool) {
		for i := b.newest[rank]; i != 0 && yield(b.links[i-1].item); {
			i = b.links[i-1].older
		}
	}
}

func (b *buckets[T]) reset() {
	for _, rank := range b.used {
		b.newest[rank] = 0
	}
	b.used, b.links = b.used[:0], b.links[:0]
}
