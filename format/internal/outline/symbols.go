package outline

import (
	"cmp"
	"slices"
	"strings"

	"github.com/dfamin/dfamin"
	"github.com/dfamin/dfamin/format/internal/draft"
	"github.com/dfamin/dfamin/format/internal/label"
)

// Symbols reads labels in the light of the alphabet, if the file lists one. A label
// that is listed is one symbol. Any other is notation for listed symbols, or a slip.
type Symbols struct {
	Reader  *draft.Reader
	Epsilon string // the name that the file gives the empty word, if any
	Exact   bool   // the format defines names as they stand, so they are notation only if they can be nothing else

	listed   map[label.Label]bool // nil if there is no alphabet
	all      []dfamin.Symbol      // the same, in order
	unsplit  string               // an alphabet of one long name, which may be letters: "abc"
	hadGreek bool                 // an ε was read as the empty word
}

// List records the alphabet. An item such as "a-z" is a run.
func (s *Symbols) List(line int, items []label.Item) {
	r := s.Reader
	if s.unsplit = ""; s.listed == nil {
		s.listed = map[label.Label]bool{}
		if !s.Exact && len(items) == 1 && len(items[0].Name) > 1 && !strings.ContainsAny(items[0].Name, "-,") {
			s.unsplit = items[0].Name
			return
		}
	}
	// Students list ε as if it were a symbol. Beside other long names, "eps" is one.
	long := 0
	for _, it := range items {
		if _, single := label.Character(it.Name); !single || label.LooksLikeEpsilon(it.Name) {
			long++
		}
	}
	for _, it := range items {
		var symbols []dfamin.Symbol
		switch _, single := label.Character(it.Name); {
		case it.Name == s.Epsilon:
		case s.Exact:
			symbols = append(symbols, r.Pair(it.Name, it.Name))
		case label.LooksLikeEpsilon(it.Name):
			r.NameOf(label.Item{Name: it.Name, Quoted: it.Quoted || !single && long > 1})
			fallthrough
		case it.Quoted || r.Opts.Labels == draft.Whole || !strings.Contains(it.Name, "-"):
			symbols = append(symbols, r.Pair(it.Name, it.Name))
		default:
			symbols = r.SymbolsOf(line, it.Name, draft.Loose)
		}
		for _, on := range symbols {
			if on != draft.Epsilon && !s.listed[r.Labels()[on]] {
				s.listed[r.Labels()[on]], s.all = true, append(s.all, on)
			}
		}
	}
}

// ListPair adds a pair of an input and an output to the alphabet, after List.
func (s *Symbols) ListPair(l label.Label) {
	s.listed[l] = true
	s.Reader.Pair(l.In, l.Out)
}

// Lists reports whether the alphabet has a name.
func (s *Symbols) Lists(name string) bool {
	return s.listed[label.Plain(name)] || s.unsplit != "" && name != "" && len(s.unsplit) <= 256 && strings.Contains(s.unsplit, name)
}

// Alphabet returns the names that are listed, in order.
func (s *Symbols) Alphabet() (names []string) {
	for _, on := range s.all {
		names = append(names, s.Reader.Labels()[on].In)
	}
	if names == nil && s.unsplit != "" {
		return strings.Split(s.unsplit, "")
	}
	return names
}

