package draft

import (
	"fmt"
	"strings"

	"github.com/dfamin/dfamin"
)

// A Note tells the user of something in a file. Package format adds the file's name.
type Note struct {
	Line    int // from 1; 0 if no one line is the cause
	Message string
	Option  string // the field of format.Options that bears on it, if any
}

// An Error says why an input was refused, or why a format cannot hold an automaton.
type Error struct {
	Note
	Kind error // dfamin.ErrLimit, errors.ErrUnsupported or nil
}

func (e *Error) Error() string { return e.Message }

// ErrorAt returns the error for a line of the input.
func ErrorAt(line int, message string, args ...any) *Error {
	return &Error{Note: Note{Line: line, Message: fmt.Sprintf(message, args...)}}
}

// LimitAt is ErrorAt for an input that is past a limit.
func LimitAt(line int, message string, args ...any) *Error {
	e := ErrorAt(line, message, args...)
	e.Kind = dfamin.ErrLimit
	return e
}

// See names the option that gets past the error.
func (e *Error) See(option string) *Error {
	e.Option = option
	return e
}

// Show quotes a piece of input for a message, which it may not flood.
func Show(text string) string {
	if short := fmt.Sprintf("%.40s", text); short != text {
		text = short + "…"
	}
	return fmt.Sprintf("%q", text)
}

// LineAt returns the number of the line that holds the byte at offset.
func LineAt(text string, offset int) int {
	return 1 + strings.Count(text[:min(offset, len(text))], "\n")
}
