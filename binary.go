package dfamin

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"math"
	"slices"

	"github.com/dfamin/dfamin/internal/work"
)

// The stored form of a DFA. Its layout is in docs/storage.md. A change to it needs
// a new version, and every earlier version must stay readable.
const (
	magic        = "DFAMIN"
	checksumSize = 4

	versionOfSymbols = 1 // each transition has one symbol
	versionOfClasses = 2 // an alphabet comes first, and the symbols that follow are its columns
)

// How the symbols are stored.
const (
	symbolsPerState = 0
	symbolsShared   = 1
)

// MarshalBinary returns d in a compact form, with a version and a checksum, that
// [DFA.UnmarshalBinary] reads on any architecture and in every later release.
// It keeps classes of symbols as classes, and DFAs that are [DFA.Equal] give the same
// bytes. It takes linear time, and the error is always nil.
func (d *DFA) MarshalBinary() ([]byte, error) {
	d = d.explicit().stored()
	r := d.rows
	r.compact()
	data := append(make([]byte, 0, 32+3*len(d.tags)+3*len(r.targets)), magic...)
	if d.alphabet == nil {
		data = append(data, versionOfSymbols)
	} else {
		data = appendAlphabet(append(data, versionOfClasses), d.alphabet)
	}
	layout := symbolsPerState
	if r.uniform() {
		layout = symbolsShared
	}
	for _, number := range []int{layout, len(d.tags), len(r.targets), int(d.start)} {
		data = binary.AppendUvarint(data, uint64(number))
	}
	if r.uniform() {
		data = appendSymbols(data, r.columns)
	}
	for q, tag := range d.tags {
		data = binary.AppendVarint(data, int64(tag))
		symbols, targets := r.row(State(q))
		if !r.uniform() {
			data = appendSymbols(data, symbols)
		}
		for _, t := range targets {
			data = binary.AppendVarint(data, int64(t)-int64(q))
		}
	}
	return binary.LittleEndian.AppendUint32(data, crc32.ChecksumIEEE(data)), nil
}

// stored returns d in the one form that all DFAs equal to it have: over its classes of
// symbols, or with no alphabet if no two symbols are equivalent.
func (d *DFA) stored() *DFA {
	j := work.Unstoppable()
	if d.alphabet == nil {
		classes, symbols := d.countSymbolClasses(j, len(d.tags))
		if classes == symbols {
			return d
		}
	}
	d = d.narrowed(j) // which is a new DFA, and so can be changed
	if d.alphabet.isPlain() {
		for i, column := range d.columns {
			d.columns[i] = d.alphabet.lowest(column)
		}
		d.alphabet = nil
	}
	return d
}

// appendAlphabet appends the number of pieces, and for each the gap before it, the number
// of its symbols after the first, and its column.
func appendAlphabet(data []byte, a *alphabet) []byte {
	data = binary.AppendUvarint(data, uint64(len(a.pieces)))
	next := int64(0)
	for _, p := range a.pieces {
		data = binary.AppendUvarint(data, uint64(int64(p.Lo)-next))
		data = binary.AppendUvarint(data, uint64(p.Hi-p.Lo))
		data = binary.AppendUvarint(data, uint64(p.Class))
		next = int64(p.Hi) + 1
	}
	return data
}

// appendSymbols appends the number of symbols and the gap before each.
func appendSymbols(data []byte, symbols []Symbol) []byte {
	data = binary.AppendUvarint(data, uint64(len(symbols)))
	next := int64(0)
	for _, on := range symbols {
		data = binary.AppendUvarint(data, uint64(int64(on)-next))
		next = int64(on) + 1
	}
	return data
}

