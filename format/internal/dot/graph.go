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
		from, to                             int          // nodes
		source, target                       dfamin.State // theirs, once the edge is known to be a transition
		label, xlabel, dir, arrowhead, style string
		line                                 int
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

// isKept has the attributes that attrs holds.
var isKept = map[string]bool{"label": true, "xlabel": true, "tooltip": true, "shape": true, "style": true, "peripheries": true,
	"dir": true, "arrowhead": true, "key": true, kindAttr: true}

// size returns the length of the values, each of which may be read once for each use.
func (a attrs) size() (size int) {
	for _, value := range a {
		size += len(value)
	}
	return size
}

// get returns the value of an attribute, or else the one that it had.
func (a attrs) get(key, old string) string {
	if value, ok := a[key]; ok {
		return value
	}
	return old
}

func (n *node) set(a attrs) {
	n.label, n.tooltip = a.get("label", n.label), a.get("tooltip", n.tooltip)
	n.shape, n.style, n.peripheries = plain(a.get("shape", n.shape)), plain(a.get("style", n.style)), plain(a.get("peripheries", n.peripheries))
}

func (e *edge) set(a attrs) {
	e.label, e.xlabel = a.get("label", e.label), a.get("xlabel", e.xlabel)
	e.dir, e.arrowhead, e.style = plain(a.get("dir", e.dir)), plain(a.get("arrowhead", e.arrowhead)), a.get("style", e.style)
}

func (e edge) invisible() bool { return strings.Contains(e.style, "invis") }

// plain returns a string where it makes no difference that it was written as HTML.
func plain(text string) string { return strings.TrimPrefix(text, htmlMark) }
