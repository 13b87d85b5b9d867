package regex

import (
	"cmp"
	"slices"

	"github.com/dfamin/dfamin/internal/hashing"
	"github.com/dfamin/dfamin/internal/intervals"
	"github.com/dfamin/dfamin/internal/work"
)

// An expression is a pattern that is being put together. Equal ones are one value, and nil matches
// nothing. The sequence of no parts matches the empty text.
type expression struct {
	op    op
	set   int           // of a leaf: the number of its set of runes
	subs  []*expression // of the others
	count               // of a repeat

	id         int32
	width      int64 // how many sets it has, each under a count once
	height     int
	starHeight int // how deep its repeats without a bound are nested
}

// tall is the height from which expressions are kept from growing. Package regexp allows 1,000.
const tall = 400

// expressions makes expressions, and simplifies each as it does.
type expressions struct {
	j   *work.Job
	lim limits

	sets  hashing.Slices[runeSet, rune]
	known hashing.Index
	all   []*expression
	empty *expression
}

func newExpressions(j *work.Job, lim limits) *expressions {
	e := &expressions{j: j, lim: lim}
	e.empty = e.intern(expression{op: sequence})
	return e
}

func (e *expressions) intern(x expression) *expression {
	e.j.Spend(stepsPerPiece + len(x.subs))
	m := hashing.Of(e.j)
	hash := m.Mix(m.Mix(hashing.Seed, uint64(x.set)<<2|uint64(x.op)), uint64(x.min)<<32^uint64(x.max))
	for _, sub := range x.subs {
		hash = m.Mix(hash, uint64(sub.id))
		x.width += sub.width
		x.height = max(x.height, 1+sub.height)
		x.starHeight = max(x.starHeight, sub.starHeight)
	}
	if x.max == unbounded {
		x.starHeight++
	}
	x.id = e.known.Intern(e.j, hash, int32(len(e.all)), func(id int32) bool {
		y := e.all[id]
		return y.op == x.op && y.set == x.set && y.count == x.count && slices.Equal(y.subs, x.subs)
	})
	if int(x.id) == len(e.all) {
		fresh := x
		e.all = append(e.all, &fresh)
	}
	return e.all[x.id]
}

func (e *expressions) set(set runeSet) *expression {
	number, _ := e.sets.Intern(e.j, set)
	return e.intern(expression{op: leaf, set: number, width: 1})
}

// parts returns the subexpressions of x if it has that operator, or else x alone.
func (x *expression) parts(op op) []*expression {
	if x.op == op {
		return x.subs
	}
	return []*expression{x}
}

// asRepeat returns what x repeats, and how often. That may be x itself, once.
func (x *expression) asRepeat() (*expression, count) {
	if x.op == repeat {
		return x.subs[0], x.count
	}
	return x, count{1, 1}
}

// join returns a sequence or a choice as it is given.
func (e *expressions) join(op op, subs []*expression) *expression {
	if len(subs) == 1 {
		return subs[0]
	}
	return e.intern(expression{op: op, subs: subs})
}

func (e *expressions) repeat(x *expression, c count) *expression {
	if x == e.empty || c == (count{1, 1}) {
		return x
	}
	if x.op == repeat && isOneRepeat(x.count, c) {
		return e.repeat(x.subs[0], count{times(c.min, x.min), times(c.max, x.max)})
	}
	return e.intern(expression{op: repeat, subs: []*expression{x}, count: c})
}

// then returns the sequence of two expressions, with the repeats at their joint merged.
func (e *expressions) then(a, b *expression) *expression {
	const near = 12 // parts
	parts := slices.Concat(a.parts(sequence), b.parts(sequence))
	joint := len(a.parts(sequence))
	for i := max(0, joint-near); i < min(len(parts), joint+near); i++ {
		if shorter, at := e.absorb(parts, i); len(shorter) < len(parts) {
			parts = shorter
			i = max(0, at-1) - 1 // which may take in more
		}
	}
	return e.join(sequence, parts)
}

// absorb merges one more copy into the repeat at parts[i], if one is there. It returns the parts,
// and where the repeat is in them. The copy may lie on both sides: u(vu)*v is (uv)+.
func (e *expressions) absorb(parts []*expression, i int) (_ []*expression, at int) {
	x, c := parts[i].asRepeat()
	if i+1 < len(parts) {
		if y, more := parts[i+1].asRepeat(); x == y {
			return slices.Replace(parts, i, i+2, e.repeat(x, c.plus(more))), i
		}
	}
	if x.op != sequence {
		return parts, i
	}
	after := commonPrefix(x.subs, parts[i+1:])
	before := len(x.subs) - after
	if commonSuffix(x.subs, parts[:i]) < before {
		return parts, i
	}
	turned := e.join(sequence, slices.Concat(x.subs[after:], x.subs[:after]))
	return slices.Replace(parts, i-before, i+1+after, e.repeat(turned, c.plus(count{1, 1}))), i - before
}

