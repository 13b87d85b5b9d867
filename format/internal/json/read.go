// Package json reads and writes automata as JSON.
package json

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/dfamin/dfamin"
	"github.com/dfamin/dfamin/format/internal/draft"
	"github.com/dfamin/dfamin/format/internal/label"
)

// Recognize looks for the opening of an object.
var Recognize = draft.Signature(`^\s*\{\s*["}]`)

// The kinds of JSON values.
const (
	object = '{'
	array  = '['
	scalar = '"' // a string, number or boolean
	null   = 'n'
)

// parseJSON returns the one value in text. Unlike Unmarshal it keeps the order of
// keys, and does not let one hide its duplicate.
func parseJSON(text string) (*draft.Node, error) {
	dec := json.NewDecoder(strings.NewReader(text))
	dec.UseNumber()
	open := draft.Path{new(draft.Node)}
	line, counted := 1, 0
	var key *string
	for len(open) > 1 || open[0].Children == nil {
		token, err := dec.Token()
		offset := int(dec.InputOffset())
		line, counted = line+strings.Count(text[counted:offset], "\n"), offset
		if err == io.EOF || errors.Is(err, io.ErrUnexpectedEOF) {
			return nil, draft.ErrorAt(line, "invalid JSON: the file ends too soon")
		} else if err != nil {
			return nil, draft.ErrorAt(line, "invalid JSON: %v", err)
		}
		if token == json.Delim('}') || token == json.Delim(']') {
			open.Close()
			continue
		}
		if name, ok := token.(string); ok && open.Top().Kind == object && key == nil {
			key = &name
			continue
		}
		n := &draft.Node{Kind: scalar, Line: line}
		if key != nil {
			n.Name, key = *key, nil
		}
		switch token := token.(type) {
		case json.Delim:
			n.Kind = byte(token)
			if err := open.Open(n); err != nil {
				return nil, err
			}
			continue
		case nil:
			n.Kind = null
		default:
			n.Text = fmt.Sprint(token)
		}
		open.Add(n)
	}
	if rest := strings.TrimSpace(text[counted:]); rest != "" {
		return nil, draft.ErrorAt(draft.LineAt(text, counted+strings.Index(text[counted:], rest)), "found %s after the automaton", draft.Show(rest))
	}
	return open[0].Children[0], nil
}

// A jsonReader keeps the first error, so that the code can follow the document.
type jsonReader struct {
	*draft.Reader
	closedStates, closedAlphabet bool  // they were listed, so any other is a slip
	onlyAt                       []int // for each state, the line that names it, or 0 once another has
	err                          error
}

func (j *jsonReader) fail(n *draft.Node, message string, args ...any) {
	if j.err == nil {
		j.err = draft.ErrorAt(n.Line, message, args...)
	}
}

// Read reads an automaton from a JSON object.
func Read(r *draft.Reader, text string) error {
	root, err := parseJSON(text)
	if err != nil {
		return err
	}
	j := &jsonReader{Reader: r}
	j.record(root, "the automaton", "states", "alphabet", "start", "finals", "tags", "transitions")
	for _, n := range listed(root.Child("states")) {
		j.state(n, j.name(n))
	}
	for _, n := range listed(root.Child("alphabet")) {
		if n.Kind == object {
			j.record(n, "a symbol", "on", "output")
			r.Symbol(j.label(n.Child("on"), n.Child("output")))
		} else {
			r.Symbol(j.label(n, nil))
		}
	}
	j.closedStates, j.closedAlphabet = root.Child("states") != nil, root.Child("alphabet") != nil
	for _, n := range listed(root.Child("start")) {
		r.Starts = append(r.Starts, j.state(n, j.name(n)))
	}
	j.transitions(root.Child("transitions"))
	finals := listed(root.Child("finals"))
	for _, n := range finals {
		q := j.state(n, j.name(n))
		r.Tags[q] = dfamin.Accept
	}
	for _, n := range j.members(root.Child("tags"), `"tags"`) {
		if len(finals) > 0 {
			j.fail(n, `give "finals" or "tags", not both: a state with a tag is final`)
		}
		if q := j.state(n, n.Name); n.Kind != null {
			r.Tags[q] = r.Tag(j.name(n))
		}
	}
	// Without a list of states, a misspelled name makes a new state.
	if q := slices.IndexFunc(j.onlyAt, func(line int) bool { return line > 0 }); q >= 0 && !j.closedStates {
		r.Warn(j.onlyAt[q], "", `state %s is named only here; if that is no slip, list the "states"`, draft.Show(r.Names[q]))
	}
	return j.err
}

