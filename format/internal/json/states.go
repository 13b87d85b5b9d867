package json

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/dfamin/dfamin"
	"github.com/dfamin/dfamin/format/internal/draft"
	"github.com/dfamin/dfamin/format/internal/outline"
)

// An entry is a state that carries its own transitions.
type entry struct {
	state       dfamin.State
	transitions *draft.Node
}

// states reads a list of names or of objects, or an object with a key for each state. If
// the transitions are not apart, the unknown keys of a state are its symbols.
func (j *reader) states(all *draft.Node, apart bool) (entries []entry) {
	if all == nil {
		return nil
	}
	list := listed(all)
	switch _, count := draft.Natural(all.Text); {
	case all.Kind == object:
		list = j.members(all, "the states")
	case count && !j.own:
		return nil
	case all.Kind == scalar && !j.own:
		list = nil
		for _, name := range split(all.Text) {
			list = append(list, &draft.Node{Kind: scalar, Text: name, Line: all.Line})
		}
	}
	captions := map[string]dfamin.State{}
	for i, n := range list {
		id, caption := n.Name, ""
		if all.Kind != object && n.Kind == object {
			id, caption = j.identify(n, i)
		} else if all.Kind != object {
			id = j.name(n)
		}
		if _, ok := j.IDs[id]; ok && n.Kind == object {
			draft.Fail(n.Line, "there is a second state %s", draft.Show(id))
		}
		q := j.State(id)
		if j.listed = append(j.listed, q); caption != "" {
			j.Names[q], captions[caption] = caption, q
		}
		switch {
		case n.Kind == object:
			entries = append(entries, entry{q, j.describe(q, n, apart, all.Kind == object)})
		case all.Kind == object && n.Kind == array:
			entries = append(entries, entry{q, n})
		case all.Kind == object && n.Kind == scalar:
			kind, ok := outline.KindOf(n.Text)
			if !ok {
				draft.Fail(n.Line, `state %s is %s, and not "start", "final" or an object`, draft.Show(id), draft.Show(n.Text))
			}
			j.Mark(q, kind)
		}
	}
	for caption, q := range captions {
		if _, taken := j.IDs[caption]; !taken {
			j.IDs[caption] = q
		}
	}
	j.closed = true
	return entries
}

// flatten returns the keys of an object, with those that graph editors keep under "data".
func (j *reader) flatten(n *draft.Node, what string) []*draft.Node {
	keys := j.members(n, what)
	if data := n.Child("data"); is(data, object) {
		return append(slices.DeleteFunc(slices.Clone(keys), func(c *draft.Node) bool { return c == data }), data.Children...)
	}
	return keys
}

// identify returns how a state in a list is referred to, and what it is called if that differs.
// One with no id or name goes by its place.
func (j *reader) identify(n *draft.Node, place int) (id, caption string) {
	var name string
	for _, c := range j.flatten(n, "a state") {
		switch role := j.role(c.Name); {
		case c.Kind != scalar:
		case strings.EqualFold(c.Name, "id") || c.Name == "key":
			id = c.Text
		case role.Is(outline.State):
			name = c.Text
		case c.Name == "label" || c.Name == "text":
			caption = c.Text
		}
	}
	return cmp.Or(id, name, strconv.Itoa(place)), cmp.Or(name, caption)
}

// describe reads what an object says of state q, and returns its transitions.
func (j *reader) describe(q dfamin.State, n *draft.Node, apart, keyed bool) (transitions *draft.Node) {
	keys := j.flatten(n, "a state")
	holds := func(c *draft.Node) bool {
		return c.Kind != scalar && (j.role(c.Name).Is(outline.Transitions) || c.Kind == object && j.role(c.Name).Is(outline.On|outline.To))
	}
	if i := slices.IndexFunc(keys, holds); i >= 0 {
		transitions = keys[i]
	}
	direct := &draft.Node{Kind: object}
	for _, c := range keys {
		role := j.role(c.Name)
		kind, isKind := outline.KindOf(c.Text)
		switch {
		case c == transitions, j.flag(q, c):
		case role.Is(outline.Kind) && isKind:
			j.Mark(q, kind)
		case role.Is(outline.States) && c.Kind == object:
			draft.Fail(c.Line, "states within states are not supported")
		case role.Is(outline.Output) && c.Kind == scalar && (apart || transitions != nil || strings.EqualFold(c.Name, "output")):
			j.Tags[q], j.Given = j.Tag(c.Text), j.Given|outline.Final
		case !apart && transitions == nil && (keyed || !role.Is(outline.State) && c.Name != "id"):
			direct.Children = append(direct.Children, c)
		case holds(c) && len(c.Children) > 0, len(c.Children) > 0 && vital.MatchString(c.Name):
			draft.Fail(c.Line, "unknown key %s in a state", draft.Show(c.Name))
		case !role.Is(outline.Remark | outline.State | outline.On):
			j.pass(c)
		}
	}
	if len(direct.Children) == 1 && direct.Children[0].Kind == object && !keyed { // under a key of its own choosing
		return direct.Children[0]
	}
	return cmp.Or(transitions, direct)
}

