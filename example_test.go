package dfamin_test

import (
	"context"
	"errors"
	"fmt"
	"log"
	"slices"
	"time"

	"github.com/dfamin/dfamin"
)

func Example() {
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
	fmt.Println(dfamin.Minimize(d))
	// Output:
	// >0         'a'→1 'b'→1
	//  1         'c'→2
	//  2 accept
}

func ExampleMinimize() {
	trie := dfamin.FromWords(slices.Values([]string{"tap", "taps", "top", "tops"}))
	d := dfamin.Minimize(trie)
	fmt.Println(trie.NumStates(), "states become", d.NumStates())
	// Output: 8 states become 5
}

func ExampleFromWords() {
	d := dfamin.FromWords(slices.Values([]string{"to", "be", "to"}))
	fmt.Println(d.AcceptsBytes([]byte("be")), d.AcceptsBytes([]byte("b")))
	// Output: true false
}

func ExampleFromTable() {
	const none = -1
	rows := [][]int16{ // the columns are symbols 0 and 1
		{1, 2},
		{1, none},
		{none, 2},
	}
	d, err := dfamin.FromTable(rows, none, 0, []dfamin.Tag{dfamin.Reject, 10, 20})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(d)
	// Output:
	// >0         0→1 1→2
	//  1 tag=10  0→1
	//  2 tag=20  1→2
}

func ExampleBuilder() {
	var b dfamin.Builder
	even, odd := b.AddState(), b.AddState()
	b.AddTransition(even, '1', odd)
	b.AddTransition(odd, '1', even)
	b.SetStart(even)
	b.SetFinal(odd)
	d, err := b.DFA()
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(d.AcceptsBytes([]byte("111")), d.AcceptsBytes([]byte("11")))
	// Output: true false
}

func ExampleConflictError() {
	var b dfamin.Builder
	b.AddTransition(0, 'a', 1)
	b.AddTransition(0, 'a', 2)
	_, err := b.DFA()
	var conflict *dfamin.ConflictError
	if errors.As(err, &conflict) {
		fmt.Println(conflict.First, conflict.Second)
	}
	fmt.Println(err)
	// Output:
	// 1 2
	// dfamin: not deterministic: state 0 goes to both 1 and 2 on symbol 'a'
}

func ExampleDFA_Next() {
	d := dfamin.FromWords(slices.Values([]string{"go"}))
	q := d.Start()
	for _, on := range "goo" {
		q = d.Next(q, dfamin.Symbol(on))
		fmt.Println(q, d.Tag(q) == dfamin.Accept)
	}
	// Output:
	// 1 false
	// 2 true
	// -1 false
}

func ExampleDFA_Transitions() {
	d := dfamin.FromWords(slices.Values([]string{"b", "ax"}))
	for on, to := range d.Transitions(d.Start()) {
		fmt.Printf("%c leads to %d\n", on, to)
	}
	fmt.Printf("%c\n", d.Alphabet())
	// Output:
	// a leads to 1
	// b leads to 2
	// [a b x]
}

func ExampleDFA_Trim() {
	var b dfamin.Builder
	b.AddTransition(0, 'a', 1) // 1 is dead
	b.AddTransition(0, 'b', 3)
	b.AddTransition(2, 'c', 3) // 2 is unreachable
	b.SetFinal(3)
	d, err := b.DFA()
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(d.Trim())
	// Output:
	// >0         'b'→1
	//  1 accept
}

func ExampleDFA_Complete() {
	d := dfamin.FromWords(slices.Values([]string{"a"}))
	fmt.Println(d.Complete([]dfamin.Symbol{'a', 'b'}))
	// Output:
	// >0         'a'→1 'b'→2
	//  1 accept  'a'→2 'b'→2
	//  2         'a'→2 'b'→2
}

func ExampleDFA_Reverse() {
	forward := dfamin.FromWords(slices.Values([]string{"stop"}))
	backward, err := forward.Reverse().Determinize(context.Background(), 0)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(backward.AcceptsBytes([]byte("pots")))
	// Output: true
}

