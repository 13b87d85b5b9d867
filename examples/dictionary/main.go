// Dictionary makes a map from the words of a text to how often they occur. The keys are
// the minimal DFA of the words, and an Index numbers them, so the values are a plain slice.
// It prints the DFA's size beside that of the trie, which is never built, and looks up words.
//
//	go run ./examples/dictionary [FILE [WORD...]]
//
// Words are separated by white space. With no file it reads Newton's Opticks, which
// comes with Go.
package main

import (
	"fmt"
	"go/build"
	"io"
	"log"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/dfamin/dfamin"
)

func main() {
	log.SetFlags(0)
	if err := run(os.Args[1:], os.Stdout); err != nil {
		log.Fatal("dictionary: ", err)
	}
}

func run(args []string, out io.Writer) error {
	path := filepath.Join(build.Default.GOROOT, "src", "testdata", "Isaac.Newton-Opticks.txt")
	if len(args) > 0 {
		path, args = args[0], args[1:]
	}
	text, err := os.ReadFile(path)
	if err != nil {
		return fmt.Errorf("%w; name a file of words to read", err)
	}
	all := strings.Fields(strings.TrimPrefix(string(text), "\uFEFF"))
	words := slices.Compact(slices.Sorted(slices.Values(all)))

	start := time.Now()
	minimal := dfamin.MinimizeWords(slices.Values(words))
	index, err := dfamin.NewIndex(minimal)
	if err != nil {
		return err
	}
	took := time.Since(start)

	counts := make([]int, index.Len()) // by rank
	for _, word := range all {
		rank, ok := index.Rank(word)
		if !ok {
			return fmt.Errorf("%q is not accepted", word)
		}
		counts[rank]++
	}

	fmt.Fprintf(out, "%s: %s words, all accepted\n", filepath.Base(path), commas(index.Len()))
	trie := prefixes(words)
	fmt.Fprintf(out, "%s → %s states\n", commas(trie), commas(minimal.NumStates()))
	fmt.Fprintf(out, "%s → %s transitions\n", commas(trie-1), commas(minimal.NumTransitions()))
	fmt.Fprintf(out, "built in %.1f ms\n", took.Seconds()*1e3)
	if len(args) == 0 && len(counts) > 0 {
		args = append(args, index.Word(slices.Index(counts, slices.Max(counts)))) // the commonest
	}
	for _, word := range args {
		if rank, ok := index.Rank(word); ok {
			fmt.Fprintf(out, "%q has rank %s and count %s\n", word, commas(rank), commas(counts[rank]))
		} else {
			fmt.Fprintf(out, "%q does not occur\n", word)
		}
	}
	return nil
}

// prefixes counts the different prefixes of sorted words: the states of their trie.
func prefixes(words []string) int {
	count, last := 1, ""
	for _, word := range words {
		shared := 0
		for shared < len(last) && last[shared] == word[shared] {
			shared++
		}
		count, last = count+len(word)-shared, word
	}
	return count
}

func commas(n int) string {
	if n < 1000 {
		return fmt.Sprint(n)
	}
	return fmt.Sprintf("%s,%03d", commas(n/1000), n%1000)
}
