package main

import (
	"context"
	"errors"
	"math/rand/v2"

	"github.com/dfamin/dfamin"
	"github.com/dfamin/dfamin/regex"
)

// sets gives what it costs to keep all the rules that match, on globs PREFIX.*SUFFIX of
// five-letter words.
func (b *bench) sets() error {
	rng := rand.New(rand.NewPCG(b.spec.Seed, 0))
	words := func(n int) []string {
		all := make([]string, n)
		for i := range all {
			for range 5 {
				all[i] += string('a' + rng.Int32N(26))
			}
		}
		return all
	}
	t := table{{"Globs", "Prefixes and suffixes", "States", "With sets", "Compile", "CompileSet", "Ratio"}}
	for _, different := range []int{300, 30} {
		prefixes, suffixes, globs := words(different), words(different), make([]string, 300)
		for i := range globs {
			globs[i] = prefixes[i%different] + ".*" + suffixes[rng.IntN(different)]
		}
		var lowest, all *dfamin.DFA
		var lowestErr, allErr error
		c := b.measure(
			func() { lowest, lowestErr = regex.Compile(context.Background(), globs...) },
			func() { all, _, allErr = regex.Options{}.CompileSet(context.Background(), globs...) })
		if err := errors.Join(lowestErr, allErr); err != nil {
			return err
		}
		t.add(count(len(globs)), count(different), count(lowest.NumStates()), count(all.NumStates()),
			duration(c[0].seconds), duration(c[1].seconds), fraction(c[1].seconds/c[0].seconds))
	}
	t.print(b.out)
	return nil
}
