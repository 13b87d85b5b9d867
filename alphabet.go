package dfamin

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/dfamin/dfamin/internal/arrays"
	"github.com/dfamin/dfamin/internal/intervals"
	"github.com/dfamin/dfamin/internal/work"
)

// An automaton over bytes or runes has many equivalent symbols, which every state treats alike.
// So its rows may be over columns, each of which stands for a class of such symbols, and an
// alphabet says which.
//
// Columns are numbered in the order of their lowest symbols. A search by ascending symbol
// meets each class first at its lowest, so breadth-first order over columns is the canonical
// order. That is why no minimizer knows of alphabets: it takes the columns for symbols, and
// the alphabet passes through to its result. Only the edge of the package translates.

// A Range is the symbols from Lo to Hi, both included.
type Range struct{ Lo, Hi Symbol }

// An alphabet maps symbols to columns. A nil one makes each symbol its own column. Some
// columns may be equivalent, or in no row.
type alphabet struct {
	pieces []piece     // ascending
	ofByte [256]uint16 // 1 + the columns of the lowest symbols, which need no search
	width  int         // the number of columns

	// The indexes of the pieces of column c are byColumn[first[c]:first[c+1]], ascending.
	first, byColumn []int32
}

// A piece is a range of symbols, with their column as its Class.
type piece = intervals.Piece[Symbol]

// noColumn is the column of a symbol that is not in the alphabet.
const noColumn Symbol = -1

// newAlphabet takes over ascending pieces, whose columns first come in the order 0, 1, 2, ….
func newAlphabet(pieces []piece) *alphabet {
	a := &alphabet{pieces: pieces[:0]}
	for _, p := range pieces {
		a.pieces = appendPiece(a.pieces, p)
		a.width = max(a.width, int(p.Class)+1)
	}
	room := make([]int32, a.width+1+len(a.pieces))
	a.first, a.byColumn = room[:a.width+1], room[a.width+1:]
	for _, p := range a.pieces {
		a.first[p.Class]++
	}
	arrays.Accumulate(a.first)
	for i, p := range slices.Backward(a.pieces) {
		a.first[p.Class]--
		a.byColumn[a.first[p.Class]] = int32(i)
		for on := p.Lo; on <= min(p.Hi, math.MaxUint8); on++ {
			a.ofByte[on] = uint16(p.Class + 1)
		}
	}
	return a
}

// appendPiece appends a piece that comes after the others, or joins it to the last.
func appendPiece(pieces []piece, p piece) []piece {
	if last := len(pieces) - 1; last >= 0 && pieces[last].Class == p.Class && pieces[last].Hi == p.Lo-1 {
		pieces[last].Hi = p.Hi
		return pieces
	}
	return append(pieces, p)
}

// column returns the column of a symbol, or noColumn.
func (a *alphabet) column(on Symbol) Symbol {
	if a == nil {
		return on
	}
	if uint32(on) <= math.MaxUint8 {
		return Symbol(a.ofByte[on]) - 1
	}
	return a.search(on)
}

func (a *alphabet) search(on Symbol) Symbol {
	// Invariant: only pieces[at:at+size] can hold the symbol.
	at := 0
	for size := len(a.pieces); size > 1; size -= size / 2 {
		at += arrays.StepIf(a.pieces[at+size/2].Lo <= on, size/2)
	}
	if at < len(a.pieces) && a.pieces[at].Lo <= on && on <= a.pieces[at].Hi {
		return a.pieces[at].Class
	}
	return noColumn
}

// lowest returns the lowest symbol of a column.
func (a *alphabet) lowest(column Symbol) Symbol {
	if a == nil {
		return column
	}
	return a.pieces[a.piecesOf(column)[0]].Lo
}

// piecesOf returns the indexes of the pieces of a column, ascending.
func (a *alphabet) piecesOf(column Symbol) []int32 {
	return a.byColumn[a.first[column]:a.first[column+1]]
}

// sizes returns a function that gives the number of symbols in a column.
func (a *alphabet) sizes() func(column Symbol) int64 {
	if a == nil {
		return func(Symbol) int64 { return 1 }
	}
	size := make([]int64, a.width)
	for _, p := range a.pieces {
		size[p.Class] += int64(p.Hi-p.Lo) + 1
	}
	return func(column Symbol) int64 { return size[column] }
}

// sets returns the symbols of each column, as [intervals.Split] takes them.
func (a *alphabet) sets() [][]Symbol {
	sets := make([][]Symbol, a.width)
	for _, p := range a.pieces {
		sets[p.Class] = append(sets[p.Class], p.Lo, p.Hi)
	}
	return sets
}

