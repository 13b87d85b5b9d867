package regex

import (
	"fmt"

	"github.com/dfamin/dfamin"
)

// Tools that write patterns repeat themselves. One for a JSON object of optional fields has a
// branch for each field that may come first, and in each branch all the other fields again.
// With their counts written out, the copies would be most of the NFA. So in such a pattern
// equal parts become one tree. The parser then finds their common prefixes, and the graph has a
// common suffix only once.

// worthSharing reports whether counts have made a tree far larger than its pattern. Any other
// is too small to gain, and the NFA's own reduction finds what repeats in it.
func worthSharing(t *tree, pattern string) bool {
	const blowUp, large = 4, 1 << 12
	return t.size > max(large, blowUp*int64(len(pattern)))
}

// equalTrees maps a description of each tree to the first that had it. A nil one shares nothing.
type equalTrees map[string]*tree

// intern returns the first tree that equals t, whose own parts are such trees.
func (e equalTrees) intern(t *tree) *tree {
	if e == nil || t.op == leaf { // equal leaves are one tree already
		return t
	}
	key := fmt.Appendln(nil, t.op, t.count)
	for _, sub := range t.subs {
		key = fmt.Appendf(key, "%p", sub)
	}
	if e[string(key)] == nil {
		e[string(key)] = t
		t.shared = true
	}
	return e[string(key)]
}

// A suffix of a sequence is known by its first part, and the state where the rest of it starts.
type suffix struct {
	first *tree
	rest  dfamin.State
}

// shareSuffixes places a sequence. Each of its suffixes starts at a state from which nothing else
// can be read, so every sequence that has that suffix can go on there.
func (g *graph) shareSuffixes(parts []*tree, from, to dfamin.State) {
	if g.suffixStart == nil {
		g.suffixStart = map[suffix]dfamin.State{}
	}
	rest := to
	for i := len(parts) - 1; i >= 0; i-- {
		s := suffix{parts[i], rest}
		start, known := g.suffixStart[s]
		if !known {
			start = g.addState()
			g.suffixStart[s] = start
			g.place(parts[i], start, rest)
		}
		rest = start
	}
	g.addEpsilon(from, rest)
}
