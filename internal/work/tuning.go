package work

import "context"

// A Tuning holds the numbers that decide how a job is done, and never its result. Tests
// change them, so that a tiny input takes the paths of a large one.
type Tuning struct {
	Multiplier uint64 // of the hash function
	ChunkSteps int    // the work that is worth handing to another goroutine
	CacheSize  int    // how many entries of an array stay in a core's own cache
	Patience   int    // how many times the cost of a table to spend without it, before making it
}

// Usual is the tuning of every job outside tests.
var Usual = Tuning{Multiplier: GoldenRatio, ChunkSteps: Grain, CacheSize: 1 << 16, Patience: 1}

// GoldenRatio is 2⁶⁴ divided by the golden ratio. As a multiplier it spreads
// consecutive numbers evenly.
const GoldenRatio = 0x9e3779b97f4a7c15

type tuningKey struct{}

// WithTuning returns a context whose jobs have the given tuning.
func WithTuning(ctx context.Context, t Tuning) context.Context {
	return context.WithValue(ctx, tuningKey{}, t)
}

func tuningOf(ctx context.Context) Tuning {
	if t, ok := ctx.Value(tuningKey{}).(Tuning); ok {
		return t
	}
	return Usual
}
