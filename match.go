package dfamin

import (
	"math"
	"sync/atomic"
	"unicode/utf8"

	"github.com/dfamin/dfamin/internal/work"
)

// Run returns the state that the bytes of text lead to from q, or [NoState] as soon as a
// transition is missing. Start at [DFA.Start], and ask [DFA.Tag] at the end; a text may come
// in pieces. Each byte is a symbol, so it does not suit a DFA over runes.
//
// It takes one lookup in a table for each byte. A DFA makes its table once it has been given
// enough text to repay that, and keeps it: four bytes for each state and each class of
// symbols. If that would pass both 16 MiB and four times the size of the DFA, as for a
// large dictionary, it makes none, and each byte costs a [DFA.Next].
func (d *DFA) Run(q State, text []byte) State {
	d.check(q)
	t := d.tableFor(len(text))
	if t == nil {
		for i := 0; i < len(text) && q != NoState; i++ {
			q = d.Next(q, Symbol(text[i]))
		}
		return q
	}
	cells, ofByte := t.cells, &t.ofByte
	row := t.rowOf(q)
	for _, c := range text {
		row = cells[row+ofByte[c]]
		if row == deadRow {
			break
		}
	}
	return State(cells[row+stateCell])
}

// Longest returns the length and the tag of the longest prefix of text that d accepts, which
// is a lexer's next token. If there is none, they are 0 and [Reject]. It reads on until a
// transition is missing, at the speed of [DFA.Run]. Each byte is a symbol; for a DFA over runes,
// use [DFA.LongestRunes].
//
// If d accepts the empty text, as the DFA of [ \t]* does, a token can have length 0 and an accepting tag.
// So a lexer must stop when n is 0, whatever the tag, or it loops for ever.
//
// It cannot stop early for a lazy repeat, or look beyond the token for an assertion. In package
// regex, Options.Tokens refuses the patterns that would need it to.
func (d *DFA) Longest(text []byte) (n int, tag Tag) {
	tag = d.Tag(d.start)
	t := d.tableFor(len(text))
	if t == nil {
		q := d.start
		for i := 0; i < len(text) && q != NoState; i++ {
			q = d.Next(q, Symbol(text[i]))
			if d.Tag(q) != Reject {
				n, tag = i+1, d.Tag(q)
			}
		}
		return n, tag
	}
	cells, ofByte := t.cells, &t.ofByte
	row := t.rowOf(d.start)
	for i, c := range text {
		row = cells[row+ofByte[c]]
		if row == deadRow {
			break
		}
		if here := Tag(cells[row+tagCell]); here != Reject {
			n, tag = i+1, here
		}
	}
	return n, tag
}

// LongestRunes is [DFA.Longest] for a DFA over runes. The length still counts bytes, so text[:n] is the
// token. As in a range loop, a byte that is not valid UTF-8 is read as U+FFFD.
func (d *DFA) LongestRunes(text string) (n int, tag Tag) {
	q := d.start
	tag = d.Tag(q)
	for i := 0; i < len(text) && q != NoState; {
		r, size := utf8.DecodeRuneInString(text[i:])
		i += size
		q = d.Next(q, Symbol(r))
		if d.Tag(q) != Reject {
			n, tag = i, d.Tag(q)
		}
	}
	return n, tag
}

// AcceptsBytes reports whether the bytes of word lead from the start to a state whose tag is
// not [Reject]. It suits the DFAs of [FromWords] and regex.Compile, and costs a [DFA.Run].
func (d *DFA) AcceptsBytes(word []byte) bool { return d.Tag(d.Run(d.start, word)) != Reject }

// Accepts is [DFA.AcceptsBytes] for any symbols. One above 255 costs a binary search.
func (d *DFA) Accepts(word []Symbol) bool {
	t := d.tableFor(len(word))
	if t == nil {
		return d.Tag(d.after(word)) != Reject
	}
	row := t.rowOf(d.start)
	for i := 0; i < len(word) && row != deadRow; i++ {
		row = t.cells[row+t.cellOf(word[i])]
	}
	return Tag(t.cells[row+tagCell]) != Reject
}

// after returns the state that a word leads to. It never makes a table.
func (d *DFA) after(word []Symbol) State {
	q := d.start
	for i := 0; i < len(word) && q != NoState; i++ {
		q = d.Next(q, word[i])
	}
	return q
}

