package main

import (
	"fmt"
	"path"
	"slices"

	"github.com/dfamin/dfamin"
	"github.com/dfamin/dfamin/internal/workload"
)

// The groups of workloads, each of which gets a mean of its own.
const core, wider, heldOut = "core", "wider", "held-out"

var groups = []string{core, wider, heldOut}

func group(name string) string {
	switch {
	case slices.Contains(workload.Names, name):
		return core
	case slices.Contains(workload.HeldOut, workload.Shape(name)):
		return heldOut
	}
	return wider
}

// A choice is what the flags say about the inputs to run.
type choice struct {
	patterns          []string // none leaves it to each section
	heldOut, variants bool
}

// suite returns the workloads of the section peers.
func (c choice) suite() []string {
	if c.heldOut {
		return slices.Concat(workload.Names, workload.Wider, workload.HeldOut)
	}
	return slices.Concat(workload.Names, workload.Wider)
}

// matching returns the workloads that a pattern stands for. A variant that is not in
// the suite has to be named in full.
func (c choice) matching(pattern string) []string {
	if slices.Contains(withVariants(c.suite()), pattern) {
		return []string{pattern}
	}
	return slices.DeleteFunc(c.suite(), func(name string) bool { return group(name) != pattern && !matches(pattern, name) })
}

func matches(pattern, name string) bool {
	ok, _ := path.Match(pattern, name) // a bad pattern matches nothing, which check reports
	return ok
}

func withVariants(names []string) []string {
	var all []string
	for _, name := range names {
		all = append(all, workload.Variants(name)...)
	}
	return all
}

// check fails unless each pattern stands for a workload or for an NFA.
func (c choice) check(corpusNames []string) error {
	for _, p := range c.patterns {
		if c.knows(p, corpusNames) {
			continue
		}
		if (choice{heldOut: true}).knows(p, corpusNames) {
			return fmt.Errorf("%q is held out; add -held-out", p)
		}
		return fmt.Errorf("unknown workload %q; README.md lists them", p)
	}
	return nil
}

// knows reports whether a pattern stands for a workload or for an NFA.
func (c choice) knows(pattern string, corpusNames []string) bool {
	nfas := slices.Concat(corpusNames, easyNames(), c.madeNames())
	return len(c.matching(pattern)) > 0 || slices.ContainsFunc(nfas, func(name string) bool { return matches(pattern, name) })
}

// takesNFA reports whether to run the NFA of that name.
func (c choice) takesNFA(name string) bool {
	return c.patterns == nil || slices.ContainsFunc(c.patterns, func(p string) bool { return matches(p, name) })
}

// workloads returns those that the flags ask for, or else a section's usual ones, by
// group. It leaves out any whose word list or corpus is missing.
func (b *bench) workloads(usual ...string) []string {
	asked := usual
	if b.choice.patterns != nil {
		asked = nil
		for _, p := range b.choice.patterns {
			asked = append(asked, b.choice.matching(p)...)
		}
	}
	if b.choice.variants {
		asked = withVariants(asked)
	}
	var names []string
	for _, g := range groups {
		for _, name := range asked {
			if group(name) != g || slices.Contains(names, name) {
				continue
			}
			if err := b.spec.Missing(name); err != nil {
				b.say("leaving out %s: %v", name, err)
			} else {
				names = append(names, name)
			}
		}
	}
	return names
}

// load returns a workload at the run's size.
func (b *bench) load(name string) (*dfamin.DFA, error) {
	b.say("%s at scale %g", name, b.spec.Scale)
	return b.at(name, b.spec.Scale)
}

func (b *bench) at(name string, scale float64) (*dfamin.DFA, error) {
	spec := b.spec
	spec.Scale = scale
	a, err := spec.Make(name)
	if err != nil {
		return nil, err
	}
	return a.DFA(), nil
}

// A ladder makes ever larger automata of one workload, up to the run's size.
type ladder struct {
	*bench
	name  string
	scale float64
	d     *dfamin.DFA
}

// atLeast climbs to about the smallest automaton with that many states, or else to
// the top.
func (l *ladder) atLeast(states int) (*dfamin.DFA, error) {
	for l.d == nil || l.d.NumStates() < states && l.scale < l.spec.Scale {
		if l.d == nil {
			l.scale = 1e-6
		} else { // some shapes grow in jumps, so aim a little short
			l.scale *= min(10, max(1.15, 0.9*float64(states)/float64(l.d.NumStates())))
		}
		l.scale = min(l.scale, l.spec.Scale)
		var err error
		if l.d, err = l.at(l.name, l.scale); err != nil {
			return nil, err
		}
	}
	return l.d, nil
}

// sized returns a workload with that many states at the standard scale, or the
// standard one for 0.
func (b *bench) sized(name string, states int) (*dfamin.DFA, error) {
	if states == 0 {
		return b.load(name)
	}
	b.say("%s with %d states", name, states)
	return (&ladder{bench: b, name: name}).atLeast(int(float64(states) * b.spec.Scale))
}
