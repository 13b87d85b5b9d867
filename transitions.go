package dfamin

import (
	"iter"
	"math"
	"slices"

	"github.com/dfamin/dfamin/internal/hashing"
	"github.com/dfamin/dfamin/internal/work"
)

// NumTransitions returns the number of transitions, one for each symbol and not counting
// missing ones, or the largest int if there are more. It takes up to linear time.
func (d *DFA) NumTransitions() int {
	if d.alphabet == nil {
		return len(d.targets)
	}
	return int(min(d.weigh(len(d.tags), d.alphabet.sizes()), math.MaxInt))
}

// Next returns the state that the symbol leads to from q, or [NoState] if that transition is
// missing or q is NoState. It is at worst a binary search. To follow a text, use [DFA.Run].
func (d *DFA) Next(q State, on Symbol) State {
	if uint(q) >= uint(len(d.tags)) {
		d.check(q)
		return NoState
	}
	return d.target(q, d.alphabet.column(on))
}

// target returns where a symbol leads in row q, whose symbols ascend, or NoState.
func (r *rows) target(q State, on Symbol) State {
	symbols, targets := r.row(q)
	if len(symbols) == 0 {
		return NoState
	}
	if i := uint(on - symbols[0]); i < uint(len(symbols)) && symbols[i] == on { // as in a row without gaps
		return targets[i]
	}
	if i, found := slices.BinarySearch(symbols, on); found {
		return targets[i]
	}
	return NoState
}

// Transitions yields the symbol and the target of each transition out of q, by ascending
// symbol. [NoState] has none. It spells out each range; [DFA.Ranges] does not.
func (d *DFA) Transitions(q State) iter.Seq2[Symbol, State] {
	d.check(q)
	return func(yield func(Symbol, State) bool) {
		if d.alphabet == nil && q != NoState {
			symbols, targets := d.row(q)
			for i, t := range targets {
				if !yield(symbols[i], t) {
					return
				}
			}
			return
		}
		d.spellOut(q, yield)
	}
}

// spellOut is a call of its own so that Transitions can be inlined.
func (d *DFA) spellOut(q State, yield func(Symbol, State) bool) {
	for _, r := range d.appendRuns(make([]run, 0, usualRuns), q) {
		for on := range r.all {
			if !yield(on, r.to) {
				return
			}
		}
	}
}

// Ranges yields the longest runs of consecutive symbols that lead from q to one state,
// ascending. [NoState] has none. Its cost does not depend on the length of the runs.
func (d *DFA) Ranges(q State) iter.Seq2[Range, State] {
	d.check(q)
	return func(yield func(Range, State) bool) {
		for _, r := range d.appendRuns(make([]run, 0, usualRuns), q) {
			if !yield(r.Range, r.to) {
				return
			}
		}
	}
}

// A run is a range of symbols that lead to one state.
type run struct {
	Range
	to State
}

// usualRuns is room on the stack for the runs of most states.
const usualRuns = 64

// appendRuns appends what Ranges yields.
func (d *DFA) appendRuns(runs []run, q State) []run {
	if q == NoState {
		return runs
	}
	before := len(runs)
	add := func(lo, hi Symbol, to State) {
		if last := len(runs) - 1; last >= before && runs[last].to == to && runs[last].Hi == lo-1 {
			runs[last].Hi = hi
		} else {
			runs = append(runs, run{Range{lo, hi}, to})
		}
	}
	columns, targets := d.row(q)
	if d.alphabet == nil {
		for i, on := range columns {
			add(on, on, targets[i])
		}
		return runs
	}
	if pieces := d.alphabet.pieces; len(pieces) <= 2*usualRuns && len(pieces) <= 8*len(columns) { // quicker than a sort
		var after [2 * usualRuns]State // by column: 1 + its target
		for i, column := range columns {
			after[column] = targets[i] + 1
		}
		for _, p := range pieces {
			if after[p.Class] != 0 {
				add(p.Lo, p.Hi, after[p.Class]-1)
			}
		}
		return runs
	}
	moves := make([]uint64, 0, usualRuns) // the index of a piece, and its target
	for i, column := range columns {
		for _, at := range d.alphabet.piecesOf(column) {
			moves = append(moves, hashing.Pack(at, targets[i]))
		}
	}
	slices.Sort(moves)
	for _, move := range moves {
		p := d.alphabet.pieces[move>>32]
		add(p.Lo, p.Hi, State(move))
	}
	return runs
}

// all yields the symbols of r, which may end with the highest that there is.
func (r Range) all(yield func(Symbol) bool) {
	for on := r.Lo; yield(on) && on < r.Hi; on++ {
	}
}

// Alphabet returns the symbols that label some transition, ascending, in a new slice. It
// takes linear time, plus time and memory for each symbol of each range.
func (d *DFA) Alphabet() (alphabet []Symbol) {
	for _, r := range d.usedRanges() {
		alphabet = slices.AppendSeq(alphabet, r.all)
	}
	return alphabet
}

// usedRanges returns the symbols that label some transition, ascending.
func (d *DFA) usedRanges() (used []Range) {
	columns := distinct(d.symbols)
	if d.alphabet == nil {
		return singles(columns)
	}
	used = make([]Range, 0, len(d.alphabet.pieces))
	for _, p := range d.alphabet.pieces {
		if _, ok := slices.BinarySearch(columns, p.Class); ok {
			used = append(used, Range{p.Lo, p.Hi})
		}
	}
	return used
}

// distinct returns the different symbols, ascending.
func distinct(symbols []Symbol) []Symbol {
	ranks, values, limit := hashing.Ranks(work.Unstoppable(), symbols)
	if values != nil {
		return values
	}
	seen := slices.Repeat([]Symbol{noColumn}, limit)
	for _, on := range ranks {
		seen[on] = on
	}
	return slices.DeleteFunc(seen, func(on Symbol) bool { return on == noColumn })
}

// SymbolClasses divides d's alphabet into the classes of symbols that every state
// treats alike: a table needs one column for each. Each class is ascending, and
// they come in the order of their first symbols. Symbols that d never reads are
// in none. Minimize first, since merging states can only join classes.
//
// It lists every symbol, and so costs what [DFA.Alphabet] does.
func (d *DFA) SymbolClasses() [][]Symbol {
	a := d.explicit().narrowed(work.Unstoppable()).alphabet
	classes := make([][]Symbol, a.width)
	for _, p := range a.pieces {
		classes[p.Class] = slices.AppendSeq(classes[p.Class], Range{p.Lo, p.Hi}.all)
	}
	return classes
}
