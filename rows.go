package dfamin

import (
	"runtime"
	"slices"

	"github.com/dfamin/dfamin/internal/arrays"
	"github.com/dfamin/dfamin/internal/chunked"
	"github.com/dfamin/dfamin/internal/work"
)

// rows holds transitions in flat arrays, one row for each source state. It is
// the storage of a DFA and of an NFA. A transition is on a column, which stands for a class
// of symbols; alphabet.go says why an algorithm can take it for one symbol.
//
// Row q is targets[first[q]:first[q+1]], with its columns at the same places.
// When all rows have the same columns, as in a complete DFA, they are uniform:
// first is nil and columns holds just one row. That halves the memory, and
// finding a row takes a multiplication where it took a cache miss.
type rows struct {
	first   []int32
	columns []Symbol
	targets []State
}

func (r *rows) uniform() bool { return r.first == nil }

// span returns where row q lies in r.targets.
func (r *rows) span(q State) (lo, hi int) {
	if r.first == nil {
		lo = int(q) * len(r.columns)
		return lo, lo + len(r.columns)
	}
	return int(r.first[q]), int(r.first[q+1])
}

// successors returns the targets of row q.
func (r *rows) successors(q State) []State {
	lo, hi := r.span(q)
	return r.targets[lo:hi]
}

// row returns the columns and the targets of row q, which are equally many.
func (r *rows) row(q State) ([]Symbol, []State) {
	lo, hi := r.span(q)
	if r.first == nil {
		return r.columns, r.targets[lo:hi]
	}
	return r.columns[lo:hi], r.targets[lo:hi]
}

// locate is row for the hottest loops, where making its two slices would cost as much as a short row.
// The targets are r.targets[lo:hi], and the column of r.targets[i] is r.columns[i-shift].
func (r *rows) locate(q State) (lo, hi, shift int) {
	if r.first == nil {
		lo = int(q) * len(r.columns)
		return lo, lo + len(r.columns), lo
	}
	return int(r.first[q]), int(r.first[int(q)+1]), 0
}

// target returns where a column leads in row q, whose columns ascend, or NoState.
func (r *rows) target(q State, on Symbol) State {
	columns, targets := r.row(q)
	if len(columns) == 0 {
		return NoState
	}
	i := uint(on - columns[0]) // its place, if the row has no gaps
	if i < uint(len(columns)) && columns[i] == on {
		return targets[i]
	}
	if i, found := slices.BinarySearch(columns, on); found {
		return targets[i]
	}
	return NoState
}

// targetsOn returns the targets of a column in a row, which may have it several times.
func targetsOn(columns []Symbol, targets []State, on Symbol) []State {
	lo := arrays.CountBelow(columns, on)
	hi := lo
	for hi < len(columns) && columns[hi] == on {
		hi++
	}
	return targets[lo:hi]
}

// lookahead is how many states are loaded together: about as many cache misses as a
// core can wait for at once.
const lookahead = 32

// preload reads the beginnings of the given rows. It changes nothing, but its cache misses
// overlap, where those of a loop over each row's length come one by one.
func (r *rows) preload(j *work.Job, states []State, columnsToo bool) {
	if len(r.targets) <= j.CacheSize {
		return
	}
	sum := int32(0)
	for _, q := range states {
		lo, _ := r.span(q)
		lo = min(lo, len(r.targets)-1) // the last rows may be empty
		sum += int32(r.targets[lo])
		if columnsToo && !r.uniform() {
			sum += int32(r.columns[lo])
		}
	}
	runtime.KeepAlive(sum)
}

func makeRows(n, m int) rows {
	return rows{make([]int32, n+1), make([]Symbol, m), make([]State, m)}
}

// highestColumn returns the highest column in r, or -1 if there is none.
func (r *rows) highestColumn() Symbol {
	if len(r.columns) == 0 {
		return noColumn
	}
	return Symbol(arrays.MaxUnsigned(r.columns))
}

// width returns one more than the highest column, which must be small.
func (r *rows) width() int { return int(r.highestColumn()) + 1 }

// ranked returns r with small numbers for its columns, in the same order, and its width.
func (r *rows) ranked(j *work.Job) (_ rows, width int) {
	ranks, _, width := arrays.Ranks(j, r.columns)
	return rows{r.first, ranks, r.targets}, width
}

// weigh returns the sum of the weights of the columns of all transitions in r's n rows.
func (r *rows) weigh(n int, weight func(Symbol) int64) (sum int64) {
	for _, on := range r.columns {
		sum += weight(on)
	}
	if r.uniform() {
		return sum * int64(n)
	}
	return sum
}

// isAscending reports whether the columns of each of r's n rows are strictly ascending.
func (r *rows) isAscending(n int) bool {
	for q := range State(n) {
		lo, hi, shift := r.locate(q)
		if !isAscending(r.columns[lo-shift : hi-shift]) {
			return false
		}
	}
	return true
}

