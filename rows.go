package dfamin

import (
	"runtime"
	"slices"

	"github.com/dfamin/dfamin/internal/hashing"
	"github.com/dfamin/dfamin/internal/work"
)

// rows holds transitions in flat arrays, one row for each source state. It is
// the storage of a DFA, of an NFA, and of the index of incoming transitions.
//
// Row q is targets[first[q]:first[q+1]], with its symbols at the same places.
// When all rows have the same symbols, as in a complete DFA, they are uniform:
// first is nil and symbols holds just one row. That halves the memory, and
// finding a row takes a multiplication where it took a cache miss.
type rows struct {
	first   []int32
	symbols []Symbol
	targets []State
}

func (r *rows) uniform() bool { return r.first == nil }

// span returns where row q lies in r.targets.
func (r *rows) span(q State) (lo, hi int) {
	if r.first == nil {
		lo = int(q) * len(r.symbols)
		return lo, lo + len(r.symbols)
	}
	return int(r.first[q]), int(r.first[q+1])
}

// successors returns the targets of row q.
func (r *rows) successors(q State) []State {
	lo, hi := r.span(q)
	return r.targets[lo:hi]
}

// row returns the symbols and the targets of row q, which are equally many.
func (r *rows) row(q State) ([]Symbol, []State) {
	lo, hi := r.span(q)
	if r.first == nil {
		return r.symbols, r.targets[lo:hi]
	}
	return r.symbols[lo:hi], r.targets[lo:hi]
}

// lookahead is how many states are loaded together: about as many cache misses as a
// core can wait for at once.
const lookahead = 32

// preload reads the beginnings of the given rows. It changes nothing, but its cache misses
// overlap, where those of a loop over each row's length come one by one.
func (r *rows) preload(j *work.Job, states []State, symbolsToo bool) {
	if len(r.targets) <= j.CacheSize {
		return
	}
	sum := int32(0)
	for _, q := range states {
		lo, _ := r.span(q)
		lo = min(lo, len(r.targets)-1) // the last rows may be empty
		sum += int32(r.targets[lo])
		if symbolsToo && !r.uniform() {
			sum += int32(r.symbols[lo])
		}
	}
	runtime.KeepAlive(sum)
}

func makeRows(n, m int) rows {
	return rows{make([]int32, n+1), make([]Symbol, m), make([]State, m)}
}

// highestColumn returns the highest symbol in r, or -1 if there is none.
func (r *rows) highestColumn() Symbol {
	highest := Symbol(-1)
	for _, on := range r.symbols {
		highest = max(highest, on)
	}
	return highest
}

// symbolLimit returns one more than the highest symbol, which must be small.
func (r *rows) symbolLimit() int { return int(r.highestColumn()) + 1 }

// ranked returns r with small numbers for its symbols, in the same order, and a bound on those.
func (r *rows) ranked(j *work.Job) (_ rows, limit int) {
	ranks, _, limit := hashing.Ranks(j, r.symbols)
	return rows{r.first, ranks, r.targets}, limit
}

// weigh returns the sum of the weights of the symbols of all transitions in r's n rows.
func (r *rows) weigh(n int, weight func(Symbol) int64) (sum int64) {
	for _, on := range r.symbols {
		sum += weight(on)
	}
	if r.uniform() {
		return sum * int64(n)
	}
	return sum
}

// isAscending reports whether the symbols of each of r's n rows are strictly ascending.
func (r *rows) isAscending(n int) bool {
	for q := range State(n) {
		symbols, _ := r.row(q)
		for i := 1; i < len(symbols); i++ {
			if symbols[i-1] >= symbols[i] {
				return false
			}
		}
	}
	return true
}

// compact switches r to the uniform form if all its rows have the same symbols.
func (r *rows) compact() {
	if r.uniform() {
		return
	}
	model := r.symbols[:r.first[1]]
	for q := range r.first[1:] {
		if symbols := r.symbols[r.first[q]:r.first[q+1]]; len(symbols) != len(model) || !sameValues(model, symbols) {
			return
		}
	}
	r.first, r.symbols = nil, slices.Clone(model)
}

