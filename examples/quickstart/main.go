// Quickstart builds a DFA for "ac" and "bc", minimizes it and prints both.
package main

import (
	"fmt"
	"log"

	"github.com/dfamin/dfamin"
)

func main() {
	var b dfamin.Builder
	b.AddTransition(0, 'a', 1)
	b.AddTransition(0, 'b', 2)
	b.AddTransition(1, 'c', 3)
	b.AddTransition(2, 'c', 4)
	b.SetFinal(3, 4)
	d, err := b.DFA()
	if err != nil {
		log.Fatal(err)
	}
	m := dfamin.Minimize(d)
	fmt.Printf("before:\n%v\nafter:\n%v\n", d, m)
	fmt.Println("accepts bc:", m.AcceptsBytes([]byte("bc")))
}
