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
	text, err := os.ReadFile(b.spec.Dictionary)
	if errors.Is(err, os.ErrNotExist) {
		b.say("leaving out the English list: %v", err)
	} else if err != nil {
		return err
	} else {
		english := strings.Fields(string(text))
		slices.Sort(english)
		english = slices.Compact(english)
		b.wordList(&t, "English", english[:int(float64(len(english))*min(1, b.spec.Scale))])
	}
	hosts := make([]string, int(3e6*min(3, b.spec.Scale))) // more would not be sorted
	for i := range hosts {
		hosts[i] = fmt.Sprintf("%07d.tile.example.org", i)
	}
	b.wordList(&t, "tile hosts", hosts)
	t.print(b.out)
	return nil
}

func (b *bench) wordList(t *table, name string, words []string) {
	b.say("%s", name)
	// Each method reads the words from one block of memory, in its own type.
	text := strings.Join(words, "")
	block, keys, at := []byte(text), make([][]byte, len(words)), 0
	for i, w := range words {
		words[i], keys[i], at = text[at:at+len(w)], block[at:at+len(w)], at+len(w)
	}
	var direct, viaTrie *dfamin.DFA
	var err error
	costs := b.measure(
		func() { direct = dfamin.MinimizeWords(slices.Values(words)) },
		func() { viaTrie = dfamin.Minimize(dfamin.FromWords(slices.Values(words))) },
		func() { err = buildVellum(keys) })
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

// buildVellum builds a set with vellum's defaults, and discards what it writes. Its
// table of states has a fixed size, so its result need not be minimal.
func buildVellum(keys [][]byte) error {
	builder, err := vellum.New(io.Discard, nil)
	if err != nil {
		return err
	}
	for _, key := range keys {
		if err := builder.Insert(key, 0); err != nil {
			return err
		}
	}
	return builder.Close()
}
