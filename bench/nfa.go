package main

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"os"
	"slices"
	"strings"

	"github.com/dfamin/dfamin"
	"github.com/dfamin/dfamin/format"
	"github.com/dfamin/dfamin/regex"
)

// defaultMaxStates is the limit that NFA.Minimize takes 0 for.
const defaultMaxStates = 1 << 20

func readNFA(path string) (*format.Automaton, *dfamin.NFA, error) {
	a, _, err := format.ReadFile(path, format.Options{})
	if err != nil {
		return nil, nil, err
	}
	n, err := a.NFA()
	return a, n, err
}

// try measures an attempt. It may hit a limit, but any other error is a fault.
func (b *bench) try(name string, a *attempt) cost {
	return b.tryAll(name, a)[0]
}

// tryAll is like try, for attempts that are measured in turn.
func (b *bench) tryAll(name string, attempts ...*attempt) []cost {
	b.say("%s", name)
	var works []func()
	for _, a := range attempts {
		works = append(works, a.work)
	}
	costs := b.measure(works...)
	for _, a := range attempts {
		if a.err != nil && !errors.Is(a.err, dfamin.ErrLimit) && !errors.Is(a.err, context.DeadlineExceeded) {
			b.fault("%s: %w", name, a.err)
		}
	}
	return costs
}

// patterns compiles the patterns whose subset automata explode. The peers do not read
// their syntax, so only the sizes are compared, with those on record.
func (b *bench) patterns() error {
	samples, err := b.samples("patterns", "")
	if err != nil || len(samples) == 0 {
		return err
	}
	t := table{{"Pattern", "Minimal states", "Transitions", "Time", "Allocated"}}
	var solved series
	for _, s := range samples {
		a := attempt{limit: b.limit}
		if strings.HasSuffix(s.path, ".re") {
			text, err := os.ReadFile(s.path)
			if err != nil {
				return err
			}
			pattern := strings.TrimSuffix(string(text), "\n")
			a.call = func(ctx context.Context) (*dfamin.DFA, error) { return regex.Compile(ctx, pattern) }
		} else {
			_, n, err := readNFA(s.path)
			if err != nil {
				return err
			}
			a.call = func(ctx context.Context) (*dfamin.DFA, error) { return n.Minimize(ctx, 0) }
		}
		c, states, transitions := b.try(s.name, &a), s.number("states"), s.number("transitions")
		cell := a.cell(c)
		if a.err == nil && (a.got.NumStates() != states || a.got.NumTransitions() != transitions) {
			b.fault("%s has %d states and %d transitions, not %d and %d", s.name, a.got.NumStates(), a.got.NumTransitions(), states, transitions)
			cell = "wrong"
		} else if a.err == nil {
			solved.add(s.name, c.seconds)
		}
		t.add(s.name, count(states), count(transitions), cell, megabytes(c.bytes))
	}
	table{
		{"Solved", "Mean", "Slowest"},
		{fmt.Sprint(len(solved), " of ", len(samples)), solved.meanCell(duration), solved.highest(duration)},
	}.print(b.out)
	t.print(b.out)
	return nil
}

// walnut runs the NFAs of the Walnut theorem prover.
func (b *bench) walnut() error { return b.hardNFAs(".ba") }

// ruleSets runs the NFAs of network rule sets.
func (b *bench) ruleSets() error { return b.hardNFAs(".mata") }

// hardNFAs sets NFA.Minimize beside the peers' subset construction and minimization,
// on the corpus's NFAs of one format.
func (b *bench) hardNFAs(ending string) error {
	samples, err := b.samples("nfas", ending)
	if err != nil || len(samples) == 0 {
		return err
	}
	var names []string
	if b.usePeers() {
		names = peerNames
	}
	t := table{slices.Concat([]string{"NFA", "States", "Minimal states, complete", "NFA.Minimize", "Allocated"}, names, []string{"Published"})}
	solved, peerSolved, leads := 0, make([]int, len(names)), make([]series, len(names))
	for _, s := range samples {
		file, n, err := readNFA(s.path)
		if err != nil {
			return err
		}
		got, seconds := b.solve(&t, s, file, n, 0)
		if got != nil {
			solved++
		}
		var outcomes []outcome
		if names != nil {
			if outcomes, err = b.peers.timeNFA(file, b.runs); err != nil {
				return fmt.Errorf("%s: %w", s.name, err)
			}
		}
		want := s.number("complete_states")
		for i, o := range outcomes {
			if o.failure == "" {
				peerSolved[i]++
				if o.states != want && o.states != want-1 || got != nil && !o.agrees(got, 0) {
					b.fault("%s disagrees on %s, with %d states and %d transitions", names[i], s.name, o.states, o.transitions)
				}
			}
			cell := o.cell()
			if got != nil && o.failure != crash { // a time-out counts as the limit, which can only understate our lead
				leads[i].add(s.name, o.seconds/seconds)
				cell += ", " + times(o.seconds/seconds)
			}
			t.extend(cell)
		}
		published := none
		if text := s.columns["published_seconds"]; text != "-" && text != "" {
			published = text + " s"
		}
		t.extend(published)
		if want > defaultMaxStates {
			b.solve(&t, s, file, n, 4*want)
			t.extend(append(slices.Repeat([]string{none}, len(names)), published)...)
		}
	}
	summary := table{{"Program", "Solved", "Our speed beside it, mean", "At worst"}}
	summary.add("NFA.Minimize", fmt.Sprint(solved, " of ", len(samples)), "", "")
	for i, name := range names {
		summary.add(name, fmt.Sprint(peerSolved[i], " of ", len(samples)), leads[i].meanCell(times), leads[i].lowest(times))
	}
	summary.print(b.out)
	t.print(b.out)
	return nil
}

// solve starts a row with our attempt at an NFA, and returns the result if it has
// the right size. With a raised limit on states, the attempt gets six times as long.
func (b *bench) solve(t *table, s sample, file *format.Automaton, n *dfamin.NFA, maxStates int) (got *dfamin.DFA, seconds float64) {
	a := attempt{limit: b.limit, call: func(ctx context.Context) (*dfamin.DFA, error) { return n.Minimize(ctx, maxStates) }}
	name, want := s.name, s.number("complete_states")
	if maxStates > 0 {
		name, a.limit = name+", up to "+count(maxStates)+" states", 6*b.limit
	}
	c := b.try(name, &a)
	cell := a.cell(c)
	if a.err == nil {
		if states := a.got.Complete(alphabet(file)).NumStates(); states == want {
			got = a.got
		} else {
			b.fault("%s has %d states when complete, not %d", name, states, want)
			cell = "wrong"
		}
	}
	t.add(name, count(n.NumStates()), count(want), cell, megabytes(c.bytes))
	return got, c.seconds
}

// alphabet returns the symbols that a file declares or uses.
func alphabet(a *format.Automaton) []dfamin.Symbol {
	symbols := map[dfamin.Symbol]format.Label{}
	maps.Copy(symbols, a.Symbols)
	for _, t := range a.Transitions {
		symbols[t.On] = format.Label{}
	}
	delete(symbols, format.Epsilon)
	return slices.Collect(maps.Keys(symbols))
}
