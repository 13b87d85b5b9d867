package dfatest

import (
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/google/go-cmp/cmp"

	"github.com/dfamin/dfamin"
)

// Verify returns nil if output is a minimal DFA for input: it gives every word
// the same tag, all its states can be reached, and no two of them are equivalent.
// States may be numbered in any way, and one dead state, a sink, is allowed.
//
// Otherwise the error gives a shortest word that the two tag differently, an
// unreachable state, or two states that should have been merged.
//
// Verify favours simple code over speed. On a correct output it usually takes under a
// microsecond for each transition. Its worst case is O(km log n) time, for n states,
// m transitions, and at most k transitions from one state.
func Verify(input, output *dfamin.DFA) error {
	if input == nil || output == nil {
		return errors.New("dfatest: the input or the output is a nil DFA")
	}
	if err := sameLanguage(input, output); err != nil {
		return err
	}
	successors, predecessors := neighbours(output)
	reached := closure(successors, []dfamin.State{output.Start()})
	if q := slices.Index(reached, false); q >= 0 {
		return fmt.Errorf("not minimal: state %d of the output is unreachable", q)
	}
	first := make(map[int]int, len(reached)) // by class
	for q, class := range classes(output, predecessors) {
		if p, taken := first[class]; taken {
			return fmt.Errorf("not minimal: states %d and %d of the output are equivalent and should have been merged", p, q)
		}
		first[class] = q
	}
	return nil
}

// Isomorphism returns an option that makes go-cmp compare DFAs with
// [dfamin.Isomorphic], so that the numbers of states do not matter.
func Isomorphism() cmp.Option {
	return cmp.Comparer(func(a, b *dfamin.DFA) bool {
		return a == b || a != nil && b != nil && dfamin.Isomorphic(a, b)
	})
}

// A pair is a state of the input and one of the output. Either may be NoState.
type pair struct{ in, out dfamin.State }

// A pairSet is quick when few pairs share their state of the input. If the output is right,
// only those of dead states do.
type pairSet struct {
	first  []dfamin.State // by state of the input: its first partner, or NoState
	others map[pair]bool
}

// add adds p, and reports whether it is new.
func (s *pairSet) add(p pair) bool {
	if p.in != dfamin.NoState && p.out != dfamin.NoState {
		switch s.first[p.in] {
		case p.out:
			return false
		case dfamin.NoState:
			s.first[p.in] = p.out
			return true
		}
	}
	if s.others[p] {
		return false
	}
	s.others[p] = true
	return true
}

// sameLanguage visits, breadth-first, every pair of states that some word leads
// the two DFAs to, and compares their tags.
func sameLanguage(input, output *dfamin.DFA) error {
	type arrival struct {
		pair
		from int // the place in the queue of the pair before it
		on   dfamin.Symbol
	}
	seen := pairSet{
		first:  slices.Repeat([]dfamin.State{dfamin.NoState}, input.NumStates()),
		others: map[pair]bool{},
	}
	queue := make([]arrival, 0, input.NumStates()+1)
	queue = append(queue, arrival{pair: pair{input.Start(), output.Start()}})
	seen.add(queue[0].pair)
	var changes, outChanges []dfamin.Symbol
	for i := 0; i < len(queue); i++ {
		at := queue[i]
		if want, got := input.Tag(at.in), output.Tag(at.out); want != got {
			word := []dfamin.Symbol{}
			for k := i; k > 0; k = queue[k].from {
				word = append(word, queue[k].on)
			}
			slices.Reverse(word)
			return fmt.Errorf("not equivalent: the word %v has tag %d in the input and tag %d in the output", word, want, got)
		}
		// The pair that a symbol leads to changes only where a range begins or has ended.
		changes = appendChanges(changes[:0], input, at.in)
		outChanges = appendChanges(outChanges[:0], output, at.out)
		if !slices.Equal(changes, outChanges) {
			changes = append(changes, outChanges...)
		}
		for _, on := range changes {
			next := pair{input.Next(at.in, on), output.Next(at.out, on)}
			if seen.add(next) {
				queue = append(queue, arrival{next, i, on})
			}
		}
	}
	return nil
}

// appendChanges appends, ascending and once each, the symbols at which a range of q begins or
// has just ended.
func appendChanges(symbols []dfamin.Symbol, d *dfamin.DFA, q dfamin.State) []dfamin.Symbol {
	for r := range d.Ranges(q) {
		if len(symbols) == 0 || symbols[len(symbols)-1] != r.Lo {
			symbols = append(symbols, r.Lo)
		}
		if r.Hi < math.MaxInt32 {
			symbols = append(symbols, r.Hi+1)
		}
	}
	return symbols
}

