package format

import (
	"cmp"
	"fmt"
	"io"
	"io/fs"
	"math"
	"os"
	"slices"
	"strings"

	"github.com/dfamin/dfamin"
)

// Options settle what a file leaves open. The zero value suits most files.
type Options struct {
	// Format is the format of the input. If empty, it is detected.
	Format Format

	// Start names the start state, in place of any that the file marks. In DOT
	// and JFLAP it may also be the state's id.
	Start string

	// Epsilon is one more name that stands for the empty word, such as the "0"
	// of OpenFst. It does not apply to word lists and the binary form.
	Epsilon string

	// Labels says how to read a DOT or JFLAP label of several characters. If
	// empty, it is List for DOT and Letters for a JFLAP acceptor.
	Labels Reading

	// MaxBytes is the size of the largest input to accept. Zero or less means
	// 1 GiB, or 256 MiB for DOT, JFLAP and JSON, which take more memory to parse.
	MaxBytes int64
}

// A Reading is a way to understand a label such as "a,b".
type Reading string

// The readings of a label.
const (
	Letters Reading = "letters" // a word: "a", then ",", then "b"
	List    Reading = "list"    // a choice: "a" or "b"; "a-z" is a run
	Whole   Reading = "whole"   // the name of one symbol
)

// The limits, all far above real use.
const (
	maxBytes     = 1 << 30
	maxTreeBytes = 1 << 28
	maxNesting   = 100

	// Runs, defaults and edges between subgraphs let a few bytes stand for many.
	// A file may expand to this many transitions and bytes of labels.
	expansionBase    = 1 << 20
	expansionPerByte = 16
)

// ReadFile is [Read] on the named file.
func ReadFile(name string, opts Options) (*Automaton, []Warning, error) {
	f, err := os.Open(name)
	if err != nil {
		return nil, nil, err
	}
	defer f.Close()
	return Read(f, name, opts)
}

// Read reads all of in as one automaton. The name, which may be empty, appears in
// messages, and its extension helps to detect the format. If the content is at
// fault, the error is an [*Error]. The states of the result have distinct names.
//
// Time and memory are linear in the size of the input, but for a sort of the
// alphabet, or of the words in a word list.
func Read(in io.Reader, name string, opts Options) (*Automaton, []Warning, error) {
	r := &reader{draft: draft{lexicon: new(lexicon)}, opts: opts, ids: map[string]dfamin.State{}}
	if err := r.read(in, name); err != nil {
		return nil, nil, inFile(name, err)
	}
	for i := range r.warnings {
		r.warnings[i].File = name
	}
	a := r.Automaton // a copy, which does not keep the reader alive
	return &a, r.warnings, nil
}

// A reader holds what the formats have in common while one input is read.
type reader struct {
	draft
	opts     Options
	ids      map[string]dfamin.State // in the formats that refer to states by a string
	budget   int64                   // the expansion still allowed
	warnings []Warning
	warned   map[string]bool
}

func (r *reader) read(in io.Reader, name string) error {
	if !slices.Contains([]Reading{"", Letters, List, Whole}, r.opts.Labels) {
		return fmt.Errorf("unknown reading of labels %q: the readings are letters, list and whole", r.opts.Labels)
	}
	text, err := readAll(in, r.limit(cmp.Or(r.opts.Format, ByExtension(name))))
	if err != nil {
		return err
	}
	size := int64(len(text))
	r.Format = r.opts.Format
	if r.Format == "" && (isBinary(text) || ByExtension(name) == Binary) {
		r.Format = Binary
	}
	if r.Format != Binary {
		if text, err = r.decode(text); err != nil {
			return err
		}
	}
	if r.Format == "" {
		if r.Format, err = detect(text, name); err != nil {
			return err
		}
	}
	c, err := r.Format.codec()
	if err != nil {
		return err
	}
	if limit := r.limit(r.Format); size > limit {
		return tooLarge(limit)
	}
	if strings.TrimSpace(text) == "" {
		if r.Format != ATT && r.Format != ATTAcceptor && r.Format != Words {
			return errorAt(0, "the input is empty")
		}
		r.warn(0, "", "the input is empty")
	}
	r.budget = expansionBase + expansionPerByte*size
	if err := c.read(r, text); err != nil {
		return err
	}
	if c.tree {
		r.Names = distinct(r.Names)
	}
	return r.finish()
}

// limit returns the size of the largest input in format f, which may be unknown.
func (r *reader) limit(f Format) int64 {
	if r.opts.MaxBytes > 0 {
		return min(r.opts.MaxBytes, math.MaxInt-1)
	}
	if c, _ := f.codec(); c.tree {
		return maxTreeBytes
	}
	return maxBytes
}

