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
)

// A kindSet has a bit for each kind.
type kindSet uint8

const anyKind kindSet = 1<<boundary | 1<<newline | 1<<word | 1<<other

func (s kindSet) has(k kind) bool { return s&(1<<k) != 0 }

// runeOfKind has a rune of each kind, as syntax.EmptyOpContext takes them.
var runeOfKind = [...]rune{boundary: -1, newline: '\n', word: 'a', other: ' '}

// assertionLeaves has the leaf of each operator that is an assertion.
var assertionLeaves = map[syntax.Op]*tree{
	syntax.OpBeginLine:      assertionLeaf(syntax.EmptyBeginLine),
	syntax.OpEndLine:        assertionLeaf(syntax.EmptyEndLine),
	syntax.OpBeginText:      assertionLeaf(syntax.EmptyBeginText),
	syntax.OpEndText:        assertionLeaf(syntax.EmptyEndText),
	syntax.OpWordBoundary:   assertionLeaf(syntax.EmptyWordBoundary),
	syntax.OpNoWordBoundary: assertionLeaf(syntax.EmptyNoWordBoundary),
}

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
	last    kind    // of the rune before
	allowed kindSet // for the rune after
}

// addWithAssertions adds a graph that has the given assertions. Its threads become the states.
func (tr *translator) addWithAssertions(g *graph, tag dfamin.Tag, asserts syntax.EmptyOp) {
	// The arcs from each state are a linked list. They are numbered from 1, and 0 ends a list.
	firstArc := make([]int32, g.states)
	nextArc := make([]int32, len(g.arcs))
	for i, a := range g.arcs {
		nextArc[i] = firstArc[a.from]
		firstArc[a.from] = int32(i + 1)
	}
	// So are the threads at each state, which are few.
	threads := make([]thread, 0, g.states)
	firstThread := make([]int32, g.states)
	nextThread := make([]int32, 0, g.states)
	stateOf := func(t thread) dfamin.State {
		if t.at == g.endLoop { // so that the loop after a search is one state, which accepts whatever follows
			t.last = other
		}
		i := firstThread[t.at]
		for i != 0 && threads[i-1] != t {
			i = nextThread[i-1]
		}
		if i == 0 {
			threads = append(threads, t)
			nextThread = append(nextThread, firstThread[t.at])
			i = int32(len(threads))
			firstThread[t.at] = i
		}
		return tr.states + dfamin.State(i-1)
	}

	var byKind [len(runeOfKind)][]dfamin.Symbol // the classes of the arc at hand
	stateOf(thread{graphStart, boundary, anyKind})
	for n := 0; n < len(threads); n++ { // stateOf appends those that it meets first
		t := threads[n]
		q := tr.states + dfamin.State(n)
		if t.at == graphEnd && t.allowed.has(boundary) {
			tr.out.SetTag(q, tag)
		}
		for i := firstArc[t.at]; i != 0; i = nextArc[i-1] {
			a := g.arcs[i-1]
			tr.spend(a)
			if m, ok := a.label.marker(); ok {
				tr.addSymbol(q, tr.classes.symbolOf(m), stateOf(thread{a.to, t.last, t.allowed}))
				continue
			}
			if !a.label.readsRune() {
				allowed := t.allowed & allowedAfter(t.last, a.label.asserts())
				if allowed != 0 {
					tr.out.AddEpsilon(q, stateOf(thread{a.to, t.last, allowed}))
				}
				continue
			}
			for k := range byKind {
				byKind[k] = byKind[k][:0]
			}
			for _, class := range tr.classes.of[a.label] {
				k := kindOf(tr.classes.sample(class), asserts)
				byKind[k] = append(byKind[k], class)
			}
			for k, classes := range byKind {
				if len(classes) > 0 && t.allowed.has(kind(k)) {
					tr.out.addClasses(q, classes, stateOf(thread{a.to, kind(k), anyKind}))
				}
			}
		}
	}
	tr.states += dfamin.State(len(threads))
}

// allowedAfter returns the kinds that may follow last where the assertions hold.
func allowedAfter(last kind, asserts syntax.EmptyOp) (allowed kindSet) {
	for k, r := range runeOfKind {
		holding := syntax.EmptyOpContext(runeOfKind[last], r)
		if asserts&^holding == 0 {
			allowed |= 1 << k
		}
	}
	return allowed
}
