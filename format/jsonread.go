package format

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/dfamin/dfamin"
)

// The kinds of JSON values.
const (
	object = '{'
	array  = '['
	scalar = '"' // a string, number or boolean
	null   = 'n'
)

// parseJSON returns the one value in text. Unlike Unmarshal it keeps the order of
// keys, and does not let one hide its duplicate.
func parseJSON(text string) (*node, error) {
	dec := json.NewDecoder(strings.NewReader(text))
	dec.UseNumber()
	open := path{new(node)}
	line, counted := 1, 0
	var key *string
	for len(open) > 1 || open[0].children == nil {
		token, err := dec.Token()
		offset := int(dec.InputOffset())
		line, counted = line+strings.Count(text[counted:offset], "\n"), offset
		if err == io.EOF || errors.Is(err, io.ErrUnexpectedEOF) {
			return nil, errorAt(line, "invalid JSON: the file ends too soon")
		} else if err != nil {
			return nil, errorAt(line, "invalid JSON: %v", err)
		}
		if token == json.Delim('}') || token == json.Delim(']') {
			open.close()
			continue
		}
		if name, ok := token.(string); ok && open.top().kind == object && key == nil {
			key = &name
			continue
		}
		n := &node{kind: scalar, line: line}
		if key != nil {
			n.name, key = *key, nil
		}
		switch token := token.(type) {
		case json.Delim:
			n.kind = byte(token)
			if err := open.open(n); err != nil {
				return nil, err
			}
			continue
		case nil:
			n.kind = null
		default:
			n.text = fmt.Sprint(token)
		}
		open.add(n)
	}
	if rest := strings.TrimSpace(text[counted:]); rest != "" {
		return nil, errorAt(lineAt(text, counted+strings.Index(text[counted:], rest)), "found %s after the automaton", show(rest))
	}
	return open[0].children[0], nil
}

// A jsonReader keeps the first error, so that the code can follow the document.
type jsonReader struct {
	*reader
	closedStates, closedAlphabet bool  // they were listed, so any other is a slip
	onlyAt                       []int // for each state, the line that names it, or 0 once another has
	err                          error
}

func (j *jsonReader) fail(n *node, message string, args ...any) {
	if j.err == nil {
		j.err = errorAt(n.line, message, args...)
	}
}

func readJSON(r *reader, text string) error {
	root, err := parseJSON(text)
	if err != nil {
		return err
	}
	j := &jsonReader{reader: r}
	j.record(root, "the automaton", "states", "alphabet", "start", "finals", "tags", "transitions")
	for _, n := range listed(root.child("states")) {
		j.state(n, j.name(n))
	}
	for _, n := range listed(root.child("alphabet")) {
		if n.kind == object {
			j.record(n, "a symbol", "on", "output")
			r.symbol(j.label(n.child("on"), n.child("output")))
		} else {
			r.symbol(j.label(n, nil))
		}
	}
	j.closedStates, j.closedAlphabet = root.child("states") != nil, root.child("alphabet") != nil
	for _, n := range listed(root.child("start")) {
		r.Starts = append(r.Starts, j.state(n, j.name(n)))
	}
	j.transitions(root.child("transitions"))
	finals := listed(root.child("finals"))
	for _, n := range finals {
		q := j.state(n, j.name(n))
		r.Tags[q] = dfamin.Accept
	}
	for _, n := range j.members(root.child("tags"), `"tags"`) {
		if len(finals) > 0 {
			j.fail(n, `give "finals" or "tags", not both: a state with a tag is final`)
		}
		if q := j.state(n, n.name); n.kind != null {
			r.Tags[q] = r.tag(j.name(n))
		}
	}
	// Without a list of states, a misspelled name makes a new state.
	if q := slices.IndexFunc(j.onlyAt, func(line int) bool { return line > 0 }); q >= 0 && !j.closedStates {
		r.warn(j.onlyAt[q], "", `state %s is named only here; if that is no slip, list the "states"`, show(r.Names[q]))
	}
	return j.err
}

// transitions reads a table {from: {on: to}}, or a list of objects or of triples.
func (j *jsonReader) transitions(all *node) {
	add := func(from dfamin.State, on dfamin.Symbol, targets *node) {
		for _, to := range listed(targets) {
			j.add(from, on, j.state(to, j.name(to)))
		}
	}
	if all != nil && all.kind == object {
		for _, row := range j.members(all, `"transitions"`) {
			from := j.state(row, row.name)
			for _, n := range j.members(row, "the transitions of a state") {
				add(from, j.symbol(n, plain(j.side(n.name))), n)
			}
		}
		return
	}
	for _, n := range listed(all) {
		from, on, to := n.child("from"), n.child("on"), n.child("to")
		if n.kind == object {
			j.record(n, "a transition", "from", "on", "output", "to")
		} else if len(n.children) == 3 {
			from, on, to = n.children[0], n.children[1], n.children[2]
		}
		if from == nil || on == nil || to == nil {
			j.fail(n, `a transition is {"from": …, "on": …, "to": …} or [from, on, to]`)
			return
		}
		add(j.state(from, j.name(from)), j.symbol(n, j.label(on, n.child("output"))), to)
	}
}

// listed returns the elements of an array. Any other value is a list of one, and
// null a list of none.
func listed(n *node) []*node {
	if n == nil || n.kind == array || n.kind == null {
		return n.all()
	}
	return []*node{n}
}

// members returns the values of an object, whose keys must differ.
func (j *jsonReader) members(n *node, what string) []*node {
	if n != nil && n.kind != object && n.kind != null {
		j.fail(n, "%s must be an object", what)
		return nil
	}
	seen := map[string]bool{}
	for _, c := range n.all() {
		if seen[c.name] {
			j.fail(c, "key %s appears twice in %s", show(c.name), what)
		}
		seen[c.name] = true
	}
	return n.all()
}

// record checks that n is an object with no keys but the given ones.
func (j *jsonReader) record(n *node, what string, keys ...string) {
	for _, c := range j.members(n, what) {
		if !slices.Contains(keys, c.name) {
			j.fail(c, "unknown key %s in %s: the keys are %s", show(c.name), what, strings.Join(keys, ", "))
		}
	}
}

func (j *jsonReader) name(n *node) string {
	if n.kind != scalar {
		j.fail(n, "a name must be a string or a number")
	}
	return n.text
}

func (j *jsonReader) state(at *node, name string) dfamin.State {
	if q, ok := j.ids[name]; ok {
		j.onlyAt[q] = 0
		return q
	}
	if j.closedStates {
		j.fail(at, `state %s is not in "states"`, show(name))
	}
	j.onlyAt = append(j.onlyAt, at.line)
	return j.reader.state(name)
}

// label returns the label of an input and, unless it is nil, an output. Null is the
// empty word, as "" is.
func (j *jsonReader) label(in, out *node) Label {
	side := func(n *node) string {
		if n == nil || n.kind == null {
			return ""
		}
		return j.side(j.name(n))
	}
	return Label{side(in), side(cmp.Or(out, in))}
}

// symbol returns the symbol of a transition. A spelling of epsilon such as "ε" is the
// empty word unless the alphabet lists it.
func (j *jsonReader) symbol(at *node, l Label) dfamin.Symbol {
	if _, known := j.symbols.index[l]; !known {
		l = Label{nameOf(item{name: l.In}), nameOf(item{name: l.Out})}
		if _, known = j.symbols.index[l]; !known && j.closedAlphabet && l != (Label{}) {
			j.fail(at, `symbol %s is not in "alphabet"`, show(l.String()))
		}
	}
	return j.reader.symbol(l)
}
