package dfamin

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/dfamin/dfamin/internal/work"
)

// A Query stands for the words that all of In accept, and none of NotIn. In must not be empty.
//
// The operands may be DFAs or NFAs with any alphabets, and goroutines may share them. A query
// makes only the subsets and the tuples of states that it reaches. So it can answer questions about
// NFAs whose DFAs would be huge, and it reads only the part of a large DFA that the other operands allow.
//
// Both methods fail with a [*LimitError] past the limit, and they fail if ctx is done. Whether they
// reach the limit never depends on timing.
type Query struct {
	In, NotIn []Language

	// MaxStates bounds the result. Memory and work are allowed in proportion to it, beyond a few
	// passes over the operands, so a low limit fails quickly, even where the result would fit.
	// Zero or less means 2²⁰, at which failing
	// takes up to the time and memory that [NFA.Minimize] states.
	MaxStates int

	_ struct{} // there may be more fields
}

// Find returns a shortest word of the query, the same one every time. The word may be empty, so go by
// found. Like [DFA.Examples], it prefers letters and digits. It answers questions such as these:
//
//	type list = []dfamin.Language
//	dfamin.Query{In: list{a, b}}                  // do a and b overlap?
//	dfamin.Query{In: list{a}, NotIn: list{b}}     // if there is no word, b includes a
//	dfamin.Query{In: list{a}, NotIn: list{b, c}}  // if there is no word, b and c shadow a
//
// An operand that rules out none of the words that Find tries costs only a few calls of its Accepts.
func (q Query) Find(ctx context.Context) (word []Symbol, found bool, err error) {
	defer work.Catch(&err)
	s := solver{j: work.New(ctx, 0), maxStates: q.MaxStates, finds: true}
	all := q.operands(s.j)
	slices.SortStableFunc(all[:len(q.In)], func(a, b operand) int { return cmp.Compare(a.size(), b.size()) })

	// Search with only the first few operands. If no other objects to the shortest word for those, it
	// is a shortest for all. Otherwise bring in the one that objects, and search again.
	active := 1
	if len(all) == 2 { // the other is nearly always needed
		active = 2
	}
	for round := 1; ; round++ {
		word := s.solve(all[:active]).word
		if word == nil {
			return nil, false, nil
		}
		waiting := all[active:]
		budget := s.newLimit(waiting).newBudget(s.j, usualAllowance)
		i := slices.IndexFunc(waiting, func(o operand) bool { return o.accepts(budget, word) == o.negated })
		if i < 0 {
			return word, true, nil
		}
		waiting[0], waiting[i] = waiting[i], waiting[0]

		// A question that has needed many operands may need them all, so their number then doubles.
		if round <= fewRounds*s.j.Patience {
			active++
		} else {
			active = min(2*active, len(all))
		}
	}
}

// fewRounds is how many rounds add one operand each. Real lists of rules need fewer.
const fewRounds = 32

// Minimize returns the canonical minimal DFA of the query's words. Each word has the tag that In[0]
// gives it. Use [DFA.Words] or [DFA.Samples] to get the words themselves.
func (q Query) Minimize(ctx context.Context) (d *DFA, err error) {
	defer work.Catch(&err)
	s := solver{j: work.New(ctx, 0), maxStates: q.MaxStates}
	all := q.operands(s.j)
	if len(all) == 1 {
		return all[0].minimize(s.j, s.newLimit(all)), nil
	}
	return minimizeWithin(s.j, s.newLimit(nil), s.solve(all).dfa), nil
}

// An operand is a *DFA or an *NFA of a query.
type operand struct {
	Language
	negated bool // whether it is from NotIn
}

// operands returns those of In, and then those of NotIn.
func (q Query) operands(j *work.Job) []operand {
	j.Poll()
	if len(q.In) == 0 {
		work.Abort(errors.New("dfamin: Query.In is empty, and must have a language to take the words from"))
	}
	all := make([]operand, 0, len(q.In)+len(q.NotIn))
	add := func(field string, languages []Language, negated bool) {
		for i, l := range languages {
			if l = automatonOf(l); l == nil {
				work.Abort(fmt.Errorf("dfamin: Query.%s[%d] is nil", field, i))
			}
			all = append(all, operand{l, negated})
		}
	}
	add("In", q.In, false)
	add("NotIn", q.NotIn, true)
	return all
}

func (o operand) isNFA() bool {
	_, ok := o.Language.(*NFA)
	return ok
}

func (o operand) size() int64 {
	if n, ok := o.Language.(*NFA); ok {
		return n.size()
	}
	d := o.Language.(*DFA)
	return int64(len(d.tags)) + int64(len(d.targets))
}

func (o operand) accepts(budget *budget, word []Symbol) bool {
	if n, ok := o.Language.(*NFA); ok {
		return n.accepts(&budget.Meter, word)
	}
	budget.Job.Spend(1 + len(word))
	d := o.Language.(*DFA)
	return d.Tag(d.after(word)) != Reject
}

func (o operand) minimize(j *work.Job, limit *limit) *DFA {
	if n, ok := o.Language.(*NFA); ok {
		return minimizeNFA(j, limit, n)
	}
	return minimizeWithin(j, limit, o.Language.(*DFA))
}

func totalSize(operands []operand) (size int64) {
	for _, o := range operands {
		size += o.size()
	}
	return size
}

// A solver is one call of Find or Minimize.
type solver struct {
	j         *work.Job
	maxStates int
	finds     bool
	spent     int64 // by the earlier rounds of Find
}

// An answer is a shortest word, or nil if there is none. For Minimize it is a DFA of all the words.
type answer struct {
	word []Symbol
	dfa  *DFA
}

