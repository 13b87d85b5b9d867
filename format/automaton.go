package format

import (
	"errors"
	"fmt"
	"slices"
	"strconv"

	"github.com/dfamin/dfamin"
	"github.com/dfamin/dfamin/format/internal/draft"
	"github.com/dfamin/dfamin/format/internal/label"
)

// An Automaton is the content of a file: an automaton that may be nondeterministic,
// with names for its states, symbols and outputs. It is plain data. Its methods do not
// modify it, but the automata that they return may share its slices and maps.
//
// A Mealy machine is an Automaton whose symbols are pairs and whose states all
// accept. A Moore machine has a tag for each output.
type Automaton struct {
	Tags        []dfamin.Tag // one for each state, so there is at least one
	Starts      []dfamin.State
	Transitions []Transition

	// Names has a name for each state. If it is nil, a state's name is its number.
	Names []string

	// Symbols is the alphabet, which may have symbols that no transition uses.
	// If it is nil, a symbol's name is its number.
	//
	// Read numbers the symbols by the first rule that fits all of their names. Decimal
	// numbers keep their values, so "7" is 7. Bytes (see ByteName) get their values, so
	// "a" is 97. Single characters get their code points. If no rule fits, the names are
	// sorted and numbered from 0.
	Symbols map[dfamin.Symbol]Label

	// Outputs names the accepting tags. If it is nil, a tag's name is its number.
	// If all outputs are positive numbers, Read uses those numbers as the tags.
	// Otherwise it sorts the names and numbers them from 1.
	Outputs map[dfamin.Tag]string

	// Format is the format that the automaton was read from, if any.
	Format Format

	spelling draft.Spelling
}

// A Transition leads from one state to another on a symbol, or on [Epsilon].
type Transition struct {
	From dfamin.State
	On   dfamin.Symbol
	To   dfamin.State
}

// Epsilon is the symbol of a [Transition] that reads no input.
const Epsilon dfamin.Symbol = -1

// FromDFA returns d as an Automaton with unnamed states. It expands each range to one
// transition per symbol, so its time and memory grow with [dfamin.DFA.NumTransitions].
//
// The symbols keep their numbers. The function name must give each symbol a distinct name:
// use [ByteName] for a DFA over bytes, and a function that returns the character for a DFA
// over runes. If name is nil, the symbols are unnamed too.
func FromDFA(d *dfamin.DFA, name func(dfamin.Symbol) string) *Automaton {
	a := statesOf(d)
	a.Transitions = make([]Transition, 0, d.NumTransitions())
	for q := range dfamin.State(d.NumStates()) {
		for on, to := range d.Transitions(q) {
			a.Transitions = append(a.Transitions, Transition{q, on, to})
		}
	}
	if name != nil {
		a.Symbols = map[dfamin.Symbol]Label{}
		for _, on := range d.Alphabet() {
			a.Symbols[on] = Label(label.Plain(name(on)))
		}
	}
	return a
}

func statesOf(d *dfamin.DFA) *Automaton {
	a := &Automaton{Tags: make([]dfamin.Tag, d.NumStates()), Starts: []dfamin.State{d.Start()}}
	for q := range a.Tags {
		a.Tags[q] = d.Tag(dfamin.State(q))
	}
	return a
}

// Name returns the name of state q, which must exist, in constant time.
func (a *Automaton) Name(q dfamin.State) string {
	if a.Names == nil {
		return strconv.Itoa(int(q))
	}
	return a.Names[q]
}

// State returns the first state with the given name, or [dfamin.NoState]. It
// takes time linear in the number of states.
func (a *Automaton) State(name string) dfamin.State {
	for q := range dfamin.State(len(a.Tags)) {
		if a.Name(q) == name {
			return q
		}
	}
	return dfamin.NoState
}

// Output returns the name of an accepting tag, in constant time.
func (a *Automaton) Output(t dfamin.Tag) string {
	if name, ok := a.Outputs[t]; ok {
		return name
	}
	return strconv.Itoa(int(t))
}

func (a *Automaton) label(on dfamin.Symbol) label.Label {
	if a.Symbols == nil && on != Epsilon {
		return label.Plain(strconv.Itoa(int(on)))
	}
	return label.Label(a.Symbols[on])
}

