package dfamin

import (
	"context"
	"fmt"
	"slices"

	"golang.org/x/exp/constraints"

	"github.com/dfamin/dfamin/internal/work"
)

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
	j, n := work.New(context.Background(), 0), len(next)/width
	class, first = classesOfGraph(j, tableGraph(j, next, width, keyTags(n, key)), n)
	shrunk = make([]T, len(first)*width)
	work.Each(j, work.NewPass[State](len(first), width), shrunk, func(shrunk []T, c chunk) {
		for i, q := range first[c.Lo:c.Hi] {
			row := shrunk[(int(c.Lo)+i)*width:][:width]
			for column, to := range next[q*width:][:width] {
				if uint64(to) < uint64(n) {
					to = T(class[to])
				}
				row[column] = to
			}
		}
	})
	return shrunk, class, first, nil
}

// tableGraph returns the table as a DFA with the same classes. An entry that is no row's
// number leads to an added state, one for each value, that loops and has a tag of its own.
//
// A filler that makes up most of the table becomes the missing transition instead. If it is
// a trap, a row that cannot be left, then its key rejects, so that the two mean the same.
func tableGraph[T constraints.Integer](j *work.Job, next []T, width int, tags []Tag) *DFA {
	n, d := len(tags), &DFA{tags: tags}
	isRow := func(to T) bool { return uint64(to) < uint64(n) }
	isTrap := func(q T) bool {
		return !slices.ContainsFunc(next[int(q)*width:][:width], func(to T) bool { return to != q })
	}
	var others numbering[T]
	switch filler, share := commonest(len(next), func(i int) T { return next[i] }); {
	case share > 0.5 && !isRow(filler):
		d.rows = withoutFiller(j, next, width, filler)
	case share > 0.5 && isTrap(filler):
		d.rows = withoutFiller(j, next, width, filler)
		trap := tags[filler]
		for q, tag := range tags {
			tags[q] = tag * Tag(bit(tag != trap))
		}
	default:
		for i := range sampleSize(len(next)) {
			if filler = next[sampled(i, len(next))]; !isRow(filler) {
				others.of(filler)
				break
			}
		}
		d.rows = fullRows(j, next, width, filler)
	}

	// Any other such entry is NoState so far.
	for q, some := State(0), slices.Contains(d.targets, NoState); some && int(q) < n; q++ {
		columns, targets := d.row(q)
		for i, t := range targets {
			if t == NoState {
				targets[i] = State(n + others.of(next[int(q)*width+int(columns[i])]))
			}
		}
	}
	for i := range others.values {
		if d.tags = append(d.tags, Tag(n+1+i)); d.uniform() {
			d.targets = append(d.targets, slices.Repeat([]State{State(n + i)}, width)...)
		} else {
			d.first = append(d.first, d.first[n])
		}
	}
	return d
}

// rowNumber returns an entry of a table of n rows as a state, or else the given one.
func rowNumber[T constraints.Integer](entry T, n int, otherwise State) State {
	if uint64(entry) < uint64(n) {
		otherwise = State(entry)
	}
	return otherwise
}

// fullRows returns the rows of a table. If the filler is no row's number, it leads to the
// state after the last row.
func fullRows[T constraints.Integer](j *work.Job, next []T, width int, filler T) rows {
	n := len(next) / width
	r := rows{symbols: identity[Symbol](width), targets: make([]State, len(next), len(next)+width)}
	work.Each(j, work.NewPass[State](len(next), 1), r.targets, func(targets []State, c chunk) {
		for i, to := range next[c.Lo:c.Hi] {
			targets[int(c.Lo)+i] = rowNumber(to, n, State(bit(to == filler)*(n+1)-1))
		}
	})
	return r
}

