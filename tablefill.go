package dfamin

import (
	"context"
	"math"
	"math/bits"
	"strconv"
	"strings"
	"text/tabwriter"

	"github.com/dfamin/dfamin/internal/arrays"
	"github.com/dfamin/dfamin/internal/hashing"
	"github.com/dfamin/dfamin/internal/work"
)

// TableFilling is the algorithm of the textbooks, such as lecture 14 of Kozen's
// "Automata and Computability". It marks the pairs of states that differ at
// once, then every pair that some symbol takes to a marked pair. The pairs left
// unmarked are equivalent.
//
// It searches backward from the marked pairs where textbooks sweep the table
// again and again, so it takes O(kn²) time for n states and k symbols, and about
// n²/5 bytes. It is for teaching and cross-checking: 10,000 states take seconds.
// To see the table itself, use [PairTable].
type TableFilling struct {
	// MaxStates is the most states, after trimming, for which to make a table.
	// Zero or less means 25,000, which take 120 MB.
	MaxStates int
}

const defaultTableStates = 25_000

// Name returns "table-filling".
func (TableFilling) Name() string { return "table-filling" }

// Minimize returns the canonical minimal DFA of d. It fails if ctx is done, and
// with [ErrLimit], before it allocates the table, if d has too many states.
func (t TableFilling) Minimize(ctx context.Context, d *DFA) (*DFA, error) {
	maxStates := t.MaxStates
	if maxStates <= 0 {
		maxStates = defaultTableStates
	}
	return trimFirst(work.New(ctx, 1), d, func(j *work.Job, d *DFA) []State {
		n := len(d.tags)
		if n > min(maxStates, maxTableStates) {
			err := &LimitError{Step: "table filling", Resource: ResourceStates, MaxStates: maxTableStates, Needed: n}
			if n <= maxTableStates {
				err.MaxStates = maxStates
				err.Option = "TableFilling.MaxStates"
			}
			work.Abort(err)
		}
		return tableClasses(j, d)
	})
}

// maxTableStates keeps the size of the table within an int: 2¹⁶ states on a
// 32-bit machine, and 2¹⁹, which need 50 GB, on a 64-bit one.
const maxTableStates = min(math.MaxInt>>15+1, 1<<19)

func tableClasses(j *work.Job, d *DFA) []State {
	n := State(len(d.tags))
	table := newTriangle(int(n))

	// With no dead states about, a symbol that only one of two states has tells
	// them apart as surely as their tags do.
	shape := make([]State, n)
	mooreRound(j, d, new(hashing.Index), make([]State, n), shape)
	for p := range n {
		j.Spend(1 + int(p))
		for q := range p {
			if shape[p] != shape[q] {
				table.mark(p, q)
			}
		}
	}

	in := d.transpose(j, int(n))
	var scratch []uint64
	for q := range n {
		columns, sources := in.into(q)
		j.Spend(1 + len(sources))
		scratch = sortRow(columns, sources, scratch)
	}
	for len(table.waiting) > 0 && table.unmarked > 0 {
		p, base, news := table.takeNews()
		for ; news != 0; news &= news - 1 {
			markSources(j, in, table, p, base+State(bits.TrailingZeros64(news)))
		}
	}

	class := make([]State, n) // the first state that each is not marked with
	for p := range n {
		j.Spend(1 + int(p))
		for class[p] < p && table.marked(p, class[p]) {
			class[p]++
		}
	}
	return class
}

// markSources marks every pair that one symbol takes to p and q. It joins the
// transitions into each, which are sorted by symbol.
func markSources(j *work.Job, in *incoming, table *triangle, p, q State) {
	pOn, pFrom := in.into(p)
	qOn, qFrom := in.into(q)
	j.Spend(1 + len(pOn) + len(qOn))
	first := 0 // the first transition into q whose symbol is not below on
	for i, on := range pOn {
		for first < len(qOn) && qOn[first] < on {
			first++
		}
		for k := first; k < len(qOn) && qOn[k] == on; k++ {
			j.Spend(1)
			table.mark(max(pFrom[i], qFrom[k]), min(pFrom[i], qFrom[k]))
		}
	}
}

