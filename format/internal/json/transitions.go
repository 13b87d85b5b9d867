package json

import (
	"slices"
	"strconv"
	"strings"

	"github.com/dfamin/dfamin"
	"github.com/dfamin/dfamin/format/internal/draft"
	"github.com/dfamin/dfamin/format/internal/label"
	"github.com/dfamin/dfamin/format/internal/outline"
)

// An edge is the values that make up a transition. Any may be missing.
type edge struct{ from, on, to, output, kind *draft.Node }

func text(at *draft.Node, name string) *draft.Node {
	return &draft.Node{Kind: scalar, Text: name, Line: at.Line}
}

// record returns the parts of a transition that is an object.
func (j *reader) record(n *draft.Node) (e edge) {
	for _, c := range j.flatten(n, "a transition") {
		var part **draft.Node
		switch role := j.role(c.Name); {
		case role.Is(outline.Beyond):
			draft.Fail(c.Line, "key %s belongs to more than a finite automaton", draft.Show(c.Name))
		case role.Is(outline.Remark):
		case role.Is(outline.From):
			part = &e.from
		case role.Is(outline.On):
			part = &e.on
		case role.Is(outline.To):
			part = &e.to
		case role.Is(outline.Output):
			part = &e.output
		case role.Is(outline.Kind):
			part = &e.kind
		default:
			j.pass(c)
		}
		if part != nil && *part != nil && ((*part).Text != c.Text || c.Kind != scalar) {
			draft.Fail(c.Line, "keys %s and %s mean the same", draft.Show((*part).Name), draft.Show(c.Name))
		} else if part != nil {
			*part = c
		}
	}
	if e.on == nil && e.to != nil {
		e.on = n.Child("name")
	}
	return e
}

// add adds the transitions from a state on some symbols to some targets.
func (j *reader) add(at *draft.Node, from dfamin.State, e edge) {
	if e.on == nil || e.to == nil {
		draft.Fail(at.Line, `a transition is {"from": …, "on": …, "to": …} or [from, on, to]`)
	}
	var output *label.Item
	if e.output != nil {
		output, j.writes = &label.Item{Name: j.side(e.output)}, true
	}
	symbols := []*draft.Node{e.on}
	if e.on.Kind == array {
		symbols = e.on.Children
	} else if e.on.Name == "text" && e.on.Text == "" {
		j.Warn(at.Line, "", "an arrow with no text is read as epsilon")
	}
	targets := j.several(e.to)
	j.Spend(at.Line, len(symbols)*min(len(targets), 1<<30/max(1, len(symbols))), "")
	for _, on := range symbols {
		it := label.Item{Name: j.side(on)}
		if len(targets) == 0 {
			j.symbols.Of(at.Line, it)
		}
		for _, to := range targets {
			j.symbols.Add(at.Line, from, it, output, to)
		}
	}
}

// transitions reads an object with a key for each state or for each state and symbol, or
// a list of objects or of triples, or a matrix.
func (j *reader) transitions(all *draft.Node) {
	switch {
	case is(all, object):
		if len(j.Starts) > 0 && all.Child(j.Names[j.Starts[0]]) == nil && !j.closed &&
			slices.ContainsFunc(all.Children, func(row *draft.Node) bool { return row.Kind == object && row.Child(j.Names[j.Starts[0]]) != nil }) {
			draft.Fail(all.Line, "the transitions are keyed by symbol and then by state: write {state: {symbol: target}}")
		}
		for _, row := range j.members(all, `"transitions"`) {
			_, isState := j.find(row.Name)
			if pair := split(row.Name); len(pair) == 2 && !isState && row.Kind != object && row.Kind != null {
				j.add(row, j.state(row, pair[0]), edge{on: text(row, pair[1]), to: row})
			} else {
				j.outgoing(j.state(row, row.Name), row)
			}
		}
	case j.isMatrix(all):
		for i, row := range all.Children {
			if j.closed {
				j.outgoing(j.listed[i], row)
			} else {
				j.outgoing(j.state(row, strconv.Itoa(i)), row)
			}
		}
	default:
		j.list(listed(all))
	}
}

// isMatrix reports whether a list has a row for each state, and in it a target for each symbol.
func (j *reader) isMatrix(all *draft.Node) bool {
	if !is(all, array) || j.own || len(all.Children) == 0 || j.closed && len(all.Children) != len(j.listed) {
		return false
	}
	width, key := len(j.alphabetNames), strings.ToLower(all.Name)
	hasSymbol := func(row *draft.Node) bool {
		return slices.ContainsFunc(row.Children, func(c *draft.Node) bool { return j.symbols.Lists(c.Text) })
	}
	return !slices.ContainsFunc(all.Children, func(row *draft.Node) bool {
		return row.Kind != array || len(row.Children) != width || width == 2 && row.Children[0].Kind == array && hasSymbol(row.Children[0]) ||
			width == 3 && hasSymbol(row) && !strings.Contains(key, "matrix") && !strings.Contains(key, "table")
	})
}

