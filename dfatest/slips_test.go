package dfatest_test

import (
	"encoding/binary"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/dfamin/dfamin"
	"github.com/dfamin/dfamin/dfatest"
	"github.com/dfamin/dfamin/internal/long"
)

// A slip is a mistake in Moore's algorithm that small inputs do not show. The zero
// value makes none.
type slip struct {
	symbol, tag, successor func(int) int     // what a state's key keeps of each
	class                  func(int) int     // what is stored of a class's number
	row                    func([]int) []int // what the key keeps of symbol, class, symbol, class, ...
	rounds, keys           int               // the most that it makes, and that it remembers
	target                 func(int) int     // what the output keeps of a state's number
	states                 func(n int) int   // how many states get their transitions
	depth                  int               // how far it looks for an accepting state
}

func apply[T any](f func(T) T, x T) T {
	if f == nil {
		return x
	}
	return f(x)
}

// minimizer keeps the sink of a complete input, as one written for those would.
func (s slip) minimizer(only dfatest.Restriction) dfamin.Minimizer {
	return dfatest.Func("slip", func(d *dfamin.DFA) (*dfamin.DFA, error) {
		if s.depth > 0 {
			d = withinReach(d, s.depth)
		}
		if only&dfatest.OnlyComplete == 0 {
			d = d.Trim()
		} else {
			d = reachable(d)
		}
		class := s.classes(d)
		if class == nil {
			return nil, dfamin.ErrLimit
		}
		return s.quotient(d, class)
	})
}

func (s slip) quotient(d *dfamin.DFA, class []int) (*dfamin.DFA, error) {
	var b dfamin.Builder
	b.SetStart(dfamin.State(class[d.Start()]))
	done := make([]bool, len(class))
	for q, c := range class[:apply(s.states, len(class))] {
		if !done[c] {
			done[c] = true
			b.SetTag(dfamin.State(c), d.Tag(dfamin.State(q)))
			for on, to := range d.Transitions(dfamin.State(q)) {
				b.AddTransition(dfamin.State(c), on, dfamin.State(apply(s.target, class[to])))
			}
		}
	}
	return b.DFA()
}

// classes returns nil for a chain so long that it would hold up the tests.
func (s slip) classes(d *dfamin.DFA) []int {
	class := make([]int, d.NumStates())
	var row []int
	var key []byte
	for round, before := 1, 0; round <= max(s.rounds, 300); round++ {
		finer, numbers, count := make([]int, len(class)), make(map[string]int, before), 0
		for q := range dfamin.State(len(class)) {
			row = row[:0]
			for on, to := range d.Transitions(q) {
				row = append(row, apply(s.symbol, int(on)), apply(s.successor, class[to]))
			}
			key = key[:0]
			for _, x := range append(apply(s.row, row), class[q], apply(s.tag, int(d.Tag(q)))) {
				key = binary.AppendVarint(key, int64(x))
			}
			c, seen := numbers[string(key)]
			if !seen {
				if c, count = count, count+1; s.keys == 0 || count <= s.keys {
					numbers[string(key)] = c
				}
			}
			finer[q] = apply(s.class, c)
		}
		if count <= before || round == s.rounds {
			return finer
		}
		class, before = finer, count
	}
	return nil
}

// withinReach drops the transitions into states that accept no word of at most the
// given length.
func withinReach(d *dfamin.DFA, length int) *dfamin.DFA {
	n := dfamin.State(d.NumStates())
	distance, sources := map[dfamin.State]int{}, make([][]dfamin.State, n)
	var queue []dfamin.State
	var b dfamin.Builder
	b.SetStart(d.Start())
	for q := range n {
		if b.SetTag(q, d.Tag(q)); d.Tag(q) != dfamin.Reject {
			distance[q], queue = 0, append(queue, q)
		}
		for _, to := range d.Transitions(q) {
			sources[to] = append(sources[to], q)
		}
	}
	for ; len(queue) > 0; queue = queue[1:] {
		for _, q := range sources[queue[0]] {
			if _, seen := distance[q]; !seen {
				distance[q], queue = distance[queue[0]]+1, append(queue, q)
			}
		}
	}
	for q := range n {
		for on, to := range d.Transitions(q) {
			if distance[to] <= length {
				b.AddTransition(q, on, to)
			}
		}
	}
	d, _ = b.DFA()
	return d
}

func low(bits int) func(int) int { return func(x int) int { return x & (1<<bits - 1) } }

