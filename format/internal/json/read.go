// Package json reads and writes automata as JSON.
//
// It writes one schema, and reads those of other programs too. They differ mostly in their
// keys, so a key goes by its role, and a value by its shape. A document that keeps to our
// own keys is read exactly, with none of the guesses that others need.
package json

import (
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/dfamin/dfamin"
	"github.com/dfamin/dfamin/format/internal/draft"
	"github.com/dfamin/dfamin/format/internal/label"
	"github.com/dfamin/dfamin/format/internal/outline"
)

// Recognize looks for the opening of an object, or of a list of them.
var Recognize = draft.Signature(`^\s*(\{\s*["}]|\[\s*\{\s*")`)

// weightedKey says that the names include weights.
const weightedKey = "weighted"

// A reader holds what is known of a document so far.
type reader struct {
	outline.Marks
	own           bool // the document has our own keys and no others
	symbols       outline.Symbols
	alphabetNames []string
	roles         map[string]outline.Role // of the keys met so far

	closed bool            // the states were listed, so any other is a slip
	listed []dfamin.State  // those, in order
	ends   map[string]bool // the names of the final states, before they are states
	writes bool            // some transition has an output
}

func (j *reader) role(key string) outline.Role {
	role, ok := j.roles[key]
	if !ok {
		role = outline.RoleOf(key)
		j.roles[key] = role
	}
	return role
}

// Read reads one automaton.
func Read(r *draft.Reader, text string) {
	root := parseJSON(text)
	j := &reader{Marks: outline.Marks{Reader: r}, roles: map[string]outline.Role{}}
	root = j.unwrap(root)
	if key := root.Child(weightedKey); key.Value() == "true" {
		root.Children = slices.DeleteFunc(root.Children, func(c *draft.Node) bool { return c == key })
		r.Spelling.Weights = map[float64]string{}
	}
	parts, unknown := j.parts(root)
	j.own = isOwn(root)
	j.symbols = outline.Symbols{Reader: r, Exact: j.own, Epsilon: parts[outline.Epsilon].Value()}

	j.alphabet(parts[outline.Alphabet])
	j.alphabetNames, j.ends = j.symbols.Alphabet(), map[string]bool{}
	for _, n := range listed(parts[outline.Final]) {
		j.ends[n.Text] = true
	}
	entries := j.states(parts[outline.States], parts[outline.Transitions] != nil)
	r.Starts = append(r.Starts, j.chosen(parts[outline.Start])...)
	for _, e := range entries {
		j.outgoing(e.state, e.transitions)
	}
	j.transitions(parts[outline.Transitions])
	finals := j.chosen(parts[outline.Final])
	for _, q := range finals {
		j.Mark(q, outline.Final)
	}
	for _, n := range j.members(parts[outline.Output], `"tags"`) {
		if len(finals) > 0 && j.own {
			draft.Fail(n.Line, `give "finals" or "tags", not both: a state with a tag is final`)
		}
		if q := j.state(n, n.Name); n.Kind != null {
			r.Tags[q] = r.Tag(j.name(n))
		}
	}
	sawFinal := j.Given.Is(outline.Final) || parts[outline.Final] != nil || parts[outline.Output] != nil // if only that none is
	j.Accept(j.writes && !sawFinal && !j.own)
	whole := (sawFinal || j.writes) && len(j.Transitions) > 0 && (len(j.Starts) > 0 || j.Opts.Start != "")
	for _, c := range unknown {
		if !whole || len(c.Children) > 0 && vital.MatchString(c.Name) { // it may be a part that is missing
			draft.Fail(c.Line, "unknown key %s in the automaton: the keys are states, alphabet, start, finals, tags, transitions and their synonyms", draft.Show(c.Name))
		}
		j.pass(c)
	}
	j.symbols.Finish()
}

