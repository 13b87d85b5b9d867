// Package jflap reads and writes the XML files of JFLAP.
package jflap

import (
	"cmp"
	"encoding/xml"
	"errors"
	"io"
	"strings"
	"unicode/utf8"

	"github.com/dfamin/dfamin"
	"github.com/dfamin/dfamin/format/internal/draft"
)

// Recognize looks for the opening of XML.
var Recognize = draft.Signature(`^\s*<(\?xml|!--|structure)`)

// wholeLabels is the comment by which a file that we wrote says how to read it.
const wholeLabels = "Each label is the name of one symbol."

// parseXML returns the root element, and whether the comment wholeLabels appears.
func parseXML(text string) (root *draft.Node, whole bool, err error) {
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
			return nil, false, draft.ErrorAt(e.Line, "invalid XML: %.200s", e.Msg)
		} else if err != nil {
			return nil, false, draft.ErrorAt(line, "invalid XML: %.200v", err)
		}
		switch token := token.(type) {
		case xml.StartElement:
			n := &draft.Node{Name: token.Name.Local, Line: line}
			for _, attr := range token.Attr {
				n.Children = append(n.Children, &draft.Node{Name: attr.Name.Local, Text: attr.Value, Line: line})
			}
			if err := open.Open(n); err != nil {
				return nil, false, err
			}
			content = content[:0]
		case xml.CharData:
			content = append(content, token...)
		case xml.EndElement:
			open.Top().Text, content = string(content), content[:0]
			open.Close()
		case xml.Comment:
			whole = whole || string(token) == wholeLabels
		}
	}
	switch roots := open[0].Children; {
	case len(roots) == 0 || roots[0].Name != "structure":
		return nil, false, draft.ErrorAt(0, "not a JFLAP file: the outermost element is not <structure>")
	case len(roots) > 1:
		return nil, false, draft.ErrorAt(roots[1].Line, "several automata in one file")
	default:
		return roots[0], whole, nil
	}
}

// A jflapFile is the parts of a file, wherever its version of JFLAP keeps them.
type jflapFile struct {
	kind                *draft.Node
	states, transitions []*draft.Node
	starts, finals      []*draft.Node // states, of which only the id counts
}

// jflap7 finds the parts in versions 4 to 7.
func jflap7(root *draft.Node) (f jflapFile) {
	f.kind = root.Child("type")
	for _, n := range cmp.Or(root.Child("automaton"), root).Children {
		switch n.Name {
		case "state":
			f.states = append(f.states, n)
			if n.Child("initial") != nil {
				f.starts = append(f.starts, n)
			}
			if n.Child("final") != nil {
				f.finals = append(f.finals, n)
			}
		case "transition":
			f.transitions = append(f.transitions, n)
		}
	}
	return f
}

// jflap8 finds the parts in version 8, where the automaton is the first structure
// that is not a part of the editor.
func jflap8(n *draft.Node) (f jflapFile) {
	for n.Child("structure") != nil && (n.Child("type").Value() == "editor_panel" || strings.HasSuffix(n.Child("type").Value(), "graph")) {
		n = n.Child("structure")
	}
	f.kind = n.Child("type")
	for _, part := range n.Children {
		var members []*draft.Node
		for _, c := range part.Children {
			if c.Name != "type" {
				members = append(members, c)
			}
		}
		switch part.Child("type").Value() {
		case "state_set":
			f.states = members
		case "transition_set":
			f.transitions = members
		case "start_state":
			f.starts = members
		case "final_states":
			f.finals = members
		}
	}
	return f
}

// Read reads a file of JFLAP 4 to 8.
func Read(r *draft.Reader, text string) error {
	root, whole, err := parseXML(text)
	if err != nil {
		return err
	}
	f, version8 := jflap7(root), root.Child("structure") != nil
	if version8 {
		f = jflap8(root)
	}
	kind, reading := f.kind.Trimmed(), r.Opts.Labels
	switch {
	case f.kind == nil:
		return draft.ErrorAt(root.Line, "the file does not give the <type> of its structure")
	case kind != "fa" && kind != "fsa" && kind != "mealy" && kind != "moore":
		return draft.ErrorAt(f.kind.Line, "not a finite automaton: its JFLAP type is %s", draft.Show(kind))
	case version8 && (kind == "mealy" || kind == "moore"):
		return draft.ErrorAt(f.kind.Line, "a JFLAP 8 machine of type %s is not supported: save it with JFLAP 7", draft.Show(kind))
	case whole || kind == "moore":
		reading = cmp.Or(reading, draft.Whole)
	}

	for _, n := range f.states {
		id := n.Child("id").Trimmed()
		if _, taken := r.IDs[id]; taken || id == "" {
			return draft.ErrorAt(n.Line, "a state needs an id of its own, and this one has %s", draft.Show(id))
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
		if !ok && err == nil {
			err = draft.ErrorAt(line, "no state has the id %s", draft.Show(id))
		}
		return q
	}
	for _, n := range f.starts {
		r.Starts = append(r.Starts, find(n, n.Line))
	}
	for _, n := range f.finals {
		if q := find(n, n.Line); err == nil && r.Tags[q] == dfamin.Reject {
			r.Tags[q] = dfamin.Accept
		}
	}
	for _, n := range f.transitions {
		from, to := find(n.Child("from"), n.Line), find(n.Child("to"), n.Line)
		if err != nil {
			break
		}
		read := cmp.Or(n.Child("read"), n.Child("input"), n)
		label := cmp.Or(n.Child("read"), n.Child("input")).Value()
		if kind == "mealy" {
			r.Add(from, r.Pair(label, n.Child("transout").Value()), to)
			continue
		}
		if reading == "" && utf8.RuneCountInString(r.Side(label)) > 1 {
			r.Warn(read.Line, "Labels", "label %s is read letter by letter, as JFLAP does; it can be read as a list or as a whole", draft.Show(label))
		}
		err = r.AddLabelled(read.Line, from, label, cmp.Or(reading, draft.Letters), to)
	}
	return err
}