// withoutFiller returns the rows of a table without the entries that equal the filler.
func withoutFiller[T constraints.Integer](j *work.Job, next []T, width int, filler T) rows {
	n := len(next) / width
	r, all := rows{first: make([]int32, n+1)}, work.NewPass[State](n, width)
	work.Each(j, all, r.first, func(first []int32, c chunk) {
		for q := int(c.Lo); q < int(c.Hi); q++ {
			length := 0
			for _, to := range next[q*width:][:width] {
				length += bit(to != filler)
			}
			first[q+1] = int32(length)
		}
	})
	m := accumulate(r.first)
	r.symbols, r.targets = make([]Symbol, m), make([]State, m)
	work.Each(j, all, &r, func(r *rows, c chunk) {
		for q := c.Lo; q < c.Hi; q++ {
			row := next[int(q)*width:][:width]
			columns, targets := r.row(q)
			for i, column := 0, 0; i < len(columns); column++ {
				columns[i] = Symbol(column)
				i += bit(row[column] != filler)
			}
			for i, column := range columns {
				targets[i] = rowNumber(row[column], n, NoState)
			}
		}
	})
	return r
}

// Partition is [ShrinkTable] for any deterministic graph, whose nodes are numbered
// 0 to n-1. It calls edges once, which must call add for each edge, in any order.
// Two nodes get the same class when their keys are equal, they have edges with the
// same labels, and those lead to nodes of the same class.
//
// Unlike in [Classes], a missing edge differs from an edge into a trap, since a
// scanner stops at a different place. Classes are numbered in the order of their
// first members, and first[c] is that member.
//
// It fails, naming the edge, if a node is out of range or has two targets for one
// label. Adding an edge twice is harmless.
func Partition[S, K comparable](n int, key func(q int) K, edges func(add func(from int, on S, to int))) (class, first []int, err error) {
	if n < 0 || n > maxCount {
		return nil, nil, fmt.Errorf("dfamin: Partition: n is %d, and must be from 0 to %d", n, maxCount)
	}
	var labels numbering[S]
	var list edgeList
	edges(func(from int, on S, to int) {
		if uint(from) < uint(n) && uint(to) < uint(n) {
			list.Add(edge{State(from), Symbol(labels.of(on)), State(to)})
		} else if err == nil {
			err = fmt.Errorf("dfamin: Partition: the edge from %d to %d on %v is out of range for %d nodes", from, to, on, n)
		}
	})
	if m := list.Len(); err == nil && m > maxCount {
		err = tooMany("transitions", int64(m))
	}
	if err != nil {
		return nil, nil, err
	}
	j := work.New(context.Background(), 0)
	d := &DFA{rows: list.bySource(j, n), tags: keyTags(n, key)}
	if c := d.makeDeterministic(); c != nil {
		return nil, nil, fmt.Errorf("dfamin: Partition: not deterministic: node %d goes to both %d and %d on %v",
			c.State, c.First, c.Second, labels.values[c.Symbol])
	}
	class, first = classesOfGraph(j, d, n)
	return class, first, nil
}

// classesOfGraph numbers the classes of the first n states of d.
func classesOfGraph(j *work.Job, d *DFA, n int) (class, first []int) {
	if n == 0 {
		return []int{}, []int{}
	}
	d.compact()
	classes, count := classesOf(j, d, n)
	class, first = make([]int, n), make([]int, 0, count)
	for q, c := range classes {
		if class[q] = int(c); int(c) == len(first) {
			first = append(first, q)
		}
	}
	return class, first
}

// keyTags returns a tag from 1 to n for each of n keys, equal where the keys are. None
// rejects, so no state is dead, and a missing transition differs from any other.
func keyTags[K comparable](n int, key func(q int) K) []Tag {
	var keys numbering[K]
	tags := make([]Tag, n, n+1)
	for q := range tags {
		tags[q] = Tag(1 + keys.of(key(q)))
	}
	return tags
}

// A numbering numbers values in the order in which they first come.
type numbering[V comparable] struct {
	values []V
	number map[V]int // of all but the first few
}

// of returns the number of v. Most programs have only a few different values, and
// comparing with those is quicker than hashing.
func (n *numbering[V]) of(v V) int {
	const few = 4
	if i := slices.Index(n.values[:min(few, len(n.values))], v); i >= 0 {
		return i
	}
	i, known := n.number[v]
	if !known {
		i, n.values = len(n.values), append(n.values, v)
		if i == few {
			n.number = map[V]int{}
		}
		if i >= few {
			n.number[v] = i
		}
	}
	return i
}
