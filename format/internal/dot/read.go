// Package dot reads and writes automata in the DOT language of Graphviz.
package dot

import (
	"cmp"
	"slices"
	"strings"

	"github.com/dfamin/dfamin"
	"github.com/dfamin/dfamin/format/internal/draft"
	"github.com/dfamin/dfamin/format/internal/label"
)

// Recognize looks for "digraph … {", after any comments.
var Recognize = draft.Signature(`^(\s|(//|#).*\n|/\*(?s:.*?)\*/)*(?i:(strict\s+)?(di)?graph)\s*("[^"]*"|[^\s{]*)\s*\{`)

// kindAttr is the attribute of the graph by which a file that we wrote names its
// dotKind, so that reading it back takes no guess.
const kindAttr = "automaton"

// A dotKind says what the labels of a graph mean.
type dotKind struct {
	pairs     bool // edges have "in/out"
	outputs   bool // nodes have "name / output"
	allAccept bool
}

var dotKinds = map[string]dotKind{
	"acceptor":         {},
	"transducer":       {pairs: true},
	"mealy":            {pairs: true, allAccept: true},
	"moore":            {outputs: true},
	"moore_transducer": {pairs: true, outputs: true},
}

// A dotState is a node that is a state, with the text of its label.
type dotState struct {
	*dotNode
	text string
}

func (s dotState) final() bool { return strings.HasPrefix(s.shape, "double") || s.peripheries == "2" }

func (s dotState) hasOutput() bool { return strings.ContainsAny(s.text, "|/") }

// Read reads a graph as an automaton.
func Read(r *draft.Reader, text string) error {
	g, err := parseDOT(r, text)
	if err != nil {
		return err
	}
	for _, n := range g.nodes {
		if err := r.Spend(n.line, n.size()); err != nil {
			return err
		}
	}
	markers := g.markers()
	var states []dotState
	stateOf := make([]dfamin.State, len(g.nodes))
	for i := range g.nodes {
		if n := &g.nodes[i]; !markers[i] {
			stateOf[i] = r.State(n.id)
			states = append(states, dotState{n, strings.TrimSpace(labelText(n.label, n.id))})
		}
	}
	var edges []dotEdge // those that are transitions, each with the text of its label
	for _, e := range g.edges {
		e.label = strings.Trim(labelText(e.label, ""), "\n")
		switch from, to := g.nodes[e.from].id, g.nodes[e.to].id; {
		case markers[e.from] && !markers[e.to]:
			r.Starts = append(r.Starts, stateOf[e.to])
		case e.invisible(), markers[e.from]: // only there for the layout
		case markers[e.to]:
			return draft.ErrorAt(e.line, "the edge from %s leads to %s, which is a start marker and not a state", draft.Show(from), draft.Show(to))
		case e.label == "":
			return draft.ErrorAt(e.line, "the edge from %s to %s has no label: give it a symbol, or ε", draft.Show(from), draft.Show(to))
		default:
			edges = append(edges, e)
		}
	}

	kind, declared := dotKinds[g.kind]
	if !declared {
		if kind, err = guessDOTKind(r, states, edges); err != nil {
			return err
		}
	}
	nameDOTStates(r, states, kind, declared)
	joined := map[[2]int]bool{}
	for _, e := range edges {
		if g.strict {
			if joined[[2]int{e.from, e.to}] {
				r.Warn(e.line, "", "the graph is strict, so Graphviz draws only one of these parallel edges; all are read")
			}
			joined[[2]int{e.from, e.to}] = true
		}
		from, to := stateOf[e.from], stateOf[e.to]
		if kind.pairs {
			addPairs(r, from, e.label, to)
		} else if label.IsEpsilon(e.label) {
			r.Add(from, draft.Epsilon, to)
		} else if err := r.AddLabelled(e.line, from, e.label, cmp.Or(r.Opts.Labels, draft.List), to); err != nil {
			return err
		}
	}
	return nil
}