func ExampleDFA_MarshalBinary() {
	data, err := dfamin.FromWords(slices.Values([]string{"yes", "no"})).MarshalBinary()
	if err != nil {
		log.Fatal(err)
	}

	// Later, perhaps from a variable filled by go:embed.
	var d dfamin.DFA
	if err := d.UnmarshalBinary(data); err != nil {
		log.Fatal(err)
	}
	fmt.Println(d.AcceptsBytes([]byte("no")))
	fmt.Println(d.UnmarshalBinary(data[:len(data)-1]))
	// Output:
	// true
	// dfamin: the stored DFA is truncated or altered: its checksum does not match
}

func ExampleNFA_Determinize() {
	var b dfamin.Builder // words over a and b that end in ab
	b.AddTransition(0, 'a', 0)
	b.AddTransition(0, 'b', 0)
	b.AddEpsilon(0, 1)
	b.AddTransition(1, 'a', 2)
	b.AddTransition(2, 'b', 3)
	b.SetFinal(3)
	nfa, err := b.NFA()
	if err != nil {
		log.Fatal(err)
	}
	d, err := nfa.Determinize(context.Background(), 0)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(d)
	// Output:
	// >0         'a'→1 'b'→0
	//  1         'a'→1 'b'→2
	//  2 accept  'a'→1 'b'→0
}

func ExampleStateMap() {
	trie := dfamin.FromWords(slices.Values([]string{"ax", "bx"}))
	image, err := dfamin.StateMap(trie, dfamin.Minimize(trie))
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(image)
	// Output: [0 1 1 2 2]
}

func ExampleClasses() {
	// Two entry states, 0 and 2, neither of which leads to the other.
	d, err := dfamin.FromTable([][]int{{1}, {1}, {3}, {3}}, -1, 0, []dfamin.Tag{0, 1, 0, 1})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(dfamin.Classes(d))
	// Output: [0 1 0 1]
}

func ExampleEquivalent() {
	trie := dfamin.FromWords(slices.Values([]string{"ax", "bx"}))
	fmt.Println(dfamin.Equivalent(trie, dfamin.Minimize(trie)))
	// Output: true
}

func ExampleIsomorphic() {
	a, _ := dfamin.FromTable([][]int{{1}, {0}}, -1, 0, []dfamin.Tag{0, 1})
	b, _ := dfamin.FromTable([][]int{{1}, {0}}, -1, 1, []dfamin.Tag{1, 0})
	fmt.Println(a.Equal(b), dfamin.Isomorphic(a, b))
	// Output: false true
}

func ExampleCounterexample() {
	a := dfamin.FromWords(slices.Values([]string{"gray", "color"}))
	b := dfamin.FromWords(slices.Values([]string{"gray", "colour"}))
	if word, found := dfamin.Counterexample(a, b); found {
		fmt.Printf("%c\n", word)
	}
	// Output: [c o l o r]
}

func ExampleDistinguish() {
	d := dfamin.FromWords(slices.Values([]string{"cat", "cats", "rat"}))
	afterC, afterR := d.Next(d.Start(), 'c'), d.Next(d.Start(), 'r')
	if word, found := dfamin.Distinguish(d, afterC, afterR); found {
		fmt.Printf("%c\n", word)
	}
	// Output: [a t s]
}

func ExamplePairTable() {
	table := dfamin.NewPairTable(dfamin.FromWords(slices.Values([]string{"ax", "bx"})))
	fmt.Println(table)
	word, marked := table.Word(0, 1)
	fmt.Printf("%c %v\n", word, marked)
	// Output:
	// 0
	// ✓ 1
	// ✓ – 2
	// ✓ ✓ ✓ 3
	// ✓ ✓ ✓ – 4
	// [x] true
}

func ExamplePairTable_Text() {
	table := dfamin.NewPairTable(dfamin.FromWords(slices.Values([]string{"ax", "bx"})))
	fmt.Println(table.Text(nil, func(word []dfamin.Symbol) string { return fmt.Sprintf("%c", word) }))
	// Output:
	// 0
	// [x] 1
	// [x] –  2
	// []  [] [] 3
	// []  [] [] – 4
}

