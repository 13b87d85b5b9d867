package dfamin

import (
	"runtime"
	"slices"

	"github.com/dfamin/dfamin/internal/arrays"
	"github.com/dfamin/dfamin/internal/chunked"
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
		if symbols := r.symbols[r.first[q]:r.first[q+1]]; len(symbols) != len(model) || !arrays.Equal(model, symbols) {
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
	first := arrays.Zeroed(in.first, n+1)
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
	m := int(arrays.Accumulate(first))
	inSymbols, sources := arrays.Sized(in.symbols, m), arrays.Sized(in.targets, m)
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
	w.tags, w.first = arrays.Extend(w.tags, tag), arrays.Extend(w.first, int32(len(w.targets)))
}

// dfa returns a copy of what has been written, and leaves w empty.
func (w *rowWriter) dfa() *DFA {
	r := w.rows
	r.compact()
	d := newDFA(rows{slices.Clone(r.first), slices.Clone(r.symbols), slices.Clone(r.targets)}, nil, 0, slices.Clone(w.tags))
	*w = rowWriter{rows{w.first[:0], w.symbols[:0], w.targets[:0]}, w.tags[:0]}
	return d
}

// target returns where a symbol leads in row q, whose symbols ascend, or NoState.
func (r *rows) target(q State, on Symbol) State {
	symbols, targets := r.row(q)
	if len(symbols) == 0 {
		return NoState
	}
	if i := uint(on - symbols[0]); i < uint(len(symbols)) && symbols[i] == on { // as in a row without gaps
		return targets[i]
	}
	if i, found := slices.BinarySearch(symbols, on); found {
		return targets[i]
	}
	return NoState
}

// sortRows sorts each row by symbol and then by target, and drops repeats.
func (r *rows) sortRows(j *work.Job) {
	var scratch []int64
	m := int32(0) // the rows before q now end here
	for q := range State(len(r.first) - 1) {
		symbols, targets := r.row(q)
		j.Spend(1 + 8*len(targets))
		scratch, r.first[q] = sortRow(symbols, targets, scratch), m
		for i, on := range symbols {
			if i == 0 || on != r.symbols[m-1] || targets[i] != r.targets[m-1] {
				r.symbols[m], r.targets[m] = on, targets[i]
				m++
			}
		}
	}
	r.first[len(r.first)-1] = m
	r.symbols, r.targets = r.symbols[:m], r.targets[:m]
}

// makeDeterministic sorts each row by symbol and drops exact repeats.
func (r *rows) makeDeterministic() *ConflictError {
	var scratch []int64
	m := int32(0) // the rows before q now end here
	for q := range State(len(r.first) - 1) {
		symbols, targets := r.row(q)
		ascending := true
		for i := 1; i < len(symbols) && ascending; i++ {
			ascending = symbols[i-1] < symbols[i]
		}
		if !ascending {
			scratch = sortRow(symbols, targets, scratch)
		} else if m == r.first[q] {
			m += int32(len(symbols)) // already in order, and in place
			continue
		}
		r.first[q] = m
		for i, on := range symbols {
			if i == 0 || on != r.symbols[m-1] {
				r.symbols[m], r.targets[m] = on, targets[i]
				m++
			} else if targets[i] != r.targets[m-1] {
				return &ConflictError{q, on, r.targets[m-1], targets[i]}
			}
		}
	}
	r.first[len(r.first)-1] = m
	r.symbols, r.targets = r.symbols[:m], r.targets[:m]
	return nil
}

type edge struct {
	from State
	on   Symbol
	to   State
}

// An edgeList is transitions in any order.
type edgeList struct{ chunked.List[edge] }

// bySource sorts the edges into n rows, keeping their order within a row.
func (l *edgeList) bySource(j *work.Job, n int) rows {
	chunks := l.Chunks()
	r := makeRows(n, l.Len())
	for _, chunk := range chunks {
		j.Spend(1 + len(chunk))
		for _, e := range chunk {
			r.first[e.from]++
		}
	}
	arrays.Accumulate(r.first)
	for _, chunk := range slices.Backward(chunks) {
		j.Spend(1 + len(chunk))
		for _, e := range slices.Backward(chunk) {
			at := r.first[e.from] - 1
			r.first[e.from], r.symbols[at], r.targets[at] = at, e.on, e.to
		}
	}
	return r
}

// A visit is a state on the path of a depth-first search.
type visit struct {
	q    State
	done int32 // how many of its transitions have been followed
}

// A forest is a depth-first search through all states.
type forest struct {
	number    []State // of each state, in preorder
	end       []State // by number i: the numbers of its descendants are i+1 to end[i]-1
	postorder []State
}

func (r *rows) depthFirst(j *work.Job, n int) forest {
	f := forest{slices.Repeat([]State{NoState}, n), make([]State, n), make([]State, 0, n)}
	entered := make([]bool, n)
	for _, t := range r.targets {
		entered[t] = true
	}
	var path []visit
	count := State(0)
	enter := func(q State) {
		if f.number[q] == NoState {
			f.number[q], path = count, append(path, visit{q: q})
			count++
		}
	}
	// Trees are deepest if they start at the states that nothing enters.
	for _, anyState := range []bool{false, true} {
		for root := range State(n) {
			if anyState || !entered[root] {
				enter(root)
			}
			for len(path) > 0 {
				j.Spend(4)
				top := &path[len(path)-1]
				q, next := top.q, r.successors(top.q)
				if top.done++; int(top.done) <= len(next) {
					enter(next[top.done-1])
				} else {
					path, f.end[f.number[q]], f.postorder = path[:len(path)-1], count, append(f.postorder, q)
				}
			}
		}
	}
	return f
}

// bottomUp calls finish for each of r's n states but one, which may be NoState, after all the
// others that it leads to. If it meets a cycle it stops, and reports false.
//
// The order comes from depth-first searches, started from state first and then from each one
// below it, and these must reach all. In a trie, successors have higher numbers; so from the
// last state down each search ends at once, and the whole is one pass.
func (r *rows) bottomUp(j *work.Job, n int, first, except State, finish func(State)) (acyclic bool) {
	const unseen, onPath, finished = 0, 1, 2
	marks, path := make([]uint8, n), make([]visit, 0, 32)
	if except != NoState {
		marks[except] = finished
	}
	for root := first; root >= 0; root-- {
		if marks[root] == unseen {
			marks[root], path = onPath, append(path, visit{q: root})
		}
		for len(path) > 0 {
			v := &path[len(path)-1]
			targets := r.successors(v.q)
			for int(v.done) < len(targets) && marks[targets[v.done]] == finished {
				v.done++
			}
			if int(v.done) == len(targets) {
				j.Spend(1 + len(targets))
				marks[v.q], path = finished, path[:len(path)-1]
				finish(v.q)
			} else if t := targets[v.done]; marks[t] == unseen {
				j.Spend(1)
				marks[t], path = onPath, append(path, visit{q: t})
			} else {
				return false
			}
		}
	}
	return true
}