// Of returns the symbols that a label stands for.
func (s *Symbols) Of(line int, it label.Item) (symbols []dfamin.Symbol) {
	r := s.Reader
	if name := s.unsplit; name != "" && it.Name != s.Epsilon && (it.Name == name || !label.LooksLikeEpsilon(it.Name)) {
		items := []label.Item{{Name: name, Quoted: true}}
		if it.Name != name {
			items = nil
			for letter := range strings.SplitSeq(name, "") {
				items = append(items, label.Item{Name: letter})
			}
		}
		s.List(line, items)
	}
	switch {
	case s.listed[label.Plain(it.Name)]:
		symbols = append(symbols, r.Pair(it.Name, it.Name))
	case it.Name == s.Epsilon || it.Name == "":
		symbols = append(symbols, draft.Epsilon)
	case s.listed != nil && it.Name == "Σ":
		r.Spend(line, len(s.all), "")
		return s.all
	case it.Quoted:
		symbols = append(symbols, r.Pair(r.NameOf(it), it.Name))
	case s.Exact && s.listed == nil && r.Opts.Labels != draft.List:
		if set := label.Parse(it.Name); r.Opts.Labels == "" && (set.Guessed || label.IsRun(it.Name) || len(it.Name) > 2 && strings.Contains(it.Name, ",")) {
			r.Warn(line, "Labels", "%s is read as the name of one symbol, and not as a list", draft.Show(it.Name))
		}
		symbols = append(symbols, r.Pair(label.NameOf(it), label.NameOf(it)))
	case s.Exact && s.listed != nil && label.LooksLikeEpsilon(it.Name):
		symbols = append(symbols, draft.Epsilon)
	default:
		s.hadGreek = s.hadGreek || it.Name == "ε"
		symbols = slices.Clone(r.SymbolsOf(line, it.Name, cmp.Or(r.Opts.Labels, draft.Loose)))
	}
	for i, on := range symbols {
		if on == draft.Epsilon || s.listed == nil || s.listed[r.Labels()[on]] {
			continue
		}
		if name := r.Labels()[on].In; !label.LooksLikeEpsilon(name) {
			draft.ErrorAt(line, "symbol %s is not in the alphabet: list it, or name it as epsilon", draft.Show(name)).See("Epsilon").Raise()
		}
		symbols[i] = draft.Epsilon
	}
	return symbols
}

// Add adds the transitions of a label. They write an output, unless it is nil.
func (s *Symbols) Add(line int, from dfamin.State, it label.Item, output *label.Item, to dfamin.State) {
	r := s.Reader
	if output != nil && s.listed[label.Label{In: it.Name, Out: output.Name}] {
		r.Add(from, r.Pair(it.Name, output.Name), to)
		return
	}
	if r.Opts.Labels == draft.Letters && !s.Exact && output == nil && !it.Quoted && !label.LooksLikeEpsilon(it.Name) && it.Name != "" {
		r.AddLabelled(line, from, it.Name, draft.Letters, to)
		return
	}
	for _, on := range s.Of(line, it) {
		if output != nil {
			in := ""
			if on != draft.Epsilon {
				in = r.Labels()[on].In
			}
			on = r.Pair(in, r.NameOf(*output))
		}
		r.Add(from, on, to)
	}
}

// Finish settles which names are the empty word, and says where that is in doubt.
func (s *Symbols) Finish() {
	r := s.Reader
	if s.prune(); s.Exact && s.listed != nil || r.Opts.Labels == draft.Whole {
		return
	}
	r.GuessEpsilon()
	if s.hadGreek && s.listed == nil && r.Opts.Epsilons == nil && label.CompanyOf("ε", r.Labels()) != label.Alone {
		r.Warn(0, "Labels", `"ε" is read as epsilon, though other Greek letters are symbols; read labels whole if it is one too`)
	}
	if s.listed == nil && !s.Exact {
		r.WarnOfStrays()
	}
}

// prune drops the symbols that only stood in for others: the inputs of pairs, and
// the names of epsilon that the alphabet lacks.
func (s *Symbols) prune() {
	r := s.Reader
	pairs := slices.ContainsFunc(r.Labels(), func(l label.Label) bool { return l.In != l.Out })
	used := make([]bool, len(r.Labels()))
	for _, t := range r.Transitions {
		if t.On != draft.Epsilon {
			used[t.On] = true
		}
	}
	r.Relabel(func(on dfamin.Symbol, l label.Label) label.Label {
		if _, isState := r.IDs[l.In]; isState && !used[on] && s.listed[l] && !s.Exact {
			r.Warn(0, "", "symbol %s is on no transition and names a state: is a line under the wrong heading?", draft.Show(l.In))
		}
		if used[on] || s.Exact && s.listed[l] || !pairs && (s.listed == nil || s.listed[l]) {
			return l
		}
		return label.Label{}
	})
}
