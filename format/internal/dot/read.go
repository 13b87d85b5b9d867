// Package dot reads and writes automata in the DOT language of Graphviz.
//
// DOT describes a picture, so reading has two steps. The parser makes a graph, as Graphviz
// would. Then the graph is taken for an automaton: by its own word if this package wrote
// it, by the customs of the tool that drew it, or else by what people commonly do.
package dot

import (
	"cmp"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/dfamin/dfamin"
	"github.com/dfamin/dfamin/format/internal/draft"
	"github.com/dfamin/dfamin/format/internal/label"
)

// Recognize looks for "digraph … {", after any comments.
var Recognize = draft.Signature(`^(\s|(//|#).*\n|/\*(?s:.*?)\*/)*(?i:(strict\s+)?(di)?graph)\s*("[^"]*"|[^\s{]*)(\s|//.*\n|/\*(?s:.*?)\*/)*\{`)

// kindAttr is the attribute of the graph by which a file that we wrote names its kind,
// so that reading it back takes no guess.
const kindAttr = "automaton"

// A kind says what the labels of a graph mean.
type kind struct {
	pairs     bool // edges have "in/out"
	outputs   bool // nodes have "name / output"
	allAccept bool
}

var kinds = map[string]kind{
	"acceptor":         {},
	"transducer":       {pairs: true},
	"mealy":            {pairs: true, allAccept: true},
	"moore":            {outputs: true},
	"moore_transducer": {pairs: true, outputs: true},
}

// Read reads a graph as an automaton.
func Read(r *draft.Reader, text string) {
	g := parse(r, text)
	k, declared := kinds[g.kind]
	var toolLabels labelReader
	if !declared {
		toolLabels = findTool(r, g)
	}
	orient(r, g)
	if toolLabels == nil || r.Opts.Labels != "" {
		unstack(r, g)
		for i, e := range g.edges {
			g.edges[i].label = edgeText(cmp.Or(e.label, e.xlabel), !declared && r.Opts.Labels == "")
		}
	}
	findMarkers(g)
	states, edges := addStates(r, g)
	if !declared && toolLabels == nil {
		k = guessKind(r, states, edges)
	}
	nameStates(r, states, k, declared)
	if toolLabels != nil && r.Opts.Labels == "" {
		toolLabels(edges)
	} else {
		addTransitions(r, edges, k, declared)
	}
}

// orient turns the edges the way that their arrows point.
func orient(r *draft.Reader, g *graph) {
	for i, e := range g.edges {
		back := e
		back.from, back.to = e.to, e.from
		switch {
		case e.dir == "back":
			g.edges[i] = back
		case e.invisible():
		case e.dir == "both":
			r.Warn(e.line, "", "an edge with dir=both is read as a transition each way")
			g.edges = append(g.edges, back)
		case e.dir == "none":
			r.Warn(e.line, "", "an edge with dir=none has no arrowhead, and is read in the direction that it is written")
		}
	}
}

// isCaption reports whether a text is blank, or what people call a start arrow or its tail.
var isCaption = regexp.MustCompile(`(?i)^[ _]*(start|init|initial|in|entry|begin|inicio|início|début)[ _\d]*$|^ *$`).MatchString

// findMarkers finds the nodes that are not states, but the tails of start arrows.
func findMarkers(g *graph) {
	uses := make([]struct {
		entered, labelled bool // by a visible edge; and any at either end has a label
		reads             bool // and that label is more than a caption on a start arrow
		exits             int
	}, len(g.nodes))
	for _, e := range g.edges {
		if from, to := &uses[e.from], &uses[e.to]; !e.invisible() {
			from.exits++
			if to.entered = true; e.label != "" {
				from.labelled, to.labelled, to.reads = true, true, true
				from.reads = from.reads || !isCaption(e.label)
			}
		}
	}
	for i := range g.nodes {
		n, u := &g.nodes[i], uses[i]
		var isMarker bool
		switch shape := strings.ToLower(n.shape); {
		case strings.HasPrefix(n.id, "__start") || strings.Contains(n.style, "invis"):
			isMarker = true
		case shape == "point":
			isMarker = !u.entered || !u.labelled
		case shape == "none" || shape == "plaintext" || shape == "plain":
			isMarker = !u.entered && !u.reads
		default: // it is drawn like a state, but its one arrow cannot be a transition
			isMarker = !u.entered && !u.labelled && u.exits == 1 && !n.final() && isCaption(n.id)
		}
		if isMarker {
			n.role = marker
		}
	}
}

