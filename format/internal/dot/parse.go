package dot

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"github.com/dfamin/dfamin/format/internal/draft"
)

// This file parses the grammar that Graphviz takes, which is a little more than it
// documents, and builds the graph as it goes:
//
//	graph     = [ "strict" ] "digraph" [ id ] body
//	body      = "{" { statement | ";" } "}"
//	statement = ( "graph" | "node" | "edge" ) attrs | id "=" id | ends { "->" ends } [ attrs ]
//	ends      = [ "subgraph" [ id ] ] body | node { "," node }
//	node      = id [ ":" id [ ":" id ] ]
//	attrs     = "[" { id "=" id [ "," | ";" ] } "]" [ attrs ]
//	id        = name | number | string { "+" string }
//
// It recurses only into subgraphs, whose depth is limited.

type parser struct {
	scanner
	graph
	keyed map[edgeKey]int // the edges that a later statement can name again
}

type edgeKey struct {
	from, to int
	key      string
}

// A scope is the graph or a subgraph. One with a name can be opened again, and then
// still has its nodes and the defaults that it set.
type scope struct {
	depth    int
	own      defaults // set in this scope
	inForce  defaults // those over the parent's, which cannot change while this is open
	children map[string]*scope
	parent   *scope
	members  map[int]bool // the nodes of a subgraph
}

type defaults struct{ node, edge attrs }

// over returns the values of a, and those of b where a has none. It changes neither.
func (a attrs) over(b attrs) attrs {
	if len(a) == 0 {
		return b
	} else if len(b) == 0 {
		return a
	}
	both := maps.Clone(b)
	maps.Copy(both, a)
	return both
}

func (d defaults) over(e defaults) defaults {
	return defaults{d.node.over(e.node), d.edge.over(e.edge)}
}

// parse returns the one graph in a text.
func parse(r *draft.Reader, text string) *graph {
	p := &parser{
		scanner: scanner{r: r, rest: text, endLine: 1},
		graph:   graph{source: text, index: map[string]int{}},
		keyed:   map[edgeKey]int{},
	}
	p.next()
	p.strict = p.accept("strict")
	directed := p.accept("digraph")
	if !directed && !p.accept("graph") {
		p.unexpected("one of strict, graph or digraph")
	}
	if p.atID() {
		p.name = plain(p.id())
	}
	p.body(&scope{children: map[string]*scope{}})
	for p.accept(";") {
	}
	switch kind := p.scanner.kind; {
	case kind == "strict" || kind == "graph" || kind == "digraph":
		draft.Fail(p.line, "several automata in one file")
	case kind != endOfInput:
		p.unexpected(endOfInput)
	case !directed:
		draft.Fail(0, "the graph is undirected, and an automaton is a digraph")
	}
	g := p.graph // a copy, which does not keep the parser alive
	return &g
}

func (p *parser) at(kind string) bool { return p.scanner.kind == kind }

func (p *parser) atID() bool { return p.at(bare) || p.at(quoted) }

// accept moves past the current token if it is of the given kind.
func (p *parser) accept(kind string) bool {
	if !p.at(kind) {
		return false
	}
	p.next()
	return true
}

func (p *parser) expect(kind string) {
	if !p.accept(kind) {
		p.unexpected(draft.Show(kind))
	}
}

func (p *parser) unexpected(wanted string) {
	found := endOfInput
	if !p.at(endOfInput) {
		found = draft.Show(plain(p.text))
	}
	draft.Fail(p.line, "invalid DOT: expected %s, and found %s", wanted, found)
}

func (p *parser) id() string {
	text := p.text
	if p.accept(bare) {
		return text
	} else if !p.accept(quoted) {
		p.unexpected(bare)
	}
	if !p.at("+") {
		return text
	}
	parts := []string{plain(text)}
	for p.accept("+") {
		if parts = append(parts, plain(p.text)); !p.accept(quoted) {
			p.unexpected(quoted)
		}
	}
	return strings.Join(parts, "")
}

func (p *parser) body(s *scope) {
	draft.CheckDepth(p.line, s.depth+1)
	p.expect("{")
	for !p.at("}") && !p.at(endOfInput) {
		if !p.accept(";") {
			p.statement(s)
		}
	}
	p.expect("}")
}

func (p *parser) statement(s *scope) {
	switch kind, line := p.scanner.kind, p.line; kind {
	case "graph", "node", "edge":
		if p.next(); p.atID() { // the name of a macro, which Graphviz ignores
			p.id()
			p.expect("=")
		}
		if !p.at("[") {
			p.unexpected(`"["`)
		}
		p.setDefaults(s, kind, p.attrs())
	case bare, quoted:
		if id := plain(p.id()); p.accept("=") {
			p.setDefaults(s, "graph", attrs{id: p.id()})
		} else {
			p.chain(s, p.nodeList(s, id, line))
		}
	default:
		p.chain(s, p.ends(s))
	}
}

