package dfamin

import (
	"slices"

	"github.com/dfamin/dfamin/internal/hashing"
	"github.com/dfamin/dfamin/internal/work"
)

// SymbolClasses divides d's alphabet into the classes of symbols that every state
// treats alike: a table needs one column for each. Each class is ascending, and
// they come in the order of their first symbols. Symbols that d never reads are
// in none. Minimize first, since merging states can only join classes.
//
// It takes linear time, plus a sort of the alphabet.
func (d *DFA) SymbolClasses() [][]Symbol {
	d = d.explicit()
	return likeSymbols(work.Unstoppable(), &d.rows, len(d.tags)).members()
}

// symbolClasses divides an alphabet into classes, numbered in the order of their
// first symbols. An automaton over bytes often has a tenth as many classes as
// symbols, and a construction that runs on the classes is that much faster.
type symbolClasses struct {
	alphabet []Symbol // ascending
	class    []Symbol // of each symbol of the alphabet
	count    int

	ranked      rows // the transitions, with the index of a column for each symbol
	columns     []column
	transitions int // on the first symbols of the classes
}

// A column is the transitions on one symbol.
type column struct {
	symbol Symbol
	size   int32
	class  Symbol
	leads  bool     // whether it is the first of its class
	hash   uint64   // of its transitions, in any order
	pairs  []uint64 // the source and target of each; only if another column may be the same
}

// likeSymbols puts two symbols in one class if they label the same transitions of
// r's n rows.
func likeSymbols(j *work.Job, r *rows, n int) symbolClasses {
	ranked, limit, m := *r, 0, hashing.Of(j)
	ranked.symbols, limit = hashing.Ranks(j, r.symbols)
	columns := make([]column, limit)
	for q := range State(n) {
		symbols, _ := r.row(q)
		ranks, targets := ranked.row(q)
		j.Spend(len(targets))
		for i, t := range targets {
			c := &columns[ranks[i]]
			c.symbol, c.size, c.hash = symbols[i], c.size+1, c.hash+m.Mix(m.Mix(hashing.Seed, hashing.Pack(q, t)), 0)
		}
	}
	used := make([]*column, 0, limit)
	for i := range columns {
		if columns[i].size > 0 {
			used = append(used, &columns[i])
		}
	}
	slices.SortFunc(used, func(a, b *column) int { return int(a.symbol - b.symbol) })

	// The hashes propose. Only if two are equal are the columns written out and compared.
	s := symbolClasses{alphabet: make([]Symbol, len(used)), class: make([]Symbol, len(used)), ranked: ranked, columns: columns}
	var known hashing.Index
	for i, c := range used {
		first := known.Intern(j, c.hash, int32(i), func(k int32) bool {
			if c.pairs == nil {
				fillColumns(j, &ranked, n, columns)
			}
			j.Spend(len(c.pairs))
			return sameSet(used[k].pairs, c.pairs)
		})
		if c.class, c.leads = used[first].class, int(first) == i; c.leads {
			c.class, s.count, s.transitions = Symbol(s.count), s.count+1, s.transitions+int(c.size)
		}
		s.alphabet[i], s.class[i] = c.symbol, c.class
	}
	return s
}

func fillColumns(j *work.Job, ranked *rows, n int, columns []column) {
	room := make([]uint64, len(ranked.targets))
	for i := range columns {
		c := &columns[i]
		c.pairs, room = room[:0], room[c.size:]
	}
	for q := range State(n) {
		ranks, targets := ranked.row(q)
		j.Spend(len(targets))
		for i, t := range targets {
			c := &columns[ranks[i]]
			c.pairs = append(c.pairs, hashing.Pack(q, t))
		}
	}
}

// sameSet reports whether a and b are the same but for their order, which it may change.
func sameSet(a, b []uint64) bool {
	if len(a) == len(b) && !slices.Equal(a, b) {
		slices.Sort(a)
		slices.Sort(b)
	}
	return slices.Equal(a, b)
}

