package draft

import (
	"cmp"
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

// Raise ends the reading or writing under way, at the nearest Catch. So the code of a format
// can follow its document, and no loop runs on after a limit.
func (e *Error) Raise() { panic(e) }

// Fail raises the error for a line of the input.
func Fail(line int, message string, args ...any) { ErrorAt(line, message, args...).Raise() }

// Catch calls f, and returns the error that it raised, if any.
func Catch(f func()) (err error) {
	defer func() {
		if value := recover(); value != nil {
			e, ok := value.(*Error)
			if err = e; !ok {
				panic(value)
			}
		}
	}()
	f()
	return nil
}

// LimitAt is ErrorAt for an input that is past a limit.
func LimitAt(line int, message string, args ...any) *Error {
	e := ErrorAt(line, message, args...)
	e.Kind = dfamin.ErrLimit
	return e
}

// Unknown returns the error for a text in which no form of automaton shows.
func Unknown() *Error {
	return ErrorAt(0, "cannot tell the format; if each line is a word, name the format words").See("Format")
}

// See names the option that gets past the error.
func (e *Error) See(option string) *Error {
	e.Option = option
	return e
}

// Guide adds to the refusal of a text in no known form what was understood of it, what is
// missing, and a form to put it in.
func (e *Error) Guide(transitions int, start, final bool) *Error {
	parts := map[bool][]string{}
	for i, found := range []bool{transitions > 0, start, final} {
		parts[found] = append(parts[found], []string{"transitions", "the start", "the final states"}[i])
	}
	if transitions > 0 {
		parts[true][0] += fmt.Sprintf(" (%d)", transitions)
	}
	e.Message += fmt.Sprintf("\nUnderstood: %s. Missing: %s. The simplest form that is read is:\n  start: q0\n  final: q1\n  q0 a q1\n  q1 b q0",
		cmp.Or(strings.Join(parts[true], ", "), "nothing"), cmp.Or(strings.Join(parts[false], ", "), "nothing else"))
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
