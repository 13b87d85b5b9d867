package dfamin

import (
	"cmp"
	"slices"

	"github.com/dfamin/dfamin/internal/arrays"
	"github.com/dfamin/dfamin/internal/bitset"
	"github.com/dfamin/dfamin/internal/hashing"
)

// Find searches the tuples breadth-first, with the antichains of De Wulf, Doyen, Henzinger and Raskin,
// "Antichains: a new algorithm for checking universality of finite automata" (2006).
//
// An NFA from In needs only one accepting path, so each member of its subset can be judged by itself.
// The NFA from NotIn must have none, so a smaller subset is a better one. A member is therefore
// dropped if the search has had it before, with the same states of the other tracks and a subset of
// this subset from NotIn. Whatever it could lead to, that earlier tuple leads to no later. So even
// where there are 2ⁿ subsets, few are made.
//
// The paper follows each member alone. Here those that remain stay one subset, which is far cheaper
// for an NFA that is nearly deterministic.

// A finder is the state of that search.
type finder struct {
	*tuples
	best  []plainWord // by tuple: the first of the shortest words that lead there
	order []wordOrder // of those words
	goal  State       // the accepting tuple with the best word, or NoState
	level []rankedTuple

	from  State   // the tuple that is being left
	rank  int32   // of its word, in its level
	tuple []State // the part of it that is to be followed

	inNFAs []int // the tracks from In that are NFAs
	keys   hashing.Slices[[]State, State]
	seen   bitset.Antichains[State] // by key: the subsets from NotIn that it has had
	credit int                      // how many more members to judge; see leave

	notIn      stateSet // the subset from NotIn of the tuple that is being left
	notInTable stateTable
	kept       stateSet
}

// A wordOrder orders the words of one length: by oddness, then by the rank of the word without its last
// symbol, then by that symbol. So the first word does not depend on how the operands are stored.
type wordOrder struct {
	oddness int64
	rest    uint64
}

func (a wordOrder) compare(b wordOrder) int {
	if a.oddness != b.oddness {
		return cmp.Compare(a.oddness, b.oddness)
	}
	return cmp.Compare(a.rest, b.rest)
}

type rankedTuple struct {
	wordOrder
	size int32 // of its subset from NotIn, where that is to come first
	id   State
}

// shortestWord returns a shortest word that leads to an accepting tuple, or nil if there is none.
func (t *tuples) shortestWord() []Symbol {
	const firstCredit = 128
	f := &t.finder
	*f = finder{tuples: t, best: f.best[:0], order: f.order[:0], level: f.level, tuple: f.tuple, inNFAs: f.inNFAs[:0], seen: f.seen, kept: f.kept}
	f.goal = NoState
	f.credit = firstCredit * t.budget.Job.Patience
	f.seen.Reset(&t.budget.Meter)
	nfaStates := 0
	for i, k := range t.tracks {
		if k.subsets == nil {
			continue
		}
		nfaStates += k.subsets.nfa.NumStates()
		if k.negated {
			f.notInTable = bitset.NewDense[State](k.subsets.nfa.NumStates())
		} else {
			f.inNFAs = append(f.inNFAs, i)
		}
	}

	// Invariant: the tuples before next have been left, and the others have words of one length.
	f.reach(0, plainWord{})
	for next := State(0); f.goal == NoState && int(next) < len(f.best); next += State(len(f.level)) {
		f.rankLevel(next)
		for i, r := range f.level {
			if i == 0 || r.wordOrder != f.level[i-1].wordOrder {
				f.rank = int32(i)
			}
			bestCase := wordOrder{r.oddness, arrays.Pack(f.rank, Symbol(0))}
			if f.goal == NoState || bestCase.compare(f.order[f.goal]) < 0 {
				f.leave(r.id, nfaStates)
			}
		}
	}
	f.seen.Reset(nil)
	if f.goal == NoState {
		return nil
	}
	return spell(f.best, f.goal)
}

// rankLevel lists the tuples from the given one on. Only an earlier tuple can make a later one needless,
// so the order matters. With the plainest words first, the result is the plainest. But that can keep
// exponentially many subsets, so in a large level the smallest subsets come first.
func (f *finder) rankLevel(from State) {
	const smallLevel = 256
	isLarge := len(f.best)-int(from) > smallLevel*f.budget.Job.Patience
	f.level = f.level[:0]
	for id := from; int(id) < len(f.best); id++ {
		r := rankedTuple{wordOrder: f.order[id], id: id}
		if isLarge {
			r.size = int32(f.subsetFromNotIn(id).Size())
		}
		f.level = append(f.level, r)
	}
	slices.SortFunc(f.level, func(a, b rankedTuple) int {
		f.budget.Job.Spend(2)
		if a.size != b.size {
			return int(a.size - b.size)
		}
		return cmp.Or(a.compare(b.wordOrder), int(a.id-b.id))
	})
}

