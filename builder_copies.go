package dfamin

import (
	"github.com/dfamin/dfamin/internal/arrays"
	"github.com/dfamin/dfamin/internal/work"
)

// copies is the languages that a Builder copies, in the order of their states.
type copies struct {
	all         []placement
	originals   map[Language]*NFA // each with an alphabet
	states      int
	transitions int64
}

// planCopies checks that the copies fit beside the caller's n states.
func (b *Builder) planCopies(j *work.Job, n int) (*copies, error) {
	c := &copies{all: b.copies, originals: map[Language]*NFA{}}
	states, epsilons := int64(0), int64(b.epsilons.Len())
	for _, p := range c.all {
		original := c.originals[p.language]
		if original == nil {
			original = p.language.asNFA().withAlphabet(j)
			c.originals[p.language] = original
		}
		states += int64(original.NumStates())
		c.transitions += int64(len(original.moves.targets))
		epsilons += int64(len(original.epsilons.targets))
	}
	if int64(n)+states > maxCount {
		return nil, tooMany("states", int64(n)+states)
	}
	if m := max(c.transitions+int64(b.moves.Len()+b.ranged.Len()), epsilons+2*states); m > maxCount {
		return nil, tooMany("transitions", m)
	}
	c.states = int(states)
	return c, nil
}

// appendRows appends the rows of the copies to rows over labels, as byLabel makes them. Each
// column of an original becomes one more label.
func (c *copies) appendRows(j *work.Job, r *rows, labels [][]Symbol) [][]Symbol {
	firstLabel := map[*alphabet]Symbol{}
	for _, p := range c.all {
		n := c.originals[p.language]
		label, known := firstLabel[n.alphabet]
		if !known {
			label = Symbol(len(labels))
			firstLabel[n.alphabet] = label
			labels = append(labels, n.alphabet.sets()...)
		}
		base := State(len(r.first) - 1)
		for q := range State(n.NumStates()) {
			columns, targets := n.moves.row(q)
			j.Spend(1 + len(targets))
			for i, t := range targets {
				r.columns = arrays.Extend(r.columns, label+columns[i])
				r.targets = arrays.Extend(r.targets, base+t)
			}
			r.first = arrays.Extend(r.first, int32(len(r.targets)))
		}
	}
	return labels
}

// epsilons returns the caller's epsilon transitions with those into, within and out of the copies,
// whose states begin at base.
func (c *copies) epsilons(j *work.Job, callers *edgeList, base State) *edgeList {
	if len(c.all) == 0 {
		return callers
	}
	edges := edgeList{callers.Fork()}
	for _, p := range c.all {
		n := c.originals[p.language]
		j.Spend(1 + n.NumStates() + len(n.epsilons.targets))
		for q := range State(n.NumStates()) {
			if n.entry[q] != Reject {
				edges.Add(edge{p.from, 0, base + q})
			}
			if n.exit[q] != Reject {
				edges.Add(edge{base + q, 0, p.to})
			}
			for _, t := range n.epsilons.successors(q) {
				edges.Add(edge{base + q, 0, base + t})
			}
		}
		base += State(n.NumStates())
	}
	return &edges
}
