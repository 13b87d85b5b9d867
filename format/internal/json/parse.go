package json

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/dfamin/dfamin/format/internal/draft"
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
func parseJSON(text string) *draft.Node {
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
			draft.Fail(line, "invalid JSON: the file ends too soon")
		} else if err != nil {
			draft.Fail(line, "invalid JSON: %v", err)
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
			open.Open(n)
			continue
		case nil:
			n.Kind = null
		default:
			n.Text = fmt.Sprint(token)
		}
		open.Add(n)
	}
	if rest := strings.TrimSpace(text[counted:]); rest != "" {
		draft.Fail(draft.LineAt(text, counted+strings.Index(text[counted:], rest)), "found %s after the automaton", draft.Show(rest))
	}
	return open[0].Children[0]
}

// listed returns the elements of an array. Any other value is a list of one, and
// null a list of none.
func listed(n *draft.Node) []*draft.Node {
	if n == nil || n.Kind == array || n.Kind == null {
		return n.All()
	}
	return []*draft.Node{n}
}

// is reports whether there is a value, of a kind.
func is(n *draft.Node, kind byte) bool { return n != nil && n.Kind == kind }