// A graph lists the neighbours of each state.
type graph [][]dfamin.State

func neighbours(d *dfamin.DFA) (successors, predecessors graph) {
	successors = make(graph, d.NumStates())
	predecessors = make(graph, d.NumStates())
	for q := range dfamin.State(d.NumStates()) {
		for _, t := range d.Ranges(q) {
			successors[q] = append(successors[q], t)
			predecessors[t] = append(predecessors[t], q)
		}
	}
	return successors, predecessors
}

// closure reports which states can be reached in g from the given ones.
func closure(g graph, stack []dfamin.State) []bool {
	seen := make([]bool, len(g))
	for len(stack) > 0 {
		q := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		if !seen[q] {
			seen[q] = true
			stack = append(stack, g[q]...)
		}
	}
	return seen
}

// classes returns the class of each state. Two states stay in one class for as
// long as they have the same tag and each symbol takes them to the same class, or
// to no live state.
//
// After the first round it looks only at the states with a live successor that has
// moved, whose behaviour must then differ from that of the rest of their class.
// Without that a long chain would take quadratic time.
func classes(d *dfamin.DFA, predecessors graph) []int {
	n := d.NumStates()
	var accepting []dfamin.State
	for q := range dfamin.State(n) {
		if d.Tag(q) != dfamin.Reject {
			accepting = append(accepting, q)
		}
	}
	live := closure(predecessors, accepting)
	p := partition{
		class:   make([]int, n),
		size:    []int{n},
		members: [][]dfamin.State{upTo[dfamin.State](n)},
	}

	var behaviour []byte
	doubtedIn := make([]int, n) // the last round that put the state in doubt
	doubtful := upTo[dfamin.State](n)
	for round := 1; len(doubtful) > 0; round++ {
		var parts [][]dfamin.State
		partOf := map[string]int{}
		for _, q := range doubtful {
			behaviour = p.appendBehaviour(behaviour[:0], d, q, live)
			i, seen := partOf[string(behaviour)]
			if !seen {
				i = len(parts)
				parts = append(parts, nil)
				partOf[string(behaviour)] = i
			}
			parts[i] = append(parts[i], q)
		}
		doubtful = nil
		for _, part := range parts {
			for _, moved := range p.split(part) {
				for _, q := range predecessors[moved] {
					if live[moved] && doubtedIn[q] != round { // no behaviour mentions a dead state
						doubtedIn[q] = round
						doubtful = append(doubtful, q)
					}
				}
			}
		}
		// A state alone in its class has nobody left to differ from.
		doubtful = slices.DeleteFunc(doubtful, func(q dfamin.State) bool { return p.size[p.class[q]] == 1 })
	}
	return p.class
}

// appendBehaviour appends the tag and the class of q, and the class that each range of
// symbols leads to. It leaves out ranges into dead states, and joins adjacent ranges
// into one class, so that equal behaviours give equal bytes.
func (p *partition) appendBehaviour(b []byte, d *dfamin.DFA, q dfamin.State, live []bool) []byte {
	b = appendNumbers(b, int(d.Tag(q)), p.class[q])
	lastEnd, lastClass := -2, 0 // of the latest live range; no range continues one that ends at -2
	for r, to := range d.Ranges(q) {
		if !live[to] {
			continue
		}
		continues := int(r.Lo)-1 == lastEnd && p.class[to] == lastClass
		if !continues {
			b = appendNumbers(b, lastEnd, int(r.Lo), p.class[to])
		}
		lastEnd = int(r.Hi)
		lastClass = p.class[to]
	}
	return appendNumbers(b, lastEnd)
}

func appendNumbers(b []byte, numbers ...int) []byte {
	for _, x := range numbers {
		b = binary.AppendVarint(b, int64(x))
	}
	return b
}

type partition struct {
	class   []int            // by state
	size    []int            // by class
	members [][]dfamin.State // by class; may also list states that have left it
}

// split separates part from the rest of its class. The smaller side moves to a new
// class, and is returned; so no state moves more than log₂ n times.
func (p *partition) split(part []dfamin.State) (moved []dfamin.State) {
	old, fresh := p.class[part[0]], len(p.size)
	if len(part) == p.size[old] {
		return nil
	}
	move := func(states []dfamin.State, class int) {
		for _, q := range states {
			p.class[q] = class
		}
	}
	moved = part
	move(part, fresh)
	if 2*len(part) > p.size[old] {
		moved = slices.DeleteFunc(p.members[old], func(q dfamin.State) bool { return p.class[q] != old })
		p.members[old] = part
		move(part, old)
		move(moved, fresh)
	}
	p.size[old] -= len(moved)
	p.size = append(p.size, len(moved))
	p.members = append(p.members, moved)
	return moved
}
