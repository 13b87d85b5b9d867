package dfamin

import (
	"context"

	"github.com/dfamin/dfamin/internal/arrays"
	"github.com/dfamin/dfamin/internal/work"
)

// Hopcroft's algorithm divides the states into blocks, and keeps a list of splitters.
//
//  1. Make a block for each tag, and put them all on the list.
//  2. Take a splitter from the list. For each symbol, split every block into the states that
//     the symbol takes into the splitter, and the others.
//  3. If a split block was on the list, replace it by both parts. If not, add only the smaller
//     part. Go back to 2 until the list is empty.
//
// The blocks are then the classes of equivalent states. Each time that a state is in a splitter
// again, that splitter is at most half as large. So each transition is looked at O(log n) times.

// Hopcroft is the algorithm of Hopcroft, "An n log n algorithm for minimizing
// states in a finite automaton" (1971). It splits blocks of states by whether a
// symbol leads into a splitter block, and of the two parts of a split uses only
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

func hopcroftClasses(j *work.Job, d *DFA) []State {
	blocks := newPartition[State](j, d.tags) // step 1
	refine(j, incomingToSplit(j, d, &blocks), &blocks, blocks.splitterStack())
	return blocks.leaders()
}

// refine is steps 2 and 3. It is given the transitions into each state. Their columns, the numbers of
// their symbols, must be small enough to index an array.
//
// Invariant: if the listed splitters cannot split some refinement of the blocks, then no block can
// split it either. So when the list is empty, no block can be split.
func refine(j *work.Job, in *incoming, blocks *partition[State], splitters []int32) {
	sources := newSourceLists(in)
	for len(splitters) > 0 && int(blocks.count()) < len(blocks.elements) {
		splitter := arrays.Pop(&splitters)
		firstNew := blocks.count()

		// Step 2.
		for _, q := range blocks.members(splitter) {
			columns, from := in.into(q)
			j.Spend(1 + len(from))
			for i, p := range from {
				if !blocks.isAlone(p) {
					sources.add(columns[i], p)
				}
			}
		}
		for _, on := range sources.columns {
			for i := sources.newest[on]; i != 0; i = sources.links[i].older {
				j.Spend(1)
				blocks.mark(sources.links[i].source)
			}
			blocks.split(j)
		}
		sources.reset()

		// Step 3. Each new block is the smaller part of an old one, whose number the larger part
		// keeps. If the old block was on the list, both parts now are. If it had been used, the
		// smaller is enough: what goes into the whole and not into that part goes into the other.
		for block := firstNew; block < blocks.count(); block++ {
			splitters = append(splitters, block)
		}
	}
}

// The code departs from the paper in two ways.
//
//   - A splitter is a whole block, used for all symbols at once, where the paper has a pair of a
//     block and a symbol. So a symbol that does not enter the block costs nothing.
//   - Step 1 lists every block. The paper leaves one out, because in a complete DFA a state that
//     goes into no other block goes into that one. In a partial DFA it may go nowhere.

// incomingToSplit returns the transitions of d that can split one of the blocks, over small
// columns. Those from a state that is alone in its block cannot.
func incomingToSplit(j *work.Job, d *DFA, blocks *partition[State]) *incoming {
	ranked, _ := d.ranked(j)
	return ranked.transposeWithout(j, len(d.tags), blocks.isAlone)
}

// sourceLists has a linked list for each column, of the states that it takes into the splitter.
type sourceLists struct {
	columns []Symbol     // those whose lists are not empty
	newest  []int32      // by column: its latest link
	links   []sourceLink // link 0 is the end of every list
}

type sourceLink struct {
	source State
	older  int32
}

func newSourceLists(in *incoming) sourceLists {
	width := arrays.MaxUnsigned(in.columns) + 1
	links := make([]sourceLink, 1, 1+len(in.sources)/2)
	return sourceLists{make([]Symbol, 0, width), make([]int32, width), links}
}

func (l *sourceLists) add(on Symbol, source State) {
	if l.newest[on] == 0 {
		l.columns = append(l.columns, on)
	}
	l.links = append(l.links, sourceLink{source, l.newest[on]})
	l.newest[on] = int32(len(l.links) - 1)
}

func (l *sourceLists) reset() {
	for _, on := range l.columns {
		l.newest[on] = 0
	}
	l.columns = l.columns[:0]
	l.links = l.links[:1]
}
