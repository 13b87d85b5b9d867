package format

import (
	"strconv"
	"strings"

	"github.com/dfamin/dfamin"
	"github.com/dfamin/dfamin/format/internal/label"
)

// A Label is the name of a symbol. In a transducer or a Mealy machine a symbol is
// a pair of what is read and what is written, and one of the two may be empty. An
// ordinary symbol has its name in both fields, so foma's pair "a a" equals the
// plain "a" of other tools.
type Label struct{ In, Out string }

// String returns the name, or "in/out" for a pair, with ε for an empty side.
func (l Label) String() string { return label.Label(l).String() }

// ByteName returns the name of a symbol that stands for a byte: the character if
// it is visible ASCII, and otherwise a number such as "0x20" or "0xC3". Word lists
// are read with these names. It takes constant time.
func ByteName(on dfamin.Symbol) string { return label.ByteName(on) }

// Spell formats a word for people to read. If all of its symbols are characters or
// bytes, the result is a Go string literal such as "abb". Otherwise it is a list of names
// such as [coin coin push]. Spell takes time linear in the length of the word.
func (a *Automaton) Spell(word []dfamin.Symbol) string {
	var text strings.Builder
	names := make([]string, len(word))
	isText := a.Symbols != nil
	for i, on := range word {
		l := a.label(on)
		piece, ok := label.UTF8Of(l)
		text.WriteString(piece)
		isText = isText && ok
		names[i] = label.Quote(l.String(), " ")
	}
	if isText {
		return strconv.Quote(text.String())
	}
	return "[" + strings.Join(names, " ") + "]"
}
