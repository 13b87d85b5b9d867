package dot

import (
	"cmp"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/dfamin/dfamin/format/internal/draft"
	"github.com/dfamin/dfamin/format/internal/label"
)

// This file knows the tools whose pictures cannot be read as a person's would be: they
// mark no start, or give a label's punctuation another meaning.

// A tool returns nil unless it drew the graph. Otherwise it gives the nodes their roles,
// removes the edges that are no transitions, and returns how to read the others.
type tool func(r *draft.Reader, g *graph) labelReader

// A labelReader adds the transitions of edges between states, whose labels are as written.
type labelReader func(edges []edge)

func findTool(r *draft.Reader, g *graph) labelReader {
	for _, t := range []tool{mona, ragel, brics, fstdraw, hfst, foma} {
		if read := t(r, g); read != nil {
			return read
		}
	}
	return nil
}

// find returns the node with an id, or nil.
func (g *graph) find(id string) *node {
	if i, ok := g.index[id]; ok {
		return &g.nodes[i]
	}
	return nil
}

func all[T any](list []T, holds func(T) bool) bool {
	return !slices.ContainsFunc(list, func(x T) bool { return !holds(x) })
}

func isNumber(text string) bool {
	_, ok := draft.Natural(text)
	return ok
}

// add adds the transition of an edge on a pair.
func add(r *draft.Reader, e edge, in, out string) {
	r.Add(e.source, r.Pair(in, out), e.target)
}

// bitTracks matches MONA's label for two or more variables: a row for each, and a column
// for each letter, where X is either bit.
var bitTracks = regexp.MustCompile(`^[01X]( [01X])*(\\n[01X]([ ,][01X])*)+$`)

// mona refuses the pictures of MONA, unless the caller has said how to read labels.
func mona(r *draft.Reader, g *graph) labelReader {
	tracks := all(g.edges, func(e edge) bool { return e.label == "" || bitTracks.MatchString(e.label) }) &&
		slices.ContainsFunc(g.edges, func(e edge) bool { return strings.Contains(e.label, "X") })
	if r.Opts.Labels == "" && (tracks || g.name == "MONA_DFA") {
		draft.ErrorAt(0, "the labels are MONA's columns of bits, with X for either, which are not supported: "+
			"each can only be read whole, as a name").See("Labels").Raise()
	}
	return nil
}

// bricsLabel matches a character or a run of them. Lucene's escapes have eight digits.
var bricsLabel = regexp.MustCompile(`^(?:\\?(\\[uU][[:xdigit:]]{4,8})|([!-~]))(?:-(?:\\?(\\[uU][[:xdigit:]]{4,8})|([!-~])))?$`)

// brics reads the toDot of dk.brics.automaton and of its descendants, such as Lucene's.
func brics(r *draft.Reader, g *graph) labelReader {
	initial := g.find("initial")
	if initial == nil || initial.shape != "plaintext" ||
		!all(g.nodes, func(n node) bool { return n.id == "initial" || isNumber(n.id) }) ||
		!all(g.edges, func(e edge) bool { return &g.nodes[e.from] == initial || bricsLabel.MatchString(e.label) }) {
		return nil
	}
	initial.role = marker
	return func(edges []edge) {
		for _, e := range edges {
			m := bricsLabel.FindStringSubmatch(e.label)
			low, high := label.Unescape(m[1]+m[2]), label.Unescape(cmp.Or(m[3]+m[4], m[1]+m[2]))
			if high < low {
				draft.ErrorAt(e.line, "the run %s ends before it begins", draft.Show(e.label)).See("Labels").Raise()
			}
			r.AddRun(e.line, e.source, low, high, e.target)
		}
	}
}

var weighted = regexp.MustCompile(`^(.+)/(?:\\n)?(-?\d[\d.]*(?:e[-+]?\d+)?|-?Infinity)$`)

// dropWeight returns a label without the "/weight" at its end, which must be zero.
func dropWeight(line int, text string) string {
	m := weighted.FindStringSubmatch(text)
	if m == nil {
		return text
	}
	if weight, err := strconv.ParseFloat(m[2], 64); err != nil || weight != 0 {
		draft.Fail(line, "weights other than 0 are read only from AT&T text, and the label %s has one", draft.Show(text))
	}
	return m[1]
}

func (g *graph) dropFinalWeights() {
	for i, n := range g.nodes {
		g.nodes[i].label = dropWeight(n.line, n.label)
	}
}

