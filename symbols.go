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
	classes, _ := d.explicit().likeSymbols(work.Unstoppable(), maxCount)
	return classes.members()
}

// symbolClasses divides an alphabet into classes, numbered in the order of their
// first symbols. An automaton over bytes often has a tenth as many classes as
// symbols, and whatever runs on the classes is that much faster.
type symbolClasses struct {
	alphabet []Symbol // ascending
	class    []Symbol // of each symbol of the alphabet
	count    int
}

// members returns the symbols of each class.
func (s *symbolClasses) members() [][]Symbol {
	members := make([][]Symbol, s.count)
	for i, class := range s.class {
		members[class] = append(members[class], s.alphabet[i])
	}
	return members
}

// likeSymbols returns the classes of d's symbols, and a function that makes d's rows
// over the classes. It gives up, and returns nil, if there are more than most.
//
// Each row splits the classes that it does not treat as a whole. Few rows do, so the
// time goes into seeing that a row does not. For that, each class is a ring, and each
// symbol is compared with the next in its ring.
func (d *DFA) likeSymbols(j *work.Job, most int) (*symbolClasses, func() rows) {
	ranked, limit := d.rows, 0
	ranked.symbols, limit = hashing.Ranks(j, d.symbols)
	blocks := newPartition[Symbol](j, make([]Tag, limit+1)) // one symbol more, so that block 0 is of the unused
	next, before := make([]Symbol, limit+1), make([]Symbol, limit+1)
	link := func(ring []Symbol) {
		for i, on := range ring {
			after := ring[(i+1)%len(ring)]
			next[on], before[after] = after, on
		}
	}
	link(blocks.members(0))
	symbolOf := slices.Repeat([]Symbol{-1}, limit+1)
	latest := make([]uint64, limit+1) // by symbol: its latest transition
	var scratch []int64
	for q := range State(len(d.tags)) {
		ranks, targets := ranked.row(q)
		j.Spend(len(targets))
		if treatsAlike(ranks, targets, next, latest, q) {
			continue
		}
		symbols, _ := d.row(q)
		scratch = scratch[:0]
		for i, t := range targets {
			symbolOf[ranks[i]], scratch = symbols[i], append(scratch, int64(hashing.Pack(t, ranks[i])))
		}
		slices.Sort(scratch)
		fresh := blocks.count()
		for i, move := range scratch {
			if blocks.mark(Symbol(move)); i+1 == len(scratch) || scratch[i+1]>>32 != move>>32 {
				blocks.split(j)
			}
			for ; fresh < blocks.count(); fresh++ {
				for _, on := range blocks.members(fresh) {
					next[before[on]], before[next[on]] = next[on], before[on]
				}
				link(blocks.members(fresh))
			}
		}
		if int(blocks.count()) > most+1 {
			return nil, nil
		}
	}

	used := slices.DeleteFunc(identity[Symbol](limit), func(rank Symbol) bool { return symbolOf[rank] < 0 })
	slices.SortFunc(used, func(a, b Symbol) int { return int(symbolOf[a] - symbolOf[b]) })
	s := &symbolClasses{alphabet: make([]Symbol, len(used)), class: make([]Symbol, len(used))}
	classOf, leads := slices.Repeat([]Symbol{-1}, int(blocks.count())), slices.Repeat([]Symbol{-1}, limit)
	for i, rank := range used {
		class := &classOf[blocks.places[rank].set]
		if *class < 0 {
			*class, leads[rank] = Symbol(s.count), Symbol(s.count)
			s.count++
		}
		s.alphabet[i], s.class[i] = symbolOf[rank], *class
	}
	return s, func() rows { return ranked.relabel(j, len(d.tags), leads) }
}

// treatsAlike reports whether the row of q has each of its symbols' next, with the same target.
func treatsAlike(symbols []Symbol, targets []State, next []Symbol, latest []uint64, q State) bool {
	stamp, differences := uint64(q+1)<<32, uint64(0)
	for i, t := range targets[:len(symbols)] {
		latest[symbols[i]] = stamp | uint64(t)
	}
	for i, t := range targets[:len(symbols)] {
		differences |= latest[next[symbols[i]]] ^ (stamp | uint64(t))
	}
	return differences == 0
}

// relabel returns r's n rows with each symbol replaced by its label. A negative label
// drops the transition.
func (r *rows) relabel(j *work.Job, n int, label []Symbol) rows {
	if r.uniform() {
		var out rows
		var columns []int
		for i, on := range r.symbols {
			if label[on] >= 0 {
				out.symbols, columns = append(out.symbols, label[on]), append(columns, i)
			}
		}
		out.targets = make([]State, 0, n*len(columns))
		for q := range State(n) {
			targets := r.successors(q)
			j.Spend(len(columns))
			for _, i := range columns {
				out.targets = append(out.targets, targets[i])
			}
		}
		return out
	}
	out := rows{first: make([]int32, n+1)}
	all := work.NewPass[State](n, 1+len(r.targets)/max(1, n))
	work.Each(j, all, out.first, func(first []int32, c chunk) {
		for q := c.Lo; q < c.Hi; q++ {
			symbols, _ := r.row(q)
			length := 0
			for _, on := range symbols {
				length += bit(label[on] >= 0)
			}
			first[q+1] = int32(length)
		}
	})
	m := accumulate(out.first)
	out.symbols, out.targets = make([]Symbol, m), make([]State, m)
	work.Each(j, all, &out, func(out *rows, c chunk) {
		at, end := out.first[c.Lo], out.first[c.Hi]
		for i := r.first[c.Lo]; at < end; i++ {
			out.symbols[at], out.targets[at] = label[r.symbols[i]], r.targets[i]
			at += int32(bit(out.symbols[at] >= 0))
		}
	})
	return out
}

// widen returns a DFA over the classes as one over their symbols. A search by ascending
// symbol meets each class first at its first symbol, so breadth-first order is kept.
func (s *symbolClasses) widen(j *work.Job, d *DFA) *DFA {
	if s == nil {
		return d
	}
	members, n := s.members(), len(d.tags)
	wide := &DFA{rows: rows{first: make([]int32, n+1)}, start: d.start, tags: d.tags}
	size := int64(0)
	for q := range State(n) {
		classes, _ := d.row(q)
		j.Spend(len(classes))
		for _, c := range classes {
			size += int64(len(members[c]))
		}
		wide.first[q+1] = int32(size)
	}
	if wide.targets = make([]State, size); size == int64(n)*int64(len(s.alphabet)) {
		wide.first, wide.symbols = nil, s.alphabet
	} else {
		wide.symbols = make([]Symbol, size)
	}
	work.Each(j, passOver(wide, n), wide, func(wide *DFA, c chunk) {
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
