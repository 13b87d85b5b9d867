package dfamin

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"golang.org/x/exp/constraints"

	"github.com/dfamin/dfamin/internal/arrays"
	"github.com/dfamin/dfamin/internal/hashing"
	"github.com/dfamin/dfamin/internal/sample"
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
	d := newDFA(tableRows(rows, missing, int(m)), nil, start, slices.Clone(tags))
	d.compact()
	return d, nil
}

// tableRows returns the m transitions of a table. Those of a complete one are uniform.
func tableRows[T constraints.Integer](table [][]T, missing T, m int) rows {
	r := rows{columns: arrays.Identity[Symbol](len(table[0])), targets: make([]State, m)}
	if int64(m) < int64(len(table))*int64(len(table[0])) {
		r.first, r.columns = make([]int32, len(table)+1), make([]Symbol, m)
	}
	at := int32(0)
	for q, row := range table {
		for on, to := range row {
			if to == missing {
				continue
			}
			if !r.uniform() {
				r.columns[at] = Symbol(on)
			}
			r.targets[at] = State(to)
			at++
		}
		if !r.uniform() {
			r.first[q+1] = at
		}
	}
	return r
}

// Table returns d as a transition table, with a row for each state: rows[q][i] is
// the state that symbol columns[i] leads to from q, or [NoState]. It is the inverse
// of [FromTable], in which column i is symbol i. For a compact table, take one symbol
// of each of the [DFA.SymbolClasses] as the columns. It costs one [DFA.Next] for each entry.
func (d *DFA) Table(columns []Symbol) [][]State {
	rows, width := make([][]State, d.NumStates()), len(columns)
	entries := make([]State, len(rows)*width)
	for q := range rows {
		rows[q] = entries[:width:width]
		entries = entries[width:]
		for i, on := range columns {
			rows[q][i] = d.Next(State(q), on)
		}
	}
	return rows
}

// ShrinkTable merges the equivalent rows of a program's own flat table, in which
// next[q*width+column] is the row that follows row q. Rows merge when their keys
// are equal and, in each column, their entries are equal or lead to rows that merge.
// The key is whatever else belongs to a row: a token, an action, a struct of them.
//
// The table keeps its own meaning. No row is dropped, no key means "reject", and
// there is no start. An entry that is no row's number (-1, an error code, a reduce
// action) is kept as it is, and equals only itself.
//
// Row q becomes row class[q] of the shrunk table. Classes are numbered in the order
// of their first members, so row 0 stays row 0, and first[c] is that member: the
// place to copy side tables from. Any other row number that the program knows, such
// as that of a start or an error row, must go through class too.
//
// It leaves next as it was, calls key once for each row, in order, and costs about
// what [Minimize] does. It fails if next is not a whole number of rows.
func ShrinkTable[T constraints.Integer, K comparable](next []T, width int, key func(q int) K) (shrunk []T, class, first []int, err error) {
	switch {
	case width <= 0:
		return nil, nil, nil, fmt.Errorf("dfamin: ShrinkTable: the width is %d, and must be at least 1", width)
	case len(next)%width != 0:
		return nil, nil, nil, fmt.Errorf("dfamin: ShrinkTable: the table is ragged: its %d entries leave row %d with %d of %d columns",
			len(next), len(next)/width, len(next)%width, width)
	case len(next) > maxCount/2:
		return nil, nil, nil, fmt.Errorf("dfamin: ShrinkTable: %d entries are too many: a table has at most %d", len(next), maxCount/2)
	case len(next) == 0: // of any width
		return []T{}, []int{}, []int{}, nil
	}
	j := work.New(context.Background(), 0)
	t := flatTable[T]{next, width}
	shrunk, class, first = t.shrink(j, keyTags(t.numRows(), key), t.chooseFiller())
	return shrunk, class, first, nil
}

// A flatTable is what ShrinkTable is given.
type flatTable[T constraints.Integer] struct {
	next  []T
	width int
}

func (t flatTable[T]) numRows() int  { return len(t.next) / t.width }
func (t flatTable[T]) row(q int) []T { return t.next[q*t.width:][:t.width] }

// isRow reports whether an entry is the number of one of n rows.
func isRow[T constraints.Integer](entry T, n int) bool { return uint64(entry) < uint64(n) }

// canOmit reports whether an entry can be taken for a missing transition: if it is no row's
// number, or that of a trap, a row that cannot be left.
func (t flatTable[T]) canOmit(entry T) bool {
	if !isRow(entry, t.numRows()) {
		return true
	}
	return !slices.ContainsFunc(t.row(int(entry)), func(to T) bool { return to != entry })
}

// A filler is an entry that a table has many of, such as -1, and what to do with it.
type filler[T constraints.Integer] struct {
	entry T
	omit  bool // make it the missing transition; only if the table canOmit it
}

