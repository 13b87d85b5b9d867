package dfamin

import (
	"math/big"

	"github.com/dfamin/dfamin/internal/work"
)

// Count returns the number of words of just that length that d accepts. For each symbol of
// the length, it does a multiplication for each pair of neighbouring states that words have
// reached, however wide the ranges between them. To count a finite language, see [Index.Len].
func (d *DFA) Count(length int) *big.Int {
	d = trim(work.Unstoppable(), d)
	n, size := len(d.tags), d.alphabet.sizes()
	ways, nextWays := make([]big.Int, n), make([]big.Int, n) // by state: the words so far that lead there
	symbols := make([]int64, n)                              // by state: how many lead there from the one at hand
	var reached, next []State                                // those with some ways
	if length >= 0 {
		reached = append(reached, d.start)
		ways[d.start].SetInt64(1)
	}
	var factor, product big.Int
	var spare [][]big.Word // the memory of the numbers that are done with
	for ; length > 0 && len(reached) > 0; length-- {
		for _, q := range reached {
			columns, targets := d.row(q)
			for i, t := range targets {
				symbols[t] += size(columns[i])
			}
			for _, t := range targets {
				if symbols[t] == 0 {
					continue
				} else if nextWays[t].Sign() == 0 {
					if next = append(next, t); len(spare) > 0 {
						nextWays[t].SetBits(spare[len(spare)-1])
						spare = spare[:len(spare)-1]
					}
				}
				nextWays[t].Add(&nextWays[t], product.Mul(&ways[q], factor.SetInt64(symbols[t])))
				symbols[t] = 0
			}
			spare, ways[q] = append(spare, ways[q].Bits()[:0]), big.Int{}
		}
		ways, nextWays, reached, next = nextWays, ways, next, reached[:0]
	}
	count := new(big.Int)
	for _, q := range reached {
		if d.tags[q] != Reject {
			count.Add(count, &ways[q])
		}
	}
	return count
}
