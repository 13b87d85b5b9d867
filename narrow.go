package dfamin

import (
	"math"
	"slices"
	"sync"

	"github.com/dfamin/dfamin/internal/arrays"
	"github.com/dfamin/dfamin/internal/hashing"
	"github.com/dfamin/dfamin/internal/intervals"
	"github.com/dfamin/dfamin/internal/work"
)

// To narrow an automaton is to find its equivalent symbols, and keep one column for each
// class of them. Over bytes that often leaves a tenth of the transitions.
//
// A symbol spells a word: the source and the target of each of its transitions, in the order
// of the rows. Symbols are equivalent if they spell the same word. So they all walk down one trie,
// a step for each transition, and those that end at one node are a class. That takes linear
// time, and serves DFAs and NFAs alike.

// SymbolClasses divides d's alphabet into the classes of symbols that every state
// treats alike: a table needs one column for each. Each class is ascending, and
// they come in the order of their first symbols. Symbols that d never reads are
// in none. Minimize first, since merging states can only join classes.
//
// It lists every symbol, and so costs what [DFA.Alphabet] does.
func (d *DFA) SymbolClasses() [][]Symbol {
	a := d.explicit().narrowed(work.Unstoppable()).alphabet
	classes := make([][]Symbol, a.width)
	for _, p := range a.pieces {
		classes[p.Class] = slices.AppendSeq(classes[p.Class], intervals.Each(p.Lo, p.Hi))
	}
	return classes
}

// narrowed returns d over its classes of equivalent symbols, with no column that is in no row. That
// form depends only on what d does, not on how it is stored.
func (d *DFA) narrowed(j *work.Job) *DFA {
	d, _ = d.narrowedTo(j, maxCount)
	return d
}

// narrowedTo is narrowed, but returns d itself and false as soon as it finds more than most classes.
func (d *DFA) narrowedTo(j *work.Job, most int) (_ *DFA, ok bool) {
	r, a := d.narrow(j, len(d.tags), most)
	if a == nil {
		return d, false
	}
	return newDFA(r, d.alphabet.then(a), d.start, d.tags), true
}

// narrow returns r's n rows over the classes of their symbols, and the alphabet that maps
// those symbols to the classes. That is nil if there are more than most.
func (r *rows) narrow(j *work.Job, n, most int) (rows, *alphabet) {
	ranked := *r
	ranks, symbolOf, width := arrays.Ranks(j, r.columns)
	ranked.columns = ranks

	t := newSymbolTrie(width)
	defer t.release()
	for q := range State(n) {
		ranks, targets := ranked.row(q)
		j.Spend(1 + len(targets))
		// A row splits no class if it pairs its targets as an earlier one with its symbols did.
		p, known := t.recent.lookUp(ranks)
		if !known || !p.keeps(targets) {
			before := len(t.nodes)
			p.places = t.step(j, ranks, targets, p.places)
			if len(t.nodes)-before > most {
				return rows{}, nil
			}
		}
		if len(t.nodes) > 1+width+min(most, width) && t.prune() > most {
			return rows{}, nil
		}
	}
	if t.prune() > most {
		return rows{}, nil
	}
	label, a := t.classes(symbolOf)
	return ranked.keepLabelled(j, n, label, &t.recent), a
}

// longRow is the length from which rows are narrowed quickly, and leave much to gain.
const longRow = 12

// worthwhileClasses returns the most classes that so many symbols may make, to be worth narrowing.
func worthwhileClasses(symbols int) int { return symbols - symbols/4 }

// countSymbolClasses returns how many symbols r's n rows have, and at least how many classes those
// make: nearly always just so many. It compares a sum over each symbol's transitions. On short rows
// that is several times as quick as narrow.
func (r *rows) countSymbolClasses(j *work.Job, n int) (classes, symbols int) {
	ranked, width := r.ranked(j)
	sums := make([]uint64, width)
	for q := range State(n) {
		lo, hi, shift := ranked.locate(q)
		j.Spend(1 + hi - lo)
		for i := lo; i < hi; i++ {
			sums[ranked.columns[i-shift]] += arrays.Pack(q, ranked.targets[i])*work.GoldenRatio&^math.MaxUint32 + 1 // the low half counts them
		}
	}
	sums = slices.DeleteFunc(sums, func(sum uint64) bool { return sum == 0 }) // those of unused ranks
	slices.Sort(sums)
	return len(slices.Compact(sums)), len(sums)
}

