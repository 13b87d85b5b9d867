package workload

import "github.com/dfamin/dfamin"

// appliedShapes are automata as programs make them, of one or two million
// transitions. At scale 1 they are:
//
//	wordloop    a trie with a transition from the end of each word back to the start
//	longsearch  the matcher of two words of 250,000 letters
//	updown      two bounded counters that go up and down
//	resets      a procedure of 250,000 steps, with checkpoints and a reset
//	product     the intersection of a block list, a rule on repeated digits and a checksum
//	protocol    the state space of go-back-N over lossy channels
//	lexer       a scanner's table over bytes, with 2,000 keywords and 15 tags
//	urlfilter   the subset automaton of 1,500 URL rules with wildcards
//
// The benchmark's group "wider" also has the shapes rules-*, from rules.go: the subset
// automata of ten network rule sets in the corpus, which a scale below 1 prunes.
var appliedShapes = []shape{
	{"wordloop", 0.04, withWords(2, wordLoop)},
	{"longsearch", 1, plain(longSearch)},
	{"updown", 1, plain(upDown)},
	{"resets", 1, plain(resets)},
	{"product", 1, plain(product)},
	{"protocol", 0.7, plain(protocol)},
	{"lexer", 1, plain(lexer)},
	{"urlfilter", 1, urlFilter},
}

// wordLoop accepts words with a space between each two: a trie with an arc from the
// end of each word back to the start.
func wordLoop(words []string) *Automaton {
	a := trie(words)
	for q, tag := range a.tags {
		if tag != dfamin.Reject {
			a.add(q, ' ', 0)
		}
	}
	return a
}

// longSearch finds either of two very long words over four letters, as in a genome.
func longSearch(s source) *Automaton {
	n := s.scaled(250_000)
	return matcher([]string{s.word(n, 4), s.word(n, 4)}, 4)
}

// upDown has two bounded counters that go up and down, and accepts when both are 0.
func upDown(s source) *Automaton {
	side := max(2, s.side(500_000))
	a := sized(side * side)
	a.tags[0] = dfamin.Accept
	for q := range a.arcs {
		if q/side < side-1 {
			a.add(q, 1, q+side)
			a.add(q+side, 2, q)
		}
		if q%side < side-1 {
			a.add(q, 3, q+1)
			a.add(q+1, 4, q)
		}
	}
	return a
}

// resets monitors a long procedure. At each step one of two actions is right, and
// the other goes back to the last checkpoint. A third waits, and a fourth starts all
// over. The monitor also notes whether it has waited since the checkpoint, which
// makes no difference.
func resets(s source) *Automaton {
	const wait, reset, stepsPerCheckpoint = 3, 4, 500
	steps := s.scaled(250_000)
	a := sized(2 * (steps + 1)) // state 2×step, or one more after a wait
	checkpoint := 0
	for step := range steps {
		right, next := 1+s.IntN(2), s.IntN(stepsPerCheckpoint) == 0
		for waited := range 2 {
			q, to := 2*step+waited, 2*(step+1)
			if !next {
				to += waited
			}
			a.add(q, right, to)
			a.add(q, 3-right, 2*checkpoint)
			a.add(q, wait, 2*step+1)
			a.add(q, reset, 0)
		}
		if next {
			checkpoint = step + 1
		}
	}
	for q := 2 * steps; q < len(a.arcs); q++ {
		a.tags[q] = dfamin.Accept
		a.add(q, reset, 0)
	}
	return a
}

// product intersects three conditions on a decimal number: it contains nothing from
// a list, it has no digit three times in a row, and its remainder is 1, as in the
// check of a bank account's number.
func product(s source) *Automaton {
	modulus := s.side(10_000)/10*10 + 3 // prime to 10, so that every digit counts
	list := make([]string, max(1, s.scaled(30_000)/modulus))
	for i := range list {
		list[i] = s.word(4+s.IntN(5), 10)
	}
	listed := matcher(list, 10)
	type state struct{ node, last, run, remainder int32 }
	return explore(state{}, func(q state, add func(int, state)) dfamin.Tag {
		for digit, t := range listed.arcs[q.node] {
			to := state{int32(t.to), int32(digit), 1, (10*q.remainder + int32(digit)) % int32(modulus)}
			if to.last == q.last {
				to.run += q.run
			}
			if listed.tags[t.to] == dfamin.Reject && to.run < 3 {
				add('0'+digit, to)
			}
		}
		return acceptIf(q.remainder == 1)
	})
}
