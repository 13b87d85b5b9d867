package main

import (
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/dfamin/dfamin"
	"github.com/dfamin/dfamin/format"
)

// A family is a kind of generated NFA. Its members have no epsilon transitions and few
// equivalent symbols, and are listed from small to large.
type family struct {
	name    string
	members []generator
}

// A generator draws an NFA.
type generator func(rng *rand.Rand) *format.Automaton

func (f family) memberName(i int) string { return fmt.Sprintf("%s-%02d", f.name, i+1) }

// member draws member i, which does not depend on what else is drawn.
func (f family) member(i int, seed uint64) *format.Automaton {
	return f.members[i](rand.New(rand.NewPCG(seed, uint64(i))))
}

// families returns those of the section made.
func (c choice) families() []family {
	usual := []family{protocols, positions}
	if c.heldOut {
		return slices.Concat(usual, heldOutFamilies)
	}
	return usual
}

func (c choice) madeNames() []string {
	var names []string
	for _, f := range c.families() {
		for i := range f.members {
			names = append(names, f.memberName(i))
		}
	}
	return names
}

// made runs bothSteps on generated NFAs. A scale below 1 keeps that share of each
// family, from its small end.
func (b *bench) made() error {
	var subjects []subject
	for _, f := range b.choice.families() {
		kept := math.Ceil(min(1, b.spec.Scale) * float64(len(f.members)))
		for i := range int(kept) {
			name := f.memberName(i)
			if !b.choice.takesNFA(name) {
				continue
			}
			load := func() (*format.Automaton, error) { return f.member(i, b.spec.Seed), nil }
			subjects = append(subjects, subject{name: name, load: load})
		}
	}
	return b.bothSteps(subjects)
}

// newNFA returns an NFA with that many states, all rejecting, that starts in state 0.
func newNFA(states int) *format.Automaton {
	return &format.Automaton{Tags: make([]dfamin.Tag, states), Starts: []dfamin.State{0}}
}

func addTransition(a *format.Automaton, from, on, to int) {
	t := format.Transition{From: dfamin.State(from), On: dfamin.Symbol(on), To: dfamin.State(to)}
	a.Transitions = append(a.Transitions, t)
}

// sortTransitions orders the transitions by source, symbol and target, and drops repeats.
func sortTransitions(a *format.Automaton) {
	slices.SortFunc(a.Transitions, func(x, y format.Transition) int {
		return cmp.Or(cmp.Compare(x.From, y.From), cmp.Compare(x.On, y.On), cmp.Compare(x.To, y.To))
	})
	a.Transitions = slices.Compact(a.Transitions)
}
