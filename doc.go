// Package dfamin minimizes deterministic finite automata.
//
// Every minimizer here returns the same DFA for the same language: the one with the
// fewest states, with no unreachable or dead state, numbered breadth-first from
// start state 0 by ascending symbol. The result is exact. It does not depend on the
// algorithm, on how the input was numbered, on the number of goroutines or on a
// hash. [Minimize] gets there in O(m log n) time and O(m) memory, for n states and m
// transitions.
//
// # Build, minimize, run
//
//	var b dfamin.Builder
//	b.AddTransition(0, 'a', 1)
//	b.AddTransition(0, 'b', 2)
//	b.SetFinal(1, 2)
//	d, err := b.DFA()
//	if err != nil {
//		return err
//	}
//	m := dfamin.Minimize(d) // states 1 and 2 merge
//	m.AcceptsBytes([]byte("b")) // true
//
// A [DFA] is immutable and safe for concurrent use.
//
// # Ways in
//
//   - Regular expressions: [github.com/dfamin/dfamin/regex].
//   - An [NFA]: [NFA.Minimize], which avoids most of the subset construction's blow-ups.
//     [NFA.MinimizeSets] keeps all the rules that match, and not only the first.
//   - A list of words: [MinimizeWords].
//   - A program's own table or graph: [ShrinkTable] and [Partition] merge its rows or nodes
//     without making a DFA. To make a DFA of a table, use [FromTable].
//   - Any values that lead to one another, such as pointers or counters: [Explore].
//   - Other automata, concatenated, united or repeated: [Builder.AddLanguage].
//   - Other tools' files: [github.com/dfamin/dfamin/format].
//
// # Ways out
//
//   - [DFA.Run] and [DFA.Longest] match text at the speed of a table.
//   - [DFA.Ranges], or [DFA.SymbolClasses] and [DFA.Table], give what a generator emits.
//   - [DFA.MarshalBinary] stores a DFA, to be minimized at build time and embedded.
//   - [DFA.Words] lists what it accepts, and [DFA.NumWords] and [DFA.Count] count that.
//     [DFA.Samples] draws words evenly, and [DFA.Examples] gives one for each tag.
//   - An [Index] numbers the words, so that a slice can hold a value for each.
//   - [Product] and [DFA.Complement] combine two DFAs and their tags.
//
// # Questions
//
// A [Query] stands for the words that some automata accept and others do not. It answers
// without building their whole DFAs. [Query.Find] gives a shortest such word, which shows
// whether two rules overlap, whether earlier rules shadow one, or whether one NFA includes
// another. [Query.Minimize] gives all such words, such as those of a dictionary that
// match a pattern.
//
// # What a DFA means
//
// A [Symbol] is any number from 0 up, and only the symbols in use take memory. A range
// from [Builder.AddRange] or from a pattern costs what one symbol does, and how a DFA was
// built never shows in a result.
//
// A DFA does not know what its symbols stand for. Text can be read as bytes or as runes, and the two
// agree only on ASCII: "é" is two bytes, but one rune. [FromWords], [MinimizeWords], regex.Compile,
// [Index], [DFA.Run], [DFA.Longest] and [DFA.AcceptsBytes] use bytes. The option regex.Runes,
// [DFA.AcceptsRunes], [DFA.LongestRunes] and a literal such as 'é' in a [Builder] use runes. All
// other functions take and give symbols as they are.
//
// Transitions may be missing. A missing transition means the same as one into a dead
// state, from which nothing is accepted. Results have no dead state, so they may have
// one state fewer than a textbook counts; [DFA.Complete] adds it.
//
// Each state has a [Tag]. Tag 0 rejects. Any other tag accepts, and can stand for
// a token, a rule or an output. Two states are equivalent, and merge, when every word
// leads both to the same tag.
//
// # Asking why
//
// [StateMap] says where each state went, and [Classes] which states are equivalent,
// reachable or not. [Distinguish] gives a shortest word that tells two states apart,
// and [PairTable] shows that for all pairs. [Equivalent] and [Counterexample] compare
// two DFAs. To test a minimizer of your own, see [github.com/dfamin/dfamin/dfatest].
//
// # Choosing an algorithm
//
// Use [Minimize]. To cancel it, or to limit its goroutines, use [Auto], which is the
// same thing behind the [Minimizer] interface. The others are there to be read, to
// check against, and for particular needs:
//
//   - [Hopcroft] and [Valmari] take O(m log n) time on one goroutine.
//   - [Moore] is the simplest. It and [ParallelMoore] are quick on shallow automata
//     and quadratic on long chains.
//   - [Revuz] takes linear time, for finite languages only.
//   - [WatsonDaciuk] and [Incremental] can be stopped at any moment with a smaller,
//     usable DFA.
//   - [Brzozowski] never compares two states, but can need exponential time.
//   - [TableFilling] is the quadratic method of the textbooks.
//
// # Errors
//
// Bad data gives an error that names the state or the symbol. An input that would
// take too much memory or work gives a [*LimitError], which wraps [ErrLimit]. Only a
// caller's bug panics, such as asking for the tag of a state that does not exist. No
// input is too deep: nothing recurses.
package dfamin