// DFA converts a to a [dfamin.DFA] with the same numbers for states, symbols and tags. It
// costs as much as [dfamin.Builder.DFA]. If a is not deterministic, the error names the
// place that makes it so.
//
// The DFA's symbols are the keys of [Automaton.Symbols]. They are bytes for a word list, and
// runes after [Automaton.Characters]. In other cases the symbol named "7" may be 7, not '7'.
func (a *Automaton) DFA() (*dfamin.DFA, error) {
	b, err := a.builder()
	if err != nil {
		return nil, err
	}
	d, err := b.DFA()
	if err == nil {
		return d, nil
	}
	if c := new(dfamin.ConflictError); errors.As(err, &c) {
		return nil, fmt.Errorf("not deterministic: state %s goes to both %s and %s on %s",
			draft.Show(a.Name(c.State)), draft.Show(a.Name(c.First)), draft.Show(a.Name(c.Second)), draft.Show(a.label(c.Symbol).String()))
	}
	if i := slices.IndexFunc(a.Transitions, func(t Transition) bool { return t.On == Epsilon }); i >= 0 {
		return nil, fmt.Errorf("not deterministic: state %s has an epsilon transition", draft.Show(a.Name(a.Transitions[i].From)))
	}
	if len(a.Starts) > 1 {
		return nil, fmt.Errorf("not deterministic: there are %d start states", len(a.Starts))
	}
	return nil, err
}

// NFA converts a to a [dfamin.NFA] with the same numbers for states, symbols and tags, in
// linear time. It fails only if the fields of a contradict each other.
//
// The NFA's symbols are the keys of [Automaton.Symbols], as for [Automaton.DFA].
func (a *Automaton) NFA() (*dfamin.NFA, error) {
	b, err := a.builder()
	if err != nil {
		return nil, err
	}
	return b.NFA()
}

func (a *Automaton) builder() (*dfamin.Builder, error) {
	if err := a.check(); err != nil {
		return nil, err
	}
	b := new(dfamin.Builder)
	for q, tag := range slices.Backward(a.Tags) { // the highest first, so that b grows once
		b.SetTag(dfamin.State(q), tag)
	}
	b.SetStart(a.Starts...)
	for _, t := range a.Transitions {
		if t.On == Epsilon {
			b.AddEpsilon(t.From, t.To)
		} else {
			b.AddTransition(t.From, t.On, t.To)
		}
	}
	return b, nil
}

// check finds the states that an Automaton made by hand uses and does not have.
func (a *Automaton) check() error {
	missing := func(q dfamin.State) bool { return q < 0 || int(q) >= len(a.Tags) }
	if len(a.Starts) == 0 || slices.ContainsFunc(a.Starts, missing) {
		return fmt.Errorf("invalid Automaton: Starts is %v, and must be one or more of its %d states", a.Starts, len(a.Tags))
	}
	if a.Names != nil && len(a.Names) != len(a.Tags) {
		return fmt.Errorf("invalid Automaton: %d Names for %d states", len(a.Names), len(a.Tags))
	}
	for _, t := range a.Transitions {
		if missing(t.From) || missing(t.To) || t.On < Epsilon {
			return fmt.Errorf("invalid Automaton: transition %v is out of range for %d states", t, len(a.Tags))
		}
	}
	return nil
}

// draft returns a in the form that the internal packages use. The transitions and the
// alphabet are copies, and the rest is shared.
func (a *Automaton) draft() *draft.Automaton {
	d := &draft.Automaton{Tags: a.Tags, Starts: a.Starts, Names: a.Names, Outputs: a.Outputs, Format: string(a.Format), Spelling: a.spelling}
	d.Transitions = make([]draft.Transition, len(a.Transitions))
	for i, t := range a.Transitions {
		d.Transitions[i] = draft.Transition(t)
	}
	if a.Symbols != nil {
		d.Symbols = make(map[dfamin.Symbol]label.Label, len(a.Symbols))
		for on, l := range a.Symbols {
			d.Symbols[on] = label.Label(l)
		}
	}
	return d
}

// export is the inverse of [Automaton.draft], for an automaton with named symbols.
func export(d *draft.Automaton) *Automaton {
	a := &Automaton{Tags: d.Tags, Starts: d.Starts, Names: d.Names, Outputs: d.Outputs, Format: Format(d.Format), spelling: d.Spelling}
	a.Transitions = slices.Grow(a.Transitions, len(d.Transitions))
	for _, t := range d.Transitions {
		a.Transitions = append(a.Transitions, Transition(t))
	}
	a.Symbols = make(map[dfamin.Symbol]Label, len(d.Symbols))
	for on, l := range d.Symbols {
		a.Symbols[on] = Label(l)
	}
	return a
}
