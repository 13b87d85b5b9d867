package dfatest

import (
	"encoding/binary"
	"errors"
	"fmt"
	"maps"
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
// Verify is written to be trusted rather than to be fast. On a correct output it
// takes a few microseconds for each transition, and at worst O(km log n) time for n
// states and m transitions, up to k of them from one state.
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
	first := map[int]int{} // by class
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

// sameLanguage visits, breadth-first, every pair of states that some word leads
// the two DFAs to, and compares their tags.
func sameLanguage(input, output *dfamin.DFA) error {
	type pair struct{ in, out dfamin.State }
	type arrival struct {
		from pair
		on   dfamin.Symbol
	}
	start := pair{input.Start(), output.Start()}
	how := map[pair]arrival{start: {}}
	for queue := []pair{start}; len(queue) > 0; queue = queue[1:] {
		at := queue[0]
		if want, got := input.Tag(at.in), output.Tag(at.out); want != got {
			word := []dfamin.Symbol{}
			for ; at != start; at = how[at].from {
				word = append(word, how[at].on)
			}
			slices.Reverse(word)
			return fmt.Errorf("not equivalent: the word %v has tag %d in the input and tag %d in the output", word, want, got)
		}
		follow := func(on dfamin.Symbol) {
			next := pair{input.Next(at.in, on), output.Next(at.out, on)}
			if _, seen := how[next]; !seen {
				how[next], queue = arrival{at, on}, append(queue, next)
			}
		}
		for on := range input.Transitions(at.in) {
			follow(on)
		}
		for on := range output.Transitions(at.out) {
			follow(on)
		}
	}
	return nil
}

// A graph lists the neighbours of each state.
type graph [][]dfamin.State

func neighbours(d *dfamin.DFA) (successors, predecessors graph) {
	successors, predecessors = make(graph, d.NumStates()), make(graph, d.NumStates())
	for q := range dfamin.State(d.NumStates()) {
		for _, t := range d.Transitions(q) {
			successors[q], predecessors[t] = append(successors[q], t), append(predecessors[t], q)
		}
	}
	return successors, predecessors
}

// closure reports which states can be reached in g from the given ones.
func closure(g graph, stack []dfamin.State) []bool {
	seen := make([]bool, len(g))
	for len(stack) > 0 {
		q := stack[len(stack)-1]
		if stack = stack[:len(stack)-1]; !seen[q] {
			seen[q], stack = true, append(stack, g[q]...)
		}
	}
	return seen
}

type stateSet = map[dfamin.State]bool

// classes returns the class of each state. Two states stay in one class for as
// long as they have the same tag and each symbol takes them to the same class, or
// to no live state.
//
// After the first round it looks only at the states with a live successor that has
// moved, whose behaviour must then differ from that of the rest of their class. And
// it leaves the largest part of a class in place. Without that a long
// chain would take quadratic time.
func classes(d *dfamin.DFA, predecessors graph) []int {
	var accepting []dfamin.State
	doubtful := stateSet{}
	for q := range dfamin.State(d.NumStates()) {
		doubtful[q] = true
		if d.Tag(q) != dfamin.Reject {
			accepting = append(accepting, q)
		}
	}
	live := closure(predecessors, accepting)
	class, members := make([]int, d.NumStates()), []stateSet{maps.Clone(doubtful)}

	for len(doubtful) > 0 {
		// Take the doubtful states out of their classes, sorted by behaviour.
		parts := map[int]map[string]stateSet{}
		for q := range doubtful {
			behaviour := binary.AppendVarint(nil, int64(d.Tag(q)))
			for on, t := range d.Transitions(q) {
				if live[t] {
					behaviour = binary.AppendVarint(binary.AppendVarint(behaviour, int64(on)), int64(class[t]))
				}
			}
			if parts[class[q]] == nil {
				parts[class[q]] = map[string]stateSet{}
			}
			if parts[class[q]][string(behaviour)] == nil {
				parts[class[q]][string(behaviour)] = stateSet{}
			}
			parts[class[q]][string(behaviour)][q] = true
			delete(members[class[q]], q)
		}
		// Every part but the largest, which may be the rest, becomes a class.
		doubtful = stateSet{}
		for c, byBehaviour := range parts {
			for _, part := range byBehaviour {
				if len(part) > len(members[c]) {
					part, members[c] = members[c], part
				}
				for q := range part {
					class[q] = len(members)
					if !live[q] {
						continue // no behaviour mentions its class
					}
					for _, p := range predecessors[q] {
						doubtful[p] = true
					}
				}
				members = append(members, part)
			}
		}
	}
	return class
}
