package dfamin

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"golang.org/x/exp/constraints"

	"github.com/dfamin/dfamin/internal/intervals"
	"github.com/dfamin/dfamin/internal/work"
)

// FromTable returns the DFA of a transition table: rows[q][s] is the state that
// symbol s leads to from state q, or the value missing if there is none, and
// tags[q] is the tag of q. The value missing may be a row's number, such as 0
// in a table whose row 0 is the error state; that row stays, unreachable.
//
// The error names the place if the rows differ in length, if an entry or the
// start is not a state, or if there is not one tag for each row. FromTable
// copies what it is given, in time linear in the size of the table.
func FromTable[T constraints.Integer](rows [][]T, missing T, start State, tags []Tag) (*DFA, error) {
	n := len(rows)
	switch {
	case n == 0:
		return nil, errors.New("dfamin: the table has no rows, and a DFA needs a state")
	case n > maxCount:
		return nil, tooMany("states", int64(n))
	case len(rows[0]) > maxCount:
		return nil, tooMany("columns", int64(len(rows[0])))
	case len(tags) != n:
		return nil, fmt.Errorf("dfamin: the table has %d rows but %d tags", n, len(tags))
	case start < 0 || int(start) >= n:
		return nil, fmt.Errorf("dfamin: start state %d is not among the table's states 0 to %d", start, n-1)
	}
	m := int64(0)
	for q, row := range rows {
		if len(row) != len(rows[0]) {
			return nil, fmt.Errorf("dfamin: row %d of the table has %d entries, but row 0 has %d", q, len(row), len(rows[0]))
		}
		for on, to := range row {
			if to == missing {
				continue
			}
			if to < 0 || uint64(to) >= uint64(n) {
				return nil, fmt.Errorf("dfamin: row %d, column %d of the table is %d: neither a state (0 to %d) nor missing (%d)",
					q, on, to, n-1, missing)
			}
			m++
		}
		if m > maxCount {
			return nil, fmt.Errorf("%w (counted up to row %d)", tooMany("transitions", m), q)
		}
	}
	d := newDFA(makeRows(n, int(m)), nil, start, slices.Clone(tags))
	at := int32(0)
	for q, row := range rows {
		for on, to := range row {
			if to != missing {
				d.symbols[at], d.targets[at] = Symbol(on), State(to)
				at++
			}
		}
		d.first[q+1] = at
	}
	d.compact()
	return d, nil
}

// Table returns d as a transition table, with a row for each state: rows[q][i] is
// the state that symbol columns[i] leads to from q, or [NoState]. It is the inverse
// of [FromTable], in which column i is symbol i. For a compact table, take one symbol
// of each of the [DFA.SymbolClasses] as the columns. It costs one [DFA.Next] for each entry.
func (d *DFA) Table(columns []Symbol) [][]State {
	rows, width := make([][]State, d.NumStates()), len(columns)
	entries := make([]State, len(rows)*width)
	for q := range rows {
		rows[q], entries = entries[:width:width], entries[width:]
		for i, on := range columns {
			rows[q][i] = d.Next(State(q), on)
		}
	}
	return rows
}

// Complete returns a DFA for the same language in which every state has a
// transition on every symbol of the given alphabet and of d's own; nil stands
// for d's own alone. Missing transitions go to a sink, a rejecting state that
// cannot be left. If d has no sink, one is added as the last state. Other states
// keep their numbers, and completing a minimal DFA gives the minimal complete
// DFA, whose states textbooks count.
//
// Time and memory are states × classes of symbols. Complete panics if a symbol is
// negative or that product does not fit in an int32.
func (d *DFA) Complete(alphabet []Symbol) *DFA { return d.explicit().complete(singles(alphabet)) }

// singles returns a range for each symbol.
func singles(symbols []Symbol) []Range {
	ranges := make([]Range, len(symbols))
	for i, on := range symbols {
		if ranges[i] = (Range{on, on}); on < 0 {
			panic(fmt.Sprintf("dfamin: Complete: symbol %d is negative", on))
		}
	}
	return ranges
}

// complete is Complete for ranges in any order. The symbols that are new to d are all
// alike, so they make one more column.
func (d *DFA) complete(ranges []Range) *DFA {
	j := work.Unstoppable()
	ranges = append(ranges, d.usedRanges()...)
	slices.SortFunc(ranges, func(a, b Range) int { return cmp.Compare(a.Lo, b.Lo) })
	var wanted []Symbol
	for _, r := range ranges {
		wanted = appendInterval(wanted, r)
	}
	narrow := d.narrowed(j)
	classes, _ := intervals.Split[Symbol](j, append(narrow.alphabet.sets(), wanted), unlimited)
	c := newDFA(rows{}, newAlphabet(classes.Pieces), d.start, nil)
	n, k := len(d.tags), c.alphabet.width
	if int64(n)*int64(k) == int64(len(narrow.targets)) {
		return d
	}
	sink := d.firstSink()
	n = max(n, int(sink)+1)
	if m := int64(n) * int64(k); m > maxCount {
		panic(tooMany("transitions", m).Error())
	}
	c.rows, c.tags = rows{symbols: identity[Symbol](k), targets: slices.Repeat([]State{sink}, n*k)}, make([]Tag, n)
	copy(c.tags, d.tags)
	for q := range State(len(d.tags)) {
		full := c.successors(q)
		columns, targets := narrow.row(q)
		for i, to := range targets {
			full[classes.Of[columns[i]][0]] = to // each class of d is wanted whole, and so is not split
		}
	}
	return c
}

// firstSink returns the first rejecting state that cannot be left, or the number
// that a new state would get.
func (d *DFA) firstSink() State {
	for q := range State(len(d.tags)) {
		if d.isSink(q) {
			return q
		}
	}
	return State(len(d.tags))
}

func (d *DFA) isSink(q State) bool {
	return d.tags[q] == Reject && !slices.ContainsFunc(d.successors(q), func(t State) bool { return t != q })
}
