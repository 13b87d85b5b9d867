package main

import (
	"fmt"
	"math"
	"math/big"
	"slices"

	"github.com/dfamin/dfamin"
)

// exactBits is the size of the largest count that is printed in full.
const exactBits = 53

// describeCount returns a number of words for people to read. It works from the exponent,
// since [big.Float.Text] would work out all of perhaps millions of digits.
func describeCount(n *big.Float) string {
	if n.IsInf() {
		return "infinitely many"
	}
	var mantissa big.Float
	exponent := n.MantExp(&mantissa)
	if exponent <= exactBits {
		return n.Text('f', 0)
	}
	fraction, _ := mantissa.Float64()
	power, rest := math.Modf(math.Log10(fraction) + float64(exponent)*math.Log10(2))
	lead := math.Round(10*math.Pow(10, rest)) / 10
	if lead == 10 {
		lead = 1
		power++
	}
	return fmt.Sprintf("about %.1fe%.0f", lead, power)
}

// trieSize returns the size of a word list's trie, given its minimal DFA. The trie has a
// state for each prefix, and those are the words of that DFA with every state accepting.
func trieSize(minimal *dfamin.DFA) (size, error) {
	tags := slices.Repeat([]dfamin.Tag{dfamin.Accept}, minimal.NumStates())
	prefixes, err := rebuilt(minimal, minimal.Start(), tags, func(*dfamin.Builder) {})
	if err != nil {
		return size{}, err
	}
	n, _ := prefixes.NumWords().Int64()
	return size{n, n - 1}, nil
}
