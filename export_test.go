package dfamin

import (
	"context"
	"slices"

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
		for _, algorithm := range []struct {
			name     string
			route    func(*work.Job, *DFA, classifier) (*DFA, error)
			classify classifier
		}{
			{"auto", mergeFirst, autoClasses},
			{"parallel-moore", trimFirst, parallelMooreClasses},
			{"moore", trimFirst, mooreClasses},
		} {
			all = append(all, Variant{algorithm.name + "+" + weak.name + "-hash", func(ctx context.Context, d *DFA) (*DFA, error) {
				j := work.New(ctx, 2)
				j.Multiplier = weak.mixer
				return algorithm.route(j, d, algorithm.classify)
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
	return len(slices.Compact(slices.Sorted(slices.Values(inc.search.bucket))))
}

// OrbitGroups returns the leaders that Auto gets from following orbits alone.
func OrbitGroups(d *DFA) []State {
	var f fingerprints
	f.start(work.Unstoppable(), d)
	f.followOrbits()
	f.group()
	return f.leader
}
