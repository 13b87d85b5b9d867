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
}

// A column is the transitions on one symbol.
type column struct {
	symbol Symbol
	size   int32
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
	s := symbolClasses{alphabet: make([]Symbol, len(used)), class: make([]Symbol, len(used))}
	var known hashing.Index
	for i, c := range used {
		first := known.Intern(j, c.hash, int32(i), func(k int32) bool {
			if c.pairs == nil {
				fillColumns(j, &ranked, n, columns)
			}
			j.Spend(len(c.pairs))
			return sameSet(used[k].pairs, c.pairs)
		})
		if s.alphabet[i], s.class[i] = c.symbol, s.class[first]; int(first) == i {
			s.class[i] = Symbol(s.count)
			s.count++
		}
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