// isPlain reports whether each column is a single symbol.
func (a *alphabet) isPlain() bool {
	return a == nil || len(a.pieces) == a.width && !slices.ContainsFunc(a.pieces, func(p piece) bool { return p.Lo < p.Hi })
}

// equal reports whether a and b give each symbol the same column, and are stored alike.
func (a *alphabet) equal(b *alphabet) bool {
	return a == b || a != nil && b != nil && slices.Equal(a.pieces, b.pieces)
}

// then returns the alphabet that maps by a and then by b, whose symbols are a's columns.
func (a *alphabet) then(b *alphabet) *alphabet {
	if a == nil {
		return b
	}
	if b == nil {
		return a
	}
	pieces := make([]piece, 0, len(a.pieces))
	for _, p := range a.pieces {
		p.Class = b.column(p.Class)
		if p.Class != noColumn {
			pieces = append(pieces, p)
		}
	}
	return newAlphabet(pieces)
}

// over returns d, whose symbols are the columns of a, as a DFA over the symbols of a.
func (d *DFA) over(a *alphabet) *DFA {
	if a == nil {
		return d
	}
	return newDFA(d.rows, a.then(d.alphabet), d.start, d.tags)
}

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
	kept := pieces[:0]
	count := Symbol(0)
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
			if column != noColumn {
				images[old] = number[old : old+1]
			}
		}
		e.rows = d.substitute(len(d.tags), images, int(d.countImages(len(d.tags), images)))
		e.sortRows(work.Unstoppable())
		e.compact()
	}
	return e, nil
}

// highestSymbol returns the highest symbol of any transition, or -1.
func (d *DFA) highestSymbol() Symbol {
	if len(d.columns) == 0 {
		return -1
	}
	if d.alphabet == nil {
		return slices.Max(d.columns)
	}
	used := d.usedRanges()
	return used[len(used)-1].Hi
}

// substitute returns r's n rows with each column replaced by its images, in no order. They have
// m transitions, as countImages says.
func (r *rows) substitute(n int, images [][]Symbol, m int) rows {
	out := rows{make([]int32, n+1), make([]Symbol, 0, m), make([]State, 0, m)}
	for q := range State(n) {
		out.columns, out.targets = r.appendImages(out.columns, out.targets, q, images)
		out.first[q+1] = int32(len(out.targets))
	}
	return out
}

func (r *rows) countImages(n int, images [][]Symbol) int64 {
	return r.weigh(n, func(on Symbol) int64 { return int64(len(images[on])) })
}

// appendImages appends one row of substitute.
func (r *rows) appendImages(columns []Symbol, targets []State, q State, images [][]Symbol) ([]Symbol, []State) {
	on, to := r.row(q)
	for i, t := range to {
		for _, image := range images[on[i]] {
			columns = append(columns, image)
			targets = append(targets, t)
		}
	}
	return columns, targets
}

// A view shows the rows of a DFA over columns that may be finer than its own. It makes
// them one at a time, since all of them together could be quadratic.
type view struct {
	*DFA

	// Both are nil if the view has the DFA's own columns.
	images [][]Symbol // by column of the DFA: those of the view that make it up
	own    []Symbol   // by column of the view: that of the DFA, or noColumn

	columns []Symbol // of the latest row
	targets []State
	scratch []uint64
}

// commonViews returns views of a and b over one alphabet, the common refinement of theirs.
func commonViews(j *work.Job, a, b *DFA) (_, _ *view, common *alphabet) {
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

// unlimited is the bound of a Split that is linear, since no symbol is in more than two sets.
const unlimited = math.MaxInt64 >> 8

// row returns the row of a state, or of NoState. It lasts until the next call.
func (v *view) row(q State) ([]Symbol, []State) {
	if q == NoState {
		return nil, nil
	}
	if v.images == nil {
		return v.DFA.row(q)
	}
	v.columns, v.targets = v.appendImages(v.columns[:0], v.targets[:0], q, v.images)
	if !slices.IsSorted(v.columns) {
		v.scratch = sortRow(v.columns, v.targets, v.scratch)
	}
	return v.columns, v.targets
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
		var on Symbol
		pNext, qNext := NoState, NoState
		if inP {
			on, pNext = pOn[0], pTo[0]
			pOn, pTo = pOn[1:], pTo[1:]
		}
		if inQ {
			on, qNext = qOn[0], qTo[0]
			qOn, qTo = qOn[1:], qTo[1:]
		}
		if !visit(on, pNext, qNext) {
			return false
		}
	}
	return true
}
