package main

import (
	"context"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"github.com/dfamin/dfamin"
	"github.com/dfamin/dfamin/format"
)

// wildRuns multiplies the peers' runs. Most of these files take them microseconds, and only
// after many runs are their caches as warm as ours.
const wildRuns = 40

func (b *bench) wild() error     { return b.bothStepsOnFolder("wild") }
func (b *bench) checking() error { return b.bothStepsOnFolder("checking") }

// A subject is an NFA on which both steps are timed. Its name begins with its family.
type subject struct {
	name   string
	load   func() (*format.Automaton, error)
	record *sample // has the size of the minimal DFA; nil if the NFA is not from the corpus
}

// bothStepsOnFolder runs bothSteps on a folder of the corpus.
func (b *bench) bothStepsOnFolder(folder string) error {
	samples, err := b.samples(folder, "")
	if err != nil {
		return err
	}
	var subjects []subject
	for _, s := range samples {
		load := func() (*format.Automaton, error) {
			a, _, err := format.ReadFile(s.path, format.Options{})
			return a, err
		}
		subjects = append(subjects, subject{s.name, load, &s})
	}
	return b.bothSteps(subjects)
}

// bothSteps sets two steps beside the faster peer: NFA.Minimize on each subject, and
// Minimize on its subset DFA. All get single symbols.
func (b *bench) bothSteps(subjects []subject) error {
	if len(subjects) == 0 {
		return nil
	}
	withPeers := b.usePeers()
	t := table{{"File", "States", "Subsets", "Minimal", "NFA.Minimize", "Faster peer", "Minimize", "Faster peer", "Auto ÷ Hopcroft"}}
	var nfaLead, dfaLead, besideHopcroft series
	for _, s := range subjects {
		b.say("%s", s.name)
		file, err := s.load()
		if err != nil {
			return err
		}
		n, err := file.NFA()
		if err != nil {
			return fmt.Errorf("%s: %w", s.name, err)
		}
		d, err := n.Determinize(context.Background(), 0)
		if err != nil {
			return fmt.Errorf("%s: %w", s.name, err)
		}
		subsets := format.FromDFA(d, nil)
		if d, err = subsets.DFA(); err != nil {
			return err
		}
		var got *dfamin.DFA
		costs := b.measure(func() { got, err = n.Minimize(context.Background(), 0) }, minimizing(dfamin.Auto{}, d), minimizing(dfamin.Hopcroft{}, d))
		if err != nil || !got.Equal(dfamin.Minimize(d)) {
			b.fault("NFA.Minimize disagrees with Determinize and Minimize on %s (error: %v)", s.name, err)
			continue
		}
		if s.record != nil && (got.NumStates() != s.record.number("states") || got.NumTransitions() != s.record.number("transitions")) {
			b.fault("%s does not have the size on record", s.name)
			continue
		}
		t.add(s.name, count(n.NumStates()), count(d.NumStates()), count(got.NumStates()))
		for i, step := range []struct {
			kind  string
			input *format.Automaton
			lead  *series
		}{{"nfa", file, &nfaLead}, {"dfa", subsets, &dfaLead}} {
			t.extend(duration(costs[i].seconds), none)
			if !withPeers {
				continue
			}
			peer, err := b.peers.faster(step.kind, step.input, wildRuns*b.runs, got)
			if err != nil {
				return fmt.Errorf("%s: %w", s.name, err)
			}
			step.lead.add(s.name, peer/costs[i].seconds)
			row := t[len(t)-1]
			row[len(row)-1] = duration(peer) + ", " + times(peer/costs[i].seconds)
		}
		besideHopcroft.add(s.name, costs[1].seconds/costs[2].seconds)
		t.extend(fraction(costs[1].seconds / costs[2].seconds))
	}
	wildSummary(nfaLead, dfaLead, besideHopcroft).print(b.out)
	t.print(b.out)
	return nil
}

// faster returns the time of the faster peer, both of which must get the size of want. A
// time-out counts as the limit.
func (p *peers) faster(kind string, a *format.Automaton, runs int, want *dfamin.DFA) (seconds float64, err error) {
	if _, err := p.writeInput(func(w io.Writer) error { return writeNFA(w, a) }); err != nil {
		return 0, err
	}
	seconds = math.Inf(1)
	for _, peer := range peerNames {
		o, err := p.run(peer, kind, runs, p.limit)
		if err != nil {
			return 0, err
		} else if o.failure == "" && !o.agrees(want, 0) {
			return 0, fmt.Errorf("%s disagrees, with %d states and %d transitions", peer, o.states, o.transitions)
		} else if o.failure != crash {
			seconds = min(seconds, o.seconds)
		}
	}
	return min(seconds, p.limit.Seconds()), nil
}

// wildSummary has a row for each family, which is what a file's name begins with.
func wildSummary(nfaLead, dfaLead, besideHopcroft series) table {
	var families []string
	for _, p := range besideHopcroft {
		family, _, _ := strings.Cut(p.name, "-")
		families = append(families, family)
	}
	t := table{{"Family", "Files", "NFA.Minimize", "At worst", "Slower on", "Minimize", "At worst", "Slower on", "Auto ÷ Hopcroft", "At worst"}}
	for _, family := range append(slices.Compact(families), "all") {
		inFamily := func(p point) bool { return family == "all" || strings.HasPrefix(p.name, family+"-") }
		beside := besideHopcroft.where(inFamily)
		t.add(family, count(len(beside)))
		for _, lead := range []series{nfaLead.where(inFamily), dfaLead.where(inFamily)} {
			t.extend(lead.meanCell(times), lead.lowest(times), count(len(lead.where(func(p point) bool { return p.ratio < 1 }))))
		}
		t.extend(beside.meanCell(fraction), beside.highest(fraction))
	}
	return t
}
