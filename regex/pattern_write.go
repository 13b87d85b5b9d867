package regex

import (
	"cmp"
	"fmt"
	"maps"
	"regexp"
	"regexp/syntax"
	"slices"
	"strings"
	"sync"
	"unicode"
	"unicode/utf8"

	"github.com/dfamin/dfamin/internal/intervals"
	"github.com/dfamin/dfamin/internal/work"
)

// A writer spells expressions in the syntax of package regexp.
type writer struct {
	*expressions
	last    rune           // the highest character
	classes map[int]string // by set
}

// What a text may stand in without a group round it.
type binding int

const (
	inChoice binding = iota
	inSequence
	inRepeat
)

// mostCopies is what package regexp allows a count, or the product of nested ones.
const mostCopies = 1000

// mostText is the longest pattern, in bytes. Package regexp takes no more characters in its classes.
const mostText = 1 << 25

func (w *writer) pattern(x *expression) string {
	if x == nil {
		return `^[^\s\S]$`
	}
	if x.height > 2*tall+tall/2 {
		work.Abort(tooLargeForRegexp())
	}
	text, _ := w.write(x, inSequence)
	text = w.forGo124("^" + text + "$")
	if _, err := parseText(w.j, text, 0); err != nil { // it is too large or too deep
		work.Abort(tooLargeForRegexp())
	}
	return text
}

// isShorter compares two expressions by width, and short ones of one width by how plain they are.
func (w *writer) isShorter(x, y *expression) bool {
	const short = 200
	if x.width != y.width || x.width > short {
		return x.width < y.width
	}
	if x.starHeight != y.starHeight {
		return x.starHeight < y.starHeight
	}
	xText, _ := w.write(x, inSequence)
	yText, _ := w.write(y, inSequence)
	return len(xText) < len(yText)
}

// write returns the text of x, and the greatest product of nested counts in it.
func (w *writer) write(x *expression, in binding) (text string, copies int64) {
	own := inSequence
	switch x.op {
	case leaf:
		if w.classes[x.set] == "" {
			w.classes[x.set] = w.class(w.sets.Keys.At(x.set))
		}
		if branches, ok := strings.CutPrefix(w.classes[x.set], "(?:"); ok && in == inChoice {
			return strings.TrimSuffix(branches, ")"), 1
		}
		return w.classes[x.set], 1
	case repeat:
		text, copies = w.writeRepeat(x)
	default:
		separator := ""
		if x.op == choice {
			own, separator = inChoice, "|"
		}
		texts := make([]string, len(x.subs))
		size := 0
		for i, sub := range x.subs {
			var inner int64
			texts[i], inner = w.write(sub, own)
			copies = max(copies, inner)
			size += len(texts[i])
			w.checkSize(int64(size))
		}
		if x.op == choice {
			slices.Sort(texts)
		}
		text = strings.Join(texts, separator)
	}
	w.j.Spend(stepsPerPiece + len(text)/8)
	if own < in {
		return "(?:" + text + ")", copies
	}
	return text, copies
}

func (w *writer) checkSize(bytes int64) {
	if bytes > mostText {
		work.Abort(tooLargeForRegexp())
	}
}

// writeRepeat writes a repeat as several in a row, if one would have too high a count.
func (w *writer) writeRepeat(x *expression) (text string, copies int64) {
	sub, inner := w.write(x.subs[0], inRepeat)
	if x.min == x.max && x.min <= 4 && len(sub) <= 2 && x.min*int64(len(sub)) <= int64(len(sub+"{2}")) { // as in www
		return strings.Repeat(sub, int(x.min)), inner
	}
	most := mostCopies / inner
	total := max(x.min, x.max, 1)
	w.checkSize(total / most * int64(len(sub)))
	var pieces strings.Builder
	for c := x.count; c.max != 0; {
		piece := count{min(c.min, most), min(c.max, most)}
		if c.max == unbounded && c.min > most {
			piece.max = most
		}
		pieces.WriteString(sub + piece.operator())
		c.min -= piece.min
		if c.max != unbounded || piece.max == unbounded {
			c.max -= piece.max
		}
	}
	return pieces.String(), inner * min(total, most)
}

// operator returns what follows a part that is repeated so often.
func (c count) operator() string {
	switch c {
	case count{1, 1}:
		return ""
	case count{0, 1}:
		return "?"
	case count{0, unbounded}:
		return "*"
	case count{1, unbounded}:
		return "+"
	case count{c.min, unbounded}:
		return fmt.Sprintf("{%d,}", c.min)
	case count{c.min, c.min}:
		return fmt.Sprintf("{%d}", c.min)
	}
	return fmt.Sprintf("{%d,%d}", c.min, c.max)
}

// A namedClass is an escape that stands for a set.
type namedClass struct {
	name string
	set  runeSet
}

func parseClasses(names ...string) (classes []namedClass) {
	for _, name := range names {
		if re, err := syntax.Parse(name, syntax.Perl); err == nil {
			set, _ := runesOf(re)
			classes = append(classes, namedClass{name, set})
		}
	}
	return classes
}

// The classes that may stand alone, and those that may stand in brackets, the larger ones first.
var (
	wholeClasses = sync.OnceValue(func() []namedClass {
		return parseClasses(`.`, `(?s:.)`, `\d`, `\w`, `\s`, `\D`, `\W`, `\S`)
	})
	asciiClasses   = sync.OnceValue(func() []namedClass { return parseClasses(`\w`, `\s`) })
	unicodeClasses = sync.OnceValue(func() []namedClass {
		var names []string
		for _, name := range slices.Concat(slices.Sorted(maps.Keys(unicode.Categories)), slices.Sorted(maps.Keys(unicode.Scripts))) {
			if isDisputed(name) {
				continue
			}
			if len(name) > 1 {
				name = "{" + name + "}"
			}
			names = append(names, `\p`+name, `\P`+name)
		}
		classes := parseClasses(names...)
		slices.SortStableFunc(classes, func(a, b namedClass) int { return cmp.Compare(intervals.Size(b.set), intervals.Size(a.set)) })
		return classes
	})
)

