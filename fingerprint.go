package dfamin

import (
	"math"
	"math/bits"
)

// fingerprints gives each state a hash of what can be seen from it. Nothing that
// goes into it depends on how states are numbered, so equivalent states always
// have the same one.
//
// A round is one of Moore's rounds without the expensive part: it folds the
// successors' hashes into each state's own, and neither compares nor numbers
// anything. The hashes are grouped only at the end.
type fingerprints struct {
	grouping
	spare  []uint64 // the next round's hashes
	sample []uint64 // the hash set of census
	stride uint64   // about one state in this many is in the sample
}

// start gives each state the hash of its tag and symbols.
func (f *fingerprints) start(j *job, d *DFA) {
	n := len(d.tags)
	// By the birthday bound, a sample of 8√n states holds some 30 pairs from
	// the same group even when groups are down to two states each.
	stride := max(1, int(math.Sqrt(float64(n)))/8)
	memory := make([]uint64, 2*n+3*(n/stride+1))
	f.j, f.d, f.all, f.stride = j, d, passOver(d, n), uint64(stride)
	f.hash, f.spare, f.sample = memory[:n], memory[n:2*n], memory[2*n:]
	inParallel(j, f.all, f, (*fingerprints).hashOwnRow)
}

func (f *fingerprints) hashOwnRow(c chunk) {
	m, d := f.j.mixer, f.d
	for q := c.lo; q < c.hi; q++ {
		h := m.mix(seed, uint64(d.tags[q]))
		if !d.uniform() {
			symbols, _ := d.row(q)
			for _, on := range symbols {
				h = m.mix(h, uint64(on))
			}
		}
		f.hash[q] = h
	}
}

// spread runs rounds for as long as they pay. A round pays if, in the sample, it
// adds an eighth to the different hashes or takes an eighth off the repeated
// ones. That can happen only O(log n) times.
func (f *fingerprints) spread() {
	distinct, repeated := f.census()
	for {
		inParallel(f.j, f.all, f, (*fingerprints).round)
		f.hash, f.spare = f.spare, f.hash
		before, worth := distinct, min(distinct/4, repeated/32)
		if distinct, repeated = f.census(); distinct-before <= worth {
			return
		}
	}
}

func (f *fingerprints) round(c chunk) {
	m, hash, next := f.j.mixer, f.hash, f.spare[c.lo:c.hi]
	at, _ := f.d.span(c.lo)
	first, width, targets := f.d.first, len(f.d.symbols), f.d.targets
	for i, h := range hash[c.lo:c.hi][:len(next)] {
		end := at + width
		if first != nil {
			end = int(first[int(c.lo)+i+1])
		}
		for ; at < end; at++ {
			h = bits.RotateLeft64(h*uint64(m), 29) + hash[targets[at]]
		}
		next[i] = m.mix(h, 0)
	}
}

// census counts, in a sample of states that is the same every time, the hashes
// that are new and those that repeat an earlier one.
func (f *fingerprints) census() (distinct, repeated int) {
	clear(f.sample)
	for q := 0; q < len(f.hash) && distinct < len(f.sample)/2; {
		h := f.hash[q] | 1 // 0 is an empty slot
		i := scale(h, len(f.sample))
		for f.sample[i] != 0 && f.sample[i] != h {
			if i++; i == len(f.sample) {
				i = 0
			}
		}
		if f.sample[i] == h {
			repeated++
		} else {
			f.sample[i] = h
			distinct++
		}
		// Uneven steps, since even ones can fall in with the DFA's structure.
		q += 1 + scale(goodHasher.mix(goodHasher.mix(1, uint64(q)), 0), int(2*f.stride-1))
	}
	return distinct, repeated
}