// or returns the choice between two expressions.
func (e *expressions) or(a, b *expression) *expression {
	if a == nil {
		return b
	}
	if merged := e.merge(a, b); merged != nil {
		return merged
	}
	first, firstIsOptional := e.branchesOf(a)
	second, secondIsOptional := e.branchesOf(b)
	if len(first) == 0 {
		first, second = second, nil
	}
	return e.choice(e.addBranches(slices.Clone(first), second), firstIsOptional || secondIsOptional)
}

// branchesOf returns the branches of x but for the empty text, and whether it has that one.
func (e *expressions) branchesOf(x *expression) (branches []*expression, optional bool) {
	switch {
	case x == e.empty:
		return nil, true
	case x.op == repeat && x.min == 0:
		return e.repeat(x.subs[0], count{1, x.max}).parts(choice), true
	}
	return x.parts(choice), false
}

// choice is the reverse of branchesOf. It takes over the branches.
func (e *expressions) choice(branches []*expression, optional bool) *expression {
	slices.SortFunc(branches, func(x, y *expression) int { return cmp.Compare(x.id, y.id) })
	if optional {
		return e.repeat(e.join(choice, branches), count{0, 1})
	}
	return e.join(choice, branches)
}

// addBranches adds each of some branches to others, merged with the one with which it saves most.
func (e *expressions) addBranches(branches, more []*expression) []*expression {
	for _, x := range more {
		e.j.Spend(len(branches))
		best, at, saved := x, -1, int64(0)
		for i, y := range branches {
			merged := e.merge(y, x)
			if merged != nil && x.width+y.width-merged.width > saved {
				best, at, saved = merged, i, x.width+y.width-merged.width
			}
		}
		if at < 0 {
			branches = append(branches, x)
		} else {
			branches = e.addBranches(slices.Delete(branches, at, at+1), best.parts(choice))
		}
	}
	return branches
}

// merge returns the choice between two expressions if they have something in common, or else nil.
func (e *expressions) merge(a, b *expression) *expression {
	if a.op == leaf && b.op == leaf {
		return e.set(intervals.Union(e.sets.Keys.At(a.set), e.sets.Keys.At(b.set)))
	}
	x, c := a.asRepeat()
	if y, other := b.asRepeat(); x == y && c.touches(other) {
		return e.repeat(x, c.union(other))
	}
	first, second := a.parts(sequence), b.parts(sequence)
	prefix := commonPrefix(first, second)
	suffix := commonSuffix(first[prefix:], second[prefix:])
	if prefix+suffix == 0 || max(a.height, b.height) >= tall {
		return nil
	}
	middle := e.or(e.join(sequence, first[prefix:len(first)-suffix]), e.join(sequence, second[prefix:len(second)-suffix]))
	return e.then(e.then(e.join(sequence, first[:prefix]), middle), e.join(sequence, first[len(first)-suffix:]))
}

// foldRepeats returns x with counts for the short runs of parts that come twice or more in a row.
// Done sooner, that would hide what branches have in common.
func (e *expressions) foldRepeats(x *expression) *expression {
	const longest, readable = 12, 1 << 12 // beyond which no one reads a pattern
	if x == nil || x.op == leaf || x.width > readable {
		return x
	}
	var subs []*expression
	for _, sub := range x.subs {
		subs = append(subs, e.foldRepeats(sub))
	}
	switch x.op {
	case repeat:
		return e.repeat(subs[0], x.count)
	case choice:
		return e.join(choice, subs)
	}
	folded := e.empty
	for len(subs) > 0 {
		size, copies := 1, 1
		for n := 2; n <= min(longest, len(subs)/2); n++ {
			if k := 1 + commonPrefix(subs, subs[n:])/n; k > 1 && n*k > size*copies {
				size, copies = n, k
			}
		}
		folded = e.then(folded, e.repeat(e.join(sequence, subs[:size]), count{int64(copies), int64(copies)}))
		subs = subs[size*copies:]
	}
	return folded
}

func commonPrefix[T comparable](a, b []T) (n int) {
	for n < min(len(a), len(b)) && a[n] == b[n] {
		n++
	}
	return n
}

func commonSuffix(a, b []*expression) (n int) {
	for n < min(len(a), len(b)) && a[len(a)-1-n] == b[len(b)-1-n] {
		n++
	}
	return n
}

// plus returns the count of one repeat followed by another.
func (c count) plus(d count) count {
	if c.max == unbounded || d.max == unbounded {
		return count{min(c.min+d.min, huge), unbounded}
	}
	return count{min(c.min+d.min, huge), min(c.max+d.max, huge)}
}

// touches reports whether two counts leave no number out between them.
func (c count) touches(d count) bool {
	return (c.max == unbounded || d.min <= c.max+1) && (d.max == unbounded || c.min <= d.max+1)
}

func (c count) union(d count) count {
	if c.max == unbounded || d.max == unbounded {
		return count{min(c.min, d.min), unbounded}
	}
	return count{min(c.min, d.min), max(c.max, d.max)}
}
