package dfamin

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/dfamin/dfamin/internal/hashing"
	"github.com/dfamin/dfamin/internal/intervals"
	"github.com/dfamin/dfamin/internal/work"
)

// AddRange adds a transition on each symbol from lo to hi, both included. Its cost does not
// depend on how many they are, and neither does that of the automaton, which stores one
// transition for each class of symbols that all its states treat alike.
//
// Ranges that overlap at many different ends make many classes, and can make that quadratic.
// [Builder.DFA] and [Builder.NFA] fail with a [*LimitError] rather than store more than 2²⁵
// transitions plus 256 for each one added, so ranges of bytes always fit.
func (b *Builder) AddRange(from State, lo, hi Symbol, to State) {
	switch {
	case lo < 0 || hi < 0 || !b.mention(from) || !b.mention(to):
		b.fail(fmt.Sprintf("AddRange(%d, %d, %d, %d)", from, lo, hi, to), from, to)
	case lo > hi:
		b.err = cmp.Or(b.err, fmt.Errorf("dfamin: AddRange(%d, %d, %d, %d): the range ends before it begins", from, lo, hi, to))
	case lo == hi:
		b.moves.Add(edge{from, lo, to})
	default:
		b.ranged.Add(edge{from, Symbol(b.ranges.Len()), to})
		b.ranges.Add(Range{lo, hi})
	}
}

// The limit that AddRange states. The first part takes 256 MiB.
const storedAnyway, storedPerAdded = 1 << 25, 256

// rows returns the transitions as n rows, in no order within a row, and their alphabet.
func (b *Builder) rows(n int) (rows, *alphabet, error) {
	j := work.Unstoppable()
	if b.ranged.Len() == 0 {
		return b.moves.bySource(j, n), nil, nil
	}
	labelled, labels := b.byLabel(j, n)
	most := min(storedAnyway+storedPerAdded*int64(b.moves.Len()+b.ranged.Len()), maxCount)
	classes, ok := intervals.Split[Symbol](j, labels, most)
	if !ok || labelled.countImages(n, classes.Of) > most {
		return rows{}, nil, &LimitError{Step: "splitting the ranges at each other's ends", Resource: ResourceMemory}
	}
	return labelled.substitute(n, classes.Of), newAlphabet(classes.Pieces), nil
}

// byLabel returns n rows with one transition for each source and target. Its symbol is the
// number of a label: the set of all the symbols between the two.
func (b *Builder) byLabel(j *work.Job, n int) (_ rows, labels [][]Symbol) {
	single, ranged := b.moves.bySource(j, n), b.ranged.bySource(j, n)
	out := rows{first: make([]int32, n+1)}
	var known hashing.Slices[[]Symbol, Symbol]
	var runs []run
	var label []Symbol
	for q := range State(n) {
		runs = runs[:0]
		symbols, targets := single.row(q)
		for i, t := range targets {
			runs = append(runs, run{Range{symbols[i], symbols[i]}, t})
		}
		indexes, targets := ranged.row(q)
		for i, t := range targets {
			runs = append(runs, run{b.ranges.At(int(indexes[i])), t})
		}
		slices.SortFunc(runs, func(a, b run) int { return cmp.Compare(hashing.Pack(a.to, a.Lo), hashing.Pack(b.to, b.Lo)) })
		for i, r := range runs {
			if label = appendInterval(label, r.Range); i+1 == len(runs) || runs[i+1].to != r.to {
				id, _ := known.Intern(j, label)
				out.symbols, out.targets, label = extend(out.symbols, Symbol(id)), extend(out.targets, r.to), label[:0]
			}
		}
		out.first[q+1] = int32(len(out.targets))
	}
	return out, known.Keys.Slice()
}

// appendInterval adds a range to a set for [intervals.Split], in which none begins later.
func appendInterval(set []Symbol, r Range) []Symbol {
	if last := len(set) - 1; last >= 0 && r.Lo-1 <= set[last] {
		set[last] = max(set[last], r.Hi)
		return set
	}
	return append(set, r.Lo, r.Hi)
}
