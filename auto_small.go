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

// Auto's two ways for a small DFA, as most real ones are. Both keep their memory from call to call,
// since allocating would be much of the time.

// The first way is a guess for a DFA that fits in the cache: Moore's rounds in a good order.
//
// A search back from the accepting states finds the dead states, and each other state's distance to
// acceptance. The states at one distance are a level, and equivalent states share theirs. A round
// takes the levels in turn, the nearest first, and each level sees the new groups of those before
// it. So one round carries a difference along a whole shortest path, where one of Moore's carries
// it a single step. A state that is alone in its group takes no part in later rounds.

// levels is the state of guessByLevels.
type levels struct {
	j *work.Job
	d *DFA

	newest   []int32 // by state: the latest link into it, or 0
	links    []backLink
	distance []int32 // by state; unreached if it is dead

	leader []State // by state
	active []State // those that share their group, by ascending distance
	shared []bool  // by state: whether it does, after the round at hand
	finer  []State // the new leaders of the level at hand
	slots  []groupSlot

	steps     int // of the round at hand
	followers int // how many live states have another for their leader
}

// A backLink is a transition, in a list of those into one state. Such lists take one pass to make,
// where [incoming] takes two.
type backLink struct {
	source State
	older  int32
}

// A groupSlot is an entry of the hash table of one round.
type groupSlot struct {
	hash   uint32 // or 0 if the slot is empty
	leader State
}

const unreached = math.MaxInt32

var spareLevels = sync.Pool{New: func() any { return new(levels) }}

// guessByLevels returns live, which is d without the transitions into dead states, or d itself if that
// is uniform. Its states are grouped by leader, never too finely, and dead leads the group of the dead
// ones or is NoState. If stable is set, the groups are just the classes.
func guessByLevels(j *work.Job, d *DFA, most roundLimits) (live *DFA, leader []State, dead State, stable bool) {
	s := spareLevels.Get().(*levels)
	s.j, s.d = j, d
	s.link()
	s.search()
	dead = s.groupTheDead()
	stable = s.runRounds(most)
	live, leader = s.d, s.leader
	s.j, s.d, s.leader = nil, nil, nil
	spareLevels.Put(s)
	return live, leader, dead, stable
}

// link lists the transitions into each state.
func (s *levels) link() {
	d := s.d
	s.newest = arrays.Zeroed(s.newest, len(d.tags))
	s.links = arrays.Sized(s.links, 1+len(d.targets))
	s.j.Spend(len(s.links))
	newest, links := s.newest, s.links[1:]
	at := 0
	for q := range State(len(d.tags)) {
		for _, end := d.span(q); at < end; at++ {
			t := d.targets[at]
			links[at] = backLink{q, newest[t]}
			newest[t] = int32(1 + at)
		}
	}
}

// search finds the distances, and makes each level a group. All live states are then active.
func (s *levels) search() {
	n := len(s.d.tags)
	s.distance = arrays.Sized(s.distance, n)
	s.active = arrays.Sized(s.active, n)
	s.leader = make([]State, n)
	distance, queue := s.distance, s.active
	found := 0
	for q, tag := range s.d.tags {
		distance[q] = unreached
		if tag != Reject {
			distance[q] = 0
			queue[found] = State(q)
			found++
		}
	}
	s.j.Spend(len(s.links))
	newest, links, leader := s.newest, s.links, s.leader
	first := queue[0] // of the level at hand
	levelCount := min(found, 1)
	for i := 0; i < found; i++ {
		q := queue[i]
		if distance[q] != distance[first] {
			first = q
			levelCount++
		}
		leader[q] = first
		for at := newest[q]; at != 0 && found < n; at = links[at].older {
			p := links[at].source
			if distance[p] == unreached {
				distance[p] = distance[q] + 1
				queue[found] = p
				found++
			}
		}
	}
	s.active = queue[:found]
	s.followers = found - levelCount
}

