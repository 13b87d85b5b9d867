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

// wild sets both steps beside the faster peer on real automata, most of which are small:
// NFA.Minimize on each file, and Minimize on its subset DFA. All get single symbols.
func (b *bench) wild() error {
	samples, err := b.samples("wild", "")
	if err != nil || len(samples) == 0 {
		return err
	}
	withPeers := b.usePeers()
	t := table{{"File", "States", "Subsets", "Minimal", "NFA.Minimize", "Faster peer", "Minimize", "Faster peer", "Auto ÷ Hopcroft"}}
	var nfaLead, dfaLead, besideHopcroft series
	for _, s := range samples {
		b.say("%s", s.name)
		file, n, err := readNFA(s.path)
		if err != nil {
			return err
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
		if err != nil || got.NumStates() != s.number("states") || got.NumTransitions() != s.number("transitions") || !got.Equal(dfamin.Minimize(d)) {
			b.fault("%s does not have the size on record (error: %v)", s.name, err)
			continue
		}
		t.add(s.name, count(n.NumStates()), count(d.NumStates()), count(got.NumStates()))
		for i, step := range []struct {
			kind  string
			input *format.Automaton
			lead  *series
		}{{"nfa", file, &nfaLead}, {"dfa", subsets, &dfaLead}} {
			if t.extend(duration(costs[i].seconds), none); !withPeers {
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
