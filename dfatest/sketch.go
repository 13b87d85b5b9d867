package dfatest

import (
	"maps"
	"slices"

	"github.com/dfamin/dfamin"
)

// A sketch is a DFA that can be edited.
type sketch struct {
	start dfamin.State
	tags  []dfamin.Tag
	edges []edge
}

type edge struct {
	from dfamin.State
	on   dfamin.Symbol
	to   dfamin.State
}

func sketchOf(d *dfamin.DFA) sketch {
	s := sketch{
		start: d.Start(),
		tags:  make([]dfamin.Tag, 0, d.NumStates()),
		edges: make([]edge, 0, d.NumTransitions()),
	}
	for q := range dfamin.State(d.NumStates()) {
		s.tags = append(s.tags, d.Tag(q))
		for on, to := range d.Transitions(q) {
			s.edges = append(s.edges, edge{q, on, to})
		}
	}
	return s
}

func (s sketch) numStates() int { return len(s.tags) }
func (s sketch) numEdges() int  { return len(s.edges) }
func (s sketch) size() int      { return len(s.tags) + len(s.edges) }

// large reports whether s is too much to follow by hand.
func (s sketch) large() bool { return s.size() > 100 }

func (s sketch) alphabet() []dfamin.Symbol {
	used := map[dfamin.Symbol]bool{}
	for _, e := range s.edges {
		used[e.on] = true
	}
	return slices.Sorted(maps.Keys(used))
}

// add adds a state that symbol i takes to row[i], unless that is NoState.
func (s *sketch) add(tag dfamin.Tag, row ...dfamin.State) dfamin.State {
	q := dfamin.State(len(s.tags))
	s.tags = append(s.tags, tag)
	for on, to := range row {
		if to != dfamin.NoState {
			s.link(q, dfamin.Symbol(on), to)
		}
	}
	return q
}

func (s *sketch) link(from dfamin.State, on dfamin.Symbol, to dfamin.State) {
	s.edges = append(s.edges, edge{from, on, to})
}

func (s sketch) clone() sketch {
	return sketch{s.start, slices.Clone(s.tags), slices.Clone(s.edges)}
}

func (s sketch) dfa() *dfamin.DFA {
	var b dfamin.Builder
	b.SetStart(s.start)
	for q, tag := range s.tags {
		b.SetTag(dfamin.State(q), tag)
	}
	for _, e := range s.edges {
		b.AddTransition(e.from, e.on, e.to)
	}
	d, err := b.DFA()
	if err != nil {
		panic("dfatest: bad sketch: " + err.Error())
	}
	return d
}

// rename gives each state q the number to(q), and drops the states, other than
// the start, that it sends to NoState.
func (s sketch) rename(states int, to func(dfamin.State) dfamin.State) sketch {
	r := sketch{start: to(s.start), tags: make([]dfamin.Tag, states)}
	for q, tag := range s.tags {
		if p := to(dfamin.State(q)); p != dfamin.NoState {
			r.tags[p] = tag
		}
	}
	for _, e := range s.edges {
		e.from = to(e.from)
		e.to = to(e.to)
		if e.from != dfamin.NoState && e.to != dfamin.NoState {
			r.edges = append(r.edges, e)
		}
	}
	return r
}

// filter keeps some states, in their order. The start must be among them.
func (s sketch) filter(keep func(dfamin.State) bool) sketch {
	number := make([]dfamin.State, len(s.tags))
	kept := 0
	for q := range number {
		number[q] = dfamin.NoState
		if keep(dfamin.State(q)) {
			number[q] = dfamin.State(kept)
			kept++
		}
	}
	return s.rename(kept, func(q dfamin.State) dfamin.State { return number[q] })
}
