package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"

	"github.com/dfamin/dfamin"
	"github.com/dfamin/dfamin/regex"
)

// shadows finds, for each rule of two public lists, a text that no earlier rule takes. The time is
// that of the whole list, with making its NFAs.
func (b *bench) shadows() error {
	t := table{{"List", "Rules", "Shadowed", "Undecided", "Time", "Allocated"}}
	for _, list := range []struct {
		name     string
		search   bool
		shadowed int // as the corpus's README.md says
	}{{"ignore.re", false, 93}, {"devices.re", true, 4}} {
		rules, err := readRules(filepath.Join(b.spec.Corpus, "questions", list.name))
		if errors.Is(err, os.ErrNotExist) {
			b.say("leaving out %s: %v (set -corpus or DFAMIN_CORPUS)", list.name, err)
			continue
		} else if err != nil {
			return err
		}
		var got verdicts
		a := attempt{limit: b.limit, call: func(ctx context.Context) (_ *dfamin.DFA, err error) {
			got, err = judge(ctx, rules, list.search)
			return nil, err
		}}
		c := b.try(list.name, &a)
		if a.err != nil {
			t.add(list.name, count(len(rules)), none, none, a.cell(c), none)
			continue
		}
		if err := checkTexts(rules, list.search, got.texts); err != nil {
			b.fault("%s: %w", list.name, err)
		}
		if got.shadowed > list.shadowed || got.shadowed+got.undecided < list.shadowed {
			b.fault("%s has %d shadowed rules, not %d", list.name, got.shadowed, list.shadowed)
		}
		t.add(list.name, count(len(rules)), count(got.shadowed), count(got.undecided), a.cell(c), megabytes(c.bytes))
	}
	t.print(b.out)
	return nil
}

// verdicts say which rules of a list can win.
type verdicts struct {
	texts               map[int][]dfamin.Symbol // by the index of the rule that wins it
	shadowed, undecided int
}

func judge(ctx context.Context, rules []string, search bool) (verdicts, error) {
	v := verdicts{texts: map[int][]dfamin.Symbol{}}
	var nfas []dfamin.Language
	for i, rule := range rules {
		n, err := regex.Options{Input: regex.Runes, Search: search}.NFA(ctx, rule)
		if err != nil {
			return v, fmt.Errorf("line %d: %w", i+1, err)
		}
		nfas = append(nfas, n)
		word, found, err := dfamin.Query{In: nfas[i:], NotIn: nfas[:i]}.Find(ctx)
		switch {
		case errors.Is(err, dfamin.ErrLimit):
			v.undecided++
		case err != nil:
			return v, err
		case found:
			v.texts[i] = word
		default:
			v.shadowed++
		}
	}
	return v, nil
}

// checkTexts fails unless package regexp agrees that each text's rule is the first to match it.
func checkTexts(rules []string, search bool, texts map[int][]dfamin.Symbol) error {
	var compiled []*regexp.Regexp
	for i, rule := range rules {
		if !search {
			rule = `\A(?:` + rule + `)\z`
		}
		re, err := regexp.Compile(rule)
		if err != nil {
			return fmt.Errorf("line %d: %w", i+1, err)
		}
		compiled = append(compiled, re)
		word, ok := texts[i]
		if !ok {
			continue
		}
		text := ""
		for _, symbol := range word {
			text += string(rune(symbol))
		}
		if slices.IndexFunc(compiled, func(re *regexp.Regexp) bool { return re.MatchString(text) }) != i {
			return fmt.Errorf("package regexp says that line %d does not win %q", i+1, text)
		}
	}
	return nil
}
