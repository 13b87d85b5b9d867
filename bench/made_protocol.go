package main

import (
	"fmt"
	"math/rand/v2"

	"github.com/dfamin/dfamin"
	"github.com/dfamin/dfamin/format"
)

// protocols are labelled transition systems, like those of the VLTS suite, with 3 to
// about 200 labels. They are nondeterministic because several actions share the label
// hidden. The seed numbers the labels, and chooses which processes or values have more of
// their actions hidden.
var protocols = family{"protocol", []generator{
	scheduler(2, 2),
	philosophers(3, 3),
	filterLock(3),
	alternatingBit(6, 3),
	philosophers(6, 3),
	alternatingBit(80, 2),
	philosophers(8, 3),
	scheduler(10, 3),
}}

// hidden is the label of an internal action. It is a symbol like any other.
const hidden = "i"

// maxProcesses is the length of the arrays in a state, which has to be comparable.
const maxProcesses = 10

// action returns the label of an action with a parameter.
func action(name string, parameter int) string { return fmt.Sprintf("%s(%d)", name, parameter) }

// hiding chooses some of n parameters. It returns a function like action that gives
// hidden for those.
func hiding(rng *rand.Rand, some, n int) func(name string, parameter int) string {
	rank := rng.Perm(n)
	return func(name string, parameter int) string {
		if rank[parameter] < some {
			return hidden
		}
		return action(name, parameter)
	}
}

// explore returns the states that can be reached from start, numbered breadth-first and
// all accepting. The function steps calls add for each transition of a state.
func explore[S comparable](rng *rand.Rand, start S, steps func(s S, add func(label string, to S))) *format.Automaton {
	a := newNFA(0)
	states := []S{start}
	numbers := map[S]int{start: 0}
	symbols := map[string]int{}
	for from := 0; from < len(states); from++ {
		a.Tags = append(a.Tags, dfamin.Accept)
		steps(states[from], func(label string, to S) {
			if _, ok := numbers[to]; !ok {
				numbers[to] = len(states)
				states = append(states, to)
			}
			if _, ok := symbols[label]; !ok {
				symbols[label] = len(symbols)
			}
			addTransition(a, from, symbols[label], numbers[to])
		})
	}
	shuffled := rng.Perm(len(symbols))
	for i, t := range a.Transitions {
		a.Transitions[i].On = dfamin.Symbol(shuffled[t.On])
	}
	sortTransitions(a)
	return a
}

// philosophers is Dijkstra's table of n, deadlock included. Some of them put their forks
// down unseen.
func philosophers(n, unseen int) generator {
	const thinking, holdingLeft, holdingBoth, fed, holdingRight, phases = 0, 1, 2, 3, 4, 5
	type state [maxProcesses]int8
	return func(rng *rand.Rand) *format.Automaton {
		maybeHidden := hiding(rng, unseen, n)
		return explore(rng, state{}, func(s state, add func(string, state)) {
			for p := range n {
				left := s[(p+n-1)%n]
				right := s[(p+1)%n]
				next := s
				next[p] = (s[p] + 1) % phases
				switch s[p] {
				case thinking:
					if left == thinking || left == holdingLeft {
						add(action("take left", p), next)
					}
				case holdingLeft:
					if right == thinking || right == holdingRight {
						add(action("take right", p), next)
					}
				case holdingBoth:
					add(action("eat", p), next)
				case fed:
					add(maybeHidden("drop left", p), next)
				case holdingRight:
					add(maybeHidden("drop right", p), next)
				}
			}
		})
	}
}