func isAscending(columns []Symbol) bool {
	for i := 1; i < len(columns); i++ {
		if columns[i-1] >= columns[i] {
			return false
		}
	}
	return true
}

// compact switches r to the uniform form if all its rows have the same columns.
func (r *rows) compact() {
	if r.uniform() {
		return
	}
	n, width := len(r.first)-1, r.first[1]
	if int64(n)*int64(width) != int64(len(r.columns)) {
		return
	}
	for q, first := range r.first {
		if first != int32(q)*width {
			return
		}
	}
	// Each row equals the one before it.
	if arrays.Equal(r.columns[width:], r.columns[:len(r.columns)-int(width)]) {
		r.first = nil
		r.columns = arrays.Clone(r.columns[:width])
	}
}

// incoming holds transitions by their targets, as rows holds them by their sources.
type incoming struct {
	first   []int32
	columns []Symbol
	sources []State
}

// into returns the columns and the sources of the transitions into q.
func (in *incoming) into(q State) ([]Symbol, []State) {
	lo, hi := in.first[q], in.first[q+1]
	return in.columns[lo:hi], in.sources[lo:hi]
}

// predecessors returns the sources of the transitions into q.
func (in *incoming) predecessors(q State) []State { return in.sources[in.first[q]:in.first[q+1]] }

// reversed returns the rows of the automaton in which each transition goes the other way.
func (in *incoming) reversed() rows { return rows{in.first, in.columns, in.sources} }

// transpose returns the transitions of r's n rows by their targets.
func (r *rows) transpose(j *work.Job, n int) *incoming { return r.transposeWithout(j, n, nil) }

// transposeWithout leaves out the transitions from each state for which skip reports true, unless
// skip is nil. It is a counting sort.
func (r *rows) transposeWithout(j *work.Job, n int, skip func(State) bool) *incoming {
	first := make([]int32, n+1)
	count := func(targets []State) {
		j.Spend(1 + len(targets))
		for _, t := range targets {
			first[t]++
		}
	}
	if skip == nil {
		for targets := range slices.Chunk(r.targets, work.Grain) {
			count(targets)
		}
	} else {
		for q := range State(n) {
			if !skip(q) {
				count(r.successors(q))
			}
		}
	}
	m := int(arrays.Accumulate(first))
	inColumns := make([]Symbol, m)
	sources := make([]State, m)

	// Invariant: first[t] is the end of the part of row t still to be filled.
	for q := State(n) - 1; q >= 0; q-- {
		if skip != nil && skip(q) {
			continue
		}
		columns, targets := r.row(q)
		j.Spend(1 + len(targets))
		for i, t := range targets[:len(columns)] {
			at := first[t] - 1
			first[t] = at
			inColumns[at] = columns[i]
			sources[at] = q
		}
	}
	return &incoming{first, inColumns, sources}
}

// sortRow sorts one row by column, then by target. It returns scratch, grown
// if need be, for the next call.
func sortRow(columns []Symbol, targets []State, scratch []uint64) []uint64 {
	scratch = scratch[:0]
	for i, t := range targets {
		scratch = append(scratch, arrays.Pack(columns[i], t))
	}
	slices.Sort(scratch)
	for i, move := range scratch {
		columns[i], targets[i] = arrays.Unpack[Symbol, State](move)
	}
	return scratch
}

// sortRows sorts each row by column and then by target, and drops repeats. It returns the first
// state that has two targets on one column, or NoState. The rows must not be uniform.
func (r *rows) sortRows(j *work.Job) (fork State) {
	const sortSteps = 8 // for each transition
	var scratch []uint64
	fork = NoState
	m := int32(0) // the rows before q now end here
	for q := range State(len(r.first) - 1) {
		columns, targets := r.row(q)
		j.Spend(1 + sortSteps*len(targets))
		if !isAscending(columns) {
			scratch = sortRow(columns, targets, scratch)
		} else if m == r.first[q] { // in order, and in place
			m += int32(len(columns))
			continue
		}
		r.first[q] = m
		for i, on := range columns {
			if i > 0 && on == r.columns[m-1] {
				if targets[i] == r.targets[m-1] {
					continue
				}
				if fork == NoState {
					fork = q
				}
			}
			r.columns[m] = on
			r.targets[m] = targets[i]
			m++
		}
	}
	r.first[len(r.first)-1] = m
	r.columns = r.columns[:m]
	r.targets = r.targets[:m]
	return fork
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

// An edge is a transition together with its source.
type edge struct {
	from State
	on   Symbol
	to   State
}

// edgeWords is the memory of an edge: in a list, then in rows, and then in what is made of those.
const edgeWords = 8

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
			r.first[e.from] = at
			r.columns[at] = e.on
			r.targets[at] = e.to
		}
	}
	return r
}

