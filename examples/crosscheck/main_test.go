package main

import (
	"testing"

	"github.com/dfamin/dfamin/dfatest"
)

func TestSecondTry(t *testing.T) { dfatest.TestMinimizer(t, second) }

func Example() {
	main()
	// Output:
	// >0  0→1
	//  1
	//
	// hopcroft: agrees
	// first try: disagrees: not minimal: states 0 and 1 of the output are equivalent and should have been merged
	// second try: agrees
}
