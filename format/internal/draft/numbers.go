package draft

import (
	"maps"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/dfamin/dfamin"
)

// This file has what the formats with numbered states share.

// Natural returns the value of a string of up to 19 decimal digits. It is several
// times as fast as strconv.ParseUint, which would dominate reading.
func Natural(text string) (n uint64, ok bool) {
	for i := range len(text) {
		digit := text[i] - '0'
		if digit > 9 {
			return 0, false
		}
		n = 10*n + uint64(digit)
	}
	return n, 0 < len(text) && len(text) <= 19
}

// A Numbering makes states of the numbers in a file, which may be huge or have gaps.
type Numbering struct {
	r      *Reader
	limit  uint64                  // numbers below it are in dense, the rest in sparse
	dense  []dfamin.State          // each entry is a state plus 1
	sparse map[uint64]dfamin.State // likewise
	Count  dfamin.State
	Finals []dfamin.State // provisional, as State returns them
}

// NewNumbering returns a numbering whose table is no larger than twice the text.
func NewNumbering(r *Reader, text string) *Numbering {
	return &Numbering{r: r, limit: uint64(len(text)/2 + 1), sparse: map[uint64]dfamin.State{}}
}

// State returns the provisional state for a number.
func (n *Numbering) State(number uint64) dfamin.State {
	if number >= n.limit {
		if n.sparse[number] == 0 {
			n.Count++
			n.sparse[number] = n.Count
		}
		return n.sparse[number] - 1
	}
	if have := uint64(len(n.dense)); number >= have {
		n.dense = append(n.dense, make([]dfamin.State, min(2*number+1, n.limit)-have)...)
	}
	if n.dense[number] == 0 {
		n.Count++
		n.dense[number] = n.Count
	}
	return n.dense[number] - 1
}

// Has reports whether a number has been met.
func (n *Numbering) Has(number uint64) bool {
	return number < uint64(len(n.dense)) && n.dense[number] != 0 || n.sparse[number] != 0
}

// Finish makes the states, in the order of their numbers and named by them. It returns
// what became of each provisional state.
func (n *Numbering) Finish() []dfamin.State {
	r := n.r
	r.Names, r.Tags = make([]string, 0, n.Count), make([]dfamin.Tag, 0, n.Count)
	final := make([]dfamin.State, n.Count)
	for number, q := range n.dense {
		if q != 0 {
			final[q-1] = r.AddState(strconv.Itoa(number))
		}
	}
	for _, number := range slices.Sorted(maps.Keys(n.sparse)) {
		final[n.sparse[number]-1] = r.AddState(strconv.FormatUint(number, 10))
	}
	for i, t := range r.Transitions {
		r.Transitions[i] = Transition{final[t.From], t.On, final[t.To]}
	}
	for i, q := range r.Starts {
		r.Starts[i] = final[q]
	}
	for _, q := range n.Finals {
		r.Tags[final[q]] = dfamin.Accept
	}
	return final
}

// A Stream is a text read a field at a time, whatever its line breaks.
type Stream struct {
	text        string
	start, next int // the last field read is text[start:next]
}

// NewStream returns a Stream at the start of text.
func NewStream(text string) *Stream { return &Stream{text: text} }

// Rest returns the text after the last field read.
func (s *Stream) Rest() string { return s.text[s.next:] }

// Fail raises an error at the last field read.
func (s *Stream) Fail(message string, args ...any) { Fail(LineAt(s.text, s.start), message, args...) }

// Field reads a field. What it should be is for the error.
func (s *Stream) Field(what string) string {
	rest := strings.TrimLeftFunc(s.text[s.next:], unicode.IsSpace)
	if rest == "" {
		s.Fail("the file ends where %s should follow", what)
	}
	s.start, s.next = len(s.text)-len(rest), len(s.text)
	if i := strings.IndexFunc(rest, unicode.IsSpace); i >= 0 {
		s.next = s.start + i
	}
	return s.text[s.start:s.next]
}

// Natural reads a number from 0 up.
func (s *Stream) Natural(what string) uint64 {
	field := s.Field(what)
	n, ok := Natural(field)
	if !ok {
		s.Fail("found %s where %s should be, a number from 0 up", Show(field), what)
	}
	return n
}

// State reads the number of one of so many states.
func (s *Stream) State(what string, states uint64) uint64 {
	q := s.Natural(what)
	if q >= states {
		s.Fail("state %d is out of range: the header counts %d states, numbered from 0", q, states)
	}
	return q
}

// End fails if anything follows the last field.
func (s *Stream) End() {
	if strings.TrimSpace(s.Rest()) != "" {
		s.Fail("found %s after all that the header counts", Show(s.Field("")))
	}
}

// AllIntegers reports whether every field is a whole number.
func AllIntegers(fields []string) bool {
	return !slices.ContainsFunc(fields, func(field string) bool {
		_, ok := Natural(strings.TrimPrefix(field, "-"))
		return !ok
	})
}
