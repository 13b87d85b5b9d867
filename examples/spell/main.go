// Spell completes prefixes and corrects misspellings. The word list is a minimal DFA, and each
// look-up is a Query of it and a small automaton, which reads only the part of the list that it needs.
//
//	go run ./examples/spell [-words FILE] [-edits N] [WORD...]
//
// For each word it prints the shortest completions and, if the list lacks it, the words that
// are near it. An edit inserts, deletes or replaces one character.
//
// The file is UTF-8, with words separated by white space. With no file it takes the runs of letters
// in Newton's Opticks, which comes with Go. With no words it looks up a few of its own.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"go/build"
	"io"
	"log"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/dfamin/dfamin"
	"github.com/dfamin/dfamin/regex"
)

const maxCompletions = 5

func main() {
	log.SetFlags(0)
	if err := run(os.Args[1:], os.Stdout, os.Stderr); err != nil && !errors.Is(err, flag.ErrHelp) {
		log.Fatal("spell: ", err)
	}
}

func run(args []string, out, messages io.Writer) error {
	flags := flag.NewFlagSet("spell", flag.ContinueOnError)
	flags.SetOutput(messages)
	path := flags.String("words", "", "the `file` with the word list")
	edits := flags.Int("edits", 2, "the most edits in a correction")
	if err := flags.Parse(args); err != nil {
		return err
	}
	if *edits < 0 || *edits > maxEdits {
		return fmt.Errorf("-edits must be from 0 to %d", maxEdits)
	}
	list, err := readList(*path)
	if err != nil {
		return err
	}
	words := flags.Args()
	if len(words) == 0 {
		words = []string{"refract", "refrection", "colour"}
	}
	for _, word := range words {
		if err := lookUp(context.Background(), out, list, word, *edits); err != nil {
			return fmt.Errorf("%q: %w", word, err)
		}
	}
	return nil
}

// readList returns the minimal DFA of a file's words. Its symbols are bytes.
func readList(path string) (*dfamin.DFA, error) {
	separates := unicode.IsSpace
	if path == "" {
		path = filepath.Join(build.Default.GOROOT, "src", "testdata", "Isaac.Newton-Opticks.txt")
		separates = func(r rune) bool { return !unicode.IsLetter(r) }
	}
	text, err := os.ReadFile(path)
	if err != nil {
		return nil, fmt.Errorf("%w; name a word list with -words", err)
	}
	if !utf8.Valid(text) {
		return nil, fmt.Errorf("%s is not UTF-8", path)
	}
	words := strings.FieldsFunc(strings.TrimPrefix(string(text), "\uFEFF"), separates)
	slices.Sort(words)
	return dfamin.MinimizeWords(slices.Values(words)), nil
}

func lookUp(ctx context.Context, out io.Writer, list *dfamin.DFA, word string, edits int) error {
	if !utf8.ValidString(word) {
		return errors.New("not UTF-8")
	}
	known := list.AcceptsBytes([]byte(word))
	if known {
		fmt.Fprintf(out, "%q is a word\n", word)
	} else {
		fmt.Fprintf(out, "%q is not a word\n", word)
	}

	longer, err := completions(ctx, list, word)
	if err != nil {
		return err
	}
	printWords(out, "completions", longer)
	if known {
		return nil
	}

	near, err := corrections(ctx, list, word, edits)
	if err != nil {
		return err
	}
	for distance, words := range near {
		printWords(out, fmt.Sprint("distance ", distance), words)
	}
	return nil
}

// completions returns the first few longer words that begin with prefix, those of fewest bytes first.
func completions(ctx context.Context, list *dfamin.DFA, prefix string) ([]string, error) {
	begins, err := regex.Compile(ctx, regexp.QuoteMeta(prefix)+".+")
	if err != nil {
		return nil, err
	}
	found, err := dfamin.Query{In: []dfamin.Language{begins, list}}.Minimize(ctx)
	if err != nil {
		return nil, err
	}
	var words []string
	for word := range found.Words() {
		words = append(words, text(word))
		if len(words) == maxCompletions {
			break
		}
	}
	return words, nil
}

// corrections returns the words at each distance from word, from 0 to edits.
func corrections(ctx context.Context, list *dfamin.DFA, word string, edits int) ([][]string, error) {
	near, err := within(ctx, word, edits)
	if err != nil {
		return nil, err
	}
	// The result has the tags of the first operand, which give the distances.
	found, err := dfamin.Query{In: []dfamin.Language{near, list}}.Minimize(ctx)
	if err != nil {
		return nil, err
	}
	byDistance := make([][]string, edits+1)
	for word, tag := range found.Words() {
		byDistance[tag-1] = append(byDistance[tag-1], text(word))
	}
	return byDistance, nil
}

func printWords(out io.Writer, heading string, words []string) {
	if len(words) > 0 {
		fmt.Fprintf(out, "\t%s: %s\n", heading, strings.Join(words, " "))
	}
}

// text spells a word whose symbols are bytes.
func text(word []dfamin.Symbol) string {
	var b strings.Builder
	for _, symbol := range word {
		b.WriteByte(byte(symbol))
	}
	return b.String()
}
