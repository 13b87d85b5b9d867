package format

import (
	"errors"
	"fmt"
	"strings"

	"github.com/dfamin/dfamin/format/internal/draft"
)

// A Warning reports that reading or writing succeeded, but perhaps not as the user
// expects.
type Warning struct {
	File    string // empty when writing, or if the input has no name
	Line    int    // from 1; 0 if no one line is the cause
	Message string // one line; in an Error, more lines with an example may follow
	Option  string // the field of Options that can resolve it, if any
}

// String returns the warning as "file:line: message", without the parts that are
// unknown.
func (w Warning) String() string {
	text := w.Message
	if first, _, _ := strings.Cut(text, "\n"); w.Option != "" {
		text = first + " (see Options." + w.Option + ")" + text[len(first):]
	}
	switch {
	case w.File != "" && w.Line > 0:
		return fmt.Sprintf("%s:%d: %s", w.File, w.Line, text)
	case w.Line > 0:
		return fmt.Sprintf("line %d: %s", w.Line, text)
	case w.File != "":
		return w.File + ": " + text
	}
	return text
}

// An Error says where and why an input was refused, or why a format cannot hold
// an automaton.
type Error struct {
	Warning
	kind error
}

// Error returns the text of [Warning.String].
func (e *Error) Error() string { return e.String() }

// Unwrap returns [dfamin.ErrLimit] if the input is past a limit,
// [errors.ErrUnsupported] if a format cannot hold an automaton, and otherwise nil.
func (e *Error) Unwrap() error { return e.kind }

// exportError returns err as an [*Error] in the named file, if a format made it.
func exportError(file string, err error) error {
	var e *draft.Error
	if errors.As(err, &e) {
		return &Error{Warning{file, e.Line, e.Message, e.Option}, e.Kind}
	}
	return err
}

func exportWarnings(file string, notes []draft.Note) (warnings []Warning) {
	for _, n := range notes {
		warnings = append(warnings, Warning{file, n.Line, n.Message, n.Option})
	}
	return warnings
}
