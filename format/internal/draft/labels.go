package draft

import (
	"strings"

	"github.com/dfamin/dfamin"
	"github.com/dfamin/dfamin/format/internal/label"
)

// AddLabelled adds the transitions that a label stands for under a reading.
func (r *Reader) AddLabelled(line int, from dfamin.State, text string, reading Reading, to dfamin.State) {
	if reading == Letters && r.Side(text) != "" {
		var word []dfamin.Symbol
		for letter := range strings.SplitSeq(text, "") {
			word = append(word, r.Pair(letter, letter))
		}
		r.AddPath(from, word, to)
		return
	}
	for _, on := range r.SymbolsOf(line, text, reading) {
		r.Add(from, on, to)
	}
}

// SymbolsOf returns the symbols, perhaps Epsilon, among which a label gives a choice.
// Any reading but List and Loose makes it one symbol. It remembers each label, as most
// files repeat a few. The caller must not change the result.
func (r *Reader) SymbolsOf(line int, text string, reading Reading) (symbols []dfamin.Symbol) {
	if r.Side(text) == "" || reading != List && reading != Loose {
		return []dfamin.Symbol{r.Pair(text, text)}
	} else if symbols, ok := r.meanings[text]; ok {
		r.Spend(line, len(symbols), "Labels")
		return symbols
	}
	parse := label.Parse
	if reading == List {
		parse = label.SplitList
	}
	set := parse(text)
	if size := set.Widest(); int64(size) > r.budget { // before a name is made for each
		r.Spend(line, size, "Labels")
	} else if set.Negated {
		ErrorAt(line, "label %s names the symbols that it does not read: list those that it does, or read labels whole", Show(text)).See("Labels").Raise()
	} else if set.Guessed {
		r.Warn(line, "Labels", "label %s is read as notation for a set of symbols, and not as a name", Show(text))
	}
	for it := range set.Items() {
		r.Spend(line, 1, "Labels")
		if len(it.Name) > 1 && !it.Quoted && strings.Count(it.Name, "(") > strings.Count(it.Name, ")") {
			r.Warn(line, "Labels", "label %s is split at its commas, inside parentheses too", Show(text))
		} else if reading == Loose && !it.Quoted && label.LooksLikeSet(it.Name) {
			r.Warn(line, "Labels", "%s is read as the name of one symbol; if it stands for several, list them", Show(it.Name))
		}
		name := r.NameOf(it)
		symbols = append(symbols, r.Pair(name, name))
	}
	r.meanings[text] = symbols
	return symbols
}

// AddRun adds a transition on each character from low to high.
func (r *Reader) AddRun(line int, from dfamin.State, low, high rune, to dfamin.State) {
	r.Spend(line, int(high-low), "Labels")
	for c := low; c <= high; c++ {
		name := r.NameOf(label.Item{Name: label.CharacterName(c), Quoted: true})
		r.Add(from, r.Pair(name, name), to)
	}
}

// NameOf is label.NameOf, and also keeps the guesses below from a name that is quoted.
func (r *Reader) NameOf(it label.Item) string {
	if it.Quoted {
		r.quoted[it.Name] = true
	}
	return label.NameOf(it)
}

// GuessEpsilon turns the names that look like epsilon, such as λ and eps, into epsilon,
// with a warning. It spares a name that was quoted or that has the company of other
// letters of its script, and all names if the caller has named epsilon.
//
// A format calls it last, on a file that a person may have typed and that does not list
// its alphabet. It changes the provisional symbols.
func (r *Reader) GuessEpsilon() {
	if r.Opts.Epsilons != nil {
		return
	}
	empty := map[string]bool{}
	for _, name := range label.Sides(r.Labels()...) {
		if _, done := empty[name]; done || r.quoted[name] || !label.LooksLikeEpsilon(name) {
			continue
		}
		company := label.CompanyOf(name, r.Labels())
		switch empty[name] = company == label.Alone; company {
		case label.Alone:
			r.Warn(0, "Epsilon", "%s is read as epsilon; if it is a symbol, name another label as epsilon", Show(name))
		case label.Variables:
			r.Warn(0, "Epsilon", "%s is read as a symbol, like the other Greek letters, and not as epsilon", Show(name))
		}
	}
	r.Respell(func(name string) string {
		if empty[name] {
			return ""
		}
		return name
	})
}

// WarnOfStrays warns of a name that stands out beside the usual symbols of a course, and
// was not quoted. It may be the empty word, as "e" may, or a word, as "ab" may.
func (r *Reader) WarnOfStrays() {
	var usual string
	for _, l := range r.Labels() {
		if l.In != l.Out {
			return
		} else if len(l.In) == 1 && strings.Contains("012"+label.UsualLetters, l.In) {
			usual += l.In
		}
	}
	var word, other string
	for _, l := range r.Labels() {
		switch spelled := strings.Trim(l.In, usual) == ""; {
		case spelled && len(l.In) > 1:
			word = l.In
		case !spelled && other != "":
			return // the alphabet is not that of a course
		case !spelled:
			other = l.In
		}
	}
	standsIn := usual != "" && label.StandsInForEpsilon(other)
	if standsIn && !r.quoted[other] && r.Opts.Epsilons == nil {
		r.Warn(0, "Epsilon", "%s is read as a symbol, and not as epsilon", Show(other))
	}
	if word != "" && (other == "" || standsIn) && !r.quoted[word] && r.Opts.Labels == "" {
		r.Warn(0, "Labels", "%s is read as one symbol, and not letter by letter", Show(word))
	}
}

// WarnOfLabelZero warns if the symbols are numbers, as OpenFst prints them without a symbol
// table, and one is 0. An alphabet of just 0 and 1 is far more likely to be bits.
func (r *Reader) WarnOfLabelZero() {
	zero, bits := false, true
	for _, l := range r.Labels() {
		if !AllIntegers([]string{l.In, l.Out}) {
			return
		}
		zero, bits = zero || l.In == "0" || l.Out == "0", bits && l.In == l.Out && (l.In == "0" || l.In == "1")
	}
	if zero && !bits && r.Opts.Epsilons == nil {
		r.Warn(0, "Epsilon", "label 0 is read as a symbol, though to OpenFst it is epsilon; if it is here, name it as epsilon")
	}
}

// Labels returns the labels met so far, by their provisional symbols.
func (x *Lexicon) Labels() []label.Label { return x.symbols.list }

// Respell renames each side of each label, to "" for epsilon.
func (d *Draft) Respell(rename func(string) string) {
	d.Relabel(func(_ dfamin.Symbol, l label.Label) label.Label {
		return label.Label{In: rename(l.In), Out: rename(l.Out)}
	})
}

// Relabel gives each provisional symbol a new label. Labels that become the same become one
// symbol, and one that becomes empty is dropped, so the provisional symbols may change.
func (d *Draft) Relabel(change func(dfamin.Symbol, label.Label) label.Label) {
	labels := d.Labels()
	d.symbols = labelSet{}
	symbols := make([]dfamin.Symbol, len(labels))
	for i, l := range labels {
		symbols[i] = d.Symbol(change(dfamin.Symbol(i), l))
	}
	for i, t := range d.Transitions {
		if t.On != Epsilon {
			d.Transitions[i].On = symbols[t.On]
		}
	}
}
