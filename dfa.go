package dfamin

import (
	"fmt"
	"iter"
	"math"
	"slices"
	"strings"
	"text/tabwriter"

	"github.com/dfamin/dfamin/internal/arrays"
	"github.com/dfamin/dfamin/internal/intervals"
	"github.com/dfamin/dfamin/internal/work"
)

// A State is the number of a state. The states of an automaton are numbered
// from 0 without gaps.
type State int32

// NoState is the target of a missing transition. It behaves as a dead state:
// it rejects, and every symbol leads from it back to it.
const NoState State = -1

// A Symbol labels a transition. It is any value from 0 up: a byte, a rune, the
// number of a character class or of a token. Large values cost nothing.
type Symbol int32

// A Tag says whether a state accepts, and what it reports. [Reject] rejects. Any
// other value accepts, and stands for a token, a rule or the output of a Moore
// machine. States with different tags are never merged.
type Tag int32

// The two tags of an automaton that only accepts or rejects.
const (
	Reject Tag = 0
	Accept Tag = 1
)

// lowerTag returns the lower of the tags that accept, or Reject if neither does.
func lowerTag(x, y Tag) Tag {
	if x == Reject || y != Reject && y < x {
		return y
	}
	return x
}

// A DFA is a deterministic finite automaton with a [Tag] on each state.
// Transitions may be missing; a missing transition means the same as one into
// a dead state, a state from which no accepting state can be reached.
//
// A DFA is immutable, always valid and safe for concurrent use. The zero value
// has one rejecting state and no transitions: it is the empty language.
//
// A DFA takes eight bytes for each state and each transition, or four if it is
// complete. A DFA that comes from ranges or from a pattern stores a single transition
// for a whole class of symbols, and so may the result of a minimizer. This changes
// only the cost: where this package says "linear", it means linear in what is stored.
//
// To compare DFAs use [DFA.Equal], or go-cmp, which calls it. Do not use reflect.DeepEqual,
// which tells equal DFAs apart if they are stored in different ways.
//
// Methods that take a state panic if it is neither a state of the DFA nor
// [NoState].
type DFA struct {
	rows               // over columns, strictly ascending in each row
	alphabet *alphabet // the symbols of each column
	start    State
	tags     []Tag // empty only in the zero value

	// A list of length 0, behind whose end lies the one thing that matching changes. There neither
	// a copy of the DFA nor reflect.DeepEqual reads it. It is nil only in the zero value.
	hidden []lazyTable
}

// newDFA makes every DFA but the zero value.
func newDFA(r rows, a *alphabet, start State, tags []Tag) *DFA {
	both := new(struct { // in one allocation
		dfa  DFA
		lazy [1]lazyTable
	})
	both.dfa = DFA{rows: r, alphabet: a, start: start, tags: tags, hidden: both.lazy[:0]}
	return &both.dfa
}

// emptyLanguage returns the canonical DFA that accepts nothing.
func emptyLanguage() *DFA { return newDFA(rows{}, nil, 0, []Tag{Reject}) }

// explicit returns d in a form whose tags can be indexed directly.
func (d *DFA) explicit() *DFA {
	if len(d.tags) == 0 {
		return emptyLanguage()
	}
	return d
}

// check panics unless q is a state of d or NoState.
func (d *DFA) check(q State) {
	if q < NoState || int(q) >= d.NumStates() {
		panic(fmt.Sprintf("dfamin: state %d out of range: the DFA has states 0 to %d", q, d.NumStates()-1))
	}
}

// NumStates returns the number of states, which is at least 1.
func (d *DFA) NumStates() int { return max(1, len(d.tags)) }

// Start returns the start state.
func (d *DFA) Start() State { return d.start }

// Tag returns the tag of state q, in constant time. The tag of [NoState] is
// [Reject].
func (d *DFA) Tag(q State) Tag {
	if uint(q) < uint(len(d.tags)) {
		return d.tags[q]
	}
	d.check(q)
	return Reject
}

// Equal reports whether d and e are identical, the numbers of their states
// included, in linear time. Package go-cmp uses it. For looser comparisons see
// [Isomorphic] and [Equivalent]. A nil DFA equals only another nil DFA.
func (d *DFA) Equal(e *DFA) bool {
	if d == nil || e == nil {
		return d == e
	}
	d, e = d.explicit(), e.explicit()
	if d.start != e.start || !slices.Equal(d.tags, e.tags) {
		return false
	}
	if !d.alphabet.equal(e.alphabet) {
		d, e = d.narrowed(work.Unstoppable()), e.narrowed(work.Unstoppable())
	}
	if !d.alphabet.equal(e.alphabet) || !slices.Equal(d.targets, e.targets) {
		return false
	}
	for q := range State(len(d.tags)) {
		ours, _ := d.row(q)
		theirs, _ := e.row(q)
		if !slices.Equal(ours, theirs) {
			return false
		}
	}
	return true
}

