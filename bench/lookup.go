package main

import (
	"bytes"
	"context"
	"errors"
	"slices"

	"github.com/blevesearch/vellum"
	"github.com/blevesearch/vellum/levenshtein"

	"github.com/dfamin/dfamin"
	"github.com/dfamin/dfamin/regex"
)

// What to look up. Each list has some that find few words, and some that find many.
var (
	prefixes     = []string{"quix", "zygo", "Kath", "xyl", "café", "photos", "thermo", "inter", "pre", "un"}
	wordPatterns = []string{`quix[a-z]*`, `c.t`, `colou?r[a-z]*`, `.a.e.i.`, `[aeiou]+`, `(?:re|un)[a-z]+able`, `.*q[^u].*`, `.*ology`, `[a-z]{5}`, `.*ing`}
	misspellings = []string{"teh", "wrod", "cafe", "naïve", "recieve", "speling", "Mississipi", "definately", "accomodation", "xqzzyjk"}
)

// lookup gets words out of the English list with Query.Minimize and Words. For prefixes and patterns
// the yardstick is a walk by hand over the two DFAs, and for misspellings it is vellum's search. All
// automata are built beforehand.
func (b *bench) lookup() error {
	words, err := b.english()
	if len(words) == 0 {
		return err
	}
	list := dfamin.MinimizeWords(slices.Values(words))
	var prefixPatterns []string
	for _, prefix := range prefixes {
		prefixPatterns = append(prefixPatterns, prefix+".*")
	}
	t := table{{"Look-up", "Words", "Query", "Yardstick", "Ratio"}}
	byPrefix, prefixErr := b.besideWalk(&t, list, prefixPatterns)
	byPattern, patternErr := b.besideWalk(&t, list, wordPatterns)
	byEdits, editsErr := b.besideVellum(&t, list, words)
	if err := errors.Join(prefixErr, patternErr, editsErr); err != nil {
		return err
	}
	summary := table{{"Look-ups", "Yardstick", "Count", "Query ÷ yardstick", "At worst"}}
	row := func(kind, yardstick string, s series) {
		summary.add(kind, yardstick, count(len(s)), s.meanCell(fraction), s.highest(fraction))
	}
	row("prefixes", "a walk", byPrefix)
	row("patterns", "a walk", byPattern)
	row("both", "a walk", slices.Concat(byPrefix, byPattern))
	row("two edits", "vellum", byEdits)
	summary.print(b.out)
	t.print(b.out)
	return nil
}

func (b *bench) besideWalk(t *table, list *dfamin.DFA, patterns []string) (series, error) {
	var ratios series
	for _, pattern := range patterns {
		filter, err := regex.Compile(context.Background(), pattern)
		if err != nil {
			return nil, err
		}
		var ours, theirs [][]dfamin.Symbol
		costs := b.measure(func() { ours, err = queryWords(list, filter) }, func() { theirs = walkWords(list, filter) })
		if err != nil {
			return nil, err
		}
		b.addLookup(t, &ratios, codeCell(pattern), costs, sortedTexts(ours), sortedTexts(theirs))
	}
	return ratios, nil
}

func (b *bench) besideVellum(t *table, list *dfamin.DFA, words []string) (series, error) {
	const edits = 2
	var stored bytes.Buffer
	if err := buildVellum(&stored, inOneBlock(words), make([]uint32, len(words))); err != nil {
		return nil, err
	}
	fst, err := vellum.Load(stored.Bytes())
	if err != nil {
		return nil, err
	}
	builder, err := levenshtein.NewLevenshteinAutomatonBuilder(edits, false)
	if err != nil {
		return nil, err
	}
	var ratios series
	for _, word := range misspellings {
		ourFilter, ourErr := editAutomaton(word, edits)
		theirFilter, theirErr := builder.BuildDfa(word, edits)
		if err := errors.Join(ourErr, theirErr); err != nil {
			return nil, err
		}
		var ours [][]dfamin.Symbol
		var theirs [][]byte
		costs := b.measure(
			func() { ours, ourErr = queryWords(list, ourFilter) },
			func() { theirs, theirErr = vellumWords(fst, theirFilter) })
		if err := errors.Join(ourErr, theirErr); err != nil {
			return nil, err
		}
		b.addLookup(t, &ratios, "near "+word, costs, sortedTexts(ours), sortedTexts(theirs))
	}
	return ratios, nil
}

// addLookup records the costs of a query and of its yardstick, if they found the same words.
func (b *bench) addLookup(t *table, ratios *series, name string, costs []cost, ours, theirs []string) {
	if !slices.Equal(ours, theirs) {
		b.fault("%s: the query's %d words differ from the yardstick's %d", name, len(ours), len(theirs))
		return
	}
	ratio := costs[0].seconds / costs[1].seconds
	ratios.add(name, ratio)
	t.add(name, count(len(ours)), duration(costs[0].seconds), duration(costs[1].seconds), fraction(ratio))
}

func queryWords(list, filter *dfamin.DFA) (words [][]dfamin.Symbol, err error) {
	d, err := dfamin.Query{In: []dfamin.Language{list, filter}}.Minimize(context.Background())
	if err != nil {
		return nil, err
	}
	for word := range d.Words() {
		words = append(words, word)
	}
	return words, nil
}

// walkWords follows each path of the list for as long as the filter can. Both are minimal, so
// neither has a dead state.
func walkWords(list, filter *dfamin.DFA) (words [][]dfamin.Symbol) {
	path := make([]dfamin.Symbol, 0, 64)
	var visit func(p, q dfamin.State)
	visit = func(p, q dfamin.State) {
		if list.Tag(p) != dfamin.Reject && filter.Tag(q) != dfamin.Reject {
			words = append(words, slices.Clone(path))
		}
		for on, to := range list.Transitions(p) {
			if next := filter.Next(q, on); next != dfamin.NoState {
				path = append(path, on)
				visit(to, next)
				path = path[:len(path)-1]
			}
		}
	}
	visit(list.Start(), filter.Start())
	return words
}

func vellumWords(fst *vellum.FST, filter vellum.Automaton) (words [][]byte, err error) {
	it, err := fst.Search(filter, nil, nil)
	for err == nil {
		key, _ := it.Current()
		words = append(words, slices.Clone(key))
		err = it.Next()
	}
	if errors.Is(err, vellum.ErrIteratorDone) {
		return words, nil
	}
	return nil, err
}

// sortedTexts spells words whose symbols are bytes.
func sortedTexts[S byte | dfamin.Symbol](words [][]S) []string {
	var texts []string
	for _, word := range words {
		text := make([]byte, len(word))
		for i, symbol := range word {
			text[i] = byte(symbol)
		}
		texts = append(texts, string(text))
	}
	slices.Sort(texts)
	return texts
}