// flag reads a key such as "isFinal": true, and reports whether c is one.
func (j *reader) flag(q dfamin.State, c *draft.Node) bool {
	kind := j.role(c.Name) & (outline.Start | outline.Final)
	yes, ok := outline.Truth(c.Text)
	if kind == 0 || c.Kind != scalar || !ok || c.Text != "true" && c.Text != "false" && len(c.Name) < 3 {
		return false
	}
	if j.Given |= kind & outline.Final; yes {
		j.Mark(q, kind)
	}
	return true
}

// find returns the state with a name, or else the one at that place in the list.
func (j *reader) find(name string) (q dfamin.State, found bool) {
	if q, ok := j.IDs[name]; ok {
		return q, true
	}
	if i, ok := draft.Natural(name); ok && !j.own && j.closed && i < uint64(len(j.listed)) {
		if _, numbered := draft.Natural(j.Names[j.listed[0]]); !numbered {
			return j.listed[i], true
		}
	}
	return 0, false
}

// state returns the state with a name, which it adds unless the states are listed.
func (j *reader) state(at *draft.Node, name string) dfamin.State {
	q, ok := j.find(name)
	switch {
	case !j.closed:
		return j.Mention(at.Line, name)
	case !ok && j.symbols.Lists(name):
		draft.Fail(at.Line, `state %s is not in "states", but is a symbol: transitions go by state first, and then by symbol`, draft.Show(name))
	case !ok:
		draft.Fail(at.Line, `state %s is not in "states"`, draft.Show(name))
	}
	return q
}

// several returns the states that a value names: one, a list, or in other programs'
// documents "q1, q2", or a sign for none.
func (j *reader) several(n *draft.Node) (states []dfamin.State) {
	for _, c := range listed(n) {
		name := j.name(c)
		names := []string{name}
		if _, known := j.find(name); !known && !j.own {
			if slices.Contains([]string{"", "-", "∅", "Ø", "{}", "-1"}, name) {
				continue
			} else if j.closed && strings.Contains(name, ",") {
				names = split(name)
			}
		}
		for _, name := range names {
			states = append(states, j.state(c, name))
		}
	}
	return states
}

// chosen returns the start or the final states. Other programs may give a flag for every
// state in place of their names: {"p": false, "q": true}, [false, true] or [0, 0, 1].
func (j *reader) chosen(n *draft.Node) (states []dfamin.State) {
	flags := n.All()
	all := func(texts ...string) bool {
		return !slices.ContainsFunc(flags, func(c *draft.Node) bool { return !slices.Contains(texts, c.Text) })
	}
	if j.own || len(flags) == 0 || !all("true", "false", "0", "1") {
		return j.several(n)
	}
	switch _, named := j.find(flags[0].Text); {
	case n.Kind == object, all("true", "false") && !named:
	case !all("0", "1") || len(flags) == 1 || len(flags) != len(j.Tags) && (j.closed || len(flags) < 3):
		return j.several(n)
	case len(flags) == 2 && flags[0].Text != flags[1].Text:
		if named {
			j.Warn(n.Line, "", "%s is read as a list of two states; for a flag on each state, write true and false", draft.Show(n.Name))
		}
		return j.several(n)
	}
	if n.Kind == array && j.closed && len(flags) != len(j.listed) {
		draft.Fail(n.Line, "%s has %d flags, but there are %d states", draft.Show(n.Name), len(flags), len(j.listed))
	}
	for i, c := range flags {
		switch yes, _ := outline.Truth(c.Text); {
		case !yes:
		case n.Kind == object:
			states = append(states, j.state(c, c.Name))
		case j.closed:
			states = append(states, j.listed[i])
		default:
			states = append(states, j.state(c, strconv.Itoa(i)))
		}
	}
	return states
}