// markers reports which nodes are not states, but the tails of start arrows.
func (g *dotGraph) markers() []bool {
	inTransition := make([]bool, len(g.nodes))
	for _, e := range g.edges {
		inTransition[e.to] = true
		inTransition[e.from] = inTransition[e.from] || labelText(e.label, "") != ""
	}
	markers := make([]bool, len(g.nodes))
	for i, n := range g.nodes {
		borderless := n.shape == "none" || n.shape == "plaintext" || n.shape == "plain"
		markers[i] = strings.HasPrefix(n.id, "__start") || n.shape == "point" || n.invisible() || borderless && !inTransition[i]
	}
	return markers
}

// guessDOTKind tells acceptors from machines with output, which have no final state.
func guessDOTKind(r *draft.Reader, states []dotState, edges []dotEdge) (dotKind, error) {
	if slices.ContainsFunc(states, dotState.final) {
		return dotKind{}, nil
	}
	isPair := func(e dotEdge) bool { return strings.Contains(e.label, "/") }
	if slices.ContainsFunc(edges, isPair) {
		i := slices.IndexFunc(edges, func(e dotEdge) bool { return !isPair(e) })
		if i < 0 {
			return dotKinds["mealy"], nil
		}
		if !slices.ContainsFunc(states, dotState.hasOutput) {
			return dotKind{}, draft.ErrorAt(edges[i].line, "label %s has no \"/\" as others do: a Mealy machine needs one on every edge, and an acceptor needs a final state", draft.Show(edges[i].label))
		}
	}
	if slices.ContainsFunc(states, dotState.hasOutput) {
		if i := slices.IndexFunc(states, func(s dotState) bool { return !s.hasOutput() }); i >= 0 {
			return dotKind{}, draft.ErrorAt(states[i].line, "node %s has no output as others do: a Moore machine needs one on every node, and an acceptor needs a final state", draft.Show(states[i].id))
		}
		return dotKinds["moore"], nil
	}
	if !slices.ContainsFunc(states, func(s dotState) bool { return s.text == "" }) &&
		slices.ContainsFunc(states, func(s dotState) bool { return s.text != s.id }) {
		r.Warn(0, "", "no final state, so this is read as a Moore machine with the label of each node as its output")
		return dotKinds["moore"], nil
	}
	return dotKind{}, nil
}

// nameDOTStates gives the states their tags, and the names on their labels if those
// tell them apart. Otherwise they keep their ids.
func nameDOTStates(r *draft.Reader, states []dotState, kind dotKind, declared bool) {
	names := make([]string, len(states))
	for q, s := range states {
		text, separators := s.text, "/"
		if declared { // undo what Write does to a long name
			text = strings.ReplaceAll(cmp.Or(labelText(s.tooltip, s.id), text), "\n", "")
		} else if kind.outputs && strings.Contains(text, "|") {
			text, separators = strings.TrimSuffix(strings.TrimPrefix(text, "{"), "}"), "|"
		}
		name := label.Only(text)
		if kind.outputs {
			var output string
			var found bool
			if name, output, found = label.Cut(text, separators); found {
				r.Tags[q] = r.Tag(label.Only(output).Name)
			} else if !declared {
				name, r.Tags[q] = label.Item{}, r.Tag(text)
			}
		} else if kind.allAccept || s.final() {
			r.Tags[q] = dfamin.Accept
		}
		names[q] = cmp.Or(name.Name, s.id)
	}
	if slices.Equal(names, draft.Distinct(names)) {
		r.Names = names
	}
}

// addPairs adds a transition for each line "in/out" of a label.
func addPairs(r *draft.Reader, from dfamin.State, text string, to dfamin.State) {
	for line := range strings.SplitSeq(text, "\n") {
		in, rest, found := label.Cut(line, "/")
		if found {
			r.Add(from, r.Pair(label.NameOf(in), label.NameOf(label.Only(rest))), to)
		} else if in != (label.Item{}) {
			r.Add(from, r.Pair(label.NameOf(in), label.NameOf(in)), to)
		}
	}
}
