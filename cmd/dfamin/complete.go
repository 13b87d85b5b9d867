package main

import (
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/dfamin/dfamin"
	"github.com/dfamin/dfamin/internal/intervals"
)

// completed returns d, which came from in, completed over the alphabet of in.
func (in *input) completed(d *dfamin.DFA) (*dfamin.DFA, error) {
	d, more, err := in.toComplete(d)
	if err != nil {
		return nil, err
	}
	return d.Complete(more), nil
}

// toComplete returns a DFA for the language of d, and more symbols, that between them have
// the alphabet of in. It fails if completing that would take too much.
func (in *input) toComplete(d *dfamin.DFA) (_ *dfamin.DFA, more []dfamin.Symbol, err error) {
	more = slices.Collect(maps.Keys(in.Symbols))
	more = slices.AppendSeq(more, intervals.Members(in.unlisted))
	columns := int64(len(more))
	if in.ranged { // its classes are at most the stretches between the ends of its ranges
		columns = min(in.numSymbols(), 2*int64(len(distinctRanges(d)))+1)
	}
	if size := int64(d.NumStates()+1) * columns; size >= math.MaxInt32 {
		return nil, nil, fmt.Errorf("the complete DFA needs %d transitions, more than an automaton can have", size)
	}
	if in.Symbols != nil || intervals.Size(usedSymbols(d)) == in.numSymbols() {
		return d, more, nil
	}
	// The symbols that d has lost may be too many to list, so they go on its sink.
	sink := dfamin.State(d.NumStates())
	if sink == 1 && d.Tag(0) == dfamin.Reject {
		sink = 0
	}
	d, err = rebuilt(d, d.Start(), tagsOf(d), func(b *dfamin.Builder) {
		for lo, hi := range intervals.Pairs(usedSymbols(in.dfa())) {
			b.AddRange(sink, lo, hi, sink)
		}
	})
	return d, nil, err
}
