package dfamin

import (
	"math"
	"math/bits"
	"slices"
	"sync"

	"github.com/dfamin/dfamin/internal/arrays"
	"github.com/dfamin/dfamin/internal/field"
	"github.com/dfamin/dfamin/internal/hashing"
	"github.com/dfamin/dfamin/internal/work"
)

// Auto's guesses for a large DFA. Each gives every state a fingerprint: a hash that equivalent
// states share. In the order in which guessClasses may run them:
//
//   - hashBottomUp sees all of an acyclic DFA in one pass.
//   - sweepShortestWords is for a DFA in which nearly all states have one tag.
//   - runRounds serves any DFA, and sees one symbol further in each round.
//   - followOrbits sees round long cycles, where rounds would be too many.

// About so many states and transitions, together, can be worked on without waiting for memory,
// and so many within a core's own cache.
const inCache, inNearCache = 1 << 19, 1 << 16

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

func digestOf(hash uint64) uint16 { return uint16(hash >> 32) }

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
	f.grouping.release()
	if cap(f.hash) <= inCache {
		spareFingerprints.Put(f)
	}
}

// beginRounds adds to each state's hash its tag and symbols.
func (f *fingerprints) beginRounds() {
	d, n := f.d, len(f.hash)
	// The sample has about c√n states. By the birthday bound it holds c²/2 pairs from
	// one group even when groups are down to two states each. Many or wide rows make
	// a round more expensive, and so a larger c worth its cost: 5 for a small DFA over two
	// symbols, and 8 for a large one.
	c := bits.Len(uint(n))/3 + len(d.targets)/n
	f.stride = max(1, int(math.Sqrt(float64(n)))/max(1, c))
	f.sample = arrays.Sized(f.sample, 3*(n/f.stride+1))
	f.digest = arrays.Sized(f.digest, n)
	f.next = arrays.Sized(f.next, n)
	work.Each(f.j, f.all, f, (*fingerprints).hashOwnRow)
}

func (f *fingerprints) hashOwnRow(c chunk) {
	m, d := hashing.Of(f.j), f.d
	for q := c.Lo; q < c.Hi; q++ {
		h := m.Mix(m.Mix(hashing.Seed, f.hash[q]), uint64(d.tags[q]))
		if !d.uniform() {
			columns, _ := d.row(q)
			for _, on := range columns {
				h = m.Mix(h, uint64(on))
			}
		}
		f.hash[q] = h
		f.digest[q] = digestOf(h)
	}
}

// roundLimits say when to stop the rounds, although they still add groups.
type roundLimits struct {
	all     int  // the most rounds
	slow    int  // the most in which the number of groups in the sample grows by less than half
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
			if int64(groups)*int64(groups) < 2*n { // far fewer than the sample has states, some 8√n
				stalled++
			}
		}
	}
	return stalled == most.stalled
}

// finish groups the states, and reports whether the groups are stable. The sample may have
// stopped the rounds too soon. What it missed is seldom much further away. So if recheck is set,
// finish runs up to as many rounds again, with checks in between. That pays on a matcher's long rows.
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
	f.digest, f.next = f.next, f.digest
	f.rounds++
}

// round is the hottest loop of Auto, so it walks the rows by hand, and mixes fully
// only once for each state.
func (f *fingerprints) round(c chunk) {
	m, digest := hashing.Of(f.j), f.digest
	hash, next := f.hash[c.Lo:c.Hi], f.next[c.Lo:c.Hi]
	first, targets := f.d.first, f.d.targets
	width := len(f.d.columns) // of a uniform row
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
		hash[i] = h
		next[i] = digestOf(h)
	}
}

