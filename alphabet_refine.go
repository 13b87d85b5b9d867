package dfamin

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/dfamin/dfamin/internal/intervals"
	"github.com/dfamin/dfamin/internal/work"
)

// Expand returns d with each symbol i replaced by all the symbols in classes[i]. It turns a
// DFA over the numbers of some classes, such as a generator's table or one whose symbol 0
// stands for all letters, into a DFA over what they stand for. States keep their numbers.
//
// It takes linear time, plus a sort of the ranges, however many symbols they have. It fails
// if a symbol of d has no class, or if two ranges overlap.
func (d *DFA) Expand(classes [][]Range) (*DFA, error) {
	d = d.explicit()
	if highest := d.highestSymbol(); int(highest) >= len(classes) {
		return nil, fmt.Errorf("dfamin: Expand: the DFA has symbol %d, and there are %d classes", highest, len(classes))
	}
	pieces := make([]piece, 0, 2*len(classes))
	for i, class := range classes {
		for _, r := range class {
			if r.Lo < 0 || r.Lo > r.Hi {
				return nil, fmt.Errorf("dfamin: Expand: class %d has the range from %d to %d, which is negative or backward", i, r.Lo, r.Hi)
			}
			pieces = append(pieces, piece{Lo: r.Lo, Hi: r.Hi, Class: Symbol(i)})
		}
	}
	slices.SortFunc(pieces, func(a, b piece) int { return cmp.Compare(a.Lo, b.Lo) })
	for i := 1; i < len(pieces); i++ {
		if p, next := pieces[i-1], pieces[i]; next.Lo <= p.Hi {
			return nil, fmt.Errorf("dfamin: Expand: symbol %s is in class %d, and again in class %d", describe(next.Lo), p.Class, next.Class)
		}
	}

	// The columns may have to be put in the order of their new lowest symbols.
	width := len(classes)
	if d.alphabet != nil {
		width = d.alphabet.width
	}
	number := slices.Repeat([]Symbol{noColumn}, width) // by old column
	kept, count := pieces[:0], Symbol(0)
	for _, p := range pieces {
		if old := d.alphabet.column(p.Class); old != noColumn {
			if number[old] == noColumn {
				number[old] = count
				count++
			}
			p.Class = number[old]
			kept = append(kept, p)
		}
	}
	e := newDFA(d.rows, newAlphabet(kept), d.start, d.tags)
	if int(count) < width || !slices.IsSorted(number) {
		images := make([][]Symbol, width)
		for old, column := range number {
			images[old] = number[old : old+bit(column != noColumn)]
		}
		e.rows = d.substitute(len(d.tags), images)
		e.makeDeterministic()
		e.compact()
	}
	return e, nil
}

// highestSymbol returns the highest symbol of any transition, or -1.
func (d *DFA) highestSymbol() Symbol {
	if len(d.symbols) == 0 {
		return -1
	} else if d.alphabet == nil {
		return slices.Max(d.symbols)
	}
	used := d.usedRanges()
	return used[len(used)-1].Hi
}

// substitute returns r's n rows with each symbol replaced by its images, in no order.
func (r *rows) substitute(n int, images [][]Symbol) rows {
	out := makeRows(n, int(r.countImages(n, images)))
	out.symbols, out.targets = out.symbols[:0], out.targets[:0]
	for q := range State(n) {
		out.symbols, out.targets = r.appendImages(out.symbols, out.targets, q, images)
		out.first[q+1] = int32(len(out.targets))
	}
	return out
}

func (r *rows) countImages(n int, images [][]Symbol) int64 {
	return r.weigh(n, func(on Symbol) int64 { return int64(len(images[on])) })
}

// appendImages appends one row of substitute.
func (r *rows) appendImages(symbols []Symbol, targets []State, q State, images [][]Symbol) ([]Symbol, []State) {
	on, to := r.row(q)
	for i, t := range to {
		for _, image := range images[on[i]] {
			symbols, targets = append(symbols, image), append(targets, t)
		}
	}
	return symbols, targets
}

