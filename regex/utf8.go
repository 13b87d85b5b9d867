package regex

import (
	"cmp"
	"context"
	"encoding/binary"
	"fmt"
	"slices"
	"unicode"
	"unicode/utf8"

	"github.com/dfamin/dfamin"
)

// In UTF-8 the first byte of a rune picks a block of 64, 64² or 64³ runes, and
// each further byte picks a 64th of what is left. So a state's transitions on
// runes become a tree of transitions on bytes, with 64 branches at each node.
// Equal subtrees are built once.

// forms has the sequences of two, three and four bytes.
var forms = []struct {
	firstByte, blocks int
	size, lowest      rune // of a block; lower runes have a shorter form
}{
	{0xC0, 32, 1 << 6, 0x80},
	{0xE0, 16, 1 << 12, 0x800},
	{0xF0, 5, 1 << 18, 0x10000},
}

// A node has the target of each of 64 bytes, or NoState. They are the bytes from
// 0x80 in the middle of a rune, and from 0xC0 at its start.
type node [64]dfamin.State

// An encoder turns a DFA over classes of runes into one over bytes. The old
// states keep their numbers.
type encoder struct {
	b     dfamin.Builder
	spans []span // of the state at hand, ascending

	nodes   map[node]dfamin.State
	uniform map[uniformBlock]dfamin.State
}

// A span is a range of runes that all lead to one state.
type span struct {
	first, last rune
	to          dfamin.State
}

// A uniformBlock is a block of runes that all lead to one state.
type uniformBlock struct {
	size rune
	to   dfamin.State
}

func encode(ctx context.Context, d *dfamin.DFA, classes *runeClasses, maxStates int) (*dfamin.DFA, error) {
	e := &encoder{nodes: map[node]dfamin.State{}, uniform: map[uniformBlock]dfamin.State{}}
	n := dfamin.State(d.NumStates())
	for q := range n {
		e.b.SetTag(q, d.Tag(q))
	}
	ascii, beyond := make([][]dfamin.Symbol, len(classes.sample)), make([][]span, len(classes.sample)) // by class
	for i, class := range classes.class {
		first, last := classes.starts[i], classes.starts[i+1]-1
		for r := first; r <= min(last, utf8.RuneSelf-1); r++ {
			ascii[class] = append(ascii[class], dfamin.Symbol(r))
		}
		if last >= utf8.RuneSelf {
			beyond[class] = append(beyond[class], span{first: first, last: last})
		}
	}

	// Most states treat the runes beyond ASCII as some earlier state does.
	trees := map[string]*node{}
	var key []byte
	for q := range n {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		key = key[:0]
		for class, to := range d.Transitions(q) {
			for _, on := range ascii[class] {
				e.b.AddTransition(q, on, to)
			}
			if len(beyond[class]) > 0 {
				key = binary.AppendUvarint(binary.AppendUvarint(key, uint64(class)), uint64(to))
			}
		}
		if trees[string(key)] == nil {
			e.spans = e.spans[:0]
			for class, to := range d.Transitions(q) {
				for _, s := range beyond[class] {
					e.spans = append(e.spans, span{s.first, s.last, to})
				}
			}
			slices.SortFunc(e.spans, func(a, b span) int { return cmp.Compare(a.first, b.first) })
			trees[string(key)] = e.firstBytes()
		}
		e.link(q, 0xC0, trees[string(key)])
		if int(n)+len(e.nodes) > maxStates {
			return nil, fmt.Errorf("%w: the DFA over bytes needs more than %d states", dfamin.ErrLimit, maxStates)
		}
	}
	return e.b.DFA()
}

// firstBytes returns where the state at hand goes on the bytes from 0xC0.
func (e *encoder) firstBytes() *node {
	root := noTargets
	for _, form := range forms {
		for i := range form.blocks {
			root[form.firstByte-0xC0+i] = e.block(rune(i)*form.size, form.size, form.lowest)
		}
	}
	return &root
}

var noTargets = func() (n node) {
	for i := range n {
		n[i] = dfamin.NoState
	}
	return n
}()

// block returns the state that reads the remaining bytes of the size runes from
// first on, or NoState if none of them leads anywhere. Overlong forms (of runes
// below lowest), surrogates and runes past the last are not UTF-8. It calls itself
// at most three deep.
func (e *encoder) block(first, size, lowest rune) dfamin.State {
	const firstSurrogate, lastSurrogate = 0xD800, 0xDFFF
	last := first + size - 1
	if last < lowest || first > unicode.MaxRune || first >= firstSurrogate && last <= lastSurrogate {
		return dfamin.NoState
	}
	i, _ := slices.BinarySearchFunc(e.spans, first, func(s span, r rune) int { return cmp.Compare(s.last, r) })
	if i == len(e.spans) || e.spans[i].first > last {
		return dfamin.NoState
	}
	s := e.spans[i]
	if size == 1 {
		return s.to
	}
	whole := uniformBlock{size, s.to}
	isUniform := first >= max(lowest, s.first) && last <= s.last && (last < firstSurrogate || first > lastSurrogate)
	if q, seen := e.uniform[whole]; seen && isUniform {
		return q
	}
	var n node
	for i := range n {
		n[i] = e.block(first+rune(i)*size/64, size/64, lowest)
	}
	if n == noTargets {
		return dfamin.NoState
	}
	q, seen := e.nodes[n]
	if !seen {
		q = e.b.AddState()
		e.nodes[n] = q
		e.link(q, 0x80, &n)
	}
	if isUniform {
		e.uniform[whole] = q
	}
	return q
}

// link adds the transitions of a node to state q.
func (e *encoder) link(q dfamin.State, firstByte dfamin.Symbol, n *node) {
	for i, to := range n {
		if to != dfamin.NoState {
			e.b.AddTransition(q, firstByte+dfamin.Symbol(i), to)
		}
	}
}
