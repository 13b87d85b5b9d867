package draft

import (
	"strings"
)

// A Node is an element of XML or a value of JSON, with the line that it is on, which
// decoding into structs would lose.
type Node struct {
	Name     string // of the element, or the key of the value
	Text     string
	Kind     byte // in JSON: object, array, scalar or null
	Line     int
	Children []*Node // in XML, the attributes too
}

// Child returns the first child with the given name. It is safe on nil.
func (n *Node) Child(name string) *Node {
	if n != nil {
		for _, c := range n.Children {
			if c.Name == name {
				return c
			}
		}
	}
	return nil
}

// All returns the children, or none if n is nil.
func (n *Node) All() []*Node {
	if n == nil {
		return nil
	}
	return n.Children
}

// Value returns the text, or "" if n is nil.
func (n *Node) Value() string {
	if n == nil {
		return ""
	}
	return n.Text
}

// Trimmed is Value without the spaces around it.
func (n *Node) Trimmed() string { return strings.TrimSpace(n.Value()) }

// A Path is the nodes that are open while a tree is parsed, from the root down.
type Path []*Node

// Top returns the innermost open node.
func (p Path) Top() *Node { return p[len(p)-1] }

// Add gives the innermost open node a child.
func (p Path) Add(n *Node) { p.Top().Children = append(p.Top().Children, n) }

// Open adds a child, and makes it the innermost open node.
func (p *Path) Open(n *Node) {
	CheckDepth(n.Line, len(*p))
	p.Add(n)
	*p = append(*p, n)
}

// Close closes the innermost open node.
func (p *Path) Close() { *p = (*p)[:len(*p)-1] }

// CheckDepth refuses a file whose brackets nest too deep.
func CheckDepth(line, depth int) {
	const most = 100
	if depth > most {
		LimitAt(line, "nested deeper than the limit of %d levels", most).Raise()
	}
}
