package dfamin

import (
	"math"
	"slices"

	"github.com/dfamin/dfamin/internal/hashing"
	"github.com/dfamin/dfamin/internal/work"
)

// overColumns returns n with no alphabet, and the alphabet that its symbols are the columns of.
// They are small, and no two are plainly alike.
func (n *NFA) overColumns(j *work.Job) (*NFA, *alphabet) {
	bare := &NFA{moves: n.moves, epsilons: n.epsilons, entry: n.entry, exit: n.exit}
	worthNarrowing := Symbol(fewSymbols) // from this symbol on
	if len(n.moves.targets) <= fewTransitions {
		worthNarrowing = math.MaxUint8 + 1
	}
	if !slices.ContainsFunc(n.moves.symbols, func(on Symbol) bool { return on >= worthNarrowing }) {
		return bare, n.alphabet
	}
	var classes *alphabet
	bare.moves, classes = n.moves.narrow(j, n.NumStates(), maxCount)
	if bare.moves.hasTargetsOutOfOrder(j, n.NumStates(), classes.width) { // which can hide like symbols
		var more *alphabet
		bare.moves.sortRows(j)
		bare.moves, more = bare.moves.narrow(j, n.NumStates(), maxCount)
		classes = classes.then(more)
	}
	return bare, n.alphabet.then(classes)
}

// hasTargetsOutOfOrder reports whether one of r's n rows lists the targets of a symbol other
// than ascending. Its symbols are below limit.
func (r *rows) hasTargetsOutOfOrder(j *work.Job, n, limit int) bool {
	latest := make([]uint64, limit) // by symbol: its last source and target
	for q := range State(n) {
		symbols, targets := r.row(q)
		j.Spend(len(targets))
		for i, on := range symbols {
			move := hashing.Pack(q, targets[i])
			if move < latest[on] {
				return true
			}
			latest[on] = move
		}
	}
	return false
}

// With so few symbols or transitions, looking for like symbols would cost more than it saves.
const fewSymbols, fewTransitions = 4, 128
