// Package buckets groups items by a small key, in time proportional to the number
// of items however many keys there could be.
package buckets

// Buckets is a chain of items for each key. Add items, read the chain of each key
// in Used, and reset. The zero value has room for no key.
type Buckets[K ~int32, T any] struct {
	Used   []K     // the keys that have an item; the caller may reorder them
	newest []int32 // by key: 1 + the index of its latest link, or 0
	links  []link[T]
}

type link[T any] struct {
	item  T
	older int32 // as in newest
}

// Resize readies empty buckets for keys below bound, with room for size items.
func (b *Buckets[K, T]) Resize(bound, size int) {
	if bound > len(b.newest) {
		b.Used, b.newest = make([]K, 0, bound), make([]int32, bound)
	}
	if size > cap(b.links) {
		b.links = make([]link[T], 0, size)
	}
}

// Add adds an item under a key.
func (b *Buckets[K, T]) Add(key K, item T) {
	older := b.newest[key]
	if older == 0 {
		b.Used = append(b.Used, key)
	}
	b.links = append(b.links, link[T]{item, older})
	b.newest[key] = int32(len(b.links))
}

// Items yields the items of one key, the latest first.
func (b *Buckets[K, T]) Items(key K) func(yield func(T) bool) {
	return func(yield func(T) bool) {
		for i := b.newest[key]; i != 0 && yield(b.links[i-1].item); {
			i = b.links[i-1].older
		}
	}
}

// Reset removes all items.
func (b *Buckets[K, T]) Reset() {
	for _, key := range b.Used {
		b.newest[key] = 0
	}
	b.Used, b.links = b.Used[:0], b.links[:0]
}
