package dfamin

import (
	"math/bits"
	"slices"
	"sync"

	"github.com/dfamin/dfamin/internal/arrays"
	"github.com/dfamin/dfamin/internal/hashing"
	"github.com/dfamin/dfamin/internal/work"
)

// Hopcroft's algorithm for a DFA of at most 64 states, as most real ones have. A set of
// states is one machine word, so there are no lists to keep: the states that a symbol takes
// into a splitter are an OR, and a split is an AND.

// A mask is a set of states, with bit q for state q.
type mask uint64

const maskSize = 64

func (m mask) first() State { return State(bits.TrailingZeros64(uint64(m))) }
func (m mask) size() int    { return bits.OnesCount64(uint64(m)) }

// tinyBlocks is a partition of the live states.
type tinyBlocks struct {
	blocks  [maskSize]mask
	added   [maskSize]mask // each block as it was when added
	count   int
	blockOf [maskSize]uint8
	plural  mask // the states that share their block, and so can still be split off

	into  []mask // by target and then by symbol: the sources of the transitions
	union []mask // by symbol: those of a splitter
}

var spareTinyBlocks = sync.Pool{New: func() any { return new(tinyBlocks) }}

// refineTiny returns what classify does.
func refineTiny(j *work.Job, d *DFA) (leader []State, dead State) {
	p := spareTinyBlocks.Get().(*tinyBlocks)
	defer spareTinyBlocks.Put(p)
	ranked, width := d.ranked(j)
	live := p.read(&ranked, d.tags, width)

	// There is a block for each tag, but the dead states are in none. As that is never a
	// splitter, a transition into one counts as missing.
	p.count, p.plural = 0, 0
	for rest := live; rest != 0; rest &^= p.blocks[p.count-1] {
		block, tag := mask(0), d.tags[rest.first()]
		for m := rest; m != 0; m &= m - 1 {
			block |= mask(bit(d.tags[m.first()] == tag)) << m.first()
		}
		p.add(block)
	}

	// Each block is a splitter once, with the states that it had when it was added. A split adds
	// the smaller half, and what does not go into that but into the whole goes into the other.
	for next := 0; next < p.count && p.plural != 0; next++ {
		p.splitBy(p.added[next], width)
	}

	leader, dead = make([]State, len(d.tags)), NoState
	if first := (^live).first(); int(first) < len(leader) {
		dead = first
	}
	for q := range leader {
		if leader[q] = dead; live>>q&1 != 0 {
			leader[q] = p.blocks[p.blockOf[q]].first()
		}
	}
	return leader, dead
}

// read fills in p.into, and returns the live states.
func (p *tinyBlocks) read(r *rows, tags []Tag, width int) (live mask) {
	p.into = arrays.Zeroed(p.into, len(tags)*width)
	var successors [maskSize]mask
	for q, tag := range tags {
		symbols, targets := r.row(State(q))
		self, all := mask(1)<<q, mask(0)
		for i, t := range targets[:len(symbols)] {
			p.into[int(t)*width+int(symbols[i])] |= self
			all |= 1 << (t & (maskSize - 1))
		}
		successors[q], live = all, live|mask(bit(tag != Reject))<<q
	}
	for before := mask(0); live != before; {
		before = live
		for q := len(tags) - 1; q >= 0; q-- {
			live |= mask(bit(successors[q]&live != 0)) << q
		}
	}
	return live
}

// add makes a block of some states.
func (p *tinyBlocks) add(block mask) {
	for m := block; m != 0; m &= m - 1 {
		p.blockOf[m.first()] = uint8(p.count)
	}
	p.set(p.count, block)
	p.added[p.count] = block
	p.count++
}

func (p *tinyBlocks) set(number int, block mask) {
	if p.blocks[number], p.plural = block, p.plural|block; block&(block-1) == 0 {
		p.plural &^= block
	}
}

// splitBy splits every block, for every symbol, into the states that the symbol takes into the
// splitter and the others.
func (p *tinyBlocks) splitBy(splitter mask, width int) {
	sources := p.into[int(splitter.first())*width:][:width]
	if splitter&(splitter-1) != 0 {
		p.union = append(p.union[:0], sources...)
		sources = p.union
		for m := splitter & (splitter - 1); m != 0; m &= m - 1 {
			for on, more := range p.into[int(m.first())*width:][:len(sources)] {
				sources[on] |= more
			}
		}
	}
	previous := mask(0)
	for _, from := range sources {
		if from == previous {
			continue
		}
		for previous, from = from, from&p.plural; from != 0; {
			number := int(p.blockOf[from.first()])
			block := p.blocks[number]
			part := from & block
			if from &^= block; part == block {
				continue
			} else if 2*part.size() > block.size() {
				part ^= block
			}
			p.set(number, block^part)
			p.add(part)
		}
	}
}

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
	s.distance, s.queue = arrays.Sized(s.distance, len(d.tags)), arrays.Sized(s.queue, len(d.tags)+1)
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
