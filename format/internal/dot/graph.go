package dot

import (
	"cmp"
	"html"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/dfamin/dfamin/format/internal/draft"
	"gonum.org/v1/gonum/graph/formats/dot"
	"gonum.org/v1/gonum/graph/formats/dot/ast"
)

// This file turns DOT into a flat graph, with defaults and subgraphs resolved as
// Graphviz resolves them. What the graph means is for dotread.go.

// dotAttrs are the attributes that bear on the meaning. Label and tooltip are kept as
// they were written.
type dotAttrs struct{ label, tooltip, shape, style, peripheries string }

type dotNode struct {
	id string
	dotAttrs
	line int // of its first edge, if it has one
}

type dotEdge struct {
	from, to int
	dotAttrs
	line int
}

type dotGraph struct {
	kind   string // the attribute kindAttr
	strict bool
	nodes  []dotNode
	edges  []dotEdge

	r        *draft.Reader
	index    map[string]int
	mentions []int // every node, each time that it is named
	arrows   []int // the lines of the edge operators not yet visited
}

// maxChain bounds the edges in a statement "a -> b -> c", as the parser recurses on them.
const maxChain = 100_000

var dotErrorPlace = regexp.MustCompile(`^(\d+):\d+: error: `)

func parseDOT(r *draft.Reader, text string) (*dotGraph, error) {
	source, arrows, err := screenDOT(text)
	if err != nil {
		return nil, err
	}
	file, err := dot.ParseBytes(source)
	if err != nil {
		line, message := 0, err.Error()
		if m := dotErrorPlace.FindStringSubmatch(message); m != nil {
			line, _ = strconv.Atoi(m[1])
			message = strings.Replace(message[len(m[0]):], "graphx", "graph", 1) // the parser's name for the keyword
		}
		return nil, draft.ErrorAt(line, "invalid DOT: %.200s", strings.Join(strings.Fields(message), " "))
	}
	top := file.Graphs[0]
	if !top.Directed {
		return nil, draft.ErrorAt(0, "the graph is undirected, and an automaton is a digraph")
	}
	g := &dotGraph{strict: top.Strict, r: r, index: map[string]int{}, arrows: arrows}
	return g, g.visit(top.Stmts, dotAttrs{}, dotAttrs{})
}

// screenDOT does what the parser does not. It enforces the limits that bound the
// parser's recursion, and finds the line of each edge operator. It also blanks the
// comments, so that the two cannot disagree on where one ends.
func screenDOT(text string) (source []byte, arrows []int, err error) {
	source = []byte(text)
	line, graphs, chain := 1, 0, 0
	outer := []int{0} // the length of the chain where each open brace began
	for i := 0; i < len(text); {
		rest, size := text[i:], 1
		switch c := rest[0]; {
		case c == '"' || c == '<':
			if size = dotStringSize(rest); size < 0 {
				return nil, nil, draft.ErrorAt(line, "invalid DOT: the string that opens with %c never ends", c)
			}
		case c == '#' || strings.HasPrefix(rest, "//") || strings.HasPrefix(rest, "/*"):
			if size = dotCommentSize(rest); size < 0 {
				return nil, nil, draft.ErrorAt(line, "invalid DOT: the comment never ends")
			}
			for j := i; j < i+size; j++ {
				if source[j] != '\n' {
					source[j] = ' '
				}
			}
		case strings.HasPrefix(rest, "->") || strings.HasPrefix(rest, "--"):
			size, arrows = 2, append(arrows, line)
			if rest[1] == '-' {
				return nil, nil, draft.ErrorAt(line, "the edge is undirected, and an automaton is a digraph with edges \"->\"")
			}
			if chain++; chain > maxChain {
				return nil, nil, draft.LimitAt(line, "more than the limit of %d edges in a row without a semicolon", maxChain)
			}
		case c == ';' || c == '[':
			chain = outer[len(outer)-1]
		case c == '{':
			if len(outer) == 1 {
				if graphs++; graphs > 1 {
					return nil, nil, draft.ErrorAt(line, "several automata in one file")
				}
			}
			if outer = append(outer, chain); len(outer) > draft.MaxNesting+1 {
				return nil, nil, draft.TooDeep(line)
			}
		case c == '}' && len(outer) > 1:
			chain, outer = outer[len(outer)-1], outer[:len(outer)-1]
		}
		line += strings.Count(rest[:size], "\n")
		i += size
	}
	return source, arrows, nil
}

// dotStringSize returns the length of the "string" or <HTML> that opens text, or -1.
func dotStringSize(text string) int {
	quoted, depth := text[0] == '"', 1
	for i := 1; i < len(text); i++ {
		switch c := text[i]; {
		case quoted && c == '\\':
			i++
		case !quoted && c == '<':
			depth++
		case quoted && c == '"', !quoted && c == '>':
			if depth--; depth == 0 {
				return i + 1
			}
		}
	}
	return -1
}

// dotCommentSize returns the length of the comment that opens text, or -1.
func dotCommentSize(text string) int {
	if body, ok := strings.CutPrefix(text, "/*"); ok {
		if body, _, ok = strings.Cut(body, "*/"); !ok {
			return -1
		}
		return len(body) + len("/**/")
	}
	comment, _, _ := strings.Cut(text, "\n")
	return len(comment)
}