// transitions reads a table {from: {on: to}}, or a list of objects or of triples.
func (j *jsonReader) transitions(all *draft.Node) {
	add := func(from dfamin.State, on dfamin.Symbol, targets *draft.Node) {
		for _, to := range listed(targets) {
			j.Add(from, on, j.state(to, j.name(to)))
		}
	}
	if all != nil && all.Kind == object {
		for _, row := range j.members(all, `"transitions"`) {
			from := j.state(row, row.Name)
			for _, n := range j.members(row, "the transitions of a state") {
				add(from, j.symbol(n, label.Plain(j.Side(n.Name))), n)
			}
		}
		return
	}
	for _, n := range listed(all) {
		from, on, to := n.Child("from"), n.Child("on"), n.Child("to")
		if n.Kind == object {
			j.record(n, "a transition", "from", "on", "output", "to")
		} else if len(n.Children) == 3 {
			from, on, to = n.Children[0], n.Children[1], n.Children[2]
		}
		if from == nil || on == nil || to == nil {
			j.fail(n, `a transition is {"from": …, "on": …, "to": …} or [from, on, to]`)
			return
		}
		add(j.state(from, j.name(from)), j.symbol(n, j.label(on, n.Child("output"))), to)
	}
}

// listed returns the elements of an array. Any other value is a list of one, and
// null a list of none.
func listed(n *draft.Node) []*draft.Node {
	if n == nil || n.Kind == array || n.Kind == null {
		return n.All()
	}
	return []*draft.Node{n}
}

// members returns the values of an object, whose keys must differ.
func (j *jsonReader) members(n *draft.Node, what string) []*draft.Node {
	if n != nil && n.Kind != object && n.Kind != null {
		j.fail(n, "%s must be an object", what)
		return nil
	}
	seen := map[string]bool{}
	for _, c := range n.All() {
		if seen[c.Name] {
			j.fail(c, "key %s appears twice in %s", draft.Show(c.Name), what)
		}
		seen[c.Name] = true
	}
	return n.All()
}

// record checks that n is an object with no keys but the given ones.
func (j *jsonReader) record(n *draft.Node, what string, keys ...string) {
	for _, c := range j.members(n, what) {
		if !slices.Contains(keys, c.Name) {
			j.fail(c, "unknown key %s in %s: the keys are %s", draft.Show(c.Name), what, strings.Join(keys, ", "))
		}
	}
}

func (j *jsonReader) name(n *draft.Node) string {
	if n.Kind != scalar {
		j.fail(n, "a name must be a string or a number")
	}
	return n.Text
}

func (j *jsonReader) state(at *draft.Node, name string) dfamin.State {
	if q, ok := j.IDs[name]; ok {
		j.onlyAt[q] = 0
		return q
	}
	if j.closedStates {
		j.fail(at, `state %s is not in "states"`, draft.Show(name))
	}
	j.onlyAt = append(j.onlyAt, at.Line)
	return j.Reader.State(name)
}

// label returns the label of an input and, unless it is nil, an output. Null is the
// empty word, as "" is.
func (j *jsonReader) label(in, out *draft.Node) label.Label {
	side := func(n *draft.Node) string {
		if n == nil || n.Kind == null {
			return ""
		}
		return j.Side(j.name(n))
	}
	return label.Label{In: side(in), Out: side(cmp.Or(out, in))}
}

// symbol returns the symbol of a transition. A spelling of epsilon such as "ε" is the
// empty word unless the alphabet lists it.
func (j *jsonReader) symbol(at *draft.Node, l label.Label) dfamin.Symbol {
	if !j.Knows(l) {
		l = label.Label{In: label.NameOf(label.Item{Name: l.In}), Out: label.NameOf(label.Item{Name: l.Out})}
		if !j.Knows(l) && j.closedAlphabet && l != (label.Label{}) {
			j.fail(at, `symbol %s is not in "alphabet"`, draft.Show(l.String()))
		}
	}
	return j.Reader.Symbol(l)
}
