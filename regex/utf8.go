package regex

import (
	"context"
	"encoding/binary"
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
	b       dfamin.Builder
	classes *runeClasses
	next    []dfamin.State // by class: where the state at hand goes

	nodes   map[node]dfamin.State
	uniform map[uniformBlock]dfamin.State
}

// A uniformBlock is a block of runes that all lead to one state.
type uniformBlock struct {
	size rune
	to   dfamin.State
}

func encode(ctx context.Context, d *dfamin.DFA, classes *runeClasses, maxStates int) (*dfamin.DFA, error) {
	e := &encoder{
		classes: classes, next: make([]dfamin.State, len(classes.sample)),
		nodes: map[node]dfamin.State{}, uniform: map[uniformBlock]dfamin.State{},
	}
	n := dfamin.State(d.NumStates())
	for q := range n {
		e.b.SetTag(q, d.Tag(q))
	}
	beyondASCII := make([]bool, len(e.next))
	for _, class := range classes.class[classes.find(utf8.RuneSelf):] {
		beyondASCII[class] = true
	}

	// Most states treat the runes beyond ASCII as some earlier state does.
	trees := map[string]*node{}
	var key []byte
	for q := range n {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		key = key[:0]
		for class := range e.next {
			e.next[class] = d.Next(q, dfamin.Symbol(class))
			if beyondASCII[class] && e.next[class] != dfamin.NoState {
				key = binary.AppendUvarint(binary.AppendUvarint(key, uint64(class)), uint64(e.next[class]))
			}
		}
		for i := 0; classes.starts[i] < utf8.RuneSelf; i++ {
			if to := e.next[classes.class[i]]; to != dfamin.NoState {
				for r := classes.starts[i]; r < min(classes.starts[i+1], utf8.RuneSelf); r++ {
					e.b.AddTransition(q, dfamin.Symbol(r), to)
				}
			}
		}
		if trees[string(key)] == nil {
			trees[string(key)] = e.firstBytes()
		}
		e.link(q, 0xC0, trees[string(key)])
		if int(n)+len(e.nodes) > maxStates {
			return nil, dfamin.ErrLimit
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
	i := e.classes.find(first)
	whole := uniformBlock{size, e.next[e.classes.class[i]]}
	isUniform := first >= lowest && last < e.classes.starts[i+1] && (last < firstSurrogate || first > lastSurrogate)
	if isUniform && (size == 1 || whole.to == dfamin.NoState) {
		return whole.to
	}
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