// census counts the different hashes in a sample of states, the same every time.
func (f *fingerprints) census() (distinct int) {
	sample := f.sample
	clear(sample)
	random := uint64(1)
	for q := 0; q < len(f.hash) && distinct < len(sample)/2; {
		h := f.hash[q] | 1 // 0 is an empty slot
		i := hashing.Scale(h, len(sample))
		for sample[i] != 0 && sample[i] != h {
			i++
			if i == len(sample) {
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

// hashBottomUp gives each state a hash of all that can follow it, and reports whether it
// could: if d has a cycle it leaves the hashes 0. It is [Revuz] with the lookups put off. They
// are most of the time, and only when they come all together can their cache misses overlap
// and workers share them.
//
// Cycles through the start do not count if no other state can be equivalent to it, since then
// any hash will do for it. That covers a list of words that may be repeated.
func (f *fingerprints) hashBottomUp() (done bool) {
	d, hash := f.d, f.hash
	m := hashing.Of(f.j)
	except := NoState
	if d.hasUniqueShape(d.start) {
		except = d.start // whose hash stays 0
	}
	done = d.bottomUp(f.j, len(hash), State(len(hash)-1), except, func(q State) {
		columns, targets := d.row(q)
		h := m.Mix(hashing.Seed, uint64(d.tags[q]))
		for i, t := range targets[:len(columns)] {
			h = m.Mix(m.Mix(h, uint64(columns[i])), hash[t])
		}
		hash[q] = h
	})
	if !done {
		clear(hash)
	}
	return done
}

// hasUniqueShape reports whether no other state has both the tag and the symbols of q.
func (d *DFA) hasUniqueShape(q State) bool {
	columns, _ := d.row(q)
	for p, tag := range d.tags {
		others, _ := d.row(State(p))
		if len(others) == len(columns) && tag == d.tags[q] && State(p) != q && arrays.Equal(others, columns) {
			return false
		}
	}
	return true
}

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

// wordValue returns the value of a word. The shorter of two has the lower.
func wordValue(length uint32, hash uint64) uint64 { return uint64(length)<<32 | hash>>32 }

func lengthOf(value uint64) uint32 { return uint32(value >> 32) }

// The directions of a sweep, as the step from one state to the next.
const upward, downward = 1, -1

// sweepShortestWords gives each state its value, and reports whether it could. If the sweeps
// reach too few states, it leaves the hashes 0.
func (f *fingerprints) sweepShortestWords(common Tag) (done bool) {
	n := len(f.hash)
	for q, tag := range f.d.tags {
		f.hash[q] = noWord
		if tag != common {
			f.hash[q] = wordValue(0, hashing.Of(f.j).Mix(hashing.Seed, uint64(tag)))
		}
	}
	direction := downward
	total := 0
	for sweep := range mostSweeps {
		changed := f.sweep(direction)
		if changed == 0 {
			return true
		}
		// From the third sweep on, give up unless the changes number half the states, or are doubling.
		total += changed
		if sweep >= 2 && total < n/2 && changed < total/2 {
			break
		}
		if changed < n/mostSweeps { // at this rate they would not do, so turn round
			direction = -direction
		}
	}
	clear(f.hash)
	return false
}

// sweep relaxes all states in one direction, and returns how many have changed.
func (f *fingerprints) sweep(direction int) (changed int) {
	d, words := f.d, f.hash
	m := hashing.Of(f.j)
	first := len(words) - 1
	if direction == upward {
		first = 0
	}
	for q := first; 0 <= q && q < len(words); q += direction {
		columns, targets := d.row(State(q))
		f.j.Spend(1 + len(targets))
		best := uint64(noWord)
		for i, t := range targets[:len(columns)] {
			best = min(best, words[t]^uint64(columns[i])) // which changes only the hash
		}
		old := words[q]
		if lengthOf(best) == lengthOf(noWord) || lengthOf(old) == 0 {
			continue
		}
		words[q] = wordValue(lengthOf(best)+1, m.Mix(best, 0))
		if words[q] != old {
			changed++
		}
	}
	return changed
}

// A round of fingerprints sees one symbol further, so a DFA that counts to a
// thousand needs a thousand rounds. followOrbits looks infinitely far along one
// path, for all states, in one linear pass.
//
// The orbit of state q is q₀ = q, q₁, q₂, …, each the target of the same
// transition (the first, say) of the one before. Equivalent states have the same
// hashes along their orbits, and so the same value of the power series
//
//	S(q) = hash(q₀) + hash(q₁)·x + hash(q₂)·x² + …
//
// Now S(q₀) = hash(q₀) + x·S(q₁). On a cycle of length L the series is geometric:
// it is the sum of its first L terms divided by 1 - xᴸ. That is exact in a field,
// and so the same for a cycle and for its unrolled copy.

// orbits returns how many transitions of each state to follow. An orbit costs a
// cache miss for each state, and beyond three Hopcroft's algorithm is cheaper.
func (f *fingerprints) orbits() int {
	if f.d.uniform() {
		return min(3, len(f.d.columns))
	}
	return 3
}

// followOrbits folds the orbits of the first few transitions into the hashes,
// each on top of the one before.
func (f *fingerprints) followOrbits() {
	for place := range f.orbits() {
		work.Each(f.j, f.all, f, (*fingerprints).markUnseen)
		f.sumOrbits(place)
	}
	work.Each(f.j, f.all, f, (*fingerprints).stir)
}

// While orbits are summed, a state's hash holds its own term in the low 60 bits,
// under one of these marks, until it is replaced by the sum.
const (
	termBits = 1<<60 - 1
	unseen   = 1 << 62
	onPath   = 1 << 63
)

// markUnseen also mixes, so that the sums of one orbit are no linear function of
// the last one's. Else "ab" and "ba" would weigh the same.
func (f *fingerprints) markUnseen(c chunk) {
	m, hash := hashing.Of(f.j), f.hash[c.Lo:c.Hi]
	for i, h := range hash {
		hash[i] = m.Mix(h, 0)&termBits | unseen
	}
}

// stir makes hashes of the sums, which have only 61 bits.
func (f *fingerprints) stir(c chunk) {
	for q := c.Lo; q < c.Hi; q++ {
		h := hashing.Of(f.j).Mix(f.hash[q], 0)
		f.hash[q] = h
		f.digest[q] = digestOf(h)
	}
}

// sumOrbits replaces the hash of each state q by S(q), for the orbits that take the
// transition at one place of each row. An orbit ends at a state that has too few.
func (f *fingerprints) sumOrbits(place int) {
	hash := f.hash
	inverses := map[int]uint64{} // 1/(1-xᴸ), by L; there are at most √(2n) lengths
	for root := State(len(hash)) - 1; root >= 0; root-- {
		if hash[root]&unseen == 0 {
			continue
		}
		path, q := f.walk(root, place)
		var sum uint64 // S(q)
		switch {
		case q == NoState:
			sum = 0
		case hash[q]&onPath == 0:
			sum = hash[q]
		default:
			cycle := path[slices.Index(path, q):]
			if inverses[len(cycle)] == 0 {
				inverses[len(cycle)] = field.GeometricSum(len(cycle))
			}
			for _, p := range slices.Backward(cycle) {
				sum = field.MulAdd(sum, field.Radix, hash[p]&termBits)
			}
			sum = field.MulAdd(sum, inverses[len(cycle)], 0)
			f.j.Spend(1 + len(cycle))
		}
		for _, p := range slices.Backward(path) {
			sum = field.MulAdd(sum, field.Radix, hash[p]&termBits)
			hash[p] = field.Reduce(sum)
		}
	}
}

// walk follows an orbit through unseen states. It returns them, and what comes
// next: NoState, one of them again, or a state that has its sum. The path borrows
// the memory of f.leader.
func (f *fingerprints) walk(q State, place int) (path []State, next State) {
	d, hash := f.d, f.hash
	path = f.leader[:0]
	for hash[q]&unseen != 0 {
		f.j.Spend(1)
		hash[q] ^= unseen | onPath
		path = append(path, q)
		lo, hi := d.span(q)
		if lo+place >= hi {
			return path, NoState
		}
		q = d.targets[lo+place]
	}
	return path, q
}
