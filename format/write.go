package format

import (
	"io"
	"strings"

	"github.com/dfamin/dfamin/format/internal/draft"
)

// Write writes a to out in format f, as UTF-8 if it is text.
//
// If f cannot hold the automaton, Write writes nothing, and returns an [*Error] that
// says why and wraps [errors.ErrUnsupported]. If f only loses names (those of
// states, or all names in [Binary]), Write succeeds with a warning. States that share a
// name get suffixes that tell them apart.
//
// Write builds the output in memory. It takes linear time, apart from sorting the alphabet
// and, for DOT, each state's transitions. Writing [Classes] also minimizes a.
//
// Symbols are written by their names in [Automaton.Symbols], or by number if there are none.
// [Binary] keeps only the numbers, and does not record whether they are bytes or runes.
func Write(out io.Writer, a *Automaton, f Format) ([]Warning, error) {
	c, err := f.codec()
	if err != nil {
		return nil, err
	}
	w := &draft.Writer{Automaton: *a.draft()}
	w.Format = string(f)
	if err = a.check(); err == nil {
		err = draft.Catch(func() {
			w.Prepare(c.holds, a.DFA)
			c.write(w)
		})
	}
	if err != nil {
		return nil, exportError("", err)
	}
	if c.is(anyText) {
		opening := string(w.Bytes()[:min(w.Len(), 1<<14)])
		opening = opening[:strings.LastIndexByte(opening, '\n')+1]
		if back, _, err := Read(strings.NewReader(opening), "", Options{}); err != nil || back.Format != f {
			w.Warnings = append(w.Warnings, draft.Note{Option: "Format",
				Message: "these lines could be taken for something else: to read them back, end the file's name in " + c.extensions[0] + " or name the format"})
		}
	}
	_, err = w.WriteTo(out)
	return exportWarnings("", w.Warnings), err
}
