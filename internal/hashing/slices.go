package hashing

import (
	"slices"

	"github.com/dfamin/dfamin/internal/chunked"
	"github.com/dfamin/dfamin/internal/work"
)

// A Pool holds copies of slices. Its chunks grow with its size, and are never
// copied or freed one by one. The zero value is empty.
type Pool[E any] struct {
	room []E // the unused end of the latest chunk
	size int
}

// Clone returns a copy of s that lives in the pool.
func (p *Pool[E]) Clone(s []E) []E {
	if len(p.room) < len(s) {
		p.room = make([]E, max(len(s), 64, min(p.size/2, 1<<17)))
		p.size += len(p.room)
	}
	n := len(s)
	clone := p.room[:n:n]
	p.room = p.room[n:]
	copy(clone, s)
	return clone
}

// OfSlice returns the hash of a slice.
func OfSlice[E ~int32 | ~uint64](j *work.Job, s []E) uint64 {
	m, hash := Of(j), Seed
	for _, x := range s {
		hash = m.Mix(hash, uint64(x))
	}
	return hash
}

// Slices numbers slices in the order in which they first come. The zero value is
// empty.
type Slices[S ~[]E, E ~int32 | ~uint64] struct {
	Keys  chunked.List[S] // by number
	known Index
	pool  Pool[E]
}

// Intern returns the number of key, and whether it is new. It keeps a copy.
func (s *Slices[S, E]) Intern(j *work.Job, key S) (id int, fresh bool) {
	id = int(s.known.Intern(j, OfSlice(j, key), int32(s.Keys.Len()), func(id int32) bool { return slices.Equal(s.Keys.At(int(id)), key) }))
	fresh = id == s.Keys.Len()
	if fresh {
		s.Keys.Add(s.pool.Clone(key))
	}
	return id, fresh
}