// outgoing reads the transitions of one state: an object with a key for each symbol, or a
// list of objects, of pairs, or of a target for each symbol.
func (j *reader) outgoing(from dfamin.State, all *draft.Node) {
	if !is(all, array) || j.own {
		for _, n := range j.members(all, "the transitions of a state") {
			e := edge{to: n}
			if (n.Text == "true" || n.Text == "false") && !j.own && j.flag(from, n) {
				continue
			} else if n.Kind == object {
				e = j.record(n)
			}
			e.on = text(n, n.Name)
			j.add(n, from, e)
		}
		return
	}
	for i, n := range all.Children {
		switch {
		case n.Kind == object:
			j.add(n, from, j.record(n))
		case len(n.Children) == 2 && !j.isState(n.Children[0]):
			j.add(n, from, edge{on: n.Children[0], to: n.Children[1]})
		case len(all.Children) == len(j.alphabetNames) && (len(n.Children) != 2 || j.isState(n.Children[1]) && !j.symbols.Lists(n.Children[0].Text)):
			j.add(n, from, edge{on: text(n, j.alphabetNames[i]), to: n})
		case len(n.Children) == 2 && !j.isState(n.Children[1]) && !j.symbols.Lists(n.Children[0].Text):
			j.add(n, from, edge{on: n.Children[1], to: n.Children[0]})
		case len(n.Children) == 2:
			j.Warn(n.Line, "", "states and symbols look alike, so a pair is read as a symbol and then a target")
			j.add(n, from, edge{on: n.Children[0], to: n.Children[1]})
		default:
			draft.Fail(n.Line, `the transitions of a state are {symbol: target}, a list of such objects or pairs, or a target for each symbol of the alphabet`)
		}
	}
}

func (j *reader) isState(n *draft.Node) bool {
	return j.IsState(n.Text) && n.Kind == scalar
}

// list reads transitions that each have their source.
func (j *reader) list(all []*draft.Node) {
	edges := make([]edge, len(all))
	var triples []*edge
	for i, n := range all {
		parts := n.Children
		if n.Kind == scalar {
			for _, name := range split(strings.NewReplacer("->", ",", "=", ",").Replace(n.Text)) {
				parts = append(parts, text(n, name))
			}
		}
		switch {
		case n.Kind == object:
			edges[i] = j.record(n)
		case len(parts) == 3:
			edges[i], triples = edge{from: parts[0], on: parts[1], to: parts[2]}, append(triples, &edges[i])
		case len(parts) == 2 && len(parts[0].Children) == 2:
			edges[i] = edge{from: parts[0].Children[0], on: parts[0].Children[1], to: parts[1]}
		}
	}
	if j.isSymbolLast(triples) {
		for _, e := range triples {
			e.on, e.to = e.to, e.on
		}
	}
	for i, e := range edges {
		kind := strings.ToLower(e.kind.Value()) // in a drawing, the arrow to the start is one more link
		switch {
		case e.from == nil:
			j.add(all[i], 0, edge{})
		case e.to == nil && strings.HasPrefix(kind, "start"):
			j.Starts = append(j.Starts, j.state(e.from, j.name(e.from)))
		default:
			if e.to == nil && strings.HasPrefix(kind, "self") {
				e.to = e.from
			}
			j.add(all[i], j.state(e.from, j.name(e.from)), e)
		}
	}
}

// isSymbolLast reports whether triples are [from, to, on].
func (j *reader) isSymbolLast(triples []*edge) bool {
	if len(triples) == 0 || j.own && (!j.closed || triples[0].to.Kind != scalar || j.isState(triples[0].to)) {
		return false
	}
	sources, cells := map[string]bool{}, make([]outline.Triple, len(triples))
	for i, e := range triples {
		sources[e.from.Text], cells[i] = true, outline.Triple{Line: e.from.Line, Second: first(e.on), Third: first(e.to)}
	}
	return outline.SymbolLast(j.Reader, cells, func(name string) bool {
		return j.IsState(name) || sources[name] || j.ends[name]
	}, j.symbols.Lists)
}

// first returns the text of a value, or of the first in a list.
func first(n *draft.Node) string {
	if len(n.Children) > 0 {
		return n.Children[0].Text
	}
	return n.Text
}
