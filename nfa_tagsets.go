package dfamin

import (
	"context"
	"slices"

	"github.com/dfamin/dfamin/internal/hashing"
	"github.com/dfamin/dfamin/internal/work"
)

// MinimizeSets is [NFA.Minimize], but keeps every accepting tag of a word's paths, and not
// only the lowest: all the rules that match. Tag t of the result stands for sets[t], which is
// ascending. sets[Reject] is empty, and the others are numbered as the canonical order of
// states first meets them.
//
// It has the methods, the limits and the errors of Minimize. The result can be far larger,
// since it must remember each rule that has matched: n rules that each look for a word
// anywhere take 2ⁿ states.
func (n *NFA) MinimizeSets(ctx context.Context, maxStates int) (d *DFA, sets [][]Tag, err error) {
	defer work.Catch(&err)
	j := work.New(ctx, 0)
	limit := newBudget(j, maxStates, minimalStep, "the maxStates of MinimizeSets")
	if n.hasEntryTags() { // a reversed DFA, in which no word has two paths
		n = chooseRoutes(n).minimize(&limit, n).asNFA()
	}

	// Let each accepting state read a mark that stands for its tag, and accept only after that.
	// Then two words have the same future just when they go on to the same sets.
	n, columns := n.overColumns(j, n.isWorthNarrowing())
	tags, firstMark := n.acceptingTags(), Symbol(n.moves.symbolLimit())
	limit.spare = 1 // the state after a mark
	n = n.withMarks(j, tags, firstMark)
	d, sets = readMarks(j, chooseRoutes(n).minimize(&limit, n), tags, firstMark)
	return d.over(columns), sets, nil
}

// withMarks returns n with one more state, the only one to accept. Each state that had
// tags[i] leads there on symbol firstMark+i.
func (n *NFA) withMarks(j *work.Job, tags []Tag, firstMark Symbol) *NFA {
	end, m := n.NumStates(), len(n.moves.targets)+n.NumStates()
	marked := &NFA{
		moves: rows{make([]int32, 1, end+2), make([]Symbol, 0, m), make([]State, 0, m)},
		entry: append(slices.Clip(n.entry), Reject), exit: acceptOnly(end+1, State(end)),
	}
	out := &marked.moves
	for q, tag := range n.exit {
		symbols, targets := n.moves.row(State(q))
		j.Spend(1 + len(targets))
		out.symbols, out.targets = append(out.symbols, symbols...), append(out.targets, targets...)
		if i, accepts := slices.BinarySearch(tags, tag); accepts {
			out.symbols, out.targets = append(out.symbols, firstMark+Symbol(i)), append(out.targets, State(end))
		}
		out.first = append(out.first, int32(len(out.targets)))
	}
	out.first = append(out.first, int32(len(out.targets)))
	if marked.epsilons = n.epsilons; len(n.epsilons.targets) > 0 {
		marked.epsilons.first = append(slices.Clip(n.epsilons.first), int32(len(n.epsilons.targets)))
	}
	return marked
}

// readMarks turns the marks that each state of a minimal DFA reads into a tag. That leaves the
// state after them dead, and without it the others are still in canonical order.
func readMarks(j *work.Job, d *DFA, tags []Tag, firstMark Symbol) (_ *DFA, sets [][]Tag) {
	out := newDFA(d.rows, d.alphabet, 0, make([]Tag, len(d.tags)))
	var known hashing.Slices[[]Symbol, Symbol] // the columns of the marks
	known.Intern(j, nil)
	sets = [][]Tag{Reject: {}}
	for q := range State(len(d.tags)) {
		columns, targets := d.row(q)
		marks := len(targets)
		for marks > 0 && d.tags[targets[marks-1]] == Accept {
			marks--
		}
		j.Spend(1 + len(targets) - marks)
		number, fresh := known.Intern(j, columns[marks:])
		if out.tags[q] = Tag(number); fresh {
			var set []Tag
			for r, to := range d.Ranges(q) {
				if d.tags[to] == Accept {
					set = append(set, tags[r.Lo-firstMark:r.Hi-firstMark+1]...)
				}
			}
			sets = append(sets, set)
		}
	}
	return withoutDead(j, out), sets
}
