package dfamin

import (
	"math"

	"github.com/dfamin/dfamin/internal/hashing"
	"github.com/dfamin/dfamin/internal/work"
)

// noWord is the value of a state from which no word leads to another tag.
const noWord = math.MaxUint64

// shortestWords serves a DFA in which nearly all states have one tag: the matcher of a long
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
func shortestWords(j *work.Job, d *DFA, common Tag) []uint64 {
	const mostSweeps = 10
	n, m := len(d.tags), hashing.Of(j)
	words := make([]uint64, n)
	for q, tag := range d.tags {
		if words[q] = noWord; tag != common {
			words[q] = uint64(uint32(tag))
		}
	}
	first, step, total, stalls := n-1, -1, 0, 0
	for range mostSweeps {
		changed := 0
		for q := first; uint(q) < uint(n); q += step {
			symbols, targets := d.row(State(q))
			j.Spend(len(targets))
			best, column := uint64(noWord), 0
			for i, t := range targets {
				if w := words[t]; w < best {
					best, column = w, i
				}
			}
			if old := words[q]; best != noWord && old>>32 != 0 {
				words[q] = (best>>32+1)<<32 | m.Mix(best, uint64(symbols[column])<<32)>>32
				changed += bit(words[q] != old)
			}
		}
		if total += changed; changed == 0 {
			return words
		}
		if changed < n/16 {
			if stalls++; stalls >= 2 && total < n/2 {
				break
			}
			first, step = n-1-first, -step
		}
	}
	return nil
}
