package main

import (
	"iter"
	"maps"
	"strconv"

	"github.com/dfamin/dfamin"
	"github.com/dfamin/dfamin/format"
	"github.com/dfamin/dfamin/internal/intervals"
)

// A ranged input may have too many symbols to name each in advance: a million characters, or
// any numbers from a .dfamin file.

// maxNamed is the most symbols that get names before something asks for them.
const maxNamed = 1 << 16

func plain(name string) format.Label { return format.Label{In: name, Out: name} }

func character(on dfamin.Symbol) format.Label { return plain(string(rune(on))) }

// label returns the name of a symbol. One that in does not list is a character, or else came
// from a .dfamin file and is named as by format.Align.
func (in *input) label(on dfamin.Symbol) format.Label {
	switch l, listed := in.Symbols[on]; {
	case listed:
		return l
	case intervals.Contains(in.unlisted, on):
		return character(on)
	case in.Symbols == nil:
		return plain(strconv.Itoa(int(on)))
	}
	return plain("#" + strconv.Itoa(int(on)))
}

// listing returns in with some more symbols in its Symbols, if it has names at all.
func (in *input) listing(symbols iter.Seq[dfamin.Symbol]) *input {
	if in.Symbols == nil {
		return in
	}
	a := *in.Automaton
	a.Symbols = maps.Clone(a.Symbols)
	listed := *in
	listed.Automaton = &a
	for on := range symbols {
		a.Symbols[on] = in.label(on)
	}
	return &listed
}

// listingAll returns in with all its characters in its Symbols.
func (in *input) listingAll() *input {
	if in.unlisted != nil {
		in = in.listing(intervals.Members(in.unlisted))
		in.unlisted = nil
	}
	return in
}

// listingUsed returns in with a name for each symbol of its DFA. If too many of them came from
// a .dfamin file, it goes by numbers alone.
func (in *input) listingUsed() *input {
	used := usedSymbols(in.dfa())
	if intervals.Size(used) <= maxNamed+in.numSymbols() {
		return in.listing(intervals.Members(used))
	}
	a := *in.Automaton
	a.Symbols = nil
	numbered := *in
	numbered.Automaton = &a
	numbered.unlisted = nil
	return &numbered
}

// spell returns a word for people to read.
func (in *input) spell(word []dfamin.Symbol) string {
	if in.Symbols == nil {
		return in.Spell(word)
	}
	names := format.Automaton{Symbols: map[dfamin.Symbol]format.Label{}}
	for _, on := range word {
		names.Symbols[on] = in.label(on)
	}
	return names.Spell(word)
}

// numSymbols returns the size of the alphabet of in, with any symbols that it does not use.
func (in *input) numSymbols() int64 {
	if in.Symbols == nil { // only the binary format, which holds a DFA, has no names
		return intervals.Size(usedSymbols(in.dfa()))
	}
	n := intervals.Size(in.unlisted)
	for on := range in.Symbols {
		if !intervals.Contains(in.unlisted, on) {
			n++
		}
	}
	return n
}
