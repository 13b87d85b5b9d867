package main

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/dfamin/dfamin"
	"github.com/dfamin/dfamin/format"
	"github.com/dfamin/dfamin/internal/intervals"
	"github.com/dfamin/dfamin/internal/spelling"
)

// A format.Automaton lists a transition for each symbol, and a pattern, a .dfamin file or
// the DFA of an NFA can have billions. So such an input is ranged: its Automaton has the states
// and the names, and only its DFA has the transitions. Whatever is made from it is ranged too.

// restated returns in as a ranged input with the tags, the start and the names of a, and the
// transitions of d.
func (in *input) restated(a *format.Automaton, d *dfamin.DFA) (_ *input, err error) {
	if a.Starts[0] != d.Start() || !slices.Equal(a.Tags, tagsOf(d)) {
		d, err = rebuilt(d, a.Starts[0], a.Tags, func(*dfamin.Builder) {})
		if err != nil {
			return nil, fmt.Errorf("%s: %w", in.operand, err)
		}
	}
	return &input{Automaton: a, operand: in.operand, built: d, ranged: true, unlisted: in.unlisted}, nil
}

func tagsOf(d *dfamin.DFA) []dfamin.Tag {
	tags := make([]dfamin.Tag, d.NumStates())
	for q := range tags {
		tags[q] = d.Tag(dfamin.State(q))
	}
	return tags
}

// rebuilt returns d with another start and other tags, and with whatever more adds.
func rebuilt(d *dfamin.DFA, start dfamin.State, tags []dfamin.Tag, more func(*dfamin.Builder)) (*dfamin.DFA, error) {
	var b dfamin.Builder
	b.SetStart(start)
	most := spelling.MaxTransitions(d.NumStates())
	ranges := int64(0)
	for q, tag := range tags {
		b.SetTag(dfamin.State(q), tag)
		for r, to := range d.Ranges(dfamin.State(q)) {
			ranges++
			if ranges > most {
				return nil, fmt.Errorf("limit exceeded: changing its states takes a copy of more than %d ranges of symbols", most)
			}
			b.AddRange(dfamin.State(q), r.Lo, r.Hi, to)
		}
	}
	more(&b)
	d, err := b.DFA()
	return d, reword(err)
}

// numTransitions is d.NumTransitions, and goes on past what an int of 32 bits holds.
func numTransitions(d *dfamin.DFA) (n int64) {
	if n := d.NumTransitions(); n < math.MaxInt {
		return int64(n)
	}
	for q := range dfamin.State(d.NumStates()) {
		for r := range d.Ranges(q) {
			n += width(r)
		}
	}
	return n
}

func width(r dfamin.Range) int64 { return int64(r.Hi-r.Lo) + 1 }

// A symbolSet is a set of package intervals.
type symbolSet = []dfamin.Symbol

// usedSymbols returns the symbols on the transitions of d.
func usedSymbols(d *dfamin.DFA) (used symbolSet) {
	ranges := distinctRanges(d)
	slices.SortFunc(ranges, compareRanges)
	for _, r := range ranges {
		used = intervals.Append(used, r.Lo, r.Hi)
	}
	return used
}

// distinctRanges returns each range of d once, in no order.
func distinctRanges(d *dfamin.DFA) []dfamin.Range {
	seen := map[dfamin.Range]bool{}
	var row, last []dfamin.Range
	for q := range dfamin.State(d.NumStates()) {
		row, last = last, row
		row = row[:0]
		for r := range d.Ranges(q) {
			row = append(row, r)
		}
		if !slices.Equal(row, last) { // a repeated class may have hundreds
			for _, r := range row {
				seen[r] = true
			}
		}
	}
	return slices.Collect(maps.Keys(seen))
}

func compareRanges(a, b dfamin.Range) int {
	return cmp.Or(cmp.Compare(a.Lo, b.Lo), cmp.Compare(a.Hi, b.Hi))
}

// sampleOf returns all the symbols if they are few enough to name, and otherwise the highest.
func sampleOf(set symbolSet) []dfamin.Symbol {
	if intervals.Size(set) > maxNamed {
		return []dfamin.Symbol{set[len(set)-1]}
	}
	return slices.Collect(intervals.Members(set))
}
