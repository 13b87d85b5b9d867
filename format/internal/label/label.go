// Package label has the names of symbols, and the notation in which files list them.
package label

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/dfamin/dfamin"
)

// A Label is the name of a symbol: what it reads and what it writes. The zero Label
// is the empty word.
type Label struct{ In, Out string }

// String returns the name, or "in/out" for a pair, with ε for an empty side.
func (l Label) String() string {
	if l.In == l.Out {
		return cmp.Or(l.In, "ε")
	}
	return cmp.Or(l.In, "ε") + "/" + cmp.Or(l.Out, "ε")
}

// ByteName returns the name of a byte: visible ASCII, or else a number such as "0xC3".
func ByteName(on dfamin.Symbol) string {
	if ' ' < on && on <= '~' {
		return string(rune(on))
	}
	return fmt.Sprintf("0x%02X", int32(on))
}

// The wildcards of foma and HFST, which stand for any symbol that their file does not name.
const (
	Identity = "@_IDENTITY_SYMBOL_@" // on both sides: the same one is read and written
	Unknown  = "@_UNKNOWN_SYMBOL_@"  // on either side; on both, two that differ
)

// UsualLetters are those that a course picks for its symbols.
const UsualLetters = "abcxyz"

// Plain returns the label of an ordinary symbol.
func Plain(name string) Label { return Label{name, name} }

// Sides returns the names on both sides of each label.
func Sides(labels ...Label) (names []string) {
	for _, l := range labels {
		names = append(names, l.In, l.Out)
	}
	return names
}

// A Series is a way to name numbers. It lets symbols keep their natural numbers,
// and lets a run of them be written by its ends.
type Series struct {
	Name  func(dfamin.Symbol) string
	guess func(name string) int64 // right for the names of the series, and anything for others
}

// The series, in the order in which they are tried.
var (
	Decimals = Series{
		func(on dfamin.Symbol) string { return strconv.Itoa(int(on)) },
		func(name string) int64 { n, _ := strconv.ParseInt(name, 10, 32); return n },
	}
	Octets = Series{ByteName, func(name string) int64 {
		if len(name) == 1 {
			return int64(name[0])
		}
		n, _ := strconv.ParseUint(name, 0, 8)
		return int64(n)
	}}
	Characters = Series{
		func(on dfamin.Symbol) string { return string(rune(on)) },
		func(name string) int64 { c, _ := utf8.DecodeRuneInString(name); return int64(c) },
	}
	AllSeries = []Series{Decimals, Octets, Characters}
)

// Number returns the number that name has in the series, if it has one.
func (s Series) Number(name string) (dfamin.Symbol, bool) {
	on := dfamin.Symbol(s.guess(name))
	return on, on >= 0 && s.Name(on) == name
}

// Numbers returns the number of each label in the series, if they all have one.
func (s Series) Numbers(labels []Label) ([]dfamin.Symbol, bool) {
	numbers := make([]dfamin.Symbol, len(labels))
	for i, l := range labels {
		on, ok := s.Number(l.In)
		if !ok || l.In != l.Out {
			return nil, false
		}
		numbers[i] = on
	}
	return numbers, true
}

// Ranks returns the place of each of some different labels in their sorted order,
// counted from first.
func Ranks(labels []Label, first dfamin.Symbol, compare func(a, b Label) int) []dfamin.Symbol {
	order := make([]int, len(labels))
	for i := range order {
		order[i] = i
	}
	slices.SortFunc(order, func(i, j int) int { return compare(labels[i], labels[j]) })
	ranks := make([]dfamin.Symbol, len(labels))
	for rank, i := range order {
		ranks[i] = first + dfamin.Symbol(rank)
	}
	return ranks
}

// ByName orders labels by what they read, and then by what they write.
func ByName(a, b Label) int { return cmp.Or(compareNames(a.In, b.In), compareNames(a.Out, b.Out)) }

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

// UTF8Of returns the bytes that a label stands for, if it is a byte or a character.
func UTF8Of(l Label) (string, bool) {
	if l.In != l.Out {
		return "", false
	}
	if b, ok := Octets.Number(l.In); ok {
		return string([]byte{byte(b)}), true
	}
	_, ok := Characters.Number(l.In)
	return l.In, ok
}
