package dfamin

// bit returns 1 for true. It compiles to no branch, so it suits tests whose outcome
// cannot be predicted.
func bit(b bool) int {
	if b {
		return 1
	}
	return 0
}

// onlyIf returns x or 0, without a branch: in a binary search, half of those would be mispredicted.
func onlyIf(b bool, x int) int { return x & -bit(b) }
