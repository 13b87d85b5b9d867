package dfamin

import (
	"context"
	"math"

	"github.com/dfamin/dfamin/internal/arrays"
	"github.com/dfamin/dfamin/internal/work"
)

// The table-filling algorithm, as in lecture 14 of Kozen's "Automata and Computability":
//
//  1. Make a table of all pairs of states, with none marked.
//  2. Mark each pair whose states have different tags.
//  3. Mark each pair that some symbol takes to a marked pair, until there is none left to mark.
//  4. Two states are equivalent just when their pair is unmarked.
//
// Invariant: some word tells the states of each marked pair apart. At the end no symbol takes an
// unmarked pair to a marked one, so no word tells the states of an unmarked pair apart.

// TableFilling is the algorithm of the textbooks, such as lecture 14 of Kozen's
// "Automata and Computability". It marks the pairs of states that have different
// tags, then every pair that some symbol takes to a marked pair. The pairs left
// unmarked are equivalent.
//
// It takes O(kn²) time for n states and k symbols, and about n²/2 bytes. It is for
// teaching and cross-checking: 10,000 states take seconds. To see the table itself,
// use [PairTable].
type TableFilling struct {
	// MaxStates is the most states, after trimming, for which to make a table.
	// Zero or less means 25,000, which take 330 MB.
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

// maxTableStates keeps the table within memory that can exist: 2¹⁶ states on a 32-bit machine,
// and 2¹⁹, which need 150 GB, on a 64-bit one.
const maxTableStates = min(math.MaxInt>>15+1, 1<<19)

func tableClasses(j *work.Job, d *DFA) []State {
	n := State(len(d.tags))
	table := newMarkTable(j, d) // step 1

	// Step 2.
	for p := range n {
		j.Spend(1 + int(p))
		for q := range p {
			if d.tags[p] != d.tags[q] || !d.sameColumns(j, p, q) {
				table.mark(p, q)
			}
		}
	}

	// Step 3.
	for table.fresh > 0 && table.unmarked > 0 {
		for p := range n {
			j.Spend(1 + int(p))
			for q := range p {
				if table.cells[p][q] == freshMark {
					table.follow(j, pair{p, q})
				}
			}
		}
	}

	// Step 4. The leader of p is the lowest state whose pair with p is unmarked.
	leader := make([]State, n)
	for p := range n {
		j.Spend(1 + int(p))
		for leader[p] < p && table.cells[p][leader[p]] != noMark {
			leader[p]++
		}
	}
	return leader
}

// The code departs from the book in two ways.
//
//   - The DFA may be partial. It has no dead states, so in step 2 a symbol that only one of two
//     states reads tells them apart too.
//   - In step 3 the book tests each unmarked pair again in every sweep, which can take n sweeps.
//     Here each mark is followed once, backward, to the pairs that lead to it. Only marks that
//     overflow a bounded stack wait for another sweep.

// sameColumns reports whether p and q have transitions on the same symbols.
func (d *DFA) sameColumns(j *work.Job, p, q State) bool {
	pOn, _ := d.row(p)
	qOn, _ := d.row(q)
	j.Spend(1 + len(pOn))
	return d.uniform() || len(pOn) == len(qOn) && arrays.Equal(pOn, qOn)
}

// A markTable has a cell for each pair of states p > q.
type markTable struct {
	cells           [][]pairMark
	unmarked, fresh int64     // how many cells have no mark, and a fresh one
	in              *incoming // sorted by column

	// Some of the fresh marks, to be followed at once. A list of them all could take eight times the
	// memory of the table, so those that do not fit wait for the next sweep. Every sweep but the
	// last thus fills the stack, so there are at most about pairsPerEntry sweeps.
	stack []pair
}

const pairsPerEntry = 128

type pairMark uint8

const (
	noMark    pairMark = iota
	freshMark          // not yet followed
	followedMark
)

func newMarkTable(j *work.Job, d *DFA) *markTable {
	n := len(d.tags)
	t := &markTable{cells: make([][]pairMark, n), in: d.transpose(j, n)}
	var scratch []uint64
	for p := range State(n) {
		columns, sources := t.in.into(p)
		j.Spend(1 + int(p) + len(sources))
		scratch = sortRow(columns, sources, scratch)
		t.cells[p] = make([]pairMark, p)
		t.unmarked += int64(p)
	}
	t.stack = make([]pair, 0, 1+t.unmarked/pairsPerEntry)
	return t
}

func (t *markTable) mark(p, q State) {
	t.cells[p][q] = freshMark
	t.unmarked--
	t.fresh++
}

// follow marks the pairs that a symbol takes to a freshly marked pair, then those that lead to
// these, and so on.
func (t *markTable) follow(j *work.Job, marked pair) {
	t.stack = append(t.stack, marked)
	for len(t.stack) > 0 {
		at := arrays.Pop(&t.stack)
		t.cells[at.p][at.q] = followedMark
		t.fresh--
		if t.unmarked > 0 {
			t.markSources(j, at)
		}
	}
}

// markSources marks each pair that one symbol takes to the given pair.
func (t *markTable) markSources(j *work.Job, at pair) {
	pOn, pFrom := t.in.into(at.p)
	qOn, qFrom := t.in.into(at.q)
	j.Spend(1 + len(pOn) + len(qOn))
	first := 0 // the first transition into q whose symbol is not below on
	for i, on := range pOn {
		for first < len(qOn) && qOn[first] < on {
			first++
		}
		for k := first; k < len(qOn) && qOn[k] == on; k++ {
			j.Spend(1)
			p, q := max(pFrom[i], qFrom[k]), min(pFrom[i], qFrom[k])
			if t.cells[p][q] != noMark {
				continue
			}
			t.mark(p, q)
			if len(t.stack) < cap(t.stack) {
				t.stack = append(t.stack, pair{p, q})
			}
		}
	}
}
