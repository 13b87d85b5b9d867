package dfamin

import (
	"math/bits"
	"sync"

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
	p.into = zeroed(p.into, len(tags)*width)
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
