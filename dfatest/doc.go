// Package dfatest finds bugs in DFA minimizers, yours or ours.
//
// To test a minimizer, wrap it and call [TestMinimizer]:
//
//	func TestMinimize(t *testing.T) {
//		dfatest.TestMinimizer(t, dfatest.Func("mine", minimize))
//	}
//
// That runs it on every tiny DFA, on thousands of generated ones and on large ones
// whose states differ in one place, and shrinks a failure to a few lines of Go. The
// parts serve on their own too:
//
//   - [Verify] checks one result against the definitions.
//   - [CrossCheck] runs several minimizers on one DFA and says who disagrees.
//   - [Any] and its kin generate DFAs for property tests with pgregory.net/rapid.
//   - [All] yields every DFA of a small size.
//   - [Isomorphism] lets go-cmp ignore how states are numbered.
//
// The verdicts rest on Verify, which reads automata only through their accessors
// and shares no code with the minimizers of package dfamin.
package dfatest
