package dfamin

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/dfamin/dfamin/internal/arrays"
	"github.com/dfamin/dfamin/internal/hashing"
	"github.com/dfamin/dfamin/internal/intervals"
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
// For an intersection or a difference, a [Query] is usually the better choice. It takes NFAs too, can
// stop at the first word, and reads only what it needs of a large DFA. Use Product for a union, or to
// combine tags in your own way.
//
// Product minimizes a and b, and then visits the pairs of their states that some word
// reaches. It fails with a [*LimitError] if there are more than maxStates pairs;
// zero or less means 2²⁰ more than a and b have states. Wide alphabets count too,
// as in [NFA.Determinize]. It also fails if ctx is done, or if tag(Reject, Reject)
// is not Reject, since that would accept words over symbols that neither DFA
// knows; for that there is [DFA.Complement].
//
// The cost follows what the result stores: a transition for each state and each class of
// symbols that it reads. For example, a Chinese word list has some 5,000 classes. Its intersection
// with .{0,5} is cheap, but in its union with that pattern each state reads all 5,000.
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
	limit := newLimit(maxStates, "the product", "the maxStates of Product")
	inputWords := 2 * (int64(len(a.targets)) + int64(len(b.targets)))
	fresh := func() *budget {
		budget := limit.newBudget(j, usualAllowance)
		budget.AllowMemory(inputWords)
		return budget
	}

	// Each pair with a state of a far wider DFA gets a row as wide as that one's. So first drop
	// from the other DFA the words that make no difference, which may be most of the pairs.
	swapped := func(y, x Tag) Tag { return tag(x, y) }
	switch {
	case isFarWider(b, a) && acceptsAlone(b, swapped):
		a = wordsThatMatter(fresh(), a, b, tag)
	case isFarWider(a, b) && acceptsAlone(a, tag):
		b = wordsThatMatter(fresh(), b, a, swapped)
	}
	return minimize(j, product(fresh(), a, b, tag)), nil
}

// isFarWider reports whether a state of a reads far more symbols than one of b, in the mean.
func isFarWider(a, b *DFA) bool {
	const far = 16
	return a.NumTransitions()/a.NumStates()/far > b.NumTransitions()/b.NumStates()
}

// acceptsAlone reports whether a product can accept a word that only a, its first DFA, does.
func acceptsAlone(a *DFA, tag func(x, y Tag) Tag) bool {
	return slices.ContainsFunc(a.tags, func(x Tag) bool { return tag(x, Reject) != Reject })
}

// wordsThatMatter returns a without the words that the product would tag the same if a rejected
// them.
func wordsThatMatter(budget *budget, a, b *DFA, tag func(x, y Tag) Tag) *DFA {
	ifItMatters := func(x, y Tag) Tag {
		if tag(x, y) == tag(Reject, y) {
			return Reject
		}
		return x
	}
	return minimize(budget.Job, product(budget, a, b, ifItMatters))
}

