package dfamin_test

import (
	"context"
	"errors"
	"fmt"
	"log"
	"math/rand/v2"
	"slices"
	"unicode"

	"github.com/dfamin/dfamin"
	"github.com/dfamin/dfamin/regex"
)

func ExampleMinimizeWords() {
	d := dfamin.MinimizeWords(slices.Values([]string{"tap", "taps", "top", "tops"}))
	fmt.Println(d.NumStates(), d.AcceptsBytes([]byte("tops")))
	// Output: 5 true
}

func ExampleShrinkTable() {
	const stop = -1
	next := []int16{ // two columns
		1, 2,
		3, stop,
		4, stop,
		stop, stop,
		stop, stop,
	}
	token := []string{"", "", "", "word", "word"}
	shrunk, class, first, err := dfamin.ShrinkTable(next, 2, func(q int) string { return token[q] })
	if err != nil {
		log.Fatal(err)
	}
	for c, q := range first {
		fmt.Printf("%v %q\n", shrunk[2*c:][:2], token[q])
	}
	fmt.Println("old rows became", class)
	// Output:
	// [1 1] ""
	// [2 -1] ""
	// [-1 -1] "word"
	// old rows became [0 1 1 2 2]
}

func ExamplePartition() {
	type node struct {
		action string
		next   map[string]int
	}
	nodes := []node{
		{"", map[string]int{"GET": 1, "HEAD": 2}},
		{"", map[string]int{"/": 3}},
		{"", map[string]int{"/": 4}},
		{"index", nil},
		{"index", nil},
	}
	class, first, err := dfamin.Partition(len(nodes),
		func(q int) string { return nodes[q].action },
		func(add func(from int, on string, to int)) {
			for q, n := range nodes {
				for on, to := range n.next {
					add(q, on, to)
				}
			}
		})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(class, first)
	// Output: [0 1 1 2 2] [0 1 3]
}

// The words with an a at the 30th place from the end, and then anything. The subset
// construction would make a billion states.
func ExampleNFA_Minimize() {
	var b dfamin.Builder
	b.AddTransition(0, 'a', 1)
	for _, on := range []dfamin.Symbol{'a', 'b'} {
		b.AddTransition(0, on, 0)
		for q := dfamin.State(1); q <= 30; q++ {
			b.AddTransition(q, on, min(q+1, 30))
		}
	}
	b.SetFinal(30)
	n, err := b.NFA()
	if err != nil {
		log.Fatal(err)
	}
	d, err := n.Minimize(context.Background(), 0)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(d.NumStates())
	// Output: 31
}

func ExampleLimitError() {
	d := dfamin.FromWords(slices.Values([]string{"abc"}))
	_, err := d.Reverse().Minimize(context.Background(), 3)
	var limit *dfamin.LimitError
	if errors.As(err, &limit) {
		mine := *limit
		mine.Option = "-states"
		fmt.Println(&mine)
	}
	// Output: dfamin: limit exceeded: the minimal DFA needs more than 3 states; raise -states
}

func compile(patterns ...string) *dfamin.DFA {
	d, err := regex.Compile(context.Background(), patterns...)
	if err != nil {
		log.Fatal(err)
	}
	return d
}

func text(word []dfamin.Symbol) string {
	bytes := make([]byte, len(word))
	for i, on := range word {
		bytes[i] = byte(on)
	}
	return string(bytes)
}

// Do two patterns overlap, and on what word?
func ExampleProduct_overlap() {
	hex, name := compile(`[0-9a-f]+h`), compile(`[a-z][a-z0-9]*`)
	both, err := dfamin.Product(context.Background(), hex, name, dfamin.Intersection, 0)
	if err != nil {
		log.Fatal(err)
	}
	for word := range both.Words() {
		fmt.Printf("both match %q\n", text(word))
		break
	}
	// Output: both match "ah"
}

