// Dictionary builds the minimal DFA of a word list, checks that every word is
// accepted, and prints its size beside that of the trie, which is never built.
//
//	go run ./examples/dictionary [FILE]
//
// Words are separated by white space. With no file it reads Newton's Opticks, which
// comes with Go.
package main

import (
	"errors"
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
	if len(args) > 1 {
		return errors.New("usage: dictionary [FILE]")
	} else if len(args) == 1 {
		path = args[0]
	}
	text, err := os.ReadFile(path)
	if err != nil {
		return fmt.Errorf("%w; name a file of words to read", err)
	}
	words := slices.Compact(slices.Sorted(strings.FieldsSeq(strings.TrimPrefix(string(text), "\uFEFF"))))

	start := time.Now()
	minimal := dfamin.MinimizeWords(slices.Values(words))
	took := time.Since(start)

	for _, word := range words {
		if !minimal.AcceptsBytes([]byte(word)) {
			return fmt.Errorf("%q is not accepted", word)
		}
	}
	fmt.Fprintf(out, "%s: %s words, all accepted\n", filepath.Base(path), commas(len(words)))
	trie := prefixes(words)
	fmt.Fprintf(out, "%s → %s states\n", commas(trie), commas(minimal.NumStates()))
	fmt.Fprintf(out, "%s → %s transitions\n", commas(trie-1), commas(minimal.NumTransitions()))
	fmt.Fprintf(out, "built in %.1f ms\n", took.Seconds()*1e3)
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