// inMask is what a 64-bit mask keeps of a number.
func inMask(x int) int {
	if x < 0 || x >= 64 {
		return -1
	}
	return x
}

func first(symbols int) func([]int) []int {
	return func(row []int) []int { return row[:min(len(row), 2*symbols)] }
}

// hashed trusts a polynomial hash of a row's classes, and compares its symbols.
func hashed(multiplier, mask uint32) func([]int) []int {
	return func(row []int) (kept []int) {
		hash := uint32(0)
		for pair := range slices.Chunk(row, 2) {
			kept, hash = append(kept, pair[0]), hash*multiplier+uint32(pair[1])
		}
		return append(kept, int(hash&mask))
	}
}

// columns writes a row into a table with too few columns, where later symbols
// overwrite earlier ones.
func columns(bits int) func([]int) []int {
	return func(row []int) []int {
		if len(row) <= 2<<bits {
			return row
		}
		table := make([]int, 1<<bits)
		for pair := range slices.Chunk(row, 2) {
			table[low(bits)(pair[0])] = pair[1]
		}
		return table
	}
}

func skipping(position int) func([]int) []int {
	return func(row []int) []int {
		if len(row) > 2*position {
			return slices.Delete(row, 2*position, 2*position+2)
		}
		return row
	}
}

const (
	complete = dfatest.OnlyComplete
	untagged = dfatest.OnlyUntagged
	acyclic  = dfatest.OnlyAcyclic
)

var slips = []struct {
	name     string
	hiddenBy dfatest.Restriction
	slip
}{
	{"symbols in a byte", complete, slip{symbol: low(8)}},
	{"symbols in 16 bits", complete, slip{symbol: low(16)}},
	{"symbols in 30 bits", complete, slip{symbol: low(30)}},
	{"symbols in a mask", complete, slip{symbol: inMask}},
	{"symbols in a float32", complete, slip{symbol: func(x int) int { return int(float32(x) / 2) }}},
	{"symbols as runes of a string", complete, slip{symbol: func(x int) int { return int([]rune(string(rune(x)))[0]) }}},
	{"symbols modulo a prime", complete, slip{symbol: func(x int) int { return x % 211 }}},
	{"tags in a byte", untagged, slip{tag: low(8)}},
	{"tags in 16 bits", untagged, slip{tag: low(16)}},
	{"tags in 24 bits", untagged, slip{tag: low(24)}},
	{"tags in a mask", untagged, slip{tag: inMask}},
	{"tags modulo a prime", untagged, slip{tag: func(x int) int { return x % 1009 }}},
	{"negative tags all alike", untagged, slip{tag: func(x int) int { return max(x, -1) }}},
	{"classes in a byte", 0, slip{class: low(8)}},
	{"successors in a byte", 0, slip{successor: low(8)}},
	{"successors in a mask", 0, slip{successor: inMask}},
	{"targets in a byte", 0, slip{target: low(8)}},
	{"columns in a byte", 0, slip{row: columns(8)}},
	{"the first 16 symbols compared", 0, slip{row: first(16)}},
	{"the first 256 symbols compared", 0, slip{row: first(256)}},
	{"the last 64 symbols compared", 0, slip{row: func(row []int) []int { return row[max(len(row)-128, 0):] }}},
	{"the 100th symbol skipped", 0, slip{row: skipping(99)}},
	{"the 256th symbol skipped", 0, slip{row: skipping(255)}},
	{"a row's length in a byte", 0, slip{row: func(row []int) []int { return row[:len(row)%512] }}},
	{"a hash of 10 bits", 0, slip{row: hashed(0x9E3779B1, 1<<10-1)}},
	{"255 rounds", 0, slip{rounds: 255}},
	{"a register of 200 keys", 0, slip{keys: 200}},
	{"liveness 200 steps deep", 0, slip{depth: 200}},
	{"a state lost when 64-bit words are full", complete, slip{states: func(n int) int { return n - 1 + min(n%64, 1) }}},
}

// caught leaves no time to shrink, as each tick is an hour.
func caught(t *testing.T, m dfamin.Minimizer, shapes string, only dfatest.Restriction) bool {
	t.Setenv("TMPDIR", t.TempDir())
	r, rig := &recorder{TB: t}, dfatest.Ticking(time.Hour)
	rig.Shapes = shapes
	rig.Run(r, m, only)
	return r.failure != ""
}

