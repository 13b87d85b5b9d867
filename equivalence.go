package dfamin

import (
	"context"
	"fmt"
	"slices"

	"github.com/dfamin/dfamin/internal/hashing"
	"github.com/dfamin/dfamin/internal/work"
)

// Classes returns the class of every state of d, reachable or not: two states
// have the same class just when every word leads them to the same tag. Classes
// are numbered from 0 in the order of their first members. Dead states, if there
// are any, make one class. It costs what [Minimize] does.
//
// To shrink a table of your own, use [ShrinkTable]. To follow states into the result
// of a minimizer, use [StateMap].
func Classes(d *DFA) []State {
	class, _ := classesOf(work.New(context.Background(), 0), d.explicit(), d.NumStates())
	return class
}

// classesOf numbers the classes of the first n states of d, and counts them.
func classesOf(j *work.Job, d *DFA, n int) (class []State, count State) {
	d = chooseSimplification(d).apply(j, d)
	leader, _ := chooseMethod(j, d).classify(j, d)
	number := make([]State, len(leader)) // by leader: 1 + the number of its class
	for q, p := range leader[:n] {
		if number[p] == 0 {
			count++
			number[p] = count
		}
		leader[q] = number[p] - 1
	}
	return leader[:n], count
}

// StateMap returns, for each state of from, the state of to that it became: the
// one that the same words reach. Unreachable and dead states map to [NoState],
// except that the start always maps to the start. Use it to carry side tables
// over to a minimized DFA. It takes linear time.
//
// It fails, naming the states, unless to is equivalent to from and only merges
// or renumbers its states. The result of any minimizer is such a DFA.
func StateMap(from, to *DFA) ([]State, error) {
	from, to = from.explicit(), to.explicit()
	fromRows, toRows, common := commonViews(work.Unstoppable(), from, to)
	fromLive, _ := liveStates(work.Unstoppable(), from)
	toLive, _ := liveStates(work.Unstoppable(), to)
	image := slices.Repeat([]State{NoState}, len(from.tags))
	image[from.start] = to.start
	queue := append(make([]State, 0, len(image)), from.start)
	var err error
	for i := 0; i < len(queue) && err == nil; i++ {
		p, q := queue[i], image[queue[i]]
		if from.tags[p] != to.tags[q] {
			return nil, fmt.Errorf("dfamin: no state map: state %d has tag %d, but its image %d has tag %d", p, from.tags[p], q, to.tags[q])
		}
		mergeRows(fromRows, p, toRows, q, func(on Symbol, s, t State) bool {
			sLive, tLive := s != NoState && fromLive[s], t != NoState && toLive[t]
			switch {
			case sLive != tLive:
				err = fmt.Errorf("dfamin: no state map: of state %d and its image %d, only one can accept after symbol %s", p, q, describe(common.lowest(on)))
			case !sLive:
			case image[s] == NoState:
				image[s] = t
				queue = append(queue, s)
			case image[s] != t:
				err = fmt.Errorf("dfamin: no state map: state %d would become both %d and %d", s, image[s], t)
			}
			return err == nil
		})
	}
	if err != nil {
		return nil, err
	}
	return image, nil
}

// Isomorphic reports whether the reachable parts of a and b are the same but for
// the numbers of their states. It does not minimize, and a dead state counts as a
// state; see [Equivalent] for the question about languages. It takes linear time.
func Isomorphic(a, b *DFA) bool {
	return reachable(work.Unstoppable(), a.explicit()).Equal(reachable(work.Unstoppable(), b.explicit()))
}

// Equivalent reports whether a and b give every word the same tag. Their
// alphabets may differ. It costs what [Counterexample] does.
func Equivalent(a, b *DFA) bool {
	_, found := Counterexample(a, b)
	return !found
}

// Counterexample returns a shortest word that a and b tag differently, if there
// is one. The word may be empty, so go by found. The alphabets may differ: a
// symbol that a DFA does not know leads it to rejection.
//
// It minimizes nothing, and visits at most one pair of states for each state of
// the two DFAs: nearly O(kn) time for n states with up to k transitions each.
func Counterexample(a, b *DFA) (word []Symbol, found bool) {
	return shortestDifference(a, a.start, b, b.start)
}

// Distinguish returns a shortest word that leads states p and q of d to different
// tags: the reason why no minimizer merges them. If they are equivalent, found is
// false. Either may be [NoState], which gives a shortest word that the other
// accepts. It costs what [Counterexample] does.
func Distinguish(d *DFA, p, q State) (word []Symbol, found bool) {
	d.check(p)
	d.check(q)
	return shortestDifference(d, p, d, q)
}

