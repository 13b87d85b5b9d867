// Package format reads and writes automata in the files of other tools: AT&T
// text (OpenFst, foma, HFST), Graphviz DOT, JFLAP, JSON, the texts of Valmari's
// and Genetti's programs, word lists, and the binary form of package dfamin.
//
// [Read] and [ReadFile] detect the format and the text encoding, and return an
// [Automaton]: what the file says, with its names, deterministic or not. The way
// from there to a minimal file is
//
//	a, warnings, err := format.ReadFile("in.jff", format.Options{})
//	a, err = a.Determinize(ctx, 0)
//	d, err := a.DFA()
//	a, err = a.Merged(dfamin.Minimize(d))
//	warnings, err = format.Write(w, a, format.DOT)
//
// Nothing is dropped in silence. What would change the automaton is an [Error],
// and what may surprise is a [Warning]. No number in a file decides how much
// memory is allocated. The manual, docs/formats.md, describes each format.
package format

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"
)

// A Format is a file format. Its value is the name that the command uses.
type Format string

// The formats. All can be read and written, except where noted.
const (
	ATT         Format = "att"          // AT&T text; written with two labels a line, as foma and HFST need
	ATTAcceptor Format = "att-acceptor" // AT&T text with one label a line, as for fstcompile --acceptor
	DOT         Format = "dot"          // Graphviz
	JFLAP       Format = "jflap"        // read in versions 4 to 8, written in version 7
	JSON        Format = "json"         // holds every Automaton
	Valmari     Format = "valmari"      // a stream of integers
	Genetti     Format = "genetti"      // a complete DFA over a to z
	Classes     Format = "classes"      // Genetti's listing of equivalent states; read it with ReadClasses
	Words       Format = "words"        // a word a line, read as a trie over bytes; never written
	Binary      Format = "binary"       // the form of dfamin.DFA.MarshalBinary, which holds no names
)

// A codec is all that the package knows about a format.
type codec struct {
	format     Format
	extensions []string
	holds      feature
	tree       bool // parsed into a tree, which takes many times the size of the text
	read       func(r *reader, text string) error
	write      func(w *writer) error
}

var codecs = []codec{
	{ATT, []string{".att"}, symbolPairs | choices, false, readATT, writeATT},
	{ATTAcceptor, []string{".att"}, choices, false, readATT, writeATT},
	{DOT, []string{".dot", ".gv"}, everything, true, readDOT, writeDOT},
	{JFLAP, []string{".jff", ".jflap"}, everything &^ severalStarts, true, readJFLAP, writeJFLAP},
	{JSON, []string{".json"}, everything, true, readJSON, writeJSON},
	{Valmari, []string{".valmari", ".dfa"}, 0, false, readValmari, writeValmari},
	{Genetti, []string{".genetti"}, 0, false, readGenetti, writeGenetti},
	{Classes, []string{".classes"}, stateNames | stateTags | symbolPairs, false, refuseClasses, writeClasses},
	{Words, []string{".words"}, 0, false, readWords, nil},
	{Binary, []string{".dfamin"}, stateTags | symbolPairs, false, readBinary, writeBinary},
}

// Formats returns every format, in a new slice.
func Formats() []Format {
	formats := make([]Format, len(codecs))
	for i, c := range codecs {
		formats[i] = c.format
	}
	return formats
}

// ByExtension returns the format that a file name's extension stands for, in
// either case, or "" if there is none.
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
