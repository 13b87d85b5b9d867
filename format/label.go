package format

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/dfamin/dfamin"
)

// A Label is the name of a symbol. In a transducer or a Mealy machine a symbol is
// a pair of what is read and what is written, and one of the two may be empty. An
// ordinary symbol has its name in both fields, so the "a a" of foma is the "a" of
// any other tool.
type Label struct{ In, Out string }

func plain(name string) Label { return Label{name, name} }

// String returns the name, or "in/out" for a pair, with ε for an empty side.
func (l Label) String() string {
	if l.In == l.Out {
		return cmp.Or(l.In, "ε")
	}
	return cmp.Or(l.In, "ε") + "/" + cmp.Or(l.Out, "ε")
}

// isEpsilon reports whether name is how some tool spells the empty word.
func isEpsilon(name string) bool {
	switch name {
	case "<eps>", "<epsilon>", "@0@", "@_EPSILON_SYMBOL_@", "ε":
		return true
	}
	return false
}

// ByteName returns the name of a symbol that stands for a byte: the character if
// it is visible ASCII, and otherwise a number such as "0x20" or "0xC3". Word lists
// are read with these names. It takes constant time.
func ByteName(on dfamin.Symbol) string {
	if ' ' < on && on <= '~' {
		return string(rune(on))
	}
	return fmt.Sprintf("0x%02X", int32(on))
}

// A series is a way to name numbers. It lets symbols keep their natural numbers,
// and lets a run of them be written by its ends.
type series struct {
	name  func(dfamin.Symbol) string
	guess func(name string) int64 // right for the names of the series, and anything for others
}

var (
	decimals = series{
		func(on dfamin.Symbol) string { return strconv.Itoa(int(on)) },
		func(name string) int64 { n, _ := strconv.ParseInt(name, 10, 32); return n },
	}
	octets = series{ByteName, func(name string) int64 {
		if len(name) == 1 {
			return int64(name[0])
		}
		n, _ := strconv.ParseUint(name, 0, 8)
		return int64(n)
	}}
	characters = series{
		func(on dfamin.Symbol) string { return string(rune(on)) },
		func(name string) int64 { c, _ := utf8.DecodeRuneInString(name); return int64(c) },
	}
	allSeries = []series{decimals, octets, characters}
)

// number returns the number that name has in the series, if it has one.
func (s series) number(name string) (dfamin.Symbol, bool) {
	on := dfamin.Symbol(s.guess(name))
	return on, on >= 0 && s.name(on) == name
}

// numbers returns the number of each label in the series, if they all have one.
func (s series) numbers(labels []Label) ([]dfamin.Symbol, bool) {
	numbers := make([]dfamin.Symbol, len(labels))
	for i, l := range labels {
		on, ok := s.number(l.In)
		if !ok || l.In != l.Out {
			return nil, false
		}
		numbers[i] = on
	}
	return numbers, true
}

// ranks returns the place of each of some different labels in their sorted order,
// counted from first.
func ranks(labels []Label, first dfamin.Symbol) []dfamin.Symbol {
	order := make([]int, len(labels))
	for i := range order {
		order[i] = i
	}
	slices.SortFunc(order, func(i, j int) int {
		return cmp.Or(compareNames(labels[i].In, labels[j].In), compareNames(labels[i].Out, labels[j].Out))
	})
	ranks := make([]dfamin.Symbol, len(labels))
	for rank, i := range order {
		ranks[i] = first + dfamin.Symbol(rank)
	}
	return ranks
}

// compareNames orders names as text, except that a number at the end counts by its
// size: "a2" comes before "a10", and negative numbers come first.
func compareNames(a, b string) int {
	stemA, stemB := strings.TrimRight(a, digits), strings.TrimRight(b, digits)
	sign := func(stem string) int {
		if stem == "-" {
			return -1
		}
		return 1
	}
	bySize := cmp.Or(cmp.Compare(len(a), len(b)), cmp.Compare(a, b))
	return cmp.Or(cmp.Compare(sign(stemA), sign(stemB)), cmp.Compare(stemA, stemB), sign(stemA)*bySize)
}

const digits = "0123456789"

// utf8Of returns the bytes that a label stands for, if it is a byte or a character.
func utf8Of(l Label) (string, bool) {
	if l.In != l.Out {
		return "", false
	}
	if b, ok := octets.number(l.In); ok {
		return string([]byte{byte(b)}), true
	}
	_, ok := characters.number(l.In)
	return l.In, ok
}

// Spell returns a word for people to read. If each of its symbols is a character or
// a byte, that is a Go string literal such as "abb". Otherwise it is a list of names
// such as [coin coin push]. It takes time linear in the length of the word.
func (a *Automaton) Spell(word []dfamin.Symbol) string {
	var text strings.Builder
	names := make([]string, len(word))
	isText := a.Symbols != nil
	for i, on := range word {
		l := a.label(on)
		piece, ok := utf8Of(l)
		text.WriteString(piece)
		isText = isText && ok
		names[i] = quote(l.String(), " ")
	}
	if isText {
		return strconv.Quote(text.String())
	}
	return "[" + strings.Join(names, " ") + "]"
}
