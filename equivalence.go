package dfamin

import (
	"context"
	"fmt"
	"slices"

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
	fromRows, toRows, common := meet(work.Unstoppable(), from, to)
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
				image[s], queue = t, append(queue, s)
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
