package dfamin

import (
	"context"
	"runtime"
	"slices"
	"sync"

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
//
// It is a classifier, and so may take it that no transition of a partial DFA leads to a dead state.
func hopcroftClasses(j *work.Job, d *DFA) []State {
	blocks := newPartition[State](j, d.tags)
	splitters := blocks.splitterStack(make([]int32, 0, len(d.tags)))
	in, width := incomingToSplit(j, d, &blocks)
	refine(j, &in, width, &blocks, splitters)
	return blocks.leaders()
}

// incomingToSplit returns the transitions of d that can split one of the blocks, and the width of
// their columns. Those from a state that is alone in its block cannot.
func incomingToSplit(j *work.Job, d *DFA, blocks *partition[State]) (in incoming, width int) {
	ranked, width := d.ranked(j)
	in.fill(j, &ranked, len(d.tags), blocks.isAlone)
	return in, width
}

// refine is the algorithm. It splits blocks until they are stable: until each symbol takes the
// members of a block into one block. It is given the transitions into each state, whose symbols
// are the columns from 0 to width-1. The caller chooses the first blocks, and the first splitters
// among them, so that the invariant below holds.
//
// A splitter is a whole block, used for all symbols at once, where the paper has
// a pair of a block and a symbol. The newest goes first: it is small, and in the
// cache.
func refine(j *work.Job, in *incoming, width int, blocks *partition[State], splitters []int32) {
	r := refiner{j: j, in: in, blocks: blocks, splitters: splitters}
	r.sources = spareBuckets.Get().(*sourceBuckets)
	r.sources.Resize(width, r.expectedSources())

	// Invariant: whatever a block could split, the waiting splitters would split too, at once or
	// after the splits that they lead to. So when none is left, the blocks are stable.
	for len(r.splitters) > 0 && int(blocks.count()) < len(blocks.places) {
		fresh := blocks.count()
		for _, splitter := range r.popSplitters() {
			r.splitBy(splitter)
		}
		// Each new block is the smaller part of an old one, whose number the larger part keeps.
		// If the old block was waiting, both parts now are. If it had been used, the smaller is
		// enough: what goes into the whole and not into that part goes into the other.
		for ; fresh < blocks.count(); fresh++ {
			r.splitters = append(r.splitters, fresh)
		}
	}
	if len(in.sources) <= j.CacheSize {
		spareBuckets.Put(r.sources)
	}
}

// A refiner is the state of refine.
type refiner struct {
	j         *work.Job
	in        *incoming
	blocks    *partition[State]
	splitters []int32        // the blocks that are waiting, the next one last
	sources   *sourceBuckets // of the transitions into the splitter at hand
}

// sourceBuckets holds states by symbol.
type sourceBuckets = buckets.Buckets[Symbol, State]

// spareBuckets keeps the memory of small DFAs, much of whose time would go into allocating.
var spareBuckets = sync.Pool{New: func() any { return new(sourceBuckets) }}

// splitBy splits every block, for every symbol, into the states that the symbol takes
// into the splitter and the others.
func (r *refiner) splitBy(splitter int32) {
	blocks, sources := r.blocks, r.sources
	members := blocks.members(splitter)
	for k, q := range members {
		if k%lookahead == 0 {
			r.preload(members[k:min(k+lookahead, len(members))])
		}
		columns, from := r.in.into(q)
		r.j.Spend(1 + len(from))
		for i, p := range from {
			if !blocks.isAlone(p) {
				sources.Add(columns[i], p)
			}
		}
	}
	for _, on := range sources.Used {
		for p := range sources.Items(on) {
			r.j.Spend(1)
			blocks.mark(p)
		}
		blocks.split(r.j)
	}
	sources.Reset()
}

// popSplitters removes the newest splitter, and with it any tiny ones under it, so that they can
// be loaded together. It returns them, the newest first, and they last until the next is pushed.
// One that is split before its turn does no harm: it is then used as its larger part, and the
// smaller is pushed like any other.
func (r *refiner) popSplitters() []int32 {
	const tiny = 2 // states
	var heads [lookahead]State
	taken := 0
	for _, b := range slices.Backward(r.splitters) {
		members := r.blocks.members(b)
		if taken == len(heads) || taken > 0 && len(members) > tiny {
			break
		}
		heads[taken] = members[0]
		taken++
	}
	r.preload(heads[:taken])
	left := len(r.splitters) - taken
	popped := r.splitters[left:]
	slices.Reverse(popped)
	r.splitters = r.splitters[:left]
	return popped
}

// The rest of this file changes only how long the algorithm waits for memory.

// expectedSources returns about how many transitions lead into the largest splitter: a good half
// of those into all that are waiting.
func (r *refiner) expectedSources() int {
	const share = 0.6
	waiting := 0
	for _, b := range r.splitters {
		waiting += len(r.blocks.members(b))
	}
	perState := float64(len(r.in.sources)) / float64(len(r.in.first))
	return 1 + int(share*perState*float64(waiting))
}

// preload reads what the first few transitions into the states will need. It changes
// nothing, but its cache misses overlap, where those of the real work come one by one.
func (r *refiner) preload(states []State) {
	const few = 4
	in := r.in
	if len(states) < few || len(in.sources) <= r.j.CacheSize {
		return // too few to overlap, or all in the cache anyway
	}
	var first [lookahead]int32
	for i, q := range states {
		first[i] = in.first[q]
	}
	last := int32(len(in.sources)) - 1
	perState := 1 + int32(len(in.sources)/len(in.first))
	sum := int32(0)
	for k := range min(few, perState) {
		for _, t := range first[:len(states)] {
			t = min(t+k, last)
			sum += int32(in.columns[t]) + r.blocks.setOf(in.sources[t])
		}
	}
	runtime.KeepAlive(sum)
}
