package regex

import (
	"cmp"
	"context"
	"encoding/binary"
	"slices"

	"github.com/dfamin/dfamin"
)

// In UTF-8 the first byte of a rune picks a block of 64, 64² or 64³ runes, and
// each further byte picks a 64th of what is left. So a state's transitions on
// runes become a tree of transitions on bytes, with 64 branches at each node.
//
// Equal subtrees are built once, and that keeps a minimal DFA minimal: an inner node
// differs from every old state, since only it reads the bytes from 0x80 to 0xBF.

// forms has the sequences of two, three and four bytes.
var forms = []struct {
	firstByte, blocks rune
	size, lowest      rune // of a block; lower runes have a shorter form
}{
	{0xC0, 32, 1 << 6, 0x80},
	{0xE0, 16, 1 << 12, 0x800},
	{0xF0, 5, 1 << 18, 0x10000},
}

// A span is a range of runes, or of bytes, that all lead to one state.
type span struct {
	first, last rune
	to          dfamin.State
}

// extend appends a span that comes after the others, joining it to the last if it can.
func extend(spans []span, s span) []span {
	if n := len(spans) - 1; n >= 0 && spans[n].to == s.to && spans[n].last+1 == s.first {
		spans[n].last = s.last
		return spans
	}
	return append(spans, s)
}

// An encoder turns a DFA over classes of runes into one over bytes. Until the end it
// keeps spans, which are far fewer than transitions, so a refusal takes little memory.
type encoder struct {
	rows        [][]span // of bytes, by state: first the old states, then the inner nodes
	transitions int64
	nodes       map[string]dfamin.State // the inner nodes, by their rows
	key         []byte

	runes []span // of the state at hand, ascending
}

// encode takes a minimal DFA, and returns one in canonical form.
func encode(ctx context.Context, d *dfamin.DFA, classes *runeClasses, enc encoding, lim limits) (*dfamin.DFA, error) {
	short, long := make([][]span, len(classes.sample)), make([][]span, len(classes.sample)) // by class
	for i, class := range classes.class {
		first, last := classes.starts[i], classes.starts[i+1]-1
		if first <= enc.lastByte {
			short[class] = append(short[class], span{first: first, last: min(last, enc.lastByte)})
		}
		if last > enc.lastByte && class != noClass {
			long[class] = append(long[class], span{first: first, last: last})
		}
	}

	e := &encoder{rows: make([][]span, d.NumStates()), nodes: map[string]dfamin.State{}}
	firstBytes := map[string][]span{} // most states treat the long runes as some earlier state does
	var key []byte
	var row []span
	for q := range dfamin.State(d.NumStates()) {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		key = key[:0]
		for class, to := range d.Transitions(q) {
			if len(long[class]) > 0 {
				key = binary.AppendUvarint(binary.AppendUvarint(key, uint64(class)), uint64(to))
			}
		}
		firsts, seen := firstBytes[string(key)]
		if !seen {
			e.runes = spansOf(e.runes, d, q, long)
			for _, form := range forms {
				firsts = e.branches(firsts, form.firstByte, form.blocks, 0, form.size, form.lowest)
			}
			firstBytes[string(key)] = firsts
		}
		row = append(spansOf(row, d, q, short), firsts...)
		e.setRow(q, row)
		if len(e.rows) > lim.states {
			return nil, lim.exceeded("the DFA over bytes", dfamin.ResourceStates)
		} else if e.transitions > lim.transitions {
			return nil, lim.exceeded("the DFA over bytes", dfamin.ResourceMemory)
		}
	}
	return e.canonical(ctx, d)
}

// spansOf returns the transitions of q on the given runes of each class, ascending. It
// reuses room.
func spansOf(room []span, d *dfamin.DFA, q dfamin.State, runes [][]span) []span {
	all := room[:0]
	for class, to := range d.Transitions(q) {
		for _, s := range runes[class] {
			all = append(all, span{s.first, s.last, to})
		}
	}
	slices.SortFunc(all, func(a, b span) int { return cmp.Compare(a.first, b.first) })
	joined := all[:0]
	for _, s := range all {
		joined = extend(joined, s)
	}
	return joined
}

func (e *encoder) setRow(q dfamin.State, row []span) {
	e.rows[q] = slices.Clone(row)
	for _, s := range row {
		e.transitions += int64(s.last - s.first + 1)
	}
}

// branches appends the transitions on n bytes from firstByte, which pick among as many
// blocks of size runes from base on. Runes below lowest are left out, as their forms
// would be overlong. It and block call each other at most three deep.
func (e *encoder) branches(row []span, firstByte, n, base, size, lowest rune) []span {
	for i := rune(0); i < n; {
		first := base + i*size
		at, _ := slices.BinarySearchFunc(e.runes, max(first, lowest), func(s span, r rune) int { return cmp.Compare(s.last, r) })
		if at == len(e.runes) {
			break
		}
		s := e.runes[at]
		s.first = max(s.first, lowest)
		if empty := (s.first - first) / size; empty > 0 {
			i += empty
			continue
		}
		alike := rune(1)
		if s.first <= first { // so are all the blocks within s
			alike = min(max(1, (s.last+1-first)/size), n-i)
		}
		if size > 1 {
			s.to = e.block(first, size, lowest)
		}
		row = extend(row, span{firstByte + i, firstByte + i + alike - 1, s.to})
		i += alike
	}
	return row
}

// block returns the inner node that reads the remaining bytes of the size runes from
// first on, of which at least one leads somewhere.
func (e *encoder) block(first, size, lowest rune) dfamin.State {
	row := e.branches(nil, 0x80, 64, first, size/64, lowest)
	e.key = e.key[:0]
	for _, s := range row {
		e.key = binary.AppendUvarint(append(e.key, byte(s.first), byte(s.last)), uint64(s.to))
	}
	q, seen := e.nodes[string(e.key)]
	if !seen {
		q = dfamin.State(len(e.rows))
		e.nodes[string(e.key)], e.rows = q, append(e.rows, nil)
		e.setRow(q, row)
	}
	return q
}

// canonical writes the rows out, with the states numbered breadth-first. The tags are d's.
func (e *encoder) canonical(ctx context.Context, d *dfamin.DFA) (*dfamin.DFA, error) {
	var b dfamin.Builder
	number := slices.Repeat([]dfamin.State{dfamin.NoState}, len(e.rows))
	number[d.Start()] = 0
	queue := append(make([]dfamin.State, 0, len(e.rows)), d.Start())
	for from := dfamin.State(0); int(from) < len(queue); from++ {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		q := queue[from]
		if int(q) < d.NumStates() {
			b.SetTag(from, d.Tag(q))
		}
		for _, s := range e.rows[q] {
			if number[s.to] == dfamin.NoState {
				number[s.to], queue = dfamin.State(len(queue)), append(queue, s.to)
			}
			for on := s.first; on <= s.last; on++ {
				b.AddTransition(from, dfamin.Symbol(on), number[s.to])
			}
		}
	}
	return b.DFA()
}
