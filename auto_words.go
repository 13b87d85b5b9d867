package dfamin

import (
	"math"
	"slices"

	"github.com/dfamin/dfamin/internal/hashing"
	"github.com/dfamin/dfamin/internal/work"
)

// noWord is the value of a state from which no word leads to another tag.
const noWord = math.MaxUint64

// shortestWords is dropDead, and returns the values of sweepWords, or nil. If states are in
// no order for sweeping, and it is to insist, it renumbers them.
func (s *simplifier) shortestWords(common Tag, insist bool) []uint64 {
	sweeps := 5
	if insist {
		sweeps = 16 // enough for a random DFA
	}
	words := sweepWords(s.j, s.d, common, sweeps)
	if words == nil && insist && s.renumber() {
		words = sweepWords(s.j, s.d, common, sweeps)
	}
	if words != nil && common == Reject && !slices.Contains(words, noWord) {
		return words // which show that no state is dead
	}
	if s.dropDead() && words != nil {
		return sweepWords(s.j, s.d, common, sweeps)
	}
	return words
}

// sweepWords serves a DFA in which nearly all states have one tag: the matcher of a long
// word, a counter, a procedure of many steps. Rounds of fingerprints would take as many
// symbols to see a difference as it is away. But the way there is itself a fingerprint.
//
// For each state, it returns the length of a shortest word that leads to another tag, in the
// high half, and a hash of one such word, in the low half. Which word depends only on the
// successors' values, so equivalent states get the same.
//
// The values come from sweeps that relax each state in place, so one sweep covers any
// stretch of a word that runs against it. A few are enough unless states are numbered at
// random; then it returns nil.
func sweepWords(j *work.Job, d *DFA, common Tag, mostSweeps int) []uint64 {
	n, m := len(d.tags), hashing.Of(j)
	words := make([]uint64, n)
	for q, tag := range d.tags {
		if words[q] = noWord; tag != common {
			words[q] = m.Mix(hashing.Seed, uint64(tag)) >> 32
		}
	}
	first, step, total := n-1, -1, 0
	for sweep := range mostSweeps {
		changed := 0
		for q := first; uint(q) < uint(n); q += step {
			symbols, targets := d.row(State(q))
			j.Spend(len(targets))
			best := uint64(noWord)
			for i, t := range targets[:len(symbols)] {
				best = min(best, words[t]^uint64(symbols[i]))
			}
			if old := words[q]; best>>32 != noWord>>32 && old>>32 != 0 {
				words[q] = (best>>32+1)<<32 | m.Mix(best, 0)>>32
				changed += bit(words[q] != old)
			}
		}
		if changed == 0 {
			return words
		}
		if total += changed; sweep >= 2 && total < n/2 && changed < total/2 {
			break // neither along the sweeps, nor spreading fast
		}
		if changed < n/16 {
			first, step = n-1-first, -step
		}
	}
	return nil
}
