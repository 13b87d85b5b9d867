package regex

import (
	"slices"

	"github.com/dfamin/dfamin/internal/hashing"
	"github.com/dfamin/dfamin/internal/intervals"
)

// The parser makes each sequence and choice as small as a look at its own parts allows.

// sequence returns the sequence of some trees. It joins neighbouring repeats of one tree, as Pattern
// writes them for a high count. Apart they are ambiguous, and make large subsets.
func (p *parser) sequence(trees []*tree) *tree {
	if len(trees) == 1 {
		return trees[0]
	}
	parts := make([]*tree, 0, len(trees))
	for _, t := range trees {
		p.j.Spend(1 + len(t.subs))
		for _, part := range t.parts() {
			last := len(parts) - 1
			if last >= 0 && part.op == repeat && parts[last].op == repeat && part.subs[0] == parts[last].subs[0] {
				parts[last] = p.equal.intern(repeated(part.subs[0], part.count.plus(parts[last].count)))
			} else {
				parts = append(parts, part)
			}
		}
	}
	return p.equal.intern(join(sequence, parts))
}

// choice returns the choice among some trees, as a trie: abc|abd|x becomes ab[cd]|x.
func (p *parser) choice(trees []*tree) *tree {
	if len(trees) == 1 {
		return trees[0]
	}
	// A fork is a prefix that several branches have, and the choice among what follows it there.
	type fork struct {
		parent   int
		prefix   []*tree
		rests    [][]*tree
		branches []*tree // made of the rests
	}
	forks := []fork{{}}
	for _, t := range trees {
		for _, branch := range t.branches() {
			forks[0].rests = append(forks[0].rests, branch.parts())
		}
	}
	for i := 0; i < len(forks); i++ {
		p.j.Spend(stepsPerPiece * len(forks[i].rests))
		for _, alike := range byFirstPart(forks[i].rests) {
			if len(alike) == 1 || len(alike[0]) == 0 {
				forks[i].branches = append(forks[i].branches, p.sequence(alike[0]))
				continue
			}
			prefix := alike[0]
			for _, rest := range alike {
				prefix = prefix[:commonPrefix(prefix, rest)]
			}
			for k, rest := range alike {
				alike[k] = rest[len(prefix):]
			}
			forks = append(forks, fork{parent: i, prefix: prefix, rests: alike})
		}
	}
	for i := len(forks) - 1; i > 0; i-- {
		f := forks[i]
		branch := p.sequence(append(slices.Clip(f.prefix), p.plainChoice(f.branches)))
		forks[f.parent].branches = append(forks[f.parent].branches, branch)
	}
	return p.plainChoice(forks[0].branches)
}

// byFirstPart groups some sequences by their first parts. The empty ones make a group too.
func byFirstPart(sequences [][]*tree) (groups [][][]*tree) {
	var firsts hashing.Numbering[*tree]
	for _, parts := range sequences {
		first := emptyText
		if len(parts) > 0 {
			first = parts[0]
		}
		i := firsts.Of(first)
		if i == len(groups) {
			groups = append(groups, nil)
		}
		groups[i] = append(groups[i], parts)
	}
	return groups
}

// plainChoice returns the choice among some branches, with one class for all that read a single rune.
func (p *parser) plainChoice(branches []*tree) *tree {
	var others []*tree
	var sets []runeSet
	for _, t := range branches {
		if t.op == leaf && t.label.readsRune() {
			sets = append(sets, p.sets.Keys.At(int(t.label)))
		} else {
			others = append(others, t)
		}
	}
	if len(sets) > 1 {
		branches = append(others, p.leaf(p.j, intervals.UnionOf(sets)))
	}
	return p.equal.intern(join(choice, branches))
}
