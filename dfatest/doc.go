// Package dfatest finds bugs in DFA minimizers, yours or ours.
//
// To test a minimizer, wrap it and call [TestMinimizer]:
//
//	func TestMinimize(t *testing.T) {
//		dfatest.TestMinimizer(t, dfatest.Func("mine", minimize))
//	}
//
// TestMinimizer runs the minimizer on every tiny DFA, on thousands of generated
// DFAs, and on large DFAs whose states differ in only one place. It shrinks a
// failure to a few lines of Go. Its parts can also be used separately:
//
//   - [Verify] checks one result against the definitions.
//   - [CrossCheck] runs several minimizers on one DFA and reports the wrong ones.
//   - [Any] and the other generators make DFAs for pgregory.net/rapid.
//   - [All] yields every DFA of a small size.
//   - [Isomorphism] lets go-cmp ignore how states are numbered.
//
// Verify decides every verdict. It reads automata only through their accessors,
// and shares no code with the minimizers of package dfamin.
package dfatest
