package regex

import (
	"cmp"
	"container/heap"
	"errors"
	"maps"
	"slices"

	"github.com/dfamin/dfamin"
	"github.com/dfamin/dfamin/internal/arrays"
	"github.com/dfamin/dfamin/internal/work"
)

// A machine is an NFA with a set of runes on each edge.
type machine struct {
	states   []machineState
	starts   []dfamin.State
	backward bool // whether it reads texts from their ends
}

type machineState struct {
	accepts bool
	edges   []edge
}

type edge struct {
	on *expression
	to dfamin.State
}

// shortestExpression returns the shortest of the expressions of some machines for one language,
// or nil if that is empty. It fails if all are too long.
func (c *compilation) shortestExpression(w *writer, m machine) (best *expression, err error) {
	e := w.expressions
	most := int64(min(c.lim.statesOnTheWay(), mostWidth)) + m.edges() // the edges may yet fold into a count
	for _, m := range append([]machine{m}, c.otherMachines(e, m)...) {
		var x *expression
		err = work.Try(func() { x = e.eliminate(m, most, c.wideEdge) })
		if err != nil && !errors.Is(err, dfamin.ErrLimit) {
			return nil, err
		}
		if x != nil && (best == nil || w.isShorter(x, best)) {
			best = x
			most = min(most, 4*x.width+8*int64(len(m.states))) // a later one is given up once it is far longer
		}
	}
	switch {
	case best == nil:
		return nil, err
	case best.width > int64(c.lim.states):
		return nil, c.lim.tooLong()
	}
	return best, nil
}

func (m machine) edges() (n int64) {
	for _, s := range m.states {
		n += int64(len(s.edges))
	}
	return n
}

// An elimination is the method of Brzozowski and McCluskey (1963). Edges have expressions, and each
// state in turn is replaced by edges round it, until one edge joins an added start to an added end.
// The next to go is the one that adds least, as Delgado and Morais (2004) weigh it.
type elimination struct {
	*expressions
	nodes    []eliminationNode
	waiting  nodeQueue
	width    int64 // of all edges
	wideEdge int
}

type eliminationNode struct {
	in, out           map[dfamin.State]choices // without the loop
	inWidth, outWidth int64
	loop              choices
	height            int // of the highest edge that it has had
	gone              bool
}

// eliminate returns the expression of a machine. It aborts if its edges get wider than most, together.
func (e *expressions) eliminate(m machine, most int64, wideEdge int) *expression {
	n := dfamin.State(len(m.states))
	start, end := n, n+1
	g := &elimination{expressions: e, nodes: make([]eliminationNode, n+2), wideEdge: wideEdge}
	add := func(from, to dfamin.State, x *expression) {
		if m.backward {
			from, to = to, from
		}
		g.addEdge(from, to, x)
	}
	for _, q := range m.starts {
		add(start, q, e.empty)
	}
	for q := range n {
		for _, edge := range m.states[q].edges {
			add(q, edge.to, edge.on)
		}
		if m.states[q].accepts {
			add(q, end, e.empty)
		}
	}
	for q := range n {
		heap.Push(&g.waiting, g.weigh(q))
	}
	for len(g.waiting) > 0 {
		next := heap.Pop(&g.waiting).(weight)
		if g.nodes[next.q].gone || next != g.weigh(next.q) {
			continue // it is stale
		}
		for _, neighbour := range g.remove(next.q, most) {
			if neighbour < n {
				heap.Push(&g.waiting, g.weigh(neighbour))
			}
		}
	}
	if m.backward {
		start, end = end, start
	}
	return e.foldRepeats(g.all(g.takeEdge(start, end)))
}

func (g *elimination) addEdge(from, to dfamin.State, x *expression) {
	p, q := &g.nodes[from], &g.nodes[to]
	if from == to {
		p.loop = g.with(p.loop, x)
		return
	}
	c := g.with(g.takeEdge(from, to), x)
	if p.out == nil {
		p.out = map[dfamin.State]choices{}
	}
	if q.in == nil {
		q.in = map[dfamin.State]choices{}
	}
	p.out[to] = c
	q.in[from] = c
	p.height = max(p.height, c.merged.height)
	q.height = max(q.height, c.merged.height)
	g.count(from, to, c.width)
}

// takeEdge removes an edge, and returns its choices. If there is no edge, there are none.
func (g *elimination) takeEdge(from, to dfamin.State) choices {
	c := g.nodes[from].out[to]
	delete(g.nodes[from].out, to)
	delete(g.nodes[to].in, from)
	g.count(from, to, -c.width)
	return c
}

func (g *elimination) count(from, to dfamin.State, width int64) {
	g.nodes[from].outWidth += width
	g.nodes[to].inWidth += width
	g.width += width
}

// remove replaces a state by edges round it, and returns its neighbours.
func (g *elimination) remove(q dfamin.State, most int64) []dfamin.State {
	node := &g.nodes[q]
	node.gone = true
	sources, targets := slices.Sorted(maps.Keys(node.in)), slices.Sorted(maps.Keys(node.out))
	var exits []*expression
	for _, to := range targets {
		exits = append(exits, g.all(g.takeEdge(q, to)))
	}
	loop := g.all(node.loop)
	for _, from := range sources {
		entry := g.all(g.takeEdge(from, q))
		if loop != nil {
			entry = g.then(entry, g.repeat(loop, count{0, unbounded}))
		}
		for i, to := range targets {
			x := g.then(entry, exits[i])
			g.addEdge(from, to, x)
			if g.width > most || x.width > most {
				work.Abort(g.lim.tooLong())
			}
		}
	}
	return append(sources, targets...)
}

// A weight says how soon a state is eliminated.
type weight struct {
	added, width int64 // what that would add, and what its edges have
	q            dfamin.State
}

func (g *elimination) weigh(q dfamin.State) weight {
	node := &g.nodes[q]
	in, out := int64(len(node.in)), int64(len(node.out))
	added := node.inWidth*(out-1) + node.outWidth*(in-1) + node.loop.width*(in*out-1)
	if node.height >= tall { // then rather repeat some parts than nest them deeper
		added += huge
	}
	return weight{added, node.inWidth + node.outWidth, q}
}

// A nodeQueue is a heap with the lightest state first.
type nodeQueue []weight

func (h nodeQueue) Len() int      { return len(h) }
func (h nodeQueue) Swap(i, k int) { h[i], h[k] = h[k], h[i] }
func (h *nodeQueue) Push(w any)   { *h = append(*h, w.(weight)) }
func (h *nodeQueue) Pop() any     { return arrays.Pop((*[]weight)(h)) }

func (h nodeQueue) Less(i, k int) bool {
	a, b := h[i], h[k]
	return cmp.Or(cmp.Compare(a.added, b.added), cmp.Compare(a.width, b.width), cmp.Compare(b.q, a.q)) < 0
}