// A symbolTrie is the trie, but only from the level at which it was last pruned. Its symbols
// are ranks. Node 0 is the root, where those are that no row has had yet.
type symbolTrie struct {
	at     []int32 // by symbol: its node
	nodes  []trieNode
	forks  hashing.Index // the children of nodes that have several, by parent and target
	recent placeCache

	number []int32 // scratch, by node
}

type trieNode struct {
	parent int32
	target State // of the transition that leads here
	place  int32 // of that transition in its row
	child  int32 // the one that was last stepped to
}

// symbolTries spares small automata most of their allocations.
var symbolTries = sync.Pool{New: func() any { return new(symbolTrie) }}

// pooledNodes is enough for bytes. A larger trie would be slow to clear for a small automaton.
const pooledNodes = 1 << 12

func newSymbolTrie(columns int) *symbolTrie {
	t := symbolTries.Get().(*symbolTrie)
	t.at = arrays.Zeroed(t.at, columns)
	t.nodes = arrays.Zeroed(t.nodes, 1)
	t.forks.Reset()
	return t
}

func (t *symbolTrie) release() {
	t.recent.forget()
	if cap(t.nodes) <= pooledNodes {
		symbolTries.Put(t)
	}
}

// step moves the symbols of a row down the trie. For each transition, it returns the place
// in the row of the first that reached the same node, in the memory of places.
func (t *symbolTrie) step(j *work.Job, columns []Symbol, targets []State, places []int32) []int32 {
	fresh := int32(len(t.nodes)) // the nodes from here on belong to this row
	places = arrays.Sized(places, len(columns))
	for i := 0; i < len(columns); {
		parent, target := t.at[columns[i]], targets[i]
		child := t.nodes[parent].child
		if child < fresh || t.nodes[child].target != target {
			child = t.branch(j, trieNode{parent: parent, target: target, place: int32(i)}, fresh)
		}
		// The next symbols mostly go the same way.
		at, place := t.at, t.nodes[child].place
		for i < len(columns) && targets[i] == target && at[columns[i]] == parent {
			at[columns[i]] = child
			places[i] = place
			i++
		}
	}
	return places
}

// branch returns the node from fresh on that has the parent and target of n, and adds n if
// there is none.
func (t *symbolTrie) branch(j *work.Job, n trieNode, fresh int32) int32 {
	enter := func(id int32, n trieNode) int32 {
		hash := hashing.Of(j).Mix(hashing.Seed+uint64(fresh), arrays.Pack(n.parent, n.target))
		return t.forks.Intern(j, hash, id, func(id int32) bool {
			return id >= fresh && t.nodes[id].parent == n.parent && t.nodes[id].target == n.target
		})
	}
	child := int32(len(t.nodes))
	if sibling := t.nodes[n.parent].child; sibling >= fresh {
		enter(sibling, t.nodes[sibling])
		child = enter(child, n)
	}
	if int(child) == len(t.nodes) {
		t.nodes = append(t.nodes, n)
	}
	t.nodes[n.parent].child = child
	return child
}

// prune drops the nodes that no symbol is at, and returns how many are left beside the root.
func (t *symbolTrie) prune() (classes int) {
	t.number = arrays.Zeroed(t.number, len(t.nodes))
	for on, node := range t.at {
		if node != 0 && t.number[node] == 0 {
			classes++
			t.number[node] = int32(classes)
		}
		t.at[on] = t.number[node]
	}
	t.nodes = arrays.Zeroed(t.nodes, 1+classes)
	t.forks.Reset()
	return classes
}