// A view shows the rows of a DFA over columns that may be finer than its own. It makes
// them one at a time, since all of them together could be quadratic.
type view struct {
	*DFA

	// Both are nil if the view has the DFA's own columns.
	images [][]Symbol // by column of the DFA: those of the view that make it up
	own    []Symbol   // by column of the view: that of the DFA, or noColumn

	symbols []Symbol // of the latest row
	targets []State
	scratch []int64
}

// meet returns views of a and b over one alphabet, the common refinement of theirs.
func meet(j *work.Job, a, b *DFA) (_, _ *view, common *alphabet) {
	a, b = a.explicit(), b.explicit()
	if a.alphabet.equal(b.alphabet) {
		return &view{DFA: a}, &view{DFA: b}, a.alphabet
	}
	a, b = a.narrowed(j), b.narrowed(j)
	c, _ := intervals.Split[Symbol](j, append(a.alphabet.sets(), b.alphabet.sets()...), unlimited)
	common = newAlphabet(c.Pieces)
	return newView(a, c.Of[:a.alphabet.width], common.width), newView(b, c.Of[a.alphabet.width:], common.width), common
}

func newView(d *DFA, images [][]Symbol, width int) *view {
	own := slices.Repeat([]Symbol{noColumn}, width)
	for column, parts := range images {
		for _, part := range parts {
			own[part] = Symbol(column)
		}
	}
	return &view{DFA: d, images: images, own: own}
}

// rowLengths returns the length of each row, without making it.
func (v *view) rowLengths() []int32 {
	lengths := make([]int32, len(v.tags))
	for q := range lengths {
		columns, _ := v.DFA.row(State(q))
		if v.images == nil {
			lengths[q] = int32(len(columns))
			continue
		}
		for _, column := range columns {
			lengths[q] += int32(len(v.images[column]))
		}
	}
	return lengths
}

// target returns where a column leads from a state, or from NoState, without making its row.
func (v *view) target(q State, column Symbol) State {
	if q == NoState {
		return NoState
	}
	if v.own != nil {
		column = v.own[column]
	}
	return v.DFA.target(q, column)
}

// unlimited is the limit of a Split that is linear, since no symbol is in more than two sets.
const unlimited = math.MaxInt64 >> 8

// row returns the row of a state, or of NoState. It lasts until the next call.
func (v *view) row(q State) ([]Symbol, []State) {
	if q == NoState {
		return nil, nil
	} else if v.images == nil {
		return v.DFA.row(q)
	}
	if v.symbols, v.targets = v.appendImages(v.symbols[:0], v.targets[:0], q, v.images); !slices.IsSorted(v.symbols) {
		v.scratch = sortRow(v.symbols, v.targets, v.scratch)
	}
	return v.symbols, v.targets
}

// mergeRows calls visit, in ascending order, for each column that leaves state
// p of a or state q of b, with both targets. A missing target is NoState, and
// so may p and q be. It stops, and returns false, when visit returns false.
func mergeRows(a *view, p State, b *view, q State, visit func(column Symbol, p, q State) bool) bool {
	pOn, pTo := a.row(p)
	qOn, qTo := b.row(q)
	for len(pOn) > 0 || len(qOn) > 0 {
		inP := len(qOn) == 0 || len(pOn) > 0 && pOn[0] <= qOn[0]
		inQ := len(pOn) == 0 || len(qOn) > 0 && qOn[0] <= pOn[0]
		on, p, q := Symbol(0), NoState, NoState
		if inP {
			on, p, pOn, pTo = pOn[0], pTo[0], pOn[1:], pTo[1:]
		}
		if inQ {
			on, q, qOn, qTo = qOn[0], qTo[0], qOn[1:], qTo[1:]
		}
		if !visit(on, p, q) {
			return false
		}
	}
	return true
}
