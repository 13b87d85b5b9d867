package regex

import (
	"context"
	"errors"
	"fmt"
	"math/bits"
	"slices"
	"unicode"
	"unicode/utf8"

	"github.com/dfamin/dfamin"
	"github.com/dfamin/dfamin/internal/intervals"
	"github.com/dfamin/dfamin/internal/work"
)

// Pattern returns a pattern, anchored at both ends, that package regexp compiles and that matches
// just what d accepts. Tags are ignored. The symbols of d are the bytes of UTF-8; for others, see
// [Options.Pattern]. The same language gives the same text. It is short, but seldom the shortest.
//
// It fails if d accepts a text that is not valid UTF-8, so for a DFA that was compiled with
// [Options.Search], call Pattern on those options. Package regexp reads a bad byte as U+FFFD, so the
// pattern may match text that has some.
//
// A pattern can be exponentially longer than its DFA. Past 2²⁰ characters and classes, or past the
// limits of package regexp, the error wraps a [*dfamin.LimitError]; then match with the DFA
// itself. It also fails if ctx is done.
func Pattern(ctx context.Context, d *dfamin.DFA) (string, error) { return Options{}.Pattern(ctx, d) }

// Pattern is the function [Pattern], for a DFA whose symbols are those of o.Input. With [Bytes], a
// character of the pattern stands for a byte, as it does in [Options.Compile]. If o.MaxStates is
// set, that is the most characters and classes, where those under a count are counted once.
//
// With o.Search it also takes a DFA over [UTF8] that reads each invalid byte as U+FFFD, as one compiled
// with that option does. The pattern is anchored all the same. The other options make no difference.
func (o Options) Pattern(ctx context.Context, d *dfamin.DFA) (string, error) {
	return o.compilation(ctx, optionsMaxStates).pattern(d)
}

func (c *compilation) pattern(d *dfamin.DFA) (pattern string, err error) {
	defer work.Catch(&err)
	c.checkInput()
	e := newExpressions(c.j, c.lim)
	w := &writer{e, c.lastRune(), map[int]string{}}
	root, err := c.shortestExpression(w, c.decode(e, c.untagged(d)))
	if err == nil {
		err = work.Try(func() { pattern = w.pattern(root) })
	}
	if errors.Is(err, dfamin.ErrLimit) {
		return "", fmt.Errorf("regex: no pattern is short enough, so match with the DFA itself: %w", err)
	}
	return pattern, err
}

// untagged returns the minimal DFA of the texts that d accepts. It aborts if d accepts a word that is no
// text, unless package regexp would read the pattern of the texts in just that way.
func (c *compilation) untagged(d *dfamin.DFA) *dfamin.DFA {
	allTexts := c.must(Options{Input: c.input}.Compile(c.ctx, `(?s).*`))
	combine := func(a, b *dfamin.DFA, accepts func(inA, inB bool) bool) *dfamin.DFA {
		return c.must(dfamin.Product(c.ctx, a, b, func(x, y dfamin.Tag) dfamin.Tag {
			if accepts(x != dfamin.Reject, y != dfamin.Reject) {
				return dfamin.Accept
			}
			return dfamin.Reject
		}, mostStored))
	}
	texts := combine(d, allTexts, func(inD, isText bool) bool { return inD && isText })
	word, found := dfamin.Counterexample(combine(d, allTexts, func(inD, isText bool) bool { return inD && !isText }), new(dfamin.DFA))
	if !found {
		return texts
	}
	if c.readsAnyBytes() {
		unlimited := limitsFor(mostStored, "")
		e := newExpressions(c.j, unlimited)
		m := c.decode(e, texts)
		classes := classify(c.j, slices.Clone(e.sets.Keys.Slice()), unicode.MaxRune, unlimited)
		encoded, err := encode(c.j, result{DFA: c.dfaOf(m, classes)}, classes, unlimited, true)
		searching := c.must(encoded.DFA, err)
		word, found = dfamin.Counterexample(combine(d, searching, func(inD, inSearch bool) bool { return inD != inSearch }), new(dfamin.DFA))
		if !found {
			return texts
		}
		work.Abort(fmt.Errorf("regex: no pattern can tell what is not valid UTF-8 from U+FFFD, and the DFA does on the symbols %#x", word))
	}
	what := [...]string{UTF8: "valid UTF-8", Bytes: "bytes", Runes: "runes"}[c.input]
	work.Abort(fmt.Errorf("regex: no pattern can match what is not %s, and the DFA accepts the symbols %#x", what, word))
	return nil
}

