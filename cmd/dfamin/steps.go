package main

import (
	"fmt"
	"iter"
	"math"
	"slices"
	"strings"

	"github.com/dfamin/dfamin"
)

// The rounds of Moore's algorithm, as a textbook does them by hand. After round k, two
// states share a block just when no word of up to k symbols tells them apart.

// A block is a set of states, ascending. As in a textbook, missing transitions lead to a
// sink, which is NoState here and comes last.
type block []dfamin.State

// A round is a partition, and how it came from the one before.
type round struct {
	blocks []block // by their first members
	splits []split
}

// A split tells that one symbol leads each part of a set into another block of the last
// round. The set is such a block itself, or a part that an earlier symbol split off.
type split struct {
	set          block
	on           dfamin.Symbol
	parts, leads []block
}

// rounds yields the partition by tags, and then each finer one.
func rounds(d *dfamin.DFA, numSymbols int64) iter.Seq2[int, round] {
	return func(yield func(int, round) bool) {
		n := d.NumStates()
		all := make(block, n, n+1)
		for q := range all {
			all[q] = dfamin.State(q)
		}
		if numTransitions(d) < int64(n)*numSymbols {
			all = append(all, dfamin.NoState)
		}
		first := round{blocks: groupBy(all, func(q dfamin.State) int { return int(d.Tag(q)) })}
		if !yield(0, first) {
			return
		}
		blocks := first.blocks
		for k := 1; ; k++ {
			next := refine(d, blocks)
			if len(next.splits) == 0 || !yield(k, next) {
				return
			}
			blocks = next.blocks
		}
	}
}

// refine returns the round that follows the partition last.
func refine(d *dfamin.DFA, last []block) round {
	place := func(q dfamin.State) int { // the sink comes after the states of d
		if q == dfamin.NoState {
			return d.NumStates()
		}
		return int(q)
	}
	blockOf := make([]int, d.NumStates()+1)
	for i, b := range last {
		for _, q := range b {
			blockOf[place(q)] = i
		}
	}

	var next round
	for _, b := range last {
		sets := []block{b}
		for _, on := range symbolsFrom(d, b) {
			leadsTo := func(q dfamin.State) int { return blockOf[place(d.Next(q, on))] }
			var finer []block
			for _, set := range sets {
				parts := groupBy(set, leadsTo)
				finer = append(finer, parts...)
				if len(parts) == 1 {
					continue
				}
				s := split{set: set, on: on, parts: parts}
				for _, part := range parts {
					s.leads = append(s.leads, last[leadsTo(part[0])])
				}
				next.splits = append(next.splits, s)
			}
			sets = finer
		}
		next.blocks = append(next.blocks, sets...)
	}
	slices.SortFunc(next.blocks, func(a, b block) int { return place(a[0]) - place(b[0]) })
	return next
}

// symbolsFrom returns the symbols that could split a block, ascending: the first of each range
// and of each gap, since the next ones do as it does.
func symbolsFrom(d *dfamin.DFA, b block) (symbols []dfamin.Symbol) {
	if len(b) == 1 {
		return nil
	}
	for _, q := range b {
		if q == dfamin.NoState {
			break
		}
		for r := range d.Ranges(q) {
			symbols = append(symbols, r.Lo)
			if r.Hi < math.MaxInt32 {
				symbols = append(symbols, r.Hi+1)
			}
		}
	}
	slices.Sort(symbols)
	return slices.Compact(symbols)
}

// groupBy returns the parts of a set whose members have the same key.
func groupBy(set block, key func(dfamin.State) int) (parts []block) {
	first := key(set[0])
	differs := func(q dfamin.State) bool { return key(q) != first }
	if !slices.ContainsFunc(set, differs) {
		return []block{set}
	}
	index := map[int]int{}
	for _, q := range set {
		i, seen := index[key(q)]
		if !seen {
			i = len(parts)
			index[key(q)] = i
			parts = append(parts, nil)
		}
		parts[i] = append(parts[i], q)
	}
	return parts
}

func (s *session) explainSteps(in *input, p page) {
	sink := "∅"
	for in.State(sink) != dfamin.NoState {
		sink += "'"
	}
	// A split names a large block by its first members. The partition has them all.
	const few = 8
	show := func(b block, most int) string {
		var names []string
		for _, q := range b[:min(len(b), most)] {
			if q == dfamin.NoState {
				names = append(names, sink)
			} else {
				names = append(names, display(in.Name(q)))
			}
		}
		if len(b) > most {
			names = append(names, "…")
		}
		return p.code("{" + strings.Join(names, " ") + "}")
	}

	done := 0
	for k, r := range rounds(in.dfa(), in.numSymbols()) {
		done = k
		why := ""
		if k == 0 {
			why = ": by whether they accept"
			if hasTags(in.Automaton) {
				why = ": by their outputs"
			}
			hasSink := func(b block) bool { return b[len(b)-1] == dfamin.NoState }
			if slices.ContainsFunc(r.blocks, hasSink) {
				s.printf("Missing transitions lead to %s, which accepts nothing.\n\n", p.code(sink))
			}
		}
		p.heading(fmt.Sprintf("Round %d%s", k, why))
		for _, sp := range r.splits {
			moves := make([]string, len(sp.parts))
			for i := range moves {
				moves[i] = show(sp.parts[i], few) + " → " + show(sp.leads[i], few)
			}
			symbol := p.code(in.spell([]dfamin.Symbol{sp.on}))
			p.item(fmt.Sprintf("%s splits %s: %s", symbol, show(sp.set, few), list(moves)))
		}
		blocks := make([]string, len(r.blocks))
		for i, b := range r.blocks {
			blocks[i] = show(b, len(b))
		}
		p.item("partition: " + strings.Join(blocks, " "))
		s.printf("\n")
	}
	s.printf("Round %d splits nothing.\n\n", done+1)
}