// classes returns the alphabet of a pruned trie, given the symbol of each rank, or nil if
// they are the same. It also gives each rank a label: its column, if it is the lowest symbol
// there, or else noColumn.
func (t *symbolTrie) classes(symbolOf []Symbol) (label []Symbol, _ *alphabet) {
	label = make([]Symbol, len(t.at))
	pieces := make([]piece, 0, 2*len(t.nodes))
	highest := int32(0)
	for rank, node := range t.at { // prune has numbered the nodes in this order
		label[rank] = noColumn
		if node == 0 {
			continue
		}
		column := Symbol(node - 1)
		if node > highest {
			highest = node
			label[rank] = column
		}
		on := Symbol(rank)
		if symbolOf != nil {
			on = symbolOf[rank]
		}
		pieces = appendPiece(pieces, piece{Lo: on, Hi: on, Class: column})
	}
	return label, newAlphabet(pieces)
}

// keepLabelled returns r's n rows with each symbol replaced by its label, and without those
// whose label is noColumn.
func (r *rows) keepLabelled(j *work.Job, n int, label []Symbol, recent *placeCache) (out rows) {
	recent.forget()
	placesOf := func(columns []Symbol) []int32 {
		j.Spend(1 + len(columns))
		p, known := recent.lookUp(columns)
		if !known {
			p.places = labelledPlaces(p.places, columns, label)
		}
		return p.places
	}
	if r.uniform() {
		width := len(placesOf(r.columns))
		out = rows{columns: make([]Symbol, 0, width), targets: make([]State, 0, n*width)}
	} else {
		out.first = make([]int32, n+1)
		for q := range State(n) {
			columns, _ := r.row(q)
			out.first[q+1] = out.first[q] + int32(len(placesOf(columns)))
		}
		out.columns = make([]Symbol, 0, out.first[n])
		out.targets = make([]State, 0, out.first[n])
	}
	for q := range State(n) {
		columns, targets := r.row(q)
		places := placesOf(columns)
		for _, i := range places {
			out.targets = append(out.targets, targets[i])
		}
		if q == 0 || !out.uniform() {
			for _, i := range places {
				out.columns = append(out.columns, label[columns[i]])
			}
		}
	}
	return out
}

// labelledPlaces returns where a row has symbols with a label, in the memory of places.
func labelledPlaces(places []int32, columns, label []Symbol) []int32 {
	places = arrays.Sized(places, len(columns))
	size := 0
	for i, on := range columns {
		places[size] = int32(i)
		if label[on] != noColumn {
			size++
		}
	}
	return places[:size]
}

// A placeList is some places in a row, which hold for any row with the same symbols.
type placeList struct {
	columns []Symbol
	places  []int32
}

// keeps reports whether each target equals the one at its place.
func (p *placeList) keeps(targets []State) bool {
	places := p.places[:len(targets)]
	differences := State(0)
	i := 0
	for ; i+4 <= len(targets); i += 4 { // the hottest loop on a wide table
		t, at := targets[i:i+4:i+4], places[i:i+4:i+4]
		differences |= (t[0] ^ targets[at[0]]) | (t[1] ^ targets[at[1]]) | (t[2] ^ targets[at[2]]) | (t[3] ^ targets[at[3]])
	}
	for ; i < len(targets); i++ {
		differences |= targets[i] ^ targets[places[i]]
	}
	return differences == 0
}

// A placeCache keeps some recent lists. In a wide table, most rows have one of a few
// sets of symbols, and comparing those is far quicker than going through them.
type placeCache [16]placeList

// lookUp returns the list for a row's symbols. Unless it is known, the caller must set its places.
func (c *placeCache) lookUp(columns []Symbol) (p *placeList, known bool) {
	p = &c[len(columns)%len(c)]
	known = len(columns) > 0 && len(p.columns) == len(columns) && (&p.columns[0] == &columns[0] || arrays.Equal(p.columns, columns))
	p.columns = columns
	return p, known
}

func (c *placeCache) forget() {
	for i := range c {
		c[i].columns = nil
	}
}