// A run is a range of runes that lead to one state.
type run struct {
	lo, hi rune
	to     dfamin.State
}

// decode returns the machine of a DFA, with a state for each place between runes.
func (c *compilation) decode(e *expressions, d *dfamin.DFA) machine {
	var m machine
	var places numbering[dfamin.State]
	places.stateOf(d.Start())
	var runs []run
	var sets []runeSet                   // by edge of the state at hand
	edgeTo := make([]int, d.NumStates()) // by state: its edge there, if that leads to it
	for _, q := range places.all {
		runs = runs[:0]
		for r, to := range d.Ranges(q) {
			if c.input != UTF8 {
				runs = append(runs, run{rune(r.Lo), rune(r.Hi), to})
				continue
			}
			for b := range intervals.Each(r.Lo, r.Hi) {
				ones := bits.LeadingZeros8(^byte(b))
				runs = appendRuns(runs, d, to, rune(b)&(utf8.RuneSelf>>ones-1), max(0, ones-1))
			}
		}
		c.j.Spend(stepsPerRuneSpan * (1 + len(runs)))
		var targets []dfamin.State
		sets = sets[:0]
		for _, r := range runs {
			i := edgeTo[r.to]
			if i >= len(targets) || targets[i] != r.to {
				i = len(targets)
				edgeTo[r.to] = i
				targets = append(targets, r.to)
				sets = append(sets, nil)
			}
			sets[i] = intervals.Append(sets[i], r.lo, r.hi)
		}
		s := machineState{accepts: d.Tag(q) != dfamin.Reject}
		for i, to := range targets {
			s.edges = append(s.edges, edge{e.set(sets[i]), places.stateOf(to)})
		}
		m.states = append(m.states, s)
	}
	m.starts = []dfamin.State{0}
	return m
}

// appendRuns appends the runes that begin with some bits, which have led to q, and have so many
// bytes left. That is at most 3.
func appendRuns(runs []run, d *dfamin.DFA, q dfamin.State, begun rune, left int) []run {
	if left == 0 {
		return appendRun(runs, run{begun, begun, q})
	}
	const payload = 1<<6 - 1 // of a continuation byte
	for r, to := range d.Ranges(q) {
		lo, hi := begun<<6|rune(r.Lo)&payload, begun<<6|rune(r.Hi)&payload
		if end, ok := afterAnyBytes(d, to, left-1); ok {
			shift := 6 * (left - 1)
			runs = appendRun(runs, run{lo << shift, (hi+1)<<shift - 1, end})
			continue
		}
		for more := range intervals.Each(lo, hi) {
			runs = appendRuns(runs, d, to, more, left-1)
		}
	}
	return runs
}

func appendRun(runs []run, r run) []run {
	last := len(runs) - 1
	if last >= 0 && runs[last].to == r.to && runs[last].hi+1 == r.lo {
		runs[last].hi = r.hi
		return runs
	}
	return append(runs, r)
}

// afterAnyBytes returns the state that so many continuation bytes lead to, if they all lead to one.
func afterAnyBytes(d *dfamin.DFA, q dfamin.State, n int) (end dfamin.State, ok bool) {
	for range n {
		for r, to := range d.Ranges(q) {
			if r != (dfamin.Range{Lo: 0x80, Hi: 0xBF}) {
				return dfamin.NoState, false
			}
			q = to
		}
	}
	return q, true
}