func (p *parser) setDefaults(s *scope, kind string, a attrs) {
	d := map[string]defaults{"node": {node: a}, "edge": {edge: a}}[kind]
	s.own, s.inForce = d.over(s.own), d.over(s.inForce)
	if kind == "graph" && s.depth == 0 {
		p.graph.kind = plain(a.get(kindAttr, p.graph.kind))
	}
}

func (p *parser) attrs() attrs {
	a := attrs{}
	for p.accept("[") {
		for p.atID() {
			key := plain(p.id())
			p.expect("=")
			if value := p.id(); isKept[key] {
				a[key] = value
			}
			_ = p.accept(",") || p.accept(";")
		}
		p.expect("]")
	}
	return a
}

// ends are the nodes on one side of an arrow: a list, or a subgraph.
type ends struct {
	nodes    []int
	subgraph *scope
	line     int // of the arrow before them
}

func (p *parser) ends(s *scope) ends {
	if !p.at("subgraph") && !p.at("{") {
		line := p.line
		return p.nodeList(s, plain(p.id()), line)
	}
	sub := &scope{depth: s.depth + 1, parent: s, members: map[int]bool{}, children: map[string]*scope{}}
	if p.accept("subgraph") && p.atID() {
		name := plain(p.id())
		sub = cmp.Or(s.children[name], sub)
		s.children[name] = sub
	}
	sub.inForce = sub.own.over(s.inForce)
	p.body(sub)
	return ends{subgraph: sub}
}

// nodeList parses nodes between commas, after the id of the first. A node takes the
// defaults in force where it is first named.
func (p *parser) nodeList(s *scope, id string, line int) (list ends) {
	for {
		i, known := p.index[id]
		if !known {
			i = len(p.nodes)
			p.index[id], p.nodes = i, append(p.nodes, node{id: id, line: line})
			p.nodes[i].set(s.inForce.node)
			p.r.Spend(line, s.inForce.node.size(), "")
		}
		list.nodes = append(list.nodes, i)
		for sub := s; sub.parent != nil && !sub.members[i]; sub = sub.parent {
			sub.members[i] = true
			p.r.Spend(line, 1, "")
		}
		for range 2 { // a port and a compass point
			if p.accept(":") {
				p.id()
			}
		}
		if !p.accept(",") {
			return list
		}
		line = p.line
		id = plain(p.id())
	}
}

// members returns the nodes at one end of an arrow.
func (p *parser) members(e ends) []int {
	if e.subgraph == nil {
		return e.nodes
	}
	p.r.Spend(p.line, len(e.subgraph.members), "")
	return slices.Sorted(maps.Keys(e.subgraph.members))
}

// chain parses the rest of a statement of nodes or edges, after its first ends.
func (p *parser) chain(s *scope, first ends) {
	chain := []ends{first}
	for line := p.line; p.accept("->"); line = p.line {
		next := p.ends(s)
		next.line = line
		chain = append(chain, next)
	}
	if p.at("--") {
		draft.Fail(p.line, `the edge is undirected, and an automaton is a digraph with edges "->"`)
	}
	line := p.line
	own := p.attrs()
	if len(chain) == 1 {
		if first.subgraph != nil && len(own) > 0 {
			p.r.Warn(line, "", "Graphviz ignores attributes after a subgraph, so they are ignored here: put them in \"node […]\" inside it")
		}
		for _, i := range first.nodes {
			p.nodes[i].set(own)
			p.r.Spend(line, own.size(), "")
		}
	}
	for i := 1; i < len(chain); i++ {
		sources, targets := p.members(chain[i-1]), p.members(chain[i])
		for _, from := range sources {
			for _, to := range targets {
				p.addEdge(edge{from: from, to: to, line: chain[i].line}, own, s.inForce.edge)
			}
		}
	}
}

// addEdge adds an edge, unless the statement names an earlier one: by its key, or by its
// ends in a strict graph. There Graphviz would also replace the label and so lose a
// transition, which is kept here.
func (p *parser) addEdge(e edge, own, defaults attrs) {
	p.r.Spend(e.line, 8+own.size()+defaults.size(), "") // an edge takes the memory of about eight transitions
	if key, hasKey := own["key"]; hasKey || p.strict {
		if p.strict {
			key = ""
		}
		id := edgeKey{e.from, e.to, plain(key)}
		if i, exists := p.keyed[id]; exists {
			old := &p.edges[i]
			if text, given := own.over(defaults)["label"]; !p.strict || !given || old.label == "" || old.label == text {
				old.set(own)
				return
			}
			p.r.Warn(e.line, "", "the graph is strict, so Graphviz draws only one of these parallel edges; all are read")
		}
		p.keyed[id] = len(p.edges)
	}
	e.set(defaults)
	e.set(own)
	p.edges = append(p.edges, e)
}
