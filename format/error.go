package format

import (
	"errors"
	"fmt"
	"strings"

	"github.com/dfamin/dfamin"
)

// A Warning tells of something that was read or written, but perhaps not as the
// user expects.
type Warning struct {
	File    string // empty when writing, or if the input has no name
	Line    int    // from 1; 0 if no one line is the cause
	Message string
	Option  string // the field of Options that bears on it, if any
}

// String returns the warning as "file:line: message", without the parts that are
// unknown.
func (w Warning) String() string {
	text := w.Message
	if w.Option != "" {
		text += " (see Options." + w.Option + ")"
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

// errorAt returns the error for a line of the input. Read fills in the file.
func errorAt(line int, message string, args ...any) *Error {
	return &Error{Warning: Warning{Line: line, Message: fmt.Sprintf(message, args...)}}
}

func limitAt(line int, message string, args ...any) *Error {
	e := errorAt(line, message, args...)
	e.kind = dfamin.ErrLimit
	return e
}

// see names the option that gets past the error.
func (e *Error) see(option string) *Error {
	e.Option = option
	return e
}

// inFile names the file in err, if err has a place for it.
func inFile(name string, err error) error {
	if e, ok := errors.AsType[*Error](err); ok {
		e.File = name
	}
	return err
}

// show quotes a piece of input for a message, which it may not flood.
func show(text string) string {
	if short := fmt.Sprintf("%.40s", text); short != text {
		text = short + "…"
	}
	return fmt.Sprintf("%q", text)
}

// lineAt returns the number of the line that holds the byte at offset.
func lineAt(text string, offset int) int {
	return 1 + strings.Count(text[:min(offset, len(text))], "\n")
}
