package format

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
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
// Each symbol is its code point. States in the middle of a character are dropped, as are
// unreachable states. The others keep their order. If a is minimal, so is the result.
//
// It fails with [errors.ErrUnsupported] unless each symbol has a [ByteName] and each path
// spells UTF-8. It fails with [dfamin.ErrLimit] if the result would have more than
// maxTransitions, where 0 means 2²⁴: a pattern's "." alone needs over a million. Time is
// linear in the sizes of a and of the result, apart from sorting each state's transitions.
func (a *Automaton) Characters(maxTransitions int) (*Automaton, error) {
	limit := cmp.Or(max(maxTransitions, 0), defaultMaxTransitions)
	b, d, err := a.overCharacters(limit)
	if err != nil {
		return nil, err
	} else if d.NumTransitions() > limit {
		return nil, tooManyCharacters(limit)
	}
	listed := FromDFA(d, label.Characters.Name)
	b.Transitions, b.Symbols = listed.Transitions, listed.Symbols
	return b, nil
}

// CharacterRuns is like [Automaton.Characters], but is meant for pictures: its result stays
// small even for a large character class. Beyond ASCII, a run of three or more consecutive
// characters that all states treat alike becomes one symbol, with a name such as "à–ÿ" or
// "ā–U+10FFFF". An ASCII character keeps its [ByteName].
//
// The symbols of a must be the bytes of UTF-8. Each symbol of the result is a rune, and a
// run is represented by its first rune.
func (a *Automaton) CharacterRuns() (*Automaton, error) {
	b, d, err := a.overCharacters(defaultMaxTransitions)
	if err != nil {
		return nil, err
	}
	ends := map[dfamin.Symbol]bool{} // of the ranges, and of the gaps between them
	for q := range dfamin.State(d.NumStates()) {
		for r := range d.Ranges(q) {
			ends[r.Lo-1], ends[r.Hi] = true, true
		}
	}
	cuts := slices.Sorted(maps.Keys(ends))
	for q := range dfamin.State(d.NumStates()) {
		for r, to := range d.Ranges(q) {
			for c := r.Lo; c <= r.Hi; c++ {
				first, name := c, characterName(c)
				if i, _ := slices.BinarySearch(cuts, c); c >= utf8.RuneSelf && cuts[i]-c >= 2 {
					c, name = cuts[i], name+"–"+characterName(cuts[i])
				}
				b.Transitions, b.Symbols[first] = append(b.Transitions, Transition{q, first, to}), Label(label.Plain(name))
			}
		}
		if len(b.Transitions) > defaultMaxTransitions {
			return nil, tooManyCharacters(defaultMaxTransitions)
		}
	}
	return b, nil
}

func characterName(c dfamin.Symbol) string {
	if c < utf8.RuneSelf {
		return ByteName(c)
	} else if !unicode.IsPrint(rune(c)) {
		return fmt.Sprintf("%U", c)
	}
	return string(rune(c))
}

func tooManyCharacters(limit int) error {
	return exportError("", draft.LimitAt(0, "over characters the automaton has more than the limit of %d transitions", limit))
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

// A run is the numbers from low to high, which all lead to one state.
type run struct {
	low, high rune
	to        dfamin.State
}

// overCharacters returns the states of a that lie between characters: with their names but
// no transitions, and as a DFA over code points, which may have up to limit ranges.
func (a *Automaton) overCharacters(limit int) (*Automaton, *dfamin.DFA, error) {
	d, err := a.overBytes()
	if err != nil {
		return nil, nil, err
	}
	dec, runs := &decoder{DFA: d, tails: map[tail][]run{}}, 0
	rows, reached := make([][]run, len(a.Tags)), make([]bool, len(a.Tags))
	kept := []dfamin.State{d.Start()}
	reached[d.Start()] = true
	for i := 0; i < len(kept); i++ {
		if rows[kept[i]], err = dec.characters(kept[i]); err != nil {
			return nil, nil, err
		} else if runs += len(rows[kept[i]]); runs > limit {
			return nil, nil, tooManyCharacters(limit)
		}
		for _, r := range rows[kept[i]] {
			if !reached[r.to] {
				reached[r.to], kept = true, append(kept, r.to)
			}
		}
	}
	slices.Sort(kept)
	number := func(q dfamin.State) dfamin.State { i, _ := slices.BinarySearch(kept, q); return dfamin.State(i) }
	b := &Automaton{Starts: []dfamin.State{number(d.Start())}, Symbols: map[dfamin.Symbol]Label{}, Outputs: a.Outputs, Format: a.Format, spelling: a.spelling}
	var ranges dfamin.Builder
	ranges.SetStart(b.Starts...)
	for i, q := range kept {
		ranges.SetTag(dfamin.State(i), a.Tags[q])
		if b.Tags = append(b.Tags, a.Tags[q]); a.Names != nil {
			b.Names = append(b.Names, a.Names[q])
		}
		for _, r := range rows[q] {
			ranges.AddRange(dfamin.State(i), dfamin.Symbol(r.low), dfamin.Symbol(r.high), number(r.to))
		}
	}
	d, err = ranges.DFA()
	return b, d, err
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
