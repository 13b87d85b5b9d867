package format

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"unicode"
	"unicode/utf8"

	"github.com/dfamin/dfamin"
	"github.com/dfamin/dfamin/format/internal/draft"
	"github.com/dfamin/dfamin/format/internal/label"
)

// defaultMaxTransitions keeps the result of Characters to about 200 MB.
const defaultMaxTransitions = 1 << 24

// Characters turns a deterministic automaton over the bytes of UTF-8, such as a word list
// or a compiled pattern, into one over characters: "é" in place of "0xC3" and then "0xA9".
// Each symbol is its code point. The states within a character go, with any that cannot be
// reached, and the others keep their order. If a is minimal, so is the result.
//
// It fails with [errors.ErrUnsupported] unless each symbol has a [ByteName] and each path
// spells UTF-8. It fails with [dfamin.ErrLimit] if the result would have more than
// maxTransitions, where 0 means 2²⁴: a pattern's "." takes over a million. Time is linear
// in the sizes of a and of the result, but for a sort of each state's transitions.
func (a *Automaton) Characters(maxTransitions int) (*Automaton, error) {
	limit := cmp.Or(max(maxTransitions, 0), defaultMaxTransitions)
	b, rows, err := a.characterRuns(limit)
	if err != nil {
		return nil, err
	}
	size := 0
	for _, row := range rows {
		for _, r := range row {
			if size += int(r.high-r.low) + 1; size > limit || size < 0 {
				return nil, tooManyCharacters(limit)
			}
		}
	}
	b.Transitions = slices.Grow(b.Transitions, size)
	for q, row := range rows {
		for _, r := range row {
			for c := r.low; c <= r.high; c++ {
				b.addOn(dfamin.State(q), c, r.to, func() string { return string(c) })
			}
		}
	}
	return b, nil
}

// CharacterRuns is [Automaton.Characters] for a picture, and stays small whatever the classes.
// Past ASCII, three or more characters in a row that all states treat alike are one symbol,
// named as in "à–ÿ" or "ā–U+10FFFF". ASCII keeps its [ByteName].
func (a *Automaton) CharacterRuns() (*Automaton, error) {
	b, rows, err := a.characterRuns(defaultMaxTransitions)
	if err != nil {
		return nil, err
	}
	var cuts []rune // where some run begins or ends
	for _, row := range rows {
		for _, r := range row {
			cuts = append(cuts, r.low, r.high+1)
		}
	}
	slices.Sort(cuts)
	cuts = slices.Compact(cuts)
	name := func(c rune) string {
		if c < utf8.RuneSelf {
			return ByteName(dfamin.Symbol(c))
		} else if !unicode.IsPrint(c) {
			return fmt.Sprintf("%U", c)
		}
		return string(c)
	}
	for q, row := range rows {
		for _, r := range row {
			for c := r.low; c <= r.high; c++ {
				low := c
				if next, _ := slices.BinarySearch(cuts, c+1); c >= utf8.RuneSelf && cuts[next]-c >= 3 {
					c = cuts[next] - 1
				}
				b.addOn(dfamin.State(q), low, r.to, func() string {
					if low == c {
						return name(c)
					}
					return name(low) + "–" + name(c)
				})
			}
			if len(b.Transitions) > defaultMaxTransitions {
				return nil, tooManyCharacters(defaultMaxTransitions)
			}
		}
	}
	return b, nil
}

func tooManyCharacters(limit int) error {
	return exportError("", draft.LimitAt(0, "over characters the automaton has more than the limit of %d transitions", limit))
}

// addOn adds a transition on a character, which it names if it is new.
func (a *Automaton) addOn(from dfamin.State, c rune, to dfamin.State, name func() string) {
	if _, named := a.Symbols[dfamin.Symbol(c)]; !named {
		a.Symbols[dfamin.Symbol(c)] = Label(label.Plain(name()))
	}
	a.Transitions = append(a.Transitions, Transition{from, dfamin.Symbol(c), to})
}

// A run is the numbers from low to high, which all lead to one state.
type run struct {
	low, high rune
	to        dfamin.State
}

func unsupported(message string, args ...any) error {
	return &Error{Warning{Message: fmt.Sprintf(message, args...)}, errors.ErrUnsupported}
}

func notUTF8() error { return unsupported("the bytes of the automaton do not all spell UTF-8") }

// A decoder follows the paths of a DFA over bytes, a run of characters at a time.
type decoder struct {
	*dfamin.DFA
	tails map[tail][]run
}

// A tail is the rest of a character: so many bytes, read from a state.
type tail struct {
	from dfamin.State
	size int
}