// chooseFiller omits an entry that makes up most of the table, if it can. Otherwise the filler
// is some common entry that is no row's number, if there is one.
func (t flatTable[T]) chooseFiller() filler[T] {
	entry, share := sample.Commonest(len(t.next), func(i int) T { return t.next[i] })
	if share > 0.5 && t.canOmit(entry) {
		return filler[T]{entry: entry, omit: true}
	}
	n := t.numRows()
	for i := 0; i < sample.Size(len(t.next)) && isRow(entry, n); i++ {
		entry = t.next[sample.At(i, len(t.next))]
	}
	return filler[T]{entry: entry}
}

// shrink is ShrinkTable, given a tag for each row's key.
func (t flatTable[T]) shrink(j *work.Job, tags []Tag, f filler[T]) (shrunk []T, class, first []int) {
	n := t.numRows()
	class, first = classesOfGraph(j, t.graph(j, tags, f), n)
	out := flatTable[T]{make([]T, len(first)*t.width), t.width}
	work.Each(j, work.NewPass[State](j, len(first), t.width), first, func(first []int, c chunk) {
		for i := int(c.Lo); i < int(c.Hi); i++ {
			row := out.row(i)
			for column, to := range t.row(first[i]) {
				if isRow(to, n) {
					to = T(class[to])
				}
				row[column] = to
			}
		}
	})
	return out.next, class, first
}

// graph returns the table as a DFA with the same classes. An entry that is no row's number
// leads to an added state, one for each value, that has a tag of its own.
func (t flatTable[T]) graph(j *work.Job, tags []Tag, f filler[T]) *DFA {
	n := len(tags)
	var r rows
	var added hashing.Numbering[T]
	if f.omit {
		r = t.withoutFiller(j, f.entry)
	} else {
		r = t.fullRows(j, f.entry)
		if !isRow(f.entry, n) {
			added.Of(f.entry)
		}
	}

	// An omitted trap must mean what a missing transition does, so its key rejects.
	if f.omit && isRow(f.entry, n) {
		trap := tags[f.entry]
		for q, tag := range tags {
			if tag == trap {
				tags[q] = Reject
			}
		}
	}

	// The entries that are neither rows nor the filler are NoState so far.
	if slices.Contains(r.targets, NoState) {
		for q := range n {
			columns, targets := r.row(State(q))
			for i, to := range targets {
				if to == NoState {
					targets[i] = State(n + added.Of(t.row(q)[columns[i]]))
				}
			}
		}
	}
	for i := range added.Values {
		tags = append(tags, Tag(n+1+i))
		if r.uniform() {
			r.targets = append(r.targets, slices.Repeat([]State{State(n + i)}, t.width)...)
		} else {
			r.first = append(r.first, r.first[n])
		}
	}
	return newDFA(r, nil, 0, tags)
}

// fullRows returns the rows of the table. A filler that is no row's number leads to the first
// added state, and any other such entry to NoState.
func (t flatTable[T]) fullRows(j *work.Job, filler T) rows {
	n := t.numRows()
	targets := make([]State, len(t.next), len(t.next)+t.width)
	work.Each(j, work.NewPass[State](j, len(t.next), 1), targets, func(targets []State, c chunk) {
		for i, entry := range t.next[c.Lo:c.Hi] {
			to := NoState
			if entry == filler {
				to = State(n)
			}
			if isRow(entry, n) {
				to = State(entry)
			}
			targets[int(c.Lo)+i] = to
		}
	})
	return rows{columns: arrays.Identity[Symbol](t.width), targets: targets}
}

// withoutFiller returns the rows of the table without the entries that equal the filler. Any
// other entry that is no row's number leads to NoState.
func (t flatTable[T]) withoutFiller(j *work.Job, filler T) rows {
	n := t.numRows()
	all := work.NewPass[State](j, n, t.width)
	r := rows{first: make([]int32, n+1)}
	work.Each(j, all, r.first, func(first []int32, c chunk) {
		for q := c.Lo; q < c.Hi; q++ {
			length := 0
			for _, entry := range t.row(int(q)) {
				if entry != filler {
					length++
				}
			}
			first[q+1] = int32(length)
		}
	})
	m := arrays.Accumulate(r.first)
	r.columns = make([]Symbol, m)
	r.targets = make([]State, m)
	work.Each(j, all, &r, func(r *rows, c chunk) {
		for q := c.Lo; q < c.Hi; q++ {
			row := t.row(int(q))
			columns, targets := r.row(q)
			found := 0
			for column := 0; found < len(columns); column++ {
				columns[found] = Symbol(column)
				if row[column] != filler {
					found++
				}
			}
			for i, column := range columns {
				targets[i] = NoState
				if isRow(row[column], n) {
					targets[i] = State(row[column])
				}
			}
		}
	})
	return r
}
