// Dictionary builds the trie of a word list, minimizes it, checks that every word
// is still accepted, and prints sizes and times.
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
	trie := dfamin.FromWords(slices.Values(words))
	built := time.Now()
	minimal := dfamin.Minimize(trie)
	done := time.Now()

	for _, word := range words {
		if !minimal.AcceptsBytes([]byte(word)) {
			return fmt.Errorf("%q is no longer accepted", word)
		}
	}
	fmt.Fprintf(out, "%s: %s words, all still accepted\n", filepath.Base(path), commas(len(words)))
	fmt.Fprintf(out, "%s → %s states\n", commas(trie.NumStates()), commas(minimal.NumStates()))
	fmt.Fprintf(out, "%s → %s transitions\n", commas(trie.NumTransitions()), commas(minimal.NumTransitions()))
	fmt.Fprintf(out, "built in %.1f ms, minimized in %.1f ms\n", built.Sub(start).Seconds()*1e3, done.Sub(built).Seconds()*1e3)
	return nil
}

func commas(n int) string {
	if n < 1000 {
		return fmt.Sprint(n)
	}
	return fmt.Sprintf("%s,%03d", commas(n/1000), n%1000)
}
