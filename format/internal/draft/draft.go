package draft

import (
	"slices"
	"strconv"

	"github.com/dfamin/dfamin"
	"github.com/dfamin/dfamin/format/internal/label"
)

// A Lexicon numbers symbols and outputs in the order they are met. The numbers are
// provisional: the final ones depend only on the set of names, so the order of the
// lines in a file does not show in the result.
type Lexicon struct{ symbols, outputs labelSet }

type labelSet struct {
	index map[label.Label]int32
	list  []label.Label
}

func (s *labelSet) add(l label.Label) int32 {
	i, ok := s.index[l]
	if !ok {
		if s.index == nil {
			s.index = map[label.Label]int32{}
		}
		i = int32(len(s.list))
		s.index[l], s.list = i, append(s.list, l)
	}
	return i
}

// Knows reports whether a label has been met.
func (x *Lexicon) Knows(l label.Label) bool {
	_, ok := x.symbols.index[l]
	return ok
}

// Symbol returns the provisional symbol for a label.
func (x *Lexicon) Symbol(l label.Label) dfamin.Symbol {
	if l == (label.Label{}) {
		return Epsilon
	}
	return dfamin.Symbol(x.symbols.add(l))
}

// Tag returns the provisional tag for an output.
func (x *Lexicon) Tag(output string) dfamin.Tag {
	return dfamin.Tag(1 + x.outputs.add(label.Plain(output)))
}

// Number gives automata the final numbers in place of the provisional ones, by the
// rules stated at format.Automaton.
func (x *Lexicon) Number(automata ...*Automaton) {
	symbols, ok := []dfamin.Symbol(nil), false
	for _, s := range label.AllSeries {
		if symbols, ok = s.Numbers(x.symbols.list); ok {
			break
		}
	}
	if !ok {
		symbols = label.Ranks(x.symbols.list, 0, label.ByName)
	}
	tags, ok := label.Decimals.Numbers(x.outputs.list)
	if slices.ContainsFunc(automata, func(a *Automaton) bool { return a.Spelling.Weights != nil }) {
		tags = label.Ranks(x.outputs.list, 1, label.ByFinalWeight) // as the lowest tag wins in an NFA
	} else if !ok || slices.Contains(tags, 0) {
		tags = label.Ranks(x.outputs.list, 1, label.ByName)
	}

	alphabet := make(map[dfamin.Symbol]label.Label, len(symbols))
	for i, on := range symbols {
		alphabet[on] = x.symbols.list[i]
	}
	outputs := make(map[dfamin.Tag]string, len(tags))
	for i, tag := range tags {
		outputs[dfamin.Tag(tag)] = x.outputs.list[i].In
	}
	for _, a := range automata {
		a.Symbols = alphabet
		for i, t := range a.Transitions {
			if t.On != Epsilon {
				a.Transitions[i].On = symbols[t.On]
			}
		}
		if len(tags) == 0 {
			continue
		}
		a.Outputs = outputs
		for q, tag := range a.Tags {
			if tag != dfamin.Reject {
				a.Tags[q] = dfamin.Tag(tags[tag-1])
			}
		}
	}
}

// A Draft is an Automaton under construction, numbered by a lexicon.
type Draft struct {
	Automaton
	*Lexicon
	inner map[Transition]dfamin.State // the states within paths, by the From and On that lead there
}

// AddState adds a state that rejects.
func (d *Draft) AddState(name string) dfamin.State {
	if d.Names != nil || len(d.Tags) == 0 {
		d.Names = append(d.Names, name)
	}
	d.Tags = append(d.Tags, dfamin.Reject)
	return dfamin.State(len(d.Tags) - 1)
}

// Add adds a transition.
func (d *Draft) Add(from dfamin.State, on dfamin.Symbol, to dfamin.State) {
	d.Transitions = append(d.Transitions, Transition{from, on, to})
}

// AddPath adds transitions that read a word, which is not empty. Paths from one
// state share the states of a common prefix, so as not to add nondeterminism.
func (d *Draft) AddPath(from dfamin.State, word []dfamin.Symbol, to dfamin.State) {
	for _, on := range word[:len(word)-1] {
		step := Transition{From: from, On: on}
		next, ok := d.inner[step]
		if !ok {
			if d.inner == nil {
				d.inner = map[Transition]dfamin.State{}
			}
			next = d.AddState("_" + strconv.Itoa(len(d.inner)+1))
			d.inner[step] = next
			d.Add(from, on, next)
		}
		from = next
	}
	d.Add(from, word[len(word)-1], to)
}
