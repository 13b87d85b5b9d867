package dfamin

import (
	"math"
	"slices"
	"sync"

	"github.com/dfamin/dfamin/internal/arrays"
	"github.com/dfamin/dfamin/internal/hashing"
	"github.com/dfamin/dfamin/internal/work"
)

// To narrow an automaton is to find the symbols that it treats alike, and keep one column
// for each class. Over bytes that often leaves a tenth of the transitions.
//
// A symbol spells a word: the source and the target of each of its transitions, in the order
// of the rows. Symbols are alike if they spell the same word. So they all walk down one trie,
// a step for each transition, and those that end at one node are a class. That takes linear
// time, and serves DFAs and NFAs alike.

// narrowed returns d over its classes of like symbols, with no column that is in no row. That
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
	ranks, symbolOf, limit := hashing.Ranks(j, r.symbols)
	ranked.symbols = ranks

	t := newSymbolTrie(limit)
	defer t.release()
	for q := range State(n) {
		ranks, targets := ranked.row(q)
		j.Spend(1 + len(targets))
		// A row splits no class if it pairs its targets as an earlier one with its symbols did.
		if p, known := t.recent.lookUp(ranks); !known || !p.keeps(targets) {
			before := len(t.nodes)
			if p.places = t.step(j, ranks, targets, p.places); len(t.nodes)-before > most {
				return rows{}, nil
			}
		}
		if len(t.nodes) > 1+limit+min(most, limit) && t.prune() > most {
			return rows{}, nil
		}
	}
	if t.prune() > most {
		return rows{}, nil
	}
	label, a := t.classes(symbolOf)
	return ranked.keepLabelled(j, n, label, &t.recent), a
}

// areSymbolsPlainlyUnlike reports whether a sum over each symbol's transitions shows that no
// two are alike. On short rows that is several times as quick as narrow.
func (r *rows) areSymbolsPlainlyUnlike(j *work.Job, n int) bool {
	ranked, limit := r.ranked(j)
	sums := make([]uint64, limit)
	for q := range State(n) {
		ranks, targets := ranked.row(q)
		for i, t := range targets[:len(ranks)] {
			sums[ranks[i]] += hashing.Pack(q, t)*work.GoldenRatio&^math.MaxUint32 + 1 // the low half counts them
		}
	}
	sums = slices.DeleteFunc(sums, func(sum uint64) bool { return sum == 0 }) // those of unused ranks
	slices.Sort(sums)
	return len(slices.Compact(sums)) == len(sums)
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

func newSymbolTrie(symbols int) *symbolTrie {
	t := symbolTries.Get().(*symbolTrie)
	t.at, t.nodes = arrays.Zeroed(t.at, symbols), arrays.Zeroed(t.nodes, 1)
	t.forks.Reset()
	return t
}

func (t *symbolTrie) release() {
	if t.recent.forget(); cap(t.nodes) <= pooledNodes {
		symbolTries.Put(t)
	}
}

// step moves the symbols of a row down the trie. For each transition, it returns the place
// in the row of the first that reached the same node, in the memory of places.
func (t *symbolTrie) step(j *work.Job, symbols []Symbol, targets []State, places []int32) []int32 {
	fresh := int32(len(t.nodes)) // the nodes from here on belong to this row
	places = arrays.Sized(places, len(symbols))
	for i := 0; i < len(symbols); {
		parent, target := t.at[symbols[i]], targets[i]
		child := t.nodes[parent].child
		if child < fresh || t.nodes[child].target != target {
			child = t.branch(j, trieNode{parent: parent, target: target, place: int32(i)}, fresh)
		}
		// The next symbols mostly go the same way.
		for at, place := t.at, t.nodes[child].place; i < len(symbols) && targets[i] == target && at[symbols[i]] == parent; i++ {
			at[symbols[i]], places[i] = child, place
		}
	}
	return places
}

// branch returns the node from fresh on that has the parent and target of n, and adds n if
// there is none.
func (t *symbolTrie) branch(j *work.Job, n trieNode, fresh int32) int32 {
	enter := func(id int32, n trieNode) int32 {
		hash := hashing.Of(j).Mix(hashing.Seed+uint64(fresh), hashing.Pack(n.parent, n.target))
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
		if label[rank] = noColumn; node > highest {
			label[rank], highest = Symbol(node-1), node
		}
		if on := Symbol(rank); node != 0 {
			if symbolOf != nil {
				on = symbolOf[rank]
			}
			pieces = appendPiece(pieces, piece{Lo: on, Hi: on, Class: Symbol(node - 1)})
		}
	}
	return label, newAlphabet(pieces)
}

// keepLabelled returns r's n rows with each symbol replaced by its label, and without those
// whose label is noColumn.
func (r *rows) keepLabelled(j *work.Job, n int, label []Symbol, recent *placeCache) (out rows) {
	recent.forget()
	placesOf := func(symbols []Symbol) []int32 {
		j.Spend(1 + len(symbols))
		p, known := recent.lookUp(symbols)
		if !known {
			p.places = labelledPlaces(p.places, symbols, label)
		}
		return p.places
	}
	if r.uniform() {
		width := len(placesOf(r.symbols))
		out = rows{symbols: make([]Symbol, 0, width), targets: make([]State, 0, n*width)}
	} else {
		out.first = make([]int32, n+1)
		for q := range State(n) {
			symbols, _ := r.row(q)
			out.first[q+1] = out.first[q] + int32(len(placesOf(symbols)))
		}
		out.symbols, out.targets = make([]Symbol, 0, out.first[n]), make([]State, 0, out.first[n])
	}
	for q := range State(n) {
		symbols, targets := r.row(q)
		places := placesOf(symbols)
		for _, i := range places {
			out.targets = append(out.targets, targets[i])
		}
		if len(out.symbols) < cap(out.symbols) {
			for _, i := range places {
				out.symbols = append(out.symbols, label[symbols[i]])
			}
		}
	}
	return out
}

// labelledPlaces returns where a row has symbols with a label, in the memory of places.
func labelledPlaces(places []int32, symbols, label []Symbol) []int32 {
	places = arrays.Sized(places, len(symbols))
	size := 0
	for i, on := range symbols {
		places[size] = int32(i)
		size += bit(label[on] != noColumn)
	}
	return places[:size]
}

// A placeList is some places in a row, which hold for any row with the same symbols.
type placeList struct {
	symbols []Symbol
	places  []int32
}

// keeps reports whether each target equals the one at its place.
func (p *placeList) keeps(targets []State) bool {
	differences, places, i := State(0), p.places[:len(targets)], 0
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
func (c *placeCache) lookUp(symbols []Symbol) (p *placeList, known bool) {
	p = &c[len(symbols)%len(c)]
	known = len(symbols) > 0 && len(p.symbols) == len(symbols) && (&p.symbols[0] == &symbols[0] || arrays.Equal(p.symbols, symbols))
	p.symbols = symbols
	return p, known
}

func (c *placeCache) forget() {
	for i := range c {
		c[i].symbols = nil
	}
}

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
		classes[p.Class] = slices.AppendSeq(classes[p.Class], Range{p.Lo, p.Hi}.all)
	}
	return classes
}