// final reports whether Graphviz draws a node with a double border.
func (n *node) final() bool {
	if borders, err := strconv.Atoi(n.peripheries); err == nil {
		return borders >= 2
	}
	return n.shape == "doublecircle" || n.shape == "doubleoctagon"
}

// A state is a node that is a state, with the text of its label.
type state struct {
	*node
	text string
}

func (s state) hasOutput() bool { return strings.ContainsAny(s.text, "|/") }

// addStates adds the states and marks the starts. It returns the edges that are transitions.
func addStates(r *draft.Reader, g *graph) (states []state, edges []edge) {
	stateOf := make([]dfamin.State, len(g.nodes))
	var bold []dfamin.State
	for i := range g.nodes {
		n := &g.nodes[i]
		if n.role == marker {
			continue
		}
		q := r.State(n.id)
		stateOf[i], states = q, append(states, state{n, strings.TrimSpace(shownText(n.label, n.id))})
		if n.role == startState {
			r.Starts = append(r.Starts, q)
		} else if strings.Contains(n.style, "bold") {
			bold = append(bold, q)
		}
		if strings.HasPrefix(strings.ToLower(n.shape), "double") && !n.final() {
			r.Warn(n.line, "", "Graphviz draws node %s, with shape %s, with a single border, so it is not final: write shape=doublecircle",
				draft.Show(n.id), draft.Show(n.shape))
		}
	}
	// A note is drawn like a start marker, and is one only where nothing else is.
	isNote := func(e edge) bool {
		n := &g.nodes[e.from]
		words := strings.Fields(n.label)
		return e.arrowhead == "none" || e.dir == "none" || n.shape != "point" && !strings.Contains(n.style, "invis") && len(words) > 1 && !isCaption(words[0])
	}
	marked := slices.ContainsFunc(g.edges, func(e edge) bool { return g.nodes[e.from].role == marker && !isNote(e) })
	edges = g.edges[:0]
	for _, e := range g.edges {
		switch from, to := &g.nodes[e.from], &g.nodes[e.to]; {
		case from.role == marker && marked && isNote(e):
			r.Ignore(e.line, "node %s is taken for a note, and not for a start marker", draft.Show(from.id))
		case from.role == marker && to.role != marker:
			r.Starts = append(r.Starts, stateOf[e.to])
			if !isCaption(e.label) {
				r.Warn(e.line, "", "node %s is taken for a start marker, so the label %s on its edge is not read", draft.Show(from.id), draft.Show(e.label))
			}
		case e.invisible(), from.role == marker: // only there for the layout
		case to.role == marker:
			draft.Fail(e.line, "the edge from %s leads to %s, which is a start marker and not a state", draft.Show(from.id), draft.Show(to.id))
		case e.label == "":
			draft.Fail(e.line, "the edge from %s to %s has no label: give it a symbol, or ε", draft.Show(from.id), draft.Show(to.id))
		default:
			e.source, e.target = stateOf[e.from], stateOf[e.to]
			edges = append(edges, e)
		}
	}
	if r.Starts == nil && r.Opts.Start == "" && len(bold) == 1 {
		r.Warn(states[bold[0]].line, "Start", "there is no start arrow, so the start is taken to be the one bold node, %s", draft.Show(states[bold[0]].id))
		r.Starts = bold
	}
	return states, edges
}

// guessKind tells acceptors from machines with output, which have no final state.
func guessKind(r *draft.Reader, states []state, edges []edge) kind {
	if slices.ContainsFunc(states, state.final) {
		return kind{}
	}
	isPair := func(e edge) bool { return strings.Contains(e.label, "/") }
	if slices.ContainsFunc(edges, isPair) {
		i := slices.IndexFunc(edges, func(e edge) bool { return !isPair(e) })
		if i < 0 {
			return kinds["mealy"]
		}
		if !slices.ContainsFunc(states, state.hasOutput) {
			draft.Fail(edges[i].line, "label %s has no \"/\" as others do: a Mealy machine needs one on every edge, and an acceptor needs a final state", draft.Show(edges[i].label))
		}
	}
	if slices.ContainsFunc(states, state.hasOutput) {
		if i := slices.IndexFunc(states, func(s state) bool { return !s.hasOutput() }); i >= 0 {
			draft.Fail(states[i].line, "node %s has no output as others do: a Moore machine needs one on every node, and an acceptor needs a final state", draft.Show(states[i].id))
		}
		return kinds["moore"]
	}
	if !slices.ContainsFunc(states, func(s state) bool { return s.text == "" }) &&
		slices.ContainsFunc(states, func(s state) bool { return s.text != s.id }) {
		r.Warn(0, "", "no final state, so this is read as a Moore machine with the label of each node as its output")
		return kinds["moore"]
	}
	return kind{}
}

