package dfamin

import (
	"strconv"
	"strings"
	"text/tabwriter"
)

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