// readAll returns the input, unless it is longer than limit. It does not read a
// file that is known to be.
func readAll(in io.Reader, limit int64) (string, error) {
	var text strings.Builder
	if f, ok := in.(fs.File); ok {
		if info, err := f.Stat(); err == nil && info.Mode().IsRegular() {
			if info.Size() > limit {
				return "", tooLarge(limit)
			}
			text.Grow(int(info.Size()))
		}
	}
	n, err := io.Copy(&text, io.LimitReader(in, limit+1))
	if err == nil && n > limit {
		return "", tooLarge(limit)
	}
	return text.String(), err
}

func tooLarge(limit int64) error {
	return limitAt(0, "the input is larger than the limit of %d bytes", limit).see("MaxBytes")
}

// finish settles the start state and the numbering.
func (r *reader) finish() error {
	if len(r.Tags) == 0 {
		return errorAt(0, "there are no states")
	}
	if name := r.opts.Start; name != "" {
		q := r.State(name)
		if byID, ok := r.ids[name]; ok && q == dfamin.NoState {
			q = byID
		}
		if q == dfamin.NoState {
			return errorAt(0, "there is no state %s to start from", show(name)).see("Start")
		}
		r.Starts = []dfamin.State{q}
	}
	if len(r.Starts) == 0 {
		return errorAt(0, "no start state marked: mark one, or name one such as %s", show(r.Name(0))).see("Start")
	}
	slices.Sort(r.Starts)
	r.Starts = slices.Compact(r.Starts)
	if !slices.ContainsFunc(r.Tags, func(t dfamin.Tag) bool { return t != dfamin.Reject }) {
		r.warn(0, "", "no final state, so the automaton accepts nothing and minimizes to one state")
	}
	if r.lexicon != nil {
		r.number(&r.Automaton)
	}
	return nil
}

// adopt takes a whole DFA as the result, with the numbers that it has.
func (r *reader) adopt(d *dfamin.DFA, name func(dfamin.Symbol) string) {
	a := FromDFA(d, name)
	a.Format = r.Format
	r.draft = draft{Automaton: *a}
}

// warn records a warning, unless there is already one of its kind.
func (r *reader) warn(line int, option, message string, args ...any) {
	if r.warned == nil {
		r.warned = map[string]bool{}
	}
	if !r.warned[message] {
		r.warned[message] = true
		r.warnings = append(r.warnings, Warning{Line: line, Message: fmt.Sprintf(message, args...), Option: option})
	}
}

// spend counts n transitions or bytes of labels against the limit on expansion.
func (r *reader) spend(line, n int) error {
	if r.budget -= int64(n); r.budget < 0 {
		return limitAt(line, "the file expands to more transitions and label text than the limit, %d plus %d for each of its bytes",
			expansionBase, expansionPerByte)
	}
	return nil
}

// state returns the state with the given id, which it adds if it is new.
func (r *reader) state(id string) dfamin.State {
	q, ok := r.ids[id]
	if !ok {
		q = r.addState(id)
		r.ids[id] = q
	}
	return q
}

// side returns one side of a label: name, or "" if the caller named it as epsilon.
func (r *reader) side(name string) string {
	if name == r.opts.Epsilon {
		return ""
	}
	return name
}

// pair returns the symbol that reads in and writes out.
func (r *reader) pair(in, out string) dfamin.Symbol {
	return r.symbol(Label{r.side(in), r.side(out)})
}

// nameOf returns the name of an item, or "" if it is a spelling of epsilon.
func nameOf(it item) string {
	if !it.quoted && isEpsilon(it.name) {
		return ""
	}
	return it.name
}

// addLabelled adds the transitions that a label stands for under a reading.
func (r *reader) addLabelled(line int, from dfamin.State, label string, reading Reading, to dfamin.State) error {
	if r.side(label) == "" {
		reading = Whole
	}
	switch reading {
	case Whole:
		r.add(from, r.pair(label, label), to)
	case Letters:
		var word []dfamin.Symbol
		for letter := range strings.SplitSeq(label, "") {
			word = append(word, r.pair(letter, letter))
		}
		r.addPath(from, word, to)
	case List:
		for it := range splitList(label) {
			if err := r.spend(line, 1); err != nil {
				return err
			}
			if len(it.name) > 1 && !it.quoted && strings.Count(it.name, "(") > strings.Count(it.name, ")") {
				r.warn(line, "Labels", "label %s is split at its commas, inside parentheses too", show(label))
			}
			r.add(from, r.pair(nameOf(it), nameOf(it)), to)
		}
	}
	return nil
}
