package dfamin

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"text/tabwriter"

	"github.com/dfamin/dfamin/internal/work"
)

// A State is the number of a state. The states of an automaton are numbered
// from 0 without gaps.
type State int32

// NoState is the target of a missing transition. It behaves as a dead state:
// it rejects, and every symbol leads from it back to it.
const NoState State = -1

// A Symbol labels a transition. It is any value from 0 up: a byte, a rune, the
// number of a character class or of a token. Large values cost nothing.
type Symbol int32

// A Tag says whether a state accepts, and with what. [Reject] rejects. Any
// other value accepts, and stands for a token, a rule or the output of a Moore
// machine. States with different tags are never merged.
type Tag int32

// The two tags of an automaton that only accepts or rejects.
const (
	Reject Tag = 0
	Accept Tag = 1
)

// maxCount is the most states, and the most transitions, that an automaton can
// have: one more must still fit in an int32.
const maxCount = math.MaxInt32 - 1

// A DFA is a deterministic finite automaton with a [Tag] on each state.
// Transitions may be missing; a missing transition means the same as one into
// a dead state, a state from which no accepting state can be reached.
//
// A DFA is immutable, always valid and safe for concurrent use. The zero value
// has one rejecting state and no transitions: it is the empty language.
//
// It takes eight bytes for each state and each transition, or four if it is
// complete. One that comes from ranges or from a pattern stores a single transition
// for a whole class of symbols, and so may the result of a minimizer. That shows
// only in the cost, and where this package says "linear", it means in what is stored.
//
// To compare DFAs use [DFA.Equal], or go-cmp, which calls it. To reflect.DeepEqual, two that
// are equal differ if they are stored in different ways.
//
// Methods that take a state panic if it is neither a state of the DFA nor
// [NoState].
type DFA struct {
	rows               // over columns, strictly ascending in each row
	alphabet *alphabet // the symbols of each column
	start    State
	tags     []Tag // empty only in the zero value

	// A list of length 0, behind whose end lies the one thing that matching changes. There neither
	// a copy of the DFA nor reflect.DeepEqual reads it. It is nil only in the zero value.
	hidden []lazyTable
}

// newDFA makes every DFA but the zero value.
func newDFA(r rows, a *alphabet, start State, tags []Tag) *DFA {
	both := new(struct { // in one allocation
		dfa  DFA
		lazy [1]lazyTable
	})
	both.dfa = DFA{rows: r, alphabet: a, start: start, tags: tags, hidden: both.lazy[:0]}
	return &both.dfa
}

// emptyLanguage returns the canonical DFA that accepts nothing.
func emptyLanguage() *DFA { return newDFA(rows{}, nil, 0, []Tag{Reject}) }

// explicit returns d in a form whose tags can be indexed directly.
func (d *DFA) explicit() *DFA {
	if len(d.tags) == 0 {
		return emptyLanguage()
	}
	return d
}

// check panics unless q is a state of d or NoState.
func (d *DFA) check(q State) {
	if q < NoState || int(q) >= d.NumStates() {
		panic(fmt.Sprintf("dfamin: state %d out of range: the DFA has states 0 to %d", q, d.NumStates()-1))
	}
}

// NumStates returns the number of states, which is at least 1.
func (d *DFA) NumStates() int { return max(1, len(d.tags)) }

// Start returns the start state.
func (d *DFA) Start() State { return d.start }

// Tag returns the tag of state q, in constant time. The tag of [NoState] is
// [Reject].
func (d *DFA) Tag(q State) Tag {
	if uint(q) < uint(len(d.tags)) {
		return d.tags[q]
	}
	d.check(q)
	return Reject
}

// Equal reports whether d and e are identical, the numbers of their states
// included, in linear time. Package go-cmp uses it. For looser comparisons see
// [Isomorphic] and [Equivalent]. A nil DFA equals only another nil DFA.
func (d *DFA) Equal(e *DFA) bool {
	if d == nil || e == nil {
		return d == e
	}
	d, e = d.explicit(), e.explicit()
	if d.start != e.start || !slices.Equal(d.tags, e.tags) {
		return false
	}
	if !d.alphabet.equal(e.alphabet) {
		d, e = d.narrowed(work.Unstoppable()), e.narrowed(work.Unstoppable())
	}
	if !d.alphabet.equal(e.alphabet) || !slices.Equal(d.targets, e.targets) {
		return false
	}
	for q := range State(len(d.tags)) {
		ours, _ := d.row(q)
		theirs, _ := e.row(q)
		if !slices.Equal(ours, theirs) {
			return false
		}
	}
	return true
}

// String returns a transition table for people to read, with a line for each
// state: ">" if it is the start, its number, "accept" or its tag if it accepts,
// and its transitions. Three or more symbols in a row with one target are shown as a
// range, and visible ASCII characters are quoted. The layout may change; to store
// a DFA, use [DFA.MarshalBinary].
func (d *DFA) String() string {
	var table strings.Builder
	w := tabwriter.NewWriter(&table, 0, 0, 1, ' ', tabwriter.DiscardEmptyColumns)
	for q := range State(d.NumStates()) {
		marker, tag := " ", ""
		if q == d.start {
			marker = ">"
		}
		if t := d.Tag(q); t == Accept {
			tag = "accept"
		} else if t != Reject {
			tag = fmt.Sprint("tag=", t)
		}
		fmt.Fprintf(w, "%s%d\v%s\v", marker, q, tag)
		for r, to := range d.Ranges(q) {
			if r.Hi-r.Lo >= 2 {
				fmt.Fprintf(w, " %s-%s→%d", describe(r.Lo), describe(r.Hi), to)
				continue
			}
			for on := range r.all {
				fmt.Fprintf(w, " %s→%d", describe(on), to)
			}
		}
		fmt.Fprintln(w)
	}
	w.Flush()
	return trimLines(table.String())
}

// describe returns a symbol as it is shown in tables and errors.
func describe(on Symbol) string {
	if ' ' < on && on <= '~' {
		return fmt.Sprintf("%q", rune(on))
	}
	return fmt.Sprint(on)
}

// trimLines removes the padding that tabwriter leaves at the ends of lines.
func trimLines(text string) string {
	var lines []string
	for line := range strings.Lines(text) {
		lines = append(lines, strings.TrimRight(line, " \n"))
	}
	return strings.Join(lines, "\n")
}
