package dfamin

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"strconv"

	"golang.org/x/exp/constraints"

	"github.com/dfamin/dfamin/internal/work"
)

// Tests choose here what a size or a sample chooses in use. The steps are the real ones.

func pick[T any](r *rand.Rand, choices ...T) T { return choices[r.IntN(len(choices))] }

// Choices is one way for Auto to go.
type Choices struct {
	simplification
	plan
}

func (c Choices) String() string { return fmt.Sprintf("%+v %+v", c.simplification, c.plan) }

// AnyChoices draws any that Auto's steps can take for d.
func AnyChoices(r *rand.Rand, d *DFA) Choices {
	d = d.explicit()
	sinks := []State{NoState}
	for q := range State(len(d.tags)) {
		if d.isSink(q) {
			sinks = append(sinks, q)
		}
	}
	ways := []way{byLevels, byFingerprints, byFingerprints, byFingerprints}
	if len(d.tags) <= maskSize {
		ways = append(ways, byMasks)
	}
	return Choices{
		simplification{mostColumns: pick(r, 0, 1+r.IntN(10), maxCount), sink: pick(r, sinks...)},
		plan{renumber: r.IntN(3) == 0, method: method{
			way:       pick(r, ways...),
			bottomUp:  pick(r, true, false),
			sweep:     pick(r, true, false),
			commonTag: pick(r, d.tags...),
			rounds:    roundLimits{all: pick(r, 0, 1, 2, 30), slow: pick(r, 1, 30), stalled: pick(r, 0, 1, 30), recheck: pick(r, true, false)},
		}},
	}
}

// Minimize is Auto with these choices.
func (c Choices) Minimize(ctx context.Context, d *DFA) *DFA {
	j := work.New(ctx, 3)
	return c.minimize(j, c.apply(j, d.explicit()))
}

// Leaders returns the leader that these choices find for each state, reachable or not.
func (c Choices) Leaders(ctx context.Context, d *DFA) (leader []State, dead State) {
	j := work.New(ctx, 3)
	return c.classify(j, c.apply(j, d.explicit()))
}

// OrbitGroups returns the leaders that Auto gets from following orbits alone.
func OrbitGroups(d *DFA) []State {
	f := newFingerprints(work.Unstoppable(), d)
	f.beginRounds()
	f.followOrbits()
	f.group()
	return f.leader
}

// An NFARoute is NFA.Minimize with some plan.
type NFARoute func(ctx context.Context, n *NFA, maxStates int) (*DFA, error)

// NFARoutes returns a plan for each route alone, with and without the simulation and the
// merging of symbols, and some for the race of them all.
func NFARoutes() map[string]NFARoute {
	routes := map[string]NFARoute{}
	add := func(name string, choose func(*work.Job, *NFA) nfaPlan) {
		routes[name] = func(ctx context.Context, n *NFA, maxStates int) (_ *DFA, err error) {
			defer work.Catch(&err)
			limit := newNFALimit(maxStates, "")
			j := work.New(ctx, 2)
			return minimizeWithin(j, limit, choose(j, n).race(j, limit, n)), nil
		}
	}
	fixed := func(name string, p nfaPlan) { add(name, func(*work.Job, *NFA) nfaPlan { return p }) }
	add("race", chooseRoutes)
	add("race without a head start", func(j *work.Job, n *NFA) nfaPlan {
		p := chooseRoutes(j, n)
		p.headStart = -1
		return p
	})
	fixed("plain", nfaPlan{plain: usualAllowance, headStart: math.MaxInt64})
	fixed("plain+narrowing", nfaPlan{narrow: true, plain: usualAllowance, headStart: math.MaxInt64})
	always := func(n *NFA, _ *work.Job) bool { return !n.hasEntryTags() }
	fixed("linked", nfaPlan{searches: always, plain: usualAllowance, headStart: math.MaxInt64})
	fixed("reduced", nfaPlan{reducedSteps: 1 << 30})
	for name, r := range map[string]route{"pruned": prunedRoute, "guess": guessRoute, "thin": thinRoute, "backward": backwardRoute} {
		fixed(name, nfaPlan{narrow: true, late: []route{r}})
		fixed(name+"+simulation", nfaPlan{simulation: preparationAllowance, late: []route{r}})
	}
	return routes
}

// ShrinkWithFiller is ShrinkTable with the given filler, which is omitted if that is asked
// for and the table allows it.
func ShrinkWithFiller[T constraints.Integer, K comparable](ctx context.Context, next []T, width int, key func(int) K, entry T, omit bool) (shrunk []T, class, first []int) {
	t := flatTable[T]{next, width}
	return t.shrink(work.New(ctx, 3), keyTags(t.numRows(), key), filler[T]{entry, omit && t.canOmit(entry)})
}

// WithTable returns a copy of d that has made its table for matching, unless that takes more
// than so many columns. It then never makes one.
func WithTable(d *DFA, mostColumns int) *DFA {
	d = d.explicit()
	d = newDFA(d.rows, d.alphabet, d.start, d.tags)
	d.hidden[:1][0].count(d, 0, tablePlan{mostColumns: mostColumns})
	return d
}

// HasTable reports whether d matches by a table.
func HasTable(d *DFA) bool { return d.tableFor(0) != nil }

// NewBareIncremental is NewIncremental with a pre-sort by tag and symbols alone,
// so that the pair search has to do the work.
func NewBareIncremental(d *DFA) *Incremental {
	search, _ := startPairSearch(work.Unstoppable(), d, 0)
	return &Incremental{search: search}
}

// Buckets returns the number of buckets that the pre-sort has made.
func (inc *Incremental) Buckets() int {
	buckets := map[State]bool{}
	for _, n := range inc.search.nodes {
		buckets[n.bucket] = true
	}
	return len(buckets)
}

// IndexBytes returns the memory that x keeps.
func IndexBytes(x *Index) int {
	return cap(x.arcs)*int(reflect.TypeFor[indexArc]().Size()) + cap(x.totals)*strconv.IntSize/8
}

// SecondWalk answers q by the walk that otherwise starts only when the first drags on.
func SecondWalk(ctx context.Context, q Query, finds bool) (word []Symbol, d *DFA) {
	s := solver{j: work.New(ctx, 2), finds: finds}
	operands := s.prepare(q.operands(s.j))
	limit := s.newLimit(operands)
	if !finds && isSoonFoundEmpty(limit.newBudget(s.j, usualAllowance), operands) {
		return nil, emptyLanguage()
	}
	withinBudget(func() { operands = minimizeEach(s.j, limit, operands) })
	a := s.walk(limit.newBudget(s.j, usualAllowance), operands)
	return a.word, a.dfa
}

// DeterminizeLinked is the subset construction with failure links, whatever the NFA.
func DeterminizeLinked(ctx context.Context, n *NFA) *DFA {
	j := work.New(ctx, 1)
	n, alphabet := n.overColumns(j, true)
	return determinizeLinked(newNFALimit(0, "").newBudget(j, usualAllowance), n).over(alphabet)
}

// HasSearchLoop reports whether NFA.Minimize chooses that construction.
func HasSearchLoop(n *NFA) bool {
	j := work.Unstoppable()
	n, _ = n.overColumns(j, n.isWorthNarrowing(j))
	return n.hasSearchLoop(j)
}
