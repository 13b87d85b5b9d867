// Package jflap reads and writes the XML files of JFLAP.
package jflap

import (
	"cmp"
	"encoding/xml"
	"errors"
	"io"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/dfamin/dfamin"
	"github.com/dfamin/dfamin/format/internal/draft"
	"github.com/dfamin/dfamin/format/internal/label"
)

// Recognize looks for the opening of XML.
var Recognize = draft.Signature(`^\s*<(\?xml|!--|structure)`)

// bracketRange is the only way to write the symbol "[" for JFLAP 7.
const bracketRange = "[[-[]"

// The comments by which a file that we wrote says how to read it.
const (
	wholeLabels    = "Each label is the name of one symbol."
	bracketAsRange = "The label " + bracketRange + " is the symbol [."
)

// parseXML returns the root element and the comments.
func parseXML(text string) (root *draft.Node, comments []string) {
	dec := xml.NewDecoder(strings.NewReader(text))
	dec.CharsetReader = func(_ string, in io.Reader) (io.Reader, error) { return in, nil } // already decoded
	open := draft.Path{new(draft.Node)}
	var content []byte // since the last tag
	for {
		line, _ := dec.InputPos()
		token, err := dec.Token()
		if err == io.EOF {
			break
		} else if e := new(xml.SyntaxError); errors.As(err, &e) {
			draft.Fail(e.Line, "invalid XML: %.200s", e.Msg)
		} else if err != nil {
			draft.Fail(line, "invalid XML: %.200v", err)
		}
		switch token := token.(type) {
		case xml.StartElement:
			n := &draft.Node{Name: token.Name.Local, Line: line}
			for _, attr := range token.Attr {
				n.Children = append(n.Children, &draft.Node{Name: attr.Name.Local, Text: attr.Value, Line: line})
			}
			open.Open(n)
			content = content[:0]
		case xml.CharData:
			content = append(content, token...)
		case xml.EndElement:
			open.Top().Text, content = string(content), content[:0]
			open.Close()
		case xml.Comment:
			comments = append(comments, string(token))
		}
	}
	roots := open[0].Children
	if len(roots) == 0 || roots[0].Name != "structure" {
		draft.Fail(0, "not a JFLAP file: the outermost element is not <structure>")
	} else if len(roots) > 1 {
		draft.Fail(roots[1].Line, "several automata in one file")
	}
	return roots[0], comments
}

// partsOf returns the <type> of a file, and its states and transitions under the names that
// version 8 has for the parts. There the automaton is the first structure that is not a part of
// the editor. Of a start or final state only the id counts.
func partsOf(r *draft.Reader, n *draft.Node) (kind *draft.Node, parts map[string][]*draft.Node) {
	parts = map[string][]*draft.Node{}
	if n.Child("structure") == nil {
		ignoreStrays(r, n)
		for _, c := range cmp.Or(n.Child("automaton"), n).Children {
			parts[c.Name+"_set"] = append(parts[c.Name+"_set"], c)
			for mark, part := range map[string]string{"initial": "start_state", "final": "final_states"} {
				if c.Name == "state" && c.Child(mark) != nil {
					parts[part] = append(parts[part], c)
				}
			}
		}
		return n.Child("type"), parts
	}
	for n.Child("structure") != nil && (n.Child("type").Value() == "editor_panel" || strings.HasSuffix(n.Child("type").Value(), "graph")) {
		n = n.Child("structure")
	}
	for _, part := range n.Children {
		name := part.Child("type").Value()
		parts[name] = slices.DeleteFunc(part.Children, func(c *draft.Node) bool { return c.Name == "type" })
	}
	return n.Child("type"), parts
}