// A rowWriter takes down a DFA whose rows are found in order, starting at state 0.
type rowWriter struct {
	rows
	tags []Tag
}

// expect makes room in an empty writer for about so many states and transitions.
func (w *rowWriter) expect(n, m int) {
	const most = 1 << 16 // the result may be far smaller, and beyond this growing is a small cost
	n, m = min(n, most), min(m, most)
	w.tags = arrays.Sized(w.tags, n)[:0]
	w.first = arrays.Sized(w.first, n+1)[:0]
	w.columns = arrays.Sized(w.columns, m)[:0]
	w.targets = arrays.Sized(w.targets, m)[:0]
}

// writtenWords is the memory of a transition: two words here, and two again in the result.
const writtenWords = 4

// add adds a transition to the row at hand. Columns must ascend.
func (w *rowWriter) add(budget *budget, on Symbol, to State) {
	budget.Store(writtenWords)
	if len(w.targets) == cap(w.targets) {
		w.grow(1)
	}
	w.columns = append(w.columns, on)
	w.targets = append(w.targets, to)
}

// addRow adds a whole row, and returns its columns and targets for the caller to fill in.
func (w *rowWriter) addRow(budget *budget, tag Tag, length int) ([]Symbol, []State) {
	budget.Store(writtenWords * length)
	m := len(w.targets)
	if length > cap(w.targets)-m {
		w.grow(length)
	}
	w.columns = w.columns[:m+length]
	w.targets = w.targets[:m+length]
	w.endRow(tag)
	return w.columns[m:], w.targets[m:]
}

// grow makes room for more transitions. It at least doubles it.
func (w *rowWriter) grow(more int) {
	m := len(w.targets)
	if more > maxCount-m {
		work.Abort(tooMany("transitions", maxCount+1))
	}
	size := m + min(max(m, more, 32), maxCount-m)
	w.columns = append(make([]Symbol, 0, size), w.columns...)
	w.targets = append(make([]State, 0, size), w.targets...)
}

// endRow ends the row at hand, and gives its state a tag.
func (w *rowWriter) endRow(tag Tag) {
	if len(w.tags) == 0 {
		w.first = append(w.first, 0)
	}
	w.tags = arrays.Extend(w.tags, tag)
	w.first = arrays.Extend(w.first, int32(len(w.targets)))
}

// dfa returns a copy of what has been written, and leaves w empty.
func (w *rowWriter) dfa() *DFA {
	r := w.rows
	r.compact()
	if !r.uniform() {
		r.first = arrays.Clone(r.first)
		r.columns = arrays.Clone(r.columns)
	}
	r.targets = arrays.Clone(r.targets)
	d := newDFA(r, nil, 0, arrays.Clone(w.tags))
	w.rows = rows{w.first[:0], w.columns[:0], w.targets[:0]}
	w.tags = w.tags[:0]
	return d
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

// depthFirst searches r's n rows.
func (r *rows) depthFirst(j *work.Job, n int) forest {
	const visitSteps = 5
	f := forest{slices.Repeat([]State{NoState}, n), make([]State, n), make([]State, 0, n)}
	var path []visit
	count := State(0)
	enter := func(q State) {
		if f.number[q] == NoState {
			f.number[q] = count
			count++
			path = append(path, visit{q: q})
		}
	}
	search := func(root State) {
		enter(root)
		for len(path) > 0 {
			j.Spend(visitSteps)
			top := &path[len(path)-1]
			next := r.successors(top.q)
			if int(top.done) < len(next) {
				top.done++
				enter(next[top.done-1])
				continue
			}
			q := arrays.Pop(&path).q
			f.end[f.number[q]] = count
			f.postorder = append(f.postorder, q)
		}
	}

	// Trees are deepest if they start at the states that nothing enters.
	entered := make([]bool, n)
	for _, t := range r.targets {
		entered[t] = true
	}
	for q := range State(n) {
		if !entered[q] {
			search(q)
		}
	}
	for q := range State(n) {
		search(q)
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
	marks := make([]uint8, n)
	if except != NoState {
		marks[except] = finished
	}
	path := make([]visit, 0, 32)
	for root := first; root >= 0; root-- {
		if marks[root] == unseen {
			marks[root] = onPath
			path = append(path, visit{q: root})
		}
		for len(path) > 0 {
			top := &path[len(path)-1]
			targets := r.successors(top.q)
			for int(top.done) < len(targets) && marks[targets[top.done]] == finished {
				top.done++
			}
			if int(top.done) == len(targets) {
				j.Spend(1 + len(targets))
				marks[top.q] = finished
				path = path[:len(path)-1]
				finish(top.q)
				continue
			}
			t := targets[top.done]
			if marks[t] == onPath {
				return false
			}
			j.Spend(1)
			marks[t] = onPath
			path = append(path, visit{q: t})
		}
	}
	return true
}
