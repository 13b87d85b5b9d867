// Package format reads and writes automata in the file formats of textbooks and tools:
// transition tables (aligned text, CSV, TSV, Markdown), AT&T text (OpenFst, foma,
// HFST), Graphviz DOT, JFLAP, JSON, Mata, Timbuk, RABIT's .ba, the texts of
// Valmari's and Genetti's programs, word lists, and the binary form of package
// dfamin. It also reads lists of transitions, 5-tuples and other programs' JSON.
//
// [Read] and [ReadFile] detect the format and the text encoding, and return an
// [Automaton], which keeps the file's names and may be nondeterministic. To minimize
// a file:
//
//	a, warnings, err := format.ReadFile("in.jff", format.Options{})
//	a, err = a.Minimize(ctx, 0)
//	warnings, err = format.Write(w, a, format.DOT)
//
// A file that cannot be read as its author meant gives an [Error] that names the cause.
// When the reader must guess, and the guess affects the language, it returns a
// [Warning]. The warning names the field of [Options] that overrides the guess, if there
// is one. Memory use depends on the size of a file, never on a count or a state number
// written in it. The manual, docs/formats.md, describes each format.
package format

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/dfamin/dfamin/format/internal/att"
	"github.com/dfamin/dfamin/format/internal/ba"
	"github.com/dfamin/dfamin/format/internal/binary"
	"github.com/dfamin/dfamin/format/internal/dot"
	"github.com/dfamin/dfamin/format/internal/draft"
	"github.com/dfamin/dfamin/format/internal/genetti"
	"github.com/dfamin/dfamin/format/internal/jflap"
	"github.com/dfamin/dfamin/format/internal/json"
	"github.com/dfamin/dfamin/format/internal/mata"
	"github.com/dfamin/dfamin/format/internal/table"
	"github.com/dfamin/dfamin/format/internal/timbuk"
	"github.com/dfamin/dfamin/format/internal/valmari"
	"github.com/dfamin/dfamin/format/internal/words"
)

// A Format is a file format. Its value is the name that the command uses.
type Format string

// The formats. All can be read and written, except where noted.
const (
	ATT         Format = "att"          // AT&T text; written with two labels a line, as foma and HFST need
	ATTAcceptor Format = "att-acceptor" // AT&T text with one label a line, as for fstcompile --acceptor
	DOT         Format = "dot"          // Graphviz
	JFLAP       Format = "jflap"        // read in versions 4 to 8, written in version 7
	JFLAP8      Format = "jflap8"       // an acceptor, written as JFLAP 8 expects a .jflap file to be
	JSON        Format = "json"         // holds every Automaton
	Valmari     Format = "valmari"      // a stream of integers
	Genetti     Format = "genetti"      // a complete DFA over a to z
	Classes     Format = "classes"      // Genetti's listing of equivalent states; read it with ReadClasses
	Words       Format = "words"        // a word a line, read as a trie over bytes; written only if the language is finite
	Binary      Format = "binary"       // the form of dfamin.DFA.MarshalBinary, which holds no names
	Mata        Format = "mata"         // the explicit NFAs of the Mata library
	Timbuk      Format = "timbuk"       // tree automata whose symbols take one state or none
	BA          Format = "ba"           // RABIT's text, as an automaton on finite words

	// Transition tables. Each of the four reads any of them, and also lists of
	// transitions and 5-tuples.
	Table    Format = "table" // aligned text
	CSV      Format = "csv"
	TSV      Format = "tsv"
	Markdown Format = "markdown"
)

// A codec is all that the package knows about a format. To add one, write a package
// under internal and give it a row in codecs.
type codec struct {
	format     Format
	extensions []string
	holds      draft.Feature
	traits     trait
	recognize  func(*draft.Sample) draft.Fit // nil if it goes by another row's
	read       func(r *draft.Reader, text string)
	write      func(w *draft.Writer)
}

// A trait is a way in which a format's input needs care.
type trait int