// Read reads a file of JFLAP 4 to 8.
func Read(r *draft.Reader, text string) {
	root, comments := parseXML(text)
	typeNode, parts := partsOf(r, root)
	kind, reading := typeNode.Trimmed(), r.Opts.Labels
	switch {
	case typeNode == nil:
		draft.Fail(root.Line, "the file does not give the <type> of its structure")
	case kind != "fa" && kind != "fsa" && kind != "mealy" && kind != "moore":
		draft.Fail(typeNode.Line, "not a finite automaton: its JFLAP type is %s", draft.Show(kind))
	case root.Child("structure") != nil && (kind == "mealy" || kind == "moore"):
		draft.Fail(typeNode.Line, "a JFLAP 8 machine of type %s is not supported: save it with JFLAP 7", draft.Show(kind))
	}
	typed := !slices.Contains(comments, wholeLabels) && !(comments == nil && onOurGrid(parts["state_set"]))
	if slices.Contains(comments, wholeLabels) || kind == "moore" {
		reading = cmp.Or(reading, draft.Whole)
	}
	bracketed := slices.Contains(comments, bracketAsRange)

	for _, n := range parts["state_set"] {
		id := n.Child("id").Trimmed()
		if _, taken := r.IDs[id]; taken || id == "" {
			draft.Fail(n.Line, "a state needs an id of its own, and this one has %s", draft.Show(id))
		}
		q := r.State(id)
		r.Names[q] = cmp.Or(n.Child("name").Value(), "q"+id)
		switch kind {
		case "mealy":
			r.Tags[q] = dfamin.Accept
		case "moore":
			r.Tags[q] = r.Tag(n.Child("output").Value())
		}
	}
	// find returns the state that ref stands for: by an id within it, or as its text.
	find := func(ref *draft.Node, line int) dfamin.State {
		id := cmp.Or(ref.Child("id"), ref).Trimmed()
		q, ok := r.IDs[id]
		if !ok {
			draft.Fail(line, "no state has the id %s", draft.Show(id))
		}
		return q
	}
	for _, n := range parts["start_state"] {
		r.Starts = append(r.Starts, find(n, n.Line))
	}
	for _, n := range parts["final_states"] {
		if q := find(n, n.Line); r.Tags[q] == dfamin.Reject {
			r.Tags[q] = dfamin.Accept
		}
	}
	for _, n := range parts["transition_set"] {
		from, to := find(n.Child("from"), n.Line), find(n.Child("to"), n.Line)
		read := cmp.Or(n.Child("read"), n.Child("input"), n)
		text := cmp.Or(n.Child("read"), n.Child("input")).Value()
		if bracketed && text == bracketRange {
			text = "["
		}
		if kind == "mealy" {
			r.Add(from, r.Pair(text, n.Child("transout").Value()), to)
		} else if reading == "" {
			addLabelled(r, read.Line, from, text, to)
		} else {
			r.AddLabelled(read.Line, from, text, reading, to)
		}
	}
	if typed {
		r.GuessEpsilon()
	}
}

// holds has what each element of versions 4 to 7 may hold.
var holds = map[string][]string{
	"structure":  {"type", "automaton", "state", "transition", "note"},
	"automaton":  {"state", "transition", "note"},
	"state":      {"id", "name", "x", "y", "label", "initial", "final", "output"},
	"transition": {"from", "to", "read", "input", "transout", "controlx", "controly"},
}

// ignoreStrays tells of the elements within n that are not read.
func ignoreStrays(r *draft.Reader, n *draft.Node) {
	first := map[string]string{}
	for _, c := range n.Children {
		text, repeats := first[c.Name]
		if first[c.Name] = c.Text; !slices.Contains(holds[n.Name], c.Name) || repeats && c.Children == nil && text != c.Text {
			r.Ignore(c.Line, "<%.40s> is unknown or repeated here, and is ignored", c.Name)
		} else if holds[c.Name] != nil {
			ignoreStrays(r, c)
		}
	}
}

// onOurGrid reports whether states are where Write puts them. It tells our files that have
// no comment, in which λ is a symbol, from those that a person made.
func onOurGrid(states []*draft.Node) bool {
	return !slices.ContainsFunc(states, func(n *draft.Node) bool {
		x, _ := strconv.ParseFloat(n.Child("x").Trimmed(), 64)
		y, _ := strconv.ParseFloat(n.Child("y").Trimmed(), 64)
		return math.Mod(x, width) != margin || n.Child("initial") != nil && (x != margin || y != margin)
	})
}

// firstRange matches the range that JFLAP reads in place of any label with a "[", as in [0-9].
var firstRange = regexp.MustCompile(`^[^\[]*\[(.)-(.)`)

// addLabelled adds the transitions of an acceptor's label, as JFLAP reads it if that can be
// what its author meant.
func addLabelled(r *draft.Reader, line int, from dfamin.State, text string, to dfamin.State) {
	reading := draft.Letters
	m := firstRange.FindStringSubmatch(text)
	plain := m != nil && m[1] <= m[2] && text == "["+m[1]+"-"+m[2]+"]"
	switch {
	case utf8.RuneCountInString(r.Side(text)) <= 1:
	case !plain && strings.HasPrefix(text, "[") && strings.HasSuffix(text, "]") && label.Parse(text).Guessed:
		reading = draft.Loose // of [a-zA-Z], JFLAP reads only the first range
	case m != nil && m[1] <= m[2]:
		if !plain {
			r.Warn(line, "Labels", "only the range in label %s is read, as in JFLAP", draft.Show(text))
		}
		r.AddRun(line, from, label.Unescape(m[1]), label.Unescape(m[2]), to)
		return
	case strings.Contains(text, "["):
		r.Warn(line, "Labels", `label %s is read letter by letter, though JFLAP takes its "[" for a range`, draft.Show(text))
	case label.LooksLikeEpsilon(text) && r.Opts.Epsilons == nil:
		reading = draft.Whole // and GuessEpsilon will say what it is
	default:
		r.Warn(line, "Labels", "label %s is read letter by letter, as JFLAP does; it can be read as a list or as a whole", draft.Show(text))
	}
	r.AddLabelled(line, from, text, reading, to)
}