// isOwn reports whether a document has the keys and shapes that Write uses.
func isOwn(root *draft.Node) bool {
	keepsTo := func(n *draft.Node, keys ...string) bool {
		return n.Kind != object || !slices.ContainsFunc(n.Children, func(c *draft.Node) bool { return !slices.Contains(keys, c.Name) })
	}
	states, transitions := root.Child("states"), root.Child("transitions")
	return root.Kind == object && keepsTo(root, "states", "alphabet", "start", "finals", "tags", "transitions") &&
		!slices.ContainsFunc(listed(states), func(n *draft.Node) bool { return n.Kind != scalar }) && !is(root.Child("alphabet"), scalar) &&
		(is(transitions, object) || !slices.ContainsFunc(listed(transitions), func(n *draft.Node) bool { return !keepsTo(n, "from", "on", "output", "to") }))
}

var beyond = regexp.MustCompile(`(?i)^(.?pda|.?tm|.?ba|af[aw])$|pushdown|turing|b(ü|ue?)chi|grammar|alternating`)

// unwrap returns the automaton in a document such as {"type": "DFA", "dfa": {…}}.
func (j *reader) unwrap(root *draft.Node) *draft.Node {
	has := func(n *draft.Node, role outline.Role) bool {
		return n.Kind == object && slices.ContainsFunc(n.Children, func(c *draft.Node) bool {
			return len(c.Name) > 2 && j.role(c.Name).Is(role) && c.Text != "true" && c.Text != "false"
		})
	}
	for {
		var inner *draft.Node
		for _, c := range root.Children {
			if j.role(c.Name).Is(outline.Kind) && beyond.MatchString(c.Text) {
				draft.Fail(c.Line, "not a finite automaton on words: its %s is %s", c.Name, draft.Show(c.Text))
			}
			if has(c, outline.States) || has(c, outline.Transitions) && has(c, outline.Start) ||
				has(c, outline.Transitions) && j.role(c.Name).Is(outline.Machine) {
				if j.role(c.Name).Is(outline.Parts | outline.Output) {
					continue
				} else if inner != nil && has(c, outline.States) {
					draft.Fail(c.Line, "several automata in one file")
				} else if inner != nil {
					return root // they are states, with their own transitions
				}
				inner = c
			}
		}
		if inner == nil || len(root.Children) > 1 && root.Kind == array || has(root, outline.Start) {
			return root
		}
		root = inner
	}
}

// parts returns the value for each part of the automaton, and the values of unknown keys.
func (j *reader) parts(root *draft.Node) (parts map[outline.Role]*draft.Node, unknown []*draft.Node) {
	parts = map[outline.Role]*draft.Node{}
	if root.Kind == array && len(root.Children) > 0 && root.Children[0].Kind == object {
		if slices.ContainsFunc(root.Children[0].Children, func(c *draft.Node) bool { return j.role(c.Name).Is(outline.To) && c.Kind == scalar }) {
			parts[outline.Transitions] = root
		} else {
			parts[outline.States] = root
		}
		return parts, nil
	}
	members := j.members(root, "the automaton")
	// With no key for them, the states are the objects that stand beside the start.
	bare := &draft.Node{Kind: object, Line: root.Line}
	isBare := !slices.ContainsFunc(members, func(c *draft.Node) bool {
		return j.role(c.Name).Is(outline.Transitions) || j.role(c.Name).Is(outline.States|outline.Machine) && len(c.Name) > 1
	})
	for _, c := range members {
		role := j.role(c.Name)
		switch {
		case c.Kind == object && isBare && (!role.Is(outline.Output|outline.Remark) || len(c.Name) == 1):
			bare.Children, parts[outline.States] = append(bare.Children, c), bare
			continue
		case role.Is(outline.Beyond):
			draft.Fail(c.Line, "key %s belongs to more than a finite automaton", draft.Show(c.Name))
		case c.Kind == object && role.Is(outline.Machine), c.Name == "S" && len(c.Children) > 1 && root.Child("states") == nil && root.Child("Q") == nil:
			role = outline.States
		case role.Is(outline.Output) && (c.Kind == object || c.Name == "tags" && isOwn(root)):
			role = outline.Output
		case role.Is(outline.Epsilon) && c.Kind != scalar, !role.Is(outline.Parts | outline.Remark | outline.Kind | outline.Output):
			unknown = append(unknown, c)
			continue
		case role.Is(outline.Output) && !role.Is(outline.Parts|outline.Remark):
			j.pass(c)
			continue
		default:
			role &= outline.Parts
		}
		if other := parts[role]; other != nil && role != 0 {
			draft.Fail(c.Line, "keys %s and %s mean the same", draft.Show(other.Name), draft.Show(c.Name))
		}
		parts[role] = c
	}
	// Where only the transitions are missing and one key is left, it has them.
	left := append(unknown, bare.Children...)
	if len(left) == 1 && len(left[0].Children) > 0 && parts[outline.Transitions] == nil && parts[outline.Start] != nil && parts[outline.Final] != nil &&
		left[0].Name != first(parts[outline.Start]) && (parts[outline.States] == bare || !slices.ContainsFunc(parts[outline.States].All(), func(n *draft.Node) bool { return n.Kind != scalar })) {
		j.Warn(left[0].Line, "", "key %s is unknown, and is read as the transitions", draft.Show(left[0].Name))
		parts[outline.Transitions], unknown, bare.Children = left[0], nil, nil
		maps.DeleteFunc(parts, func(_ outline.Role, n *draft.Node) bool { return n == bare })
	}
	return parts, unknown
}

