package regex

import (
	"fmt"

	"github.com/dfamin/dfamin"
)

// Tools that write patterns repeat themselves. One for a JSON object of optional fields has a
// branch for each field that may come first, and in each branch all the other fields again.
// With their counts written out, the copies would be most of the NFA. So in such a pattern
// equal parts become one tree, and the graph has a common prefix or suffix only once.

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
	if e == nil {
		return t
	}
	key := fmt.Appendln(nil, t.op, t.label, t.count)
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

// sharePrefixes places a choice. The prefixes that several branches have make a trie, whose
// states nothing else leads to. From there on each branch is a sequence.
func (g *graph) sharePrefixes(branches []*tree, from, to dfamin.State) {
	type node struct {
		next     map[*tree]*node
		branches int // that have this prefix
		placed   bool
		state    dfamin.State // once it is placed
	}
	root := &node{placed: true, state: from}
	for _, branch := range branches {
		at := root
		for _, part := range branch.parts() {
			if at.next == nil {
				at.next = map[*tree]*node{}
			}
			if at.next[part] == nil {
				at.next[part] = new(node)
			}
			at = at.next[part]
			at.branches++
		}
	}
	for _, branch := range branches {
		at := root
		parts := branch.parts()
		for len(parts) > 0 {
			next := at.next[parts[0]]
			if next.branches == 1 {
				break
			}
			if !next.placed {
				next.state = g.after(parts[0], at.state)
				next.placed = true
			}
			at = next
			parts = parts[1:]
		}
		g.shareSuffixes(parts, at.state, to)
	}
}
