package format

import (
	"maps"
	"regexp"
	"slices"
	"unicode/utf8"

	"github.com/dfamin/dfamin"
	"github.com/dfamin/dfamin/format/internal/draft"
	"github.com/dfamin/dfamin/format/internal/label"
)

// flagDiacritic matches the symbols of foma and HFST that read nothing, and that no
// wildcard stands for.
var flagDiacritic = regexp.MustCompile(`^@[PNRDCUE]\..+@$`)

// sides returns the names on either side of a's symbols. A byte goes by its character, and
// is left out if it is only part of one.
func sides(a *draft.Automaton) map[string]bool {
	names := map[string]bool{}
	for _, l := range a.Symbols {
		l, _ = a.CutWeight(l)
		if text, ok := label.UTF8Of(l); !ok {
			names[l.In], names[l.Out] = true, true
		} else if utf8.ValidString(text) {
			names[text] = true
		}
	}
	return names
}

// namesMissing returns the names of b that a wildcard of a stands for, in order.
func namesMissing(a, b *draft.Automaton) []string {
	known := sides(a)
	if !known[label.Identity] && !known[label.Unknown] {
		return nil
	}
	return slices.DeleteFunc(slices.Sorted(maps.Keys(sides(b))), func(name string) bool {
		return known[name] || name == "" || name == label.Identity || name == label.Unknown || flagDiacritic.MatchString(name)
	})
}

// widenWildcards adds names to the alphabet of a and keeps its meaning, by giving them the
// transitions of the wildcards that stood for them.
func widenWildcards(a *draft.Automaton, names []string) {
	if len(names) == 0 {
		return
	}
	choices := func(side string) []string {
		if side == label.Unknown {
			return append([]string{side}, names...)
		}
		return []string{side}
	}
	taken := map[dfamin.Symbol]bool{}
	for _, t := range a.Transitions {
		taken[t.On] = true
	}
	var next dfamin.Symbol
	added := map[dfamin.Symbol][]dfamin.Symbol{}
	add := func(wildcard dfamin.Symbol, l label.Label) {
		for taken[next] || a.Symbols[next] != (label.Label{}) {
			next++
		}
		a.Symbols[next], added[wildcard] = l, append(added[wildcard], next)
	}
	for on, l := range maps.Clone(a.Symbols) {
		l, weight := a.CutWeight(l)
		if l == label.Plain(label.Identity) {
			for _, name := range names {
				add(on, a.WithWeight(label.Plain(name), weight))
			}
		}
		for _, in := range choices(l.In) {
			for _, out := range choices(l.Out) {
				if wider := (label.Label{In: in, Out: out}); wider != l && in != out {
					add(on, a.WithWeight(wider, weight))
				}
			}
		}
	}
	for _, t := range a.Transitions {
		for _, on := range added[t.On] {
			a.Transitions = append(a.Transitions, draft.Transition{From: t.From, On: on, To: t.To})
		}
	}
}
