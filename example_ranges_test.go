package dfamin_test

import (
	"context"
	"fmt"
	"log"
	"math/rand/v2"
	"unicode"

	"github.com/dfamin/dfamin"
)

// A quoted string of any runes. Its million symbols cost as much as two.
func ExampleBuilder_AddRange() {
	var b dfamin.Builder
	b.AddTransition(0, '"', 1)
	b.AddRange(1, 0, '"'-1, 1)
	b.AddRange(1, '"'+1, unicode.MaxRune, 1)
	b.AddTransition(1, '"', 2)
	b.SetFinal(2)
	d, err := b.DFA()
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(d.NumTransitions(), d.AcceptsRunes(`"世界"`))
	// Output: 1114113 true
}

func ExampleDFA_Ranges() {
	d := compile(`[0-9a-f]|x.`)
	for r, to := range d.Ranges(d.Start()) {
		fmt.Printf("%c-%c to %d\n", r.Lo, r.Hi, to)
	}
	// Output:
	// 0-9 to 1
	// a-f to 1
	// x-x to 2
}

// A generator's table has a column for digits and one for letters.
func ExampleDFA_Expand() {
	overClasses, err := dfamin.FromTable([][]int{{-1, 1}, {1, 1}}, -1, 0, []dfamin.Tag{dfamin.Reject, dfamin.Accept})
	if err != nil {
		log.Fatal(err)
	}
	d, err := overClasses.Expand([][]dfamin.Range{
		{{Lo: '0', Hi: '9'}},
		{{Lo: 'A', Hi: 'Z'}, {Lo: 'a', Hi: 'z'}},
	})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(d)
	// Output:
	// >0         'A'-'Z'→1 'a'-'z'→1
	//  1 accept  '0'-'9'→1 'A'-'Z'→1 'a'-'z'→1
}

// A text may come in pieces.
func ExampleDFA_Run() {
	d := compile(`[0-9]+`, `[0-9]+\.[0-9]+`)
	q := d.Start()
	for _, piece := range []string{"31", "4.", "15", "?"} {
		q = d.Run(q, []byte(piece))
		fmt.Println(piece, d.Tag(q), q == dfamin.NoState)
	}
	// Output:
	// 31 1 false
	// 4. 0 false
	// 15 2 false
	// ? 0 true
}

func ExampleDFA_Longest() {
	d := compile(`if`, `[a-z]+`, `[<=]=?`)
	for text := []byte("iffy<=if"); len(text) > 0; {
		n, tag := d.Longest(text)
		if n == 0 {
			log.Fatalf("no token at %q", text)
		}
		fmt.Printf("%s %d\n", text[:n], tag)
		text = text[n:]
	}
	// Output:
	// iffy 2
	// <= 3
	// if 1
}

// The words of one length: how many there are, and which.
func ExampleDFA_Count() {
	d := compile(`(0|10)*`)
	fmt.Println(d.Count(100), d.Count(3))

	three, err := dfamin.Product(context.Background(), d, compile(`...`), dfamin.Intersection, 0)
	if err != nil {
		log.Fatal(err)
	}
	for word := range three.Words() {
		fmt.Println(text(word))
	}
	// Output:
	// 573147844013817084101 3
	// 000
	// 010
	// 100
}

// A uniformly random word of a pattern.
func ExampleIndex_Word() {
	plates, err := dfamin.NewIndex(compile(`[A-Z]{1,3}-[1-9][0-9]{0,3}`))
	if err != nil {
		log.Fatal(err)
	}
	plate := plates.Word(rand.IntN(plates.Len()))
	_, ok := plates.Rank(plate)
	fmt.Println(plates.Len(), ok, plates.Word(0), plates.Word(plates.Len()-1))
	// Output: 182761722 true A-1 ZZZ-9999
}

// Two rules that overlap on the word "ab".
func ExampleNFA_MinimizeSets() {
	var b dfamin.Builder
	b.AddTransition(0, 'a', 1) // rule 1: a, and then any letters
	b.AddRange(1, 'a', 'z', 1)
	b.SetTag(1, 1)
	b.AddRange(0, 'a', 'z', 2) // rule 2: a letter, and then b
	b.AddTransition(2, 'b', 3)
	b.SetTag(3, 2)
	n, err := b.NFA()
	if err != nil {
		log.Fatal(err)
	}
	d, sets, err := n.MinimizeSets(context.Background(), 0)
	if err != nil {
		log.Fatal(err)
	}
	for _, word := range []string{"ab", "ac", "bb", "bc"} {
		fmt.Println(word, sets[d.Tag(d.Run(d.Start(), []byte(word)))])
	}
	// Output:
	// ab [1 2]
	// ac [1]
	// bb [2]
	// bc []
}
