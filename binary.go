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
	magic         = "DFAMIN"
	formatVersion = 1
	checksumSize  = 4
)

// How the symbols are stored.
const (
	symbolsPerState = 0
	symbolsShared   = 1
)

// MarshalBinary returns d in a compact form, with a version and a checksum, that
// [DFA.UnmarshalBinary] reads on any architecture and in every later release.
// DFAs that are [DFA.Equal] give the same bytes. It takes linear time, and the
// error is always nil.
func (d *DFA) MarshalBinary() ([]byte, error) {
	d = d.explicit()
	r := d.rows
	r.compact()
	data := make([]byte, 0, 32+2*len(d.tags)+3*len(r.targets))
	data = append(append(data, magic...), formatVersion, symbolsPerState)
	for _, count := range []int{len(d.tags), len(r.targets), int(d.start)} {
		data = binary.AppendUvarint(data, uint64(count))
	}
	if r.uniform() {
		data[len(magic)+1] = symbolsShared
		data = appendSymbols(data, r.symbols)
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
	if v := data[len(magic)]; v != formatVersion {
		return fmt.Errorf("dfamin: the stored DFA has format version %d, and this release reads version %d: it is damaged, or from a later release", v, formatVersion)
	}
	if crc32.ChecksumIEEE(data[:body]) != binary.LittleEndian.Uint32(data[body:]) {
		return errors.New("dfamin: the stored DFA is truncated or altered: its checksum does not match")
	}
	defer work.Catch(&err)
	in := decoder{data: data[:body], at: len(magic) + 1}
	*d = in.dfa()
	return nil
}

// A decoder reads the numbers of a stored DFA, and aborts at the first that is
// out of range: a matching checksum does not show that we wrote the data.
type decoder struct {
	data []byte
	at   int
}

func (in *decoder) dfa() DFA {
	shared := in.unsigned("the symbol layout", symbolsShared) == symbolsShared
	// Each state and each transition takes a byte, which bounds the allocation.
	most := min(int64(len(in.data)), maxCount)
	n := in.unsigned("the number of states", most)
	m := in.unsigned("the number of transitions", most-n)
	d := DFA{start: State(in.unsigned("the start state", n-1)), tags: make([]Tag, n)}
	d.targets = make([]State, 0, m)
	if shared {
		d.symbols = in.symbols(nil, m/n)
	} else {
		d.first, d.symbols = make([]int32, n+1), make([]Symbol, 0, m)
	}
	for q := range n {
		d.tags[q] = Tag(in.signed("a tag", math.MinInt32, math.MaxInt32))
		width := len(d.symbols)
		if !shared {
			d.symbols = in.symbols(d.symbols, m-int64(len(d.targets)))
			d.first[q+1], width = int32(len(d.symbols)), len(d.symbols)-len(d.targets)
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

// symbols appends a list of at most the given number of symbols.
func (in *decoder) symbols(symbols []Symbol, most int64) []Symbol {
	count := in.unsigned("the number of a state's symbols", most)
	symbols = slices.Grow(symbols, int(count))
	next := int64(0)
	for range count {
		on := next + in.unsigned("a symbol", math.MaxInt32-next)
		symbols, next = append(symbols, Symbol(on)), on+1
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
