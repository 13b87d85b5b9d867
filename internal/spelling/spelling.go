// Package spelling has the limits on listing a transition for each symbol of a range, which
// package format and the command share.
package spelling

// MaxTransitions returns how many transitions the ranges of a DFA with so many states may be
// spelled out to. That admits any DFA over bytes, and all of Unicode from 60 states.
func MaxTransitions(states int) int64 { return 1<<26 + 256*int64(states) }

// PerAllowedState is how many transitions a result may list for each state that its limit allows.
const PerAllowedState = 64
