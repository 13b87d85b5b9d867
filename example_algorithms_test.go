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
	fmt.Println(m.AcceptsRunes("top"), err)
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
