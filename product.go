package dfamin

import (
	"context"
	"fmt"
	"slices"

	"github.com/dfamin/dfamin/internal/hashing"
	"github.com/dfamin/dfamin/internal/work"
)

// Product returns the canonical minimal DFA that tags each word with tag(x, y),
// where a tags it with x and b with y. The usual functions are [Union],
// [Intersection] and [Difference]. The alphabets may differ: a symbol that a DFA
// does not know leads it to rejection.
//
// The function may keep state, such as a table that numbers pairs of tags, so long as it
// gives the same result for the same arguments. It is called on the caller's goroutine, any
// number of times and in any order, and also with a pair that no word has.
//
// Product minimizes a and b, and then visits the pairs of their states that some word
// reaches. It fails with a [*LimitError] if there are more than maxStates pairs;
// zero or less means 2²⁰ more than a and b have states. Wide alphabets count too,
// as in [NFA.Determinize]. It also fails if ctx is done, or if tag(Reject, Reject)
// is not Reject, since that would accept words over symbols that neither DFA
// knows; for that there is [DFA.Complement].
func Product(ctx context.Context, a, b *DFA, tag func(x, y Tag) Tag, maxStates int) (minimal *DFA, err error) {
	if t := tag(Reject, Reject); t != Reject {
		return nil, fmt.Errorf("dfamin: Product: tag(Reject, Reject) is %d, and must be Reject; use Complement", t)
	}
	defer work.Catch(&err)
	j := work.New(ctx, 0)
	a, b = minimize(j, a), minimize(j, b)
	if maxStates <= 0 {
		maxStates = int(min(defaultMaxStates+int64(len(a.tags))+int64(len(b.tags)), maxCount))
	}
	limit := newBudget(j, maxStates, "the product", "the maxStates of Product")
	limit.words += 2 * (int64(len(a.targets)) + int64(len(b.targets)))
	return minimize(j, product(&limit, a, b, tag)), nil
}

// Union makes a [Product] accept the words that either DFA accepts. If both do,
// the lower tag wins, as it does in an [NFA].
func Union(x, y Tag) Tag {
	if x == Reject || y != Reject && y < x {
		return y
	}
	return x
}

// Intersection makes a [Product] accept the words that both DFAs accept, with the
// lower of their tags.
func Intersection(x, y Tag) Tag {
	if x == Reject || y == Reject {
		return Reject
	}
	return min(x, y)
}

// Difference makes a [Product] accept the words that the first DFA accepts and
// the second does not, with the first one's tag.
func Difference(x, y Tag) Tag {
	if y != Reject {
		return Reject
	}
	return x
}

// A pair is two states.
type pair struct{ p, q State }

// product runs a and b side by side, breadth-first.
func product(limit *budget, a, b *DFA, tag func(x, y Tag) Tag) *DFA {
	// Once one DFA has stopped, the other goes on only if it can still accept alone.
	aAlone := slices.ContainsFunc(a.tags, func(x Tag) bool { return tag(x, Reject) != Reject })
	bAlone := slices.ContainsFunc(b.tags, func(y Tag) bool { return tag(Reject, y) != Reject })

	var pairs []pair
	var known hashing.Index
	stateOf := func(at pair) State {
		hash := hashing.Of(limit.j).Mix(hashing.Seed, hashing.Pack(at.p, at.q))
		q := known.Intern(limit.j, hash, int32(len(pairs)), func(q int32) bool { return pairs[q] == at })
		if int(q) == len(pairs) {
			limit.admit(len(pairs))
			pairs = append(pairs, at)
		}
		return State(q)
	}
	var out rowWriter
	aRows, bRows, common := meet(limit.j, a, b)
	stateOf(pair{a.start, b.start})
	for from := 0; from < len(pairs); from++ {
		at := pairs[from]
		mergeRows(aRows, at.p, bRows, at.q, func(on Symbol, p, q State) bool {
			limit.j.Spend(0)
			if (q != NoState || aAlone) && (p != NoState || bAlone) {
				out.add(limit, on, stateOf(pair{p, q}))
			}
			return true
		})
		out.endRow(tag(a.Tag(at.p), b.Tag(at.q)))
	}
	return out.dfa().over(common)
}

// Complement returns the canonical minimal DFA that accepts just the words that d
// rejects, among the words over the given alphabet and d's own; nil stands for
// d's own alone. Its accepting tag is [Accept]. It costs, and panics, as
// [DFA.Complete] does.
func (d *DFA) Complement(alphabet []Symbol) *DFA {
	c := Minimize(d).complete(append(d.usedRanges(), singles(alphabet)...))
	tags := make([]Tag, len(c.tags))
	for q, tag := range c.tags {
		tags[q] = Tag(bit(tag == Reject))
	}
	return Minimize(&DFA{rows: c.rows, alphabet: c.alphabet, start: c.start, tags: tags})
}