// Is a rule shadowed? It is if the rules before it leave it no word of its own.
func ExampleProduct_shadowed() {
	rules := []string{`[a-z]+`, `[0-9]+`, `if|else`, `[a-z0-9]+`}
	for i, rule := range rules {
		own, err := dfamin.Product(context.Background(), compile(rule), compile(rules[:i]...), dfamin.Difference, 0)
		if err != nil {
			log.Fatal(err)
		}
		if dfamin.Equivalent(own, new(dfamin.DFA)) { // the zero DFA accepts nothing
			fmt.Println(rule, "is shadowed")
		}
	}
	// Output: if|else is shadowed
}

func ExampleDFA_Complement() {
	d := compile(`a*`).Complement([]dfamin.Symbol{'a', 'b'})
	fmt.Println(d.AcceptsBytes([]byte("aa")), d.AcceptsBytes([]byte("ab")), d.AcceptsBytes([]byte("ac")))
	// Output: false true false
}

func ExampleDFA_Words() {
	for word, tag := range compile(`ab*`, `b`).Words() {
		if len(word) > 3 {
			break
		}
		fmt.Println(text(word), tag)
	}
	// Output:
	// a 1
	// b 2
	// ab 1
	// abb 1
}

func ExampleDFA_SymbolClasses() {
	for _, class := range compile(`[a-f][a-f0-9]*`).SymbolClasses() {
		fmt.Println(text(class))
	}
	// Output:
	// 0123456789
	// abcdef
}

// A generator's table has a column for each class of symbols.
func ExampleDFA_Table() {
	d := compile(`[a-f][a-f0-9]*`)
	var columns []dfamin.Symbol
	for _, class := range d.SymbolClasses() {
		columns = append(columns, class[0])
	}
	fmt.Println(d.Table(columns))
	// Output: [[-1 1] [1 1]]
}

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

func ExampleDFA_NumWords() {
	fmt.Printf("%.0f\n", compile(`[0-9a-f]{32}`).NumWords())
	fmt.Println(compile(`a+`).NumWords().IsInf(), compile(`a^`).NumWords().Sign() == 0)
	// Output:
	// 340282366920938463463374607431768211456
	// true true
}

func ExampleDFA_Samples() {
	samples, err := compile(`[a-z]+@[a-z]+\.(com|org)`).Samples(rand.New(rand.NewPCG(1, 2)), 10, 14)
	if err != nil {
		log.Fatal(err)
	}
	count := 0
	for word := range samples {
		fmt.Println(text(word))
		count++
		if count == 3 {
			break
		}
	}
	// Output:
	// fbbu@dlrl.com
	// xd@qnq.org
	// dugr@qixwp.org
}

func ExampleDFA_Examples() {
	for tag, word := range compile(`if|else`, `\w+`, `".*"`, `\s*;.+`).Examples() {
		fmt.Printf("%d %s\n", tag, text(word))
	}
	// Output:
	// 1 if
	// 2 0
	// 3 ""
	// 4 ;0
}

// Which routes overlap? Each set of routes that some path matches has a tag.
func ExampleDFA_Examples_overlappingRoutes() {
	routes := []string{`/users/[^/]+`, `/users/me`, `/[^/]+/settings`, `/about`}
	d, sets, err := regex.Options{}.CompileSet(context.Background(), routes...)
	if err != nil {
		log.Fatal(err)
	}
	for tag, path := range d.Examples() {
		for i, first := range sets[tag] {
			for _, second := range sets[tag][i+1:] {
				fmt.Println(text(path), "matches", routes[first], "and", routes[second])
			}
		}
	}
	// Output:
	// /users/me matches /users/[^/]+ and /users/me
	// /users/settings matches /users/[^/]+ and /[^/]+/settings
}

func ExampleDFA_LongestRunes() {
	d, err := regex.Options{Input: regex.Runes}.Compile(context.Background(), `\pL+`, `\d+`)
	if err != nil {
		log.Fatal(err)
	}
	input := "日本語123"
	n, tag := d.LongestRunes(input)
	fmt.Println(input[:n], n, tag)
	// Output: 日本語 9 1
}
