package dfatest

import (
	"regexp"
	"slices"
	"testing"
	"time"

	"github.com/dfamin/dfamin"
)

// Small runs the first part of TestMinimizer, the small inputs.
func Small(t testing.TB, m dfamin.Minimizer, only ...Restriction) {
	s := newSuite(t, m, only...)
	s.passesAll(smallInputs(s.only))
}

// A Rig runs the rest of TestMinimizer, on a machine that the test makes up.
type Rig struct {
	Meter    func() (spent time.Duration, allocated uint64)
	Patience time.Duration
	Shapes   string // if not empty, only the shapes whose names match are run
}

// Ticking returns a Rig on which whatever is measured takes one tick, so that every
// minimizer keeps up.
func Ticking(tick time.Duration) Rig {
	var now time.Duration
	return Rig{Meter: func() (time.Duration, uint64) { now += tick; return now, 0 }, Patience: time.Hour}
}

func (r Rig) suite(t testing.TB, m dfamin.Minimizer, only ...Restriction) *suite {
	s := newSuite(t, m, only...)
	s.patience, s.meter = r.Patience, func() (c cost) {
		c.time, c.bytes = r.Meter()
		return c
	}
	return s
}

func (r Rig) RunMixtures(t testing.TB, m dfamin.Minimizer, only ...Restriction) {
	r.suite(t, m, only...).passesMixtures()
}

func (r Rig) Run(t testing.TB, m dfamin.Minimizer, only ...Restriction) {
	s := r.suite(t, m, only...)
	if r.Shapes != "" || s.passesAll(boundaries()) {
		wanted := regexp.MustCompile(r.Shapes)
		s.passesGrowing(slices.DeleteFunc(slices.Clone(shapes), func(h shape) bool { return !wanted.MatchString(h.name) }))
	}
}

var Source = source
