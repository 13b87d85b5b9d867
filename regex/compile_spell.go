package regex

import (
	"cmp"
	"slices"
	"unicode/utf8"

	"github.com/dfamin/dfamin"
	"github.com/dfamin/dfamin/internal/hashing"
	"github.com/dfamin/dfamin/internal/intervals"
	"github.com/dfamin/dfamin/internal/work"
)

// A speller takes down an NFA over classes of runes, and spells it in the symbols of the input.
type speller struct {
	*compilation
	classes *runeClasses

	arcs      []arc // whose labels are epsilon, or the numbers of sets
	tags      map[dfamin.State]dfamin.Tag
	sets      hashing.Slices[[]dfamin.Symbol, dfamin.Symbol] // of classes
	spellings []setSpelling                                  // by set
}

// A setSpelling is the input that stands for one rune of a set.
type setSpelling struct {
	runes  runeSet
	words  *dfamin.DFA // or nil if the runes are a few ranges of symbols themselves
	stored int         // about how much memory a copy takes, in transitions
}

func (s *speller) AddEpsilon(from, to dfamin.State) { s.arcs = append(s.arcs, arc{from, to, epsilon}) }

func (s *speller) SetTag(q dfamin.State, tag dfamin.Tag) { s.tags[q] = tag }

func (s *speller) addClasses(from dfamin.State, classes []dfamin.Symbol, to dfamin.State) {
	set, fresh := s.sets.Intern(s.j, classes)
	if fresh {
		s.spellings = append(s.spellings, s.spell(classes))
	}
	s.arcs = append(s.arcs, arc{from, to, label(set)})
}

func (s *speller) spell(classes []dfamin.Symbol) (set setSpelling) {
	const fewRanges = 8 // cost no more than the two states of a copy
	var ranges []dfamin.Range
	for _, class := range classes {
		ranges = append(ranges, s.classes.ranges[class]...)
	}
	s.j.Spend(stepsPerRuneSpan * len(ranges))
	slices.SortFunc(ranges, func(a, b dfamin.Range) int { return cmp.Compare(a.Lo, b.Lo) })
	for _, r := range ranges {
		set.runes = intervals.Append(set.runes, rune(r.Lo), rune(r.Hi))
	}
	multibyte := s.input == UTF8 && slices.ContainsFunc(classes, s.classes.hasMultibyte)
	if !multibyte && len(set.runes) <= 2*fewRanges {
		return set
	}

	var b dfamin.Builder
	b.AddTransition(0, 0, 1)
	b.SetFinal(1)
	oneRune := s.must(b.DFA())
	oneClass := &runeClasses{ranges: [][]dfamin.Range{ranges}}
	if !multibyte {
		set.words = s.must(oneRune.Expand(oneClass.ranges))
		return set
	}
	encoded, err := encode(s.j, result{DFA: oneRune}, oneClass, limitsFor(0, ""), false)
	set.words = s.must(encoded.DFA, err)
	set.stored = 4 * set.words.NumStates()
	for _, class := range set.words.SymbolClasses() {
		for q := range dfamin.State(set.words.NumStates()) {
			if set.words.Next(q, class[0]) != dfamin.NoState {
				set.stored++
			}
		}
	}
	return set
}

// A place is a state of the NFA over classes, with what the last bytes rule out.
//
// With Search over UTF-8, a transition on U+FFFD also reads a byte that is not part of a rune. For a
// byte that can begin a rune, that is a guess. The place remembers it, and its path ends if the
// next bytes complete that rune after all.
type place struct {
	q         dfamin.State
	guess     decoder // of the rune that must break off
	runesOnly bool    // whether it stands just for the transitions of q on whole runes
}

// nfa returns the NFA whose states are the places that can be reached.
func (s *speller) nfa(starts []dfamin.State, states dfamin.State) *dfamin.NFA {
	arcsFrom := make([][]arc, states)
	for _, a := range s.arcs {
		s.j.Spend(stepsPerTask)
		arcsFrom[a.from] = append(arcsFrom[a.from], a)
	}
	var b dfamin.Builder
	var places numbering[place]
	for i, q := range starts {
		starts[i] = places.stateOf(place{q: q})
	}
	b.SetStart(starts...)
	const placeCost = 12 // in transitions, with its epsilons
	stored := int64(0)
	for from, at := range places.all {
		stored += placeCost
		if !at.runesOnly {
			b.SetTag(from, s.tags[at.q])
		}
		if at.guess.left > 0 { // all guesses share these
			b.AddEpsilon(from, places.stateOf(place{q: at.q, runesOnly: true}))
		}
		for _, a := range arcsFrom[at.q] {
			s.j.Spend(stepsPerPiece)
			if a.label == epsilon {
				if !at.runesOnly {
					b.AddEpsilon(from, places.stateOf(place{q: a.to, guess: at.guess}))
				}
				continue
			}
			set := s.spellings[a.label]
			if at.guess.left == 0 {
				set.addTo(&b, from, places.stateOf(place{q: a.to}))
				stored += int64(1 + set.stored)
			}
			if !at.runesOnly && s.readsAnyBytes() && intervals.Contains(set.runes, utf8.RuneError) {
				for r, guess := range at.guess.badBytes {
					b.AddRange(from, r.Lo, r.Hi, places.stateOf(place{q: a.to, guess: guess}))
					stored++
				}
			}
		}
		if stored > s.lim.nfaTransitions+defaultMaxTransitions {
			work.Abort(s.tooLarge())
		}
	}
	n, err := work.Await(s.j, stepsPerTransition*stored, b.NFA)
	if err != nil {
		work.Abort(err)
	}
	return n
}

func (s *speller) tooLarge() error {
	if s.input == UTF8 {
		return s.lim.exceeded("the NFA over UTF-8, which is far larger than over Runes,", dfamin.ResourceMemory)
	}
	return s.lim.exceeded("the NFA", dfamin.ResourceMemory)
}

func (set setSpelling) addTo(b *dfamin.Builder, from, to dfamin.State) {
	if set.words != nil {
		b.AddLanguage(from, set.words, to)
		return
	}
	for lo, hi := range intervals.Pairs(set.runes) {
		b.AddRange(from, dfamin.Symbol(lo), dfamin.Symbol(hi), to)
	}
}
