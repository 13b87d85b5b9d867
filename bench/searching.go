package main

import (
	"context"
	"math/rand/v2"
	"regexp"

	"github.com/coregx/ahocorasick"

	"github.com/dfamin/dfamin"
	"github.com/dfamin/dfamin/regex"
)

// searching compiles lists of rules that may match anywhere in UTF-8 text, at the default limit.
func (b *bench) searching() error {
	samples, err := b.samples("searching", ".re")
	if err != nil {
		return err
	}
	t := table{{"List", "Rules", "Result", "States", "Time", "Allocated", "Aho-Corasick", "÷ Aho-Corasick"}}
	for _, s := range samples {
		rules, err := readRules(s.path)
		if err != nil {
			return err
		}
		b.wholeList(&t, s, rules)
		if s.name == "bots" || s.name == "keywords" {
			b.firstRules(&t, s.name, rules[:min(200, len(rules))])
		}
	}
	t.print(b.out)
	return b.tenTimesTheKeywords()
}

// untagged returns an attempt to compile rules as a block list.
func (b *bench) untagged(rules []string) *attempt {
	return &attempt{limit: b.limit, call: func(ctx context.Context) (*dfamin.DFA, error) {
		return regex.Options{Search: true, Untagged: true}.Compile(ctx, rules...)
	}}
}

// compiledCells returns the states, time and memory of an attempt.
func compiledCells(a *attempt, c cost) []string {
	if a.err != nil {
		return []string{none, a.cell(c), none}
	}
	return []string{count(a.got.NumStates()), a.cell(c), megabytes(c.bytes)}
}

// wholeList compiles a list without tags. The keywords are plain words, so they also go to Aho-Corasick.
func (b *bench) wholeList(t *table, s sample, rules []string) {
	ours := b.untagged(rules)
	attempts := []*attempt{ours}
	var theirs *ahocorasick.Automaton
	if s.name == "keywords" {
		attempts = append(attempts, &attempt{limit: b.limit, call: func(context.Context) (_ *dfamin.DFA, err error) {
			theirs, err = ahocorasick.NewBuilder().AddStrings(rules).Build()
			return nil, err
		}})
	}
	costs := b.tryAll(s.name, attempts...)
	if ours.err == nil && (ours.got.NumStates() != s.number("states") || ours.got.NumTransitions() != s.number("transitions")) {
		b.fault("%s does not have the size on record", s.name)
		return
	}
	t.add(s.name, count(len(rules)), "untagged")
	t.extend(compiledCells(ours, costs[0])...)
	if theirs == nil || ours.err != nil {
		t.extend(none, none)
		return
	}
	t.extend(duration(costs[1].seconds), fraction(costs[0].seconds/costs[1].seconds))
	for _, word := range rules {
		for _, text := range []string{"<" + word + ">", word[1:]} {
			if ours.got.AcceptsBytes([]byte(text)) != theirs.IsMatch([]byte(text)) {
				b.fault("%s: Aho-Corasick disagrees on %q", s.name, text)
				return
			}
		}
	}
}

// firstRules compiles the beginning of a list with tags, and as sets.
func (b *bench) firstRules(t *table, name string, rules []string) {
	options := regex.Options{Search: true}
	attempts := []*attempt{
		{limit: b.limit, call: func(ctx context.Context) (*dfamin.DFA, error) { return options.Compile(ctx, rules...) }},
		{limit: b.limit, call: func(ctx context.Context) (*dfamin.DFA, error) {
			d, _, err := options.CompileSet(ctx, rules...)
			return d, err
		}},
	}
	costs := b.tryAll(name+", with tags and as sets", attempts...)
	for i, result := range []string{"tags", "sets"} {
		t.add(name, count(len(rules)), result)
		t.extend(compiledCells(attempts[i], costs[i])...)
		t.extend(none, none)
	}
}

// tenTimesTheKeywords sets 50,000 random English words beside a tenth of them.
func (b *bench) tenTimesTheKeywords() error {
	words, err := b.english()
	if len(words) < 10 {
		return err
	}
	rng := rand.New(rand.NewPCG(b.spec.Seed, 0))
	size := min(len(words), max(10, int(50000*b.spec.Scale)))
	var many []string
	for _, i := range rng.Perm(len(words))[:size] {
		many = append(many, regexp.QuoteMeta(words[i]))
	}
	few := many[:size/10]
	small := b.untagged(few)
	large := b.untagged(many)
	costs := b.tryAll("ten times the keywords", small, large)

	t := table{{"Keywords", "States", "Time", "Allocated"}}
	t.add(count(len(few)))
	t.extend(compiledCells(small, costs[0])...)
	t.add(count(len(many)))
	t.extend(compiledCells(large, costs[1])...)
	if small.err == nil && large.err == nil {
		states := float64(large.got.NumStates()) / float64(small.got.NumStates())
		t.add("ratio", times(states), times(costs[1].seconds/costs[0].seconds), times(costs[1].bytes/costs[0].bytes))
	}
	t.print(b.out)
	return nil
}