func ExampleAlgorithms() {
	d := dfamin.FromWords(slices.Values([]string{"tap", "taps", "top", "tops"}))
	for _, m := range dfamin.Algorithms() {
		got, err := m.Minimize(context.Background(), d)
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(m.Name(), got.Equal(dfamin.Minimize(d)))
	}
	// Output:
	// auto true
	// valmari true
	// hopcroft true
	// moore true
	// parallel-moore true
	// table-filling true
	// brzozowski true
	// watson-daciuk true
}

func ExampleAuto() {
	d := dfamin.FromWords(slices.Values([]string{"tap", "top"}))
	ctx, cancel := context.WithTimeout(context.Background(), time.Minute)
	defer cancel()
	m, err := dfamin.Auto{Workers: 1}.Minimize(ctx, d)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(m.NumStates())
	// Output: 4
}

func ExampleHopcroft() {
	d := dfamin.FromWords(slices.Values([]string{"tap", "top"}))
	m, err := dfamin.Hopcroft{}.Minimize(context.Background(), d)
	fmt.Println(m.NumStates(), err)
	// Output: 4 <nil>
}

func ExampleValmari() {
	d := dfamin.FromWords(slices.Values([]string{"tap", "top"}))
	m, err := dfamin.Valmari{}.Minimize(context.Background(), d)
	fmt.Println(m.NumStates(), err)
	// Output: 4 <nil>
}

func ExampleMoore() {
	d := dfamin.FromWords(slices.Values([]string{"tap", "top"}))
	m, err := dfamin.Moore{}.Minimize(context.Background(), d)
	fmt.Println(m.NumStates(), err)
	// Output: 4 <nil>
}

func ExampleParallelMoore() {
	d := dfamin.FromWords(slices.Values([]string{"tap", "top"}))
	m, err := dfamin.ParallelMoore{Workers: 2}.Minimize(context.Background(), d)
	fmt.Println(m.NumStates(), err)
	// Output: 4 <nil>
}

func ExampleRevuz() {
	finite := dfamin.FromWords(slices.Values([]string{"tap", "top"}))
	m, err := dfamin.Revuz{}.Minimize(context.Background(), finite)
	fmt.Println(m.NumStates(), err)

	loop, _ := dfamin.FromTable([][]int{{0}}, -1, 0, []dfamin.Tag{dfamin.Accept})
	_, err = dfamin.Revuz{}.Minimize(context.Background(), loop)
	fmt.Println(errors.Is(err, dfamin.ErrCyclic))
	// Output:
	// 4 <nil>
	// true
}

func ExampleTableFilling() {
	d := dfamin.FromWords(slices.Values([]string{"tap", "top"}))
	m, err := dfamin.TableFilling{}.Minimize(context.Background(), d)
	fmt.Println(m.NumStates(), err)

	_, err = dfamin.TableFilling{MaxStates: 5}.Minimize(context.Background(), d)
	fmt.Println(errors.Is(err, dfamin.ErrLimit))
	// Output:
	// 4 <nil>
	// true
}

func ExampleBrzozowski() {
	var b dfamin.Builder // two starts, each for one word
	b.SetStart(0, 2)
	b.AddTransition(0, 'a', 1)
	b.AddTransition(2, 'b', 3)
	b.SetFinal(1, 3)
	nfa, err := b.NFA()
	if err != nil {
		log.Fatal(err)
	}
	m, err := dfamin.Brzozowski{}.MinimizeNFA(context.Background(), nfa)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(m)
	// Output:
	// >0         'a'→1 'b'→1
	//  1 accept
}

func ExampleWatsonDaciuk() {
	d := dfamin.FromWords(slices.Values([]string{"tap", "top"}))
	ctx, cancel := context.WithCancel(context.Background())
	cancel() // or a deadline

	// The result is usable even though there is an error.
	m, err := dfamin.WatsonDaciuk{}.Minimize(ctx, d)
	fmt.Println(m.AcceptsBytes([]byte("top")), err)
	// Output: true context canceled
}

func ExampleIncremental() {
	inc := dfamin.NewIncremental(dfamin.FromWords(slices.Values([]string{"tap", "taps", "top", "tops"})))
	fmt.Println(inc.Snapshot().NumStates())
	for !inc.Step(5) {
		// Do other work here, with inc.Snapshot() if it is wanted.
	}
	fmt.Println(inc.Snapshot().NumStates())
	// Output:
	// 8
	// 5
}
