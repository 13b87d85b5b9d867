package dfamin

import (
	"cmp"
	"iter"
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"sort"

	"github.com/dfamin/dfamin/internal/arrays"
	"github.com/dfamin/dfamin/internal/work"
)

// Samples yields random words that d accepts, without end and each in a new slice. The sequence is empty
// if d accepts no word whose length is in [shortest, longest]. It draws evenly among the lengths that have
// a word, and then evenly among the words of that length, to the precision of a float64. The same seed and
// DFA give the same words. Over UTF-8 a length counts bytes; to count characters, use a DFA over runes.
//
// It first makes a table, with an entry for each length and each transition that words take at that
// length. A class of symbols counts once. An entry takes 16 bytes, and up to 8 more to index it. If there
// would be more than 2²⁴ entries, Samples fails with a [*LimitError] before it makes any. A word then
// takes at most two binary searches for each symbol.
func (d *DFA) Samples(r *rand.Rand, shortest, longest int) (_ iter.Seq[[]Symbol], err error) {
	defer work.Catch(&err)
	s := new(sampler)
	if shortest <= longest {
		s = newSampler(d.Trim().narrowed(work.Unstoppable()), shortest, longest)
	}
	return func(yield func([]Symbol) bool) {
		for len(s.ends) > 0 {
			if !yield(s.draw(r)) {
				return
			}
		}
	}, nil
}

// A sampler is a DFA unrolled: it has a node for each length and each state that words of that length
// lead to. A word is drawn from its end, by taking each arc back with the share of the words that it brings.
type sampler struct {
	alphabet *alphabet
	upTo     []int64 // by place in alphabet.byColumn: the symbols of its column, up to that piece

	first []int32 // the arcs into node i are arcs[first[i]:first[i+1]]
	arcs  []sampleArc
	ends  []sampleEnd
}

type sampleArc struct {
	from int32
	on   Symbol
	upTo float64 // the words that it and its node's earlier arcs bring, in a unit of that node's
}

// A sampleEnd is a node whose arcs come from the accepting nodes of one length, and read nothing.
type sampleEnd struct{ node, length int32 }

// An arrival is some words that come to a state from a node. Their number would overflow, so it is
// kept as its logarithm.
type arrival struct {
	to       State
	from     int32
	on       Symbol
	logWords float64
}

func newSampler(d *DFA, shortest, longest int) *sampler {
	a := d.alphabet
	s := &sampler{alphabet: a, upTo: make([]int64, len(a.byColumn))}
	logSize := make([]float64, a.width)
	for column := range Symbol(a.width) {
		size := int64(0)
		for i, at := range a.piecesOf(column) {
			size += int64(a.pieces[at].Hi-a.pieces[at].Lo) + 1
			s.upTo[int(a.first[column])+i] = size
		}
		logSize[column] = math.Log(float64(size))
	}

	distance := distances(work.Unstoppable(), d)
	inTime := func(q State, length int) bool { return int(distance[q]) <= longest-length } // for q to accept
	s.makeRoom(d, shortest, inTime)
	arrivals := []arrival{{to: d.start}}
	var next, accepted []arrival
	for length := 0; length <= longest && len(arrivals) > 0; length++ {
		slices.SortStableFunc(arrivals, func(a, b arrival) int { return cmp.Compare(a.to, b.to) })
		for rest := arrivals; len(rest) > 0; {
			q := rest[0].to
			count := sort.Search(len(rest), func(i int) bool { return rest[i].to > q })
			node, logWords := s.addNode(rest[:count])
			rest = rest[count:]
			if d.tags[q] != Reject && length >= shortest {
				accepted = append(accepted, arrival{from: node, logWords: logWords})
			}
			columns, targets := d.row(q)
			for i, on := range columns {
				if inTime(targets[i], length+1) {
					next = append(next, arrival{targets[i], node, on, logWords + logSize[on]})
				}
			}
		}
		if len(accepted) > 0 {
			node, _ := s.addNode(accepted)
			s.ends = append(s.ends, sampleEnd{node, int32(length)})
		}
		arrivals, next, accepted = next, arrivals[:0], accepted[:0]
	}
	return s
}

// makeRoom counts what the table will have, and allocates just that. It aborts if that is too much.
func (s *sampler) makeRoom(d *DFA, shortest int, inTime func(q State, length int) bool) {
	const mostArcs = 1 << 24 // as Samples states
	nodes, arcs, ends := 0, 1, 0
	lengthOf := make([]int32, len(d.tags)) // the latest that leads to each state
	var next []State
	for states, length := []State{d.start}, 0; len(states) > 0; length++ {
		accepting := 0
		for _, q := range states {
			if d.tags[q] != Reject && length >= shortest {
				accepting++
			}
			for _, t := range d.successors(q) {
				if !inTime(t, length+1) {
					continue
				}
				arcs++
				if int(lengthOf[t]) <= length {
					lengthOf[t] = int32(length + 1)
					next = append(next, t)
				}
			}
		}
		nodes += len(states)
		arcs += accepting
		ends += min(accepting, 1)
		if arcs > mostArcs {
			work.Abort(&LimitError{Step: "the table for samples of that length", Resource: ResourceMemory})
		}
		states, next = next, states[:0]
	}
	s.first = make([]int32, 1, 1+nodes+ends)
	s.arcs = make([]sampleArc, 0, arcs)
	s.ends = make([]sampleEnd, 0, ends)
}

