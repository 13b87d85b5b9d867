package format

import "strings"

// A node is an element of XML or a value of JSON, with the line that it is on, which
// decoding into structs would lose.
type node struct {
	name     string // of the element, or the key of the value
	text     string
	kind     byte // in JSON: object, array, scalar or null
	line     int
	children []*node // in XML, the attributes too
}

// child returns the first child with the given name. It is safe on nil.
func (n *node) child(name string) *node {
	if n != nil {
		for _, c := range n.children {
			if c.name == name {
				return c
			}
		}
	}
	return nil
}

// all returns the children, or none if n is nil.
func (n *node) all() []*node {
	if n == nil {
		return nil
	}
	return n.children
}

// value returns the text, or "" if n is nil.
func (n *node) value() string {
	if n == nil {
		return ""
	}
	return n.text
}

func (n *node) trimmed() string { return strings.TrimSpace(n.value()) }

// A path is the nodes that are open while a tree is parsed, from the root down.
type path []*node

func (p path) top() *node { return p[len(p)-1] }

func (p path) add(n *node) { p.top().children = append(p.top().children, n) }

func (p *path) open(n *node) error {
	if len(*p) > maxNesting {
		return tooDeep(n.line)
	}
	p.add(n)
	*p = append(*p, n)
	return nil
}

func (p *path) close() { *p = (*p)[:len(*p)-1] }

func tooDeep(line int) error {
	return limitAt(line, "nested deeper than the limit of %d levels", maxNesting)
}
