package draft

import (
	"fmt"
	"slices"

	"github.com/dfamin/dfamin"
	"github.com/dfamin/dfamin/format/internal/label"
)

// Options are those fields of format.Options that bear on a format's reader.
type Options struct {
	Start    string
	Epsilons []string // nil if the caller names none
	Labels   Reading
	Compact  bool // the caller is format.ReadCompact
	MaxBytes int64
	Stored   *dfamin.DFA
}

// A Reading is a way to understand a label such as "a,b". See format.Reading.
type Reading string

// The readings of a label.
const (
	Letters Reading = "letters"
	List    Reading = "list"
	Whole   Reading = "whole"

	// Loose is a list in any notation that label.Parse knows, with a warning where it
	// differs from List. It is the default for labels that a person may have typed.
	Loose Reading = "loose"
)

// Runs, defaults and edges between subgraphs let a few bytes stand for many. A file
// may expand to this many transitions and bytes of labels.
const (
	expansionBase    = 1 << 20
	expansionPerByte = 16
)

// A Reader holds what the formats have in common while one input is read.
type Reader struct {
	Draft
	Opts     Options
	Detected bool                    // the caller did not name the format
	IDs      map[string]dfamin.State // in the formats that refer to states by a string
	Warnings []Note

	// A format that yields a whole DFA sets these and leaves the Draft alone. They
	// are the arguments of format.FromDFA.
	DFA        *dfamin.DFA
	SymbolName func(dfamin.Symbol) string

	ledger
	budget   int64    // the expansion still allowed
	warned   []string // the messages so far, before their arguments
	meanings map[string][]dfamin.Symbol
	quoted   map[string]bool // the names that the file shows to be symbols
}

// NewReader returns a Reader for an input of so many bytes.
func NewReader(format string, opts Options, size int) *Reader {
	return &Reader{
		Draft:    Draft{Automaton: Automaton{Format: format}, Lexicon: new(Lexicon)},
		Opts:     opts,
		IDs:      map[string]dfamin.State{},
		quoted:   map[string]bool{},
		meanings: map[string][]dfamin.Symbol{},
		budget:   expansionBase + expansionPerByte*int64(size),
	}
}

// Warn records a warning, unless there is already one of its kind.
func (r *Reader) Warn(line int, option, message string, args ...any) {
	if !slices.Contains(r.warned, message) {
		r.warned = append(r.warned, message)
		r.Warnings = append(r.Warnings, Note{Line: line, Message: fmt.Sprintf(message, args...), Option: option})
	}
}

// Spend counts n transitions or bytes of labels against the limit on expansion. The option,
// if any, is one that avoids it.
func (r *Reader) Spend(line, n int, option string) {
	if r.budget -= int64(n); r.budget < 0 {
		LimitAt(line, "the file expands to more transitions and label text than the limit, %d plus %d for each of its bytes",
			expansionBase, expansionPerByte).See(option).Raise()
	}
}

// State returns the state with the given id, which it adds if it is new.
func (r *Reader) State(id string) dfamin.State {
	q, ok := r.IDs[id]
	if !ok {
		q = r.AddState(id)
		r.IDs[id] = q
	}
	return q
}

// Side returns one side of a label: name, or "" if the caller named it as epsilon.
func (r *Reader) Side(name string) string {
	if slices.Contains(r.Opts.Epsilons, name) {
		return ""
	}
	return name
}

// Pair returns the symbol that reads in and writes out.
func (r *Reader) Pair(in, out string) dfamin.Symbol {
	return r.Symbol(label.Label{In: r.Side(in), Out: r.Side(out)})
}
