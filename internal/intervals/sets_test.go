package intervals

import (
	"math"
	"math/bits"
	"slices"
	"testing"
)

// Every pair of sets of six numbers is tried against masks of bits, at both ends of the numbers.
func TestSetsAgreeWithMasks(t *testing.T) {
	const width = 6
	for _, base := range []int32{0, math.MaxInt32 - width + 1} {
		build := func(mask uint) (set, members []int32) {
			for i := range int32(width) {
				if mask&(1<<i) != 0 {
					set = Append(set, base+i, base+i)
					members = append(members, base+i)
				}
			}
			return set, members
		}
		for mask := range uint(1 << width) {
			set, members := build(mask)
			if runs := bits.OnesCount(mask &^ (mask << 1)); len(set) != 2*runs {
				t.Fatalf("%v has not %d intervals", set, runs)
			}
			if got := slices.Collect(Members(set)); !slices.Equal(got, members) || Size(set) != int64(len(members)) {
				t.Fatalf("%v has size %d and the members %v, want %v", set, Size(set), got, members)
			}
			for n := range Each(base, base+width-1) {
				if Contains(set, n) != slices.Contains(members, n) {
					t.Fatalf("%v is wrong about %d", set, n)
				}
			}
			for otherMask := range uint(1 << width) {
				other, _ := build(otherMask)
				want, _ := build(mask | otherMask)
				if got := Union(set, other); !slices.Equal(got, want) || (got == nil) != (want == nil) {
					t.Fatalf("the union of %v and %v is %v, want %v", set, other, got, want)
				}
			}
		}
	}
}

func TestMembersStops(t *testing.T) {
	for range Members([]int32{0, 5, 7, math.MaxInt32}) {
		break
	}
}