// newLimit returns the query's limit, with room for a few passes over some operands.
func (s *solver) newLimit(operands []operand) *limit {
	const leastScale = 1 << 11 // for the fixed costs of a small question
	const entriesPerState = 4  // which allows 64 bytes and steps for each entry
	l := newNFALimit(s.maxStates, "Query.MaxStates")
	l.step = "the search for the answer to the query"
	l.stated = l.maxStates
	left := max(0, int64(l.maxStates)-s.spent/usualAllowance.steps)
	l.scale = int(min(left+leastScale+totalSize(operands)/entriesPerState, maxCount))
	return l
}

// solve walks through the tuples of some operands. If that drags on, a second walk starts beside it,
// on their minimal DFAs. Two NFAs can have millions of subsets and yet small minimal DFAs.
func (s *solver) solve(operands []operand) answer {
	const leastSteps, stepsPerEntry = 1 << 18, 64 // a few milliseconds, or about a subset for each state
	operands = s.prepare(operands)
	limit := s.newLimit(operands)
	asGiven := func(j *work.Job) answer {
		budget := limit.newBudget(j, usualAllowance)
		defer func() { s.spent += budget.Spent() }()
		return s.walk(budget, operands)
	}
	headStart := int64(s.j.Patience) * (leastSteps + stepsPerEntry*totalSize(operands))
	minimized := func(j *work.Job) (_ answer, same bool) {
		if !s.finds && isSoonFoundEmpty(limit.newBudget(j, usualAllowance), operands) {
			return answer{dfa: emptyLanguage()}, true
		}
		a := s.walk(limit.newBudget(j, usualAllowance), minimizeEach(j, limit, operands))
		return a, a.word == nil // the two walks may find different words
	}
	return work.WithBackup(s.j, headStart, asGiven, minimized)
}

// isSoonFoundEmpty reports whether a short search shows that there is no word. That often needs far
// fewer tuples than the DFA does.
func isSoonFoundEmpty(budget *budget, operands []operand) (empty bool) {
	const mostSteps = 1 << 22
	budget.CapWork(mostSteps)
	s := solver{j: budget.Job, finds: true}
	withinBudget(func() { empty = s.walk(budget, s.prepare(operands)).word == nil })
	return empty
}

func (s *solver) walk(budget *budget, operands []operand) (a answer) {
	t := newTuples(budget, operands)
	if s.finds {
		a.word = t.shortestWord()
	} else {
		a.dfa = t.dfa()
	}
	t.release()
	return a
}

// minimizeEach returns the operands with each replaced by its minimal DFA, if that fits. It aborts if
// that changes nothing. To leave time and memory for the walks, they get half of the limit, and half
// of that after each failure.
func minimizeEach(j *work.Job, whole *limit, given []operand) []operand {
	share := *whole
	share.scale /= 2
	operands := slices.Clone(given)
	for i, o := range operands {
		share.maxStates = int(min(int64(share.scale)+o.size(), maxCount))
		// Which route of a race has won shows in how a DFA is stored, until that is narrowed.
		if !withinBudget(func() { operands[i].Language = o.minimize(j, &share).narrowed(j) }) {
			share.scale /= 2
		}
	}
	if slices.EqualFunc(operands, given, func(a, b operand) bool { return a.isNFA() == b.isNFA() && a.size() == b.size() }) {
		work.Abort(whole.OutOfWork())
	}
	return operands
}

// prepare returns operands for the same words, those from In first. Those from NotIn become one NFA,
// whose subsets have members only for the operands that can still accept. Large DFAs stay apart,
// since a copy would cost more than most questions.
func (s *solver) prepare(given []operand) []operand {
	const entriesPerCache = 16 // 4,096 entries, which take some 20 µs to read
	var in, large, notIn []operand
	for _, o := range given {
		isSmall := o.size() <= int64(s.j.CacheSize/entriesPerCache)
		switch {
		case !o.negated:
			in = append(in, s.simplify(o, isSmall))
		case !o.isNFA() && !isSmall:
			large = append(large, o)
		default:
			notIn = append(notIn, o)
		}
	}
	if len(notIn) > 1 {
		var b Builder
		for _, o := range notIn {
			b.AddLanguage(0, o.Language, 1)
		}
		b.SetFinal(1)
		union, err := b.nfa(s.j)
		if err != nil {
			work.Abort(err)
		}
		notIn = []operand{{union, true}}
	}
	for i, o := range notIn {
		notIn[i] = s.simplify(o, false)
	}
	return append(append(in, large...), notIn...)
}

// simplify makes a DFA of an NFA that is one already. If dropsDead is set, it removes the dead states, so
// that the walk stops once this operand cannot accept. Find needs that only of a DFA, since it skips
// most tuples of an NFA anyway.
func (s *solver) simplify(o operand, dropsDead bool) operand {
	if n, ok := o.Language.(*NFA); ok {
		if d, ok := n.asDFA(); ok {
			o.Language = d
		} else if s.finds && n.hasEntryTags() {
			entry := acceptOnly(n.NumStates(), slices.Collect(n.starts().All())...)
			o.Language = &NFA{moves: n.moves, alphabet: n.alphabet, entry: entry, exit: n.exit}
		} else if dropsDead && !s.finds {
			withinBudget(func() { o.Language = n.reduced(s.newLimit([]operand{o}).newBudget(s.j, preparationAllowance)) })
		}
	}
	if d, ok := o.Language.(*DFA); ok && dropsDead {
		o.Language = withoutEdgesIntoDead(s.j, d.explicit())
	}
	return o
}
