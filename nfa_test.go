package dfamin_test

import (
	"math/rand/v2"
	"slices"
	"strconv"
	"testing"

	"pgregory.net/rapid"

	"github.com/dfamin/dfamin"
	"github.com/dfamin/dfamin/dfatest"
	"github.com/dfamin/dfamin/internal/work"
)

// A modelNFA is run from the definition. Symbol -1 is epsilon.
type modelNFA struct {
	starts []dfamin.State
	tags   []dfamin.Tag
	moves  [][3]int32
}

func (m modelNFA) follow(from, into []dfamin.State, on int32) []dfamin.State {
	for _, e := range m.moves {
		if e[1] == on && slices.Contains(from, dfamin.State(e[0])) && !slices.Contains(into, dfamin.State(e[2])) {
			into = append(into, dfamin.State(e[2]))
		}
	}
	return into
}

func (m modelNFA) closed(set []dfamin.State) []dfamin.State {
	for size := -1; size < len(set); {
		size, set = len(set), m.follow(set, slices.Clone(set), -1)
	}
	slices.Sort(set)
	return slices.Compact(set)
}

func (m modelNFA) tagOf(word []dfamin.Symbol) dfamin.Tag {
	set := m.closed(m.starts)
	for _, on := range word {
		set = m.closed(m.follow(set, nil, int32(on)))
	}
	return m.lowest(set)
}

func (m modelNFA) lowest(set []dfamin.State) dfamin.Tag {
	lowest := dfamin.Reject
	for _, q := range set {
		if tag := m.tags[q]; tag != dfamin.Reject && (lowest == dfamin.Reject || tag < lowest) {
			lowest = tag
		}
	}
	return lowest
}

func (m modelNFA) build() *dfamin.NFA {
	var b dfamin.Builder
	b.SetStart(m.starts...)
	for q, tag := range m.tags {
		b.SetTag(dfamin.State(q), tag)
	}
	for _, e := range m.moves {
		if e[1] < 0 {
			b.AddEpsilon(dfamin.State(e[0]), dfamin.State(e[2]))
		} else {
			b.AddTransition(dfamin.State(e[0]), dfamin.Symbol(e[1]), dfamin.State(e[2]))
		}
	}
	n, _ := b.NFA()
	return n
}

// determinize is the subset construction from the definition, numbered breadth-first.
func (m modelNFA) determinize(t rapid.TB) *dfamin.DFA {
	var alphabet []int32
	for _, e := range m.moves {
		alphabet = append(alphabet, e[1])
	}
	slices.Sort(alphabet)
	var b dfamin.Builder
	subsets := [][]dfamin.State{m.closed(m.starts)}
	for from := dfamin.State(0); int(from) < len(subsets); from++ {
		b.SetTag(from, m.lowest(subsets[from]))
		for _, on := range slices.Compact(slices.Clone(alphabet)) {
			if next := m.closed(m.follow(subsets[from], nil, on)); on >= 0 && len(next) > 0 {
				to := slices.IndexFunc(subsets, func(s []dfamin.State) bool { return slices.Equal(s, next) })
				if to < 0 {
					to, subsets = len(subsets), append(subsets, next)
				}
				b.AddTransition(from, dfamin.Symbol(on), dfamin.State(to))
			}
		}
	}
	return build(t, &b)
}

// Equivalent symbols are merged on the way, and that must not show.
func TestDeterminizeAgainstModel(t *testing.T) {
	t.Parallel()
	rapid.Check(t, func(t *rapid.T) {
		m := drawNFA(t, 6)
		d, err := m.build().Determinize(background, 0)
		same(t, m.determinize(t), d, err)
	})
}

// spread returns m with its states and its symbols far apart, so that sets take several pages.
func (m modelNFA) spread(states, symbols int32) modelNFA {
	wide := modelNFA{tags: make([]dfamin.Tag, len(m.tags)*int(states))}
	for q, tag := range m.tags {
		wide.tags[q*int(states)] = tag
	}
	for _, q := range m.starts {
		wide.starts = append(wide.starts, q*dfamin.State(states))
	}
	for _, e := range m.moves {
		if e[1] > 0 {
			e[1] = e[1] % 7 * symbols
		}
		wide.moves = append(wide.moves, [3]int32{e[0] * states, e[1], e[2] * states})
	}
	return wide
}

// The tunings choose how slots are numbered, and whether pages get rules. Brzozowski's algorithm has
// subsets with tags.
func TestSubsetsOfSeveralPages(t *testing.T) {
	t.Parallel()
	rapid.Check(t, func(t *rapid.T) {
		m := drawNFA(t, 10).spread(rapid.SampledFrom([]int32{1, 7, 31, 3000}).Draw(t, "states"), rapid.SampledFrom([]int32{1, 40}).Draw(t, "symbols"))
		n, want := m.build(), m.determinize(t)
		for _, tuning := range []work.Tuning{work.Usual, miniature, hashingBy(0)} {
			ctx := work.WithTuning(background, tuning)
			got, err := n.Determinize(ctx, 0)
			same(t, want, got, tuning, err)
			got, err = dfamin.Brzozowski{}.MinimizeNFA(ctx, n)
			same(t, dfamin.Minimize(want), got, tuning, err)
		}
	})
}