var vital = regexp.MustCompile(`(?i)trans|eps|lambda|edge|final|accept|start|initial`)

// pass tells that a key is passed over.
func (j *reader) pass(c *draft.Node) {
	j.Ignore(c.Line, "key %s is unknown, and is ignored", draft.Show(c.Name))
}

func (j *reader) alphabet(all *draft.Node) {
	if all == nil {
		return
	}
	var items []label.Item
	var pairs []label.Label
	for _, n := range listed(all) {
		switch {
		case n.Kind == object:
			e := j.record(n)
			if e.from != nil || e.to != nil {
				draft.Fail(n.Line, `a symbol is a name, or {"on": …, "output": …}`)
			}
			pairs = append(pairs, label.Label{In: j.side(e.on), Out: j.side(e.on)})
			if e.output != nil {
				pairs[len(pairs)-1].Out = j.side(e.output)
			}
		case n == all && len(n.Text) > 2 && strings.ContainsAny(n.Text, ", "):
			for _, name := range split(n.Text) {
				items = append(items, label.Item{Name: name})
			}
		default:
			items = append(items, label.Item{Name: j.side(n)})
		}
	}
	j.symbols.List(all.Line, items)
	for _, l := range pairs {
		j.symbols.ListPair(l)
	}
}

// split returns the names in a string such as "q0, q1" or "(q0, a)".
func split(text string) []string {
	return strings.FieldsFunc(text, func(c rune) bool { return strings.ContainsRune(",;:|(){}' ", c) })
}

// members returns the values of an object, whose keys must differ.
func (j *reader) members(n *draft.Node, what string) []*draft.Node {
	if n != nil && n.Kind != object && n.Kind != null {
		draft.Fail(n.Line, "%s must be an object", what)
	}
	seen := map[string]bool{}
	for _, c := range n.All() {
		if seen[c.Name] {
			draft.Fail(c.Line, "key %s appears twice in %s", draft.Show(c.Name), what)
		}
		seen[c.Name] = true
	}
	return n.All()
}

func (j *reader) name(n *draft.Node) string {
	if n.Kind != scalar {
		draft.Fail(n.Line, "a name must be a string or a number")
	}
	return n.Text
}

// side returns the name of an input or an output. Null is the empty word, as "" is.
func (j *reader) side(n *draft.Node) string {
	if n == nil || n.Kind == null {
		return ""
	}
	return j.name(n)
}
