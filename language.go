package dfamin

import (
	"slices"
	"sync"

	"github.com/dfamin/dfamin/internal/work"
)

// A Language is a [*DFA] or an [*NFA], taken as the set of words that it accepts.
type Language interface {
	// Accepts reports whether the word has a tag other than [Reject].
	Accepts(word []Symbol) bool

	// automaton returns the *DFA or the *NFA itself, even from a type that embeds it. It returns
	// nil for a nil pointer.
	automaton() Language
	asNFA() *NFA
}

// automatonOf returns l as a *DFA or an *NFA, or nil if l or its pointer is nil.
func automatonOf(l Language) Language {
	if l == nil {
		return nil
	}
	return l.automaton()
}

func (d *DFA) automaton() Language {
	if d == nil {
		return nil
	}
	return d
}

func (n *NFA) automaton() Language {
	if n == nil {
		return nil
	}
	return n
}

func (n *NFA) asNFA() *NFA { return n }

// Accepts reports whether some accepting path reads the word. It follows all paths at once and makes
// no DFA, so each symbol takes time linear in the states that the word has reached, and their
// transitions on that symbol or on epsilon.
//
// Note that []Symbol("é") is one rune. For an NFA over UTF-8, make a Symbol of each byte.
func (n *NFA) Accepts(word []Symbol) bool { return n.accepts(nil, word) }

// accepts tells a meter of its work, unless that is nil.
func (n *NFA) accepts(meter *work.Meter, word []Symbol) bool {
	p := sparePaths.Get().(*paths)
	defer sparePaths.Put(p)
	if len(p.reachedAt) < n.NumStates() {
		p.reachedAt = make([]uint64, n.NumStates())
	}
	p.step++
	p.ends = p.reach(n, p.ends[:0], n.startStates)
	for _, on := range word {
		if len(p.ends) == 0 {
			break
		}
		if meter != nil {
			meter.Spend(len(p.ends))
		}
		p.step++
		column := n.alphabet.column(on)
		next := p.spare[:0]
		for _, q := range p.ends {
			columns, targets := n.moves.row(q)
			next = p.reach(n, next, targetsOn(columns, targets, column))
		}
		p.ends, p.spare = next, p.ends
	}
	return slices.ContainsFunc(p.ends, func(q State) bool { return n.exit[q] != Reject })
}

// paths is the memory of NFA.Accepts. Steps are counted across calls, so it is never cleared.
type paths struct {
	ends, spare []State
	reachedAt   []uint64 // by state: the latest step that has reached it
	step        uint64
}

var sparePaths = sync.Pool{New: func() any { return new(paths) }}

// reach appends the states of the epsilon closure of some targets that are new in this step.
func (p *paths) reach(n *NFA, ends, targets []State) []State {
	for next := len(ends); ; next++ {
		for _, q := range targets {
			if p.reachedAt[q] != p.step {
				p.reachedAt[q] = p.step
				ends = append(ends, q)
			}
		}
		if next == len(ends) || !n.hasEpsilons() {
			return ends
		}
		targets = n.epsilons.successors(ends[next])
	}
}
