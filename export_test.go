package dfamin

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/dfamin/dfamin/internal/work"
)

// The variants below reach paths that ordinary small inputs never take.

// Variant is a Minimizer made of parts of the package.
type Variant struct {
	name string
	run  func(ctx context.Context, d *DFA) (*DFA, error)
}

func (v Variant) Name() string { return v.name }

func (v Variant) Minimize(ctx context.Context, d *DFA) (*DFA, error) { return v.run(ctx, d) }

// WeakHashes returns the algorithms that hash, with hash functions that collide
// always, or nearly so.
func WeakHashes() []Minimizer {
	var all []Minimizer
	for _, weak := range []struct {
		name  string
		mixer uint64
	}{{"constant", 0}, {"sum", 1}, {"shift", 1 << 63}} {
		for name, run := range map[string]func(*work.Job, *DFA) (*DFA, error){
			"auto": func(j *work.Job, d *DFA) (_ *DFA, err error) {
				defer work.Catch(&err)
				return minimize(j, d), nil
			},
			"parallel-moore": func(j *work.Job, d *DFA) (*DFA, error) { return trimFirst(j, d, parallelMooreClasses) },
			"moore":          func(j *work.Job, d *DFA) (*DFA, error) { return trimFirst(j, d, mooreClasses) },
		} {
			all = append(all, Variant{name + "+" + weak.name + "-hash", func(ctx context.Context, d *DFA) (*DFA, error) {
				j := work.New(ctx, 2)
				j.Multiplier = weak.mixer
				return run(j, d)
			}})
		}
	}
	slices.SortFunc(all, func(a, b Minimizer) int { return strings.Compare(a.Name(), b.Name()) })
	return all
}

// AutoWays returns each of Auto's two ways to classify a DFA that is not tiny, forced on whatever the DFA, with a
// good hash and with weak ones.
func AutoWays() (all []Minimizer) {
	guess := func(j *work.Job, d *DFA) ([]State, State) {
		if !d.uniform() {
			d = withoutEdgesIntoDead(j, d)
		}
		leader := guessClasses(j, d)
		return leader, deadClass(j, d, leader)
	}
	for _, mixer := range []uint64{GoodHash, 0, 1, 1 << 63} {
		for i, classify := range []func(*work.Job, *DFA) ([]State, State){searchAndRefine, guess} {
			all = append(all, Variant{fmt.Sprintf("auto-%s-%#x", []string{"search", "guess"}[i], mixer), func(ctx context.Context, d *DFA) (_ *DFA, err error) {
				defer work.Catch(&err)
				j := work.New(ctx, 2)
				j.Multiplier = mixer
				d = d.explicit().narrowed(j)
				leader, dead := classify(j, d)
				return quotient(j, d, leader, dead), nil
			}})
		}
	}
	return all
}

// NewBareIncremental is NewIncremental with a pre-sort by tag and symbols alone,
// so that the pair search has to do the work.
func NewBareIncremental(d *DFA) *Incremental {
	search, _ := startPairSearch(work.Unstoppable(), d, 0)
	return &Incremental{search: search}
}

// BareWatsonDaciuk runs NewBareIncremental to its end.
var BareWatsonDaciuk = Variant{"watson-daciuk-without-presort", func(_ context.Context, d *DFA) (*DFA, error) {
	inc := NewBareIncremental(d)
	for !inc.Step(1000) {
	}
	return inc.Snapshot(), nil
}}

// Buckets returns the number of buckets that the pre-sort has made.
func (inc *Incremental) Buckets() int {
	buckets := map[State]bool{}
	for _, n := range inc.search.nodes {
		buckets[n.bucket] = true
	}
	return len(buckets)
}

// OrbitGroups returns the leaders that Auto gets from following orbits alone.
func OrbitGroups(d *DFA) []State {
	var f fingerprints
	f.prepare(work.Unstoppable(), d)
	f.start()
	f.followOrbits()
	f.group()
	return f.leader
}

// An NFARoute is one way of NFA.Minimize, forced on by itself.
type NFARoute func(ctx context.Context, n *NFA, maxStates int, multiplier uint64) (*DFA, error)

// NFARoutes returns the routes, with and without the simulation, and the race of them
// all. They do not take a reversed DFA with tags.
func NFARoutes() map[string]NFARoute {
	routes := map[string]NFARoute{}
	add := func(name string, find func(*budget, *NFA) *DFA) {
		routes[name] = func(ctx context.Context, n *NFA, maxStates int, multiplier uint64) (_ *DFA, err error) {
			defer work.Catch(&err)
			j := work.New(ctx, 2)
			j.Multiplier = multiplier
			limit := newBudget(j, maxStates, minimalStep, "")
			return minimizeNFA(&limit, n, find), nil
		}
	}
	add("race", raceRoutes)
	for name, r := range map[string]route{"pruned": prunedRoute, "guess": guessRoute, "thin": thinRoute, "backward": backwardRoute} {
		for _, suffix := range []string{"", "+simulation"} {
			add(name+suffix, func(whole *budget, n *NFA) *DFA {
				limit := whole.share(whole.j, r.allowance)
				n, columns := n.reduce(limit)
				if n.NumStates() == 0 {
					return emptyLanguage()
				}
				below := make(preorder, n.NumStates())
				if suffix != "" {
					n, below = simulate(limit, n)
				}
				return r.run(limit, n, below).over(columns)
			})
		}
	}
	return routes
}

// GoodHash is the multiplier of the usual hash function.
const GoodHash = work.GoldenRatio
