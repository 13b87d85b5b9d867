package dfamin

import (
	"math"
	"math/bits"
	"sync"

	"github.com/dfamin/dfamin/internal/hashing"
	"github.com/dfamin/dfamin/internal/work"
)

// fingerprints gives each state a hash of what can be seen from it. Nothing that
// goes into it depends on how states are numbered, so equivalent states always
// have the same one.
//
// A round is one of Moore's rounds without the expensive part: it folds what the
// successors have seen into each state's hash, and neither compares nor numbers
// anything. The hashes are grouped only at the end.
//
// A state shows its predecessors only a 16-bit digest of its hash, because those
// reads are the random ones, and a million digests nearly fit in the cache. A
// difference that one round's digests hide shows in the next round's.
type fingerprints struct {
	grouping
	digest, next []uint16 // of this round's hashes, and of the next round's
	rounds       int      // so far

	sample []uint64 // the hash set of census
	stride int      // about one state in this many is in the sample
}

// spareFingerprints keeps the memory of small ones, much of whose time would go into allocating.
var spareFingerprints = sync.Pool{New: func() any { return new(fingerprints) }}

// newFingerprints returns fingerprints that have seen nothing.
func newFingerprints(j *work.Job, d *DFA) *fingerprints {
	f := spareFingerprints.Get().(*fingerprints)
	f.prepare(j, d)
	f.rounds = 0
	return f
}

func (f *fingerprints) release() {
	if f.grouping.release(); cap(f.hash) <= inCache {
		spareFingerprints.Put(f)
	}
}

// start adds to each state's hash its tag and symbols.
func (f *fingerprints) start() {
	d, n := f.d, len(f.hash)
	// The sample has about c√n states. By the birthday bound it holds c²/2 pairs from
	// one group even when groups are down to two states each. Many or wide rows make
	// a round dearer, and so a larger c worth its cost: 5 for a small DFA over two
	// symbols, and 8 for a large one.
	c := bits.Len(uint(n))/3 + len(d.targets)/n
	f.stride = max(1, int(math.Sqrt(float64(n)))/max(1, c))
	f.sample = sized(f.sample, 3*(n/f.stride+1))
	f.digest, f.next = sized(f.digest, n), sized(f.next, n)
	work.Each(f.j, f.all, f, (*fingerprints).hashOwnRow)
}

func (f *fingerprints) hashOwnRow(c chunk) {
	m, d := hashing.Of(f.j), f.d
	for q := c.Lo; q < c.Hi; q++ {
		h := m.Mix(m.Mix(hashing.Seed, f.hash[q]), uint64(d.tags[q]))
		if !d.uniform() {
			symbols, _ := d.row(q)
			for _, on := range symbols {
				h = m.Mix(h, uint64(on))
			}
		}
		f.hash[q], f.digest[q] = h, uint16(h>>32)
	}
}

// roundLimits say when to stop the rounds, although they still add groups.
type roundLimits struct {
	all     int  // the most rounds
	slow    int  // the most that add less than half to the groups
	stalled int  // the most that are slow while the groups are few and huge
	recheck bool // whether to run more rounds if the groups turn out not to be stable
}

// runRounds runs rounds until one adds no group to the sample, or a limit is reached. If that
// is the limit on stalled rounds, states differ only far away: the DFA is deep.
func (f *fingerprints) runRounds(most roundLimits) (deep bool) {
	n := int64(len(f.hash))
	groups := f.census()
	slow, stalled := 0, 0
	for round := 0; round < most.all && slow < most.slow && stalled < most.stalled; round++ {
		f.advance()
		before := groups
		groups = f.census()
		if groups <= before {
			return false
		}
		if groups < before+before/2 {
			slow++
			if int64(groups)*int64(groups) < 2*n {
				stalled++
			}
		}
	}
	return stalled == most.stalled
}

// finish groups the states, and reports whether the groups are stable. The sample may have
// stopped the rounds too soon. What it missed is seldom much further away, so to recheck is to
// go on for at most as many rounds again. That pays on the long rows of a matcher.
func (f *fingerprints) finish(most roundLimits) (stable bool) {
	const groupingCost = 32 // for each state, in transitions of a round
	n, m := int64(len(f.d.tags)), int64(len(f.d.targets))
	between := 1 + int(groupingCost*n/(n+m)) // rounds that cost as much as a check
	for left := f.rounds; ; left -= between {
		f.group()
		if f.isStable() {
			return true
		}
		if !most.recheck || left < between {
			return false
		}
		for range between {
			f.advance()
		}
	}
}

// advance runs one round.
func (f *fingerprints) advance() {
	work.Gather(f.j, f.all, f.digest, f, (*fingerprints).round)
	f.digest, f.next, f.rounds = f.next, f.digest, f.rounds+1
}

// round is the hottest loop of Auto, so it walks the rows by hand, and mixes fully
// only once for each state.
func (f *fingerprints) round(c chunk) {
	m, digest := hashing.Of(f.j), f.digest
	hash, next := f.hash[c.Lo:c.Hi], f.next[c.Lo:c.Hi]
	first, width, targets := f.d.first, len(f.d.symbols), f.d.targets
	at, _ := f.d.span(c.Lo)
	for i, h := range hash {
		end := at + width
		if first != nil {
			end = int(first[int(c.Lo)+i+1])
		}
		for ; at+4 <= end; at += 4 {
			t := targets[at : at+4]
			four := uint64(digest[t[0]]) | uint64(digest[t[1]])<<16 | uint64(digest[t[2]])<<32 | uint64(digest[t[3]])<<48
			h = m.Mix(h, four)
		}
		for ; at < end; at++ {
			h = bits.RotateLeft64((h^uint64(digest[targets[at]]))*uint64(m), 29)
		}
		h = m.Mix(h, 0)
		hash[i], next[i] = h, uint16(h>>32)
	}
}

// census counts the different hashes in a sample of states, the same every time.
func (f *fingerprints) census() (distinct int) {
	sample := f.sample
	clear(sample)
	for q, random := 0, uint64(1); q < len(f.hash) && distinct < len(sample)/2; {
		h := f.hash[q] | 1 // 0 is an empty slot
		i := hashing.Scale(h, len(sample))
		for sample[i] != 0 && sample[i] != h {
			if i++; i == len(sample) {
				i = 0
			}
		}
		if sample[i] == 0 {
			sample[i] = h
			distinct++
		}
		// Uneven steps, since even ones can fall in with the DFA's structure.
		random *= work.GoldenRatio
		q += 1 + hashing.Scale(random, 2*f.stride-1)
	}
	return distinct
}
