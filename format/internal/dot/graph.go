package dot

import (
	"strings"

	"github.com/dfamin/dfamin"
)

// A graph is what a DOT file says once defaults and subgraphs are resolved, as far as
// that may bear on an automaton.
type graph struct {
	source string
	name   string
	kind   string // the attribute kindAttr
	strict bool
	nodes  []node
	edges  []edge
	index  map[string]int // of the nodes, by id
}

// Labels and tooltips keep their escapes or their HTML; see shownText.
type (
	node struct {
		id                                        string
		label, tooltip, shape, style, peripheries string
		line                                      int // where it is first named
		role                                      role
	}

	edge struct {
		from, to           int          // nodes
		source, target     dfamin.State // theirs, once the edge is known to be a transition
		label, xlabel, dir string
		invisible          bool
		line               int
	}
)

// A role is what a node is in the automaton.
type role byte

const (
	plainState role = iota
	startState      // by the custom of the tool that drew it
	marker          // no state, but the tail of a start arrow or an aid to the layout
)

// attrs holds the last value given to each attribute that nodes or edges keep.
type attrs map[string]string

// isKept reports whether an attribute is one that attrs holds.
func isKept(key string) bool {
	switch key {
	case "label", "xlabel", "tooltip", "shape", "style", "peripheries", "dir", "key", kindAttr:
		return true
	}
	return false
}

// size returns the length of the values, each of which may be read once for each use.
func (a attrs) size() (size int) {
	for _, value := range a {
		size += len(value)
	}
	return size
}

func (n *node) set(a attrs) {
	for key, value := range a {
		switch key {
		case "label":
			n.label = value
		case "tooltip":
			n.tooltip = value
		case "shape":
			n.shape = plain(value)
		case "style":
			n.style = plain(value)
		case "peripheries":
			n.peripheries = plain(value)
		}
	}
}

func (e *edge) set(a attrs) {
	for key, value := range a {
		switch key {
		case "label":
			e.label = value
		case "xlabel":
			e.xlabel = value
		case "dir":
			e.dir = plain(value)
		case "style":
			e.invisible = strings.Contains(value, "invis")
		}
	}
}

// plain returns a string where it makes no difference that it was written as HTML.
func plain(text string) string { return strings.TrimPrefix(text, htmlMark) }