// A triangle holds a mark for each pair of states p > q, and knows which marks
// are news: not yet followed up. Its worklist has an entry for each word of 64
// pairs, since one for each pair would be 64 times the size of the table.
type triangle struct {
	first    []int // row p starts at words[first[p]]
	words    []pairWord
	waiting  []pair // the words with news, by their first pair
	unmarked int64
}

// A pairWord has a bit for each of 64 pairs.
type pairWord struct{ marks, news uint64 }

const wordPairs = 64

func newTriangle(n int) *triangle {
	t := &triangle{first: make([]int, n+1), unmarked: int64(n) * int64(n-1) / 2}
	for p := range n {
		t.first[p+1] = t.first[p] + (p+wordPairs-1)/wordPairs
	}
	t.words = make([]pairWord, t.first[n])
	t.waiting = make([]pair, 0, t.first[n])
	return t
}

// find returns the word and the bit of a pair.
func (t *triangle) find(p, q State) (w *pairWord, bit uint64) {
	return &t.words[t.first[p]+int(uint32(q)/wordPairs)], 1 << (uint32(q) % wordPairs)
}

func (t *triangle) marked(p, q State) bool {
	w, bit := t.find(p, q)
	return w.marks&bit != 0
}

func (t *triangle) mark(p, q State) {
	w, bit := t.find(p, q)
	if w.marks&bit != 0 {
		return
	}
	if w.news == 0 {
		t.waiting = append(t.waiting, pair{p, q - q%wordPairs})
	}
	w.marks |= bit
	w.news |= bit
	t.unmarked--
}

// takeNews removes a word's news and returns them: bit i is the pair p, base+i.
func (t *triangle) takeNews() (p, base State, news uint64) {
	next := arrays.Pop(&t.waiting)
	w, _ := t.find(next.p, next.q)
	news = w.news
	w.news = 0
	return next.p, next.q, news
}

// A PairTable is the table that the textbook algorithm ends with: each pair of
// states is marked if some word tells them apart. It covers all states of a DFA
// under their own numbers, unreachable and dead ones too. It is immutable.
//
// It stores only the classes and finds words when asked, so it is cheap to make
// for a DFA of any size. Printing it takes a cell for each pair, which suits DFAs
// of up to a few dozen states.
type PairTable struct {
	d     *DFA
	class []State
}

// NewPairTable returns the filled table of d. It costs what [Classes] does.
func NewPairTable(d *DFA) *PairTable { return &PairTable{d, Classes(d)} }

// Word reports whether the pair of p and q is marked and, if so, returns a
// shortest word that tells them apart. A marked pair costs one [Distinguish], and
// an unmarked one constant time.
func (t *PairTable) Word(p, q State) (word []Symbol, marked bool) {
	t.d.check(p)
	t.d.check(q)
	if p != NoState && q != NoState && t.class[p] == t.class[q] {
		return nil, false
	}
	return Distinguish(t.d, p, q)
}

// String draws the table as the triangle in lecture 14 of Kozen's "Automata and
// Computability". States run down the diagonal, and the cell below one state and
// to the left of another holds ✓ if their pair is marked and – if not.
func (t *PairTable) String() string { return t.Text(nil, nil) }

// Text draws the triangle of [PairTable.String] with name(q) on the diagonal and
// cell(word) for each marked pair. A nil name gives numbers, and a nil cell ✓.
func (t *PairTable) Text(name func(State) string, cell func(word []Symbol) string) string {
	if name == nil {
		name = func(q State) string { return strconv.Itoa(int(q)) }
	}
	var text strings.Builder
	w := tabwriter.NewWriter(&text, 0, 0, 1, ' ', 0)
	oneCell := strings.NewReplacer("\t", `\t`, "\v", `\v`, "\n", `\n`, "\f", `\f`, "\xff", `\xff`)
	for p := range State(len(t.class)) {
		for q := range p {
			entry := "✓"
			if t.class[p] == t.class[q] {
				entry = "–"
			} else if cell != nil {
				word, _ := Distinguish(t.d, q, p)
				entry = cell(word)
			}
			w.Write([]byte(oneCell.Replace(entry) + "\t"))
		}
		w.Write([]byte(oneCell.Replace(name(p)) + "\t\n"))
	}
	w.Flush()
	return trimLines(text.String())
}
