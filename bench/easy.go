package main

import (
	"context"
	"errors"
	"math/rand/v2"

	"github.com/dfamin/dfamin"
)

// easyNFAs are kinds of NFA whose subset automata are no larger than they are, or
// not by much. Each function fills a Builder with about n states.
var easyNFAs = []struct {
	name string
	fill func(b *dfamin.Builder, rng *rand.Rand, n int)
}{
	{"easy-deterministic", func(b *dfamin.Builder, rng *rand.Rand, n int) {
		for q := range dfamin.State(n) {
			b.AddTransition(q, 0, (q+1)%dfamin.State(n))
			b.AddTransition(q, 1, dfamin.State(rng.IntN(n)))
			b.AddTransition(q, 2, dfamin.State(rng.IntN(n)))
			b.SetTag(q, dfamin.Tag(rng.IntN(2)))
		}
	}},
	{"easy-union", func(b *dfamin.Builder, rng *rand.Rand, n int) {
		addWords(b, rng, b.AddState(), n, 26, 1)
	}},
	{"easy-search", func(b *dfamin.Builder, rng *rand.Rand, n int) {
		start := b.AddState()
		addRange(b, start, 4, start)
		addWords(b, rng, start, n, 4, 1)
	}},
	{"easy-lexer", func(b *dfamin.Builder, rng *rand.Rand, n int) {
		const kinds = 8
		start, identifier := b.AddState(), b.AddState()
		addRange(b, start, 26, identifier)
		addRange(b, identifier, 36, identifier)
		b.SetTag(identifier, kinds+1)
		addWords(b, rng, start, n, 26, kinds)
	}},
	{"easy-fields", func(b *dfamin.Builder, rng *rand.Rand, n int) { // ([class]+ separator) again and again
		q := b.AddState()
		for range n / 3 {
			read, done, next := b.AddState(), b.AddState(), b.AddState()
			addRange(b, q, 2+rng.IntN(25), read)
			b.AddEpsilon(read, q)
			b.AddEpsilon(read, done)
			b.AddTransition(done, dfamin.Symbol(26+rng.IntN(3)), next)
			q = next
		}
		b.SetFinal(q)
	}},
}

func easyNames() []string {
	var names []string
	for _, e := range easyNFAs {
		names = append(names, e.name)
	}
	return names
}

// addRange adds a transition on each of the first few symbols.
func addRange(b *dfamin.Builder, from dfamin.State, symbols int, to dfamin.State) {
	for on := range dfamin.Symbol(symbols) {
		b.AddTransition(from, on, to)
	}
}

// addWords adds a path from start for each of some random words, until there are n
// states. Their ends get tags from 1 to kinds.
func addWords(b *dfamin.Builder, rng *rand.Rand, start dfamin.State, n, letters, kinds int) {
	for last := start; int(last) < n-1; {
		q := start
		for range min(4+rng.IntN(9), n-1-int(last)) {
			last = b.AddState()
			b.AddTransition(q, dfamin.Symbol(rng.IntN(letters)), last)
			q = last
		}
		b.SetTag(q, dfamin.Tag(1+rng.IntN(kinds)))
	}
}

// easy gives the time of NFA.Minimize as a multiple of that of Determinize and
// Minimize, by the NFA's number of states. It shows what the choice of a route costs
// where the plain one will do.
func (b *bench) easy() error {
	sizes := []int{10, 30, 100, 1000, 10_000, 100_000}
	g := newGrid(sizes)
	for _, e := range easyNFAs {
		if !b.choice.takesNFA(e.name) {
			continue
		}
		b.say("%s", e.name)
		g.table.add(e.name)
		for i, size := range sizes {
			if float64(size) > 1e5*b.spec.Scale {
				g.table.extend(none)
				continue
			}
			var builder dfamin.Builder
			e.fill(&builder, rand.New(rand.NewPCG(b.spec.Seed, 0)), size)
			n, err := builder.NFA()
			if err != nil {
				return err
			}
			var direct, plain *dfamin.DFA
			var directErr, plainErr error
			c := b.measure(func() { direct, directErr = n.Minimize(context.Background(), 0) }, func() {
				if plain, plainErr = n.Determinize(context.Background(), 0); plainErr == nil {
					plain = dfamin.Minimize(plain)
				}
			})
			if directErr == nil && errors.Is(plainErr, dfamin.ErrLimit) {
				g.table.extend(none) // at this size it is not easy
				continue
			}
			if err := errors.Join(directErr, plainErr); err != nil || !direct.Equal(plain) {
				b.fault("NFA.Minimize disagrees with Determinize and Minimize on %s of %d states (error: %v)", e.name, size, err)
				g.table.extend("wrong")
				continue
			}
			g.set(e.name, i, c[0].seconds/c[1].seconds)
		}
	}
	g.print(b.out)
	return nil
}
