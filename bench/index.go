package main

import (
	"bytes"
	"errors"
	"fmt"
	"math/rand/v2"
	"runtime"
	"slices"

	"github.com/blevesearch/vellum"

	"github.com/dfamin/dfamin"
)

// index sets an Index beside vellum, as a map from each English word to a number: its rank,
// which an Index need not store, or a random one below a million, which takes it a slice.
func (b *bench) index() error {
	words, err := b.english()
	if words == nil {
		return err
	}
	rng := rand.New(rand.NewPCG(b.spec.Seed, 0))
	keys, order := inOneBlock(words), rng.Perm(len(words))
	t := table{{"Values", "Map", "Build", "Allocated", "Look-up, in random order", "Stored", "In memory"}}
	for _, random := range []bool{false, true} {
		values, kind, valueBytes := make([]uint32, len(words)), "ranks", 0
		for i := range values {
			if values[i] = uint32(i); random {
				values[i], kind, valueBytes = rng.Uint32N(1e6), "random", 4*len(values)
			}
		}
		var d *dfamin.DFA
		var x *dfamin.Index
		var fst *vellum.FST
		var stored bytes.Buffer
		var ourErr, theirErr error
		build := b.measure(func() {
			d = dfamin.MinimizeWords(slices.Values(words))
			x, ourErr = dfamin.NewIndex(d)
		}, func() {
			stored.Reset()
			if theirErr = buildVellum(&stored, keys, values); theirErr == nil {
				fst, theirErr = vellum.Load(stored.Bytes())
			}
		})
		if err := errors.Join(ourErr, theirErr); err != nil {
			return err
		}
		reader, err := fst.Reader() // its look-up that does not allocate
		if err != nil {
			return err
		}
		wrong := 0
		lookUp := b.measure(func() {
			for _, i := range order {
				if rank, ok := x.Rank(words[i]); !ok || values[rank] != values[i] {
					wrong++
				}
			}
		}, func() {
			for _, i := range order {
				if value, ok, _ := reader.Get(keys[i]); !ok || value != uint64(values[i]) {
					wrong++
				}
			}
		})
		if wrong > 0 {
			b.fault("%d look-ups of %s were wrong", wrong, kind)
		}
		data, _ := d.MarshalBinary()
		sizes := [][2]int{{len(data) + valueBytes, indexBytes(d) + valueBytes}, {stored.Len(), stored.Len()}}
		for i, name := range []string{"Index", "vellum"} {
			t.add(kind, name, duration(build[i].seconds), megabytes(build[i].bytes), fmt.Sprintf("%.0f ns", 1e9*lookUp[i].seconds/float64(len(words))),
				megabytes(float64(sizes[i][0])), megabytes(float64(sizes[i][1])))
		}
	}
	t.print(b.out)
	return nil
}

// indexBytes returns the memory that the Index of d keeps.
func indexBytes(d *dfamin.DFA) int {
	var before, after runtime.MemStats
	runtime.GC()
	runtime.ReadMemStats(&before)
	x, _ := dfamin.NewIndex(d)
	runtime.GC()
	runtime.ReadMemStats(&after)
	runtime.KeepAlive(x)
	runtime.KeepAlive(d)
	return int(after.HeapAlloc) - int(before.HeapAlloc)
}
