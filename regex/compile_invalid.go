package regex

import (
	"slices"
	"unicode/utf8"

	"github.com/dfamin/dfamin"
	"github.com/dfamin/dfamin/internal/hashing"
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

// A badBytes is the state of addBadBytes.
type badBytes struct {
	*encoder
	valid     hashing.Slices[[]span, span] // the inner states for valid text
	runeError dfamin.Symbol                // the class of U+FFFD, or -1
	known     map[brokenRune]dfamin.State
}

// A brokenRune is the first bytes of a rune, which may yet break off. After E4 B8, for example, good
// goes on if the rune is completed, and bad is the state after two U+FFFD.
type brokenRune struct {
	good dfamin.State // the inner state for valid text, or NoState
	bad  dfamin.State // the old state that as many U+FFFD lead to
	decoder
}

// addBadBytes replaces the roots and the inner states by those that read any bytes.
//
// The result is minimal as it stands. An inner state acts as its bad state does, unless a continuation
// byte comes next. So two states are equivalent just if they have the same bad state, and equivalent
// targets on continuation bytes. Those targets are made first, and equal rows are made only once.
func (e *encoder) addBadBytes() {
	b := badBytes{encoder: e, valid: e.inner, known: map[brokenRune]dfamin.State{}}
	b.runeError = dfamin.Symbol(slices.IndexFunc(e.classes.ranges, func(class []dfamin.Range) bool {
		return slices.ContainsFunc(class, func(r dfamin.Range) bool { return r.Lo <= utf8.RuneError && utf8.RuneError <= r.Hi })
	}))
	e.inner = hashing.Slices[[]span, span]{}
	e.anyBytes = true
	roots := make([][]span, len(e.roots))
	for q, trie := range e.trieOf {
		if roots[trie] == nil {
			bad := e.d.Next(dfamin.State(q), b.runeError) // the same for all states that share the trie
			roots[trie] = b.appendRow([]span{}, e.roots[trie], decoder{}, bad, maxByte)
		}
	}
	e.roots = roots
}

// appendRow appends a state's transitions on the bytes from 0x80 to last. It is given those for valid
// text, and where the next byte leads if it is bad.
func (b *badBytes) appendRow(row, valid []span, d decoder, bad dfamin.State, last rune) []span {
	begin := len(row)
	for lo, hi := rune(utf8.RuneSelf), rune(0); lo <= last; lo = hi + 1 {
		b.j.Spend(stepsPerShapeNode)

		// The bytes from lo to hi are alike, to the decoder and for valid text.
		next, _ := slices.BinarySearch(highBytes, dfamin.Symbol(lo+1))
		hi = rune(highBytes[next]) - 1
		for len(valid) > 0 && valid[0].last() < lo {
			valid = valid[1:]
		}
		to := dfamin.NoState
		if len(valid) > 0 && valid[0].first() <= lo {
			to = valid[0].state()
			hi = min(hi, valid[0].last())
		} else if len(valid) > 0 {
			hi = min(hi, valid[0].first()-1)
		}

		if after, ok := d.after(byte(lo)); !ok {
			to = bad
		} else if after.left > 0 {
			to = b.stateOf(brokenRune{to, bad, after})
		}
		if i := len(row) - 1; i >= begin && row[i].state() == to && row[i].last()+1 == lo {
			row[i] = spanOf(row[i].first(), hi, 0).leadingTo(to)
		} else if to != dfamin.NoState {
			row = append(row, spanOf(lo, hi, 0).leadingTo(to))
		}
	}
	return row
}

// stateOf returns the state after the first bytes of a rune. With appendRow it recurses three deep at most.
func (b *badBytes) stateOf(at brokenRune) dfamin.State {
	const lastContinuation = 0xBF
	q, known := b.known[at]
	if known {
		return q
	}
	var valid []span
	if at.good != dfamin.NoState {
		valid = b.valid.Keys.At(int(at.good) - b.d.NumStates())
	}
	worse := b.d.Next(at.bad, b.runeError)
	heading := span(0).leadingTo(at.bad)
	row := b.appendRow([]span{heading}, valid, at.decoder, worse, lastContinuation)
	q = at.bad
	asBad := len(row) == 1 && worse == dfamin.NoState || len(row) == 2 && row[1] == spanOf(utf8.RuneSelf, lastContinuation, 0).leadingTo(worse)
	if !asBad {
		inner, _ := b.inner.Intern(b.j, row)
		q = b.innerState(inner)
	}
	b.known[at] = q
	return q
}

// appendLeadBytes appends the part of a root that is above the continuation bytes.
func appendLeadBytes(row, root []span) []span {
	const firstLead = 0xC0
	for _, s := range root {
		if s.last() >= firstLead {
			row = append(row, spanOf(max(s.first(), firstLead), s.last(), s.target()))
		}
	}
	return row
}