// UnmarshalBinary sets d to the DFA that [DFA.MarshalBinary] stored in data.
// Truncated or altered data is an error, and leaves d as it was. It takes time
// and memory linear in len(data), and keeps no reference to it.
//
// This is the one method that changes a DFA. Call it on a new one, as in
// new(DFA), before anything else uses it.
func (d *DFA) UnmarshalBinary(data []byte) (err error) {
	if !bytes.HasPrefix(data, []byte(magic)) {
		return errors.New("dfamin: not a stored DFA: it does not begin with " + magic)
	}
	body := len(data) - checksumSize
	if body < len(magic)+2 {
		return errors.New("dfamin: the stored DFA is truncated")
	}
	version := data[len(magic)]
	if version != versionOfSymbols && version != versionOfClasses {
		return fmt.Errorf("dfamin: the stored DFA has format version %d, and this release reads up to version %d: it is damaged, or from a later release", version, versionOfClasses)
	}
	if crc32.ChecksumIEEE(data[:body]) != binary.LittleEndian.Uint32(data[body:]) {
		return errors.New("dfamin: the stored DFA is truncated or altered: its checksum does not match")
	}
	defer work.Catch(&err)
	in := decoder{data: data[:body], at: len(magic) + 1, highest: math.MaxInt32}
	var a *alphabet
	if version == versionOfClasses {
		a = in.alphabet()
		in.highest = int64(a.width) - 1
	}
	*d = *in.dfa()
	d.alphabet = a
	return nil
}

// A decoder reads the numbers of a stored DFA, and aborts at the first that is
// out of range: a matching checksum does not show that we wrote the data.
type decoder struct {
	data    []byte
	at      int
	highest int64 // of the symbols in the rows
}

func (in *decoder) alphabet() *alphabet {
	pieces := make([]piece, in.unsigned("the number of ranges", min(int64(len(in.data))/3, maxCount)))
	next, width := int64(0), int64(0)
	for i := range pieces {
		lo := next + in.unsigned("the start of a range", math.MaxInt32-next)
		hi := lo + in.unsigned("the length of a range", math.MaxInt32-lo)
		column := in.unsigned("the class of a range", width)
		pieces[i] = piece{Lo: Symbol(lo), Hi: Symbol(hi), Class: Symbol(column)}
		next = hi + 1
		width = max(width, column+1)
	}
	return newAlphabet(pieces)
}

func (in *decoder) dfa() *DFA {
	shared := in.unsigned("the symbol layout", symbolsShared) == symbolsShared
	// Each state and each transition takes a byte, which bounds the allocation.
	most := min(int64(len(in.data)), maxCount)
	n := in.unsigned("the number of states", most)
	m := in.unsigned("the number of transitions", most-n)
	d := newDFA(rows{}, nil, State(in.unsigned("the start state", n-1)), make([]Tag, n))
	d.targets = make([]State, 0, m)
	if shared {
		d.columns = in.symbolList(nil, m/n)
	} else {
		d.first = make([]int32, n+1)
		d.columns = make([]Symbol, 0, m)
	}
	for q := range n {
		d.tags[q] = Tag(in.signed("a tag", math.MinInt32, math.MaxInt32))
		width := len(d.columns)
		if !shared {
			d.columns = in.symbolList(d.columns, m-int64(len(d.targets)))
			d.first[q+1] = int32(len(d.columns))
			width = len(d.columns) - len(d.targets)
		}
		for range width {
			d.targets = append(d.targets, State(q+in.signed("a target", -q, n-1-q)))
		}
	}
	if int64(len(d.targets)) != m {
		in.fail("the number of transitions")
	}
	if in.at != len(in.data) {
		in.fail("the length")
	}
	return d
}

// symbolList appends a list of at most the given number of symbols.
func (in *decoder) symbolList(symbols []Symbol, most int64) []Symbol {
	count := in.unsigned("the number of a state's symbols", most)
	symbols = slices.Grow(symbols, int(count))
	next := int64(0)
	for range count {
		on := next + in.unsigned("a symbol", in.highest-next)
		symbols = append(symbols, Symbol(on))
		next = on + 1
	}
	return symbols
}

func (in *decoder) unsigned(what string, most int64) int64 {
	x, size := binary.Uvarint(in.data[in.at:])
	if size <= 0 || most < 0 || x > uint64(most) {
		in.fail(what)
	}
	in.at += size
	return int64(x)
}

func (in *decoder) signed(what string, least, most int64) int64 {
	x, size := binary.Varint(in.data[in.at:])
	if size <= 0 || x < least || x > most {
		in.fail(what)
	}
	in.at += size
	return x
}

func (in *decoder) fail(what string) {
	work.Abort(fmt.Errorf("dfamin: the stored DFA is invalid at byte %d: %s is missing or out of range", in.at, what))
}