// cutPair splits "in:out", where either side may be or have a colon.
func cutPair(text string) (in, out string, found bool) {
	if half := len(text) / 2; half > 0 && text[half] == ':' && text[:half] == text[half+1:] {
		return text[:half], text[:half], true
	}
	if len(text) > 2 {
		if i := strings.IndexByte(text[1:len(text)-1], ':'); i >= 0 {
			return text[:i+1], text[i+2:], true
		}
	}
	return text, text, false
}

// fstdraw reads OpenFst's pictures. The start is bold, and each arc has its own edge.
func fstdraw(r *draft.Reader, g *graph) labelReader {
	start := slices.IndexFunc(g.nodes, func(n node) bool { return n.style == "bold" })
	if start < 0 || g.name != "FST" && len(g.nodes) == 1 ||
		!all(g.nodes, func(n node) bool { return isNumber(n.id) && (n.style == "solid" || n.id == g.nodes[start].id) }) {
		return nil
	}
	g.nodes[start].role = startState
	g.dropFinalWeights()
	return func(edges []edge) {
		pairs := true
		for i, e := range edges {
			edges[i].label = dropWeight(e.line, strings.ReplaceAll(plain(e.label), `\\`, `\`))
			_, _, found := cutPair(edges[i].label)
			pairs = pairs && found
		}
		side := func(name string) string {
			if label.IsEpsilon(name) && name != "ε" { // which may be a letter
				return ""
			}
			return name
		}
		for _, e := range edges {
			in, out := e.label, e.label
			if pairs {
				in, out, _ = cutPair(e.label)
			}
			add(r, e, side(in), side(out))
		}
		r.WarnOfLabelZero()
		r.GuessEpsilon()
	}
}

// items splits a label in which each item is followed by a separator, and may begin with one.
func items(text, separator string) (items []string) {
	for text != "" {
		size := len(text)
		if i := strings.Index(text[1:], separator); i >= 0 {
			size = 1 + i
		}
		items, text = append(items, text[:size]), strings.TrimPrefix(text[size:], separator)
	}
	return items
}

// hfstNames are HFST's spellings in pictures.
var hfstNames = attrs{"00": "", "??": label.Identity, "?1": label.Unknown, "?2": label.Unknown}

// hfst reads the pictures of hfst-fst2txt, which start at q0.
func hfst(r *draft.Reader, g *graph) labelReader {
	if !strings.HasPrefix(g.source, "// This graph generated with hfst") || g.find("q0") == nil {
		return nil
	}
	g.find("q0").role = startState
	g.dropFinalWeights()
	return func(edges []edge) {
		for _, e := range edges {
			for _, item := range items(strings.TrimSuffix(plain(e.label), " "), ", ") {
				item := dropWeight(e.line, item)
				in, out, _ := cutPair(item)
				add(r, e, hfstNames.get(in, in), hfstNames.get(out, out))
			}
		}
	}
}

var (
	// fomaNames are foma's spellings in pictures.
	fomaNames = attrs{"0": "", `"0"`: "0", "?": label.Unknown, `"?"`: "?"}

	// fomaItem matches a pair or a name, each of which ends in a space and may be one.
	fomaItem = regexp.MustCompile(`(?s)<( |[^ ]+?):( |[^ ]+?)> |(.[^ ]*) `)
)

// foma reads the output of foma's "print dot", which starts at 0.
func foma(r *draft.Reader, g *graph) labelReader {
	if g.find("0") == nil || g.name != "A" && len(g.edges) == 0 ||
		!all(g.nodes, func(n node) bool { return isNumber(n.id) && n.style == "filled" }) ||
		!all(g.edges, func(e edge) bool { return strings.HasSuffix(e.label, " ") || strings.HasSuffix(e.label, `\n`) }) {
		return nil
	}
	g.find("0").role = startState
	return func(edges []edge) {
		for _, e := range edges {
			for _, m := range fomaItem.FindAllStringSubmatch(strings.ReplaceAll(plain(e.label), `\n`, " "), -1) {
				if m[3] == "@" {
					r.Warn(e.line, "", `foma draws both the symbol @ and its wildcard as "@", which is read as %s; its "write att" tells them apart`, label.Identity)
					m[3] = label.Identity
				}
				in, out := m[1]+m[3], m[2]+m[3]
				add(r, e, fomaNames.get(in, in), fomaNames.get(out, out))
			}
		}
	}
}