// members returns the symbols of each class.
func (s symbolClasses) members() [][]Symbol {
	members := make([][]Symbol, s.count)
	for i, class := range s.class {
		members[class] = append(members[class], s.alphabet[i])
	}
	return members
}

// overClasses returns n with small symbols, and no two that it treats alike. They are the
// numbers of its classes; but if its own symbols will do, it returns n and no classes.
func overClasses(j *work.Job, n *NFA) (*NFA, *symbolClasses) {
	if m := len(n.moves.targets); m <= fewTransitions && !slices.ContainsFunc(n.moves.symbols, func(on Symbol) bool { return on > 255 }) {
		return n, nil
	}
	s := likeSymbols(j, &n.moves, n.NumStates())
	if k := len(s.alphabet); k == 0 || s.count == k && int(s.alphabet[k-1]) < 256+len(n.moves.symbols) {
		return n, nil
	}
	narrow := &NFA{makeRows(n.NumStates(), s.transitions), n.epsilons, n.entry, n.exit}
	m := int32(0)
	for q := range State(n.NumStates()) {
		ranks, targets := s.ranked.row(q)
		j.Spend(len(targets))
		for i, t := range targets {
			if c := &s.columns[ranks[i]]; c.leads {
				narrow.moves.symbols[m], narrow.moves.targets[m] = c.class, t
				m++
			}
		}
		narrow.moves.first[q+1] = m
	}
	s.ranked, s.columns = rows{}, nil
	return narrow, &s
}

// fewTransitions is so few that looking for like symbols would cost more than it saves.
const fewTransitions = 64

// widen returns a DFA over the classes as one over their symbols. A search by ascending
// symbol meets each class first at its first symbol, so breadth-first order is kept.
func (s *symbolClasses) widen(limit *budget, d *DFA) *DFA {
	if s == nil {
		return d
	}
	members, n := s.members(), len(d.tags)
	wide := &DFA{rows: rows{first: make([]int32, n+1)}, start: d.start, tags: d.tags}
	size := int64(0)
	for q := range State(n) {
		classes, _ := d.row(q)
		limit.j.Spend(len(classes))
		for _, c := range classes {
			size += int64(len(members[c]))
		}
		if size > min(transitionsPerState*int64(limit.scale()), maxCount) {
			limit.exceed(ResourceMemory)
		}
		wide.first[q+1] = int32(size)
	}
	if wide.targets = make([]State, size); size == int64(n)*int64(len(s.alphabet)) {
		wide.first, wide.symbols = nil, s.alphabet
	} else {
		wide.symbols = make([]Symbol, size)
	}
	work.Each(limit.j, passOver(wide, n), wide, func(wide *DFA, c chunk) {
		next := slices.Repeat([]State{NoState}, s.count) // by class
		var scratch []int64
		for q := c.Lo; q < c.Hi; q++ {
			classes, to := d.row(q)
			symbols, targets := wide.row(q)
			if 16*len(targets) < len(s.alphabet) { // too short a row to go through the alphabet for
				m := 0
				for i, class := range classes {
					for _, on := range members[class] {
						symbols[m], targets[m] = on, to[i]
						m++
					}
				}
				scratch = sortRow(symbols, targets, scratch)
				continue
			}
			for i, class := range classes {
				next[class] = to[i]
			}
			s.fillRow(symbols, targets, next, wide.uniform())
			for _, class := range classes {
				next[class] = NoState
			}
		}
	})
	wide.compact()
	return wide
}

// fillRow writes the row in which each class goes to next[class].
func (s *symbolClasses) fillRow(symbols []Symbol, targets, next []State, uniform bool) {
	if uniform {
		for i, class := range s.class {
			targets[i] = next[class]
		}
		return
	}
	for i, m := 0, 0; m < len(targets); i++ {
		symbols[m], targets[m] = s.alphabet[i], next[s.class[i]]
		m += bit(targets[m] != NoState)
	}
}