// groupTheDead makes a group of the dead states, and returns its leader or NoState.
func (s *levels) groupTheDead() (dead State) {
	if len(s.active) == len(s.leader) {
		return NoState
	}
	isDead := func(q State) bool { return s.distance[q] == unreached }
	dead = State(slices.Index(s.distance, unreached))
	for q := dead; int(q) < len(s.leader); q++ {
		if isDead(q) {
			s.leader[q] = dead
		}
	}
	if !s.d.uniform() {
		s.d = withoutEdgesInto(s.j, s.d, isDead)
	}
	return dead
}

// runRounds runs rounds until the groups are stable, or most.all or most.slow is reached. Those
// count rounds over the whole DFA, and a round over few states counts for its share of the steps.
func (s *levels) runRounds(most roundLimits) (stable bool) {
	const fewGroups = 64 // a round is slow if it adds no more than one for so many active states
	n := len(s.leader)
	s.shared = arrays.Sized(s.shared, n)
	s.finer = arrays.Sized(s.finer, n)
	wholeRound := (n+len(s.d.targets))*3/4 + 1 // some states are alone from the start
	steps, slowSteps := 0, 0
	for steps < most.all*wholeRound && slowSteps < most.slow*wholeRound {
		active, followers := len(s.active), s.followers
		s.steps = 0
		s.round()
		if s.isStable() {
			return true
		}
		steps += s.steps
		newGroups := followers - s.followers
		if newGroups <= active/fewGroups {
			slowSteps += s.steps
		}
	}
	return false
}

// round splits the groups of the active states by signature.
func (s *levels) round() {
	s.slots = arrays.Zeroed(s.slots, 2*len(s.active))
	active, distance, leader, shared := s.active, s.distance, s.leader, s.shared
	kept, followers := 0, 0
	for begin, end := 0, 0; begin < len(active); begin = end {
		for end < len(active) && distance[active[end]] == distance[active[begin]] {
			end++
		}
		level := active[begin:end]
		if len(level) == 1 {
			leader[level[0]] = level[0]
			continue
		}
		for i, p := range s.regroup(level) {
			q := level[i]
			leader[q] = p
			active[kept] = q
			if shared[q] {
				kept++
			}
			if p != q {
				followers++
			}
		}
	}
	s.active = active[:kept]
	s.followers = followers
}

// regroup returns the new leader of each state of a level: the first with the hash of its old
// leader and its signature. It also sets s.shared for them.
//
// A collision, even with a state of an earlier level, only merges groups. Equivalent states hash alike
// and stay together, and isStable notices the rest.
func (s *levels) regroup(level []State) []State {
	d, leader, slots, shared := s.d, s.leader, s.slots, s.shared
	m := hashing.Of(s.j)
	finer := s.finer[:len(level)]
	steps := 0
	for i, q := range level {
		lo, hi, shift := d.locate(q)
		steps += 1 + hi - lo
		hash := m.Mix(hashing.Seed, arrays.Pack(d.tags[q], leader[q]))
		for k := lo; k < hi; k++ {
			hash = m.Mix(hash, arrays.Pack(d.columns[k-shift], leader[d.targets[k]]))
		}
		check := uint32(hash) | 1 // since 0 is an empty slot
		at := hashing.Scale(hash, len(slots))
		for slots[at].hash != check {
			if slots[at].hash == 0 {
				slots[at] = groupSlot{check, q}
				break
			}
			at++
			if at == len(slots) {
				at = 0
			}
		}
		p := slots[at].leader
		finer[i] = p
		// A leader comes before its followers. It clears its own flag, and each of them sets both.
		shared[p] = p != q
		shared[q] = p != q
	}
	s.j.Spend(steps)
	s.steps += steps
	return finer
}

// isStable reports whether every state has its leader's signature.
func (s *levels) isStable() bool {
	for _, q := range s.active {
		p := s.leader[q]
		if p != q && !s.d.sameSignature(s.leader, p, q) {
			return false
		}
	}
	return true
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

	// There is a block for each tag, but the dead states are in none. So they are in no
	// splitter, and a transition into one counts as missing.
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
	sources := p.sources
	var successors [maskSize]mask
	for q := range n {
		lo, hi, shift := ranked.locate(q)
		all := mask(0)
		for i := lo; i < hi; i++ {
			t := ranked.targets[i]
			sources[int(t)*width+int(ranked.columns[i-shift])] |= maskOf(q)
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