// Union makes a [Product] accept the words that either DFA accepts. If both do,
// the lower tag wins, as it does in an [NFA].
func Union(x, y Tag) Tag {
	return lowerTag(x, y)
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

// product runs a and b side by side, breadth-first.
func product(budget *budget, a, b *DFA, tag func(x, y Tag) Tag) *DFA {
	// Once one DFA has stopped, the other goes on only if it can still accept alone.
	aAlone := acceptsAlone(a, tag)
	bAlone := acceptsAlone(b, func(y, x Tag) Tag { return tag(x, y) })

	var pairs []pair
	var known hashing.Index
	stateOf := func(at pair) State {
		hash := hashing.Of(budget.Job).Mix(hashing.Seed, arrays.Pack(at.p, at.q))
		q := known.Intern(budget.Job, hash, int32(len(pairs)), func(q int32) bool { return pairs[q] == at })
		if int(q) == len(pairs) {
			budget.admit(len(pairs))
			pairs = append(pairs, at)
		}
		return State(q)
	}
	var out rowWriter
	add := func(on Symbol, p, q State) bool {
		budget.Job.Spend(1)
		if (q != NoState || aAlone) && (p != NoState || bAlone) {
			out.add(budget, on, stateOf(pair{p, q}))
		}
		return true
	}
	aRows, bRows, common := commonViews(budget.Job, a, b)
	aLengths, bLengths := aRows.rowLengths(), bRows.rowLengths()
	stateOf(pair{a.start, b.start})
	for from := 0; from < len(pairs); from++ {
		// The other row may be far longer than the pair's, as that of "." is beside a list of
		// words. So only a row that the pair needs whole is made, or else the shorter one.
		p, q := pairs[from].p, pairs[from].q
		switch {
		case aAlone && bAlone:
			mergeRows(aRows, p, bRows, q, add)
		case aAlone, !bAlone && aLengths[p] <= bLengths[q]:
			columns, targets := aRows.row(p)
			for i, on := range columns {
				add(on, targets[i], bRows.target(q, on))
			}
		default:
			columns, targets := bRows.row(q)
			for i, on := range columns {
				add(on, aRows.target(p, on), targets[i])
			}
		}
		out.endRow(tag(a.Tag(p), b.Tag(q)))
	}
	return out.dfa().over(common)
}

// Complement returns the canonical minimal DFA that accepts just the words that d
// rejects, among the words over the given alphabet and d's own; nil stands for
// d's own alone. Its accepting tag is [Accept]. It costs, and panics, as
// [DFA.Complete] does.
func (d *DFA) Complement(alphabet []Symbol) *DFA {
	c := Minimize(d).complete("Complement", append(d.usedRanges(), singles(alphabet)...))
	tags := make([]Tag, len(c.tags))
	for q, tag := range c.tags {
		if tag == Reject {
			tags[q] = Accept
		}
	}
	return Minimize(newDFA(c.rows, c.alphabet, c.start, tags))
}

// Complete returns a DFA for the same language in which every state has a
// transition on every symbol of the given alphabet and of d's own; nil stands
// for d's own alone. Missing transitions go to a sink, a rejecting state that
// cannot be left. If d has no sink, one is added as the last state. Other states
// keep their numbers, and completing a minimal DFA gives the minimal complete
// DFA, whose states textbooks count.
//
// Time and memory are states × classes of symbols. Complete panics if a symbol is
// negative or that product does not fit in an int32.
func (d *DFA) Complete(alphabet []Symbol) *DFA {
	return d.explicit().complete("Complete", singles(alphabet))
}

// complete is Complete for ranges in any order. The symbols that are new to d are all
// equivalent, so they make one more column. A panic names the caller.
func (d *DFA) complete(caller string, ranges []Range) *DFA {
	j := work.Unstoppable()
	ranges = append(ranges, d.usedRanges()...)
	slices.SortFunc(ranges, func(a, b Range) int { return cmp.Compare(a.Lo, b.Lo) })
	if len(ranges) > 0 && ranges[0].Lo < 0 {
		panic(fmt.Sprintf("dfamin: %s: symbol %d is negative", caller, ranges[0].Lo))
	}
	var wanted []Symbol
	for _, r := range ranges {
		wanted = intervals.Append(wanted, r.Lo, r.Hi)
	}
	narrow := d.narrowed(j)
	classes, _ := intervals.Split[Symbol](j, append(narrow.alphabet.sets(), wanted), unlimited)
	c := newDFA(rows{}, newAlphabet(classes.Pieces), d.start, nil)
	n, k := len(d.tags), c.alphabet.width
	if int64(n)*int64(k) == int64(len(narrow.targets)) {
		return d
	}
	sink := d.firstSink()
	n = max(n, int(sink)+1)
	if m := int64(n) * int64(k); m > maxCount {
		panic(fmt.Sprintf("dfamin: %s: %d transitions are too many: an automaton has at most %d", caller, m, maxCount))
	}
	c.rows = rows{columns: arrays.Identity[Symbol](k), targets: slices.Repeat([]State{sink}, n*k)}
	c.tags = make([]Tag, n)
	copy(c.tags, d.tags)
	for q := range State(len(d.tags)) {
		full := c.successors(q)
		columns, targets := narrow.row(q)
		for i, to := range targets {
			full[classes.Of[columns[i]][0]] = to // each class of d is wanted whole, and so is not split
		}
	}
	return c
}

// firstSink returns the first rejecting state that cannot be left, or the number
// that a new state would get.
func (d *DFA) firstSink() State {
	for q := range State(len(d.tags)) {
		if d.isSink(q) {
			return q
		}
	}
	return State(len(d.tags))
}