// shortestDifference is the equivalence test of Hopcroft and Karp (1971), run
// breadth-first. It assumes each pair that it meets equivalent, and skips pairs
// that follow from its assumptions by transitivity.
//
// Skipping loses no shortest word. A skipped pair is joined by a chain of pairs
// that were met no later, and a word that separates the ends of a chain separates
// one of its links.
func shortestDifference(a *DFA, p State, b *DFA, q State) (word []Symbol, found bool) {
	// Element 0 is NoState, then come the states of a, then those of b.
	offset := a.NumStates()
	if a == b {
		offset = 0
	}
	aRows, bRows, common := commonViews(work.Unstoppable(), a, b)
	assumed := slices.Repeat(unionFind{-1}, 1+offset+b.NumStates())

	type step struct {
		p, q   State
		on     Symbol // the column that led here from the pair at parent
		parent int
	}
	var queue []step
	head := -1
	reach := func(on Symbol, p, q State) (agree bool) {
		other := 0
		if q != NoState {
			other = 1 + offset + int(q)
		}
		isNew := assumed.union(1+int(p), other)
		if isNew {
			queue = append(queue, step{p, q, on, head})
			return a.Tag(p) == b.Tag(q)
		}
		return true
	}
	agree := reach(0, p, q)
	for agree {
		head++
		if head == len(queue) {
			return nil, false
		}
		agree = mergeRows(aRows, queue[head].p, bRows, queue[head].q, reach)
	}
	word = []Symbol{}
	for at := queue[len(queue)-1]; at.parent >= 0; at = queue[at.parent] {
		word = append(word, common.lowest(at.on))
	}
	slices.Reverse(word)
	return word, true
}

// A unionFind divides numbers into sets. An entry is the parent of its number or, at a root, minus
// the size of the set.
type unionFind []int

// find returns the root of the set of e, and halves the path to it.
func (u unionFind) find(e int) int {
	for u[e] >= 0 {
		if grandparent := u[u[e]]; grandparent >= 0 {
			u[e] = grandparent
		}
		e = u[e]
	}
	return e
}

// union joins the sets of a and b, and reports whether they were two.
func (u unionFind) union(a, b int) bool {
	a, b = u.find(a), u.find(b)
	if a == b {
		return false
	}
	if u[a] > u[b] {
		a, b = b, a
	}
	u[a] += u[b]
	u[b] = a
	return true
}

// Partition is [ShrinkTable] for any deterministic graph, whose nodes are numbered
// 0 to n-1. It calls edges once, which must call add for each edge, in any order.
// Two nodes get the same class when their keys are equal, they have edges with the
// same labels, and those lead to nodes of the same class.
//
// Unlike in [Classes], a missing edge differs from an edge into a trap, since a
// scanner stops at a different place. Classes are numbered in the order of their
// first members, and first[c] is that member.
//
// It fails, naming the edge, if a node is out of range or has two targets for one
// label. Adding an edge twice is harmless.
func Partition[S, K comparable](n int, key func(q int) K, edges func(add func(from int, on S, to int))) (class, first []int, err error) {
	if n < 0 || n > maxCount {
		return nil, nil, fmt.Errorf("dfamin: Partition: n is %d, and must be from 0 to %d", n, maxCount)
	}
	var labels hashing.Numbering[S]
	var list edgeList
	edges(func(from int, on S, to int) {
		if uint(from) < uint(n) && uint(to) < uint(n) {
			list.Add(edge{State(from), Symbol(labels.Of(on)), State(to)})
		} else if err == nil {
			err = fmt.Errorf("dfamin: Partition: the edge from %d to %d on %v is out of range for %d nodes", from, to, on, n)
		}
	})
	if m := list.Len(); err == nil && m > maxCount {
		err = tooMany("transitions", int64(m))
	}
	if err != nil {
		return nil, nil, err
	}
	j := work.New(context.Background(), 0)
	d := newDFA(list.bySource(j, n), nil, 0, keyTags(n, key))
	if c := sortDeterministic(j, &d.rows); c != nil {
		return nil, nil, fmt.Errorf("dfamin: Partition: not deterministic: node %d goes to both %d and %d on %v",
			c.State, c.First, c.Second, labels.Values[c.Symbol])
	}
	class, first = classesOfGraph(j, d, n)
	return class, first, nil
}

// classesOfGraph numbers the classes of the first n states of d.
func classesOfGraph(j *work.Job, d *DFA, n int) (class, first []int) {
	if n == 0 {
		return []int{}, []int{}
	}
	d.compact()
	classes, count := classesOf(j, d, n)
	class, first = make([]int, n), make([]int, 0, count)
	for q, c := range classes {
		class[q] = int(c)
		if int(c) == len(first) {
			first = append(first, q)
		}
	}
	return class, first
}

// keyTags returns a tag from 1 to n for each of n keys, equal where the keys are. None
// rejects, so no state is dead, and a missing transition differs from any other.
func keyTags[K comparable](n int, key func(q int) K) []Tag {
	var keys hashing.Numbering[K]
	tags := make([]Tag, n, n+1)
	for q := range tags {
		tags[q] = Tag(1 + keys.Of(key(q)))
	}
	return tags
}
