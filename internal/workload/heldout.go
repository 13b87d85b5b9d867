package workload

import (
	"math"

	"github.com/dfamin/dfamin"
)

// heldOutShapes are held out: do not profile or tune on them.
var heldOutShapes = []shape{
	{"fuzzy", 0.7, plain(fuzzy)},
	{"nesting", 0.4, plain(nesting)},
	{"maze", 1, plain(maze)},
	{"routes", 1, plain(routes)},
}

// fuzzy accepts the words within two edits of a long text over six letters. A state
// is the band of the table of edit distances around the number of letters read.
func fuzzy(s source) *Automaton {
	const letters, edits, far = 6, 2, 3
	text := s.word(s.scaled(15_000), letters)
	type state struct {
		read int32
		band [2*edits + 1]int8 // band[i] is the distance to text[:read+i-edits]
	}
	return explore(state{0, [...]int8{far, far, 0, 1, 2}}, func(q state, add func(int, state)) dfamin.Tag {
		for c := byte('a'); c < 'a'+letters; c++ {
			to, alive := state{read: q.read + 1}, false
			for i := range to.band {
				best := int8(far)
				if end := int(to.read) + i - edits; 0 <= end && end <= len(text) {
					best = min(best, q.band[i]+1)
					if end > 0 && text[end-1] == c {
						best = q.band[i]
					}
					if i+1 < len(q.band) {
						best = min(best, q.band[i+1]+1)
					}
					if i > 0 {
						best = min(best, to.band[i-1]+1)
					}
				}
				to.band[i], alive = best, alive || best < far
			}
			if alive {
				add(int(c), to)
			}
		}
		whole := len(text) - int(q.read) + edits
		return acceptIf(0 <= whole && whole < len(q.band) && q.band[whole] < far)
	})
}

// nesting accepts nested lists and objects up to a depth, as a grammar unrolled into
// a DFA does. A state is the stack of open brackets, and what came last.
func nesting(s source) *Automaton {
	const openList, openObject, closeList, closeObject, comma, value, space = 1, 2, 3, 4, 5, 6, 7
	type state struct{ stack, last int } // the stack is a bit for each bracket, after a 1
	limit := s.scaled(130_000)
	return explore(state{1, comma}, func(q state, add func(int, state)) dfamin.Tag {
		add(space, q)
		afterValue := q.last == value || q.last == closeList || q.last == closeObject
		if !afterValue {
			add(value, state{q.stack, value})
			for kind := range 2 {
				if 2*q.stack+kind <= limit {
					add(openList+kind, state{2*q.stack + kind, openList + kind})
				}
			}
		}
		if q.stack > 1 && afterValue {
			add(comma, state{q.stack, comma})
		}
		if q.stack > 1 && q.last != comma {
			add(closeList+q.stack%2, state{q.stack / 2, closeList + q.stack%2})
		}
		return acceptIf(q.stack == 1 && afterValue)
	})
}

// maze is the Moore machine of a robot on a floor with scattered obstacles. It turns
// or goes ahead, and its output tells whether the way is free.
func maze(s source) *Automaton {
	side := max(2, s.side(170_000))
	blocked := make([]bool, side*side)
	for i := side; i < len(blocked); i++ { // the first row is free, lest the start be shut in
		blocked[i] = s.IntN(8) == 0
	}
	type state struct{ x, y, dx, dy int }
	return explore(state{dx: 1}, func(q state, add func(int, state)) dfamin.Tag {
		add(1, state{q.x, q.y, -q.dy, q.dx})
		add(2, state{q.x, q.y, q.dy, -q.dx})
		x, y := q.x+q.dx, q.y+q.dy
		if min(x, y) < 0 || max(x, y) >= side || blocked[y*side+x] {
			add(3, q)
			return 2
		}
		add(3, state{x, y, q.dx, q.dy})
		return 1
	})
}

// routes is a routing table as a trie of bits. A state's tag is the next hop of the
// longest prefix matched, and a leaf keeps its tag whatever bits follow.
func routes(s source) *Automaton {
	const hops = 12
	n := s.scaled(60_000)
	prefixes := make([]string, n)
	for i := range prefixes {
		prefixes[i] = s.word(int(math.Log2(float64(n)))+s.IntN(14), 2)
	}
	t := trie(prefixes)
	type state struct{ node, hop, leafOf int } // node is -1 in a leaf
	return explore(state{hop: 1}, func(q state, add func(int, state)) dfamin.Tag {
		for bit := int('a'); bit <= 'b'; bit++ {
			to := q
			if q.node >= 0 {
				to = state{-1, q.hop, q.node}
				if i := t.find(q.node, bit); i >= 0 {
					to = state{node: int(t.arcs[q.node][i].to), hop: q.hop}
					if t.tags[to.node] != dfamin.Reject {
						to.hop = 1 + s.IntN(hops)
					}
				}
			}
			add(bit, to)
		}
		return dfamin.Tag(q.hop)
	})
}
