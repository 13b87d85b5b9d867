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
	return d.explicit().likeSymbols(work.Unstoppable(), maxCount).members()
}

// symbolClasses divides an alphabet into classes, numbered in the order of their
// first symbols. An automaton over bytes often has a tenth as many classes as
// symbols, and whatever runs on the classes is that much faster.
type symbolClasses struct {
	alphabet []Symbol // ascending
	class    []Symbol // of each symbol of the alphabet
	count    int

	ranked rows     // the automaton's rows, with a small number for each symbol
	label  []Symbol // by that number: the class if the symbol is its first, or else -1
}

// numberClasses returns the classes in which a symbol goes with others of the same block.
// Both slices go by the symbols of ranked; a negative symbol is not in use.
func numberClasses(ranked rows, symbolOf []Symbol, block func(rank Symbol) int32) *symbolClasses {
	used := slices.DeleteFunc(identity[Symbol](len(symbolOf)), func(rank Symbol) bool { return symbolOf[rank] < 0 })
	slices.SortFunc(used, func(a, b Symbol) int { return int(symbolOf[a] - symbolOf[b]) })
	s := &symbolClasses{alphabet: used, class: make([]Symbol, len(used)), ranked: ranked, label: slices.Repeat([]Symbol{-1}, len(symbolOf))}
	classOf := slices.Clone(s.label)
	for i, rank := range used {
		class := &classOf[block(rank)]
		if *class < 0 {
			*class, s.label[rank] = Symbol(s.count), Symbol(s.count)
			s.count++
		}
		s.alphabet[i], s.class[i] = symbolOf[rank], *class
	}
	return s
}

// members returns the symbols of each class.
func (s *symbolClasses) members() [][]Symbol {
	members := make([][]Symbol, s.count)
	for i, class := range s.class {
		members[class] = append(members[class], s.alphabet[i])
	}
	return members
}

// likeSymbols returns the classes of d's symbols, or nil if there are more than most.
//
// Each row splits the classes that it does not treat as a whole. Few rows do, so the time
// goes into seeing that a row does not. Most have the symbols of some earlier row, and then
// it is enough to compare each target with that of the first symbol of its class.
func (d *DFA) likeSymbols(j *work.Job, most int) *symbolClasses {
	ranked, limit := d.rows, 0
	ranked.symbols, limit = hashing.Ranks(j, d.symbols)
	blocks, symbolOf := newPartition[Symbol](j, make([]Tag, limit)), slices.Repeat([]Symbol{-1}, limit)
	firstAt := make([]int32, limit) // by block: the column of its first symbol
	var plans planCache
	var p *plan
	var scratch []int64
	findFirsts := func(ranks []Symbol) {
		for i, rank := range slices.Backward(ranks) {
			firstAt[blocks.places[rank].set] = int32(i)
		}
		p.columns = p.columns[:0]
		for _, rank := range ranks {
			p.columns = append(p.columns, firstAt[blocks.places[rank].set])
		}
	}
	for q := range State(len(d.tags)) {
		ranks, targets := ranked.row(q)
		j.Spend(len(targets))
		known := false
		if p, known = plans.lookUp(ranks); !known {
			symbols, _ := d.row(q)
			for i, rank := range ranks {
				symbolOf[rank] = symbols[i]
				blocks.mark(rank)
			}
			blocks.split(j)
			findFirsts(ranks)
		}
		if !p.keeps(targets) {
			scratch = scratch[:0]
			for i, t := range targets {
				scratch = append(scratch, int64(hashing.Pack(t, ranks[i])))
			}
			slices.Sort(scratch)
			for i, move := range scratch {
				if blocks.mark(Symbol(move)); i+1 == len(scratch) || scratch[i+1]>>32 != move>>32 {
					blocks.split(j)
				}
			}
			findFirsts(ranks)
		}
		if int(blocks.count())-1 > most { // one block may be of unused numbers
			return nil
		}
	}
	return numberClasses(ranked, symbolOf, func(rank Symbol) int32 { return blocks.places[rank].set })
}

