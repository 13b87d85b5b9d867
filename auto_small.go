package dfamin

import (
	"math"
	"math/bits"
	"slices"
	"sync"

	"github.com/dfamin/dfamin/internal/arrays"
	"github.com/dfamin/dfamin/internal/hashing"
	"github.com/dfamin/dfamin/internal/work"
)

// Auto's two ways for a small DFA, as most real ones are. Both end in Hopcroft's algorithm, and
// keep their memory from call to call, since allocating would be much of the time.

// The first way gives the algorithm a head start, for a DFA that fits in the cache.
//
// The algorithm needs the transitions into each state. One search over those, back from the
// accepting states, finds the dead states and each other state's shortest accepted words.
// Equivalent states have the same such words, so a hash of them is a guess that is never too
// fine. On a deep DFA it is mostly right, and if not, refinement starts from it.

// A backwardSearch is the memory of searchAndRefine.
type backwardSearch struct {
	in       incoming
	distance []int32 // by state: the length of its shortest words, or unreached if it is dead
	queue    []State

	groups    grouping
	blocks    partition[State]
	splitters []int32
}

const unreached = math.MaxInt32

var spareSearches = sync.Pool{New: func() any { return new(backwardSearch) }}

// searchAndRefine returns what classify does.
func searchAndRefine(j *work.Job, d *DFA) (leader []State, dead State) {
	s := spareSearches.Get().(*backwardSearch)
	ranked, width := d.ranked(j)
	s.in.fill(j, &ranked, len(d.tags), nil)
	s.groups.prepare(j, d)
	s.hashShortestWords(j, d)
	dead = NoState
	if q := slices.Index(s.distance, unreached); q >= 0 {
		dead = State(q)
	}

	s.groups.group()
	leader = s.groups.leader
	if !s.groups.isStable() {
		s.makeBlocks(j, d)
		s.chooseSplitters(d, dead)
		refine(j, &s.in, width, &s.blocks, s.splitters)
		copy(leader, s.blocks.leaders())
	}
	if dead != NoState {
		dead = leader[dead]
	}
	s.groups.release()
	spareSearches.Put(s)
	return leader, dead
}

// hashShortestWords finds the distances, and gives each state a hash of its shortest words
// and their tags.
func (s *backwardSearch) hashShortestWords(j *work.Job, d *DFA) {
	s.distance = arrays.Sized(s.distance, len(d.tags))
	s.queue = arrays.Sized(s.queue, len(d.tags))
	distance, hash := s.distance, s.groups.hash
	queue := s.queue[:0]
	for q, tag := range d.tags {
		hash[q] = uint64(tag)
		distance[q] = unreached
		if tag != Reject {
			distance[q] = 0
			queue = append(queue, State(q))
		}
	}

	// Invariant: the hashes of the states at the distance of queue[i] are complete.
	m := hashing.Of(j)
	for i := 0; i < len(queue); i++ {
		q := queue[i]
		words := m.Mix(hashing.Seed, hash[q])
		further := distance[q] + 1
		columns, sources := s.in.into(q)
		j.Spend(1 + len(sources))
		for k, p := range sources {
			if distance[p] == unreached {
				distance[p] = further
				queue = append(queue, p)
			}
			if distance[p] == further {
				hash[p] += m.Mix(words, uint64(columns[k])) // a sum, since they come in any order
			}
		}
	}
}

// makeBlocks turns the groups into the first blocks. Only the live rejecting states go by their
// groups, and the others by their tags. So no hash can put two tags in one block, and the dead
// states have that of Reject to themselves.
func (s *backwardSearch) makeBlocks(j *work.Job, d *DFA) {
	tagRanks, _, firstGroupKey := hashing.Ranks(j, d.tags)
	keys := s.distance // which is not needed again
	for q, distance := range s.distance {
		if distance == 0 || distance == unreached {
			keys[q] = int32(tagRanks[q])
		} else {
			keys[q] = int32(firstGroupKey) + int32(s.groups.leader[q])
		}
	}
	resetPartition(j, &s.blocks, keys)
}

// chooseSplitters lists the first splitters, given a dead state or NoState.
//
// What goes into no other block goes into the one that is left, so one need not be a splitter. In
// a partial DFA that must be the block of the dead states, since missing transitions go there too.
// In a complete one it is best the block that the most transitions enter.
func (s *backwardSearch) chooseSplitters(d *DFA, dead State) {
	s.splitters = s.blocks.splitterStack(arrays.Sized(s.splitters, len(d.tags)))
	spared := dead
	if d.uniform() {
		spared = s.mostEntered()
	}
	if spared != NoState {
		i := slices.Index(s.splitters, s.blocks.setOf(spared))
		s.splitters = slices.Delete(s.splitters, i, i+1)
	}
}

// mostEntered returns the state that the most transitions lead to. In a matcher that is most of them.
func (s *backwardSearch) mostEntered() (best State) {
	most := 0
	for q := range State(len(s.distance)) {
		count := len(s.in.predecessors(q))
		if count > most {
			best = q
			most = count
		}
	}
	return best
}