// nameStates gives the states their tags, and the names on their labels if those tell
// them apart. Otherwise they keep their ids.
func nameStates(r *draft.Reader, states []state, k kind, declared bool) {
	names := make([]string, len(states))
	for q, s := range states {
		text, separators := s.text, "/"
		if declared { // undo what Write does to a long name
			text = strings.ReplaceAll(cmp.Or(shownText(s.tooltip, s.id), text), "\n", "")
		} else if k.outputs && strings.Contains(text, "|") {
			text, separators = strings.TrimSuffix(strings.TrimPrefix(text, "{"), "}"), "|"
		}
		name := label.Only(text)
		if k.outputs {
			var output string
			var found bool
			if name, output, found = label.Cut(text, separators); found {
				r.Tags[q] = r.Tag(label.Only(output).Name)
			} else if !declared {
				name, r.Tags[q] = label.Item{}, r.Tag(text)
			}
		} else if k.allAccept || s.final() {
			r.Tags[q] = dfamin.Accept
		}
		names[q] = cmp.Or(name.Name, s.id)
	}
	if slices.Equal(names, draft.Distinct(names)) {
		r.Names = names
	}
}

// addTransitions reads the labels of a graph that no known tool drew.
func addTransitions(r *draft.Reader, edges []edge, k kind, declared bool) {
	reading := cmp.Or(r.Opts.Labels, draft.Loose)
	if declared {
		reading = cmp.Or(r.Opts.Labels, draft.List)
	}
	for _, e := range edges {
		switch {
		case k.pairs:
			addPairs(r, e, reading == draft.Loose)
		case label.IsEpsilon(e.label):
			r.Add(e.source, draft.Epsilon, e.target)
		default:
			r.AddLabelled(e.line, e.source, e.label, reading, e.target)
		}
	}
	if declared {
		return
	}
	if i := slices.IndexFunc(edges, func(e edge) bool { return e.label == "ε" }); i >= 0 && label.CompanyOf("ε", r.Labels()) == label.Writing {
		r.Warn(edges[i].line, "", `"ε" is read as epsilon, though there are other Greek letters: for the letter, write 'ε'`)
	}
	if r.GuessEpsilon(); reading == draft.Loose {
		r.WarnOfStrays()
	}
}

// pairList matches several pairs on a line, as in "0/1, 1/0".
var pairList = regexp.MustCompile(`^[^/,;"()]+/[^/,;"()]+([,;][^/,;"()]+/[^/,;"()]+)+$`)

var letterList = regexp.MustCompile(`^\w( ?[,|] ?\w)+$`)

// choices returns the inputs of a pair. In a long name, commas are likely to be part of it.
func choices(text string) (inputs []label.Item) {
	if strings.ContainsAny(text, ",|") && letterList.MatchString(text) {
		return slices.Collect(label.Parse(text).Items())
	}
	for name := range strings.SplitSeq(text, " | ") {
		inputs = append(inputs, label.Item{Name: strings.TrimSpace(name)})
	}
	return inputs
}

// addPairs adds a transition for each line "in/out" of a label. If it is read loosely, a
// line may also be "0/1, 1/0", "0,1/x" or "a | b / out".
func addPairs(r *draft.Reader, e edge, loosely bool) {
	for line := range strings.SplitSeq(e.label, "\n") {
		pairs := []string{line}
		if loosely && strings.ContainsAny(line, ",;") && pairList.MatchString(line) {
			pairs = strings.Split(strings.ReplaceAll(line, ";", ","), ",")
		}
		for _, pair := range pairs {
			in, rest, found := label.Cut(pair, "/")
			inputs, out := []label.Item{in}, in
			if found {
				out = label.Only(rest)
			} else if in == (label.Item{}) {
				continue
			}
			if loosely && found && !in.Quoted {
				inputs = choices(in.Name)
			}
			if len(pairs) > 1 || len(inputs) > 1 {
				r.Warn(e.line, "Labels", "label %s is read as several pairs of input and output, and not as one", draft.Show(line))
			}
			for _, in := range inputs {
				r.Spend(e.line, len(out.Name), "")
				add(r, e, r.NameOf(in), r.NameOf(out))
			}
		}
	}
}
