package regex

import "github.com/dfamin/dfamin/internal/hashing"

// choices are the expressions on one edge of an elimination. Each that comes is merged with the branches
// that are there, which takes time in their number. So once they are many, later ones wait, and are
// merged all together.
type choices struct {
	merged  *expression // or nil
	waiting []*expression
	width   int64 // of them all
}

// usualWideEdge is more branches than any choice of a pattern that people read, or of a trie over bytes.
const usualWideEdge = 256

// with returns some choices and one more.
func (g *elimination) with(c choices, x *expression) choices {
	if c.merged != nil {
		if body, _ := c.merged.asRepeat(); len(body.parts(choice)) >= g.wideEdge {
			return choices{c.merged, append(c.waiting, x), c.width + x.width}
		}
	}
	x = g.or(c.merged, x)
	return choices{merged: x, width: x.width}
}

// all returns one expression for some choices, or nil if there are none.
func (g *elimination) all(c choices) *expression {
	if len(c.waiting) == 0 {
		return c.merged
	}
	var branches []*expression
	optional := false
	for _, x := range append(c.waiting, c.merged) {
		more, isOptional := g.branchesOf(x)
		branches = append(branches, more...)
		optional = optional || isOptional
	}
	branches = g.mergeAlike(branches, func(parts []*expression) *expression { return parts[0] })
	branches = g.mergeAlike(branches, func(parts []*expression) *expression { return parts[len(parts)-1] })
	return g.choice(branches, optional)
}

// mergeAlike merges the branches that have the same part at one end.
func (g *elimination) mergeAlike(branches []*expression, end func(parts []*expression) *expression) (merged []*expression) {
	var ends hashing.Numbering[*expression]
	for _, x := range branches {
		if i := ends.Of(end(x.parts(sequence))); i < len(merged) {
			merged[i] = g.or(merged[i], x)
		} else {
			merged = append(merged, x)
		}
	}
	return merged
}
