package dfamin

import (
	"slices"

	"github.com/dfamin/dfamin/internal/hashing"
	"github.com/dfamin/dfamin/internal/work"
)

// overClasses returns n with small symbols, and no two that it treats alike. They are the
// numbers of its classes; but if its own symbols will do, it returns n and no classes.
//
// A row of an NFA has any number of targets for a symbol, in any order, so rows cannot be
// checked one by one as in a DFA. A hash of each symbol's transitions proposes the classes
// instead, and only if two hashes are equal are the transitions sorted out and compared.
func overClasses(j *work.Job, n *NFA) (*NFA, *symbolClasses) {
	if len(n.moves.targets) <= fewTransitions && !slices.ContainsFunc(n.moves.symbols, func(on Symbol) bool { return on > 255 }) {
		return n, nil
	}
	ranked, limit, m := n.moves, 0, hashing.Of(j)
	ranked.symbols, limit = hashing.Ranks(j, n.moves.symbols)
	columns, symbolOf := make([]column, limit), slices.Repeat([]Symbol{-1}, limit)
	for q := range State(n.NumStates()) {
		symbols, _ := n.moves.row(q)
		ranks, targets := ranked.row(q)
		j.Spend(len(targets))
		for i, t := range targets {
			c := &columns[ranks[i]]
			symbolOf[ranks[i]], c.size, c.hash = symbols[i], c.size+1, c.hash+m.Mix(m.Mix(hashing.Seed, hashing.Pack(q, t)), 0)
		}
	}
	var known hashing.Index
	var pairs [][]uint64
	s := numberClasses(ranked, symbolOf, func(rank Symbol) int32 {
		return known.Intern(j, columns[rank].hash, int32(rank), func(other int32) bool {
			if pairs == nil {
				pairs = byColumn(j, &ranked, n.NumStates(), columns)
			}
			j.Spend(len(pairs[rank]))
			return sameSet(pairs[other], pairs[rank])
		})
	})
	if k := len(s.alphabet); k == 0 || s.count == k && int(s.alphabet[k-1]) < limit {
		return n, nil
	}
	return &NFA{s.narrow(j, n.NumStates()), n.epsilons, n.entry, n.exit}, s
}

// fewTransitions is so few that looking for like symbols would cost more than it saves.
const fewTransitions = 128

// A column sums up the transitions on one symbol.
type column struct {
	size int32
	hash uint64 // the same in any order
}

// byColumn returns the source and the target of each transition, by symbol.
func byColumn(j *work.Job, ranked *rows, n int, columns []column) [][]uint64 {
	pairs, room := make([][]uint64, len(columns)), make([]uint64, len(ranked.targets))
	for i, c := range columns {
		pairs[i], room = room[:0], room[c.size:]
	}
	for q := range State(n) {
		ranks, targets := ranked.row(q)
		j.Spend(len(targets))
		for i, t := range targets {
			pairs[ranks[i]] = append(pairs[ranks[i]], hashing.Pack(q, t))
		}
	}
	return pairs
}

// sameSet reports whether a and b are the same but for their order, which it may change.
func sameSet(a, b []uint64) bool {
	if len(a) == len(b) && !slices.Equal(a, b) {
		slices.Sort(a)
		slices.Sort(b)
	}
	return slices.Equal(a, b)
}

// spellOut is widen under a budget.
func (s *symbolClasses) spellOut(limit *budget, d *DFA) *DFA {
	if most := min(transitionsPerState*int64(limit.scale()), maxCount); s != nil && int64(len(d.tags))*int64(len(s.alphabet)) > most {
		members := s.members()
		for q := range State(len(d.tags)) {
			classes, _ := d.row(q)
			limit.j.Spend(len(classes))
			for _, c := range classes {
				if most -= int64(len(members[c])); most < 0 {
					limit.exceed(ResourceMemory)
				}
			}
		}
	}
	return s.widen(limit.j, d)
}
