package dfamin

import (
	"math"

	"github.com/dfamin/dfamin/internal/hashing"
	"github.com/dfamin/dfamin/internal/work"
)

// isWorthNarrowing reports whether to look for like symbols. With few symbols or transitions
// that would cost more than it saves.
func (n *NFA) isWorthNarrowing() bool {
	const fewSymbols, fewTransitions = 4, 128
	return len(n.moves.targets) > fewTransitions && n.moves.highestColumn() >= fewSymbols
}

// overColumns returns n with no alphabet, and the alphabet that its symbols are the columns of.
// They are small. If narrow is set, no two are plainly alike.
func (n *NFA) overColumns(j *work.Job, narrow bool) (*NFA, *alphabet) {
	bare := &NFA{moves: n.moves, epsilons: n.epsilons, entry: n.entry, exit: n.exit}
	if !narrow && n.moves.highestColumn() <= math.MaxUint8 {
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
		j.Spend(1 + len(targets))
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
