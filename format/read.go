package format

import (
	"cmp"
	"fmt"
	"io"
	"math"
	"os"
	"slices"
	"strings"

	"github.com/dfamin/dfamin"
	"github.com/dfamin/dfamin/format/internal/att"
	"github.com/dfamin/dfamin/format/internal/binary"
	"github.com/dfamin/dfamin/format/internal/charset"
	"github.com/dfamin/dfamin/format/internal/draft"
	"github.com/dfamin/dfamin/format/internal/genetti"
	"github.com/dfamin/dfamin/format/internal/words"
)

// Options say how to read a file that is ambiguous. The zero value suits most files.
type Options struct {
	// Format is the format of the input. If empty, it is detected.
	Format Format

	// Start names the start state, in place of any that the file marks. In DOT
	// and JFLAP it may also be the state's id.
	Start string

	// Epsilon is an extra label that stands for the empty word, such as OpenFst's "0".
	// To give several, separate them with zero bytes: "tau\x00skip". Setting it turns
	// off the guess that a label such as "λ" means epsilon. It does not apply to word
	// lists or the binary format.
	Epsilon string

	// Labels says how to read a label of several characters in DOT, JFLAP, a table
	// or other programs' JSON. If empty, it is Letters for a JFLAP acceptor, and
	// otherwise List, with a warning for notation such as "[0-9]".
	Labels Reading

	// NoWeights drops the weights of AT&T text. See [Automaton.Weighted].
	NoWeights bool

	// MaxBytes is the size of the largest input to accept, once unpacked. Zero or less
	// means 1 GiB, or 256 MiB for DOT, JFLAP, JSON and tables, which take more memory
	// to parse.
	MaxBytes int64

	// Stored, if not nil, receives the DFA of a [Binary] file with its ranges intact, and
	// the Automaton then has no Transitions. If Stored is nil, each range is expanded to one
	// transition per symbol. A few bytes can stand for billions of those, so reading fails
	// past 2²⁶ transitions plus 256 for each state, or past MaxBytes transitions if that is more.
	Stored *dfamin.DFA
}

// A Reading is a way to understand a label such as "a,b".
type Reading string

// The readings of a label.
const (
	Letters Reading = "letters" // a word: "a", then ",", then "b"
	List    Reading = "list"    // a choice: "a" or "b"; "a-z" is a run
	Whole   Reading = "whole"   // the name of one symbol
)

// The limits on size, far above real use.
const (
	maxBytes     = 1 << 30
	maxTreeBytes = 1 << 28
)

// ReadFile calls [Read] on the named file.
//
// The symbols of a word list are bytes. [Read] describes those of the other formats.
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
// Input that is compressed with gzip is unpacked, and ".gz" may follow the extension.
//
// Time and memory are linear in the size of the input, apart from sorting the alphabet
// or the words of a word list, and expanding ranges (see [Options.Stored]).
//
// The symbols of a word list are bytes, and those of [Binary] are the stored numbers.
// In other formats symbols have names, which Read numbers as [Automaton.Symbols] describes.
func Read(in io.Reader, name string, opts Options) (*Automaton, []Warning, error) {
	return readAutomaton(in, name, opts, false)
}

func readAutomaton(in io.Reader, name string, opts Options, compact bool) (a *Automaton, warnings []Warning, err error) {
	if !slices.Contains([]Reading{"", Letters, List, Whole}, opts.Labels) {
		return nil, nil, fmt.Errorf("unknown reading of labels %q: the readings are letters, list and whole", opts.Labels)
	} else if _, err := cmp.Or(opts.Format, ATT).codec(); err != nil {
		return nil, nil, err
	}
	named := ByExtension(strings.TrimSuffix(strings.ToLower(name), ".gz"))
	data, err := charset.ReadAll(in, func(opening string) int64 { return opts.limit(cmp.Or(opts.Format, signed(opening, named), named)) })
	if err == nil {
		r := draft.NewReader("", draft.Options{Start: opts.Start, Epsilons: opts.epsilons(), Labels: draft.Reading(opts.Labels),
			Compact: compact, MaxBytes: opts.MaxBytes, Stored: opts.Stored}, len(data))
		err = draft.Catch(func() {
			read(r, data, named, opts)
			a = finish(r, opts.NoWeights)
			warnings = exportWarnings(name, r.Warnings)
		})
	}
	return a, warnings, exportError(name, err)
}

