package regex

// Rough costs, in the steps of a few nanoseconds that a work.Job counts. They decide how often
// the context is looked at, and which calls get a goroutine. No limit depends on them.
const (
	stepsPerPatternByte = 1 << 12 // for package regexp/syntax to parse it, at worst
	stepsPerPiece       = 16      // to make its tree, or to write it
	stepsPerTask        = 8       // to add a tree, or one copy of it, to a graph
	stepsPerTransition  = 8       // for a Builder to make its automaton
	stepsPerRuneSpan    = 16      // to sort it, and to find its bytes
	stepsPerShapeNode   = 16      // to look its row up
)
