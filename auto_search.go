package dfamin

import (
	"slices"
	"sync"

	"github.com/dfamin/dfamin/internal/hashing"
	"github.com/dfamin/dfamin/internal/work"
)

// Hopcroft's algorithm with a head start, for a DFA that fits in the cache.
//
// The algorithm needs the transitions into each state. One search over those, back from the
// accepting states, finds the dead states and each other state's shortest accepted words.
// Equivalent states have the same such words, so a hash of them is a guess that is never too
// fine. On a deep DFA it is mostly right, and if not, refinement starts from it.

// A backwardSearch is the memory of searchAndRefine, which a small DFA would otherwise spend
// much of its time allocating.
type backwardSearch struct {
	grouping  grouping
	refiner   refiner
	partition partition[State]

	distance []State // by state: the length of its shortest words, or NoState if it is dead
	queue    []State
}

var spareSearches = sync.Pool{New: func() any { return new(backwardSearch) }}

// searchAndRefine returns what classify does.
func searchAndRefine(j *work.Job, d *DFA) (leader []State, dead State) {
	s := spareSearches.Get().(*backwardSearch)
	g, r := &s.grouping, &s.refiner
	g.prepare(j, d)
	ranked, symbols := d.ranked(j)
	r.j, r.blocks, r.in = j, &s.partition, ranked.transposeInto(r.in, j, len(d.tags), nil)

	s.hashShortestWords(j, d)
	dead = State(slices.Index(s.distance, NoState))
	g.group()
	leader = g.leader
	if !g.isStable() {
		r.sources.Resize(symbols, len(d.targets))
		leader = s.splitGroups(j, d, dead)
	}
	if dead != NoState {
		dead = leader[dead]
	}
	g.release()
	r.j, s.partition.elements = nil, nil
	spareSearches.Put(s)
	return leader, dead
}

// hashShortestWords finds the distances, and gives each state a hash of its shortest words
// and their tags.
func (s *backwardSearch) hashShortestWords(j *work.Job, d *DFA) {
	s.distance, s.queue = sized(s.distance, len(d.tags)), sized(s.queue, len(d.tags)+1)
	distance, queue, found := s.distance, s.queue, 0
	hash, in, m := s.grouping.hash, s.refiner.in, hashing.Of(j)
	for q, tag := range d.tags {
		distance[q], queue[found], hash[q] = NoState*State(bit(tag == Reject)), State(q), uint64(tag)
		found += bit(tag != Reject)
	}
	// Invariant: the hashes of the states at the distance of queue[i] are complete.
	for i := 0; i < found; i++ {
		q := queue[i]
		words, further := m.Mix(hashing.Seed, hash[q]), distance[q]+1
		j.Spend(1 + int(in.first[q+1]-in.first[q]))
		for t := in.first[q]; t < in.first[q+1]; t++ {
			if p := in.targets[t]; uint32(distance[p]) >= uint32(further) { // as NoState is
				queue[found] = p
				found += bit(distance[p] == NoState)
				distance[p], hash[p] = further, hash[p]+m.Mix(words, uint64(in.symbols[t]))
			}
		}
	}
}

// splitGroups returns the leaders of the classes, given the groups and a dead state or NoState.
func (s *backwardSearch) splitGroups(j *work.Job, d *DFA, dead State) []State {
	// Only the live rejecting states go by their groups. So no hash can put two tags in one
	// block, and the dead states have that of Reject to themselves.
	tags, _, limit := hashing.Ranks(j, d.tags)
	key := s.queue[:len(tags)]
	for q, distance := range s.distance {
		if key[q] = State(limit) + s.grouping.leader[q]; distance <= 0 {
			key[q] = State(tags[q])
		}
	}
	r := &s.refiner
	r.blocks.elements = s.grouping.leader // whose memory is free now
	resetPartition(j, r.blocks, key)
	r.splitters = r.blocks.largestFirst(r.splitters)

	// What goes into no other block goes into the one that is left, so one can be spared. In a
	// partial DFA it must be that of the dead states, since missing transitions go there too.
	if d.uniform() {
		r.runSparing(s.busiest())
	} else {
		r.runSparing(dead)
	}
	return r.blocks.leaders()
}

// busiest returns the state that the most transitions lead to. In a matcher that is most of them.
func (s *backwardSearch) busiest() (busiest State) {
	most := 0
	for q := range State(len(s.distance)) {
		if count := len(s.refiner.in.successors(q)); count > most {
			busiest, most = q, count
		}
	}
	return busiest
}
