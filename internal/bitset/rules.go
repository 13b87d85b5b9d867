package bitset

import (
	"math/bits"
	"slices"
)

// A Rule maps members of one page to members of another, all at once.
type Rule struct {
	index int32  // of the page that it maps to
	from  uint32 // the members that it applies to
	to    uint32 // each of them goes to all of these; or if this is 0 …
	turn  int32  // … to the member that is so many bits on
}

// An Image says that member From of a page, counted from 0, maps to the members of To.
type Image struct {
	From int32
	To   Page
}

// Rules returns a few rules that map as the images do, and how many pages they map to. No two
// images of a member may be in one page. It reorders them.
func Rules(images []Image) (rules []Rule, pages int) {
	slices.SortFunc(images, func(a, b Image) int { return a.To.Index() - b.To.Index() })
	rules = []Rule{}
	var targets [PageSize]uint32
	for i, image := range images {
		targets[image.From] = image.To.Mask()
		if i+1 == len(images) || images[i+1].To.Index() != image.To.Index() {
			rules = cover(rules, int32(image.To.Index()), &targets)
			pages++
		}
	}
	return rules, pages
}

// Apply appends the pages that rules map some members to. One page may come several times.
func Apply(pages []Page, rules []Rule, members uint32) []Page {
	for _, r := range rules {
		hit := members & r.from
		if hit == 0 {
			continue
		}
		to := r.to
		if to == 0 {
			to = bits.RotateLeft32(hit, int(r.turn))
		}
		pages = append(pages, NewPage(int(r.index), to))
	}
	return pages
}

// cover appends rules by which member i of a page goes to targets[i] in another, and clears
// the targets. Well-filled diagonals become turns, and what is left is grouped by targets.
func cover(rules []Rule, index int32, targets *[32]uint32) []Rule {
	var diagonals [32]uint32
	for from, mask := range targets {
		for ; mask != 0; mask &= mask - 1 {
			diagonals[(bits.TrailingZeros32(mask)-from)&31] |= 1 << from
		}
	}
	for turn, members := range diagonals {
		if bits.OnesCount32(members) >= 4 {
			rules = append(rules, Rule{index: index, from: members, turn: int32(turn)})
			for from := range targets {
				targets[from] &^= 1 << ((from + turn) & 31)
			}
		}
	}
	for first := range targets {
		r := Rule{index: index, to: targets[first]}
		if r.to != 0 {
			for from, mask := range targets {
				if mask == r.to {
					r.from |= 1 << from
					targets[from] = 0
				}
			}
			rules = append(rules, r)
		}
	}
	return rules
}
