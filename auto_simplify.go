package dfamin

import (
	"slices"

	"github.com/dfamin/dfamin/internal/hashing"
	"github.com/dfamin/dfamin/internal/work"
)

// A simplifier replaces a DFA by ones that are cheaper to classify. Each step costs a pass
// or two, and saves many. None parts equivalent states or joins others.
type simplifier struct {
	j *work.Job
	d *DFA

	symbols *symbolClasses // what d's symbols stand for, or nil if for themselves
	image   []State        // unless nil: what each state has become, or NoState if it was dead
}

// apply replaces the DFA by an extraction, which must have no leaders.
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

// dropDead drops the dead states, and reports whether there were any.
func (s *simplifier) dropDead() bool {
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
	const long = 16
	if length := len(s.d.targets) / len(s.d.tags); length >= long {
		if classes, narrow := s.d.likeSymbols(s.j, length/2); classes != nil {
			s.symbols, s.d = classes, &DFA{narrow(), s.d.start, s.d.tags}
			s.d.compact()
		}
	}
}

// renumber numbers the states breadth-first, so that paths run along memory, and reports
// whether that changed anything. The result has to be numbered so in the end anyway.
func (s *simplifier) renumber() bool {
	old, order := s.d, breadthFirst(s.j, s.d, nil, NoState, len(s.d.tags))
	e := inOrder(s.j, s.d, order, nil, NoState)
	for q := range State(len(e.number) * bit(s.image != nil)) {
		if e.number[q] == 0 && q != old.start { // unreachable, but wanted
			e.number[q], e.chosen = State(len(e.chosen)), append(e.chosen, q)
		}
	}
	s.apply(e)
	return s.d != old
}

// A glance is what a sample shows of a DFA. It only ever chooses among ways to the same result.
type glance struct {
	sink       State // a sink that most transitions go to, or NoState
	tag        Tag   // the commonest, if monotonous
	monotonous bool  // nearly all states have that tag, so differences lie far apart
	scattered  bool  // transitions go to lower numbers about as often as to higher ones
}

func lookAt(d *DFA) (g glance) {
	n, m := len(d.tags), len(d.targets)
	if g.sink = NoState; m == 0 {
		return g
	}
	if t, most := majority(m, func(i int) State { return d.targets[i] }); most && t != d.start && d.isSink(t) {
		g.sink = t
	}
	g.tag, _ = majority(n, func(q int) Tag { return d.tags[q] })
	others, up, down := 0, 0, 0
	for i := range sampleSize(n) {
		q := State(sampled(i, n))
		others += bit(d.tags[q] != g.tag)
		if to := d.successors(q); len(to) > 0 {
			t := to[len(to)-1]
			up, down = up+bit(t > q), down+bit(t < q && t != d.start)
		}
	}
	g.monotonous, g.scattered = others <= sampleSize(n)/64, min(up, down) > (up+down)/3
	return g
}

// sampleSize returns how many of n things to look at.
func sampleSize(n int) int { return min(256, 1+n/16) }

// sampled returns which of n things is number i of a sample. The steps are uneven, since
// even ones can fall in with the DFA's structure.
func sampled(i, n int) int { return hashing.Scale(uint64(i+1)*work.GoldenRatio, n) }

// majority returns the value that most of n things have, and whether there seems to be one.
// It is the vote of Boyer and Moore, on a sample.
func majority[V comparable](n int, value func(int) V) (leading V, most bool) {
	lead, votes := 0, 0
	for i := range min(n, sampleSize(n)) {
		v := value(sampled(i, n))
		if lead == 0 {
			leading = v
		}
		lead += 2*bit(v == leading) - 1
	}
	for i := range min(n, sampleSize(n)) {
		votes += bit(value(sampled(i, n)) == leading)
	}
	return leading, 2*votes > sampleSize(n)
}
