package format

import (
	"maps"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/dfamin/dfamin"
)

// This file has what the formats with numbered states share.

// natural returns the value of a string of up to 19 decimal digits. It is several
// times as fast as strconv.ParseUint, which would dominate reading.
func natural(text string) (n uint64, ok bool) {
	for i := range len(text) {
		digit := text[i] - '0'
		if digit > 9 {
			return 0, false
		}
		n = 10*n + uint64(digit)
	}
	return n, 0 < len(text) && len(text) <= 19
}

// A numbering makes states of the numbers in a file, which may be huge or have gaps.
type numbering struct {
	r      *reader
	limit  uint64                  // numbers below it are in dense, the rest in sparse
	dense  []dfamin.State          // each entry is a state plus 1
	sparse map[uint64]dfamin.State // likewise
	count  dfamin.State
	finals []dfamin.State
}

// newNumbering returns a numbering whose table is no larger than twice the text.
func newNumbering(r *reader, text string) *numbering {
	return &numbering{r: r, limit: uint64(len(text)/2 + 1), sparse: map[uint64]dfamin.State{}}
}

// state returns the provisional state for a number.
func (n *numbering) state(number uint64) dfamin.State {
	if number >= n.limit {
		if n.sparse[number] == 0 {
			n.count++
			n.sparse[number] = n.count
		}
		return n.sparse[number] - 1
	}
	if have := uint64(len(n.dense)); number >= have {
		n.dense = append(n.dense, make([]dfamin.State, min(2*number+1, n.limit)-have)...)
	}
	if n.dense[number] == 0 {
		n.count++
		n.dense[number] = n.count
	}
	return n.dense[number] - 1
}

// finish makes the states, in the order of their numbers and named by them.
func (n *numbering) finish() {
	r := n.r
	r.Names, r.Tags = make([]string, 0, n.count), make([]dfamin.Tag, 0, n.count)
	final := make([]dfamin.State, n.count)
	for number, q := range n.dense {
		if q != 0 {
			final[q-1] = r.addState(strconv.Itoa(number))
		}
	}
	for _, number := range slices.Sorted(maps.Keys(n.sparse)) {
		final[n.sparse[number]-1] = r.addState(strconv.FormatUint(number, 10))
	}
	for i, t := range r.Transitions {
		r.Transitions[i] = Transition{final[t.From], t.On, final[t.To]}
	}
	for i, q := range r.Starts {
		r.Starts[i] = final[q]
	}
	for _, q := range n.finals {
		r.Tags[final[q]] = dfamin.Accept
	}
}

// A stream is a text read a field at a time, whatever its line breaks. After an
// error it yields only zeros, so that callers need check only in loops and at the end.
type stream struct {
	text        string
	start, next int // the last field read is text[start:next]
	err         error
}

func (s *stream) fail(message string, args ...any) {
	if s.err == nil {
		s.err = errorAt(lineAt(s.text, s.start), message, args...)
	}
}

// more reports whether there is another field.
func (s *stream) more() bool {
	return s.err == nil && strings.TrimLeftFunc(s.text[s.next:], unicode.IsSpace) != ""
}

func (s *stream) field(what string) string {
	rest := strings.TrimLeftFunc(s.text[s.next:], unicode.IsSpace)
	if rest == "" || s.err != nil {
		s.fail("the file ends where %s should follow", what)
		return ""
	}
	s.start, s.next = len(s.text)-len(rest), len(s.text)
	if i := strings.IndexFunc(rest, unicode.IsSpace); i >= 0 {
		s.next = s.start + i
	}
	return s.text[s.start:s.next]
}

func (s *stream) natural(what string) uint64 {
	field := s.field(what)
	n, ok := natural(field)
	if !ok {
		s.fail("found %s where %s should be, a number from 0 up", show(field), what)
		return 0
	}
	return n
}

// state reads the number of one of so many states.
func (s *stream) state(what string, states uint64) uint64 {
	q := s.natural(what)
	if q >= states {
		s.fail("state %d is out of range: the header counts %d states, numbered from 0", q, states)
		return 0
	}
	return q
}

// end returns the first error, or one for what follows the last field.
func (s *stream) end() error {
	if s.more() {
		s.fail("found %s after all that the header counts", show(s.field("")))
	}
	return s.err
}
