package dfatest

import (
	"fmt"
	"slices"
	"strings"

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
	s := sketch{start: d.Start()}
	for q := range dfamin.State(d.NumStates()) {
		s.tags = append(s.tags, d.Tag(q))
		for on, to := range d.Transitions(q) {
			s.edges = append(s.edges, edge{q, on, to})
		}
	}
	return s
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
		if e.from, e.to = to(e.from), to(e.to); e.from != dfamin.NoState && e.to != dfamin.NoState {
			r.edges = append(r.edges, e)
		}
	}
	return r
}

// source returns Go statements that build s as the variable d.
func (s sketch) source() string {
	var text strings.Builder
	text.WriteString("\tvar b dfamin.Builder\n")
	if s.start != 0 {
		fmt.Fprintf(&text, "\tb.SetStart(%d)\n", s.start)
	}
	for _, e := range s.edges {
		fmt.Fprintf(&text, "\tb.AddTransition(%d, %d, %d)\n", e.from, e.on, e.to)
	}
	for q, tag := range s.tags {
		if tag == dfamin.Accept {
			fmt.Fprintf(&text, "\tb.SetFinal(%d)\n", q)
		} else if tag != dfamin.Reject || q == len(s.tags)-1 { // the last state may be mentioned nowhere else
			fmt.Fprintf(&text, "\tb.SetTag(%d, %d)\n", q, tag)
		}
	}
	text.WriteString("\td, err := b.DFA()\n")
	return text.String()
}
