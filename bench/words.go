package main

import (
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"

	"github.com/blevesearch/vellum"

	"github.com/dfamin/dfamin"
)

// words sets MinimizeWords beside the way through the trie and beside vellum, on
// sorted lists that are in memory already.
func (b *bench) words() error {
	t := table{{"List", "Words", "Minimal states", "Method", "Time", "÷ MinimizeWords", "Allocated"}}
	if english, err := b.english(); err != nil {
		return err
	} else if english != nil {
		b.wordList(&t, "English", english)
	}
	hosts := make([]string, int(3e6*min(3, b.spec.Scale))) // more would not be sorted
	for i := range hosts {
		hosts[i] = fmt.Sprintf("%07d.tile.example.org", i)
	}
	b.wordList(&t, "tile hosts", hosts)
	t.print(b.out)
	return nil
}

// english returns the sorted word list, or nil if it is missing.
func (b *bench) english() ([]string, error) {
	text, err := os.ReadFile(b.spec.Dictionary)
	if errors.Is(err, os.ErrNotExist) {
		b.say("leaving out the English list: %v", err)
		return nil, nil
	}
	words := slices.Compact(slices.Sorted(strings.FieldsSeq(string(text))))
	return words[:int(float64(len(words))*min(1, b.spec.Scale))], err
}

// inOneBlock moves the words into one block of memory, and returns a like copy for vellum.
func inOneBlock(words []string) (keys [][]byte) {
	text := strings.Join(words, "")
	block, at := []byte(text), 0
	for i, w := range words {
		words[i], keys, at = text[at:at+len(w)], append(keys, block[at:at+len(w)]), at+len(w)
	}
	return keys
}

func (b *bench) wordList(t *table, name string, words []string) {
	b.say("%s", name)
	keys, noValues := inOneBlock(words), make([]uint32, len(words))
	var direct, viaTrie *dfamin.DFA
	var err error
	costs := b.measure(
		func() { direct = dfamin.MinimizeWords(slices.Values(words)) },
		func() { viaTrie = dfamin.Minimize(dfamin.FromWords(slices.Values(words))) },
		func() { err = buildVellum(io.Discard, keys, noValues) })
	if err != nil {
		b.fault("vellum on %s: %w", name, err)
		return
	}
	if !direct.Equal(viaTrie) {
		b.fault("MinimizeWords disagrees with Minimize(FromWords) on %s", name)
		return
	}
	for i, method := range []string{"MinimizeWords", "Minimize(FromWords)", "vellum"} {
		c := costs[i]
		t.add(name, count(len(words)), count(direct.NumStates()), method, duration(c.seconds), fraction(c.seconds/costs[0].seconds), megabytes(c.bytes))
	}
}

// buildVellum builds a map with vellum's defaults. Its
// table of states has a fixed size, so its result need not be minimal.
func buildVellum(w io.Writer, keys [][]byte, values []uint32) error {
	builder, err := vellum.New(w, nil)
	if err != nil {
		return err
	}
	for i, key := range keys {
		if err := builder.Insert(key, uint64(values[i])); err != nil {
			return err
		}
	}
	return builder.Close()
}
