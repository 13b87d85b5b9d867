package dfamin

import (
	"math"

	"github.com/dfamin/dfamin/internal/hashing"
)

// In some DFAs nearly all states have one tag: the matcher of a long word, a counter, a
// procedure of many steps. Rounds of fingerprints would take as many symbols to see a
// difference as it is away. But the way there is itself a fingerprint.
//
// So each state gets the length of a shortest word that leads to another tag, in the high
// half of its hash, and a hash of one such word, in the low half. Which word depends only on
// the successors' values, so equivalent states get the same.
//
// A backward search would find them, but on a large DFA the incoming transitions cost more
// than all of this. Instead, sweeps relax each state in place, so that one sweep covers any
// stretch of a word that runs against it.

const (
	mostSweeps = 16 // are enough for a random DFA, and one numbered along its paths needs three

	noWord = math.MaxUint64 // the value of a state from which no word leads to another tag
)

// sweepShortestWords gives each state its value, and reports whether it could. If the sweeps
// make too little way, it leaves the hashes 0.
func (f *fingerprints) sweepShortestWords(common Tag) (done bool) {
	n := len(f.hash)
	for q, tag := range f.d.tags {
		if f.hash[q] = noWord; tag != common {
			f.hash[q] = hashing.Of(f.j).Mix(hashing.Seed, uint64(tag)) >> 32
		}
	}
	step, total := -1, 0
	for sweep := range mostSweeps {
		changed := f.sweep(step)
		if changed == 0 {
			return true
		}
		// After a sweep each way, the words should have reached half the states or be doubling.
		if total += changed; sweep >= 2 && total < n/2 && changed < total/2 {
			break
		}
		if changed < n/mostSweeps { // at this rate they would not do, so turn round
			step = -step
		}
	}
	clear(f.hash)
	return false
}

// sweep relaxes all states, upward if step is 1 and downward if it is -1. It returns how many
// have changed.
func (f *fingerprints) sweep(step int) (changed int) {
	d, m, words := f.d, hashing.Of(f.j), f.hash
	for q := bit(step < 0) * (len(words) - 1); uint(q) < uint(len(words)); q += step {
		symbols, targets := d.row(State(q))
		f.j.Spend(1 + len(targets))
		best := uint64(noWord)
		for i, t := range targets[:len(symbols)] {
			best = min(best, words[t]^uint64(symbols[i]))
		}
		if old := words[q]; best>>32 != noWord>>32 && old>>32 != 0 {
			words[q] = (best>>32+1)<<32 | m.Mix(best, 0)>>32
			changed += bit(words[q] != old)
		}
	}
	return changed
}
