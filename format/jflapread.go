package format

import (
	"cmp"
	"encoding/xml"
	"errors"
	"io"
	"strings"
	"unicode/utf8"

	"github.com/dfamin/dfamin"
)

// wholeLabels is the comment by which a file that we wrote says how to read it.
const wholeLabels = "Each label is the name of one symbol."

// parseXML returns the root element, and whether the comment wholeLabels appears.
func parseXML(text string) (root *node, whole bool, err error) {
	dec := xml.NewDecoder(strings.NewReader(text))
	dec.CharsetReader = func(_ string, in io.Reader) (io.Reader, error) { return in, nil } // already decoded
	open := path{new(node)}
	var content []byte // since the last tag
	for {
		line, _ := dec.InputPos()
		token, err := dec.Token()
		if err == io.EOF {
			break
		} else if e, ok := errors.AsType[*xml.SyntaxError](err); ok {
			return nil, false, errorAt(e.Line, "invalid XML: %.200s", e.Msg)
		} else if err != nil {
			return nil, false, errorAt(line, "invalid XML: %.200v", err)
		}
		switch token := token.(type) {
		case xml.StartElement:
			n := &node{name: token.Name.Local, line: line}
			for _, attr := range token.Attr {
				n.children = append(n.children, &node{name: attr.Name.Local, text: attr.Value, line: line})
			}
			if err := open.open(n); err != nil {
				return nil, false, err
			}
			content = content[:0]
		case xml.CharData:
			content = append(content, token...)
		case xml.EndElement:
			open.top().text, content = string(content), content[:0]
			open.close()
		case xml.Comment:
			whole = whole || string(token) == wholeLabels
		}
	}
	switch roots := open[0].children; {
	case len(roots) == 0 || roots[0].name != "structure":
		return nil, false, errorAt(0, "not a JFLAP file: the outermost element is not <structure>")
	case len(roots) > 1:
		return nil, false, errorAt(roots[1].line, "several automata in one file")
	default:
		return roots[0], whole, nil
	}
}

// A jflapFile is the parts of a file, wherever its version of JFLAP keeps them.
type jflapFile struct {
	kind                *node
	states, transitions []*node
	starts, finals      []*node // states, of which only the id counts
}

// jflap7 finds the parts in versions 4 to 7.
func jflap7(root *node) (f jflapFile) {
	f.kind = root.child("type")
	for _, n := range cmp.Or(root.child("automaton"), root).children {
		switch n.name {
		case "state":
			f.states = append(f.states, n)
			if n.child("initial") != nil {
				f.starts = append(f.starts, n)
			}
			if n.child("final") != nil {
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
func jflap8(n *node) (f jflapFile) {
	for n.child("structure") != nil && (n.child("type").value() == "editor_panel" || strings.HasSuffix(n.child("type").value(), "graph")) {
		n = n.child("structure")
	}
	f.kind = n.child("type")
	for _, part := range n.children {
		var members []*node
		for _, c := range part.children {
			if c.name != "type" {
				members = append(members, c)
			}
		}
		switch part.child("type").value() {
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

func readJFLAP(r *reader, text string) error {
	root, whole, err := parseXML(text)
	if err != nil {
		return err
	}
	f, version8 := jflap7(root), root.child("structure") != nil
	if version8 {
		f = jflap8(root)
	}
	kind, reading := f.kind.trimmed(), r.opts.Labels
	switch {
	case f.kind == nil:
		return errorAt(root.line, "the file does not give the <type> of its structure")
	case kind != "fa" && kind != "fsa" && kind != "mealy" && kind != "moore":
		return errorAt(f.kind.line, "not a finite automaton: its JFLAP type is %s", show(kind))
	case version8 && (kind == "mealy" || kind == "moore"):
		return errorAt(f.kind.line, "a JFLAP 8 machine of type %s is not supported: save it with JFLAP 7", show(kind))
	case whole || kind == "moore":
		reading = cmp.Or(reading, Whole)
	}

	for _, n := range f.states {
		id := n.child("id").trimmed()
		if _, taken := r.ids[id]; taken || id == "" {
			return errorAt(n.line, "a state needs an id of its own, and this one has %s", show(id))
		}
		q := r.state(id)
		r.Names[q] = cmp.Or(n.child("name").value(), "q"+id)
		switch kind {
		case "mealy":
			r.Tags[q] = dfamin.Accept
		case "moore":
			r.Tags[q] = r.tag(n.child("output").value())
		}
	}
	// find returns the state that ref stands for: by an id within it, or as its text.
	find := func(ref *node, line int) dfamin.State {
		id := cmp.Or(ref.child("id"), ref).trimmed()
		q, ok := r.ids[id]
		if !ok && err == nil {
			err = errorAt(line, "no state has the id %s", show(id))
		}
		return q
	}
	for _, n := range f.starts {
		r.Starts = append(r.Starts, find(n, n.line))
	}
	for _, n := range f.finals {
		if q := find(n, n.line); err == nil && r.Tags[q] == dfamin.Reject {
			r.Tags[q] = dfamin.Accept
		}
	}
	for _, n := range f.transitions {
		from, to := find(n.child("from"), n.line), find(n.child("to"), n.line)
		if err != nil {
			break
		}
		read := cmp.Or(n.child("read"), n.child("input"), n)
		label := cmp.Or(n.child("read"), n.child("input")).value()
		if kind == "mealy" {
			r.add(from, r.pair(label, n.child("transout").value()), to)
			continue
		}
		if reading == "" && utf8.RuneCountInString(r.side(label)) > 1 {
			r.warn(read.line, "Labels", "label %s is read letter by letter, as JFLAP does; it can be read as a list or as a whole", show(label))
		}
		err = r.addLabelled(read.line, from, label, cmp.Or(reading, Letters), to)
	}
	return err
}