// read decodes the input, settles its format, and runs the reader of that format.
func read(r *draft.Reader, data string, named Format, opts Options) {
	f, text := opts.Format, data
	if f == "" && (binary.Opens(data) || named == Binary) {
		f = Binary
	}
	if f != Binary {
		text = charset.Decode(r, data)
	}
	if f == "" {
		f = detect(text, named)
	}
	c, _ := f.codec()
	if limit := opts.limit(f); int64(len(data)) > limit {
		charset.TooLarge(limit).Raise()
	}
	if strings.TrimSpace(text) == "" {
		if !c.is(mayBeEmpty) {
			draft.Fail(0, "the input is empty")
		}
		r.Warn(0, "", "the input is empty")
	}
	r.Format, r.Detected = string(f), opts.Format == "" && !(f == named && c.is(anyText))
	if f == ATT && r.Detected && named != ATT {
		c.read = att.ReadDoubtfully
	}
	if f == Words && r.Detected {
		words.WarnOfGuess(r, text, string(named))
	}
	if c.read(r, text); c.is(freeNames) {
		r.Names = draft.Distinct(r.Names)
	}
}

// epsilons returns the names in o.Epsilon. The whole is one too, as a name may have a zero byte.
func (o Options) epsilons() []string {
	if o.Epsilon == "" {
		return nil
	}
	return append(strings.Split(o.Epsilon, "\x00"), o.Epsilon)
}

// limit returns the size of the largest input in format f, which may be unknown.
func (o Options) limit(f Format) int64 {
	if o.MaxBytes > 0 {
		return min(o.MaxBytes, math.MaxInt-1)
	}
	if c, _ := f.codec(); c.is(tree) {
		return maxTreeBytes
	}
	return maxBytes
}

// finish settles the numbering, the start state and the weights of what was read.
func finish(r *draft.Reader, noWeights bool) (a *Automaton) {
	if r.DFA != nil {
		if r.DFA == r.Opts.Stored {
			a = statesOf(r.DFA)
		} else {
			a = FromDFA(r.DFA, r.SymbolName)
		}
		a.Format = Format(r.Format)
	} else {
		r.Audit()
		r.Number(&r.Automaton)
		a = export(&r.Automaton)
	}
	if len(a.Tags) == 0 {
		draft.ErrorAt(0, "there are no states").Guide(0, false, false).Raise()
	}
	if name := r.Opts.Start; name != "" {
		q := a.State(name)
		if byID, ok := r.IDs[name]; ok && q == dfamin.NoState {
			q = byID
		}
		if q == dfamin.NoState {
			draft.ErrorAt(0, "there is no state %s to start from", draft.Show(name)).See("Start").Raise()
		}
		a.Starts = []dfamin.State{q}
	}
	accepts := slices.ContainsFunc(a.Tags, func(t dfamin.Tag) bool { return t != dfamin.Reject })
	if len(a.Starts) == 0 {
		e := draft.ErrorAt(0, "no start state marked: mark one, or name one such as %s", draft.Show(a.Name(a.likelyStart()))).See("Start")
		if c, _ := a.Format.codec(); c.is(tabular) {
			e.Guide(len(a.Transitions), false, accepts)
		}
		e.Raise()
	}
	slices.Sort(a.Starts)
	a.Starts = slices.Compact(a.Starts)
	if !accepts {
		r.Warn(0, "", "no final state, so the automaton accepts nothing and minimizes to one state")
	}
	if noWeights {
		return a.Unweighted()
	} else if a.Weighted() {
		warnOfWeights(r, a)
	}
	return a
}

// likelyStart returns the state to suggest as the start: the first source of a transition
// that no other state leads to, or else just the first.
func (a *Automaton) likelyStart() dfamin.State {
	if len(a.Transitions) == 0 {
		return 0
	}
	entered := make([]bool, len(a.Tags))
	for _, t := range a.Transitions {
		entered[t.To] = entered[t.To] || t.From != t.To
	}
	return a.Transitions[max(0, slices.IndexFunc(a.Transitions, func(t Transition) bool { return !entered[t.From] }))].From
}

// ReadClasses reads a listing in the format [Classes], and returns the names of the
// states in each class. The name appears in errors. It takes linear time. Encodings,
// errors and the default size limit are the same as for [Read].
func ReadClasses(in io.Reader, name string) ([][]string, error) {
	var classes [][]string
	data, err := charset.ReadAll(in, func(string) int64 { return maxBytes })
	if err == nil {
		err = draft.Catch(func() { classes = genetti.ParseClasses(charset.Decode(new(draft.Reader), data)) })
	}
	return classes, exportError(name, err)
}