func (f *finder) subsetFromNotIn(id State) stateSet {
	last := len(f.tracks) - 1
	if f.notInTable == nil {
		return nil
	}
	return f.tracks[last].members(f.at(id)[last])
}

// leave follows the transitions of a tuple. Judging its members can cost more than that does. So while
// there are fewer tuples than NFA states, they are judged only as long as some turn out to be needless.
func (f *finder) leave(id State, nfaStates int) {
	f.from = id
	f.tuple = append(f.tuple[:0], f.at(id)...)
	f.credit++
	if nfaStates == 0 || f.credit < 0 && len(f.best) < nfaStates {
		f.follow()
		return
	}
	f.notIn = f.subsetFromNotIn(id)
	f.notInTable.Add(f.notIn)
	f.splitSubsets(len(f.inNFAs) - 1)
	f.notInTable.ClearPages(f.notIn)
}

// splitSubsets judges the members of the NFAs from In up to the given one, and follows those that are new.
// Only the first NFA can keep several together. Each of the others is split into its members once it
// has many subsets.
func (f *finder) splitSubsets(last int) {
	if last < 0 {
		if f.isNew(f.key()) {
			f.follow()
		}
		return
	}
	for last > 0 && f.hasFewSubsets(f.inNFAs[last]) {
		last--
	}
	i := f.inNFAs[last]
	k := f.tracks[i].subsets
	whole := f.tuple[i]
	f.kept = f.kept[:0]
	for q := range f.tracks[i].members(whole).All() {
		f.budget.Spend(1)
		if len(k.nfa.moves.successors(q)) == 0 {
			continue
		}
		if last > 0 {
			f.tuple[i] = k.stateOfSubset(f.kept[:0].With(q))
			f.splitSubsets(last - 1)
			continue
		}
		f.tuple[i] = q
		if f.isNew(f.key()) {
			f.kept = f.kept.With(q)
		}
	}
	if last == 0 && len(f.kept) > 0 {
		f.tuple[i] = k.stateOfSubset(f.kept)
		f.follow()
	}
	f.tuple[i] = whole
}

// hasFewSubsets reports whether the NFA of a track has made about as many subsets as it has states, or fewer.
func (f *finder) hasFewSubsets(track int) bool {
	const spare = 32 // subsets, which even a tiny NFA may have
	k := f.tracks[track].subsets
	return k.subsets.Len() <= (k.nfa.NumStates()+spare)*f.budget.Job.Patience
}

// key returns a number for the tuple at hand, but for its subset from NotIn.
func (f *finder) key() int {
	const keySteps, keyWords = 8, 16
	key := f.tuple
	if f.notInTable != nil {
		key = key[:len(key)-1]
	}
	if len(key) == 1 && len(f.inNFAs) == 1 {
		return int(key[0])
	}
	f.budget.Spend(keySteps + len(key))
	id, fresh := f.keys.Intern(f.budget.Job, key)
	if fresh {
		f.budget.Store(keyWords + len(key))
	}
	return id
}

// isNew reports whether a key has had no subset of the subset from NotIn, and then notes that it has.
func (f *finder) isNew(key int) bool {
	const creditPerHit = 4
	f.credit--
	if f.seen.HasWithin(key, f.notInTable) {
		f.credit += creditPerHit
		return false
	}
	f.seen.Add(key, f.notIn, f.notInTable)
	return true
}

func (f *finder) follow() {
	word := f.best[f.from]
	for _, move := range f.step(f.tuple) {
		f.reach(move.to, word.then(f.from, move.on))
	}
}

// reach notes that a word leads to a tuple.
func (f *finder) reach(id State, word plainWord) {
	const wordWords = 24 // in best, order and level, with room to grow
	order := wordOrder{word.oddness, arrays.Pack(f.rank, word.last)}
	switch {
	case int(id) == len(f.best):
		f.budget.Store(wordWords)
		f.best = arrays.Extend(f.best, word)
		f.order = arrays.Extend(f.order, order)
	case word.length == f.best[id].length && order.compare(f.order[id]) < 0:
		f.best[id] = word
		f.order[id] = order
	default:
		return
	}
	if f.tag(f.at(id)) != Reject && (f.goal == NoState || order.compare(f.order[f.goal]) < 0) {
		f.goal = id
	}
}