// visit adds the nodes and edges of some statements, given the defaults in force. It
// recurses only into subgraphs, which screenDOT has counted.
func (g *dotGraph) visit(stmts []ast.Stmt, node, edge dotAttrs) error {
	for _, stmt := range stmts {
		var err error
		switch s := stmt.(type) {
		case *ast.Attr:
			g.setGraphAttrs(s)
		case *ast.AttrStmt:
			switch s.Kind {
			case ast.NodeKind:
				node.set(s.Attrs)
			case ast.EdgeKind:
				edge.set(s.Attrs)
			default:
				g.setGraphAttrs(s.Attrs...)
			}
		case *ast.NodeStmt:
			n := g.mention(s.Node, node)
			g.nodes[n].set(s.Attrs)
		case *ast.Subgraph:
			err = g.visit(s.Stmts, node, edge)
		case *ast.EdgeStmt:
			err = g.visitEdges(s, node, edge)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (g *dotGraph) visitEdges(s *ast.EdgeStmt, node, edge dotAttrs) error {
	ends := func(v ast.Vertex) (nodes []int, err error) {
		if n, ok := v.(*ast.Node); ok {
			return []int{g.mention(n, node)}, nil
		}
		first := len(g.mentions)
		err = g.visit(v.(*ast.Subgraph).Stmts, node, edge)
		return slices.Compact(slices.Sorted(slices.Values(g.mentions[first:]))), err
	}
	attrs := edge
	attrs.set(s.Attrs)
	sources, err := ends(s.From)
	if err != nil {
		return err
	}
	for e := s.To; e != nil; e = e.To {
		line := g.arrows[0]
		g.arrows = g.arrows[1:]
		targets, err := ends(e.Vertex)
		if err != nil {
			return err
		}
		for _, from := range sources {
			for _, to := range targets {
				// An edge takes the memory of about eight transitions.
				if err := g.r.Spend(line, 8+attrs.size()); err != nil {
					return err
				}
				g.edges = append(g.edges, dotEdge{from, to, attrs, line})
				g.nodes[from].line, g.nodes[to].line = cmp.Or(g.nodes[from].line, line), cmp.Or(g.nodes[to].line, line)
			}
		}
		sources = targets
	}
	return nil
}

// mention returns the index of a node. A new one takes the defaults.
func (g *dotGraph) mention(n *ast.Node, defaults dotAttrs) int {
	id := unquoteID(n.ID)
	i, ok := g.index[id]
	if !ok {
		i = len(g.nodes)
		g.index[id], g.nodes = i, append(g.nodes, dotNode{id: id, dotAttrs: defaults})
	}
	g.mentions = append(g.mentions, i)
	return i
}

func (g *dotGraph) setGraphAttrs(attrs ...*ast.Attr) {
	for _, attr := range attrs {
		if unquoteID(attr.Key) == kindAttr {
			g.kind = unquoteID(attr.Val)
		}
	}
}

func (a *dotAttrs) set(attrs []*ast.Attr) {
	for _, attr := range attrs {
		switch unquoteID(attr.Key) {
		case "label":
			a.label = attr.Val
		case "tooltip":
			a.tooltip = attr.Val
		case "shape":
			a.shape = strings.ToLower(unquoteID(attr.Val))
		case "style":
			a.style = unquoteID(attr.Val)
		case "peripheries":
			a.peripheries = unquoteID(attr.Val)
		}
	}
}

func (a *dotAttrs) size() int { return len(a.label) + len(a.tooltip) + len(a.style) }

func (a *dotAttrs) invisible() bool { return strings.Contains(a.style, "invis") }

// unquoteID returns an identifier without its quotes.
func unquoteID(id string) string {
	if strings.HasPrefix(id, `"`) {
		return strings.ReplaceAll(id[1:len(id)-1], `\"`, `"`)
	}
	return id
}

var (
	htmlBreak  = regexp.MustCompile(`(?i)<br\b[^>]*>`)
	htmlCells  = regexp.MustCompile(`(?i)</td>\s*(</tr>\s*<tr\b[^>]*>\s*)?<td\b[^>]*>`)
	htmlTag    = regexp.MustCompile(`<[^>]*>`)
	htmlEntity = regexp.MustCompile(`&#?\w+;`)
	dotEscape  = regexp.MustCompile(`(?s)\\.`)
)

// labelText returns the text that Graphviz shows for a label of the node with the
// given id. The cells of a table are joined by "|", as in a record.
func labelText(label, id string) string {
	switch {
	case strings.HasPrefix(label, "<"):
		label = htmlBreak.ReplaceAllString(strings.ReplaceAll(label[1:len(label)-1], "\n", " "), "\n")
		label = htmlTag.ReplaceAllString(htmlCells.ReplaceAllString(label, "|"), "")
	case strings.HasPrefix(label, `"`):
		label = dotEscape.ReplaceAllStringFunc(label[1:len(label)-1], func(escape string) string {
			switch escape {
			case `\n`, `\l`, `\r`:
				return "\n"
			case `\N`:
				name := id
				id = "" // once is enough, and keeps the text linear in the file
				return name
			}
			return escape[1:]
		})
	}
	return htmlEntity.ReplaceAllStringFunc(label, html.UnescapeString)
}