// characterRuns returns the states of a that lie between characters, as an automaton with no
// transitions, and the runs of characters that lead from each.
func (a *Automaton) characterRuns(limit int) (*Automaton, [][]run, error) {
	d, err := a.overBytes()
	if err != nil {
		return nil, nil, err
	}
	dec := &decoder{DFA: d, tails: map[tail][]run{}}
	runs := 0
	rows, reached := make([][]run, len(a.Tags)), make([]bool, len(a.Tags))
	reached[d.Start()] = true
	for queue := []dfamin.State{d.Start()}; len(queue) > 0; queue = queue[1:] {
		if rows[queue[0]], err = dec.characters(queue[0]); err != nil {
			return nil, nil, err
		}
		if runs += len(rows[queue[0]]); runs > limit {
			return nil, nil, tooManyCharacters(limit)
		}
		for _, r := range rows[queue[0]] {
			if !reached[r.to] {
				reached[r.to], queue = true, append(queue, r.to)
			}
		}
	}
	b := &Automaton{Symbols: map[dfamin.Symbol]Label{}, Outputs: a.Outputs, Format: a.Format, spelling: a.spelling}
	number, kept := make([]dfamin.State, len(a.Tags)), rows[:0]
	for q, row := range rows {
		if reached[q] {
			number[q], kept, b.Tags = dfamin.State(len(kept)), append(kept, row), append(b.Tags, a.Tags[q])
			if a.Names != nil {
				b.Names = append(b.Names, a.Names[q])
			}
		}
	}
	for _, row := range kept {
		for i := range row {
			row[i].to = number[row[i].to]
		}
	}
	b.Starts = []dfamin.State{number[d.Start()]}
	return b, kept, nil
}

// overBytes returns a as a DFA in which each symbol is the byte that it is named for.
func (a *Automaton) overBytes() (*dfamin.DFA, error) {
	if _, err := a.DFA(); err != nil {
		return nil, err
	}
	b := *a
	b.Transitions = slices.Clone(a.Transitions)
	for i, t := range a.Transitions {
		l, isByte := a.Symbols[t.On], false
		if b.Transitions[i].On, isByte = label.Octets.Number(l.In); !isByte || l.In != l.Out {
			return nil, unsupported("the symbol %s is not named as a byte", draft.Show(a.label(t.On).String()))
		}
	}
	return b.DFA()
}

// characters returns the runs of code points that lead from a state, ascending.
func (d *decoder) characters(q dfamin.State) (runs []run, err error) {
	for lead, to := range d.Transitions(q) {
		size, mask, least := 0, rune(0x7F), rune(0) // of the bytes that follow; of the lead's bits; not to be overlong
		switch {
		case lead >= 0xF8, 0x80 <= lead && lead < 0xC0:
			return nil, notUTF8()
		case lead >= 0xF0:
			size, mask, least = 3, 0x07, 0x10000
		case lead >= 0xE0:
			size, mask, least = 2, 0x0F, 0x800
		case lead >= 0xC0:
			size, mask, least = 1, 0x1F, 0x80
		}
		var first rune
		if runs, first, err = d.extend(runs, rune(lead)&mask, tail{to, size}); err != nil {
			return nil, err
		} else if first < least {
			return nil, notUTF8()
		}
	}
	if slices.ContainsFunc(runs, func(r run) bool { return r.high > unicode.MaxRune || r.low <= 0xDFFF && 0xD800 <= r.high }) {
		return nil, notUTF8()
	}
	return runs, nil
}

// extend appends the runs of numbers that have the given high bits and end with a tail, and
// returns the first of those numbers too. It recurses once for each byte of the tail.
func (d *decoder) extend(runs []run, bits rune, t tail) (_ []run, first rune, err error) {
	rest, known := d.tails[t]
	if t.size == 0 {
		rest = []run{{0, 0, t.from}}
	} else if !known {
		if d.Tag(t.from) != dfamin.Reject {
			return nil, 0, notUTF8()
		}
		for on, to := range d.Transitions(t.from) {
			if on < 0x80 || on >= 0xC0 {
				return nil, 0, notUTF8()
			} else if rest, _, err = d.extend(rest, rune(on)&0x3F, tail{to, t.size - 1}); err != nil {
				return nil, 0, err
			}
		}
		d.tails[t] = rest
	}
	first, base := unicode.MaxRune, bits<<(6*t.size)
	for _, r := range rest {
		first = min(first, base+r.low)
		if last := len(runs) - 1; last >= 0 && runs[last].to == r.to && runs[last].high+1 == base+r.low {
			runs[last].high = base + r.high
		} else {
			runs = append(runs, run{base + r.low, base + r.high, r.to})
		}
	}
	return runs, first, nil
}
