package regex

import (
	"regexp/syntax"

	"github.com/dfamin/dfamin"
)

// An assertion looks at the rune before it and the rune after it, but only to see
// which of four kinds they are. So an NFA can check it: a state remembers the kind
// of the last rune, and which kinds the assertions since then allow next.

type kind uint8

const (
	boundary kind = iota // no rune: the start or the end of the input
	newline
	word
	other

	anyKind = 1<<boundary | 1<<newline | 1<<word | 1<<other
)

// runeOfKind has a rune of each kind, as syntax.EmptyOpContext takes them.
var runeOfKind = [...]rune{boundary: -1, newline: '\n', word: 'a', other: ' '}

// The assertions that tell newlines and word runes from the others.
const (
	lineAssertions = syntax.EmptyBeginLine | syntax.EmptyEndLine
	wordAssertions = syntax.EmptyWordBoundary | syntax.EmptyNoWordBoundary
)

var (
	newlines  = runeSet{'\n', '\n'}
	wordRunes = runeSet{'0', '9', 'A', 'Z', '_', '_', 'a', 'z'}
)

// kindOf returns the kind of r, as far as the given assertions can tell.
func kindOf(r rune, asserts syntax.EmptyOp) kind {
	switch {
	case asserts&lineAssertions != 0 && r == '\n':
		return newline
	case asserts&wordAssertions != 0 && syntax.IsWordChar(r):
		return word
	}
	return other
}

// A thread is a state of a graph, with what the assertions need to know there.
type thread struct {
	at      dfamin.State
	last    kind
	allowed uint8 // a bit for each kind
}

// addChecking adds a graph that has the given assertions. Its threads become the states.
func (tr *translator) addChecking(g *graph, tag dfamin.Tag, asserts syntax.EmptyOp) {
	// The arcs from each state are a linked list, numbered from 1.
	first, next := make([]int32, g.states), make([]int32, len(g.arcs))
	for i, a := range g.arcs {
		first[a.from], next[i] = int32(i+1), first[a.from]
	}
	// So are the threads at each state, which are few.
	threads, earlier := make([]thread, 0, g.states), make([]int32, 0, g.states)
	latest := make([]int32, g.states)
	stateOf := func(t thread) dfamin.State {
		i := latest[t.at]
		for i != 0 && threads[i-1] != t {
			i = earlier[i-1]
		}
		if i == 0 {
			threads, earlier = append(threads, t), append(earlier, latest[t.at])
			i = int32(len(threads))
			latest[t.at] = i
		}
		return tr.states + dfamin.State(i-1)
	}

	stateOf(thread{graphStart, boundary, anyKind})
	for n := 0; n < len(threads); n++ {
		t, q := threads[n], tr.states+dfamin.State(n)
		if t.at == graphEnd && t.allowed&(1<<boundary) != 0 {
			tr.b.SetTag(q, tag)
		}
		for i := first[t.at]; i != 0; i = next[i-1] {
			a := g.arcs[i-1]
			if tr.spend(a); a.label < 0 {
				if allowed := t.allowed & allowedAfter(t.last, syntax.EmptyOp(^a.label)); allowed != 0 {
					tr.b.AddEpsilon(q, stateOf(thread{a.to, t.last, allowed}))
				}
				continue
			}
			for _, class := range tr.classes.of[a.label] {
				if k := kindOf(tr.classes.sample(class), asserts); t.allowed&(1<<k) != 0 {
					tr.b.AddTransition(q, class, stateOf(thread{a.to, k, anyKind}))
				}
			}
		}
	}
	tr.states += dfamin.State(len(threads))
}

// allowedAfter returns the kinds that may follow last where the assertions hold.
func allowedAfter(last kind, asserts syntax.EmptyOp) (allowed uint8) {
	for k, r := range runeOfKind {
		if asserts&^syntax.EmptyOpContext(runeOfKind[last], r) == 0 {
			allowed |= 1 << k
		}
	}
	return allowed
}