// class returns the shortest of some ways to write a set.
func (w *writer) class(set runeSet) string {
	if len(set) == 2 && set[0] == set[1] {
		return w.character(set[0])
	}
	all := runeSet{0, w.last}.without(surrogates)
	for _, named := range wholeClasses() {
		if slices.Equal(all.without(all.without(named.set)), set) {
			return named.name
		}
	}
	others := all.without(set)
	plain, negated := w.items(set, others), w.items(others, set)
	if len(negated) == 1 && strings.HasPrefix(negated[0], `\p`) {
		return `\P` + negated[0][len(`\p`):]
	}
	if len(plain) == 1 && strings.HasPrefix(strings.ToLower(plain[0]), `\p`) {
		return plain[0]
	}
	inside, outside := strings.Join(plain, ""), strings.Join(negated, "")
	if inside[0] == '^' {
		inside = `\` + inside
	}
	text := "[" + inside + "]"
	most := len(inside)
	if strings.Contains(strings.ToLower(outside), `\p`) {
		most -= most / 4 // the Unicode classes that a set is not in are harder to read
	}
	if len(outside) < most {
		text = "[^" + outside + "]"
	}
	return w.withHoles(set, text)
}

// character returns the text of one character, outside brackets.
func (w *writer) character(r rune) string {
	if r == ']' || r == '}' { // which mean nothing by themselves
		return string(r)
	}
	return cmp.Or(w.escape(r), regexp.QuoteMeta(string(r)))
}

// withHoles returns the text of a set, or a far shorter one if it has nearly all of a Unicode class:
// [\pL\d] without a is (?:\d|[^\PLa]).
func (w *writer) withHoles(set runeSet, text string) string {
	const longText, fewHoles = 200, 8
	if len(text) < longText {
		return text
	}
	for _, class := range unicodeClasses() {
		holes := class.set.without(set).without(surrogates)
		if class.name[1] == 'p' && len(holes) > 0 && len(holes) <= 2*fewHoles && len(class.set) > 8*len(holes) {
			rest := set.without(class.set)
			if len(rest) == 0 || len(rest) == len(set) {
				break
			}
			shorter := "(?:" + w.class(rest) + "|" + w.class(set.without(rest)) + ")"
			if 2*len(shorter) < len(text) {
				return shorter
			}
			break
		}
	}
	return text
}

// items returns what to write in brackets for a set, given the other characters.
func (w *writer) items(set, others runeSet) (items []string) {
	const manyRanges = 8
	left := set
	named := asciiClasses()
	if len(set) > 2*manyRanges && w.last > maxByte {
		named = slices.Concat(unicodeClasses(), named)
	}
	for _, class := range named {
		if len(left) == 0 || class.set.meets(others) {
			continue
		}
		w.j.Spend(len(set) + len(class.set))
		rest := w.rangesFor(left.without(class.set), set)
		if len(rest) < len(w.rangesFor(left, set))-2 { // it saves more than one range
			items = append(items, class.name)
			left = left.without(class.set)
		}
	}
	dash := false
	for lo, hi := range intervals.Pairs(w.rangesFor(left, set)) {
		if hi-lo >= 2 {
			items = append(items, w.inBrackets(lo)+"-"+w.inBrackets(hi))
			continue
		}
		for r := range intervals.Each(lo, hi) {
			if r == '-' {
				dash = true
			} else {
				items = append(items, w.inBrackets(r))
			}
		}
	}
	if len(items) > 1 && items[0] == ":" && !strings.HasSuffix(items[len(items)-1], "[") { // which would look like [:alpha:]
		items = append(items[1:], ":")
	}
	if dash { // which needs no escape at the end
		items = append(items, "-")
	}
	return items
}

// rangesFor returns few ranges that have all of a part of a set, and nothing else that a text can have.
func (w *writer) rangesFor(part, set runeSet) (ranges runeSet) {
	for lo, hi := range intervals.Pairs(intervals.Union(set, surrogates)) {
		n := 0
		for n < len(part) && part[n] <= hi {
			n += 2
		}
		if n > 0 {
			ranges = append(ranges, max(lo, part[0]), part[n-1])
		}
		part = part[n:]
	}
	return ranges
}

func (w *writer) inBrackets(r rune) string {
	if strings.ContainsRune(`\]-`, r) {
		return `\` + string(r)
	}
	return cmp.Or(w.escape(r), string(r))
}

// escape returns the escape for a character that would not show, or else "".
func (w *writer) escape(r rune) string {
	if i := strings.IndexRune("\t\n\v\f\r", r); i >= 0 {
		return `\` + "tnvfr"[i:i+1]
	}
	const kelvinSign = '\u212A' // which (?i)k has, and which looks like K
	shows := unicode.IsPrint(r) && !unicode.IsMark(r) && r != utf8.RuneError && r != kelvinSign
	switch {
	case shows && (r < utf8.RuneSelf || w.last > maxByte):
		return ""
	case r <= maxByte:
		return fmt.Sprintf(`\x%02X`, r)
	}
	return fmt.Sprintf(`\x{%X}`, r)
}
