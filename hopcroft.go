package dfamin

import (
	"context"
	"runtime"

	"github.com/dfamin/dfamin/internal/buckets"
	"github.com/dfamin/dfamin/internal/work"
)

// Hopcroft is the algorithm of Hopcroft, "An n log n algorithm for minimizing
// states in a finite automaton" (1971). It splits blocks of states by whether a
// symbol leads into a splitter block, and of the two halves of a split uses only
// the smaller as a new splitter.
//
// This version works on partial DFAs as they are, with no sink and no table of
// states × symbols. It takes O(n + m log n) time and O(n + m) memory for n
// states and m transitions, on one goroutine.
type Hopcroft struct{}

// Name returns "hopcroft".
func (Hopcroft) Name() string { return "hopcroft" }

// Minimize returns the canonical minimal DFA of d. It fails only if ctx is done.
func (Hopcroft) Minimize(ctx context.Context, d *DFA) (*DFA, error) {
	return mergeFirst(work.New(ctx, 1), d, hopcroftClasses)
}

// hopcroftClasses starts with a block for each tag, all of them splitters.
// Textbooks leave one out, because in a complete DFA a state that goes into no
// other block goes into that one. In a partial DFA it may go nowhere.
func hopcroftClasses(j *work.Job, d *DFA) []State {
	blocks := newPartition[State](j, d.tags)
	return refine(j, d, &blocks, blocks.largestFirst(make([]int32, 0, len(d.tags))))
}

// refine splits blocks until they are stable, and returns their leaders. The
// caller promises the invariant below, and that a block has just one tag.
//
// A splitter is a whole block, used for all symbols at once, where the paper has
// a pair of a block and a symbol. The newest goes first: it is small, and in the
// cache.
func refine(j *work.Job, d *DFA, blocks *partition[State], splitters []int32) []State {
	ranked, limit := d.ranked(j)
	refineBy(j, ranked.transpose(j, len(d.tags), blocks.isAlone), limit, blocks, splitters)
	return blocks.leaders()
}

// refineBy is refine, given the transitions into each state, on symbols below limit. They
// need not be deterministic.
func refineBy(j *work.Job, in rows, limit int, blocks *partition[State], splitters []int32) {
	n := len(blocks.places)

	// Make room for the transitions into a good half of the splitters' states.
	waiting := 0
	for _, b := range splitters {
		waiting += len(blocks.members(b))
	}
	r := refiner{j: j, blocks: blocks, in: in, splitters: splitters}
	r.sources.Resize(limit, 1+int(0.6*float64(len(in.targets))*float64(waiting)/float64(n+1)))
	r.runSparing(NoState)
}

// runSparing uses the splitters, and those that they give rise to, until none is left.
//
// The block of the spared state is never used, unless that is NoState. The caller promises
// that it need not be, and each time that it is split the other half is used in its place.
// No state leaves it twice, so that adds only linear time.
func (r *refiner) runSparing(spared State) {
	blocks, splitters, n := r.blocks, r.splitters, len(r.blocks.places)
	sparedBlock := func() int32 {
		if spared == NoState {
			return -1
		}
		return blocks.places[spared].set
	}

	// Invariant: once no block can be split by any of the splitters, no block
	// can be split at all.
	var batch [lookahead]int32
	var heads [lookahead]State
	for len(splitters) > 0 && int(blocks.count()) < n {
		// Take the newest, and with it any tiny ones under it, to load together.
		taken := 0
		for taken < len(batch) && len(splitters) > 0 {
			b := splitters[len(splitters)-1]
			if taken > 0 && len(blocks.members(b)) > 2 {
				break
			}
			batch[taken], heads[taken], splitters = b, blocks.members(b)[0], splitters[:len(splitters)-1]
			taken++
		}
		r.preload(heads[:taken])
		fresh, wasSpared := blocks.count(), sparedBlock()
		for _, splitter := range batch[:taken] {
			if splitter != sparedBlock() {
				r.splitBy(splitter)
			}
		}
		if wasSpared != sparedBlock() {
			splitters = append(splitters, wasSpared)
		}
		// A new block is the smaller half of an old one. If that one is
		// waiting, both halves must; if not, the smaller is enough.
		for ; fresh < blocks.count(); fresh++ {
			splitters = append(splitters, fresh)
		}
	}
	r.splitters = splitters
}

// A refiner is what a split needs.
type refiner struct {
	j         *work.Job
	blocks    *partition[State]
	in        rows // the transitions into each state, with ranks for symbols
	sources   buckets.Buckets[Symbol, State]
	splitters []int32 // the blocks that are waiting, the next one last
}

// splitBy splits every block, for every symbol, into the states that the symbol takes
// into the splitter and the others.
func (r *refiner) splitBy(splitter int32) {
	blocks := r.blocks
	members := blocks.members(splitter)
	for k, q := range members {
		if k%lookahead == 0 {
			r.preload(members[k:min(k+lookahead, len(members))])
		}
		symbols, from := r.in.row(q)
		r.j.Spend(1 + len(from))
		for i, p := range from {
			if !blocks.isAlone(p) {
				r.sources.Add(symbols[i], p)
			}
		}
	}
	for _, on := range r.sources.Used {
		for p := range r.sources.Items(on) {
			r.j.Spend(1)
			blocks.mark(p)
		}
		blocks.split(r.j)
	}
	r.sources.Reset()
}

// preload reads what the first few transitions into the states will need. It changes
// nothing, but its cache misses overlap, where those of the real work come one by one.
func (r *refiner) preload(states []State) {
	last := int32(len(r.in.targets)) - 1
	if len(states) < 4 || len(r.in.targets) <= r.j.CacheSize {
		return // too few to overlap, or all in the cache anyway
	}
	var at [lookahead]int32
	for i, q := range states {
		at[i] = r.in.first[q]
	}
	sum := int32(0)
	for k := range min(4, 1+int32(len(r.in.targets)/len(r.in.first))) {
		for _, t := range at[:len(states)] {
			t = min(t+k, last)
			sum += int32(r.in.symbols[t]) + r.blocks.places[r.in.targets[t]].index
		}
	}
	runtime.KeepAlive(sum)
}
