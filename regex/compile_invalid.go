package regex

import (
	"errors"
	"unicode/utf8"

	"github.com/dfamin/dfamin"
	"github.com/dfamin/dfamin/internal/work"
)

// Package regexp reads each byte that is not part of a rune as U+FFFD. A DFA cannot know that of a
// byte until a later one breaks the rune off. So inside a rune it keeps two states: that for the
// rune going on, and that for its bytes so far being bad.

// A decoder says what UTF-8 allows next. The zero value is between runes.
type decoder struct {
	left   uint8 // bytes
	lo, hi byte  // the bounds on the next
}

// after returns the decoder after a byte, if that is allowed.
func (d decoder) after(b byte) (_ decoder, ok bool) {
	switch {
	case d.left == 1:
		return decoder{}, d.lo <= b && b <= d.hi
	case d.left > 1:
		return decoder{d.left - 1, 0x80, 0xBF}, d.lo <= b && b <= d.hi
	case b < utf8.RuneSelf:
		return decoder{}, true
	case b < 0xC2 || b > 0xF4:
		return decoder{}, false
	case b < 0xE0:
		return decoder{1, 0x80, 0xBF}, true
	case b == 0xE0:
		return decoder{2, 0xA0, 0xBF}, true
	case b == 0xED:
		return decoder{2, 0x80, 0x9F}, true
	case b < 0xF0:
		return decoder{2, 0x80, 0xBF}, true
	case b == 0xF0:
		return decoder{3, 0x90, 0xBF}, true
	case b == 0xF4:
		return decoder{3, 0x80, 0x8F}, true
	}
	return decoder{3, 0x80, 0xBF}, true
}

// highBytes divides the bytes above ASCII into the ranges that no decoder tells apart. It has their
// lowest bytes, and then the end of the last.
var highBytes = []dfamin.Symbol{0x80, 0x90, 0xA0, 0xC0, 0xC2, 0xE0, 0xE1, 0xED, 0xEE, 0xF0, 0xF1, 0xF4, 0xF5, 0x100}

// badBytes yields the bytes above ASCII that complete no rune, each range with the decoder after it.
func (d decoder) badBytes(yield func(dfamin.Range, decoder) bool) {
	for i, lo := range highBytes[:len(highBytes)-1] {
		after, ok := d.after(byte(lo))
		if ok && after.left == 0 {
			continue
		}
		if !ok { // the byte begins afresh
			after, _ = decoder{}.after(byte(lo))
		}
		if !yield(dfamin.Range{Lo: lo, Hi: highBytes[i+1] - 1}, after) {
			return
		}
	}
}

// byteColumns divides the bytes into classes that neither d nor a decoder tells apart.
func byteColumns(d *dfamin.DFA) (columns [][]dfamin.Range) {
	type key struct {
		class   int
		decoder decoder
		valid   bool
		sixteen int // of a continuation byte, which is enough for the bounds
	}
	var keys [maxByte + 1]key
	for i, class := range d.SymbolClasses() {
		for _, b := range class {
			keys[b].class = 1 + i
		}
	}
	var known numbering[key]
	for b, k := range keys {
		k.decoder, k.valid = decoder{}.after(byte(b))
		if !utf8.RuneStart(byte(b)) {
			k.sixteen = b / 16
		}
		column := int(known.stateOf(k))
		if column == len(columns) {
			columns = append(columns, nil)
		}
		columns[column] = append(columns[column], dfamin.Range{Lo: dfamin.Symbol(b), Hi: dfamin.Symbol(b)})
	}
	return columns
}

// withInvalidText takes a DFA over valid UTF-8, and returns the minimal one over any bytes.
func (c *compilation) withInvalidText(r result) result {
	type node struct {
		good, bad dfamin.State // the same between runes
		decoder
	}
	afterBadByte := func(q dfamin.State) dfamin.State {
		for _, b := range []byte(string(utf8.RuneError)) {
			q = r.Next(q, dfamin.Symbol(b))
		}
		return q
	}
	next := func(at node, on dfamin.Symbol) node {
		after, ok := at.after(byte(on))
		if !ok { // the byte begins afresh
			at.good = at.bad
			after, ok = decoder{}.after(byte(on))
		}
		good := r.Next(at.good, on)
		if ok && after.left == 0 {
			return node{good: good, bad: good}
		}
		bad := afterBadByte(at.bad)
		if !ok {
			good = bad
		}
		return node{good, bad, after}
	}

	columns := byteColumns(r.DFA)
	tags := newRetagger(r.tagSets)
	step := func(at node, add func(lo, hi dfamin.Symbol, to node)) dfamin.Tag {
		for i, column := range columns {
			add(dfamin.Symbol(i), dfamin.Symbol(i), next(at, column[0].Lo))
		}
		return tags.retag(r.Tag(at.bad))
	}
	most := min(int64(c.lim.statesOnTheWay()), c.lim.dfaTransitions/int64(len(columns))+1)
	d, _, err := dfamin.Explore(c.ctx, node{good: r.Start(), bad: r.Start()}, step, int(most))
	if errors.Is(err, dfamin.ErrLimit) {
		err = c.lim.exceeded("the DFA over bytes", dfamin.ResourceMemory)
	}
	d = c.must(d, err)
	d = c.must(dfamin.Auto{}.Minimize(c.ctx, d))
	if d.NumStates() > c.lim.states {
		work.Abort(c.lim.exceeded("the DFA over bytes", dfamin.ResourceStates))
	}
	return result{c.must(d.Expand(columns)), tags.sets}
}
