package dfamin

import (
	"slices"

	"github.com/dfamin/dfamin/internal/work"
)

// A simplifier replaces a DFA by ones that are cheaper to classify. Each step costs a pass
// or two, and saves many. None parts equivalent states or joins others.
type simplifier struct {
	j *work.Job
	d *DFA

	allLive bool    // whether d is known to have no dead state
	narrow  bool    // whether like symbols have been merged
	image   []State // unless nil: what each state has become, or NoState if it was dead
}

// apply replaces the DFA by an extraction.
func (s *simplifier) apply(e extraction) {
	s.d = e.run(s.j)
	for q, image := range s.image {
		if image != NoState {
			s.image[q] = e.number[image]
		}
	}
}

// dropSink drops one dead state, and with it most of a table.
func (s *simplifier) dropSink(sink State) {
	keep := slices.Repeat([]bool{true}, len(s.d.tags))
	keep[sink] = false
	s.apply(keepOnly(s.d, keep, len(keep)-1))
}

// dropDead drops the dead states of a partial DFA, and reports whether there were any.
func (s *simplifier) dropDead() bool {
	if s.allLive || s.d.uniform() { // there they make one class
		return false
	}
	s.allLive = true
	live, count := liveStates(s.j, s.d)
	switch {
	case count == len(live):
		return false
	case count == 0 || s.image == nil && !live[s.d.start]:
		s.d = emptyLanguage()
		for q := range s.image {
			s.image[q] = NoState
		}
	default:
		s.apply(keepOnly(s.d, live, count))
	}
	return true
}

// mergeLikeSymbols keeps one symbol of each class, if rows are long and that halves them.
func (s *simplifier) mergeLikeSymbols() {
	if length := len(s.d.targets) / len(s.d.tags); length >= 64 || length >= 16 && len(s.d.targets) > cached {
		wide := s.d
		s.d = wide.narrowedTo(s.j, length/2)
		s.narrow = s.d != wide
	}
}

// renumber numbers the states breadth-first, so that paths run along memory, and reports
// whether that changed anything. The result has to be numbered so in the end anyway.
func (s *simplifier) renumber() bool {
	old, order := s.d, breadthFirst(s.j, s.d, nil, NoState, len(s.d.tags))
	e := inOrder(s.j, s.d, order, nil, NoState)
	if s.image != nil { // the unreachable states are wanted too
		for q, number := range e.number {
			if number < 0 {
				e.number[q], e.chosen = State(len(e.chosen)), append(e.chosen, State(q))
			}
		}
	}
	s.apply(e)
	return s.d != old
}