// AcceptsRunes is [DFA.Accepts] with each rune as a symbol. The DFAs of [FromWords] and regex.Compile
// are over bytes, and here reject "é": use [DFA.AcceptsBytes] for those. As in a range loop,
// a byte that is not valid UTF-8 is read as U+FFFD.
func (d *DFA) AcceptsRunes(word string) bool {
	t := d.tableFor(len(word))
	if t == nil {
		q := d.start
		for _, r := range word {
			q = d.Next(q, Symbol(r))
			if q == NoState {
				break
			}
		}
		return d.Tag(q) != Reject
	}
	row := t.rowOf(d.start)
	for _, r := range word {
		row = t.cells[row+t.cellOf(Symbol(r))]
		if row == deadRow {
			break
		}
	}
	return Tag(t.cells[row+tagCell]) != Reject
}

// A matchTable is a DFA as one array. Each state has a row of cells, and is known by the
// index of the first, so that a step is an addition and a load.
type matchTable struct {
	cells    []uint32
	width    uint32 // of a row
	alphabet *alphabet
	ofByte   [256]uint32 // where in a row each byte's cell is
}

// The cells of a row. The first row is that of NoState.
const (
	tagCell     = iota
	stateCell   // its number in the DFA
	missingCell // for the symbols that are in no column
	firstColumn

	deadRow = 0
)

func (t *matchTable) rowOf(q State) uint32 { return uint32(q+1) * t.width }

// cellOf returns where in a row a symbol's cell is.
func (t *matchTable) cellOf(on Symbol) uint32 {
	if uint32(on) <= math.MaxUint8 {
		return t.ofByte[on]
	}
	return uint32(firstColumn + t.alphabet.search(on))
}

// newMatchTable returns the table of d, or nil if that would have more than mostColumns.
func newMatchTable(d *DFA, mostColumns int) *matchTable {
	narrow, ok := d.narrowedTo(work.Unstoppable(), mostColumns)
	if !ok {
		return nil
	}
	t := &matchTable{width: uint32(firstColumn + narrow.alphabet.width), alphabet: narrow.alphabet}
	for on := range t.ofByte {
		t.ofByte[on] = uint32(firstColumn + t.alphabet.column(Symbol(on)))
	}
	t.cells = make([]uint32, (len(d.tags)+1)*int(t.width))
	t.cells[deadRow+stateCell] = math.MaxUint32 // NoState
	for q, tag := range narrow.tags {
		row := t.cells[t.rowOf(State(q)):]
		row[tagCell] = uint32(tag)
		row[stateCell] = uint32(q)
		columns, targets := narrow.row(State(q))
		for i, to := range targets {
			row[firstColumn+columns[i]] = t.rowOf(to)
		}
	}
	return t
}

// A tablePlan says when a DFA makes its table.
type tablePlan struct {
	after       uint32 // so many symbols of text
	mostColumns int    // and not at all if it would have more
}

// chooseTable waits until matching without a table has cost about what the table will. So a few
// short words never pay for a large one.
func chooseTable(d *DFA) tablePlan {
	const leastCost = 128                         // of even the smallest table, in symbols matched without one
	const cellsAnyway, cellsPerEntry = 1 << 22, 8 // the bounds that Run states; an entry takes two cells in the DFA
	entries := int64(len(d.tags)) + int64(len(d.targets))
	mostCells := min(max(cellsAnyway, cellsPerEntry*entries), maxCount)
	return tablePlan{
		after:       uint32(leastCost + entries/2),
		mostColumns: int(mostCells/int64(len(d.tags)+1)) - firstColumn,
	}
}

// A lazyTable is a table that is made when it is needed. Copies of a DFA share it.
type lazyTable struct {
	table   atomic.Pointer[matchTable]
	matched atomic.Uint32 // how many symbols have been matched without it
	begun   atomic.Bool   // whether some goroutine has begun to make it

	columns atomic.Pointer[[]Symbol] // what columnsInUse has found
}

// columnsInUse returns the different columns of d, ascending. Only the first call reads them all.
func (d *DFA) columnsInUse() []Symbol {
	lazy := &d.explicit().hidden[:1][0]
	if lazy.columns.Load() == nil {
		columns := distinct(d.columns)
		lazy.columns.Store(&columns)
	}
	return *lazy.columns.Load()
}

// tableFor returns the table for a text of the given length, or nil to do without.
func (d *DFA) tableFor(length int) *matchTable {
	if cap(d.hidden) == 0 {
		return nil
	}
	lazy := &d.hidden[:1][0]
	if t := lazy.table.Load(); t != nil || lazy.begun.Load() {
		return t
	}
	return lazy.count(d, length, chooseTable(d))
}

// count counts a text that is to be matched, and returns the table if it is now time to make it.
func (lazy *lazyTable) count(d *DFA, length int, p tablePlan) *matchTable {
	total := lazy.matched.Add(uint32(min(length, math.MaxInt32)))
	if total < p.after {
		return nil
	}
	if lazy.begun.CompareAndSwap(false, true) {
		lazy.table.Store(newMatchTable(d, p.mostColumns))
	}
	return lazy.table.Load()
}