func TestEachSlipIsCaught(t *testing.T) {
	restrictions := []dfatest.Restriction{0, complete | untagged | acyclic, complete, untagged, acyclic}
	if testing.Short() || !long.Run {
		restrictions = restrictions[:2]
	}
	for _, test := range slips {
		t.Run(test.name, func(t *testing.T) {
			for _, only := range restrictions {
				if only&test.hiddenBy == 0 && !caught(t, test.minimizer(only), "", only) {
					t.Errorf("missed under restrictions %03b", only)
				}
			}
		})
	}
	// Otherwise the above would prove nothing.
	for _, only := range restrictions[:2] {
		if caught(t, slip{}.minimizer(only), "their (tag|symbol|depth)|lack|dead", only) {
			t.Errorf("no slip at all fails under restrictions %03b", only)
		}
	}
}

// These take long to reach, so each gets only the shape that is there for it.
func TestLateSlipsAreCaught(t *testing.T) {
	if testing.Short() {
		t.Skip("large inputs")
	}
	bits := long.Pick(12, 16)
	for _, test := range []struct {
		name, shape string
		only        dfatest.Restriction
		slip
	}{
		{"classes in too few bits", "their successor", 0, slip{class: low(bits)}},
		{"successors in too few bits", "their successor", complete | untagged | acyclic, slip{successor: low(bits)}},
		{"columns in too few bits", "tells states apart", complete, slip{row: columns(bits)}},
		{"the first 10,000 symbols compared", "tells states apart", untagged, slip{row: first(10_000)}},
		{"a hash that multiplies by 31", "two successors", 0, slip{row: hashed(31, 1<<31-1)}},
		{"the same on complete DFAs", "two successors", complete, slip{row: hashed(31, 1<<31-1)}},
		{"1000 rounds", "depth", acyclic, slip{rounds: 1000}},
	} {
		if !caught(t, test.minimizer(test.only), test.shape, test.only) {
			t.Errorf("missed: %s", test.name)
		}
	}
}

// byHeight is Revuz's algorithm, with a state's height kept in so many bits.
func byHeight(bits int) dfamin.Minimizer {
	return dfatest.Func("by height", func(d *dfamin.DFA) (*dfamin.DFA, error) {
		d = d.Trim()
		height, levels := map[dfamin.State]int{}, map[int][]dfamin.State{}
		var measure func(q dfamin.State) int
		measure = func(q dfamin.State) int {
			if _, known := height[q]; !known {
				h := 0
				for _, to := range d.Transitions(q) {
					h = max(h, measure(to)+1)
				}
				height[q], levels[low(bits)(h)] = h, append(levels[low(bits)(h)], q)
			}
			return height[q]
		}
		measure(d.Start())
		class, register := make([]int, d.NumStates()), map[string]int{}
		for h := range len(levels) {
			for _, q := range levels[h] {
				key := binary.AppendVarint(nil, int64(d.Tag(q)))
				for on, to := range d.Transitions(q) {
					key = binary.AppendVarint(binary.AppendVarint(key, int64(on)), int64(class[to]))
				}
				if _, seen := register[string(key)]; !seen {
					register[string(key)] = len(register)
				}
				class[q] = register[string(key)]
			}
		}
		return slip{}.quotient(d, class)
	})
}

func TestHeightsInTooFewBitsAreCaught(t *testing.T) {
	for bits, want := range map[int]bool{8: true, long.Pick(12, 16): true, 30: false} {
		if got := caught(t, byHeight(bits), "depth", acyclic); got != want {
			t.Errorf("%d bits: caught is %v", bits, got)
		}
	}
}

func TestSlipsShrink(t *testing.T) {
	for _, test := range []struct {
		slip
		only  dfatest.Restriction
		says  string
		lines int // the most in the report
	}{
		{slip{symbol: low(16)}, 0, "b.AddTransition", 20},
		{slip{tag: low(16)}, complete, "b.SetTag", 20},
		{slip{row: first(16)}, acyclic, "for i := range 16 {", 25},
		{slip{row: skipping(19)}, untagged, "Found among 20 ", 25},
		{slip{rounds: 60}, acyclic, "for i := range 61 {", 15},
	} {
		r := &recorder{TB: t}
		dfatest.Ticking(0).Run(r, test.minimizer(test.only), test.only)
		if !strings.Contains(r.failure, test.says) || strings.Count(r.failure, "\n") > test.lines {
			t.Errorf("want %q and at most %d lines, got:\n%s", test.says, test.lines, r.failure)
		}
	}
}
