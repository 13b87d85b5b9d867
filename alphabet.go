package dfamin

import (
	"math"
	"slices"

	"github.com/dfamin/dfamin/internal/intervals"
)

// An automaton over bytes or runes treats most symbols alike. So its rows may be over
// columns, each of which stands for a class of symbols, and an alphabet says which.
//
// Columns are numbered in the order of their lowest symbols. A search by ascending symbol
// meets each class first at its lowest, so breadth-first order over columns is the canonical
// order. That is why no minimizer knows of alphabets: it takes the columns for symbols, and
// the alphabet passes through to its result. Only the edge of the package translates.

// A Range is the symbols from Lo to Hi, both included.
type Range struct{ Lo, Hi Symbol }

// An alphabet maps symbols to columns. A nil one makes each symbol its own column. Some
// columns may be alike, or in no row.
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
	accumulate(a.first)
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
		at += size / 2 & -bit(a.pieces[at+size/2].Lo <= on)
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
	} else if b == nil {
		return a
	}
	pieces := make([]piece, 0, len(a.pieces))
	for _, p := range a.pieces {
		if p.Class = b.column(p.Class); p.Class != noColumn {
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