// String returns a transition table for people to read, with a line for each
// state: ">" if it is the start, its number, "accept" or its tag if it accepts,
// and its transitions. Three or more symbols in a row with one target are shown as a
// range, and visible ASCII characters are quoted. The layout may change; to store
// a DFA, use [DFA.MarshalBinary].
func (d *DFA) String() string {
	var table strings.Builder
	w := tabwriter.NewWriter(&table, 0, 0, 1, ' ', tabwriter.DiscardEmptyColumns)
	for q := range State(d.NumStates()) {
		marker := " "
		if q == d.start {
			marker = ">"
		}
		fmt.Fprintf(w, "%s%d\v%s\v", marker, q, describeTag(d.Tag(q)))
		for r, to := range d.Ranges(q) {
			if r.Hi-r.Lo >= 2 {
				fmt.Fprintf(w, " %s-%s→%d", describe(r.Lo), describe(r.Hi), to)
				continue
			}
			for on := range intervals.Each(r.Lo, r.Hi) {
				fmt.Fprintf(w, " %s→%d", describe(on), to)
			}
		}
		fmt.Fprintln(w)
	}
	w.Flush()
	return trimLines(table.String())
}

func describeTag(t Tag) string {
	switch t {
	case Reject:
		return ""
	case Accept:
		return "accept"
	}
	return fmt.Sprint("tag=", t)
}

// describe returns a symbol as it is shown in tables and errors.
func describe(on Symbol) string {
	if ' ' < on && on <= '~' {
		return fmt.Sprintf("%q", rune(on))
	}
	return fmt.Sprint(on)
}

// trimLines removes the padding that tabwriter leaves at the ends of lines.
func trimLines(text string) string {
	var lines []string
	for line := range strings.Lines(text) {
		lines = append(lines, strings.TrimRight(line, " \n"))
	}
	return strings.Join(lines, "\n")
}

// A pair is two states.
type pair struct{ p, q State }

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

// Transitions yields the symbol and the target of each transition out of q, by ascending
// symbol. [NoState] has none. It yields every symbol of a range; [DFA.Ranges] yields the range once.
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
		for on := range intervals.Each(r.Lo, r.Hi) {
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

// appendRuns appends what Ranges yields to an empty slice.
func (d *DFA) appendRuns(runs []run, q State) []run {
	if q == NoState {
		return runs
	}
	columns, targets := d.row(q)
	if d.alphabet == nil {
		for i, on := range columns {
			runs = appendRun(runs, on, on, targets[i])
		}
		return runs
	}

	// If the row has a fair share of the alphabet's pieces, going through all is quicker than a sort.
	const mostPieces, piecesPerColumn = 2 * usualRuns, 8
	pieces := d.alphabet.pieces
	if len(pieces) <= mostPieces && len(pieces)/piecesPerColumn <= len(columns) {
		var place [mostPieces]uint8 // by column: 1 + its place in the row, or 0
		for i, column := range columns {
			place[column] = uint8(1 + i)
		}
		for _, p := range pieces {
			if place[p.Class] != 0 {
				runs = appendRun(runs, p.Lo, p.Hi, targets[place[p.Class]-1])
			}
		}
		return runs
	}

	moves := make([]uint64, 0, usualRuns) // the index of a piece, and its target
	for i, column := range columns {
		for _, at := range d.alphabet.piecesOf(column) {
			moves = append(moves, arrays.Pack(at, targets[i]))
		}
	}
	slices.Sort(moves)
	for _, move := range moves {
		at, to := arrays.Unpack[int32, State](move)
		runs = appendRun(runs, pieces[at].Lo, pieces[at].Hi, to)
	}
	return runs
}

// appendRun appends a run that comes after the others, or joins it to the last.
func appendRun(runs []run, lo, hi Symbol, to State) []run {
	last := len(runs) - 1
	if last >= 0 && runs[last].to == to && runs[last].Hi == lo-1 {
		runs[last].Hi = hi
		return runs
	}
	return append(runs, run{Range{lo, hi}, to})
}

// Alphabet returns the symbols that label some transition, ascending, in a new slice. It
// takes linear time, plus time and memory for each symbol of each range.
func (d *DFA) Alphabet() (alphabet []Symbol) {
	for _, r := range d.usedRanges() {
		alphabet = slices.AppendSeq(alphabet, intervals.Each(r.Lo, r.Hi))
	}
	return alphabet
}

// usedRanges returns the symbols that label some transition, ascending.
func (d *DFA) usedRanges() (used []Range) {
	columns := distinct(d.columns)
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
	ranks, values, bound := arrays.Ranks(work.Unstoppable(), symbols)
	if values != nil {
		return values
	}
	seen := slices.Repeat([]Symbol{noColumn}, bound)
	for _, on := range ranks {
		seen[on] = on
	}
	return slices.DeleteFunc(seen, func(on Symbol) bool { return on == noColumn })
}

// singles returns a range for each symbol.
func singles(symbols []Symbol) []Range {
	ranges := make([]Range, len(symbols))
	for i, on := range symbols {
		ranges[i] = Range{on, on}
	}
	return ranges
}

// isSink reports whether q rejects, and cannot be left.
func (d *DFA) isSink(q State) bool {
	return d.tags[q] == Reject && !slices.ContainsFunc(d.successors(q), func(t State) bool { return t != q })
}
