package main

import (
	"context"
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/dfamin/dfamin"
)

// inclusion asks of the corpus's pairs of NFAs, both ways, for a shortest word that one accepts and
// the other does not. On those from model checking it sets Query.Find beside the way through whole
// DFAs. The DFAs of the random ones explode, so there Find runs alone.
func (b *bench) inclusion() error {
	pairs, err := b.samples("questions", "")
	if err != nil {
		return err
	}
	t := table{{"Question", "States", "Shortest word", "Query.Find", "Through DFAs", "Lead"}}
	var checking, random tally
	for _, pair := range pairs {
		questions, err := readInclusions(pair)
		if err != nil {
			return err
		}
		for _, q := range questions {
			t.add(q.name, count(q.in.NumStates()+q.notIn.NumStates()), q.want)
			if strings.HasPrefix(pair.name, "random-") {
				t.extend(b.ask(q, &random, q.find)[0], none, none)
			} else {
				t.extend(b.ask(q, &checking, q.find, q.throughDFAs)...)
			}
		}
	}
	summary := table{{"Family", "Answered", "Slowest", "Lead over DFAs", "At worst"}}
	checking.addTo(&summary, "checking")
	random.addTo(&summary, "random")
	summary.print(b.out)
	t.print(b.out)
	return nil
}

// An inclusion is the question whether one NFA accepts a word that another does not.
type inclusion struct {
	name      string
	in, notIn *dfamin.NFA
	want      string // the length of a shortest such word, or "none"
}

func readInclusions(pair sample) ([]inclusion, error) {
	_, a, errA := readNFA(pair.path + "-a.att.gz")
	_, b, errB := readNFA(pair.path + "-b.att.gz")
	return []inclusion{
		{pair.name + " a−b", a, b, pair.columns["a_not_b"]},
		{pair.name + " b−a", b, a, pair.columns["b_not_a"]},
	}, errors.Join(errA, errB)
}

// A finder answers an inclusion, as Query.Find does.
type finder func(context.Context) (word []dfamin.Symbol, found bool, err error)

func (q inclusion) find(ctx context.Context) ([]dfamin.Symbol, bool, error) {
	return dfamin.Query{In: []dfamin.Language{q.in}, NotIn: []dfamin.Language{q.notIn}}.Find(ctx)
}

func (q inclusion) throughDFAs(ctx context.Context) ([]dfamin.Symbol, bool, error) {
	in, err := q.in.Minimize(ctx, 0)
	if err != nil {
		return nil, false, err
	}
	notIn, err := q.notIn.Minimize(ctx, 0)
	if err != nil {
		return nil, false, err
	}
	difference, err := dfamin.Product(ctx, in, notIn, dfamin.Difference, 0)
	if err != nil {
		return nil, false, err
	}
	for _, word := range difference.Examples() {
		return word, true, nil
	}
	return nil, false, nil
}

// check fails if an answer is wrong.
func (q inclusion) check(word []dfamin.Symbol, found bool) error {
	got := "none"
	if found {
		got = strconv.Itoa(len(word))
	}
	if got != q.want {
		return fmt.Errorf("the shortest length is given as %s, not %s", got, q.want)
	}
	if found && (!q.in.Accepts(word) || q.notIn.Accepts(word)) {
		return fmt.Errorf("%v is not in the difference", word)
	}
	return nil
}

// ask measures Find and, if it is given, a second finder, and adds the outcome to a tally. It returns
// a cell for each finder, and then one for Find's lead.
func (b *bench) ask(q inclusion, sum *tally, finders ...finder) (cells []string) {
	words := make([][]dfamin.Symbol, len(finders))
	found := make([]bool, len(finders))
	attempts := make([]*attempt, len(finders))
	for i, find := range finders {
		attempts[i] = &attempt{limit: b.limit, call: func(ctx context.Context) (_ *dfamin.DFA, err error) {
			words[i], found[i], err = find(ctx)
			return nil, err
		}}
	}
	costs := b.tryAll(q.name, attempts...)
	for i, a := range attempts {
		if a.err == nil {
			if a.err = q.check(words[i], found[i]); a.err != nil {
				b.fault("%s: %w", q.name, a.err)
			}
		}
		cells = append(cells, a.cell(costs[i]))
	}
	sum.asked++
	if attempts[0].err != nil {
		return append(cells, none)
	}
	sum.seconds.add(q.name, costs[0].seconds)
	if len(attempts) == 1 || attempts[1].err != nil {
		return append(cells, none)
	}
	lead := costs[1].seconds / costs[0].seconds
	sum.lead.add(q.name, lead)
	return append(cells, fraction(lead))
}

// A tally sums up the questions of one family.
type tally struct {
	asked   int
	seconds series // of those that Find answered
	lead    series // of those that were answered both ways
}

func (s tally) addTo(t *table, family string) {
	if s.asked > 0 {
		answered := fmt.Sprintf("%d of %d", len(s.seconds), s.asked)
		t.add(family, answered, s.seconds.highest(duration), s.lead.meanCell(fraction), s.lead.lowest(fraction))
	}
}