// narrow returns the automaton's n rows over the classes.
func (s *symbolClasses) narrow(j *work.Job, n int) rows {
	return s.ranked.rearrange(j, n, 0, func(p *plan) {
		for i, rank := range p.from {
			if s.label[rank] >= 0 {
				p.add(s.label[rank], i)
			}
		}
	})
}

// widen returns a DFA over the classes as one over their symbols; nil classes are the
// symbols themselves. A search by ascending symbol meets each class first at its first
// symbol, so breadth-first order is kept.
func (s *symbolClasses) widen(j *work.Job, d *DFA) *DFA {
	if s == nil {
		return d
	}
	members := s.members()
	wide := d.rearrange(j, len(d.tags), len(s.alphabet)/max(1, s.count), func(p *plan) {
		if 4*len(p.from) < s.count { // too short a row to go through the alphabet for
			for i, class := range p.from {
				for _, on := range members[class] {
					p.add(on, i)
				}
			}
			sortRow(p.symbols, p.columns, nil)
			return
		}
		column := make([]int32, s.count) // plus one
		for i, class := range p.from {
			column[class] = int32(i + 1)
		}
		for i, class := range s.class {
			if column[class] > 0 {
				p.add(s.alphabet[i], int(column[class]-1))
			}
		}
	})
	return &DFA{wide, d.start, d.tags}
}

// A plan says how to make a new row from any that has certain symbols.
type plan struct {
	from    []Symbol
	symbols []Symbol // of the new row
	columns []int32  // where the old row has each of its targets
}

func (p *plan) add(on Symbol, column int) {
	p.symbols, p.columns = append(p.symbols, on), append(p.columns, int32(column))
}

// keeps reports whether the plan would give a row the targets that it has.
func (p *plan) keeps(targets []State) bool {
	differences := State(0)
	for i, column := range p.columns[:len(targets)] {
		differences |= targets[i] ^ targets[column]
	}
	return differences == 0
}

// A planCache keeps some recent plans. In a wide table, most rows have one of a few
// sets of symbols, and comparing those is far quicker than going through them.
type planCache [16]plan

// lookUp returns the plan for a row's symbols, which is empty unless it is known.
func (c *planCache) lookUp(symbols []Symbol) (p *plan, known bool) {
	p = &c[len(symbols)%len(c)]
	if len(p.from) == len(symbols) && (len(symbols) == 0 || &p.from[0] == &symbols[0] || slices.Equal(p.from, symbols)) {
		return p, true
	}
	*p = plan{symbols, p.symbols[:0], p.columns[:0]}
	return p, false
}

// rearrange returns r's n rows, each changed by the plan that fill makes for its symbols.
// The new rows are about so many times as long.
func (r *rows) rearrange(j *work.Job, n, times int, fill func(*plan)) (out rows) {
	eachRow := func(visit func(q State, p *plan)) {
		work.Each(j, work.NewPass[State](n, (1+times)*(1+len(r.targets)/n)/4+1), r, func(r *rows, c chunk) {
			var plans planCache
			for q := c.Lo; q < c.Hi; q++ {
				symbols, _ := r.row(q)
				p, known := plans.lookUp(symbols)
				if !known {
					fill(p)
				}
				visit(q, p)
			}
		})
	}
	if r.uniform() {
		p := plan{from: r.symbols}
		fill(&p)
		out.symbols, out.targets = p.symbols, make([]State, n*len(p.symbols))
	} else {
		out.first = make([]int32, n+1)
		eachRow(func(q State, p *plan) { out.first[q+1] = int32(len(p.symbols)) })
		m := accumulate(out.first)
		out.symbols, out.targets = make([]Symbol, m), make([]State, m)
	}
	eachRow(func(q State, p *plan) {
		old := r.successors(q)
		symbols, targets := out.row(q)
		for i, column := range p.columns[:len(targets)] {
			targets[i] = old[column]
		}
		if !out.uniform() {
			copy(symbols, p.symbols)
		}
	})
	return out
}
