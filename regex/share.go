package regex

import (
	"fmt"

	"github.com/dfamin/dfamin"
)

// Tools that write patterns repeat themselves. One for a JSON object of optional fields has a
// branch for each field that may come first, and in each branch all the other fields again.
// With their counts written out, the copies would be most of the NFA. So in such a pattern
// equal parts become one tree, and the graph lays a common beginning or ending only once.

// worthSharing reports whether counts have made a tree far larger than its pattern. Any other
// is too small to gain, and the NFA's own reduction finds what repeats in it.
func worthSharing(t *tree, pattern string) bool {
	const blowUp, large = 4, 1 << 12
	return t.size > max(large, blowUp*int64(len(pattern)))
}

// equalTrees maps a description of each tree to the first that had it. A nil one shares nothing.
type equalTrees map[string]*tree

// first returns the first tree that equals t, whose own parts are such trees.
func (e equalTrees) first(t *tree) *tree {
	if e == nil {
		return t
	}
	key := fmt.Appendln(nil, t.op, t.label, t.count)
	for _, sub := range t.subs {
		key = fmt.Appendf(key, "%p", sub)
	}
	if e[string(key)] == nil {
		e[string(key)], t.shared = t, true
	}
	return e[string(key)]
}

// A link is a tree that is laid from a state, or to one.
type link struct {
	tree  *tree
	state dfamin.State
}

// shareEndings lays a sequence. Each of its endings begins at a state from which nothing else
// can be read, so every sequence that has that ending can go on there.
func (g *graph) shareEndings(parts []*tree, from, to dfamin.State) {
	for i := len(parts) - 1; i >= 0; i-- {
		before, known := g.before[link{parts[i], to}]
		if !known {
			before = g.fresh()
			g.before[link{parts[i], to}] = before
			g.lay(parts[i], before, to)
		}
		to = before
	}
	g.skip(from, to)
}

// shareBeginnings lays a choice. The beginnings that several branches have make a trie, whose
// states nothing else leads to. From there on each branch is a sequence.
func (g *graph) shareBeginnings(branches []*tree, from, to dfamin.State) {
	type node struct {
		next     map[*tree]*node
		branches int
		state    dfamin.State // 0 until it is laid
	}
	partsOf := func(t *tree) []*tree {
		if t.op == sequence {
			return t.subs
		}
		return []*tree{t}
	}
	root := &node{state: from}
	for _, branch := range branches {
		at := root
		for _, part := range partsOf(branch) {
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
		at, parts := root, partsOf(branch)
		for ; len(parts) > 0 && at.next[parts[0]].branches > 1; at, parts = at.next[parts[0]], parts[1:] {
			if next := at.next[parts[0]]; next.state == 0 {
				next.state = g.lay(parts[0], at.state, g.fresh())
			}
		}
		g.shareEndings(parts, at.state, to)
	}
}
