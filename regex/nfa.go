package regex

import (
	"context"
	"fmt"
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

func kindOf(r rune) kind {
	if r == '\n' {
		return newline
	} else if syntax.IsWordChar(r) {
		return word
	}
	return other
}

// A thread is a state of the NFA.
type thread struct {
	program int
	pc      uint32
	last    kind  // always boundary in a program without assertions
	allowed uint8 // a bit for each kind
}

// movesPerState bounds the NFA, which for a long enough pattern is too large
// before any subset is made.
const movesPerState = 64

// translate returns the NFA of the programs, over classes of runes.
func translate(ctx context.Context, programs []*syntax.Prog, classes *runeClasses, maxStates int) (*dfamin.NFA, error) {
	var b dfamin.Builder
	var threads []thread
	numbers := map[thread]dfamin.State{}
	stateOf := func(t thread) dfamin.State {
		q, seen := numbers[t]
		if !seen {
			q = b.AddState()
			numbers[t], threads = q, append(threads, t)
		}
		return q
	}

	var starts []dfamin.State
	asserts := make([]bool, len(programs))
	for i, program := range programs {
		starts = append(starts, stateOf(thread{i, uint32(program.Start), boundary, anyKind}))
		for _, inst := range program.Inst {
			asserts[i] = asserts[i] || inst.Op == syntax.InstEmptyWidth
		}
	}
	b.SetStart(starts...)

	moves := 0
	for q := dfamin.State(0); int(q) < len(threads); q++ {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		t := threads[q]
		inst := &programs[t.program].Inst[t.pc]
		next := thread{t.program, inst.Out, t.last, t.allowed}
		switch inst.Op {
		case syntax.InstFail:
		case syntax.InstMatch:
			if t.allowed&(1<<boundary) != 0 {
				b.SetTag(q, dfamin.Tag(t.program+1))
			}
		case syntax.InstAlt, syntax.InstAltMatch:
			b.AddEpsilon(q, stateOf(next))
			next.pc = inst.Arg
			b.AddEpsilon(q, stateOf(next))
		case syntax.InstCapture, syntax.InstNop:
			b.AddEpsilon(q, stateOf(next))
		case syntax.InstEmptyWidth:
			for k, r := range runeOfKind {
				if !inst.MatchEmptyWidth(runeOfKind[t.last], r) {
					next.allowed &^= 1 << k
				}
			}
			b.AddEpsilon(q, stateOf(next))
		default: // it reads a rune
			next.allowed = anyKind
			for _, class := range classes.read[inst] {
				if k := kindOf(classes.sample[class]); t.allowed&(1<<k) != 0 {
					if asserts[t.program] {
						next.last = k
					}
					b.AddTransition(q, class, stateOf(next))
					moves++
				}
			}
		}
		if moves/movesPerState > max(maxStates, defaultMaxStates) {
			return nil, fmt.Errorf("%w: the NFA is larger than any limit up to %d states allows", dfamin.ErrLimit, max(maxStates, defaultMaxStates))
		}
	}
	return b.NFA()
}