// addNode adds a node with an arc for each arrival, and returns it with the logarithm of its words.
func (s *sampler) addNode(arrivals []arrival) (node int32, logWords float64) {
	most := slices.MaxFunc(arrivals, func(a, b arrival) int { return cmp.Compare(a.logWords, b.logWords) }).logWords
	total := 0.0
	for _, a := range arrivals {
		total += math.Exp(a.logWords - most)
		s.arcs = append(s.arcs, sampleArc{a.from, a.on, total})
	}
	s.first = append(s.first, int32(len(s.arcs)))
	return int32(len(s.first) - 2), most + math.Log(total)
}

func (s *sampler) draw(r *rand.Rand) []Symbol {
	end := s.ends[r.IntN(len(s.ends))]
	word := make([]Symbol, end.length)
	arc := s.drawArc(r, end.node)
	for i := range slices.Backward(word) {
		arc = s.drawArc(r, arc.from)
		word[i] = s.drawSymbol(r, arc.on)
	}
	return word
}

func (s *sampler) drawArc(r *rand.Rand, node int32) *sampleArc {
	arcs := s.arcs[s.first[node]:s.first[node+1]]
	if len(arcs) == 1 {
		return &arcs[0]
	}
	share := r.Float64() * arcs[len(arcs)-1].upTo
	return &arcs[sort.Search(len(arcs)-1, func(i int) bool { return arcs[i].upTo > share })]
}

func (s *sampler) drawSymbol(r *rand.Rand, column Symbol) Symbol {
	a := s.alphabet
	at, end := int(a.first[column]), int(a.first[column+1])
	rank := r.Int64N(s.upTo[end-1])
	for size := end - at; size > 1; size -= size / 2 {
		at += arrays.StepIf(s.upTo[at+size/2-1] <= rank, size/2)
	}
	return a.pieces[a.byColumn[at]].Hi - Symbol(s.upTo[at]-1-rank)
}

// Examples yields each accepting tag that some word has, in ascending order, with a shortest such word.
// Among the shortest it prefers ASCII letters and digits, and then visible ASCII, taking the symbols
// for bytes or runes. It takes linear time, plus that of the words.
func (d *DFA) Examples() iter.Seq2[Tag, []Symbol] {
	return func(yield func(Tag, []Symbol) bool) {
		d := d.explicit().narrowed(work.Unstoppable())
		best, order := d.plainestWords()
		stateOf := map[Tag]State{}
		for _, q := range order {
			p, known := stateOf[d.tags[q]]
			if !known || best[q].isPlainerThan(best[p]) {
				stateOf[d.tags[q]] = q
			}
		}
		delete(stateOf, Reject)
		for _, tag := range slices.Sorted(maps.Keys(stateOf)) {
			if !yield(tag, spell(best, stateOf[tag])) {
				return
			}
		}
	}
}

// A plainWord is a word that leads to a state: that of the state before, and one more symbol.
type plainWord struct {
	before  State
	last    Symbol
	length  int32
	oddness int64 // the sum over its symbols
}

// then returns the word of state q, followed by a symbol.
func (w plainWord) then(q State, on Symbol) plainWord {
	return plainWord{q, on, w.length + 1, w.oddness + oddness(on)}
}

func (w plainWord) isPlainerThan(other plainWord) bool {
	return w.length == other.length && w.oddness < other.oddness
}

// spell returns the symbols of words[q].
func spell(words []plainWord, q State) []Symbol {
	word := make([]Symbol, words[q].length)
	for i := range slices.Backward(word) {
		word[i] = words[q].last
		q = words[q].before
	}
	return word
}

// plainestSymbols returns the least odd symbol of each column.
func (a *alphabet) plainestSymbols() []Symbol {
	symbolOf := make([]Symbol, a.width)
	for column := range symbolOf {
		symbolOf[column] = a.lowest(Symbol(column))
	}
	for on := Symbol(' '); on <= '~'; on++ {
		column := a.column(on)
		if column != noColumn && oddness(on) < oddness(symbolOf[column]) {
			symbolOf[column] = on
		}
	}
	return symbolOf
}

// plainestWords returns the least odd of the shortest words for each state of a narrowed DFA, and the
// states that have one, breadth-first.
func (d *DFA) plainestWords() (best []plainWord, order []State) {
	symbolOf := d.alphabet.plainestSymbols()
	best = make([]plainWord, len(d.tags))
	order = append(order, d.start)
	for i := 0; i < len(order); i++ {
		q := order[i]
		columns, targets := d.row(q)
		for k, t := range targets {
			word := best[q].then(q, symbolOf[columns[k]])
			if best[t].length == 0 && t != d.start {
				best[t] = word
				order = append(order, t)
			} else if word.isPlainerThan(best[t]) {
				best[t] = word
			}
		}
	}
	return best, order
}

// oddness is what a symbol takes from an example. One that does not show outweighs any number that do.
func oddness(on Symbol) int64 {
	switch {
	case 'a' <= on && on <= 'z', 'A' <= on && on <= 'Z', '0' <= on && on <= '9':
		return 0
	case ' ' < on && on <= '~':
		return 1
	case on == ' ':
		return maxCount
	}
	return 2 * maxCount
}
