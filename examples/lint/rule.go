package main

import (
	"context"
	"slices"

	"github.com/dfamin/dfamin"
)

// A rule is a line of the list.
type rule struct {
	line    int
	pattern string
	nfa     *dfamin.NFA
}

// textOutside returns a shortest text that r matches and none of the others does.
func (r rule) textOutside(ctx context.Context, others []rule, maxStates int) (word []dfamin.Symbol, found bool, err error) {
	q := dfamin.Query{In: []dfamin.Language{r.nfa}, MaxStates: maxStates}
	for _, other := range others {
		q.NotIn = append(q.NotIn, other.nfa)
	}
	return q.Find(ctx)
}

// shadows returns some of the earlier rules that together take all that r matches, in the order of
// their lines. None of them can be left out, though a smaller set may exist. There are none if r
// matches nothing. The caller must know that r can never win.
func (r rule) shadows(ctx context.Context, earlier []rule, maxStates int) ([]rule, error) {
	// While some text of r escapes the chosen rules, add the rule that wins that text.
	var chosen []rule
	for {
		word, found, err := r.textOutside(ctx, chosen, maxStates)
		if err != nil {
			return nil, err
		}
		if !found {
			break
		}
		winner := slices.IndexFunc(earlier, func(e rule) bool { return e.nfa.Accepts(word) })
		chosen = append(chosen, earlier[winner])
	}

	// A rule that was added later may have made another superfluous.
	for i := len(chosen) - 1; i >= 0; i-- {
		rest := slices.Concat(chosen[:i], chosen[i+1:])
		_, needed, err := r.textOutside(ctx, rest, maxStates)
		if err != nil {
			return nil, err
		}
		if !needed {
			chosen = rest
		}
	}
	slices.SortFunc(chosen, func(a, b rule) int { return a.line - b.line })
	return chosen, nil
}
