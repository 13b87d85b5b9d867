package main

import (
	"context"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/dfamin/dfamin"
	"github.com/dfamin/dfamin/regex"
)

// regexes compiles the corpus's patterns and lexers of public projects. The yardstick is
// package regexp, which does far less: it builds only an NFA.
func (b *bench) regexes() error {
	paths, _ := filepath.Glob(filepath.Join(b.spec.Corpus, "regexes", "*.jsonl"))
	if len(paths) == 0 {
		b.say("leaving out the corpus's regexes (set -corpus or DFAMIN_CORPUS)")
	}
	t := table{{"Source", "Lists", "regex.Compile, mean", "Slowest", "Allocated, mean", "÷ regexp.Compile"}}
	for _, path := range paths {
		text, err := os.ReadFile(path)
		if err != nil {
			return err
		}
		name := strings.TrimSuffix(filepath.Base(path), ".jsonl")
		b.say("%s", name)
		var seconds, bytes, beside series
		for line := range strings.Lines(string(text)) {
			at := fmt.Sprint("line ", len(seconds)+1)
			var patterns []string
			if err := json.Unmarshal([]byte(line), &patterns); err != nil {
				return fmt.Errorf("%s, %s: %w", name, at, err)
			}
			costs := b.measure(func() { _, err = regex.Compile(context.Background(), patterns...) }, func() {
				for _, pattern := range patterns {
					_, _ = regexp.Compile(pattern) // it refuses large counts, sooner than it would take them
				}
			})
			if err != nil {
				return fmt.Errorf("%s, %s: %w", name, at, err)
			}
			seconds.add(at, costs[0].seconds)
			bytes.add(at, costs[0].bytes)
			beside.add(at, costs[0].seconds/costs[1].seconds)
		}
		t.add(name, count(len(seconds)), seconds.meanCell(duration), seconds.highest(duration), count(int(bytes.mean()/1e3))+" kB", beside.meanCell(times))
	}
	t.print(b.out)
	return nil
}

// matching sets Run beside a flat table with byte classes, as a generator would emit it, on
// texts that are a unit repeated.
func (b *bench) matching() error {
	t := table{{"Pattern", "Text", "States", "Run", "Flat table", "Speed beside it"}}
	for _, c := range []struct {
		pattern, unit string
		bytes         int
	}{
		{`([a-z]+ )*`, "the quick brown fox ", 1 << 20},
		{`([a-z]+ )*`, "a short text ", 13},
		{`(?s).*(error|warning|fatal): [0-9]+.*`, "no errors, one warning: none fatal\n", 1 << 20},
		{`(\pL+ )*`, "größe λόγος 世界 слово ", 1 << 20},
		{`.{0,65535}`, "größe 世界 😀", 1 << 16},
	} {
		d, err := regex.Compile(context.Background(), c.pattern)
		if err != nil {
			return err
		}
		text, flat := []byte(strings.Repeat(c.unit, c.bytes/len(c.unit))), newFlatTable(d)
		for range 1 + (d.NumStates()+d.NumTransitions())/len(text) { // as in any long use, Run has made its table
			d.Run(d.Start(), text)
		}
		var ours, theirs dfamin.State
		costs := b.measure(func() { ours = d.Run(d.Start(), text) }, func() { theirs = flat.run(d.Start(), text) })
		if ours != theirs || ours == dfamin.NoState {
			b.fault("on %#q Run ends at state %d, and the table at %d", c.pattern, ours, theirs)
		}
		speed := func(c cost) string { return fmt.Sprintf("%.0f MB/s", float64(len(text))/c.seconds/1e6) }
		t.add(codeCell(c.pattern), count(len(text))+" bytes", count(d.NumStates()), speed(costs[0]), speed(costs[1]), fraction(costs[1].seconds/costs[0].seconds))
	}
	t.print(b.out)
	return nil
}

type flatTable struct {
	class [256]uint8
	width int
	next  []dfamin.State
}

func newFlatTable(d *dfamin.DFA) *flatTable {
	t, columns := new(flatTable), []dfamin.Symbol{-1} // the first is for the bytes that d never reads
	for _, class := range d.SymbolClasses() {
		for _, on := range class {
			t.class[on] = uint8(len(columns))
		}
		columns = append(columns, class[0])
	}
	for _, row := range d.Table(columns) {
		t.width, t.next = len(row), append(t.next, row...)
	}
	return t
}

func (t *flatTable) run(q dfamin.State, text []byte) dfamin.State {
	for _, c := range text {
		if q = t.next[int(q)*t.width+int(t.class[c])]; q == dfamin.NoState {
			break
		}
	}
	return q
}
