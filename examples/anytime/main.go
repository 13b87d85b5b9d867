// Anytime answers queries from a DFA at once, while the Watson-Daciuk algorithm
// shrinks it in the background.
package main

import (
	"fmt"
	"log"
	"strconv"
	"sync/atomic"

	"github.com/dfamin/dfamin"
)

const limit = 100_000

func main() {
	trie := dfamin.FromWords(func(yield func(string) bool) {
		for n := 0; n < limit && yield(strconv.Itoa(n)); n += 7 {
		}
	})
	fmt.Println("the multiples of 7 take", trie.NumStates(), "states")

	// A DFA is immutable, so readers need no lock: just the latest pointer.
	var current atomic.Pointer[dfamin.DFA]
	current.Store(trie)
	finished := make(chan struct{})
	go func() {
		defer close(finished)
		inc := dfamin.NewIncremental(trie)
		for done := false; !done; {
			done = inc.Step(10_000)
			current.Store(inc.Snapshot())
		}
	}()

	// Whichever snapshot a query gets, the answer is the same.
	for n := range limit {
		if current.Load().AcceptsBytes([]byte(strconv.Itoa(n))) != (n%7 == 0) {
			log.Fatalf("wrong answer for %d", n)
		}
	}
	fmt.Println(limit, "queries answered correctly")

	<-finished
	fmt.Println("in the end they take", current.Load().NumStates(), "states")
}