// transpose returns the transitions of r's n rows turned around: row q of the
// result lists the transitions into q, each with its source as the target.
// Transitions out of a state for which skip reports true are left out; a nil
// skip keeps them all. It is a counting sort.
func (r *rows) transpose(j *work.Job, n int, skip func(State) bool) rows {
	return r.transposeInto(rows{}, j, n, skip)
}

// transposeInto is transpose, in the memory of in if that is enough.
func (r *rows) transposeInto(in rows, j *work.Job, n int, skip func(State) bool) rows {
	first := zeroed(in.first, n+1)
	if skip == nil {
		for targets := range slices.Chunk(r.targets, work.Grain) {
			j.Spend(1 + len(targets))
			for _, t := range targets {
				first[t]++
			}
		}
	}
	for q := State(0); skip != nil && int(q) < n; q++ {
		if !skip(q) {
			targets := r.successors(q)
			j.Spend(1 + len(targets))
			for _, t := range targets {
				first[t]++
			}
		}
	}
	m := int(accumulate(first))
	inSymbols, sources := sized(in.symbols, m), sized(in.targets, m)
	// Invariant: first[t] is the end of the part of row t still to be filled.
	for q := State(n) - 1; q >= 0; q-- {
		if skip == nil || !skip(q) {
			symbols, targets := r.row(q)
			j.Spend(1 + len(targets))
			for i, t := range targets[:len(symbols)] {
				at := first[t] - 1
				first[t], inSymbols[at], sources[at] = at, symbols[i], q
			}
		}
	}
	return rows{first, inSymbols, sources}
}

// accumulate replaces each count by the sum of the counts up to and including
// it, and returns the total.
func accumulate(counts []int32) (total int32) {
	for i, c := range counts {
		total += c
		counts[i] = total
	}
	return total
}

// sortRow sorts one row by symbol, then by target. It returns scratch, grown
// if need be, for the next call.
func sortRow[T ~int32](symbols []Symbol, targets []T, scratch []int64) []int64 {
	scratch = scratch[:0]
	for i, t := range targets {
		scratch = append(scratch, int64(symbols[i])<<32|int64(t))
	}
	slices.Sort(scratch)
	for i, x := range scratch {
		symbols[i], targets[i] = Symbol(x>>32), T(x)
	}
	return scratch
}

// A pass is a loop over states, whose chunks goroutines can share.
type (
	pass  = work.Pass[State]
	chunk = work.Chunk[State]
)

// passOver returns a pass over n states whose rows are like those of d.
func passOver(j *work.Job, d *DFA, n int) pass {
	return work.NewPass[State](j, n, 1+len(d.targets)/len(d.tags))
}

// A rowWriter takes down a DFA whose rows are found in order, starting at state 0.
type rowWriter struct {
	rows
	tags []Tag
}

// add adds a transition to the row at hand. Symbols must ascend.
func (w *rowWriter) add(limit *budget, on Symbol, to State) {
	limit.store(4) // here, and again in the result
	if len(w.targets) == cap(w.targets) {
		w.grow()
	}
	w.symbols, w.targets = append(w.symbols, on), append(w.targets, to)
}

func (w *rowWriter) grow() {
	m := len(w.targets)
	if m >= maxCount {
		work.Abort(tooMany("transitions", maxCount+1))
	}
	size := m + min(max(m, 32), maxCount-m)
	w.symbols, w.targets = append(make([]Symbol, 0, size), w.symbols...), append(make([]State, 0, size), w.targets...)
}

// endRow ends the row at hand, and gives its state a tag.
func (w *rowWriter) endRow(tag Tag) {
	if len(w.tags) == 0 {
		w.first = append(w.first, 0)
	}
	w.tags, w.first = extend(w.tags, tag), extend(w.first, int32(len(w.targets)))
}

// dfa returns a copy of what has been written, and leaves w empty.
func (w *rowWriter) dfa() *DFA {
	r := w.rows
	r.compact()
	d := newDFA(rows{slices.Clone(r.first), slices.Clone(r.symbols), slices.Clone(r.targets)}, nil, 0, slices.Clone(w.tags))
	*w = rowWriter{rows{w.first[:0], w.symbols[:0], w.targets[:0]}, w.tags[:0]}
	return d
}