const (
	tree            trait = 1 << iota // parsed into a tree, which takes many times the size of the text
	freeNames                         // the names of states may be empty or repeat
	mayBeEmpty                        // an empty file is valid
	anyText                           // every text is valid, so its extension counts more than a signature
	sharedExtension                   // many tools use its extension, which so only settles doubts
)

func (c codec) is(t trait) bool { return c.traits&t == t }

// pictured is what a picture can show: all but the symbols that are on no arrow.
const pictured = draft.Unweighted &^ draft.UnusedSymbols

const nfa = draft.Choices | draft.Epsilons

const tabular = tree | freeNames | sharedExtension

var codecs = []codec{
	{ATT, []string{".att"}, nfa | draft.SymbolPairs | draft.Weights, mayBeEmpty, att.Recognize, att.Read, att.Write},
	{ATTAcceptor, []string{".att"}, nfa | draft.Weights, mayBeEmpty, nil, att.Read, att.Write},
	{DOT, []string{".dot", ".gv"}, pictured | draft.Weights, tree | freeNames, dot.Recognize, dot.Read, dot.Write},
	{JFLAP, []string{".jff", ".jflap"}, pictured &^ draft.SeveralStarts, tree | freeNames, jflap.Recognize, jflap.Read, jflap.Write},
	{JFLAP8, []string{".jflap"}, nfa | draft.StateNames, tree | freeNames, nil, jflap.Read, jflap.Write8},
	{JSON, []string{".json"}, draft.Unweighted | draft.Weights, tree | freeNames, json.Recognize, json.Read, json.Write},
	{Valmari, []string{".valmari", ".dfa"}, 0, sharedExtension, valmari.Recognize, valmari.Read, valmari.Write},
	{Genetti, []string{".genetti"}, 0, 0, genetti.Recognize, genetti.Read, genetti.Write},
	{Classes, []string{".classes"}, draft.StateNames | draft.StateTags | draft.SymbolPairs, 0, genetti.RecognizeClasses, genetti.RefuseClasses, genetti.WriteClasses},
	{Words, []string{".words"}, draft.StateNames, mayBeEmpty | anyText, words.Recognize, words.Read, words.Write},
	{Binary, []string{".dfamin"}, draft.StateTags | draft.SymbolPairs, 0, nil, binary.Read, binary.Write},
	{Mata, []string{".mata", ".vtf"}, nfa | draft.SeveralStarts, freeNames | sharedExtension, mata.Recognize, mata.Read, mata.Write},
	{Timbuk, []string{".timbuk", ".tmb"}, draft.Choices | draft.SeveralStarts, sharedExtension, timbuk.Recognize, timbuk.Read, timbuk.Write},
	{BA, []string{".ba"}, draft.Choices, sharedExtension, ba.Recognize, ba.Read, ba.Write},
	{Table, []string{".table"}, draft.Unweighted, tabular, table.Recognize, table.Read, table.Write},
	{CSV, []string{".csv"}, draft.Unweighted, tabular, nil, table.Read, table.Write},
	{TSV, []string{".tsv"}, draft.Unweighted, tabular, nil, table.Read, table.Write},
	{Markdown, []string{".md", ".markdown"}, draft.Unweighted, tabular, nil, table.Read, table.Write},
}

// Formats returns every format, in a new slice.
func Formats() []Format {
	formats := make([]Format, len(codecs))
	for i, c := range codecs {
		formats[i] = c.format
	}
	return formats
}

// ByExtension returns the format that a file name's extension stands for, or "" if
// there is none. It ignores the case of the extension.
func ByExtension(name string) Format {
	extension := strings.ToLower(filepath.Ext(name))
	for _, c := range codecs {
		if slices.Contains(c.extensions, extension) {
			return c.format
		}
	}
	return ""
}

func (f Format) codec() (codec, error) {
	for _, c := range codecs {
		if c.format == f {
			return c, nil
		}
	}
	return codec{}, fmt.Errorf("unknown format %q: the formats are %v", string(f), Formats())
}