func TestNFAAgainstModel(t *testing.T) {
	const n, far = 5, 1 << 30
	words := wordsUpTo(5, 0, far)
	state := rapid.Int32Range(0, n-1)
	move := rapid.Custom(func(t *rapid.T) [3]int32 {
		return [3]int32{state.Draw(t, "from"), rapid.SampledFrom([]int32{far, 0, far, 0, -1}).Draw(t, "on"), state.Draw(t, "to")}
	})
	rapid.Check(t, func(t *rapid.T) {
		m := modelNFA{
			rapid.SliceOfN(rapid.SampledFrom([]dfamin.State{0, 1, 2}), 0, 3).Draw(t, "starts"),
			rapid.SliceOfN(rapid.SampledFrom([]dfamin.Tag{0, 3, 1, 2, -1}), n, n).Draw(t, "tags"),
			rapid.SliceOfN(move, 6, 20).Draw(t, "moves"),
		}
		nfa := m.build()
		d, err := nfa.Determinize(background, 1<<n)
		same(t, nil, err)
		for _, word := range words {
			same(t, m.tagOf(word), tagAfter(d, d.Start(), word), word)
		}
		direct, err := dfamin.Brzozowski{}.MinimizeNFA(background, nfa)
		same(t, dfamin.Minimize(d), direct, err)
	})
}

func TestReverseKeepsTags(t *testing.T) {
	words := wordsUpTo(4, 0, 1, 2)
	rapid.Check(t, func(t *rapid.T) {
		d := dfatest.Tagged().Draw(t, "d")
		r, err := d.Reverse().Determinize(background, 0)
		same(t, nil, err)
		for _, word := range words {
			backward := slices.Clone(word)
			slices.Reverse(backward)
			same(t, tagAfter(d, d.Start(), word), tagAfter(r, r.Start(), backward), word)
		}
	})
}

func TestZeroNFA(t *testing.T) {
	d, err := new(dfamin.NFA).Determinize(background, 0)
	same(t, new(dfamin.DFA), d, err)
	d, err = dfamin.Brzozowski{}.MinimizeNFA(background, new(dfamin.NFA))
	same(t, new(dfamin.DFA), d, err)
	d, err = new(dfamin.NFA).Minimize(background, 0)
	same(t, new(dfamin.DFA), d, err)
}

// nthLetter accepts the words whose letter number n is 1. Its reversal needs 2ⁿ
// states.
func nthLetter(t testing.TB, n int) *dfamin.DFA {
	var rows [][]int
	for q := range n - 1 {
		rows = append(rows, []int{q + 1, q + 1})
	}
	return table(t, append(rows, []int{-1, n}, []int{n, n}), append(make([]dfamin.Tag, n), 1)...)
}

func TestSubsetLimitIsExact(t *testing.T) {
	reversed := nthLetter(t, 6).Reverse()
	d, err := reversed.Determinize(background, 64)
	same(t, 64, d.NumStates(), err)
	d, err = reversed.Determinize(background, 63)
	isError(t, dfamin.ErrLimit, err, "Determinize with 64 subsets and a limit of 63")
	if d != nil {
		t.Fatalf("Determinize returns %d states beside its error", d.NumStates())
	}
	mentions(t, err, "63 states", "maxStates")

	_, err = dfamin.Brzozowski{MaxStates: 63}.Minimize(background, nthLetter(t, 6))
	isError(t, dfamin.ErrLimit, err, "Brzozowski with 64 subsets and a limit of 63")
	mentions(t, err, "63 states", "Brzozowski.MaxStates")
}

// Small subsets of a large automaton are sorted in another way than large ones.
func TestBrzozowskiOnADictionary(t *testing.T) {
	d := dfamin.FromWords(func(yield func(string) bool) {
		for n := 0; n < 5000 && yield(strconv.Itoa(n*n)); n++ {
		}
	})
	same(t, dfamin.Minimize(d), run(t, dfamin.Brzozowski{}, d))
}

// Spelled out, the 2¹⁴ subsets would have too many transitions for the limit.
func TestLikeSymbolsAreFoundInAnyOrder(t *testing.T) {
	const n, symbols = 14, 4000
	m := modelNFA{starts: []dfamin.State{0}, tags: make([]dfamin.Tag, 3*n)}
	m.tags[n] = dfamin.Accept
	for on := range int32(symbols) {
		for q := range int32(n) {
			m.moves = append(m.moves, [3]int32{q, on, q + min(q, 1)}, [3]int32{q, on, 2 * n}, [3]int32{q, on, 2*n + 1})
		}
	}
	m.moves = append(m.moves, [3]int32{0, 0, 1})
	want, err := m.build().Determinize(background, 0)
	same(t, nil, err)
	rand.New(rand.NewPCG(1, 2)).Shuffle(len(m.moves), func(i, k int) { m.moves[i], m.moves[k] = m.moves[k], m.moves[i] })
	got, err := m.build().Determinize(background, 0)
	same(t, nil, err)
	equalDFAs(t, want, got, "with the transitions shuffled")
	if got.NumStates() < 1<<n {
		t.Fatalf("got %d subsets, want at least %d", got.NumStates(), 1<<n)
	}
}
