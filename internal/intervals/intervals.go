// Package intervals divides numbers into the classes that some sets do not tell apart.
package intervals

import (
	"slices"

	"github.com/dfamin/dfamin/internal/work"
)

// A Piece is the numbers from Lo to Hi, which are all in one class.
type Piece[E ~int32] struct{ Lo, Hi, Class E }

// Classes divides the members of some sets: two share a class if they are in the same
// sets. Classes are numbered from 0 in the order of their lowest members.
type Classes[E ~int32] struct {
	Pieces []Piece[E] // ascending
	Of     [][]E      // by set: the classes that make it up, ascending
}

// stepsPerEntry is the work that Split may do for each entry that it may return. A class
// of several pieces takes a step for each.
const stepsPerEntry = 4

// Split returns the classes of the sets. Each set lists disjoint intervals from 0 up in
// ascending order: lowest, highest, lowest, highest, and so on.
//
// Many overlapping intervals make the result quadratic. Split reports false, before it has
// taken that much memory, if Of would have more than most entries.
func Split[E, M ~int32, S ~[]M](j *work.Job, sets []S, most int64) (_ Classes[E], ok bool) {
	s := cut(j, sets)
	if s.steps > stepsPerEntry*most {
		return Classes[E]{}, false
	}
	colour, depth := s.colour(j)

	var c Classes[E]
	c.Pieces = make([]Piece[E], 0, len(colour))
	number, opens := make([]E, len(colour)), make([]E, len(colour)) // 1 + a class: by colour, and by its first segment
	count, entries := E(0), int64(0)
	for i, k := range colour {
		if depth[k] == 0 {
			continue
		}
		if number[k] == 0 {
			count++
			number[k] = count
			opens[i] = count
			entries += int64(depth[k])
		}
		c.Pieces = append(c.Pieces, Piece[E]{E(s.cuts[i]), E(s.cuts[i+1] - 1), number[k] - 1})
	}
	if entries > most {
		return Classes[E]{}, false
	}
	c.Of = make([][]E, len(sets))
	room := make([]E, 0, entries)
	for set := range c.Of {
		s.each(j, set, func(i int32) {
			if opens[i] != 0 {
				room = append(room, opens[i]-1)
			}
		})
		c.Of[set] = slices.Clip(room)
		room = room[len(room):]
	}
	return c, true
}

// segments is the number line, cut wherever an interval begins or ends.
type segments struct {
	cuts  []uint32  // segment i is from cuts[i] to just before cuts[i+1]
	sets  [][]int32 // for each interval, its first segment and the one after its last
	steps int64     // to visit the segments of all sets
}

func cut[M ~int32, S ~[]M](j *work.Job, sets []S) (s segments) {
	ends := 0
	for _, set := range sets {
		ends += len(set)
	}
	s.cuts, s.sets = make([]uint32, 0, ends), make([][]int32, len(sets))
	for _, set := range sets {
		for i, end := range set {
			s.cuts = append(s.cuts, uint32(end)+uint32(i&1))
		}
	}
	slices.Sort(s.cuts)
	s.cuts = slices.Compact(s.cuts)
	room := make([]int32, ends)
	for k, set := range sets {
		j.Spend(1 + 8*len(set))
		s.sets[k], room = room[:len(set)], room[len(set):]
		for i, end := range set {
			at, _ := slices.BinarySearch(s.cuts, uint32(end)+uint32(i&1))
			s.sets[k][i] = int32(at)
			if i&1 == 1 {
				s.steps += int64(at) - int64(s.sets[k][i-1])
			}
		}
	}
	return s
}

// each visits the segments of a set, ascending.
func (s *segments) each(j *work.Job, set int, visit func(segment int32)) {
	for ends := s.sets[set]; len(ends) > 0; ends = ends[2:] {
		j.Spend(1 + int(ends[1]-ends[0]))
		for i := ends[0]; i < ends[1]; i++ {
			visit(i)
		}
	}
}

// colour gives one colour to the segments that are in the same sets, and says of each
// colour how many sets those are. Each set recolours its part of any colour that it does
// not have whole, so there are never more colours than segments.
func (s *segments) colour(j *work.Job) (colour, depth []int32) {
	n := max(1, len(s.cuts)-1)
	room := make([]int32, 5*n)
	colour, depth = room[:n], room[n:2*n]
	size, inside, becomes := room[2*n:3*n], room[3*n:4*n], room[4*n:]
	size[0] = int32(n)
	colours := int32(1)
	for set := range s.sets {
		s.each(j, set, func(i int32) { inside[colour[i]]++ })
		s.each(j, set, func(i int32) {
			k := colour[i]
			if part := inside[k]; part > 0 { // the first of its colour here
				inside[k] = 0
				becomes[k] = k
				if part < size[k] {
					becomes[k] = colours
					size[k] -= part
					size[colours] = part
					colours++
				}
				depth[becomes[k]] = depth[k] + 1
			}
			colour[i] = becomes[k]
		})
	}
	return colour, depth
}