// scheduler is Milner's ring of n cyclers, which start their tasks in turn. The token is
// passed unseen, and some of the tasks end unseen.
func scheduler(n, unseen int) generator {
	type state struct {
		running [maxProcesses]bool
		holder  int  // of the token
		started bool // whether the holder has had its turn
	}
	return func(rng *rand.Rand) *format.Automaton {
		maybeHidden := hiding(rng, unseen, n)
		return explore(rng, state{}, func(s state, add func(string, state)) {
			if s.started {
				add(hidden, state{s.running, (s.holder + 1) % n, false})
			} else if !s.running[s.holder] {
				next := s
				next.running[s.holder] = true
				next.started = true
				add(action("start", s.holder), next)
			}
			for p := range n {
				if s.running[p] {
					next := s
					next.running[p] = false
					add(maybeHidden("end", p), next)
				}
			}
		})
	}
}

// filterLock is Peterson's mutual exclusion for n processes. All waiting is hidden, and
// so are one process's writes to the victims.
func filterLock(n int) generator {
	const climbing, yielding, waiting, critical = 0, 1, 2, 3
	type state struct{ phase, level, victim [maxProcesses]int }
	mayPass := func(s state, p int) bool {
		for other := range n {
			if other != p && s.level[other] >= s.level[p] {
				return s.victim[s.level[p]] != p
			}
		}
		return true
	}
	return func(rng *rand.Rand) *format.Automaton {
		maybeHidden := hiding(rng, 1, n)
		return explore(rng, state{}, func(s state, add func(string, state)) {
			for p := range n {
				next := s
				switch {
				case s.phase[p] == climbing && s.level[p] == n-1:
					next.phase[p] = critical
					add(action("enter", p), next)
				case s.phase[p] == climbing:
					next.level[p]++
					next.phase[p] = yielding
					add(action("climb", p), next)
				case s.phase[p] == yielding:
					next.victim[s.level[p]] = p
					next.phase[p] = waiting
					add(maybeHidden("yield", p), next)
				case s.phase[p] == waiting && mayPass(s, p):
					next.phase[p] = climbing
					add(hidden, next)
				case s.phase[p] == critical:
					next.level[p] = 0
					next.phase[p] = climbing
					add(action("leave", p), next)
				}
			}
		})
	}
}

// alternatingBit sends one of some values at a time over two lossy queues of the given
// capacity. Receiving and losing are hidden, and so is the sending of half the values.
func alternatingBit(values, capacity int) generator {
	const nothing = -1
	type frame struct{ bit, value int }
	type state struct {
		sending      frame  // the value is nothing between messages
		expected     int    // the bit that the receiver waits for
		received     int    // the value that it has yet to deliver, or nothing
		frames, acks string // the queues: two bytes for a frame, and one for a bit
	}
	start := state{sending: frame{0, nothing}, received: nothing}
	return func(rng *rand.Rand) *format.Automaton {
		maybeHidden := hiding(rng, values/2, values)
		return explore(rng, start, func(s state, add func(string, state)) {
			if s.sending.value == nothing {
				// Waiting for an empty queue keeps the size linear in the number of values.
				for value := 0; value < values && s.frames == ""; value++ {
					next := s
					next.sending.value = value
					add(action("read", value), next)
				}
			} else if len(s.frames) < 2*capacity {
				next := s
				next.frames += string([]byte{byte(s.sending.bit), byte(s.sending.value)})
				add(maybeHidden("send", s.sending.value), next)
			}
			if s.frames != "" {
				next := s
				next.frames = s.frames[2:]
				add(hidden, next) // lost, or a repeat
				if s.received == nothing && int(s.frames[0]) == s.expected {
					next.received = int(s.frames[1])
					add(hidden, next)
				}
			}
			if s.received != nothing {
				next := s
				next.received = nothing
				next.expected = 1 - s.expected
				add(action("deliver", s.received), next)
			} else if len(s.acks) < capacity {
				next := s
				next.acks += string([]byte{byte(1 - s.expected)})
				add(action("acknowledge", 1-s.expected), next)
			}
			if s.acks != "" {
				next := s
				next.acks = s.acks[1:]
				add(hidden, next) // lost, or a repeat
				if int(s.acks[0]) == s.sending.bit {
					next.sending = frame{1 - s.sending.bit, nothing}
					add(hidden, next)
				}
			}
		})
	}
}
