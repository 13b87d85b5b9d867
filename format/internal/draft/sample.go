package draft

import (
	"iter"
	"regexp"
	"slices"
	"strings"
)

// A Fit says how well a text suits a format. The best fit wins. Formats that tie
// are each tried on the whole text.
type Fit int

// The fits, from worst to best.
const (
	Unfit    Fit = iota
	Possible     // nothing speaks against it
	Likely       // the lines have its shape
	Sure         // and no other format's
	Signed       // it opens as only this format does, which counts more than an extension
)

// A Sample is a text whose format is to be recognized.
type Sample struct {
	Text  string
	Named string     // the format that the file's extension suggests, if any
	Lines []string   // the first 100 lines that are not blank; there is at least one
	Head  [][]string // the first 6 fields of each of them, between spaces

	Wordlike bool // each of them is one word, and not all are numbers
}

// NewSample returns the Sample of a text that is not blank.
func NewSample(text, named string) *Sample {
	s := &Sample{Text: text, Named: named}
	for line := range strings.Lines(text) {
		if fields := firstFields(line, 6); len(fields) > 0 {
			if s.Lines, s.Head = append(s.Lines, line), append(s.Head, fields); len(s.Head) == 100 {
				break
			}
		}
	}
	s.Wordlike = !slices.ContainsFunc(s.Head, func(fields []string) bool { return len(fields) > 1 }) &&
		slices.ContainsFunc(s.Head, func(fields []string) bool { return !AllIntegers(fields) })
	return s
}

// OpensWithIntegers reports whether the first lines have so many integers each.
func (s *Sample) OpensWithIntegers(counts ...int) bool {
	return len(s.Head) >= len(counts) && slices.EqualFunc(s.Head[:len(counts)], counts, func(fields []string, n int) bool {
		return len(fields) == n && AllIntegers(fields)
	})
}

// Signature returns a function that recognizes a format by a regular expression
// for its opening.
func Signature(opening string) func(*Sample) Fit {
	re := regexp.MustCompile(opening)
	return func(s *Sample) Fit {
		if re.MatchString(s.Text) {
			return Signed
		}
		return Unfit
	}
}

// Reads reports whether a format's reader takes a text.
func Reads(read func(*Reader, string), text string) bool {
	return Catch(func() { read(NewReader("", Options{}, 0), text) }) == nil
}

// Lines yields the lines that are not blank, with their numbers and without their ends.
func Lines(text string) iter.Seq2[int, string] {
	return func(yield func(int, string) bool) {
		number := 0
		for line := range strings.SplitSeq(text, "\n") {
			if number++; strings.TrimSpace(line) != "" && !yield(number, line) {
				return
			}
		}
	}
}

// firstFields returns up to n of the fields of text.
func firstFields(text string, n int) (fields []string) {
	for field := range strings.FieldsSeq(text) {
		if fields = append(fields, field); len(fields) == n {
			break
		}
	}
	return fields
}