// The second way is for a DFA of at most 64 states. A set of states is one machine word, so there
// are no lists to keep: the states that a symbol takes into a splitter are an OR, and a split is
// an AND.

// A mask is a set of states, with bit q for state q.
type mask uint64

const maskSize = 64

func maskOf(q State) mask { return 1 << (uint(q) % maskSize) }

func (m mask) has(q State) bool { return m&maskOf(q) != 0 }
func (m mask) size() int        { return bits.OnesCount64(uint64(m)) }
func (m mask) first() State     { return State(bits.TrailingZeros64(uint64(m))) }
func (m mask) rest() mask       { return m & (m - 1) } // all but the first

// maskBlocks is a partition of the live states.
type maskBlocks struct {
	blocks  [maskSize]mask
	added   [maskSize]mask // each block as it was when added
	count   int
	blockOf [maskSize]uint8
	shared  mask // the states that share their block, and so can still be split off

	width   int
	sources []mask // of the transitions, by target and then by symbol
	union   []mask // by symbol: the sources of those into a splitter
}

var spareMaskBlocks = sync.Pool{New: func() any { return new(maskBlocks) }}

// refineMasks returns what classify does.
func refineMasks(j *work.Job, d *DFA) (leader []State, dead State) {
	p := spareMaskBlocks.Get().(*maskBlocks)
	defer spareMaskBlocks.Put(p)
	live := p.read(j, d)

	// There is a block for each tag, but the dead states are in none. As that is never a
	// splitter, a transition into one counts as missing.
	p.count = 0
	p.shared = 0
	for left := live; left != 0; {
		block := withTag(d, left, d.tags[left.first()])
		p.add(block)
		left &^= block
	}

	// Each block is a splitter once, with the states that it had when it was added. A split adds
	// the smaller half, and what does not go into that but into the whole goes into the other.
	for next := 0; next < p.count && p.shared != 0; next++ {
		previous := mask(0)
		for _, sources := range p.sourcesInto(p.added[next]) {
			if sources != previous { // neighbouring symbols often agree, and the same states split nothing twice
				p.split(sources)
			}
			previous = sources
		}
	}

	leader = make([]State, len(d.tags))
	dead = NoState
	for q := range State(len(leader)) {
		if live.has(q) {
			leader[q] = p.blocks[p.blockOf[q]].first()
			continue
		}
		if dead == NoState {
			dead = q
		}
		leader[q] = dead
	}
	return leader, dead
}

// withTag returns those of the states that have a tag.
func withTag(d *DFA, states mask, tag Tag) (found mask) {
	for m := states; m != 0; m = m.rest() {
		if d.tags[m.first()] == tag {
			found |= m &^ m.rest()
		}
	}
	return found
}

// read fills in p.sources, and returns the live states.
func (p *maskBlocks) read(j *work.Job, d *DFA) (live mask) {
	ranked, width := d.ranked(j)
	n := State(len(d.tags))
	p.width = width
	p.sources = arrays.Zeroed(p.sources, int(n)*width)
	var successors [maskSize]mask
	for q := range n {
		columns, targets := ranked.row(q)
		all := mask(0)
		for i, t := range targets[:len(columns)] {
			p.sources[int(t)*width+int(columns[i])] |= maskOf(q)
			all |= maskOf(t)
		}
		successors[q] = all
		if d.tags[q] != Reject {
			live |= maskOf(q)
		}
	}
	for before := mask(0); live != before; {
		before = live
		for q := n - 1; q >= 0; q-- {
			if successors[q]&live != 0 {
				live |= maskOf(q)
			}
		}
	}
	return live
}

// add makes a new block of some states.
func (p *maskBlocks) add(block mask) {
	for m := block; m != 0; m = m.rest() {
		p.blockOf[m.first()] = uint8(p.count)
	}
	p.set(p.count, block)
	p.added[p.count] = block
	p.count++
}

func (p *maskBlocks) set(number int, block mask) {
	p.blocks[number] = block
	p.shared |= block
	if block.rest() == 0 {
		p.shared &^= block
	}
}

// sourcesInto returns, for each symbol, the states that it takes into a splitter.
func (p *maskBlocks) sourcesInto(splitter mask) []mask {
	into := func(q State) []mask { return p.sources[int(q)*p.width:][:p.width] }
	if splitter.rest() == 0 {
		return into(splitter.first())
	}
	p.union = append(p.union[:0], into(splitter.first())...)
	union := p.union
	for m := splitter.rest(); m != 0; m = m.rest() {
		for on, more := range into(m.first())[:len(union)] {
			union[on] |= more
		}
	}
	return union
}

// split divides every block into the given states and the others.
func (p *maskBlocks) split(states mask) {
	for left := states & p.shared; left != 0; {
		number := int(p.blockOf[left.first()])
		block := p.blocks[number]
		small, large := block&left, block&^left
		left &^= block
		if large == 0 {
			continue
		}
		if small.size() > large.size() {
			small, large = large, small
		}
		p.set(number, large)
		p.add(small)
	}
}
